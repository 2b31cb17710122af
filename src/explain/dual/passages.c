/* The model's statements on constants, copied for the dual. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "src/explain/dual/reader.h"

lmi_error add_passage(Reader *r, const char *text, const char *gives)
{
    Primal *primal = r->primal;
    RESERVE(r->algebra->arena, primal->passages, primal->passage_room, primal->passage_count + 1);
    primal->passages[primal->passage_count++] = (Passage){text, gives};
    return LMI_OK;
}

bool looks_like_file_call(const Node *node)
{
    return node->kind == NODE_CALL && node->left->kind == NODE_NAME && node->items.count > 0 &&
           (strcmp(node->left->text, "load") == 0 || strcmp(node->left->text, "graph") == 0);
}

bool is_file_call(const Reader *r, const Node *node)
{
    return looks_like_file_call(node) && !meaning_of(r, node->left)->is_bound;
}

const char *rooted_path(Primal *primal, const char *path)
{
    Algebra *a = primal->algebra;
    char folder[PATH_MAX];
    const char *model = primal->model->source.name;
    const char *slash = strrchr(model, '/');
    const char *relative = slash ? algebra_text(a, "%.*s", (int)(slash + 1 - model), model) : ".";
    bool is_usable = path[0] != '/' && realpath(relative, folder) && !strpbrk(folder, "\"\n");
    primal->needs_its_folder |= path[0] != '/' && !is_usable;
    return algebra_text(a, "\"%s%s%s\"", is_usable ? folder : "", is_usable ? "/" : "", path);
}

typedef struct {
    Reader *reader;
    Span span;
    const Node *path; /* the first in the span */
} Search;

static lmi_error search_node(const Node *node, void *user)
{
    Search *search = user;
    if (node->span.end > search->span.end)
        search->span.end = node->span.end;
    if (!is_file_call(search->reader, node))
        return LMI_OK;
    const Node *path = node->items.first;
    bool is_earlier = !search->path || path->span.begin < search->path->span.begin;
    if (path->kind != NODE_STRING)
        search->reader->primal->needs_its_folder = true;
    else if (path->span.begin >= search->span.begin && is_earlier)
        search->path = path;
    return LMI_OK;
}

const char *copied_text(Reader *r, const Node *node)
{
    Page page = {.arena = r->algebra->arena};
    Search search = {r, node->span, NULL};
    algebra_restart(r->algebra, STATEMENT_BUDGET);
    do {
        search.path = NULL;
        (void)node_visit(node, search_node, &search);
        int end = search.path ? search.path->span.begin : search.span.end;
        page_append(&page, node->source->text + search.span.begin, end - search.span.begin);
        if (search.path) {
            page_print(&page, "%s", rooted_path(r->primal, search.path->text));
            search.span.begin = search.path->span.end;
        }
    } while (search.path && algebra_goes_on(r->algebra));
    return algebra_page_text(r->algebra, &page);
}

static void bind_definitions(Reader *r, const Node *root, Page *names)
{
    FOR_NODES (node, root->items) {
        if (node->kind == NODE_IMPORT)
            bind_definitions(r, r->model->script.files[node->symbol].root, names);
        if (node->kind != NODE_DEF)
            continue;
        FOR_NODES (name, target_names(node->left)) {
            if (name->kind != NODE_NAME || meaning_of(r, name)->is_bound)
                continue;
            meaning_of(r, name)->definition = node;
            meaning_of(r, name)->is_bound = true;
            page_print(names, "%s ", name->text);
        }
    }
}

lmi_error copy_import(Reader *r, const Node *node)
{
    Algebra *a = r->algebra;
    const ImportedFile *file = &r->model->script.files[node->symbol];
    const char *library = r->model->givens.library;
    Page names = {.arena = a->arena};
    bind_definitions(r, file->root, &names);
    bool is_in_library =
        library && strcmp(file->source->name, algebra_text(a, "%s/%s", library, node->left->text)) == 0;
    const char *path = is_in_library ? algebra_text(a, "\"%s\"", node->left->text)
                                     : rooted_path(r->primal, node->left->text);
    return add_passage(r, algebra_text(a, "import %s", path), algebra_page_text(r->algebra, &names));
}

typedef struct {
    Page text, gives;
} Copy;

static lmi_error note_name(const Node *node, void *user)
{
    if (node->kind == NODE_NAME)
        page_print(user, "%s ", node->text);
    return LMI_OK;
}

static void copy_statement(Reader *r, const Node *node, int indent, Copy *copy);

static void copy_block(Reader *r, const Node *block, int indent, Copy *copy)
{
    FOR_NODES (node, block->items)
        copy_statement(r, node, indent + 2, copy);
}

static void copy_branches(Reader *r, const Node *node, int indent, Copy *copy)
{
    FOR_NODES (branch, node->items)
        if (branch->left && mentions_absent(r, branch->left))
            return;
    FOR_NODES (branch, node->items) {
        if (branch->left)
            page_print(&copy->text, "%*s%s %s\n", indent, "", branch == node->items.first ? "if" : "elseif",
                       copied_text(r, branch->left));
        else
            page_print(&copy->text, "%*selse\n", indent, "");
        copy_block(r, branch->right, indent, copy);
    }
    page_print(&copy->text, "%*send\n", indent, "");
}

static void copy_statement(Reader *r, const Node *node, int indent, Copy *copy)
{
    bool is_simple = node->kind == NODE_ASSIGN || node->kind == NODE_PARAM;
    if (is_simple && !mentions_absent(r, node)) {
        const Node *target = node->left;
        while (target && (target->kind == NODE_CALL || target->kind == NODE_ITEM))
            target = target->left;
        (void)node_visit(target, note_name, &copy->gives);
        page_print(&copy->text, "%*s%s\n", indent, "", copied_text(r, node));
    } else if (node->kind == NODE_IF) {
        copy_branches(r, node, indent, copy);
    } else if (node->kind == NODE_FOR && !mentions_absent(r, node->left->right)) {
        page_print(&copy->text, "%*s%s\n", indent, "", copied_text(r, node->left));
        copy_block(r, node->right, indent, copy);
        page_print(&copy->text, "%*send\n", indent, "");
    }
}

lmi_error copy_control(Reader *r, const Node *node)
{
    Copy copy = {{.arena = r->algebra->arena}, {.arena = r->algebra->arena}};
    copy_statement(r, node, 0, &copy);
    if (copy.text.size > 0 && !copy.text.failed)
        copy.text.text[--copy.text.size] = '\0';
    const char *gives = algebra_page_text(r->algebra, &copy.gives);
    const char *text = algebra_page_text(r->algebra, &copy.text);
    return *gives ? add_passage(r, text, gives) : LMI_OK;
}

static bool gives_needed(Algebra *a, const Passage *passage, const Names *needed)
{
    Index length = 0;
    for (const char *name = passage->gives; (name = text_next_name(name + length, &length));)
        if (names_have(needed, algebra_text(a, "%.*s", (int)length, name)))
            return true;
    return false;
}

/* A def may mention a name that comes after it, so one pass is not enough. */
lmi_error write_passages(const Primal *primal, const char *rest, Page *page)
{
    Algebra *a = primal->algebra;
    Names needed = {0};
    bool *is_kept = NULL;
    ALLOCATE(a->arena, is_kept, primal->passage_count);
    names_add_mentioned(a, &needed, rest);
    bool grows = true;
    for (int round = 0; grows; round++) {
        bool keeps_all = primal->draws_at_random || round == MOST_ROUNDS;
        TRY(algebra_error(a));
        grows = false;
        for (Index k = primal->passage_count - 1; k >= 0; k--) {
            const Passage *passage = &primal->passages[k];
            if (is_kept[k] || (passage->gives && !keeps_all && !gives_needed(a, passage, &needed)))
                continue;
            is_kept[k] = true;
            grows = true;
            names_add_mentioned(a, &needed, passage->text);
        }
    }
    for (Index k = 0; k < primal->passage_count; k++)
        if (is_kept[k])
            page_print(page, "%s\n", primal->passages[k].text);
    return LMI_OK;
}
