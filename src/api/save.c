/* Saves a result with every matrix in full, or by its factor. */
#include "src/api/file_point.h"
#include "src/api/present/json_file.h"
#include "src/api/present/result_mat.h"
#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/chordal/completion.h"
#include "src/io/bytes.h"
#include "src/io/output.h"
#include "src/io/sdpa_form.h"
#include "src/io/sdpa_write.h"

typedef struct {
    const char *ending;
    /* Refuses, before the solve, what is sure not to fit. It may be NULL. */
    lmi_error (*check_size)(Arena *arena, const Compilation *compilation, const Options *options,
                            const char *path);
    lmi_error (*write)(Arena *arena, const lmi_result *result, Output *output);
} Format;

static bool is_completed(const Compilation *compilation, const Cone *cone)
{
    return compilation->model ? cone->open : cone->kind == CONE_SEMIDEFINITE;
}

/* The entries of the matrices that saving completes. */
static double completed_entries(const Compilation *compilation)
{
    double entries = 0;
    for (Index k = 0; k < compilation->problem->cone_count; k++) {
        const Cone *cone = &compilation->problem->cones[k];
        entries += is_completed(compilation, cone) ? (double)cone->order * (double)cone->order : 0;
    }
    return entries;
}

/* The most entries of a matrix that is saved in full. If those that are completed do not all fit, the large
 * ones are given by their factors. */
static Index largest_in_full(const Compilation *compilation, double most)
{
    Index largest = (Index)most;
    for (Index k = 0; k < compilation->problem->cone_count && completed_entries(compilation) > most; k++) {
        const Cone *cone = &compilation->problem->cones[k];
        if (is_completed(compilation, cone) && cone->order * cone->order > MOST_SHOWN_ENTRIES)
            largest = index_min(largest, cone->order * cone->order / 4 -
                                             1); /* a Hermitian variable has half the order */
    }
    return index_max(largest, MOST_SHOWN_ENTRIES);
}

static lmi_error write_json(Arena *arena, const lmi_result *result, Output *output)
{
    Answer full;
    bool fits = answer_entries(&result->answer) <= MOST_JSON_ENTRIES;
    TRY(result_complete(arena, result,
                        fits ? INDEX_MAX : largest_in_full(result->compilation, MOST_JSON_ENTRIES), &full));
    double entries = answer_entries(&full);
    if (entries > MOST_JSON_ENTRIES)
        return FAIL(
            arena_context(arena), NOWHERE,
            "cannot write %s: the matrices have %.0f entries, and JSON takes at most %d; use a .mat file",
            output->name, entries, MOST_JSON_ENTRIES);
    return result_write_json(result, &full, output);
}

static lmi_error check_completions(Arena *arena, const Problem *problem, const char *path)
{
    double memory = memory_limit();
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        double bytes = (double)cone->order * (double)cone->order * sizeof(double);
        bool completed = cone->kind == CONE_SEMIDEFINITE || cone->kind == CONE_SECOND_ORDER;
        if (completed && bytes > memory / 2)
            return FAIL(arena_context(arena), NOWHERE,
                        "cannot write %s: X of order %ld takes %.1f GB in full, over half of the memory",
                        path, cone->order, bytes / 1e9);
    }
    return LMI_OK;
}

static lmi_error check_solution_size(Arena *arena, const Compilation *compilation, const Options *options,
                                     const char *path)
{
    Problem problem;
    TRY(compilation_standard_form(arena, compilation, options, &problem));
    return check_completions(arena, &problem, path);
}

/* An answer that was found in other coordinates has no twin on the export, which is then solved as a file. */
static lmi_error find_exported(Arena *arena, const lmi_result *result, const Problem *standard, Solution *out)
{
    Options options = result->options;
    Outcome again;
    *out = result->outcome.exported;
    if (result->outcome.status == LMI_INFEASIBLE)
        return solution_zero(arena, standard, out);
    if (out->blocks)
        return LMI_OK;
    options.reuse = NULL;
    TRY(solve_standard(arena, standard, &options, clock_seconds(), &again));
    *out = again.point;
    return LMI_OK;
}

/* The solution of an SDPA file matches that file, and a model's matches its export. */
static lmi_error write_solution(Arena *arena, const lmi_result *result, Output *output)
{
    const Outcome *outcome = &result->outcome;
    if (lmi_result_is_empty(result))
        return FAIL(arena_context(arena), NOWHERE,
                    "cannot write %s: the solve was stopped before it had a point", output->name);
    Problem standard = *result->compilation->problem;
    if (result->compilation->program)
        TRY(standard_form_of(arena, result->compilation->program, &result->options, &standard));
    TRY(check_completions(arena, &standard, output->name));
    if (result->compilation->file && result->compilation->file->format == PROBLEM_SDPA)
        return sdpa_write_solution(arena, result->compilation->problem, &outcome->point, complete_block,
                                   output);
    if (!result->compilation->program && outcome->status == LMI_INFEASIBLE)
        return FAIL(
            arena_context(arena), NOWHERE,
            "cannot write %s: the problem is infeasible, so there is no point; .mat holds the certificate",
            output->name);
    SdpaForm form;
    Solution point;
    TRY(find_exported(arena, result, &standard, &point));
    TRY(sdpa_form_of(arena, &standard, &form));
    TRY(sdpa_form_point(arena, &form, &(Solution){point.y, point.blocks, NULL}, &point));
    return sdpa_write_solution(arena, &form.problem, &point, complete_block, output);
}

static lmi_error check_mat_size(Arena *arena, const Compilation *compilation, const Options *options,
                                const char *path)
{
    (void)options;
    bool has_one_vector = compilation->file && compilation->file->format == PROBLEM_SEDUMI;
    return has_one_vector
               ? mat_check_bytes(arena_context(arena), path, completed_entries(compilation) * sizeof(double))
               : LMI_OK;
}

static lmi_error write_mat(Arena *arena, const lmi_result *result, Output *output)
{
    const Compilation *compilation = result->compilation;
    Answer full;
    Index largest = largest_in_full(compilation, (double)MAT_LARGEST / sizeof(double));
    TRY(result_complete(arena, result, largest, &full));
    if (compilation->stated) {
        TRY(check_mat_size(arena, compilation, &result->options, output->name));
        TRY(result_file_point(arena, result, largest, &full.variables, &full.factors));
    }
    return result_write_mat(arena, result, &full, output);
}

static const Format formats[] = {
    {".mat", check_mat_size, write_mat},
    {".json", NULL, write_json},
    {".sol", check_solution_size, write_solution},
};

static lmi_error find_format(Context *context, const char *path, const Format **out)
{
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++) {
        *out = &formats[k];
        if (path_has_ending(path, formats[k].ending))
            return LMI_OK;
    }
    return FAIL(context, NOWHERE, "cannot save to %s: the name must end in .mat, .json or .sol", path);
}

static lmi_error check_save(Call *call, const char *path)
{
    const Format *format = NULL;
    Compilation *compilation = NULL;
    TRY(find_format(&call->model->context, path, &format));
    TRY((format->write == write_solution ? compilation_get : compilation_for_solve)(call->model,
                                                                                    &compilation));
    TRY(output_check(call->arena, path));
    return format->check_size ? format->check_size(call->arena, compilation, &call->model->options, path)
                              : LMI_OK;
}

lmi_error lmi_check_save(lmi_model *model, const char *path)
{
    REFUSE_NULL(model, path);
    RETURN_CALL(model, check_save(&call, path));
}

static lmi_error write_file(Arena *arena, const lmi_result *result, const char *path)
{
    const Format *format = NULL;
    Output *output = NULL;
    TRY(find_format(arena_context(arena), path, &format));
    TRY(output_open(arena, path, &output));
    TRY(format->write(arena, result, output));
    return output_commit(output);
}

/* A limit acts once, as Ctrl-C does: if it has ended the solve, the best point is still saved. */
static lmi_error save(Call *call, const lmi_result *result, const char *path)
{
    Context *context = &call->model->context;
    double before = context->deadline;
    bool has_acted = result->outcome.status == LMI_TIME_LIMIT || clock_seconds() >= result->deadline;
    call->takes_stop = true;
    context->deadline = has_acted ? 0 : result->deadline;
    deadline_allow_grace(context);
    lmi_error error = write_file(call->arena, result, path);
    context->deadline = before;
    if (error == LMI_STOPPED)
        return FAIL(context, NOWHERE, "cannot write %s: %s", path, context_stop_reason(context));
    return error;
}

lmi_error lmi_result_save(const lmi_result *result, const char *path)
{
    REFUSE_NULL(NULL, result);
    REFUSE_NULL(result->model, path);
    RETURN_CALL(result->model, save(&call, result, path));
}
