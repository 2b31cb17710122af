/* The proof that a point meets the constraints, and the bound that follows. */
#include "src/verify/definite.h"
#include "src/verify/proof.h"

typedef struct {
    Proof *proof;
    Point *point;
    Enclosure enclosure;
    bool is_hopeless; /* no other point could be verified either */
} Judge;

/* Reads the very doubles that the answer shows. */
static lmi_error read_variable(void *user, const Expr *variable, Box *entries)
{
    const Judge *judge = user;
    const Proof *proof = judge->proof;
    Context *context = arena_context(proof->arena);
    const Expr *solved = NULL;
    Matrix matrix;
    TRY(find_solved_variable(proof, variable, &solved));
    TRY(point_value(proof->arena, judge->point, solved, &matrix));
    if (!matrix_is_finite(&matrix))
        return FAIL(context, NOWHERE, "the point has no value for %s", variable->variable->name);
    for (Index k = 0; k < matrix_size(&matrix); k++) {
        double sign = 1;
        Index key = variable_key(variable->variable, k % matrix.rows, k / matrix.rows, &sign);
        if (key != NO_INDEX)
            entries[k] = box_of(sign * creal(matrix_entry(&matrix, key - variable->variable->first_key)));
    }
    return LMI_OK;
}

static bool are_zero(const Box *entries, Index count)
{
    for (Index k = 0; k < count; k++)
        if (!box_is_zero(entries[k]))
            return false;
    return true;
}

/* An entry with an infinite bound is exactly zero, so no other may be in a strict constraint. */
static bool entries_hold(const Constraint *constraint, const Box *entries)
{
    Index weak = 0;
    for (Index k = 0; k < expr_size(constraint->expr); k++) {
        if (!ball_is_nonnegative(entries[k].re))
            return false;
        weak += !ball_is_positive(entries[k].re);
    }
    return !constraint->strict || weak <= constraint->waived;
}

static lmi_error prove_constraint(Judge *judge, const Constraint *constraint)
{
    Arena *arena = judge->proof->arena;
    const Box *entries = NULL;
    bool holds = false;
    if (constraint->kind == CONSTRAINT_EQUALITY && expr_holds_unknowns(constraint->expr))
        return FAIL(arena_context(arena), NOWHERE, "equalities on variables are never proved");
    TRY(enclose(&judge->enclosure, constraint->expr, &entries));
    if (constraint->kind == CONSTRAINT_LMI)
        TRY(prove_definite(arena, &judge->proof->effort, entries, constraint->expr->rows, constraint->strict,
                           &holds));
    else if (constraint->kind == CONSTRAINT_EQUALITY)
        holds = are_zero(entries, expr_size(constraint->expr));
    else
        holds = entries_hold(constraint, entries);
    return holds ? LMI_OK : FAIL(arena_context(arena), NOWHERE, "it fails, or holds by less than rounding");
}

static lmi_error judge_constraint(Judge *judge, Index number)
{
    Proof *proof = judge->proof;
    const ConstraintSummary *summary = &proof->solved->summary.constraints[number];
    const char *pass = NULL;
    TRY(model_constraint_pass(proof->arena, proof->solved, number, &pass));
    Phrase place = summary->label ? phrase("%s (line %ld)", summary->label, summary->line)
                                  : phrase("line %ld", summary->line);
    Phrase name =
        phrase("%s, %s%s%s", place.text, summary->description, pass ? ", with " : "", pass ? pass : "");
    const Constraint *constraint = &proof->model.constraints[number];
    lmi_error error = prove_constraint(judge, constraint);
    if (error && (constraint->kind == CONSTRAINT_EQUALITY || !expr_holds_unknowns(constraint->expr)))
        judge->is_hopeless = true;
    return error ? give_up(proof, name.text, error)
                 : sentences_add(proof->lasting, &proof->out->proved, "%s", name.text);
}

static lmi_error bound_objective(Judge *judge)
{
    const Model *model = &judge->proof->model;
    Verification *out = judge->proof->out;
    Context *context = arena_context(model->arena);
    const Bisection *bisection = &model->summary.bisection;
    const Box *value = &(Box){.re.mid = bisection->trial};
    if (model->objective)
        TRY(enclose(&judge->enclosure, model->objective, &value));
    else if (bisection->trial < bisection->low || bisection->trial > bisection->high)
        return FAIL(context, NOWHERE, "%s lies outside its bracket", bisection->name);
    out->is_upper = model->objective_node->kind == NODE_MINIMIZE;
    out->bound = (out->is_upper ? ball_upper(value->re) : ball_lower(value->re)) + 0.0;
    out->has_bound = isfinite(out->bound);
    return out->has_bound ? LMI_OK : FAIL(context, NOWHERE, "it may have no finite value at the point");
}

lmi_error prove_point(Proof *proof, Point *point)
{
    Judge judge = {.proof = proof, .point = point};
    Verification *out = proof->out;
    judge.enclosure = proof_enclosure(proof, proof->arena, (Reader){read_variable, &judge});
    for (Index k = 0; k < proof->model.summary.constraint_count; k++)
        TRY(judge_constraint(&judge, k));
    if (out->not_proved.count == 0 && proof->model.summary.sense)
        TRY(give_up(proof, "a bound on the objective", bound_objective(&judge)));
    out->verified = out->not_proved.count == 0;
    out->lacks_only_margin = !out->verified && !judge.is_hopeless && !judge.enclosure.lacks_rule;
    return LMI_OK;
}
