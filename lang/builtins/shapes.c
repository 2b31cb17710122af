/* Sizes of matrices and lists. */
#include "lang/builtins/builtin.h"
#include "src/linalg/matrix/storage.h"

static lmi_error give_count(Call *call, Index count)
{
    const Value *x = call->arguments;
    if (x->kind != VALUE_LIST && x->kind != VALUE_DRAFT && x->kind != VALUE_SYSTEM)
        TRY(need_sized(call->machine, x));
    return call_gives_number(call, (double)count);
}

/* To Octave P{N, M} is N×M, and here it is a list of N lists. Only its length means one thing. */
static lmi_error give_extent(Call *call, Index extent)
{
    const Value *x = call->arguments;
    if (x->kind != VALUE_LIST || x->list->count == 0 || x->list->items[0].kind != VALUE_LIST)
        return give_count(call, extent);
    Phrase name = name_of(call->machine, x);
    return REFUSE(call->machine, SIZE_OF_NESTED_LIST, name.text, name.text, name.text);
}

lmi_error builtin_rows(Call *call)
{
    return give_extent(call, value_rows(call->arguments));
}

lmi_error builtin_cols(Call *call)
{
    return give_extent(call, value_cols(call->arguments));
}

lmi_error builtin_numel(Call *call)
{
    return give_extent(call, value_size(call->arguments));
}

lmi_error builtin_length(Call *call)
{
    const Value *x = call->arguments;
    if (x->is_table)
        return builtin_rows(call);
    return give_count(call, value_size(x) == 0 ? 0 : index_max(value_rows(x), value_cols(x)));
}

lmi_error builtin_isempty(Call *call)
{
    TRY(give_count(call, value_size(call->arguments) == 0));
    call->results->is_mask = true;
    return LMI_OK;
}

lmi_error builtin_size(Call *call)
{
    const Value *x = call->arguments;
    if (call->count == 2) {
        Index dimension = 0;
        if (call->wanted > 1)
            return REFUSE(call->machine, RESULT_COUNT, "size with a dimension", call->wanted);
        TRY(call_dimension(call, 1, &dimension));
        return dimension == 1 ? builtin_rows(call) : builtin_cols(call);
    }
    TRY(builtin_rows(call));
    call->results[1] = value_number((double)value_cols(x));
    if (call->wanted == 2)
        return LMI_OK;
    Matrix pair;
    TRY(matrix_new(call->machine->scratch, 1, 2, false, &pair));
    pair.re[0] = (double)value_rows(x);
    pair.re[1] = (double)value_cols(x);
    return call_gives_matrix(call, &pair);
}
