#include "src/explain/model/parameters.h"

#include <math.h>
#include <string.h>

#include "lang/eval/compiler.h"
#include "src/explain/model/terms.h"

enum { DIGITS = 6, MOST_SIDE = 6, MOST_LISTED = 4, MOST_LISTED_COLUMNS = 8, MOST_PARAMETERS = 30 };

static bool is_small(const Value *value)
{
    if (value->kind == VALUE_MATRIX)
        return value_size(value) > 0 && value_rows(value) <= MOST_SIDE && value_cols(value) <= MOST_SIDE;
    if (value->kind != VALUE_LIST)
        return value->kind == VALUE_NUMBER || value->kind == VALUE_TEXT;
    Index columns = 0;
    for (Index k = 0; k < value->list->count; k++) {
        const Value *item = &value->list->items[k];
        if (k == MOST_LISTED || item->kind == VALUE_LIST || !is_small(item))
            return false;
        columns += value_cols(item);
    }
    return columns > 0 && columns <= MOST_LISTED_COLUMNS;
}

/* Of a small value that is no list. */
static const Formula *typeset_value(Arena *arena, const Value *value)
{
    if (value->kind == VALUE_TEXT)
        return WORD(arena_format(arena, "\"%s\"", value->text));
    if (value->kind == VALUE_NUMBER && value->times_identity)
        return value->number == 1 ? NAME("I")
                                  : ROW(arena, notation_scalar(arena, value->number, DIGITS), NAME("I"));
    if (value->kind == VALUE_NUMBER)
        return notation_scalar(arena, value->number, DIGITS);
    const Matrix *matrix = &value->constant->matrix;
    const Formula *entries[MOST_SIDE * MOST_SIDE] = {0};
    for (Index k = 0; k < matrix_size(matrix); k++)
        entries[k] = notation_scalar(arena, matrix_at(matrix, k / matrix->cols, k % matrix->cols), DIGITS);
    return notation_matrix(arena, entries, matrix->rows, matrix->cols);
}

static const Formula *typeset_small(Arena *arena, const char *name, const Value *value)
{
    if (value->kind != VALUE_LIST)
        return ROW(arena, NAME(name), SYMBOL("="), typeset_value(arena, value));
    const Formula *row = notation_empty(arena);
    for (Index k = 0; k < value->list->count; k++)
        row = notation_extend(arena, row, ",",
                              ROW(arena, notation_indexed(arena, name, k + 1), SYMBOL("="),
                                  typeset_value(arena, &value->list->items[k])));
    return row;
}

static const Formula *typeset_large(Arena *arena, const char *name, const Value *value)
{
    if (value->kind == VALUE_LIST && value->list->count > 1)
        return notation_run(arena, notation_indexed(arena, name, 1),
                            notation_indexed(arena, name, value->list->count));
    if (value->kind != VALUE_MATRIX)
        return NAME(name);
    const Formula *size = ROW(arena, notation_count(arena, value_rows(value)), SYMBOL("×"),
                              notation_count(arena, value_cols(value)));
    return ROW(arena, NAME(name), SYMBOL("∈"),
               formula_superscript(arena, SYMBOL(value_is_complex(value) ? "ℂ" : "ℝ"), size));
}

static void write_parameter(Document *document, const Declaration *declaration, const Value *value)
{
    Arena *arena = document->arena;
    bool small = is_small(value);
    document_display(document, (small ? typeset_small : typeset_large)(arena, declaration->name, value));
    if (value->kind == VALUE_MATRIX && !small) {
        Index nonzeros = matrix_nonzeros(&value->constant->matrix);
        document_text(document, "%ld nonzero%s, ", nonzeros, plural(nonzeros));
    } else if (value->kind == VALUE_LIST) {
        const char *item = strstr(declaration->shape, " × ");
        document_text(document, "a list of %ld, ", value->list->count);
        if (item)
            document_text(document, "each %s, ", item + strlen(" × "));
    } else if (value->kind == VALUE_MATRIX || value->kind == VALUE_SYSTEM) {
        document_text(document, "%s, ", declaration->shape);
    }
    if (strcmp(declaration->origin, "default") == 0 || strcmp(declaration->origin, "example") == 0) {
        document_text(document, "the model's %s", declaration->origin);
    } else {
        document_text(document, "from ");
        document_code(document, declaration->origin);
    }
}

/* The names that took their values from the sizes of the data. */
typedef struct {
    const Typesetter *typesetter;
    bool *is_listed; /* by symbol */
    Index count;
    const Formula *row;
} SizeList;

static void list_size(SizeList *list, const Node *node, Index size)
{
    Arena *arena = list->typesetter->arena;
    if (node->kind != NODE_NAME || list->is_listed[node->symbol] ||
        list->typesetter->names[node->symbol].is_value)
        return;
    list->is_listed[node->symbol] = true;
    if (list->count++ == MOST_PARAMETERS)
        list->row = notation_join(arena, list->row, ",", SYMBOL("…"));
    if (list->count > MOST_PARAMETERS)
        return;
    list->row = notation_extend(
        arena, list->row, ",",
        ROW(arena, typeset_name(list->typesetter, node), SYMBOL("="), notation_count(arena, size)));
}

static void list_sizes_of(SizeList *list, const Node *type, const Node *declared, const Value *value)
{
    FOR_NODES (dimension, declared->items) {
        list_size(list, dimension, value->list->count);
        if (value->list->count == 0)
            return;
        value = value->list->items;
    }
    if (!type || type->items.count == 0)
        return;
    list_size(list, type->items.first, value_rows(value));
    list_size(list, type->items.last, value_cols(value));
}

static void list_sizes(SizeList *list, const Node *block)
{
    const Model *model = list->typesetter->model;
    if (!model_has_run(model, block))
        return;
    FOR_NODES (node, block->items) {
        FOR_NODES (item, node->items) {
            if (node->kind == NODE_IF)
                list_sizes(list, item->right);
            else if (node->kind == NODE_PARAM)
                list_sizes_of(list, node->left, item, parameter_value(list->typesetter, declared_name(item)));
        }
    }
}

static lmi_error write_sizes(Document *document, const Typesetter *t)
{
    const Model *model = t->model;
    SizeList list = {t, .row = notation_empty(document->arena)};
    ALLOCATE(document->arena, list.is_listed, model->script.symbol_count);
    list_sizes(&list, model->script.root);
    if (list.row && list.row->count == 0)
        return LMI_OK;
    document_block(document, PIECE_PARAGRAPH, "The sizes of the data give ");
    document_math(document, list.row);
    document_text(document, ".");
    return LMI_OK;
}

lmi_error write_parameters(Document *document, const Typesetter *t)
{
    const Model *model = t->model;
    Index count = model->summary.parameter_count;
    if (count == 0)
        return LMI_OK;
    document_block(document, PIECE_SUBSECTION, "Data");
    for (Index k = 0; k < index_min(count, MOST_PARAMETERS); k++)
        write_parameter(document, &model->summary.parameters[k], &model->parameters[k]);
    Index rest = count - MOST_PARAMETERS;
    if (rest > 0)
        document_block(document, PIECE_PARAGRAPH, "The model has %ld more parameter%s.", rest, plural(rest));
    return write_sizes(document, t);
}
