/* The dual as lines of a model.
 *
 * With s = 1 to minimize and -1 to maximize, and F_k the larger side less the smaller,
 *
 *     L = s f(x) - sum <Z_k, F_k(x)> = value(Z) + sum <gradient_v(Z), x_v>
 *
 * except that an equality has s Z_k for Z_k, as dual(label) does. The dual optimizes s × value where each
 * gradient is zero, or >= 0 for a variable that is. */
#ifndef LMI_EXPLAIN_DUAL_DUAL_H
#define LMI_EXPLAIN_DUAL_DUAL_H

#include "src/explain/dual/primal.h"

/* In the order in which they are written. */
typedef enum {
    LINE_TABLE,
    LINE_SELECTOR,
    LINE_VARIABLE,
    LINE_BLOCK,
    LINE_DATA,
    LINE_NAME,
    LINE_OBJECTIVE,
    LINE_STATIONARY,
    LINE_VALUE, /* a condition on the value, in the place of an objective */
    LINE_CONE,
    LINE_REPORT
} LineRole;

/* Such as `Z >= 0`. An objective has no relation, and a plain report only its left side. */
typedef struct Line {
    struct Line *next;
    LineRole role;
    const char *left, *relation, *right;
    const Clause *clauses;
    const char *label;
    bool is_lmi;
} Line;

typedef struct Multiplier {
    struct Multiplier *next;
    const char *name, *type;
    const Sym *sym;             /* of one item */
    const Clause *clause;       /* numbers the items of a list; else NULL */
    const Statement *statement; /* to which it belongs */
    const Node *function;       /* the call of a convex or concave function for which it stands, or NULL */
    double sign;                /* of such a function: 1 if it is convex */
} Multiplier;

/* The passes of some clauses as the rows of a matrix, whose first column numbers them. */
typedef struct Table {
    struct Table *next;
    const char *text; /* of the clauses */
    const Clause *clause;
} Table;

/* One term of a gradient. */
typedef struct Contribution {
    struct Contribution *next;
    const Sym *weight;
    const Clause *clauses;
    const Sym *indices[MOST_LIST_DEPTH];
} Contribution;

typedef struct {
    Contribution *first, *last;
    double factor; /* its condition has the gradient times this; 0 if it has no condition */
} Gradient;

/* Cones of the standard form of one kind, whose multipliers make one variable or list. */
typedef struct Group {
    struct Group *next;
    const Statement *statement; /* the pool also has the cones that bound functions */
    const char *name, *entries; /* the second is a column of them all, or the name */
    Index *cones;
    Index count, room;
} Group;

typedef enum {
    NUMBERS_OMITTED, /* all that has no matrix form is left out of the problem */
    NUMBERS_NAMED,   /* it is there, but its coefficients are not written */
    NUMBERS_WRITTEN  /* so the dual holds for the present data only */
} Numbers;

typedef struct {
    Primal *primal;
    const Program *program;
    Algebra *algebra;
    Numbers numbers;
    const Statement *only; /* if set, all other statements are left out of the problem */

    Names names;
    Line *lines, *last_line;
    Multiplier *multipliers, *last_multiplier;
    Gradient *gradients; /* by family */
    Gradient value;
    Table *tables;
    struct Junction *junctions;
    const Statement *statement; /* that is being pulled */
    bool is_in_function;
    Syms strict_sizes; /* of the multipliers of strict inequalities */

    /* For an objective of logarithms: the dual's, and what minus the value must be. */
    const Sym *logarithm, *log_order;
    const char *value_label; /* of the line that holds the value times `value_sign`; or NULL */
    double value_sign;

    Group *groups, *last_group;
    Index *unknown_keys;
    Index *auxiliary_keys; /* the unknowns that belong to no family */
    Index auxiliary_count;
    const char *auxiliary; /* the label of their condition */
    const char *scale;     /* the weight of an objective of logarithms */
} Dual;

static inline double objective_sign(const Model *model)
{
    return model_maximizes(model) ? -1 : 1;
}

static inline bool is_in_matrix_form(const Dual *d, const Statement *statement)
{
    return statement->written && statement->count > 0 && (!d->only || d->only == statement);
}

static inline bool is_in_standard_form(const Dual *d, const Statement *statement)
{
    return !statement->written && statement->count > 0 && d->numbers != NUMBERS_OMITTED;
}

/* lines.c */

void add_line(Dual *d, Line form);
Index count_lines(const Dual *d, LineRole first, LineRole last);
void add_contribution(Dual *d, Gradient *gradient, Contribution form);
lmi_error dual_write(Dual *d, const char **out);

/* guards.c */

/* Refuse data that give the model another form; if numbers are written, all data but the present ones. */
lmi_error write_opening_guards(Dual *d, Page *page);

/* Refuses complex data in the place of real ones. */
void write_closing_guard(const Dual *d, Page *page);

/* multipliers.c */

/* Names each statement's multiplier after its label. For reading that is Z_label, or Z if it is the only one.
 */
void name_multipliers(Primal *primal, bool is_for_reading);

/* Declares one for each pass of the clauses, with the shape and symmetry of `like`. */
Multiplier *add_multiplier(Dual *d, const char *name, const Sym *like, const Clause *clauses);
const Multiplier *add_constraint_multiplier(Dual *d, const Statement *statement);
void name_blocks(Dual *d);

/* adjoint.c */

/* Adds real(dot(weight, s)), summed over the clauses, to the Lagrangian. */
void pull(Dual *d, const Sym *s, const Sym *weight, const Clause *clauses);
void pull_junctions(Dual *d);

/* groups.c */

lmi_error form_groups(Dual *d);
void declare_group(Dual *d, Group *group);

/* standard.c */

lmi_error add_standard_forms(Dual *d);

/* conditions.c */

/* The dual starts with its first five fields. A refusal is left in the algebra. */
lmi_error dual_build(Dual *d);

/* notes.c */

/* Its label, or its line. */
const char *statement_title(Algebra *a, const Statement *statement);

/* Sentences on what is dualized, and how far the dual can be relied on. */
Syms dual_notes(const Dual *d);

/* The same, as the comment that opens the written model. */
void write_heading(const Dual *d, Page *page);

/* check.c */

/* Compiles the text, and compares both ways of writing the Lagrangian at a random point. */
lmi_error dual_check(const Dual *d, const char *text, bool *agrees);

/* derive.c */

/* A dual that has passed its check; `text` is it as a model, unless numbers are only named. */
lmi_error dual_derive(Arena *arena, const Model *model, Numbers numbers, Dual *out, const char **text);

#endif
