#include "src/io/table/marks.h"

#include <string.h>

/* Whether the row would be one number, or a whole one, if its comma were a decimal mark. */
static bool may_be_one_number(const Rows *rows)
{
    const Cell *cells = rows->cells;
    if (rows->count > 2 || cells[0].kind != CELL_NUMBER || cells[0].marks & ~(unsigned)MARK_DOUBTFUL_POINT)
        return false;
    return rows->count == 1
               ? rows->separators == 0
               : cells[1].kind == CELL_NUMBER && !cells[1].marks && cells[1].start == cells[0].end + 1 &&
                     strspn(cells[1].start, "0123456789") > 0;
}

/* Two columns are safe to assume, unless one heading stands over them or a pair is like 1,05. */
lmi_error marks_doubt_pairs(Rows *rows)
{
    Rows ahead = rows_ahead(rows);
    const char *pair = NULL;
    const char *telling = NULL;
    Index headings = 0;
    bool is_in_body = false;
    while (rows_remain(&ahead)) {
        TRY(rows_read(&ahead));
        is_in_body |= rows_count(&ahead, 0, CELL_NUMBER) > 0;
        headings = is_in_body ? headings : ahead.count;
        if (!is_in_body || ahead.count == 0)
            continue;
        if (headings > 1 || !may_be_one_number(&ahead))
            return LMI_OK;
        if (ahead.count == 1)
            continue;
        const char *fraction = ahead.cells[1].start;
        pair = ahead.start;
        if (!telling && (headings == 1 || (*fraction == '0' && strspn(fraction, "0123456789") > 1)))
            telling = pair;
    }
    if (pair && doubt_raise(rows->doubts, DOUBT_DECIMAL_COMMAS, telling))
        rows->separator = '\t';
    return LMI_OK;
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
