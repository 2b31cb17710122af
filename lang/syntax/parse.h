/* Text to tree. */
#ifndef LMI_LANG_SYNTAX_PARSE_H
#define LMI_LANG_SYNTAX_PARSE_H

#include "lang/syntax/fault.h"

typedef struct {
    const Node *root;
    Index symbol_count;
    const char **names; /* of each symbol */
} Script;

/* Both read faults->source. The root is a NODE_BLOCK, or the one expression. */
lmi_error parse_model(Arena *arena, Faults *faults, Script *out);
lmi_error parse_expression(Arena *arena, Faults *faults, Script *out);

#endif
