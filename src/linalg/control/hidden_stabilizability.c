#include "src/linalg/control/hidden_stabilizability.h"

#include "src/linalg/control/balance.h"
#include "src/linalg/control/riccati.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"

/* All are relative to the pair's rate. */
#define HUGE_EFFORT 1e7
#define STATE_WEIGHT 1e-8  /* it only moves poles off the boundary */
#define NEAR_BOUNDARY 1e-5 /* as far as rounding moves a triple pole */
#define LEAST_REACH 1e-11

enum { MOST_NEWTON_STEPS = 20 };

/* In balanced units, in which the largest entry of each column of B is about the rate. */
typedef struct {
    Matrix a, b;
    bool is_discrete;
    double rate; /* the largest entry of A, which is 1; or in discrete time, of A - I */
} Pair;

static lmi_error balance_pair(Arena *arena, Pair *pair)
{
    Units states;
    Units inputs;
    Matrix motion;
    double *sizes = NULL;
    TRY(row_sizes(arena, &pair->b, &sizes));
    TRY(matrix_shift(arena, &pair->a, pair->is_discrete ? -1 : 0, &motion));
    TRY(balance_states(arena, &motion, &(Ports){.driven = sizes}, &states));
    TRY(scale_sides(arena, states.inverse, &pair->a, states.size, &pair->a));
    TRY(scale_sides(arena, states.inverse, &motion, states.size, &motion));
    pair->rate = matrix_largest_entry(&motion);
    if (!pair->is_discrete && isnormal(pair->rate)) {
        TRY(matrix_scale(arena, &pair->a, 1 / pair->rate, &pair->a));
        pair->rate = 1;
    }
    TRY(scale_sides(arena, states.inverse, &pair->b, NULL, &pair->b));
    TRY(column_sizes(arena, &pair->b, &sizes));
    TRY(units_new(arena, pair->b.cols, &inputs));
    for (Index j = 0; j < pair->b.cols; j++)
        units_set(&inputs, j, pair->rate / sizes[j]);
    return scale_sides(arena, NULL, &pair->b, inputs.size, &pair->b);
}

/* Riccati's solution is the least energy of an input that stabilizes. */
static lmi_error takes_huge_effort(Arena *arena, const Pair *pair, bool *is_huge)
{
    Riccati equation = {.a = pair->a, .b = pair->b, .is_discrete = pair->is_discrete};
    Matrix energy;
    TRY(matrix_identity(arena, pair->a.rows, pair->a.rows, &equation.q));
    TRY(matrix_scale(arena, &equation.q, STATE_WEIGHT, &equation.q));
    TRY(matrix_identity(arena, pair->b.cols, pair->b.cols, &equation.r));
    TRY(matrix_filled(arena, pair->b.rows, pair->b.cols, 0, &equation.s));
    TRY(riccati_from_subspace(arena, &equation, &energy));
    *is_huge = !(matrix_largest_entry(&energy) * pair->rate < HUGE_EFFORT);
    return LMI_OK;
}

/* The least singular value of [A - point I, B], and Newton's step towards a point at which it is zero. */
static lmi_error measure_reach(Arena *arena, const Pair *pair, Scalar point, double *reach, Scalar *step)
{
    Index n = pair->a.rows;
    Arena *scratch = NULL;
    Assembly assembly;
    Matrix pencil;
    Svd svd;
    Scalar slope = 0;
    TRY(arena_child(arena, &scratch));
    TRY(matrix_shift(scratch, &pair->a, -point, &pencil));
    TRY(assembly_start(scratch, n, n + pair->b.cols, n * n, &assembly));
    TRY(assembly_place(&assembly, &pencil, 0, 0));
    TRY(assembly_place(&assembly, &pair->b, 0, n));
    TRY(assembly_finish(&assembly, &pencil));
    TRY(matrix_svd(scratch, &pencil, SVD_THIN, &svd));
    for (Index i = 0; i < n; i++)
        slope += conj(matrix_at(&svd.u, i, n - 1)) * matrix_at(&svd.v, i, n - 1);
    *reach = creal(matrix_entry(&svd.values, n - 1));
    *step = *reach / slope;
    arena_free(scratch);
    return LMI_OK;
}

static double growth_of(const Pair *pair, Scalar pole)
{
    return (pair->is_discrete ? cabs(pole) - 1 : creal(pole)) / pair->rate;
}

/* A repeated pole is computed far from its place, where it may seem to be within reach. So this moves on
 * while the reach falls quickly, and a stable point that is out of reach does not count. */
static lmi_error reaches_pole(Arena *arena, const Pair *pair, Scalar pole, bool *reaches)
{
    double before = INFINITY;
    *reaches = true;
    for (int k = 0; k < MOST_NEWTON_STEPS; k++) {
        double reach = 0;
        Scalar step = 0;
        TRY(context_check(arena_context(arena)));
        TRY(measure_reach(arena, pair, pole, &reach, &step));
        if (!(reach > LEAST_REACH * pair->rate)) {
            *reaches = growth_of(pair, pole) <= -NEAR_BOUNDARY;
            break;
        }
        if (reach > before / 2 || !(cabs(step) < pair->rate))
            break;
        before = reach;
        pole += step;
    }
    return LMI_OK;
}

static lmi_error judge_pair(Arena *arena, const Pair *pair, bool *is_hidden)
{
    Matrix poles;
    TRY(matrix_eigen(arena, &pair->a, &poles, NULL));
    for (Index k = 0; k < pair->a.rows; k++)
        *is_hidden |= growth_of(pair, matrix_entry(&poles, k)) > NEAR_BOUNDARY;
    if (*is_hidden)
        TRY(takes_huge_effort(arena, pair, is_hidden));
    for (Index k = 0; k < pair->a.rows && *is_hidden; k++) {
        Scalar pole = matrix_entry(&poles, k);
        if (cimag(pole) >= 0 && growth_of(pair, pole) > -NEAR_BOUNDARY)
            TRY(reaches_pole(arena, pair, pole, is_hidden));
    }
    return LMI_OK;
}

lmi_error stabilizability_is_hidden(Arena *arena, const Matrix *a, const Matrix *b, bool is_discrete,
                                    bool *is_hidden)
{
    Arena *scratch = NULL;
    Pair pair = {.a = *a, .b = *b, .is_discrete = is_discrete};
    *is_hidden = false;
    TRY(arena_child(arena, &scratch));
    TRY(balance_pair(scratch, &pair));
    if (isnormal(pair.rate) && matrix_is_finite(&pair.b))
        TRY(judge_pair(scratch, &pair, is_hidden));
    arena_free(scratch);
    return LMI_OK;
}
