#include "src/io/npy.h"

#include <math.h>

#include "src/io/datum.h"
#include "src/io/npy_header.h"
#include "src/linalg/matrix/storage.h"

/* Any array, seen as pages of a matrix. The steps are in bytes. */
typedef struct {
    NpyHeader header;
    const unsigned char *data;
    Index pages, rows, cols;
    Index page_step, row_step, col_step;
} Array;

/* IEEE binary16: a sign, 5 bits of exponent with a bias of 15, and 10 of fraction. */
static double half_value(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 0x1F);
    double fraction = (double)(bits & 0x3FF);
    double size = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    if (exponent == 0x1F)
        size = fraction == 0 ? INFINITY : NAN;
    return bits >> 15 ? -size : size;
}

static double float_value(uint64_t bits, Index size)
{
    union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    union {
        uint64_t bits;
        double value;
    } full = {bits};
    if (size == 2)
        return half_value(bits);
    return size == 4 ? single.value : full.value;
}

static double number_at(const NpyHeader *header, const unsigned char *at, Index size)
{
    bool is_negative = header->kind == 'i' && at[header->is_big_endian ? 0 : size - 1] >= 0x80;
    uint64_t bits = is_negative ? UINT64_MAX : 0;
    for (Index k = 0; k < size; k++)
        bits = bits << 8 | at[header->is_big_endian ? k : size - 1 - k];
    switch (header->kind) {
    case 'b':
        return bits != 0;
    case 'i':
        return (double)(int64_t)bits;
    case 'u':
        return (double)bits;
    default:
        return float_value(bits, size);
    }
}

static lmi_error check_size(Context *context, const Bytes *bytes, const NpyHeader *header)
{
    Place place = {.file = bytes->name};
    Index present = bytes->size - header->data_start;
    double needed = (double)header->item_size;
    Index longest = 0;
    for (Index k = 0; k < header->axes; k++) {
        needed *= (double)header->shape[k];
        longest = index_max(longest, header->shape[k]);
    }
    if (needed > (double)present)
        return FAIL(context, place,
                    "the file is truncated: it has %ld of the %.15g bytes that its shape needs", present,
                    needed);
    if (needed < (double)present)
        return FAIL(context, place,
                    "%ld bytes follow the array: the file is damaged, or holds several arrays",
                    present - (Index)needed);
    if (is_empty_yet_long(present, longest))
        return FAIL(context, place, "the header claims an axis of %ld for an empty array", longest);
    return LMI_OK;
}

static void lay_out(Array *array)
{
    const NpyHeader *header = &array->header;
    const Index *shape = header->shape + (header->axes == 3);
    array->pages = header->axes == 3 ? header->shape[0] : 1;
    array->rows = header->axes >= 1 ? shape[0] : 1;
    array->cols = header->axes >= 2 ? shape[1] : array->rows > 0;
    if (header->is_by_columns) {
        array->page_step = header->item_size;
        array->row_step = array->pages * array->page_step;
        array->col_step = array->rows * array->row_step;
    } else {
        array->col_step = header->item_size;
        array->row_step = array->cols * array->col_step;
        array->page_step = array->rows * array->row_step;
    }
}

static lmi_error read_page(Arena *arena, const Array *array, Index page, Datum *out)
{
    const NpyHeader *header = &array->header;
    bool is_complex = header->kind == 'c';
    Index size = is_complex ? header->item_size / 2 : header->item_size;
    Matrix *matrix = &out->matrix;
    *out = (Datum){.kind = DATUM_MATRIX, .list_depth = header->axes == 1};
    TRY(matrix_new(arena, array->rows, array->cols, is_complex, matrix));
    if (matrix_size(matrix) == 0)
        return LMI_OK;
    for (Index j = 0; j < array->cols; j++) {
        const unsigned char *column = array->data + page * array->page_step + j * array->col_step;
        for (Index i = 0; i < array->rows; i++) {
            TRY(check_at_step(arena_context(arena), i + j * array->rows));
            const unsigned char *at = column + i * array->row_step;
            matrix->re[i + j * array->rows] = number_at(header, at, size);
            if (is_complex)
                matrix->im[i + j * array->rows] = number_at(header, at + size, size);
        }
    }
    return matrix_settle(arena, matrix);
}

static lmi_error read_array(Arena *arena, const Array *array, Datum *out)
{
    if (array->header.axes < 3)
        return read_page(arena, array, 0, out);
    TRY(datum_start_list(arena, array->pages, out));
    for (Index page = 0; page < array->pages; page++)
        TRY(read_page(arena, array, page, &out->items[page]));
    return LMI_OK;
}

lmi_error npy_read(Arena *arena, const char *path, Dataset *out)
{
    Arena *scratch = NULL;
    Bytes bytes;
    Array array;
    TRY(arena_child(arena, &scratch));
    TRY(bytes_read(scratch, path, &bytes));
    TRY(npy_header_read(arena_context(arena), &bytes, &array.header));
    TRY(check_size(arena_context(arena), &bytes, &array.header));
    array.data = (const unsigned char *)bytes.data + array.header.data_start;
    lay_out(&array);
    Datum value = {0};
    TRY(read_array(arena, &array, &value));
    arena_free(scratch);
    return dataset_of_value(arena, value, out);
}
