/* Declaring indeterminates, and variables that are polynomials. */
#include <string.h>

#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"
#include "lang/polynomial/values.h"
#include "lang/values/copy.h"

static lmi_error read_shape(Evaluator *e, const Node *type_node, Polynomial *p)
{
    const Type *type = NULL;
    TRY(find_type(e, type_node, false, &type));
    *p = (Polynomial){.rows = 1, .cols = 1};
    if (type->structure != STRUCTURE_GENERAL || type->is_complex || (type_node && type_node->items.count > 2))
        return FAULT(&e->machine.faults, type_node, INDETERMINATE_TYPE);
    if (type_node && type->sizes != SIZES_NONE)
        TRY(evaluate_size(e, type_node->items.first, &p->rows));
    if (type_node && type->sizes == SIZES_BOTH)
        TRY(evaluate_size(e, type_node->items.last, &p->cols));
    return LMI_OK;
}

static const char *entry_name(Arena *arena, const Node *name, const Polynomial *p, Index place)
{
    if (p->rows * p->cols == 1)
        return name->text;
    return p->cols == 1
               ? arena_format(arena, "%s(%ld)", name->text, place + 1)
               : arena_format(arena, "%s(%ld, %ld)", name->text, place % p->rows + 1, place / p->rows + 1);
}

lmi_error run_indeterminate(Compiler *c, const Node *node)
{
    Evaluator *e = &c->evaluator;
    Graph *graph = &c->model->graph;
    if (e->machine.faults.pass && !e->machine.faults.pass->call)
        return FAULT(&e->machine.faults, node, INDETERMINATE_IN_LOOP);
    if (!graph->ring)
        TRY(ring_new(graph->arena, &graph->ring));
    FOR_NODES (name, node->items) {
        Polynomial p;
        Value value;
        TRY(read_shape(e, node->left, &p));
        Machine *m = machine_at(e, name);
        for (Index place = 0; place < p.rows * p.cols; place++) {
            Summand term = {place, .value = {1, 0}};
            Index number = 0;
            TRY(spend(m, 300));
            TRY(ring_add_indeterminate(graph->ring, entry_name(graph->arena, name, &p, place), &number));
            TRY(monomial_of(graph->ring, &number, 1, &term.monomial));
            TRY(polynomial_append(m, &p, term));
        }
        TRY(give_polynomial(m, &p, &value));
        if (value.kind == VALUE_EXPR)
            ((Variable *)value.expr->variable)->name = ((Expr *)value.expr)->indeterminate = name->text;
        TRY(value_copy(m, graph->arena, &value, &value));
        TRY(declare_name(e, name, ROLE_INDETERMINATE, &value));
        announce_name(e, name->symbol);
    }
    return LMI_OK;
}

static bool is_called(const Node *type_node, const char *name)
{
    return type_node && strcmp(type_node->left->text, name) == 0;
}

bool is_polynomial_type(const Node *type_node)
{
    return is_called(type_node, "polynomial") || is_called(type_node, "homogeneous");
}

lmi_error find_coefficient_type(Evaluator *e, const Node *type_node, const Node **out)
{
    const Nodes *arguments = &type_node->items;
    *out = arguments->count == 3 ? arguments->last : NULL;
    bool is_scalar = *out && (*out)->kind == NODE_NAME && strcmp((*out)->text, "scalar") == 0;
    bool is_type = !*out || is_scalar || ((*out)->kind == NODE_CALL && (*out)->left->kind == NODE_NAME);
    *out = is_scalar ? NULL : *out;
    if (arguments->count < 2 || arguments->count > 3 || !is_type)
        return FAULT(&e->machine.faults, type_node, POLYNOMIAL_TYPE, type_node->left->text,
                     type_node->left->text);
    return LMI_OK;
}

lmi_error make_polynomial(Evaluator *e, const Node *type_node, MakeCoefficient make, void *user, Value *out)
{
    Value x;
    Value degrees;
    Monomials list;
    Polynomial sum = {.rows = 1, .cols = 1};
    TRY(evaluate(e, type_node->items.first, &x));
    TRY(evaluate(e, type_node->items.first->next, &degrees));
    if (!value_indeterminate(&x) && value_size(&x) > 0)
        return FAULT(&e->machine.faults, x.node, NOT_INDETERMINATES, name_of(&e->machine, &x).text);
    if (value_indeterminate(&degrees))
        return FAULT(&e->machine.faults, type_node, POLYNOMIAL_TYPE, type_node->left->text,
                     type_node->left->text);
    TRY(as_monomials(machine_at(e, type_node), &x, &degrees, is_called(type_node, "homogeneous"), &list));
    for (Index k = 0; k < list.count; k++) {
        Value coefficient;
        Polynomial own;
        TRY(make(user, k, &coefficient));
        TRY(as_polynomial(machine_at(e, type_node), &coefficient, &own));
        sum.rows = own.rows;
        sum.cols = own.cols;
        for (Index q = 0; q < own.count; q++) {
            own.terms[q].monomial = list.items[k];
            TRY(polynomial_append(&e->machine, &sum, own.terms[q]));
        }
    }
    TRY(polynomial_combine(&e->machine, &sum, 0));
    return give_polynomial(&e->machine, &sum, out);
}
