#include "lang/builtins/coefficients.h"

#include "lang/builtins/toeplitz.h"
#include "lang/polynomial/values.h"
#include "lang/values/indexing.h"
#include "src/linalg/matrix/storage.h"

static lmi_error operate(Arithmetic *arithmetic, Machine *m, Operator op, Value a, Value b, Value *out)
{
    return arithmetic ? arithmetic->operate(arithmetic, m, op, &a, &b, out)
                      : value_binary(m, op, &a, &b, out);
}

/* Without the Toeplitz matrix, which for two long vectors would not fit in memory. */
static lmi_error convolve_constants(Call *call, Index length, Value *out)
{
    Machine *m = call->machine;
    Matrix a;
    Matrix b;
    Assembly sum;
    TRY(call_matrix(call, 0, &a));
    TRY(call_matrix(call, 1, &b));
    TRY(spend(m, (double)matrix_nonzeros(&a) * steps_to_move(&b)));
    TRY(assembly_start(m->scratch, length, 1, matrix_stored(&a) * matrix_stored(&b), &sum));
    FOR_NONZEROS (x, &a)
        FOR_NONZEROS (y, &b)
            TRY(assembly_add(&sum, x.row + x.col + y.row + y.col, 0, scalar_multiply(x.value, y.value)));
    TRY(assembly_finish(&sum, &a));
    return give_matrix(m, &a, out);
}

/* conv(a, b) = T b, where the columns of T are shifted copies of a. */
static lmi_error convolve_whole(Call *call, Arithmetic *arithmetic, Value *out)
{
    Machine *m = call->machine;
    bool is_swapped = call->arguments->kind == VALUE_EXPR;
    Value a = call->arguments[is_swapped];
    Value b = call->arguments[!is_swapped];
    Index length = value_size(&a) + value_size(&b) - 1;
    Value zeros;
    if (!arithmetic && b.kind != VALUE_EXPR)
        return convolve_constants(call, length, out);
    TRY(value_padded(m, a, length, &a));
    TRY(give_filled(m, 1, value_size(&b), 0, &zeros));
    TRY(value_toeplitz(m, a, zeros, &a));
    a.node = call->arguments[is_swapped].node;
    TRY(value_as_column(m, &b, &b));
    return operate(arithmetic, m, OP_MULTIPLY, a, b, out);
}

/* The whole is a row or a column as the longer argument is, or else as the second; a part as the first. */
lmi_error convolve(Call *call, Arithmetic *arithmetic)
{
    enum { FULL, SAME, VALID };
    static const char *const NAMES[] = {"full", "same", "valid", NULL};
    Machine *m = call->machine;
    Index a = value_size(&call->arguments[0]);
    Index b = value_size(&call->arguments[1]);
    Index part = FULL;
    Value whole;
    TRY(call_choice(call, 2, NAMES, &part));
    if (a == 0 || b == 0)
        return give_filled(m, 0, 0, 0, call->results);
    TRY(convolve_whole(call, arithmetic, &whole));
    Index count = part == FULL ? a + b - 1 : part == SAME ? a : index_max(a - b + 1, 0);
    if (part != FULL)
        TRY(value_take_rows(m, whole, part == SAME ? b / 2 : b - 1, count, &whole));
    bool is_row = value_rows(&call->arguments[part != FULL || a > b ? 0 : 1]) == 1;
    return value_reshape(m, &whole, is_row ? 1 : count, is_row ? count : 1, call->results);
}

lmi_error builtin_conv(Call *call)
{
    Value *a = &call->arguments[0];
    Value *b = &call->arguments[1];
    TRY(need_vector(call->machine, a));
    TRY(need_vector(call->machine, b));
    if (!is_polynomial_product(a, b))
        TRY(need_one_constant(call->machine, a, b));
    return convolve(call, NULL);
}

/* The powers of x are never formed, so with variables for coefficients nothing is rounded. */
lmi_error evaluate_by_horner(Call *call, Arithmetic *arithmetic)
{
    Machine *m = call->machine;
    Value p = call->arguments[0];
    const Value *x = &call->arguments[1];
    Value *y = call->results;
    if (value_size(&p) == 0 || value_size(x) == 0)
        return give_filled(m, value_rows(x), value_cols(x), 0, y);
    TRY(value_as_column(m, &p, &p));
    for (Index k = 0; k < value_size(&p); k++) {
        Value coefficient;
        TRY(value_take_rows(m, p, k, 1, &coefficient));
        coefficient.node = call->arguments->node;
        TRY(value_spread(m, &coefficient, x));
        if (k == 0) {
            *y = coefficient;
            continue;
        }
        TRY(operate(arithmetic, m, OP_DOT_MULTIPLY, *y, *x, y));
        TRY(operate(arithmetic, m, OP_ADD, *y, coefficient, y));
    }
    return LMI_OK;
}

/* Without a whole matrix for each step. */
static lmi_error evaluate_constants(Call *call)
{
    Machine *m = call->machine;
    Matrix p;
    Matrix x;
    Assembly values;
    TRY(call_matrix(call, 0, &p));
    TRY(call_matrix(call, 1, &x));
    TRY(spend(m, 2 * STEPS_OF_ARITHMETIC * (double)matrix_size(&p) * (double)matrix_size(&x)));
    TRY(matrix_dense_copy(m->scratch, &p, &p));
    TRY(assembly_start(m->scratch, x.rows, x.cols, matrix_size(&x), &values));
    for (Index place = 0; place < matrix_size(&x) && matrix_size(&p) > 0; place++) {
        Scalar at = matrix_entry(&x, place);
        Scalar y = matrix_stored_value(&p, 0);
        for (Index k = 1; k < matrix_size(&p); k++)
            y = scalar_multiply(y, at) + matrix_stored_value(&p, k);
        TRY(assembly_add(&values, place % x.rows, place / x.rows, y));
    }
    TRY(assembly_finish(&values, &x));
    return call_gives_matrix(call, &x);
}

lmi_error builtin_polyval(Call *call)
{
    Machine *m = call->machine;
    Value *p = &call->arguments[0];
    Value *x = &call->arguments[1];
    TRY(need_vector(m, p));
    TRY(need_sized(m, x));
    TRY(resolve(m, p));
    TRY(resolve(m, x));
    if (value_is_constant(p) && value_is_constant(x))
        return evaluate_constants(call);
    bool is_affine = value_size(p) <= (p->kind == VALUE_EXPR ? 1 : 2);
    if (x->kind == VALUE_EXPR && !value_indeterminate(x) && !is_affine)
        return REFUSE(m, POLYVAL_OF_VARIABLE, x->expr->variable->name);
    return evaluate_by_horner(call, NULL);
}
