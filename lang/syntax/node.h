/* The tree that the parser builds. */
#ifndef LMI_LANG_SYNTAX_NODE_H
#define LMI_LANG_SYNTAX_NODE_H

#include "lang/lang.h"

typedef enum {
    OP_NONE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_LEFT_DIVIDE,
    OP_POWER,
    OP_DOT_MULTIPLY,
    OP_DOT_DIVIDE,
    OP_DOT_POWER,
    OP_TRANSPOSE,
    OP_DOT_TRANSPOSE,
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_EACH_AND, /* & and |, which only a .m script has */
    OP_EACH_OR,
    OP_EQUAL, /* relations from here on */
    OP_UNEQUAL,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
    OP_DOT_LESS,
    OP_DOT_LESS_EQUAL,
    OP_DOT_GREATER,
    OP_DOT_GREATER_EQUAL
} Operator;

typedef enum {
    NODE_NUMBER,
    NODE_IMAGINARY,
    NODE_STRING,
    NODE_NAME,
    NODE_END,       /* in an index */
    NODE_ALL,       /* a lone : */
    NODE_STAR,      /* a star block */
    NODE_SKIP,      /* the ~ of [~, D] = ... */
    NODE_UNARY,     /* op left */
    NODE_BINARY,    /* left op right */
    NODE_RANGE,     /* left : third : right */
    NODE_CALL,      /* left(items), also an index */
    NODE_ITEM,      /* left{items} */
    NODE_MATRIX,    /* [items], each a NODE_ROW */
    NODE_ROW,       /* items */
    NODE_LIST,      /* {items} */
    NODE_GENERATOR, /* left items, each a NODE_OVER or a condition */
    NODE_OVER,      /* for (items) in right */

    NODE_BLOCK,         /* items */
    NODE_ASSIGN,        /* left = right */
    NODE_CONSTRAINT,    /* left: right third; third is one of the next two, or NULL */
    NODE_SOS,           /* is sos */
    NODE_FOR_ALL,       /* for all (items) in right */
    NODE_INDETERMINATE, /* indeterminate items : left */
    NODE_VAR,           /* var items : left; each item is a name or a NODE_ITEM */
    NODE_PARAM,         /* param items : left = right example third */
    NODE_MINIMIZE,      /* left within right third; third is a NODE_BISECTION */
    NODE_MAXIMIZE,
    NODE_BISECTION, /* by bisection in left */
    NODE_REPORT,    /* left = right */
    NODE_DEF, /* def left(items) right; right is a NODE_BLOCK, or a NODE_CONSTRAINT around the expression */
    NODE_IMPORT, /* import left; its symbol is the number of the file */
    NODE_FOR,    /* left is a NODE_OVER, right the body */
    NODE_RETURN, /* return (items) */
    NODE_IF,     /* items, each a NODE_BRANCH */
    NODE_BRANCH  /* left is the condition, if any; right the body */
} NodeKind;

typedef struct {
    int begin, end; /* bytes of the source */
} Span;

typedef struct Node Node;

typedef struct {
    Node *first, *last;
    Index count;
} Nodes;

struct Node {
    NodeKind kind;
    Operator op;
    const Source *source; /* the model, or a file that it imports */
    Span span;
    int caret, line; /* the byte at which an error points; the line on which the node begins */
    int height;      /* how deep a walk recurses, if it loops over a chain such as a + b + c */
    bool parenthesized;
    Node *left, *right, *third;
    Nodes items;
    Node *next;  /* among its parent's items */
    Node *outer; /* the binary node whose left operand this is */
    double number;
    const char *text; /* of a name or string */
    Index symbol;     /* of a name: equal names have equal numbers, from 0 */
};

#define FOR_NODES(node, nodes) for (const Node *(node) = (nodes).first; node; (node) = (node)->next)

/* Whether this is `a < b` or the like, outside parentheses. */
static inline bool node_is_relation(const Node *node)
{
    return node->kind == NODE_BINARY && node->op >= OP_EQUAL && !node->parenthesized;
}

/* Calls `visit` on a node and on all below it, in no set order. */
lmi_error node_visit(const Node *node, lmi_error (*visit)(const Node *node, void *user), void *user);

#endif
