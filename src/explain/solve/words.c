#include "src/explain/solve/words.h"

#include <math.h>
#include <string.h>

#include "src/chordal/completion.h"
#include "src/explain/lowering/steps.h"
#include "src/explain/solve/spectrum.h"
#include "src/linalg/matrix/entries.h"

enum { MOST_SHOWN_ORDER = 6, MOST_SHOWN_COMPLEX_ORDER = 3, MOST_SHOWN_LENGTH = 10 };

/* Beside the diagonal entries of its row and column, a smaller entry is shown as 0. */
#define NEGLIGIBLE 1e-6

/* So is a row whose diagonal entry is below this share of the largest, in the user's units and in balanced
 * ones. Where presolve has forced a row to zero, such a row carries the argument; so its entries must also be
 * below the second share of what matters. */
#define NEGLIGIBLE_ROW 1e-8
#define NEGLIGIBLE_IN_ROW 1e-4

static const char *condition_of(const Constraint *constraint)
{
    if (!node_is_relation(constraint->node))
        return ": psd";
    return constraint->strict ? "> 0" : ">= 0";
}

/* One without a label is best known by its variable, if it says only that this is semidefinite. */
static bool say_variable(Document *document, const Pairs *pairs, Index constraint, bool is_alone)
{
    const Model *model = pairs->subject->model;
    const ConstraintSummary *own = pairs->pairs[constraint].summary;
    const Variable *whole =
        model && !own->label ? constraint_whole_variable(&model->constraints[constraint]) : NULL;
    if (whole)
        document_code(document, arena_format(document->arena, "%s %s", is_alone ? whole->title : whole->name,
                                             condition_of(&model->constraints[constraint])));
    return whole != NULL;
}

static void say_place(Document *document, const Pairs *pairs, Index constraint)
{
    const ConstraintSummary *own = pairs->pairs[constraint].summary;
    if (own->label && pairs->subject->model)
        document_code(document, own->label);
    else if (own->label)
        document_text(document, "%s", own->label);
    else
        document_text(document, "line %ld", own->line);
    if (!own->label && strcmp(own->file, pairs->subject->source->name) != 0)
        document_text(document, " of %s", last_in_path(own->file));
}

void say_statement(Document *document, const Pairs *pairs, Index constraint)
{
    if (!say_variable(document, pairs, constraint, false))
        say_place(document, pairs, constraint);
}

/* A chain such as 0 <= x <= 1 makes neighbours with one name. */
static bool are_chained(const Pairs *pairs, Index first, Index second)
{
    if (first < 0 || second >= pairs->count)
        return false;
    const ConstraintSummary *a = pairs->pairs[first].summary;
    const ConstraintSummary *b = pairs->pairs[second].summary;
    const Constraint *own = pairs->subject->model->constraints;
    return a->line == b->line && a->file == b->file && a->label == b->label &&
           own[first].node != own[second].node && own[first].pass == own[second].pass;
}

lmi_error say_constraint(Document *document, const Pairs *pairs, Index constraint)
{
    const char *pass = NULL;
    bool is_variable = say_variable(document, pairs, constraint, true);
    if (!is_variable)
        say_place(document, pairs, constraint);
    if (!pairs->subject->model)
        return LMI_OK;
    Index first = constraint;
    while (are_chained(pairs, first - 1, first))
        first--;
    if (!is_variable && (first < constraint || are_chained(pairs, constraint, constraint + 1)))
        document_text(document, ", part %ld", constraint - first + 1);
    TRY(model_constraint_pass(document->arena, pairs->subject->model, constraint, &pass));
    if (pass && pass[0])
        document_text(document, " (%s)", pass);
    return LMI_OK;
}

void say_unknown(Document *document, const Pairs *pairs, Index unknown)
{
    if (pairs->subject->model)
        name_unknown(document, pairs->subject->model, unknown);
    else
        document_text(document, "unknown %ld", unknown + 1);
}

void number_cell(Document *document, double value)
{
    if (isnan(value))
        document_block(document, PIECE_CELL, "unknown");
    else
        document_block(document, PIECE_CELL, "%.*g", SHOWN_DIGITS, value + 0.0);
}

bool multiplier_fits(const Pairs *pairs, Index constraint)
{
    const Pair *pair = &pairs->pairs[constraint];
    Index rows = pair->block->order;
    Index cols = pair->kind == CONE_SEMIDEFINITE ? rows : 1;
    Index most = MOST_SHOWN_ORDER;
    if (pairs->subject->model) {
        const Expr *expr = pairs->subject->model->constraints[constraint].expr;
        rows = expr->rows;
        cols = expr->cols;
        most = expr->is_complex ? MOST_SHOWN_COMPLEX_ORDER : most;
    }
    return rows * cols > 0 && (cols == 1 ? rows <= MOST_SHOWN_LENGTH : index_max(rows, cols) <= most);
}

static const Formula *scalar_formula(Arena *arena, Scalar value, double negligible)
{
    double re = fabs(creal(value)) <= negligible ? 0 : creal(value);
    double im = fabs(cimag(value)) <= negligible ? 0 : cimag(value);
    return notation_scalar(arena, re + im * I, SHOWN_DIGITS);
}

static bool is_negligible_row(const Matrix *m, const double *unit, Index row)
{
    double own = cabs(matrix_at(m, row, row));
    double largest = 0;
    double largest_balanced = 0;
    for (Index k = 0; k < m->rows; k++) {
        largest = fmax(largest, cabs(matrix_at(m, k, k)));
        largest_balanced = fmax(largest_balanced, cabs(matrix_at(m, k, k)) * unit[row] / unit[k]);
    }
    return own < NEGLIGIBLE_ROW * fmin(largest, largest_balanced);
}

static double negligible_at(const Pair *pair, const Matrix *m, double matters, Index row, Index col)
{
    if (pair->kind != CONE_SEMIDEFINITE)
        return 0;
    const double *unit = pair->multiplier.unit;
    if (is_negligible_row(m, unit, row) || is_negligible_row(m, unit, col))
        return NEGLIGIBLE_IN_ROW * (matters > 0 ? matters : sqrt(unit[row] * unit[col]));
    return NEGLIGIBLE * sqrt(cabs(matrix_at(m, row, row) * matrix_at(m, col, col)));
}

/* A column is written as a row, transposed. */
static const Formula *matrix_formula(Arena *arena, const Pair *pair, const Matrix *m, double matters)
{
    const Formula *items[MOST_SHOWN_ORDER * MOST_SHOWN_ORDER];
    for (Index row = 0; row < m->rows; row++)
        for (Index col = 0; col < m->cols; col++)
            items[row * m->cols + col] =
                scalar_formula(arena, matrix_at(m, row, col), negligible_at(pair, m, matters, row, col));
    if (m->rows == 1 && m->cols == 1)
        return items[0];
    if (m->cols > 1)
        return formula_fenced(arena, "[", formula_grid(arena, items, m->rows, m->cols), "]");
    const Formula *row = formula_fenced(arena, "[", formula_grid(arena, items, 1, m->rows), "]");
    return formula_superscript(arena, row, formula_symbol(arena, "⊤"));
}

lmi_error show_multiplier(Document *document, const Pairs *pairs, Index constraint, double matters)
{
    Arena *arena = document->arena;
    const Pair *pair = &pairs->pairs[constraint];
    bool is_certificate = pairs->solved->outcome->status == LMI_INFEASIBLE;
    AnswerRequest request = {.complete = complete_block,
                             .largest = INDEX_MAX,
                             .kind = is_certificate ? POINT_CERTIFICATE : POINT_WHOLE};
    Datum multiplier = {0};
    if (pairs->subject->model)
        TRY(model_multiplier(arena, pairs->subject->model, &pairs->point, &request, constraint, &multiplier));
    else
        TRY(factor_matrix(arena, pair, &pair->multiplier, &multiplier.matrix));
    document_display(document, matrix_formula(arena, pair, &multiplier.matrix, matters));
    document_text(document, "for ");
    return say_constraint(document, pairs, constraint);
}
