/* The steps from a model to the solver's data. A program's cones are called blocks here, and count from 1. */
#ifndef LMI_EXPLAIN_STEPS_H
#define LMI_EXPLAIN_STEPS_H

#include "lang/graph/use.h"
#include "lang/lower/lowering.h"
#include "src/explain/explain.h"
#include "src/explain/model/notation.h"
#include "src/solve/formulation.h"

enum { DATA_DIGITS = 6 };

/* The links of the solver's own path, each NULL if that step changed nothing. */
typedef struct {
    Formulation formulation;
    const Reduction *split, *scaled, *reduced, *converted;
    const Problem *presolved; /* from which the form is chosen */
    const Reduction *face;    /* the last of those that the sieve made */
} Links;

/* words.c */

/* "1 equality", "2 equalities": `noun` is the singular. */
Phrase counted(Index count, const char *noun);

enum { CONE_KINDS = CONE_SEMIDEFINITE + 1 };

/* By kind: how many cones, or for a linear kind how many entries; and the range of their orders. */
typedef struct {
    Index count[CONE_KINDS], least[CONE_KINDS], most[CONE_KINDS];
} ConeTally;

void tally_cone(ConeTally *tally, const Cone *cone);

/* These add "1 LMI of order 3 and 4 equalities". On the primal side cones are variables. */
void describe_tally(Document *document, const ConeTally *tally, Side side);
void describe_cones(Document *document, const Cone *cones, Index count, Side side);

/* "12", or "12 of lib.lmi" */
Phrase line_of(const Model *model, const Node *node);

void quote_node(Document *document, const Model *model, const Node *node);

/* By its label, or else its text. */
void name_constraint(Document *document, const Model *model, Index constraint);

/* Adds the constraint, with its loop indices, or the function that a cone came from. */
void name_source(Document *document, const Model *model, const Problem *problem, Index cone);

/* unknowns.c */

void name_unknown(Document *document, const Model *model, Index unknown);
void write_unknowns(Document *document, const Model *model);

/* blocks.c */

lmi_error write_blocks(Document *document, const Model *model);

/* rewrites.c */

void write_rewrites(Document *document, const Model *model);

/* data.c */

const Formula *typeset_column(Arena *arena, const double *values, Index count);

/* ∑ᵢ weightᵢ Aᵢ */
const Formula *typeset_combination(Arena *arena, const char *weight);

/* Each block of a small program in terms of its unknowns. Nothing for a large one. */
void write_slacks(Document *document, const Model *model);

/* Whether C, each Aᵢ and b can be written out. */
bool data_is_small(const Problem *problem);
void write_data(Document *document, const Model *model, const Problem *problem);
void summarize_data(Document *document, const Problem *problem);

/* Adds a sentence that gives the model's objective in terms of the problem's. */
void write_objective_value(Document *document, const Program *program, const Problem *problem);

/* presolve.c */

lmi_error write_presolve(Document *document, const Model *model, const Links *links);

/* form.c */

lmi_error write_form(Document *document, const Subject *subject, const Links *links);
void write_margin(Document *document, const Program *program, const Problem *balanced);

#endif
