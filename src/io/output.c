#include "src/io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/base/number.h"

enum { MOST_ATTEMPTS = 1000 };

static lmi_error refuse(const Output *output, const char *reason)
{
    return FAIL(output->context, NOWHERE, "cannot write %s: %s", output->name, reason);
}

static void discard(void *resource)
{
    Output *output = resource;
    if (output->stream)
        (void)fclose(output->stream);
    if (output->draft)
        unlink(output->draft);
}

/* A link is followed, so that the file behind it is replaced and the link stays. */
static lmi_error find_target(Arena *arena, Output *output, struct stat *old)
{
    char resolved[PATH_MAX];
    bool exists = stat(output->name, old) == 0;
    if (!exists && errno != ENOENT)
        return refuse(output, strerror(errno));
    if (exists && !S_ISREG(old->st_mode))
        return refuse(output, S_ISDIR(old->st_mode) ? "it is a folder" : "it is not an ordinary file");
    if (exists && (access(output->name, W_OK) != 0 || !realpath(output->name, resolved)))
        return refuse(output, strerror(errno));
    output->target = arena_format(arena, "%s", exists ? resolved : output->name);
    return output->target ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error open_draft(Arena *arena, Output *output)
{
    const char *slash = strrchr(output->target, '/');
    int folder_length = slash ? (int)(slash + 1 - output->target) : 0;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char *draft =
            arena_format(arena, "%.*s.lmi-%d-%d.part", folder_length, output->target, getpid(), attempt);
        if (!draft)
            return LMI_NO_MEMORY;
        output->stream = fopen(draft, "wxe");
        if (output->stream) {
            output->draft = draft;
            return LMI_OK;
        }
        if (errno != EEXIST)
            break;
    }
    return refuse(output, strerror(errno));
}

lmi_error output_open(Arena *arena, const char *path, Output **out)
{
    Output *output = NULL;
    struct stat old = {0};
    ALLOCATE(arena, output, 1);
    *output = (Output){.context = arena_context(arena), .name = path};
    TRY(arena_defer(arena, discard, output));
    TRY(find_target(arena, output, &old));
    TRY(open_draft(arena, output));
    if (S_ISREG(old.st_mode))
        (void)fchmod(fileno(output->stream), old.st_mode & ACCESSPERMS);
    *out = output;
    return LMI_OK;
}

lmi_error output_commit(Output *output)
{
    FILE *stream = output->stream;
    if (output->context->stop_requested)
        return refuse(output, "interrupted");
    if (fflush(stream) != 0 || ferror(stream))
        return refuse(output, strerror(errno));
    output->stream = NULL;
    if (fclose(stream) != 0 || rename(output->draft, output->target) != 0)
        return refuse(output, strerror(errno));
    output->draft = NULL;
    return LMI_OK;
}

lmi_error output_check(Arena *arena, const char *path)
{
    Arena *scratch = NULL;
    Output *output = NULL;
    TRY(arena_child(arena, &scratch));
    lmi_error error = output_open(scratch, path, &output);
    arena_free(scratch);
    return error;
}

void output_number(FILE *stream, double value)
{
    char text[32];
    double reread = 0;
    int length = snprintf(text, sizeof text, "%.15g", value + 0.0);
    if (number_parse(text, text + length, &reread) && reread == value)
        (void)fputs(text, stream);
    else
        (void)fprintf(stream, "%.17g", value);
}
