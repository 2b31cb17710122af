#include "src/io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "src/base/number.h"
#include "src/io/bytes.h"
#include "src/io/read_files.h"

enum { MOST_ATTEMPTS = 1000, MOST_LINKS = 40, CHUNK = 1 << 16 };

static lmi_error refuse(const Output *output, const char *reason)
{
    return FAIL(output->context, NOWHERE, "cannot write %s: %s", output->name, reason);
}

static void discard(void *resource)
{
    Output *output = resource;
    if (output->stream)
        (void)fclose(output->stream);
    if (output->draft_is_listed)
        unlink(output->draft);
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* Links are followed, also to a file that is yet to be made, so that they stay links. */
static lmi_error follow_links(Output *output)
{
    char link[PATH_MAX];
    output->target = output->name;
    for (int k = 0; k < MOST_LINKS; k++) {
        int length = (int)readlink(output->target, link, sizeof link);
        if (length <= 0)
            return LMI_OK;
        output->target =
            arena_format(output->arena, "%.*s%.*s", *link == '/' ? 0 : folder_length(output->target),
                         output->target, length, link);
        if (!output->target)
            return LMI_NO_MEMORY;
    }
    return refuse(output, strerror(ELOOP));
}

static lmi_error spare_inputs(const Output *output)
{
    if (S_ISREG(output->old.st_mode) && read_files_hold(output->context, &output->old))
        return refuse(output, "it is the input, or a file that the model reads");
    return LMI_OK;
}

static lmi_error find_target(Output *output)
{
    struct stat *old = &output->old;
    bool exists = stat(output->name, old) == 0;
    if (!exists && errno != ENOENT)
        return refuse(output, strerror(errno));
    if (exists && !S_ISREG(old->st_mode))
        return refuse(output, S_ISDIR(old->st_mode) ? "it is a folder" : "it is not an ordinary file");
    if (exists && access(output->name, W_OK) != 0)
        return refuse(output, strerror(errno));
    TRY(spare_inputs(output));
    return follow_links(output);
}

#ifdef HAVE_PROC_SELF
/* A draft without a name vanishes with the process, however that ends. Not every file system has them. */
static lmi_error try_nameless_draft(Output *output)
{
    const char *folder = arena_format(output->arena, "%.*s.", folder_length(output->target), output->target);
    if (!folder)
        return LMI_NO_MEMORY;
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, DEFFILEMODE);
    if (descriptor < 0)
        return LMI_OK;
    output->draft = arena_format(output->arena, "/proc/self/fd/%d", descriptor);
    if (output->draft && access(output->draft, R_OK | W_OK) == 0)
        output->stream = fdopen(descriptor, "w");
    if (!output->stream)
        close(descriptor);
    return output->draft ? LMI_OK : LMI_NO_MEMORY;
}
#endif

static bool create_at(Output *output, const char *path)
{
    if (output->stream)
        return linkat(AT_FDCWD, output->draft, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
    output->stream = fopen(path, "w+xe");
    return output->stream != NULL;
}

/* Gives the draft a name beside the target, and makes it if there is none yet. */
static lmi_error list_draft(Output *output)
{
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        char *path = arena_format(output->arena, "%.*s.lmi-%d-%d.part", folder_length(output->target),
                                  output->target, getpid(), attempt);
        if (!path)
            return LMI_NO_MEMORY;
        if (create_at(output, path)) {
            output->draft = path;
            output->draft_is_listed = true;
            return LMI_OK;
        }
        if (errno != EEXIST)
            break;
    }
    return refuse(output, strerror(errno));
}

/* As far as the user may: only root can give a file away. */
static void keep_permissions(const Output *output, mode_t added)
{
    const struct stat *old = &output->old;
    int descriptor = fileno(output->stream);
    if (!S_ISREG(old->st_mode))
        return;
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0)
        (void)!fchown(descriptor, (uid_t)-1, old->st_gid);
    (void)fchmod(descriptor, (old->st_mode & ACCESSPERMS) | added);
}

lmi_error output_open(Arena *arena, const char *path, Output **out)
{
    Output *output = NULL;
    ALLOCATE(arena, output, 1);
    *output = (Output){.context = arena_context(arena), .arena = arena, .name = path};
    TRY(arena_defer(arena, discard, output));
    TRY(find_target(output));

#ifdef HAVE_PROC_SELF
    TRY(try_nameless_draft(output));
#endif
    if (!output->stream)
        TRY(list_draft(output));
    keep_permissions(output, S_IRUSR | S_IWUSR);
    *out = output;
    return LMI_OK;
}

static lmi_error flush(const Output *output)
{
    if (context_check(output->context) != LMI_OK)
        return refuse(output, context_stop_reason(output->context));
    if (fflush(output->stream) != 0 || ferror(output->stream))
        return refuse(output, strerror(errno));
    return LMI_OK;
}

/* Some file systems report a full disk only when the data is synchronized. */
static lmi_error replace_target(Output *output)
{
    FILE *stream = output->stream;
    keep_permissions(output, 0);
    if (fsync(fileno(stream)) != 0 && errno != EINVAL)
        return refuse(output, strerror(errno));
    TRY(flush(output));
    if (!output->draft_is_listed)
        TRY(list_draft(output));
    output->stream = NULL;
    if (fclose(stream) != 0 || rename(output->draft, output->target) != 0)
        return refuse(output, strerror(errno));
    output->draft_is_listed = false;
    return LMI_OK;
}

static lmi_error pack(const Output *plain, const Output *packed)
{
    char *chunk = NULL;
    ALLOCATE(plain->arena, chunk, CHUNK);
    gzFile file = gzopen(packed->draft, "wbe");
    if (!file)
        return refuse(plain, strerror(errno));
    ssize_t count = 0;
    for (off_t done = 0; !output_is_lost(plain); done += count) {
        count = pread(fileno(plain->stream), chunk, CHUNK, done);
        if (count <= 0 || gzwrite(file, chunk, (unsigned)count) != count)
            break;
    }
    bool whole = gzclose(file) == Z_OK && count == 0;
    TRY(flush(plain));
    return whole ? LMI_OK : refuse(plain, strerror(errno));
}

lmi_error output_commit(Output *output)
{
    Output *packed = NULL;
    TRY(spare_inputs(output)); /* again, as more may have been read since the draft was opened */
    TRY(flush(output));
    if (!path_has_ending(output->name, ".gz"))
        return replace_target(output);
    TRY(output_open(output->arena, output->name, &packed));
    TRY(pack(output, packed));
    return replace_target(packed);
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
