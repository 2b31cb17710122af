/* Variables, and the types that are not numeric. The values are those of the same variables in a MAT-file. */
#include "src/io/octave/text.h"

#include <string.h>

#include "src/base/sort.h"
#include "src/io/octave/reader.h"

enum { DEEPEST_VALUE = 200, MOST_IMPLIED_ENTRIES = 50000000, SHORTEST_VARIABLE = 8 };

/* Where a value stands. */
typedef struct {
    const char *name; /* in full, as "plant.A"; NULL inside a cell or an object */
    int depth, cell_depth;
} Position;

static lmi_error read_value(OctaveReader *reader, Position position, Datum *out);

static lmi_error read_unnamed(OctaveReader *reader, Position outer, Datum *out)
{
    TRY(octave_need_key(&reader->cursor, "name"));
    cursor_next_line(&reader->cursor);
    return read_value(reader, (Position){NULL, outer.depth + 1, outer.cell_depth + 1}, out);
}

/* The line `# length:`, and that many variables. */
static lmi_error skip_members(OctaveReader *reader, Position position)
{
    Index count = 0;
    Datum ignored;
    TRY(octave_read_count(&reader->cursor, "length", &count));
    for (Index k = 0; k < count; k++)
        TRY(read_unnamed(reader, position, &ignored));
    return LMI_OK;
}

static lmi_error read_named(OctaveReader *reader, const char *owner, int depth)
{
    const char *name = NULL;
    Datum value;
    TRY(octave_need_key(&reader->cursor, "name"));
    TRY(octave_read_rest(reader->arena, &reader->cursor, &name));
    if (owner)
        name = arena_format(reader->arena, "%s.%s", owner, name);
    if (!name)
        return LMI_NO_MEMORY;
    Index place = reader->fields.values.count;
    TRY(fields_add(&reader->fields, name, (Datum){0}));
    TRY(read_value(reader, (Position){name, depth, 0}, &value));
    reader->fields.values.items[place].value = value;
    return LMI_OK;
}

static bool comes_next(TextCursor *cursor, const char *key)
{
    return cursor_find_field(cursor) && octave_key_value(cursor->at, key);
}

static lmi_error read_struct_array(OctaveReader *reader, Position position, Datum *out)
{
    OctaveShape shape;
    if (comes_next(&reader->cursor, "ndims"))
        TRY(octave_read_shape(&reader->cursor, &shape));
    TRY(skip_members(reader, position));
    return datum_unusable(out, UNUSABLE_STRUCTS);
}

static lmi_error read_struct(OctaveReader *reader, Position position, Datum *out)
{
    OctaveShape shape;
    Index count = 0;
    if (!position.name || !fields_are_named(position.name, position.depth))
        return read_struct_array(reader, position, out);
    TRY(octave_read_shape(&reader->cursor, &shape));
    TRY(octave_read_count(&reader->cursor, "length", &count));
    for (Index k = 0; k < count; k++)
        TRY(read_named(reader, position.name, position.depth + 1));
    return datum_unusable(out, UNUSABLE_STRUCT);
}

static lmi_error read_object(OctaveReader *reader, Position position, Datum *out)
{
    const char *kind = NULL;
    TRY(octave_need_key(&reader->cursor, "classname"));
    TRY(octave_read_rest(reader->arena, &reader->cursor, &kind));
    TRY(skip_members(reader, position));
    const char *what =
        arena_format(reader->arena,
                     "an object of class %s; save plain matrices, as from [A, B, C, D] = ssdata(sys)", kind);
    TRY(what ? datum_unusable(out, what) : LMI_NO_MEMORY);
    return position.name ? fields_hint_at_object(&reader->fields, position.name, *out) : LMI_OK;
}

/* A handle has lines of its own, and then perhaps the variables that it captured, or a cell of its parents.
 */
static lmi_error read_handle(OctaveReader *reader, Position position, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    Datum ignored;
    OctaveShape parents = {0};
    while (cursor_find_field(cursor) && !comes_next(cursor, "name") && !comes_next(cursor, "length") &&
           !comes_next(cursor, "rows"))
        cursor_next_line(cursor);
    if (comes_next(cursor, "length"))
        TRY(skip_members(reader, position));
    else if (comes_next(cursor, "rows"))
        TRY(octave_read_shape(cursor, &parents));
    for (Index k = 0; k < parents.count; k++)
        TRY(read_unnamed(reader, position, &ignored));
    return datum_unusable(out, UNUSABLE_HANDLE);
}

static lmi_error read_cells(OctaveReader *reader, Position position, Datum *out)
{
    OctaveShape shape;
    TRY(octave_read_shape(&reader->cursor, &shape));
    TRY(octave_need_room(&reader->cursor, index_min(shape.count, INT32_MAX) * SHORTEST_VARIABLE));
    TRY(datum_start_cells(reader->arena, shape.rows, shape.count, out));
    for (Index k = 0; k < shape.count; k++)
        TRY(read_unnamed(reader, position, datum_cell(out, shape.rows, shape.count, k)));
    return shape.rank > 2 || position.cell_depth > DEEPEST_CELL ? datum_unusable(out, UNUSABLE_CELLS)
                                                                : LMI_OK;
}

static bool begins_value_or_row(const char *line)
{
    return octave_key_value(line, "name") || octave_key_value(line, "length");
}

/* A string may hold any lines, so it is passed by its length. But that counts bytes as they were written: if
 * line ends or the encoding have changed since, the string runs up to the next header, and gives NULL. */
static lmi_error skip_characters(TextCursor *cursor, Index length, const char **out)
{
    cursor_next_line(cursor);
    const char *first = cursor->at;
    bool fits = length < cursor->text->data + cursor->text->size - first;
    const char *after =
        fits && first[length] == '\n' ? first + length + strspn(first + length, " \t\n") : NULL;
    *out = after && (!*after || begins_value_or_row(after)) ? first : NULL;
    while (*cursor->at && (*out ? cursor->at <= first + length : !begins_value_or_row(cursor->at)))
        cursor_next_line(cursor);
    if (!fits && !*cursor->at)
        return CURSOR_FAIL(cursor, "the file is truncated: it ends inside a string");
    return LMI_OK;
}

static lmi_error read_string(OctaveReader *reader, Position position, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    const char *characters = "";
    Index rows = 0;
    Index length = 0;
    (void)position;
    if (comes_next(cursor, "ndims")) {
        OctaveShape shape;
        TRY(octave_read_shape(cursor, &shape));
        TRY(skip_characters(cursor, shape.count, &characters));
        return datum_unusable(out, UNUSABLE_TEXT);
    }
    TRY(octave_read_count(cursor, "elements", &rows));
    for (Index row = 0; row < rows; row++) {
        TRY(octave_read_count(cursor, "length", &length));
        TRY(skip_characters(cursor, length, &characters));
    }
    if (rows > 1 || !characters)
        return datum_unusable(out, UNUSABLE_TEXT);
    *out = (Datum){.kind = DATUM_TEXT, .text = arena_format(reader->arena, "%.*s", (int)length, characters)};
    return out->text ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error refuse_classdef(OctaveReader *reader, Position position, Datum *out)
{
    (void)position;
    (void)out;
    return CURSOR_FAIL(&reader->cursor, "Octave could not save this object, and stopped here; name the "
                                        "variables to save, as in save plant.mat A B C D");
}

/* A lazy_index is what `find` returns, with its value inside. */
static const struct {
    const char *name;
    lmi_error (*read)(OctaveReader *reader, Position position, Datum *out);
} OTHER_TYPES[] = {
    {"string", read_string},         {"sq_string", read_string},  {"null_string", read_string},
    {"null_sq_string", read_string}, {"cell", read_cells},        {"scalar struct", read_struct},
    {"struct", read_struct_array},   {"class", read_object},      {"function handle", read_handle},
    {"lazy_index", read_unnamed},    {"object", refuse_classdef},
};

/* Without the words that say what the entries are. */
static const struct {
    const char *name;
    lmi_error (*read)(OctaveReader *reader, OctaveEntries entries, Datum *out);
} NUMERIC_TYPES[] = {
    {"scalar", octave_read_scalar},
    {"bool", octave_read_scalar},
    {"matrix", octave_read_dense},
    {"null_matrix", octave_read_dense},
    {"sparse matrix", octave_read_sparse},
    {"sparse bool matrix", octave_read_sparse},
    {"sparse complex matrix", octave_read_sparse},
    {"diagonal matrix", octave_read_diagonal},
    {"permutation matrix", octave_read_permutation},
    {"range", octave_read_range},
    {"double_range", octave_read_range},
};

static const char *const QUALIFIERS[] = {"global ", "float ", "complex ", "bool ",   "int8 ",   "int16 ",
                                         "int32 ",  "int64 ", "uint8 ",   "uint16 ", "uint32 ", "uint64 "};

static lmi_error read_value(OctaveReader *reader, Position position, Datum *out)
{
    TextCursor *cursor = &reader->cursor;
    const char *type = NULL;
    TRY(context_check(cursor->context));
    TRY(octave_need_key(cursor, "type"));
    TRY(octave_read_rest(reader->arena, cursor, &type));
    if (position.depth > DEEPEST_VALUE)
        return CURSOR_FAIL(cursor, "cells and structs are nested too deeply here");
    OctaveEntries entries = {strstr(type, "complex ") != NULL, strstr(type, "float ") != NULL};
    const char *form = type;
    for (size_t k = 0; k < sizeof QUALIFIERS / sizeof *QUALIFIERS; k++)
        if (strncmp(form, QUALIFIERS[k], strlen(QUALIFIERS[k])) == 0)
            form += strlen(QUALIFIERS[k]);
    for (size_t k = 0; k < sizeof NUMERIC_TYPES / sizeof *NUMERIC_TYPES; k++)
        if (strcmp(form, NUMERIC_TYPES[k].name) == 0)
            return NUMERIC_TYPES[k].read(reader, entries, out);
    for (size_t k = 0; k < sizeof OTHER_TYPES / sizeof *OTHER_TYPES; k++)
        if (strcmp(form, OTHER_TYPES[k].name) == 0)
            return OTHER_TYPES[k].read(reader, position, out);
    return CURSOR_FAIL(cursor, "unknown type \"%.40s\"; save plain matrices, or use save -v7", type);
}

/* A comment may stand between variables, as `save -append` leaves one. */
static bool is_comment(const char *line)
{
    return (*line == '#' || *line == '%') && !octave_key_value(line, "name") &&
           !octave_key_value(line, "type");
}

/* A variable of the file. With its fields it takes the places from `first` to before `past` among the values.
 */
typedef struct {
    const char *name;
    Index first, past;
} Variable;

static int compare_variables(const void *a, const void *b)
{
    const Variable *left = a;
    const Variable *right = b;
    int order = strcmp(left->name, right->name);
    return order ? order : (left->first > right->first) - (left->first < right->first);
}

/* `save -append` may repeat a name. Octave loads the last, so the earlier ones go, with their fields. */
static lmi_error drop_replaced(Arena *scratch, Variable *variables, Index count, Dataset *values)
{
    TRY(sort_items(scratch, variables, count, sizeof *variables, compare_variables));
    for (Index k = 0; k + 1 < count; k++)
        if (strcmp(variables[k].name, variables[k + 1].name) == 0)
            for (Index place = variables[k].first; place < variables[k].past; place++)
                values->items[place].name = NULL;
    Index kept = 0;
    for (Index k = 0; k < values->count; k++)
        if (values->items[k].name)
            values->items[kept++] = values->items[k];
    values->count = kept;
    return LMI_OK;
}

static lmi_error read_variables(Arena *scratch, OctaveReader *reader)
{
    TextCursor *cursor = &reader->cursor;
    Dataset *values = &reader->fields.values;
    Variable *variables = NULL;
    Index count = 0;
    Index room = 0;
    while (cursor_find_field(cursor)) {
        if (is_comment(cursor->at)) {
            if (!strchr(cursor->at, '\n'))
                return CURSOR_FAIL(cursor, "the file is truncated: it ends inside this line");
            cursor_next_line(cursor);
            continue;
        }
        Index first = values->count;
        TRY(read_named(reader, NULL, 0));
        RESERVE(scratch, variables, room, count + 1);
        variables[count++] = (Variable){values->items[first].name, first, values->count};
    }
    return count > 1 ? drop_replaced(scratch, variables, count, values) : LMI_OK;
}

lmi_error octave_text_fields(Fields *fields, Bytes bytes)
{
    Arena *arena = fields->arena;
    OctaveReader reader = {.arena = arena, .fields = *fields, .allowance = MOST_IMPLIED_ENTRIES};
    Arena *scratch = NULL;
    Text text;
    TRY(arena_child(arena, &scratch));
    TRY(text_decode(scratch, bytes, &text));
    cursor_start(&reader.cursor, arena_context(arena), &text, "", "");
    TRY(read_variables(scratch, &reader));
    arena_free(scratch);
    *fields = reader.fields;
    return LMI_OK;
}

lmi_error octave_text_read(Arena *arena, Bytes bytes, Dataset *out)
{
    Fields fields = {.arena = arena};
    TRY(octave_text_fields(&fields, bytes));
    return fields_finish(&fields, out);
}
