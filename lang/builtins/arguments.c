/* Ways of reading arguments that several built-in functions share. */
#include <string.h>

#include "lang/builtins/builtin.h"
#include "src/linalg/matrix/arithmetic.h"

lmi_error call_gives_each(Call *call, UnaryFunction f)
{
    const Value *x = call->arguments;
    Matrix matrix;
    TRY(need_sized(call->machine, x));
    if (x->kind == VALUE_NUMBER)
        return call_gives_number(call, f(x->number));
    TRY(call_matrix(call, 0, &matrix));
    TRY(spend(call->machine, steps_to_map(&matrix, f)));
    TRY(matrix_map(call->machine->scratch, &matrix, f, &matrix));
    return call_gives_matrix(call, &matrix);
}

lmi_error call_symmetrize(Call *call, Index k, Matrix *matrix)
{
    Machine *m = call->machine;
    const Value *value = &call->arguments[k];
    Index row = 0;
    Index col = 0;
    TRY(spend(m, 4 * steps_to_make(matrix)));
    if (matrix_is_finite(matrix) && matrix_find_asymmetry(matrix, DATA_ROUNDING, &row, &col))
        return REFUSE_VALUE(m, value, NOT_SYMMETRIC, name_of(m, value).text, row + 1, col + 1, col + 1,
                            row + 1);
    return matrix_hermitian_part(m->scratch, matrix, matrix);
}

lmi_error call_choice(Call *call, Index k, const char *const *names, Index *out)
{
    if (k >= call->count)
        return LMI_OK;
    const Value *choice = &call->arguments[k];
    Phrase all = {0};
    for (*out = 0; names[*out]; ++*out) {
        if (choice->kind == VALUE_TEXT && strcmp(choice->text, names[*out]) == 0)
            return LMI_OK;
        all = phrase("%s%s\"%s\"", all.text, *out == 0 ? "" : names[*out + 1] ? ", " : " or ", names[*out]);
    }
    return REFUSE_VALUE(call->machine, choice, UNKNOWN_CHOICE, call->builtin->name, all.text);
}

lmi_error call_shape(Call *call, Index first, Index *rows, Index *cols)
{
    Machine *m = call->machine;
    Value sides[2] = {value_number(1), value_number(1)};
    if (call->count > first) {
        sides[0] = call->arguments[first];
        sides[1] = call->arguments[call->count - 1];
    }
    if (call->count == first + 1 && sides[0].kind == VALUE_MATRIX && value_size(sides) == 2) {
        const Matrix *pair = &sides[0].constant->matrix;
        for (int k = 0; k < 2; k++)
            sides[k] = (Value){.kind = VALUE_NUMBER, .node = sides[k].node, .number = matrix_entry(pair, k)};
    }
    TRY(as_size(m, &sides[0], rows));
    return as_size(m, &sides[1], cols);
}

lmi_error call_dimension(Call *call, Index k, Index *dimension)
{
    *dimension = value_rows(call->arguments) == 1 ? 2 : 1;
    if (k >= call->count)
        return LMI_OK;
    TRY(as_whole(call->machine, &call->arguments[k], dimension));
    if (*dimension != 1 && *dimension != 2)
        return REFUSE_VALUE(call->machine, &call->arguments[k], BAD_DIMENSION, *dimension);
    return LMI_OK;
}
