#include "src/io/mat/write.h"

#include <errno.h>
#include <string.h>

#include "src/io/datum.h"
#include "src/io/mat/library.h"
#include "src/io/unicode.h"
#include "src/linalg/matrix/entries.h"

enum { BYTES_AROUND_AN_ARRAY = 192 };

static const char header[] = "MATLAB 5.0 MAT-file, written by lmikit";

typedef struct {
    Arena *arena;
    Matio matio;
    const Output *output;
    double bytes; /* a bound on those of the current variable */
} Writer;

lmi_error mat_add(Arena *arena, MatNode *parent, MatNode item)
{
    RESERVE(arena, parent->items, parent->room, parent->count + 1);
    parent->items[parent->count++] = item;
    return LMI_OK;
}

lmi_error mat_add_datum(Arena *arena, MatNode *parent, const char *name, Datum datum)
{
    return mat_add(arena, parent, (MatNode){.name = name, .datum = datum});
}

lmi_error mat_add_numbers(Arena *arena, MatNode *parent, const char *name, const double *row, Index count)
{
    Matrix matrix = {.rows = count > 0, .cols = count};
    DUPLICATE(arena, matrix.re, row, count);
    return mat_add_datum(arena, parent, name, (Datum){.matrix = matrix});
}

lmi_error mat_copy(Arena *arena, const MatNode *node, MatNode *out)
{
    *out = *node;
    out->room = node->count;
    if (node->name)
        DUPLICATE(arena, out->name, node->name, (Index)strlen(node->name) + 1);
    if (node->kind == MAT_DATUM)
        return datum_copy(arena, &node->datum, &out->datum);
    ALLOCATE(arena, out->items, node->count);
    for (Index k = 0; k < node->count; k++)
        TRY(mat_copy(arena, &node->items[k], &out->items[k]));
    return LMI_OK;
}

MatNode *mat_find(const MatNode *parent, const char *name)
{
    for (Index k = 0; k < parent->count; k++)
        if (strcmp(parent->items[k].name, name) == 0)
            return &parent->items[k];
    return NULL;
}

lmi_error mat_check_bytes(Context *context, const char *path, double bytes)
{
    if (bytes <= MAT_LARGEST)
        return LMI_OK;
    return FAIL(context, NOWHERE,
                "cannot write %s: a variable would take %.1f GB, and a MAT-file's holds 2.1", path,
                bytes / 1e9);
}

/* The functions below set *out as soon as it exists, so that freeing the outermost array frees them all.
 * Arrays only borrow their numbers. */

static lmi_error make_array(Writer *writer, const char *name, enum matio_classes class, enum matio_types type,
                            const Matrix *shape, void *data, int flags, matvar_t **out)
{
    size_t dims[] = {(size_t)shape->rows, (size_t)shape->cols};
    writer->bytes += BYTES_AROUND_AN_ARRAY;
    *out = writer->matio.Mat_VarCreate(name, class, type, 2, dims, data, flags);
    return *out ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error narrow(Arena *arena, const Index *values, Index count, mat_uint32_t **out)
{
    ALLOCATE(arena, *out, count);
    for (Index k = 0; k < count; k++)
        (*out)[k] = (mat_uint32_t)values[k];
    return LMI_OK;
}

static lmi_error make_matrix(Writer *writer, const char *name, const Matrix *matrix, matvar_t **out)
{
    Index count = matrix_stored(matrix);
    int flags = MAT_F_DONT_COPY_DATA | (matrix->im ? MAT_F_COMPLEX : 0);
    void *numbers = matrix->re;
    writer->bytes += (double)count * (matrix->im ? 2 : 1) * sizeof(double);
    if (matrix->im)
        DUPLICATE(writer->arena, *(mat_complex_split_t **)&numbers,
                  (&(mat_complex_split_t){matrix->re, matrix->im}), 1);
    if (!matrix->start)
        return make_array(writer, name, MAT_C_DOUBLE, MAT_T_DOUBLE, matrix, numbers, flags, out);

    mat_sparse_t *sparse = NULL;
    writer->bytes += (double)(count + matrix->cols) * sizeof(mat_uint32_t);
    ALLOCATE(writer->arena, sparse, 1);
    *sparse = (mat_sparse_t){.nzmax = (mat_uint32_t)index_max(count, 1), /* MATLAB refuses 0 */
                             .nir = (mat_uint32_t)count,
                             .njc = (mat_uint32_t)matrix->cols + 1,
                             .ndata = (mat_uint32_t)count,
                             .data = numbers};
    TRY(narrow(writer->arena, matrix->row, count, &sparse->ir));
    TRY(narrow(writer->arena, matrix->start, matrix->cols + 1, &sparse->jc));
    return make_array(writer, name, MAT_C_SPARSE, MAT_T_DOUBLE, matrix, sparse, flags, out);
}

static lmi_error make_text(Writer *writer, const char *name, const char *text, matvar_t **out)
{
    Bytes units = {.data = (char *)text, .size = (Index)strlen(text)};
    TRY(recode_mixed(writer->arena, HOST_UTF16, &units));
    Index count = units.size / (Index)sizeof(uint16_t);
    writer->bytes += (double)units.size;
    return make_array(writer, name, MAT_C_CHAR, MAT_T_UTF16, &(Matrix){.rows = count > 0, .cols = count},
                      units.data, MAT_F_DONT_COPY_DATA, out);
}

static lmi_error make_cells(Writer *writer, const char *name, Index rows, Index cols, matvar_t **out)
{
    TRY(make_array(writer, name, MAT_C_CELL, MAT_T_CELL, &(Matrix){.rows = rows, .cols = cols}, NULL, 0,
                   out));
    return (*out)->data || rows * cols == 0 ? LMI_OK : LMI_NO_MEMORY;
}

static matvar_t **slot(const matvar_t *parent, Index k)
{
    return (matvar_t **)parent->data + k;
}

static bool is_table(const Datum *list)
{
    for (Index k = 0; k < list->count; k++)
        if (list->items[k].kind != DATUM_LIST || datum_is_record(&list->items[k]) ||
            list->items[k].count != list->items[0].count)
            return false;
    return list->count > 1 && list->items[0].count > 1;
}

static lmi_error make_node(Writer *writer, const char *name, const MatNode *node, matvar_t **out);

static lmi_error make_record(Writer *writer, const char *name, const Datum *record, matvar_t **out)
{
    MatNode node = {.kind = MAT_STRUCT};
    for (Index k = 0; k < record->count; k++)
        TRY(mat_add_datum(writer->arena, &node, datum_part_name(record, k), record->items[k]));
    return make_node(writer, name, &node, out);
}

static lmi_error make_datum(Writer *writer, const char *name, const Datum *datum, matvar_t **out)
{
    if (datum_is_record(datum))
        return make_record(writer, name, datum, out);
    if (datum->kind == DATUM_MATRIX)
        return make_matrix(writer, name, &datum->matrix, out);
    if (datum->kind == DATUM_SHAPE)
        return make_text(writer, name, "(too large to save)", out);
    if (datum->kind != DATUM_LIST)
        return make_text(writer, name, datum->text, out);
    bool table = is_table(datum);
    Index rows = table ? datum->count : 1;
    Index cols = table ? datum->items[0].count : datum->count;
    TRY(make_cells(writer, name, rows, cols, out));
    for (Index k = 0; k < rows * cols; k++)
        TRY(make_datum(writer, NULL, table ? &datum->items[k % rows].items[k / rows] : &datum->items[k],
                       slot(*out, k)));
    return LMI_OK;
}

static lmi_error make_structs(Writer *writer, const char *name, const MatNode *structs, Index count,
                              matvar_t **out)
{
    const char **names = NULL;
    size_t dims[] = {1, (size_t)count};
    Index fields = count > 0 ? structs->count : 0;
    ALLOCATE(writer->arena, names, fields + 1);
    for (Index k = 0; k < fields; k++)
        names[k] = structs->items[k].name;
    writer->bytes += BYTES_AROUND_AN_ARRAY;
    *out = writer->matio.Mat_VarCreateStruct2(name, 2, dims, names);
    if (!*out || (fields > 0 && !(*out)->data))
        return LMI_NO_MEMORY;
    for (Index k = 0; k < count * fields; k++)
        TRY(make_node(writer, NULL, &structs[k / fields].items[k % fields], slot(*out, k)));
    return LMI_OK;
}

static lmi_error make_node(Writer *writer, const char *name, const MatNode *node, matvar_t **out)
{
    uint8_t truth = node->truth;
    if (node->kind == MAT_DATUM)
        return make_datum(writer, name, &node->datum, out);
    if (node->kind == MAT_TRUTH)
        return make_array(writer, name, MAT_C_UINT8, MAT_T_UINT8, &(Matrix){.rows = 1, .cols = 1}, &truth,
                          MAT_F_LOGICAL, out);
    if (node->kind == MAT_STRUCT)
        return make_structs(writer, name, node, 1, out);
    if (node->kind == MAT_STRUCTS)
        return make_structs(writer, name, node->items, node->count, out);
    TRY(make_cells(writer, name, 1, node->count, out));
    for (Index k = 0; k < node->count; k++)
        TRY(make_node(writer, NULL, &node->items[k], slot(*out, k)));
    return LMI_OK;
}

/* matio does not look at what fwrite returns, so a full disk shows only in errno, which the caller cleared.
 */
static lmi_error check_step(const Writer *writer, bool failed)
{
    bool lost = errno != 0 && errno != ENOMEM && errno != ENOTTY;
    if (!failed && !lost && !matio_complaint())
        return LMI_OK;
    const char *reason = matio_complaint() ? matio_complaint() : "matio failed";
    return FAIL(writer->output->context, NOWHERE, "cannot write %s: %s", writer->output->name,
                errno ? strerror(errno) : reason);
}

static lmi_error write_variable(Writer *writer, mat_t *file, const MatNode *node)
{
    matvar_t *variable = NULL;
    writer->bytes = 0;
    lmi_error error = make_node(writer, node->name, node, &variable);
    if (!error)
        error = mat_check_bytes(writer->output->context, writer->output->name, writer->bytes);
    errno = 0;
    if (!error)
        error = check_step(writer, writer->matio.Mat_VarWrite(file, variable, MAT_COMPRESSION_NONE) != 0);
    writer->matio.Mat_VarFree(variable);
    return error;
}

static lmi_error write_variables(Writer *writer, const MatNode *variables)
{
    TRY(matio_acquire(writer->arena, &writer->matio));
    errno = 0;
    mat_t *file = writer->matio.Mat_CreateVer(writer->output->draft, header, MAT_FT_MAT5);
    lmi_error error = check_step(writer, !file);
    for (Index k = 0; !error && k < variables->count && !output_is_lost(writer->output); k++)
        error = write_variable(writer, file, &variables->items[k]);
    errno = 0;
    bool failed = file && writer->matio.Mat_Close(file) != 0;
    return error ? error : check_step(writer, failed);
}

lmi_error mat_write(Arena *arena, const MatNode *file, const Output *output)
{
    Writer writer = {.output = output};
    TRY(arena_child(arena, &writer.arena));
    lmi_error error = write_variables(&writer, file);
    arena_free(writer.arena); /* also after an error, since it holds the lock on matio */
    return error;
}
