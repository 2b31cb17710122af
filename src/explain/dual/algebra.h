/* Matrix expressions as symbols, in a normal form in which equal texts mean equal values.
 *
 * No function here fails. After a lack of memory, a stop or a refusal the results are of no use, but safe to
 * read. */
#ifndef LMI_EXPLAIN_DUAL_ALGEBRA_H
#define LMI_EXPLAIN_DUAL_ALGEBRA_H

#include "src/base/page.h"

typedef struct {
    Arena *arena;
    bool failed;         /* for lack of memory, at a stop, or for too many numbers */
    Index numbers;       /* that have been written out */
    const char *refusal; /* the first thing that had no matrix form, or NULL */
    Index budget;        /* for text and steps, which shared expressions could make grow without bound */
    bool lacks_identity; /* the model uses the name I for something else */
} Algebra;

typedef enum {
    SYM_NUMBER,
    SYM_ZEROS,
    SYM_ONES,
    SYM_IDENTITY,
    SYM_UNIT, /* 1 in row items[0] and column items[1], else 0 */
    SYM_ATOM, /* known only by its text */
    SYM_TRANSPOSE,
    SYM_PRODUCT, /* number × items, of which the scalars come first */
    SYM_SUM,

    /* The rest hold the model's variables. */
    SYM_VARIABLE, /* items: its indices in a list */
    SYM_NAMED,
    SYM_HE,
    SYM_TRACE,
    SYM_TOTAL, /* of all entries */
    SYM_DIAG,  /* either way */
    SYM_RESHAPE,
    SYM_SELF_ADJOINT, /* `function`: real, conj, tril or triu */
    SYM_IMAGINARY,
    SYM_DOT, /* these three have two items, of which one is constant */
    SYM_ENTRYWISE,
    SYM_KRON,
    SYM_INDEX,  /* items: the matrix, its rows and its columns; NULL for all */
    SYM_BLOCKS, /* items by rows; NULL for a zero */
    SYM_OVER,   /* a sum over `clauses` */
    SYM_STACK,  /* `function` over `clauses`: blkdiag, horzcat or vertcat */
    SYM_CURVED  /* `function`, a convex or concave one, at `node` */
} SymKind;

/* How tightly a text holds together. */
typedef enum { LEVEL_LOOSE, LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER, LEVEL_ATOM } Level;

typedef struct Sym Sym;

/* `for names in source`, or without names `if source`. */
typedef struct Clause {
    const struct Clause *outer;
    const char **names;
    Index name_count;
    const Sym *source;
    const Sym *count; /* set if names[0] runs from 1 to this */
} Clause;

/* The heights and widths of a block matrix. */
typedef struct {
    Index rows, cols;
    const Sym **heights, **widths;
} Grid;

/* The blocks of a symmetric matrix that have names: the stem, two digits, and the item. */
typedef struct {
    const char *stem, *item;
    Index count;
    const Sym **ranges;
} Partition;

struct Sym {
    SymKind kind;
    Level level;
    const char *text;
    const Sym *rows, *cols; /* NULL for a multiple of I whose size is open */
    double number;
    Index count;
    const Sym **items;
    const Sym *body; /* of a product whose number is not 1: the same without it */
    int height;      /* how many symbols lie inside one another */

    bool has_variable, has_multiplier;
    bool is_complex;
    bool is_real;      /* even if an item is complex */
    bool is_symmetric; /* Hermitian, for all data */
    bool is_open;      /* its text is a multiple of I, and so has no size */
    bool is_measured;  /* a size such as rows(A), which the model does not name */
    Index depth;       /* of a list; the rest then describes its items */

    const char *function;
    const struct Node *node;
    const Clause *clauses;
    const Grid *grid;
    const Partition *partition;
    struct Family *family;
};

extern const Sym SYM_ONE, SYM_ZERO;

/* Starts as {0}. */
typedef struct {
    const Sym **items;
    Index count, room;
} Syms;

/* A copy of the listed items. */
#define SYM_ITEMS(algebra, ...)                      \
    sym_items(algebra, (const Sym *[]){__VA_ARGS__}, \
              (Index)(sizeof((const Sym *[]){__VA_ARGS__}) / sizeof(Sym *)))

static inline bool algebra_stopped(const Algebra *a)
{
    return a->failed || a->refusal;
}

static inline bool sym_is_number(const Sym *s, double number)
{
    return s && s->kind == SYM_NUMBER && s->number == number;
}

static inline bool sym_is_scalar(const Sym *s)
{
    return sym_is_number(s->rows, 1) && sym_is_number(s->cols, 1);
}

static inline bool sym_is_zero(const Sym *s)
{
    return s->kind == SYM_ZEROS || sym_is_number(s, 0);
}

/* symbols.c */

void algebra_restart(Algebra *a, Index budget);
const Sym *algebra_refuse(Algebra *a, const char *what);

/* Both are false once the algebra has failed, which they make it do if a stop is due. */
bool algebra_goes_on(Algebra *a);
bool algebra_spend(Algebra *a, Index work);

/* Counts numbers that are about to be written out. False if they are too many, which fails the algebra. */
bool algebra_admits_numbers(Algebra *a, Index count);

lmi_error algebra_error(const Algebra *a);
void *algebra_allocate(Algebra *a, Index count, size_t size);
const char *algebra_text(Algebra *a, const char *format, ...) PRINTF_LIKE(2, 3);
const char *algebra_page_text(Algebra *a, const Page *page);

typedef struct {
    char text[32];
} Digits;

/* Both give the shortest text that reads back as this number. */
Digits shortest_text(double number);
const char *number_text(Algebra *a, double number);

/* Entry k of a column, with the bracket before the first. The caller closes it. */
void write_column_entry(Page *page, Index k, const char *entry);

void syms_add(Algebra *a, Syms *list, const Sym *s);
const char *syms_text(Algebra *a, const Syms *list, const char *separator);
const Sym **sym_items(Algebra *a, const Sym *const *items, Index count);

/* A copy of the form, which also takes the flags of its items. */
const Sym *sym_new(Algebra *a, Sym form);
const Sym *sym_number(Algebra *a, double number);
const Sym *sym_atom(Algebra *a, const char *text, const Sym *rows, const Sym *cols);
const Sym *sym_scalar(Algebra *a, const char *text);
const Sym *sym_zeros(Algebra *a, const Sym *rows, const Sym *cols);
const Sym *sym_ones(Algebra *a, const Sym *rows, const Sym *cols);
const Sym *sym_identity(Algebra *a, const Sym *order);
const Sym *sym_eye(Algebra *a, const Sym *order); /* the same, with its size in its text */
const Sym *sym_unit(Algebra *a, const Sym *row, const Sym *col, const Sym *rows, const Sym *cols);
const Sym *sym_with_shape(Algebra *a, const Sym *s, const Sym *rows, const Sym *cols);

/* Its text, in brackets unless it holds together at this level. */
const char *sym_text_at(Algebra *a, const Sym *s, Level level);
bool sym_same(const Sym *s, const Sym *t);

/* Of two names for one size, either of which may be NULL, the plainer. */
const Sym *sym_plainer(const Sym *s, const Sym *t);

/* algebra.c */

const Sym *sym_scale(Algebra *a, double number, const Sym *s);
const Sym *sym_times(Algebra *a, const Sym *s, const Sym *t);
const Sym *sym_sum(Algebra *a, const Syms *terms);
const Sym *sym_add(Algebra *a, const Sym *s, double sign, const Sym *t);
const Sym *sym_transpose(Algebra *a, const Sym *s);

/* The terms of a sum; anything else is its own only term. */
Index sym_term_count(const Sym *s);
const Sym *sym_term(const Sym *s, Index k);
double sym_coefficient(const Sym *term);

/* The size that all coefficients have, or 1; with the sign of most terms that hold multipliers. */
double sym_common_factor(const Sym *s);

/* A term as a scalar times a matrix; the matrix of a scalar is 1. */
void sym_split(Algebra *a, const Sym *term, const Sym **scalar, const Sym **matrix);

/* matrices.c */

/* The same, with a text that has its size. */
const Sym *sym_sized(Algebra *a, const Sym *s);

/* function(s), for a function that is linear over the reals. */
const Sym *sym_call(Algebra *a, const char *function, const Sym *s, const Sym *rows, const Sym *cols);
const Sym *sym_conjugate(Algebra *a, const Sym *s);
const Sym *sym_real(Algebra *a, const Sym *s);
const Sym *sym_dot(Algebra *a, const Sym *s, const Sym *t);
const Sym *sym_entrywise(Algebra *a, const Sym *s, const Sym *t);
const Sym *sym_diagonal_of(Algebra *a, const Sym *s);
const Sym *sym_from_diagonal(Algebra *a, const Sym *s);
const Sym *sym_reshape(Algebra *a, const Sym *s, const Sym *rows, const Sym *cols);

/* The `length` indices after `offset`. An index is a scalar or a row. */
const Sym *sym_range(Algebra *a, const Sym *offset, const Sym *length);

/* s(rows, cols), with NULL for all. */
const Sym *sym_pick(Algebra *a, const Sym *s, const Sym *rows, const Sym *cols);

/* (s + sign × s')/2 */
const Sym *sym_symmetric_part(Algebra *a, const Sym *s, double sign);

/* Writes M + M' as He(M), where that is much shorter. */
const Sym *sym_fold_transposes(Algebra *a, const Sym *s);

/* clauses.c */

/* The next name in a text, or NULL. */
const char *text_next_name(const char *text, Index *length);
bool text_mentions(const char *text, const char *name);

/* Puts the text `to` in the place of a name. */
const Sym *sym_rename(Algebra *a, const Sym *s, const char *from, const char *to);
const Clause *clauses_rename(Algebra *a, const Clause *clauses, const char *from, const char *to);

const Clause *clause_add(Algebra *a, const Clause *outer, Clause form);
const Clause *clause_counting(Algebra *a, const Clause *outer, const char *name, const Sym *count);

/* Copies onto `outer` the clauses from `inner` out to `end`, which is left out. */
const Clause *clauses_join(Algebra *a, const Clause *outer, const Clause *inner, const Clause *end);
bool clauses_bind(const Clause *clauses, const char *name);

/* "for i in 1:n", and "for i in 1:n if i > 1" */
const char *clause_text(Algebra *a, const Clause *clause);
const char *clauses_text(Algebra *a, const Clause *clauses);

/* The sum over the clauses, of which there may be none. */
const Sym *sym_over(Algebra *a, const Sym *s, const Clause *clauses);

#endif
