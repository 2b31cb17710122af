#include "src/judge/verdict.h"

#include <math.h>

/* Where the tolerance is finer than this, a value may still be off by a hundred times it, up to this. */
#define FIVE_DIGITS 1e-5

/* A value below this share of the unit has its error measured against that share: for the aim, and for the
 * promise. */
#define AIMED_ZERO 1e-3
#define PROMISED_ZERO 1e-4

/* A logarithm near zero is still wanted to this share of its weight. */
#define LEAST_LOGARITHM 0.01

static Quad affine_value(const Program *program, Quad value)
{
    return program->problem.scale * value + program->problem.offset + program->problem.offset_low;
}

Quad user_value(const Program *program, Quad value)
{
    Quad affine = affine_value(program, value);
    double weight = program->log_weight;
    return weight == 0 ? affine
                       : weight * log(fmax((double)affine * copysign(1, weight), 0)) + program->log_offset;
}

double program_value(const Program *program, double user)
{
    double weight = program->log_weight;
    double affine = weight == 0 ? user : copysign(exp((user - program->log_offset) / weight), weight);
    return (affine - program->problem.offset) / program->problem.scale;
}

/* W log(g) moves by W dg / g. A change of units adds a constant to it, so its size counts only up to W. */
double objective_size(const Program *program, Quad value)
{
    double size = fabs((double)affine_value(program, value) / program->problem.scale);
    if (program->log_weight == 0)
        return size;
    return size *
           fmin(fmax(fabs((double)user_value(program, value) / program->log_weight), LEAST_LOGARITHM), 1);
}

/* No value is near zero under a logarithm. */
static double relative_error(const Evidence *evidence, Quad value, double error, double zero)
{
    const Program *program = evidence->program;
    double floor =
        program->log_weight == 0 ? zero * fmin(evidence->unit, 1) / fabs(program->problem.scale) : 0;
    return error == 0 ? 0 : error / fmax(objective_size(program, value), floor);
}

double error_over_aim(const Evidence *evidence, Quad value, double error)
{
    return fmax(relative_error(evidence, value, error, AIMED_ZERO) / (2 * evidence->tolerance),
                error_over_promise(evidence, value, error));
}

double error_over_promise(const Evidence *evidence, Quad value, double error)
{
    double tolerance = evidence->tolerance;
    return relative_error(evidence, value, error, PROMISED_ZERO) /
           fmax(2 * tolerance, fmin(100 * tolerance, FIVE_DIGITS));
}

double proved_error(const Evidence *evidence, Quad value)
{
    if (!evidence->point.holds || !evidence->bound.holds)
        return INFINITY;
    return fmax(fabs((double)(value - evidence->point.value)), fabs((double)(evidence->bound.value - value)));
}

/* An estimate cannot stand against a bound that it breaks. */
static double estimated_error(const Evidence *evidence)
{
    const Approximation *solution = &evidence->solution;
    double error = fmax(solution->value_error, (double)(evidence->point.value - solution->value));
    return evidence->bound.holds ? fmax(error, (double)(solution->value - evidence->bound.value)) : error;
}

static bool value_is_settled(const Evidence *evidence)
{
    const Approximation *solution = &evidence->solution;
    if (!solution->exists || !(solution->residual <= evidence->tolerance))
        return false;
    double error = proved_error(evidence, solution->value);
    if (evidence->admits_estimate)
        error = fmin(error, estimated_error(evidence));
    return error_over_promise(evidence, solution->value, error) <= 1;
}

lmi_status judge(const Evidence *evidence)
{
    if (!evidence->point.holds)
        return evidence->infeasibility.proves ? LMI_INFEASIBLE : LMI_INACCURATE;
    if (!evidence->program->has_objective)
        return LMI_FEASIBLE;
    if (evidence->direction.proves && !evidence->bound.holds)
        return evidence->has_interior || !evidence->direction_needs_interior ? LMI_UNBOUNDED : LMI_INACCURATE;
    return value_is_settled(evidence) ? LMI_OPTIMAL : LMI_INACCURATE;
}
