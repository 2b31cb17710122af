/* A certificate of infeasibility, told as a proof by contradiction. */
#include <math.h>

#include "lang/eval/model.h"
#include "src/explain/solve/combination.h"
#include "src/explain/solve/parts.h"
#include "src/explain/solve/spectrum.h"
#include "src/explain/solve/words.h"
#include "src/linalg/vector.h"

/* A cell within this factor of what its column fails to cancel is shown as 0. */
#define ROUNDING_FACTOR 10

typedef struct {
    Document *document;
    const Pairs *pairs;
    Combination sum;
    bool has_kind[CONE_SEMIDEFINITE + 1];
    bool has_added; /* the proof uses what convex functions add */
    Index listed;   /* the first products, which get a row */
} Proof;

static const Pair *pair_of(const Proof *proof, Index product)
{
    Index constraint = proof->sum.products[product].constraint;
    return constraint == NO_INDEX ? NULL : &proof->pairs->pairs[constraint];
}

static bool has_only_equalities(const Proof *proof)
{
    return !proof->has_added && !proof->has_kind[CONE_NONNEGATIVE] && !proof->has_kind[CONE_SECOND_ORDER] &&
           !proof->has_kind[CONE_SEMIDEFINITE];
}

static lmi_error say_product(const Proof *proof, Index product)
{
    if (pair_of(proof, product))
        return say_constraint(proof->document, proof->pairs, proof->sum.products[product].constraint);
    document_text(proof->document, "what the convex functions imply");
    return LMI_OK;
}

/* Between "the constraint" and the first one's name. */
static const char *preposition(const Proof *proof)
{
    const Model *model = proof->pairs->subject->model;
    const Constraint *own = model ? &model->constraints[proof->sum.products[0].constraint] : NULL;
    return own && (pair_of(proof, 0)->summary->label || constraint_whole_variable(own)) ? "" : "of ";
}

static lmi_error tell_supposition(const Proof *proof)
{
    Document *document = proof->document;
    Index count = proof->sum.count;
    document_block(document, PIECE_PARAGRAPH, "Suppose that some point met ");
    if (pair_of(proof, 0))
        document_text(document, "the constraint%s %s", plural(count - proof->has_added), preposition(proof));
    for (Index k = 0; k < proof->listed; k++) {
        if (k > 0)
            document_text(document, "%s", k + 1 < count ? ", " : " and ");
        TRY(say_product(proof, k));
    }
    if (proof->listed < count)
        document_text(document, " and %ld more", count - proof->listed);
    document_text(document, ".");
    Index unused = proof->pairs->count - count + proof->has_added;
    if (unused > 0)
        document_text(document, " The argument does not need the other %s.",
                      unused > 1 ? "constraints" : "constraint");
    return LMI_OK;
}

/* The smallest multiplier, or an entry just large enough to make the sum's negative constant. */
static double least_that_matters(const Proof *proof)
{
    const Pairs *pairs = proof->pairs;
    double least = 1;
    for (const Pair *pair = pairs->pairs; pair < pairs->pairs + pairs->count; pair++) {
        double size = vector_largest(pair->block->count, pair->multiplier.values);
        least = size > 0 ? fmin(least, size) : least;
    }
    double data = vector_largest(problem_entries(pairs->problem), pairs->problem->c);
    if (!proof->sum.needs_strictness && proof->sum.constant < 0 && data > 0)
        least = fmin(least, -proof->sum.constant / data);
    return least;
}

static bool has_complex_product(const Proof *proof)
{
    const Model *model = proof->pairs->subject->model;
    for (Index k = 0; model && k < proof->sum.count; k++)
        if (pair_of(proof, k) && model->constraints[proof->sum.products[k].constraint].expr->is_complex)
            return true;
    return false;
}

static lmi_error tell_multiplication(const Proof *proof)
{
    Document *document = proof->document;
    Index left_out = proof->sum.count - proof->has_added;
    double matters = least_that_matters(proof);
    document_block(document, PIECE_PARAGRAPH,
                   "Step 1. Take each slack, which is %s, and multiply it by its multiplier",
                   has_only_equalities(proof) ? "the left side minus the right"
                   : proof->has_kind[CONE_FREE]
                       ? "the larger side minus the smaller, or for an equality the left minus the right"
                       : "the larger side minus the smaller");
    document_text(document, ". For matrices and vectors, multiply entry by entry and add up.");
    if (has_complex_product(proof))
        document_text(document,
                      " Conjugate a complex multiplier first, and keep the real part of the result.");
    for (Index k = 0; k < proof->listed; k++) {
        Index constraint = proof->sum.products[k].constraint;
        if (constraint == NO_INDEX || !multiplier_fits(proof->pairs, constraint))
            continue;
        TRY(show_multiplier(document, proof->pairs, constraint, matters));
        left_out--;
    }
    if (left_out > 0) {
        document_block(document, PIECE_PARAGRAPH, "Not written out: %ld multiplier%s; see ", left_out,
                       plural(left_out));
        document_code(document, "lmi solve --json");
        document_text(document, ".");
    }
    return LMI_OK;
}

static void tell_signs(const Proof *proof)
{
    Document *document = proof->document;
    document_block(document, PIECE_PARAGRAPH, "Step 2. At the supposed point, %s.",
                   has_only_equalities(proof) ? "each slack is zero, and so is each product"
                                              : "no product is negative");
    if (proof->has_kind[CONE_SEMIDEFINITE])
        document_text(document,
                      " An LMI's slack and multiplier are both semidefinite, and the inner product of two "
                      "such matrices is at least zero.");
    if (proof->has_kind[CONE_SECOND_ORDER])
        document_text(document,
                      " Two vectors of a second-order cone have an inner product of at least zero.");
    if (proof->has_kind[CONE_NONNEGATIVE])
        document_text(document, " A scalar inequality's slack and multiplier are both at least zero.");
    if (proof->has_kind[CONE_FREE] && !has_only_equalities(proof))
        document_text(document, " An equality's slack is zero, so its multiplier may have any sign.");
    if (proof->has_added)
        document_text(document, " Each convex function is an unknown, with inequalities of its own that have "
                                "multipliers too.");
    if (proof->sum.needs_strictness)
        document_text(document,
                      " A strict inequality with a multiplier other than zero gives a product above "
                      "zero, so the sum is positive.");
}

static double beyond_leftover(double value, double leftover)
{
    return fabs(value) <= ROUNDING_FACTOR * fabs(leftover) ? 0 : value;
}

static void add_cells(const Proof *proof, const Product *product)
{
    const Combination *sum = &proof->sum;
    for (Index j = 0; j < sum->unknown_count && sum->has_columns; j++) {
        double leftover = 0;
        for (Index k = 0; k < sum->count; k++)
            leftover += sum->products[k].coefficients[j];
        number_cell(proof->document, beyond_leftover(product->coefficients[j], leftover));
    }
    number_cell(proof->document,
                beyond_leftover(product->constant, sum->needs_strictness ? sum->constant : 0));
}

static void add_other_products(const Proof *proof)
{
    const Combination *sum = &proof->sum;
    Product others = {0};
    for (Index k = proof->listed; k < sum->count; k++) {
        others.constant += sum->products[k].constant;
        vector_add(MOST_COLUMNS, 1, sum->products[k].coefficients, others.coefficients);
    }
    document_begin(proof->document, PIECE_ROW);
    document_block(proof->document, PIECE_CELL, "%ld more", sum->count - proof->listed);
    add_cells(proof, &others);
}

static double shown_constant(const Proof *proof)
{
    return proof->sum.needs_strictness ? 0 : proof->sum.constant;
}

static lmi_error tabulate_products(const Proof *proof)
{
    Document *document = proof->document;
    const Combination *sum = &proof->sum;
    document_head_row(document, (const char *[]){"product", NULL});
    for (Index j = 0; j < sum->unknown_count && sum->has_columns; j++) {
        document_begin(document, PIECE_CELL);
        say_unknown(document, proof->pairs, sum->unknowns[j]);
    }
    document_block(document, PIECE_CELL, "constant");
    for (Index k = 0; k < proof->listed; k++) {
        document_begin(document, PIECE_ROW);
        document_begin(document, PIECE_CELL);
        TRY(say_product(proof, k));
        add_cells(proof, &sum->products[k]);
    }
    if (proof->listed < sum->count)
        add_other_products(proof);
    document_begin(document, PIECE_ROW);
    document_block(document, PIECE_CELL, "sum");
    add_cells(proof, &(Product){.constant = sum->constant});
    return LMI_OK;
}

static lmi_error tell_sum(const Proof *proof)
{
    Document *document = proof->document;
    const Combination *sum = &proof->sum;
    document_block(document, PIECE_PARAGRAPH, "Step 3. Add the products. ");
    if (sum->unknown_count == 0)
        document_text(document,
                      "No variable appears in them: the multipliers pick out a part that is constant.");
    else if (sum->count == 1)
        document_text(document,
                      "There is only one, and in it the coefficient of every unknown comes to zero.");
    else if (sum->has_columns)
        document_text(document,
                      "Each is affine in the unknowns, with the coefficients below, and in the sum every "
                      "unknown cancels.");
    else
        document_text(document,
                      "They hold %ld unknowns, and in the sum every one cancels. Only the constants "
                      "remain.",
                      sum->unknown_count);
    return sum->count > 1 ? tabulate_products(proof) : LMI_OK;
}

static void tell_contradiction(const Proof *proof)
{
    Document *document = proof->document;
    Arena *arena = document->arena;
    bool is_strict = proof->sum.needs_strictness;
    const char *relation = has_only_equalities(proof) ? "=" : "≤";
    document_block(document, PIECE_PARAGRAPH,
                   "Step 4. So the sum is %.*g at every point, and step 2 says that", SHOWN_DIGITS,
                   shown_constant(proof));
    document_display(document, ROW(arena, formula_number(arena, 0, 1),
                                   formula_symbol(arena, is_strict ? "<" : relation),
                                   formula_number(arena, shown_constant(proof), SHOWN_DIGITS)));
    document_block(document, PIECE_PARAGRAPH, "That is false, so there is no such point.");
    if (is_strict)
        document_text(document,
                      " The argument needs the strictness: it does not rule out a point with no margin.");
}

/* The most negative eigenvalue of a multiplier, or 0. */
static lmi_error find_defect(const Proof *proof, double *defect)
{
    *defect = 0;
    for (Index k = 0; k < proof->sum.count; k++) {
        const Pair *pair = pair_of(proof, k);
        double least = 0;
        if (pair && pair->kind != CONE_FREE)
            TRY(least_eigenvalue(proof->document->arena, pair, &pair->multiplier, USER_UNITS, &least));
        *defect = fmin(*defect, least);
    }
    return LMI_OK;
}

static void tell_bound(const Proof *proof)
{
    Document *document = proof->document;
    double bound = proof->pairs->solved->outcome->margin_bound;
    document_text(
        document,
        " The solver's own check is made with 32 digits. It shows that no point meets the constraints");
    if (bound > 0) {
        document_text(document,
                      ", for data that differ from these by a relative %.1e at most, which is their "
                      "rounding. The result gives that as ",
                      bound);
        document_code(document, "margin_bound");
    }
    document_text(document, ".");
}

static lmi_error tell_rounding(const Proof *proof)
{
    Document *document = proof->document;
    const Combination *sum = &proof->sum;
    double defect = 0;
    TRY(find_defect(proof, &defect));
    document_block(document, PIECE_PARAGRAPH, "The numbers above are rounded.");
    if (sum->leftover > 0)
        document_text(document, " The sum in fact keeps coefficients of up to %.1e.", sum->leftover);
    if (sum->needs_strictness && sum->constant != 0)
        document_text(document, " Its constant is %.1e.", sum->constant);
    if (defect < 0)
        document_text(document, " A multiplier has the eigenvalue %.1e, below zero.", defect);
    tell_bound(proof);
    return LMI_OK;
}

/* One constraint without variables needs no argument. */
static bool is_false_constant(const Proof *proof)
{
    const Pair *pair = proof->sum.count == 1 ? pair_of(proof, 0) : NULL;
    if (!pair || proof->pairs->problem->asked != SIDE_DUAL)
        return false;
    const Cone *cone = &proof->pairs->problem->cones[pair->cone];
    const Index *start = proof->pairs->problem->A.start + cone->first;
    return start[0] == start[cone->count];
}

static lmi_error tell_false_constant(const Proof *proof)
{
    Document *document = proof->document;
    const Problem *problem = proof->pairs->problem;
    Pair pair = *pair_of(proof, 0);
    Block own = cone_pattern(problem, pair.cone);
    double margin = 0;
    pair.block = &own;
    pair.slack = (Factor){.values = problem->c + problem->cones[pair.cone].first};
    TRY(least_eigenvalue(document->arena, &pair, &pair.slack, USER_UNITS, &margin));
    document_block(document, PIECE_PARAGRAPH, "No variable has any effect on the constraint %s",
                   preposition(proof));
    TRY(say_product(proof, 0));
    document_text(document, ", and it is false as it stands: ");
    if (pair.kind == CONE_FREE)
        document_text(document, "its two sides differ by %.*g.", SHOWN_DIGITS, -margin);
    else
        document_text(document, "its larger side minus its smaller %s %.*g, which is %s.",
                      pair.kind == CONE_SEMIDEFINITE ? "has the eigenvalue" : "comes to", SHOWN_DIGITS,
                      margin + 0.0, margin < 0 ? "negative" : "no margin to speak of");
    return LMI_OK;
}

lmi_error tell_certificate(Document *document, const Pairs *pairs)
{
    Proof proof = {.document = document, .pairs = pairs};
    TRY(combination_of(document->arena, pairs, &proof.sum));
    proof.listed = index_min(proof.sum.count, MOST_ADDENDS);
    for (Index k = 0; k < proof.sum.count; k++) {
        const Pair *pair = pair_of(&proof, k);
        *(pair ? &proof.has_kind[pair->kind] : &proof.has_added) = true;
    }
    document_block(document, PIECE_SUBSECTION, "Why there is no solution");
    if (is_false_constant(&proof))
        return tell_false_constant(&proof);
    TRY(tell_supposition(&proof));
    TRY(tell_multiplication(&proof));
    tell_signs(&proof);
    TRY(tell_sum(&proof));
    tell_contradiction(&proof);
    return tell_rounding(&proof);
}
