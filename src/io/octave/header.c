/* The lines `# key: value` before each value. */
#include <string.h>

#include "src/io/octave/reader.h"

enum { MOST_DIMENSIONS = 1000 };

const char *octave_key_value(const char *line, const char *key)
{
    if (*line != '#' && *line != '%')
        return NULL;
    line += strspn(line, "#% \t");
    size_t length = strlen(key);
    return strncmp(line, key, length) == 0 && line[length] == ':' ? line + length + 1 : NULL;
}

static bool take_key(TextCursor *cursor, const char *key)
{
    const char *value = cursor_find_field(cursor) ? octave_key_value(cursor->at, key) : NULL;
    if (value)
        cursor->at = value;
    return value != NULL;
}

lmi_error octave_need_key(TextCursor *cursor, const char *key)
{
    if (take_key(cursor, key))
        return LMI_OK;
    if (!*cursor->at)
        return CURSOR_FAIL(cursor, "the file is truncated: it ends before the line \"# %s:\"", key);
    if (*cursor->at != '#' && *cursor->at != '%' && strcmp(key, "name") == 0)
        return CURSOR_FAIL(cursor, "there are more values here than the lines above announce");
    return CURSOR_FAIL(cursor, "the line \"# %s:\" must come here", key);
}

lmi_error octave_read_rest(Arena *arena, TextCursor *cursor, const char **out)
{
    if (!cursor_has_field(cursor))
        return CURSOR_FAIL(cursor, "the line ends too soon");
    size_t length = strcspn(cursor->at, "\n");
    while (cursor->at[length - 1] == ' ' || cursor->at[length - 1] == '\t')
        length--;
    char *rest = NULL;
    ALLOCATE(arena, rest, (Index)length + 1);
    *out = memcpy(rest, cursor->at, length);
    cursor->at += length;
    return LMI_OK;
}

static lmi_error need_line_end(TextCursor *cursor)
{
    return cursor_has_field(cursor) ? CURSOR_FAIL(cursor, "the line must end after its size") : LMI_OK;
}

lmi_error octave_read_count(TextCursor *cursor, const char *key, Index *out)
{
    TRY(octave_need_key(cursor, key));
    TRY(cursor_integer(cursor, "the size", 0, INT32_MAX, out));
    return need_line_end(cursor);
}

static Index capped_product(Index a, Index b)
{
    Index product = 0;
    return __builtin_mul_overflow(a, b, &product) ? INDEX_MAX : product;
}

static lmi_error read_extents(TextCursor *cursor, OctaveShape *shape)
{
    TRY(cursor_integer(cursor, "the number of dimensions", 2, MOST_DIMENSIONS, &shape->rank));
    TRY(need_line_end(cursor));
    cursor_find_field(cursor);
    TRY(cursor_integer(cursor, "the number of rows", 0, INT32_MAX, &shape->rows));
    TRY(cursor_integer(cursor, "the number of columns", 0, INT32_MAX, &shape->cols));
    for (Index k = 2; k < shape->rank; k++) {
        Index extent = 0;
        TRY(cursor_integer(cursor, "the size", 0, INT32_MAX, &extent));
        shape->pages = capped_product(shape->pages, extent);
    }
    return need_line_end(cursor);
}

lmi_error octave_read_shape(TextCursor *cursor, OctaveShape *out)
{
    *out = (OctaveShape){.rank = 2, .pages = 1, .is_by_rows = !take_key(cursor, "ndims")};
    if (out->is_by_rows) {
        TRY(octave_read_count(cursor, "rows", &out->rows));
        TRY(octave_read_count(cursor, "columns", &out->cols));
    } else {
        TRY(read_extents(cursor, out));
    }
    out->count = capped_product(out->rows * out->cols, out->pages);
    return LMI_OK;
}

lmi_error octave_need_room(const TextCursor *cursor, Index count)
{
    if (count <= (cursor->text->data + cursor->text->size - cursor->at) / 2)
        return LMI_OK;
    return CURSOR_FAIL(cursor, "the file is truncated or damaged: it is too short for the size given here");
}
