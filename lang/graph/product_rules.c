/* Constants, variables, and products of a constant with an expression. */
#include "lang/graph/rules.h"
#include "src/linalg/matrix/arrange.h"

/* Up to this length, a row or column of the constant is used without a look at the operand's pattern. */
enum { SHORT_LINE = 16 };

static lmi_error mark_nonzeros(Marks *marks, const Matrix *matrix)
{
    TRY(walk_spend(marks->walk, (double)(matrix_stored(matrix) + matrix->cols)));
    if (marks_expect(marks, (double)matrix_nonzeros(matrix)))
        FOR_NONZEROS (entry, matrix)
            TRY(marks_add(marks, entry.row, entry.col));
    return LMI_OK;
}

lmi_error constant_pattern(Marks *marks)
{
    return mark_nonzeros(marks, marks->expr->matrix);
}

lmi_error variable_pattern(Marks *marks)
{
    const Variable *variable = marks->expr->variable;
    if (variable->mask)
        return mark_nonzeros(marks, variable->mask);
    marks->is_full = variable->structure != STRUCTURE_DIAGONAL;
    for (Index k = 0; !marks->is_full && k < variable->rows; k++)
        TRY(marks_add(marks, k, k));
    return LMI_OK;
}

/* Both products are sums over k of matrix(k, line) × X(k, across), with X transposed for X C. */

static lmi_error push_product_term(Walk *walk, const Expr *expr, Index k, Index across, Scalar factor)
{
    bool is_left = expr->kind == EXPR_LEFT_PRODUCT;
    return push_term(walk, expr->operand, is_left ? k : across, is_left ? across : k, factor);
}

lmi_error product_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    const Matrix *matrix = expr->matrix;
    bool is_left = expr->kind == EXPR_LEFT_PRODUCT;
    Index line = is_left ? row : col;
    Index across = is_left ? col : row;
    Index length = matrix_column_start(matrix, line + 1) - matrix_column_start(matrix, line);
    Pattern pattern = {0};
    if (length > SHORT_LINE)
        TRY((is_left ? walk_pattern : walk_transposed_pattern)(walk, expr->operand, &pattern));
    Index base = across * matrix->rows;
    Index first = pattern.places ? index_lower_bound(pattern.places, pattern.count, base) : 0;
    Index end = pattern.places ? index_lower_bound(pattern.places, pattern.count, base + matrix->rows) : 0;
    if (pattern.places && SHORT_LINE * (end - first) < length) {
        for (Index p = first; p < end; p++) {
            Index k = pattern.places[p] - base;
            TRY(push_product_term(walk, expr, k, across, matrix_at(matrix, k, line)));
        }
        return LMI_OK;
    }
    TRY(walk_spend(walk, (double)(length + end - first)));
    FOR_COLUMN (entry, matrix, line) {
        while (first < end && pattern.places[first] < base + entry.row)
            first++;
        if (!pattern.places || (first < end && pattern.places[first] == base + entry.row))
            TRY(push_product_term(walk, expr, entry.row, across, entry.value));
    }
    return LMI_OK;
}

static lmi_error mark_product(Marks *marks, Index line, Index across)
{
    bool is_left = marks->expr->kind == EXPR_LEFT_PRODUCT;
    return marks_add(marks, is_left ? line : across, is_left ? across : line);
}

static bool has_nonzero(const Matrix *matrix, Index col)
{
    Cursor cursor = cursor_over(matrix, col, col + 1);
    return cursor_advance(&cursor);
}

static lmi_error mark_product_with_full(Marks *marks)
{
    const Expr *expr = marks->expr;
    Index width = expr->kind == EXPR_LEFT_PRODUCT ? expr->cols : expr->rows;
    TRY(walk_spend(marks->walk, 5 * (double)expr->matrix->cols));
    Index lines = 0;
    for (Index line = 0; line < expr->matrix->cols; line++)
        lines += has_nonzero(expr->matrix, line);
    if (!marks_expect(marks, (double)lines * (double)width))
        return LMI_OK;
    for (Index line = 0; line < expr->matrix->cols; line++)
        if (has_nonzero(expr->matrix, line))
            for (Index across = 0; across < width; across++)
                TRY(mark_product(marks, line, across));
    return LMI_OK;
}

lmi_error product_pattern(Marks *marks)
{
    if (!marks->operand.places)
        return mark_product_with_full(marks);
    const Expr *expr = marks->expr;
    bool is_left = expr->kind == EXPR_LEFT_PRODUCT;
    Matrix lines;
    TRY(walk_spend(marks->walk,
                   20 * (double)(matrix_stored(expr->matrix) + expr->matrix->rows + marks->operand.count)));
    TRY(matrix_transpose(marks->scratch, expr->matrix, false, &lines));
    for (Index p = 0; p < marks->operand.count; p++) {
        Index row = marks->operand.places[p] % expr->operand->rows;
        Index col = marks->operand.places[p] / expr->operand->rows;
        Index k = is_left ? row : col;
        if (!marks_expect(marks,
                          (double)(matrix_column_start(&lines, k + 1) - matrix_column_start(&lines, k))))
            break;
        FOR_COLUMN (entry, &lines, k)
            TRY(mark_product(marks, entry.row, is_left ? col : row));
    }
    return LMI_OK;
}

lmi_error entrywise_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    return push_term(walk, expr->operand, row, col, matrix_at(expr->matrix, row, col));
}

lmi_error entrywise_pattern(Marks *marks)
{
    const Matrix *matrix = marks->expr->matrix;
    return marks->operand.count < matrix_stored(matrix) ? same_pattern(marks) : mark_nonzeros(marks, matrix);
}

lmi_error kron_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    const Expr *x = expr->operand;
    const Matrix *c = expr->matrix;
    if (expr->kind == EXPR_LEFT_KRON)
        return push_term(walk, x, row % x->rows, col % x->cols, matrix_at(c, row / x->rows, col / x->cols));
    return push_term(walk, x, row / c->rows, col / c->cols, matrix_at(c, row % c->rows, col % c->cols));
}

lmi_error kron_pattern(Marks *marks)
{
    const Expr *x = marks->expr->operand;
    const Matrix *c = marks->expr->matrix;
    TRY(walk_spend(marks->walk, (double)(matrix_stored(c) + c->cols)));
    if (!marks_expect(marks, (double)marks->operand.count * (double)matrix_nonzeros(c)))
        return LMI_OK;
    FOR_NONZEROS (entry, c) {
        for (Index p = 0; p < marks->operand.count; p++) {
            Index row = pattern_place(&marks->operand, p) % x->rows;
            Index col = pattern_place(&marks->operand, p) / x->rows;
            if (marks->expr->kind == EXPR_LEFT_KRON)
                TRY(marks_add(marks, entry.row * x->rows + row, entry.col * x->cols + col));
            else
                TRY(marks_add(marks, row * c->rows + entry.row, col * c->cols + entry.col));
        }
    }
    return LMI_OK;
}

lmi_error inner_product_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    (void)row;
    (void)col;
    TRY(walk_spend(walk, (double)expr->matrix->cols));
    RESERVE(walk->arena, walk->terms, walk->term_room, walk->term_count + matrix_stored(expr->matrix));
    FOR_NONZEROS (entry, expr->matrix)
        TRY(push_term(walk, expr->operand, entry.row, entry.col, conj(entry.value)));
    return LMI_OK;
}

lmi_error trace_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    (void)row;
    (void)col;
    const Expr *x = expr->operand;
    TRY(walk_spend(walk, (double)x->rows));
    for (Index k = 0; k < x->rows; k++)
        if (!expr_is_product(x) || matrix_column_start(x->matrix, k + 1) > matrix_column_start(x->matrix, k))
            TRY(push_term(walk, x, k, k, 1));
    return LMI_OK;
}

static lmi_error push_conjugate(Walk *walk, const Expr *operand, Index row, Index col, Scalar factor)
{
    TRY(push_term(walk, operand, row, col, factor));
    walk->terms[walk->term_count - 1].conjugated = true;
    return LMI_OK;
}

lmi_error conjugate_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    return push_conjugate(walk, expr->operand, row, col, 1);
}

/* Re z = (z + conj z) / 2, and Im z = (z - conj z) / 2i. */
lmi_error part_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    Scalar half = expr->kind == EXPR_REAL ? 0.5 : scalar_of(0, -0.5);
    TRY(push_term(walk, expr->operand, row, col, half));
    return push_conjugate(walk, expr->operand, row, col, conj(half));
}
