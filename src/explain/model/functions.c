/* Calls, in the notation that papers have for them. */
#include <string.h>

#include "src/explain/model/terms.h"

static MathTerm argument(Typesetter *t, const Node *call, int place)
{
    return term_of(t, place == 0 ? call->items.first : call->items.last);
}

static MathTerm applied(Typesetter *t, const Formula *function, const Node *call)
{
    Arena *arena = t->arena;
    return term_atom(ROW(arena, function, notation_parentheses(arena, typeset_items(t, call->items))));
}

static MathTerm norm_of(Typesetter *t, const Node *call, const Formula *kind)
{
    const Formula *bars = formula_fenced(t->arena, "‖", argument(t, call, 0).formula, "‖");
    return (MathTerm){.formula = formula_subscript(t->arena, bars, kind), .level = LEVEL_INDEXED};
}

static MathTerm norm(Typesetter *t, const Node *call)
{
    Arena *arena = t->arena;
    const Node *kind = call->items.last;
    if (call->items.count == 1)
        return norm_of(t, call, notation_count(arena, 2));
    if (kind->kind == NODE_STRING)
        return norm_of(t, call, strcmp(kind->text, "fro") == 0 ? WORD("F") : SYMBOL("∞"));
    return norm_of(t, call, term_of(t, kind).formula);
}

static MathTerm nuclear_norm(Typesetter *t, const Node *call)
{
    return norm_of(t, call, formula_symbol(t->arena, "∗"));
}

static MathTerm sum_squares(Typesetter *t, const Node *call)
{
    Arena *arena = t->arena;
    const Formula *two = notation_count(arena, 2);
    bool of_vector = index_map_find(&t->vector_squares, address_key(call)) != NO_INDEX;
    return term_raised(arena, norm_of(t, call, of_vector ? two : WORD("F")), two);
}

static MathTerm modulus(Typesetter *t, const Node *call)
{
    return term_atom(formula_fenced(t->arena, "|", argument(t, call, 0).formula, "|"));
}

/* A root sign over a matrix would be read as sqrtm. */
static MathTerm root(Typesetter *t, const Node *call)
{
    Arena *arena = t->arena;
    if (!is_scalar(t, call->items.first))
        return applied(t, WORD("sqrt"), call);
    return (MathTerm){.formula = FORMULA_LIST(arena, FORMULA_ROOT, argument(t, call, 0).formula),
                      .level = LEVEL_RAISED};
}

static MathTerm matrix_root(Typesetter *t, const Node *call)
{
    Arena *arena = t->arena;
    return term_raised(arena, argument(t, call, 0),
                       ROW(arena, notation_count(arena, 1), SYMBOL("/"), notation_count(arena, 2)));
}

static MathTerm inverse(Typesetter *t, const Node *call)
{
    return term_raised(t->arena, argument(t, call, 0), notation_real(t->arena, -1, 1));
}

static MathTerm pseudoinverse(Typesetter *t, const Node *call)
{
    return term_raised(t->arena, argument(t, call, 0), formula_symbol(t->arena, "+"));
}

static MathTerm inner_product(Typesetter *t, const Node *call)
{
    return term_atom(formula_fenced(t->arena, "⟨", typeset_items(t, call->items), "⟩"));
}

static MathTerm kronecker(Typesetter *t, const Node *call)
{
    MathTerm left = argument(t, call, 0);
    return term_infix(t->arena, left, "⊗", argument(t, call, 1));
}

static MathTerm quadratic_form(Typesetter *t, const Node *call)
{
    MathTerm x = argument(t, call, 0);
    return term_product(t->arena, term_product(t->arena, term_adjoint(t, x), argument(t, call, 1)), x);
}

static MathTerm sized(Typesetter *t, const Formula *matrix, const Node *call, int count)
{
    Arena *arena = t->arena;
    const Formula *size = argument(t, call, 0).formula;
    if (count == 2) {
        const Formula *rows = term_within(arena, argument(t, call, 0), LEVEL_PRODUCT).formula;
        size = ROW(arena, rows, SYMBOL("×"), term_within(arena, argument(t, call, 1), LEVEL_PRODUCT).formula);
    }
    return (MathTerm){.formula = formula_subscript(arena, matrix, size), .level = LEVEL_INDEXED};
}

static MathTerm identity(Typesetter *t, const Node *call)
{
    return sized(t, formula_name(t->arena, "I"), call, (int)call->items.count);
}

static MathTerm zeros(Typesetter *t, const Node *call)
{
    MathTerm term = sized(t, notation_count(t->arena, 0), call, 2);
    term.is_numeric = true;
    return term;
}

static MathTerm extreme_eigenvalue(Typesetter *t, const Node *call)
{
    Arena *arena = t->arena;
    return applied(t, formula_subscript(arena, NAME("lambda"), WORD(strchr(call->left->text, '_') + 1)),
                   call);
}

static MathTerm hermitian_part(Typesetter *t, const Node *call)
{
    t->has_shown_he = true;
    return applied(t, formula_word(t->arena, "He"), call);
}

typedef struct {
    const char *name;
    Index least, most; /* arguments */
    MathTerm (*show)(Typesetter *t, const Node *call);
    const char *word; /* in place of the name, if there is no `show` */
} Notation;

static const Notation NOTATIONS[] = {
    {"norm", 1, 2, norm, NULL},
    {"nuclear_norm", 1, 1, nuclear_norm, NULL},
    {"sum_squares", 1, 1, sum_squares, NULL},
    {"abs", 1, 1, modulus, NULL},
    {"sqrt", 1, 1, root, NULL},
    {"sqrtm", 1, 1, matrix_root, NULL},
    {"inv", 1, 1, inverse, NULL},
    {"pinv", 1, 1, pseudoinverse, NULL},
    {"dot", 2, 2, inner_product, NULL},
    {"kron", 2, 2, kronecker, NULL},
    {"quad_form", 2, 2, quadratic_form, NULL},
    {"eye", 1, 2, identity, NULL},
    {"zeros", 2, 2, zeros, NULL},
    {"lambda_max", 1, 1, extreme_eigenvalue, NULL},
    {"lambda_min", 1, 1, extreme_eigenvalue, NULL},
    {"He", 1, 1, hermitian_part, NULL},
    {"logdet", 1, 1, NULL, "log det"},
    {"real", 1, 1, NULL, "Re"},
    {"imag", 1, 1, NULL, "Im"},
};

static bool counts_up(const Node *clause)
{
    return clause->kind == NODE_OVER && clause->items.count == 1 && clause->right->kind == NODE_RANGE &&
           !clause->right->third;
}

/* The sign of one `for`, with the conditions that follow it. Moves on to the next `for`. */
static const Formula *big_operator(Typesetter *t, const char *name, const Node **clause)
{
    Arena *arena = t->arena;
    const Node *over = *clause;
    bool is_sum = strcmp(name, "sum") == 0;
    bool has_limits = is_sum && counts_up(over);
    const Formula *below = has_limits ? ROW(arena, NAME(over->items.first->text), SYMBOL("="),
                                            term_of(t, over->right->left).formula)
                                      : typeset_clause(t, over);
    for (*clause = over->next; *clause && (*clause)->kind != NODE_OVER; *clause = (*clause)->next)
        below = notation_join(arena, below, ",", typeset_clause(t, *clause));
    const Formula *sign = formula_subscript(arena, is_sum ? SYMBOL("∑") : WORD(name), below);
    return has_limits ? formula_superscript(arena, sign, term_of(t, over->right->right).formula) : sign;
}

static MathTerm folded(Typesetter *t, const char *name, const Node *generator)
{
    Arena *arena = t->arena;
    const Formula *row = notation_empty(arena);
    for (const Node *clause = generator->items.first; clause;)
        row = notation_append(arena, row, big_operator(t, name, &clause));
    MathTerm body = term_within(arena, term_of(t, generator->left), LEVEL_PRODUCT);
    return (MathTerm){
        .formula = notation_append(arena, row, body.formula), .level = LEVEL_PRODUCT, .is_open = true};
}

MathTerm term_of_call(Typesetter *t, const Node *call)
{
    Arena *arena = t->arena;
    const char *name = call->left->text;
    Index count = call->items.count;
    if (!calls_builtin(t, call))
        return applied(t, WORD(name), call);
    if (count == 1 && call->items.first->kind == NODE_GENERATOR) {
        bool folds = strcmp(name, "sum") == 0 || strcmp(name, "max") == 0 || strcmp(name, "min") == 0;
        return folds ? folded(t, name, call->items.first) : applied(t, WORD(name), call);
    }
    for (size_t k = 0; k < sizeof NOTATIONS / sizeof *NOTATIONS; k++) {
        const Notation *notation = &NOTATIONS[k];
        if (strcmp(notation->name, name) == 0 && count >= notation->least && count <= notation->most)
            return notation->show ? notation->show(t, call) : applied(t, WORD(notation->word), call);
    }
    return applied(t, WORD(name), call);
}
