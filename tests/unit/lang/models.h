/* Models from text, and points that a test fills in, so that the language is tested without a solver. */
#ifndef LMI_TESTS_LANG_MODELS_H
#define LMI_TESTS_LANG_MODELS_H

#include "lang/lang.h"
#include "src/linalg/matrix/entries.h"
#include "tests/unit/harness.h"

typedef struct {
    Model *model;
    const Program *program;
    const Problem *problem;
    Solution point; /* all zeros; each block has its cone's own pattern and no cliques */
} Lowered;

/* Compiles and lowers. */
lmi_error try_lower(const char *text, const Input *inputs, Index input_count, Lowered *out);
Lowered lower(const char *text);

/* The error that a model must give. */
const Diagnostic *refusal(const char *text, const Input *inputs, Index input_count);

/* A text with `count` copies of `part` in its middle. */
const char *repeat(const char *start, const char *part, Index count, const char *end);

/* Gives a block a full lower triangle of zeros. */
void make_whole(Block *block);

/* At the model's point, with nothing larger than `largest`. */
Answer answer_within(const Lowered *lowered, Index largest);
Answer answer(const Lowered *lowered);

const Datum *named(const Dataset *dataset, const char *name);
double real_named(const Dataset *dataset, const char *name);

/* The coefficient of an unknown in an entry of F(y), which is -A. */
double coefficient(const Problem *problem, Index entry, Index unknown);

/* Entry `entry` of F(y) = C - A*(y). */
double slack_at(const Problem *problem, Index entry, const double *y);

void assert_matrices_close(const Matrix *got, const Matrix *wanted, double tolerance, const char *what);

#endif
