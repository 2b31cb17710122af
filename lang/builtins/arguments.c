/* How a built-in function is called, and checks of arguments that several share. */
#include <string.h>

#include "lang/builtins/builtin.h"
#include "src/linalg/matrix/arithmetic.h"

static const struct {
    const char *name, *usage;
} USAGES[] = {
#define BUILTIN(name, least, most, results, takes, generator, subject, usage, summary) {#name, usage},
#define SPECIAL(name, takes, subject, usage, summary) {#name, usage},
#include "lang/builtins/builtins.def"
#undef BUILTIN
#undef SPECIAL
};

const char *builtin_usage(const Builtin *builtin)
{
    size_t k = 0;
    while (strcmp(USAGES[k].name, builtin->name) != 0)
        k++;
    return USAGES[k].usage;
}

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
