/* The state of reading a model as symbols. It follows the evaluator, but reads each loop's body only once. */
#ifndef LMI_EXPLAIN_DUAL_READER_H
#define LMI_EXPLAIN_DUAL_READER_H

#include "src/explain/dual/primal.h"

/* What an expression's values were, with these data. */
enum {
    FACT_SEEN = 1,
    FACT_TALL = 2, /* some value had other than one row */
    FACT_WIDE = 4,
    FACT_VARIABLE = 8,
    FACT_COMPLEX = 16,
    FACT_LIST = 32,
    FACT_TEXT = 64,
    FACT_MASK = 128,
    FACT_TABLE = 256,
    FACT_IDENTITY = 512
};

/* What a name means at the place that is being read. */
typedef struct {
    const Sym *value;       /* NULL if it has none, or none in symbols */
    const Node *definition; /* or NULL */
    bool is_bound;
    bool is_plain;  /* the value is the name itself */
    bool is_absent; /* the dual has no such name, or not with this value */
    bool is_zero;
    Index searched_in; /* the last search that looked through its def */
    int last_assigned; /* the byte at which the last assignment to it begins */

    /* While a loop only adds to it: the sum so far, that loop, and the clauses around that loop. */
    const Sym *total;
    const Node *adder;
    const Clause *base;
} Meaning;

typedef struct {
    Primal *primal;
    Algebra *algebra;
    const Model *model;
    IndexMap facts;    /* by a node's address */
    Meaning *meanings; /* by symbol */
    Meaning *globals;  /* the same, outside all defs */
    const Clause *clauses;
    const Path *path;
    const Sym *end;
    const char *lost_loop; /* why the present clauses are not known, or NULL */
    int position, depth;   /* the byte at which the outermost statement begins; the number of paths */
    Names guesses;         /* those that are taken for scalars only because their data are */
    Names limits;          /* the texts of the primal's */
    Index statement_count;
    Index steps;           /* statements that have been read in defs */
    Index absent_count;    /* how often a name has become absent */
    Index searches;        /* for an absent name */
    Index copied_meanings; /* for the uses of defs */
    Statement **last_statement;
    Family **last_family;
} Reader;

/* A search that repeats until nothing changes takes the safe answer after so many rounds. */
enum { MOST_ROUNDS = 20 };

enum { MOST_DEPTH = 16, STATEMENT_BUDGET = 1 << 24 };

static inline Meaning *meaning_of(const Reader *r, const Node *name)
{
    return &r->meanings[name->symbol];
}

/* facts.c */

lmi_error learn_facts(Reader *r);
int facts_of(const Reader *r, const Node *node);
bool was_vector(const Reader *r, const Node *node);
bool was_scalar(const Reader *r, const Node *node);

/* survey.c */

/* Needs the facts. */
void survey_names(Reader *r);

/* passages.c */

lmi_error add_passage(Reader *r, const char *text, const char *gives);

/* The source of a statement or expression, with its paths made to hold in any folder. */
const char *copied_text(Reader *r, const Node *node);
bool is_file_call(const Reader *r, const Node *node);
lmi_error copy_import(Reader *r, const Node *node);

/* Copies a `for` or `if` with only its statements on constants. */
lmi_error copy_control(Reader *r, const Node *node);

/* meanings.c */

/* Calls `visit` on each name that a statement assigns to, outside defs. */
typedef void TargetVisit(Reader *r, const Node *name, const Node *statement);
void visit_targets(Reader *r, const Node *node, TargetVisit *visit, const Node *statement);

bool mentions_absent(Reader *r, const Node *node);

/* Marks the names to which a statement gives something that the dual lacks. */
void mark_absent_targets(Reader *r, const Node *node);

/* A constant whose shape is not declared. */
const Sym *shapeless(Reader *r, const char *text);
const Sym *measure(Reader *r, const char *function, const Sym *s);
void bind_plain(Reader *r, const Node *name, const Sym *like);
void bind_local(Reader *r, const Node *name, const Sym *value);
const Sym *value_of(Reader *r, const Node *name);

/* Notes that the dual depends on `s` being a scalar. */
void rely_on_scalar(Reader *r, const Sym *s);
void add_limit(Reader *r, const char *condition);

/* Enters the def that a name or call stands for. The caller keeps a copy of the reader, to leave with. */
const Node *definition_of(const Reader *r, const Node *use);
bool enter_definition(Reader *r, const Node *use);
void leave_definition(Reader *r, const Reader *outside);

/* read_expressions.c */

const Sym *read_expression(Reader *r, const Node *node);
const Sym *read_lmi_side(Reader *r, const Node *node);
const Sym *read_constant(Reader *r, const Node *node);
const Sym *read_sum(Reader *r, const Sym *s, double sign, const Sym *t);
const Sym *list_item(Reader *r, const Sym *list, const Sym *index);
const Sym *list_length(Reader *r, const Sym *list);

/* An operation on variables; for constants, an atom of the same text and shape. */
const Sym *operation(Reader *r, Sym form);

/* Adds a NODE_OVER to the present clauses, and binds its names. */
void enter_loop(Reader *r, const Node *over);

/* read_calls.c and read_blocks.c */

const Sym *read_builtin(Reader *r, const Node *call);
const Sym *read_generator(Reader *r, const char *function, const Node *generator);
const Sym *read_matrix(Reader *r, const Node *node, bool has_square_diagonal);
const Sym *joined_blocks(Reader *r, const char *function, const Syms *blocks, const char *text);

/* read_declarations.c */

lmi_error read_parameters(Reader *r, const Node *node);
lmi_error read_variables(Reader *r, const Node *node);

/* read_constraints.c */

lmi_error add_statement(Reader *r, const Node *node, const Sym *written, Statement **out);
lmi_error read_relations(Reader *r, const Node *node);
void read_objective(Reader *r, const Node *node);
bool is_same_path(const Path *path, const Pass *pass);

/* Gives each of the model's constraints to its statement, and drops the statements that have none. */
lmi_error match_constraints(Reader *r);

#endif
