/* Where a problem's matrix variables enter its semidefinite cones as products (factors.h). */
#ifndef LMI_IPM_STRUCTURE_SURVEY_H
#define LMI_IPM_STRUCTURE_SURVEY_H

#include "src/ipm/state.h"
#include "src/ipm/structure/factors.h"

typedef struct {
    Index variable;
    Factors factors;
    Index row; /* of L, when the cone's factors are stacked; R comes next */
} Product;

/* A cone whose unknowns are nearly all in products. */
typedef struct {
    IpmCone *cone;
    Product *products; /* ascending by variable, which may have several */
    Index count, stacked_rows;
    Index *others;       /* the remaining unknowns, ascending, */
    Sparse coefficients; /* with a column for each, and a row for each of the cone's entries */
} Inequality;

static inline bool is_first_of_its_variable(const Inequality *own, const Product *product)
{
    return product == own->products || product[-1].variable != product->variable;
}

typedef struct {
    MatrixVariable *variables; /* balanced */
    bool *is_among_others;     /* in some inequality */
    bool *is_in_products;      /* in some inequality, and among the others in none */
    bool *is_in_products_only; /* in no other cone either */
    Index variable_count;
    Inequality *inequalities;
    Index count;
} Survey;

/* Leaves `out` NULL unless such cones are most of the problem, and one is of Lyapunov's kind. Else it marks
 * them. */
lmi_error survey_new(Ipm *ipm, const Survey **out);

#endif
