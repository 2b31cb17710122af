/* entr, rel_entr and quantum_entr. */
#include "lang/convex/convex.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/spectrum.h"

/* A constant matrix has no entropy if an eigenvalue is negative by this share of the largest. */
#define NEGATIVE 1e-6

/* x log(x/y) */
static double divergence(double x, double y)
{
    return x > 0 ? (double)(x * logl((long double)x / fmax(y, 0))) : 0;
}

PLAIN_RULE(static, value_of_entr, 0 - divergence(creal(matrix_at(part, 0, 0)), 1))
PLAIN_RULE(static, value_of_rel_entr, divergence(creal(matrix_at(part, 0, 0)), creal(matrix_at(part, 1, 0))))

static lmi_error value_of_quantum_entr(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    Matrix values;
    TRY(matrix_hermitian_part(scratch, part, &values));
    TRY(matrix_eigen(scratch, &values, &values, NULL));
    *out = 0;
    FOR_NONZEROS (entry, &values)
        *out -= use->imposed_count == 0 && creal(entry.value) < -NEGATIVE * matrix_largest_entry(&values)
                    ? NAN
                    : divergence(creal(entry.value), 1);
    return LMI_OK;
}

static lmi_error expand_entr(Graph *graph, Use *use)
{
    return use_add_logarithm(graph, use, NULL, use->argument, -1, use->result);
}

static lmi_error expand_rel_entr(Graph *graph, Use *use)
{
    const Expr *rows[2];
    for (Index k = 0; k < 2; k++)
        TRY(graph_rows(graph, use->argument, k, 1, &rows[k]));
    return use_add_logarithm(graph, use, rows[1], rows[0], 1, use->result);
}

static lmi_error expand_quantum_entr(Graph *graph, Use *use)
{
    const Expr *rest = NULL;
    TRY(use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_LMI, .a = use->argument}));
    TRY(graph_scale(graph, use->result, -1, &rest));
    return use_add_constraint(graph, use,
                              (AddedConstraint){.kind = ADDED_ENTROPY, .b = use->argument, .c = rest});
}

static const ConvexFunction ENTR = {"entr",
                                    CONCAVE,
                                    OF_ENTRY,
                                    NOT_MONOTONE,
                                    REAL_ARGUMENT,
                                    0,
                                    false,
                                    ">= 0",
                                    value_of_entr,
                                    expand_entr,
                                    "entr(x) is x*log(1/x). " QUADRATURE_RULE};
static const ConvexFunction REL_ENTR = {"rel_entr",
                                        CONVEX,
                                        OF_COLUMN,
                                        RISES,
                                        REAL_ARGUMENT,
                                        0,
                                        false,
                                        ">= 0",
                                        value_of_rel_entr,
                                        expand_rel_entr,
                                        "rel_entr(x, y) is -x*log(y/x). " QUADRATURE_RULE};
static const ConvexFunction QUANTUM_ENTR = {
    "quantum_entr",
    CONCAVE,
    OF_WHOLE,
    NOT_MONOTONE,
    HERMITIAN_ARGUMENT,
    0,
    false,
    ">= 0",
    value_of_quantum_entr,
    expand_quantum_entr,
    "quantum_entr(X) is trace(X*logm(inv(X))), and what follows holds for matrices too. " QUADRATURE_RULE};

DEFINE_CALL(entr)
{
    return apply_function(call->machine, &ENTR, call->arguments, call->results);
}

DEFINE_CALL(rel_entr)
{
    Value pairs;
    const Value *widest = NULL;
    TRY(arguments_as_rows(call, &pairs, &widest));
    TRY(apply_function(call->machine, &REL_ENTR, &pairs, &pairs));
    return value_reshape(call->machine, &pairs, value_rows(widest), value_cols(widest), call->results);
}

DEFINE_CALL(quantum_entr)
{
    return apply_function(call->machine, &QUANTUM_ENTR, call->arguments, call->results);
}
