/* An explanation, and its parts. */
#ifndef LMI_EXPLAIN_EXPLAIN_H
#define LMI_EXPLAIN_EXPLAIN_H

#include "lang/lang.h"
#include "src/explain/document/document.h"
#include "src/sdp/reduction.h"
#include "src/solve/solve.h"

typedef struct {
    const Source *source;
    const ModelSummary *summary;
    const Options *options;
    const Problem *problem; /* the program's, or a standard-form file's; NULL if a solve was stopped early */
    const Model *model;     /* NULL for a standard-form file, as is the next */
    const Program *program;
} Subject;

/* A solve of the subject. */
typedef struct {
    const Outcome *outcome;
    const Answer *answer;
    const lmi_progress *history;
    Index history_count;
    const Reduction *stated;  /* of a standard-form file: its own problem */
    const Reduction *lowered; /* the way from that to the subject's */
    double bracket[2];        /* of a bisection, whose history is that of the subject's step */
    Index steps;
} Solved;

/* `solved` may be NULL. With it, the context's deadline only leaves parts out, and is then cleared. */
lmi_error write_explanation(Arena *arena, const Subject *subject, const Solved *solved, Medium medium,
                            const char **out);

/* Each adds the body of one section. */
lmi_error explain_model(Document *document, const Subject *subject);
lmi_error explain_squares(Document *document, const Subject *subject);
lmi_error explain_lowering(Document *document, const Subject *subject);
lmi_error explain_dual(Document *document, const Subject *subject);
lmi_error explain_sparsity(Document *document, const Subject *subject);
lmi_error explain_solve(Document *document, const Subject *subject, const Solved *solved);

/* The end of that, for a model with `is sos` or `for all`. */
lmi_error explain_squares_solved(Document *document, const Subject *subject, const Solved *solved);

/* The dual as the text of a model. */
lmi_error write_dual_model(Arena *arena, const Subject *subject, const char **out);

#endif
