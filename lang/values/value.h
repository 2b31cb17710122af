/* What an expression evaluates to. A value only borrows its storage: whoever keeps one copies it. */
#ifndef LMI_LANG_VALUES_VALUE_H
#define LMI_LANG_VALUES_VALUE_H

#include "lang/graph/expr.h"

typedef enum {
    VALUE_NONE,
    VALUE_NUMBER, /* every 1×1 constant */
    VALUE_MATRIX,
    VALUE_EXPR,
    VALUE_DRAFT, /* a matrix that is being assigned by part */
    VALUE_SYSTEM,
    VALUE_LIST,
    VALUE_TEXT,
    VALUE_ALL, /* the index : */
    VALUE_STAR
} ValueKind;

typedef struct {
    Matrix matrix;
    bool is_lasting;                      /* it lives as long as the model, so copies may share it */
    const Matrix *kept, *kept_transposed; /* the graph's copies, once it has asked for them */
} Constant;

typedef struct Draft Draft;
typedef struct List List;
typedef struct Lti Lti;

typedef struct {
    ValueKind kind;
    bool times_identity; /* this scalar stands for its multiple of an I whose size is still open */
    bool is_mask;        /* from a comparison: as an index it picks where it is not zero */
    bool is_table;       /* from edges: it is counted, and looped over, by rows */
    bool is_columns;     /* from tight: it is looped over by columns, even if it has one */
    const Node *node;    /* where it was last written, for messages; may be NULL */
    union {
        Scalar number;
        Constant *constant;
        const Expr *expr;
        Draft *draft;
        Lti *system;
        List *list;
        const char *text;
    };
} Value;

struct List {
    Value *items;
    Index count, room;
    bool is_lasting;
    Index height; /* of a lasting list: how many lists lie inside one another */

    /* Only in a .m script: the shape of a cell array, whose items run down its columns; or that the items are
     * the pages of a 3-D array. */
    Index rows, cols;
    bool is_pages;
};

/* One entry of a matrix: an entry of an expression, or else a number. */
typedef struct {
    Piece piece;
    Scalar number;
} Cell;

static inline Value value_number(Scalar number)
{
    return (Value){.kind = VALUE_NUMBER, .number = number};
}

static inline Value value_expr(const Expr *expr)
{
    return (Value){.kind = VALUE_EXPR, .expr = expr};
}

static inline bool value_is_constant(const Value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_MATRIX;
}

/* The name of one that it may hold, or NULL. */
static inline const char *value_indeterminate(const Value *value)
{
    return value->kind == VALUE_EXPR ? value->expr->indeterminate : NULL;
}

static inline bool value_is_zero(const Value *value)
{
    return value->kind == VALUE_NUMBER && value->number == 0;
}

/* Of a constant. */
static inline bool value_is_complex(const Value *value)
{
    return value->kind == VALUE_NUMBER ? !scalar_is_real(value->number) : value->constant->matrix.im != NULL;
}

/* Of a constant; false for any other value. */
bool value_holds_nan(const Value *value);
bool value_holds_zero(const Value *value);
bool value_is_finite(const Value *value); /* true for any other */

lmi_error value_from_matrix(Arena *arena, const Matrix *matrix, Value *out);
lmi_error value_new_list(Arena *arena, Index count, Value *out);

/* Marks a value, and all in it, as living as long as the model. */
void value_make_lasting(Value *value);

/* A list is a row of its items. */
Index value_rows(const Value *value);
Index value_cols(const Value *value);

static inline Index value_size(const Value *value)
{
    return value_rows(value) * value_cols(value);
}

static inline bool value_is_scalar(const Value *value)
{
    return value_rows(value) == 1 && value_cols(value) == 1;
}

static inline bool value_is_vector(const Value *value)
{
    return value_rows(value) == 1 || value_cols(value) == 1;
}

static inline bool value_is_square(const Value *value)
{
    return value_rows(value) == value_cols(value);
}

static inline bool same_shape(const Value *a, const Value *b)
{
    return value_rows(a) == value_rows(b) && value_cols(a) == value_cols(b);
}

/* Of a number, matrix or expression. */
Cell value_cell(const Value *value, Index row, Index col);

#endif
