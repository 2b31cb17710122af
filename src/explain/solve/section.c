#include <math.h>

#include "lang/eval/model.h"
#include "src/explain/solve/parts.h"

/* A bisection that found no feasible value is left with a failed step. */
static bool has_point(const Solved *solved)
{
    return solved->outcome->point.blocks && !(solved->steps > 0 && isnan(solved->outcome->objective));
}

static lmi_error tell_point(Document *document, const Pairs *pairs)
{
    Pairing pairing = pairing_of(pairs->subject, pairs->solved);
    Activity *activities = NULL;
    if (pairs->solved->outcome->status == LMI_UNBOUNDED)
        tell_direction(document, pairs);
    if (pairs->count == 0)
        return LMI_OK;
    if (pairing != PAIRING_NONE)
        TRY(find_activities(document->arena, pairs, pairing == PAIRING_OPTIMAL, &activities));
    TRY(tell_margins(document, pairs, activities));
    TRY(tell_spectra(document, pairs, activities));
    if (pairing != PAIRING_NONE && pairs->solved->outcome->is_on_face) {
        tell_gap(document);
        return LMI_OK;
    }
    if (pairing != PAIRING_NONE)
        TRY(tell_multipliers(document, pairs, activities));
    return pairing == PAIRING_OPTIMAL ? tell_complementarity(document, pairs, activities) : LMI_OK;
}

lmi_error explain_solve(Document *document, const Subject *subject, const Solved *solved)
{
    bool is_infeasible = solved->outcome->status == LMI_INFEASIBLE;
    Pairs pairs;

    tell_verdict(document, subject, solved);
    TRY(tell_progress(document, solved));
    if (!is_infeasible && !has_point(solved))
        return LMI_OK;
    if (subject->model && subject->model->claim_count > 0)
        return explain_squares_solved(document, subject, solved);
    TRY(pairs_of(document->arena, subject, solved, &pairs));
    return is_infeasible ? tell_certificate(document, &pairs) : tell_point(document, &pairs);
}
