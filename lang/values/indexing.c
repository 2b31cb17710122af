#include "lang/values/indexing.h"

#include "lang/syntax/limits.h"
#include "lang/system/lti.h"
#include "lang/values/operators.h"
#include "src/linalg/matrix/arrange.h"

enum { FEW_ENTRIES = 1024, STEPS_OF_AN_EDIT = 250 };

typedef struct {
    Selection selection;
    Index rows, cols; /* of the index itself */
    Index reach;      /* the largest index, from 1 */
    bool is_all;
} Subscript;

/* What is indexed, and how far an index may go. */
typedef struct {
    const Value *base;
    Index extent, most;
} Axis;

static lmi_error check_index(Machine *m, const Axis *axis, const Value *index, Scalar number, Index *out)
{
    double place = creal(number);
    if (!scalar_is_real(number) || place != floor(place))
        return REFUSE_VALUE(m, index, INDEX_NOT_WHOLE, place, name_of(m, axis->base).text);
    if (place < 1)
        return REFUSE_VALUE(m, index, INDEX_BELOW_ONE, place, name_of(m, axis->base).text);
    if (place > (double)axis->most)
        return REFUSE_VALUE(m, index, INDEX_PAST_END, place, describe(m, axis->base).text);
    *out = (Index)place - 1;
    return LMI_OK;
}

lmi_error list_place(Machine *m, const Value *list, const Value *index, Index extent, Index *out)
{
    double number = 0;
    TRY(as_real(m, index, &number));
    return check_index(m, &(Axis){list, extent, extent}, index, number, out);
}

static void adopt_items(Subscript *subscript, const Index *items, Index count)
{
    bool is_run = true;
    for (Index k = 0; k < count; k++) {
        is_run &= items[k] == items[0] + k;
        subscript->reach = index_max(subscript->reach, items[k] + 1);
    }
    subscript->selection = (Selection){count, count > 0 ? items[0] : 0, is_run ? NULL : items};
}

static lmi_error read_listed(Machine *m, const Axis *axis, const Value *index, Subscript *out)
{
    Matrix matrix;
    Index *items = NULL;
    Index count = 0;
    TRY(as_known_matrix(m, index, &matrix));
    *out = (Subscript){.rows = matrix.rows, .cols = matrix.cols};
    TRY(spend(m, 15 * (double)matrix_stored(&matrix)));
    ALLOCATE(m->scratch, items, matrix_stored(&matrix) + 1);
    if (index->is_mask) {
        FOR_NONZEROS (entry, &matrix)
            TRY(check_index(m, axis, index, (double)(entry.row + entry.col * matrix.rows + 1),
                            &items[count++]));
        out->rows = matrix.rows == 1 ? 1 : count;
        out->cols = matrix.rows == 1 ? count : 1;
        if (m->is_octave && count == 0 && matrix_size(&matrix) == 1)
            out->rows = out->cols = 0;
    } else {
        for (; count < matrix_size(&matrix); count++)
            TRY(check_index(m, axis, index, matrix_entry(&matrix, count), &items[count]));
    }
    adopt_items(out, items, count);
    return LMI_OK;
}

static lmi_error read_subscript(Machine *m, const Axis *axis, const Value *index, Subscript *out)
{
    if (index->kind == VALUE_ALL) {
        *out = (Subscript){{.count = axis->extent}, axis->extent, 1, axis->extent, true};
        return LMI_OK;
    }
    if (index->kind != VALUE_NUMBER || index->is_mask || index->times_identity ||
        scalar_is_nan(index->number))
        return read_listed(m, axis, index, out);
    Index place = 0;
    TRY(check_index(m, axis, index, index->number, &place));
    *out = (Subscript){{.count = 1, .first = place}, 1, 1, place + 1, false};
    return LMI_OK;
}

/* The entries that one or two subscripts name, and the shape that they make. */
typedef struct {
    Subscript first, second;
    bool is_linear;
    Index rows, cols;
} Region;

static void region_entry(const Region *region, Index base_rows, Index k, Index *row, Index *col)
{
    if (region->is_linear) {
        *row = selection_at(&region->first.selection, k) % base_rows;
        *col = selection_at(&region->first.selection, k) / base_rows;
    } else {
        *row = selection_at(&region->first.selection, k % region->rows);
        *col = selection_at(&region->second.selection, k / region->rows);
    }
}

static lmi_error read_linear_region(Machine *m, const Value *base, const Value *index, bool may_grow,
                                    Region *out)
{
    Index size = value_size(base);
    bool grows = may_grow && (value_is_vector(base) || size == 0);
    TRY(read_subscript(m, &(Axis){base, size, grows ? index_max(size, MOST_SIZE) : size}, index,
                       &out->first));
    out->is_linear = true;
    out->rows = out->first.rows;
    out->cols = out->first.cols;
    bool follows_base =
        !out->first.is_all && value_is_vector(base) && size != 1 && (out->rows == 1 || out->cols == 1);
    if (follows_base) {
        out->rows = value_rows(base) == 1 ? 1 : out->first.selection.count;
        out->cols = value_rows(base) == 1 ? out->first.selection.count : 1;
    }
    return LMI_OK;
}

static lmi_error read_region(Machine *m, const Value *base, const Value *indices, Index count, bool may_grow,
                             Region *out)
{
    *out = (Region){0};
    if (count == 1)
        return read_linear_region(m, base, indices, may_grow, out);
    if (count != 2)
        return REFUSE(m, INDEX_COUNT, describe(m, base).text, count);
    Index rows = value_rows(base);
    Index cols = value_cols(base);
    Index room = may_grow ? MOST_SIZE : 0;
    TRY(read_subscript(m, &(Axis){base, rows, index_max(rows, room)}, &indices[0], &out->first));
    TRY(read_subscript(m, &(Axis){base, cols, index_max(cols, room)}, &indices[1], &out->second));
    out->rows = out->first.selection.count;
    out->cols = out->second.selection.count;
    return LMI_OK;
}

static lmi_error read_one(Machine *m, const Value *base, const Region *region, Value *out)
{
    Index row = 0;
    Index col = 0;
    region_entry(region, value_rows(base), 0, &row, &col);
    Cell cell = base->kind == VALUE_DRAFT ? draft_get(base->draft, row, col) : value_cell(base, row, col);
    const Piece *piece = &cell.piece;
    *out = piece->operand ? value_expr(piece->operand) : value_number(cell.number);
    if (!piece->operand || expr_size(piece->operand) == 1)
        return LMI_OK;
    Selection rows = {.count = 1, .first = piece->row};
    Selection cols = {.count = 1, .first = piece->col};
    return graph_select(m->graph, piece->operand, &rows, &cols, &out->expr);
}

static lmi_error read_from_draft(Machine *m, const Draft *draft, const Region *region, Value *out)
{
    *out = (Value){.kind = VALUE_DRAFT};
    TRY(draft_zeros(m->scratch, region->rows, region->cols, &out->draft));
    for (Index k = 0; k < region->rows * region->cols; k++) {
        Index row = 0;
        Index col = 0;
        TRY(spend(m, STEPS_OF_AN_EDIT));
        region_entry(region, draft->rows, k, &row, &col);
        TRY(draft_set(out->draft, k % region->rows, k / region->rows, draft_get(draft, row, col)));
    }
    return value_finish(m, out);
}

lmi_error value_select(Machine *m, const Value *base, const Selection *rows, const Selection *cols,
                       Value *out)
{
    Matrix matrix;
    if (rows->count * cols->count == 0)
        return give_filled(m, rows->count, cols->count, 0, out);
    if (base->kind == VALUE_EXPR) {
        const Expr *x = base->expr;
        *out = value_expr(NULL);
        return graph_select(m->graph, x, rows, cols, &out->expr);
    }
    TRY(as_matrix(m, base, &matrix));
    double looked_at = fmin((double)rows->count, (double)matrix_stored(&matrix) / (double)matrix.cols);
    TRY(spend(m, fmin(STEPS_OF_ARITHMETIC * looked_at * (double)cols->count, MATRIX_MOST_STORED)));
    TRY(matrix_select(m->scratch, &matrix, rows, cols, &matrix));
    return give_matrix(m, &matrix, out);
}

static lmi_error read_many(Machine *m, Value base, const Region *region, Value *out)
{
    if (base.kind == VALUE_DRAFT && region->rows * region->cols <= FEW_ENTRIES + base.draft->count / 2)
        return read_from_draft(m, base.draft, region, out);
    TRY(value_finish(m, &base));
    if (!region->is_linear)
        return value_select(m, &base, &region->first.selection, &region->second.selection, out);
    TRY(value_as_column(m, &base, &base));
    if (!region->first.is_all)
        TRY(value_select(m, &base, &region->first.selection, &(Selection){.count = 1}, &base));
    return value_reshape(m, &base, region->rows, region->cols, out);
}

/* One index picks from a row or a column of systems, or picks one entry. */
static lmi_error read_channels(Machine *m, const Value *base, const Region *region, Value *out)
{
    Selection rows = region->first.selection;
    Selection cols = region->second.selection;
    Lti g;
    if (region->is_linear && value_is_vector(base)) {
        cols = value_rows(base) == 1 ? rows : (Selection){.count = 1};
        rows = value_rows(base) == 1 ? (Selection){.count = 1} : rows;
    } else if (region->is_linear) {
        if (rows.count != 1)
            return REFUSE(m, SYSTEM_INDEX, describe(m, base).text);
        cols = rows = (Selection){.count = 1};
        region_entry(region, value_rows(base), 0, &rows.first, &cols.first);
    }
    TRY(as_lti(m, base, &g));
    TRY(lti_select(m, &g, &rows, &cols, &g));
    return give_lti(m, &g, out);
}

lmi_error value_index(Machine *m, const Value *base, const Value *indices, Index count, Value *out)
{
    Region region;
    if (base->kind != VALUE_DRAFT && base->kind != VALUE_SYSTEM)
        TRY(need_sized(m, base));
    TRY(read_region(m, base, indices, count, false, &region));
    if (base->kind == VALUE_SYSTEM)
        return read_channels(m, base, &region, out);
    bool is_mask = base->is_mask;
    TRY(region.rows == 1 && region.cols == 1 ? read_one(m, base, &region, out)
                                             : read_many(m, *base, &region, out));
    out->is_mask = is_mask;
    return LMI_OK;
}

/* In A(:, k) = x for an empty A, the : takes its length from x. */
static void fit_open_sides(Region *region, const Value *part)
{
    if (region->first.is_all)
        region->rows = region->cols == 1 && value_is_vector(part) ? value_size(part) : value_rows(part);
    if (region->second.is_all)
        region->cols = region->rows == 1 && value_is_vector(part) ? value_size(part) : value_cols(part);
    region->first.reach = index_max(region->first.reach, region->rows * region->first.is_all);
    region->second.reach = index_max(region->second.reach, region->cols * region->second.is_all);
}

static bool fills(const Value *part, const Region *region)
{
    bool is_line = region->is_linear || ((region->rows == 1 || region->cols == 1) && value_is_vector(part));
    if (is_line && value_size(part) == region->rows * region->cols)
        return true;
    return value_is_scalar(part) || (value_rows(part) == region->rows && value_cols(part) == region->cols);
}

static void grow(Draft *draft, const Region *region)
{
    Index reach = region->first.reach;
    draft->whole.kind = VALUE_NONE;
    if (!region->is_linear) {
        draft->rows = index_max(draft->rows, reach);
        draft->cols = index_max(draft->cols, region->second.reach);
    } else if (reach > draft->rows * draft->cols) {
        bool is_column = draft->cols == 1 && draft->rows != 1;
        draft->rows = is_column ? reach : 1;
        draft->cols = is_column ? 1 : reach;
    }
}

lmi_error value_assign_part(Machine *m, const Value *target, const Value *indices, Index count,
                            const Value *part)
{
    Draft *draft = target->draft;
    Value source = *part;
    Region region;
    TRY(need_arithmetic(m, &source));
    TRY(read_region(m, target, indices, count, true, &region));
    if (draft->rows == 0 && draft->cols == 0 && !region.is_linear)
        fit_open_sides(&region, &source);
    Index size = region.rows * region.cols;
    if (source.times_identity && region.rows == region.cols)
        TRY(size_identity(m, &source, region.rows));
    if (source.times_identity || !fills(&source, &region))
        return REFUSE(m, PART_MISMATCH, describe(m, part).text, region.rows, region.cols,
                      name_of(m, target).text);
    if (size > MOST_ENTRIES)
        return REFUSE(m, TOO_MANY_ENTRIES, size, MOST_ENTRIES);

    grow(draft, &region);
    for (Index k = 0; k < size; k++) {
        Index row = 0;
        Index col = 0;
        Index from = value_is_scalar(&source) ? 0 : k;
        TRY(spend(m, STEPS_OF_AN_EDIT));
        region_entry(&region, draft->rows, k, &row, &col);
        TRY(draft_set(draft, row, col,
                      value_cell(&source, from % value_rows(&source), from / value_rows(&source))));
    }
    return LMI_OK;
}
