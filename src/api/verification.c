/* Which claim of a result --verify tries to prove, and the search for a point that allows the proof. */
#include "src/api/result.h"
#include "src/base/clock.h"

/* The second solve may take this many times the iterations of the first, and that many more. */
enum { ITERATION_FACTOR = 10, SPARE_ITERATIONS = 500 };

/* Why no proof is tried, or NULL. */
static const char *obstacle(const lmi_result *result)
{
    lmi_status status = result->outcome.status;
    if (status == LMI_TIME_LIMIT || status == LMI_INTERRUPTED)
        return "the answer: the solve was stopped before a verdict";
    if (!result->compilation->model)
        return "the answer: proofs are for .lmi models, and this is a standard-form file";
    return status == LMI_UNBOUNDED ? "that the objective has no bound: rays are never proved" : NULL;
}

static bool promises_point(lmi_status status)
{
    return status == LMI_OPTIMAL || status == LMI_FEASIBLE;
}

/* What the verdict claims beyond its point or certificate, or NULL. */
static const char *remainder_of(const lmi_result *result)
{
    lmi_status status = result->outcome.status;
    if (status == LMI_INFEASIBLE && result->steps > 0)
        return "that no other value in the bracket is feasible: a certificate is for one value";
    return promises_point(status) || status == LMI_INFEASIBLE ? NULL : "a verdict: the solve reached none";
}

static lmi_error prove(Arena *arena, const lmi_result *result, const Solution *point, Verification *out)
{
    AnswerRequest request = result_request(result, MOST_SHOWN_ENTRIES);
    return verify_solution(arena, result->compilation->model, point, &request, out);
}

/* The solver defers a stop while it judges a point, but a proof is too long for that. */
static lmi_error is_provable(Arena *arena, void *result, const Solution *point, bool *holds)
{
    Verification verification = {0};
    bool before = context_defer_stop(arena_context(arena), false);
    lmi_error error = prove(arena, result, point, &verification);
    context_defer_stop(arena_context(arena), before);
    *holds = verification.verified;
    return error;
}

/* The same program, with each inequality on the unknowns made strict. */
static lmi_error make_strict(Arena *arena, const Program *program, Program *out)
{
    Problem *problem = &out->problem;
    *out = *program;
    DUPLICATE(arena, problem->cones, problem->cones, problem->cone_count);
    for (Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        bool has_unknowns =
            cone->unexpanded || problem->A.start[cone->first + cone->count] > problem->A.start[cone->first];
        cone->strict |= has_unknowns && cone->kind != CONE_FREE;
    }
    return LMI_OK;
}

static lmi_error solve_for_proof(Arena *arena, lmi_result *result, Outcome *out)
{
    Context *context = arena_context(arena);
    Options options = result->options;
    Index most = ITERATION_FACTOR * result->outcome.statistics.iterations + SPARE_ITERATIONS;
    double started = context->deadline > 0 ? context->deadline - options.time_limit : clock_seconds();
    Program *strict = NULL;
    options.reuse = NULL;
    options.max_iter = options.max_iter > 0 ? index_min(options.max_iter, most) : most;
    ALLOCATE(arena, strict, 1);
    TRY(make_strict(arena, result->compilation->program, strict));
    return solve_program(arena, strict, &(ModelCheck){.holds = is_provable, .model = result}, &options,
                         started, out);
}

/* The verdict stays. Of a bisection, only the last step was solved again. */
static void adopt(lmi_result *result, Outcome second)
{
    const Outcome *first = &result->outcome;
    second.status = first->status;
    second.statistics.iterations += first->statistics.iterations;
    second.statistics.setup_seconds += first->statistics.setup_seconds;
    second.statistics.solve_seconds += first->statistics.solve_seconds;

    second.lower_bound = first->lower_bound;
    second.upper_bound = first->upper_bound;
    if (result->steps > 0) {
        second.objective = first->objective;
        second.note = first->note;
    }
    result->outcome = second;
}

/* An optimum lies on the boundary, or outside it by the tolerance. So the solver is asked for one inside,
 * with the proof as its judge of that. */
static lmi_error move_inside(lmi_result *result, bool *has_moved)
{
    Arena *arena = NULL;
    Outcome second;
    Verification verification = {0};
    TRY(arena_child(result->arena, &arena));
    lmi_error error = solve_for_proof(arena, result, &second);
    if (error != LMI_OK && error != LMI_STOPPED)
        return error;
    if (error == LMI_OK && promises_point(second.status))
        TRY(prove(arena, result, &second.point, &verification));
    *has_moved = verification.verified;
    if (*has_moved) {
        adopt(result, second);
        result->verification = verification;
        return LMI_OK;
    }
    arena_free(arena);
    bool was_stopped = context_check(arena_context(result->arena)) != LMI_OK;
    return sentences_add(result->arena, &result->verification.not_proved, "a point further inside: %s",
                         was_stopped ? "the search was stopped"
                                     : "none was found; the inequalities may leave no room");
}

lmi_error result_verify(lmi_result *result, bool *has_moved)
{
    Verification *out = &result->verification;
    const char *missing = obstacle(result);
    *has_moved = false;
    if (!missing) {
        TRY(prove(result->arena, result, &result->outcome.point, out));
        if (out->lacks_only_margin && promises_point(result->outcome.status))
            TRY(move_inside(result, has_moved));
        missing = remainder_of(result);
    }
    out->verified &= !missing;
    return missing ? sentences_add(result->arena, &out->not_proved, "%s", missing) : LMI_OK;
}
