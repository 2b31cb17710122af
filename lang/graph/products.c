#include "lang/graph/products.h"

#include "src/linalg/dense.h"

enum { MOST_WHOLE_ENTRIES = 1 << 22, FLOPS_FOR_A_TERM = 200, SHORTEST_LINE = 4 };

/* Products of two squares of such sizes are still normal numbers. */
#define LARGEST_SIZE 1e70

bool whole_product_pays(const Expr *expr, const WholeProduct *product)
{
    Index entries = expr_size(expr) + expr_size(expr->operand);
    Index length = expr->matrix->rows;
    return !product->was_tried && !expr->is_complex && !expr->matrix->start && length >= SHORTEST_LINE &&
           entries <= MOST_WHOLE_ENTRIES && expr_size(expr) > length &&
           4 * product->terms >= entries + length * expr_size(expr) / FLOPS_FOR_A_TERM;
}

static bool square_in_range(double size, double *square)
{
    *square = size * size;
    return size == 0 || (size > 1 / LARGEST_SIZE && size < LARGEST_SIZE);
}

static void multiply(const Expr *expr, double *constant, double *operand, double *out)
{
    Dense c = dense_view(expr->matrix->rows, expr->matrix->cols, constant);
    Dense x = dense_view(expr->operand->rows, expr->operand->cols, operand);
    bool is_left = expr->kind == EXPR_LEFT_PRODUCT;
    dense_product(1, is_left ? dense_transposed(c) : x, is_left ? x : c, 0,
                  dense_view(expr->rows, expr->cols, out));
}

lmi_error whole_product_form(Arena *arena, const Expr *expr, const Reading *operand, WholeProduct *product)
{
    double *values = NULL;
    double *squares = NULL;
    double *constant_squares = NULL;
    bool is_in_range = true;
    product->was_tried = true;
    ALLOCATE(product->scratch, values, expr_size(expr->operand));
    ALLOCATE(product->scratch, squares, expr_size(expr->operand));
    ALLOCATE(product->scratch, constant_squares, matrix_size(expr->matrix));
    for (Index k = 0; k < expr_size(expr->operand); k++) {
        values[k] = creal(operand[k].value);
        is_in_range &= square_in_range(operand[k].size, &squares[k]) && isfinite(values[k]);
    }
    for (Index k = 0; k < matrix_size(expr->matrix); k++)
        is_in_range &= square_in_range(fabs(expr->matrix->re[k]), &constant_squares[k]);
    if (is_in_range) {
        ALLOCATE(arena, product->sizes, expr_size(expr));
        ALLOCATE(arena, product->values, expr_size(expr));
        multiply(expr, expr->matrix->re, values, product->values);
        multiply(expr, constant_squares, squares, product->sizes);
        for (Index k = 0; k < expr_size(expr); k++)
            product->sizes[k] = sqrt(product->sizes[k]);
    }
    arena_free(product->scratch);
    return LMI_OK;
}
