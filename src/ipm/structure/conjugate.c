#include "src/ipm/structure/conjugate.h"

#include <math.h>

#include "src/linalg/dense.h"
#include "src/linalg/vector.h"

enum { PATIENCE = 4, FEWEST_ALLOWED_STEPS = 30, MOST_STEPS = 2000 };

struct Conjugate {
    Operator op;
    const Context *context;
    double *residual, *direction, *image, *shares;

    /* The latest directions, with M times each. They are orthonormal under M. */
    Dense directions, images;
    Index steps;
};

lmi_error conjugate_new(Arena *arena, Operator op, Conjugate **out)
{
    Conjugate *c = NULL;
    ALLOCATE(arena, c, 1);
    *c = (Conjugate){.op = op, .context = arena_context(arena)};
    c->directions = c->images = dense_view(op.order, op.kept, NULL);
    ALLOCATE(arena, c->residual, op.order);
    ALLOCATE(arena, c->direction, op.order);
    ALLOCATE(arena, c->image, op.order);
    ALLOCATE(arena, c->shares, op.kept);
    ALLOCATE(arena, c->directions.at, op.order * op.kept);
    ALLOCATE(arena, c->images.at, op.order * op.kept);
    *out = c;
    return LMI_OK;
}

void conjugate_forget(Conjugate *conjugate)
{
    conjugate->steps = 0;
}

Index conjugate_step_limit(double step_seconds, double schur_seconds)
{
    return (Index)fmin(fmax(schur_seconds / step_seconds / 2, FEWEST_ALLOWED_STEPS), MOST_STEPS);
}

static Dense kept(const Conjugate *c, Dense all)
{
    return dense_part(all, 0, 0, all.rows, index_min(c->steps, all.cols));
}

/* Rounding makes the preconditioner differ from step to step, so a direction is made conjugate to the others
 * outright (Notay, 2000). Returns the fall in the error's energy. */
static double take_step(Conjugate *c, double *dy)
{
    Index m = c->op.order;
    dense_apply(1, dense_transposed(kept(c, c->images)), c->direction, 0, c->shares);
    dense_apply(-1, kept(c, c->directions), c->shares, 1, c->direction);
    c->op.apply(c->op.data, c->direction, c->image);
    double size = sqrt(vector_dot(m, c->direction, c->image));
    if (!(size > 0 && isfinite(size)))
        return 0;
    vector_scale(m, 1 / size, c->direction);
    vector_scale(m, 1 / size, c->image);
    double length = vector_dot(m, c->direction, c->residual);
    vector_add(m, length, c->direction, dy);
    vector_add(m, -length, c->image, c->residual);
    vector_copy(m, c->direction, c->directions.at + c->steps % c->op.kept * m);
    vector_copy(m, c->image, c->images.at + c->steps++ % c->op.kept * m);
    return length * length;
}

/* It starts from the best that the directions of earlier right sides give. */
lmi_error conjugate_solve(Conjugate *c, Goal goal, double *dy, bool *has_stalled)
{
    Index m = c->op.order;
    Index step = 0;
    double small = goal.share * vector_norm(m, dy);
    vector_copy(m, dy, c->residual);
    vector_zero(m, dy);
    dense_apply(1, dense_transposed(kept(c, c->directions)), c->residual, 0, c->shares);
    dense_apply(1, kept(c, c->directions), c->shares, 1, dy);
    dense_apply(-1, kept(c, c->images), c->shares, 1, c->residual);
    for (Index idle = 0; step < goal.most_steps && idle < PATIENCE; step++) {
        c->op.precondition(c->op.data, c->residual, c->direction);
        double error = c->op.caution * fabs(vector_dot(m, c->residual, c->direction));
        if ((!(error > goal.energy) || vector_norm(m, c->residual) <= small) && c->steps > 0)
            break;
        idle = take_step(c, dy) > goal.energy / 10 ? 0 : idle + 1;
        TRY(context_check(c->context));
    }
    *has_stalled |= step == goal.most_steps;
    return LMI_OK;
}
