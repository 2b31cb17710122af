#include "src/io/bytes.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "src/base/memory.h"
#include "src/io/read_files.h"

enum { LEAST_ROOM = 1 << 14, GZIP_WINDOW = 16 + MAX_WBITS, MEMORY_SHARES = 8, MILLISECONDS_OF_A_WAIT = 50 };

lmi_error bytes_check_growth(Context *context, const Bytes *bytes)
{
    double most = bytes->size > BYTES_STEP ? memory_limit() / MEMORY_SHARES : BYTES_STEP;
    if ((double)bytes->size > most)
        return FAIL(context, (Place){.file = bytes->name},
                    "the data are too large: they run past %.0f MB, an eighth of the memory", most / 1e6);
    return context_check(context);
}

/* A pipe may stay silent for ever, so a stop is looked for meanwhile. A fault is left for read to find. */
static lmi_error wait_for_input(const Context *context, int descriptor)
{
    struct pollfd input = {.fd = descriptor, .events = POLLIN};
    int ready = 0;
    while (ready == 0 || (ready < 0 && errno == EINTR)) {
        TRY(context_check(context));
        ready = poll(&input, 1, MILLISECONDS_OF_A_WAIT);
    }
    return LMI_OK;
}

static lmi_error read_to_end(Arena *arena, int descriptor, Bytes *bytes)
{
    struct stat status;
    bool sized = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    Index room = 0;
    if (sized)
        TRY(read_files_add(arena_context(arena), &status));
    RESERVE(arena, bytes->data, room, sized ? status.st_size + 2 : LEAST_ROOM);
    for (;;) {
        TRY(wait_for_input(arena_context(arena), descriptor));
        if (bytes->size + 2 > room)
            TRY(bytes_check_growth(arena_context(arena), bytes));
        RESERVE(arena, bytes->data, room, bytes->size + 2);
        Index step = index_min(room - bytes->size - 1, BYTES_STEP);
        ssize_t count = read(descriptor, bytes->data + bytes->size, (size_t)step);
        if (count == 0)
            return LMI_OK;
        if (count > 0)
            bytes->size += count;
        else if (errno != EINTR && errno != EAGAIN)
            return FAIL(arena_context(arena), (Place){.file = bytes->name}, "cannot read %s: %s", bytes->name,
                        strerror(errno));
    }
}

bool bytes_start_with(const Bytes *bytes, const char *start)
{
    return strncmp(bytes->data, start, strlen(start)) == 0;
}

static void *allocate_for_zlib(void *arena, unsigned count, unsigned size)
{
    return arena_allocate(arena, count, size);
}

static void leave_to_arena(void *arena, void *memory)
{
    (void)arena;
    (void)memory;
}

/* Inflates one gzip member, and moves `used` past it. */
static lmi_error unpack_member(Arena *arena, z_stream *stream, const Bytes *packed, Index *used, Bytes *out,
                               Index *room)
{
    int status = inflateReset(stream);
    while (status == Z_OK) {
        TRY(bytes_check_growth(arena_context(arena), out));
        RESERVE(arena, out->data, *room, out->size + LEAST_ROOM);
        stream->next_in = (Bytef *)packed->data + *used;
        stream->avail_in = (uInt)index_min(packed->size - *used, BYTES_STEP);
        stream->next_out = (Bytef *)out->data + out->size;
        stream->avail_out = (uInt)index_min(*room - out->size - 1, BYTES_STEP);
        status = inflate(stream, Z_NO_FLUSH);
        *used = (char *)stream->next_in - packed->data;
        out->size = (char *)stream->next_out - out->data;
    }
    if (status == Z_MEM_ERROR)
        return LMI_NO_MEMORY;
    if (status != Z_STREAM_END)
        return FAIL(arena_context(arena), (Place){.file = out->name}, "the gzip file is %s",
                    status == Z_BUF_ERROR ? "truncated" : "damaged");
    out->data[out->size] = '\0';
    return LMI_OK;
}

static lmi_error unpack(Arena *arena, Bytes *bytes)
{
    Arena *scratch = NULL;
    TRY(arena_child(arena, &scratch));
    z_stream stream = {.zalloc = allocate_for_zlib, .zfree = leave_to_arena, .opaque = scratch};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return LMI_NO_MEMORY;

    Bytes unpacked = {.name = bytes->name, .packed_size = bytes->size};
    Index used = 0;
    Index room = 0;
    while (used < bytes->size) {
        TRY(unpack_member(arena, &stream, bytes, &used, &unpacked, &room));
        while (used < bytes->size && bytes->data[used] == '\0')
            used++;
    }
    arena_free(scratch);
    *bytes = unpacked;
    return LMI_OK;
}

lmi_error bytes_read_descriptor(Arena *arena, int descriptor, const char *name, Bytes *out)
{
    *out = (Bytes){.name = name};
    TRY(read_to_end(arena, descriptor, out));
    return bytes_start_with(out, "\x1f\x8b") ? unpack(arena, out) : LMI_OK;
}

lmi_error bytes_read(Arena *arena, const char *path, Bytes *out)
{
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL(arena_context(arena), NOWHERE, "cannot read %s: %s", path, strerror(errno));
    lmi_error error = bytes_read_descriptor(arena, descriptor, path, out);
    close(descriptor);
    return error;
}

static bool ends_with(const char *path, size_t length, const char *ending)
{
    size_t wanted = strlen(ending);
    return length >= wanted && strncasecmp(path + length - wanted, ending, wanted) == 0;
}

bool path_has_ending(const char *path, const char *ending)
{
    return ends_with(path, strlen(path), ending);
}

bool path_has_format(const char *path, const char *ending)
{
    size_t packing = path_has_ending(path, ".gz") ? strlen(".gz") : 0;
    return ends_with(path, strlen(path) - packing, ending);
}
