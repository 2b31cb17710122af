#include "lang/values/machine.h"

#include "lang/polynomial/values.h"
#include "lang/syntax/limits.h"
#include "lang/system/lti.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

#define LARGEST_WHOLE 9e15

Phrase name_of(const Machine *m, const Value *value)
{
    return value->node ? quote(&m->faults, value->node) : phrase("a value");
}

Phrase name_as_factor(const Machine *m, const Value *value)
{
    const Node *node = value->node;
    bool is_sum = node && node->kind == NODE_BINARY && (node->op == OP_ADD || node->op == OP_SUBTRACT);
    bool is_bare = is_sum && node->span.begin == node->left->span.begin;
    return is_bare ? phrase("(%s)", name_of(m, value).text) : name_of(m, value);
}

Phrase shape_of(const Value *value)
{
    if (value->kind == VALUE_LIST)
        return phrase("a list of %ld", value->list->count);
    if (value->kind == VALUE_TEXT)
        return phrase("a string");
    if (value->kind == VALUE_SYSTEM)
        return phrase("%ld×%ld system", value_rows(value), value_cols(value));
    if (value->times_identity)
        return phrase("square");
    return value_is_scalar(value) ? phrase("scalar")
                                  : phrase("%ld×%ld", value_rows(value), value_cols(value));
}

Phrase describe(const Machine *m, const Value *value)
{
    return phrase("%s (%s)", name_of(m, value).text, shape_of(value).text);
}

lmi_error give_filled(Machine *m, Index rows, Index cols, Scalar entry, Value *out)
{
    Matrix matrix;
    TRY(matrix_filled(m->scratch, rows, cols, entry, &matrix));
    return give_matrix(m, &matrix, out);
}

lmi_error give_expr(Machine *m, Expr form, Value *out)
{
    if (expr_size(&form) == 0)
        return give_filled(m, form.rows, form.cols, 0, out);
    *out = value_expr(NULL);
    return graph_add(m->graph, form, &out->expr);
}

lmi_error need_arithmetic(Machine *m, const Value *value)
{
    if (value_is_constant(value) || value->kind == VALUE_EXPR)
        return LMI_OK;
    if (value->kind == VALUE_LIST)
        return REFUSE_VALUE(m, value, LIST_FOR_MATRIX, name_of(m, value).text, name_of(m, value).text);
    if (value->kind == VALUE_SYSTEM)
        return REFUSE_VALUE(m, value, SYSTEM_FOR_MATRIX, name_of(m, value).text);
    return REFUSE_VALUE(m, value, NOT_A_MATRIX, name_of(m, value).text);
}

lmi_error need_sized(Machine *m, const Value *value)
{
    return value->times_identity ? REFUSE_VALUE(m, value, IDENTITY_WITHOUT_SIZE) : need_arithmetic(m, value);
}

lmi_error need_square(Machine *m, const Value *value)
{
    TRY(need_sized(m, value));
    return value_is_square(value) ? LMI_OK : REFUSE_VALUE(m, value, NOT_SQUARE, describe(m, value).text);
}

lmi_error need_vector(Machine *m, const Value *value)
{
    TRY(need_sized(m, value));
    bool fits = value_is_vector(value) || value_size(value) == 0;
    return fits ? LMI_OK : REFUSE_VALUE(m, value, NOT_A_VECTOR, describe(m, value).text);
}

lmi_error resolve(Machine *m, Value *value)
{
    if (value->kind != VALUE_EXPR || (!m->resolver && !value_indeterminate(value)))
        return LMI_OK;
    Value before = *value;
    if (!m->resolver || value_indeterminate(value)) {
        Polynomial polynomial;
        TRY(as_polynomial(m, value, &polynomial));
        TRY(give_polynomial(m, &polynomial, value));
    } else {
        Matrix matrix;
        TRY(m->resolver->value(m->resolver->user, m->scratch, value->expr, &matrix));
        TRY(give_matrix(m, &matrix, value));
    }
    value->node = before.node;
    value->times_identity = before.times_identity;
    return LMI_OK;
}

lmi_error need_no_indeterminate(Machine *m, Value *value)
{
    TRY(resolve(m, value));
    const char *name = value_indeterminate(value);
    return name ? REFUSE_VALUE(m, value, HOLDS_INDETERMINATE, name_of(m, value).text, name) : LMI_OK;
}

lmi_error size_identity(Machine *m, Value *value, Index order)
{
    const Node *node = value->node;
    value->times_identity = false;
    if (order == 1)
        return LMI_OK;
    if (value->kind == VALUE_SYSTEM)
        return system_repeat(m, order, value);
    Matrix *identity = NULL;
    Arena *arena = value->kind == VALUE_EXPR ? m->graph->arena : m->scratch;
    ALLOCATE(arena, identity, 1);
    TRY(spend(m, 50 * (double)order));
    TRY(matrix_identity(arena, order, order, identity));
    if (value->kind == VALUE_EXPR) {
        Expr form = {
            .kind = EXPR_LEFT_KRON, .rows = order, .cols = order, .operand = value->expr, .matrix = identity};
        TRY(give_expr(m, form, value));
    } else {
        TRY(matrix_scale(arena, identity, value->number, identity));
        TRY(give_matrix(m, identity, value));
    }
    value->node = node;
    return LMI_OK;
}

static lmi_error as_constant(Machine *m, const Value *value, Value *out)
{
    TRY(need_sized(m, value));
    *out = *value;
    TRY(need_no_indeterminate(m, out));
    if (out->kind == VALUE_EXPR)
        return REFUSE_VALUE(m, value, NOT_CONSTANT, out->expr->variable->name);
    return LMI_OK;
}

lmi_error as_matrix(Machine *m, const Value *value, Matrix *out)
{
    Value constant;
    TRY(as_constant(m, value, &constant));
    if (constant.kind == VALUE_NUMBER)
        return matrix_filled(m->scratch, 1, 1, constant.number, out);
    *out = constant.constant->matrix;
    return LMI_OK;
}

static lmi_error refuse_nan(Machine *m, const Value *value)
{
    m->faults.from_nan = true;
    return REFUSE_VALUE(m, value, HOLDS_NAN, name_of(m, value).text);
}

lmi_error as_known_matrix(Machine *m, const Value *value, Matrix *out)
{
    Index row = 0;
    Index col = 0;
    TRY(as_matrix(m, value, out));
    TRY(spend(m, steps_to_read(out)));
    return matrix_find_nan(out, &row, &col) ? refuse_nan(m, value) : LMI_OK;
}

lmi_error need_real_constant(Machine *m, const Value *value)
{
    Matrix matrix;
    TRY(need_sized(m, value));
    if (!value_is_complex(value))
        return LMI_OK;
    TRY(as_known_matrix(m, value, &matrix));
    return REFUSE_VALUE(m, value, NOT_REAL, name_of(m, value).text);
}

lmi_error as_real(Machine *m, const Value *value, double *out)
{
    Value constant;
    TRY(as_constant(m, value, &constant));
    if (constant.kind != VALUE_NUMBER)
        return REFUSE_VALUE(m, value, NOT_A_SCALAR, describe(m, value).text);
    if (scalar_is_nan(constant.number))
        return refuse_nan(m, value);
    TRY(need_real_constant(m, &constant));
    *out = creal(constant.number);
    return LMI_OK;
}

lmi_error as_whole(Machine *m, const Value *value, Index *out)
{
    double number = 0;
    TRY(as_real(m, value, &number));
    if (number != floor(number) || fabs(number) > LARGEST_WHOLE)
        return REFUSE_VALUE(m, value, NOT_WHOLE, number);
    *out = (Index)number;
    return LMI_OK;
}

lmi_error as_size(Machine *m, const Value *value, Index *out)
{
    TRY(as_whole(m, value, out));
    return *out < 0 || *out > MOST_SIZE ? REFUSE_VALUE(m, value, BAD_SIZE, MOST_SIZE, *out) : LMI_OK;
}

lmi_error as_truth(Machine *m, const Value *value, bool *out)
{
    if (value->kind == VALUE_NUMBER && !scalar_is_nan(value->number) && !value->times_identity) {
        *out = value->number != 0;
        return LMI_OK;
    }
    Matrix matrix;
    TRY(as_known_matrix(m, value, &matrix));
    *out = matrix_size(&matrix) > 0 && matrix_nonzeros(&matrix) == matrix_size(&matrix);
    return LMI_OK;
}

lmi_error as_text(Machine *m, const Value *value, const char **out)
{
    if (value->kind != VALUE_TEXT)
        return REFUSE_VALUE(m, value, NOT_A_STRING, name_of(m, value).text);
    *out = value->text;
    return LMI_OK;
}

static lmi_error keep(Machine *m, const Value *value, bool transposed, const Matrix **out)
{
    Matrix matrix;
    Matrix *kept = NULL;
    TRY(as_matrix(m, value, &matrix));
    TRY(spend(m, steps_to_make(&matrix)));
    if (!matrix_is_finite(&matrix)) {
        m->faults.from_nan = true;
        return REFUSE_VALUE(m, value, NOT_FINITE, name_of(m, value).text);
    }
    ALLOCATE(m->graph->arena, kept, 1);
    *kept = matrix;
    *out = kept;
    if (transposed)
        TRY(matrix_transpose(m->scratch, &matrix, false, &matrix));
    else if (value->kind == VALUE_MATRIX && value->constant->is_lasting)
        return LMI_OK;
    return matrix_copy(m->graph->arena, &matrix, kept);
}

lmi_error as_coefficient(Machine *m, const Value *value, bool transposed, const Matrix **out)
{
    /* A report's graph does not last as long as the model's constants. */
    if (value->kind != VALUE_MATRIX || m->resolver)
        return keep(m, value, transposed, out);
    const Matrix **kept = transposed ? &value->constant->kept_transposed : &value->constant->kept;
    if (!*kept)
        TRY(keep(m, value, transposed, kept));
    *out = *kept;
    return LMI_OK;
}

lmi_error as_expr(Machine *m, const Value *value, const Expr **out)
{
    if (value->kind == VALUE_EXPR) {
        *out = value->expr;
        return LMI_OK;
    }
    const Matrix *matrix = NULL;
    TRY(as_coefficient(m, value, false, &matrix));
    return graph_constant(m->graph, matrix, out);
}
