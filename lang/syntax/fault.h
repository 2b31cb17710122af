/* Errors in a model: the message, the quoted line with its caret, and notes. */
#ifndef LMI_LANG_SYNTAX_FAULT_H
#define LMI_LANG_SYNTAX_FAULT_H

#include "lang/syntax/node.h"

#define MESSAGE(name, text) static const char name[] = text;
#include "lang/syntax/messages.def"
#include "lang/syntax/messages_convex.def"
#include "lang/syntax/messages_design.def"
#include "lang/syntax/messages_polynomial.def"
#include "lang/syntax/messages_script.def"
#include "lang/syntax/messages_system.def"
#undef MESSAGE

/* One loop index and its present value, or one use of a def. */
typedef struct Pass {
    const char *name;
    double value;
    bool is_position; /* the index is no number, and `value` counts the passes */
    const struct Pass *outer;
    const Node *call; /* the use, or NULL for a loop index */
} Pass;

typedef struct {
    Context *context;
    const Source *source;
    const Pass *pass;    /* the innermost, or NULL */
    const Node *culprit; /* of the last fault */
    bool raised;         /* the context's diagnostic is final */
    bool from_nan;       /* that fault might not arise with numbers in place of NaNs */
} Faults;

void fault_raise(Faults *faults, const Node *node, const char *format, ...) PRINTF_LIKE(3, 4);

/* As in `return FAULT(faults, node, UNKNOWN_NAME, name);`, with a message of messages.def. */
#define FAULT(faults, ...) (fault_raise(faults, __VA_ARGS__), (lmi_error)LMI_BAD_INPUT)

/* For one who goes on after a fault: finding its place reads the text before it. */
static inline double steps_of_fault(const Node *node)
{
    return 3000.0 + node->span.end;
}

/* Gives a place to an error from outside the language, such as a matrix that is too large. */
void fault_adopt(Faults *faults, const Node *node);

static inline lmi_error fault_locate(Faults *faults, const Node *node, lmi_error error)
{
    if (error == LMI_BAD_INPUT && !faults->raised)
        fault_adopt(faults, node);
    return error;
}

/* A short piece of a message, returned by value so that it can stand in an argument list. */
typedef struct {
    char text[256];
} Phrase;

Phrase phrase(const char *format, ...) PRINTF_LIKE(1, 2);

/* A node's source text, on one line and cut short if long. */
Phrase quote(const Faults *faults, const Node *node);

/* "i = 1, j = 2", or "i = 1, stable(A{i}) on line 7" */
Phrase pass_indices(const Pass *innermost);

#endif
