#include "src/api/present/result_json.h"

#include <math.h>

#include "src/api/present/verification.h"

static json_t *json_of_judged_constraint(const lmi_result *result, const Answer *answer, Index number)
{
    return json_with(json_of_constraint(&result->compilation->summary.constraints[number]), "margin",
                     json_of_number(answer->margins ? answer->margins[number] : NAN));
}

/* One object for each `for all` that has points. */
static json_t *json_of_set_points(const lmi_result *result)
{
    json_t *list = json_array();
    for (Index k = 0; list && k < result->compilation->summary.constraint_count; k++) {
        const SetPoints *own = &result->set_points[k];
        const ConstraintSummary *constraint = &result->compilation->summary.constraints[k];
        if (own->at.cols == 0)
            continue;
        json_t *item = json_pack("{so so sI so}", "label", json_of_text(constraint->label), "line",
                                 json_of_position(constraint->line), "constraint", (json_int_t)k + 1,
                                 "indeterminates", json_of_texts(own->names, own->at.rows));
        list = json_appended(list, json_with(json_with(item, "at", json_of_rows(&own->at)), "directions",
                                             json_of_rows(&own->directions)));
    }
    return list;
}

static json_t *json_of_constraints(const lmi_result *result, const Answer *answer)
{
    json_t *list = json_array();
    Index count = result->compilation->model ? result->compilation->summary.constraint_count : 0;
    for (Index k = 0; list && k < count; k++)
        list = json_appended(list, json_of_judged_constraint(result, answer, k));
    return list;
}

static json_t *json_of_conflicts(const lmi_result *result, const Answer *answer)
{
    json_t *list = json_array();
    for (Index k = 0; list && k < result->conflict_count; k++) {
        const Conflict *conflict = &result->conflicts[k];
        json_t *item = json_of_judged_constraint(result, answer, conflict->constraint);
        item = json_with(item, "pass", json_of_text(conflict->pass));
        list = json_appended(list, json_with(item, "multiplier", json_of_datum(&conflict->multiplier)));
    }
    return list;
}

static json_t *json_of_residuals(const Residuals *residuals)
{
    return json_pack("{so so so}", "primal", json_of_number(residuals->primal), "dual",
                     json_of_number(residuals->dual), "gap", json_of_number(residuals->gap));
}

static json_t *json_of_seconds(const lmi_result *result)
{
    return json_pack("{sf sf sf sf sf}", "read", result->seconds.read, "compile", result->seconds.compile,
                     "setup", result->outcome.statistics.setup_seconds, "solve",
                     result->outcome.statistics.solve_seconds, "total", result->seconds.total);
}

static json_t *json_of_solver(const lmi_result *result)
{
    const Outcome *outcome = &result->outcome;
    json_t *object = json_object();
    object = json_with(object, "method", json_string(method_name(outcome->statistics.method)));
    object = json_with(object, "reason", json_of_text(outcome->statistics.reason));
    object = json_with(object, "form", json_string(form_name(outcome->form)));
    object = json_with(object, "iterations", json_integer(outcome->statistics.iterations));
    if (result->steps > 0)
        object = json_with(object, "steps", json_integer(result->steps));
    object = json_with(object, "rungs",
                       json_of_texts(outcome->statistics.rungs, statistics_rung_count(&outcome->statistics)));
    object = json_with(object, "tolerance", json_of_number(outcome->statistics.tolerance));
    object = json_with(object, "residuals", json_of_residuals(&outcome->residuals));
    if (outcome->statistics.rank > 0)
        object = json_with(object, "rank", json_integer(outcome->statistics.rank));
    if (outcome->statistics.degree > 0)
        object = json_with(object, "degree", json_integer(outcome->statistics.degree));
    if (!isnan(outcome->lower_bound))
        object =
            json_with(object, "bound_check", json_string(outcome->is_sampled ? "sampling" : "factorization"));
    object = json_with(object, "cliques", json_of_cliques(&outcome->statistics.cliques));
    return json_with(object, "seconds", json_of_seconds(result));
}

json_t *json_of_result(const lmi_result *result, const Answer *answer)
{
    lmi_status status = result->outcome.status;
    json_t *object = json_object();
    object = json_with(object, "status", json_string(lmi_status_name(status)));
    object = json_with(object, "objective", json_of_number(lmi_result_objective(result)));
    object = json_with(object, "lower_bound", json_of_number(lmi_result_lower_bound(result)));
    object = json_with(object, "upper_bound", json_of_number(lmi_result_upper_bound(result)));
    object = json_with(object, "point_is_feasible", json_boolean(lmi_result_is_feasible(result)));
    if (result->compilation->summary.bisection.name)
        object = json_with(
            object, "bracket",
            json_pack("[oo]", json_of_number(result->bracket[0]), json_of_number(result->bracket[1])));
    object = json_with(object, "note", json_of_text(result->outcome.note));
    object = json_with(object, "notes", json_of_texts(result->notes, result->note_count));
    object = json_with(object, "variables", json_of_dataset(&answer->variables));
    object = json_with(object, "reports", json_of_dataset(&answer->reports));
    object = json_with(object, "duals", json_of_dataset(&answer->duals));

    object = json_with(object, "constraints", json_of_constraints(result, answer));
    if (status == LMI_INFEASIBLE || status == LMI_UNBOUNDED)
        object = json_with(object, "conflict", json_of_conflicts(result, answer));
    if (status == LMI_INFEASIBLE)
        object = json_with(object, "margin_bound", json_of_number(result->outcome.margin_bound));
    if (result->set_points)
        object = json_with(object, "set_points", json_of_set_points(result));
    if (result->options.verify)
        object = json_with_verification(object, &result->verification);
    return json_with(object, "solver", json_of_solver(result));
}
