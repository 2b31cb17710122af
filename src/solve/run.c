#include "src/solve/run.h"

#include <math.h>

#include "src/admm/admm.h"
#include "src/base/clock.h"
#include "src/linalg/threads.h"
#include "src/sdp/certificate.h"

enum { DEFAULT_ITERATION_LIMIT = 20000 };

lmi_error run_start(Arena *arena, const Options *options, double started, Outcome *outcome, Run *run)
{
    *outcome = (Outcome){
        .status = LMI_INACCURATE, .objective = NAN, .margin_bound = NAN, .residuals = {NAN, NAN, NAN}};
    outcome->method = options->method;
    *run = (Run){.arena = arena, .options = options, .outcome = outcome};
    run->monitor =
        (Monitor){.context = arena_context(arena),
                  .started = started,
                  .deadline = options->time_limit > 0 ? started + options->time_limit : INFINITY,
                  .iteration_limit = options->max_iter > 0 ? options->max_iter : DEFAULT_ITERATION_LIMIT,
                  .stop = LMI_INACCURATE};
    outcome->setup_seconds = -clock_seconds();
    Index threads = options->threads > 0 ? options->threads : processor_count();
    TRY(arena_child(arena, &run->work));
    TRY(blas_restore_threads_later(run->work));
    blas_use_threads(1);
    return team_new(run->work, blas_is_reentrant() ? threads : 1, &run->team);
}

void run_finish(Run *run)
{
    arena_free(run->work);
    run->outcome->iterations = run->monitor.iterations;
    run->outcome->setup_seconds += clock_seconds() - run->outcome->solve_seconds;
}

bool run_is_stopped(const Run *run)
{
    return run->monitor.stop != LMI_INACCURATE;
}

lmi_error run_choose_tolerance(Run *run, const Problem *problem)
{
    (void)problem;
    run->outcome->tolerance = run->options->tolerance > 0 ? run->options->tolerance : 1e-4;
    return LMI_OK;
}

static CliqueSizes clique_sizes(const Problem *problem, const CliqueTree *trees)
{
    CliqueSizes sizes = {0};
    for (Index k = 0; k < problem->cone_count; k++) {
        for (Index q = 0; q < trees[k].cliques.count; q++) {
            Index order = clique_order(&trees[k].cliques, q);
            sizes.smallest = sizes.count++ == 0 ? order : index_min(sizes.smallest, order);
            sizes.largest = index_max(sizes.largest, order);
        }
    }
    return sizes;
}

lmi_error run_task(Run *run, const Task *task)
{
    const Problem *problem = task->problem;
    Monitor *monitor = &run->monitor;
    Arena *scratch = NULL;
    CliqueTree *trees = NULL;
    Admm *admm = NULL;
    CliquePolicy policy = admm_clique_policy(run->options);
    Method method = run->options->method == METHOD_DUAL ? METHOD_DUAL : METHOD_PRIMAL;
    monitor->accepted = false;
    monitor->tolerance = run->outcome->tolerance;
    monitor->eager = task->eager;
    monitor->judge = task->judge;
    monitor->judge_data = task->judge_data;
    monitor->progress.stage = task->stage;
    monitor->progress.method = method_name(method);
    run->ray_goal = CERTIFIED;
    TRY(arena_child(run->work, &scratch));
    ALLOCATE(scratch, trees, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].kind == CONE_SEMIDEFINITE)
            TRY(clique_tree_of(scratch, problem, k, &policy, &trees[k]));
    run->outcome->method = method;
    run->outcome->cliques = clique_sizes(problem, trees);
    TRY(admm_new(scratch, problem, trees, method, run->team, &admm));
    double begun = clock_seconds();
    TRY(admm_run(admm, monitor, INDEX_MAX));
    run->outcome->solve_seconds += clock_seconds() - begun;
    arena_free(scratch);
    return LMI_OK;
}
