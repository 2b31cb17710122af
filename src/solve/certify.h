/* From an approximate solution to one that the judge accepts. */
#ifndef LMI_SOLVE_CERTIFY_H
#define LMI_SOLVE_CERTIFY_H

#include "src/solve/formulation.h"

/* Which shapes are tried. */
typedef enum {
    EFFORT_INTERIOR, /* only the one of full rank */
    EFFORT_LIKELY,   /* and the likeliest other */
    EFFORT_ALL       /* all, and in double-double where that may help */
} Effort;

typedef struct {
    Claim claim; /* with `is_rounded`, that standard is tried after the exact one */
    Effort effort;
    bool wants_face;     /* a ray will do that only exposes a face, if it does so exactly */
    double most_spread;  /* of a singular solution, as in System */
    double most_seconds; /* for one factorization, as predicted */
    double *spent;       /* gets the predicted seconds of them all */
} Request;

typedef struct {
    bool is_found;
    Solution solution; /* of the formulation's program */
    Finding finding;
    bool is_rounded;
    double accuracy; /* about its distance from an exact solution, over its size */
} Certified;

/* `rough` is a solution of the formulation's scaled program. */
lmi_error certify(Arena *arena, const Formulation *formulation, const Solution *rough, Request request,
                  Certified *out);

/* The point with its equalities met, if that can be done; else the point itself. It is not judged. */
lmi_error project_on_equalities(Arena *arena, const Problem *program, const Solution *point, Solution *out);

/* Whether X and Z together have full rank, with room to spare. Only then does a ray that holds to the
 * rounding of the data speak for the model. Without such a gap, as at a repeated pole, a change far below
 * rounding can make a ray of a model that is plainly feasible. */
lmi_error is_strictly_complementary(Arena *arena, const Problem *program, const Solution *solution,
                                    bool *holds);

#endif
