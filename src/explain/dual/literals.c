/* Constants as expressions of the language. */
#include "src/explain/dual/primal.h"
#include "src/linalg/matrix/entries.h"

enum { MOST_ON_ONE_LINE = 16 };

bool is_comparable(const Value *value)
{
    Index row = 0;
    Index col = 0;
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        if (!is_comparable(&value->list->items[k]))
            return false;
    if (value->kind == VALUE_MATRIX)
        return !matrix_find_nan(&value->constant->matrix, &row, &col);
    return value->kind == VALUE_LIST || (value->kind == VALUE_NUMBER && !scalar_is_nan(value->number));
}

static Phrase scalar_text(Scalar value)
{
    Digits re = shortest_text(creal(value));
    if (cimag(value) == 0)
        return phrase("%s", re.text);
    return phrase("%s%s%si", re.text, cimag(value) < 0 ? "" : "+", shortest_text(cimag(value)).text);
}

static void write_dense(Algebra *a, Page *page, const Matrix *m)
{
    const char *between_rows = matrix_size(m) <= MOST_ON_ONE_LINE ? "; " : "\n    ";
    page_print(page, "[");
    for (Index k = 0; k < matrix_size(m) && algebra_goes_on(a); k++) {
        if (k > 0)
            page_print(page, "%s", k % m->cols == 0 ? between_rows : ", ");
        page_print(page, "%s", scalar_text(matrix_at(m, k / m->cols, k % m->cols)).text);
    }
    page_print(page, "]");
}

static void write_sparse(Algebra *a, Page *page, const Matrix *m)
{
    page_print(page, "sparse(");
    for (int field = 0; field < 3; field++) {
        Index count = 0;
        FOR_NONZEROS (entry, m) {
            Scalar fields[] = {(double)(entry.row + 1), (double)(entry.col + 1), entry.value};
            if (!algebra_goes_on(a))
                return;
            write_column_entry(page, count++, scalar_text(fields[field]).text);
        }
        page_print(page, "%s], ", count == 0 ? "[" : "");
    }
    page_print(page, "%ld, %ld)", m->rows, m->cols);
}

void write_literal(Algebra *a, Page *page, const Value *value)
{
    if (value->kind == VALUE_NUMBER) {
        page_print(page, value->times_identity ? "(%s)*I" : "%s", scalar_text(value->number).text);
    } else if (value->kind == VALUE_MATRIX) {
        const Matrix *m = &value->constant->matrix;
        bool is_sparse = m->start || matrix_size(m) == 0;
        if (algebra_admits_numbers(a, is_sparse ? 3 * matrix_nonzeros(m) : matrix_size(m)))
            (is_sparse ? write_sparse : write_dense)(a, page, m);
    } else if (algebra_admits_numbers(a, value->list->count)) {
        page_print(page, "{");
        for (Index k = 0; k < value->list->count; k++) {
            page_print(page, "%s", k > 0 ? ", " : "");
            write_literal(a, page, &value->list->items[k]);
        }
        page_print(page, "}");
    }
}
