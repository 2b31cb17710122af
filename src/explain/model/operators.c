/* Operators, and the brackets that their operands need. */
#include <string.h>

#include "src/explain/model/terms.h"

enum { MOST_NODES = 2500, MOST_DEPTH = 40, MOST_TERMS = 30, FIRST_TERMS = 3 };

static MathTerm bracketed(Arena *arena, MathTerm term)
{
    return term_atom(notation_parentheses(arena, term.formula));
}

MathTerm term_within(Arena *arena, MathTerm term, Level least)
{
    return term.level < least || term.is_signed ? bracketed(arena, term) : term;
}

/* A sign in front may stay: −a b is the same however it is read. */
static MathTerm leading(Arena *arena, MathTerm term, Level least)
{
    bool takes_in_more = term.is_open && least > LEVEL_SUM;
    return term.level < least || takes_in_more ? bracketed(arena, term) : term;
}

static MathTerm joined(Arena *arena, MathTerm left, const char *symbol, MathTerm right, Level level)
{
    const Formula *first = left.level == level ? left.formula : ROW(arena, left.formula);
    left.formula = symbol ? notation_join(arena, first, symbol, right.formula)
                          : notation_append(arena, first, right.formula);
    left.level = level;
    left.is_open = right.is_open;
    return left;
}

/* A word before a parenthesis would be read as a function. */
static bool looks_like_call(const Formula *left, const Formula *right)
{
    while (left && left->kind == FORMULA_ROW && left->count > 0)
        left = left->items[left->count - 1];
    while (right && right->count > 0 && (right->kind == FORMULA_ROW || right->kind == FORMULA_SCRIPTS))
        right = right->items[0];
    return left && right && left->kind == FORMULA_NAME && strlen(left->text) > 2 &&
           right->kind == FORMULA_FENCED && right->text[0] == '(';
}

MathTerm term_product(Arena *arena, MathTerm left, MathTerm right)
{
    right = term_within(arena, right, LEVEL_PRODUCT);
    left = leading(arena, left, LEVEL_PRODUCT);
    bool needs_dot = right.is_numeric || looks_like_call(left.formula, right.formula);
    return joined(arena, left, needs_dot ? "·" : NULL, right, LEVEL_PRODUCT);
}

MathTerm term_infix(Arena *arena, MathTerm left, const char *symbol, MathTerm right)
{
    return joined(arena, leading(arena, left, LEVEL_RAISED), symbol, term_within(arena, right, LEVEL_RAISED),
                  LEVEL_INFIX);
}

MathTerm term_raised(Arena *arena, MathTerm base, const Formula *above)
{
    base = term_within(arena, base, LEVEL_INDEXED);
    base.formula = formula_superscript(arena, base.formula, above);
    base.level = LEVEL_RAISED;
    return base;
}

MathTerm term_adjoint(const Typesetter *t, MathTerm base)
{
    Arena *arena = t->arena;
    return term_raised(arena, base, t->is_complex ? WORD("H") : SYMBOL("⊤"));
}

static MathTerm sum(Arena *arena, MathTerm left, Operator op, MathTerm right)
{
    right = term_within(arena, right, op == OP_ADD ? LEVEL_SUM : LEVEL_INFIX);
    return joined(arena, leading(arena, left, LEVEL_SUM), op == OP_ADD ? "+" : "−", right, LEVEL_SUM);
}

static MathTerm fraction(Arena *arena, MathTerm above, MathTerm below)
{
    return (MathTerm){.formula = FORMULA_LIST(arena, FORMULA_FRACTION, above.formula, below.formula),
                      .level = LEVEL_PRODUCT,
                      .is_numeric = true};
}

static const char *relation_symbol(const Typesetter *t, const Node *node)
{
    static const char *const OF_NUMBERS[] = {"=", "≠", "<", "≤", ">", "≥", "<", "≤", ">", "≥"};
    static const char *const OF_MATRICES[] = {"≺", "⪯", "≻", "⪰"};
    bool is_lmi = index_map_find(&t->lmis, address_key(node)) != NO_INDEX;
    return is_lmi ? OF_MATRICES[node->op - OP_LESS] : OF_NUMBERS[node->op - OP_EQUAL];
}

static MathTerm relation(const Typesetter *t, const Node *node, MathTerm left, MathTerm right)
{
    Arena *arena = t->arena;
    left = leading(arena, left, node_is_relation(node->left) ? LEVEL_RELATION : LEVEL_RANGE);
    return joined(arena, left, relation_symbol(t, node), leading(arena, right, LEVEL_RANGE), LEVEL_RELATION);
}

static MathTerm connected(Arena *arena, MathTerm left, const char *word, MathTerm right, Level level)
{
    left = leading(arena, left, level);
    left.formula = ROW(arena, left.formula, WORD(word), leading(arena, right, level).formula);
    left.level = level;
    return left;
}

static MathTerm binary(const Typesetter *t, const Node *node, MathTerm left, MathTerm right)
{
    Arena *arena = t->arena;
    switch (node->op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return sum(arena, left, node->op, right);
    case OP_MULTIPLY:
        return term_product(arena, left, right);
    case OP_DOT_MULTIPLY:
        return term_infix(arena, left, "∘", right);
    case OP_DIVIDE:
    case OP_DOT_DIVIDE:
        if (is_scalar(t, node->right))
            return fraction(arena, left, right);
        return term_infix(arena, left, node->op == OP_DIVIDE ? "/" : "⊘", right);
    case OP_LEFT_DIVIDE:
        return is_scalar(t, node->left) ? fraction(arena, right, left) : term_infix(arena, left, "∖", right);
    case OP_POWER:
        return term_raised(arena, left, right.formula);
    case OP_DOT_POWER:
        if (is_scalar(t, node->left))
            return term_raised(arena, left, right.formula);
        return term_raised(arena, left,
                           ROW(arena, SYMBOL("∘"), term_within(arena, right, LEVEL_RAISED).formula));
    case OP_AND:
    case OP_EACH_AND:
        return connected(arena, left, "and", right, LEVEL_AND);
    case OP_OR:
    case OP_EACH_OR:
        return connected(arena, left, "or", right, LEVEL_OR);
    default:
        return relation(t, node, left, right);
    }
}

static bool is_sum(const Node *node)
{
    return node->kind == NODE_BINARY && (node->op == OP_ADD || node->op == OP_SUBTRACT);
}

/* All but the last term of a sum; of a long one, the first few and dots. */
static MathTerm earlier_terms(Typesetter *t, const Node *node)
{
    const Node *start = node;
    Index count = 2;
    for (; is_sum(start->left); start = start->left)
        count++;
    if (count <= MOST_TERMS)
        return term_of(t, node->left);
    for (int k = 2; k < FIRST_TERMS; k++)
        start = start->outer;
    return sum(t->arena, term_of(t, start), start->outer->op, term_atom(formula_symbol(t->arena, "⋯")));
}

static MathTerm unary(Typesetter *t, const Node *node)
{
    Arena *arena = t->arena;
    MathTerm operand = term_of(t, node->left);
    if (node->op == OP_TRANSPOSE)
        return term_adjoint(t, operand);
    if (node->op == OP_DOT_TRANSPOSE)
        return term_raised(arena, operand, SYMBOL("⊤"));
    if (node->op == OP_ADD)
        return operand;
    operand = term_within(arena, operand, node->op == OP_NOT ? LEVEL_RAISED : LEVEL_PRODUCT);
    return (MathTerm){.formula = ROW(arena, node->op == OP_NOT ? SYMBOL("¬") : SYMBOL("−"), operand.formula),
                      .level = LEVEL_PRODUCT,
                      .is_signed = true,
                      .is_open = operand.is_open};
}

static MathTerm range(Typesetter *t, const Node *node)
{
    Arena *arena = t->arena;
    MathTerm whole = leading(arena, term_of(t, node->left), LEVEL_SUM);
    if (node->third)
        whole = joined(arena, whole, ":", leading(arena, term_of(t, node->third), LEVEL_SUM), LEVEL_RANGE);
    return joined(arena, whole, ":", leading(arena, term_of(t, node->right), LEVEL_SUM), LEVEL_RANGE);
}

static const Formula *atom(Typesetter *t, const Node *node)
{
    Arena *arena = t->arena;
    switch (node->kind) {
    case NODE_STRING:
        return WORD(arena_format(arena, "\"%s\"", node->text));
    case NODE_END:
        return WORD("end");
    case NODE_ALL:
        return SYMBOL(":");
    case NODE_STAR:
        t->has_shown_star = true;
        return SYMBOL("⋆");
    case NODE_LIST:
        return formula_fenced(arena, "{", typeset_items(t, node->items), "}");
    case NODE_GENERATOR:
        return typeset_generator(t, node);
    default:
        return SYMBOL("·");
    }
}

static MathTerm term_by_kind(Typesetter *t, const Node *node)
{
    switch (node->kind) {
    case NODE_BINARY: {
        MathTerm left = is_sum(node) ? earlier_terms(t, node) : term_of(t, node->left);
        return binary(t, node, left, term_of(t, node->right));
    }
    case NODE_NAME: {
        const Formula *name = typeset_name(t, node);
        return (MathTerm){.formula = name,
                          .level = name && name->kind == FORMULA_SCRIPTS ? LEVEL_INDEXED : LEVEL_ATOM};
    }
    case NODE_UNARY:
        return unary(t, node);
    case NODE_RANGE:
        return range(t, node);
    case NODE_NUMBER:
    case NODE_IMAGINARY:
        return term_of_number(t->arena, node);
    case NODE_MATRIX:
        return term_of_matrix(t, node);
    case NODE_ITEM:
        return term_of_index(t, node);
    case NODE_CALL:
        return is_index(t, node) ? term_of_index(t, node) : term_of_call(t, node);
    default:
        return term_atom(atom(t, node));
    }
}

/* The terms of a sum, and the factors of a product, stand side by side. */
static bool continues_row(const Node *node)
{
    const Node *left = node->left;
    if (node->kind != NODE_BINARY || left->kind != NODE_BINARY)
        return false;
    return is_sum(node) ? is_sum(left) : node->op == OP_MULTIPLY && left->op == OP_MULTIPLY;
}

MathTerm term_of(Typesetter *t, const Node *node)
{
    if (t->budget-- <= 0 || t->depth == MOST_DEPTH)
        return term_atom(formula_symbol(t->arena, "⋯"));
    int nests = !continues_row(node);
    t->depth += nests;
    MathTerm term = term_by_kind(t, node);
    t->depth -= nests;
    return term;
}

void typesetter_refill(Typesetter *t)
{
    t->budget = MOST_NODES;
}

const Formula *typeset(Typesetter *t, const Node *node)
{
    typesetter_refill(t);
    return term_of(t, node).formula;
}
