/* `is sos` and `for all`: their sets, their place among the constraints, and their tight points. */
#include <string.h>

#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"
#include "lang/polynomial/claim.h"
#include "lang/polynomial/datum.h"
#include "src/base/page.h"
#include "src/linalg/matrix/arrange.h"

typedef struct {
    Quantifier *quantifier;
    const Node *item; /* of a generator */
} SetReader;

/* One relation for each entry of larger - smaller. An infinite bound says nothing. */
static lmi_error add_relations(Machine *m, Quantifier *set, const Node *node, Value left, Value right)
{

    Value difference = value_expr(NULL);
    Polynomial g;
    Index *held = NULL;
    Index count = 0;
    if (node->op == OP_UNEQUAL)
        return REFUSE(m, UNEQUAL_IN_SET);
    Constraint relation = {0};
    TRY(subtract_relation(m, node->op, left, right, &relation));
    if (relation.kind == CONSTRAINT_LMI)
        return REFUSE(m, MATRIX_IN_SET);
    difference.expr = relation.expr;
    TRY(as_polynomial(m, &difference, &g));
    if (polynomial_unknown(&g))
        return REFUSE(m, VARIABLE_IN_SET, polynomial_unknown(&g)->variable->name);
    FOR_TERMS(term, &g)
    if (term->is_imaginary || !isfinite(term->value.high))
        return term->is_imaginary ? REFUSE(m, COMPLEX_SIDE, "this relation")
                                  : REFUSE(m, POLYNOMIAL_NOT_FINITE);
    TRY(polynomial_indeterminates(m->scratch, m->graph->ring, &g, &held, &count));
    for (Index k = 0; k < count; k++)
        if (index_map_find(&set->names.places, held[k]) == NO_INDEX)
            return REFUSE(m, INDETERMINATE_NOT_COVERED, m->graph->ring->names[held[k]]);
    for (Index place = 0; place < g.rows * g.cols; place++) {
        SetRelation own = {polynomial_entry(&g, place), relation.kind == CONSTRAINT_EQUALITY ? SET_ZERO
                                                        : relation.strict                    ? SET_POSITIVE
                                                                          : SET_NONNEGATIVE};
        if (own.g.count == 0 && (own.sign != SET_POSITIVE || relation.waived > 0))
            continue;
        TRY(polynomial_keep(m->graph->arena, &own.g));
        for (Index k = 0; k < own.g.count; k++)
            own.g.terms[k].place = 0;
        RESERVE(m->graph->arena, set->relations, set->room, set->count + 1);
        set->relations[set->count++] = own;
    }
    return LMI_OK;
}

static lmi_error read_set(Evaluator *e, const Node *node, Quantifier *set);

static lmi_error read_generated(Evaluator *e, void *user)
{
    const SetReader *reader = user;
    return read_set(e, reader->item, reader->quantifier);
}

static lmi_error read_defined(Evaluator *e, void *set)
{
    return read_set(e, definition_expression(e->frame->definition), set);
}

static lmi_error read_chain(Evaluator *e, const Node *last, Quantifier *set)
{
    const Node *relation = last;
    Value left;
    while (node_is_relation(relation->left))
        relation = relation->left;
    TRY(evaluate(e, relation->left, &left));
    for (; relation; relation = relation == last ? NULL : relation->outer) {
        Value right;
        TRY(evaluate(e, relation->right, &right));
        TRY(fault_locate(&e->machine.faults, relation,
                         add_relations(machine_at(e, relation), set, relation, left, right)));
        left = right;
    }
    return LMI_OK;
}

/* A def may stand for a set or for a relation. */
static lmi_error read_set(Evaluator *e, const Node *node, Quantifier *set)
{
    const Definition *definition = used_definition(e, node);
    TRY(enter_node(e, node));
    if (definition && definition_expression(definition))
        return run_use(e, definition, node, read_defined, set);
    if (node->kind == NODE_GENERATOR)
        return run_clauses(e, node->items.first, read_generated, &(SetReader){set, node->left});
    if (node->kind == NODE_BINARY && node->op >= OP_EQUAL)
        return read_chain(e, node, set);
    if (node->kind != NODE_LIST)
        return FAULT(&e->machine.faults, node, NOT_A_SET);
    FOR_NODES (item, node->items)
        TRY(read_set(e, item, set));
    return LMI_OK;
}

lmi_error evaluate_quantifier(Compiler *c, const Node *node, const Quantifier **out)
{
    Evaluator *e = &c->evaluator;
    Quantifier *quantifier = NULL;
    if (c->quantifier)
        return FAULT(&e->machine.faults, node, FOR_ALL_INSIDE_FOR_ALL);
    ALLOCATE(c->model->arena, quantifier, 1);
    FOR_NODES (name, node->items) {
        Value value;
        TRY(evaluate(e, name, &value));
        TRY(as_indeterminates(machine_at(e, name), c->model->arena, &value, &quantifier->names));
    }
    *out = quantifier;
    return node->right ? read_set(e, node->right, quantifier) : LMI_OK;
}

static const char *describe_claim(Arena *arena, const Ring *ring, const Claim *claim, const char *plain)
{
    Index degree = polynomial_degree(ring, &claim->f);
    if (claim->quantifier)
        return arena_format(arena, "%s of degree %ld, for all values of %ld indeterminate%s", plain, degree,
                            claim->names.count, plural(claim->names.count));
    return claim->rows == 1 ? arena_format(arena, "sum of squares of degree %ld", degree)
                            : arena_format(arena, "sum of squares %ld×%ld of degree %ld", claim->rows,
                                           claim->rows, degree);
}

/* Its place among the constraints is held by one that is always true. */
static lmi_error add_claim(Compiler *c, Claim form, Constraint constraint, const Value *value,
                           const char *label)
{
    Model *model = c->model;
    Machine *m = &c->evaluator.machine;
    Claim *claim = NULL;
    form.constraint = model->summary.constraint_count;
    form.number = model->claim_count;
    TRY(claim_state(m, value, constraint.kind == CONSTRAINT_LMI, &form));
    DUPLICATE(model->arena, claim, &form, 1);
    RESERVE(model->arena, model->claims, model->room.claims, model->claim_count + 1);
    model->claims[model->claim_count++] = claim;
    constraint.claim = claim;
    TRY(add_constraint(c, constraint, label));
    ConstraintSummary *summary = &model->summary.constraints[form.constraint];
    summary->description = describe_claim(model->arena, m->graph->ring, claim, summary->description);
    Constraint *holder = &model->constraints[form.constraint];
    holder->kind = CONSTRAINT_INEQUALITY;
    holder->strict = false;
    return summary->description ? graph_number(m->graph, 1, &holder->expr) : LMI_NO_MEMORY;
}

lmi_error run_sum_of_squares(Compiler *c, const Node *node)
{
    Evaluator *e = &c->evaluator;
    Index first = c->model->summary.constraint_count;
    Constraint constraint = {CONSTRAINT_LMI, .node = node->right};
    Value value;
    if (node_is_relation(node->right))
        return FAULT(&e->machine.faults, node->right, SOS_OF_RELATION);
    TRY(evaluate_lmi_side(e, node->right, &value));
    Machine *m = machine_at(e, node->right);
    TRY(need_sized(m, &value));
    if (!value_is_square(&value) || value_size(&value) == 0)
        return REFUSE_VALUE(m, &value, SOS_SHAPE, describe(m, &value).text);
    TRY(as_expr(m, &value, &constraint.expr));
    TRY(add_claim(c, (Claim){0}, constraint, &value, node->left ? node->left->text : NULL));
    return node->left ? label_constraints(c, node->left, first) : LMI_OK;
}

/* A column with one entry for each monomial in each entry of the polynomial. */
static lmi_error match_coefficients(Machine *m, Polynomial *p, const Expr **out)
{
    const Ring *ring = m->graph->ring;
    Polynomial column = {.cols = 1};
    for (Index first = 0; first < p->count;) {
        Polynomial entry = polynomial_entry(p, p->terms[first].place);
        Monomials list = {0};
        ALLOCATE(m->scratch, list.items, entry.count);
        FOR_TERMS(term, &entry)
        if (term == entry.terms || term[-1].monomial != term->monomial)
            list.items[list.count++] = term->monomial;
        IndexMap rows = {0};
        TRY(monomials_sort(m->scratch, ring, list.items, list.count));
        for (Index k = 0; k < list.count; k++)
            TRY(index_map_add(m->scratch, &rows, list.items[k], column.rows++));
        for (Index k = 0; k < entry.count; k++) {
            Summand term = entry.terms[k];
            term.place = index_map_find(&rows, term.monomial);
            TRY(polynomial_append(m, &column, term));
        }
        first += entry.count;
    }
    column.rows = index_max(column.rows, 1);
    return polynomial_as_affine(m, &column, out);
}

lmi_error add_polynomial_constraint(Compiler *c, Constraint constraint, const char *label)
{
    Machine *m = &c->evaluator.machine;
    Value value = value_expr(constraint.expr);
    Polynomial p;
    if (constraint.kind == CONSTRAINT_EQUALITY) {
        if (c->quantifier && c->quantifier->count > 0)
            return REFUSE(m, EQUALITY_ON_SET);
        TRY(as_polynomial(m, &value, &p));
        TRY(match_coefficients(m, &p, &constraint.expr));
        return add_constraint(c, constraint, label);
    }
    if (c->quantifier && constraint.strict && constraint.waived > 0)
        return REFUSE(m, NOT_FINITE, "a bound");
    if (c->quantifier)
        return add_claim(c, (Claim){.quantifier = c->quantifier, .strict = constraint.strict}, constraint,
                         &value, label);
    TRY(resolve(m, &value));
    const char *name = value_indeterminate(&value);
    if (name)
        return REFUSE(m, BARE_POLYNOMIAL_INEQUALITY, name, (int)strcspn(name, "("), name);
    TRY(as_expr(m, &value, &constraint.expr));
    return add_constraint(c, constraint, label);
}

/* The points of the claims from `*next` on that one `for all` has made, side by side. */
static lmi_error gather_points(Evaluator *e, const Label *label, Index *next, Value *out)
{
    const Model *model = e->model;
    const Quantifier *quantifier = model->constraints[label->constraints[*next]].claim->quantifier;
    Assembly assembly;
    Matrix points;
    Index count = 0;
    for (int fills = 0; fills <= 1; fills++) {
        Index k = *next;
        if (fills)
            TRY(assembly_start(e->machine.scratch, quantifier->names.count, count,
                               quantifier->names.count * count, &assembly));
        for (count = 0; k < label->count; k++) {
            const Claim *claim = model->constraints[label->constraints[k]].claim;
            if (!claim || claim->quantifier != quantifier)
                break;
            if (fills)
                TRY(assembly_place(&assembly, &model->contacts[claim->number].tight, 0, count));
            count += model->contacts[claim->number].tight.cols;
        }
        *next = fills ? k : *next;
    }
    TRY(assembly_finish(&assembly, &points));
    TRY(give_matrix(&e->machine, &points, out));
    out->is_columns = true;
    return LMI_OK;
}

static bool is_in_loop(const Pass *pass)
{
    while (pass && pass->call)
        pass = pass->outer;
    return pass != NULL;
}

lmi_error evaluate_tight(Evaluator *e, const Node *node, const Label *label, Value *out)
{
    const Model *model = e->model;
    Faults *faults = &e->machine.faults;
    bool is_looped = false;
    TRY(value_new_list(e->machine.scratch, label->count, out));
    List *list = out->list;
    list->count = 0;
    for (Index k = 0; k < label->count;) {
        const Constraint *constraint = &model->constraints[label->constraints[k]];
        if (!constraint->claim || !constraint->claim->quantifier) {
            k++;
            continue;
        }
        if (!model->contacts || !model->contacts[constraint->claim->number].tight.re) {
            faults->from_nan = true;
            return FAULT(faults, node, TIGHT_UNKNOWN);
        }
        is_looped |= is_in_loop(constraint->pass);
        TRY(gather_points(e, label, &k, &list->items[list->count++]));
    }
    if (list->count == 0)
        return FAULT(faults, node, TIGHT_NEEDS_FOR_ALL, label->name);
    *out = list->count > 1 || is_looped ? *out : list->items[0];
    return LMI_OK;
}
