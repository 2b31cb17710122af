/* A ray can hold to rounding only because an LMI has lost sight of a system's stability. Whatever multiplies
 * a variable may be such a system's A, so those matrices are checked by their poles. */
#include "lang/answer/point.h"
#include "src/linalg/control/hidden_stability.h"
#include "src/linalg/matrix/arrange.h"

enum { MOST_STATES = 100, MOST_VISITS = 200, WORK_OF_ANY_FACTOR = 10000 };
#define MOST_WORK 2e7 /* a factor of order n costs n^3 more */

typedef struct {
    Arena *arena;
    double work;
    const char *kind; /* of the system that was found, or NULL */
} Inspection;

/* Of a factor such as [A B], the square part counts. */
static lmi_error inspect_factor(Inspection *inspection, const Matrix *factor)
{
    static const char *const kinds[] = {"continuous-time", "discrete-time"};
    Selection states = {.count = index_min(factor->rows, factor->cols)};
    Matrix a;
    if (states.count < 2 || states.count > MOST_STATES || factor->im)
        return LMI_OK;
    inspection->work += WORK_OF_ANY_FACTOR + pow((double)states.count, 3);
    TRY(matrix_select(inspection->arena, factor, &states, &states, &a));
    for (int is_discrete = 0; is_discrete < 2 && matrix_is_finite(&a); is_discrete++) {
        bool is_hidden = false;
        TRY(stability_is_hidden(inspection->arena, &a, is_discrete, &is_hidden));
        if (is_hidden)
            inspection->kind = kinds[is_discrete];
    }
    return LMI_OK;
}

static bool goes_on(const Inspection *inspection)
{
    return !inspection->kind && inspection->work < MOST_WORK;
}

/* It visits the operations nearest to the top. */
static lmi_error inspect_lmi(Inspection *inspection, const Expr *lmi)
{
    const Expr *queue[MOST_VISITS] = {lmi};
    Index count = 1;
    for (Index next = 0; next < count && goes_on(inspection); next++) {
        const Expr *expr = queue[next];
        if (expr->kind == EXPR_LEFT_PRODUCT || expr->kind == EXPR_RIGHT_PRODUCT)
            TRY(inspect_factor(inspection, expr->matrix));
        for (Index k = 0; k < expr_operand_count(expr) && count < MOST_VISITS; k++)
            if (expr_operand(expr, k))
                queue[count++] = expr_operand(expr, k);
    }
    return LMI_OK;
}

lmi_error model_doubt_ray(Arena *arena, const Model *model, const bool *conflict, const char **doubt)
{
    const Problem *problem = &model->lowering->program.problem;
    Inspection inspection = {0};
    const Constraint *constraint = NULL;
    TRY(arena_child(arena, &inspection.arena));
    for (Index k = 0; k < problem->cone_count && goes_on(&inspection); k++) {
        Index source = problem->cones[k].source;
        if (source >= model->summary.constraint_count || (conflict && !conflict[k]))
            continue;
        constraint = &model->constraints[source];
        if (constraint->kind == CONSTRAINT_LMI)
            TRY(inspect_lmi(&inspection, constraint->expr));
    }
    arena_free(inspection.arena);
    *doubt = NULL;
    if (!inspection.kind)
        return LMI_OK;
    *doubt =
        arena_format(arena,
                     "The model looks %s, but rounding may be the cause: line %d holds a stable %s system "
                     "in coordinates that are too badly conditioned for an LMI, as a companion form can "
                     "be; change to modal or balanced ones.",
                     conflict ? "infeasible" : "unbounded", constraint->node->line, inspection.kind);
    return *doubt ? LMI_OK : LMI_NO_MEMORY;
}
