#include "src/io/mat/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/io/fields.h"
#include "src/io/mat/envelope.h"
#include "src/io/mat/library.h"
#include "src/io/mat/names.h"
#include "src/io/mat/value.h"
#include "src/io/mat/version_4.h"
#include "src/io/mat/version_7_3.h"
#include "src/io/octave/text.h"

typedef struct {
    Arena *arena;
    const char *path;
    Matio matio;
    mat_t *file;
    Fields fields;
    Survey survey;
    Index variables_read, empty_columns;
    double unpacked_bytes; /* by how much the arrays outgrow their file */
} Reading;

/* Of the variable that is being read. */
static SurveyedVariable surveyed(const Reading *reading)
{
    const Survey *survey = &reading->survey;
    return reading->variables_read < survey->count ? survey->variables[reading->variables_read]
                                                   : (SurveyedVariable){0};
}

static lmi_error add_variable(Reading *reading, const char *name, matvar_t *variable, int depth)
{
    Datum value;
    TRY(mat_value(reading->arena, variable, &value));
    if (surveyed(reading).is_triplets)
        TRY(mat_expand_triplets(reading->arena, reading->path, &reading->empty_columns, &value));
    TRY(fields_add(&reading->fields, name, value));
    if (mat_is_object(variable))
        TRY(fields_hint_at_object(&reading->fields, name, value));
    bool one_struct = variable && variable->class_type == MAT_C_STRUCT && mat_element_count(variable) == 1;
    if (!one_struct || !variable->data || !fields_are_named(name, depth))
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

static void close_file(void *resource)
{
    Reading *reading = resource;
    reading->matio.Mat_Close(reading->file);
}

static size_t member_count(const matvar_t *variable)
{
    bool has_members = variable->class_type == MAT_C_CELL || variable->class_type == MAT_C_STRUCT;
    return has_members && variable->data ? variable->nbytes / sizeof(matvar_t *) : 0;
}

/* matio does not free what a function handle holds. It does for a cell array, which is laid out alike. */
static void make_handles_cells(matvar_t *variable)
{
    if (!variable || !variable->data)
        return;
    if (variable->class_type == MAT_C_FUNCTION)
        variable->class_type = MAT_C_CELL;
    matvar_t **members = variable->data;
    for (size_t k = 0; k < member_count(variable); k++)
        make_handles_cells(members[k]);
}

/* What the dense arrays in a variable will take as doubles. */
static double claimed_bytes(const matvar_t *variable)
{
    if (!variable || variable->class_type == MAT_C_SPARSE || mat_is_object(variable))
        return 0;
    double bytes = (double)mat_element_count(variable) * (variable->isComplex ? 2 : 1) * sizeof(double);
    matvar_t *const *members = variable->data;
    for (size_t k = 0; k < member_count(variable); k++)
        bytes += claimed_bytes(members[k]);
    return bytes;
}

/* A double may be stored in one byte. */
static lmi_error check_claim(Reading *reading, const matvar_t *variable)
{
    static const double beyond_any_memory = 1e18;
    reading->unpacked_bytes = fmin(reading->unpacked_bytes + claimed_bytes(variable), beyond_any_memory);
    Bytes unpacked = {.name = reading->path, .size = (Index)reading->unpacked_bytes};
    return bytes_check_growth(arena_context(reading->arena), &unpacked);
}

static lmi_error read_variable(Reading *reading, matvar_t *variable)
{
    const char *name = surveyed(reading).object_name ? surveyed(reading).object_name : variable->name;
    if (!name || !name[0] || matio_complaint())
        return LMI_OK;
    TRY(check_claim(reading, variable));
    bool failed = reading->matio.Mat_VarReadDataAll(reading->file, variable) != 0 && !mat_is_object(variable);
    if (matio_complaint())
        return LMI_OK;
    name = arena_format(reading->arena, "%s", name);
    if (failed)
        return fields_add(&reading->fields, name,
                          (Datum){.kind = DATUM_UNUSABLE, .text = "an array that matio cannot read"});
    return add_variable(reading, name, variable, 0);
}

static lmi_error read_variables(Reading *reading)
{
    for (; !matio_complaint(); reading->variables_read++) {
        TRY(context_check(arena_context(reading->arena)));
        matvar_t *variable = reading->matio.Mat_VarReadNextInfo(reading->file);
        if (!variable)
            break;
        lmi_error error = read_variable(reading, variable);
        make_handles_cells(variable);
        reading->matio.Mat_VarFree(variable);
        TRY(error);
    }
    return LMI_OK;
}

/* matio may give up in silence, and a variable that is lost would leave a parameter at its default. */
static const char *fault_after_reading(const Reading *reading)
{
    if (matio_complaint())
        return matio_complaint();
    if (!reading->file)
        return "it does not open";
    return reading->variables_read < reading->survey.count ? "a variable does not open" : NULL;
}

static void remove_file(void *path)
{
    unlink(path);
}

/* matio opens only paths, so a gzipped or mended file is put into one that lasts as long as the arena. */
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

static lmi_error read_file(Arena *scratch, Reading *reading)
{
    Bytes bytes;
    const char *plain_path = reading->path;
    TRY(bytes_read(scratch, reading->path, &bytes));
    if (is_octave_text(&bytes))
        return octave_text_fields(&reading->fields, bytes);
    TRY(mat_check_envelope(scratch, &bytes, &reading->survey));
    reading->unpacked_bytes = -(double)bytes.size;
    if (bytes.packed_size > 0 || reading->survey.is_mended)
        TRY(write_unpacked(scratch, reading->survey.is_mended ? &reading->survey.mended : &bytes,
                           &plain_path));
    if (reading->survey.is_hdf5)
        return mat_read_version_7_3(scratch, &bytes, plain_path, &reading->fields);
    TRY(matio_acquire(scratch, &reading->matio));
    reading->file = reading->matio.Mat_Open(plain_path, MAT_ACC_RDONLY);
    if (reading->file) {
        TRY(arena_defer(scratch, close_file, reading));
        TRY(read_variables(reading));
    }
    const char *fault = fault_after_reading(reading);
    if (fault)
        return FAIL(arena_context(scratch), (Place){.file = reading->path},
                    "the MAT-file is damaged or truncated (%s)", fault);
    return LMI_OK;
}

static lmi_error read_fields(Arena *arena, const char *path, Fields *out)
{
    Arena *scratch = NULL;
    Reading reading = {.arena = arena, .path = path, .fields.arena = arena};
    TRY(arena_child(arena, &scratch));
    lmi_error error = read_file(scratch, &reading);
    arena_free(scratch); /* also after an error, since it holds the lock on matio */
    *out = reading.fields;
    return error ? error : mat_restore_names(out);
}

lmi_error mat_read(Arena *arena, const char *path, Dataset *out)
{
    Fields fields;
    TRY(read_fields(arena, path, &fields));
    return fields_finish(&fields, out);
}

lmi_error mat_read_full_names(Arena *arena, const char *path, Dataset *out)
{
    Fields fields;
    TRY(read_fields(arena, path, &fields));
    *out = fields.values;
    return LMI_OK;
}
