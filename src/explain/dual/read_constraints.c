/* The objective and the constraints as symbols, matched with those that the evaluator made. */
#include "src/explain/dual/reader.h"

/* A model of more is written by a program, and the rest is pooled. */
enum { MOST_STATEMENTS = 400 };

static void set_written(Reader *r, Statement *statement, const Sym *written)
{
    statement->refusal = r->lost_loop ? r->lost_loop : r->algebra->refusal;
    statement->written = statement->refusal ? NULL : written;
}

lmi_error add_statement(Reader *r, const Node *node, const Sym *written, Statement **out)
{
    ALLOCATE(r->algebra->arena, *out, 1);
    **out = (Statement){.node = node, .path = r->path, .clauses = r->clauses, .orientation = 1};
    set_written(r, *out, written);
    *r->last_statement = *out;
    r->last_statement = &(*out)->next;
    r->statement_count++;
    return LMI_OK;
}

static bool is_order(Operator op)
{
    return op >= OP_LESS && op <= OP_GREATER_EQUAL;
}

static lmi_error read_relation(Reader *r, const Node *relation, const Node *left)
{
    const Sym *(*read)(Reader *, const Node *) = is_order(relation->op) ? read_lmi_side : read_expression;
    Operator op = relation->op;
    Statement *statement = NULL;
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    const Sym *written = read(r, left);
    written = read_sum(r, written, -1, read(r, relation->right));
    if (!written->rows)
        algebra_refuse(r->algebra, "an I without a size");
    TRY(add_statement(r, relation, written, &statement));
    if (op == OP_LESS || op == OP_LESS_EQUAL || op == OP_DOT_LESS || op == OP_DOT_LESS_EQUAL)
        statement->orientation = -1;
    return LMI_OK;
}

lmi_error read_relations(Reader *r, const Node *node)
{
    if (node->kind != NODE_BINARY || node->op < OP_EQUAL) {
        r->primal->is_partial = true;
        return LMI_OK;
    }
    const Node *relation = node;
    while (node_is_relation(relation->left))
        relation = relation->left;
    for (const Node *left = relation->left; relation; relation = relation == node ? NULL : relation->outer) {
        if (r->statement_count >= MOST_STATEMENTS) {
            r->primal->is_partial = true;
            break;
        }
        TRY(read_relation(r, relation, left));
        left = relation->right;
    }
    return LMI_OK;
}

void read_objective(Reader *r, const Node *node)
{
    if (r->model->objective && node == r->model->objective_node)
        set_written(r, &r->primal->objective, read_expression(r, node->left));
}

bool is_same_path(const Path *path, const Pass *pass)
{
    for (; pass; pass = pass->outer) {
        if (!pass->call)
            continue;
        if (!path || path->call != pass->call)
            return false;
        path = path->outer;
    }
    return !path;
}

static bool made(const Statement *statement, const Constraint *constraint)
{
    return statement->node == constraint->node && is_same_path(statement->path, constraint->pass);
}

static Statement *statement_of(const Primal *primal, const Constraint *constraint, Statement *likely)
{
    if (likely && made(likely, constraint))
        return likely;
    for (Statement *statement = primal->statements; statement; statement = statement->next)
        if (made(statement, constraint))
            return statement;
    return primal->pool;
}

/* With these data an LMI may be 1×1. */
static bool may_be_lmi(const Statement *statement)
{
    const Sym *written = statement->written;
    bool is_ordered = statement->node->kind == NODE_NAME || is_order(statement->node->op);
    return written && is_ordered && !sym_is_number(written->rows, 1) && !sym_is_number(written->cols, 1);
}

static lmi_error give_constraint(const Primal *primal, Statement *statement, Index number)
{
    const Constraint *constraint = &primal->model->constraints[number];
    RESERVE(primal->algebra->arena, statement->constraints, statement->room, statement->count + 1);
    if (statement->count == 0 || constraint->kind == CONSTRAINT_LMI)
        statement->kind = constraint->kind;
    statement->constraints[statement->count++] = number;
    statement->is_curved |= constraint->expr->is_curved;
    statement->is_strict |= constraint->strict;
    if (statement == primal->pool)
        return LMI_OK;
    statement->label = primal->model->summary.constraints[number].label;
    if (expr_size(constraint->expr) == 1 && may_be_lmi(statement))
        statement->kind = CONSTRAINT_LMI;
    if (constraint->waived > 0) {
        statement->written = NULL;
        statement->refusal = "an infinite bound";
    }
    return LMI_OK;
}

static void drop_unused(Reader *r)
{
    for (Statement **link = &r->primal->statements; *link;) {
        const Statement *statement = *link;
        if (statement->count > 0 || statement == r->primal->pool) {
            link = &(*link)->next;
            continue;
        }
        if (statement->clauses)
            add_limit(
                r, algebra_text(r->algebra, "sum(1 %s) > 0", clauses_text(r->algebra, statement->clauses)));
        else
            r->primal->is_partial = true;
        *link = statement->next;
    }
}

/* The variable of which the statement says that every item is >= 0, or NULL. */
static Family *bounded_family(const Statement *statement)
{
    const Sym *s = statement->written;
    if (s && s->body && s->number * statement->orientation == 1)
        s = s->body;
    else if (statement->orientation < 0)
        return NULL;
    if (!s || s->kind != SYM_VARIABLE || statement->kind == CONSTRAINT_EQUALITY || s->family->mask)
        return NULL;
    Family *family = s->family;
    const Clause *clause = statement->clauses;
    for (Index k = family->depth - 1; k >= 0; k--, clause = clause->outer)
        if (!clause || !sym_same(clause->count, family->lengths[k]) ||
            !sym_same(s->items[k], &(Sym){.text = clause->names[0]}))
            return NULL;
    bool is_entrywise = family->structure == STRUCTURE_GENERAL && !family->is_complex;
    bool fits = statement->kind == CONSTRAINT_LMI ? family->structure == STRUCTURE_SYMMETRIC
                                                  : is_entrywise || sym_is_scalar(s);
    return !clause && fits ? family : NULL;
}

static void absorb_domains(const Primal *primal)
{
    for (Statement *statement = primal->statements; statement; statement = statement->next) {
        Family *family = bounded_family(statement);
        if (family && !family->domain) {
            family->domain = statement;
            statement->absorbed_by = family;
        }
    }
}

lmi_error match_constraints(Reader *r)
{
    Primal *primal = r->primal;
    Statement *statement = NULL;
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    TRY(add_statement(r, NULL, NULL, &primal->pool));
    for (Index k = 0; k < r->model->summary.constraint_count; k++) {
        TRY(algebra_error(r->algebra));
        statement = statement_of(primal, &r->model->constraints[k], statement);
        TRY(give_constraint(primal, statement, k));
        primal->is_complex |= r->model->constraints[k].expr->is_complex;
    }
    drop_unused(r);
    primal->objective.next = primal->statements;
    absorb_domains(primal);
    return LMI_OK;
}
