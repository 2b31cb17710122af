#include "src/solve/again.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/recentre.h"

typedef struct {
    bool recentres, starts_cold;
} Round;

/* Each of these mends some models that the others do not. */
static const Round rounds[] = {{true, false}, {false, false}, {false, true}};
enum { ROUNDS = sizeof rounds / sizeof *rounds };

/* The best point so far, in the first balanced program's unknowns; or NULL. At the very optimum some slacks
 * are singular, so the point steps towards the centre, until its value has at most doubled. */
static lmi_error guiding_point(Arena *arena, const Search *search, double **out)
{
    const Problem *program = &search->path.balanced->problem;
    Index m = problem_constraints(program);
    const double *best = search->optimum.arena ? search->optimum.solution.y : search->latest;
    double *y = NULL;
    *out = NULL;
    if (!best || !vector_is_finite(m, best))
        return LMI_OK;
    DUPLICATE(arena, y, best, m);
    if (search->optimum.arena && search->centre) {
        double value = vector_dot(m, program->b, y);
        double share = fmin(fabs(value) / fabs(value - vector_dot(m, program->b, search->centre)), 0.5);
        for (Index j = 0; j < m; j++)
            y[j] += share * (search->centre[j] - y[j]);
    }
    return path_first_unknowns(arena, &search->path, y, out);
}

/* A point wins over a certificate, which only bounds the margin in the coordinates that it was found in. */
static bool found_more(const Search *fresh, const Search *old, bool has_objective)
{
    if (search_has_answer(fresh, has_objective) || (fresh->centre && !old->centre))
        return true;
    return fresh->optimum.arena && old->optimum.arena && fresh->optimum.score < old->optimum.score &&
           !search_has_ray(old) && !search_has_ray(fresh);
}

static lmi_error search_again(Search *search, bool has_objective)
{
    Run *run = search->run;
    const Path first = search->path;
    if (run->outcome->method != METHOD_IPM || first.form != FORM_DUAL)
        return LMI_OK;
    bool small = can_recentre(&first.balanced->problem);
    Search last = *search;
    run->method = METHOD_IPM;
    for (int k = 0; k < ROUNDS && !search_has_answer(search, has_objective) && !run_is_stopped(run); k++) {
        double *y = NULL;
        TRY(guiding_point(run->work, search->centre ? search : &last, &y));
        if (!y || (k > 0 && search_has_ray(search)))
            break;
        last = (Search){.run = run, .check = search->check, .starts_cold = rounds[k].starts_cold};
        TRY(path_around(run->arena, &first, y, small && rounds[k].recentres, &last.path));
        TRY(search_program(&last, has_objective));
        if (found_more(&last, search, has_objective))
            *search = last;
    }
    return LMI_OK;
}

lmi_error search_balanced(Search *search, Path *first)
{
    const Program *program = search->run->program;
    TRY(program ? search_program(search, program->has_objective) : search_bounded(search));
    *first = search->path;
    return program ? search_again(search, program->has_objective) : LMI_OK;
}
