/* The statements of a model, sorted as a paper would: variables, definitions, objective and constraints. */
#include <limits.h>

#include "src/explain/model/needed.h"
#include "src/explain/model/terms.h"
#include "src/explain/model/variables.h"

enum { MOST_STATEMENTS = 40 }; /* of each part */
enum { MOST_SCOPES = 12 };     /* of each statement */

typedef enum { PART_VARIABLES, PART_DEFINITIONS, PART_PROBLEM } Part;

/* A loop or a condition around a statement. */
typedef struct Scope {
    const char *word;
    const Node *clause;
    const struct Scope *outer;
} Scope;

typedef struct {
    Document *document;
    Typesetter typesetter;
    Needs needs;
    Part part;
    Index count;            /* of this part's statements so far */
    const Node *definition; /* whose body is being shown, or NULL */
    int first_constraint;   /* the byte at which its outermost statement begins */
    bool objective_waits;   /* for a name that is set among the constraints */
    bool follows_block;     /* the last thing shown was the body of a def */
    bool is_subject;        /* "subject to" has been said */
} Writer;

static const Formula *with_scopes(Writer *w, const Formula *formula, const Scope *scope, int room)
{
    Arena *arena = w->document->arena;
    if (!scope || room == 0)
        return scope ? ROW(arena, formula, SYMBOL("⋯")) : ROW(arena, formula);
    const Formula *row =
        notation_append(arena, with_scopes(w, formula, scope->outer, room - 1), WORD(scope->word));
    typesetter_refill(&w->typesetter);
    return notation_append(arena, row, typeset_clause(&w->typesetter, scope->clause));
}

static const Formula *scoped(Writer *w, const Formula *formula, const Scope *scope)
{
    return with_scopes(w, formula, scope, MOST_SCOPES);
}

/* Counts a statement, and says whether there is room for it. */
static bool admit(Writer *w)
{
    static const char *const TITLES[] = {"Variables", "Definitions", "Problem"};
    if (w->count == 0)
        document_block(w->document, PIECE_SUBSECTION, "%s", TITLES[w->part]);
    return w->count++ < MOST_STATEMENTS;
}

static void write_variables(Writer *w, const Node *node, const Scope *scope)
{
    FOR_NODES (declared, node->items) {
        if (!admit(w))
            continue;
        document_display(w->document, scoped(w, typeset_membership(&w->typesetter, node, declared), scope));
        if (w->definition)
            document_text(w->document, "a new variable at each use: ");
        describe_variable(w->document, &w->typesetter, node, declared, w->definition != NULL);
    }
}

static void write_equation(Writer *w, const Formula *left, const Node *right, const Scope *scope)
{
    Arena *arena = w->document->arena;
    if (w->follows_block)
        document_block(w->document, PIECE_PARAGRAPH, "The model also sets");
    w->follows_block = false;
    document_display(w->document,
                     scoped(w, ROW(arena, left, SYMBOL("≔"), typeset(&w->typesetter, right)), scope));
}

static void write_assignment(Writer *w, const Node *node, const Scope *scope)
{
    if (admit(w))
        write_equation(w, typeset(&w->typesetter, node->left), node->right, scope);
}

static const Formula *typeset_claim(Writer *w, const Node *node)
{
    Arena *arena = w->document->arena;
    Typesetter *t = &w->typesetter;
    const Formula *formula = typeset(t, node->right);
    const Node *claim = node->third;
    if (!claim)
        return formula;
    if (claim->kind == NODE_SOS)
        return ROW(arena, formula, WORD("is a sum of squares"));
    formula = ROW(arena, formula, WORD("for all"), typeset_items(t, claim->items));
    if (!claim->right)
        return formula;
    bool is_listed = claim->right->kind == NODE_LIST;
    return ROW(arena, formula, WORD(is_listed ? "with" : "in"),
               is_listed ? typeset_items(t, claim->right->items) : typeset(t, claim->right));
}

static void write_constraint(Writer *w, const Node *node, const Scope *scope)
{
    Document *document = w->document;
    if (!admit(w))
        return;
    if (!w->definition && !w->is_subject) {
        bool has_objective = w->typesetter.model->summary.sense && !w->objective_waits;
        document_block(document, PIECE_PARAGRAPH, "%s",
                       has_objective ? "subject to" : "The variables must satisfy");
        w->is_subject = true;
    }
    document_display(document, scoped(w, typeset_claim(w, node), scope));
    if (node->left) {
        document_code(document, node->left->text);
        document_text(document, ", ");
    }
    document_text(document, "line %d", node->line);
    if (node->source != w->typesetter.model->script.root->source)
        document_text(document, " of its file");
    if (node->right->kind == NODE_BINARY && node->right->op >= OP_DOT_LESS)
        document_text(document, ", entry by entry");
}

static void write_objective(Writer *w, const Node *node)
{
    Document *document = w->document;
    Arena *arena = document->arena;
    Typesetter *t = &w->typesetter;
    admit(w);
    document_display(document, ROW(arena, WORD(t->model->summary.sense), typeset(t, node->left)));
    document_text(document, "line %d", node->line);
    if (node->third)
        document_text(document, ", by bisection");
    const Bisection *bisection = &t->model->summary.bisection;
    if (node->third && node->third->left)
        document_text(document, " from %g to %g", bisection->low, bisection->high);
    if (t->model->within > 0)
        document_text(document, ", within %g%% of the optimum", 100 * t->model->within);
}

static void write_return(Writer *w, const Node *node, const Scope *scope)
{
    Arena *arena = w->document->arena;
    const Formula *values = typeset_items(&w->typesetter, node->items);
    if (admit(w))
        document_display(w->document, scoped(w, ROW(arena, WORD("return"), values), scope));
}

static void write_block(Writer *w, const Node *block, const Scope *scope);

static void write_definition(Writer *w, const Node *node, const Scope *scope)
{
    Arena *arena = w->document->arena;
    const Formula *head = typeset(&w->typesetter, node->left);
    if (node->items.count > 0)
        head = ROW(arena, WORD(node->left->text),
                   notation_parentheses(arena, typeset_items(&w->typesetter, node->items)));
    const Node *body = node->right;
    if ((body->kind == NODE_BLOCK && !model_has_run(w->typesetter.model, body)) || !admit(w))
        return;
    if (body->kind != NODE_BLOCK && !body->third && !node_is_relation(body->right)) {
        write_equation(w, head, body->right, scope);
        return;
    }
    document_begin(w->document, PIECE_PARAGRAPH);
    document_math(w->document, head);
    document_text(w->document, " stands for");
    w->definition = node;
    w->follows_block = false;
    if (body->kind == NODE_BLOCK)
        write_block(w, body, NULL);
    else
        write_constraint(w, body, NULL);
    w->definition = NULL;
    w->follows_block = true;
}

/* Outside loops and defs one branch ran, and that is all there is to show. */
static void write_branches(Writer *w, const Node *branch, const Scope *scope)
{
    for (; branch; branch = branch->next) {
        if (!branch->left || !(scope || w->definition)) {
            write_block(w, branch->right, scope);
            continue;
        }
        write_block(w, branch->right, &(Scope){"if", branch->left, scope});
        scope =
            arena_duplicate(w->document->arena, &(Scope){"unless", branch->left, scope}, 1, sizeof(Scope));
        w->document->failed |= !scope;
    }
}

/* An assignment after the first constraint stays in its place, since it may change a name's meaning. */
static Part part_of(const Writer *w, const Node *node)
{
    if (w->definition || node->kind == NODE_DEF)
        return PART_DEFINITIONS;
    if (node->kind == NODE_VAR || node->kind == NODE_INDETERMINATE)
        return PART_VARIABLES;
    return node->kind == NODE_ASSIGN && node->span.begin < w->first_constraint ? PART_DEFINITIONS
                                                                               : PART_PROBLEM;
}

static void write_simple(Writer *w, const Node *node, const Scope *scope)
{
    if (node->kind == NODE_VAR || node->kind == NODE_INDETERMINATE)
        write_variables(w, node, scope);
    else if (node->kind == NODE_CONSTRAINT)
        write_constraint(w, node, scope);
    else if (node->kind == NODE_RETURN)
        write_return(w, node, scope);
    else if (node->kind == NODE_ASSIGN && is_needed(&w->needs, node))
        write_assignment(w, node, scope);
    else if (node->kind == NODE_DEF && is_needed(&w->needs, node))
        write_definition(w, node, scope);
    else if (node == w->typesetter.model->objective_node && w->objective_waits)
        write_objective(w, node);
}

static void write_statements(Writer *w, const Node *block, const Scope *scope)
{
    FOR_NODES (node, block->items) {
        if (node->kind == NODE_FOR)
            write_block(w, node->right, &(Scope){"for", node->left, scope});
        else if (node->kind == NODE_IF)
            write_branches(w, node->items.first, scope);
        else if (part_of(w, node) == w->part)
            write_simple(w, node, scope);
    }
}

static void write_block(Writer *w, const Node *block, const Scope *scope)
{
    if (model_has_run(w->typesetter.model, block))
        write_statements(w, block, scope);
}

static void write_part(Writer *w, Part part)
{
    const Model *model = w->typesetter.model;
    w->part = part;
    w->count = 0;
    w->follows_block = false;
    if (part == PART_PROBLEM && model->summary.sense && !w->objective_waits)
        write_objective(w, model->objective_node);
    for (Index k = 0; k < model->script.file_count; k++)
        write_statements(w, model->script.files[k].root, NULL);
    write_block(w, model->script.root, NULL);
    Index rest = w->count - MOST_STATEMENTS;
    if (rest > 0)
        document_block(w->document, PIECE_PARAGRAPH, "The model has %ld more such statement%s.", rest,
                       plural(rest));
}

/* Sets first_constraint and objective_waits. `top` is the statement around the block, outside all loops. */
static void survey(Writer *w, const Node *block, const Node *top)
{
    const Model *model = w->typesetter.model;
    if (!model_has_run(model, block))
        return;
    FOR_NODES (node, block->items) {
        const Node *outermost = top ? top : node;
        if (node->kind == NODE_FOR) {
            survey(w, node->right, outermost);
        } else if (node->kind == NODE_IF) {
            FOR_NODES (branch, node->items)
                survey(w, branch->right, top);
        } else if (node->kind == NODE_CONSTRAINT || node == model->objective_node) {
            w->first_constraint = (int)index_min(w->first_constraint, outermost->span.begin);
        } else if (node->kind == NODE_ASSIGN && model->objective && is_needed(&w->needs, node)) {
            w->objective_waits |= node->span.begin >= w->first_constraint &&
                                  node->span.begin < model->objective_node->span.begin;
        }
    }
}

static void write_legend(Document *document, const Typesetter *t)
{
    Arena *arena = document->arena;
    if (t->has_shown_star || t->has_shown_he)
        document_begin(document, PIECE_PARAGRAPH);
    if (t->has_shown_star)
        document_text(document, "A star is the %stranspose of the block that mirrors it.%s",
                      t->is_complex ? "conjugate " : "", t->has_shown_he ? " " : "");
    if (t->has_shown_he) {
        document_math(document, ROW(arena, WORD("He"), notation_parentheses(arena, NAME("M"))));
        document_text(document, " is short for ");
        document_math(document,
                      ROW(arena, NAME("M"), SYMBOL("+"), term_adjoint(t, term_atom(NAME("M"))).formula));
        document_text(document, ".");
    }
}

lmi_error typeset_problem(Document *document, const Typesetter *t)
{
    const Model *model = t->model;
    Writer w = {document, *t, .first_constraint = INT_MAX};
    TRY(needs_find(document->arena, model, &w.needs));
    survey(&w, model->script.root, NULL);
    write_part(&w, PART_VARIABLES);
    write_part(&w, PART_DEFINITIONS);
    write_part(&w, PART_PROBLEM);
    write_legend(document, &w.typesetter);
    return LMI_OK;
}
