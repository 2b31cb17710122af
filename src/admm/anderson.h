/* Anderson acceleration (type II) of an iteration v += g(v), with a safeguard: an accelerated step that makes
 * |g| grow is replaced by the plain one. See Walker and Ni (2011), and Zhang, O'Donoghue and Boyd (2020). */
#ifndef LMI_ADMM_ANDERSON_H
#define LMI_ADMM_ANDERSON_H

#include "src/base/team.h"

typedef struct Anderson Anderson;

lmi_error anderson_new(Arena *arena, Index length, Team *team, Anderson **out);

/* Forgets the history, as when the iteration itself has changed. */
void anderson_reset(Anderson *anderson);

/* Given g(v), moves v to the next iterate. */
void anderson_step(Anderson *anderson, const double *g, double *v);

#endif
