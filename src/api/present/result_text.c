#include "src/api/present/result_text.h"

#include <fenv.h>
#include <math.h>

#include "src/api/present/json.h"
#include "src/api/present/polynomial_text.h"
#include "src/api/present/value_text.h"
#include "src/api/present/verification.h"

enum { LEAST_DIGITS = 5, MOST_DIGITS = 17, MOST_LISTED_CONFLICTS = 12 };

static const char *const meanings[] = {
    [LMI_OPTIMAL] = "the best value was found, to the tolerance",
    [LMI_FEASIBLE] = "the constraints can all be met",
    [LMI_INFEASIBLE] = "the constraints cannot all be met",
    [LMI_UNBOUNDED] = "the objective improves without limit",
    [LMI_INACCURATE] = "no verdict was reached; this is the best point found",
    [LMI_ITERATION_LIMIT] = "stopped before a verdict; this is the best point so far",
    [LMI_TIME_LIMIT] = "stopped before a verdict; this is the best point so far",
    [LMI_INTERRUPTED] = "stopped before a verdict; this is the best point so far",
};

/* As many digits as the tolerance gives meaning to. */
static int digits_for(double tolerance)
{
    return (int)fmin(fmax(round(-log10(tolerance)), LEAST_DIGITS), MOST_DIGITS);
}

static const char *meaning_of(const lmi_result *result)
{
    if (lmi_result_is_empty(result))
        return "stopped before there was a point";
    if (result->steps > 0 && result->outcome.status == LMI_OPTIMAL)
        return "the bisection has closed its bracket";
    if (result->compilation->summary.sense && result->outcome.status == LMI_FEASIBLE)
        return "the constraints can all be met at this value, but a better one was not ruled out";
    return meanings[result->outcome.status];
}

/* Two digits more than the objective has, and rounded outwards so that they are bounds too. */
static void print_bounds(Page *page, const Outcome *outcome)
{
    int digits = (int)fmin(digits_for(outcome->statistics.tolerance) + 2, MOST_DIGITS);
    int mode = fegetround();
    (void)fesetround(FE_DOWNWARD);
    page_print(page, "bounds: [%.*g, ", digits,
               outcome->lower_bound == 0 ? 0 : fmax(outcome->lower_bound, -INFINITY));
    (void)fesetround(FE_UPWARD);
    page_print(page, "%.*g]\n", digits, fmin(outcome->upper_bound + 0.0, INFINITY));
    (void)fesetround(mode);
}

static void print_verdict(Page *page, const lmi_result *result)
{
    const Outcome *outcome = &result->outcome;
    double objective = lmi_result_objective(result);
    const Program *program = result->compilation->program;
    page_print(page, "%s: %s\n", lmi_status_name(outcome->status), meaning_of(result));
    if (!isnan(objective))
        page_print(page, "objective: %.*g%s\n", digits_for(outcome->statistics.tolerance), objective + 0.0,
                   outcome->point_is_feasible ? "" : ", at a point that is not known to be feasible");
    if (result->steps == 0 && !(isnan(outcome->lower_bound) && isnan(outcome->upper_bound)))
        print_bounds(page, outcome);
    if (result->steps > 0 && !isnan(objective))
        page_print(page, "bracket: [%.8g, %.8g], after %ld step%s\n", result->bracket[0] + 0.0,
                   result->bracket[1] + 0.0, result->steps, plural(result->steps));
    if (outcome->status == LMI_OPTIMAL && program && program->within > 0)
        page_print(page, "That is the optimum. The values below are of a point within %g%% of it.\n",
                   100 * program->within);
    page_notes(page, &outcome->note, outcome->note != NULL);
    page_notes(page, result->notes, result->note_count);
}

static bool print_values(Page *page, const char *title, const Dataset *values, ValueStyle style,
                         int scalar_digits)
{
    bool whole = true;
    if (values->count > 0)
        page_print(page, "\n%s\n", title);
    for (Index k = 0; k < values->count; k++) {
        const Datum *value = &values->items[k].value;
        style.digits = value->matrix.rows == 1 && value->matrix.cols == 1 ? scalar_digits : LEAST_DIGITS;
        whole &= page_value(page, values->items[k].name, value, &style);
    }
    return whole;
}

static bool print_conflict(Page *page, const lmi_result *result, const Conflict *conflict)
{
    const ValueStyle style = {.indent = 4, .digits = LEAST_DIGITS - 1, .most_rows = 8, .most_cols = 8};
    page_constraint(page, &result->compilation->summary.constraints[conflict->constraint]);
    if (conflict->pass)
        page_print(page, ", with %s", conflict->pass);
    page_print(page, "\n");
    if (result->set_points && result->set_points[conflict->constraint].names)
        return page_points(page, &result->set_points[conflict->constraint]);
    return page_value(page, "multiplier", &conflict->multiplier, &style);
}

static void print_conflicts(Page *page, const lmi_result *result)
{
    Index listed = index_min(result->conflict_count, MOST_LISTED_CONFLICTS);
    bool whole = listed == result->conflict_count;
    if (listed > 0)
        page_print(page, "\nConstraints in conflict\n");
    for (Index k = 0; k < listed; k++)
        whole &= print_conflict(page, result, &result->conflicts[k]);
    if (listed < result->conflict_count)
        page_print(page, "  and %ld more\n", result->conflict_count - listed);
    if (!whole)
        page_print(page, "--json lists them all, with multipliers of up to %d entries.\n",
                   MOST_SHOWN_ENTRIES);
    if (result->outcome.margin_bound > 0)
        page_print(page, "That holds for data within a relative %.2g of these, which is their rounding.\n",
                   result->outcome.margin_bound);
}

static void print_forcing_points(Page *page, const lmi_result *result)
{
    const ModelSummary *summary = &result->compilation->summary;
    const char *heading = result->outcome.status == LMI_OPTIMAL ? "\nPoints that force the bound\n"
                                                                : "\nPoints that give the other bound\n";
    Index listed = 0;
    for (Index k = 0; result->set_points && k < summary->constraint_count && listed < MOST_LISTED_CONFLICTS;
         k++) {
        if (result->set_points[k].at.cols == 0 || result->outcome.status == LMI_INFEASIBLE)
            continue;
        page_print(page, "%s", listed++ == 0 ? heading : "");
        page_constraint(page, &summary->constraints[k]);
        page_print(page, "\n");
        (void)page_points(page, &result->set_points[k]);
    }
}

static void print_point(Page *page, const lmi_result *result)
{
    const ValueStyle reports = {.indent = 2, .most_rows = 30, .most_cols = 12, .most_items = 30};
    const ValueStyle variables = {.indent = 2, .most_rows = 12, .most_cols = 8, .most_items = 6};
    const char *title = result->outcome.status == LMI_UNBOUNDED ? "A feasible point" : "Variables";
    int digits = digits_for(result->outcome.statistics.tolerance);
    bool whole = print_values(page, "Reports", &result->answer.reports, reports, digits);
    whole &= print_values(page, title, &result->answer.variables, variables, digits);
    if (!whole)
        page_print(page, "Larger values are shown by their size; %s.\n",
                   answer_entries(&result->answer) <= MOST_JSON_ENTRIES
                       ? "-o FILE.json saves them"
                       : "-o FILE.mat saves them up to 2 GB, and a larger semidefinite matrix as its factor");
}

/* The solver counts a block that it left whole as one clique. */
static bool was_decomposed(const lmi_result *result)
{
    const Problem *problem = result->compilation->problem;
    Index blocks = 0;
    for (Index k = 0; k < problem->cone_count; k++)
        blocks += problem->cones[k].kind == CONE_SEMIDEFINITE;
    return result->outcome.statistics.cliques.count > blocks;
}

static void print_method(Page *page, const lmi_result *result)
{
    const Outcome *outcome = &result->outcome;
    page_print(page, "\nMethod %s", method_name(outcome->statistics.method));
    if (result->compilation->program && outcome->form != FORM_AUTO)
        page_print(page, ", %s form", form_name(outcome->form));
    if (was_decomposed(result))
        page_print(page, ", %ld cliques of order up to %ld", outcome->statistics.cliques.count,
                   outcome->statistics.cliques.largest);
    if (outcome->statistics.rank > 0)
        page_print(page, ", rank %ld", outcome->statistics.rank);
    page_print(page, ": %ld iteration%s, %.3g s.\n", outcome->statistics.iterations,
               plural(outcome->statistics.iterations), result->seconds.total);
    if (outcome->statistics.degree > 0 && outcome->status != LMI_INFEASIBLE)
        page_print(page, "The sums of squares have degree %ld.\n", outcome->statistics.degree);
    if (outcome->statistics.reason)
        page_print(page, "Chosen because %s.\n", outcome->statistics.reason);
    if (outcome->is_sampled)
        page_print(
            page, "One bound was checked on random samples, which miss a fault with a chance below 1e-12.\n");
    for (const char *const *rung = outcome->statistics.rungs; *rung; rung++)
        page_print(page, "%s%s%s", rung == outcome->statistics.rungs ? "Further steps: " : ", ", *rung,
                   rung[1] ? "" : ".\n");
}

static void print_solver(Page *page, const lmi_result *result)
{
    const Outcome *outcome = &result->outcome;
    if (lmi_result_is_empty(result))
        return;
    if (outcome->statistics.method != METHOD_AUTO &&
        (outcome->statistics.iterations > 0 || result->steps == 0))
        print_method(page, result);
    else if (outcome->statistics.reason && outcome->statistics.method == METHOD_AUTO)
        page_print(page, "\nNo solver ran: %s.\n", outcome->statistics.reason);
    if (outcome->status != LMI_INFEASIBLE && outcome->status != LMI_UNBOUNDED)
        page_print(page, "Residuals: primal %.1e, dual %.1e, gap %.1e; tolerance %g.\n",
                   outcome->residuals.primal, outcome->residuals.dual, outcome->residuals.gap,
                   outcome->statistics.tolerance);
}

lmi_error result_as_text(Arena *arena, const lmi_result *result, const char **out)
{
    Page page = {.arena = arena};
    print_verdict(&page, result);
    if (result->options.verify)
        page_verification(&page, &result->verification);
    print_point(&page, result);
    print_conflicts(&page, result);
    print_forcing_points(&page, result);
    print_solver(&page, result);
    return page_finish(&page, out);
}
