#include "src/solve/rays.h"

#include <math.h>

#include "src/restore/complementarity.h"
#include "src/sdp/certificate.h"
#include "src/solve/conflict.h"
#include "src/solve/ladder.h"

/* Errors at which a ray is first restored, and is still worth a last try; and the fall between two tries. */
#define FIRST_DUE 1e-6
#define PROMISING 1e-2
#define FALL 1e-3

/* The residual of V V' shows an error in the range of V only by its square, and at a multiple root by a
 * higher power. A whole valley of ranges then meets the equations to any rounding, though perhaps none does
 * so exactly. An interior iterate is an average over that valley, and so shows how wide it is. */
#define MOST_SPREAD 1e-3

/* The valleys of double and triple roots are narrower still. They are within the rounding of any data that
 * came rounded, so only exact data need these. */
#define MOST_EXACT_SPREAD 1e-5
#define LEAST_EXACT_SHARE 1e-8

/* A ray has no size of its own. It is made this large, since its entries can be squares of tiny coefficients.
 */
#define HEADROOM 0x1p400

enum { FIRST_SUPPORT = 300 };

RayWatch ray_watch(Search *search, const Formulation *formulation, Side side)
{
    return (RayWatch){
        search, formulation, side, .error = INFINITY, .due = FIRST_DUE, .support_due = FIRST_SUPPORT};
}

/* A feasible point rules out a ray of the other side. */
bool ray_is_wanted(const RayWatch *watch)
{
    const Search *search = watch->search;
    const Evidence *evidence = &search->evidence;
    if (ray_is_settled(watch) || watch->wants_face)
        return !ray_is_settled(watch);
    return watch->side == SIDE_PRIMAL ? !evidence->point.holds && !search->seeks_no_ray
                                      : !evidence->bound.holds;
}

bool ray_is_settled(const RayWatch *watch)
{
    const Evidence *evidence = &watch->search->evidence;
    return watch->face.is_found ||
           (watch->side == SIDE_PRIMAL ? evidence->infeasibility : evidence->direction).proves;
}

static lmi_error restore_best(Arena *scratch, RayWatch *watch, Effort effort)
{
    Search *search = watch->search;
    const Formulation *f = watch->formulation;
    Request request = search_request(search, watch->side, OFFER_RAY, effort);
    Certified found;
    request.wants_face = watch->wants_face;
    bool is_interior = search->run->statistics.method == METHOD_IPM;
    RankGap *none = NULL;
    ALLOCATE(scratch, none, f->scaled->problem.cone_count);
    if (f->outruns_data)
        request.gaps = none;
    else if (is_interior || !is_beyond_quad(search, BEARABLE_SECONDS))
        TRY(find_gaps(scratch, &f->scaled->problem, watch->side, &watch->best.solution, &request.gaps));
    request.most_spread =
        is_interior && !f->outruns_data ? (search->has_rounded_data ? MOST_SPREAD : MOST_EXACT_SPREAD) : 0;
    request.least_share = search->has_rounded_data ? 0 : LEAST_EXACT_SHARE;
    Solution rough = watch->best.solution;
    if (effort == EFFORT_ALL && !watch->wants_face && watch->side == SIDE_PRIMAL) {
        TRY(solution_like(scratch, &f->scaled->problem, &watch->best.solution, rough.low != NULL, &rough));
        solution_add(&f->scaled->problem, SIDE_PRIMAL, HEADROOM, &watch->best.solution, &rough);
    }
    TRY(certify(scratch, f, &rough, request, &found));
    if (found.finding.proves)
        return record_ray(scratch, search, found.link, watch->side, &found.solution, found.finding);
    watch->face = found;
    return found.is_found ? solution_copy(search->run->work, &f->program->problem, &found.solution,
                                          &watch->face.solution)
                          : LMI_OK;
}

/* ADMM may near a ray ever more slowly. It gets help each time that it has run twice as long. */
static bool needs_support(RayWatch *watch)
{
    const Run *run = watch->search->run;
    bool is_due = run->statistics.method != METHOD_IPM && run->monitor.iterations >= watch->support_due &&
                  watch->error <= PROMISING && !ray_is_settled(watch);
    watch->support_due = is_due ? 2 * run->monitor.iterations : watch->support_due;
    return is_due;
}

lmi_error watch_ray(Arena *scratch, RayWatch *watch, const Solution *rough, double error)
{
    Search *search = watch->search;
    if (!ray_is_wanted(watch))
        return LMI_OK;
    if (error < fmin(watch->error, 1)) {
        watch->error = error;
        if (!watch->wants_face)
            search->ray_errors[watch->side] = fmin(search->ray_errors[watch->side], error);
        TRY(witness_set(search->run->work, &watch->best, watch->formulation->scaled, rough));
    }
    if (watch->error <= watch->due) {
        watch->due = watch->error > 0 ? FALL * watch->error : -1;
        TRY(restore_best(scratch, watch, EFFORT_LIKELY));
    }
    if (!needs_support(watch))
        return LMI_OK;
    TRY(restore_best(scratch, watch, EFFORT_LIKELY));
    if (watch->side == SIDE_DUAL || ray_is_settled(watch))
        return LMI_OK;
    TRY(refute_on_support(search, &watch->best));
    if (ray_is_settled(watch))
        search->run->statistics.reason =
            "ADMM found the rows in conflict, and the interior-point method their multipliers";
    return LMI_OK;
}

lmi_error watch_offered_ray(Arena *scratch, RayWatch *watch, const Solution *rough)
{
    double error = INFINITY;
    if (ray_is_wanted(watch))
        TRY((watch->side == SIDE_PRIMAL ? infeasibility_bound : unboundedness_bound)(
            scratch, &watch->formulation->scaled->problem, rough, &error));
    return watch_ray(scratch, watch, rough, error);
}

lmi_error ray_watch_finish(RayWatch *watch)
{
    Search *search = watch->search;
    Arena *scratch = NULL;
    TRY(arena_child(search->run->work, &scratch));
    if (ray_is_wanted(watch) && watch->error <= PROMISING && search_is_open(search))
        TRY(restore_best(scratch, watch, EFFORT_ALL));
    if (ray_is_wanted(watch) && watch->error <= PROMISING && search_is_open(search) &&
        watch->side == SIDE_PRIMAL && !watch->wants_face && is_beyond_quad(search, CONFIRMING_SECONDS))
        TRY(refute_on_support(search, &watch->best));
    arena_free(scratch);
    arena_free(watch->best.arena);
    return LMI_OK;
}
