/* A result's point or certificate, in the terms of its input. */
#include "lang/graph/keys.h"
#include "src/api/file_conflict.h"
#include "src/chordal/completion.h"
#include "src/chordal/low_rank.h"
#include "src/linalg/matrix/storage.h"

AnswerRequest result_request(const lmi_result *result, Index largest)
{
    AnswerRequest request = {complete_block, largest, POINT_WHOLE, factor_block};
    if (result->outcome.status == LMI_INFEASIBLE)
        request.kind = POINT_CERTIFICATE;
    if (result->outcome.status == LMI_UNBOUNDED)
        request.kind = POINT_VARIABLES;
    return request;
}

Dataset answer_group(const Answer *answer, lmi_group group)
{
    if (group == LMI_VARIABLES)
        return answer->variables;
    if (group == LMI_REPORTS)
        return answer->reports;
    return group == LMI_MULTIPLIERS || (group == LMI_MARGINS && answer->margins) ? answer->duals
                                                                                 : (Dataset){0};
}

/* The entries of the largest matrix of which only the shape is known, or 0. */
static Index largest_left_out(const Datum *datum)
{
    Index largest = datum->kind == DATUM_SHAPE ? matrix_size(&datum->matrix) : 0;
    for (Index k = 0; datum->kind == DATUM_LIST && k < datum->count; k++)
        largest = index_max(largest, largest_left_out(&datum->items[k]));
    return largest;
}

static bool is_whole(const Dataset *values)
{
    for (Index k = 0; k < values->count; k++)
        if (largest_left_out(&values->items[k].value) > 0)
            return false;
    return true;
}

/* Reports may be slow, or have been cut short by the time limit. So they are computed again only if one is to
 * be completed, and a stop then fails the call. */
static lmi_error answer_again(Arena *arena, const lmi_result *result, AnswerRequest request,
                              bool with_reports, Answer *out)
{
    if (request.kind == POINT_WHOLE && !with_reports)
        request.kind = POINT_UNREPORTED;
    TRY(model_answer(arena, result->compilation->model, &result->outcome.point, &request, out));
    if (with_reports)
        return context_check(arena_context(arena));
    out->reports = result->answer.reports;
    return LMI_OK;
}

lmi_error result_complete(Arena *arena, const lmi_result *result, Index largest, Answer *out)
{
    *out = result->answer;
    if (is_whole(&out->variables) && is_whole(&out->reports) && is_whole(&out->duals))
        return LMI_OK;
    AnswerRequest request = result_request(result, largest);
    if (largest > MOST_SHOWN_ENTRIES)
        TRY(answer_again(arena, result, request, !is_whole(&out->reports), out));
    return model_factors(arena, result->compilation->model, &result->outcome.point, &request, out);
}

/* A large variable is often sparse where the multipliers are not, so they are left out if they can be. */
lmi_error result_complete_value(Arena *arena, const lmi_result *result, lmi_group group, const char *name,
                                Datum *out)
{
    Answer answer = result->answer;
    Dataset values = answer_group(&answer, group);
    AnswerRequest request = result_request(result, largest_left_out(dataset_find(&values, name)));
    if (group == LMI_VARIABLES)
        request.kind = POINT_VARIABLES;
    if (request.largest > 0)
        TRY(answer_again(arena, result, request, group == LMI_REPORTS, &answer));
    values = answer_group(&answer, group);
    *out = *dataset_find(&values, name);
    return LMI_OK;
}

static double count_entries(const Datum *datum, bool counts_shapes)
{
    if (datum->kind != DATUM_LIST)
        return datum->kind == DATUM_SHAPE && !counts_shapes
                   ? 0
                   : (double)datum->matrix.rows * (double)datum->matrix.cols;
    double count = 0;
    for (Index k = 0; k < datum->count; k++)
        count += count_entries(&datum->items[k], counts_shapes);
    return count;
}

double answer_entries(const Answer *answer)
{
    const Dataset *groups[] = {&answer->variables, &answer->reports, &answer->duals, &answer->factors};
    double count = 0;
    for (size_t g = 0; g < sizeof groups / sizeof(const Dataset *); g++)
        for (Index k = 0; k < groups[g]->count; k++)
            count += count_entries(&groups[g]->items[k].value, answer->factors.count == 0);
    return count;
}

static lmi_error describe_conflict(lmi_result *result, Conflict *conflict)
{
    const Model *model = result->compilation->model;
    AnswerRequest request = result_request(result, MOST_SHOWN_ENTRIES);
    TRY(model_constraint_pass(result->arena, model, conflict->constraint, &conflict->pass));
    return model_multiplier(result->arena, model, &result->outcome.point, &request, conflict->constraint,
                            &conflict->multiplier);
}

/* In the order of the model. */
static lmi_error list_conflicts(lmi_result *result)
{
    const Compilation *compilation = result->compilation;
    const Problem *problem = compilation->problem;
    Index *constraints = NULL;
    if (compilation->stated && result->outcome.status == LMI_INFEASIBLE)
        return result_file_conflicts(result);
    if (!result->outcome.conflict)
        return LMI_OK;
    ALLOCATE(result->arena, constraints, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        if (result->outcome.conflict[k])
            constraints[result->conflict_count++] =
                model_stated_constraint(compilation->model, problem->cones[k].source);
    TRY(keys_sort(result->arena, constraints, &result->conflict_count));
    ALLOCATE(result->arena, result->conflicts, result->conflict_count);
    for (Index k = 0; k < result->conflict_count; k++) {
        result->conflicts[k].constraint = constraints[k];
        TRY(describe_conflict(result, &result->conflicts[k]));
    }
    return LMI_OK;
}

static lmi_error list_set_points(lmi_result *result)
{
    const Compilation *compilation = result->compilation;
    if (!compilation->model || !model_has_polynomials(compilation->model))
        return LMI_OK;
    ALLOCATE(result->arena, result->set_points, compilation->summary.constraint_count);
    for (Index k = 0; k < compilation->summary.constraint_count; k++)
        TRY(model_set_points(result->arena, compilation->model, k, &result->set_points[k]));
    return LMI_OK;
}

static lmi_error gather_notes(lmi_result *result)
{
    const ModelSummary *summary = &result->compilation->summary;
    result->note_count = 0;
    ALLOCATE(result->arena, result->notes, summary->note_count + result->answer.note_count);
    for (Index k = 0; k < summary->note_count; k++)
        result->notes[result->note_count++] = summary->notes[k];
    for (Index k = 0; k < result->answer.note_count; k++)
        result->notes[result->note_count++] = result->answer.notes[k];
    return LMI_OK;
}

lmi_error result_name_point(lmi_result *result)
{
    const Model *model = result->compilation->model;
    AnswerRequest request = result_request(result, MOST_SHOWN_ENTRIES);
    if (model)
        TRY(model_answer(result->arena, model, &result->outcome.point, &request, &result->answer));
    TRY(list_conflicts(result));
    TRY(list_set_points(result));
    return gather_notes(result);
}
