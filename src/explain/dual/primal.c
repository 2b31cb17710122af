/* The walk through a model's statements. */
#include <string.h>

#include "src/explain/dual/reader.h"

enum { MOST_STEPS = 20000, MOST_BRANCHES = 64 };

static lmi_error read_block(Reader *r, const Node *block);

static bool is_outermost(const Reader *r)
{
    return !r->clauses && !r->path && !r->lost_loop;
}

/* Assignments */

static const Sym *read_or_null(Reader *r, const Node *node)
{
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    const Sym *s = read_expression(r, node);
    bool is_read = !algebra_stopped(r->algebra) && !r->lost_loop;
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    return is_read ? s : NULL;
}

static const Sym *named(Algebra *a, const char *name, const Sym *s)
{
    if (!s || !s->has_variable || s->kind == SYM_VARIABLE)
        return s;
    Sym form = {SYM_NAMED, LEVEL_ATOM, name, s->rows, s->cols, .count = 1, .items = SYM_ITEMS(a, s)};
    form.is_symmetric = s->is_symmetric;
    form.is_open = s->is_open;
    return sym_new(a, form);
}

static void lose_target(Reader *r, const Node *name, const Node *statement)
{
    (void)statement;
    bind_local(r, name, NULL);
}

static void keep_target(Reader *r, const Node *name, const Node *statement)
{
    (void)statement;
    bind_plain(r, name, NULL);
}

static lmi_error stop_at_symbol(const Node *node, void *user)
{
    const Node *name = user;
    return node->kind == NODE_NAME && node->symbol == name->symbol ? LMI_STOPPED : LMI_OK;
}

/* S = S + ..., where the rest does not mention S. */
static bool only_adds(const Node *assignment)
{
    const Node *node = assignment->right;
    for (; node->kind == NODE_BINARY && node->op <= OP_SUBTRACT; node = node->left)
        if (node_visit(node->right, stop_at_symbol, assignment->left) != LMI_OK)
            return false;
    return node->kind == NODE_NAME && node->symbol == assignment->left->symbol;
}

static void add_to_total(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    Meaning *meaning = meaning_of(r, node->left);
    meaning->value = &SYM_ZERO;
    const Sym *added = read_or_null(r, node->right);
    meaning->value = NULL;
    if (added)
        added = read_sum(r, meaning->total, 1,
                         sym_over(a, added, clauses_join(a, NULL, r->clauses, meaning->base)));
    meaning->total = algebra_stopped(a) ? NULL : added;
}

static void assign_locally(Reader *r, const Node *node)
{
    if (node->left->kind != NODE_NAME)
        visit_targets(r, node, lose_target, NULL);
    else if (meaning_of(r, node->left)->total && !meaning_of(r, node->left)->value && only_adds(node))
        add_to_total(r, node);
    else
        bind_local(r, node->left, read_or_null(r, node->right));
}

static lmi_error read_assignment(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    const Node *name = node->left->kind == NODE_NAME ? node->left : NULL;
    const Sym *s = name ? read_or_null(r, node->right) : NULL;
    if (!mentions_absent(r, name ? node->right : node)) {
        if (name)
            meaning_of(r, name)->is_absent = false;
        TRY(copy_control(r, node));
        visit_targets(r, node, keep_target, NULL);
    } else if (name && s && !s->has_variable) {
        TRY(add_passage(r, algebra_text(a, "%s = %s", name->text, s->text), name->text));
    } else {
        mark_absent_targets(r, node);
        visit_targets(r, node, lose_target, NULL);
        if (name)
            meaning_of(r, name)->value = named(a, name->text, s);
        return LMI_OK;
    }
    if (name) {
        bind_plain(r, name, s);
        meaning_of(r, name)->is_zero = s && sym_is_zero(s);
    }
    return LMI_OK;
}

/* Loops and branches */

/* In a loop's body, a name that the loop assigns to has no one value. */
static void open_target(Reader *r, const Node *name, const Node *loop)
{
    Meaning *meaning = meaning_of(r, name);
    if (!meaning->value)
        return;
    const Sym *start = meaning->is_zero ? &SYM_ZERO : value_of(r, name);
    bind_local(r, name, NULL);
    meaning->total = start;
    meaning->adder = loop;
    meaning->base = r->clauses;
}

static void close_target(Reader *r, const Node *name, const Node *statement)
{
    Meaning *meaning = meaning_of(r, name);
    if (meaning->adder == statement && meaning->value)
        return;
    if (is_outermost(r) && !meaning->is_absent) {
        bind_plain(r, name, NULL);
        return;
    }
    meaning->is_plain = false;
    meaning->value = meaning->adder == statement ? meaning->total : NULL;
    if (is_outermost(r))
        meaning->value = named(r->algebra, name->text, meaning->value);
    if (meaning->adder == statement)
        meaning->total = NULL;
}

static lmi_error read_under_clauses(Reader *r, const Node *block, const Clause *outer)
{
    const char *lost_loop = r->lost_loop;
    if (!lost_loop)
        r->lost_loop = r->algebra->refusal;
    r->primal->is_partial |= r->lost_loop != NULL;
    TRY(read_block(r, block));
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    r->lost_loop = lost_loop;
    r->clauses = outer;
    return LMI_OK;
}

static lmi_error stop_at_constraint(const Node *node, void *user)
{
    (void)user;
    bool is_constant = node->kind != NODE_CONSTRAINT && node->kind != NODE_VAR && node->kind != NODE_PARAM &&
                       node->kind != NODE_MINIMIZE && node->kind != NODE_MAXIMIZE;
    return is_constant ? LMI_OK : LMI_STOPPED;
}

static lmi_error stop_at_assignment(const Node *node, void *user)
{
    (void)user;
    return node->kind == NODE_ASSIGN ? LMI_STOPPED : LMI_OK;
}

/* Whether a `for` or `if` does no more than compute constants and reports. */
static bool is_about_constants(Reader *r, const Node *node)
{
    if (node_visit(node, stop_at_constraint, NULL) != LMI_OK)
        return false;
    return node_visit(node, stop_at_assignment, NULL) == LMI_OK ||
           (is_outermost(r) && !mentions_absent(r, node));
}

static lmi_error read_loop(Reader *r, const Node *node)
{
    const Clause *outer = r->clauses;
    mark_absent_targets(r, node);
    visit_targets(r, node, open_target, node);
    enter_loop(r, node->left);
    TRY(read_under_clauses(r, node->right, outer));
    FOR_NODES (name, node->left->items)
        bind_local(r, name, NULL);
    if (is_outermost(r))
        TRY(copy_control(r, node));
    visit_targets(r, node, close_target, node);
    return LMI_OK;
}

static const Sym *negation(Algebra *a, const Sym *condition)
{
    return sym_scalar(a, algebra_text(a, "~(%s)", condition->text));
}

/* In a loop or a def, each branch is read under its conditions. */
static lmi_error read_all_branches(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    const Clause *outer = r->clauses;
    FOR_NODES (branch, node->items) {
        if (node->items.count > MOST_BRANCHES)
            algebra_refuse(a, "an if with so many branches");
        if (!outer)
            r->clauses = clause_counting(a, NULL, free_index(r->primal, NULL, "once"), &SYM_ONE);
        for (const Node *earlier = node->items.first; earlier != branch && !algebra_stopped(a);
             earlier = earlier->next)
            r->clauses =
                clause_add(a, r->clauses, (Clause){.source = negation(a, read_constant(r, earlier->left))});
        if (branch->left)
            r->clauses = clause_add(a, r->clauses, (Clause){.source = read_constant(r, branch->left)});
        TRY(read_under_clauses(r, branch->right, outer));
        visit_targets(r, branch, close_target, branch);
    }
    return LMI_OK;
}

/* Elsewhere only the branch that these data take is read, and other data must take it too. */
static lmi_error read_taken_branch(Reader *r, const Node *node)
{
    FOR_NODES (branch, node->items) {
        bool is_taken = model_has_run(r->model, branch->right);
        const Sym *condition = branch->left ? read_or_null(r, branch->left) : NULL;
        r->primal->is_partial |= branch->left && !condition;
        if (condition)
            add_limit(r, (is_taken ? negation(r->algebra, condition) : condition)->text);
        if (is_taken)
            return read_block(r, branch->right);
    }
    return LMI_OK;
}

static lmi_error read_control(Reader *r, const Node *node)
{
    if (!is_about_constants(r, node)) {
        if (node->kind == NODE_FOR)
            return read_loop(r, node);
        return is_outermost(r) ? read_taken_branch(r, node) : read_all_branches(r, node);
    }
    if (!is_outermost(r))
        return LMI_OK;
    TRY(copy_control(r, node));
    visit_targets(r, node, keep_target, NULL);
    return LMI_OK;
}

/* Defs and constraints */

static lmi_error read_definition(Reader *r, const Node *node)
{
    FOR_NODES (name, target_names(node->left))
        if (name->kind == NODE_NAME)
            *meaning_of(r, name) =
                (Meaning){.definition = node, .is_bound = true, .is_absent = !is_outermost(r)};
    if (!is_outermost(r) || node->right->kind == NODE_BLOCK)
        return LMI_OK;
    return add_passage(r, copied_text(r, node), copied_text(r, node->left));
}

static lmi_error read_statement(Reader *r, const Node *node);

static lmi_error read_constraint(Reader *r, const Node *node)
{
    const Node *definition = definition_of(r, node->right);
    if (!definition)
        return read_relations(r, node->right);
    Reader outside = *r;
    if (!enter_definition(r, node->right)) {
        r->primal->is_partial = true;
        return LMI_OK;
    }
    TRY(definition->right->kind == NODE_BLOCK ? read_block(r, definition->right)
                                              : read_statement(r, definition->right));
    leave_definition(r, &outside);
    return LMI_OK;
}

static lmi_error read_statement(Reader *r, const Node *node)
{
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    if (is_outermost(r))
        r->position = node->span.begin;
    if (r->path && ++r->steps > MOST_STEPS) {
        r->primal->is_partial = true;
        visit_targets(r, node, lose_target, NULL);
        return LMI_OK;
    }
    switch (node->kind) {
    case NODE_ASSIGN:
        if (is_outermost(r))
            return read_assignment(r, node);
        assign_locally(r, node);
        return LMI_OK;
    case NODE_PARAM:
        return read_parameters(r, node);
    case NODE_VAR:
        return read_variables(r, node);
    case NODE_MINIMIZE:
    case NODE_MAXIMIZE:
        if (is_outermost(r))
            read_objective(r, node);
        return LMI_OK;
    case NODE_FOR:
    case NODE_IF:
        return read_control(r, node);
    case NODE_DEF:
        return read_definition(r, node);
    case NODE_IMPORT:
        return copy_import(r, node);
    case NODE_CONSTRAINT:
        return read_constraint(r, node);
    default:
        return LMI_OK;
    }
}

static lmi_error read_block(Reader *r, const Node *block)
{
    FOR_NODES (node, block->items) {
        TRY(read_statement(r, node));
        TRY(algebra_error(r->algebra));
    }
    return LMI_OK;
}

static lmi_error start_reading(Algebra *algebra, const Model *model, Primal *primal, Reader *r)
{
    *primal = (Primal){.model = model, .algebra = algebra};
    primal->objective = (Statement){.node = model->objective_node, .count = model->objective != NULL};
    primal->is_complex = model->objective && model->objective->is_complex;
    primal->objective.is_curved = model->objective && model->objective->is_curved;
    *r = (Reader){primal, algebra, model, .last_statement = &primal->statements,
                  .last_family = &primal->families};
    algebra_restart(algebra, STATEMENT_BUDGET);
    ALLOCATE(algebra->arena, r->globals, model->script.symbol_count);
    r->meanings = r->globals;
    TRY(learn_facts(r));
    survey_names(r);
    return LMI_OK;
}

lmi_error primal_read(Algebra *algebra, const Model *model, Primal *out)
{
    Reader r;
    TRY(start_reading(algebra, model, out, &r));
    TRY(read_block(&r, model->script.root));
    TRY(match_constraints(&r));
    return algebra_error(algebra);
}

/* Its value is its default, so that the dual runs without the data too. */
static lmi_error declare_bare(Reader *r, const char *name, const Value *value)
{
    Page page = {.arena = r->algebra->arena};
    page_print(&page, "param %s", name);
    if (value->kind == VALUE_MATRIX && value_cols(value) == 1)
        page_print(&page, " : vector(%ld)", value_rows(value));
    page_print(&page, " = ");
    write_literal(r->algebra, &page, value);
    return add_passage(r, algebra_page_text(r->algebra, &page), NULL);
}

lmi_error primal_read_bare(Algebra *algebra, const Model *model, Primal *out)
{
    Reader r;
    TRY(start_reading(algebra, model, out, &r));
    out->is_bare = true;
    for (Index k = 0; k < model->summary.parameter_count; k++)
        if (is_comparable(&model->parameters[k]))
            TRY(declare_bare(&r, model->summary.parameters[k].name, &model->parameters[k]));
    TRY(match_constraints(&r));
    return algebra_error(algebra);
}
