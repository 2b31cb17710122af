/* The numeric types. */
#include <math.h>
#include <string.h>

#include "src/base/number.h"
#include "src/io/octave/range.h"
#include "src/io/octave/reader.h"

static bool afford(OctaveReader *reader, double count)
{
    if (!(count <= (double)reader->allowance))
        return false;
    reader->allowance -= (Index)count;
    return true;
}

/* Returns the end of the number, or NULL. */
static const char *parse_part(const TextCursor *cursor, const char *at, bool is_single, double *out)
{
    const char *word = at + (*at == '-' || *at == '+');
    if (strncmp(word, "Inf", 3) == 0 || strncmp(word, "inf", 3) == 0) {
        *out = *at == '-' ? -INFINITY : INFINITY;
        return word + 3;
    }
    if (strncmp(word, "NaN", 3) == 0 || strncmp(word, "nan", 3) == 0 || strncmp(word, "NA", 2) == 0) {
        *out = NAN;
        return word + (word[1] == 'A' ? 2 : 3);
    }
    const char *end = number_parse(at, cursor->text->data + cursor->text->size, out);
    if (end && is_single)
        *out = (float)*out;
    return end && isfinite(*out) ? end : NULL;
}

static const char *parse_entry(const TextCursor *cursor, OctaveEntries entries, double *re, double *im)
{
    const char *at = cursor->at;
    if (!entries.is_complex || *at != '(')
        return parse_part(cursor, at, entries.is_single, re);
    at = parse_part(cursor, at + 1, entries.is_single, re);
    at = at && *at == ',' ? parse_part(cursor, at + 1, entries.is_single, im) : NULL;
    return at && *at == ')' ? at + 1 : NULL;
}

static lmi_error find_value(TextCursor *cursor)
{
    if (!cursor_find_field(cursor))
        return CURSOR_FAIL(cursor, "the file is truncated: it ends before all values are given");
    if (*cursor->at == '#')
        return CURSOR_FAIL(cursor, "the variable before this line has too few values");
    return LMI_OK;
}

/* Octave ends each line, so a number at the very end of the file may have lost digits. */
static lmi_error read_entry(TextCursor *cursor, OctaveEntries entries, Matrix *matrix, Index place)
{
    TRY(check_at_step(cursor->context, cursor->numbers_read++));
    TRY(find_value(cursor));
    size_t length = strcspn(cursor->at, " \t\n");
    if (!cursor->at[length])
        return CURSOR_FAIL(cursor,
                           "the file seems truncated inside this number; if it is whole, end the line");
    const char *end =
        parse_entry(cursor, entries, &matrix->re[place], entries.is_complex ? &matrix->im[place] : NULL);
    if (end != cursor->at + length)
        return CURSOR_FAIL(cursor, "\"%.*s\" is not a %s number",
                           text_excerpt_length(cursor->at, cursor->at + length), cursor->at,
                           entries.is_complex ? "complex" : "real");
    cursor->at = end;
    return LMI_OK;
}

static lmi_error allocate_values(Arena *arena, OctaveEntries entries, Index count, Matrix *matrix)
{
    ALLOCATE(arena, matrix->re, count);
    if (entries.is_complex)
        ALLOCATE(arena, matrix->im, count);
    return LMI_OK;
}

lmi_error octave_read_scalar(OctaveReader *reader, OctaveEntries entries, Datum *out)
{
    *out = (Datum){.matrix = {.rows = 1, .cols = 1}};
    TRY(allocate_values(reader->arena, entries, 1, &out->matrix));
    return read_entry(&reader->cursor, entries, &out->matrix, 0);
}

/* Each row has its line, so sizes that are wrong but have the right product are noticed too. */
static lmi_error read_rows(TextCursor *cursor, OctaveEntries entries, Matrix *matrix)
{
    for (Index row = 0; row < matrix->rows && matrix->cols > 0; row++) {
        for (Index col = 0; col < matrix->cols; col++) {
            if (col > 0 && !cursor_has_field(cursor))
                return CURSOR_FAIL(cursor, "this row ends after %ld of its %ld values", col, matrix->cols);
            TRY(read_entry(cursor, entries, matrix, row + col * matrix->rows));
        }
        if (cursor_has_field(cursor))
            return CURSOR_FAIL(cursor, "this row has more values than the %ld announced", matrix->cols);
    }
    return LMI_OK;
}

static lmi_error split_into_pages(OctaveReader *reader, const OctaveShape *shape, Datum *value)
{
    Matrix page = value->matrix;
    if (shape->count == 0 && !afford(reader, (double)shape->pages * sizeof(Datum)))
        return datum_unusable(value, UNUSABLE_SIZE);
    TRY(datum_start_list(reader->arena, shape->pages, value));
    for (Index k = 0; k < value->count; k++) {
        value->items[k].matrix = page;
        page.re += page.rows * page.cols;
        if (page.im)
            page.im += page.rows * page.cols;
    }
    return LMI_OK;
}

lmi_error octave_read_dense(OctaveReader *reader, OctaveEntries entries, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    OctaveShape shape;
    TRY(octave_read_shape(cursor, &shape));
    TRY(octave_need_room(cursor, shape.count));
    if (is_empty_yet_long(shape.count, index_max(shape.rows, shape.cols)))
        return datum_unusable(out, UNUSABLE_SIZE);
    *out = (Datum){.matrix = {.rows = shape.rows, .cols = shape.cols}};
    TRY(allocate_values(reader->arena, entries, shape.count, &out->matrix));
    if (shape.is_by_rows)
        return read_rows(cursor, entries, &out->matrix);
    for (Index k = 0; k < shape.count; k++)
        TRY(read_entry(cursor, entries, &out->matrix, k));
    if (shape.rank > 3)
        return datum_unusable(out, UNUSABLE_AXES);
    return shape.pages == 1 ? LMI_OK : split_into_pages(reader, &shape, out);
}

/* A sparse matrix that is filled column by column. `start` is NULL if it has too many columns to keep. */
typedef struct {
    Matrix matrix;
    Index count;
} Filling;

static lmi_error start_filling(OctaveReader *reader, OctaveEntries entries, Index stored, Filling *filling)
{
    Matrix *matrix = &filling->matrix;
    TRY(octave_need_room(&reader->cursor, stored));
    if (afford(reader, (double)index_max(matrix->cols - stored, 0)))
        ALLOCATE(reader->arena, matrix->start, matrix->cols + 1);
    ALLOCATE(reader->arena, matrix->row, stored);
    return allocate_values(reader->arena, entries, stored, matrix);
}

static lmi_error fill_entry(TextCursor *cursor, OctaveEntries entries, Index row, Index col, Filling *filling)
{
    Matrix *matrix = &filling->matrix;
    TRY(read_entry(cursor, entries, matrix, filling->count));
    if (matrix->re[filling->count] == 0 && (!matrix->im || matrix->im[filling->count] == 0))
        return LMI_OK;
    matrix->row[filling->count++] = row;
    if (matrix->start)
        matrix->start[col]++;
    return LMI_OK;
}

static lmi_error finish_filling(const Filling *filling, Datum *out)
{
    if (!filling->matrix.start)
        return datum_unusable(out, UNUSABLE_SIZE);
    index_accumulate(filling->matrix.start, filling->matrix.cols);
    *out = (Datum){.matrix = filling->matrix};
    return LMI_OK;
}

lmi_error octave_read_sparse(OctaveReader *reader, OctaveEntries entries, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    Filling filling = {0};
    Matrix *matrix = &filling.matrix;
    Index stored = 0;
    TRY(octave_read_count(cursor, "nnz", &stored));
    TRY(octave_read_count(cursor, "rows", &matrix->rows));
    TRY(octave_read_count(cursor, "columns", &matrix->cols));
    TRY(start_filling(reader, entries, stored, &filling));
    for (Index k = 0, last_place = 0; k < stored; k++) {
        Index row = 0;
        Index col = 0;
        TRY(find_value(cursor));
        TRY(cursor_integer(cursor, "the row", 1, matrix->rows, &row));
        TRY(cursor_integer(cursor, "the column", 1, matrix->cols, &col));
        Index place = row + (col - 1) * matrix->rows;
        if (place <= last_place)
            return CURSOR_FAIL(cursor, "entry (%ld, %ld) is repeated, or out of order", row, col);
        if (!cursor_has_field(cursor))
            return CURSOR_FAIL(cursor, "the line ends before the value");
        last_place = place;
        TRY(fill_entry(cursor, entries, row - 1, col - 1, &filling));
    }
    return finish_filling(&filling, out);
}

lmi_error octave_read_diagonal(OctaveReader *reader, OctaveEntries entries, Datum *out)
{
    Filling filling = {0};
    TRY(octave_read_count(&reader->cursor, "rows", &filling.matrix.rows));
    TRY(octave_read_count(&reader->cursor, "columns", &filling.matrix.cols));
    Index length = index_min(filling.matrix.rows, filling.matrix.cols);
    TRY(start_filling(reader, entries, length, &filling));
    for (Index k = 0; k < length; k++)
        TRY(fill_entry(&reader->cursor, entries, k, k, &filling));
    return finish_filling(&filling, out);
}

/* Value k is the row of the 1 in column k if the orientation is c, and the column of the 1 in row k if r. */
lmi_error octave_read_permutation(OctaveReader *reader, OctaveEntries entries, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    Filling filling = {0};
    Matrix *matrix = &filling.matrix;
    const char *orientation = NULL;
    bool *is_taken = NULL;
    TRY(octave_read_count(cursor, "size", &matrix->rows));
    TRY(octave_need_key(cursor, "orient"));
    TRY(octave_read_rest(reader->arena, cursor, &orientation));
    bool is_by_columns = strcmp(orientation, "c") == 0;
    if (!is_by_columns && strcmp(orientation, "r") != 0)
        return CURSOR_FAIL(cursor, "the orientation must be c or r");
    matrix->cols = matrix->rows;
    TRY(start_filling(reader, entries, matrix->rows, &filling));
    ALLOCATE(reader->arena, is_taken, matrix->rows);
    for (Index k = 0; k < matrix->rows; k++) {
        Index other = 0;
        TRY(find_value(cursor));
        TRY(cursor_integer(cursor, "the position", 1, matrix->rows, &other));
        if (is_taken[--other])
            return CURSOR_FAIL(cursor, "the permutation has %ld twice", other + 1);
        is_taken[other] = true;
        matrix->row[is_by_columns ? k : other] = is_by_columns ? other : k;
        matrix->re[k] = 1;
        matrix->start[k] = 1;
    }
    return finish_filling(&filling, out);
}

/* With a step of 0, the second number is the length. */
lmi_error octave_read_range(OctaveReader *reader, OctaveEntries entries, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    double numbers[3] = {0};
    if (cursor_find_field(cursor) && *cursor->at == '#')
        cursor_next_line(cursor);
    for (Index k = 0; k < 3; k++)
        TRY(read_entry(cursor, (OctaveEntries){0}, &(Matrix){.re = numbers}, k));
    double base = numbers[0];
    double limit = numbers[1];
    double step = numbers[2];
    double count = step == 0 ? limit : octave_range_count(base, step, limit);
    if (count < 0 || !afford(reader, count))
        return datum_unusable(out, "a range that is too long to store");
    *out = (Datum){.matrix = {.rows = 1, .cols = (Index)count}};
    TRY(allocate_values(reader->arena, entries, out->matrix.cols, &out->matrix));
    for (Index k = 0; k < out->matrix.cols; k++) {
        double value = k == 0 ? base : base + (double)k * step;
        out->matrix.re[k] = step > 0 ? fmin(value, limit) : step < 0 ? fmax(value, limit) : base;
    }
    return LMI_OK;
}
