#include "src/explain/model/variables.h"

#include <string.h>

#include "lang/eval/compiler.h"
#include "src/explain/model/terms.h"

typedef struct {
    const char *type, *letter;
    int sizes;      /* how many the type takes */
    bool is_square; /* its one size is shown twice */
    const char *words;
} Set;

static const Set SETS[] = {
    {"scalar", "ℝ", 0, false, "scalar"},          {"vector", "ℝ", 1, false, "vector"},
    {"matrix", "ℝ", 2, false, "matrix"},          {"symmetric", "𝕊", 1, false, "symmetric"},
    {"diagonal", "ℝ", 1, true, "diagonal"},       {"psd", "𝕊", 1, false, "positive semidefinite"},
    {"skew", "ℝ", 1, true, "skew-symmetric"},     {"hermitian", "ℍ", 1, false, "Hermitian"},
    {"complex", "ℂ", 2, false, "complex matrix"},
};

static const Set *set_of(const Node *statement)
{
    for (size_t k = 0; statement->left && k < sizeof SETS / sizeof *SETS; k++)
        if (strcmp(SETS[k].type, statement->left->left->text) == 0)
            return &SETS[k];
    return SETS;
}

static const Formula *typeset_set(Typesetter *t, const Node *statement)
{
    Arena *arena = t->arena;
    const Set *set = set_of(statement);
    const Formula *letter = SYMBOL(set->letter);
    if (is_polynomial_type(statement->left))
        return ROW(arena, letter,
                   formula_fenced(arena, "[", term_of(t, statement->left->items.first).formula, "]"));
    if (set->sizes == 0)
        return letter;
    if (strcmp(set->type, "psd") == 0)
        letter = formula_subscript(arena, letter, SYMBOL("+"));
    const Node *first = statement->left->items.first;
    MathTerm rows = term_of(t, first);
    if (set->sizes == 1 && !set->is_square)
        return formula_superscript(arena, letter, rows.formula);
    MathTerm cols = set->is_square ? rows : term_of(t, first->next);
    return formula_superscript(arena, letter,
                               ROW(arena, term_within(arena, rows, LEVEL_PRODUCT).formula, SYMBOL("×"),
                                   term_within(arena, cols, LEVEL_PRODUCT).formula));
}

/* A dimension without a name of its own runs from 1 to its size. */
const Formula *typeset_membership(Typesetter *t, const Node *statement, const Node *declared)
{
    Arena *arena = t->arena;
    const Formula *name = NAME(declared_name(declared)->text);
    const Formula *first = notation_empty(arena);
    const Formula *last = first;
    const Formula *loops = first;
    bool has_run = false;
    typesetter_refill(t);
    FOR_NODES (dimension, declared->items) {
        bool is_named = dimension->kind == NODE_OVER;
        const Formula *index = term_of(t, is_named ? dimension->items.first : dimension).formula;
        first = notation_extend(arena, first, ",", is_named ? index : notation_count(arena, 1));
        last = notation_extend(arena, last, ",", index);
        if (is_named)
            loops = ROW(arena, loops, WORD("for"), typeset_clause(t, dimension));
        has_run |= !is_named;
    }
    const Formula *members = declared->items.count > 0 ? formula_subscript(arena, name, first) : name;
    if (has_run)
        members = notation_run(arena, members, formula_subscript(arena, name, last));
    const Formula *whole = ROW(arena, members, SYMBOL("∈"), typeset_set(t, statement));
    return loops && loops->count == 0 ? whole : ROW(arena, whole, loops);
}

/* The shape that all items of a value have, if they have one. */
static bool find_shape(const Value *value, Index *rows, Index *cols)
{
    if (value->kind != VALUE_LIST) {
        bool agrees = *rows == NO_INDEX || (*rows == value_rows(value) && *cols == value_cols(value));
        *rows = value_rows(value);
        *cols = value_cols(value);
        return agrees;
    }
    for (Index k = 0; k < value->list->count; k++)
        if (!find_shape(&value->list->items[k], rows, cols))
            return false;
    return value->list->count > 0;
}

static void describe_size(Document *document, const Model *model, const char *name)
{
    for (Index k = 0; k < model->summary.variable_count; k++) {
        const Value *value = &model->variables[k];
        Index rows = NO_INDEX;
        Index cols = NO_INDEX;
        if (strcmp(model->summary.variables[k].name, name) == 0 && find_shape(value, &rows, &cols))
            document_text(document, ", %s%ld×%ld", value->kind == VALUE_LIST ? "each " : "", rows, cols);
    }
}

void describe_variable(Document *document, Typesetter *t, const Node *statement, const Node *declared,
                       bool is_local)
{
    const Set *set = set_of(statement);
    if (is_polynomial_type(statement->left)) {
        const Nodes *arguments = &statement->left->items;
        document_text(document, "%s, with the degree ", statement->left->left->text);
        document_math(document, typeset(t, arguments->first->next));
        if (arguments->count > 2)
            document_text(document, " and coefficients in %s",
                          quote(&(Faults){.source = &t->model->source}, arguments->last).text);
        return;
    }
    document_text(document, "%s", statement->kind == NODE_INDETERMINATE ? "indeterminate" : set->words);
    if (set->sizes == 0)
        return;
    if (!is_local)
        describe_size(document, t->model, declared_name(declared)->text);
    if (statement->left->items.count > set->sizes) {
        document_text(document, ", zero wherever ");
        document_math(document, typeset(t, statement->left->items.last));
        document_text(document, " is");
    }
}
