#include "src/explain/model/needed.h"

/* If the names have not settled by then, all count as needed. */
enum { MOST_ROUNDS = 20 };

static bool sets_needed_name(const Needs *needs, const Node *target)
{
    while (target->left)
        target = target->left;
    FOR_NODES (item, target->items)
        if (sets_needed_name(needs, item))
            return true;
    return target->kind == NODE_NAME && needs->names[target->symbol];
}

bool is_needed(const Needs *needs, const Node *statement)
{
    return sets_needed_name(needs, statement->left);
}

static lmi_error need_name(const Node *node, void *user)
{
    Needs *needs = user;
    if (node->kind == NODE_NAME && !needs->names[node->symbol])
        needs->has_grown = needs->names[node->symbol] = true;
    return LMI_OK;
}

static lmi_error need_block(Arena *arena, Needs *needs, const Node *block);

static lmi_error need_statement(Arena *arena, Needs *needs, const Node *node)
{
    switch (node->kind) {
    case NODE_PARAM:
    case NODE_REPORT:
    case NODE_IMPORT:
        return LMI_OK;
    case NODE_ASSIGN:
    case NODE_DEF:
        return is_needed(needs, node) ? node_visit(node, need_name, needs) : LMI_OK;
    case NODE_FOR:
        TRY(node_visit(node->left->right, need_name, needs));
        needs->loop_depth++;
        TRY(need_block(arena, needs, node->right));
        needs->loop_depth--;
        return LMI_OK;
    case NODE_IF:
        FOR_NODES (branch, node->items) {
            if (needs->loop_depth > 0)
                TRY(node_visit(branch->left, need_name, needs));
            TRY(need_block(arena, needs, branch->right));
        }
        return LMI_OK;
    case NODE_CONSTRAINT:
        TRY(node_visit(node->third, need_name, needs));
        return node_visit(node->right, need_name, needs);
    default:
        return node_visit(node, need_name, needs);
    }
}

/* From the last statement to the first, so that one round is enough for most models. */
static lmi_error need_block(Arena *arena, Needs *needs, const Node *block)
{
    const Node **statements = NULL;
    Arena *scratch = NULL;
    Index count = 0;
    if (!model_has_run(needs->model, block))
        return LMI_OK;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, statements, block->items.count);
    FOR_NODES (node, block->items)
        statements[count++] = node;
    while (count > 0)
        TRY(need_statement(scratch, needs, statements[--count]));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error needs_find(Arena *arena, const Model *model, Needs *out)
{
    const Script *script = &model->script;
    *out = (Needs){.model = model, .has_grown = true};
    ALLOCATE(arena, out->names, script->symbol_count);
    for (int round = 0; out->has_grown && round < MOST_ROUNDS; round++) {
        TRY(context_check(arena_context(arena)));
        out->has_grown = false;
        TRY(need_block(arena, out, script->root));
        for (Index k = 0; k < script->file_count; k++)
            FOR_NODES (node, script->files[k].root->items)
                TRY(need_statement(arena, out, node));
    }
    for (Index symbol = 0; out->has_grown && symbol < script->symbol_count; symbol++)
        out->names[symbol] = true;
    return LMI_OK;
}
