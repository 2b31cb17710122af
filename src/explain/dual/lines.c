/* The dual's lines, and the text of the model that they make. */
#include <string.h>

#include "src/explain/dual/dual.h"

void add_line(Dual *d, Line form)
{
    Line *line = algebra_allocate(d->algebra, 1, sizeof *line);
    if (!line)
        return;
    *line = form;
    *(d->last_line ? &d->last_line->next : &d->lines) = line;
    d->last_line = line;
}

void add_contribution(Dual *d, Gradient *gradient, Contribution form)
{
    Contribution *contribution = algebra_allocate(d->algebra, 1, sizeof *contribution);
    if (!contribution)
        return;
    *contribution = form;
    *(gradient->last ? &gradient->last->next : &gradient->first) = contribution;
    gradient->last = contribution;
}

/* Gives the indent within them. */
static int open_clauses(Algebra *a, Page *page, const Clause *clause, int indent)
{
    if (!clause)
        return indent;
    indent = open_clauses(a, page, clause->outer, indent);
    page_print(page, "%*s%s\n", indent, "", clause_text(a, clause));
    return indent + 2;
}

static void write_line(Page *page, const Line *line, int indent)
{
    page_print(page, "%*s", indent, "");
    if (line->label)
        page_print(page, "%s: ", line->label);
    if (line->role == LINE_VARIABLE || line->role == LINE_REPORT)
        page_print(page, line->role == LINE_VARIABLE ? "var " : "report ");
    page_print(page, "%s", line->left);
    if (line->relation)
        page_print(page, " %s", line->relation);
    if (line->right)
        page_print(page, " %s", line->right);
    page_print(page, "\n");
}

static void close_clauses(Page *page, int indent, int margin)
{
    for (indent -= 2; indent >= margin; indent -= 2)
        page_print(page, "%*send\n", indent, "");
}

/* Neighbours under the very same clauses share their loops. */
static void write_role(const Dual *d, Page *page, LineRole role, int margin)
{
    const Clause *open = NULL;
    int indent = margin;
    for (const Line *line = d->lines; line; line = line->next) {
        if (line->role != role)
            continue;
        if (line->clauses != open) {
            close_clauses(page, indent, margin);
            open = line->clauses;
            indent = open_clauses(d->algebra, page, open, margin);
        }
        write_line(page, line, indent);
    }
    close_clauses(page, indent, margin);
}

Index count_lines(const Dual *d, LineRole first, LineRole last)
{
    Index count = 0;
    for (const Line *line = d->lines; line; line = line->next)
        count += line->role >= first && line->role <= last;
    return count;
}

static void write_paragraph(const Dual *d, Page *page, const char *opening, LineRole first, LineRole last)
{
    if (count_lines(d, first, last) > 0)
        page_print(page, "%s", opening);
    for (LineRole role = first; role <= last; role++)
        write_role(d, page, role, first == LINE_STATIONARY ? 2 : 0);
}

static void write_lines(const Dual *d, Page *page)
{
    write_paragraph(d, page, "\n", LINE_TABLE, LINE_NAME);
    page_print(page, "\n");
    write_role(d, page, LINE_OBJECTIVE, 0);
    write_paragraph(d, page, "subject to\n", LINE_STATIONARY, LINE_CONE);
    write_paragraph(d, page, "\n", LINE_REPORT, LINE_REPORT);
}

lmi_error dual_write(Dual *d, const char **out)
{
    Page rest = {.arena = d->algebra->arena};
    Page page = {.arena = d->algebra->arena};
    const char *text = NULL;
    TRY(write_opening_guards(d, &rest));
    write_lines(d, &rest);
    write_closing_guard(d, &rest);
    TRY(page_finish(&rest, &text));
    write_heading(d, &page);
    TRY(write_passages(d->primal, text, &page));
    page_print(&page, "%s", text + (d->primal->passage_count == 0 && text[0] == '\n'));
    TRY(algebra_error(d->algebra));
    return page_finish(&page, out);
}
