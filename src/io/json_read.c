#include "src/io/json_read.h"

#include <math.h>
#include <string.h>

#include "src/base/number.h"
#include "src/io/datum.h"
#include "src/io/fields.h"
#include "src/io/json_syntax.h"
#include "src/linalg/matrix/storage.h"

enum { DEEPEST_LIST = 8 };

/* A value and its start in the text, which jansson does not keep. */
typedef struct {
    json_t *value;
    const char *at;
} Item;

typedef struct {
    Arena *arena;
    const char *counted; /* lines have been counted up to here */
    Place place;
} Reader;

static lmi_error read_datum(Reader *reader, Item item, int depth, Datum *out);

static const char *first_inside(const char *bracket)
{
    return bracket + 1 + strspn(bracket + 1, JSON_BLANKS);
}

/* In valid JSON: from a key to its value, or from a value to what follows it. */
static const char *next_inside(const char *at)
{
    for (Index depth = 0; *at; at++) {
        if (*at == '"')
            for (at++; *at != '"'; at++)
                at += *at == '\\';
        depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        if (depth < 0 || (depth == 0 && (*at == ',' || *at == ':')))
            return first_inside(at);
    }
    return at;
}

/* A NULL reason stands for a lack of memory. */
static lmi_error unusable(Reader *reader, Item item, const char *reason, Datum *out)
{
    while (reader->counted < item.at)
        reader->place.line += *reader->counted++ == '\n';
    while (reader->counted > item.at)
        reader->place.line -= *--reader->counted == '\n';
    out->kind = DATUM_UNUSABLE;
    out->text = reason;
    DUPLICATE(reader->arena, out->fault, &reader->place, 1);
    return reason ? LMI_OK : LMI_NO_MEMORY;
}

static bool is_entry(const json_t *value)
{
    return json_is_number(value) || json_is_boolean(value) || json_is_null(value);
}

/* null is how results, and Octave, write NaN. */
static double entry_value(const json_t *value)
{
    if (json_is_null(value))
        return NAN;
    return json_is_boolean(value) ? json_is_true(value) : json_number_value(value);
}

static bool is_flat(const json_t *list)
{
    for (size_t k = 0; k < json_array_size(list); k++)
        if (!is_entry(json_array_get(list, k)))
            return false;
    return json_is_array(list);
}

static bool is_list_of_rows(const json_t *list)
{
    for (size_t k = 0; k < json_array_size(list); k++)
        if (!is_flat(json_array_get(list, k)))
            return false;
    return true;
}

static lmi_error read_column(Arena *arena, const json_t *list, Matrix *out)
{
    Index rows = (Index)json_array_size(list);
    TRY(matrix_new(arena, rows, rows > 0, false, out));
    for (Index i = 0; i < rows; i++) {
        TRY(check_at_step(arena_context(arena), i));
        out->re[i] = entry_value(json_array_get(list, (size_t)i));
    }
    return matrix_settle(arena, out);
}

static lmi_error read_rows(Arena *arena, const json_t *list, Matrix *out)
{
    size_t rows = json_array_size(list);
    size_t cols = json_array_size(json_array_get(list, 0));
    TRY(matrix_new(arena, (Index)rows, (Index)cols, false, out));
    for (size_t i = 0; i < rows; i++) {
        TRY(context_check(arena_context(arena)));
        for (size_t j = 0; j < cols; j++)
            out->re[i + j * rows] = entry_value(json_array_get(json_array_get(list, i), j));
    }
    return matrix_settle(arena, out);
}

static lmi_error read_list(Reader *reader, Item list, int depth, Datum *out)
{
    if (depth == DEEPEST_LIST)
        return unusable(reader, list, "a list that is nested too deeply", out);
    TRY(datum_start_list(reader->arena, (Index)json_array_size(list.value), out));
    const char *at = first_inside(list.at);
    for (Index k = 0; k < out->count; k++, at = next_inside(at)) {
        Item item = {json_array_get(list.value, (size_t)k), at};
        TRY(read_datum(reader, item, depth + 1, &out->items[k]));
    }
    return LMI_OK;
}

static Item item_of(Item list, size_t k)
{
    Item item = {json_array_get(list.value, k), first_inside(list.at)};
    while (k-- > 0)
        item.at = next_inside(item.at);
    return item;
}

/* Rows of unequal length are no matrix, but may still be a list of vectors. */
static lmi_error read_list_of_rows(Reader *reader, Item list, int depth, Datum *out)
{
    size_t cols = json_array_size(json_array_get(list.value, 0));
    for (size_t i = 1; i < json_array_size(list.value); i++) {
        size_t length = json_array_size(json_array_get(list.value, i));
        if (length == cols)
            continue;
        TRY(read_list(reader, list, depth, out));
        out->list_depth = out->items ? 2 : 0;
        const char *reason = arena_format(
            reader->arena, "a matrix whose row %zu has length %zu, and its first %zu", i + 1, length, cols);
        return unusable(reader, item_of(list, i), reason, out);
    }
    out->list_depth = 2;
    return read_rows(reader->arena, list.value, &out->matrix);
}

static bool is_quoted_number(const json_t *value)
{
    const char *text = json_string_value(value);
    double number = 0;
    return text && number_parse(text, text + strlen(text), &number) == text + strlen(text);
}

/* The place of a text in a list that has numbers, quoted or not, or the list's length. */
static size_t find_text_among_numbers(const json_t *list)
{
    size_t count = json_array_size(list);
    size_t found = count;
    bool has_number = false;
    for (size_t k = count; k-- > 0;) {
        has_number |= json_is_number(json_array_get(list, k)) || is_quoted_number(json_array_get(list, k));
        found = json_is_string(json_array_get(list, k)) ? k : found;
    }
    return has_number ? found : count;
}

static lmi_error read_array(Reader *reader, Item list, int depth, Datum *out)
{
    if (is_flat(list.value)) {
        out->list_depth = 1;
        return read_column(reader->arena, list.value, &out->matrix);
    }
    if (is_list_of_rows(list.value))
        return read_list_of_rows(reader, list, depth, out);
    size_t stray = find_text_among_numbers(list.value);
    if (stray < json_array_size(list.value))
        return unusable(reader, item_of(list, stray),
                        "a list with a text in place of a number; numbers take no quotes", out);
    return read_list(reader, list, depth, out);
}

static bool has_only(const json_t *object, const char *first, const char *second)
{
    return json_object_size(object) == 2 && json_object_get(object, first) && json_object_get(object, second);
}

static lmi_error read_complex(Reader *reader, Item object, int depth, Datum *out)
{
    Datum re;
    Datum im;
    bool real_is_first = strcmp(json_object_iter_key(json_object_iter(object.value)), "re") == 0;
    const char *first = next_inside(first_inside(object.at));
    const char *second = next_inside(next_inside(first));
    TRY(read_datum(reader, (Item){json_object_get(object.value, "re"), real_is_first ? first : second},
                   depth + 1, &re));
    TRY(read_datum(reader, (Item){json_object_get(object.value, "im"), real_is_first ? second : first},
                   depth + 1, &im));
    if (re.kind != DATUM_MATRIX || im.kind != DATUM_MATRIX || re.matrix.rows != im.matrix.rows ||
        re.matrix.cols != im.matrix.cols || re.matrix.im || im.matrix.im)
        return unusable(reader, object, "a complex value whose parts are not real matrices of one size", out);
    TRY(matrix_dense_copy(reader->arena, &re.matrix, &out->matrix));
    TRY(matrix_dense_copy(reader->arena, &im.matrix, &im.matrix));
    out->matrix.im = im.matrix.re;
    out->list_depth = re.list_depth == im.list_depth ? re.list_depth : 0;
    return matrix_settle(reader->arena, &out->matrix);
}

static lmi_error read_datum(Reader *reader, Item item, int depth, Datum *out)
{
    json_t *value = item.value;
    TRY(context_check(arena_context(reader->arena)));
    *out = (Datum){.kind = DATUM_MATRIX};
    if (is_entry(value))
        return matrix_filled(reader->arena, 1, 1, entry_value(value), &out->matrix);
    if (json_is_string(value)) {
        *out =
            (Datum){.kind = DATUM_TEXT, .text = arena_format(reader->arena, "%s", json_string_value(value))};
        return out->text ? LMI_OK : LMI_NO_MEMORY;
    }
    if (json_is_array(value))
        return read_array(reader, item, depth, out);
    if (has_only(value, "re", "im") && depth < DEEPEST_LIST)
        return read_complex(reader, item, depth, out);
    if (has_only(value, "rows", "cols"))
        return unusable(
            reader, item,
            "only the size of a matrix; -o FILE.json saves its entries, or its factor under factors", out);
    return unusable(reader, item,
                    depth > 0 ? "a list of objects; save a list of matrices for each member"
                              : "an object; name one of its members",
                    out);
}

/* jansson keeps the members in the order of the text. */
static lmi_error add_members(Reader *reader, Fields *fields, const char *owner, Item object, int depth)
{
    const char *key = NULL;
    Item member = {0};
    const char *at = first_inside(object.at);
    json_object_foreach(object.value, key, member.value)
    {
        Datum datum;
        const char *name = arena_format(fields->arena, "%s%s%s", owner, depth > 0 ? "." : "", key);
        member.at = next_inside(at);
        at = next_inside(member.at);
        TRY(read_datum(reader, member, 0, &datum));
        TRY(fields_add(fields, name, datum));
        if (json_is_object(member.value) && datum.kind == DATUM_UNUSABLE && fields_are_named(name, depth))
            TRY(add_members(reader, fields, name, member, depth + 1));
    }
    return LMI_OK;
}

static lmi_error read_root(Reader *reader, Item root, Dataset *out)
{
    Fields fields = {.arena = reader->arena};
    Datum datum;
    if (json_is_object(root.value)) {
        TRY(add_members(reader, &fields, "", root, 0));
        return fields_finish(&fields, out);
    }
    TRY(read_datum(reader, root, 0, &datum));
    return dataset_of_value(reader->arena, datum, out);
}

lmi_error json_read(Arena *arena, const char *path, Dataset *out)
{
    Arena *scratch = NULL;
    Text text;
    Item root;
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    TRY(json_parse_text(scratch, &text, &root.value));
    root.at = text.data + strspn(text.data, JSON_BLANKS);
    Reader reader = {arena, text.data, {arena_format(arena, "%s", path), 1, 0}};
    TRY(reader.place.file ? read_root(&reader, root, out) : LMI_NO_MEMORY);
    arena_free(scratch);
    return LMI_OK;
}
