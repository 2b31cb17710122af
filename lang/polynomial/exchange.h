/* The points at which each `for all` is held, in the copy of a model that bounds it from outside. They come
 * from the solution with certificates, and then from where the solution with points breaks a claim. */
#ifndef LMI_LANG_POLYNOMIAL_EXCHANGE_H
#define LMI_LANG_POLYNOMIAL_EXCHANGE_H

#include "lang/polynomial/relaxed.h"

typedef struct Exchange Exchange;

lmi_error exchange_new(Arena *arena, const Model *model, Exchange **out);

/* Adds the points that a solve with certificates suggests. With a point, that also sets the model's tight
 * points and margins, in its own arena. */
lmi_error exchange_study(Exchange *x, Model *certified, const Solution *solution, bool has_point,
                         double tolerance);

/* Adds neighbours of those points, which pin down a tangent, and points and directions all over each set. */
lmi_error exchange_spread(Exchange *x, bool *has_added);

/* Adds the lowest points at which this solution of the latest copy breaks a claim. */
lmi_error exchange_cut(Exchange *x, const Model *sampled, const Solution *solution, bool *has_added);

/* Drops the points whose multipliers are small. Those that a conflict does not use are only left off the
 * list. */
void exchange_thin_out(Exchange *x, const Model *sampled, const Solution *solution, bool is_conflict,
                       bool *has_dropped);

lmi_error exchange_model(Arena *arena, Exchange *x, Model **out);

/* The same for the model at another trial value. Gives NULL if its claims are not alike. */
lmi_error exchange_model_like(Arena *arena, Exchange *x, const Model *other, Model **out);

/* Sets the points and directions in one Contacts for each claim. */
lmi_error exchange_list(Arena *arena, const Exchange *x, Contacts *contacts);

#endif
