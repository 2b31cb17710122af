/* Proofs of answers, through the model's own expressions. doc/verify.md says what they mean. */
#ifndef LMI_VERIFY_VERIFY_H
#define LMI_VERIFY_VERIFY_H

#include "lang/lang.h"
#include "src/verify/sentences.h"

/* All zeros says that nothing was proved. */
typedef struct {
    bool verified;
    bool lacks_only_margin; /* a point further inside the inequalities could be verified */
    bool has_bound, is_upper;
    double bound; /* on the objective at the point, and so on the optimum */
    Sentences proved, taken_as_data, not_proved;
} Verification;

/* These take a lowered model. A stop, or whatever cannot be enclosed, is no error: it is listed as not
 * proved. */

/* The point of a solve or, by the request's kind, its certificate of infeasibility. */
lmi_error verify_solution(Arena *arena, const Model *model, const Solution *point,
                          const AnswerRequest *request, Verification *out);

/* A point from the file at `path`. */
lmi_error verify_given(Arena *arena, const Model *model, const char *path, const Dataset *values,
                       Verification *out);

#endif
