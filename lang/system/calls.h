/* What the built-in functions on systems share with the others. */
#ifndef LMI_LANG_SYSTEM_CALLS_H
#define LMI_LANG_SYSTEM_CALLS_H

#include "lang/builtins/builtin.h"
#include "lang/system/lti.h"

static inline lmi_error call_gives_lti(Call *call, const Lti *g)
{
    return give_lti(call->machine, g, call->results);
}

/* lang/builtins/design.c: the arguments (A, B, C) or (A, B, C, D), and the period if there is one. */
lmi_error call_state_space(Call *call, System *out, double *period);

/* A sampling period; with `may_be_none` also 0 or UNKNOWN_PERIOD. */
lmi_error as_period(Machine *m, const Value *value, bool may_be_none, double *out);

/* functions.c */

/* Makes the call if it is one of a function of matrices that has a meaning of its own for systems. */
lmi_error call_on_system(Call *call, bool *is_done);
lmi_error system_c2d(Call *call);

/* norms.c: of the first argument. */

lmi_error system_hinfnorm(Call *call);
lmi_error system_h2norm(Call *call);

/* kyp.c */

/* What builtin_kyp gives for the LMI  F'(Φ ⊗ P + Ψ ⊗ Q) F + Θ < 0,  Q > 0,  where F = [A, B; I, 0]. They are
 * [A, B], Θ, Φ, and Ψ or else 0. */
enum { KYP_DYNAMICS, KYP_SUPPLY, KYP_BOUNDARY, KYP_BAND, KYP_PARTS };

/* Adds F'(Φ ⊗ P) F to the sum. The dynamics may have more columns of zeros. */
lmi_error add_storage_term(Machine *m, const Value *dynamics, const Value *phi, const Value *p, Value *sum);

/* [first, second], and columns of zeros up to that width. */
lmi_error give_side_by_side(Machine *m, const Matrix *first, const Matrix *second, Index width, Value *out);

/* Φ, for the imaginary axis or the unit circle. */
lmi_error give_boundary(Machine *m, bool is_discrete, Value *out);

/* datum.c */

/* Of a proper, constant system. It shares that system's storage. */
lmi_error system_to_datum(Arena *arena, const Lti *g, Datum *out);

/* `name` is for errors. */
lmi_error system_from_datum(Machine *m, const Datum *datum, const char *name, Value *out);

#endif
