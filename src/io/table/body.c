#include "src/io/table/body.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "src/io/table/layout.h"
#include "src/linalg/matrix/storage.h"

/* Of a column so far. */
typedef struct {
    double sum, size;
} Total;

typedef struct {
    Rows rows;
    Layout layout;
    Index height, width;
    Scalar *values; /* by rows */
    Index room;
    Total *totals;
    bool is_complex;
    const char *gap; /* the first empty row since the last with numbers, or NULL */
    bool gap_has_cells;
} Table;

/* Blames the first row if it alone differs. */
static lmi_error refuse_width(const Table *table, Index width)
{
    const Rows *rows = &table->rows;
    bool blames_first =
        table->height == 1 && width > table->width && rows->count == table->layout.usual_count;
    Index own = blames_first ? table->width : width;
    const char *other = blames_first ? rows->start : table->layout.body;
    bool may_be_one_column = rows->separator == ',' && width + table->width == 3;
    return ROWS_FAIL(rows, blames_first ? table->layout.body : rows->start,
                     "rows must have equally many entries: this one has %ld, and line %ld has %ld%s", own,
                     text_place(rows->text, other).line, width + table->width - own,
                     may_be_one_column ? "; if the commas are decimal marks, add a first line sep=;" : "");
}

/* In a single column, a blank line is an empty cell. */
static lmi_error check_row(const Table *table, Index width)
{
    const Rows *rows = &table->rows;
    if (table->gap && (table->gap_has_cells || table->width == 1))
        return ROWS_FAIL(rows, table->gap,
                         "this row is empty, but more follow; remove it, or fill it with 0");
    for (Index k = 0; k < rows->count; k++) {
        bool is_spare = k < table->layout.first_cell && width > 0;
        if (!is_spare && rows->cells[k].kind != CELL_NUMBER)
            return refuse_cell(rows, k, table->height == 0 && rows->cells[0].kind != CELL_NUMBER);
    }
    return width == table->width ? LMI_OK : refuse_width(table, width);
}

/* A spreadsheet's row of totals: called so, and within rounding of the sums above it. */
static bool is_total(const Table *table)
{
    static const double rounding = 1e-2;
    const Cell *numbers = table->rows.cells + table->layout.first_cell;
    if (table->layout.first_cell == 0 || table->height < 2 || numbers[-1].kind != CELL_WORD ||
        (strncasecmp(numbers[-1].start, "total", strlen("total")) != 0 &&
         strncasecmp(numbers[-1].start, "sum", strlen("sum")) != 0))
        return false;
    for (Index j = 0; j < table->width; j++)
        if (fabs(table->totals[j].sum - numbers[j].re) > rounding * table->totals[j].size)
            return false;
    return true;
}

static lmi_error add_row(Table *table)
{
    const Rows *rows = &table->rows;
    Index width = index_max(rows->count - table->layout.first_cell, 0);
    if (table->height == 0) {
        table->width = width;
        ALLOCATE(rows->arena, table->totals, width);
    }
    TRY(check_row(table, width));
    if (is_total(table))
        return ROWS_FAIL(rows, rows->start,
                         "this row is the total of those above; remove it, or rename it if it is data");
    RESERVE(rows->arena, table->values, table->room, (table->height + 1) * width);
    for (Index j = 0; j < width; j++) {
        const Cell *cell = &rows->cells[table->layout.first_cell + j];
        table->values[table->height * width + j] = scalar_of(cell->re, cell->im);
        table->totals[j].sum += cell->re;
        table->totals[j].size += fabs(cell->re) + fabs(cell->im);
        table->is_complex |= cell->im != 0;
    }
    table->height++;
    table->gap = NULL;
    return LMI_OK;
}

static lmi_error read_body(Table *table)
{
    Rows *rows = &table->rows;
    while (rows_remain(rows)) {
        TRY(rows_read(rows));
        if (rows->count > 0) {
            TRY(add_row(table));
        } else if (!table->gap_has_cells) {
            table->gap_has_cells = rows->separators > 0;
            table->gap = table->gap && !table->gap_has_cells ? table->gap : rows->start;
        }
    }
    if (table->width == 0)
        return ROWS_FAIL(rows, table->layout.body, "the table holds labels, but no numbers");
    return LMI_OK;
}

static lmi_error make_matrix(Arena *arena, const Table *table, Matrix *out)
{
    TRY(matrix_new(arena, table->height, table->width, table->is_complex, out));
    for (Index i = 0; i < table->height; i++) {
        for (Index j = 0; j < table->width; j++) {
            TRY(check_at_step(arena_context(arena), i * table->width + j));
            Scalar value = table->values[i * table->width + j];
            out->re[i + j * table->height] = creal(value);
            if (table->is_complex)
                out->im[i + j * table->height] = cimag(value);
        }
    }
    return matrix_settle(arena, out);
}

static lmi_error read_table(Arena *arena, Arena *scratch, const Text *text, Doubts *doubts, Matrix *out)
{
    Table table = {0};
    TRY(rows_start(scratch, text, doubts, &table.rows));
    TRY(layout_find(&table.rows, &table.layout));
    TRY(read_body(&table));
    return make_matrix(arena, &table, out);
}

lmi_error table_read_body(Arena *arena, const Text *text, Doubts *doubts, Matrix *out)
{
    Arena *scratch = NULL;
    TRY(arena_child(arena, &scratch));
    lmi_error error = read_table(arena, scratch, text, doubts, out);
    arena_free(scratch);
    return error;
}
