#include "lang/convex/functions.h"

#include "lang/eval/evaluator.h"
#include "src/linalg/matrix/storage.h"

/* Below this size it is not worth asking which entries of an argument are always zero. */
enum { FEW_ENTRIES = 256 };

/* name, curvature, extent, monotony, argument, degree, is nonnegative, what it implies, value, expansion,
 * rule */
static const ConvexFunction FUNCTIONS[FUNCTION_KINDS] = {
    [FUNCTION_ABS] = {"abs", CONVEX, OF_ENTRY, RISES_WITH_SIZE, ANY_ARGUMENT, 1, true, NULL,
                      value_of_largest_modulus, expand_modulus,
                      "abs(x) <= t just when -t <= x <= t, or for a complex x when (t, real(x), imag(x)) "
                      "lies in a second-order cone."},
    [FUNCTION_SQUARE] = {"square", CONVEX, OF_ENTRY, RISES_WITH_SIZE, REAL_ARGUMENT, 2, true, NULL,
                         value_of_sum_squares, expand_square,
                         "x^2 <= t just when [t, x; x, 1] >= 0, by a Schur complement."},
    [FUNCTION_SQRT] = {"sqrt", CONCAVE, OF_ENTRY, RISES, REAL_ARGUMENT, 0, true, ">= 0", value_of_sqrt,
                       expand_sqrt, "sqrt(x) >= |t| just when [x, t; t, 1] >= 0, which also makes x >= 0."},
    [FUNCTION_MAX] = {"max", CONVEX, OF_COLUMN, RISES, REAL_ARGUMENT, 1, false, NULL, value_of_extreme,
                      expand_extreme, "max(x) <= t just when each entry of x is at most t."},
    [FUNCTION_MIN] = {"min", CONCAVE, OF_COLUMN, RISES, REAL_ARGUMENT, 1, false, NULL, value_of_extreme,
                      expand_extreme, "min(x) >= t just when each entry of x is at least t."},
    [FUNCTION_NORM_1] = {"norm_1", CONVEX, OF_ENTRY, RISES_WITH_SIZE, ANY_ARGUMENT, 1, true, NULL,
                         value_of_largest_modulus, expand_modulus,
                         "Each entry of x gets a bound t on its modulus, and the norm adds up those bounds."},
    [FUNCTION_NORM_2] = {"norm_2", CONVEX, OF_WHOLE, RISES_WITH_SIZE, ANY_ARGUMENT, 1, true, NULL,
                         value_of_norm, expand_norm,
                         "norm(x) <= t says that (t, x) lies in a second-order cone."},
    [FUNCTION_NORM_INF] = {"norm_inf", CONVEX, OF_WHOLE, RISES_WITH_SIZE, ANY_ARGUMENT, 1, true, NULL,
                           value_of_largest_modulus, expand_modulus,
                           "norm(x, inf) <= t just when the modulus of each entry of x is at most t."},
    [FUNCTION_SUM_SQUARES] = {"sum_squares", CONVEX, OF_WHOLE, RISES_WITH_SIZE, ANY_ARGUMENT, 2, true, NULL,
                              value_of_sum_squares, expand_sum_squares,
                              "sum_squares(x) <= t just when some s has norm(x) <= s and [t, s; s, 1] >= 0."},
    [FUNCTION_QUAD_FORM] =
        {"quad_form", CONVEX, OF_WHOLE, RISES_WITH_SIZE, ANY_ARGUMENT, 2, true, NULL, value_of_quad_form,
         expand_sum_squares,
         "With Q = R'*R, x'*Q*x <= t just when some s has norm(R*x) <= s and [t, s; s, 1] >= 0."},
    [FUNCTION_GEOMEAN] = {"geomean", CONCAVE, OF_WHOLE, RISES, REAL_ARGUMENT, 0, true, ">= 0",
                          value_of_geomean, expand_geomean,
                          "[a, g; g, b] >= 0 puts g below the geometric mean of a and b, and a binary tree "
                          "of such pairs puts t below that of x."},
    [FUNCTION_SPECTRAL_NORM] = {"spectral_norm", CONVEX, OF_WHOLE, NOT_MONOTONE, ANY_ARGUMENT, 1, true, NULL,
                                value_of_spectral_norm, expand_spectral_norm,
                                "norm(X) <= t just when [t*I, X; X', t*I] >= 0, by a Schur complement."},
    [FUNCTION_NUCLEAR_NORM] = {"nuclear_norm", CONVEX, OF_WHOLE, NOT_MONOTONE, ANY_ARGUMENT, 1, true, NULL,
                               value_of_nuclear_norm, expand_nuclear_norm,
                               "nuclear_norm(X) <= t just when some U and V have [U, X; X', V] >= 0 and "
                               "trace(U) + trace(V) <= 2*t."},
    [FUNCTION_LAMBDA_MAX] = {"lambda_max", CONVEX, OF_WHOLE, RISES, HERMITIAN_ARGUMENT, 1, false, NULL,
                             value_of_extreme_eigenvalue, expand_extreme_eigenvalue,
                             "lambda_max(X) <= t just when X <= t*I."},
    [FUNCTION_LAMBDA_MIN] = {"lambda_min", CONCAVE, OF_WHOLE, RISES, HERMITIAN_ARGUMENT, 1, false, NULL,
                             value_of_extreme_eigenvalue, expand_extreme_eigenvalue,
                             "lambda_min(X) >= t just when X >= t*I."},
    [FUNCTION_LOGDET] = {"logdet", CONCAVE, OF_WHOLE, RISES, HERMITIAN_ARGUMENT, 0, false, "> 0",
                         value_of_logdet, expand_logdet,
                         "For X > 0 of order n, logdet(X) >= n*log(t) just when some lower triangular L has "
                         "[X, L; L', diag(diag(L))] >= 0 and geomean(diag(L)) >= t."},
    [FUNCTION_LOGDET_MEAN] = {"logdet_mean", CONCAVE, OF_WHOLE, RISES, REAL_ARGUMENT, 0, true, NULL,
                              value_of_geomean, expand_geomean,
                              "A weighted sum of logarithms is a multiple of the logarithm of a weighted "
                              "geometric mean, and a binary tree of 2×2 LMIs puts t below that mean."},
};

const ConvexFunction *convex_function(FunctionKind kind)
{
    return &FUNCTIONS[kind];
}

static lmi_error add_variable(Graph *graph, const Use *use, Variable form, const Expr **out)
{
    Variable *variable = NULL;
    form.title = form.name;
    form.node = use->node;
    form.pass = use->pass;
    form.cone = NO_INDEX;
    DUPLICATE(graph->arena, variable, &form, 1);
    return graph_add(
        graph, (Expr){.kind = EXPR_VARIABLE, .rows = form.rows, .cols = form.cols, .variable = variable},
        out);
}

lmi_error use_add_variable(Graph *graph, Use *use, Variable form, const Expr **out)
{
    TRY(add_variable(graph, use, form, out));
    RESERVE(graph->arena, use->variables, use->variable_room, use->variable_count + 1);
    use->variables[use->variable_count++] = *out;
    return LMI_OK;
}

/* A function of single entries that is 0 at 0 is as sparse as its argument. */
static lmi_error inherit_pattern(Graph *graph, Use *use, Variable *result)
{
    Arena *arena = graph->arena;
    Walk walk = {.budget = graph->budget};
    Pattern pattern;
    double at_zero = 0;
    TRY(use->function->value(arena, use, &(Matrix){.rows = 1, .cols = 1, .re = &(double){0}}, &at_zero));
    if (at_zero != 0)
        return LMI_OK;
    TRY(arena_child(arena, &walk.arena));
    TRY(walk_pattern(&walk, use->argument, &pattern));
    graph->budget = walk.budget;
    TRY(budget_spend(&graph->budget, arena, (double)walk.fact_room));
    if (pattern.places) {
        Assembly assembly;
        Matrix *mask = NULL;
        ALLOCATE(arena, mask, 1);
        DUPLICATE(arena, use->entries.places, pattern.places, pattern.count);
        use->entries.count = pattern.count;
        TRY(assembly_start(arena, result->rows, result->cols, pattern.count, &assembly));
        for (Index k = 0; k < pattern.count; k++)
            TRY(assembly_add(&assembly, pattern.places[k] % result->rows, pattern.places[k] / result->rows,
                             1));
        TRY(assembly_finish(&assembly, mask));
        result->mask = mask;
    }
    arena_free(walk.arena);
    return LMI_OK;
}

lmi_error use_new_shaped(Graph *graph, const Faults *faults, Use form, Variable result, Use **out)
{
    Use *use = NULL;
    TRY(budget_spend(&graph->budget, graph->arena, 500));
    DUPLICATE(graph->arena, use, &form, 1);
    use->node = graph->node;
    use->number = graph->use_count;
    TRY(keep_passes(graph->arena, faults->pass, &use->pass));

    result.name = arena_format(graph->arena, "%s", quote(faults, use->node).text);
    result.use = use;
    if (!result.name)
        return LMI_NO_MEMORY;
    use->entries = (Pattern){result.rows * result.cols, NULL};
    if (use->function->extent == OF_ENTRY && use->entries.count > FEW_ENTRIES)
        TRY(inherit_pattern(graph, use, &result));
    TRY(add_variable(graph, use, result, &use->result));
    RESERVE(graph->arena, graph->uses, graph->use_room, graph->use_count + 1);
    graph->uses[graph->use_count++] = use;
    *out = use;
    return LMI_OK;
}

lmi_error use_new(Graph *graph, const Faults *faults, Use form, Use **out)
{
    Extent extent = form.function->extent;
    Variable result = {.rows = extent == OF_ENTRY ? form.argument->rows : 1,
                       .cols = extent == OF_WHOLE ? 1 : form.argument->cols};
    return use_new_shaped(graph, faults, form, result, out);
}
