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
    Product *products; /* ascending by variable */
    Index count, stacked_rows;
    Index *others;       /* the remaining unknowns, ascending, */
    Sparse coefficients; /* with a column for each, and a row for each of the cone's entries */
} Inequality;

typedef struct {
    MatrixVariable *variables; /* balanced */
    bool *is_in_products_only;
    Index variable_count;
    Inequality *inequalities;
    Index count;
} Survey;

/* Finds no inequalities unless they are most of the problem, and one is of Lyapunov's kind. */
lmi_error survey_new(Arena *arena, Ipm *ipm, Survey *out);

#endif
