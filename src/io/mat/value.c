#include "src/io/mat/value.h"

#include <string.h>

#include "src/io/datum.h"
#include "src/io/unicode.h"
#include "src/linalg/matrix/storage.h"

enum { MOST_EMPTY_PAGES = 1 << 16 };

/* The numbers of a variable, in whatever type they were stored. */
typedef struct {
    enum matio_types type;
    const void *re, *im;
} Numbers;

#define NUMERIC_TYPES(X)      \
    X(MAT_T_DOUBLE, double)   \
    X(MAT_T_SINGLE, float)    \
    X(MAT_T_INT8, int8_t)     \
    X(MAT_T_UINT8, uint8_t)   \
    X(MAT_T_UTF8, uint8_t)    \
    X(MAT_T_INT16, int16_t)   \
    X(MAT_T_UINT16, uint16_t) \
    X(MAT_T_UTF16, uint16_t)  \
    X(MAT_T_INT32, int32_t)   \
    X(MAT_T_UINT32, uint32_t) \
    X(MAT_T_INT64, int64_t)   \
    X(MAT_T_UINT64, uint64_t)

size_t mat_size_of_type(enum matio_types type)
{
#define RETURN_SIZE(code, c_type) \
    if (type == (code))           \
        return sizeof(c_type);
    NUMERIC_TYPES(RETURN_SIZE)
#undef RETURN_SIZE
    return 0;
}

static double number_at(enum matio_types type, const void *data, Index k)
{
#define RETURN_NUMBER(code, c_type) \
    if (type == (code))             \
        return (double)((const c_type *)data)[k];
    NUMERIC_TYPES(RETURN_NUMBER)
#undef RETURN_NUMBER
    return 0;
}

static lmi_error damaged(Datum *out)
{
    return datum_unusable(out, "a damaged array; save the file again");
}

Index mat_element_count(const matvar_t *variable)
{
    Index count = variable->dims && variable->rank >= 2;
    for (int k = 0; count && k < variable->rank; k++)
        if (__builtin_mul_overflow(count, variable->dims[k], &count))
            return 0;
    return count;
}

/* Returns whether `count` numbers are there to be read. */
static bool find_numbers(const matvar_t *variable, const void *data, Index count, Numbers *out)
{
    *out = (Numbers){.type = variable->data_type, .re = data};
    if (count == 0)
        return true;
    if (data && variable->isComplex) {
        const mat_complex_split_t *parts = data;
        *out = (Numbers){variable->data_type, parts->Re, parts->Im};
    }
    return out->re && (out->im || !variable->isComplex) && mat_size_of_type(out->type) > 0;
}

static bool holds_elements(const matvar_t *variable, size_t size)
{
    size_t count = (size_t)mat_element_count(variable);
    return count == 0 || (variable->data && size > 0 && count <= variable->nbytes / size);
}

static lmi_error allocate_values(Arena *arena, const Numbers *numbers, Index count, Matrix *matrix)
{
    ALLOCATE(arena, matrix->re, count);
    if (numbers->im)
        ALLOCATE(arena, matrix->im, count);
    return LMI_OK;
}

static void copy_value(const Numbers *numbers, Index from, Matrix *matrix, Index to)
{
    matrix->re[to] = number_at(numbers->type, numbers->re, from);
    if (matrix->im)
        matrix->im[to] = number_at(numbers->type, numbers->im, from);
}

static lmi_error copy_page(Arena *arena, const matvar_t *variable, const Numbers *numbers, Index page,
                           Datum *out)
{
    *out = (Datum){.matrix = {.rows = (Index)variable->dims[0], .cols = (Index)variable->dims[1]}};
    Index count = out->matrix.rows * out->matrix.cols;
    TRY(allocate_values(arena, numbers, count, &out->matrix));
    for (Index k = 0; k < count; k++) {
        TRY(check_at_step(arena_context(arena), k));
        copy_value(numbers, page * count + k, &out->matrix, k);
        if (variable->isLogical && out->matrix.re[k] != 0 && out->matrix.re[k] != 1)
            return damaged(out);
    }
    return LMI_OK;
}

static lmi_error copy_dense(Arena *arena, const matvar_t *variable, Datum *out)
{
    Numbers numbers;
    Index count = mat_element_count(variable);
    if (variable->rank > 3)
        return datum_unusable(out, UNUSABLE_AXES);
    if (!holds_elements(variable, mat_size_of_type(variable->data_type)) ||
        !find_numbers(variable, variable->data, count, &numbers))
        return damaged(out);
    if (count > MATRIX_MOST_STORED ||
        is_empty_yet_long(count, index_max((Index)variable->dims[0], (Index)variable->dims[1])))
        return datum_unusable(out, UNUSABLE_SIZE);
    if (variable->rank == 2 || variable->dims[2] == 1)
        return copy_page(arena, variable, &numbers, 0, out);
    if (count == 0 && variable->dims[2] > MOST_EMPTY_PAGES)
        return datum_unusable(out, UNUSABLE_SIZE);
    TRY(datum_start_list(arena, (Index)variable->dims[2], out));
    for (Index page = 0; page < out->count; page++)
        TRY(copy_page(arena, variable, &numbers, page, &out->items[page]));
    return LMI_OK;
}

static bool is_sound(const mat_sparse_t *sparse, size_t rows, size_t cols)
{
    if (!sparse || !sparse->jc || sparse->njc != cols + 1 || sparse->jc[0] != 0)
        return false;
    uint32_t count = sparse->jc[cols];
    if (count > sparse->nir || count > sparse->ndata || (count > 0 && !sparse->ir))
        return false;
    for (size_t j = 0; j < cols; j++) {
        if (sparse->jc[j] > sparse->jc[j + 1] || sparse->jc[j + 1] > count)
            return false;
        for (uint32_t p = sparse->jc[j]; p < sparse->jc[j + 1]; p++)
            if (sparse->ir[p] >= rows)
                return false;
    }
    return true;
}

/* SciPy may write a column's rows in any order, and more than once. Such entries add up. */
static lmi_error put_in_order(Arena *arena, Matrix *matrix)
{
    Assembly assembly;
    TRY(assembly_start(arena, matrix->rows, matrix->cols, matrix_stored(matrix), &assembly));
    FOR_NONZEROS (entry, matrix)
        TRY(assembly_add(&assembly, entry.row, entry.col, entry.value));
    return assembly_finish(&assembly, matrix);
}

static lmi_error copy_sparse(Arena *arena, const matvar_t *variable, Datum *out)
{
    const mat_sparse_t *sparse = variable->data;
    Numbers numbers;
    *out = (Datum){.matrix = {.rows = (Index)variable->dims[0], .cols = (Index)variable->dims[1]}};
    Matrix *matrix = &out->matrix;
    if (!is_sound(sparse, variable->dims[0], variable->dims[1]) ||
        !find_numbers(variable, sparse->data, sparse->jc[matrix->cols], &numbers))
        return damaged(out);
    ALLOCATE(arena, matrix->start, matrix->cols + 1);
    ALLOCATE(arena, matrix->row, sparse->jc[matrix->cols]);
    TRY(allocate_values(arena, &numbers, sparse->jc[matrix->cols], matrix));
    Index count = 0;
    bool is_in_order = true;
    for (Index j = 0; j < matrix->cols; j++) {
        for (Index p = sparse->jc[j]; p < sparse->jc[j + 1]; p++) {
            TRY(check_at_step(arena_context(arena), p));
            is_in_order &= p == sparse->jc[j] || sparse->ir[p - 1] < sparse->ir[p];
            matrix->row[count] = sparse->ir[p];
            copy_value(&numbers, p, matrix, count);
            count += matrix->re[count] != 0 || (matrix->im && matrix->im[count] != 0);
        }
        matrix->start[j + 1] = count;
    }
    return is_in_order ? LMI_OK : put_in_order(arena, matrix);
}

static lmi_error convert(Arena *arena, const matvar_t *variable, int depth, Datum *out);

static lmi_error copy_cells(Arena *arena, const matvar_t *variable, int depth, Datum *out)
{
    matvar_t *const *cells = variable->data;
    Index rows = (Index)variable->dims[0];
    Index count = mat_element_count(variable);
    if (variable->rank > 2 || depth > DEEPEST_CELL)
        return datum_unusable(out, UNUSABLE_CELLS);
    if (!holds_elements(variable, sizeof(matvar_t *)))
        return damaged(out);
    TRY(datum_start_cells(arena, rows, count, out));
    for (Index k = 0; k < count; k++) {
        TRY(check_at_step(arena_context(arena), k));
        TRY(convert(arena, cells[k], depth + 1, datum_cell(out, rows, count, k)));
    }
    return LMI_OK;
}

static lmi_error copy_text(Arena *arena, const matvar_t *variable, Datum *out)
{
    size_t size = mat_size_of_type(variable->data_type);
    if (variable->dims[0] > 1 || variable->isComplex || size > sizeof(uint16_t) ||
        !holds_elements(variable, size))
        return datum_unusable(out, UNUSABLE_TEXT);
    Bytes text = {.data = variable->data,
                  .size = mat_element_count(variable) > 0 ? (Index)variable->nbytes : 0};
    lmi_error error = size == sizeof(uint16_t) ? recode(arena, HOST_UTF16, "UTF-8", &text)
                                               : recode_mixed(arena, "UTF-8", &text);
    *out = (Datum){.kind = DATUM_TEXT, .text = text.data};
    return error == LMI_BAD_INPUT ? damaged(out) : error;
}

bool mat_is_object(const matvar_t *variable)
{
    return variable && (variable->class_type == MAT_C_OBJECT || variable->class_type == MAT_C_OPAQUE);
}

static lmi_error convert(Arena *arena, const matvar_t *variable, int depth, Datum *out)
{
    if (mat_is_object(variable))
        return datum_unusable(out,
                              "a MATLAB object; save plain matrices, as from [A, B, C, D] = ssdata(sys)");
    if (!variable || variable->class_type == MAT_C_EMPTY) {
        *out = (Datum){.kind = DATUM_MATRIX};
        ALLOCATE(arena, out->matrix.re, 0);
        return LMI_OK;
    }

    if (variable->class_type == MAT_C_FUNCTION)
        return datum_unusable(out, UNUSABLE_HANDLE);
    if (!variable->dims || variable->rank < 2)
        return damaged(out);
    if (variable->dims[0] > INT32_MAX || variable->dims[1] > INT32_MAX)
        return datum_unusable(out, "an array with more than 2147483647 rows or columns, which is too many");
    switch (variable->class_type) {
    case MAT_C_STRUCT:
        return datum_unusable(out, mat_element_count(variable) == 1 && depth == 0 ? UNUSABLE_STRUCT
                                                                                  : UNUSABLE_STRUCTS);
    case MAT_C_CELL:
        return copy_cells(arena, variable, depth, out);
    case MAT_C_CHAR:
        return copy_text(arena, variable, out);
    case MAT_C_SPARSE:
        return copy_sparse(arena, variable, out);
    default:
        return copy_dense(arena, variable, out);
    }
}

lmi_error mat_value(Arena *arena, const matvar_t *variable, Datum *out)
{
    return convert(arena, variable, 0, out);
}
