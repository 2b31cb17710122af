/* A Cholesky factorization that proves what it finds. */
#ifndef LMI_JUDGE_DEFINITE_H
#define LMI_JUDGE_DEFINITE_H

#include "src/linalg/dense.h"

/* The power of two whose square brings a positive number near 1. */
double unit_diagonal_scale(double diagonal);

/* Whether every symmetric matrix near B is positive definite: those whose row k differs from B's by at most
 * radii[k] in the 1-norm. B's diagonal must be near 1. Its lower triangle is destroyed. */
bool is_surely_definite(Dense b, const double *radii);

#endif
