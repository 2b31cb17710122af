/* Messages count entries and list items from 1, as a model does, but the host's index arrays from 0. */
#include "src/api/value.h"

#include <string.h>

#include "src/linalg/matrix/storage.h"

enum { DEEPEST_LIST = 16 };

#define REFUSE(arena, ...) FAIL(arena_context(arena), NOWHERE, __VA_ARGS__)

static lmi_error check_starts(Arena *arena, const char *name, const lmi_value *value)
{
    if (value->start[0] != 0)
        return REFUSE(arena, "%s: start[0] must be 0, and is %ld", name, value->start[0]);
    for (Index j = 0; j < value->cols; j++)
        if (value->start[j + 1] < value->start[j])
            return REFUSE(arena, "%s: start[%ld] is less than start[%ld]", name, j + 1, j);
    if (value->start[value->cols] > 0 && (!value->row || !value->re))
        return REFUSE(arena, "%s has entries, but its array `row` or `re` is NULL", name);
    return LMI_OK;
}

static lmi_error import_sparse(Arena *arena, const char *name, const lmi_value *value, Matrix *out)
{
    Assembly assembly;
    TRY(check_starts(arena, name, value));
    TRY(assembly_start(arena, value->rows, value->cols, value->start[value->cols], &assembly));
    for (Index j = 0; j < value->cols; j++) {
        for (Index p = value->start[j]; p < value->start[j + 1]; p++) {
            if (value->row[p] < 0 || value->row[p] >= value->rows)
                return REFUSE(arena, "%s: row[%ld] is %ld, but its %ld rows count from 0", name, p,
                              value->row[p], value->rows);
            TRY(assembly_add(&assembly, value->row[p], j,
                             scalar_of(value->re[p], value->im ? value->im[p] : 0)));
        }
    }
    return assembly_finish(&assembly, out);
}

static lmi_error import_dense(Arena *arena, const char *name, const lmi_value *value, Matrix *out)
{
    TRY(matrix_new(arena, value->rows, value->cols, value->im != NULL, out));
    size_t bytes = (size_t)matrix_size(out) * sizeof(double);
    if (bytes == 0)
        return LMI_OK;
    if (!value->re)
        return REFUSE(arena, "%s has entries, but its array `re` is NULL", name);
    memcpy(out->re, value->re, bytes);
    if (value->im)
        memcpy(out->im, value->im, bytes);
    return LMI_OK;
}

static lmi_error import_matrix(Arena *arena, const char *name, const lmi_value *value, Datum *out)
{
    Index row = 0;
    Index col = 0;
    if (index_min(value->rows, value->cols) < 0 || index_max(value->rows, value->cols) > MATRIX_LONGEST_SIDE)
        return REFUSE(arena, "%s cannot be %ld×%ld", name, value->rows, value->cols);
    if (value->kind == LMI_VECTOR && value->cols != 1)
        return REFUSE(arena, "%s is a vector, and must have 1 column, not %ld", name, value->cols);
    *out = (Datum){.kind = DATUM_MATRIX, .list_depth = value->kind == LMI_VECTOR};
    TRY((value->start ? import_sparse : import_dense)(arena, name, value, &out->matrix));
    if (matrix_find_nan(&out->matrix, &row, &col))
        return REFUSE(arena, "%s(%ld, %ld) is NaN", name, row + 1, col + 1);
    return LMI_OK;
}

static lmi_error import_at_depth(Arena *arena, const char *name, const lmi_value *value, int depth,
                                 Datum *out);

static lmi_error import_list(Arena *arena, const char *name, const lmi_value *value, int depth, Datum *out)
{
    if (depth == DEEPEST_LIST)
        return REFUSE(arena, "%s: lists nest at most %d deep", name, DEEPEST_LIST);
    if (value->count < 0 || (value->count > 0 && !value->items))
        return REFUSE(arena, "%s is a list of %ld items, which are not given", name, value->count);
    *out = (Datum){.kind = DATUM_LIST, .count = value->count, .is_system = value->kind == LMI_SYSTEM};
    ALLOCATE(arena, out->items, out->count);
    for (Index k = 0; k < out->count; k++) {
        const char *item = out->is_system ? arena_format(arena, "%s.%s", name, system_part_name(k))
                                          : arena_format(arena, "%s{%ld}", name, k + 1);
        TRY(item ? import_at_depth(arena, item, &value->items[k], depth + 1, &out->items[k]) : LMI_NO_MEMORY);
    }
    return LMI_OK;
}

static lmi_error import_at_depth(Arena *arena, const char *name, const lmi_value *value, int depth,
                                 Datum *out)
{
    if (value->kind == LMI_MATRIX || value->kind == LMI_VECTOR)
        return import_matrix(arena, name, value, out);
    if (value->kind == LMI_SYSTEM && value->count != SYSTEM_PARTS)
        return REFUSE(arena, "%s is a system, and must have the items A, B, C, D and Ts", name);
    if (value->kind == LMI_LIST || value->kind == LMI_SYSTEM)
        return import_list(arena, name, value, depth, out);
    if (value->kind != LMI_STRING || !value->text)
        return REFUSE(arena, "%s is not a matrix, a list or a string", name);
    *out = (Datum){.kind = DATUM_TEXT, .text = arena_format(arena, "%s", value->text)};
    return out->text ? LMI_OK : LMI_NO_MEMORY;
}

lmi_error value_import(Arena *arena, const char *name, const lmi_value *value, Datum *out)
{
    return import_at_depth(arena, name, value, 0, out);
}

static lmi_error import_sizes(Arena *arena, Index count, const int64_t *sizes, NamedDatum *out)
{
    if (count < 0 || (count > 0 && !sizes))
        return REFUSE(arena, "%s has %ld cones, whose sizes are not given", out->name, count);
    TRY(matrix_new(arena, count, 1, false, &out->value.matrix));
    for (Index k = 0; k < count; k++)
        out->value.matrix.re[k] = (double)sizes[k];
    return LMI_OK;
}

lmi_error value_import_problem(Arena *arena, const lmi_problem *problem, Dataset *out)
{
    NamedDatum parts[] = {{.name = "A"},   {.name = "b"},   {.name = "c"},   {.name = "K.f"},
                          {.name = "K.l"}, {.name = "K.q"}, {.name = "K.r"}, {.name = "K.s"}};
    TRY(value_import(arena, "A", &problem->A, &parts[0].value));
    TRY(value_import(arena, "b", &problem->b, &parts[1].value));
    TRY(value_import(arena, "c", &problem->c, &parts[2].value));
    TRY(import_sizes(arena, 1, &problem->free, &parts[3]));
    TRY(import_sizes(arena, 1, &problem->nonnegative, &parts[4]));
    TRY(import_sizes(arena, problem->second_order_count, problem->second_order, &parts[5]));
    TRY(import_sizes(arena, problem->rotated_count, problem->rotated, &parts[6]));
    TRY(import_sizes(arena, problem->semidefinite_count, problem->semidefinite, &parts[7]));
    out->count = sizeof parts / sizeof *parts;
    DUPLICATE(arena, out->items, parts, out->count);
    return LMI_OK;
}

static lmi_error compress(Arena *arena, const Matrix *dense, Matrix *out)
{
    Index count = matrix_nonzeros(dense);
    *out = (Matrix){.rows = dense->rows, .cols = dense->cols};
    ALLOCATE(arena, out->start, out->cols + 1);
    ALLOCATE(arena, out->row, count);
    ALLOCATE(arena, out->re, count);
    if (dense->im)
        ALLOCATE(arena, out->im, count);
    for (Index j = 0, p = 0; j < out->cols; j++) {
        FOR_COLUMN (entry, dense, j) {
            out->row[p] = entry.row;
            out->re[p] = creal(entry.value);
            if (out->im)
                out->im[p] = cimag(entry.value);
            p++;
        }
        out->start[j + 1] = p;
    }
    return LMI_OK;
}

static lmi_error export_matrix(Arena *arena, const Matrix *held, bool as_sparse, lmi_value *out)
{
    Matrix m = *held;
    if (as_sparse && !held->start)
        TRY(compress(arena, held, &m));
    if (!as_sparse && held->start)
        TRY(matrix_dense_copy(arena, held, &m));
    *out =
        (lmi_value){.rows = m.rows, .cols = m.cols, .re = m.re, .im = m.im, .start = m.start, .row = m.row};
    return LMI_OK;
}

lmi_error value_export(Arena *arena, const Datum *datum, bool as_sparse, lmi_value *out)
{
    lmi_value *items = NULL;
    if (datum->kind == DATUM_MATRIX)
        return export_matrix(arena, &datum->matrix, as_sparse, out);
    if (datum->kind != DATUM_LIST) {
        *out = (lmi_value){.kind = LMI_STRING, .text = datum->text};
        return LMI_OK;
    }
    ALLOCATE(arena, items, datum->count);
    for (Index k = 0; k < datum->count; k++)
        TRY(value_export(arena, &datum->items[k], as_sparse, &items[k]));
    *out =
        (lmi_value){.kind = datum->is_system ? LMI_SYSTEM : LMI_LIST, .count = datum->count, .items = items};
    return LMI_OK;
}
