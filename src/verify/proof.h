/* One proof in the making. */
#ifndef LMI_VERIFY_PROOF_H
#define LMI_VERIFY_PROOF_H

#include "lang/answer/point.h"
#include "src/verify/enclosure.h"
#include "src/verify/verify.h"

typedef struct {
    Arena *lasting, *arena; /* of the verification, and of all else */
    Verification *out;
    const Model *solved;
    Model model; /* the same, evaluated without silent rounding */
    Effort effort;
    Walk walk;

    /* The real matrices of unknowns, in the order of their keys, in the solved model. */
    const Expr **variables;
    Index variable_count, variable_room;
    IndexMap variable_of_first_key;
} Proof;

/* verify.c */

/* Lists a claim as not proved, for the reason that an LMI_BAD_INPUT left. Passes other errors on. */
lmi_error give_up(Proof *proof, const char *claim, lmi_error error);

Enclosure proof_enclosure(Proof *proof, Arena *arena, Reader reader);

/* The solved model's variable with the keys of one in the proof's model. */
lmi_error find_solved_variable(const Proof *proof, const Expr *variable, const Expr **out);

/* point.c, certificate.c and instability.c. Each sets `verified` if it succeeds. */

lmi_error prove_point(Proof *proof, Point *point);
lmi_error prove_certificate(Proof *proof, const Point *point);
lmi_error prove_instability(Proof *proof);

#endif
