#include "src/solve/path.h"

#include "src/admm/admm.h"
#include "src/prepare/form.h"
#include "src/prepare/recentre.h"
#include "src/prepare/redundant.h"
#include "src/prepare/rescale.h"
#include "src/prepare/scaling.h"
#include "src/prepare/tidy.h"

static lmi_error presolve(Arena *arena, const Problem *problem, bool is_model, Balancing balancing,
                          Path *path)
{
    *path = (Path){0};
    TRY(reduction_start(arena, problem, &path->input));
    path->balanced = path->input;
    TRY(context_check(arena_context(arena)));
    TRY(tidy_cones(arena, is_model, &path->balanced));
    TRY(context_check(arena_context(arena)));
    TRY(balance(arena, balancing, &path->balanced, &path->doubt));
    TRY(context_check(arena_context(arena)));
    return drop_redundant(arena, &path->balanced);
}

lmi_error path_of_standard(Arena *arena, const Problem *problem, Balancing balancing, Path *out)
{
    TRY(presolve(arena, problem, false, balancing, out));
    out->solved = out->balanced;
    out->first = out->balanced;
    out->judged = out->input;
    out->form = problem->asked == SIDE_PRIMAL ? FORM_PRIMAL : FORM_DUAL;
    return LMI_OK;
}

static lmi_error lower(Arena *arena, Path *path)
{
    path->solved = path->balanced;
    TRY(context_check(arena_context(arena)));
    TRY(lower_to_form(arena, path->form, &path->solved));
    path->judged = path->solved;
    return LMI_OK;
}

lmi_error path_of_program(Arena *arena, const Program *program, const Options *options, Balancing balancing,
                          Path *out)
{
    TRY(presolve(arena, &program->problem, true, balancing, out));
    TRY(context_check(arena_context(arena)));
    out->form = options->form;
    if (out->form == FORM_AUTO)
        TRY(choose_form(arena, &out->balanced->problem, &out->form));
    CliquePolicy policy = admm_clique_policy(options);
    bool fill = problem_has_strict_cone(&out->balanced->problem) || program->within > 0;
    TRY(context_check(arena_context(arena)));
    TRY(fit_to_form(arena, out->form, &policy, fill, &out->balanced));
    out->restatable = true;
    for (Index k = 0; k < out->balanced->problem.cone_count; k++)
        out->restatable &= fill || !out->balanced->problem.cones[k].open;
    out->first = out->balanced;
    return lower(arena, out);
}

lmi_error path_around(Arena *arena, const Path *first, double *y, bool recentres, Path *out)
{
    *out = *first;
    TRY(rescale_around(arena, y, &out->balanced));
    if (recentres) {
        Scaling *objective_only = NULL;
        TRY(recentre(arena, y, &out->balanced));
        TRY(scaling_new(arena, &out->balanced->problem, &objective_only));
        TRY(scaling_apply(arena, objective_only, &out->balanced));
    }
    return lower(arena, out);
}

lmi_error path_first_unknowns(Arena *arena, const Path *path, double *y, double **out)
{
    Solution point = {.y = y};
    if (path->balanced != path->first) {
        TRY(solution_zero(arena, &path->balanced->problem, &point));
        point.y = y;
        TRY(reduction_undo(arena, path->balanced, path->first, &point, OFFER_POINT, &point));
    }
    *out = point.y;
    return LMI_OK;
}

lmi_error standard_form_of(Arena *arena, const Program *program, const Options *options, Problem *out)
{
    Path path;
    TRY(path_of_program(arena, program, options, BALANCE_ANY_UNITS, &path));
    *out = path.judged->problem;
    return LMI_OK;
}
