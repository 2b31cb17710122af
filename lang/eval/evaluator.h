/* Names, and the evaluation of expressions. */
#ifndef LMI_LANG_EVAL_EVALUATOR_H
#define LMI_LANG_EVAL_EVALUATOR_H

#include "lang/eval/arithmetic.h"
#include "lang/eval/stack.h"
#include "lang/values/draft.h"

typedef enum { ROLE_NAME, ROLE_PARAMETER, ROLE_VARIABLE, ROLE_DEFINITION, ROLE_INDETERMINATE } Role;

typedef struct Definition Definition;

typedef struct {
    Value value;  /* VALUE_NONE if the name is not bound */
    Arena *arena; /* holds the value, if the binding owns it */
    Role role;
    const Node *node;             /* where it was last bound */
    const char *origin;           /* the input that set a parameter, or NULL */
    const Definition *definition; /* that the name means when it has no value; ROLE_NAME if imported */
    const Builtin *builtin;       /* that the name means when it has no def either */
    const Node *report;           /* the last report of this name, unless the name was bound after it */
    const Node *first_report;
    bool varies; /* with the trial value of a bisection */
} Binding;

/* What the use of a def asks for, and where the values are to be kept. */
typedef struct {
    Arena *arena;
    Index wanted; /* 0 for a statement */
    bool is_lmi_side;
    Value *results;
} Request;

/* One use of a def, while its body runs. */
typedef struct {
    const Definition *definition;
    Pass pass;
    int depth, height; /* of this use and those around it */
    const Request *request;
    bool has_returned;
} Frame;

/* What the reports of one name have given so far. */
typedef struct {
    Index number; /* among the results, from 1 */
    Value latest; /* VALUE_NONE if that report failed */
    Value whole;  /* for a report in a loop, the list */
} ReportOutcome;

typedef struct Evaluator Evaluator;

/* The places at which a .m script takes over from the rules of a model. */
typedef struct {
    lmi_error (*evaluate)(Evaluator *e, const Node *node, Value *out); /* for evaluate_by_kind */
    lmi_error (*operate)(Machine *m, Operator op, const Value *a, const Value *b,
                         Value *out); /* for value_binary */

    /* Moves from the slot of a cell array to that of its item `target`, which it adds if need be. */
    lmi_error (*find_item)(Evaluator *e, Arena *arena, const Node *target, Value **slot);
} Dialect;

struct Evaluator {
    Machine machine;
    const Dialect *dialect;   /* NULL for a model */
    const Observer *observer; /* or NULL */
    Arithmetic *arithmetic;   /* NULL for floating point */
    Arena *arena;             /* lasts as long as the evaluator */
    const Script *script;
    const Model *model; /* for its labels; may be NULL outside reports */
    Binding *bindings;  /* by symbol */
    Value *multipliers; /* by label, once a report has asked */
    Index end;          /* what `end` means in the index at hand, or NO_INDEX */
    Index passes;
    StackGuard stack;
    bool varies; /* the statement at hand, or a condition around it, has read a name that varies */

    struct Compiler *compiler; /* NULL where no variable or constraint can be made, as in a report */
    Frame *frame;              /* the innermost, or NULL */
    Definition *definitions;   /* all so far, since they may be waiting for a name */
    Index definition_count, definition_room;

    ReportOutcome *outcomes; /* by symbol; NULL outside reports */
    bool is_looped_report;   /* it sees the latest value of another such report, and not the list */
};

lmi_error evaluator_start(Arena *arena, const Source *source, const Script *script, Graph *graph,
                          Evaluator *out);

static inline Binding *binding_of(const Evaluator *e, const Node *name)
{
    return &e->bindings[name->symbol];
}

static inline bool has_returned(const Evaluator *e)
{
    return e->frame && e->frame->has_returned;
}

/* Makes a node the operation at hand, and gives the machine. */
static inline Machine *machine_at(Evaluator *e, const Node *node)
{
    e->machine.graph->node = node;
    return &e->machine;
}

/* The first step of evaluating a node, or of running it as a statement. */
static inline lmi_error enter_node(Evaluator *e, const Node *node)
{
    if (!stack_has_room(&e->stack))
        return FAULT(&e->machine.faults, node, STACK_IS_FULL);
    return fault_locate(&e->machine.faults, node, spend(&e->machine, 30));
}

/* Of node_visit, at most. */
static inline double steps_to_visit(const Node *node)
{
    return 5.0 * (node->span.end - node->span.begin);
}

/* Where only a plain constant will do, and its rounding has no bearing on a proof. */
static inline lmi_error settle(Evaluator *e, Value *value)
{
    return e->arithmetic ? e->arithmetic->settle(e->arithmetic, &e->machine, value) : LMI_OK;
}

static inline lmi_error make_call(const Evaluator *e, Call *call)
{
    return e->arithmetic ? e->arithmetic->call(e->arithmetic, call) : builtin_call(call);
}

/* names.c */

/* Whether a name with this binding stands for anything. */
bool has_meaning(const Binding *binding, const char *name);

/* An error unless the name is bound, predefined or built in. */
lmi_error need_known_name(Evaluator *e, const Node *name);
lmi_error look_up(Evaluator *e, const Node *name, Value *out);

/* An error for a name that has a value, or a def in this file. */
lmi_error need_free_name(Evaluator *e, const Node *name);

/* An error for the name of a parameter, a variable or a def. */
lmi_error need_assignable(Evaluator *e, const Node *name);

/* Binds a name to a copy of the value. */
lmi_error assign_name(Evaluator *e, const Node *name, const Value *value);

/* Binds a name that is not yet bound, for good, to a value that lasts as long as the model. */
lmi_error declare_name(Evaluator *e, const Node *name, Role role, const Value *value);

/* Moves a binding's value to an arena that lasts as long as the model, unless it is there. */
lmi_error make_binding_last(Machine *m, Arena *lasting, Binding *binding);

/* In a report, gives the name of an earlier report its value, if it has one. */
void bind_reported(const Evaluator *e, Index symbol, Binding *binding);

/* Adds to an error which input set each parameter in the faulty expression. It does so once. */
void note_origins(Evaluator *e);

/* assignment.c */

lmi_error run_assignment(Evaluator *e, const Node *node);

/* Where a name or an item of a list keeps its value, and the arena that holds it. */
lmi_error find_slot(Evaluator *e, const Node *target, Arena **arena, Value **slot);

/* Makes the value in a slot ready for assignment by part. */
lmi_error make_draft(Machine *m, Arena *arena, Value *slot, const Node *node);

/* checks.c */

/* Checks the names and labels in a report's expression, and in the defs that it reaches, without evaluating:
 * evaluation at NaN may stop early. */
lmi_error check_names(Evaluator *e, const Node *expression);

/* hints.c */

/* The ending of the error for an unknown name, or nothing. */
Phrase unknown_name_hint(const Evaluator *e, const Node *name, Spelling spelling);

/* expressions.c */

lmi_error evaluate(Evaluator *e, const Node *node, Value *out);

/* The same, but a draft is left as it is. */
lmi_error evaluate_lazily(Evaluator *e, const Node *node, Value *out);

/* One step of evaluate_lazily, by the rules of a model. */
lmi_error evaluate_by_kind(Evaluator *e, const Node *node, Value *out);

/* The same as evaluate, but a block matrix has square blocks on its diagonal. */
lmi_error evaluate_lmi_side(Evaluator *e, const Node *node, Value *out);

/* The same for a NODE_MATRIX, and these are the orders of two such blocks if nothing else tells. */
lmi_error evaluate_partitioned(Evaluator *e, const Node *node, const Index orders[2], Value *out);

lmi_error evaluate_size(Evaluator *e, const Node *node, Index *out);

/* One index, where `end` is `extent`. */
lmi_error evaluate_index(Evaluator *e, const Node *node, Index extent, Value *out);

/* The indices of base(...): at most two. */
lmi_error evaluate_indices(Evaluator *e, const Node *call, const Value *base, Value indices[2]);

typedef struct {
    double first, step, last;
    Index count;
} Range;

lmi_error evaluate_range(Evaluator *e, const Node *node, Range *out);
double range_at(const Range *range, Index k);

/* calls.c */

/* The function that a node calls, or NULL if it is no such call. */
const Builtin *called_builtin(const Evaluator *e, const Node *node);

lmi_error evaluate_results(Evaluator *e, Index wanted, const Node *node, Value results[MOST_RESULTS]);
lmi_error evaluate_call(Evaluator *e, const Node *node, Index wanted, Value *results);
lmi_error evaluate_list(Evaluator *e, const Node *node, Value *out);
lmi_error find_label(Evaluator *e, const Node *dual_call, Index *label);

/* The names in `targets`, a name or a row of names in brackets. A ~ is among them. */
Nodes target_names(const Node *targets);

/* claims.c */

/* The value of tight(label). */
lmi_error evaluate_tight(Evaluator *e, const Node *node, const Label *label, Value *out);

/* loops.c */

typedef lmi_error (*LoopBody)(Evaluator *e, void *user);

/* Runs the body with the names of a NODE_OVER bound to each item in turn. Local names then get back what they
 * meant before; others are assigned. Each pass has a scratch arena of its own. */
lmi_error run_loop(Evaluator *e, const Node *over, bool has_local_names, LoopBody body, void *user);

/* Runs the body for each pass of a NODE_GENERATOR's clauses. */
lmi_error run_clauses(Evaluator *e, const Node *clause, LoopBody body, void *user);

lmi_error count_passes(Evaluator *e, const Node *node, Index count);

/* A lasting copy of the present loop indices. */
lmi_error keep_passes(Arena *arena, const Pass *pass, const Pass **out);

/* statements.c */

lmi_error run_block(Evaluator *e, const Node *block);

/* foresight.c */

/* An error if a `for` or a generator is sure to make too many passes, with the loops inside it. */
lmi_error foresee_passes(Evaluator *e, const Node *loop);

#endif
