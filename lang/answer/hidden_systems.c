/* A ray can hold to rounding only because an LMI has lost sight of what a system can do. Whatever multiplies
 * a variable may be such a system's A or B, so those matrices are checked by their poles. */
#include "lang/answer/point.h"
#include "lang/graph/factors.h"
#include "src/linalg/control/hidden_stability.h"
#include "src/linalg/control/hidden_stabilizability.h"
#include "src/linalg/matrix/arrange.h"

enum { MOST_STATES = 100, WORK_OF_ANY_CHECK = 10000 };
#define MOST_WORK 1e7 /* a check of n states costs n^3 more */

static const char stable_system[] =
    "a stable system in coordinates that are too badly conditioned for an LMI, as a companion form can be; "
    "change to modal or balanced ones";
static const char stabilizable_system[] =
    "a system that can be stabilized, but only with more gain than an LMI can resolve; add inputs or "
    "sensors, or reduce the number of unstable poles";

typedef struct {
    Arena *arena;
    bool is_unbounded;
    double work;
    const char *found; /* one of the texts above, or NULL */
} Inspection;

static bool is_usable(const Matrix *factor)
{
    return index_min(factor->rows, factor->cols) <= MOST_STATES &&
           index_max(factor->rows, factor->cols) <= 2L * MOST_STATES && !factor->im &&
           matrix_is_finite(factor);
}

static bool goes_on(const Inspection *inspection)
{
    return !inspection->found && inspection->work < MOST_WORK;
}

static void count_check(Inspection *inspection, Index states)
{
    inspection->work += WORK_OF_ANY_CHECK + pow((double)states, 3);
}

/* Of a factor such as [A B], the square part counts. */
static lmi_error inspect_system(Inspection *inspection, const Factor *factor)
{
    const Matrix *matrix = factor->product->matrix;
    Selection states = {.count = index_min(matrix->rows, matrix->cols)};
    Matrix a;
    bool is_hidden = false;
    count_check(inspection, states.count);
    TRY(matrix_select(inspection->arena, matrix, &states, &states, &a));
    TRY(stability_is_hidden(inspection->arena, &a, factor->is_discrete, &is_hidden));
    inspection->found = is_hidden ? stable_system : NULL;
    return LMI_OK;
}

static lmi_error inspect_pair(Inspection *inspection, const Matrix *a, const Matrix *b, bool is_discrete)
{
    bool is_hidden = false;
    if (a->rows != a->cols || b->rows != a->rows || b->cols >= a->cols)
        return LMI_OK;
    count_check(inspection, a->rows);
    TRY(stabilizability_is_hidden(inspection->arena, a, b, is_discrete, &is_hidden));
    inspection->found = is_hidden ? stabilizable_system : NULL;
    return LMI_OK;
}

/* A design is infeasible in A*Q + B*Y, and Riccati's inequality is unbounded in P*A beside P*B. Either may be
 * transposed. The graph keeps the factor of a left product transposed. */
static lmi_error read_factor(const Inspection *inspection, const Expr *product, Matrix *out)
{
    *out = *product->matrix;
    return inspection->is_unbounded ? LMI_OK : matrix_transpose(inspection->arena, out, false, out);
}

static lmi_error inspect_two_factors(Inspection *inspection, const Factor *dynamics, const Expr *input)
{
    const Variable *variable = input->variable;
    Matrix a;
    Matrix b;
    if ((dynamics->product->variable == variable) != inspection->is_unbounded ||
        variable->rows * variable->cols == 1 || !is_usable(input->matrix))
        return LMI_OK;
    TRY(read_factor(inspection, dynamics->product, &a));
    TRY(read_factor(inspection, input, &b));
    return inspect_pair(inspection, &a, &b, dynamics->is_discrete);
}

/* As in [A B]*[Q; Y]. */
static lmi_error inspect_joined_factor(Inspection *inspection, const Factor *factor)
{
    Matrix both;
    Matrix a;
    Matrix b;
    TRY(read_factor(inspection, factor->product, &both));
    Selection states = {.count = both.rows};
    Selection inputs = {.count = both.cols - both.rows, .first = both.rows};
    if (inputs.count <= 0)
        return LMI_OK;
    TRY(matrix_select(inspection->arena, &both, &states, &states, &a));
    TRY(matrix_select(inspection->arena, &both, &states, &inputs, &b));
    return inspect_pair(inspection, &a, &b, factor->is_discrete);
}

static lmi_error inspect_lmi(Inspection *inspection, const Expr *lmi)
{
    Factors factors;
    find_factors(lmi, &factors);
    for (const Factor *a = factors.items; a < factors.items + factors.count && goes_on(inspection); a++) {
        const Matrix *matrix = a->product->matrix;
        if (index_min(matrix->rows, matrix->cols) < 2 || !is_usable(matrix))
            continue;
        TRY(inspect_system(inspection, a));
        if (goes_on(inspection))
            TRY(inspect_joined_factor(inspection, a));
        for (Index k = 0; k < factors.count && goes_on(inspection); k++)
            TRY(inspect_two_factors(inspection, a, factors.items[k].product));
    }
    return LMI_OK;
}

lmi_error model_doubt_ray(Arena *arena, const Model *model, const bool *conflict, const char **doubt)
{
    const Problem *problem = &model->lowering->program.problem;
    Inspection inspection = {.is_unbounded = !conflict};
    Index line = 0;
    TRY(arena_child(arena, &inspection.arena));
    for (Index k = 0; k < problem->cone_count && goes_on(&inspection); k++) {
        Index source = problem->cones[k].source;
        if (source >= model->summary.constraint_count || (conflict && !conflict[k]))
            continue;
        const Constraint *constraint = &model->constraints[source];
        line = constraint->node->line;
        if (constraint->kind == CONSTRAINT_LMI)
            TRY(inspect_lmi(&inspection, constraint->expr));
    }
    arena_free(inspection.arena);
    *doubt = NULL;
    if (!inspection.found)
        return LMI_OK;
    *doubt = arena_format(arena, "The model looks %s, but rounding may be the cause: line %ld holds %s.",
                          conflict ? "infeasible" : "unbounded", line, inspection.found);
    return *doubt ? LMI_OK : LMI_NO_MEMORY;
}
