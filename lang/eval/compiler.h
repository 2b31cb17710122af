/* Statements, each of which adds to the model. */
#ifndef LMI_LANG_EVAL_COMPILER_H
#define LMI_LANG_EVAL_COMPILER_H

#include "lang/eval/evaluator.h"

struct Type;

typedef struct Compiler {
    Evaluator evaluator;
    Model *model;
    const Input *inputs;
    Index input_count;
    const Node *example_given; /* a parameter with example data that an input sets, or NULL */
    const Node *first_system;  /* the parameter that a file's own A, B, C and D set, or NULL */
    Evaluator *imported;       /* the names of each of the script's files */

    const struct Quantifier *quantifier; /* the `for all` around the statement at hand, or NULL */

    double trial;
    bool *takes_trial; /* by symbol: a scalar variable of this name is the constant `trial` */
    Index trial_count; /* how many such variables have been declared */
    const Node *tried; /* the name of the last */
} Compiler;

lmi_error run_parameter(Compiler *c, const Node *node);
lmi_error run_variable(Compiler *c, const Node *node);
lmi_error run_constraint(Compiler *c, const Node *node);
lmi_error run_objective(Compiler *c, const Node *node);
lmi_error run_report(Compiler *c, const Node *node);
lmi_error run_kyp(Compiler *c, const Node *statement);

/* A square variable that a statement makes for itself. Like those of a def, it stays out of the result. */
lmi_error declare_own_variable(Compiler *c, const Node *place, const char *name, const struct Type *type,
                               Index order, Value *out);

/* Unless the model has it already. The note must last as long as the model. */
lmi_error add_model_note(Model *model, const char *note);

/* `label` may be NULL. */
lmi_error add_constraint(Compiler *c, Constraint constraint, const char *label);

/* Sets the kind, the strictness and the expression of the constraint that two sides make. */
lmi_error subtract_relation(Machine *m, Operator op, Value left, Value right, Constraint *out);

/* Gives a label to the constraints from number `first` on. */
lmi_error label_constraints(Compiler *c, const Node *name, Index first);

/* polynomials.c */

lmi_error run_indeterminate(Compiler *c, const Node *node);

/* `polynomial(...)` or `homogeneous(...)`; false for NULL. */
bool is_polynomial_type(const Node *type_node);

/* NULL for a scalar. */
lmi_error find_coefficient_type(Evaluator *e, const Node *type_node, const Node **out);

typedef lmi_error (*MakeCoefficient)(void *user, Index number, Value *out);
lmi_error make_polynomial(Evaluator *e, const Node *type_node, MakeCoefficient make, void *user, Value *out);

/* claims.c */

lmi_error run_sum_of_squares(Compiler *c, const Node *node);
lmi_error evaluate_quantifier(Compiler *c, const Node *node, const struct Quantifier **out);

/* As add_constraint, for one that holds an indeterminate or stands under a `for all`. */
lmi_error add_polynomial_constraint(Compiler *c, Constraint constraint, const char *label);

/* imports.c */

/* Before the first statement: runs the defs of each imported file. */
lmi_error define_imported_files(Compiler *c);
lmi_error run_import(Compiler *c, const Node *node);

/* bisection.c */

#define FIRST_TRIAL 1.0

/* A value strictly inside the bracket: FIRST_TRIAL if that is one. */
double value_in_bracket(const Bisection *bisection);

/* Marks each name that an objective bisects on, in whatever branch of an `if` it stands. */
lmi_error mark_bisected_names(const Script *script, bool *marks);
lmi_error run_bisection(Compiler *c, const Node *node);

/* bounds.c */

/* Makes both sides of an entrywise inequality 0 wherever the larger is inf or the smaller -inf, and counts
 * those entries. */
lmi_error waive_infinite_bounds(Machine *m, Value *larger, Value *smaller, Index *count);

/* inputs.c */

/* Before the first statement: checks that the inputs are for this model, and sets example_given. */
lmi_error check_inputs(Compiler *c);

/* The input that sets a parameter, or NULL. */
const Input *find_input(const Compiler *c, const Node *name);
lmi_error read_input(Compiler *c, const Input *input, const Node *statement, const Node *declared,
                     Value *out);
bool has_data_file(const Compiler *c);

/* Adds to an error the names in each data file. */
void note_data_files(const Compiler *c);

/* types.c */

typedef enum { SIZES_NONE, SIZES_COLUMN, SIZES_SQUARE, SIZES_BOTH } Sizes;

typedef struct Type {
    const char *name;
    Sizes sizes;
    Structure structure;
    bool takes_mask, is_semidefinite, is_for_parameters, is_complex, is_system;
} Type;

/* NULL if there is none. */
const Type *type_named(const char *name);

/* The type after the colon of a declaration, with its arguments counted; `scalar` for NULL. */
lmi_error find_type(Evaluator *e, const Node *node, bool is_parameter, const Type **out);

/* The name that an item of a declaration declares. */
static inline const Node *declared_name(const Node *declared)
{
    return declared->kind == NODE_ITEM ? declared->left : declared;
}

#endif
