/* The chain of reductions from the user's problem to the one that a method gets. */
#ifndef LMI_SOLVE_FORMULATION_H
#define LMI_SOLVE_FORMULATION_H

#include "src/base/options.h"
#include "src/judge/examine.h"
#include "src/prepare/balance.h"
#include "src/sdp/reduction.h"

/* Links of one chain, in their order. */
typedef struct {
    Arena *arena;             /* which holds them */
    const Reduction *given;   /* a model's program, or a file's problem */
    const Reduction *input;   /* that as a program; they differ for a file that is asked on its primal side */
    const Reduction *program; /* what the judge examines: on a face, and split into components */
    const Reduction *scaled;  /* by powers of two; solutions are restored here */
    const Reduction *presolved; /* a program that fits the form */
    const Reduction *standard;  /* the standard form */
    Form form;
    bool is_dense; /* it is recentred, or its equalities are solved */
    /* Its iterates can converge beyond the digits of the data, and then follow the rounding of its
     * coordinates. */
    bool outruns_data;
    bool is_quad; /* it is to be solved in double-double */
} Formulation;

/* A ray that the sieve has found, and that proves the other side infeasible. */
typedef struct {
    const Reduction *link; /* NULL if there is none */
    const Solution *ray;
    Finding finding;
} SieveProof;

/* Confines a side of the chain's program to the faces that the sieve finds. */
lmi_error sieve_faces(Arena *arena, Side side, const Reduction **chain, SieveProof *proof);

/* The first formulation. A file keeps its form, and the rows of its matrices. `proof` may be NULL. */
lmi_error formulate(Arena *arena, const Problem *problem, bool is_model, const Options *options,
                    Formulation *out, SieveProof *proof);

/* Completes a formulation whose links up to `scaled` are set. FORM_AUTO takes the smaller form. */
lmi_error formulation_finish(Arena *arena, const Options *options, Formulation *formulation);

#endif
