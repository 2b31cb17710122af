#include "lang/polynomial/relaxed.h"

bool model_has_for_all(const Model *model)
{
    for (Index k = 0; k < model->claim_count; k++)
        if (model->claims[k]->quantifier)
            return true;
    return false;
}

RelaxationSize model_relaxation_size(const Model *model)
{
    RelaxationSize size = {0};
    for (Index k = 0; k < model->claim_count; k++) {
        const Certificate *certificate = &model->certificates[k];
        size.entries += certificate->entries;
        size.seconds += certificate_seconds(model->claims[k], certificate);
        size.degree = index_max(size.degree, model->claims[k]->quantifier ? certificate->degree : 0);
    }
    return size;
}

static lmi_error copy_model(Arena *arena, const Model *from, Relaxer *out)
{
    Model *model = NULL;
    Index count = from->summary.constraint_count;
    DUPLICATE(arena, model, from, 1);
    model->arena = model->graph.arena = arena;
    model->stated = model_as_stated(from);
    model->lowering = NULL;
    model->graph.expander = NULL;
    DUPLICATE(arena, model->constraints, from->constraints, count);
    DUPLICATE(arena, model->summary.constraints, from->summary.constraints, count);
    DUPLICATE(arena, model->declared, from->declared, from->declared_count);
    DUPLICATE(arena, model->graph.uses, from->graph.uses, from->graph.use_count);
    model->room.constraints = model->room.summaries = count;
    model->room.declared = from->declared_count;
    model->graph.use_room = from->graph.use_count;
    *out = (Relaxer){model, {.graph = &model->graph, .faults = {arena_context(arena), &model->source}}};
    return arena_child(arena, &out->machine.scratch);
}

static void enter_claim(Relaxer *r, const Claim *claim)
{
    r->model->graph.node = r->model->constraints[claim->constraint].node;
    r->machine.faults.pass = r->model->constraints[claim->constraint].pass;
}

/* Makes constraint `number`, which may be the next, one of a claim's. */
static lmi_error set_constraint(Relaxer *r, const Claim *claim, Index number, Constraint constraint)
{
    Model *model = r->model;
    ModelSummary *summary = &model->summary;
    RESERVE(model->arena, model->constraints, model->room.constraints, number + 1);
    RESERVE(model->arena, summary->constraints, model->room.summaries, number + 1);
    constraint.node = model->constraints[claim->constraint].node;
    constraint.pass = model->constraints[claim->constraint].pass;
    constraint.claim = claim;
    model->constraints[number] = constraint;
    summary->constraints[number] = summary->constraints[claim->constraint];
    summary->constraint_count = index_max(summary->constraint_count, number + 1);
    return describe_constraint(model->arena, &constraint, &summary->constraints[number]);
}

lmi_error relaxer_add(Relaxer *r, const Claim *claim, ConstraintKind kind, bool strict, const Polynomial *p)
{
    Constraint constraint = {.kind = kind, .strict = strict};
    enter_claim(r, claim);
    TRY(polynomial_as_affine(&r->machine, p, &constraint.expr));
    return set_constraint(r, claim, r->model->summary.constraint_count, constraint);
}

static lmi_error add_variable(Relaxer *r, Variable form, const Expr **out)
{
    Model *model = r->model;
    Variable *variable = NULL;
    form.name = form.title;
    form.node = model->graph.node;
    form.pass = r->machine.faults.pass;
    form.first_key = model->key_count;
    model->key_count += form.rows * form.cols;
    if (!form.title)
        return LMI_NO_MEMORY;
    DUPLICATE(model->arena, variable, &form, 1);
    TRY(graph_add(&model->graph,
                  (Expr){EXPR_VARIABLE, .rows = form.rows, .cols = form.cols, .variable = variable}, out));
    RESERVE(model->arena, model->declared, model->room.declared, model->declared_count + 1);
    model->declared[model->declared_count++] = (Declared){form.node, form.pass, value_expr(*out)};
    return LMI_OK;
}

/* Adds a term of F, less the rest of the identity, to the equation of its coefficient. */
static lmi_error add_to_equation(Relaxer *r, const Claim *claim, Certificate *c, Summand term)
{
    Index key = coefficient_key(claim, term.place, term.monomial);
    term.place = index_map_find(&c->equation_of_key, key);
    term.monomial = MONOMIAL_ONE;
    if (term.place == NO_INDEX) {
        term.place = c->equations.rows++;
        TRY(index_map_add(r->machine.scratch, &c->equation_of_key, key, term.place));
    }
    return polynomial_append(&r->machine, &c->equations, term);
}

static lmi_error subtract_product(Relaxer *r, const Claim *claim, Certificate *c, const Polynomial *g,
                                  Summand term)
{
    FOR_TERMS(factor, g)
    {
        Summand product = term;
        product.value = dd_product(term.value, dd_negated(factor->value));
        TRY(monomial_product(r->model->graph.ring, term.monomial, factor->monomial, &product.monomial));
        TRY(add_to_equation(r, claim, c, product));
    }
    return LMI_OK;
}

/* Entry (a, b) of Q and its mirror, at `term.place`. A product in the upper triangle of F is left out. */
static lmi_error subtract_entry(Relaxer *r, const Claim *claim, Certificate *c, const Gram *gram,
                                Summand term)
{
    Index places[] = {term.place % gram->count, term.place / gram->count};
    term.key = term.variable->first_key + term.place;
    for (int choice = 0; choice < (gram->riders ? 4 : 1); choice++) {
        Rider sides[2];
        for (int k = 0; k < 2; k++)
            sides[k] = choice >> k & 1 ? gram->riders[places[k]] : (Rider){gram->basis[places[k]], {1, 0}};
        double count =
            (sides[0].element.row == sides[1].element.row ? 2 : 1) * (places[0] == places[1] ? 0.5 : 1);
        term.place = element_place(claim, sides[0].element, sides[1].element);
        term.value = dd_product(dd_product(sides[0].weight, sides[1].weight), (DoubleDouble){count, 0});
        TRY(monomial_product(r->model->graph.ring, sides[0].element.monomial, sides[1].element.monomial,
                             &term.monomial));
        if (term.value.high != 0)
            TRY(subtract_product(r, claim, c, &gram->g, term));
    }
    return LMI_OK;
}

static lmi_error add_gram(Relaxer *r, const Claim *claim, Certificate *c, Gram *gram, Polynomial *margins)
{
    Model *model = r->model;
    Constraint cone = {.kind = gram->count > 1 ? CONSTRAINT_LMI : CONSTRAINT_INEQUALITY};
    gram->constraint = model->summary.constraint_count;
    TRY(add_variable(
        r,
        (Variable){.structure = STRUCTURE_SYMMETRIC,
                   .rows = gram->count,
                   .cols = gram->count,
                   .cone = gram->count > 1 ? gram->constraint : NO_INDEX,
                   .title = arena_format(model->arena, "Gram%ld",
                                         model->declared_count - model->stated->declared_count + 1)},
        &cone.expr));
    TRY(set_constraint(r, claim, gram->constraint, cone));
    const Variable *q = cone.expr->variable;
    for (Index b = 0; b < gram->count; b++)
        for (Index a = b; a < gram->count; a++)
            TRY(subtract_entry(r, claim, c, gram, (Summand){a + b * gram->count, .variable = q}));
    if (!gram->is_margin)
        return LMI_OK;
    return polynomial_append(
        &r->machine, margins,
        (Summand){gram->basis->row, .variable = q, .key = q->first_key, .value = {1, 0}});
}

static lmi_error add_free_coefficients(Relaxer *r, const Claim *claim, Certificate *c)
{
    const Expr *all = NULL;
    TRY(add_variable(r,
                     (Variable){.rows = c->free_count,
                                .cols = 1,
                                .cone = NO_INDEX,
                                .title = arena_format(r->model->arena, "Free%ld", claim->number + 1)},
                     &all));
    c->free_variable = all;
    for (Index k = 0; k < c->free_count; k++)
        TRY(subtract_product(r, claim, c, &claim->relations[c->free[k].relation].g,
                             (Summand){c->free[k].place, c->free[k].monomial, all->variable,
                                       all->variable->first_key + k, .value = {1, 0}}));
    return LMI_OK;
}

static lmi_error add_certificate(Relaxer *r, const Claim *claim)
{
    Certificate *c = &r->model->certificates[claim->number];
    Polynomial margins = {.rows = claim_order(claim), .cols = 1};
    Constraint equality = {.kind = CONSTRAINT_EQUALITY};
    c->equations.cols = 1;
    FOR_TERMS(term, &c->target)
    TRY(add_to_equation(r, claim, c, *term));
    for (Index k = 0; k < c->gram_count; k++)
        TRY(add_gram(r, claim, c, &c->grams[k], &margins));
    if (c->free_count > 0)
        TRY(add_free_coefficients(r, claim, c));
    c->equations.rows = index_max(c->equations.rows, 1);
    TRY(polynomial_combine(&r->machine, &c->equations, LONG_CANCELLATION));
    TRY(polynomial_as_affine(&r->machine, &c->equations, &equality.expr));
    TRY(set_constraint(r, claim, claim->constraint, equality));
    return claim->strict ? relaxer_add(r, claim, CONSTRAINT_INEQUALITY, true, &margins) : LMI_OK;
}

static lmi_error refuse_size(Machine *m, const Claim *claim, const Certificate *c)
{
    return REFUSE(m, CERTIFICATE_TOO_LARGE, c->largest, c->entries, MOST_GRAM_ENTRIES,
                  claim->quantifier ? "" : HINT_FOR_ALL);
}

/* With `most` entries for a `for all`, of which 0 asks for no certificate. */
static lmi_error plan_all(Relaxer *r, Tier tier, double most)
{
    Model *model = r->model;
    model->tier = tier;
    ALLOCATE(model->arena, model->certificates, model->claim_count);
    for (Index k = 0; k < model->claim_count; k++) {
        const Claim *claim = model->claims[k];
        Certificate *c = &model->certificates[k];
        if (claim->quantifier && most == 0)
            continue;
        enter_claim(r, claim);
        TRY(fault_locate(
            &r->machine.faults, model->graph.node,
            certificate_plan(&r->machine, claim, tier, claim->quantifier ? most : MOST_GRAM_ENTRIES, c)));
        if (c->entries > MOST_GRAM_ENTRIES && tier.raise == 0)
            return refuse_size(&r->machine, claim, c);
    }
    return LMI_OK;
}

static lmi_error add_certificates(Relaxer *r)
{
    for (Index k = 0; k < r->model->claim_count; k++) {
        enter_claim(r, r->model->claims[k]);
        if (certificate_exists(&r->model->certificates[k]))
            TRY(fault_locate(&r->machine.faults, r->model->graph.node,
                             add_certificate(r, r->model->claims[k])));
    }
    return LMI_OK;
}

lmi_error relaxer_start(Arena *arena, const Model *model, Relaxer *out)
{
    TRY(copy_model(arena, model_as_stated(model), out));
    TRY(plan_all(out, (Tier){0}, 0));
    return add_certificates(out);
}

lmi_error model_certify(Arena *arena, const Model *model, Model **out)
{
    Relaxer r;
    TRY(copy_model(arena, model_as_stated(model), &r));
    TRY(plan_all(&r, (Tier){0}, MOST_GRAM_ENTRIES));
    *out = r.model;
    return add_certificates(&r);
}

lmi_error model_certify_again(Arena *arena, const Model *model, Tier tier, RelaxationSize most, double before,
                              Model **out)
{
    Relaxer r;
    *out = NULL;
    TRY(copy_model(arena, model_as_stated(model), &r));
    TRY(plan_all(&r, tier, most.entries));
    RelaxationSize size = model_relaxation_size(r.model);
    if (size.entries > most.entries || size.seconds > most.seconds || size.degree > most.degree ||
        size.entries == before)
        return LMI_OK;
    *out = r.model;
    return add_certificates(&r);
}

/* The Gram matrix, plus the residuals of those equations that have no home yet. */
static lmi_error absorb_into(Relaxer *r, const Claim *claim, const Gram *gram, const Polynomial *equations,
                             bool *has_home)
{
    const Certificate *c = &r->model->certificates[claim->number];
    Constraint *cone = &r->model->constraints[gram->constraint];
    Polynomial moved = {.rows = gram->count, .cols = gram->count};
    const Expr *residuals = NULL;
    for (Index place = 0; place < gram->count * gram->count; place++) {
        Element a = gram->basis[place % gram->count];
        Element b = gram->basis[place / gram->count];
        Index mirror = place / gram->count + place % gram->count * gram->count;
        Monomial product = 0;
        TRY(monomial_product(r->model->graph.ring, a.monomial, b.monomial, &product));
        Index equation =
            index_map_find(&c->equation_of_key, coefficient_key(claim, element_place(claim, a, b), product));
        Polynomial residual = polynomial_entry(equations, equation);
        Summand share = {.value = {place != mirror && a.row == b.row ? 0.5 : 1, 0}};
        for (int side = 0; side <= (place != mirror) && !has_home[equation]; side++)
            TRY(polynomial_append_product(&r->machine, &moved, side ? mirror : place, residual,
                                          (Polynomial){1, 1, &share, 1, 1}));
        has_home[equation] = true;
    }
    TRY(polynomial_as_affine(&r->machine, &moved, &residuals));
    return graph_sum(&r->model->graph, cone->expr, 1, residuals, &cone->expr);
}

static lmi_error absorb_claim(Relaxer *r, const Claim *claim)
{
    Machine *m = &r->machine;
    const Certificate *c = &r->model->certificates[claim->number];
    Polynomial equations = c->equations;
    Polynomial rest = {.rows = equations.rows, .cols = 1};
    bool *has_home = NULL;
    enter_claim(r, claim);
    ALLOCATE(m->scratch, has_home, equations.rows);

    for (Index k = 0; k < c->gram_count; k++)
        if (c->grams[k].is_plain && !c->grams[k].riders)
            TRY(absorb_into(r, claim, &c->grams[k], &equations, has_home));
    FOR_TERMS(term, &equations)
    if (!has_home[term->place])
        TRY(polynomial_append(m, &rest, *term));
    return polynomial_as_affine(m, &rest, &r->model->constraints[claim->constraint].expr);
}

lmi_error model_absorb_residuals(Arena *arena, const Model *model, Model *out)
{
    Relaxer r;
    TRY(copy_model(arena, model, &r));
    for (Index k = 0; k < model->claim_count; k++)
        if (certificate_exists(&model->certificates[k]))
            TRY(absorb_claim(&r, model->claims[k]));
    *out = *r.model;
    return LMI_OK;
}
