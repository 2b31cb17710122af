/* From the Lagrangian to the dual: a condition for each variable, and the objective. */
#include <string.h>

#include "src/explain/dual/dual.h"

enum { DUAL_BUDGET = 1 << 27, LONGEST_REPEATED = 60 };

/* The part of a gradient that a variable of this structure can feel. */
static const Sym *project(Algebra *a, const Family *family, const Sym *s)
{
    if (!family)
        return sym_real(a, s);
    if (family->structure == STRUCTURE_DIAGONAL)
        s = sym_diagonal_of(a, s);
    else if (family->structure != STRUCTURE_GENERAL)
        s = sym_fold_transposes(a, sym_symmetric_part(a, s, family->structure == STRUCTURE_SKEW ? -1 : 1));
    return family->is_complex ? s : sym_real(a, s);
}

/* Contributions under the same clauses share one sum. */
static const Sym *total_of(Dual *d, const Family *family, Contribution *first)
{
    Algebra *a = d->algebra;
    Syms sums = {0};
    for (const Contribution *leader = first; leader && !algebra_stopped(a); leader = leader->next) {
        if (!leader->weight)
            continue;
        const Clause *clauses = leader->clauses;
        const char *text = clauses_text(a, clauses);
        Syms weights = {0};
        for (Contribution *c = first; c; c = c->next) {
            if (c->weight && (c->clauses == clauses || strcmp(clauses_text(a, c->clauses), text) == 0)) {
                syms_add(a, &weights, c->weight);
                c->weight = NULL;
            }
        }
        const Sym *sum = sym_sum(a, &weights);
        if (family)
            sum = sym_with_shape(a, sum, family->rows, family->cols);
        syms_add(a, &sums, sym_over(a, project(a, family, sum), clauses));
    }
    return sym_sum(a, &sums);
}

/* The clause over all of a list's items whose name is this index, or NULL. */
static const Clause *clause_of_index(const Clause *clause, const Sym *index, const Sym *length)
{
    while (clause && !(clause->name_count == 1 && sym_same(clause->count, length) &&
                       strcmp(clause->names[0], index->text) == 0))
        clause = clause->outer;
    return clause;
}

/* Turns a term for P{i}, summed over all i, into one for the item at hand. */
static bool restate_for_item(Algebra *a, const Family *family, Contribution *contribution)
{
    Contribution c = *contribution;
    for (Index k = 0; k < family->depth; k++) {
        const Clause *own = clause_of_index(c.clauses, c.indices[k], family->lengths[k]);
        const char *to = family->indices[k];
        if (!own)
            return false;
        const char *from = own->names[0];
        bool is_renamed = strcmp(from, to) != 0;
        c.clauses = clauses_join(a, own->outer, c.clauses, own);
        if (is_renamed &&
            (text_mentions(c.weight->text, to) || text_mentions(clauses_text(a, c.clauses), to)))
            return false;
        c.weight = sym_rename(a, c.weight, from, to);
        c.clauses = clauses_rename(a, c.clauses, from, to);
    }
    *contribution = c;
    return true;
}

static const char *item_of(Algebra *a, const char *name, const Family *family, const Sym *const *indices)
{
    for (Index k = 0; k < family->depth; k++)
        name = algebra_text(a, "%s{%s}", name, indices ? indices[k]->text : family->indices[k]);
    return name;
}

/* Terms for items in no simple order are added up in a list. Gives its item at hand, or zero. */
static const Sym *gather_scattered(Dual *d, const Family *family, const Sym *zero)
{
    Algebra *a = d->algebra;
    const char *name = NULL;
    for (Contribution *c = d->gradients[family->number].first; c; c = c->next) {
        if (restate_for_item(a, family, c))
            continue;
        if (!name) {
            name = names_take(a, &d->names, algebra_text(a, "G_%s", family->name));
            add_line(
                d,
                (Line){.role = LINE_NAME, item_of(a, name, family, NULL), "=", zero->text, family->clauses});
        }
        const Sym *item = sym_atom(a, item_of(a, name, family, c->indices), c->weight->rows, c->weight->cols);
        const char *term = project(a, family, c->weight)->text;
        add_line(d, (Line){.role = LINE_NAME,
                           item->text,
                           "=",
                           algebra_text(a, "%s %s %s", item->text, *term == '-' ? "-" : "+",
                                        term + (*term == '-')),
                           c->clauses});
        c->weight = NULL;
    }
    if (!name)
        return zero;
    return sym_new(a, (Sym){SYM_ATOM, LEVEL_ATOM, item_of(a, name, family, NULL), zero->rows, zero->cols,
                            .has_multiplier = true});
}

/* A number goes to the right side. */
static void add_relation(Dual *d, const Sym *s, Line line)
{
    Algebra *a = d->algebra;
    const Sym *number = &SYM_ZERO;
    for (Index k = 0; s->kind == SYM_SUM && k < s->count; k++)
        if (s->items[k]->kind == SYM_NUMBER)
            number = s->items[k];
    line.left = sym_sized(a, sym_add(a, s, -1, number))->text;
    line.right = sym_scale(a, -1, number)->text;
    add_line(d, line);
}

static bool is_normalized(const Dual *d, const Statement *statement)
{
    return statement->is_strict && !d->primal->model->objective;
}

static void add_strict_size(Dual *d, const Statement *statement, const Sym *z, const Clause *clauses)
{
    Algebra *a = d->algebra;
    if (!is_normalized(d, statement))
        return;
    bool is_lmi = statement->kind == CONSTRAINT_LMI && !sym_is_scalar(z);
    const Sym *size =
        is_lmi ? sym_call(a, "trace", z, &SYM_ONE, &SYM_ONE) : sym_dot(a, sym_ones(a, z->rows, z->cols), z);
    syms_add(a, &d->strict_sizes, sym_over(a, sym_real(a, size), clauses));
}

/* The gradient of a variable that is >= 0 is that constraint's multiplier. A long one that is needed twice
 * gets a name. */
static const Sym *as_multiplier(Dual *d, const Family *family, const Sym *s)
{
    Algebra *a = d->algebra;
    const char *name = family->domain->name;
    if (!is_normalized(d, family->domain) || strlen(s->text) <= LONGEST_REPEATED) {
        if (name)
            add_line(d, (Line){.role = LINE_REPORT, name, "=", sym_sized(a, s)->text, family->clauses});
        return s;
    }
    if (name)
        add_line(d, (Line){.role = LINE_REPORT, name});
    else
        name = names_take(a, &d->names, algebra_text(a, "Z_%s", family->name));
    Sym form = {SYM_ATOM, LEVEL_ATOM, item_of(a, name, family, NULL), s->rows,
                s->cols,  .count = 1, .items = SYM_ITEMS(a, s)};
    add_line(d, (Line){.role = LINE_NAME, form.text, "=", sym_sized(a, s)->text, family->clauses});
    return sym_new(a, form);
}

static void bound_gradient(Dual *d, const Family *family, const Sym *s, Line *line)
{
    const Statement *domain = family->domain;
    bool is_vector = sym_is_number(family->rows, 1) || sym_is_number(family->cols, 1);
    line->is_lmi = domain->kind == CONSTRAINT_LMI;
    line->relation = line->is_lmi || is_vector ? ">=" : ".>=";
    add_strict_size(d, domain, s, family->clauses);
}

static void add_stationarity(Dual *d, const Family *family)
{
    Algebra *a = d->algebra;
    Gradient *gradient = &d->gradients[family->number];
    const Sym *cols = family->structure == STRUCTURE_DIAGONAL ? &SYM_ONE : family->cols;
    const Sym *s = gather_scattered(d, family, sym_zeros(a, family->rows, cols));
    s = sym_with_shape(a, sym_add(a, total_of(d, family, gradient->first), 1, s), family->rows, cols);
    if (sym_is_zero(s))
        return;
    gradient->factor = family->domain ? 1 : 1 / sym_common_factor(s);
    s = sym_scale(a, gradient->factor, s);
    if (family->mask) {
        Sym kept = {SYM_ATOM, LEVEL_LOOSE, NULL, s->rows, .cols = s->cols};
        kept.text = algebra_text(a, "%s ~= 0", sym_text_at(a, family->mask, LEVEL_SUM));
        s = sym_entrywise(a, sym_new(a, kept), s);
    }
    Line line = {
        .role = LINE_STATIONARY, .relation = "==", .clauses = family->clauses, .label = family->name};
    if (family->domain) {
        s = as_multiplier(d, family, s);
        bound_gradient(d, family, s, &line);
    }
    add_relation(d, s, line);
}

static void add_value_line(Dual *d, const char *label, const Sym *left, const char *relation,
                           const Sym *right)
{
    label = names_take(d->algebra, &d->names, label);
    if (!d->value_label)
        d->value_label = label;
    add_line(d, (Line){.role = LINE_VALUE, left->text, relation, right->text, .label = label});
}

/* If the primal had a point, L would be <= 0 there, and < 0 with a multiplier on a strict inequality. */
static void add_alternative(Dual *d, const Sym *value)
{
    Algebra *a = d->algebra;
    if (d->strict_sizes.count == 0) {
        add_value_line(d, "contradiction", value, "==", &SYM_ONE);
        return;
    }
    if (!sym_is_zero(value))
        add_value_line(d, "contradiction", value, ">=", &SYM_ZERO);
    add_value_line(d, "not_zero", sym_add(a, sym_sum(a, &d->strict_sizes), 1, value), "==", &SYM_ONE);
    if (sym_is_zero(value))
        d->value_label = NULL;
}

/* With logarithms the conditions are homogeneous, and the best scale gives the value a known size. */
static void add_objective(Dual *d, const Sym *value)
{
    Algebra *a = d->algebra;
    const Model *model = d->primal->model;
    const char *sense = model_maximizes(model) ? "minimize" : "maximize";
    d->value_sign = d->logarithm ? -1 : objective_sign(model);
    const Sym *goal = sym_scale(a, objective_sign(model), d->logarithm ? d->logarithm : value);
    add_line(d, (Line){.role = LINE_OBJECTIVE, sense, NULL, goal->text});
    if (d->logarithm)
        add_value_line(d, "scale", sym_scale(a, -1, value), "==", d->log_order);
}

static void pull_constraint(Dual *d, const Statement *statement)
{
    const Multiplier *multiplier = add_constraint_multiplier(d, statement);
    if (!multiplier)
        return;
    double sign =
        statement->kind == CONSTRAINT_EQUALITY ? objective_sign(d->primal->model) : statement->orientation;
    add_strict_size(d, statement, multiplier->sym, multiplier->clause);
    pull(d, statement->written, sym_scale(d->algebra, -sign, multiplier->sym), multiplier->clause);
}

/* The parts of a labelled chain make a list, as dual(label) does. */
static void report_shared_labels(Dual *d)
{
    Algebra *a = d->algebra;
    for (Index k = 0; k < d->primal->model->label_count && algebra_goes_on(a); k++) {
        const Label *label = &d->primal->model->labels[k];
        Syms parts = {0};
        for (const Statement *s = d->primal->statements; s; s = s->next)
            if (s->label && !s->clauses && s->written && strcmp(s->label, label->name) == 0 &&
                (!s->absorbed_by || d->gradients[s->absorbed_by->number].factor != 0))
                syms_add(a, &parts, sym_scalar(a, s->name));
        if (parts.count > 1 && parts.count == label->count && name_is_free(&d->names, label->name))
            add_line(d, (Line){.role = LINE_REPORT,
                               label->name,
                               "=",
                               algebra_text(a, "{%s}", syms_text(a, &parts, ", "))});
    }
}

lmi_error dual_build(Dual *d)
{
    Algebra *a = d->algebra;
    const Primal *primal = d->primal;
    algebra_restart(a, DUAL_BUDGET);
    d->names.inherited = &primal->names;
    d->value_sign = 1;
    ALLOCATE(a->arena, d->gradients, primal->family_count);
    for (d->statement = primal->statements; d->statement; d->statement = d->statement->next)
        if (is_in_matrix_form(d, d->statement) && !d->statement->absorbed_by)
            pull_constraint(d, d->statement);
    d->statement = &primal->objective;
    if (is_in_matrix_form(d, d->statement))
        pull(d, d->statement->written, sym_number(a, objective_sign(primal->model)), NULL);
    pull_junctions(d);
    if (d->numbers != NUMBERS_OMITTED)
        TRY(add_standard_forms(d));
    for (const Family *family = primal->families; family; family = family->next)
        add_stationarity(d, family);
    (primal->model->objective ? add_objective : add_alternative)(d, total_of(d, NULL, d->value.first));
    if (!d->only)
        report_shared_labels(d);
    name_blocks(d);
    return algebra_error(a);
}
