/* A result's point or certificate, in the terms of its input. */
#include "src/api/result.h"
#include "src/api/standard_file.h"
#include "src/chordal/completion.h"
#include "src/chordal/low_rank.h"

AnswerRequest result_request(const lmi_result *result, Index largest)
{
    AnswerRequest request = {complete_block, largest, POINT_WHOLE, factor_block};
    if (result->outcome.status == LMI_INFEASIBLE)
        request.kind = POINT_CERTIFICATE;
    if (result->outcome.status == LMI_UNBOUNDED)
        request.kind = POINT_VARIABLES;
    return request;
}

lmi_error result_answer(Arena *arena, const lmi_result *result, Index largest, Answer *out)
{
    const Model *model = result->compilation->model;
    AnswerRequest request = result_request(result, largest);
    *out = (Answer){0};
    return model ? model_answer(arena, model, &result->outcome.point, &request, out) : LMI_OK;
}

static double count_entries(const Datum *datum)
{
    if (datum->kind != DATUM_LIST)
        return (double)datum->matrix.rows * (double)datum->matrix.cols;
    double count = 0;
    for (Index k = 0; k < datum->count; k++)
        count += count_entries(&datum->items[k]);
    return count;
}

static double count_all_entries(const Dataset *values)
{
    double count = 0;
    for (Index k = 0; k < values->count; k++)
        count += count_entries(&values->items[k].value);
    return count;
}

double result_entries(const lmi_result *result)
{
    const Answer *answer = &result->answer;
    return count_all_entries(&answer->variables) + count_all_entries(&answer->reports) +
           count_all_entries(&answer->duals);
}

static lmi_error describe_constraint(lmi_result *result, Conflict *conflict)
{
    const Model *model = result->compilation->model;
    AnswerRequest request = result_request(result, MOST_SHOWN_ENTRIES);
    TRY(model_constraint_pass(result->arena, model, conflict->constraint, &conflict->pass));
    return model_multiplier(result->arena, model, &result->outcome.point, &request, conflict->constraint,
                            &conflict->multiplier);
}

lmi_error result_list_conflicts(lmi_result *result)
{
    const Compilation *compilation = result->compilation;
    const Problem *problem = compilation->problem;
    Index *constraints = NULL;
    if (compilation->stated && result->outcome.status == LMI_INFEASIBLE)
        return standard_file_list_conflicts(result);
    if (!result->outcome.conflict)
        return LMI_OK;
    ALLOCATE(result->arena, constraints, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        if (result->outcome.conflict[k])
            constraints[result->conflict_count++] = problem->cones[k].source;
    index_sort(constraints, result->conflict_count);
    ALLOCATE(result->arena, result->conflicts, result->conflict_count);
    for (Index k = 0; k < result->conflict_count; k++) {
        result->conflicts[k].constraint = constraints[k];
        TRY(describe_constraint(result, &result->conflicts[k]));
    }
    return LMI_OK;
}
