#include "src/io/mat/read.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/io/mat/envelope.h"
#include "src/io/mat/library.h"
#include "src/io/mat/value.h"

enum { DEEPEST_STRUCT = 8 };

typedef struct {
    Arena *arena;
    Matio matio;
    mat_t *file;
    Dataset values; /* fields have their full names until shorten_names */
    Index room;
} Reading;

static lmi_error add_value(Reading *reading, const char *name, Datum value)
{
    Dataset *values = &reading->values;
    if (!name)
        return LMI_NO_MEMORY;
    RESERVE(reading->arena, values->items, reading->room, values->count + 1);
    values->items[values->count++] = (NamedDatum){name, value};
    return LMI_OK;
}

static lmi_error add_variable(Reading *reading, const char *name, matvar_t *variable, int depth)
{
    Datum value;
    TRY(mat_value(reading->arena, variable, &value));
    TRY(add_value(reading, name, value));
    bool one_struct = variable && variable->class_type == MAT_C_STRUCT && mat_element_count(variable) == 1;
    if (!one_struct || !variable->data || depth == DEEPEST_STRUCT)
        return LMI_OK;

    matvar_t **fields = variable->data;
    char *const *names = reading->matio.Mat_VarGetStructFieldnames(variable);
    unsigned count = names ? reading->matio.Mat_VarGetNumberOfFields(variable) : 0;
    for (unsigned k = 0; k < count; k++)
        if (names[k])
            TRY(add_variable(reading, arena_format(reading->arena, "%s.%s", name, names[k]), fields[k],
                             depth + 1));
    return LMI_OK;
}

static const char *last_part(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

static int compare_last_parts(const void *a, const void *b)
{
    const char *first = (*(NamedDatum *const *)a)->name;
    const char *second = (*(NamedDatum *const *)b)->name;
    int order = strcmp(last_part(first), last_part(second));
    if (order == 0)
        order = (last_part(first) != first) - (last_part(second) != second);
    return order ? order : strcmp(first, second);
}

/* A variable keeps its name against any field. Two fields of one name are ambiguous. */
static lmi_error shorten_names(Arena *scratch, Reading *reading)
{
    Index count = reading->values.count;
    NamedDatum **sorted = NULL;
    RESERVE(reading->arena, reading->values.items, reading->room, 2 * count);
    ALLOCATE(scratch, sorted, count);
    for (Index k = 0; k < count; k++)
        sorted[k] = &reading->values.items[k];
    qsort(sorted, (size_t)count, sizeof(NamedDatum *), compare_last_parts);

    for (Index first = 0, past = 0; first < count; first = past) {
        const char *name = last_part(sorted[first]->name);
        while (past < count && strcmp(last_part(sorted[past]->name), name) == 0)
            past++;
        if (past == first + 1 || name == sorted[first]->name) {
            sorted[first]->name = name;
            continue;
        }
        const char *text =
            arena_format(reading->arena, "ambiguous; choose %s or %s, as in --data %s=FILE:%s",
                         sorted[first]->name, sorted[first + 1]->name, name, sorted[first]->name);
        TRY(text ? add_value(reading, name, (Datum){.kind = DATUM_UNUSABLE, .text = text}) : LMI_NO_MEMORY);
    }
    return LMI_OK;
}

static void close_file(void *resource)
{
    Reading *reading = resource;
    reading->matio.Mat_Close(reading->file);
}

/* Objects of MATLAB's newer classes have no name that matio can read. Their store has the name "". */
static lmi_error read_variables(Reading *reading)
{
    for (;;) {
        matvar_t *variable = reading->matio.Mat_VarReadNext(reading->file);
        if (!variable)
            return LMI_OK;
        const char *name =
            variable->name ? variable->name : "(an object, such as ss: save its matrices instead)";
        lmi_error error = LMI_OK;
        if (name[0] && !matio_complaint())
            error = add_variable(reading, arena_format(reading->arena, "%s", name), variable, 0);
        reading->matio.Mat_VarFree(variable);
        if (error || matio_complaint())
            return error;
    }
}

static void remove_file(void *path)
{
    unlink(path);
}

/* matio opens only paths, so a gzipped file is unpacked into one that lasts as long as the arena. */
static lmi_error write_unpacked(Arena *arena, const Bytes *bytes, const char **out)
{
    const char *folder = getenv("TMPDIR");
    char *path = arena_format(arena, "%s/lmi-XXXXXX", folder && *folder ? folder : P_tmpdir);
    if (!path)
        return LMI_NO_MEMORY;
    int descriptor = mkstemp(path);
    Index done = 0;
    for (ssize_t step = descriptor >= 0; step > 0 && done < bytes->size; done += step)
        step = write(descriptor, bytes->data + done, (size_t)(bytes->size - done));
    if (descriptor >= 0) {
        close(descriptor);
        TRY(arena_defer(arena, remove_file, path));
    }
    if (done < bytes->size)
        return FAIL(arena_context(arena), NOWHERE, "cannot unpack %s into %s", bytes->name, path);
    *out = path;
    return LMI_OK;
}

static lmi_error read_file(Arena *scratch, const char *path, Reading *reading)
{
    Bytes bytes;
    const char *plain_path = path;
    TRY(bytes_read(scratch, path, &bytes));
    TRY(mat_check_envelope(scratch, &bytes));
    if (bytes.was_packed)
        TRY(write_unpacked(scratch, &bytes, &plain_path));
    TRY(matio_acquire(scratch, &reading->matio));
    reading->file = reading->matio.Mat_Open(plain_path, MAT_ACC_RDONLY);
    if (reading->file) {
        TRY(arena_defer(scratch, close_file, reading));
        TRY(read_variables(reading));
    }
    if (!reading->file || matio_complaint())
        return FAIL(arena_context(scratch), (Place){.file = path},
                    "the MAT-file is damaged or truncated (%s)",
                    matio_complaint() ? matio_complaint() : "it does not open");
    return shorten_names(scratch, reading);
}

lmi_error mat_read(Arena *arena, const char *path, Dataset *out)
{
    Arena *scratch = NULL;
    Reading reading = {.arena = arena};
    TRY(arena_child(arena, &scratch));
    lmi_error error = read_file(scratch, path, &reading);
    arena_free(scratch); /* also after an error, since it holds the lock on matio */
    *out = reading.values;
    return error;
}
