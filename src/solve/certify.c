#include "src/solve/certify.h"

#include <math.h>

#include "src/restore/restore.h"
#include "src/sdp/expand.h"
#include "src/solve/fractions.h"

/* An error below this was on its way to zero when double gave out. */
#define PROMISING 1e-7

/* A factorization in double-double is made again at every step. */
#define MOST_QUAD_SECONDS 0.02

/* One in double is the last resort of a ray, and only has to pass for rounded data. */
#define MOST_QR_SECONDS 2
#define WITHIN_ROUNDING 1e-16

/* A share of the value from which its noise could be seen. */
#define NOISY 1e-9

/* Of a dense factorization in double. */
#define SECONDS_PER_CUBE 1e-11

/* Fractions are tried for a ray that does not hold yet only in a program this small. */
enum { MOST_GUESSED_ENTRIES = 500 };

typedef struct {
    Arena *arena;
    const Formulation *formulation;
    Request request;
    Spectrum spectrum;
    Certified *out;
    uint64_t tried[MOST_SHAPES + 1]; /* signatures */
    int tried_count;
    double seconds;
} Trial;

/* `is_clear` says whether a singular ray's ranks can be believed. */
static bool is_wanted(const Trial *t, Hypothesis claim, const Finding *finding, bool is_clear)
{
    if (claim.offer == OFFER_POINT)
        return finding->holds;
    if (finding->proves)
        return is_clear || !finding->is_singular;
    return t->request.wants_face && finding->exposes && !claim.is_rounded;
}

static lmi_error submit_fractions(Trial *t, const Solution *solution)
{
    const Reduction *program = t->formulation->program;
    Arena *arena = NULL;
    Solution *ray = NULL;
    RoundedRay rounded;
    TRY(arena_child(t->arena, &arena));
    ALLOCATE(arena, ray, 1);
    TRY(solution_copy(arena, &program->problem, solution, ray));
    TRY(round_to_fractions(arena, program, t->request.claim.side, ray, &rounded));
    if (rounded.finding.proves)
        *t->out = (Certified){true, rounded.link, rounded.ray, rounded.finding, false, INFINITY};
    else if (rounded.finding.exposes)
        *t->out = (Certified){true, program, *ray, rounded.finding, false, INFINITY};
    else
        arena_free(arena);
    return LMI_OK;
}

/* Where the objective's terms cancel in nearly all of 32 digits, the last bits of a point decide its value.
 * The point as it will be printed is then better, if it holds. */
static lmi_error prefer_printed_point(Arena *scratch, Hypothesis claim, Certified *found)
{
    const Problem *program = &found->link->problem;
    Solution printed = {found->solution.y, found->solution.blocks, NULL};
    Finding finding;
    double value =
        (double)(found->finding.value + ((Quad)program->offset + program->offset_low) / program->scale);
    if (!found->solution.low || !(found->finding.noise > NOISY * fabs(value)))
        return LMI_OK;
    TRY(examine(scratch, program, claim, &printed, &finding));
    if (finding.holds && finding.value >= found->finding.value - finding.noise) {
        found->solution = printed;
        found->finding = finding;
    }
    return LMI_OK;
}

static lmi_error submit(Arena *scratch, Trial *t, const Restored *restored)
{
    const Formulation *f = t->formulation;
    Hypothesis claim = t->request.claim;
    bool is_clear =
        !restored->lacks_gap || (restored->has_factor && restored->spread <= t->request.most_spread);
    is_clear &= !restored->has_factor || restored->least_share >= t->request.least_share;
    bool may_round = claim.is_rounded && !restored->lacks_gap;
    Certified found = {.link = f->program, .accuracy = is_clear ? restored->last_step : INFINITY};
    TRY(reduction_undo(scratch, f->scaled, f->program, &restored->solution, claim.offer, &found.solution));
    for (int is_rounded = may_round && solution_vectors(&f->program->problem, &found.solution);
         is_rounded <= may_round && !found.is_found; is_rounded++) {
        claim.is_rounded = found.is_rounded = is_rounded;
        TRY(examine(scratch, &f->program->problem, claim, &found.solution, &found.finding));
        found.is_found = is_wanted(t, claim, &found.finding, is_clear);
    }
    if (!found.is_found)
        return t->request.wants_face && restored->has_factor &&
                       problem_entries(&f->program->problem) <= MOST_GUESSED_ENTRIES
                   ? submit_fractions(t, &found.solution)
                   : LMI_OK;
    if (claim.side == SIDE_DUAL && claim.offer == OFFER_POINT)
        TRY(prefer_printed_point(scratch, claim, &found));
    *t->out = found;
    return solution_copy(t->arena, &f->program->problem, &found.solution, &t->out->solution);
}

/* An offer is received to the end in spite of a stop, but a restoration is too long for that. */
static lmi_error restore_until_stop(Arena *arena, const Spectrum *spectrum, Restoration how, Restored *out)
{
    bool deferred = context_defer_stop(arena_context(arena), false);
    lmi_error error = restore(arena, spectrum, how, out);
    context_defer_stop(arena_context(arena), deferred);
    if (error == LMI_STOPPED)
        *out = (Restored){.error = INFINITY};
    return error == LMI_STOPPED ? LMI_OK : error;
}

static lmi_error try_restoration(Trial *t, Restoration how, Restored *restored)
{
    Arena *scratch = NULL;
    how.most_seconds = how.solver == SOLVE_IN_QUAD ? MOST_QUAD_SECONDS
                       : how.solver == SOLVE_BY_QR ? fmax(t->request.most_seconds, MOST_QR_SECONDS)
                                                   : t->request.most_seconds;
    how.most_spread = t->request.wants_face ? INFINITY : t->request.most_spread;
    TRY(arena_child(t->arena, &scratch));
    TRY(restore_until_stop(scratch, &t->spectrum, how, restored));
    t->seconds += restored->seconds;
    if (restored->error <= PROMISING)
        TRY(submit(scratch, t, restored));
    arena_free(scratch);
    return LMI_OK;
}

/* A step that is exact in one metric may leave a cone, or be too ill conditioned, where the other is not. */
static lmi_error try_shape(Arena *scratch, Trial *t, Shape shape)
{
    TRY(shape_signature(scratch, &t->spectrum, shape, &t->tried[t->tried_count]));
    for (int k = 0; k < t->tried_count; k++)
        if (t->tried[k] == t->tried[t->tried_count])
            return LMI_OK;
    t->tried_count++;
    Restored restored;
    Restoration how = {.shape = shape, .solver = shape.cut == 0 ? SOLVE_BY_SLACKS : SOLVE_IN_DOUBLE};
    TRY(try_restoration(t, how, &restored));
    if (!restored.has_equations || (restored.spread > t->request.most_spread && !t->request.wants_face))
        return LMI_OK;
    double least = restored.error;
    if (!t->out->is_found && how.solver == SOLVE_BY_SLACKS && restored.has_slacks) {
        how.solver = SOLVE_IN_DOUBLE;
        TRY(try_restoration(t, how, &restored));
    }
    how.solver = SOLVE_IN_DOUBLE;
    how.is_uniform = true;
    if (!t->out->is_found && restored.error > 0)
        TRY(try_restoration(t, how, &restored));
    how = (Restoration){
        .shape = shape, .solver = SOLVE_IN_QUAD, .is_uniform = restored.has_factor && restored.error < least};
    least = fmin(least, restored.error);
    bool may_help = restored.has_factor ? least <= PROMISING && restored.error > 0 : true;
    bool has_factor = restored.has_factor;
    if (t->out->is_found || t->request.effort != EFFORT_ALL || !may_help)
        return LMI_OK;
    TRY(try_restoration(t, how, &restored));
    bool was_too_dear = restored.seconds == 0;
    how.solver = SOLVE_BY_QR;
    how.enough = WITHIN_ROUNDING;
    return was_too_dear && has_factor && t->request.claim.offer == OFFER_RAY && t->request.claim.is_rounded
               ? try_restoration(t, how, &restored)
               : LMI_OK;
}

static bool has_equations(const Problem *program, Hypothesis claim)
{
    for (Index k = 0; k < program->cone_count; k++)
        if (program->cones[k].kind == CONE_FREE)
            return true;
    return claim.side == SIDE_PRIMAL || claim.offer == OFFER_RAY;
}

static bool may_touch_boundary(const Problem *program, Hypothesis claim)
{
    for (Index k = 0; k < program->cone_count; k++)
        if (program->cones[k].kind != CONE_FREE && !program->cones[k].strict)
            return true;
    return claim.side == SIDE_PRIMAL || claim.offer == OFFER_RAY;
}

/* A restoration needs the coefficients. A point is worth them only if it is worth its normal equations. */
static lmi_error expand(const Trial *t, bool *is_expanded)
{
    const Formulation *f = t->formulation;
    double m = (double)problem_constraints(&f->scaled->problem);
    double seconds = expansion_seconds(&f->scaled->problem);
    *is_expanded = seconds == 0 || (t->request.claim.offer == OFFER_RAY
                                        ? isfinite(seconds)
                                        : seconds + SECONDS_PER_CUBE * m * m * m <= t->request.most_seconds);
    return *is_expanded ? chain_expand(f->arena, f->standard) : LMI_OK;
}

/* A ray is tried at a low rank first: it then names fewer constraints, and seldom has an interior anyway. */
static lmi_error try_shapes(Arena *scratch, Trial *t, const Solution *rough)
{
    const Problem *scaled = &t->formulation->scaled->problem;
    Hypothesis claim = t->request.claim;
    Shape shapes[MOST_SHAPES];
    Index count = 0;
    bool is_direct = !has_equations(scaled, claim);
    bool is_final =
        solution_vectors(scaled, rough) != NULL; /* it is exact in double, and may be too large to restore */
    if (is_direct || is_final)
        TRY(submit(scratch, t, &(Restored){.solution = *rough}));
    if (t->out->is_found || (is_direct && t->request.effort == EFFORT_INTERIOR) ||
        (is_final && claim.is_rounded))
        return LMI_OK;
    bool is_expanded = false;
    TRY(expand(t, &is_expanded));
    if (!is_expanded)
        return LMI_OK;
    TRY(spectrum_new(scratch, scaled, claim.side, claim.offer, rough, &t->spectrum));
    t->spectrum.gaps = t->request.gaps;
    if (claim.offer == OFFER_POINT && !is_direct)
        TRY(try_shape(scratch, t, (Shape){0}));
    if (!t->out->is_found && t->request.effort != EFFORT_INTERIOR && may_touch_boundary(scaled, claim))
        TRY(spectrum_shapes(scratch, &t->spectrum, shapes, &count));
    if (count > 0)
        TRY(try_shape(scratch, t, shapes[0]));
    if (claim.offer == OFFER_RAY && !t->out->is_found)
        TRY(try_shape(scratch, t, (Shape){0}));
    for (Index k = 1; k < count && t->request.effort == EFFORT_ALL && !t->out->is_found; k++)
        TRY(try_shape(scratch, t, shapes[k]));
    return LMI_OK;
}

lmi_error certify(Arena *arena, const Formulation *formulation, const Solution *rough, Request request,
                  Certified *out)
{
    Trial trial = {.arena = arena, .formulation = formulation, .request = request, .out = out};
    Arena *scratch = NULL;
    *out = (Certified){0};
    TRY(arena_child(arena, &scratch));
    TRY(try_shapes(scratch, &trial, rough));
    arena_free(scratch);

    *request.spent += trial.seconds;
    return LMI_OK;
}

lmi_error project_on_equalities(Arena *arena, const Problem *program, const Solution *point,
                                double most_seconds, Solution *out)
{
    Spectrum spectrum;
    Restored restored;
    Restoration how = {.solver = SOLVE_IN_DOUBLE, .is_uniform = true, .most_seconds = most_seconds};
    *out = *point;
    if (!has_equations(program, (Hypothesis){SIDE_DUAL, OFFER_POINT, false}))
        return LMI_OK;
    TRY(spectrum_new(arena, program, SIDE_DUAL, OFFER_POINT, point, &spectrum));
    TRY(restore_until_stop(arena, &spectrum, how, &restored));
    *out = isfinite(restored.error) ? restored.solution : *point;
    return LMI_OK;
}
