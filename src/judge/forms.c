#include "src/judge/forms.h"

#include <math.h>

#include "src/sdp/low_rank.h"

/* Only vectors can show a form of a completion. */
static lmi_error make_equations(Arena *arena, const Dense *vectors, const Slack *matrix, Slack *forms)
{
    double *errors = NULL;
    double *terms = NULL;
    ALLOCATE(arena, errors, vectors->cols);
    ALLOCATE(arena, terms, vectors->cols);
    for (Index k = 0; k < vectors->cols; k++) {
        double value = INFINITY;
        if (matrix->is_partial && block_is_low_rank(&matrix->pattern))
            TRY(low_rank_form(arena, &matrix->pattern, matrix->values, vectors->at + k * vectors->stride,
                              &value, &terms[k]));
        errors[k] = forms->values[k] - value;
        terms[k] += forms->terms[k];
    }
    *forms = (Slack){CONE_FREE, forms->pattern, .values = errors, .terms = terms};
    return LMI_OK;
}

lmi_error join_forms(Arena *arena, const Dense *vectors, bool is_completed, Slack *matrix, Slack *forms)
{
    double *weights = NULL;
    if (is_completed)
        return make_equations(arena, vectors, matrix, forms);
    ALLOCATE(arena, weights, vectors->cols);
    for (Index k = 0; k < vectors->cols; k++)
        weights[k] = forms->values[k] - DOUBLE_ROUNDING * forms->terms[k];
    matrix->update = (Update){*vectors, weights};
    *forms = (Slack){0};
    return LMI_OK;
}
