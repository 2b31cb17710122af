/* What has no matrix form is dualized as the solver has it: a cone with the slack C - A*(y) and the
 * multiplier X adds -<X, C> to the value, and A(X) to the gradient. */
#include <stdlib.h>

#include "lang/lower/lowering.h"
#include "src/explain/dual/dual.h"

enum { OTHER_TARGETS = 3, NUMBERS_BUDGET = 1 << 30 };

/* A real matrix of unknowns within a family. */
typedef struct {
    const Variable *variable;
    const Family *family;
    const char *item;
    bool is_imaginary;
} Part;

/* One coefficient. Its target is a part, or after those the auxiliary unknowns, the value, and the size of
 * the strict multipliers. */
typedef struct {
    Index target, order, row, col;
    const char *entries; /* of the multipliers; NULL for a constant */
    Index place;
    double value;
} Triplet;

typedef enum { FIELD_ROW, FIELD_COL, FIELD_VALUE, FIELD_PLACE, FIELDS } Field;

typedef struct {
    Dual *dual;
    const Problem *problem;
    Part *parts;
    Triplet *triplets;
    Triplet *of_unknown; /* its target, row and column */
    bool *is_hit;        /* by target; numbers that are only named need one triplet for each */
    Index part_count, part_room, triplet_count, triplet_room;
} Scatter;

static lmi_error add_parts(Scatter *s, const Family *family, const Value *value, const char *item)
{
    Algebra *a = s->dual->algebra;
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        TRY(add_parts(s, family, &value->list->items[k], algebra_text(a, "%s{%ld}", item, k + 1)));
    if (value->kind != VALUE_EXPR)
        return LMI_OK;
    bool is_real = value->expr->kind == EXPR_VARIABLE;
    RESERVE(a->arena, s->parts, s->part_room, s->part_count + 2);
    for (Index k = 0; k < (is_real ? 1 : 2); k++)
        s->parts[s->part_count++] = (Part){
            (is_real ? value->expr : expr_operand(value->expr, k + 1))->variable, family, item, k == 1};
    return LMI_OK;
}

/* Parts and unknowns both go in the order of their keys. */
static lmi_error place_unknowns(Scatter *s)
{
    Dual *d = s->dual;

    Index count = problem_constraints(s->problem);
    const Lowering *lowering = d->primal->model->lowering;
    ALLOCATE(d->algebra->arena, d->unknown_keys, count);
    ALLOCATE(d->algebra->arena, d->auxiliary_keys, count);
    ALLOCATE(d->algebra->arena, s->of_unknown, count);
    Index part = 0;
    for (Index k = 0; k < count; k++) {
        Index key = d->unknown_keys[k] = unknown_key(lowering, k);
        while (part + 1 < s->part_count && s->parts[part + 1].variable->first_key <= key)
            part++;
        const Variable *v = s->part_count > 0 ? s->parts[part].variable : NULL;
        if (v && key >= v->first_key && key < v->first_key + v->rows * v->cols) {
            s->of_unknown[k] =
                (Triplet){part, .row = (key - v->first_key) % v->rows, .col = (key - v->first_key) / v->rows};
        } else {
            s->of_unknown[k] = (Triplet){s->part_count, .row = d->auxiliary_count};
            d->auxiliary_keys[d->auxiliary_count++] = key;
        }
    }
    return LMI_OK;
}

static lmi_error add_triplet(Scatter *s, Triplet triplet, const char *entries, Index place, double value)
{
    bool is_written = s->dual->numbers == NUMBERS_WRITTEN;
    if (value == 0 || (!is_written && s->is_hit[triplet.target]))
        return LMI_OK;
    if (is_written && !algebra_admits_numbers(s->dual->algebra, FIELDS))
        return algebra_error(s->dual->algebra);
    s->is_hit[triplet.target] = true;
    RESERVE(s->dual->algebra->arena, s->triplets, s->triplet_room, s->triplet_count + 1);
    s->triplets[s->triplet_count] =
        (Triplet){triplet.target, s->triplet_count, triplet.row, triplet.col, entries, place, value};
    s->triplet_count++;
    return LMI_OK;
}

static lmi_error scatter_cone(Scatter *s, const Group *group, const Cone *cone, Index offset)
{
    const Problem *problem = s->problem;
    const Model *model = s->dual->primal->model;
    double sign = cone->kind == CONE_FREE ? objective_sign(model) : 1;
    for (Index entry = cone->first; entry < cone->first + cone->count; entry++) {
        TRY(algebra_error(s->dual->algebra));
        Index place = offset + problem->row[entry] +
                      (cone->kind == CONE_SEMIDEFINITE ? problem->col[entry] * cone->order : 0);
        double weight = sign * entry_weight(problem, entry);
        TRY(add_triplet(s, (Triplet){.target = s->part_count + 1}, group->entries, place,
                        -weight * problem->c[entry]));
        if (cone->strict && !model->objective &&
            is_on_identity(cone->kind, problem->row[entry], problem->col[entry]))
            TRY(add_triplet(s, (Triplet){.target = s->part_count + 2}, group->entries, place, 1));
        for (Index p = problem->A.start[entry]; p < problem->A.start[entry + 1]; p++)
            TRY(add_triplet(s, s->of_unknown[problem->A.row[p]], group->entries, place,
                            weight * problem->A.value[p]));
    }
    return LMI_OK;
}

static lmi_error scatter_group(Scatter *s, const Group *group)
{
    Index offset = 0;
    for (Index k = 0; k < group->count; k++) {
        const Cone *cone = &s->problem->cones[group->cones[k]];
        TRY(scatter_cone(s, group, cone, offset));
        offset += cone->order * (cone->kind == CONE_SEMIDEFINITE ? cone->order : 1);
    }
    return LMI_OK;
}

/* For W log(v) + c, where v is the program's objective, that gets the weight t = |W|/v. */
static lmi_error scatter_objective(Scatter *s)
{
    Dual *d = s->dual;
    Algebra *a = d->algebra;
    double sign = objective_sign(d->primal->model);
    double order = fabs(d->program->log_weight);
    if (order != 0) {
        d->scale = names_take(a, &d->names, "t");
        add_line(d, (Line){.role = LINE_VARIABLE, d->scale});
        d->log_order = sym_number(a, order);
        d->logarithm = sym_add(a, sym_scale(a, order, sym_scalar(a, algebra_text(a, "logdet(%s)", d->scale))),
                               1, sym_number(a, sign * d->program->log_offset - order * log(order)));
    } else {
        add_contribution(d, &d->value, (Contribution){.weight = sym_number(a, sign * s->problem->offset)});
    }
    for (Index k = 0; k < problem_constraints(s->problem); k++)
        TRY(add_triplet(s, s->of_unknown[k], d->scale, 0, -s->problem->b[k]));
    return LMI_OK;
}

static int compare_triplets(const void *left, const void *right)
{
    const Triplet *p = left;
    const Triplet *q = right;
    if (p->target != q->target)
        return p->target < q->target ? -1 : 1;
    return (p->order > q->order) - (p->order < q->order);
}

static void write_field(Algebra *a, Page *page, const Triplet *run, Index count, Field field,
                        const char *after)
{
    for (Index k = 0; k < count && algebra_goes_on(a); k++) {
        Index numbers[] = {run[k].row, run[k].col, 0, run[k].place};
        write_column_entry(
            page, k, shortest_text(field == FIELD_VALUE ? run[k].value : (double)(numbers[field] + 1)).text);
    }
    page_print(page, "]%s", after);
}

/* The terms of one target and one group. */
static void write_run(const Scatter *s, Page *page, const Triplet *run, Index count)
{
    const Part *part = run->target < s->part_count ? &s->parts[run->target] : NULL;
    Algebra *a = s->dual->algebra;
    bool is_scalar = run->target > s->part_count;
    page_print(page, "%s%s(", part && part->is_imaginary ? "1i*" : "", is_scalar ? "sum" : "sparse");
    if (!is_scalar) {
        write_field(a, page, run, count, FIELD_ROW, ", ");
        write_field(a, page, run, count, FIELD_COL, ",\n  ");
    }
    write_field(a, page, run, count, FIELD_VALUE, "");
    if (run->entries) {
        page_print(page, " .* %s(", run->entries);
        write_field(a, page, run, count, FIELD_PLACE, ")");
    }
    if (!is_scalar)
        page_print(page, ", %ld, %ld", part ? part->variable->rows : s->dual->auxiliary_count,
                   part ? part->variable->cols : 1);
    page_print(page, ")");
}

static const char *name_family_rest(Dual *d, const Family *family)
{
    Algebra *a = d->algebra;
    const char *name = names_take(a, &d->names, algebra_text(a, "%s_rest", family->name));
    Sym form = {SYM_ATOM,
                LEVEL_ATOM,
                name,
                family->rows,
                family->cols,
                .has_multiplier = true,
                .is_complex = family->is_complex};
    Contribution contribution = {.clauses = family->clauses};
    for (Index k = 0; k < family->depth; k++) {
        contribution.indices[k] = sym_scalar(a, family->indices[k]);
        form.text = algebra_text(a, "%s{%s}", form.text, family->indices[k]);
    }
    if (family->depth > 0 || family->is_complex)
        add_line(d, (Line){.role = LINE_DATA,
                           form.text,
                           "=",
                           sym_zeros(a, family->rows, family->cols)->text,
                           family->clauses});
    contribution.weight = sym_new(a, form);
    add_contribution(d, &d->gradients[family->number], contribution);
    return name;
}

/* Names a target that is no part, and puts that name to use. */
static const char *name_other_rest(Scatter *s, Index target)
{
    static const char *const NAMES[] = {"auxiliary_rest", "value_rest", "strict_rest"};
    Dual *d = s->dual;
    Algebra *a = d->algebra;
    const char *name = names_take(a, &d->names, NAMES[target - s->part_count]);
    const Sym *scalar =
        sym_new(a, (Sym){SYM_ATOM, LEVEL_ATOM, name, &SYM_ONE, &SYM_ONE, .has_multiplier = true});
    if (target == s->part_count) {
        d->auxiliary = names_take(a, &d->names, "auxiliary");
        add_line(d, (Line){.role = LINE_STATIONARY, name, "==", "0", .label = d->auxiliary});
    } else if (target == s->part_count + 1) {
        add_contribution(d, &d->value, (Contribution){.weight = scalar});
    } else {
        syms_add(a, &d->strict_sizes, scalar);
    }
    return name;
}

static void write_target(Scatter *s, const char *name, const Triplet *first, const Triplet *end)
{
    Algebra *a = s->dual->algebra;
    const Part *part = first->target < s->part_count ? &s->parts[first->target] : NULL;
    const char *item = algebra_text(a, "%s%s", name, part ? part->item : "");
    Page page = {.arena = a->arena};
    if (part && (part->family->depth > 0 || part->family->is_complex))
        page_print(&page, "%s + ", item);
    for (const Triplet *run = first; run < end;) {
        Index count = 1;
        while (run + count < end && run[count].entries == run->entries)
            count++;
        write_run(s, &page, run, count);
        run += count;
        page_print(&page, "%s", run < end ? " +\n  " : "");
    }
    add_line(s->dual, (Line){.role = LINE_DATA, item, "=", algebra_page_text(a, &page)});
}

static void write_targets(Scatter *s)
{
    const Family *family = NULL;
    const char *name = "";
    qsort(s->triplets, (size_t)s->triplet_count, sizeof *s->triplets, compare_triplets);
    for (Index first = 0, end = 0; first < s->triplet_count; first = end) {
        Index target = s->triplets[first].target;
        while (end < s->triplet_count && s->triplets[end].target == target)
            end++;
        if (target >= s->part_count) {
            name = name_other_rest(s, target);
        } else if (s->parts[target].family != family) {
            family = s->parts[target].family;
            name = name_family_rest(s->dual, family);
        }
        if (s->dual->numbers == NUMBERS_WRITTEN)
            write_target(s, name, &s->triplets[first], &s->triplets[end]);
    }
}

lmi_error add_standard_forms(Dual *d)
{
    Scatter s = {.dual = d, .problem = &d->program->problem};
    bool has_objective = is_in_standard_form(d, &d->primal->objective);
    TRY(form_groups(d));
    if (!d->groups && !has_objective)
        return LMI_OK;
    d->algebra->budget += NUMBERS_BUDGET;
    RESERVE(d->algebra->arena, s.triplets, s.triplet_room, 1);
    RESERVE(d->algebra->arena, s.parts, s.part_room, 1);
    for (const Family *family = d->primal->families; family; family = family->next)
        TRY(add_parts(&s, family, family->value, ""));
    TRY(place_unknowns(&s));
    ALLOCATE(d->algebra->arena, s.is_hit, s.part_count + OTHER_TARGETS);
    for (Group *group = d->groups; group; group = group->next) {
        declare_group(d, group);
        TRY(scatter_group(&s, group));
    }
    if (has_objective)
        TRY(scatter_objective(&s));
    write_targets(&s);
    return LMI_OK;
}
