/* The check of a derivation. At a random x and random multipliers, the Lagrangian is evaluated on the model's
 * own expressions, and again from the dual as it was written and compiled. The two must agree. */
#include <string.h>

#include "lang/graph/forward.h"
#include "lang/graph/use.h"
#include "src/explain/dual/dual.h"

#define AGREEMENT (4 * DATA_ROUNDING)

/* How the dual's variables are read. */
typedef enum { AT_RANDOM, WITHOUT_COMPANIONS, AT_ZERO, VIEWS } View;

typedef struct {
    const Dual *dual;
    const Model *primal, *written;
    Walk primal_walk, written_walk;
    Forward *x, *z[VIEWS];
    Index variable; /* the written one that was found last */
    double difference, squares;
    bool is_broken; /* shapes or counts differ */
} Check;

/* Between 1/2 and 1 in size, so that no term is hidden. */
static double noise(Index key, uint64_t stream)
{
    Random random = {random_mix((uint64_t)key) + stream};
    double u = random_uniform(&random) - 0.5;
    return u + copysign(0.5, u);
}

static lmi_error read_primal(void *user, const Variable *variable, Index key, double *value)
{
    (void)user;
    (void)variable;
    *value = noise(key, 0);
    return LMI_OK;
}

/* Without a user all is zero. */
static lmi_error read_multiplier(void *user, const Variable *variable, Index key, double *value)
{
    (void)variable;
    *value = user ? noise(key, 1) : 0;
    return LMI_OK;
}

static lmi_error read_without_companions(void *user, const Variable *variable, Index key, double *value)
{
    const Check *check = user;
    *value = noise(key, 1);
    for (const Multiplier *multiplier = check->dual->multipliers; multiplier; multiplier = multiplier->next)
        if (multiplier->function && strcmp(multiplier->name, variable->name) == 0)
            *value = 0;
    return LMI_OK;
}

/* Adds weight × real(conj(a) b). */
static void add(Check *check, double weight, Reading a, Reading b)
{
    double size = weight * fmax(a.size, cabs(a.value)) * fmax(b.size, cabs(b.value));
    check->difference += weight * creal(conj(a.value) * b.value);
    check->squares += size * size;
}

static const Reading UNIT = {1, 1};

static lmi_error stop_if_due(const Check *check)
{
    return algebra_error(check->dual->algebra);
}

/* They are mostly asked for in their order, so the search goes on from the last. */
static const Value *written_variable(Check *check, const char *name)
{
    const ModelSummary *summary = &check->written->summary;
    for (Index tried = 0; tried < summary->variable_count; tried++) {
        if (strcmp(summary->variables[check->variable].name, name) == 0)
            return &check->written->variables[check->variable];
        check->variable = (check->variable + 1) % summary->variable_count;
    }
    return NULL;
}

/* Item k of a variable that should have `count`. NULL if it has no entries. */
static const Expr *item_of(Check *check, const Value *value, Index k, Index count)
{
    if (!value || count != (value->kind == VALUE_LIST ? value->list->count : 1)) {
        check->is_broken = true;
        return NULL;
    }
    value = value->kind == VALUE_LIST ? &value->list->items[k] : value;
    return value->kind == VALUE_EXPR ? value->expr : NULL;
}

/* The numbers of the written constraints with a label. */
static Label labelled(const Check *check, const char *name)
{
    for (Index k = 0; name && k < check->written->label_count; k++)
        if (strcmp(check->written->labels[k].name, name) == 0)
            return check->written->labels[k];
    return (Label){0};
}

static const Expr *labelled_expr(const Check *check, const Label *label, Index k)
{
    return check->written->constraints[label->constraints[k]].expr;
}

/* Adds weight × real(dot(z, f)). */
static lmi_error add_pairing(Check *check, double weight, const Expr *z, const Expr *f)
{
    Pattern pattern;
    if (!z || z->rows != f->rows || z->cols != f->cols) {
        check->is_broken |= expr_size(f) > 0;
        return LMI_OK;
    }
    TRY(walk_pattern(&check->primal_walk, f, &pattern));
    for (Index k = 0; k < pattern.count; k++) {
        Index place = pattern_place(&pattern, k);
        Reading multiplier;
        Reading entry;
        TRY(stop_if_due(check));
        TRY(forward_entry(check->z[AT_RANDOM], z, place % f->rows, place / f->rows, &multiplier));
        TRY(forward_entry(check->x, f, place % f->rows, place / f->rows, &entry));
        add(check, weight, multiplier, entry);
    }
    return LMI_OK;
}

static lmi_error add_constraints(Check *check, const Multiplier *multiplier)
{
    const Statement *statement = multiplier->statement;
    const Value *z = written_variable(check, multiplier->name);
    double sign = statement->kind == CONSTRAINT_EQUALITY ? objective_sign(check->primal) : 1;
    for (Index k = 0; k < statement->count; k++)
        TRY(add_pairing(check, -sign, item_of(check, z, k, statement->count),
                        check->primal->constraints[statement->constraints[k]].expr));
    return LMI_OK;
}

/* Takes w f(X) out of the Lagrangian, where w is what is left of the companion's bound without it. */
static lmi_error remove_function(Check *check, const Multiplier *multiplier, const Use *use, Index bound)
{
    const Constraint *constraint = &check->written->constraints[bound];
    Reading weight;
    Reading value;
    TRY(forward_entry(check->z[WITHOUT_COMPANIONS], constraint->expr, 0, 0, &weight));
    TRY(forward_entry(check->x, use->result, 0, 0, &value));
    add(check, constraint->kind == CONSTRAINT_EQUALITY ? multiplier->sign : -multiplier->sign, weight, value);
    return LMI_OK;
}

static lmi_error add_companions(Check *check, const Multiplier *multiplier)
{
    const Graph *graph = &check->primal->graph;
    const Value *u = written_variable(check, multiplier->name);
    Label bounds = labelled(check, multiplier->name);
    Index count = index_max(bounds.count, 1);
    Index found = 0;
    for (Index k = 0; k < graph->use_count; k++) {
        const Use *use = graph->uses[k];
        if (use->node != multiplier->function || found++ >= count)
            continue;
        TRY(add_pairing(check, multiplier->sign, item_of(check, u, found - 1, count), use->argument));
        if (bounds.count > 0)
            TRY(remove_function(check, multiplier, use, bounds.constraints[found - 1]));
    }
    check->is_broken |= found != count;
    return LMI_OK;
}

static lmi_error add_cone(Check *check, const Cone *cone, const Expr *x)
{
    const Problem *problem = &check->dual->program->problem;
    double sign = cone->kind == CONE_FREE ? objective_sign(check->primal) : 1;
    for (Index entry = cone->first; x && entry < cone->first + cone->count; entry++) {
        Reading multiplier;
        double weight = sign * entry_weight(problem, entry);
        TRY(stop_if_due(check));
        TRY(forward_entry(check->z[AT_RANDOM], x, problem->row[entry], x->cols > 1 ? problem->col[entry] : 0,
                          &multiplier));
        add(check, -weight * problem->c[entry], multiplier, UNIT);
        for (Index p = problem->A.start[entry]; p < problem->A.start[entry + 1]; p++)
            add(check, weight * problem->A.value[p] * noise(check->dual->unknown_keys[problem->A.row[p]], 0),
                multiplier, UNIT);
    }
    return LMI_OK;
}

static lmi_error add_objective(Check *check)
{
    const Dual *d = check->dual;
    const Problem *problem = &d->program->problem;
    double sign = objective_sign(check->primal);
    Reading reading = UNIT;
    if (is_in_matrix_form(d, &d->primal->objective) && !d->logarithm) {
        TRY(forward_entry(check->x, check->primal->objective, 0, 0, &reading));
        add(check, sign, UNIT, reading);
    }
    if (!is_in_standard_form(d, &d->primal->objective))
        return LMI_OK;
    const Expr *scale = d->scale ? item_of(check, written_variable(check, d->scale), 0, 1) : NULL;
    if (scale)
        TRY(forward_entry(check->z[AT_RANDOM], scale, 0, 0, &reading));
    else
        add(check, sign * problem->offset, UNIT, UNIT);
    for (Index k = 0; k < problem_constraints(problem); k++)
        add(check, -problem->b[k] * noise(d->unknown_keys[k], 0), reading, UNIT);
    return LMI_OK;
}

static lmi_error add_lagrangian(Check *check)
{
    const Dual *d = check->dual;
    for (const Multiplier *multiplier = d->multipliers; multiplier; multiplier = multiplier->next)
        TRY((multiplier->function ? add_companions : add_constraints)(check, multiplier));
    for (const Group *group = d->groups; group; group = group->next) {
        const Value *x = written_variable(check, group->name);
        for (Index k = 0; k < group->count; k++)
            TRY(add_cone(check, &d->program->problem.cones[group->cones[k]],
                         item_of(check, x, k, group->count)));
    }
    return add_objective(check);
}

/* Noise in the directions in which the variable cannot move. A condition that asks too much feels it. */
static Scalar forbidden_part(const Family *family, const Variable *variable, Index row, Index col)
{
    Index key = index_min(row, col) + index_max(row, col) * variable->rows;
    double mirrored = row < col ? -1 : (double)(row > col);
    if (variable->mask && matrix_at(variable->mask, row, col) == 0)
        return scalar_of(noise(row + col * variable->rows, 2), noise(key, 3));
    double re = family->structure == STRUCTURE_SKEW ? noise(key, 2) : 0;
    if (family->structure == STRUCTURE_SYMMETRIC)
        re = mirrored * noise(key, 2);
    bool has_free_imaginary_part = family->is_complex && family->structure == STRUCTURE_GENERAL;
    return scalar_of(re, has_free_imaginary_part ? 0 : noise(key, 3));
}

static lmi_error subtract_gradient(Check *check, const Family *family, const Expr *x, const Expr *gradient)
{
    bool is_diagonal = family->structure == STRUCTURE_DIAGONAL;
    Pattern pattern;
    TRY(walk_pattern(&check->written_walk, gradient, &pattern));
    if (gradient->rows != x->rows || gradient->cols != (is_diagonal ? 1 : x->cols)) {
        check->is_broken = true;
        return LMI_OK;
    }
    for (Index k = 0; k < pattern.count; k++) {
        Index row = pattern_place(&pattern, k) % x->rows;
        Index col = pattern_place(&pattern, k) / x->rows;
        Reading slope;
        Reading entry;
        TRY(stop_if_due(check));
        TRY(forward_entry(check->z[AT_RANDOM], gradient, row, col, &slope));
        TRY(forward_entry(check->x, x, row, is_diagonal ? row : col, &entry));
        entry.value += forbidden_part(family, x->variable, row, col);
        add(check, -1 / check->dual->gradients[family->number].factor, slope, entry);
    }
    return LMI_OK;
}

static lmi_error subtract_family(Check *check, const Family *family, const Value *value, const Label *label,
                                 Index *next)
{
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        TRY(subtract_family(check, family, &value->list->items[k], label, next));
    if (value->kind == VALUE_LIST || (*next)++ >= label->count || value->kind != VALUE_EXPR)
        return LMI_OK;
    return subtract_gradient(check, family, value->expr, labelled_expr(check, label, *next - 1));
}

static lmi_error subtract_value(Check *check)
{
    const Dual *d = check->dual;
    Label label = labelled(check, d->value_label);
    const Expr *value = label.count > 0 ? labelled_expr(check, &label, 0) : check->written->objective;
    Reading reading;
    if (!value)
        return LMI_OK;
    check->is_broken |= expr_size(value) != 1;
    TRY(forward_entry(check->z[AT_RANDOM], value, 0, 0, &reading));
    add(check, -d->value_sign, UNIT, reading);
    if (label.count > 0) {
        TRY(forward_entry(check->z[AT_ZERO], value, 0, 0, &reading));
        add(check, d->value_sign, UNIT, reading);
    }
    return LMI_OK;
}

static lmi_error subtract_dual(Check *check)
{
    const Dual *d = check->dual;
    for (const Family *family = d->primal->families; family; family = family->next) {
        Label label = labelled(check, family->name);
        Index count = 0;
        TRY(stop_if_due(check));
        TRY(subtract_family(check, family, family->value, &label, &count));
        check->is_broken |= label.count > 0 && count != label.count;
        check->is_broken |= family->domain && count != family->domain->count;
    }
    Label label = labelled(check, d->auxiliary);
    for (Index k = 0; label.count > 0 && k < d->auxiliary_count; k++) {
        Reading slope;
        TRY(forward_entry(check->z[AT_RANDOM], labelled_expr(check, &label, 0), k, 0, &slope));
        add(check, -noise(d->auxiliary_keys[k], 0), slope, UNIT);
    }
    return subtract_value(check);
}

static lmi_error compare(Arena *arena, const Dual *d, const char *text, bool *agrees)
{
    const Model *primal = d->primal->model;
    Source source = {primal->source.name, text, (Index)strlen(text)};
    Model *written = NULL;
    TRY(model_compile(arena, &source, &primal->givens, &written));
    Check check = {d, primal, written, {.arena = arena}, .written_walk = {.arena = arena}};
    TRY(forward_new(arena, read_primal, NULL, &check.x));
    TRY(forward_new(arena, read_multiplier, &check, &check.z[AT_RANDOM]));
    TRY(forward_new(arena, read_without_companions, &check, &check.z[WITHOUT_COMPANIONS]));
    TRY(forward_new(arena, read_multiplier, NULL, &check.z[AT_ZERO]));
    TRY(add_lagrangian(&check));
    TRY(subtract_dual(&check));
    *agrees = !check.is_broken && fabs(check.difference) <= AGREEMENT * sqrt(check.squares);
    return LMI_OK;
}

lmi_error dual_check(const Dual *d, const char *text, bool *agrees)
{
    Arena *scratch = NULL;
    *agrees = false;
    TRY(arena_child(d->algebra->arena, &scratch));
    lmi_error error = compare(scratch, d, text, agrees);
    arena_free(scratch);
    return error == LMI_BAD_INPUT ? LMI_OK : error;
}
