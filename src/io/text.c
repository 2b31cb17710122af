#include "src/io/text.h"

#include <string.h>

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_MASK = 0xFC00 };
enum { BYTES_FOR_ONE_COUNTER = 240 };

static bool starts_with(const Bytes *bytes, const char *mark)
{
    return strncmp(bytes->data, mark, strlen(mark)) == 0;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint32_t lead_bits[] = {0, 0xC0, 0xE0, 0xF0};
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead_bits[tail] | code >> (6 * tail));
    while (tail-- > 0)
        *out++ = (char)(0x80 | (code >> (6 * tail) & 0x3F));
    return out;
}

static uint32_t utf16_unit(const Bytes *bytes, Index k)
{
    const unsigned char *pair = (const unsigned char *)bytes->data + 2 * k;
    bool big_endian = bytes->data[0] == '\xFE';
    return (uint32_t)pair[!big_endian] << 8 | pair[big_endian];
}

static lmi_error convert_utf16(Arena *arena, Bytes *bytes)
{
    Index units = bytes->size / 2;
    char *converted = NULL;
    ALLOCATE(arena, converted, 3 * units + 1);
    char *out = converted;
    bool sound = bytes->size % 2 == 0;
    for (Index k = 1; k < units && sound; k++) {
        uint32_t code = utf16_unit(bytes, k);
        if ((code & SURROGATE_MASK) == HIGH_SURROGATE) {
            uint32_t low = ++k < units ? utf16_unit(bytes, k) : 0;
            sound = (low & SURROGATE_MASK) == LOW_SURROGATE;
            code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
        } else {
            sound = (code & SURROGATE_MASK) != LOW_SURROGATE;
        }
        out = put_utf8(out, code);
    }
    if (!sound)
        return FAIL(arena_context(arena), (Place){.file = bytes->name},
                    "the UTF-16 text is damaged or truncated");
    bytes->data = converted;
    bytes->size = out - converted;
    return LMI_OK;
}

static void unify_line_ends(Bytes *bytes)
{
    char *out = memchr(bytes->data, '\r', (size_t)bytes->size);
    if (!out)
        return;
    for (const char *at = out; *at; at++) {
        if (*at != '\r')
            *out++ = *at;
        else if (at[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    bytes->size = out - bytes->data;
}

lmi_error text_decode(Arena *arena, Bytes bytes, Text *out)
{
    if (starts_with(&bytes, "\xFF\xFE") || starts_with(&bytes, "\xFE\xFF")) {
        TRY(convert_utf16(arena, &bytes));
    } else if (starts_with(&bytes, "\xEF\xBB\xBF")) {
        bytes.data += 3;
        bytes.size -= 3;
    }
    if (memchr(bytes.data, '\0', (size_t)bytes.size))
        return FAIL(arena_context(arena), (Place){.file = bytes.name},
                    "this is not a text file: it holds zero bytes (UTF-16 needs a byte order mark)");
    unify_line_ends(&bytes);
    *out = (Text){bytes.name, bytes.data, bytes.size};
    return LMI_OK;
}

lmi_error text_read(Arena *arena, const char *path, Text *out)
{
    Bytes bytes;
    TRY(bytes_read(arena, path, &bytes));
    return text_decode(arena, bytes, out);
}

/* Counting in single bytes lets the compiler compare a whole vector of them at once. */
Index text_count_lines(const Text *text)
{
    Index count = 1;
    for (Index start = 0; start < text->size; start += BYTES_FOR_ONE_COUNTER) {
        Index end = index_min(start + BYTES_FOR_ONE_COUNTER, text->size);
        unsigned char counter = 0;
#pragma omp simd reduction(+ : counter)
        for (Index k = start; k < end; k++)
            counter = (unsigned char)(counter + (text->data[k] == '\n'));
        count += counter;
    }
    return count;
}
