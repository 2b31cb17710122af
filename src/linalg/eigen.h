/* Eigenvalues of dense symmetric matrices, in a workspace that is made once. */
#ifndef LMI_LINALG_EIGEN_H
#define LMI_LINALG_EIGEN_H

#include "src/base/arena.h"

typedef struct Eigen Eigen;

lmi_error eigen_new(Arena *arena, Index largest_order, Eigen **out);

/* Each reads and destroys the lower triangle of `a`, gives ascending values, and is false if it fails. */

bool eigen_values(Eigen *eigen, Index order, double *a, double *values);

/* Leaves the eigenvectors in `a`. */
bool eigen_decompose(Eigen *eigen, Index order, double *a, double *values);

/* The eigenpairs on one side of zero: whichever has fewer. They live in the workspace. */
typedef struct {
    bool positive;
    Index count;
    double *values, *vectors;
} EigenSide;

bool eigen_smaller_side(Eigen *eigen, Index order, double *a, EigenSide *side);

#endif
