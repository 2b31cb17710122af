/* Finds the dual with the most in matrix form that passes its check. */
#include "lang/lower/lowering.h"
#include "src/explain/dual/dual.h"
#include "src/prepare/quadrature.h"

/* If a model with more statements fails its check, they are not tried one by one. */
enum { MOST_TRIED_ALONE = 40 };

static const char UNCONFIRMED[] = "an expression whose matrix form failed its numerical check";

static lmi_error try_dual(Dual *d, const char **text, bool *holds)
{
    *holds = false;
    TRY(dual_build(d));
    if (!d->algebra->refusal)
        TRY(dual_write(d, text));
    return d->algebra->refusal ? LMI_OK : dual_check(d, *text, holds);
}

static bool is_open_to_doubt(const Statement *statement)
{
    return statement->written && !statement->absorbed_by;
}

static void give_up(Statement *statement, const char *refusal)
{
    statement->written = NULL;
    statement->refusal = refusal;
}

/* The cones that bound functions may be shared, so either all or none of them are used. */
static void keep_functions_together(Primal *primal)
{
    bool needs_cones = false;
    for (const Statement *s = &primal->objective; s; s = s->next)
        needs_cones |= s->is_curved && !s->written;
    for (Statement *s = &primal->objective; s && needs_cones; s = s->next)
        if (s->is_curved && s->written)
            give_up(s, "another convex function in the model");
}

static lmi_error drop_what_fails_alone(const Dual *start)
{
    Index count = 0;
    for (const Statement *s = &start->primal->objective; s; s = s->next)
        count += is_open_to_doubt(s);
    for (Statement *s = &start->primal->objective; s; s = s->next) {
        Dual alone = *start;
        const char *text = NULL;
        bool holds = false;
        if (!is_open_to_doubt(s))
            continue;
        alone.only = s;
        if (count <= MOST_TRIED_ALONE)
            TRY(try_dual(&alone, &text, &holds));
        if (!holds)
            give_up(s, start->algebra->refusal ? start->algebra->refusal : UNCONFIRMED);
    }
    return LMI_OK;
}

static lmi_error try_together(const Dual *start, Dual *out, const char **text, bool *holds)
{
    keep_functions_together(start->primal);
    *out = *start;
    return try_dual(out, text, holds);
}

/* Leaves in matrix form what passes. Nothing holds if not even the constants can be made. */
static lmi_error settle_forms(const Dual *start, Dual *out, const char **text, bool *holds)
{
    TRY(try_together(start, out, text, holds));
    if (*holds)
        return LMI_OK;
    TRY(drop_what_fails_alone(start));
    TRY(try_together(start, out, text, holds));
    if (*holds)
        return LMI_OK;
    for (Statement *s = &start->primal->objective; s; s = s->next)
        if (is_open_to_doubt(s))
            give_up(s, UNCONFIRMED);
    return try_together(start, out, text, holds);
}

static bool takes_other_data(const Primal *primal)
{
    bool takes = !primal->is_partial && !primal->is_bare;
    for (const Statement *s = &primal->objective; s; s = s->next)
        takes &= s->written || s->count == 0;
    return takes;
}

static lmi_error derive_from(Primal *primal, const Program *program, Numbers numbers, Dual *out,
                             const char **text, bool *holds)
{
    Dual start = {primal, program, primal->algebra, .numbers = NUMBERS_OMITTED};
    name_multipliers(primal, numbers == NUMBERS_NAMED);
    TRY(settle_forms(&start, out, text, holds));
    if (!*holds || takes_other_data(primal))
        return LMI_OK;
    *out = start;
    out->numbers = numbers;
    return numbers == NUMBERS_WRITTEN ? try_dual(out, text, holds) : dual_build(out);
}

/* A model that is lowered anew needs its approximation of logarithms again. */
static lmi_error lower_plainly(Arena *arena, const Model **model)
{
    const Quadrature *how = (*model)->lowering->approximation;
    const Program *kept = NULL;
    Model *approximated = NULL;
    TRY(model_lower_plainly(*model, model));
    if (!how || (*model)->lowering->approximation)
        return LMI_OK;
    Program program = (*model)->lowering->program;
    TRY(approximate_logarithms(arena, &(*model)->lowering->program.problem, model_logarithms(*model), how,
                               &program.problem));
    TRY(model_with_program(arena, *model, &program, how, &approximated, &kept));
    *model = approximated;
    return LMI_OK;
}

lmi_error dual_derive(Arena *arena, const Model *model, Numbers numbers, Dual *out, const char **text)
{
    Algebra *algebra = NULL;
    Primal *primal = NULL;
    bool holds = false;
    ALLOCATE(arena, algebra, 1);
    ALLOCATE(arena, primal, 1);
    algebra->arena = arena;
    TRY(lower_plainly(arena, &model));
    const Program *program = &model->lowering->program;
    if (!model_has_polynomials(model)) {
        TRY(primal_read(algebra, model, primal));
        TRY(derive_from(primal, program, numbers, out, text, &holds));
    }
    if (!holds) {
        TRY(primal_read_bare(algebra, model, primal));
        TRY(derive_from(primal, program, numbers, out, text, &holds));
    }
    if (arena_was_starved(arena))
        return LMI_NO_MEMORY;
    if (holds)
        return LMI_OK;
    return FAIL(arena_context(arena), ((Place){model->source.name, 0, 0}),
                "no dual of this model passed its check; it may be too large, or hide a built-in function "
                "such as sum");
}
