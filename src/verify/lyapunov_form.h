/* Recognizes Lyapunov's inequality L(P) >= 0 by how it is written, which rounding cannot mislead. L is linear
 * in P alone, and v' L(P) v <= 0 wherever P is semidefinite and P v = 0. That holds for a sum of terms X P
 * and P X with any X, and -w C' P C with w > 0. */
#ifndef LMI_VERIFY_LYAPUNOV_FORM_H
#define LMI_VERIFY_LYAPUNOV_FORM_H

#include "src/verify/step.h"

typedef struct {
    const Variable *p;
    Index visits;

    /* Of the last term -w C' P C, or zeros. C is an exact matrix, or else an expression without unknowns. */
    double weight;
    const Matrix *matrix;
    const Expr *rounded;
} LyapunovForm;

/* Whether the leading block of `expr`, of the order of the symmetric P, is such an L(P) plus a constant. */
bool find_lyapunov_form(const Expr *expr, const Variable *p, LyapunovForm *out);

/* The P of P plus a constant, if it is a scalar or symmetric without a pattern; or NULL. */
const Variable *find_offset_variable(const Expr *expr);

#endif
