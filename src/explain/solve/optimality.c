/* What shows a point to be optimal: its multipliers, and their complementarity with the slacks. */
#include "src/explain/solve/parts.h"
#include "src/explain/solve/words.h"

enum { MOST_MULTIPLIERS = 6, MOST_ROWS = 10 };

static bool has_multiplier(const Pair *pair, const Activity *activity)
{
    return (pair->kind == CONE_FREE && !pair->is_idle) || activity->count[STATE_ACTIVE] > 0;
}

void tell_gap(Document *document)
{
    document_block(document, PIECE_SUBSECTION, "Multipliers");
    document_block(
        document, PIECE_PARAGRAPH,
        "No point meets every inequality strictly, so strong duality may fail: the dual problem's best "
        "value may fall short of the optimum, or never be reached. The bound comes from a smaller model "
        "with the same feasible points, which leaves out the part of each slack that is always zero. That "
        "is called facial reduction. Its multipliers need not be those of this model.");
}

lmi_error tell_multipliers(Document *document, const Pairs *pairs, const Activity *activities)
{
    Index shown = 0;
    Index left_out = 0;
    double bound = 0;
    TRY(pairs_dual_value(document->arena, pairs, &bound));
    document_block(document, PIECE_SUBSECTION, "Multipliers");
    document_block(document, PIECE_PARAGRAPH, "The multipliers solve the dual problem, with the value %.*g.",
                   objective_digits(pairs->solved->outcome), bound + 0.0);
    document_block(
        document, PIECE_PARAGRAPH,
        "To the tolerance, that bounds the objective at every feasible point. A multiplier is "
        "also a price: the rate at which the best value moves as its constraint is shifted, or a "
        "bound on it if other multipliers would do as well. An inactive constraint has the price zero.");
    for (Index k = 0; k < pairs->count; k++) {
        if (!has_multiplier(&pairs->pairs[k], &activities[k]))
            continue;
        bool is_shown = shown < MOST_MULTIPLIERS && multiplier_fits(pairs, k);
        if (is_shown)
            TRY(show_multiplier(document, pairs, k, 0));
        shown += is_shown;
        left_out += !is_shown;
    }
    if (left_out > 0) {
        document_block(document, PIECE_PARAGRAPH, "Not written out: %ld multiplier%s. ", left_out,
                       plural(left_out));
        document_code(document, pairs->subject->model ? "report Z = dual(label)" : "lmi solve -o FILE.sol");
        document_text(document, " gives %s.", pairs->subject->model ? "any of them" : "them all");
    }
    return LMI_OK;
}

static void rank_cell(Document *document, Index rank)
{
    if (rank == NO_INDEX)
        document_block(document, PIECE_CELL, "not computed");
    else
        document_block(document, PIECE_CELL, "%ld", rank);
}

static lmi_error add_row(Document *document, const Pairs *pairs, Index constraint, const Activity *activity)
{
    const Pair *pair = &pairs->pairs[constraint];
    document_begin(document, PIECE_ROW);
    document_begin(document, PIECE_CELL);
    TRY(say_constraint(document, pairs, constraint));
    document_block(document, PIECE_CELL, "%ld", pair_order(pair));
    rank_cell(document, activity->slack_rank);
    rank_cell(document, activity->multiplier_rank);
    document_block(document, PIECE_CELL, "%.1e", pair_inner_product(pair) + 0.0);
    return LMI_OK;
}

typedef struct {
    Index lmis, ranked, filled; /* `filled`: the two ranks add up to the order */
} Count;

static void sum_up_ranks(Document *document, Count count)
{
    if (count.lmis > MOST_ROWS)
        document_block(document, PIECE_PARAGRAPH, "That leaves out %ld more LMI%s.", count.lmis - MOST_ROWS,
                       plural(count.lmis - MOST_ROWS));
    if (count.ranked == 0)
        return;
    document_block(
        document, PIECE_PARAGRAPH,
        "These ranks are numerical: an eigenvalue counts if it is well above both the tolerance and "
        "its partner in the other matrix, in balanced units. ");
    if (count.filled == count.ranked)
        document_text(document, "%s add up to the order, which is called strict complementarity.",
                      count.ranked > 1 ? "In each LMI they" : "They");
    else
        document_text(
            document,
            "In %ld of %ld LMI%s they fall short of the order: in some direction both matrices vanish, "
            "or the tolerance is too coarse to tell which does.",
            count.ranked - count.filled, count.ranked, plural(count.ranked));
}

static lmi_error tell_ranks(Document *document, const Pairs *pairs, const Activity *activities)
{
    Count count = {0};
    for (Index k = 0; k < pairs->count; k++) {
        const Pair *pair = &pairs->pairs[k];
        const Activity *activity = &activities[k];
        if (pair->kind != CONE_SEMIDEFINITE || pair->is_idle)
            continue;
        if (count.lmis == 0) {
            document_text(document,
                          " For two semidefinite matrices, that means that their product is zero, so "
                          "their ranks add up to at most their order.");
            document_head_row(document, (const char *[]){"LMI", "order", "slack rank", "multiplier rank",
                                                         "inner product", NULL});
        }
        if (count.lmis++ < MOST_ROWS)
            TRY(add_row(document, pairs, k, activity));
        count.ranked += activity->slack_rank != NO_INDEX;
        count.filled += activity->slack_rank + activity->multiplier_rank == pair_order(pair);
    }
    sum_up_ranks(document, count);
    return LMI_OK;
}

lmi_error tell_complementarity(Document *document, const Pairs *pairs, const Activity *activities)
{
    double sum = 0;
    Index inequalities = 0;
    for (const Pair *pair = pairs->pairs; pair < pairs->pairs + pairs->count; pair++) {
        if (pair->kind == CONE_FREE || pair->is_idle)
            continue;
        sum += pair_inner_product(pair);
        inequalities++;
    }
    if (inequalities == 0)
        return LMI_OK;
    document_block(document, PIECE_SUBSECTION, "Complementarity");
    document_block(
        document, PIECE_PARAGRAPH,
        "The inner product of each slack with its multiplier is a part of the gap between the value and "
        "its bound. Here they add up to %.1e. At an exact optimum each is zero.",
        sum + 0.0);
    return tell_ranks(document, pairs, activities);
}
