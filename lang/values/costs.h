/* What work on constants costs, in the steps of lang/syntax/budget.h. The figures are measured on one core.
 * A result that is too large to store costs nothing, so that it gets that error. */
#ifndef LMI_LANG_VALUES_COSTS_H
#define LMI_LANG_VALUES_COSTS_H

#include "lang/values/value.h"

/* For each of the n³ of a real matrix of order n. */
#define CUBIC_PRODUCT 0.04
#define CUBIC_FACTORIZATION 0.025
#define CUBIC_SINGULAR_VALUES 0.25
#define CUBIC_SINGULAR_VECTORS 3.0
#define CUBIC_SCHUR_FORM 7.0
#define CUBIC_RICCATI 100.0
#define CUBIC_HINF_NORM 150.0

/* For each entry. */
#define STEPS_OF_ARITHMETIC 4.0
#define STEPS_OF_A_FUNCTION 25.0

double steps_to_read(const Matrix *matrix);
double steps_to_read_value(const Value *value); /* 0 for what is no matrix */
double steps_to_make(const Matrix *matrix);
double steps_to_move(const Matrix *matrix); /* its entries, into another */

/* A function of each entry. */
double steps_to_map(const Matrix *matrix, UnaryFunction f);
double steps_to_zip(const Matrix *a, const Matrix *b, BinaryFunction f);

double steps_to_multiply(const Matrix *a, const Matrix *b);
double steps_of_kron(const Matrix *a, const Matrix *b);

/* A dense method with that cubic cost. None runs on a matrix that is not finite. */
double steps_to_factor(const Matrix *matrix, double cubic);

double steps_to_solve(const Matrix *a, Index columns);
double steps_of_eigen(const Matrix *matrix, bool with_vectors);
double steps_of_exponential(const Matrix *matrix, double factor); /* of that multiple of it */

#endif
