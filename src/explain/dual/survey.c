/* The names that a model uses, and what it does with them. */
#include "src/explain/dual/reader.h"

static void note_valued(Reader *r, const Node *name)
{
    if (name->kind == NODE_NAME)
        names_add(r->algebra, &r->primal->valued, name->text);
}

static void note_assigned(Reader *r, const Node *name, const Node *statement)
{
    note_valued(r, name);
    if (statement->span.begin > meaning_of(r, name)->last_assigned)
        meaning_of(r, name)->last_assigned = statement->span.begin;
}

static lmi_error note_names(const Node *node, void *user)
{
    Reader *r = user;
    if (node->kind == NODE_NAME)
        names_add(r->algebra, &r->primal->names, node->text);
    if (node->kind == NODE_NAME && text_mentions("rand randn", node->text))
        r->primal->draws_at_random |= facts_of(r, node) != 0;
    if (node->kind == NODE_CALL && node->left->kind == NODE_NAME &&
        text_mentions("rand randn", node->left->text))
        r->primal->draws_at_random |= facts_of(r, node) != 0;
    if (node->kind == NODE_DEF)
        FOR_NODES (name, target_names(node->left))
            note_valued(r, name);
    if (node->kind != NODE_PARAM && node->kind != NODE_VAR)
        return LMI_OK;
    FOR_NODES (declared, node->items) {
        note_valued(r, declared_name(declared));
        FOR_NODES (size, declared->items)
            note_valued(r, size);
    }
    if (node->left)
        FOR_NODES (size, node->left->items)
            note_valued(r, size);
    return LMI_OK;
}

/* Labels and reports leave their names free. */
static void survey(Reader *r, const Node *node)
{
    if (node->kind == NODE_BLOCK || node->kind == NODE_IF) {
        FOR_NODES (item, node->items)
            survey(r, item);
    } else if (node->kind == NODE_FOR || node->kind == NODE_BRANCH) {
        (void)node_visit(node->left, note_names, r);
        survey(r, node->right);
    } else if (node->kind != NODE_REPORT) {
        (void)node_visit(node->kind == NODE_CONSTRAINT ? node->right : node, note_names, r);
    }
}

void survey_names(Reader *r)
{
    const Model *model = r->model;
    for (Index symbol = 0; symbol < model->script.symbol_count; symbol++)
        r->globals[symbol].last_assigned = -1;
    survey(r, model->script.root);
    for (Index k = 0; k < model->script.file_count; k++)
        FOR_NODES (node, model->script.files[k].root->items)
            if (node->kind == NODE_DEF)
                (void)node_visit(node->left, note_names, r);
    visit_targets(r, model->script.root, note_assigned, NULL);
    r->algebra->lacks_identity = names_have(&r->primal->valued, "I");
}
