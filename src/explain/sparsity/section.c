/* The sparsity: which blocks have zeros to exploit, their cliques, and what those save. */
#include <math.h>

#include "src/explain/lowering/steps.h"
#include "src/explain/sparsity/figures.h"

enum { MOST_PORTRAITS = 3, MOST_DRAWN_FILL = 30 };

/* What a set of cliques amounts to. */
typedef struct {
    Index count, largest;
    Index entries; /* in one triangle of the pattern that they cover */
    double cubes, seconds;
} Tally;

static Tally tally_of(const CliqueTree *tree)
{
    Tally tally = {.count = tree->cliques.count};
    for (Index k = 0; k < tally.count; k++) {
        Index order = clique_order(&tree->cliques, k);
        Index shared = clique_separator_order(tree, k);
        tally.largest = index_max(tally.largest, order);
        tally.entries += triangle_count(order) - triangle_count(shared);
        tally.cubes += (double)order * (double)order * (double)order;
        tally.seconds += tree->cost(order, 2 * triangle_count(shared));
    }
    return tally;
}

static Tally whole_tally(const MatrixBlock *block)
{
    Index n = block_cone(block)->order;
    return (Tally){1, n, triangle_count(n), (double)n * (double)n * (double)n, block->policy.cost(n, 0)};
}

static bool is_sparse(const MatrixBlock *block)
{
    return block_cone(block)->count < full_count(block_cone(block));
}

static void say_seconds(Document *document, double seconds)
{
    static const char *const units[] = {"s", "ms", "µs"};
    int unit = 0;
    for (; unit < 2 && seconds < 1; unit++)
        seconds *= 1000;
    document_text(document, "%.*f %s", seconds < 9.95, seconds, units[unit]);
}

static void head_block(Document *document, const Subject *subject, const MatrixBlock *block)
{
    bool is_part = block_cone(block)->order < block->input_order;
    if (!subject->model) {
        document_block(document, PIECE_SUBSECTION, "%s block %ld",
                       is_part ? "A part of semidefinite" : "Semidefinite", block->source + 1);
        return;
    }
    document_block(document, PIECE_SUBSECTION, "%s of ", is_part ? "A block" : "The block");
    if (block->source < subject->summary->constraint_count)
        name_constraint(document, subject->model, block->source);
    else
        document_text(document, "a convex function");
}

static void describe_pattern(Document *document, const MatrixBlock *block)
{
    const Cone *cone = block_cone(block);
    document_block(
        document, PIECE_PARAGRAPH,
        "It has order %ld, and its pattern holds %ld of the %ld entries on and below the diagonal (%.2g%%).",
        cone->order, cone->count, full_count(cone),
        fmin(100 * (double)cone->count / (double)full_count(cone), 99));
    if (cone->order < block->input_order)
        document_text(document, " Presolve cut it from a block of order %ld, whose row numbers it keeps.",
                      block->input_order);
}

static void describe_ordering(Document *document, const Portrait *portrait, Index fill)
{
    document_block(document, PIECE_PARAGRAPH, "The rows are ordered by %s. Eliminating them in that order ",
                   portrait->steps.ordering == ORDER_DISSECTION ? "nested dissection" : "minimum degree");
    if (fill == 0)
        document_text(document, "fills nothing, so the pattern is already chordal.");
    else
        document_text(document, "fills %ld zero%s below the diagonal, which makes the pattern chordal.", fill,
                      plural(fill));
}

static void show_graph(Document *document, const Portrait *portrait, Index fill)
{
    Index group = rows_per_vertex(portrait->block);
    bool with_fill = group == 1 && fill > 0 && fill <= MOST_DRAWN_FILL;
    if (group == 0)
        return;
    add_graph_figure(document, portrait, group, with_fill);
    if (group == 1)
        document_text(document,
                      "The graph: a vertex for each row, and an edge for each entry below the diagonal.");
    else
        document_text(document,
                      "The graph, with %ld rows to a vertex: vertex 1 is rows 1–%ld, and so on. An edge "
                      "stands for the entries between two such groups.",
                      group, group);
    if (fill > 0)
        document_text(document, with_fill ? " The broken lines are fill." : " The fill is left out.");
}

static void show_cliques(Document *document, const Portrait *portrait, int which)
{
    const Outline *outline = &portrait->outlines[which];
    const char *stage = !portrait->block->policy.merge ? ""
                        : which == 0                   ? " before merging"
                                                       : " after merging";
    add_clique_figure(document, portrait, which);
    document_text(document, "The tree of the %ld cliques%s.", outline->tree->cliques.count, stage);
    if (outline->count < outline->tree->cliques.count)
        document_text(document, " Only the part near the root is shown.");
    if (which == 0)
        document_text(document, " A row that is in two cliques is in all those between them.");
}

/* Each tree stands between the two pictures in which its cliques light up. */
static void show_figures(Document *document, const Portrait *portrait, Index fill)
{
    add_pattern_figure(document, portrait);
    document_text(document, "The aggregate pattern.");
    if (portrait->outlines[0].count > 1)
        show_cliques(document, portrait, 0);
    show_graph(document, portrait, fill);
    if (portrait->outline_count < 2)
        return;
    Index added = tally_of(&portrait->steps.merged).entries - tally_of(&portrait->steps.unmerged).entries;
    show_cliques(document, portrait, 1);
    add_merging_figure(document, portrait);
    document_text(document, "Merging treats %ld more zero%s below the diagonal as part of the pattern.",
                  added, plural(added));
}

static void add_row(Document *document, const char *name, Tally tally, bool is_timed)
{
    document_begin(document, PIECE_ROW);
    document_block(document, PIECE_CELL, "%s", name);
    document_block(document, PIECE_CELL, "%ld", tally.count);
    document_block(document, PIECE_CELL, "%ld", tally.largest);
    document_block(document, PIECE_CELL, "%ld", tally.entries);
    document_block(document, PIECE_CELL, tally.cubes < 1e6 ? "%.0f" : "%.1e", tally.cubes);
    if (!is_timed)
        return;
    document_begin(document, PIECE_CELL);
    say_seconds(document, tally.seconds);
}

static void tabulate(Document *document, const Portrait *portrait, bool is_timed)
{
    document_head_row(document, (const char *[]){"", "blocks", "largest", "distinct entries", "sum of cubes",
                                                 is_timed ? "predicted time" : NULL, NULL});
    add_row(document, "whole", whole_tally(portrait->block), is_timed);
    add_row(document, "cliques", tally_of(&portrait->steps.unmerged), is_timed);
    if (portrait->outline_count > 1)
        add_row(document, "merged", tally_of(&portrait->steps.merged), is_timed);
}

static void say_saving(Document *document, double speedup)
{
    document_text(document, " Its projections are predicted to ");
    if (speedup >= 1.05)
        document_text(document, "be %.*f times as fast as on the whole block.", speedup < 9.95, speedup);
    else if (1 / speedup >= 1.05)
        document_text(document,
                      "take %.1f times as long as on the whole block, so splitting does not pay here.",
                      1 / speedup);
    else
        document_text(document, "take about as long as on the whole block.");
}

static void conclude(Document *document, const Portrait *portrait, Form form, bool is_admm)
{
    const MatrixBlock *block = portrait->block;
    Tally merged = tally_of(&portrait->steps.merged);
    document_begin(document, PIECE_PARAGRAPH);
    if (block->is_kept_whole) {
        document_text(document,
                      "The interior-point method keeps this block whole: the equalities that would tie "
                      "its cliques together are not worth their cost.");
    } else if (portrait->steps.unmerged.cliques.count == 1) {
        document_text(document, "The fill leaves no zero, so the block stays whole.");
    } else if (merged.count == 1) {
        document_text(document,
                      "The block stays whole: each clique has a cost of its own, and here they would save "
                      "nothing. ");
        document_code(document, "--merge off");
        document_text(document, " splits it anyway.");
    } else if (block->is_split_by_form) {
        document_text(document,
                      "The %s form would make this block dense, so it is split first: the solver gets %ld "
                      "blocks, the largest of order %ld.",
                      form_name(form), merged.count, merged.largest);
    } else {
        document_text(document, "%s works on %ld cliques, the largest of order %ld.",
                      is_admm ? "ADMM" : "The interior-point method", merged.count, merged.largest);
    }
    if (is_admm && merged.count > 1 && !block->is_split_by_form)
        say_saving(document, whole_tally(block).seconds / merged.seconds);
}

static lmi_error find_cliques(Arena *scratch, Portrait *portrait)
{
    const MatrixBlock *block = portrait->block;
    CliqueSteps *steps = &portrait->steps;
    TRY(clique_steps_of(scratch, block->problem, block->cone, &block->policy, steps));
    Index merged = steps->merged.cliques.count;
    portrait->outline_count = merged > 1 && merged < steps->unmerged.cliques.count ? 2 : 1;
    for (int k = 0; k < portrait->outline_count; k++)
        TRY(outline_of(scratch, k == 0 ? &steps->unmerged : &steps->merged, &portrait->outlines[k]));
    return LMI_OK;
}

static lmi_error portray(Document *document, Arena *scratch, const Subject *subject,
                         const MatrixBlocks *blocks, Index number)
{
    const MatrixBlock *block = &blocks->items[number];
    Portrait portrait = {.block = block, .number = number + 1};
    bool is_admm = subject->options->method != METHOD_IPM;
    Index fill = 0;
    head_block(document, subject, block);
    describe_pattern(document, block);
    if (block->policy.decompose) {
        TRY(find_cliques(scratch, &portrait));
        fill = tally_of(&portrait.steps.unmerged).entries - block_cone(block)->count;
        describe_ordering(document, &portrait, fill);
    }
    show_figures(document, &portrait, fill);
    if (!block->policy.decompose)
        return LMI_OK;
    tabulate(document, &portrait, is_admm);
    conclude(document, &portrait, blocks->form, is_admm);
    return LMI_OK;
}

static void count_blocks(Document *document, const MatrixBlocks *blocks, Index sparse)
{
    Index dense = blocks->count - sparse;
    Index largest = 0;
    for (Index b = 0; b < blocks->count; b++)
        if (!is_sparse(&blocks->items[b]))
            largest = index_max(largest, block_cone(&blocks->items[b])->order);
    document_block(document, PIECE_PARAGRAPH, "After presolve there ");
    if (blocks->count == 0)
        document_text(document, "is no semidefinite block");
    else if (blocks->count == 1)
        document_text(document, "is one semidefinite block, and it is %s", sparse ? "sparse" : "dense");
    else if (dense == 0 || sparse == 0)
        document_text(document, "are %ld semidefinite blocks, %s %s", blocks->count,
                      blocks->count == 2 ? "both" : "all", sparse ? "sparse" : "dense");
    else
        document_text(document, "are %ld semidefinite blocks: %ld sparse, and %ld dense", blocks->count,
                      sparse, dense);
    if (dense > 0)
        document_text(document, ", of order %s%ld", dense > 1 ? "at most " : "", largest);
    document_text(document, sparse > 0 ? "." : ". So there is nothing to split into cliques.");
    if (sparse > MOST_PORTRAITS)
        document_text(document, " The %d largest sparse ones are shown.", MOST_PORTRAITS);
}

static void introduce(Document *document, const Options *options)
{
    document_block(
        document, PIECE_PARAGRAPH,
        "A block's aggregate pattern is its diagonal and the places where any data matrix is not zero. ");
    if (options->chordal == SWITCH_OFF) {
        document_text(document, "With ");
        document_code(document, "--chordal off");
        document_text(document, " no block is split into cliques.");
        return;
    }
    document_text(
        document,
        "A clique is a set of rows on which the pattern is dense. If every cycle of four or more rows has a "
        "chord, the pattern is chordal, and one small semidefinite condition for each maximal clique can "
        "replace the large one. The work on a block grows as the cube of its order.");
    if (options->merge == SWITCH_ON)
        document_text(document,
                      " Neighbouring cliques are merged where one is predicted to be faster than two.");
    if (options->method == METHOD_LOWRANK)
        document_block(document, PIECE_PARAGRAPH,
                       "The cliques and times below are ADMM's. The low-rank method needs no cliques.");
    if (options->method != METHOD_AUTO)
        return;
    document_block(document, PIECE_PARAGRAPH,
                   "The cliques and times below are ADMM's. A solve may choose the low-rank method, which "
                   "needs none, or the "
                   "interior-point method, whose cliques ");
    document_code(document, "--method ipm");
    document_text(document, " shows.");
}

static void say_ipm_saving(Document *document, const MatrixBlocks *blocks)
{
    document_block(document, PIECE_PARAGRAPH,
                   "An interior-point iteration on the whole problem is predicted to take ");
    say_seconds(document, blocks->ipm_seconds);
    document_text(document, ". Without splitting it would take %s",
                  blocks->unsplit_is_bound ? "at least " : "");
    say_seconds(document, blocks->unsplit_seconds);
    document_text(document, ".");
}

/* The first of the largest sparse blocks that are not yet shown, or NO_INDEX. */
static Index next_to_show(const MatrixBlocks *blocks, const bool *is_shown)
{
    Index best = NO_INDEX;
    for (Index b = 0; b < blocks->count; b++) {
        const MatrixBlock *block = &blocks->items[b];
        if (is_shown[b] || !is_sparse(block))
            continue;
        if (best == NO_INDEX || block_cone(block)->order > block_cone(&blocks->items[best])->order)
            best = b;
    }
    return best;
}

lmi_error explain_sparsity(Document *document, const Subject *subject)
{
    Arena *scratch = NULL;
    MatrixBlocks blocks;
    bool *is_shown = NULL;
    Index sparse = 0;
    TRY(arena_child(document->arena, &scratch));
    TRY(matrix_blocks_of(scratch, subject, &blocks));
    ALLOCATE(scratch, is_shown, blocks.count);
    for (Index b = 0; b < blocks.count; b++)
        sparse += is_sparse(&blocks.items[b]);

    count_blocks(document, &blocks, sparse);
    if (sparse > 0)
        introduce(document, subject->options);
    for (Index shown = 0; shown < index_min(sparse, MOST_PORTRAITS); shown++) {
        Index b = next_to_show(&blocks, is_shown);
        TRY(context_check(arena_context(scratch)));
        is_shown[b] = true;
        TRY(portray(document, scratch, subject, &blocks, b));
    }
    if (blocks.ipm_seconds > 0)
        say_ipm_saving(document, &blocks);
    arena_free(scratch);
    return LMI_OK;
}
