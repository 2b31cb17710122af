/* Cell arrays and arrays of three dimensions. Both are lists, with Octave's shapes and indices. */
#include "lang/script/workspace.h"
#include "lang/syntax/limits.h"
#include "lang/values/copy.h"
#include "lang/values/indexing.h"
#include "src/linalg/matrix/storage.h"

/* Gives a cell array a larger shape. The new items are []. */
static lmi_error grow_cells(Machine *m, Arena *arena, List *list, Index rows, Index cols)
{
    Matrix nothing;
    Value empty;
    if (rows == list->rows && cols == list->cols)
        return LMI_OK;
    if (rows * cols > MOST_SIZE)
        return REFUSE(m, LIST_TOO_LONG, MOST_SIZE);
    TRY(matrix_new(arena, 0, 0, false, &nothing));
    TRY(value_from_matrix(arena, &nothing, &empty));
    RESERVE(arena, list->items, list->room, rows * cols);
    Index unmoved = rows == list->rows || list->cols == 1 ? list->count : 0;
    TRY(spend(m, 20 * (double)(rows * cols - unmoved)));
    for (Index k = rows * cols - 1; k >= unmoved; k--) {
        bool is_old = k % rows < list->rows && k / rows < list->cols;
        list->items[k] = is_old ? list->items[k % rows + k / rows * list->rows] : empty;
    }
    list->rows = rows;
    list->cols = cols;
    list->count = rows * cols;
    return LMI_OK;
}

lmi_error new_cells(Machine *m, Index rows, Index cols, Value *out)
{
    TRY(value_new_list(m->scratch, 0, out));
    return grow_cells(m, m->scratch, out->list, rows, cols);
}

/* The node is {[rows]}. */
lmi_error evaluate_cells(Evaluator *e, const Node *node, Value *out)
{
    Nodes rows = node->items.first->items;
    Index cols = rows.first ? rows.first->items.count : 0;
    Index row_number = 0;
    TRY(new_cells(machine_at(e, node), rows.count, cols, out));
    FOR_NODES (row, rows) {
        if (row->items.count != cols)
            return FAULT(&e->machine.faults, row, ROWS_CLASH, row_number + 1, row->items.count, cols);
        Index place = row_number++;
        FOR_NODES (entry, row->items) {
            TRY(evaluate(e, entry, &out->list->items[place]));
            place += rows.count;
        }
    }
    return LMI_OK;
}

static lmi_error need_cells(Machine *m, const Value *value)
{
    if (value->kind == VALUE_LIST && !is_pages(value))
        return LMI_OK;
    return REFUSE(m, SCRIPT_NOT_CELLS, name_of(m, value).text);
}

/* One index of a list, which may pass `extent` if the list may grow. */
static lmi_error find_place(Evaluator *e, const Value *list, const Node *node, Index extent, bool may_grow,
                            Index *out)
{
    Value index;
    TRY(evaluate_index(e, node, extent, &index));
    if (index.kind != VALUE_NUMBER)
        return FAULT(&e->machine.faults, node, SCRIPT_UNSUPPORTED, "an index of several items or pages");
    return list_place(machine_at(e, node), list, &index, may_grow ? MOST_SIZE : extent, out);
}

/* The item that C{k} or C{i, j} names. With an arena, the array grows to hold it. */
static lmi_error locate_item(Evaluator *e, Arena *arena, const Value *cells, const Node *node, Value **out)
{
    List *list = cells->list;
    Index row = 0;
    Index col = 0;
    if (node->items.count == 2) {
        TRY(find_place(e, cells, node->items.first, list->rows, arena != NULL, &row));
        TRY(find_place(e, cells, node->items.last, list->cols, arena != NULL, &col));
    } else if (node->items.count == 1) {
        bool may_grow = arena && (list->rows <= 1 || list->cols == 1);
        Index place = 0;
        TRY(find_place(e, cells, node->items.first, list->count, may_grow, &place));
        bool is_column = list->cols == 1 && list->rows > 1;
        row = is_column ? place : place % index_max(list->rows, 1);
        col = is_column ? 0 : place / index_max(list->rows, 1);
        if (list->rows == 0)
            list->cols = 0;
    } else {
        return FAULT(&e->machine.faults, node, INDEX_COUNT, name_of(&e->machine, cells).text,
                     node->items.count);
    }
    TRY(grow_cells(machine_at(e, node), arena, list, index_max(list->rows, row + 1),
                   index_max(list->cols, col + 1)));
    *out = &list->items[row + col * list->rows];
    return LMI_OK;
}

lmi_error evaluate_cell_item(Evaluator *e, const Node *node, Value *out)
{
    Value cells;
    Value *item = NULL;
    TRY(evaluate_lazily(e, node->left, &cells));
    TRY(need_cells(machine_at(e, node), &cells));
    TRY(locate_item(e, NULL, &cells, node, &item));
    *out = *item;
    return LMI_OK;
}

static bool is_blank(const Value *value)
{
    return value->kind == VALUE_NONE ||
           (value->kind == VALUE_MATRIX && value_rows(value) + value_cols(value) == 0);
}

lmi_error find_cell_item(Evaluator *e, Arena *arena, const Node *target, Value **slot)
{
    if (is_blank(*slot))
        TRY(value_new_list(arena, 0, *slot));
    (*slot)->node = target->left;
    TRY(need_cells(machine_at(e, target), *slot));
    return locate_item(e, arena, *slot, target, slot);
}

lmi_error new_pages(Machine *m, const Value *pages, Index count, Value *out)
{
    if (count == 0)
        return REFUSE(m, SCRIPT_UNSUPPORTED, "an array without pages");
    TRY(spend(m, 50 * (double)count));
    TRY(value_new_list(m->scratch, count, out));
    out->list->is_pages = true;
    for (Index k = 0; k < count; k++) {
        TRY(need_sized(m, &pages[k]));
        if (!same_shape(pages, &pages[k]))
            return REFUSE(m, SHAPES_DIFFER, describe(m, pages).text, describe(m, &pages[k]).text, "");
        if (pages[k].is_mask)
            return REFUSE(m, SCRIPT_UNSUPPORTED, "a logical page");
        out->list->items[k] = pages[k];
    }
    if (count == 1)
        *out = pages[0];
    return LMI_OK;
}

static lmi_error evaluate_page_indices(Evaluator *e, const Node *call, const Value *page, Value indices[2])
{
    TRY(evaluate_index(e, call->items.first, value_rows(page), &indices[0]));
    return evaluate_index(e, call->items.first->next, value_cols(page), &indices[1]);
}

lmi_error evaluate_page_part(Evaluator *e, const Node *node, Value *out)
{
    Value array;
    Value indices[2];
    Index place = 0;
    TRY(evaluate_lazily(e, node->left, &array));
    TRY(find_place(e, &array, node->items.last, is_pages(&array) ? array.list->count : 1, false, &place));
    Value page = is_pages(&array) ? array.list->items[place] : array;
    page.node = node->left;
    TRY(evaluate_page_indices(e, node, &page, indices));
    return value_index(machine_at(e, node), &page, indices, 2, out);
}

/* Gives the pages from `first` on the shape of `model`, with zeros. */
static lmi_error pad_pages(Machine *m, Arena *arena, List *pages, Index first, const Draft *model)
{
    for (Value *page = pages->items + first; page < pages->items + pages->count; page++) {
        TRY(spend(m, 50));
        TRY(make_draft(m, arena, page, m->graph->node));
        page->draft->rows = model->rows;
        page->draft->cols = model->cols;
        page->draft->whole.kind = VALUE_NONE;
    }
    return LMI_OK;
}

/* Makes the matrix or the pages in a slot at least `count` pages. */
static lmi_error add_pages(Machine *m, Arena *arena, Value *slot, Index count)
{
    if (!is_pages(slot)) {
        Value first = *slot;
        TRY(value_new_list(arena, 1, slot));
        slot->list->is_pages = true;
        slot->list->items[0] = first;
    }
    List *pages = slot->list;
    Index old_count = pages->count;
    RESERVE(arena, pages->items, pages->room, count);
    pages->count = index_max(old_count, count);
    TRY(make_draft(m, arena, pages->items, m->graph->node));
    return pad_pages(m, arena, pages, old_count, pages->items->draft);
}

lmi_error assign_page_part(Evaluator *e, const Node *assignment)
{
    const Node *target = assignment->left;
    Value part;
    Value indices[2];
    Arena *arena = NULL;
    Value *slot = NULL;
    Index place = 0;
    TRY(evaluate(e, assignment->right, &part));
    Machine *m = machine_at(e, assignment);
    TRY(value_copy(m, m->scratch, &part, &part));
    TRY(find_slot(e, target->left, &arena, &slot));
    if (part.is_mask || slot->is_mask)
        return REFUSE(m, SCRIPT_UNSUPPORTED, "a logical page");
    slot->node = target->left;
    Index count = is_pages(slot) ? slot->list->count : 1;
    TRY(find_place(e, slot, target->items.last, count, true, &place));
    TRY(evaluate_page_indices(e, target, is_pages(slot) ? slot->list->items : slot, indices));
    for (int k = 0; k < 2; k++)
        TRY(value_copy(m, m->scratch, &indices[k], &indices[k]));

    TRY(add_pages(machine_at(e, assignment), arena, slot, place + 1));
    Value *page = &slot->list->items[place];
    TRY(make_draft(m, arena, page, target->left));
    Index size = value_size(page);
    TRY(value_assign_part(m, page, indices, 2, &part));
    if (value_size(page) != size || size == 0)
        TRY(pad_pages(m, arena, slot->list, 0, page->draft));
    if (slot->list->count == 1)
        *slot = *page;
    return LMI_OK;
}
