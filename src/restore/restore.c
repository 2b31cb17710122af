/* The method of Levenberg and Marquardt, with the squared residual for damping (Yamashita and Fukushima,
 * 2001). That converges although the equations are dependent and their solutions not isolated. Residuals are
 * taken in double-double, so where the equations are linear this is iterative refinement. */
#include "src/restore/restore.h"

#include <math.h>

#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"

#include "src/sdp/quad_operator.h"

enum { MOST_STEPS = 120, PATIENCE = 4, CORRECTIONS = 2 };

/* Within PATIENCE steps the error must halve. A large linear system must do better, or leave it to the
 * uniform metric, which is better conditioned. */
enum { MANY_COLUMNS = 10000, BRISK_FALL = 16 };

/* Above this error, a bad step is not worth correcting. */
#define CURVED 1e-6

/* An equation is met when its residual is this share of its own terms. */
#define MET (8 * QUAD_EPSILON)

/* An equation whose terms all tend to zero is never met in that sense. So a value that has shrunk by this
 * factor is set to zero, and leaves zero only for a step that is not this small beside the largest. */
#define VANISHED 0x1p-20
#define NEGLIGIBLE_STEP 0x1p-10

/* An unknown below this share of the largest is only what the steps have left of zero. */
#define DUST 0x1p-36

/* A factorization is used again while each step shrinks the error by this. */
#define FAST 0.02

/* A point that grows by this is leaving for infinity. */
#define MOST_GROWTH 16

/* A linear unknown, or a row of a factor. */
typedef struct {
    Quad *first;
    Index column, count, stride;
    double peak; /* its largest size since it was last zero */
} Group;

typedef struct {
    Arena *arena, *factors;
    System system;
    Restoration how;
    Index rows, columns, group_count;
    Group *groups;
    double *weights, *sizes; /* powers of two */
    Quad *entries, *residual, *step, *saved;
    double *entry_sizes, *terms, *weighted;
    Jacobian *jacobian;
    double error, damping;
    int factorizations;
    bool is_met, is_graded;
} Iteration;

static double power_of_two(double value)
{
    return isnormal(value) ? ldexp(1, ilogb(value)) : 0;
}

static double group_size(const Group *group)
{
    double size = 0;
    for (Index l = 0; l < group->count; l++)
        size = fmax(size, quad_vector_largest(1, group->first + l * group->stride));
    return size;
}

static lmi_error list_groups(Iteration *it)
{
    const System *system = &it->system;
    const Problem *equations = &system->equations;
    Index column = 0;
    ALLOCATE(it->arena, it->groups, it->columns);
    for (; column < equations->cones->count; column++) {
        it->groups[it->group_count++] = (Group){system->linear + column, column, 1, 1, 0};
        it->sizes[column] = power_of_two(it->how.is_uniform ? fmax(system->sizes[column], system->unit)
                                                            : system->sizes[column]);
    }
    for (Index k = 1; k < equations->cone_count; k++) {
        Index n = equations->cones[k].order;
        Index count = n * system->factors[k].rank;
        double size = quad_vector_largest(count, system->factors[k].v);
        double unit = equations->cones[k].kind == CONE_SEMIDEFINITE ? sqrt(system->unit) : system->unit;
        for (Index i = 0; i < n; i++)
            it->groups[it->group_count++] = (Group){system->factors[k].v + i, column + i, count / n, n, 0};
        for (Index p = 0; p < count; p++)
            it->sizes[column++] = system->factors[k].is_zero[p % n]
                                      ? 0
                                      : power_of_two(it->how.is_uniform ? fmax(size, unit) : size);
    }
    for (Index g = 0; g < it->group_count; g++)
        it->groups[g].peak = group_size(&it->groups[g]);
    return LMI_OK;
}

/* Each row of the Jacobian gets a size of about 1. */
static void weigh_equations(Iteration *it)
{
    const Problem *equations = &it->system.equations;
    const Group *rows = it->groups + equations->cones->count;
    vector_copy(equations->cones->count, it->sizes, it->entry_sizes);
    for (Index k = 1; k < equations->cone_count; rows += equations->cones[k++].order) {
        const Cone *cone = &equations->cones[k];
        double largest =
            quad_vector_largest(cone->order * it->system.factors[k].rank, it->system.factors[k].v);
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            const Group *row = &rows[equations->row[e]];
            const Group *col = &rows[equations->col[e]];
            double size = fmax(it->sizes[row->column], it->sizes[col->column]);
            double other = it->is_graded ? fmin(it->sizes[row->column], it->sizes[col->column]) : largest;
            it->entry_sizes[e] = cone->kind == CONE_SEMIDEFINITE ? size * other : size;
        }
    }
    problem_apply_terms(equations, 0, it->entry_sizes, it->weights);
    for (Index i = 0; i < it->rows; i++)
        it->weights[i] = power_of_two(1 / (it->weights[i] > 0 ? it->weights[i] : it->system.unit));
}

/* Lets each row of a matrix's factor move by its own size. Says whether some row is far below the others. */
static bool grade_rows(Iteration *it)
{
    const Problem *equations = &it->system.equations;
    const Group *row = it->groups + equations->cones->count;
    for (const Cone *cone = equations->cones + 1; cone < equations->cones + equations->cone_count; cone++) {
        for (Index i = 0; i < cone->order; i++, row++) {
            double size =
                cone->kind == CONE_SEMIDEFINITE ? power_of_two(group_size(row)) : it->sizes[row->column];
            it->is_graded |= size > 0 && size < VANISHED * it->sizes[row->column];
            for (Index p = 0; p < row->count * row->stride; p += row->stride)
                it->sizes[row->column + p] = size;
        }
    }
    return it->is_graded;
}

/* Equalities that depend on each other up to rounding are met only to rounding, and the judge then takes no
 * term that is lost in them. So dust is set to zero, and held there. Says whether there was any. */
static bool hold_dust(Iteration *it)
{
    Index count = it->system.equations.cones->count;
    double dust = DUST * quad_vector_largest(count, it->system.linear);
    bool found = false;
    for (Index column = 0; column < count; column++) {
        double size = group_size(&it->groups[column]);
        if (size < dust) {
            found |= size > 0;
            it->system.linear[column] = 0;
            it->sizes[column] = 0;
        }
    }
    return found;
}

/* An equation that is met counts as exact, so that its noise does not hide equations with far smaller terms.
 */
static lmi_error measure(Iteration *it)
{
    const Problem *equations = &it->system.equations;
    system_entries(&it->system, it->entries);
    quad_problem_apply(equations, it->entries, it->residual);
    quad_vector_split(problem_entries(equations), it->entries, it->entry_sizes, NULL);
    TRY(problem_entry_sizes(it->arena, equations, it->entry_sizes, it->entry_sizes));
    for (Index e = 0; e < equations->cones->count; e++)
        it->entry_sizes[e] = fmax(it->entry_sizes[e], it->system.terms[e]);
    problem_apply_terms(equations, 1, it->entry_sizes, it->terms);
    it->is_met = true;
    it->error = 0;
    for (Index i = 0; i < it->rows; i++) {
        Quad residual = quad_at(equations->b, equations->b_low, i) - it->residual[i];
        bool is_met = fabs((double)residual) <= MET * it->terms[i];
        it->residual[i] = is_met ? 0 : residual * it->weights[i];
        it->weighted[i] = (double)it->residual[i];
        it->error = hypot(it->error, it->weighted[i]);
        it->is_met &= is_met;
    }
    return LMI_OK;
}

static lmi_error linearize(Iteration *it)
{
    Linearization at = {it->weights,    it->sizes,
                        it->weighted,   it->damping * it->error * it->error,
                        it->how.solver, it->factorizations == 0 ? it->how.most_seconds : INFINITY};
    it->factorizations++;
    arena_free(it->factors);
    TRY(arena_child(it->arena, &it->factors));
    return jacobian_new(it->factors, &it->system, &at, &it->jacobian);
}

/* Returns the step's largest entry. */
static double take_step(Iteration *it)
{
    double largest = quad_vector_largest(it->columns, it->step);
    for (Group *group = it->groups; group < it->groups + it->group_count; group++) {
        Group step = {it->step + group->column, 0, group->count, group->stride, 0};
        bool stays = group->peak == 0 && group_size(&step) < NEGLIGIBLE_STEP * largest;
        for (Index p = 0; p < group->count * group->stride; p += group->stride)
            quad_vector_add(!stays, it->sizes[group->column], step.first + p, group->first + p);
    }
    return largest;
}

static void save(Iteration *it)
{
    for (Group *group = it->groups; group < it->groups + it->group_count; group++)
        for (Index p = 0; p < group->count * group->stride; p += group->stride)
            it->saved[group->column + p] = group->first[p];
}

static void take_back(Iteration *it)
{
    for (Group *group = it->groups; group < it->groups + it->group_count; group++)
        for (Index p = 0; p < group->count * group->stride; p += group->stride)
            group->first[p] = it->saved[group->column + p];
}

/* Says whether there were any. An entry inside a matrix has terms of its own, and need not vanish. */
static bool zero_vanished(Iteration *it)
{
    bool found = false;
    for (Group *group = it->groups; group < it->groups + it->group_count; group++) {
        if (group->column < it->system.equations.cones->count && it->system.terms[group->column] > 0) {
            group->peak = 1;
            continue;
        }
        double size = group_size(group);
        bool has_vanished = size < VANISHED * group->peak;
        for (Index p = 0; has_vanished && p < group->count * group->stride; p += group->stride)
            group->first[p] = 0;
        group->peak = has_vanished ? 0 : fmax(group->peak, size);
        found |= has_vanished;
    }
    return found;
}

/* A step along a curved valley climbs its side (the Maratos effect). The next ones come down again, further
 * on. */
static lmi_error step_and_correct(Iteration *it, int corrections, double *length)
{
    double before = it->error;
    save(it);
    TRY(jacobian_solve(it->jacobian, it->residual, it->step));
    *length = take_step(it);
    TRY(measure(it));
    for (int k = 0; k < corrections && it->error > before / 2 && it->error < CURVED; k++) {
        double damping = it->damping;
        it->damping = 1 / it->error; /* which leaves the valley's own direction alone */
        TRY(linearize(it));
        it->damping = damping;
        TRY(jacobian_solve(it->jacobian, it->residual, it->step));
        take_step(it);
        TRY(measure(it));
    }
    return LMI_OK;
}

static lmi_error iterate(Iteration *it, bool has_factor, double *last_step)
{
    double mark = it->error;
    double fall = !has_factor && !it->how.is_uniform && it->columns > MANY_COLUMNS ? BRISK_FALL : 2;
    bool is_slow = true;
    for (int step = 0, idle = 0; step < MOST_STEPS && idle < PATIENCE && !it->is_met && isnormal(it->error) &&
                                 it->error > it->how.enough;
         step++) {
        TRY(context_check(arena_context(it->arena)));
        if (is_slow)
            TRY(linearize(it));
        if (!it->jacobian)
            break;
        double before = it->error;
        double length = 0;
        TRY(step_and_correct(it, has_factor && is_slow && it->how.solver >= SOLVE_BY_QR ? CORRECTIONS : 0,
                             &length));
        bool is_better = it->error < before;

        if (is_better)
            *last_step = length;
        else
            take_back(it);
        if (is_slow)
            it->damping =
                is_better ? it->damping / 4 : fmax(16 * it->damping, fmin(1 / (length * length), 1 / before));
        is_slow =
            !(it->error <= FAST * before) && (has_factor || it->how.solver == SOLVE_IN_QUAD || before > 1e-6);
        bool has_zeroed = is_better && !it->is_met && zero_vanished(it);
        if (!is_better || has_zeroed)
            TRY(measure(it));
        idle = it->error < mark / fall ? 0 : idle + (is_better || is_slow ? 1 : PATIENCE);
        mark = idle == 0 || has_zeroed ? it->error : mark;
    }
    return LMI_OK;
}

static lmi_error allocate(Iteration *it)
{
    Index entries = problem_entries(&it->system.equations);
    it->rows = problem_constraints(&it->system.equations);
    it->columns = jacobian_columns(&it->system);
    ALLOCATE(it->arena, it->weights, it->rows);
    ALLOCATE(it->arena, it->residual, it->rows);
    ALLOCATE(it->arena, it->terms, it->rows);
    ALLOCATE(it->arena, it->weighted, it->rows);
    ALLOCATE(it->arena, it->sizes, it->columns);
    ALLOCATE(it->arena, it->step, it->columns);
    ALLOCATE(it->arena, it->saved, it->columns);
    ALLOCATE(it->arena, it->entries, entries);
    ALLOCATE(it->arena, it->entry_sizes, entries);
    return list_groups(it);
}

static double factor_size(const System *system, Index k)
{
    const Cone *cone = &system->equations.cones[k];
    double size = quad_vector_largest(cone->order * system->factors[k].rank, system->factors[k].v);
    return cone->kind == CONE_SEMIDEFINITE ? size * size : size;
}

/* The least share that is left of a factor which has not vanished. */
static double shrinkage(const System *system, const double *sizes_before)
{
    double least = 1;
    for (Index k = 1; k < system->equations.cone_count; k++)
        least = factor_size(system, k) > 0 ? fmin(least, factor_size(system, k) / sizes_before[k]) : least;
    return least;
}

static lmi_error solve_system(Iteration *it, Side side, Restored *out)
{
    Index entries = problem_entries(&it->system.equations);
    TRY(allocate(it));
    weigh_equations(it);
    TRY(measure(it));
    double size = fmax(quad_vector_largest(entries, it->entries), it->system.unit);
    double *sizes = NULL;
    ALLOCATE(it->arena, sizes, it->system.equations.cone_count);
    for (Index k = 1; k < it->system.equations.cone_count; k++)
        sizes[k] = factor_size(&it->system, k);
    TRY(iterate(it, out->has_factor, &out->last_step));
    bool is_stuck = !it->is_met && it->jacobian && it->error < DBL_EPSILON;
    if (is_stuck && (out->has_factor ? grade_rows(it) : side == SIDE_DUAL && hold_dust(it))) {
        it->damping = 1;
        weigh_equations(it);
        TRY(measure(it));
        TRY(iterate(it, out->has_factor, &out->last_step));
    }
    out->least_share *= shrinkage(&it->system, sizes);
    out->has_slacks = it->jacobian && jacobian_has_slacks(it->jacobian);
    out->error = quad_vector_largest(entries, it->entries) <= MOST_GROWTH * size ? it->error : INFINITY;
    return LMI_OK;
}

lmi_error restore(Arena *arena, const Spectrum *spectrum, Restoration how, Restored *out)
{
    Iteration it = {.how = how, .damping = 1};
    TRY(arena_child(arena, &it.arena));
    TRY(system_new(it.arena, spectrum, how.shape, &it.system));
    *out = (Restored){.error = INFINITY,
                      .lacks_gap = !it.system.has_gap,
                      .spread = it.system.spread,
                      .least_share = it.system.least_share,
                      .has_factor = it.system.equations.cone_count > 1,
                      .has_equations = problem_constraints(&it.system.equations) > 0};
    if (jacobian_seconds(&it.system, how.solver) <= how.most_seconds && out->spread <= how.most_spread)
        TRY(solve_system(&it, spectrum->side, out));
    out->seconds = it.factorizations * jacobian_seconds(&it.system, how.solver);
    if (isfinite(out->error))
        TRY(system_solution(arena, spectrum, &it.system, &out->solution));

    arena_free(it.arena);
    return LMI_OK;
}
