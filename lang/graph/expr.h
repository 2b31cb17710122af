/* A graph of matrix operations, affine in the variables. Nothing here checks shapes or expands to scalars. */
#ifndef LMI_LANG_GRAPH_EXPR_H
#define LMI_LANG_GRAPH_EXPR_H

#include "lang/graph/variable.h"
#include "lang/syntax/budget.h"
#include "lang/syntax/node.h"
#include "src/linalg/matrix/selection.h"

/* Data that were computed, by an inverse for one, are symmetric or real only to about this share. */
#define DATA_ROUNDING 1e-9

/* X is the operand, and C the matrix. */
typedef enum {
    EXPR_CONSTANT,
    EXPR_VARIABLE,
    EXPR_SUM,           /* of multiples */
    EXPR_LEFT_PRODUCT,  /* C.' X */
    EXPR_RIGHT_PRODUCT, /* X C */
    EXPR_ENTRYWISE,     /* C .* X */
    EXPR_LEFT_KRON,     /* kron(C, X) */
    EXPR_RIGHT_KRON,    /* kron(X, C) */
    EXPR_INNER_PRODUCT, /* trace(C' X) */
    EXPR_TRACE,
    EXPR_TRANSPOSE, /* X.' */
    EXPR_CONJUGATE,
    EXPR_REAL,
    EXPR_IMAGINARY,
    EXPR_RESHAPE,
    EXPR_SELECT,
    EXPR_BAND,          /* the diagonals from lowest to highest */
    EXPR_DIAGONAL_OF,   /* diagonal `lowest`, as a column */
    EXPR_FROM_DIAGONAL, /* a vector on diagonal `lowest` */
    EXPR_BLOCKS,
    EXPR_PATCH, /* X, padded with zeros, with some entries replaced */
    EXPR_KINDS
} ExprKind;

typedef struct Expr Expr;

typedef struct {
    Arena *arena;
    Index count;
    const Node *node; /* where the next operations come from */
    Use **uses;
    Index use_count, use_room;
    Budget budget;             /* of the evaluation that builds it */
    struct Ring *ring;         /* NULL until there is a polynomial */
    struct Expander *expander; /* what reads polynomials out of this graph, once that is needed */
} Graph;

typedef struct {
    const Expr *operand;
    Scalar weight;
} Addend;

/* Sums share these: s + x appends to the addends of s, so that a sum built by a loop is flat. */
typedef struct {
    const Graph *owner;
    Addend *items;
    Index count, room;
} Addends;

/* In EXPR_BLOCKS, a block and where it begins. Blocks that share a row begin in the same row.
 * In EXPR_PATCH, one entry of an operand; a NULL operand stands for zero. */
typedef struct {
    const Expr *operand;
    Index row, col;
} Piece;

/* Block matrices share their pieces in the same way, so that v = [v; x] in a loop is flat. */
typedef struct {
    const Graph *owner;
    Piece *items;
    Index count, room;
} Shelf;

struct Expr {
    ExprKind kind;
    bool is_complex; /* false if it is sure to be real */
    bool is_curved;  /* it holds the result of a convex or concave function (use.h) */
    Index id;        /* greater than those of its operands */
    Index rows, cols;
    const Node *node;
    const Variable *variable;  /* one that it depends on, if any; a constant one only if all are */
    const char *indeterminate; /* the name of one that it holds, or NULL */
    const Expr *operand;
    const Expr *extends; /* a sum that has all of this one's addends but the last, or NULL */
    union {
        const Matrix *matrix;
        const Selection *selections; /* of rows, then of columns */
        struct {
            Index lowest, highest;
        };
        struct {
            Index count;
            union {
                Addends *addends;
                Shelf *shelf;
            };
            const Piece *pieces; /* blocks by row and then by column */
            const Index *places; /* of a patch's pieces: row + col*rows, ascending */
        };
    };
};

static inline Index expr_size(const Expr *expr)
{
    return expr->rows * expr->cols;
}

static inline bool expr_has_matrix(const Expr *expr)
{
    return expr->kind == EXPR_CONSTANT ||
           (expr->kind >= EXPR_LEFT_PRODUCT && expr->kind <= EXPR_INNER_PRODUCT);
}

static inline bool expr_is_product(const Expr *expr)
{
    return expr->kind == EXPR_LEFT_PRODUCT || expr->kind == EXPR_RIGHT_PRODUCT;
}

/* Whether it is a product from both sides, as A'*P*B is. */
static inline bool expr_is_two_sided(const Expr *expr)
{
    return expr_is_product(expr) && expr_is_product(expr->operand) && expr->operand->kind != expr->kind;
}

/* All operands, of which some may be NULL. */
Index expr_operand_count(const Expr *expr);
const Expr *expr_operand(const Expr *expr, Index k);

/* Adds a copy of `form`, and fills in its id, node, variable and flags. What it points to must last. */
lmi_error graph_add(Graph *graph, Expr form, const Expr **out);

lmi_error graph_constant(Graph *graph, const Matrix *matrix, const Expr **out);
lmi_error graph_number(Graph *graph, Scalar number, const Expr **out);
lmi_error graph_scale(Graph *graph, const Expr *x, Scalar weight, const Expr **out);
lmi_error graph_sum(Graph *graph, const Expr *a, Scalar b_weight, const Expr *b, const Expr **out);

/* A transpose, conjugate, real part or imaginary part. */
lmi_error graph_unary(Graph *graph, ExprKind kind, const Expr *x, const Expr **out);

/* Copies the blocks, which go by row and then by column. */
lmi_error graph_blocks(Graph *graph, const Piece *blocks, Index count, Index rows, Index cols,
                       const Expr **out);

/* Copies the selections. */
lmi_error graph_select(Graph *graph, const Expr *x, const Selection *rows, const Selection *cols,
                       const Expr **out);

#endif
