/* Sums. A long sum of sparse matrices gets an index, so that an entry costs only the addends that reach it.
 */
#include "lang/graph/rules.h"
#include "lang/syntax/limits.h"
#include "src/base/sort.h"

enum { FEW_ADDENDS = 8, FEW_ENTRIES = 16 };
#define EVERY_PLACE ((Index)-1)

typedef struct {
    Index place, addend;
} Reach;

struct SumIndex {
    Reach *items; /* ascending, so those for EVERY_PLACE come first */
    Index count, room;
};

static int compare_reaches(const void *left, const void *right)
{
    const Reach *a = left;
    const Reach *b = right;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    return (a->addend > b->addend) - (a->addend < b->addend);
}

static lmi_error index_addend(Walk *walk, SumIndex *index, const Expr *operand, Index addend)
{
    Pattern pattern = {0};
    if (index->count < MOST_ENTRIES)
        TRY(walk_pattern(walk, operand, &pattern));
    Index count = pattern.places ? pattern.count : 1;
    TRY(walk_spend(walk, 150 * (double)count));
    RESERVE(walk->arena, index->items, index->room, index->count + count);
    for (Index k = 0; k < count; k++)
        index->items[index->count++] = (Reach){pattern.places ? pattern.places[k] : EVERY_PLACE, addend};
    return LMI_OK;
}

static lmi_error find_index(Walk *walk, const Expr *sum, const SumIndex **out)
{
    Facts *facts = NULL;
    TRY(walk_facts(walk, sum, &facts));
    if (!facts->sum_index) {
        SumIndex *index = NULL;
        ALLOCATE(walk->arena, index, 1);
        RESERVE(walk->arena, index->items, index->room, sum->count);
        for (Index k = 0; k < sum->count; k++)
            TRY(index_addend(walk, index, sum->addends->items[k].operand, k));
        TRY(sort_items(walk->arena, index->items, index->count, sizeof *index->items, compare_reaches));
        facts->sum_index = index;
    }
    *out = facts->sum_index;
    return LMI_OK;
}

static lmi_error push_addend(Walk *walk, const Expr *sum, Index k, Index row, Index col)
{
    const Addend *addend = &sum->addends->items[k];
    return push_term(walk, addend->operand, row, col, addend->weight);
}

static lmi_error push_reaching(Walk *walk, const Expr *sum, const SumIndex *index, Index place, Index row,
                               Index col)
{
    Index k = 0;
    for (Index high = index->count; k < high;) {
        Index middle = k + (high - k) / 2;
        if (index->items[middle].place < place)
            k = middle + 1;
        else
            high = middle;
    }
    for (; k < index->count && index->items[k].place == place; k++)
        TRY(push_addend(walk, sum, index->items[k].addend, row, col));
    return LMI_OK;
}

lmi_error sum_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    if (expr->count <= FEW_ADDENDS || expr_size(expr) <= FEW_ENTRIES) {
        for (Index k = 0; k < expr->count; k++)
            TRY(push_addend(walk, expr, k, row, col));
        return LMI_OK;
    }
    const SumIndex *index = NULL;
    TRY(find_index(walk, expr, &index));
    TRY(push_reaching(walk, expr, index, EVERY_PLACE, row, col));
    return push_reaching(walk, expr, index, row + col * expr->rows, row, col);
}

lmi_error sum_pattern(Marks *marks)
{
    const Expr *sum = marks->expr;
    for (Index k = 0; k < sum->count; k++) {
        Pattern pattern = marks_known(marks, sum->addends->items[k].operand);
        if (!marks_expect(marks, (double)pattern.count))
            break;
        for (Index p = 0; p < pattern.count; p++)
            TRY(marks_add(marks, pattern_place(&pattern, p), 0));
    }
    return LMI_OK;
}
