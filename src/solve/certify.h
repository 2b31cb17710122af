/* From an approximate solution to one that the judge accepts. */
#ifndef LMI_SOLVE_CERTIFY_H
#define LMI_SOLVE_CERTIFY_H

#include "src/restore/complementarity.h"
#include "src/solve/formulation.h"

/* Which shapes are tried. */
typedef enum {
    EFFORT_INTERIOR, /* only the one of full rank */
    EFFORT_LIKELY,   /* and the likeliest other */
    EFFORT_ALL       /* all, and in double-double where that may help */
} Effort;

typedef struct {
    Hypothesis claim; /* with `is_rounded`, that standard is tried after the exact one */
    Effort effort;
    bool wants_face;     /* a ray will do that only exposes a face, if it does so exactly */
    const RankGap *gaps; /* of a ray, as in Spectrum. Without a gap it must hold exactly, and be narrow. */
    double most_spread, least_share; /* as in System */
    double most_seconds;             /* for one factorization, as predicted */
    double *spent;                   /* gets the predicted seconds of them all */
} Request;

typedef struct {
    bool is_found;
    const Reduction *link; /* the formulation's program; for a ray that proves, perhaps a part of it */
    Solution solution;
    Finding finding;
    bool is_rounded;
    double accuracy; /* about its distance from an exact solution, over its size */
} Certified;

/* `rough` is a solution of the formulation's scaled program. */
lmi_error certify(Arena *arena, const Formulation *formulation, const Solution *rough, Request request,
                  Certified *out);

/* The point with its equalities met, if that can be done; else the point itself. It is not judged. */
lmi_error project_on_equalities(Arena *arena, const Problem *program, const Solution *point,
                                double most_seconds, Solution *out);

#endif
