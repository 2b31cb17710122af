#include "src/solve/aside.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/form.h"
#include "src/prepare/principal.h"
#include "src/sdp/certificate.h"

enum { MOST_UNKNOWNS = 400, MOST_ENTRIES = 2000 };

lmi_error refute_aside(Arena *scratch, const Search *search, const Problem *relaxation, Method method,
                       Solution **ray)
{
    Outcome outcome = *search->run->outcome;
    Options options = *search->run->options;
    Run run = *search->run;
    options.reuse = NULL;
    run.options = &options;
    run.outcome = &outcome;
    run.work = scratch;
    run.method = method;
    run.monitor.iteration_limit = run.monitor.iterations + index_max(4 * run.monitor.iterations, 200);
    Search inner = {.run = &run, .path = search->path};
    TRY(reduction_start(scratch, relaxation, &inner.path.input));
    inner.path.first = inner.path.balanced = inner.path.solved = inner.path.input;
    TRY(lower_to_form(scratch, inner.path.form, &inner.path.solved));
    inner.path.judged = inner.path.solved;
    TRY(search_interior(&inner, relaxation, 0));
    if (run.monitor.stop != LMI_ITERATION_LIMIT)
        search->run->monitor.stop = run.monitor.stop;
    *ray = NULL;
    if (!inner.centre && kept_within(&inner.infeasible, CERTIFIED))
        DUPLICATE(scratch, *ray, &inner.infeasible.solution, 1);
    return LMI_OK;
}

static lmi_error try_support(Arena *scratch, Search *search, double least, bool *sharpened)
{
    const Reduction *whole = search->path.balanced;
    const Reduction *part = whole;
    Solution *found = NULL;
    Solution ray;
    double bound = INFINITY;
    TRY(keep_support(scratch, &search->infeasible.solution, least, &part));
    if (problem_constraints(&part->problem) > MOST_UNKNOWNS || problem_entries(&part->problem) > MOST_ENTRIES)
        return LMI_OK;
    TRY(refute_aside(scratch, search, &part->problem, METHOD_IPM, &found));
    if (!found)
        return LMI_OK;
    TRY(reduction_undo(scratch, part, whole, found, OFFER_RAY, &ray));
    TRY(infeasibility_bound(scratch, &whole->problem, &ray, &bound));
    *sharpened = bound <= CERTIFIED;
    if (!*sharpened)
        return LMI_OK;
    kept_forget(&search->infeasible);
    return keep_if_better(search->run->work, &search->infeasible, &whole->problem, &ray, bound, NULL);
}

lmi_error sharpen_ray(Search *search, bool *sharpened)
{
    static const double fractions[] = {1e-2, 1e-5};
    const Problem *program = &search->path.balanced->problem;
    double largest = 0;
    *sharpened = false;
    for (Index k = 0; k < program->cone_count; k++) {
        const Block *block = &search->infeasible.solution.blocks[k];
        largest = fmax(largest, vector_largest(block->count, block->x));
        if (program->cones[k].open || search->path.judged == search->path.input)
            return LMI_OK;
    }
    for (size_t k = 0;
         k < sizeof fractions / sizeof *fractions && !*sharpened && !run_is_stopped(search->run); k++) {
        Arena *scratch = NULL;
        TRY(arena_child(search->run->work, &scratch));
        TRY(try_support(scratch, search, fractions[k] * largest, sharpened));
        arena_free(scratch);
    }
    return LMI_OK;
}
