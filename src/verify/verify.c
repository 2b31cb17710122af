#include "src/verify/verify.h"

#include "lang/answer/given.h"
#include "lang/polynomial/relaxed.h"
#include "src/verify/proof.h"
#include "src/verify/recorder.h"

lmi_error give_up(Proof *proof, const char *claim, lmi_error error)
{
    if (error != LMI_BAD_INPUT)
        return error;
    Diagnostic *reason = &arena_context(proof->arena)->diagnostic;
    Phrase place = reason->line > 0 ? phrase(" (%s:%ld)", reason->file, reason->line) : (Phrase){{0}};
    TRY(sentences_add(proof->lasting, &proof->out->not_proved, "%s: %s%s", claim, reason->message,
                      place.text));
    *reason = (Diagnostic){0};
    return LMI_OK;
}

Enclosure proof_enclosure(Proof *proof, Arena *arena, Reader reader)
{
    return (Enclosure){.arena = arena, .effort = &proof->effort, .walk = &proof->walk, .reader = reader};
}

/* A complex variable is a sum of two. */
static lmi_error list_expr(Proof *proof, const Expr *expr)
{
    for (Index k = 0; expr->kind == EXPR_SUM && k < expr->count; k++)
        TRY(list_expr(proof, expr->addends->items[k].operand));
    if (expr->kind != EXPR_VARIABLE)
        return LMI_OK;
    RESERVE(proof->arena, proof->variables, proof->variable_room, proof->variable_count + 1);
    proof->variables[proof->variable_count] = expr;
    return index_map_add(proof->arena, &proof->variable_of_first_key, expr->variable->first_key,
                         proof->variable_count++);
}

static lmi_error list_variables(Proof *proof, const Value *value)
{
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        TRY(list_variables(proof, &value->list->items[k]));
    return value->kind == VALUE_EXPR ? list_expr(proof, value->expr) : LMI_OK;
}

static bool have_same_keys(const Variable *a, const Variable *b)
{
    double sign = 1;
    if (a->rows != b->rows || a->cols != b->cols || a->structure != b->structure)
        return false;
    for (Index k = 0; (a->mask || b->mask) && k < a->rows * a->cols; k++)
        if (variable_key(a, k % a->rows, k / a->rows, &sign) !=
            variable_key(b, k % a->rows, k / a->rows, &sign))
            return false;
    return true;
}

lmi_error find_solved_variable(const Proof *proof, const Expr *variable, const Expr **out)
{
    Index number = index_map_find(&proof->variable_of_first_key, variable->variable->first_key);
    *out = number == NO_INDEX ? NULL : proof->variables[number];
    if (*out && have_same_keys((*out)->variable, variable->variable))
        return LMI_OK;
    return FAIL(arena_context(proof->arena), NOWHERE, "the shape of %s depends on rounding",
                variable->variable->name);
}

static bool has_same_outline(const Model *a, const Model *b)
{
    if (a->summary.constraint_count != b->summary.constraint_count ||
        a->declared_count != b->declared_count || a->objective_node != b->objective_node)
        return false;
    for (Index k = 0; k < a->summary.constraint_count; k++) {
        const Constraint *x = &a->constraints[k];
        const Constraint *y = &b->constraints[k];
        if (x->node != y->node || x->kind != y->kind || x->strict != y->strict || x->waived != y->waived ||
            x->expr->rows != y->expr->rows || x->expr->cols != y->expr->cols)
            return false;
    }
    return true;
}

static lmi_error evaluate_again(Proof *proof)
{
    Context *context = arena_context(proof->arena);
    Recorder recorder =
        recorder_start(proof->lasting, &proof->effort, &proof->walk, &proof->out->taken_as_data);
    if (!ball_arithmetic_is_sound())
        return FAIL(context, NOWHERE,
                    "this thread does not round to nearest, or flushes tiny numbers to zero");
    bool has_polynomials = model_has_polynomials(proof->solved);
    if (has_polynomials)
        TRY(sentences_add(proof->lasting, &proof->out->taken_as_data,
                          "arithmetic on constants, and on the coefficients and points of polynomials, which "
                          "has 32 digits"));
    TRY(has_polynomials ? model_absorb_residuals(proof->arena, proof->solved, &proof->model)
                        : model_reevaluate(proof->arena, proof->solved, &recorder.arithmetic, &proof->model));
    if (!has_polynomials && !has_same_outline(&proof->model, proof->solved))
        return FAIL(context, NOWHERE, "the constraints or their sizes depend on rounding");
    for (Index k = 0; k < proof->solved->declared_count; k++)
        TRY(list_variables(proof, &proof->solved->declared[k].value));
    return LMI_OK;
}

static lmi_error prove(Proof *proof, Point *point)
{
    TRY(evaluate_again(proof));
    if (!point->request || point->request->kind != POINT_CERTIFICATE)
        return prove_point(proof, point);
    TRY(prove_instability(proof));
    return proof->out->verified ? LMI_OK : give_up(proof, "infeasibility", prove_certificate(proof, point));
}

/* Frees the point's arena. */
static lmi_error verify(Arena *arena, Point *point, Verification *out)
{
    Proof proof = {.lasting = arena, .arena = point->arena, .out = out, .solved = point->model};
    proof.effort = effort_start(arena_context(arena));
    proof.walk.arena = proof.arena;
    *out = (Verification){0};
    lmi_error error = prove(&proof, point);
    if (error == LMI_STOPPED)
        error = FAIL(arena_context(arena), NOWHERE, "the proof was stopped");
    out->verified &= error == LMI_OK;
    out->lacks_only_margin &= error == LMI_OK && !proof.effort.is_exhausted;
    TRY(give_up(&proof, "the answer", error));
    arena_free(proof.arena);
    return LMI_OK;
}

lmi_error verify_solution(Arena *arena, const Model *model, const Solution *point,
                          const AnswerRequest *request, Verification *out)
{
    Arena *scratch = NULL;
    Point named;
    TRY(arena_child(arena, &scratch));
    TRY(point_start(scratch, model, point, request, &named));
    return verify(arena, &named, out);
}

lmi_error verify_given(Arena *arena, const Model *model, const char *path, const Dataset *values,
                       Verification *out)
{
    Point named = {.model = model};
    const char *misfit = NULL;
    TRY(arena_child(arena, &named.arena));
    TRY(model_forward_at(named.arena, model, path, values, &named.forward, &misfit));
    TRY(verify(arena, &named, out));
    if (!misfit)
        return LMI_OK;
    out->verified = false;
    out->has_bound = false;
    out->proved.count = 0;
    return sentences_add(
        arena, &out->not_proved,
        "the point: %s has the symmetry, pattern or realness of its type only up to rounding", misfit);
}
