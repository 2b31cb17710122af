#include "src/io/mat/hdf5_arrays.h"

#include <math.h>
#include <string.h>

#include "src/io/datum.h"
#include "src/io/mat/elements.h"
#include "src/io/mat/value.h"
#include "src/io/words.h"

enum { LONGEST_CLASS = 64 };

typedef struct {
    __typeof__(H5Idec_ref) *release;
    hid_t id;
} Held;

static void release(void *resource)
{
    const Held *held = resource;
    held->release(held->id);
}

lmi_error hdf5_check(const Hdf5File *file, int64_t status)
{
    return status >= 0 ? LMI_OK
                       : FAIL(file->context, (Place){.file = file->name},
                              "the MAT-file is damaged or truncated (HDF5 cannot read it)");
}

lmi_error hdf5_hold(Arena *arena, Hdf5File *file, hid_t id, hid_t *out)
{
    TRY(hdf5_check(file, id));
    Held *held = arena_allocate(arena, 1, sizeof *held);
    if (!held) {
        file->h5.H5Idec_ref(id);
        return LMI_NO_MEMORY;
    }
    *held = (Held){file->h5.H5Idec_ref, id};
    *out = id;
    return arena_defer(arena, release, held);
}

static lmi_error open_attribute(Arena *arena, Hdf5File *file, hid_t object, const char *name, hid_t *out)
{
    hid_t space = 0;
    TRY(hdf5_hold(arena, file, file->h5.H5Aopen(object, name, H5P_DEFAULT), out));
    TRY(hdf5_hold(arena, file, file->h5.H5Aget_space(*out), &space));
    return hdf5_check(file, file->h5.H5Sget_simple_extent_npoints(space) == 1 ? 0 : -1);
}

/* Leaves `out` alone if there is no such attribute. */
static lmi_error read_number(Arena *arena, Hdf5File *file, hid_t object, const char *name, double *out)
{
    hid_t attribute = 0;
    if (file->h5.H5Aexists(object, name) <= 0)
        return LMI_OK;
    TRY(open_attribute(arena, file, object, name, &attribute));
    return hdf5_check(file, file->h5.H5Aread(attribute, *file->h5.H5T_NATIVE_DOUBLE_g, out));
}

/* It may be padded, or of variable length. The fields of an array of structs have none. */
static lmi_error read_class(Arena *arena, Hdf5File *file, hid_t object, const char **out)
{
    const Hdf5 *h5 = &file->h5;
    hid_t attribute = 0;
    hid_t type = 0;
    char *text = NULL;
    *out = "";
    if (h5->H5Aexists(object, "MATLAB_class") <= 0)
        return LMI_OK;
    TRY(open_attribute(arena, file, object, "MATLAB_class", &attribute));
    TRY(hdf5_hold(arena, file, h5->H5Aget_type(attribute), &type));
    TRY(hdf5_check(file, h5->H5Tget_class(type) == H5T_STRING ? 0 : -1));
    bool is_variable = h5->H5Tis_variable_str(type) > 0;
    if (!is_variable)
        ALLOCATE(arena, text, (Index)h5->H5Tget_size(type) + 1);
    TRY(hdf5_check(file, h5->H5Aread(attribute, type, is_variable ? (void *)&text : text)));
    *out = arena_format(arena, "%.*s", text ? (int)index_min((Index)strcspn(text, " "), LONGEST_CLASS) : 0,
                        text ? text : "");
    if (is_variable)
        h5->H5free_memory(text);
    return *out ? LMI_OK : LMI_NO_MEMORY;
}

/* HDF5 lists the sizes in the opposite order. */
static lmi_error read_sizes(Arena *arena, Hdf5File *file, hid_t dataset, matvar_t *out)
{
    hsize_t sizes[H5S_MAX_RANK];
    hid_t space = 0;
    TRY(hdf5_hold(arena, file, file->h5.H5Dget_space(dataset), &space));
    int rank = file->h5.H5Sget_simple_extent_dims(space, sizes, NULL);
    TRY(hdf5_check(file, rank));
    out->rank = rank > 2 ? rank : 2;
    ALLOCATE(arena, out->dims, out->rank);
    for (int k = 0; k < out->rank; k++)
        out->dims[k] = k < rank ? sizes[rank - 1 - k] : 1;
    return LMI_OK;
}

/* HDF5 unpacks or fills in whatever size an array claims, so that is checked first. */
static lmi_error read_as(Arena *arena, Hdf5File *file, hid_t dataset, hid_t type, void **out, size_t *bytes)
{
    static const double beyond_any_memory = 1e18;
    matvar_t shape = {0};
    char *data = NULL;
    TRY(read_sizes(arena, file, dataset, &shape));
    double claim = (double)file->h5.H5Tget_size(type);
    for (int k = 0; k < shape.rank; k++)
        claim = fmin(claim * (double)shape.dims[k], beyond_any_memory);
    file->unpacked_bytes = fmin(file->unpacked_bytes + claim, beyond_any_memory);
    TRY(bytes_check_growth(file->context, &(Bytes){.name = file->name, .size = (Index)file->unpacked_bytes}));
    ALLOCATE(arena, data, (Index)claim);
    *out = data;
    *bytes = (size_t)claim;
    return hdf5_check(file, file->h5.H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
}

static lmi_error read_part(Arena *arena, Hdf5File *file, hid_t dataset, const char *name, void **out,
                           size_t *bytes)
{
    hid_t type = 0;
    TRY(hdf5_hold(arena, file, file->h5.H5Tcreate(H5T_COMPOUND, sizeof(double)), &type));
    TRY(hdf5_check(file, file->h5.H5Tinsert(type, name, 0, *file->h5.H5T_NATIVE_DOUBLE_g)));
    return read_as(arena, file, dataset, type, out, bytes);
}

/* Sets the data, as doubles. */
static lmi_error read_numbers(Arena *arena, Hdf5File *file, hid_t dataset, matvar_t *out)
{
    const Hdf5 *h5 = &file->h5;
    mat_complex_split_t *parts = NULL;
    hid_t type = 0;
    TRY(hdf5_hold(arena, file, h5->H5Dget_type(dataset), &type));
    H5T_class_t kind = h5->H5Tget_class(type);
    out->data_type = MAT_T_DOUBLE;
    if (kind == H5T_INTEGER || kind == H5T_FLOAT)
        return read_as(arena, file, dataset, *h5->H5T_NATIVE_DOUBLE_g, &out->data, &out->nbytes);
    if (kind != H5T_COMPOUND || h5->H5Tget_member_index(type, "real") < 0 ||
        h5->H5Tget_member_index(type, "imag") < 0)
        return LMI_OK;
    ALLOCATE(arena, parts, 1);
    out->data = parts;
    out->isComplex = true;
    TRY(read_part(arena, file, dataset, "real", &parts->Re, &out->nbytes));
    return read_part(arena, file, dataset, "imag", &parts->Im, &out->nbytes);
}

/* An empty array holds its sizes in place of data. */
static lmi_error read_empty(Arena *arena, Hdf5File *file, hid_t dataset, matvar_t *out)
{
    void *sizes = NULL;
    size_t bytes = 0;
    TRY(read_as(arena, file, dataset, *file->h5.H5T_NATIVE_UINT64_g, &sizes, &bytes));
    out->dims = sizes;
    out->rank = (int)index_min((Index)(bytes / sizeof *out->dims), H5S_MAX_RANK);
    out->data_type = MAT_T_UINT16;
    return LMI_OK;
}

static lmi_error read_indices(Arena *arena, Hdf5File *file, hid_t group, const char *name, mat_uint32_t **out,
                              mat_uint32_t *count)
{
    hid_t dataset = 0;
    void *data = NULL;
    size_t bytes = 0;
    TRY(hdf5_hold(arena, file, file->h5.H5Oopen(group, name, H5P_DEFAULT), &dataset));
    TRY(read_as(arena, file, dataset, *file->h5.H5T_NATIVE_UINT32_g, &data, &bytes));
    *out = data;
    *count = (mat_uint32_t)(bytes / sizeof **out);
    return LMI_OK;
}

/* A matrix of zeros has only the starts of its columns. */
static lmi_error read_sparse(Arena *arena, Hdf5File *file, hid_t group, double rows, matvar_t *out)
{
    mat_sparse_t *sparse = NULL;
    hid_t values = 0;
    ALLOCATE(arena, sparse, 1);
    TRY(read_indices(arena, file, group, "jc", &sparse->jc, &sparse->njc));
    if (file->h5.H5Lexists(group, "data", H5P_DEFAULT) > 0) {
        TRY(read_indices(arena, file, group, "ir", &sparse->ir, &sparse->nir));
        TRY(hdf5_hold(arena, file, file->h5.H5Oopen(group, "data", H5P_DEFAULT), &values));
        TRY(read_numbers(arena, file, values, out));
    }
    sparse->data = out->data;
    sparse->ndata = (mat_uint32_t)(out->nbytes / sizeof(double));
    out->class_type = MAT_C_SPARSE;
    out->data = sparse;
    out->dims[0] = (size_t)fmin(rows, UINT32_MAX);
    out->dims[1] = (size_t)sparse->njc - 1;
    return LMI_OK;
}

static lmi_error read_array(Arena *arena, Hdf5File *file, hid_t object, int depth, matvar_t *out);

static lmi_error read_cells(Arena *arena, Hdf5File *file, hid_t dataset, int depth, matvar_t *out)
{
    void *data = NULL;
    size_t bytes = 0;
    matvar_t **cells = NULL;
    TRY(read_as(arena, file, dataset, *file->h5.H5T_STD_REF_OBJ_g, &data, &bytes));
    const hobj_ref_t *references = data;
    Index count = (Index)(bytes / sizeof *references);
    ALLOCATE(arena, cells, count);
    out->data = cells;
    out->nbytes = (size_t)count * sizeof(matvar_t *);
    for (Index k = 0; k < count && depth <= DEEPEST_CELL; k++) {
        hid_t cell = 0;
        ALLOCATE(arena, cells[k], 1);
        TRY(hdf5_hold(arena, file, file->h5.H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, &references[k]),
                      &cell));
        TRY(read_array(arena, file, cell, depth + 1, cells[k]));
    }
    return LMI_OK;
}

static enum matio_classes class_named(const char *name)
{
    static const char numeric[] =
        "double single logical int8 int16 int32 int64 uint8 uint16 uint32 uint64 canonical";
    if (!*name || word_is_among(name, (Index)strlen(name), numeric))
        return MAT_C_DOUBLE;
    if (strcmp(name, "char") == 0)
        return MAT_C_CHAR;
    if (strcmp(name, "cell") == 0)
        return MAT_C_CELL;
    if (strcmp(name, "struct") == 0)
        return MAT_C_STRUCT;
    return strcmp(name, "function_handle") == 0 ? MAT_C_FUNCTION : MAT_C_OBJECT;
}

/* The fields of an array of structs are arrays of references, without a class. */
static lmi_error read_struct_size(Arena *arena, Hdf5File *file, hid_t group, matvar_t *out)
{
    H5G_info_t info;
    hid_t field = 0;
    const char *class = NULL;
    TRY(hdf5_check(file, file->h5.H5Gget_info(group, &info)));
    if (info.nlinks == 0)
        return LMI_OK;
    TRY(hdf5_hold(arena, file,
                  file->h5.H5Oopen_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, 0, H5P_DEFAULT), &field));
    TRY(read_class(arena, file, field, &class));
    out->dims[1] = *class ? 1 : 2;
    return LMI_OK;
}

static lmi_error read_group(Arena *arena, Hdf5File *file, hid_t group, matvar_t *out)
{
    double rows = -1;
    out->rank = 2;
    DUPLICATE(arena, out->dims, ((size_t[]){1, 1}), 2);
    TRY(read_number(arena, file, group, "MATLAB_sparse", &rows));
    if (rows >= 0)
        return read_sparse(arena, file, group, rows, out);
    out->class_type = MAT_C_STRUCT;
    return read_struct_size(arena, file, group, out);
}

static lmi_error read_array(Arena *arena, Hdf5File *file, hid_t object, int depth, matvar_t *out)
{
    const char *class = NULL;
    double is_empty = 0;
    TRY(context_check(file->context));
    if (++file->arrays > MOST_INNER_ARRAYS)
        return FAIL(file->context, (Place){.file = file->name}, "the file has more than %d cells and fields",
                    MOST_INNER_ARRAYS);
    TRY(read_class(arena, file, object, &class));
    *out = (matvar_t){.class_type = class_named(class)};
    if (out->class_type == MAT_C_FUNCTION || out->class_type == MAT_C_OBJECT)
        return LMI_OK;
    if (file->h5.H5Iget_type(object) == H5I_GROUP)
        return read_group(arena, file, object, out);
    TRY(read_number(arena, file, object, "MATLAB_empty", &is_empty));
    if (is_empty != 0)
        return read_empty(arena, file, object, out);
    TRY(read_sizes(arena, file, object, out));
    if (out->class_type == MAT_C_CELL)
        return read_cells(arena, file, object, depth, out);
    if (out->class_type != MAT_C_CHAR)
        return read_numbers(arena, file, object, out);
    out->data_type = MAT_T_UINT16;
    return read_as(arena, file, object, *file->h5.H5T_NATIVE_UINT16_g, &out->data, &out->nbytes);
}

lmi_error hdf5_read_array(Arena *arena, Hdf5File *file, hid_t object, matvar_t *out)
{
    return read_array(arena, file, object, 0, out);
}
