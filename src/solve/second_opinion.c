#include "src/solve/second_opinion.h"

#include "src/prepare/recentre.h"
#include "src/sdp/certificate.h"
#include "src/sdp/strict.h"
#include "src/solve/again.h"

#define ROUNDING_RESIDUAL 1e-14
#define MARGIN_IN_ANY_SCALING 1e-6 /* a certificate that bounds it by this needs no second opinion */
#define FAR_DISTANCE 1e6

/* ADMM gets this many times the iterations of the first search, and some more. */
enum { ITERATION_FACTOR = 2, SPARE_ITERATIONS = 300 };

static bool has_objective(const Run *run)
{
    return !run->program || run->program->has_objective;
}

/* Whether it has a point that is feasible however the problem is scaled: only equalities miss, by rounding.
 */
static lmi_error find_exactness(const Search *search, bool *is_exact)
{
    const Path *path = &search->path;
    Residuals residuals = search->feasible.assessment.residuals;
    double residual = path->judged->problem.asked == SIDE_PRIMAL ? residuals.primal : residuals.dual;
    *is_exact = kept_within(&search->feasible, 1) && residual <= ROUNDING_RESIDUAL;
    if (!*is_exact || !path->restatable || (residual == 0 && path->form == FORM_DUAL))
        return LMI_OK;
    Arena *work = search->run->work;
    Solution point;
    Rounding rounding;
    TRY(reduction_undo(work, path->judged, path->balanced, &search->feasible.solution, OFFER_POINT, &point));
    TRY(closed_rounding(work, &path->balanced->problem, point.y, &rounding));
    *is_exact = rounding.inequalities == 0;
    return LMI_OK;
}

/* Where the user named ADMM, only a certificate is worth another method. */
static bool can_use_ipm(const Search *search, const Path *first)
{
    const Run *run = search->run;
    bool may_change = run->options->method == METHOD_AUTO || search_has_ray(search);
    return run->outcome->method == METHOD_IPM || (may_change && can_recentre(&first->balanced->problem));
}

static bool is_wanted(const Search *search, const Path *first)
{
    BalanceDoubt doubt = first->doubt;
    bool is_doubtful = doubt.has_tiny_terms || doubt.distance > FAR_DISTANCE;
    const Kept *ray = ray_of_infeasibility(search);
    if (search_has_answer(search, has_objective(search->run)))
        return !has_objective(search->run) && is_doubtful && can_use_ipm(search, first);
    if (kept_within(ray, CERTIFIED))
        return doubt.has_tiny_terms || ray->score * doubt.distance > MARGIN_IN_ANY_SCALING;
    return search_has_ray(search) ? doubt.has_tiny_terms : is_doubtful;
}

static lmi_error search_in_given_units(const Search *search, Search *second, Path *path)
{
    Run *run = search->run;
    const Problem *input = &search->path.input->problem;
    TRY(run->program
            ? path_of_program(run->arena, run->program, run->options, BALANCE_GIVEN_UNITS, &second->path)
            : path_of_standard(run->arena, input, BALANCE_GIVEN_UNITS, &second->path));
    TRY(search_balanced(second, path));
    bool contradicts = search_has_ray(search) && kept_within(&second->optimum, 1);
    return contradicts && !second->feasible.arena ? search_feasible(second) : LMI_OK;
}

/* Running out of this budget is no limit of the user's. */
static lmi_error search_within_budget(const Search *search, Search *second, Path *path)
{
    Monitor *monitor = &search->run->monitor;
    Index limit = monitor->iteration_limit;
    if (search->run->method != METHOD_IPM)
        monitor->iteration_limit =
            index_min(limit, (1 + ITERATION_FACTOR) * monitor->iterations + SPARE_ITERATIONS);
    lmi_error error = search_in_given_units(search, second, path);
    if (monitor->stop == LMI_ITERATION_LIMIT && monitor->iterations < limit)
        monitor->stop = LMI_INACCURATE;
    monitor->iteration_limit = limit;
    return error;
}

static lmi_error overrules(const Search *second, const Search *first, bool first_is_exact, bool *wins)
{
    bool objective = has_objective(first->run);
    bool is_exact = false;
    TRY(find_exactness(second, &is_exact));
    if (is_exact)
        *wins = search_has_answer(second, objective) || !first_is_exact;
    else
        *wins = !objective && search_has_feasible_point(first) && !search_has_feasible_point(second);
    return LMI_OK;
}

static bool leaves_doubt(const Search *second)
{
    bool was_cut_short = run_is_stopped(second->run) && !search_has_ray(second);
    return was_cut_short || search_has_answer(second, has_objective(second->run));
}

/* The result is the first method's, unless that was overruled. */
static void account_for_second_method(Run *run, const Outcome *before)
{
    Outcome *outcome = run->outcome;
    if (!outcome->is_rebalanced) {
        outcome->method = before->method;
        outcome->cliques = before->cliques;
        outcome->reason = before->reason;
    } else if (outcome->method == METHOD_IPM && before->method != METHOD_IPM) {
        outcome->reason = "ADMM's answer did not hold up in the model's own units";
    }
    if (!outcome->is_rebalanced || run->options->method != METHOD_AUTO)
        run->method = before->method == METHOD_IPM ? METHOD_IPM : run->options->method;
}

lmi_error seek_second_opinion(Search *search, Path *first)
{
    Run *run = search->run;
    Outcome before = *run->outcome;
    Search second = {.run = run, .check = search->check};
    Path path = *first;
    bool is_exact = false;
    bool wins = false;
    if (!is_wanted(search, first))
        return LMI_OK;
    TRY(find_exactness(search, &is_exact));
    if (is_exact && !has_objective(run))
        return LMI_OK;
    if (can_use_ipm(search, first))
        run->method = METHOD_IPM;
    if (!run_is_stopped(run)) {
        TRY(search_within_budget(search, &second, &path));
        TRY(overrules(&second, search, is_exact, &wins));
    }
    if (wins) {
        *search = second;
        *first = path;
        run->outcome->is_rebalanced = true;
    } else if (search_has_ray(search) && leaves_doubt(&second)) {
        kept_forget(&search->infeasible);
        kept_forget(&search->unbounded);
    }
    account_for_second_method(run, &before);
    return LMI_OK;
}
