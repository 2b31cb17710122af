#include "src/solve/run.h"

#include <math.h>
#include <string.h>

#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/linalg/threads.h"

enum { DEFAULT_ITERATION_LIMIT = 20000, BRANCH_ITERATIONS = 4, FEWEST_BRANCH_ITERATIONS = 1000 };

lmi_error run_start(Arena *arena, const Options *options, double started, Run *run)
{
    *run = (Run){.options = *options};
    run->statistics = (Statistics){
        .method = options->method, .tolerance = options->tolerance, .setup_seconds = -clock_seconds()};
    run->monitor =
        (Monitor){.context = arena_context(arena),
                  .started = started,
                  .deadline = options->time_limit > 0 ? started + options->time_limit : INFINITY,
                  .iteration_limit = options->max_iter > 0 ? options->max_iter : DEFAULT_ITERATION_LIMIT,
                  .stop = LMI_INACCURATE};
    Index threads = threads_that_fit(options->threads > 0 ? options->threads : processor_count());
    TRY(arena_child(arena, &run->work));
    TRY(blas_restore_threads_later(run->work));
    blas_use_threads(1);
    TRY(team_new(run->work, blas_is_reentrant() ? threads : 1, &run->team));
    return team_lend(run->work, run->team);
}

void run_finish(Run *run)
{
    arena_free(run->work);
    run->statistics.iterations = run->monitor.iterations;
    run->statistics.setup_seconds += clock_seconds() - run->statistics.solve_seconds;
}

Run run_branch(const Run *run, Arena *work)
{
    Run branch = *run;
    Index done = run->monitor.iterations;
    branch.work = work;
    branch.options.reuse = NULL;
    branch.monitor.iteration_limit = done + index_max(BRANCH_ITERATIONS * done, FEWEST_BRANCH_ITERATIONS);
    return branch;
}

void run_join(Run *run, const Run *branch)
{
    run->spent = branch->spent;
    if (branch->monitor.stop != LMI_ITERATION_LIMIT)
        run->monitor.stop = branch->monitor.stop;
}

bool run_is_stopped(const Run *run)
{
    return run->monitor.stop != LMI_INACCURATE;
}

void statistics_add_rung(Statistics *statistics, const char *name)
{
    int k = 0;
    while (statistics->rungs[k] && strcmp(statistics->rungs[k], name) != 0)
        k++;
    statistics->rungs[k] = name;
}

Index statistics_rung_count(const Statistics *statistics)
{
    Index count = 0;
    while (statistics->rungs[count])
        count++;
    return count;
}
