#include <string.h>

#include "lang/eval/compiler.h"

/* The last five columns: takes a mask, is semidefinite, is for parameters too, is complex, is a system. */
static const Type TYPES[] = {
    {"scalar", SIZES_NONE, STRUCTURE_GENERAL, false, false, true, false, false},
    {"vector", SIZES_COLUMN, STRUCTURE_GENERAL, false, false, true, false, false},
    {"matrix", SIZES_BOTH, STRUCTURE_GENERAL, true, false, true, false, false},
    {"symmetric", SIZES_SQUARE, STRUCTURE_SYMMETRIC, true, false, true, false, false},
    {"psd", SIZES_SQUARE, STRUCTURE_SYMMETRIC, false, true, false, false, false},
    {"diagonal", SIZES_SQUARE, STRUCTURE_DIAGONAL, false, false, false, false, false},
    {"skew", SIZES_SQUARE, STRUCTURE_SKEW, false, false, false, false, false},
    {"hermitian", SIZES_SQUARE, STRUCTURE_SYMMETRIC, true, false, false, true, false},
    {"complex", SIZES_BOTH, STRUCTURE_GENERAL, true, false, false, true, false},
    {"system", SIZES_NONE, STRUCTURE_GENERAL, false, false, true, false, true},
};

enum { TYPE_COUNT = sizeof TYPES / sizeof *TYPES };

static lmi_error check_arguments(Faults *faults, const Node *node, const Type *type, bool is_parameter)
{
    static const char *const USAGE[] = {"", "(n)", "(n)", "(m, n)"};
    static const Index COUNTS[] = {0, 1, 1, 2};
    if (is_parameter && !type->is_for_parameters)
        return FAULT(faults, node, NOT_A_PARAMETER_TYPE, type->name);
    if (!is_parameter && type->is_system)
        return FAULT(faults, node, NOT_A_VARIABLE_TYPE);
    Index extra = node->items.count - COUNTS[type->sizes];
    if (extra != 0 && !(extra == 1 && type->takes_mask && !is_parameter))
        return FAULT(faults, node, TYPE_ARGUMENTS, type->name, USAGE[type->sizes]);
    return LMI_OK;
}

const Type *type_named(const char *name)
{
    for (const Type *type = TYPES; type < TYPES + TYPE_COUNT; type++)
        if (strcmp(type->name, name) == 0)
            return type;
    return NULL;
}

lmi_error find_type(Evaluator *e, const Node *node, bool is_parameter, const Type **out)
{
    *out = TYPES;
    if (!node)
        return LMI_OK;
    Spelling spelling = {.typed = node->left->text};
    *out = type_named(spelling.typed);
    if (is_polynomial_type(node))
        return FAULT(&e->machine.faults, node, NOT_A_PARAMETER_TYPE, spelling.typed);
    if (*out)
        return check_arguments(&e->machine.faults, node, *out, is_parameter);
    for (const Type *type = TYPES; type < TYPES + TYPE_COUNT; type++)
        spelling_consider(&spelling, type->name);
    spelling_consider(&spelling, "polynomial");
    spelling_consider(&spelling, "homogeneous");
    return FAULT(&e->machine.faults, node->left, UNKNOWN_TYPE, spelling.typed,
                 spelling.best ? spelling_hint(&spelling).text : HINT_TYPES);
}
