/* The derivative of a system's equations, and the least steps that solve them to first order. */
#ifndef LMI_RESTORE_JACOBIAN_H
#define LMI_RESTORE_JACOBIAN_H

#include "src/restore/system.h"

/* How a step is found. */
typedef enum {
    SOLVE_BY_SLACKS, /* an equation that has an unknown of its own leaves its error to that one */
    SOLVE_IN_DOUBLE, /* by the normal equations */
    SOLVE_BY_QR,     /* by a dense QR factorization, which keeps twice their digits */
    SOLVE_IN_QUAD    /* by the same in double-double */
} Solver;

/* The unknowns are the linear ones, and then each factor's V by columns. */
Index jacobian_columns(const System *system);

/* The predicted time of jacobian_new. */
double jacobian_seconds(const System *system, Solver solver);

typedef struct Jacobian Jacobian;

/* J has its rows times `weights` and its columns times `sizes`. `residual` is weighted too. */
typedef struct {
    const double *weights, *sizes, *residual;
    double damping;
    Solver solver;
    double most_seconds; /* for the normal equations, as predicted */
} Linearization;

/* `out` is NULL if it would take too long. */
lmi_error jacobian_new(Arena *arena, const System *system, const Linearization *at, Jacobian **out);

bool jacobian_has_slacks(const Jacobian *jacobian);

/* The d that minimizes |J d - r|^2 + damping |d|^2. */
lmi_error jacobian_solve(Jacobian *jacobian, const Quad *r, Quad *d);

#endif
