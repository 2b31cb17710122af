#include "src/solve/reformulate.h"

#include <math.h>

#include "src/judge/evaluate.h"
#include "src/linalg/vector.h"
#include "src/prepare/dependent_rows.h"
#include "src/prepare/form.h"
#include "src/prepare/recentre.h"
#include "src/prepare/redundant.h"
#include "src/prepare/rescale.h"
#include "src/prepare/scaling.h"

/* The share of what is left of the budget that a change of coordinates may take, and the most in seconds. */
#define RECENTRING_SHARE 0.2
#define MOST_RECENTRING_SECONDS 2.0

/* Equalities that agree to this share are the same one, in data that came rounded and in any other. */
#define ROUNDED_DEPENDENCE (16 * DOUBLE_ROUNDING)
#define EXACT_DEPENDENCE (0x1p12 * QUAD_ROUNDING)

static bool is_small(const Search *search, const Problem *program)
{
    return recentre_seconds(program) <=
           fmin(RECENTRING_SHARE * (search->budget - search->run->spent), MOST_RECENTRING_SECONDS);
}

bool can_recentre(const Search *search, const Reduction *link)
{
    for (Index k = 0; k < link->problem.cone_count; k++)
        if (link->problem.cones[k].open)
            return false;
    return is_small(search, &link->problem);
}

lmi_error make_cones_whole(Search *search)
{
    Problem whole = search->face->problem;
    for (Index k = 0; k < whole.cone_count; k++)
        whole.A.rows += whole.cones[k].open ? full_count(&whole.cones[k]) - whole.cones[k].count : 0;
    if (search->face != search->relaxation || !is_small(search, &whole))
        return LMI_OK;
    TRY(fit_to_form(search->run->work, FORM_DUAL, &(CliquePolicy){0}, &search->face));
    search->relaxation = search->face;
    return LMI_OK;
}

lmi_error reduce_within_rounding(Search *search)
{
    if (!search->is_model || !search->has_rounded_data || search->face != search->relaxation ||
        !can_recentre(search, search->face))
        return LMI_OK;
    search->run->spent += recentre_seconds(&search->face->problem);
    TRY(drop_dependent_rows(search->run->work, ROUNDED_DEPENDENCE, &search->face));
    search->relaxation = search->face;
    return LMI_OK;
}

/* The guide's unknowns on the scaled program, without blocks; or none if it is for a later link. */
static lmi_error scaled_guide(Arena *arena, const Search *search, const Formulation *f, Solution *out)
{
    const Witness *guide = &search->guide;
    const Reduction *link = f->program;
    const Scaling *scaling = f->scaled != f->program ? scaling_of(f->scaled) : NULL;
    while (link != guide->link && link->origin)
        link = link->origin;
    guide = link == guide->link ? guide : &search->point;
    *out = (Solution){0};
    if (!guide->arena || !vector_is_finite(problem_constraints(&guide->link->problem), guide->solution.y))
        return LMI_OK;
    for (const Solution *part = &guide->solution; part; part = part->low, out = out->low) {
        ALLOCATE(arena, out->y, problem_constraints(&f->program->problem));
        vector_copy(problem_constraints(&guide->link->problem), part->y, out->y);
        if (scaling)
            scale_unknowns(scaling, out->y);
        if (part->low)
            ALLOCATE(arena, out->low, 1);
    }
    return LMI_OK;
}

static lmi_error recentre_on(Arena *arena, Search *search, const Solution *guide, Formulation *f)
{
    const Problem *program = &f->scaled->problem;
    Centre centre = {.rounding = search->has_rounded_data ? ROUNDED_DEPENDENCE : EXACT_DEPENDENCE};
    Evaluation at;
    Scaling *objective_only = NULL;
    if (guide) {
        TRY(evaluate_side(arena, program, SIDE_DUAL, OFFER_POINT, guide, &at));
        centre.slacks = at.slacks;
    }
    f->presolved = f->scaled;
    f->form = FORM_DUAL;
    f->is_dense = true;
    f->outruns_data = guide && (f->is_quad || search->has_recentred);
    TRY(drop_redundant(arena, false, &f->presolved));
    if (f->presolved->problem.cone_count != program->cone_count)
        f->presolved = f->scaled;
    search->has_recentred |= guide != NULL;
    TRY(recentre(arena, centre, &f->presolved));
    TRY(scaling_new(arena, &f->presolved->problem, &objective_only));
    TRY(scaling_apply(arena, objective_only, &f->presolved));
    f->standard = f->presolved;
    return lower_to_form(arena, f->form, &f->standard);
}

lmi_error reformulate(Search *search, const Reduction *link, Coordinates coordinates, bool is_quad,
                      Formulation *out)
{
    Arena *arena = search->run->work;
    const Formulation *first = &search->first;
    Solution guide = {0};
    *out = (Formulation){arena,
                         first->given,
                         first->input,
                         link,
                         link,
                         .form = link == first->program ? first->form : FORM_AUTO,
                         .is_quad = is_quad};
    TRY(balance(arena, coordinates == COORDINATES_REBALANCED ? BALANCE_OTHER : BALANCE_BEST, &out->scaled));
    if (coordinates == COORDINATES_RESCALED || coordinates == COORDINATES_RECENTRED)
        TRY(scaled_guide(arena, search, out, &guide));
    if (guide.y) {
        const Reduction *balanced = out->scaled;
        TRY(rescale_around(arena, guide.y, &out->scaled));
        for (Solution *part = &guide; part && out->scaled != balanced; part = part->low)
            scale_unknowns(scaling_of(out->scaled), part->y);
    }
    if (coordinates < COORDINATES_ORTHONORMAL || !can_recentre(search, link))
        return formulation_finish(arena, &search->run->options, out);
    search->run->spent += recentre_seconds(&link->problem);
    return recentre_on(arena, search, guide.y ? &guide : NULL, out);
}
