#include "src/io/unicode.h"

#include <iconv.h>

/* One byte becomes at most three. */
enum { GROWTH = 3, ZEROS = 2 };

static void close_converter(void *converter)
{
    iconv_close(converter);
}

static lmi_error open_converter(Arena *arena, const char *from, const char *to, iconv_t *out)
{
    *out = iconv_open(to, from);
    if ((intptr_t)*out == -1)
        return FAIL(arena_context(arena), NOWHERE, "this system's iconv cannot convert %s to %s", from, to);
    return arena_defer(arena, close_converter, *out);
}

/* `strays` is the encoding of single bytes that `from` refuses, or NULL. One that it lacks is left out. */
static lmi_error convert(Arena *arena, const char *from, const char *strays, const char *to, Bytes *bytes)
{
    Arena *scratch = NULL;
    iconv_t usual = NULL;
    iconv_t stray = NULL;
    char *in = bytes->data;
    size_t left = (size_t)bytes->size;
    size_t room = GROWTH * left;
    ALLOCATE(arena, bytes->data, (Index)room + ZEROS);
    char *out = bytes->data;
    TRY(arena_child(arena, &scratch));
    TRY(open_converter(scratch, from, to, &usual));
    for (Index step = 0; iconv(usual, &in, &left, &out, &room) == (size_t)-1; step++, in++, left--) {
        if (!strays)
            return FAIL(arena_context(arena), (Place){.file = bytes->name},
                        "the %s text is damaged or truncated", from);
        TRY(check_at_step(arena_context(arena), step));
        if (!stray)
            TRY(open_converter(scratch, strays, to, &stray));
        iconv(stray, &(char *){in}, &(size_t){1}, &out, &room);
    }
    bytes->size = out - bytes->data;
    arena_free(scratch);
    return LMI_OK;
}

lmi_error recode(Arena *arena, const char *from, const char *to, Bytes *bytes)
{
    return convert(arena, from, NULL, to, bytes);
}

lmi_error recode_mixed(Arena *arena, const char *to, Bytes *bytes)
{
    return convert(arena, "UTF-8", "WINDOWS-1252", to, bytes);
}
