#include "src/api/attempts.h"

#include <math.h>
#include <string.h>

Attempts attempts_start(const Compilation *compilation, const Options *options, double started,
                        bool keeps_history)
{
    const char *sense = compilation->summary.bisection.name ? NULL : compilation->summary.sense;
    return (Attempts){options, started, keeps_history,
                      !sense                           ? 0
                      : strcmp(sense, "maximize") == 0 ? 1
                                                       : -1,
                      .stop = LMI_INACCURATE};
}

Options attempts_limit(const Attempts *all, Options options)
{
    if (options.max_iter > 0)
        options.max_iter = index_max(options.max_iter - all->totals.iterations, 1);
    options.undecided_steps += all->undecided;
    options.is_step = true;
    return options;
}

void attempts_count(Attempts *all, const Outcome *outcome)
{
    all->totals.iterations += outcome->statistics.iterations;
    all->totals.setup_seconds += outcome->statistics.setup_seconds;
    all->totals.solve_seconds += outcome->statistics.solve_seconds;
    all->undecided += outcome->status == LMI_INACCURATE;
    if (outcome->status == LMI_TIME_LIMIT || outcome->status == LMI_INTERRUPTED)
        all->stop = outcome->status;
    else if (all->options->max_iter > 0 && all->totals.iterations >= all->options->max_iter)
        all->stop = LMI_ITERATION_LIMIT;
}

void attempts_total(const Attempts *all, Statistics *statistics)
{
    statistics->tolerance = all->tolerance > 0 ? all->tolerance : statistics->tolerance;
    statistics->iterations = all->totals.iterations;
    statistics->setup_seconds = all->totals.setup_seconds;
    statistics->solve_seconds = all->totals.solve_seconds;
}

void attempt_keep(Attempt *kept, Attempt attempt)
{
    arena_free(kept->arena);
    *kept = attempt;
}

bool has_feasible_point(const Outcome *outcome)
{
    return outcome->status == LMI_OPTIMAL || outcome->status == LMI_FEASIBLE ||
           outcome->status == LMI_UNBOUNDED || (outcome->point_is_feasible && !isnan(outcome->lower_bound));
}

double far_bound(const Attempts *all, const Outcome *outcome, bool *is_proved)
{
    double proved = all->sign > 0 ? outcome->upper_bound : outcome->lower_bound;
    *is_proved = !isnan(proved);
    return !*is_proved && outcome->status == LMI_OPTIMAL ? outcome->objective : proved;
}

double gap_from(const Attempts *all, const Attempt *attempt, double value, ErrorMeasure *measure)
{
    const Outcome *outcome = &attempt->outcome;
    if (!attempt->arena || isnan(value) || isnan(outcome->objective))
        return INFINITY;
    Program of_file = {.problem = *attempt->compilation->problem};
    const Program *program = attempt->compilation->program ? attempt->compilation->program : &of_file;
    Evidence evidence = {.program = program, .tolerance = all->tolerance, .unit = outcome->objective_unit};
    double own = program_value(program, outcome->objective);
    return copysign(measure(&evidence, own, fabs(program_value(program, value) - own)),
                    all->sign * (value - outcome->objective));
}
