#include "lang/syntax/node.h"

lmi_error node_visit(const Node *node, lmi_error (*visit)(const Node *node, void *user), void *user)
{
    for (; node; node = node->left) {
        TRY(visit(node, user));
        TRY(node_visit(node->right, visit, user));
        TRY(node_visit(node->third, visit, user));
        FOR_NODES (item, node->items)
            TRY(node_visit(item, visit, user));
    }
    return LMI_OK;
}
