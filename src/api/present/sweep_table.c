#include "src/api/present/sweep_table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/api/present/page.h"

enum {
    NUMBER_WIDTH = 12,
    VERIFIED_WIDTH = 8,
    SHOWN_DIGITS = 6,
    ALL_DIGITS = 17,
    LONGEST_CELL = 40,
    MOST_SCALARS = 200
};

typedef struct {
    Page page;
    const lmi_sweep *sweep;
    TableStyle style;
    bool has_objective;
    int status_width;
    const char *scalars[MOST_SCALARS];
    Index scalar_count;
} Table;

static double scalar_named(const SweepRow *row, const char *name)
{
    for (Index k = 0; k < row->scalar_count; k++)
        if (strcmp(row->scalars[k].name, name) == 0)
            return row->scalars[k].value;
    return NAN;
}

static void add_column(Table *table, const char *name)
{
    bool is_new = strcmp(name, table->sweep->parameter) != 0;
    for (Index k = 0; is_new && k < table->scalar_count; k++)
        is_new = strcmp(table->scalars[k], name) != 0;
    if (is_new && table->scalar_count < MOST_SCALARS)
        table->scalars[table->scalar_count++] = name;
}

static void choose_columns(Table *table)
{
    table->status_width = page_wider(0, "status");
    for (const SweepRow *row = table->sweep->rows; row < table->sweep->rows + table->sweep->count; row++) {
        table->has_objective |= row->has_objective;
        table->status_width = page_wider(table->status_width, lmi_status_name(row->status));
        for (Index k = 0; k < row->scalar_count; k++)
            add_column(table, row->scalars[k].name);
    }
}

/* Names hold no commas or quotes, so CSV needs no quoting. */
static void print_cell(Table *table, const char *text, int width)
{
    Page *page = &table->page;
    bool is_first = page->size == 0 || page->text[page->size - 1] == '\n';
    if (table->style == TABLE_CSV)
        page_print(page, "%s%s", is_first ? "" : ",", text);
    else
        page_print(page, "%s%*s%s", is_first ? "" : "  ", page_wider(width, text) - page_wider(0, text), "",
                   text);
}

static void print_number(Table *table, double number, const char *column)
{
    char text[LONGEST_CELL] = "";
    bool is_csv = table->style == TABLE_CSV;
    if (isnan(number))
        (void)snprintf(text, sizeof text, "%s", is_csv ? "NaN" : "-");
    else
        (void)snprintf(text, sizeof text, "%.*g", is_csv ? ALL_DIGITS : SHOWN_DIGITS, number + 0.0);
    print_cell(table, text, page_wider(NUMBER_WIDTH, column));
}

static void print_heading(Table *table)
{
    print_cell(table, table->sweep->parameter, NUMBER_WIDTH);
    print_cell(table, "status", table->status_width);
    if (table->sweep->verifies)
        print_cell(table, "verified", VERIFIED_WIDTH);
    if (table->has_objective)
        print_cell(table, "objective", NUMBER_WIDTH);
    for (Index k = 0; k < table->scalar_count; k++)
        print_cell(table, table->scalars[k], NUMBER_WIDTH);
    page_print(&table->page, "\n");
}

/* A value that is no real number is shown by its place in the list. */
static void print_swept_value(Table *table, Index k)
{
    const Datum *value = &table->sweep->values.items[k];
    char place[LONGEST_CELL];
    (void)snprintf(place, sizeof place, "{%ld}", k + 1);
    if (!isnan(datum_real_scalar(value)))
        print_number(table, datum_real_scalar(value), table->sweep->parameter);
    else
        print_cell(table, place, page_wider(NUMBER_WIDTH, table->sweep->parameter));
}

static void print_row(Table *table, Index k)
{
    const SweepRow *row = &table->sweep->rows[k];
    print_swept_value(table, k);
    print_cell(table, lmi_status_name(row->status), table->status_width);
    if (table->sweep->verifies)
        print_cell(table, row->is_verified ? "yes" : "no", VERIFIED_WIDTH);
    if (table->has_objective)
        print_number(table, row->objective, "objective");
    for (Index column = 0; column < table->scalar_count; column++)
        print_number(table, scalar_named(row, table->scalars[column]), table->scalars[column]);
    page_print(&table->page, "\n");
}

static void print_notes(Table *table)
{
    const lmi_sweep *sweep = table->sweep;
    page_notes(&table->page, sweep->notes, sweep->note_count);
    for (Index k = 0; k < sweep->count; k++)
        for (Index n = 0; n < sweep->rows[k].note_count; n++)
            page_print(&table->page, "note: row %ld: %s\n", k + 1,
                       visible(&table->page, sweep->rows[k].notes[n]));
    if (sweep->count < sweep->values.count)
        page_print(&table->page, "note: stopped after %ld of %ld values\n", sweep->count,
                   sweep->values.count);
}

lmi_error sweep_as_table(Arena *arena, const lmi_sweep *sweep, TableStyle style, const char **out)
{
    Table table = {.page.arena = arena, .sweep = sweep, .style = style};
    choose_columns(&table);
    print_heading(&table);
    for (Index k = 0; k < sweep->count; k++)
        print_row(&table, k);
    if (style == TABLE_ALIGNED)
        print_notes(&table);
    return page_finish(&table.page, out);
}
