#include "src/io/mat/envelope.h"

#include <matio.h>
#include <string.h>
#include <zlib.h>

enum { HEADER_SIZE = 128, TAG_SIZE = 8, SCRAP_SIZE = 1 << 14 };
enum { VERSION_4_HEADER_SIZE = 20, LARGEST_VERSION_4_TYPE = 4052 };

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

/* In version 4 a variable is five words, its name and its numbers. The words are a type, whose second last
 * digit gives the precision and whose last is 2 if sparse; rows; columns; 1 if complex; the name's length. */
static lmi_error check_version_4(Context *context, const Bytes *file)
{
    static const double number_sizes[10] = {8, 4, 4, 2, 2, 1};
    bool big_endian = word_at(file, 0, false) > LARGEST_VERSION_4_TYPE;
    double end = 0;
    while (end + VERSION_4_HEADER_SIZE <= (double)file->size) {
        Index start = (Index)end;
        uint32_t type = word_at(file, start, big_endian);
        double count = (double)word_at(file, start + 4, big_endian) * word_at(file, start + 8, big_endian);
        double parts = word_at(file, start + 12, big_endian) && type % 10 != 2 ? 2 : 1;
        double name_size = word_at(file, start + 16, big_endian);
        end += VERSION_4_HEADER_SIZE + name_size + count * parts * number_sizes[type / 10 % 10];
    }
    if (end != (double)file->size)
        return FAIL(context, (Place){.file = file->name}, "this is not a MAT-file, or is truncated");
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
        return check_version_4(context, file);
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
