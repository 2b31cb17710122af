/* The chain of reductions from the user's problem to the one that a solver gets. */
#ifndef LMI_SOLVE_PATH_H
#define LMI_SOLVE_PATH_H

#include "src/prepare/balance.h"
#include "src/solve/solve.h"

typedef struct {
    const Reduction *input;
    const Reduction *first;    /* what `balanced` was before the coordinates were changed for another try */
    const Reduction *balanced; /* a program after presolve and balancing: certificates are judged here */
    const Reduction *solved;   /* what the solver gets */
    const Reduction *judged;   /* where residuals are judged: a file's own data, or a model's standard form */
    Form form;
    bool restatable; /* it is a program, and its unknowns alone make a whole point */
    BalanceDoubt doubt;
} Path;

lmi_error path_of_standard(Arena *arena, const Problem *problem, Balancing balancing, Path *out);

/* Its last link is that of lower_to_form, from the `balanced` one. */
lmi_error path_of_program(Arena *arena, const Program *program, const Options *options, Balancing balancing,
                          Path *out);

/* The first path in coordinates that suit the unknowns y: by scaling, or also by recentre. */
lmi_error path_around(Arena *arena, const Path *first, double *y, bool recentres, Path *out);

/* The unknowns of the `first` link, from those of the `balanced` one. */
lmi_error path_first_unknowns(Arena *arena, const Path *path, double *y, double **out);

#endif
