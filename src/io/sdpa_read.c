#include "src/io/sdpa_read.h"

#include <string.h>

#include "src/io/places.h"
#include "src/io/sdpa_parts.h"
#include "src/io/words.h"
#include "src/sdp/builder.h"

enum { ENTRY_FIELDS = 5 };

static lmi_error read_count(TextCursor *cursor, const char *what, Index least, Index *out)
{
    cursor_find_field(cursor);
    TRY(cursor_integer(cursor, what, least, LARGEST_COORDINATE, out));
    if (*out > cursor->text->size)
        return CURSOR_FAIL(cursor, "%s is %ld, but the file is too short for that: it may be truncated", what,
                           *out);
    return LMI_OK;
}

/* Words may follow a header's numbers, as in "2 = mDIM". One more number means that a count is wrong. */
static lmi_error end_header_line(TextCursor *cursor, const char *what)
{
    if (cursor_has_field(cursor) && *cursor->at >= '0' && *cursor->at <= '9')
        return CURSOR_FAIL(cursor, "one number too many follows %s", what);
    cursor_next_line(cursor);
    return LMI_OK;
}

static lmi_error read_sizes(Arena *arena, Sdpa *file)
{
    TextCursor *cursor = &file->cursor;
    ALLOCATE(arena, file->sizes, file->block_count);
    ALLOCATE(arena, file->starts, file->block_count + 1);
    for (Index k = 0; k < file->block_count; k++) {
        cursor_find_field(cursor);
        TRY(cursor_integer(cursor, "a block's size", -LARGEST_COORDINATE, LARGEST_COORDINATE,
                           &file->sizes[k]));
        file->starts[k + 1] = file->starts[k] + index_max(file->sizes[k], -file->sizes[k]);
        if (file->sizes[k] == 0)
            return CURSOR_FAIL(cursor, "block %ld has size 0", k + 1);
        if (file->starts[k + 1] > LARGEST_COORDINATE)
            return CURSOR_FAIL(cursor, "the blocks have more than %d rows in all", LARGEST_COORDINATE);
    }
    file->sizes_line = cursor->line;
    return end_header_line(cursor, "the block sizes");
}

static lmi_error read_costs(Arena *arena, Sdpa *file)
{
    TextCursor *cursor = &file->cursor;
    ALLOCATE(arena, file->costs, file->constraints);
    for (Index i = 0; i < file->constraints; i++) {
        cursor_find_field(cursor);
        TRY(cursor_number(cursor, "an entry of the vector c", &file->costs[i]));
    }
    if (file->constraints > 0 && cursor_has_field(cursor))
        return CURSOR_FAIL(cursor, "the vector c must have %ld entries and end its line", file->constraints);
    return LMI_OK;
}

static bool starts_with_letter(const char *at, const char *letters)
{
    return *at && strchr(letters, *at) && at[1] && strchr(" \t\n", at[1]);
}

/* The DIMACS collections call their graphs .dat too. They start with a line `c ...` or `p ...`, or with their
 * sizes and then a line `i j w`. */
static bool looks_like_graph(TextCursor ahead)
{
    Index size = 0;
    if (!cursor_find_field(&ahead))
        return false;
    if (starts_with_letter(ahead.at, "cp"))
        return true;
    if (cursor_integer(&ahead, "a size", 0, INDEX_MAX, &size) ||
        cursor_integer(&ahead, "a size", 0, INDEX_MAX, &size))
        return false;
    cursor_next_line(&ahead);
    return cursor_find_field(&ahead) && sdpa_skip_fields(&ahead) > 1;
}

static lmi_error read_header(Arena *arena, Sdpa *file)
{
    TextCursor *cursor = &file->cursor;
    if (looks_like_graph(*cursor)) {
        cursor_find_field(cursor);
        return CURSOR_FAIL(cursor, "this looks like a graph, not an SDPA problem: give it to a model, as in "
                                   "`lmi solve maxcut --graph W=FILE`");
    }
    TRY(read_count(cursor, "the number of variables", 0, &file->constraints));
    TRY(end_header_line(cursor, "the number of variables"));
    TRY(read_count(cursor, "the number of blocks", 1, &file->block_count));
    TRY(end_header_line(cursor, "the number of blocks"));
    TRY(read_sizes(arena, file));
    return read_costs(arena, file);
}

/* Words may follow an entry, but nothing that might be more of a number, as in 1.5 e-3. */
static bool is_remark(const char *at)
{
    bool is_exponent = strchr("eEdD", *at) && strspn(at + 1, "+-") == 1;
    return !is_exponent && !strchr("+-.0123456789", *at) && strncmp(at, "\u2212", strlen("\u2212")) != 0;
}

static lmi_error read_entry(Sdpa *file, Coordinate *entry)
{
    TextCursor *cursor = &file->cursor;
    Index matrix = 0;
    Index block = 0;
    Index i = 0;
    Index j = 0;
    TRY(cursor_integer(cursor, "the matrix number", 0, file->constraints, &matrix));
    TRY(cursor_integer(cursor, "the block number", 1, file->block_count, &block));
    Index start = file->starts[block - 1];
    Index order = file->starts[block] - start;
    TRY(cursor_integer(cursor, "the row", 1, order, &i));
    TRY(cursor_integer(cursor, "the column", 1, order, &j));
    if (i != j && file->sizes[block - 1] < 0)
        return CURSOR_FAIL(cursor, "block %ld is diagonal, so it has no entry (%ld, %ld)", block, i, j);
    TRY(cursor_number(cursor, "the value", &entry->value));
    if (cursor_has_field(cursor) && !is_remark(cursor->at))
        return CURSOR_FAIL(cursor, "an entry has five fields: matrix, block, row, column and value");
    entry->row = (int32_t)(start + index_max(i, j) - 1);
    entry->col = (int32_t)(start + index_min(i, j) - 1);
    entry->matrix = (int32_t)matrix;
    entry->line = (int32_t)cursor->line;
    cursor_next_line(cursor);
    return LMI_OK;
}

/* SCIP-SDP writes its extensions as comments, though they change the problem. */
static lmi_error refuse_extensions(TextCursor *cursor)
{
    for (const char *line = cursor->text->data; (line = strstr(line, "\n*")); line++) {
        const char *star = line + 1;
        if (strncmp(star, "*INTEGER", 8) != 0 && strncmp(star, "*RANK1", 6) != 0)
            continue;
        size_t length = strcspn(star, " \t\n");
        if (star[length + strspn(star + length, " \t")] == '\n') {
            cursor->field = star;
            return CURSOR_FAIL(cursor, "%.*s makes the problem nonconvex, and is not supported",
                               text_excerpt_length(star, star + length), star);
        }
    }
    return LMI_OK;
}

static lmi_error read_sparse(Arena *arena, Sdpa *file)
{
    TextCursor *cursor = &file->cursor;
    Coordinates *entries = &file->entries;
    TRY(coordinates_new(arena, cursor->text, ENTRY_FIELDS, 1, entries));
    for (; cursor_find_field(cursor); entries->count++)
        TRY(read_entry(file, &entries->items[entries->count]));
    if (entries->count == 0)
        return CURSOR_FAIL(cursor, "the file is truncated: it ends before the first entry");
    Index order = file->starts[file->block_count];
    if (coordinates_too_few(entries, order)) {
        cursor_go_to_line(cursor, file->sizes_line);
        return CURSOR_FAIL(cursor, "the blocks have %ld rows, but the file has only %ld entries", order,
                           entries->count);
    }
    return LMI_OK;
}

/* Which form a file that is not sparse was meant to have. Without braces, the name has a say, so that a
 * damaged sparse file is not taken for a dense one. */
static bool is_meant_dense(const Sdpa *file, bool named_sparse)
{
    TextCursor ahead = file->cursor;
    bool has_braces = strchr(ahead.at, '{') != NULL;
    if (!cursor_find_field(&ahead))
        return false;
    if (sdpa_skip_fields(&ahead) == ENTRY_FIELDS)
        return (has_braces || !named_sparse) && sdpa_has_dense_length(file);
    return has_braces || !named_sparse || sdpa_has_dense_length(file);
}

/* Only rows of five numbers can be read both ways. */
static lmi_error refuse_if_also_dense(Arena *arena, Sdpa file)
{
    if (!sdpa_has_dense_length(&file))
        return LMI_OK;
    TextCursor start = file.cursor;
    lmi_error error = sdpa_read_dense(arena, &file);
    if (error)
        return error == LMI_BAD_INPUT ? LMI_OK : error;
    cursor_find_field(&start);
    return CURSOR_FAIL(&start,
                       "these lines can be read as sparse or as dense SDPA: name the file .dat-s if it is "
                       "sparse, or put each matrix on one line if it is dense");
}

static lmi_error read_entries(Arena *arena, Sdpa *file)
{
    Sdpa header = *file;
    bool named_sparse = path_has_format(file->cursor.text->name, ".dat-s");
    lmi_error error = read_sparse(arena, file);
    if (!error)
        return named_sparse ? LMI_OK : refuse_if_also_dense(arena, header);
    bool is_dense = error == LMI_BAD_INPUT && is_meant_dense(&header, named_sparse);
    TRY(context_check(arena_context(arena)));
    if (!is_dense)
        return error;
    *file = header;
    return sdpa_read_dense(arena, file);
}

static lmi_error fail_for_duplicate(Sdpa *file, const Coordinate *first, const Coordinate *again)
{
    Index block = 0;
    while (file->starts[block + 1] <= again->col)
        block++;
    Index base = file->starts[block] - 1;
    cursor_go_to_line(&file->cursor, again->line);
    return CURSOR_FAIL(&file->cursor,
                       "entry (%ld, %ld) of block %ld in matrix %d is given twice, first on line %d%s",
                       again->col - base, again->row - base, block + 1, again->matrix, first->line,
                       again->row == again->col ? "" : "; one entry sets both triangles");
}

/* Adds the entries at one place, unless all are zero. */
static lmi_error build_place(Builder *builder, Coordinates place, Index start)
{
    const Coordinate *past = place.items + place.count;
    double c = 0;
    if (place_is_zero(place))
        return LMI_OK;
    for (const Coordinate *entry = place.items; entry < past; entry++)
        if (entry->matrix == 0)
            c -= entry->value;
    TRY(builder_entry(builder, place.items->row - start, place.items->col - start, c));
    for (const Coordinate *entry = place.items; entry < past; entry++)
        if (entry->matrix > 0)
            TRY(builder_coefficient(builder, entry->matrix - 1, entry->value));
    return LMI_OK;
}

static lmi_error build_column(Builder *builder, Sdpa *file, Places *places, Index col, Index start)
{
    Coordinates place;
    places_enter_column(places, col);
    while (places_next(places, &place)) {
        TRY(check_at_step(file->cursor.context, places->visits));
        const Coordinate *first = NULL;
        const Coordinate *again = places_find_repeat(places, place, &first);
        if (again)
            return fail_for_duplicate(file, first, again);
        TRY(build_place(builder, place, start));
    }
    return LMI_OK;
}

static lmi_error build_problem(Arena *arena, Arena *scratch, Sdpa *file, Problem *out)
{
    Builder builder;
    Places places;
    Index order = file->starts[file->block_count];
    TRY(places_start(scratch, &file->entries, order, file->constraints + 1, &places));
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, order, file->entries.count));
    for (Index k = 0; k < file->block_count; k++) {
        Cone cone = {.kind = file->sizes[k] < 0 ? CONE_NONNEGATIVE : CONE_SEMIDEFINITE,
                     .order = file->starts[k + 1] - file->starts[k]};
        TRY(builder_cone(&builder, cone));
        for (Index col = file->starts[k]; col < file->starts[k + 1]; col++)
            TRY(build_column(&builder, file, &places, col, file->starts[k]));
    }
    TRY(builder_finish(&builder, file->constraints, out));
    memcpy(out->b, file->costs, (size_t)file->constraints * sizeof *out->b);
    out->scale = -1;
    return LMI_OK;
}

/* A file that is cut between two lines is still well formed. Its last matrices are then empty. */
static lmi_error note_empty_ending(Arena *arena, const Problem *problem, const char **note)
{
    Index used = 0;
    for (Index p = 0; p < sparse_count(&problem->A); p++)
        used = index_max(used, problem->A.row[p] + 1);
    if (used == problem_constraints(problem))
        return LMI_OK;
    *note = arena_format(arena, "the matrices after number %ld of %ld are empty: the file may be truncated",
                         used, problem_constraints(problem));
    return *note ? LMI_OK : LMI_NO_MEMORY;
}

static void start(TextCursor *cursor, Context *context, const Text *text)
{
    cursor_start(cursor, context, text, ",(){}", "\"*=#%");
}

bool begins_as_sdpa(Context *context, const Text *text)
{
    TextCursor cursor;
    start(&cursor, context, text);
    for (int line = 0; line < 2; line++, cursor_next_line(&cursor)) {
        size_t digits = cursor_find_field(&cursor) ? strspn(cursor.at, "0123456789") : 0;
        cursor.at += digits;
        if (digits == 0 || (cursor_has_field(&cursor) && !is_letter(*cursor.at)))
            return false;
    }
    return true;
}

lmi_error sdpa_read(Arena *arena, const Text *text, Problem *out, const char **note)
{
    Arena *scratch = NULL;
    Sdpa file = {0};
    TRY(arena_child(arena, &scratch));
    start(&file.cursor, arena_context(arena), text);
    TRY(refuse_extensions(&file.cursor));
    TRY(read_header(scratch, &file));
    TRY(read_entries(scratch, &file));
    TRY(build_problem(arena, scratch, &file, out));
    arena_free(scratch);
    return note_empty_ending(arena, out, note);
}
