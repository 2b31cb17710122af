#include "src/solve/ladder.h"

#include <math.h>

#include "src/base/memory.h"
#include "src/sdp/expand.h"
#include "src/solve/facial.h"
#include "src/solve/feasibility.h"
#include "src/solve/optimum.h"
#include "src/solve/plan.h"
#include "src/solve/reformulate.h"

/* Below this tolerance, double has no chance. */
#define FINEST_IN_DOUBLE 1e-14

/* In seconds and in double. With longer iterations, double-double would take hours. */
#define LONGEST_ITERATION 10

typedef struct {
    const char *name;
    Coordinates coordinates;
    bool is_quad, reduces_facially;
    int rounds; /* each is centred on the best point of the one before */
} Rung;

static const Rung rungs[] = {
    {"interior point", COORDINATES_BALANCED, false, false, 1},
    {"rescaling", COORDINATES_RESCALED, false, false, 1},
    {"rebalancing", COORDINATES_REBALANCED, false, false, 1},
    {"facial reduction", COORDINATES_BALANCED, false, true, 1},
    {"recentring", COORDINATES_RECENTRED, false, false, 2},
    {"double-double", COORDINATES_ORTHONORMAL, true, false, 1},
    {"double-double", COORDINATES_RECENTRED, true, false, 2},
    {"facial reduction", COORDINATES_ORTHONORMAL, true, true, 1},
};

/* With an objective and no strict cones, the first solve goes straight for the optimum. So it does where the
 * structure gives a start. Otherwise the largest margin gives a strict point, and a start. */
static lmi_error solve_formulation(Search *search, const Formulation *f, bool *is_affordable)
{
    const Evidence *evidence = &search->evidence;
    bool is_strict = problem_has_strict_cone(&f->presolved->problem);
    bool has_objective = evidence->program->has_objective;
    Feasibility feasibility = {0};
    bool has_run = false;
    if (is_strict && has_objective && f == &search->first && !evidence->point.holds) {
        TRY(seek_optimum(search, f, &(Feasibility){.is_affordable = true, .needs_structure = true},
                         &has_run));
        if (!search_is_open(search) || search->solution.point.arena || (has_run && evidence->point.holds))
            return LMI_OK;
    }
    bool seeks_point = !evidence->point.holds && (is_strict || !has_objective || f->is_dense);
    if (seeks_point)
        TRY(seek_feasible(search, f, &feasibility));
    *is_affordable = !seeks_point || feasibility.is_affordable;
    if (has_objective && (evidence->point.holds || !is_strict) && search_is_open(search) &&
        !evidence->direction.proves)
        TRY(seek_optimum(search, f, &feasibility, is_affordable));
    return LMI_OK;
}

static lmi_error predict(const Search *search, const IpmMethod *method, double patience, IpmCost *cost)
{
    Run *run = search->run;
    Arena *scratch = NULL;
    IpmPlan plan;
    TRY(chain_expand(search->first.arena, search->first.standard));
    TRY(arena_child(run->work, &scratch));
    TRY(plan_ipm(scratch, &search->first.standard->problem, &run->options, method, run->team, patience,
                 &plan));
    *cost = plan.cost;
    arena_free(scratch);
    return LMI_OK;
}

lmi_error solve_first(Search *search)
{
    bool is_affordable = true;
    if (!search_is_open(search))
        return LMI_OK;
    if (method_is_admm(search->method)) { /* nothing else would plan the method of the further steps */
        IpmCost cost;
        TRY(predict(search, &double_ipm, BEARABLE_SECONDS / ipm_solve_seconds(1, 1, true), &cost));
        search->run->ipm = cost;
    }
    return solve_formulation(search, &search->first, &is_affordable);
}

/* The multipliers' face is solved first, since it gives the bound. Its points lie far out, so the program
 * itself may still give a better one. */
static lmi_error solve_round(Search *search, const Rung *rung, bool *is_affordable)
{
    const Reduction *links[] = {search->relaxation, search->face};
    for (int k = links[0] == links[1]; k < 2 && search_is_open(search); k++) {
        Formulation f;
        TRY(reformulate(search, links[k], rung->coordinates, rung->is_quad, &f));
        TRY(solve_formulation(search, &f, is_affordable));
    }
    return LMI_OK;
}

static bool applies(const Search *search, const Rung *rung)
{
    const Run *run = search->run;
    PrecisionChoice precision = run->options.precision;
    if (rung->is_quad)
        return precision != ARITHMETIC_DOUBLE;
    if (precision == ARITHMETIC_DOUBLE_DOUBLE || run->statistics.tolerance < FINEST_IN_DOUBLE)
        return precision == ARITHMETIC_DOUBLE;
    if (rung->coordinates == COORDINATES_BALANCED && !rung->reduces_facially)
        return run->statistics.method != METHOD_IPM || run->ipm.is_iterative;
    return true;
}

static lmi_error climb_rung(Search *search, const Rung *rung, bool *is_affordable)
{
    const Reduction *before = search->relaxation;
    search->admits_fragile |= rung->is_quad;
    TRY(chain_expand(search->first.arena, search->first.standard));
    if (rung->coordinates >= COORDINATES_ORTHONORMAL)
        TRY(make_cones_whole(search));
    if (rung->reduces_facially) {
        TRY(make_cones_whole(search));
        before = search->relaxation;
        TRY(reduce_facially(search, rung->is_quad));
    }
    bool is_new = rung->reduces_facially ? search->relaxation != before
                                         : rung->coordinates != COORDINATES_RECENTRED || rung->is_quad ||
                                               can_recentre(search, search->face);
    for (int round = 0; round < rung->rounds && is_new && *is_affordable; round++)
        TRY(solve_round(search, rung, is_affordable));
    if (is_new || !search_is_open(search))
        statistics_add_rung(&search->run->statistics, rung->name);
    return LMI_OK;
}

static bool wants_more_digits(const Run *run)
{
    return run->statistics.tolerance > 0 && run->statistics.tolerance < FINEST_IN_DOUBLE;
}

/* Without an interior on both sides only half the digits can be had, so for more the faces are found first.
 */
static lmi_error solve_first_in_quad(Search *search)
{
    static const Rung plain = {"double-double", COORDINATES_BALANCED, true, false, 1};
    bool is_affordable = true;
    TRY(chain_expand(search->first.arena, search->first.standard));
    search->first.is_quad = search->admits_fragile = true;
    search->method = METHOD_IPM;
    statistics_add_rung(&search->run->statistics, plain.name);
    if (wants_more_digits(search->run) && search->evidence.program->has_objective)
        TRY(reduce_facially(search, false));
    if (search->relaxation == search->first.program)
        return search_is_open(search) ? solve_formulation(search, &search->first, &is_affordable) : LMI_OK;
    statistics_add_rung(&search->run->statistics, "facial reduction");
    return solve_round(search, &plain, &is_affordable);
}

/* A tolerance beyond double asks for double-double, unless the user named ADMM or it is out of reach. */
static lmi_error starts_in_quad(Search *search, bool *is_quad)
{
    PrecisionChoice precision = search->run->options.precision;
    IpmCost cost;
    *is_quad = precision == ARITHMETIC_DOUBLE_DOUBLE;
    if (precision != ARITHMETIC_AUTO || !wants_more_digits(search->run) || method_is_admm(search->method) ||
        !search_is_open(search))
        return LMI_OK;
    TRY(predict(search, &quad_ipm, LONGEST_ITERATION, &cost));
    *is_quad = cost.seconds < LONGEST_ITERATION && cost.bytes <= memory_limit();
    return LMI_OK;
}

static lmi_error climb(Search *search, double seconds)
{
    Run *run = search->run;
    PrecisionChoice precision = run->options.precision;
    bool has_tried_quad = false;
    TRY(starts_in_quad(search, &has_tried_quad));

    if (search_is_open(search))
        TRY(has_tried_quad ? solve_first_in_quad(search) : solve_first(search));
    if (problem_has_forms(&search->first.program->problem) || run->options.is_sketch)
        return LMI_OK;
    search->method = METHOD_IPM;
    run->needs_schur = true;
    search->budget = run->spent + fmax(seconds, run->spent);
    for (const Rung *rung = rungs; rung < rungs + sizeof rungs / sizeof *rungs && search_is_open(search);
         rung++) {
        bool is_affordable = true;

        if (!applies(search, rung) ||
            expansion_seconds(&search->first.scaled->problem) +
                    ipm_solve_seconds(run->ipm.plain_seconds, run->statistics.tolerance, rung->is_quad) >
                search->budget - run->spent)
            continue;
        TRY(climb_rung(search, rung, &is_affordable));
        has_tried_quad |= rung->is_quad && is_affordable;
    }
    search->evidence.admits_estimate |= search->solution_is_stationary &&
                                        (!has_tried_quad || is_rounded_file(search)) &&
                                        precision != ARITHMETIC_DOUBLE && !run_is_stopped(run);
    return LMI_OK;
}

lmi_error climb_ladder(Search *search, double seconds)
{
    Evidence *evidence = &search->evidence;
    search->defers_doubtful_ray = true;
    lmi_error error = climb(search, seconds);
    search->defers_doubtful_ray = false;
    if (search->doubtful_ray.proves && !evidence->point.holds && !evidence->infeasibility.proves)
        evidence->infeasibility = search->doubtful_ray;
    return monitor_absorb_stop(&search->run->monitor, error);
}
