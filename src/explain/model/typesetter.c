/* What a model's names and relations stand for, as far as notation depends on it. */
#include <math.h>
#include <string.h>

#include "lang/builtins/builtin.h"
#include "lang/convex/functions.h"
#include "lang/eval/compiler.h"
#include "lang/polynomial/claim.h"
#include "src/explain/model/terms.h"

static NameFacts facts_of(const Typesetter *t, const Node *name)
{
    return t->names ? t->names[name->symbol] : (NameFacts){.may_be_matrix = true};
}

static bool is_infinity(const Typesetter *t, const Node *node)
{
    if (node->kind == NODE_NAME)
        return strcmp(node->text, "inf") == 0 && !facts_of(t, node).is_value;
    return node->kind == NODE_NUMBER && isinf(node->number);
}

/* A size such as nu counts the u, and is no Greek letter. */
const Formula *typeset_name(const Typesetter *t, const Node *name)
{
    Arena *arena = t->arena;
    const char *text = name->text;
    NameFacts facts = facts_of(t, name);
    if (facts.is_size && !facts.is_parameter && strlen(text) == 2 && text[0] == 'n' && text[1] >= 'a' &&
        text[1] <= 'z')
        return formula_subscript(arena, NAME("n"), NAME(text + 1));
    return is_infinity(t, name) ? SYMBOL("∞") : NAME(text);
}

bool calls_builtin(const Typesetter *t, const Node *call)
{
    if (call->left->kind != NODE_NAME)
        return false;
    NameFacts facts = facts_of(t, call->left);
    return !facts.is_value && !facts.is_definition && builtin_named(call->left->text);
}

bool is_index(const Typesetter *t, const Node *call)
{
    return call->left->kind != NODE_NAME ||
           !(facts_of(t, call->left).is_definition || calls_builtin(t, call));
}

static bool is_among(const char *name, const char *const *names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

static bool call_is_scalar(const Typesetter *t, const Node *call)
{
    static const char *const OF_ANYTHING[] = {
        "trace",      "dot",        "norm",   "nuclear_norm", "det",    "sum_squares", "quad_form",
        "lambda_max", "lambda_min", "logdet", "geomean",      "rows",   "cols",        "length",
        "numel",      "nnz",        "rank",   "hinfnorm",     "h2norm", NULL};
    static const char *const OF_SCALARS[] = {"sqrt", "abs", "exp", "log",  "sin",  "cos", "tan",
                                             "max",  "min", "sum", "real", "imag", NULL};
    bool is_builtin = calls_builtin(t, call);
    if (is_builtin && is_among(call->left->text, OF_ANYTHING))
        return true;
    if (!is_index(t, call) && !(is_builtin && is_among(call->left->text, OF_SCALARS)))
        return false;
    FOR_NODES (item, call->items)
        if (!is_scalar(t, item))
            return false;
    return call->items.count > 0;
}

bool is_scalar(const Typesetter *t, const Node *node)
{
    for (; node->kind == NODE_BINARY || node->kind == NODE_UNARY || node->kind == NODE_GENERATOR;
         node = node->left)
        if (node->right && !is_scalar(t, node->right))
            return false;
    if (node->kind == NODE_NAME) {
        NameFacts facts = facts_of(t, node);
        return !facts.may_be_matrix && (facts.is_value || strcmp(node->text, "I") != 0);
    }
    if (node->kind == NODE_CALL)
        return call_is_scalar(t, node);
    return node->kind == NODE_NUMBER || node->kind == NODE_IMAGINARY || node->kind == NODE_END;
}

static void note_target(Typesetter *t, const Node *target, bool gets_scalar)
{
    if (target->kind == NODE_NAME) {
        t->names[target->symbol].is_value = true;
        t->names[target->symbol].may_be_matrix |= !gets_scalar;
    } else if (target->left) {
        note_target(t, target->left, false);
    } else {
        FOR_NODES (item, target->items)
            note_target(t, item, false);
    }
}

static void note_targets(Typesetter *t, Nodes targets, bool get_scalars)
{
    FOR_NODES (target, targets)
        note_target(t, target, get_scalars);
}

static bool has_type(const Node *declaration, const char *name)
{
    return strcmp(declaration->left ? declaration->left->left->text : "scalar", name) == 0;
}

static void note_parameters(Typesetter *t, const Node *node)
{
    FOR_NODES (declared, node->items) {
        const Value *value = parameter_value(t, declared_name(declared));
        t->names[declared_name(declared)->symbol].is_parameter = true;
        if (value)
            note_target(t, declared, value->kind == VALUE_NUMBER && !value->times_identity);
    }
}

static void note_sizes(Typesetter *t, const Node *type)
{
    FOR_NODES (size, type->items)
        if (size->kind == NODE_NAME)
            t->names[size->symbol].is_size = true;
}

static lmi_error note_node(const Node *node, void *user)
{
    Typesetter *t = user;

    if ((node->kind == NODE_PARAM || node->kind == NODE_VAR) && node->left)
        note_sizes(t, node->left);
    if (node->kind == NODE_PARAM) {
        note_parameters(t, node);
    } else if (node->kind == NODE_VAR || node->kind == NODE_INDETERMINATE) {
        note_targets(t, node->items,
                     has_type(node, "scalar") ||
                         (node->left && is_polynomial_type(node->left) && node->left->items.count == 2));
        t->is_complex |= has_type(node, "complex") || has_type(node, "hermitian");
    } else if (node->kind == NODE_ASSIGN) {
        note_target(t, node->left, is_scalar(t, node->right));
    } else if (node->kind == NODE_OVER) {
        bool over_edges = node->right->kind == NODE_CALL && node->items.count > 1;
        note_targets(t, node->items, node->right->kind == NODE_RANGE || over_edges);
    } else if (node->kind == NODE_DEF) {
        note_targets(t, node->items, false);
        if (node->left->kind == NODE_NAME && node->items.count > 0)
            t->names[node->left->symbol].is_definition = true;
        else
            note_target(t, node->left, false);
    }
    return LMI_OK;
}

static lmi_error note_imaginary(const Node *node, void *user)
{
    Typesetter *t = user;
    t->is_complex |= node->kind == NODE_IMAGINARY;
    return LMI_OK;
}

/* A report may be complex in a real model. */
static lmi_error note_complex_data(Typesetter *t)
{
    const Model *model = t->model;
    for (Index k = 0; k < model->summary.parameter_count; k++)
        t->is_complex |= value_is_constant(&model->parameters[k]) && value_is_complex(&model->parameters[k]);
    FOR_NODES (statement, model->script.root->items)
        if (statement->kind != NODE_REPORT)
            TRY(node_visit(statement, note_imaginary, t));
    return LMI_OK;
}

/* Twice, since a loop or a def may use a name above the place that sets it. */
static lmi_error note_names(Typesetter *t)
{
    const Script *script = &t->model->script;
    ALLOCATE(t->arena, t->names, script->symbol_count);
    for (int round = 0; round < 2; round++) {
        for (Index k = 0; k < script->file_count; k++)
            TRY(node_visit(script->files[k].root, note_node, t));
        TRY(node_visit(script->root, note_node, t));
    }
    return LMI_OK;
}

static lmi_error mark(Arena *arena, IndexMap *map, const Node *node)
{
    return index_map_find(map, address_key(node)) == NO_INDEX
               ? index_map_add(arena, map, address_key(node), 1)
               : LMI_OK;
}

lmi_error typesetter_start(Arena *arena, const Model *model, Typesetter *out)
{
    *out = (Typesetter){.arena = arena, .model = model};
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        const Constraint *constraint = &model->constraints[k];
        out->is_complex |= constraint->expr->is_complex;
        if (constraint->claim ? !constraint->claim->is_diagonal : constraint->kind == CONSTRAINT_LMI)
            TRY(mark(arena, &out->lmis, constraint->node));
    }
    for (Index k = 0; k < model->graph.use_count; k++) {
        const Use *use = model->graph.uses[k];
        if (use_is(use, FUNCTION_SUM_SQUARES) && (use->argument->rows == 1 || use->argument->cols == 1))
            TRY(mark(arena, &out->vector_squares, use->node));
    }
    for (Index k = 0; k < model->summary.parameter_count; k++)
        TRY(index_map_add(arena, &out->parameters, address_key(model->summary.parameters[k].name), k));
    TRY(note_complex_data(out));
    return note_names(out);
}

const Value *parameter_value(const Typesetter *t, const Node *name)
{
    Index k = index_map_find(&t->parameters, address_key(name->text));
    return k == NO_INDEX ? NULL : &t->model->parameters[k];
}
