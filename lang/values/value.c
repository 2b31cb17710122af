#include "lang/values/value.h"

#include "lang/system/lti.h"
#include "lang/values/draft.h"

lmi_error value_from_matrix(Arena *arena, const Matrix *matrix, Value *out)
{
    if (matrix->rows == 1 && matrix->cols == 1) {
        *out = value_number(matrix_at(matrix, 0, 0));
        return LMI_OK;
    }
    Constant *constant = NULL;
    ALLOCATE(arena, constant, 1);
    constant->matrix = *matrix;
    *out = (Value){.kind = VALUE_MATRIX, .constant = constant};
    return LMI_OK;
}

lmi_error value_new_list(Arena *arena, Index count, Value *out)
{
    List *list = NULL;
    ALLOCATE(arena, list, 1);
    ALLOCATE(arena, list->items, count);
    list->count = count;
    list->room = count;
    *out = (Value){.kind = VALUE_LIST, .list = list};
    return LMI_OK;
}

void value_make_lasting(Value *value)
{
    if (value->kind == VALUE_MATRIX)
        value->constant->is_lasting = true;
    if (value->kind == VALUE_SYSTEM)
        value->system->is_lasting = true;
    if (value->kind != VALUE_LIST || value->list->is_lasting)
        return;
    List *list = value->list;
    list->is_lasting = true;
    list->height = 1;
    for (Value *item = list->items; item < list->items + list->count; item++) {
        value_make_lasting(item);
        if (item->kind == VALUE_LIST)
            list->height = index_max(list->height, item->list->height + 1);
    }
}

Index value_rows(const Value *value)
{
    switch (value->kind) {
    case VALUE_MATRIX:
        return value->constant->matrix.rows;
    case VALUE_EXPR:
        return value->expr->rows;
    case VALUE_DRAFT:
        return value->draft->rows;
    case VALUE_SYSTEM:
        return value->system->rows;
    default:
        return 1;
    }
}

Index value_cols(const Value *value)
{
    switch (value->kind) {
    case VALUE_MATRIX:
        return value->constant->matrix.cols;
    case VALUE_EXPR:
        return value->expr->cols;
    case VALUE_DRAFT:
        return value->draft->cols;
    case VALUE_SYSTEM:
        return value->system->cols;
    case VALUE_LIST:
        return value->list->count;
    default:
        return 1;
    }
}

Cell value_cell(const Value *value, Index row, Index col)
{
    if (value->kind == VALUE_EXPR)
        return (Cell){.piece = {value->expr, row, col}};
    if (value->kind == VALUE_MATRIX)
        return (Cell){.number = matrix_at(&value->constant->matrix, row, col)};
    return (Cell){.number = value->number};
}

bool value_holds_nan(const Value *value)
{
    Index row = 0;
    Index col = 0;
    if (value->kind == VALUE_NUMBER)
        return scalar_is_nan(value->number);
    return value->kind == VALUE_MATRIX && matrix_find_nan(&value->constant->matrix, &row, &col);
}

bool value_holds_zero(const Value *value)
{
    return value_is_zero(value) ||
           (value->kind == VALUE_MATRIX && matrix_nonzeros(&value->constant->matrix) < value_size(value));
}

bool value_is_finite(const Value *value)
{
    if (value->kind == VALUE_NUMBER)
        return scalar_is_finite(value->number);
    return value->kind != VALUE_MATRIX || matrix_is_finite(&value->constant->matrix);
}
