/* A system among named values. */
#include <string.h>

#include "src/io/dataset.h"
#include "src/linalg/matrix/storage.h"

static const Datum *find_part(const Dataset *dataset, const char *prefix, Index part)
{
    size_t length = strlen(prefix);
    for (Index k = dataset->count - 1; k >= 0; k--) {
        const char *name = dataset->items[k].name;
        if (name && strncmp(name, prefix, length) == 0 && strcmp(name + length, system_part_name(part)) == 0)
            return &dataset->items[k].value;
    }
    return NULL;
}

bool dataset_has_system(const Dataset *dataset, const char *prefix)
{
    return find_part(dataset, prefix, SYSTEM_A) && find_part(dataset, prefix, SYSTEM_B) &&
           find_part(dataset, prefix, SYSTEM_C);
}

lmi_error dataset_system(Arena *arena, const Dataset *dataset, const char *prefix, Datum *out)
{
    *out = (Datum){.kind = DATUM_LIST, .count = SYSTEM_PARTS, .is_system = true};
    ALLOCATE(arena, out->items, SYSTEM_PARTS);
    for (Index k = 0; k < SYSTEM_PARTS; k++) {
        const Datum *part = find_part(dataset, prefix, k);
        if (part)
            out->items[k] = *part;
        else
            TRY(matrix_filled(arena, 1, 1, 0, &out->items[k].matrix));
    }
    return LMI_OK;
}
