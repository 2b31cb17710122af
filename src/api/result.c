#include "src/api/result.h"

#include <math.h>

#include "src/api/present/result_json.h"
#include "src/api/present/result_text.h"

const char *lmi_status_name(lmi_status status)
{
    static const char *const names[] = {
        [LMI_OPTIMAL] = "optimal",       [LMI_FEASIBLE] = "feasible",
        [LMI_INFEASIBLE] = "infeasible", [LMI_UNBOUNDED] = "unbounded",
        [LMI_INACCURATE] = "inaccurate", [LMI_ITERATION_LIMIT] = "iteration_limit",
        [LMI_TIME_LIMIT] = "time_limit", [LMI_INTERRUPTED] = "interrupted",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

void lmi_result_free(lmi_result *result)
{
    if (result)
        arena_free(result->arena);
}

lmi_status lmi_result_status(const lmi_result *result)
{
    return result ? result->outcome.status : LMI_INACCURATE;
}

int lmi_result_is_empty(const lmi_result *result)
{
    return !result || !result->compilation->problem;
}

double lmi_result_objective(const lmi_result *result)
{
    lmi_status status = lmi_result_status(result);
    bool has_value =
        result && result->compilation->summary.sense && status != LMI_INFEASIBLE && status != LMI_UNBOUNDED;
    return has_value ? result->outcome.objective : NAN;
}

double lmi_result_lower_bound(const lmi_result *result)
{
    return isnan(lmi_result_objective(result)) ? NAN : result->outcome.lower_bound;
}

double lmi_result_upper_bound(const lmi_result *result)
{
    return isnan(lmi_result_objective(result)) ? NAN : result->outcome.upper_bound;
}

int lmi_result_is_feasible(const lmi_result *result)
{
    return result && result->outcome.point_is_feasible;
}

static lmi_error describe(Call *call, const lmi_result *result, lmi_format format, const char **out)
{
    if (format == LMI_JSON)
        TRY(json_to_text(call->arena, json_of_result(result, &result->answer), out));
    else
        TRY(result_as_text(call->arena, result, out));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_result_describe(const lmi_result *result, lmi_format format, const char **description)
{
    REFUSE_NULL(NULL, result);
    REFUSE_NULL(result->model, description);
    RETURN_CALL(result->model, describe(&call, result, format, description));
}

lmi_statistics lmi_result_statistics(const lmi_result *result)
{
    if (!result)
        return (lmi_statistics){method_name(METHOD_AUTO), 0, 0, NAN, NAN, NAN, NAN};
    const Outcome *outcome = &result->outcome;
    return (lmi_statistics){.method = method_name(outcome->statistics.method),
                            .iterations = outcome->statistics.iterations,
                            .seconds = result->seconds.total,
                            .tolerance = outcome->statistics.tolerance,
                            .primal = outcome->residuals.primal,
                            .dual = outcome->residuals.dual,
                            .gap = outcome->residuals.gap};
}

int lmi_result_verified(const lmi_result *result)
{
    return result && result->verification.verified;
}
