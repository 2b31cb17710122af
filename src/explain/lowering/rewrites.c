/* What does not become a block as it stands: functions, complex constraints, open cones and repeated rows. */
#include <string.h>

#include "lang/convex/functions.h"
#include "src/explain/lowering/steps.h"

enum { MOST_NOTES = 6 }; /* of each kind */

/* The places in the text that have had their note, so that a loop gets one. */
typedef struct {
    const Node *nodes[MOST_NOTES];
    int count;
    bool overflows;
} Noted;

static bool takes_note(Noted *noted, const Node *node)
{
    for (int k = 0; k < noted->count; k++)
        if (noted->nodes[k] == node)
            return false;
    if (noted->count == MOST_NOTES) {
        noted->overflows = true;
        return false;
    }
    noted->nodes[noted->count++] = node;
    return true;
}

static void close_notes(Document *document, const Noted *noted)
{
    if (noted->overflows)
        document_text(document, " More of this kind are treated alike.");
}

static void write_function(Document *document, const Model *model, const Use *use)
{
    bool is_convex = use->function->curvature == CONVEX;
    document_begin(document, PIECE_ITEM);
    if (use_is(use, FUNCTION_LOGDET_MEAN))
        document_text(document, "The sum of logarithms");
    else
        quote_node(document, model, use->node);
    document_text(document, " on line %s is %s, so a new unknown t %s it. %s", line_of(model, use->node).text,
                  is_convex ? "convex" : "concave",
                  use_is(use, FUNCTION_LOGDET) || use_is(use, FUNCTION_LOGDET_MEAN) ? "stands in for"
                  : is_convex ? "takes its place and stays above"
                              : "takes its place and stays below",
                  use->function->rule);
}

/* One note for each function, at its first use. */
static void write_functions(Document *document, const Model *model)
{
    enum { MOST_FUNCTIONS = 64 };
    const ConvexFunction *told[MOST_FUNCTIONS];
    int count = 0;
    for (Index k = 0; k < model->graph.use_count && count < MOST_FUNCTIONS; k++) {
        const Use *use = model->graph.uses[k];
        int place = 0;
        while (place < count && told[place] != use->function)
            place++;
        if (model->lowering->added_cones[k].count > 0 && place == count) {
            write_function(document, model, use);
            told[count++] = use->function;
        }
    }
    if (count > 0)
        document_block(document, PIECE_PARAGRAPH, "The letters in such a rule are its own, not the model's.");
}

static const Cone *cone_of(const Model *model, Index k)
{
    return &model->lowering->program.problem.cones[model->lowering->origins[k].cone];
}

static bool is_embedded(const Model *model, Index k)
{
    return model->lowering->origins[k].expr->rows != model->constraints[k].expr->rows;
}

static void note_embedded(Document *document, const Model *model, Index k)
{
    Arena *arena = document->arena;
    const Formula *re = ROW(arena, WORD("Re"), NAME("F"));
    const Formula *im = ROW(arena, WORD("Im"), NAME("F"));
    const Formula *blocks[] = {re, ROW(arena, SYMBOL("−"), im), im, re};
    Index order = model->constraints[k].expr->rows;
    document_text(
        document,
        " is a complex matrix F of order %ld. It is semidefinite just when this real matrix of order %ld is:",
        order, 2 * order);
    document_display(document, notation_matrix(arena, blocks, 2, 2));
    if (lowering_fold(model->lowering, model->constraints[k].expr->variable) && cone_of(model, k)->open)
        document_block(
            document, PIECE_PARAGRAPH,
            "Here the two copies of each part get unknowns of their own, and F is their mean. That mean is "
            "semidefinite too, and no equalities are needed to tie the copies.");
}

static bool is_symmetrized(const Model *model, Index k)
{
    return model->lowering->origins[k].is_symmetrized;
}

static void note_symmetrized(Document *document, const Model *model, Index k)
{
    document_text(document,
                  " is %s only where the equalities hold. Its block has the mean of each entry and its "
                  "mirror, which is the same there.",
                  is_embedded(model, k) ? "Hermitian" : "symmetric");
}

static bool is_open(const Model *model, Index k)
{
    return cone_of(model, k)->open && cone_of(model, k)->source == k;
}

static void note_open(Document *document, const Model *model, Index k)
{
    const Cone *cone = cone_of(model, k);
    document_text(
        document,
        " leaves %ld of the %ld entries on and below the diagonal open: nothing else uses them, so they get "
        "no unknown. They are not zero. The block holds if some choice of them makes it semidefinite, "
        "and they are filled in after the solve.",
        full_count(cone) - cone->count, full_count(cone));
}

/* What became of the entries of a constraint that goes entry by entry. */
typedef struct {
    Index mirrored, imaginary, real;
} RowCounts;

static RowCounts count_rows(const Model *model, Index k)
{
    const Row *rows = model->lowering->rows + model->lowering->origins[k].first_row;
    RowCounts counts = {0};
    for (Index r = 0; r < cone_of(model, k)->order; r++) {
        counts.mirrored += rows[r].is_mirrored;
        counts.imaginary += rows[r].is_imaginary;
        counts.real += !rows[r].is_imaginary && rows[r].row != NO_INDEX;
    }
    return counts;
}

static bool changes_rows(const Model *model, Index k)
{
    const Constraint *constraint = &model->constraints[k];
    if (constraint->kind == CONSTRAINT_LMI)
        return false;
    RowCounts counts = count_rows(model, k);
    return counts.imaginary > 0 || counts.real != expr_size(constraint->expr);
}

static void note_rows(Document *document, const Model *model, Index k)
{
    const Constraint *constraint = &model->constraints[k];
    RowCounts counts = count_rows(model, k);
    document_text(document, " has %s but needs %s.", counted(expr_size(constraint->expr), "entry").text,
                  counted(counts.real + counts.imaginary, "row").text);
    if (counts.imaginary > 0)
        document_text(document, " The real and the imaginary part of an entry each get one.");
    if (counts.mirrored > 0)
        document_text(document, " An entry that says the same as its mirror is given once.");
    if (constraint->waived > 0)
        document_text(document, " An infinite bound needs none.");
    if (model->lowering->origins[k].omits_zeros)
        document_text(document, " An entry whose two sides are always equal needs none.");
    if (counts.real + counts.imaginary < cone_of(model, k)->order)
        document_text(document, " The block has one more row, which is constant.");
}

static void write_notes(Document *document, const Model *model, bool (*applies)(const Model *, Index),
                        void (*note)(Document *, const Model *, Index))
{
    Noted noted = {0};
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        if (!applies(model, k) || !takes_note(&noted, model->constraints[k].node))
            continue;
        document_begin(document, PIECE_ITEM);
        name_source(document, model, &model->lowering->program.problem, model->lowering->origins[k].cone);
        note(document, model, k);
    }
    close_notes(document, &noted);
}

void write_rewrites(Document *document, const Model *model)
{
    write_functions(document, model);
    if (model->lowering->state_count > 0)
        document_block(
            document, PIECE_ITEM,
            "A long recursion would carry all its earlier inputs into each step. So every few steps its "
            "value "
            "gets new unknowns, and equalities that define them: %ld in all, in a block of their own.",
            model->lowering->state_count);
    write_notes(document, model, is_embedded, note_embedded);
    write_notes(document, model, is_symmetrized, note_symmetrized);
    write_notes(document, model, is_open, note_open);
    write_notes(document, model, changes_rows, note_rows);
}
