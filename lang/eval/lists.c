#include "lang/eval/lists.h"

#include "src/linalg/matrix/storage.h"

enum { UNKNOWN = -1 };

typedef struct {
    Evaluator *evaluator;
    Sizes sizes;
    Index rows, cols; /* of a `matrix`, if they are known */
} Wanted;

bool is_unbound_name(const Evaluator *e, const Node *node)
{
    return node->kind == NODE_NAME && binding_of(e, node)->value.kind == VALUE_NONE &&
           binding_of(e, node)->role != ROLE_DEFINITION;
}

static lmi_error note_unbound_name(const Node *node, void *user)
{
    return is_unbound_name(user, node) ? LMI_STOPPED : LMI_OK;
}

/* A size such as n + 1 is unknown while n is: this very declaration may bind it. */
static lmi_error known_size(Evaluator *e, const Node *node, Index *out)
{
    *out = UNKNOWN;
    if (node_visit(node, note_unbound_name, e) != LMI_OK)
        return LMI_OK;
    return evaluate_size(e, node, out);
}

/* Turns a flat list into a list of numbers, and a list of rows into a list of flat lists. */
static lmi_error split(Arena *arena, const Datum *datum, Datum *out)
{
    const Matrix *matrix = &datum->matrix;
    *out = (Datum){.kind = DATUM_LIST, .count = matrix->rows};
    ALLOCATE(arena, out->items, out->count);
    for (Index i = 0; i < matrix->rows; i++) {
        Datum *item = &out->items[i];
        *item = (Datum){.kind = DATUM_MATRIX, .list_depth = datum->list_depth - 1};
        TRY(matrix_new(arena, matrix->cols, 1, matrix->im != NULL, &item->matrix));
        for (Index j = 0; j < matrix->cols; j++) {
            Scalar entry = matrix_at(matrix, i, j);
            item->matrix.re[j] = creal(entry);
            if (matrix->im)
                item->matrix.im[j] = cimag(entry);
        }
    }
    return LMI_OK;
}

/* The other reading is a list of one matrix. */
static bool holds_items(const Wanted *wanted, const Node *dimension, Index length, const Datum *datum)
{
    if (datum->kind != DATUM_MATRIX || datum->list_depth == 0)
        return false;
    if (length != UNKNOWN)
        return length != 1 && length == datum->matrix.rows;
    if (dimension->next)
        return true;
    if (datum->list_depth == 1)
        return wanted->sizes == SIZES_NONE || wanted->sizes == SIZES_SQUARE;
    if (wanted->sizes == SIZES_COLUMN)
        return datum->matrix.cols > 1;
    return wanted->rows == 1 || (wanted->cols == 1 && datum->matrix.cols > 1);
}

/* A flat list is a column, unless only a row fits. */
static lmi_error orient(const Wanted *wanted, Datum *datum)
{
    Index length = datum->matrix.rows;
    bool fits_row =
        (wanted->rows == UNKNOWN || wanted->rows == 1) && (wanted->cols == UNKNOWN || wanted->cols == length);
    if (datum->list_depth != 1 || !fits_row || (wanted->rows == UNKNOWN && wanted->cols == UNKNOWN))
        return LMI_OK;
    TRY(matrix_dense_copy(wanted->evaluator->machine.scratch, &datum->matrix, &datum->matrix));
    datum->matrix.rows = 1;
    datum->matrix.cols = length;
    return LMI_OK;
}

static lmi_error arrange(const Wanted *wanted, const Node *dimension, Datum *datum)
{
    Arena *arena = wanted->evaluator->machine.scratch;
    Index length = UNKNOWN;
    if (datum->is_system)
        return LMI_OK;
    if (!dimension)
        return orient(wanted, datum);
    TRY(known_size(wanted->evaluator, dimension, &length));
    Datum given = *datum;
    if (holds_items(wanted, dimension, length, &given)) {
        TRY(split(arena, &given, datum));
    } else if (given.kind == DATUM_LIST || (given.kind == DATUM_UNUSABLE && given.list_depth == 2)) {
        *datum = (Datum){.kind = DATUM_LIST, .count = given.count};
        DUPLICATE(arena, datum->items, given.items, given.count);
    } else {
        return arrange(wanted, dimension->next, datum);
    }
    for (Index k = 0; k < datum->count; k++)
        TRY(arrange(wanted, dimension->next, &datum->items[k]));
    return LMI_OK;
}

static lmi_error has_declared_shape(Evaluator *e, const Node *node, Sizes sizes, const Matrix *matrix,
                                    bool *out)
{
    const Node *first = node->items.first;
    const Node *last = node->items.last;
    Index rows = 1;
    Index cols = 1;
    if (sizes != SIZES_NONE) {
        TRY(known_size(e, first, &rows));
        TRY(known_size(e, last, &cols));
    }
    if (sizes == SIZES_COLUMN) {
        *out = (matrix->rows == 1 || matrix->cols == 1) && (rows == UNKNOWN || rows == matrix_size(matrix));
        return LMI_OK;
    }
    bool is_square = sizes != SIZES_BOTH ||
                     (first->kind == NODE_NAME && last->kind == NODE_NAME && first->symbol == last->symbol);
    *out = (rows == UNKNOWN || rows == matrix->rows) && (cols == UNKNOWN || cols == matrix->cols) &&
           (!is_square || matrix->rows == matrix->cols);
    return LMI_OK;
}

/* A reading is taken if it alone has the declared shape. */
static lmi_error choose_reading(Evaluator *e, const Node *node, Sizes sizes, const Datum *datum, Datum *out)
{
    const Datum *chosen = NULL;
    for (const Datum *reading = datum->readings; reading < datum->readings + datum->reading_count;
         reading++) {
        bool fits = false;
        TRY(has_declared_shape(e, node, sizes, &reading->matrix, &fits));
        if (fits && chosen)
            return LMI_OK;
        chosen = fits ? reading : chosen;
    }
    *out = chosen && chosen->kind == DATUM_MATRIX ? *chosen : *datum;
    return LMI_OK;
}

lmi_error arrange_datum(Evaluator *e, const Node *statement, const Node *declared, const Datum *datum,
                        Datum *out)
{
    const Type *type = NULL;
    *out = *datum;
    if (!statement->left && datum->reading_count > 0)
        return LMI_OK;
    TRY(find_type(e, statement->left, true, &type));
    if (datum->reading_count > 0)
        return choose_reading(e, statement->left, type->sizes, datum, out);
    if (datum->list_depth == 0 && datum->kind != DATUM_LIST)
        return LMI_OK;
    Wanted wanted = {e, type->sizes, UNKNOWN, UNKNOWN};
    if (statement->left && type->sizes == SIZES_BOTH) {
        TRY(known_size(e, statement->left->items.first, &wanted.rows));
        TRY(known_size(e, statement->left->items.last, &wanted.cols));
    }
    return arrange(&wanted, declared->kind == NODE_ITEM ? declared->items.first : NULL, out);
}
