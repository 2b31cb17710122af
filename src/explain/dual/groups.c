/* The multipliers of the cones that have no matrix form, in groups of one kind. */
#include "lang/lower/lowering.h"
#include "src/explain/dual/dual.h"

enum { CONE_KINDS = CONE_SEMIDEFINITE + 1 };

/* An open cone's multiplier has a pattern, and so a variable to itself. */
static lmi_error add_to_group(Dual *d, Group *groups[CONE_KINDS], const Statement *statement, Index number)
{
    static const char *const POOLED[CONE_KINDS] = {"y_equal", "y_bound", "y_norm", "Z_bound"};
    Algebra *a = d->algebra;
    const Cone *cone = &d->program->problem.cones[number];
    Group *group = cone->open ? NULL : groups[cone->kind];
    if (!group) {
        bool is_first = statement->name && !(d->last_group && d->last_group->statement == statement);
        ALLOCATE(a->arena, group, 1);
        group->statement = statement;
        const char *wanted = cone->open ? algebra_text(a, "Z_open%ld", number + 1) : POOLED[cone->kind];
        group->name = is_first ? statement->name : names_take(a, &d->names, wanted);
        *(d->last_group ? &d->last_group->next : &d->groups) = group;
        d->last_group = group;
    }
    if (!cone->open)
        groups[cone->kind] = group;
    RESERVE(a->arena, group->cones, group->room, group->count + 1);
    group->cones[group->count++] = number;
    return LMI_OK;
}

static bool is_own_cone(const Model *model, const Problem *problem, Index cone)
{
    Index source = problem->cones[cone].source;
    return source < model->summary.constraint_count && model->lowering->origins[source].cone == cone;
}

lmi_error form_groups(Dual *d)
{
    const Primal *primal = d->primal;
    const Problem *problem = &d->program->problem;
    bool is_curved = is_in_standard_form(d, &primal->objective) && primal->objective.is_curved;
    for (const Statement *statement = primal->statements; statement; statement = statement->next) {
        Group *groups[CONE_KINDS] = {0};
        for (Index k = 0; !statement->written && k < statement->count; k++) {
            Index cone = primal->model->lowering->origins[statement->constraints[k]].cone;
            if (problem->cones[cone].source == statement->constraints[k])
                TRY(add_to_group(d, groups, statement, cone));
        }
        is_curved |= !statement->written && statement->is_curved;
        for (Index cone = 0; statement == primal->pool && is_curved && cone < problem->cone_count; cone++)
            if (!is_own_cone(primal->model, problem, cone))
                TRY(add_to_group(d, groups, statement, cone));
    }
    return LMI_OK;
}

static const char *pattern_text(Dual *d, const Cone *cone)
{
    const Problem *problem = &d->program->problem;
    Page page = {.arena = d->algebra->arena};
    bool is_written = d->numbers == NUMBERS_WRITTEN && algebra_admits_numbers(d->algebra, 2 * cone->count);
    page_print(&page, ", He(sparse(");
    for (int side = 0; side < 2 && is_written; side++) {
        for (Index k = 0; k < cone->count && algebra_goes_on(d->algebra); k++)
            write_column_entry(
                &page, k,
                shortest_text((double)((side == 0 ? problem->row : problem->col)[cone->first + k] + 1)).text);
        page_print(&page, "], ");
    }
    page_print(&page, "1, %ld, %ld))", cone->order, cone->order);
    return algebra_page_text(d->algebra, &page);
}

/* The order of its cones, or of cone `index` where they differ. */
static const char *order_text(Dual *d, const Group *group, const char *index)
{
    Algebra *a = d->algebra;
    const Cone *cones = d->program->problem.cones;
    Page page = {.arena = a->arena};
    bool differ = false;
    for (Index k = 0; k < group->count; k++) {
        differ |= cones[group->cones[k]].order != cones[group->cones[0]].order;
        write_column_entry(&page, k, shortest_text((double)cones[group->cones[k]].order).text);
    }
    page_print(&page, "]");
    if (!differ)
        return algebra_text(a, "%ld", cones[group->cones[0]].order);
    const char *name = names_take(a, &d->names, algebra_text(a, "%s_sizes", group->name));
    add_line(d, (Line){.role = LINE_TABLE, name, "=", algebra_page_text(a, &page)});
    return algebra_text(a, "%s(%s)", name, index);
}

void declare_group(Dual *d, Group *group)
{
    Algebra *a = d->algebra;
    const Cone *cone = &d->program->problem.cones[group->cones[0]];
    const char *index = free_index(d->primal, NULL, "k");
    const char *item = group->name;
    const char *declared = group->name;
    const Clause *clause = NULL;
    group->entries = group->name;
    if (group->count > 1) {
        clause = clause_counting(a, NULL, index, sym_number(a, (double)group->count));
        item = algebra_text(a, "%s{%s}", group->name, index);
        declared = algebra_text(a, "%s{%s in 1:%ld}", group->name, index, group->count);
        group->entries = names_take(a, &d->names, algebra_text(a, "%s_all", group->name));
        add_line(d, (Line){.role = LINE_DATA,
                           group->entries,
                           "=",
                           algebra_text(a, "vertcat(vec(%s) %s)", item, clauses_text(a, clause))});
    }
    bool is_lmi = cone->kind == CONE_SEMIDEFINITE;
    add_line(d, (Line){.role = LINE_VARIABLE,
                       declared,
                       ":",
                       algebra_text(a, "%s(%s%s)", is_lmi ? "symmetric" : "vector",
                                    order_text(d, group, index), cone->open ? pattern_text(d, cone) : "")});
    if (cone->kind == CONE_SECOND_ORDER)
        add_line(d, (Line){.role = LINE_CONE,
                           algebra_text(a, "norm(%s(2:end))", item),
                           "<=",
                           algebra_text(a, "%s(1)", item),
                           clause});
    else if (cone->kind != CONE_FREE)
        add_line(d, (Line){.role = LINE_CONE, item, ">=", "0", clause, .is_lmi = is_lmi});
}
