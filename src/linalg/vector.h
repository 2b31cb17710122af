/* Loops over plain arrays. Sums run in a fixed order, so they do not depend on the number of threads. */
#ifndef LMI_LINALG_VECTOR_H
#define LMI_LINALG_VECTOR_H

#include <stdbool.h>

#include "src/base/index.h"

/* Compiles a function for each instruction set, and picks one when the program loads. */
#if defined(__x86_64__) && defined(HAVE_GNU_LOADER) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define VECTORIZED __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define VECTORIZED
#endif

double vector_dot(Index count, const double *a, const double *b);
double vector_norm(Index count, const double *a);
double vector_largest(Index count, const double *a); /* in magnitude */
bool vector_is_finite(Index count, const double *a);

void vector_sort(Index count, double *y); /* ascending; no entry is NaN */
void vector_zero(Index count, double *y);
void vector_copy(Index count, const double *x, double *y);
void vector_scale(Index count, double alpha, double *y);
void vector_add(Index count, double alpha, const double *x, double *y); /* y += alpha x */

#endif
