/* Explanations, as a reply or in a file. */
#include "src/explain/explain.h"

#include <float.h>
#include <math.h>

#include "src/api/hierarchy.h"
#include "src/api/present/json.h"
#include "src/api/present/page.h"
#include "src/api/result.h"
#include "src/io/output.h"

typedef struct {
    const lmi_result *result; /* or NULL */
    lmi_explanation kind;
    const char *path; /* or NULL */
    lmi_format format;
} Request;

static lmi_error find_subject(Arena *arena, lmi_model *model, const lmi_result *result, Subject *out)
{
    static const Source unread = {.name = "The input"};
    Compilation *current = NULL;
    if (!result)
        TRY(compilation_get(model, &current));
    const Compilation *compilation = result ? result->compilation : current;
    if (!result)
        TRY(hierarchy_to_show(arena, &model->options, &compilation));
    *out = (Subject){.source = compilation->problem ? &compilation->source : &model->source,
                     .summary = &compilation->summary,
                     .options = result ? &result->options : &model->options,
                     .problem = compilation->problem,
                     .model = compilation->model,
                     .program = compilation->program};
    if (!out->source->name)
        out->source = &unread;
    return LMI_OK;
}

static Solved solved_of(const lmi_result *result)
{
    return (Solved){.outcome = &result->outcome,
                    .answer = &result->answer,
                    .history = result->history.items,
                    .history_count = result->history.count,
                    .stated = result->compilation->stated,
                    .lowered = result->compilation->lowered,
                    .bracket = {result->bracket[0], result->bracket[1]},
                    .steps = result->steps};
}

/* The time limit covers the reading, the compiling and the solve too. An interrupted solve has used it up. */
static double deadline_of(const lmi_model *model, const lmi_result *result)
{
    if (!result && model->started > 0)
        return model->context.deadline;
    double limit = (result ? &result->options : &model->options)->time_limit;
    double spent = model->read_seconds + (model->compilation ? model->compilation->seconds : 0);
    if (result && result->outcome.status == LMI_INTERRUPTED)
        return clock_seconds();
    return limit > 0 ? fmax(clock_seconds() + limit - (result ? result->seconds.total : spent), DBL_MIN) : 0;
}

static lmi_error write_text(Call *call, const Request *request, const char **out)
{
    static const Medium media[] = {[LMI_EXPLAIN_TEXT] = MEDIUM_TEXT,
                                   [LMI_EXPLAIN_LATEX] = MEDIUM_LATEX,
                                   [LMI_EXPLAIN_HTML] = MEDIUM_HTML};
    Context *context = &call->model->context;
    Subject subject;
    if ((unsigned)request->kind > LMI_EXPLAIN_DUAL)
        return FAIL(context, NOWHERE, "there is no kind of explanation with the number %d",
                    (int)request->kind);
    TRY(find_subject(call->arena, call->model, request->result, &subject));
    if (subject.program && problem_has_forms(subject.problem))
        return FAIL(context, NOWHERE,
                    "this result was found without a standard form; to explain it, solve with its history");
    if (subject.program) {
        TRY(model_expand(call->arena, subject.model, &subject.model, &subject.program));
        subject.problem = &subject.program->problem;
    }
    if (request->kind != LMI_EXPLAIN_DUAL) {
        Solved solved = request->result ? solved_of(request->result) : (Solved){0};
        return write_explanation(call->arena, &subject, request->result ? &solved : NULL,
                                 media[request->kind], out);
    }
    if (!subject.problem)
        return LMI_STOPPED;
    if (!subject.model)
        return FAIL(context, NOWHERE,
                    "--dual needs a model, and %s is a standard-form file; a solve of it gives both sides",
                    subject.source->name);
    return write_dual_model(call->arena, &subject, out);
}

static lmi_error save_text(Arena *arena, const char *path, const char *text)
{
    Output *output = NULL;
    TRY(output_open(arena, path, &output));
    (void)fputs(text, output->stream);
    return output_commit(output);
}

static lmi_error write_reply(Arena *arena, const Request *request, const char *text, const char **out)
{
    if (request->format == LMI_JSON) {
        const char *status = request->result ? lmi_status_name(request->result->outcome.status) : "ok";
        return json_to_text(arena,
                            json_pack("{ss so so}", "status", status, "file", json_of_text(request->path),
                                      "text", json_of_text(request->path ? NULL : text)),
                            out);
    }
    *out = text;
    if (!request->path)
        return LMI_OK;
    Page page = {.arena = arena};
    page_print(&page, "wrote %s\n", visible(&page, request->path));
    return page_finish(&page, out);
}

static lmi_error explain(Call *call, const Request *request, const char **reply)
{
    const char *text = NULL;
    double deadline = call->model->context.deadline;
    call->takes_stop = true;
    call->model->context.deadline = deadline_of(call->model, request->result);
    lmi_error error = write_text(call, request, &text);
    call->model->context.deadline = deadline;
    TRY(error);
    if (request->path)
        TRY(save_text(call->arena, request->path, text));
    TRY(write_reply(call->arena, request, text, reply));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_explain(lmi_model *model, const lmi_result *result, lmi_explanation kind, const char *path,
                      lmi_format format, const char **reply)
{
    REFUSE_NULL(model, reply);
    Request request = {result, kind, path, format};
    RETURN_CALL(model, explain(&call, &request, reply));
}

lmi_error lmi_check_explain_path(lmi_model *model, const char *path)
{
    REFUSE_NULL(model, path);
    RETURN_CALL(model, output_check(call.arena, path));
}
