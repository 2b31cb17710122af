/* A model read as symbols: its variables, objective and constraints, and the text that makes its constants.
 */
#ifndef LMI_EXPLAIN_DUAL_PRIMAL_H
#define LMI_EXPLAIN_DUAL_PRIMAL_H

#include "lang/eval/compiler.h"
#include "src/base/page.h"
#include "src/explain/dual/names.h"

enum { MOST_LIST_DEPTH = 3 };

/* The uses of defs that lead to a statement, from the innermost. */
typedef struct Path {
    const Node *call;
    const struct Path *outer;
} Path;

typedef struct Statement Statement;

/* One declared variable, or list of them. */
typedef struct Family {
    struct Family *next;
    Index number;
    const char *name;
    const Value *value;
    Structure structure;
    bool is_complex;
    const Sym *rows, *cols, *mask; /* they may mention the indices; the mask may be NULL */
    Index depth;
    const char *indices[MOST_LIST_DEPTH];
    const Sym *lengths[MOST_LIST_DEPTH];
    const Clause *clauses; /* over all its items */
    Statement *domain;     /* says that each item is >= 0, and needs no multiplier; or NULL */
} Family;

/* One relation as it is written, with all the constraints that its loops made. */
struct Statement {
    Statement *next;
    const Node *node; /* NULL for the one that pools all that was not read */
    const Path *path;
    const Clause *clauses;
    const char *label;   /* or NULL */
    const Sym *written;  /* left minus right; NULL if it has no matrix form */
    const char *refusal; /* what in it has none */
    double orientation;  /* -1 if the right side is the larger */
    Index *constraints;
    Index count, room;
    ConstraintKind kind;
    bool is_strict, is_curved;
    const Family *absorbed_by;
    const char *name; /* of its multiplier */
};

/* A statement on constants, which the dual keeps if it needs one of the names that it gives. */
typedef struct {
    const char *text;
    const char *gives; /* NULL if it is always kept */
} Passage;

typedef struct {
    const Model *model;
    Algebra *algebra;
    Names names;  /* all that the model mentions, and the multipliers */
    Names valued; /* those that it declares or assigns to */

    Family *families;
    Index family_count;
    Statement *statements;
    Statement *pool;
    Statement objective; /* its count is 1 if there is one; the statements come next */

    Passage *passages;
    Index passage_count, passage_room;
    Syms limits;           /* conditions on the data under which this reading is not the model */
    bool is_bare;          /* only its parameters were read */
    bool is_partial;       /* some statement that these data skip could not be put among the limits */
    bool draws_at_random;  /* so every passage is kept */
    bool needs_its_folder; /* it loads a file by a path that could not be rewritten */
    bool is_complex;
} Primal;

lmi_error primal_read(Algebra *algebra, const Model *model, Primal *out);

/* The same, but only its comparable parameters are read, and all constraints are pooled. */
lmi_error primal_read_bare(Algebra *algebra, const Model *model, Primal *out);

/* Writes the passages that `rest` needs, directly or through others. */
lmi_error write_passages(const Primal *primal, const char *rest, Page *page);

/* It is one, unless the model hides that function. */
bool looks_like_file_call(const Node *node);

/* A path in the model as a quoted one that holds in any folder. */
const char *rooted_path(Primal *primal, const char *path);

/* Whether the language can test that a constant has exactly this value: it holds no text and no NaN. */
bool is_comparable(const Value *value);

/* An expression with exactly this value, which is comparable. */
void write_literal(Algebra *a, Page *page, const Value *value);

/* A name for an index, which hides no constant and none of the clauses' names. */
const char *free_index(const Primal *primal, const Clause *clauses, const char *wanted);

#endif
