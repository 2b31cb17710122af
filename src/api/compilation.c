#include "src/api/compilation.h"

#include <math.h>

#include "lang/answer/given.h"
#include "src/api/approximation.h"
#include "src/api/library.h"
#include "src/api/standard_file.h"
#include "src/base/clock.h"

static lmi_error adopt_problem(lmi_model *model, Compilation *compilation)
{
    if (model->settings || model->swept)
        return FAIL(&model->context, NOWHERE, "%s has no use: %s is a standard-form file, without parameters",
                    model->settings ? model->settings->input.origin : model->swept->origin,
                    model->source.name);
    const ProblemFile *file = model->file;
    TRY(standard_file_adopt(compilation, file));
    return approximation_start(compilation->arena, compilation, &file->problem, &file->logarithms);
}

/* Where the variable of a bisection gets its value. With neither, it is any in the bracket. */
typedef struct {
    const double *value;
    const Dataset *point;
    bool keeps_forms;
} Choice;

/* The variable's name is known only once the model has been evaluated. */
static lmi_error move_to_point(const Dataset *point, Givens givens, Compilation *compilation)
{
    const Bisection *bisection = &model_summary(compilation->model)->bisection;
    double trial = bisection->name ? datum_real_scalar(given_variable(point, bisection->name)) : NAN;
    givens.trial = &trial;
    if (!isfinite(trial) || trial == bisection->trial)
        return LMI_OK;
    return model_compile(compilation->arena, &compilation->source, &givens, &compilation->model);
}

lmi_error compilation_lower(Arena *arena, Compilation *compilation, bool keeps_forms)
{
    TRY(model_lower(compilation->model, keeps_forms, &compilation->program));
    compilation->problem = &compilation->program->problem;
    compilation->unknowns = problem_constraints(compilation->problem);
    return approximation_start(arena, compilation, compilation->problem,
                               model_logarithms(compilation->model));
}

static lmi_error compile_source(const lmi_model *model, Choice choice, Compilation *compilation)
{
    Givens givens = {.trial = choice.value};
    TRY(settings_lend(compilation->arena, model->settings, model->swept, &givens));
    TRY(library_folder(compilation->arena, &givens.library));
    TRY(model_compile(compilation->arena, &compilation->source, &givens, &compilation->model));
    if (choice.point)
        TRY(move_to_point(choice.point, givens, compilation));
    TRY(compilation_lower(compilation->arena, compilation,
                          choice.keeps_forms && !model_has_polynomials(compilation->model)));
    compilation->summary = *model_summary(compilation->model);
    return LMI_OK;
}

static lmi_error compile_into(Arena *arena, lmi_model *model, Choice choice, Compilation **out)
{
    double started = clock_seconds();
    Compilation *compilation = NULL;
    ALLOCATE(arena, compilation, 1);
    *compilation = (Compilation){.arena = arena, .holders = 1, .source = model->source};
    TRY(store_hold(arena, model->source_store));
    TRY(model->file ? adopt_problem(model, compilation) : compile_source(model, choice, compilation));
    compilation->seconds = clock_seconds() - started;
    *out = compilation;
    return LMI_OK;
}

/* The caller is its one holder. */
static lmi_error compile(lmi_model *model, Choice choice, Compilation **out)
{
    Arena *arena = NULL;
    if (!model->source.name)
        return FAIL(&model->context, NOWHERE, "no model is open");
    TRY(arena_child(model->compilations, &arena));
    lmi_error error = compile_into(arena, model, choice, out);
    if (error)
        arena_free(arena);
    return error;
}

static lmi_error get(lmi_model *model, bool keeps_forms, Compilation **out)
{
    TRY(context_check(&model->context));
    if (model->compilation && !keeps_forms && problem_has_forms(model->compilation->problem))
        compilation_forget(model);
    if (!model->compilation)
        TRY(compile(model, (Choice){.keeps_forms = keeps_forms}, &model->compilation));
    *out = model->compilation;
    return LMI_OK;
}

lmi_error compilation_get(lmi_model *model, Compilation **out)
{
    return get(model, false, out);
}

lmi_error compilation_for_solve(lmi_model *model, Compilation **out)
{
    const Options *options = &model->options;
    bool allows_lowrank = (options->method == METHOD_AUTO || options->method == METHOD_LOWRANK) &&
                          options->form != FORM_DUAL && options->precision != ARITHMETIC_DOUBLE_DOUBLE;
    return get(model, allows_lowrank && !options->verify, out);
}

static void release(void *resource)
{
    Compilation *compilation = resource;
    if (--compilation->holders == 0)
        arena_free(compilation->arena);
}

lmi_error compilation_of_trial(Arena *arena, lmi_model *model, double trial, Compilation **out)
{
    TRY(compile(model, (Choice){.value = &trial}, out));
    return arena_defer(arena, release, *out);
}

lmi_error compilation_at_point(Arena *arena, lmi_model *model, const Dataset *point, Compilation **out)
{
    TRY(context_check(&model->context));
    *out = model->compilation;
    if (*out && !(*out)->summary.bisection.name && !problem_has_forms((*out)->problem))
        return LMI_OK;
    TRY(compile(model, (Choice){.point = point}, out));
    return arena_defer(arena, release, *out);
}

void compilation_forget(lmi_model *model)
{
    if (model->compilation)
        release(model->compilation);
    model->compilation = NULL;
}

lmi_error compilation_hold(Arena *arena, Compilation *compilation)
{
    compilation->holders++;
    return arena_defer(arena, release, compilation);
}

static lmi_error holds_strictly(Arena *arena, void *model, const Solution *point, bool *holds)
{
    return model_holds_strictly(arena, model, point, holds);
}

lmi_error compilation_solve(Arena *arena, const Compilation *compilation, const Options *options,
                            double started, Outcome *out)
{
    if (!compilation->program)
        return solve_standard(arena, compilation->problem, options, started, out);
    ModelCheck check = {holds_strictly, compilation->model};
    return solve_program(arena, compilation->program, compilation->model ? &check : NULL, options, started,
                         out);
}

lmi_error compilation_standard_form(Arena *arena, const Compilation *compilation, const Options *options,
                                    Problem *out)
{
    const char *bisected = compilation->summary.bisection.name;
    if (bisected)
        return FAIL(arena_context(arena), (Place){.file = compilation->source.name},
                    "a model that is solved by bisection has no one standard form; "
                    "for that of one step, drop the objective and make %s a param",
                    bisected);
    if (compilation->program)
        return standard_form_of(arena, compilation->program, options, out);
    *out = *compilation->problem;
    return LMI_OK;
}
