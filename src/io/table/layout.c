#include "src/io/table/layout.h"

#include <string.h>

#include "src/io/table/marks.h"
#include "src/io/table/numbering.h"
#include "src/io/words.h"

enum { MOST_ROWS_OF_TEXT = 1000000 };

/* What the rows with numbers have in common. If the table is sound, its last row is typical. */
typedef struct {
    Index margin;     /* empty columns on the left */
    Index count;      /* of cells, with the margin */
    Index full_count; /* the most, with the columns of text */
    Index height;
    bool has_label;
    bool ends_in_text;     /* some row does */
    bool has_quoted_index; /* as R writes a row's number */
} Outline;

/* What the rows above the numbers say of the first column. */
typedef struct {
    const char *empty_corner, *named_corner; /* header rows that begin so, or NULL */
    const char *short_header;                /* the last, if it is one cell short */
    Index names;                             /* in it */
} Heading;

lmi_error refuse_cell(const Rows *rows, Index k, bool may_be_title)
{
    const Cell *cell = &rows->cells[k];
    if (cell->start == cell->end)
        return ROWS_FAIL(rows, cell->start, "cell %ld of this row is empty; write 0 if it is zero", k + 1);
    const char *hint = may_be_title ? "; if this line is a title or a header, begin it with ##" : "";
    if (rows->separator == ' ' && memchr(cell->start, ',', (size_t)(cell->end - cell->start)))
        hint = "; part all cells alike, and by ; if the comma is a decimal mark";
    else if (*cell->start == '(' && cell->end[-1] == ')')
        hint = "; write a negative number with a minus sign, and a complex one as 1+2i";
    return ROWS_FAIL(rows, cell->start, "\"%.*s\" is not a number%s", QUOTED(cell), hint);
}

static Index count_values(const Rows *rows, Index first)
{
    return rows_count(rows, first, CELL_NUMBER) + rows_count(rows, first, CELL_MISSING);
}

static Index first_filled(const Rows *rows)
{
    Index k = 0;
    while (k < rows->count && rows->cells[k].kind == CELL_EMPTY)
        k++;
    return k;
}

/* A lone dash is an accountant's zero. */
static bool is_text(const Cell *cell)
{
    return cell->kind == CELL_WORD && !(cell->end - cell->start == 1 && *cell->start == '-');
}

static lmi_error refuse_lack_of_numbers(Rows rows)
{
    while (rows_remain(&rows)) {
        TRY(rows_read(&rows));
        for (Index k = 0; k < rows.count; k++)
            if (rows.cells[k].kind == CELL_MALFORMED || rows.cells[k].kind == CELL_MISSING)
                return refuse_cell(&rows, k, false);
    }
    return ROWS_FAIL(&rows, rows.text->data, "the table %s",
                     rows.text->size ? "holds no numbers" : "is empty");
}

/* Columns on the right that hold only text are labels or remarks. Among blanks, as in 1.5 mV, and beside a
 * single row, a word may as well belong to the numbers, unless a header or quotes set it apart. */
static lmi_error leave_out_text_columns(Rows *rows)
{
    Rows ahead = rows_ahead(rows);
    Index numeric = 0;
    Index widest = 0;
    Index height = 0;
    Index headings = 0;
    bool is_apart = true;
    while (rows_remain(&ahead)) {
        TRY(rows_read(&ahead));
        if (rows_count(&ahead, 0, CELL_NUMBER) == 0) {
            headings = height == 0 && ahead.count > 0 ? ahead.count : headings;
            continue;
        }
        Index end = ahead.count;
        for (; ahead.cells[end - 1].kind == CELL_EMPTY || is_text(&ahead.cells[end - 1]); end--)
            is_apart &= ahead.separator != ' ' || ahead.cells[end - 1].is_quoted;
        numeric = index_max(numeric, end);
        widest = index_max(widest, ahead.count);
        height++;
    }
    if (widest > numeric && (headings == widest || (is_apart && height > 1)))
        rows->most_cells = numeric;
    return LMI_OK;
}

static lmi_error find_outline(Rows rows, Outline *out)
{
    Rows start = rows_ahead(&rows);
    Index rows_of_text = 0;
    *out = (Outline){.margin = rows.text->size};
    while (rows_remain(&rows)) {
        TRY(rows_read(&rows));
        if (rows.open_quote)
            return ROWS_FAIL(&rows, rows.open_quote, "this quote is never closed");
        bool has_numbers = rows_count(&rows, 0, CELL_NUMBER) > 0;
        rows_of_text += !has_numbers && rows.count > 0;
        if (rows_of_text > MOST_ROWS_OF_TEXT)
            return ROWS_FAIL(&rows, rows.start, "more than %d rows hold no numbers", MOST_ROWS_OF_TEXT);
        if (!has_numbers)
            continue;
        const Cell *first = &rows.cells[first_filled(&rows)];
        out->margin = index_min(out->margin, first - rows.cells);
        out->count = rows.count;
        out->full_count = index_max(out->full_count, rows.full_count);
        out->height++;
        out->ends_in_text |= is_text(&rows.cells[rows.count - 1]);
        out->has_label = first->kind != CELL_NUMBER;
        out->has_quoted_index = first->is_quoted && !first->marks && !rows.cells[rows.count - 1].is_quoted;
    }
    if (out->height == 1 && rows.separator != '\t')
        out->margin = 0;
    return out->count > 0 ? LMI_OK : refuse_lack_of_numbers(start);
}

/* Whether a header follows this row, or an empty row if that will do, and so parts it from the numbers. */
static lmi_error stands_apart(const Rows *rows, bool gap_will_do, bool *out)
{
    Rows ahead = rows_ahead(rows);
    TRY(arena_child(rows->arena, &ahead.arena));
    *out = false;
    while (rows_remain(&ahead)) {
        TRY(rows_read(&ahead));
        if (ahead.count > 0 || gap_will_do) {
            *out = count_values(&ahead, 0) == 0;
            break;
        }
    }
    arena_free(ahead.arena);
    return LMI_OK;
}

static bool has_letters(const char *start, const char *end)
{
    for (const char *at = start; at < end; at++)
        if (is_letter(*at) && !strchr("deij", *at | 0x20))
            return true;
    return false;
}

static bool is_one_column(const Outline *outline)
{
    return outline->count == outline->margin + outline->has_label + 1;
}

/* A row without numbers is a title, unless it may be the first row of numbers, mistyped. */
static bool is_mistyped(const Rows *rows, const Outline *outline)
{
    const Cell *last = &rows->cells[rows->count - 1];
    if (rows_count(rows, 0, CELL_WORD) == 0 && !has_letters(rows->start, last->end))
        return true;
    if (is_one_column(outline) && rows->count == outline->count)
        return last->kind == CELL_MALFORMED || cell_ends_in_number(last);
    bool lacks_separators = rows->count == outline->margin + 1 && rows->separator != ' ';
    const char *other = last->start + strcspn(last->start, ";,\t\n");
    return lacks_separators && other < last->end && strspn(other + 1, "+-.0123456789") > 0 &&
           !has_letters(other, last->end);
}

/* A title may hold numbers, as "Run 2" does among blanks, but must not resemble a row of the table. */
static lmi_error is_title(const Rows *rows, const Outline *outline, bool *out)
{
    Index first = first_filled(rows);
    Index values = count_values(rows, first);
    Index later_words = rows_count(rows, first + 1, CELL_WORD);
    if (values == 0) {
        *out = rows->count == 0 || !is_mistyped(rows, outline);
        return *out ? LMI_OK : stands_apart(rows, false, out);
    }
    *out = false;
    if (rows->cells[first].kind != CELL_WORD)
        return LMI_OK;
    *out = later_words > values;
    bool is_as_wide = rows->count == outline->count;
    if (*out || later_words + 1 < values || (is_as_wide && outline->has_label))
        return LMI_OK;
    Cell line = {.start = rows->start, .end = rows->cells[rows->count - 1].end};
    bool may_be_slip =
        is_as_wide || (is_one_column(outline) && later_words == 0 && cell_ends_in_number(&line));
    *out = !may_be_slip && (!outline->has_label || later_words > 0);
    return *out ? LMI_OK : stands_apart(rows, true, out);
}

/* Among blanks a header's width says little, as its names may have several words. */
static void note_header(const Rows *rows, const Outline *outline, Heading *heading)
{
    if (rows->count == 0) {
        heading->named_corner = heading->short_header = NULL;
        return;
    }
    heading->short_header = rows->full_count == outline->full_count - 1 ? rows->start : NULL;
    heading->names = rows->full_count;
    if (heading->short_header || rows->count < outline->count || rows->count <= outline->margin + 1)
        return;
    if (rows->cells[outline->margin].kind == CELL_EMPTY)
        heading->empty_corner = rows->start;
    else if (rows->count == outline->count)
        heading->named_corner = rows->start;
}

/* The first row with numbers is a header if its corner is empty, and may be one by its numbers alone. */
static lmi_error is_header_of_numbers(const Rows *rows, const Outline *outline, const Heading *heading,
                                      bool *out)
{
    bool holds = false;
    *out = false;
    if (rows->count != outline->count || outline->height < 2 || heading->empty_corner ||
        heading->named_corner)
        return LMI_OK;
    if (first_filled(rows) == outline->margin + 1) {
        TRY(edges_are_labels(rows, outline->margin, &holds));
        if (!holds)
            doubt_raise(rows->doubts, DOUBT_CORNER, rows->cells[outline->margin].start);
        *out = true;
    } else if (first_filled(rows) == outline->margin && !(heading->short_header && heading->names > 1)) {
        TRY(may_be_headings(rows, outline->margin, &holds));
        *out = holds && doubt_raise(rows->doubts, DOUBT_HEADINGS, rows->start);
    }
    return LMI_OK;
}

/* Leaves `rows` before the first row of numbers. */
static lmi_error skip_heading(Rows *rows, const Outline *outline, Heading *heading)
{
    Rows start = rows_ahead(rows);
    while (rows_remain(rows)) {
        bool is_heading = false;
        TRY(rows_read(rows));
        TRY(is_title(rows, outline, &is_heading));
        if (!is_heading)
            TRY(is_header_of_numbers(rows, outline, heading, &is_heading));
        if (!is_heading) {
            rows->next = rows->start;
            return LMI_OK;
        }
        note_header(rows, outline, heading);
    }
    return refuse_lack_of_numbers(start);
}

/* One number in the first column shows that it is data, and that a word there is a slip. */
static lmi_error find_text_labels(Rows rows, Index margin, bool *out)
{
    Index seen[CELL_WORD + 1] = {0};
    Cell number = {0};
    Cell word = {0};
    while (rows_remain(&rows)) {
        TRY(rows_read(&rows));
        if (rows.count <= margin || (rows.count == margin + 1 && rows.cells[margin].kind != CELL_NUMBER))
            continue;
        const Cell *cell = &rows.cells[margin];
        seen[cell->kind]++;
        if (cell->kind == CELL_NUMBER && !number.start)
            number = *cell;
        if (is_text(cell))
            word = *cell;
    }
    if (number.start && seen[CELL_WORD] > seen[CELL_NUMBER])
        return ROWS_FAIL(&rows, number.start,
                         "the first column holds both labels and numbers, such as %.*s; if all are labels, "
                         "add a header row with an empty corner cell",
                         QUOTED(&number));
    *out = !number.start && word.start && (seen[CELL_WORD] > 1 || !cell_ends_in_number(&word));
    return LMI_OK;
}

static lmi_error find_labels(const Rows *rows, const Outline *outline, const Heading *heading, bool *out)
{
    if (heading->empty_corner && heading->named_corner && !outline->has_label)
        return ROWS_FAIL(rows, heading->empty_corner,
                         "the first column may be labels or data: this header leaves it without a name, and "
                         "another gives it one; keep one header");
    *out = heading->empty_corner || (heading->short_header && outline->has_quoted_index);
    if (!*out)
        TRY(find_text_labels(rows_ahead(rows), outline->margin, out));
    if (*out || !heading->short_header || doubt_is_raised(rows->doubts, DOUBT_DECIMAL_COMMAS))
        return LMI_OK;
    TRY(may_be_row_names(rows_ahead(rows), outline->margin, rows->separator != ' ' && heading->names > 1,
                         out));
    *out = *out && doubt_raise(rows->doubts, DOUBT_ROW_NAMES, heading->short_header);
    return LMI_OK;
}

static bool is_same_text(const Cell *a, const Cell *b)
{
    return a->end - a->start == b->end - b->start &&
           memcmp(a->start, b->start, (size_t)(a->end - a->start)) == 0;
}

/* Among blanks, the labels Row 1, Row 2 must not pass for one word and a column of data. */
static lmi_error refuse_split_labels(Rows rows)
{
    Cell first[2] = {0};
    Index height = 0;
    while (rows_remain(&rows)) {
        TRY(rows_read(&rows));
        if (rows.count == 0)
            continue;
        if (rows.count < 3 || rows.cells[0].kind != CELL_WORD || rows.cells[0].is_quoted)
            return LMI_OK;
        if (height == 0)
            memcpy(first, rows.cells, sizeof first);
        if (!is_same_text(first, rows.cells) || rows.cells[1].re != first[1].re + (double)height++)
            return LMI_OK;
    }
    if (height < 2)
        return LMI_OK;
    return ROWS_FAIL(&rows, first[1].start,
                     "%.*s may be part of the label, or data; put the labels in quotes", QUOTED(&first[1]));
}

lmi_error layout_find(Rows *rows, Layout *out)
{
    Outline outline;
    Heading heading = {0};
    bool has_labels = false;
    if (rows->separator == ',' && !rows->names_separator)
        TRY(marks_doubt_pairs(rows));
    TRY(find_outline(rows_ahead(rows), &outline));
    if (outline.ends_in_text) {
        TRY(leave_out_text_columns(rows));
        TRY(find_outline(rows_ahead(rows), &outline));
    }
    TRY(skip_heading(rows, &outline, &heading));
    TRY(find_labels(rows, &outline, &heading, &has_labels));
    if (rows->separator == ' ' && has_labels)
        TRY(refuse_split_labels(rows_ahead(rows)));
    *out = (Layout){rows->next, outline.margin + has_labels, outline.count};
    return marks_find_grouping(rows, out->first_cell);
}
