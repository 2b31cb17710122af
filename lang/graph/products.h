/* All entries of a product at a point, by BLAS, for one that is read in many. */
#ifndef LMI_LANG_GRAPH_PRODUCTS_H
#define LMI_LANG_GRAPH_PRODUCTS_H

#include "lang/graph/forward.h"

typedef struct {
    Index terms;            /* that its entries have taken so far, one by one */
    Arena *scratch;         /* while its operand is gathered */
    double *values, *sizes; /* once it is formed */
    bool was_tried;
} WholeProduct;

bool whole_product_pays(const Expr *expr, const WholeProduct *product);

/* From all the operand's entries. Frees the scratch. It forms nothing if a square could leave the range. */
lmi_error whole_product_form(Arena *arena, const Expr *expr, const Reading *operand, WholeProduct *product);

#endif
