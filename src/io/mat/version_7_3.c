#include "src/io/mat/version_7_3.h"

#include "src/io/mat/hdf5_arrays.h"
#include "src/io/mat/value.h"

enum { LONGEST_NAME = 2048 };

static lmi_error add_members(Arena *scratch, Hdf5File *file, hid_t group, const char *owner, int depth,
                             Fields *fields);

static lmi_error add_member(Arena *scratch, Hdf5File *file, hid_t object, const char *name, int depth,
                            Fields *fields)
{
    matvar_t variable;
    Datum value;
    TRY(hdf5_read_array(scratch, file, object, &variable));
    TRY(mat_value(fields->arena, &variable, &value));
    TRY(fields_add(fields, name, value));
    if (mat_is_object(&variable))
        TRY(fields_hint_at_object(fields, name, value));
    bool is_struct = variable.class_type == MAT_C_STRUCT && mat_element_count(&variable) == 1;
    return is_struct && fields_are_named(name, depth)
               ? add_members(scratch, file, object, name, depth + 1, fields)
               : LMI_OK;
}

/* A name that begins with # is MATLAB's own store of cells or objects. */
static lmi_error add_members(Arena *scratch, Hdf5File *file, hid_t group, const char *owner, int depth,
                             Fields *fields)
{
    const Hdf5 *h5 = &file->h5;
    H5G_info_t info;
    TRY(hdf5_check(file, h5->H5Gget_info(group, &info)));
    for (hsize_t k = 0; k < info.nlinks; k++) {
        char name[LONGEST_NAME] = "";
        Arena *member = NULL;
        hid_t object = 0;
        TRY(hdf5_check(file, h5->H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, k, name,
                                                    sizeof name, H5P_DEFAULT)));
        if (*name == '#')
            continue;
        TRY(arena_child(scratch, &member));
        TRY(hdf5_hold(member, file, h5->H5Oopen(group, name, H5P_DEFAULT), &object));
        TRY(add_member(member, file, object,
                       arena_format(fields->arena, "%s%s%s", owner, *owner ? "." : "", name), depth, fields));
        arena_free(member);
    }
    return LMI_OK;
}

lmi_error mat_read_version_7_3(Arena *scratch, const Bytes *bytes, const char *path, Fields *fields)
{
    enum { READ_ONLY = 0 }; /* the header's name for it calls the library */
    Hdf5File file = {
        .context = arena_context(scratch), .name = bytes->name, .unpacked_bytes = -(double)bytes->size};
    Arena *open = NULL;
    hid_t root = 0;
    TRY(hdf5_acquire(scratch, &file.h5));
    TRY(arena_child(scratch, &open));
    lmi_error error = hdf5_hold(open, &file, file.h5.H5Fopen(path, READ_ONLY, H5P_DEFAULT), &root);
    if (error == LMI_OK)
        error = add_members(open, &file, root, "", 0, fields);
    arena_free(open); /* before the lock is given up */
    return error;
}
