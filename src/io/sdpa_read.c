#include "src/io/sdpa_read.h"

#include <string.h>

#include "src/io/coordinates.h"
#include "src/io/cursor.h"
#include "src/sdp/builder.h"

/* Entries are numbered within the one matrix that has all blocks on its diagonal. */
typedef struct {
    Cursor cursor;
    Index constraints, block_count;
    Index *sizes;  /* negative for a diagonal block */
    Index *starts; /* the first row of each block, then the order of the whole */
    Index sizes_line;
    double *costs;
    Coordinates entries;
} Sdpa;

static lmi_error read_count(Cursor *cursor, const char *what, Index least, Index *out)
{
    cursor_find_field(cursor);
    TRY(cursor_integer(cursor, what, least, LARGEST_COORDINATE, out));
    if (*out > cursor->text->size)
        return CURSOR_FAIL(cursor, "%s is %ld, but the file is too short for that: it may be truncated", what,
                           *out);
    return LMI_OK;
}

/* Words may follow a header's numbers, as in "2 = mDIM". One more number means that a count is wrong. */
static lmi_error end_header_line(Cursor *cursor, const char *what)
{
    if (cursor_has_field(cursor) && *cursor->at >= '0' && *cursor->at <= '9')
        return CURSOR_FAIL(cursor, "one number too many follows %s", what);
    cursor_next_line(cursor);
    return LMI_OK;
}

static lmi_error read_sizes(Arena *arena, Sdpa *file)
{
    Cursor *cursor = &file->cursor;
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
    Cursor *cursor = &file->cursor;
    ALLOCATE(arena, file->costs, file->constraints);
    for (Index i = 0; i < file->constraints; i++) {
        cursor_find_field(cursor);
        TRY(cursor_number(cursor, "an entry of the vector c", &file->costs[i]));
    }
    if (file->constraints > 0 && cursor_has_field(cursor))
        return CURSOR_FAIL(cursor, "the vector c must have %ld entries and end its line", file->constraints);
    return LMI_OK;
}

static lmi_error read_header(Arena *arena, Sdpa *file)
{
    Cursor *cursor = &file->cursor;
    TRY(read_count(cursor, "the number of variables", 0, &file->constraints));
    TRY(end_header_line(cursor, "the number of variables"));
    TRY(read_count(cursor, "the number of blocks", 1, &file->block_count));
    TRY(end_header_line(cursor, "the number of blocks"));
    TRY(read_sizes(arena, file));
    return read_costs(arena, file);
}

static lmi_error read_entry(Sdpa *file, Coordinate *entry)
{
    Cursor *cursor = &file->cursor;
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
    if (cursor_has_field(cursor))
        return CURSOR_FAIL(cursor, "an entry has five fields: matrix, block, row, column and value");
    entry->row = (int32_t)(start + index_max(i, j) - 1);
    entry->col = (int32_t)(start + index_min(i, j) - 1);
    entry->matrix = (int32_t)matrix;
    entry->line = (int32_t)cursor->line;
    return LMI_OK;
}

/* SCIP-SDP writes its extensions as comments, though they change the problem. */
static lmi_error refuse_extensions(Cursor *cursor)
{
    for (const char *star = strchr(cursor->text->data, '*'); star; star = strchr(star + 1, '*')) {
        size_t length = strcspn(star, " \t\n");
        bool alone = star > cursor->text->data && star[-1] == '\n' &&
                     star[length + strspn(star + length, " \t")] == '\n';
        bool known = strncmp(star, "*INTEGER", 8) == 0 || strncmp(star, "*RANK1", 6) == 0;
        if (alone && known) {
            cursor->field = star;
            return CURSOR_FAIL(cursor, "%.*s makes the problem nonconvex, and is not supported", (int)length,
                               star);
        }
    }
    return LMI_OK;
}

static lmi_error read_entries(Arena *arena, Sdpa *file)
{
    Cursor *cursor = &file->cursor;
    Coordinates *entries = &file->entries;
    TRY(coordinates_new(arena, cursor->text, 5, 1, entries));
    for (; cursor_find_field(cursor); entries->count++) {
        lmi_error error = read_entry(file, &entries->items[entries->count]);
        if (error && entries->count == 0)
            diagnostic_add_line(&cursor->context->diagnostic,
                                "note: only sparse SDPA is read, with lines of `matrix block i j value`");
        TRY(error);
    }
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

/* Turns the entries into a problem, one place of the whole matrix at a time. */
typedef struct {
    Sdpa *file;
    Builder builder;
    Columns columns;
    Index place_count;
    Index *last_place; /* for each matrix, the latest place at which it has an entry, counted from 1 */
} Assembler;

static lmi_error refuse_duplicates(Assembler *assembler, const Coordinate *first, const Coordinate *past)
{
    Index place = ++assembler->place_count;
    for (const Coordinate *entry = first; entry < past; entry++) {
        if (assembler->last_place[entry->matrix] == place) {
            while (first->matrix != entry->matrix)
                first++;
            return fail_for_duplicate(assembler->file, first, entry);
        }
        assembler->last_place[entry->matrix] = place;
    }
    return LMI_OK;
}

/* Adds the entries at one place, unless all are zero. */
static lmi_error build_place(Builder *builder, const Coordinate *first, const Coordinate *past, Index start)
{
    double c = 0;
    bool used = false;
    for (const Coordinate *entry = first; entry < past; entry++) {
        used |= entry->value != 0;
        if (entry->matrix == 0)
            c -= entry->value;
    }
    if (!used)
        return LMI_OK;
    TRY(builder_entry(builder, first->row - start, first->col - start, c));
    for (const Coordinate *entry = first; entry < past; entry++)
        if (entry->matrix > 0)
            TRY(builder_coefficient(builder, entry->matrix - 1, entry->value));
    return LMI_OK;
}

static lmi_error build_column(Assembler *assembler, Index col, Index start)
{
    Coordinates column = columns_take(&assembler->columns, col);
    const Coordinate *end = column.items + column.count;
    for (const Coordinate *first = column.items, *past = first; first < end; first = past) {
        while (past < end && past->row == first->row)
            past++;
        TRY(refuse_duplicates(assembler, first, past));
        TRY(build_place(&assembler->builder, first, past, start));
    }
    return LMI_OK;
}

static lmi_error build_problem(Arena *arena, Arena *scratch, Sdpa *file, Problem *out)
{
    Assembler assembler = {.file = file};
    Builder *builder = &assembler.builder;
    Index order = file->starts[file->block_count];
    ALLOCATE(scratch, assembler.last_place, file->constraints + 1);
    TRY(columns_start(scratch, &file->entries, order, &assembler.columns));
    TRY(builder_start(arena, builder));
    TRY(builder_reserve(builder, order, file->entries.count));
    for (Index k = 0; k < file->block_count; k++) {
        Cone cone = {.kind = file->sizes[k] < 0 ? CONE_NONNEGATIVE : CONE_SEMIDEFINITE,
                     .order = file->starts[k + 1] - file->starts[k]};
        TRY(builder_cone(builder, cone));
        for (Index col = file->starts[k]; col < file->starts[k + 1]; col++)
            TRY(build_column(&assembler, col, file->starts[k]));
    }
    TRY(builder_finish(builder, file->constraints, out));
    memcpy(out->b, file->costs, (size_t)file->constraints * sizeof *out->b);
    out->scale = -1;
    return LMI_OK;
}

lmi_error sdpa_read(Arena *arena, const char *path, Problem *out)
{
    Arena *scratch = NULL;
    Text text;
    Sdpa file = {0};
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    cursor_start(&file.cursor, arena_context(arena), &text, ",(){}", "\"*=");
    TRY(refuse_extensions(&file.cursor));
    TRY(read_header(scratch, &file));
    TRY(read_entries(scratch, &file));
    TRY(build_problem(arena, scratch, &file, out));
    arena_free(scratch);
    return LMI_OK;
}
