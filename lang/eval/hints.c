/* What an unknown name may have been meant as. */
#include <string.h>

#include "lang/eval/definitions.h"

/* x₁ is the name x1, and may have been meant as x(1) or x{1}. */
static Phrase item_hint(const Evaluator *e, const Node *name)
{
    size_t stem = strlen(name->text);
    while (stem > 0 && name->text[stem - 1] >= '0' && name->text[stem - 1] <= '9')
        stem--;
    for (Index symbol = 0; name->text[stem] && symbol < e->script->symbol_count; symbol++) {
        const char *whole = e->script->names[symbol];
        const Value *value = &e->bindings[symbol].value;
        bool has_parts = value->kind == VALUE_LIST || (value_is_vector(value) && value_size(value) > 1);
        if (has_parts && strlen(whole) == stem && strncmp(whole, name->text, stem) == 0)
            return phrase(HINT_ITEM, whole, whole,
                          phrase(value->kind == VALUE_LIST ? "{%s}" : "(%s)", name->text + stem).text);
    }
    return (Phrase){{0}};
}

/* Names from CVXPY, NumPy, YALMIP and MATLAB, and what to write for each. */
static const char *const FOREIGN_NAMES[][2] = {{"tr", "trace(X)"},
                                               {"Tr", "trace(X)"},
                                               {"transpose", "A'"},
                                               {"log_det", "logdet(X)"},
                                               {"geo_mean", "geomean(x)"},
                                               {"hstack", "[A, B]"},
                                               {"vstack", "[A; B]"},
                                               {"bmat", "[A, B; C, D]"},
                                               {"multiply", "A.*B"},
                                               {"quad_over_lin", "sum_squares(x)/y"},
                                               {"matrix_frac", "x'*inv(X)*x"},
                                               {"sdpvar", "var X : symmetric(n)"},
                                               {"Variable", "var X : matrix(m, n)"},
                                               {"Minimize", "minimize"},
                                               {"minimise", "minimize"},
                                               {"Maximize", "maximize"},
                                               {"maximise", "maximize"}};

static Phrase notation_hint(const Evaluator *e, const Node *name)
{
    for (size_t k = 0; k < sizeof FOREIGN_NAMES / sizeof *FOREIGN_NAMES; k++)
        if (strcmp(name->text, FOREIGN_NAMES[k][0]) == 0)
            return phrase("; write %s", FOREIGN_NAMES[k][1]);
    bool is_exponent = name->span.begin > 0 && name->source->text[name->span.begin - 1] == '^';
    if (strcmp(name->text, "π") == 0)
        return phrase(HINT_PI);
    if (is_exponent && (strcmp(name->text, "T") == 0 || strcmp(name->text, "H") == 0))
        return phrase(HINT_POWER_T);
    return item_hint(e, name);
}

static const Node *definition_below(const Script *script, const Node *name)
{
    FOR_NODES (node, script->root->items)
        if (node->kind == NODE_DEF && node->left->kind == NODE_NAME && node->left->symbol == name->symbol)
            return node->source == name->source ? node : NULL;
    return NULL;
}

static bool is_local(const Frame *frame, const Node *name)
{
    for (Index k = 0; frame && k < frame->definition->count; k++)
        if (frame->definition->mentions[k].symbol == name->symbol)
            return mention_is_local(&frame->definition->mentions[k]);
    return false;
}

Phrase unknown_name_hint(const Evaluator *e, const Node *name, Spelling spelling)
{
    const Node *definition = definition_below(e->script, name);
    Phrase hint = notation_hint(e, name);
    if (is_local(e->frame, name))
        return phrase(HINT_LOCAL);
    if (definition)
        return phrase(HINT_DEFINED_BELOW, definition->line);
    if (hint.text[0])
        return hint;
    if (e->frame && name->source != e->machine.faults.source)
        return phrase(HINT_IMPORTED_SCOPE);
    bool is_unit = strcmp(name->text, "i") == 0 || strcmp(name->text, "j") == 0;
    if (e->frame && (is_unit || !spelling.best))
        return phrase(HINT_SCOPE);
    return is_unit ? phrase(HINT_IMAGINARY_UNIT) : spelling_hint(&spelling);
}
