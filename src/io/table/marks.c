#include "src/io/table/marks.h"

#include <string.h>

lmi_error marks_refuse_split_numbers(Rows rows)
{
    Cell padded = {0};
    while (rows_remain(&rows)) {
        TRY(rows_read(&rows));
        if (rows.count == 0)
            continue;
        const Cell *cells = rows.cells;
        if (rows.count != 2 || cells[0].kind != CELL_NUMBER || cells[0].marks || cells[1].marks ||
            cells[1].start != cells[0].end + 1)
            return LMI_OK;
        size_t digits = strspn(cells[1].start, "0123456789");
        if (digits == 0)
            return LMI_OK;
        if (!padded.start && digits > 1 && *cells[1].start == '0')
            padded = (Cell){.start = cells[0].start, .end = cells[1].end};
    }
    if (!padded.start)
        return LMI_OK;
    return ROWS_FAIL(&rows, padded.start,
                     "%.*s may be one number or two; if the commas are decimal marks, add a first line sep=;",
                     QUOTED(&padded));
}

typedef struct {
    unsigned seen;
    Cell point, comma; /* the first with each mark; one that is beyond doubt if there is any */
} Marks;

static void note_marks(Marks *marks, const Cell *cell)
{
    unsigned fresh = cell->marks & ~marks->seen;
    if (fresh & (MARK_POINT | MARK_DOUBTFUL_POINT) && !(marks->seen & MARK_POINT))
        marks->point = *cell;
    if (fresh & (MARK_COMMA | MARK_DOUBTFUL_COMMA) && !(marks->seen & MARK_COMMA))
        marks->comma = *cell;
    marks->seen |= fresh;
}

/* 1,234 is a decimal between semicolons or beside 0,5, and a thousand times as much beside 0.5. 1.234 is a
 * decimal, except beside 1.234,5. */
static lmi_error settle_marks(Rows *rows, const Marks *marks)
{
    unsigned seen = marks->seen;
    bool is_comma_decimal = seen & MARK_COMMA || rows->separator == ';';
    if (!marks->comma.start)
        return LMI_OK;
    if (seen & MARK_GROUPING_POINT && !(seen & MARK_POINT))
        rows->grouping = '.';
    else if (!is_comma_decimal && seen & MARK_POINT)
        rows->grouping = ',';
    else if (!is_comma_decimal)
        return ROWS_FAIL(rows, marks->comma.start,
                         "%.*s is ambiguous: its comma may be a decimal mark or part the thousands; save the "
                         "table with decimal points and without thousands separators",
                         QUOTED(&marks->comma));
    else if (marks->point.start)
        return ROWS_FAIL(
            rows, marks->point.start > marks->comma.start ? marks->point.start : marks->comma.start,
            "the decimal mark is ambiguous: the table holds both %.*s and %.*s; use one mark, and "
            "no thousands separators",
            QUOTED(&marks->point), QUOTED(&marks->comma));
    return LMI_OK;
}

lmi_error marks_find_grouping(Rows *rows, Index first_cell)
{
    Marks marks = {0};
    if (!strchr(rows->next, ',') && !strchr(rows->next, '\xEF'))
        return LMI_OK;
    const char *body = rows->next;
    while (rows_remain(rows)) {
        TRY(rows_read(rows));
        for (Index k = first_cell; k < rows->count; k++)
            if (rows->cells[k].kind == CELL_NUMBER)
                note_marks(&marks, &rows->cells[k]);
    }
    rows->next = body;
    return settle_marks(rows, &marks);
}
