/* The bound on the value becomes one more strict constraint, and the margin problem does the rest: it trades
 * the least eigenvalue against the size of the point. */
#include "src/solve/within.h"

#include <math.h>

#include "src/sdp/builder.h"
#include "src/solve/ladder.h"

#define WELL_CENTRED 0.9

static lmi_error bounded_program(Arena *arena, const Problem *program, double least_value, Problem *out)
{
    Builder builder;
    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < program->cone_count; k++)
        TRY(builder_copy_cone(&builder, program, k));
    TRY(builder_cone(&builder,
                     (Cone){.kind = CONE_NONNEGATIVE, .order = 1, .strict = true, .source = NO_INDEX}));
    TRY(builder_entry(&builder, 0, 0, -least_value));
    for (Index j = 0; j < problem_constraints(program); j++)
        TRY(builder_coefficient(&builder, j, -program->b[j]));
    TRY(builder_finish(&builder, problem_constraints(program), out));
    out->variables = program->variables;
    out->variable_count = program->variable_count;
    return LMI_OK;
}

bool can_centre_within(Search *search)
{
    return search_status(search) == LMI_OPTIMAL ||
           (search_is_open(search) && search->point.arena && !search->direction.arena);
}

/* The least b'y whose user's value is within the share r of that of the optimum. */
static double least_value(Search *search, double r)
{
    const Evidence *evidence = &search->evidence;
    const Program *program = evidence->program;
    bool is_optimal = search_status(search) == LMI_OPTIMAL;
    Quad value = is_optimal ? evidence->solution.value : evidence->point.value;
    double user = (double)user_value(program, value);
    double error = is_optimal ? fmin(evidence->solution.value_error, proved_error(evidence, value)) : 0;
    double least = program_value(program, user - copysign(r * user, program->problem.scale)) + error;
    return least < value ? least : NAN;
}

lmi_error centre_within(Search *search, double r, const Solution **point)
{
    Run *run = search->run;
    Statistics before = run->statistics;
    Program bounded = {0};
    Search *inner = NULL;
    double least = least_value(search, r);
    *point = NULL;
    if (isnan(least))
        return LMI_OK;
    ALLOCATE(run->work, inner, 1);
    TRY(bounded_program(run->work, &search->first.input->problem, least, &bounded.problem));
    TRY(search_start(run, &bounded, true, search->check, inner));
    inner->centring = WELL_CENTRED;
    inner->needs_centring = true;
    inner->seeks_no_ray = true;
    TRY(climb_ladder(inner, CONFIRMING_SECONDS));
    before.solve_seconds = run->statistics.solve_seconds;
    run->statistics = before;
    if (inner->point.arena && !inner->is_fragile)
        *point = &inner->point.solution;
    return LMI_OK;
}
