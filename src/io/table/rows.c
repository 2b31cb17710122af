#include "src/io/table/rows.h"

#include <string.h>
#include <strings.h>

/* The separators, in the order in which a row tries them. */
enum { SEMICOLON, TAB, COMMA, BLANK, CANDIDATES };
static const char candidates[CANDIDATES] = {';', '\t', ',', ' '};

/* A vote's weight: for a row with a fault in it, for one number, as in a title, and for several. */
enum { FAULTY_VOTE = 1, WEAK_VOTE = 2, STRONG_VOTE = 16, VOTING_ROWS = 200 };
enum { MOST_CELLS = 5000000 };

static bool is_visible_ascii(char byte)
{
    return byte > ' ' && byte <= '~';
}

static int blank_length(const Rows *rows, const char *at)
{
    return *at == '\t' ? rows->separator != '\t' : space_length(at);
}

static const char *skip_blanks(const Rows *rows, const char *at)
{
    for (int length = 0; (length = blank_length(rows, at)) > 0;)
        at += length;
    return at;
}

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

static bool is_comment(const char *line)
{
    const char *at = line + strspn(line, " \t");
    size_t hashes = strspn(at, "#");
    bool is_overflow = hashes >= 3 && (at[hashes] == ',' || at[hashes] == ';');
    if (hashes > 0)
        return !is_overflow && !begins_with_sheet_error(at);
    return (*at == '%' && at[1] != ',' && at[1] != ';') || strncmp(at, "```", 3) == 0;
}

/* The end of a first cell that holds a comment's mark and has a number beside it, or NULL. Without a
 * separator, any will do. */
static const char *end_of_marked_label(const Rows *rows, const char *line)
{
    const char own[] = {rows->separator, '\n', rows->separator == ' ' ? '\t' : '\0', '\0'};
    const char *ends = rows->separator ? own : ",;\t\n";
    const char *start = line + strspn(line, " ");
    const char *end = start + strcspn(start, ends);
    bool is_marked = *start == '#' || *start == '%' || memmem(start, (size_t)(end - start), " # ", 3);
    if (!is_marked || strncmp(start, "##", 2) == 0 || !*end || *end == '\n')
        return NULL;
    Cell next = {.start = end + 1 + strspn(end + 1, " \"")};
    next.end = next.start + index_min((Index)strcspn(next.start, ends), (Index)strcspn(next.start, " \"\n"));
    cell_read(&next, 0);
    return next.kind == CELL_NUMBER ? end : NULL;
}

static bool takes_marked_label(const Rows *rows, const char *line)
{
    return end_of_marked_label(rows, line) && doubt_raise(rows->doubts, DOUBT_MARKED_LABEL, line);
}

Rows rows_ahead(const Rows *rows)
{
    return (Rows){.arena = rows->arena,
                  .text = rows->text,
                  .doubts = rows->doubts,
                  .next = rows->next,
                  .separator = rows->separator,
                  .most_cells = rows->most_cells};
}

bool rows_remain(Rows *rows)
{
    /* After a stop, it is rows_read that fails. */
    for (Index k = 1; is_comment(rows->next) && !takes_marked_label(rows, rows->next) &&
                      !check_at_step(arena_context(rows->arena), k);
         k++)
        rows->next = next_line(rows->next);
    return *rows->next != '\0';
}

static bool ends_row(const Rows *rows, const char *at)
{
    return !*at || *at == '\n' || (*at == '#' && at > rows->label_end && at[-1] == ' ' && at[1] == ' ');
}

/* Between blanks, 1 234 with a no-break space stays in one piece, to be refused as ambiguous. */
static bool ends_cell(const Rows *rows, const char *at)
{
    if (is_visible_ascii(*at) && *at != '#')
        return *at == rows->separator;
    if (rows->separator != ' ')
        return *at == rows->separator || ends_row(rows, at);
    int length = blank_length(rows, at);
    bool may_group = length > 1 && at[-1] >= '0' && at[-1] <= '9' && strspn(at + length, "0123456789") == 3;
    return (length > 0 && !may_group) || ends_row(rows, at);
}

static const char *closing_quote(const char *opening)
{
    const char *at = strchr(opening + 1, '"');
    while (at && at[1] == '"')
        at = strchr(at + 2, '"');
    return at;
}

static void trim(Cell *cell)
{
    const char *at = cell->start;
    const char *end = cell->end;
    cell->end = at;
    while (at < end) {
        int blank = is_visible_ascii(*at) ? 0 : space_length(at) + (*at == '\t');
        if (blank > 0 && cell->start == at)
            cell->start = cell->end = at + blank;
        at += blank > 0 ? blank : 1;
        if (blank == 0)
            cell->end = at;
    }
}

/* Returns the end of the cell that starts at `at`. */
static const char *cut_cell(Rows *rows, const char *at, Cell *cell)
{
    const char *closing = *at == '"' ? closing_quote(at) : NULL;
    *cell = (Cell){.start = at};
    if (*at == '"' && !closing)
        rows->open_quote = at;
    if (closing) {
        const char *after = rows->separator == ' ' ? closing + 1 : skip_blanks(rows, closing + 1);
        if (ends_cell(rows, after)) {
            *cell = (Cell){.start = at + 1, .end = closing, .is_quoted = true};
            return after;
        }
        if (memchr(at, '\n', (size_t)(closing - at)))
            rows->open_quote = at;
        else
            at = closing;
    }
    while (!ends_cell(rows, at))
        at++;
    cell->end = at;
    return at;
}

/* Among blanks, a comma or a no-break space in a number may as well part two numbers. */
static bool may_be_two_numbers(const Cell *cell)
{
    for (const char *at = cell->start; at < cell->end; at++)
        if (*at == ',' || ((unsigned char)*at >= 0x80 && space_length(at) > 1))
            return !cell->is_quoted;
    return false;
}

lmi_error rows_read(Rows *rows)
{
    TRY(context_check(arena_context(rows->arena)));
    rows->start = rows->next;
    rows->label_end =
        takes_marked_label(rows, rows->start) ? end_of_marked_label(rows, rows->start) : rows->start;
    rows->count = rows->full_count = 0;
    rows->separators = 0;
    rows->open_quote = NULL;
    const char *at = skip_blanks(rows, rows->start);
    for (Index k = 0; !ends_row(rows, at); k++) {
        TRY(check_at_step(arena_context(rows->arena), k + 1));
        if (k == MOST_CELLS)
            return ROWS_FAIL(rows, at, "this row has more than %d cells", MOST_CELLS);
        RESERVE(rows->arena, rows->cells, rows->room, k + 1);
        Cell *cell = &rows->cells[k];
        at = cut_cell(rows, at, cell);
        trim(cell);
        cell_read(cell, rows->grouping);
        if (rows->separator == ' ' && cell->kind == CELL_NUMBER && may_be_two_numbers(cell))
            cell->kind = CELL_MALFORMED;
        if (cell->kind != CELL_EMPTY)
            rows->full_count = k + 1;
        if (cell->kind != CELL_EMPTY && (k < rows->most_cells || rows->most_cells == 0))
            rows->count = k + 1;
        rows->separators += *at == rows->separator;
        at = skip_blanks(rows, at + (*at == rows->separator));
    }
    if (rows->count == 0 && rows->separators == 0 && *rows->start == '"') {
        rows->cells[0].kind = CELL_MISSING; /* "" is how pandas writes a gap in a single column */
        rows->count = 1;
    }
    rows->next = next_line(at);
    return LMI_OK;
}

Index rows_count(const Rows *rows, Index first, CellKind kind)
{
    Index count = 0;
    for (Index k = first; k < rows->count; k++)
        count += rows->cells[k].kind == kind;
    return count;
}

/* How well the row reads as numbers, perhaps between labels. Stray blanks at its ends prove nothing. */
static int weigh_row(const Rows *rows)
{
    Index numbers = rows_count(rows, 0, CELL_NUMBER);
    Index filled = rows->count - rows_count(rows, 0, CELL_EMPTY);
    bool is_blank = rows->separator == ' ' || rows->separator == '\t';
    if (numbers == 0 || (is_blank ? filled < 2 : rows->separators == 0))
        return 0;
    Index labels = rows->cells[0].kind == CELL_WORD;
    for (Index k = rows->count - 1; rows->separator != ' ' && rows->cells[k].kind == CELL_WORD; k--)
        labels++;
    if (numbers + labels < filled)
        return FAULTY_VOTE;
    return numbers > 1 ? STRONG_VOTE : WEAK_VOTE;
}

/* The row votes for the first separator with which it is sound, or else for the first that gives a number. */
static lmi_error vote(Rows *rows, Index *votes, bool *has_blank_parted_row)
{
    const char *start = rows->next;
    int choice = BLANK;
    int weight = 0;
    for (int k = 0; k < CANDIDATES && weight <= FAULTY_VOTE; k++) {
        rows->next = start;
        rows->separator = candidates[k];
        TRY(rows_read(rows));
        int found = weigh_row(rows);
        choice = found > weight ? k : choice;
        weight = found > weight ? found : weight;
    }
    votes[choice] += weight;
    *has_blank_parted_row |= choice == BLANK && weight == STRONG_VOTE && rows->cells[0].kind == CELL_NUMBER;
    return LMI_OK;
}

/* Rows that may be comments vote only if no other does. */
static lmi_error elect_separator(Rows rows, char *out)
{
    Index votes[CANDIDATES] = {0};
    Doubts doubts = {0};
    const char *start = rows.next;
    bool has_blank_parted_row = false;
    int best = SEMICOLON;
    rows.doubts = &doubts;
    for (int round = 0; round < 2 && votes[best] == 0; round++, doubts.taken = doubts.raised) {
        rows.next = start;
        rows.separator = 0;
        for (int k = 0; k < VOTING_ROWS && rows_remain(&rows); k++, rows.separator = 0)
            TRY(vote(&rows, votes, &has_blank_parted_row));
        for (int k = 0; k < CANDIDATES; k++)
            best = votes[k] > votes[best] ? k : best;
    }
    if (votes[best] == 0)
        best = COMMA;
    *out = candidates[best == TAB && has_blank_parted_row ? BLANK : best];
    return LMI_OK;
}

lmi_error rows_start(Arena *arena, const Text *text, Doubts *doubts, Rows *rows)
{
    *rows = (Rows){.arena = arena, .text = text, .doubts = doubts, .next = text->data};
    const char *at = text->data + (*text->data == '"');
    if (strncasecmp(at, "sep=", 4) != 0 || !at[4] || !strchr(";,\t |:", at[4]))
        return elect_separator(rows_ahead(rows), &rows->separator);
    rows->separator = at[4];
    rows->names_separator = true;
    rows->next = next_line(at);
    return LMI_OK;
}
