#include "src/api/present/value_text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "src/api/present/polynomial_text.h"
#include "src/linalg/matrix/entries.h"

enum { LONGEST_ENTRY = 64, LONGEST_NAME = 256, MOST_COLUMNS = 32, MOST_IN_ONE_LINE = 6, MOST_POLES = 12 };

/* A smaller whole number is mostly a count, and is shown with all its digits. */
#define LARGEST_WHOLE 1e9

typedef struct {
    char text[LONGEST_ENTRY];
    int before_point, length;
} Cell;

static Cell format_entry(const Matrix *matrix, Index i, Index j, int digits)
{
    Cell cell = {.text = "NaN"};
    double re = creal(matrix_at(matrix, i, j)) + 0.0;
    double im = cimag(matrix_at(matrix, i, j));
    if (im != 0)
        (void)snprintf(cell.text, sizeof cell.text, "%.*g%+.*gi", digits, re, digits, im);
    else if (re == round(re) && fabs(re) < LARGEST_WHOLE)
        (void)snprintf(cell.text, sizeof cell.text, "%.0f", re);
    else if (!isnan(re))
        (void)snprintf(cell.text, sizeof cell.text, "%.*g", digits, re);
    cell.before_point = 1 + (int)strspn(cell.text + 1, "0123456789");
    cell.length = (int)strlen(cell.text);
    return cell;
}

static void print_in_one_line(Page *page, const Matrix *matrix, int digits)
{
    Index count = matrix->rows * matrix->cols;
    const char *separator = matrix->cols == 1 ? "; " : ", ";
    page_print(page, "%s", count == 1 ? " " : " [");
    for (Index k = 0; k < count; k++) {
        Cell cell = format_entry(matrix, k % matrix->rows, k / matrix->rows, digits);
        page_print(page, "%s%s", k > 0 ? separator : "", cell.text);
    }
    page_print(page, "%s", count == 1 ? "\n" : "]\n");
}

/* Each column is aligned on its decimal points. */
static void print_aligned(Page *page, const Matrix *matrix, const ValueStyle *style)
{
    Index before[MOST_COLUMNS] = {0};
    Index after[MOST_COLUMNS] = {0};
    for (Index j = 0; j < matrix->cols; j++) {
        for (Index i = 0; i < matrix->rows; i++) {
            Cell cell = format_entry(matrix, i, j, style->digits);
            before[j] = index_max(before[j], cell.before_point);
            after[j] = index_max(after[j], cell.length - cell.before_point);
        }
    }
    page_print(page, "\n");
    for (Index i = 0; i < matrix->rows; i++) {
        Index gap = style->indent + 2;
        for (Index j = 0; j < matrix->cols; j++) {
            Cell cell = format_entry(matrix, i, j, style->digits);
            page_print(page, "%*s%s", (int)(gap + before[j] - cell.before_point), "", cell.text);
            gap = 2 + after[j] - (cell.length - cell.before_point);
        }
        page_print(page, "\n");
    }
}

static bool print_matrix(Page *page, const Datum *value, const ValueStyle *style)
{
    const Matrix *matrix = &value->matrix;
    bool shown = value->kind == DATUM_MATRIX && matrix->rows <= style->most_rows &&
                 matrix->cols <= index_min(style->most_cols, MOST_COLUMNS);
    if (!shown)
        page_print(page, " (%ld×%ld)\n", matrix->rows, matrix->cols);
    else if (index_min(matrix->rows, matrix->cols) <= 1 && matrix->rows * matrix->cols <= MOST_IN_ONE_LINE)
        print_in_one_line(page, matrix, style->digits);
    else
        print_aligned(page, matrix, style);
    return shown;
}

static bool print_items(Page *page, const char *name, const Datum *list, const ValueStyle *style)
{
    bool whole = true;
    for (Index k = 0; k < list->count; k++) {
        char item_name[LONGEST_NAME];
        (void)snprintf(item_name, sizeof item_name, "%s{%ld}", name, k + 1);
        whole &= page_value(page, item_name, &list->items[k], style);
    }
    return whole;
}

static void print_count(Page *page, Index count, const char *noun)
{
    page_print(page, "%ld %s%s", count, noun, count == 1 ? "" : "s");
}

/* Its matrices are shown only in a saved result. A pair of complex poles is shown once. */
static bool print_system(Page *page, const char *name, const Datum *system, const ValueStyle *style)
{
    const Matrix *d = &system->items[SYSTEM_D].matrix;
    const Matrix *poles = &system->matrix;
    double period = datum_real_scalar(&system->items[SYSTEM_PERIOD]);
    page_print(page, "%*s%s = a system with ", style->indent, "", name);
    print_count(page, d->cols, "input");
    page_print(page, ", ");
    print_count(page, d->rows, "output");
    page_print(page, " and ");
    print_count(page, system->items[SYSTEM_A].matrix.rows, "state");
    if (period > 0)
        page_print(page, ", sampled every %.*g", style->digits, period);
    page_print(page, "%s", period < 0 ? ", in discrete time" : "");
    if (system->items[SYSTEM_A].matrix.rows == 0) {
        ValueStyle inner = *style;
        inner.indent += 2;
        page_print(page, "\n");
        return page_value(page, "D", &system->items[SYSTEM_D], &inner);
    }
    Index shown = 0;
    for (Index k = 0; k < poles->rows && shown <= MOST_POLES; k++) {
        Scalar pole = matrix_entry(poles, k);
        if (cimag(pole) < 0)
            continue;
        if (shown++ == 0)
            page_print(page, "\n%*spoles: ", style->indent + 2, "");
        else
            page_print(page, ", ");
        if (shown > MOST_POLES)
            page_print(page, "...");
        else
            page_print(page, "%.*g", style->digits, creal(pole) + 0.0);
        if (shown <= MOST_POLES && cimag(pole) > 0)
            page_print(page, "±%.*gi", style->digits, cimag(pole));
    }
    page_print(page, "\n");
    return false;
}

bool page_value(Page *page, const char *name, const Datum *value, const ValueStyle *style)
{
    if (value->is_system)
        return print_system(page, name, value, style);
    if (value->is_polynomial)
        return page_polynomial(page, name, value, style);
    if (value->kind == DATUM_LIST && value->count > 0 && value->count <= style->most_items)
        return print_items(page, name, value, style);
    page_print(page, "%*s%s =", style->indent, "", name);
    if (value->kind == DATUM_LIST) {
        page_print(page, " (a list of %ld)\n", value->count);
        return value->count == 0;
    }
    if (value->kind == DATUM_TEXT || value->kind == DATUM_UNUSABLE) {
        page_print(page, " \"%s\"\n", visible(page, value->text));
        return true;
    }
    return print_matrix(page, value, style);
}
