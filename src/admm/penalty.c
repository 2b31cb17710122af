/* The penalty rho trades the progress of X against that of Z. It is set to the ratio of their sizes, and of
 * how far they have lately moved, in equal parts. Updates grow rarer, since each one clears the
 * acceleration's history. */
#include <math.h>

#include "src/admm/state.h"
#include "src/linalg/vector.h"

enum { FIRST_UPDATE = 5, SHORTEST_WAIT = 10 };
#define SMALLEST_CHANGE 1.4
#define LARGEST_CHANGE 5.0
#define FARTHEST 1e8 /* from the first guess */

/* The first guess weighs the size of C against that of the least X with A(X) = b. */
lmi_error penalty_start(Arena *arena, Admm *admm)
{
    const Decomposition *d = &admm->d;
    ALLOCATE(arena, admm->penalty.x_mark, d->slot_count);
    ALLOCATE(arena, admm->penalty.z_mark, d->slot_count);

    vector_copy(problem_constraints(admm->problem), admm->problem->b, admm->y);
    TRY(kkt_solve(admm->kkt, admm->x, admm->y));
    double x_squares = 0;
    double c_squares = 0;
    for (Index p = 0; p < d->position_count; p++)
        x_squares += admm->x[p] * admm->x[p] * d->copies[p];
    for (Index k = 0; k < admm->c.count; k++)
        c_squares += admm->c.value[k] * admm->c.value[k] * admm->inverse_d[admm->c.position[k]];
    admm->first_rho = x_squares > 0 && c_squares > 0 ? sqrt(c_squares / x_squares) : 1;
    admm->typical_size =
        x_squares + c_squares > 0 ? fmax(sqrt(x_squares), sqrt(c_squares) / admm->first_rho) : 1;
    return LMI_OK;
}

typedef struct {
    double x, z, x_moved, z_moved;
} Sizes;

static Sizes measure_and_mark(Admm *admm)
{
    Reading r = admm_reading(admm);
    PenaltyHistory *history = &admm->penalty;
    Sizes squares = {0};
    for (Index s = 0; s < admm->d.slot_count; s++) {
        double x = sum_at(r.x_copies, s);
        double z = sum_at(r.z_copies, s);
        squares.x += x * x;
        squares.z += z * z;
        squares.x_moved += (x - history->x_mark[s]) * (x - history->x_mark[s]);
        squares.z_moved += (z - history->z_mark[s]) * (z - history->z_mark[s]);
        history->x_mark[s] = (float)x;
        history->z_mark[s] = (float)z;
    }
    return (Sizes){sqrt(squares.x), sqrt(squares.z), sqrt(squares.x_moved), sqrt(squares.z_moved)};
}

lmi_error penalty_update(Admm *admm, Index iteration, bool *changed)
{
    *changed = false;
    PenaltyHistory *history = &admm->penalty;
    bool is_ray = admm->algorithm == METHOD_HSDE &&
                  !(admm->projected[admm->d.slot_count] > 0 && admm->embedding.tau > 0);
    if (iteration < index_max(history->next_update, FIRST_UPDATE) || is_ray)
        return LMI_OK;
    history->next_update = iteration + index_max(SHORTEST_WAIT, iteration / 4);
    Sizes sizes = measure_and_mark(admm);
    double now = admm->algorithm == METHOD_DUAL ? 1 / admm->rho : admm->rho;
    double wanted = sqrt(sizes.z_moved / sizes.x_moved * sizes.z / sizes.x);
    if (isnan(wanted))
        return LMI_OK;
    double factor = fmin(fmax(wanted / now, 1 / LARGEST_CHANGE), LARGEST_CHANGE);
    if (fabs(log(factor)) < log(SMALLEST_CHANGE) || fabs(log(now * factor / admm->first_rho)) > log(FARTHEST))
        return LMI_OK;
    if (admm->algorithm == METHOD_DUAL)
        factor = 1 / factor;
    admm->rho *= factor;
    for (Index s = 0; s < admm->d.slot_count; s++)
        admm->v[s] = admm->projected[s] + (admm->v[s] - admm->projected[s]) / factor;
    *changed = true;
    return embedding_refresh(admm);
}
