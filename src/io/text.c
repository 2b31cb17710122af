#include "src/io/text.h"

#include <string.h>

#include "src/io/unicode.h"

enum { DOS_END_MARK = 0x1A };

static bool is_ascii(const Bytes *bytes)
{
    unsigned char bits = 0;
#pragma omp simd reduction(| : bits)
    for (Index k = 0; k < bytes->size; k++)
        bits |= (unsigned char)bytes->data[k];
    return bits < 0x80;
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
        TRY(recode(arena, "UTF-16", "UTF-8", &bytes));
    } else if (bytes_start_with(&bytes, "\xEF\xBB\xBF")) {
        bytes.data += 3;
        bytes.size -= 3;
    }
    if (memchr(bytes.data, '\0', (size_t)bytes.size))
        return FAIL(arena_context(arena), (Place){.file = bytes.name},
                    "this is not a text file: it holds zero bytes (UTF-16 needs a byte order mark)");
    if (bytes.size > 0 && bytes.data[bytes.size - 1] == DOS_END_MARK)
        bytes.data[--bytes.size] = '\0';
    if (!is_ascii(&bytes)) /* which saves a large file its copy */
        TRY(recode_mixed(arena, "UTF-8", &bytes));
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
