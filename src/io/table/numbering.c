#include "src/io/table/numbering.h"

#include <math.h>

enum { FIRST_YEAR = 1900, LAST_YEAR = 2100 };

typedef struct {
    Index count, quoted;
    double first, last, step, least, most;
    bool has_fraction, is_uneven, fails_to_rise, fails_to_fall;
} Sequence;

static void extend(Sequence *s, const Cell *cell)
{
    if (cell->kind != CELL_NUMBER)
        return;
    double step = cell->re - s->last;
    if (s->count == 0)
        s->first = s->least = s->most = cell->re;
    s->has_fraction |= cell->re != floor(cell->re);
    s->is_uneven |= s->count > 1 && !(fabs(step - s->step) < 1e-6 * fabs(step));
    s->fails_to_rise |= s->count > 0 && !(step > 0);
    s->fails_to_fall |= s->count > 0 && !(step < 0);
    s->step = s->count > 0 ? step : 1;
    s->last = cell->re;
    s->least = fmin(s->least, cell->re);
    s->most = fmax(s->most, cell->re);
    s->quoted += cell->is_quoted;
    s->count++;
}

static Sequence across(const Rows *rows, Index first)
{
    Sequence s = {0};
    for (Index k = first; k < rows->count; k++)
        extend(&s, &rows->cells[k]);
    return s;
}

/* The rows that remain: their first column, and what the rest of them is like. */
typedef struct {
    Sequence down;
    Index height, with_fraction, with_quotes;
} Body;

static lmi_error survey_body(Rows rows, Index margin, Body *out)
{
    *out = (Body){0};
    while (rows_remain(&rows)) {
        TRY(rows_read(&rows));
        if (rows.count <= margin)
            continue;
        Sequence rest = across(&rows, margin + 1);
        extend(&out->down, &rows.cells[margin]);
        out->height++;
        out->with_fraction += across(&rows, margin).has_fraction;
        out->with_quotes += rest.quoted > 0;
    }
    return LMI_OK;
}

static bool counts_from(const Sequence *s, double first)
{
    return s->count > 0 && s->first == first && s->step == 1 && !s->is_uneven;
}

static bool are_years(const Sequence *s)
{
    return s->count > 0 && !s->has_fraction && s->least >= FIRST_YEAR && s->most <= LAST_YEAR &&
           !(s->fails_to_rise && s->fails_to_fall);
}

lmi_error may_be_headings(const Rows *rows, Index margin, bool *out)
{
    Sequence s = across(rows, margin);
    bool has_corner = rows->cells[margin].kind == CELL_WORD;
    bool is_run = s.count >= 2 && !s.is_uneven && (fabs(s.step) == 1 || s.count >= 3);
    bool is_grid =
        !s.has_fraction && (has_corner ? s.count >= 3 && !s.fails_to_rise : is_run && counts_from(&s, 0));
    bool is_quoted = s.quoted == s.count && !s.has_fraction;
    Body body;
    *out = are_years(&s) && (has_corner || is_run);
    if (*out || !(is_grid || is_quoted))
        return LMI_OK;
    TRY(survey_body(rows_ahead(rows), margin, &body));
    *out = (is_grid && body.height >= 2 && body.with_fraction == body.height) ||
           (is_quoted && s.count >= 2 && body.with_quotes == 0);
    return LMI_OK;
}

/* 2 where chance would hardly give such numbers, and 1 where it seldom would. Two are always in order. */
static int sign_of_labels(const Sequence *s)
{
    bool is_ordered = !(s->fails_to_rise && s->fails_to_fall);
    if (is_ordered && (s->count >= 4 || (s->count == 3 && !s->is_uneven) || (s->count >= 2 && are_years(s))))
        return 2;
    return counts_from(s, 0) || counts_from(s, 1) || are_years(s) || (s->count == 3 && !s->fails_to_rise);
}

lmi_error edges_are_labels(const Rows *rows, Index margin, bool *out)
{
    Sequence top = across(rows, margin + 1);
    Body body;
    TRY(survey_body(rows_ahead(rows), margin, &body));
    bool is_quoted = body.with_quotes == 0 && top.quoted + body.down.quoted > 0;
    *out = top.count == 0 || body.down.count == 0 || is_quoted ||
           sign_of_labels(&top) + sign_of_labels(&body.down) >= 2;
    return LMI_OK;
}

lmi_error may_be_row_names(Rows rows, Index margin, bool may_skip, bool *out)
{
    Body body;
    TRY(survey_body(rows, margin, &body));
    const Sequence *s = &body.down;
    *out = s->count == body.height &&
           (may_skip ? !s->has_fraction && s->least >= 0 : s->count >= 2 && counts_from(s, 1));
    return LMI_OK;
}
