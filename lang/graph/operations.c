#include "lang/graph/rules.h"

/* Results that are always 1×1 need no pattern. */
static const Operation OPERATIONS[EXPR_KINDS] = {
    [EXPR_CONSTANT] = {NULL, constant_pattern},
    [EXPR_VARIABLE] = {NULL, variable_pattern},
    [EXPR_SUM] = {sum_terms, sum_pattern},
    [EXPR_LEFT_PRODUCT] = {product_terms, product_pattern},
    [EXPR_RIGHT_PRODUCT] = {product_terms, product_pattern},
    [EXPR_ENTRYWISE] = {entrywise_terms, entrywise_pattern},
    [EXPR_LEFT_KRON] = {kron_terms, kron_pattern},
    [EXPR_RIGHT_KRON] = {kron_terms, kron_pattern},
    [EXPR_INNER_PRODUCT] = {inner_product_terms, NULL},
    [EXPR_TRACE] = {trace_terms, NULL},
    [EXPR_TRANSPOSE] = {transpose_terms, transpose_pattern},
    [EXPR_CONJUGATE] = {conjugate_terms, same_pattern},
    [EXPR_REAL] = {part_terms, same_pattern},
    [EXPR_IMAGINARY] = {part_terms, same_pattern},
    [EXPR_RESHAPE] = {reshape_terms, same_pattern},
    [EXPR_SELECT] = {select_terms, select_pattern},
    [EXPR_BAND] = {band_terms, band_pattern},
    [EXPR_DIAGONAL_OF] = {diagonal_of_terms, diagonal_of_pattern},
    [EXPR_FROM_DIAGONAL] = {from_diagonal_terms, from_diagonal_pattern},
    [EXPR_BLOCKS] = {blocks_terms, blocks_pattern},
    [EXPR_PATCH] = {patch_terms, patch_pattern},
};

const Operation *operation_of(const Expr *expr)
{
    return &OPERATIONS[expr->kind];
}
