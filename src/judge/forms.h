/* A cone of quadratic forms, together with the matrix that they are of (src/sdp/problem.h). */
#ifndef LMI_JUDGE_FORMS_H
#define LMI_JUDGE_FORMS_H

#include "src/judge/slack.h"

/* On the side whose matrix is completed, the cone becomes the equations that each entry is its form. On the
 * other its entries may have any sign, and the matrix's slack takes them in. */
lmi_error join_forms(Arena *arena, const Dense *vectors, bool is_completed, Slack *matrix, Slack *forms);

#endif
