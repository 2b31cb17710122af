/* How each `is sos` and `for all` becomes Gram matrices, and what a solve makes of them. */
#include "lang/answer/point.h"
#include "src/explain/explain.h"
#include "src/explain/lowering/steps.h"
#include "src/explain/solve/parts.h"
#include "src/explain/squares/notation.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/linalg/vector.h"

enum {
    MOST_CLAIMS = 8,
    MOST_GRAMS = 12,
    MOST_ELEMENTS = 21,
    LARGEST_SHOWN = 6,
    LARGEST_FACTORED = 200,
    MOST_SQUARES = 8,
    MOST_NAMES = 6,
    MOST_POINTS = 12,
    DIGITS = 4
};

/* An eigenvalue below this share of the largest in the certificate gives no square. */
#define NEGLIGIBLE 1e-6

static void add_title(Document *document, const Model *model, const Claim *claim)
{
    const ConstraintSummary *own = &model_summary(model)->constraints[claim->constraint];
    const Pass *pass = model->constraints[claim->constraint].pass;
    document_block(document, PIECE_SUBSECTION, "%s%sline %ld%s%s", own->label ? own->label : "",
                   own->label ? ", " : "On ", own->line, pass ? ", with " : "",
                   pass ? pass_indices(pass).text : "");
}

static void add_rest(Document *document, Index count, Index most, const char *what)
{
    if (count > most)
        document_block(document, PIECE_PARAGRAPH, "There are %ld more %s.", count - most, what);
}

static void tell_coordinates(Document *document, const Speller *s)
{
    Arena *arena = document->arena;
    const Coordinates *c = &s->claim->coordinates;
    document_block(document, PIECE_PARAGRAPH,
                   "The indeterminates are first moved and scaled to a size of about 1:");
    for (Index k = 0; k < index_min(s->claim->names.count, MOST_NAMES); k++) {
        const Formula *right =
            c->scale[k] == 1 ? spell_coordinate(s, k)
                             : ROW(arena, formula_number(arena, c->scale[k], 8), spell_coordinate(s, k));
        right = c->centre[k] == 0 ? right
                                  : notation_join(arena, notation_real(arena, c->centre[k], 8), "+", right);
        document_display(document, notation_join(arena, spell_name(s, k), "=", right));
    }
    add_rest(document, s->claim->names.count, MOST_NAMES, "such equations");
}

static const Formula *basis_of(const Speller *s, const Gram *gram)
{
    Arena *arena = s->arena;
    const Formula *list = notation_empty(arena);
    for (Index k = 0; k < index_min(gram->count, MOST_ELEMENTS); k++)
        list = notation_extend(arena, list, ",", spell_element(s, gram, k));
    return gram->count > MOST_ELEMENTS ? notation_extend(arena, list, ",", SYMBOL("⋯")) : list;
}

static void tell_grams(Document *document, const Speller *s, const Certificate *c)
{
    document_head_row(document, (const char *[]){"Gram matrix", "Order", "Factor g", "Monomials b", NULL});
    for (Index k = 0; k < index_min(c->gram_count, MOST_GRAMS); k++) {
        document_begin(document, PIECE_ROW);
        document_begin(document, PIECE_CELL);
        document_math(document, notation_indexed(s->arena, "Q", k + 1));
        document_block(document, PIECE_CELL, "%ld%s", c->grams[k].count,
                       c->grams[k].is_margin ? ", a margin" : "");
        document_begin(document, PIECE_CELL);
        document_math(document, spell_polynomial(s, &c->grams[k].g));
        document_begin(document, PIECE_CELL);
        document_math(document, basis_of(s, &c->grams[k]));
    }
    add_rest(document, c->gram_count, MOST_GRAMS, "Gram matrices");
}

static void tell_identity(Document *document, const Speller *s, const Certificate *c)
{
    const Claim *claim = s->claim;
    document_block(document, PIECE_PARAGRAPH,
                   "Matching the coefficients of an identity of degree %ld gives %ld equation%s.", c->degree,
                   c->equations.rows, plural(c->equations.rows));
    if (claim_order(claim) > 1)
        document_text(
            document,
            " F is a matrix, so the identity is that of z'Fz, for a column z of new indeterminates.");
    if (c->power > 0)
        document_text(document, " F is first multiplied by ");
    if (c->power > 0) {
        document_math(document, spell_polynomial(s, &c->weight));
        document_text(document, ", which does not change its sign.");
    }
    if (c->free_count > 0)
        document_text(document,
                      " Any multiples of the set's equalities may be added, with %ld free coefficient%s.",
                      c->free_count, plural(c->free_count));
    if (c->cliques.count > 1)
        document_text(document,
                      " The indeterminates fall into %ld cliques, and each square holds those of one.",
                      c->cliques.count);
    if (claim->strict)
        document_text(document, " The inequality is strict, so each row needs a positive margin.");
    if (c->gram_count == 0)
        document_text(document, " No monomial can stand in a square, so F must be zero.");
    else
        tell_grams(document, s, c);
}

lmi_error explain_squares(Document *document, const Subject *subject)
{
    Arena *arena = document->arena;
    const Model *model = subject->model;
    const Formula *b = NAME("b");
    document_block(document, PIECE_PARAGRAPH,
                   "A polynomial F is a sum of squares if it is b'Qb, for a column b of monomials and a "
                   "semidefinite Gram matrix Q. "
                   "To show that F is not negative where some polynomials g are not, it is enough that");
    document_display(document, ROW(arena, NAME("F"), SYMBOL("="), SYMBOL("∑"), NAME("g"),
                                   formula_superscript(arena, b, SYMBOL("⊤")), NAME("Q"), b));
    document_block(document, PIECE_PARAGRAPH,
                   "where one g is 1, and F is the larger side minus the smaller. Monomials that no square "
                   "can hold are left out. A "
                   "Gram matrix falls into blocks if F stays the same when some signs change.");
    for (Index k = 0; k < index_min(model->claim_count, MOST_CLAIMS); k++) {
        Speller s = speller_of(arena, model, model->claims[k]);
        add_title(document, model, model->claims[k]);
        if (!certificate_exists(&model->certificates[k])) {
            document_block(document, PIECE_PARAGRAPH,
                           "No such identity was found. In what follows, the constraint is held at a few "
                           "points of its set.");
            continue;
        }
        if (s.is_scaled)
            tell_coordinates(document, &s);
        tell_identity(document, &s, &model->certificates[k]);
    }
    add_rest(document, model->claim_count, MOST_CLAIMS, "such constraints");
    return LMI_OK;
}

static void show_gram(Document *document, Index number, const Matrix *q, double least)
{
    Arena *arena = document->arena;
    const Formula *entries[LARGEST_SHOWN * LARGEST_SHOWN] = {0};
    for (Index k = 0; k < matrix_size(q); k++) {
        double value = creal(matrix_entry(q, k));
        entries[k] = notation_real(arena, fabs(value) > least ? value : 0, DIGITS);
    }
    document_display(
        document,
        notation_join(arena, notation_indexed(arena, "Q", number + 1), "=",
                      q->rows == 1 ? entries[0] : notation_matrix(arena, entries, q->rows, q->rows)));
}

/* Each eigenvector of Q, times the root of its eigenvalue, is one square. */
static lmi_error show_squares(Document *document, const Speller *s, const Gram *gram, const Matrix *q,
                              double least)
{
    Arena *arena = document->arena;
    Matrix values;
    Matrix vectors;
    double weights[LARGEST_FACTORED];
    Index shown = 0;
    TRY(matrix_eigen(arena, q, &values, &vectors));
    for (Index k = q->rows - 1; k >= 0 && creal(matrix_entry(&values, k)) > least; k--) {
        if (shown++ >= MOST_SQUARES)
            continue;
        for (Index i = 0; i < q->rows; i++)
            weights[i] = creal(matrix_at(&vectors, i, k)) * sqrt(creal(matrix_entry(&values, k)));
        const Formula *square =
            formula_superscript(arena, notation_parentheses(arena, spell_combination(s, gram, weights)),
                                notation_count(arena, 2));
        bool is_one =
            gram->g.count == 1 && gram->g.terms->monomial == MONOMIAL_ONE && gram->g.terms->value.high == 1;
        document_display(
            document,
            is_one ? square : ROW(arena, notation_parentheses(arena, spell_polynomial(s, &gram->g)), square));
    }
    add_rest(document, shown, MOST_SQUARES, "squares from this matrix");
    return LMI_OK;
}

static lmi_error tell_squares(Document *document, Point *point, const Claim *claim)
{
    const Certificate *c = &point->model->certificates[claim->number];
    Speller s = speller_of(document->arena, point->model, claim);
    Index count = index_min(c->gram_count, MOST_GRAMS);
    Matrix grams[MOST_GRAMS] = {{0}};
    double least = 0;
    for (Index k = 0; k < count; k++) {
        if (c->grams[k].count <= LARGEST_FACTORED)
            TRY(point_value(document->arena, point, point->model->constraints[c->grams[k].constraint].expr,
                            &grams[k]));
        least = fmax(least, NEGLIGIBLE * matrix_largest_entry(&grams[k]));
    }
    for (Index k = 0; k < count && grams[k].rows <= LARGEST_SHOWN && grams[k].rows > 0; k++)
        show_gram(document, k, &grams[k], least);
    if (count > 0)
        document_block(document, PIECE_PARAGRAPH, "To the digits shown, F is the sum of these terms:");
    for (Index k = 0; k < count; k++) {
        if (grams[k].rows > 0)
            TRY(show_squares(document, &s, &c->grams[k], &grams[k], least));
        else
            document_block(document, PIECE_PARAGRAPH,
                           "The squares of a Gram matrix of order %ld are too many to show.",
                           c->grams[k].count);
    }
    add_rest(document, c->gram_count, MOST_GRAMS, "Gram matrices");
    if (c->free_count > 0)
        document_block(document, PIECE_PARAGRAPH,
                       "The rest is multiples of the set's equalities, which are zero on the set.");
    return LMI_OK;
}

static void tell_points(Document *document, const Speller *s, const Contacts *contacts)
{
    Arena *arena = document->arena;
    for (Index k = 0; k < index_min(contacts->points.cols, MOST_POINTS); k++) {
        const Formula *list = notation_empty(arena);
        bool is_far = false;
        for (Index i = 0; i < contacts->points.rows; i++) {
            double slope = creal(matrix_at(&contacts->directions, i, k));
            const Formula *value =
                notation_real(arena, creal(matrix_at(&contacts->points, i, k)), DIGITS + 2);
            is_far |= slope != 0;
            if (slope != 0)
                value = ROW(arena, value, SYMBOL(slope < 0 ? "−" : "+"),
                            formula_number(arena, fabs(slope), DIGITS), NAME("t"));
            if (i <= MOST_NAMES)
                list = notation_extend(arena, list, ",",
                                       i < MOST_NAMES ? notation_join(arena, spell_name(s, i), "=", value)
                                                      : SYMBOL("⋯"));
        }
        document_display(document, list);
        if (is_far)
            document_text(document, "as t grows without limit");
    }
    add_rest(document, contacts->points.cols, MOST_POINTS, "points");
}

static void tell_conflict(Document *document, const Model *model, const Outcome *outcome)
{
    const Problem *problem = &model->lowering->program.problem;
    Index last = NO_INDEX;
    document_block(document, PIECE_PARAGRAPH, "These constraints are in conflict:");
    for (Index k = 0; k < problem->cone_count && outcome->conflict; k++) {
        if (!outcome->conflict[k] || model->constraints[problem->cones[k].source].claim)
            continue;
        document_begin(document, PIECE_ITEM);
        name_constraint(document, model, problem->cones[k].source);
    }
    for (Index k = 0; k < model->claim_count && outcome->conflict; k++) {
        for (Index cone = 0; cone < problem->cone_count && last != k; cone++) {
            const Claim *claim =
                outcome->conflict[cone] ? model->constraints[problem->cones[cone].source].claim : NULL;
            if (!claim || claim->number != k)
                continue;
            last = k;
            document_begin(document, PIECE_ITEM);
            name_constraint(document, model, claim->constraint);
            document_text(document, "%s",
                          claim->quantifier ? ", at the points below"
                                            : ": some weighted sum of its coefficients is "
                                              "negative, and that of no sum of squares is");
        }
    }
}

lmi_error explain_squares_solved(Document *document, const Subject *subject, const Solved *solved)
{
    const Model *model = subject->model;
    const Outcome *outcome = solved->outcome;
    Point point;
    TRY(point_start(document->arena, model, &outcome->point, NULL, &point));
    if (outcome->status == LMI_INFEASIBLE)
        tell_conflict(document, model, outcome);
    for (Index k = 0; k < index_min(model->claim_count, MOST_CLAIMS); k++) {
        Speller s = speller_of(document->arena, model, model->claims[k]);
        bool has_squares = outcome->point_is_feasible && certificate_exists(&model->certificates[k]);
        bool has_points = model->contacts && model->contacts[k].points.cols > 0;
        if (has_squares || has_points)
            add_title(document, model, model->claims[k]);
        if (has_squares)
            TRY(tell_squares(document, &point, model->claims[k]));
        if (!has_points)
            continue;
        document_block(document, PIECE_PARAGRAPH, "%s",
                       outcome->status == LMI_INFEASIBLE
                           ? "The constraints conflict even if this one need hold only at these points:"
                           : "The bound on the objective stands even if this constraint need hold only at "
                             "these points:");
        tell_points(document, &s, &model->contacts[k]);
    }
    return LMI_OK;
}
