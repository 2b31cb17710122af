#include "src/api/present/polynomial_text.h"

#include <math.h>

#include "src/linalg/matrix/entries.h"

enum {
    MOST_TERMS = 200,
    MOST_ENTRIES = 36,
    MOST_POINTS = 12,
    MOST_COORDINATES = 8,
    WIDEST_LINE = 90,
    POINT_DIGITS = 6
};

static Scalar coefficient_of(const Datum *coefficients, Index term, Index place)
{
    return coefficients->kind == DATUM_LIST ? matrix_entry(&coefficients->items[term].matrix, place)
                                            : matrix_entry(&coefficients->matrix, term);
}

static void print_term(Page *page, const Datum *parts, Index term, Scalar coefficient, bool is_first,
                       int digits)
{
    const Matrix *exponents = &parts[POLYNOMIAL_EXPONENTS].matrix;
    bool is_negative = cimag(coefficient) == 0 && creal(coefficient) < 0;
    bool is_bare = cimag(coefficient) == 0 && fabs(creal(coefficient)) == 1;
    page_print(page, "%s", is_first ? (is_negative ? " -" : " ") : is_negative ? " - " : " + ");
    if (cimag(coefficient) != 0)
        page_print(page, "(%.*g%+.*gi)", digits, creal(coefficient), digits, cimag(coefficient));
    else if (!is_bare)
        page_print(page, "%.*g", digits, fabs(creal(coefficient)));
    for (Index k = 0; k < exponents->cols; k++) {
        double power = creal(matrix_at(exponents, term, k));
        if (power == 0)
            continue;
        page_print(page, "%s%s", is_bare ? "" : "*", parts[POLYNOMIAL_INDETERMINATES].items[k].text);
        if (power > 1)
            page_print(page, "^%.0f", power);
        is_bare = false;
    }
    page_print(page, "%s", is_bare ? "1" : "");
}

static void print_entry(Page *page, const Datum *parts, Index place, const ValueStyle *style)
{
    Index line_start = page->size;
    bool is_first = true;
    for (Index term = 0; term < parts[POLYNOMIAL_EXPONENTS].matrix.rows; term++) {
        Scalar coefficient = coefficient_of(&parts[POLYNOMIAL_COEFFICIENTS], term, place);
        if (coefficient == 0)
            continue;
        if (page->size - line_start > WIDEST_LINE) {
            page_print(page, " ...\n%*s", style->indent + 3, "");
            line_start = page->size;
        }
        print_term(page, parts, term, coefficient, is_first, style->digits);
        is_first = false;
    }
    page_print(page, "%s\n", is_first ? " 0" : "");
}

bool page_polynomial(Page *page, const char *name, const Datum *polynomial, const ValueStyle *style)
{
    const Datum *coefficients = &polynomial->items[POLYNOMIAL_COEFFICIENTS];
    Index terms = polynomial->items[POLYNOMIAL_EXPONENTS].matrix.rows;
    Matrix shape =
        coefficients->kind == DATUM_LIST ? coefficients->items->matrix : (Matrix){.rows = 1, .cols = 1};
    if (terms * matrix_size(&shape) > MOST_TERMS || matrix_size(&shape) > MOST_ENTRIES) {
        page_print(page, "%*s%s = (a %ld×%ld polynomial with %ld monomials)\n", style->indent, "", name,
                   shape.rows, shape.cols, terms);
        return false;
    }
    for (Index row = 0; row < shape.rows; row++) {
        for (Index col = 0; col < shape.cols; col++) {
            page_print(page, "%*s%s", style->indent, "", name);
            if (shape.rows > 1 && shape.cols > 1)
                page_print(page, "(%ld, %ld)", row + 1, col + 1);
            else if (matrix_size(&shape) > 1)
                page_print(page, "(%ld)", row + col + 1);
            page_print(page, " =");
            print_entry(page, polynomial->items, row + col * shape.rows, style);
        }
    }
    return true;
}

/* A point at infinity is the end of a line. */
bool page_points(Page *page, const SetPoints *points)
{
    for (Index k = 0; k < index_min(points->at.cols, MOST_POINTS); k++) {
        bool is_far = false;
        page_print(page, "    at");
        for (Index i = 0; i < points->at.rows; i++) {
            double x = creal(matrix_at(&points->at, i, k)) + 0.0;
            double slope = creal(matrix_at(&points->directions, i, k));
            is_far |= slope != 0;
            if (i >= MOST_COORDINATES)
                continue;
            page_print(page, "%s %s = ", i > 0 ? "," : "", points->names[i]);
            if (x != 0 || slope == 0)
                page_print(page, "%.*g", POINT_DIGITS, x);
            if (slope != 0)
                page_print(page, x != 0 ? "%+.*g*t" : "%.*g*t", POINT_DIGITS, slope);
        }
        page_print(page, "%s%s\n", points->at.rows > MOST_COORDINATES ? ", ..." : "",
                   is_far ? ", as t grows without limit" : "");
    }
    if (points->at.cols > MOST_POINTS)
        page_print(page, "    and at %ld more\n", points->at.cols - MOST_POINTS);
    return points->at.cols <= MOST_POINTS && (points->at.rows <= MOST_COORDINATES || points->at.cols == 0);
}
