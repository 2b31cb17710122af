#include "lang/values/copy.h"

#include "lang/syntax/limits.h"
#include "lang/system/lti.h"
#include "lang/values/draft.h"
#include "src/linalg/matrix/storage.h"

static lmi_error copy_at_depth(Machine *m, Arena *arena, Value *value, int depth)
{
    TRY(value_finish(m, value));
    if (value->kind == VALUE_MATRIX && !value->constant->is_lasting) {
        TRY(spend(m, 50 + steps_to_read_value(value)));
        DUPLICATE(arena, value->constant, value->constant, 1);
        return matrix_copy(arena, &value->constant->matrix, &value->constant->matrix);
    }
    if (value->kind == VALUE_SYSTEM)
        return lti_copy(m, arena, &value->system);
    if (value->kind != VALUE_LIST)
        return LMI_OK;
    if (depth + value->list->height > MOST_NESTING)
        return REFUSE(m, NESTED_TOO_DEEPLY);
    if (value->list->is_lasting)
        return LMI_OK;
    TRY(spend(m, 50 + 25 * (double)value->list->count));
    DUPLICATE(arena, value->list, value->list, 1);
    List *list = value->list;
    DUPLICATE(arena, list->items, list->items, list->count);
    list->room = list->count;
    for (Index k = 0; k < list->count; k++)
        TRY(copy_at_depth(m, arena, &list->items[k], depth + 1));
    return LMI_OK;
}

lmi_error value_copy(Machine *m, Arena *arena, const Value *value, Value *out)
{
    Value copy = *value;
    TRY(copy_at_depth(m, arena, &copy, 0));
    *out = copy;
    return LMI_OK;
}
