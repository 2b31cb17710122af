/* A .m script while it runs. Its expressions go to the language's evaluator, under a Dialect that gives them
 * Octave's meaning or refuses them. A name whose statement is refused is *spoiled*: it keeps the cause, and
 * passes it to whatever is computed from it. */
#ifndef LMI_LANG_SCRIPT_WORKSPACE_H
#define LMI_LANG_SCRIPT_WORKSPACE_H

#include "lang/eval/evaluator.h"
#include "lang/script/statements.h"

/* What a name is, besides its binding. A field is a name of its own, such as p.m. */
typedef struct {
    const Node *node;
    Index owner, first_field, next_field; /* symbols, or NO_INDEX */
    bool is_struct;
    const Cause *cause; /* NULL unless it is spoiled */
} Name;

typedef struct {
    Evaluator evaluator; /* first, so that the dialect can find the rest */
    Parser *parser;
    Name *names;  /* by symbol */
    Index answer; /* the symbol of `ans` */
    Index name_count, name_room, binding_room;
    const Cause *inherited_cause; /* of the spoiled name that the last fault was about, or NULL */
} Workspace;

static inline Workspace *workspace_of(Evaluator *e)
{
    return (Workspace *)e;
}

/* names.c */

/* Gives each new symbol of the parser its name and binding. */
lmi_error add_new_names(Workspace *w);

/* Whether a name has a value, is a struct, or is spoiled. */
bool is_variable(const Workspace *w, Index symbol);

/* Each also acts on the name's fields. */
void forget_name(Workspace *w, Index symbol);
void spoil_name(Workspace *w, Index symbol, const Cause *cause);

/* An error unless the name has a value or is a function. */
lmi_error need_readable(Workspace *w, const Node *name);

/* Makes structs of the names that own this one. A name that is assigned in part must not be spoiled. */
lmi_error prepare_target(Workspace *w, const Node *name, bool is_whole);

/* structs.c */

/* Whether a node is the name of a struct, or struct(...). */
bool is_struct_expression(const Workspace *w, const Node *node);
lmi_error assign_struct(Workspace *w, const Node *target, const Node *value);

/* arrays.c: cell arrays, and arrays of three dimensions */

static inline bool is_pages(const Value *value)
{
    return value->kind == VALUE_LIST && value->list->is_pages;
}

lmi_error new_cells(Machine *m, Index rows, Index cols, Value *out);
lmi_error evaluate_cells(Evaluator *e, const Node *node, Value *out);
lmi_error evaluate_cell_item(Evaluator *e, const Node *node, Value *out);
lmi_error find_cell_item(Evaluator *e, Arena *arena, const Node *target, Value **slot);

/* The matrices must have one shape. A single one stays a matrix. */
lmi_error new_pages(Machine *m, const Value *pages, Index count, Value *out);

/* A(i, j, k), to read and to assign. */
lmi_error evaluate_page_part(Evaluator *e, const Node *node, Value *out);
lmi_error assign_page_part(Evaluator *e, const Node *assignment);

/* dialect.c */

extern const Dialect OCTAVE_DIALECT;

/* Whether a complex matrix has a real entry, where Octave would know the sign of its imaginary 0. */
bool touches_real_axis(const Value *value);

/* "... might not come out as in Octave" and the reason. */
lmi_error refuse_difference(Machine *m, const char *reason);

/* functions.c */

/* NULL if there is none. */
const Builtin *script_function(const char *name);

/* commands.c */

/* An error if the statement calls eval or the like. */
lmi_error check_risks(Workspace *w, const Statement *statement);

/* `doubt` is why it is not known whether the command is reached, or NULL. */
lmi_error run_command(Workspace *w, const Statement *command, const Cause *doubt);

/* run.c */

lmi_error run_statements(Workspace *w, Statement *first);

#endif
