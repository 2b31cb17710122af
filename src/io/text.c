#include "src/io/text.h"

#include <string.h>

#include "src/base/utf8.h"
#include "src/io/unicode.h"

enum { DOS_END_MARK = 0x1A };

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
        TRY(check_at_step(arena_context(arena), k));
        uint32_t code = utf16_unit(bytes, k);
        if (is_surrogate(code)) {
            code = ++k < units ? join_surrogates(code, utf16_unit(bytes, k)) : 0;
            sound = code != 0;
        }
        out = put_character(out, code);
    }
    if (!sound)
        return FAIL(arena_context(arena), (Place){.file = bytes->name},
                    "the UTF-16 text is damaged or truncated");
    bytes->data = converted;
    bytes->size = out - converted;
    return LMI_OK;
}

static bool is_ascii(const Bytes *bytes)
{
    unsigned char bits = 0;
#pragma omp simd reduction(| : bits)
    for (Index k = 0; k < bytes->size; k++)
        bits |= (unsigned char)bytes->data[k];
    return bits < 0x80;
}

static lmi_error count_stray_bytes(const Context *context, const Bytes *bytes, Index *out)
{
    Index step = 0;
    for (const char *at = bytes->data; *at; step++) {
        TRY(check_at_step(context, step));
        int length = utf8_length(at);
        *out += length == 0;
        at += length > 0 ? length : 1;
    }
    return LMI_OK;
}

static uint32_t windows_1252(unsigned char byte)
{
    static const uint16_t from_0x80[32] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                           0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                           0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                           0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static lmi_error convert_stray_bytes(Arena *arena, Bytes *bytes)
{
    Index count = 0;
    if (!is_ascii(bytes))
        TRY(count_stray_bytes(arena_context(arena), bytes, &count));
    if (count == 0)
        return LMI_OK;
    char *converted = NULL;
    ALLOCATE(arena, converted, bytes->size + 2 * count + 1);
    char *out = converted;
    for (const char *at = bytes->data; *at;) {
        TRY(check_at_step(arena_context(arena), at - bytes->data));
        int length = utf8_length(at);
        if (length == 0)
            out = put_character(out, windows_1252((unsigned char)*at++));
        for (; length > 0; length--)
            *out++ = *at++;
    }
    bytes->data = converted;
    bytes->size = out - converted;
    return LMI_OK;
}

/* CR CR LF is one line end: it is what CR LF becomes when Windows translates it again. */
static void unify_line_ends(Bytes *bytes)
{
    char *out = memchr(bytes->data, '\r', (size_t)bytes->size);
    if (!out)
        return;
    for (const char *at = out; *at; at++) {
        if (*at != '\r')
            *out++ = *at;
        else if (at[1 + (at[1] == '\r')] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    bytes->size = out - bytes->data;
}

/* Numbers shrink to a tenth or so, and gzip's best is a thousandth. Such a file would take minutes to parse.
 */
static lmi_error refuse_gzip_bomb(Context *context, const Bytes *bytes)
{
    enum { ALWAYS_READ = 32000000, HIGHEST_RATIO = 200 };
    if (bytes->packed_size == 0 || bytes->size <= index_max(ALWAYS_READ, HIGHEST_RATIO * bytes->packed_size))
        return LMI_OK;
    return FAIL(
        context, (Place){.file = bytes->name},
        "the text unpacks to %.0f MB, over %d times the file's size; if that is meant, gunzip it first",
        (double)bytes->size / 1e6, HIGHEST_RATIO);
}

lmi_error text_decode(Arena *arena, Bytes bytes, Text *out)
{
    TRY(refuse_gzip_bomb(arena_context(arena), &bytes));
    if (bytes_start_with(&bytes, "\xFF\xFE") || bytes_start_with(&bytes, "\xFE\xFF")) {
        TRY(convert_utf16(arena, &bytes));
    } else if (bytes_start_with(&bytes, "\xEF\xBB\xBF")) {
        bytes.data += 3;
        bytes.size -= 3;
    }
    if (memchr(bytes.data, '\0', (size_t)bytes.size))
        return FAIL(arena_context(arena), (Place){.file = bytes.name},
                    "this is not a text file: it holds zero bytes (UTF-16 needs a byte order mark)");
    if (bytes.size > 0 && bytes.data[bytes.size - 1] == DOS_END_MARK)
        bytes.data[--bytes.size] = '\0';
    TRY(convert_stray_bytes(arena, &bytes));
    TRY(context_check(arena_context(arena)));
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
