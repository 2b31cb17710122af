/* A model with claims is never lowered as it was stated. In one copy each claim has a certificate, so a point
 * of that copy is a point of the model. In another each `for all` holds at finitely many points (exchange.h),
 * so what that copy cannot do, the model cannot. A copy's first constraints are the stated ones, and the rest
 * belong to claims. */
#ifndef LMI_LANG_POLYNOMIAL_RELAXED_H
#define LMI_LANG_POLYNOMIAL_RELAXED_H

#include "lang/eval/model.h"
#include "lang/polynomial/certificate.h"

/* Of all Gram matrices of one claim. */
#define MOST_GRAM_ENTRIES 4e6

/* Over all claims: the sums of the first two, and the highest degree of a `for all`. */
typedef struct {
    double entries, seconds;
    Index degree;
} RelaxationSize;

/* A copy while it is being made. */
typedef struct {
    Model *model;
    Machine machine;
} Relaxer;

/* With the least degree. A claim that is too large is an error. */
lmi_error model_certify(Arena *arena, const Model *model, Model **out);

/* With a higher one. Gives NULL if a size is above that in `most`, or if the entries are as many as `before`.
 */
lmi_error model_certify_again(Arena *arena, const Model *model, Tier tier, RelaxationSize most, double before,
                              Model **out);

RelaxationSize model_relaxation_size(const Model *model);
bool model_has_for_all(const Model *model);

/* Starts a copy in which only each `is sos` has its certificate. */
lmi_error relaxer_start(Arena *arena, const Model *model, Relaxer *out);

/* Adds a constraint to a claim. Its expression is a polynomial of degree 0. */
lmi_error relaxer_add(Relaxer *r, const Claim *claim, ConstraintKind kind, bool strict, const Polynomial *p);

/* A copy with the same variables and no equations between coefficients: what they leave over is added to the
 * first Gram matrix that has a place for it. A point that meets it proves the claims exactly. */
lmi_error model_absorb_residuals(Arena *arena, const Model *model, Model *out);

#endif
