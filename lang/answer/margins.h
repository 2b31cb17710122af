/* How well a point of the program meets the constraints of the model. */
#ifndef LMI_LANG_ANSWER_MARGINS_H
#define LMI_LANG_ANSWER_MARGINS_H

#include "lang/lang.h"

lmi_error model_margin(Arena *arena, const Model *model, const Solution *point, Index constraint,
                       double *margin);

/* Whether each strict inequality holds at a point of the program by `allowance` times the size of its terms.
 */
lmi_error model_holds_firmly(Arena *arena, const Model *model, const Solution *point, double allowance,
                             bool *holds);

#endif
