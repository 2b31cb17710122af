#include "src/io/dataset.h"

#include "src/io/bytes.h"
#include "src/io/mat/read.h"

typedef struct {
    const char *ending;
    lmi_error (*read)(Arena *arena, const char *path, Dataset *out);
} Format;

static const Format formats[] = {
    {".mat", mat_read},
};

lmi_error dataset_read(Arena *arena, const char *path, Dataset *out)
{
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
        if (path_has_format(path, formats[k].ending))
            return formats[k].read(arena, path, out);
    return FAIL(arena_context(arena), NOWHERE, "cannot read %s: a data file must end in .mat", path);
}
