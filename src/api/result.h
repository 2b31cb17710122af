/* What stands behind an lmi_result. */
#ifndef LMI_API_RESULT_H
#define LMI_API_RESULT_H

#include "src/api/history.h"
#include "src/verify/verify.h"

/* A variable or multiplier of more entries is completed only when it is saved. */
enum { MOST_SHOWN_ENTRIES = 250000 };

/* A constraint that the certificate of infeasibility uses. */
typedef struct {
    Index constraint;
    const char *pass; /* the indices of its loops, or NULL */
    Datum multiplier;
} Conflict;

typedef struct {
    double read, compile, total;
} Seconds;

struct lmi_result {
    lmi_model *model;
    Arena *arena;
    const Compilation *compilation;
    Options options;

    Outcome outcome;
    Answer answer; /* empty, with NULL margins, for a standard-form file */
    Index conflict_count, note_count;
    Conflict *conflicts;
    SetPoints *set_points; /* by constraint; NULL without polynomials */
    const char **notes;
    Verification verification; /* if the options ask for it */
    Seconds seconds;
    double deadline; /* if lmi_start_time_limit set one, or 0 */
    bool keeps_history;
    History history; /* of a bisection: that of the step that answers */

    double bracket[2]; /* of a bisection: the optimum lies between these; infinite where nothing is known */
    Index steps;
};

/* The two halves of lmi_solve, which share one time limit. The result lives in the arena, and frees it with
 * itself. A request to stop may be left standing. */
lmi_error result_compile(Arena *arena, lmi_model *model, bool keeps_history, lmi_result **out);
lmi_error result_solve(lmi_result *result);

/* Fills in the answer and the conflicts. */
lmi_error result_name_point(lmi_result *result);

/* The answer with matrices of up to `largest` entries in full. */
lmi_error result_complete(Arena *arena, const lmi_result *result, Index largest, Answer *out);

/* One of the answer's variables, reports or multipliers, in full. */
lmi_error result_complete_value(Arena *arena, const lmi_result *result, lmi_group group, const char *name,
                                Datum *out);

/* The values of a group. Margins have the names of the multipliers. */
Dataset answer_group(const Answer *answer, lmi_group group);

/* How the outcome's point is to be read. */
AnswerRequest result_request(const lmi_result *result, Index largest);

/* Fills in the verification. It may replace the outcome by one whose point can be proved. */
lmi_error result_verify(lmi_result *result, bool *has_moved);

/* Of its variables, reports and multipliers, in full. With factors, those count in place of what is left out.
 */
double answer_entries(const Answer *answer);

#endif
