/* From a program to one of the two standard forms. */
#ifndef LMI_PREPARE_FORM_H
#define LMI_PREPARE_FORM_H

#include "src/base/options.h"
#include "src/chordal/tree.h"
#include "src/sdp/reduction.h"

typedef struct {
    Index constraints, free_variables;
} FormSize;

static inline Index form_total(FormSize size)
{
    return size.constraints + size.free_variables;
}

/* Each cone counts as that form would have to store it whole. */
lmi_error count_forms(Arena *arena, const Problem *program, FormSize *primal, FormSize *dual);

/* The form with the smaller total; the dual one in a tie, or where it splits open cones into small cliques.
 */
lmi_error choose_form(Arena *arena, const Problem *program, const CliquePolicy *policy, Form *form);

/* Splits into cliques the sparse cones that this form would make dense. */
lmi_error fit_to_form(Arena *arena, Form form, const CliquePolicy *policy, const Reduction **chain);

/* Adds one link to the chain, which ends in a program that fits the form. */
lmi_error lower_to_form(Arena *arena, Form form, const Reduction **chain);

/* The point of the standard form, which that link holds, with a program's y and Z and no multipliers. */
lmi_error form_point(Arena *arena, const Reduction *link, const Solution *point, Solution *out);

#endif
