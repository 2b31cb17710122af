#include "src/io/mat/envelope.h"

#include <matio.h>
#include <string.h>
#include <zlib.h>

enum { HEADER_SIZE = 128, TAG_SIZE = 8, VERSION_4_HEADER_SIZE = 20, SCRAP_SIZE = 1 << 14 };

static uint32_t word_at(const Bytes *file, Index position, bool big_endian)
{
    const unsigned char *bytes = (const unsigned char *)file->data + position;
    uint32_t word = 0;
    for (int k = 0; k < 4; k++)
        word = word << 8 | bytes[big_endian ? k : 3 - k];
    return word;
}

static lmi_error check_compressed(Context *context, const Bytes *file, Index start, uint32_t size)
{
    Bytef scrap[SCRAP_SIZE];
    z_stream stream = {.next_in = (Bytef *)file->data + start, .avail_in = size};
    int status = inflateInit(&stream);
    while (status == Z_OK) {
        stream.next_out = scrap;
        stream.avail_out = sizeof scrap;
        status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (status == Z_MEM_ERROR)
        return LMI_NO_MEMORY;
    if (status != Z_STREAM_END)
        return FAIL(context, (Place){.file = file->name}, "the MAT-file is damaged: its data do not unpack");
    return LMI_OK;
}

/* After its header, a file of version 5 to 7 is a row of elements: a type, a length, and that many bytes. */
static lmi_error check_elements(Context *context, const Bytes *file, bool big_endian)
{
    for (Index position = HEADER_SIZE; position < file->size;) {
        Index start = position + TAG_SIZE;
        uint32_t size = start <= file->size ? word_at(file, position + 4, big_endian) : 0;
        if (start + size > file->size)
            return FAIL(context, (Place){.file = file->name}, "the MAT-file is truncated");
        if (word_at(file, position, big_endian) == MAT_T_COMPRESSED)
            TRY(check_compressed(context, file, start, size));
        position = start + size;
    }
    return LMI_OK;
}

static bool is_from_octave(const Bytes *file)
{
    static const char *const starts[] = {"# Created by Octave", "Octave-1-", "\x89HDF"};
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++)
        if (strncmp(file->data, starts[k], strlen(starts[k])) == 0)
            return true;
    return false;
}

lmi_error mat_check_envelope(Arena *arena, const Bytes *file)
{
    Context *context = arena_context(arena);
    Place place = {.file = file->name};
    if (is_from_octave(file))
        return FAIL(context, place, "this is in one of Octave's own formats: write it with `save -v7`");
    if (file->size >= VERSION_4_HEADER_SIZE && memchr(file->data, 0, 4))
        return LMI_OK;
    if (file->size < HEADER_SIZE)
        return FAIL(context, place, "this is not a MAT-file, or is truncated");

    const char *version_and_order = file->data + HEADER_SIZE - 4;
    if (memcmp(version_and_order, "\0\1IM", 4) == 0)
        return check_elements(context, file, false);
    if (memcmp(version_and_order, "\1\0MI", 4) == 0)
        return check_elements(context, file, true);
    bool version_7_3 =
        memcmp(version_and_order, "\0\2IM", 4) == 0 || memcmp(version_and_order, "\2\0MI", 4) == 0;
    return version_7_3 ? LMI_OK : FAIL(context, place, "this is not a MAT-file");
}
