/* What evaluating a script leaves: variables, an objective and constraints over one graph, and reports to
 * come. */
#ifndef LMI_LANG_EVAL_MODEL_H
#define LMI_LANG_EVAL_MODEL_H

#include "lang/graph/index_map.h"
#include "lang/syntax/parse.h"
#include "lang/values/value.h"

typedef enum { CONSTRAINT_LMI, CONSTRAINT_INEQUALITY, CONSTRAINT_EQUALITY } ConstraintKind;

typedef struct {
    ConstraintKind kind;
    bool strict;
    const Expr *expr; /* the larger side minus the smaller; for ==, the left minus the right */
    const Node *node;
    const Pass *pass;
    Index waived;              /* how many entries have an infinite bound; `expr` is 0 there */
    const struct Claim *claim; /* the `is sos` or `for all` that it stands for or belongs to, or NULL */
} Constraint;

/* The variable that an LMI declares semidefinite as a whole, or NULL. */
static inline const Variable *constraint_whole_variable(const Constraint *constraint)
{
    if (constraint->kind != CONSTRAINT_LMI || constraint->expr->kind != EXPR_VARIABLE)
        return NULL;
    const Variable *variable = constraint->expr->variable;
    return variable->structure == STRUCTURE_SYMMETRIC && !variable->mask && !variable->use ? variable : NULL;
}

typedef struct {
    const char *name;
    const Node *node; /* where it is first given */
    bool is_list;
    Index *constraints;
    Index count, room;
} Label;

/* What a name stood for where a report was written. */
typedef struct {
    Index symbol;
    bool is_report; /* an earlier report's result, and not `value` */
    Value value;
    const struct Definition *definition; /* a def, and not `value` */
} Capture;

typedef struct {
    const Node *node;
    const Pass *pass;
    Capture *captures;
    Index count;
} Report;

/* One name of a `var` statement, at one use of its def if it is in one. */
typedef struct {
    const Node *name;
    const Pass *pass;
    Value value;
} Declared;

/* What a solve has found of the set of one `for all`. Points are columns. */
typedef struct {
    Matrix tight;              /* where it is active at the point; without storage if that is not known */
    double margin;             /* the least eigenvalue that was found on the set */
    Matrix points, directions; /* those that force the bound or the conflict; see SetPoints */
} Contacts;

typedef struct Lowering Lowering;

/* How hard a certificate tries. All zeros is the least degree that could do. */
typedef struct {
    Index raise;      /* half the degree that is added */
    bool is_thorough; /* there is one clique, and on an unbounded set F is multiplied by (1 + x'x)^raise */
} Tier;

struct Model {
    Arena *arena;
    Source source;
    Script script;
    Givens givens; /* without the trial value, which is in the summary */
    Graph graph;
    ModelSummary summary; /* it counts the variables and constraints */

    Value *parameters;
    Value *variables;   /* each an expression or a list */
    Declared *declared; /* the variables, and those of defs too */
    Index declared_count;
    IndexMap blocks_run; /* by address: each NODE_BLOCK that has run */
    Constraint *constraints;
    Label *labels;
    Index *label_of_symbol; /* from 1; 0 for none */
    Report *reports;
    Index label_count, report_count;
    Index key_count;

    const Expr *objective; /* NULL without one */
    const Node *objective_node;
    double within;

    const Lowering *lowering; /* once it is lowered */

    /* The rest is for `is sos` and `for all` (lang/polynomial/relaxed.h). Arrays go by claim. */
    const struct Claim **claims;
    Index claim_count;
    const Model *stated; /* the model of which this is a copy, or NULL */
    Tier tier;
    struct Certificate *certificates;
    const Contacts *contacts; /* or NULL */

    struct {
        Index parameter_values, declared;
        Index parameters, declarations, variables, summaries, constraints, labels, reports, notes, claims;
    } room;
};

static inline const Model *model_as_stated(const Model *model)
{
    return model->stated ? model->stated : model;
}

static inline bool model_maximizes(const Model *model)
{
    return model->objective && model->objective_node->kind == NODE_MAXIMIZE;
}

static inline bool model_has_run(const Model *model, const Node *block)
{
    return index_map_find(&model->blocks_run, address_key(block)) != NO_INDEX;
}

/* Is shown the value of an expression, which lasts only for the call. */
typedef struct {
    lmi_error (*see)(void *user, const Node *node, const Value *value);
    void *user;
} Observer;

/* Evaluates the model's script once more, for the observer. */
lmi_error model_observe(Arena *arena, const Model *model, const Observer *observer);

/* "3 strict inequalities", or NULL if there is no memory. `count` is an LMI's order. */
const char *constraint_description(Arena *arena, const Constraint *constraint, Index count);

/* Sets the kind, the description and the strictness. */
lmi_error describe_constraint(Arena *arena, const Constraint *constraint, ConstraintSummary *summary);

#endif
