/* What the model's names mean while it is read, and which of them the dual has too. */
#include <string.h>

#include "src/explain/dual/reader.h"

/* A name behind more defs than the evaluator would enter counts as absent. */
enum { MOST_SEARCHED_DEPTH = 256 };

/* Each use of a def copies all meanings. */
enum { MOST_COPIED_MEANINGS = 1 << 22 };

void visit_targets(Reader *r, const Node *node, TargetVisit *visit, const Node *statement)
{
    if (node->kind == NODE_ASSIGN) {
        const Node *target = node->left;
        while (target->kind == NODE_CALL || target->kind == NODE_ITEM)
            target = target->left;
        FOR_NODES (name, target_names(target))
            if (name->kind == NODE_NAME)
                visit(r, name, statement ? statement : node);
    } else if (node->kind == NODE_FOR || node->kind == NODE_BRANCH) {
        visit_targets(r, node->right, visit, statement);
    } else if (node->kind == NODE_BLOCK || node->kind == NODE_IF) {
        FOR_NODES (item, node->items)
            visit_targets(r, item, visit, statement);
    }
}

typedef struct {
    Reader *reader;
    int depth; /* of defs */
} Search;

/* Each def is looked through once in a search. */
static lmi_error stop_at_absent(const Node *node, void *user)
{
    const Search *search = user;
    Reader *r = search->reader;
    if (node->kind != NODE_NAME)
        return LMI_OK;
    Meaning *meaning = meaning_of(r, node);
    if (meaning->is_absent || search->depth > MOST_SEARCHED_DEPTH)
        return LMI_STOPPED;
    if (!meaning->definition || meaning->searched_in == r->searches)
        return LMI_OK;
    meaning->searched_in = r->searches;
    return node_visit(meaning->definition->right, stop_at_absent, &(Search){r, search->depth + 1});
}

bool mentions_absent(Reader *r, const Node *node)
{
    r->searches++;
    return !algebra_goes_on(r->algebra) || node_visit(node, stop_at_absent, &(Search){r, 0}) != LMI_OK;
}

static void make_absent(Reader *r, const Node *name, const Node *statement)
{
    (void)statement;
    r->absent_count += !meaning_of(r, name)->is_absent;
    meaning_of(r, name)->is_absent = true;
}

static void spread_absence(Reader *r, const Node *node)
{
    const Node *governing = node->kind == NODE_FOR ? node->left->right : NULL;
    if (node->kind == NODE_ASSIGN)
        governing = node;
    bool is_absent = governing && mentions_absent(r, governing);
    FOR_NODES (item, node->items)
        is_absent |= node->kind == NODE_IF && item->left && mentions_absent(r, item->left);
    if (is_absent) {
        visit_targets(r, node, make_absent, NULL);
    } else if (node->kind == NODE_FOR || node->kind == NODE_BRANCH) {
        spread_absence(r, node->right);
    } else if (node->kind == NODE_BLOCK || node->kind == NODE_IF) {
        FOR_NODES (item, node->items)
            spread_absence(r, item);
    }
}

void mark_absent_targets(Reader *r, const Node *node)
{
    for (int round = 0; round < MOST_ROUNDS; round++) {
        Index before = r->absent_count;
        spread_absence(r, node);
        if (r->absent_count == before)
            return;
    }
    visit_targets(r, node, make_absent, NULL);
}

const Sym *measure(Reader *r, const char *function, const Sym *s)
{
    Sym form = *sym_scalar(r->algebra, algebra_text(r->algebra, "%s(%s)", function, s->text));
    form.is_measured = true;
    return sym_new(r->algebra, form);
}

const Sym *shapeless(Reader *r, const char *text)
{
    Sym named = {.text = text};
    return sym_atom(r->algebra, text, measure(r, "rows", &named), measure(r, "cols", &named));
}

void bind_plain(Reader *r, const Node *name, const Sym *like)
{
    Meaning *meaning = meaning_of(r, name);
    Sym form = *shapeless(r, name->text);
    if (like) {
        form.rows = like->rows ? sym_plainer(like->rows, form.rows) : NULL;
        form.cols = like->cols ? sym_plainer(like->cols, form.cols) : NULL;
        form.is_symmetric = like->is_symmetric;
        form.is_open = like->is_open;
        form.depth = like->depth;
    }
    if (like && like->depth > 0) {
        form.rows = like->rows;
        form.cols = like->cols;
    }
    *meaning = (Meaning){sym_new(r->algebra, form), .is_bound = true, .is_plain = true,
                         .last_assigned = meaning->last_assigned};
}

void bind_local(Reader *r, const Node *name, const Sym *value)
{
    Meaning *meaning = meaning_of(r, name);
    *meaning = (Meaning){value, .is_bound = true, .is_absent = meaning->is_absent,
                         .last_assigned = meaning->last_assigned};
}

/* The dual's conditions come after all assignments, so a value that will be replaced gets a name of its own.
 */
static void keep_value(Reader *r, const Node *name, Meaning *meaning)
{
    Algebra *a = r->algebra;
    const char *kept = names_take(a, &r->primal->names, name->text);
    a->failed |= add_passage(r, algebra_text(a, "%s = %s", kept, name->text), kept) != LMI_OK;
    const Sym *renamed = sym_rename(a, meaning->value, name->text, kept);
    if (algebra_stopped(a))
        return;
    meaning->value = renamed;
    meaning->is_plain = false;
}

const Sym *value_of(Reader *r, const Node *name)
{
    Meaning *meaning = meaning_of(r, name);
    if (meaning->is_plain && meaning->last_assigned >= r->position)
        keep_value(r, name, meaning);
    if (meaning->value)
        return meaning->value;
    return algebra_refuse(r->algebra, algebra_text(r->algebra, "the way in which %s is built", name->text));
}

void add_limit(Reader *r, const char *condition)
{
    Algebra *a = r->algebra;
    if (algebra_stopped(a) || names_have(&r->limits, condition))
        return;
    names_add(a, &r->limits, condition);
    syms_add(a, &r->primal->limits, sym_scalar(a, condition));
}

void rely_on_scalar(Reader *r, const Sym *s)
{
    Algebra *a = r->algebra;
    for (Index k = 0; !s->has_variable && k < sym_term_count(s); k++) {
        const Sym *scalar = NULL;
        const Sym *matrix = NULL;
        Index length = 0;
        sym_split(a, sym_term(s, k), &scalar, &matrix);
        for (const char *at = scalar->text; (at = text_next_name(at + length, &length));) {
            const char *name = algebra_text(a, "%.*s", (int)length, at);
            if (names_have(&r->guesses, name))
                add_limit(r, algebra_text(a, "numel(%s) > 1", name));
        }
    }
}

const char *free_index(const Primal *primal, const Clause *clauses, const char *wanted)
{
    Algebra *a = primal->algebra;
    const char *name = wanted;
    for (Index number = 2; !algebra_stopped(a); number++) {
        const Names *avoided = number == 2 ? &primal->valued : &primal->names;
        if (name_is_free(avoided, name) && !clauses_bind(clauses, name))
            break;
        name = algebra_text(a, "%s%ld", wanted, number);
    }
    return name;
}

const Node *definition_of(const Reader *r, const Node *use)
{
    const Node *name = use->kind == NODE_CALL ? use->left : use;
    const Node *definition = name->kind == NODE_NAME ? meaning_of(r, name)->definition : NULL;
    return definition && definition->items.count == use->items.count ? definition : NULL;
}

static void forget_target(Reader *r, const Node *name, const Node *statement)
{
    (void)statement;
    *meaning_of(r, name) = (Meaning){.is_bound = true, .is_absent = true};
}

bool enter_definition(Reader *r, const Node *use)
{
    Algebra *a = r->algebra;
    const Node *definition = definition_of(r, use);
    Index count = r->model->script.symbol_count;
    r->copied_meanings += count;
    if (r->depth == MOST_DEPTH || r->copied_meanings > MOST_COPIED_MEANINGS ||
        definition->left->kind != NODE_NAME)
        algebra_refuse(a, algebra_text(a, "the def on line %d", definition->line));
    if (algebra_stopped(a))
        return false;
    Meaning *meanings = algebra_allocate(a, count, sizeof *meanings);
    Path *path = algebra_allocate(a, 1, sizeof *path);
    if (!meanings || !path)
        return false;
    memcpy(meanings, r->globals, (size_t)count * sizeof *meanings);
    Meaning *outer = r->meanings;
    r->meanings = meanings;
    visit_targets(r, definition->right, forget_target, NULL);
    r->meanings = outer;
    const Node *argument = use->items.first;
    FOR_NODES (name, definition->items) {
        const Sym *value = read_expression(r, argument);
        meanings[name->symbol] =
            (Meaning){algebra_stopped(a) ? NULL : value, .is_bound = true, .is_absent = true};
        argument = argument->next;
    }
    *path = (Path){use, r->path};
    r->meanings = meanings;
    r->path = path;
    r->depth++;
    return true;
}

void leave_definition(Reader *r, const Reader *outside)
{
    r->meanings = outside->meanings;
    r->path = outside->path;
    r->depth = outside->depth;
}
