#include "src/io/mat/envelope.h"

#include <string.h>

#include "src/io/mat/version_4.h"
#include "src/io/mat/version_5.h"

static bool has_version(const Bytes *file, const char *version_and_order)
{
    return file->size >= MAT_HEADER_SIZE &&
           memcmp(file->data + MAT_HEADER_SIZE - 4, version_and_order, 4) == 0;
}

static const char *other_format(const Bytes *file)
{
    if (file->size == 0)
        return "the file is empty, or truncated";
    if (bytes_start_with(file, "Octave-1-"))
        return "this is Octave's own binary format: write it with `save -v7`";
    if (bytes_start_with(file, "\x89HDF"))
        return "this is plain HDF5, as from Octave's `save -hdf5`: write it with `save -v7`";
    if (bytes_start_with(file, "PK\3\4"))
        return "this is a zip archive, not a MAT-file: unpack it first";
    if ((Index)strspn(file->data, "0123456789+-.eE,; \t\r\nNaAInf") == file->size)
        return "this is a table without names, as from `save -ascii`: write it with `save -v7`, or, if it is "
               "one matrix, give it the ending .txt and use --data NAME=FILE.txt";
    return NULL;
}

lmi_error mat_check_envelope(Arena *arena, const Bytes *file, Survey *out)
{
    Context *context = arena_context(arena);
    Place place = {.file = file->name};
    *out = (Survey){0};
    if (other_format(file))
        return FAIL(context, place, "%s", other_format(file));
    if (mat_is_version_4(file))
        return mat_check_version_4(arena, file, out);
    if (has_version(file, "\0\1IM") || has_version(file, "\1\0MI"))
        return mat_check_version_5(arena, file, has_version(file, "\1\0MI"), out);
    out->is_hdf5 = has_version(file, "\0\2IM") || has_version(file, "\2\0MI");
    if (out->is_hdf5)
        return LMI_OK;
    return FAIL(context, place, "this is not a MAT-file%s",
                file->size < MAT_HEADER_SIZE ? ", or is truncated" : "");
}
