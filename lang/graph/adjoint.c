#include "lang/graph/adjoint.h"

#include "lang/graph/rules.h"
#include "src/base/random.h"

enum { FEW_KEYS = 1 << 14, KEYS_FOR_A_SLOT = 8, MANY_TERMS = 1 << 12 };

lmi_error adjoint_start(Walk *walk, Adjoint *adjoint)
{
    *adjoint = (Adjoint){.walk = walk, .slot_count = 1};
    RESERVE(walk->arena, adjoint->slots, adjoint->slot_room, 1);
    RESERVE(walk->arena, adjoint->tallies, adjoint->tally_room, 1);
    adjoint_clear(adjoint);
    return LMI_OK;
}

void adjoint_clear(Adjoint *adjoint)
{
    adjoint->tallies[0] = (Tally){.slot = CONSTANT_SLOT};
    adjoint->tally_count = 1;
}

static inline Index known_slot(const Adjoint *adjoint, Index key)
{
    if (key < adjoint->low_key_room && adjoint->slot_of_low_key[key] > 0)
        return adjoint->slot_of_low_key[key];
    return index_map_find(&adjoint->slot_of_key, key);
}

lmi_error adjoint_slot(Adjoint *adjoint, const Variable *variable, Index key, Index *slot)
{
    Arena *arena = adjoint->walk->arena;
    *slot = known_slot(adjoint, key);
    if (*slot != NO_INDEX)
        return LMI_OK;
    bool is_low = key < index_max(adjoint->low_key_room, FEW_KEYS + KEYS_FOR_A_SLOT * adjoint->slot_count);
    TRY(walk_spend(adjoint->walk, is_low ? 80 : 250));
    *slot = adjoint->slot_count;
    RESERVE(arena, adjoint->slots, adjoint->slot_room, *slot + 1);
    adjoint->slots[adjoint->slot_count++] = (Slot){.key = key, .variable = variable};
    if (!is_low)
        return index_map_add(arena, &adjoint->slot_of_key, key, *slot);
    RESERVE(arena, adjoint->slot_of_low_key, adjoint->low_key_room, key + 1);
    adjoint->slot_of_low_key[key] = (int)*slot;
    return LMI_OK;
}

static void add_to_tally(Tally *tally, int lane, double sign, const Demand *demand)
{
    DoubleDouble sum = two_sum(tally->sum[lane], sign * creal(demand->weight));
    tally->sum[lane] = sum.high;
    tally->low[lane] += sum.low + sign * creal(demand->low);
    tally->size[lane] += scalar_size(demand->weight);
}

/* The rounding error of a b. */
static inline double product_error(double a, double b)
{
    return a == 0 || b == 0 || fabs(a) == 1 || fabs(b) == 1 ? 0 : fma(a, b, -(a * b));
}

/* That of a b + c d. */
static inline double products_error(double a, double b, double c, double d)
{
    return product_error(a, b) + product_error(c, d) + two_sum(a * b, c * d).low;
}

static inline void multiply_weight(Demand *demand, Scalar factor)
{
    Scalar w = demand->weight;
    demand->weight = scalar_multiply(w, factor);
    if (cimag(w) == 0 && cimag(factor) == 0)
        demand->low = creal(demand->low) * creal(factor) + product_error(creal(w), creal(factor));
    else
        demand->low = scalar_multiply(demand->low, factor) +
                      scalar_of(products_error(creal(w), creal(factor), -cimag(w), cimag(factor)),
                                products_error(creal(w), cimag(factor), cimag(w), creal(factor)));
}

static inline lmi_error reach_variable(Adjoint *adjoint, int lane, const Demand *demand)
{
    double sign = 1;
    Index key = variable_key(demand->expr->variable, demand->row, demand->col, &sign);
    if (key == NO_INDEX)
        return LMI_OK;
    Index number = known_slot(adjoint, key);
    if (number == NO_INDEX)
        TRY(adjoint_slot(adjoint, demand->expr->variable, key, &number));
    Slot *slot = &adjoint->slots[number];
    if (slot->tally >= adjoint->tally_count || adjoint->tallies[slot->tally].slot != number) {
        RESERVE(adjoint->walk->arena, adjoint->tallies, adjoint->tally_room, adjoint->tally_count + 1);
        slot->tally = adjoint->tally_count++;
        adjoint->tallies[slot->tally] = (Tally){.slot = number};
    }
    add_to_tally(&adjoint->tallies[slot->tally], lane, sign, demand);
    return LMI_OK;
}

/* Later operations come first, so all demands on an entry have arrived by the time that it is on top. */
static bool precedes(const Demand *a, const Demand *b)
{
    if (a->id != b->id)
        return a->id > b->id;
    return a->col != b->col ? a->col < b->col : a->row < b->row;
}

static lmi_error push_demand(Adjoint *adjoint, const Demand *demand)
{
    TRY(walk_spend(adjoint->walk, 8.0 * (64 - __builtin_clzl((unsigned long)adjoint->heap_count + 1))));
    RESERVE(adjoint->walk->arena, adjoint->heap, adjoint->heap_room, adjoint->heap_count + 1);
    Demand *heap = adjoint->heap;
    Index place = adjoint->heap_count++;
    for (; place > 0 && precedes(demand, &heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = *demand;
    return LMI_OK;
}

static Demand pop_demand(Adjoint *adjoint)
{
    Demand *heap = adjoint->heap;
    Demand top = heap[0];
    Index count = --adjoint->heap_count;
    Index place = 0;
    for (Index child = 1; child < count; child = 2 * place + 1) {
        if (child + 1 < count && precedes(&heap[child + 1], &heap[child]))
            child++;
        if (!precedes(&heap[child], &heap[count]))
            break;
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = heap[count];
    return top;
}

/* Cancellation is judged where weights meet. A bound carried along all paths would grow without limit in a
 * recursion such as x = A*x, and would then take true coefficients for rounding. */
static Demand pop_merged(Adjoint *adjoint)
{
    Demand merged = pop_demand(adjoint);
    double size = scalar_size(merged.weight);
    while (adjoint->heap_count > 0 && !precedes(&merged, &adjoint->heap[0])) {
        Demand next = pop_demand(adjoint);
        merged.low += next.low + scalar_of(two_sum(creal(merged.weight), creal(next.weight)).low,
                                           two_sum(cimag(merged.weight), cimag(next.weight)).low);
        merged.weight += next.weight;
        size += scalar_size(next.weight);
    }
    if (scalar_size(merged.weight) < CANCELLATION * size)
        merged.weight = 0;
    return merged;
}

static inline lmi_error send(Adjoint *adjoint, int lane, const Demand *demand)
{
    if (demand->expr->kind == EXPR_VARIABLE)
        return reach_variable(adjoint, lane, demand);
    if (demand->expr->kind != EXPR_CONSTANT)
        return push_demand(adjoint, demand);
    Demand term = *demand;
    multiply_weight(&term, matrix_at(demand->expr->matrix, demand->row, demand->col));
    add_to_tally(&adjoint->tallies[0], lane, 1, &term);
    return LMI_OK;
}

static lmi_error find_terms(Adjoint *adjoint, const Demand *demand)
{
    const Expr *expr = demand->expr;
    const Sharing *sharing = expr->id < adjoint->sharing_count ? &adjoint->sharing[expr->id] : NULL;
    if (!sharing || !sharing->state)
        return walk_terms(adjoint->walk, expr, demand->row, demand->col);
    TRY(push_term(adjoint->walk, sharing->state, demand->row, demand->col, 1));
    for (Index k = sharing->defined->count; expr != sharing->defined && k < expr->count; k++)
        TRY(push_term(adjoint->walk, expr->addends->items[k].operand, demand->row, demand->col,
                      expr->addends->items[k].weight));
    return walk_spend(adjoint->walk, 15 * (double)adjoint->walk->term_count);
}

/* Growing in steps would touch twice the memory. In a symmetric variable, most unknowns have two terms. */
static lmi_error expect_unknowns(Adjoint *adjoint, Index count)
{
    RESERVE(adjoint->walk->arena, adjoint->tallies, adjoint->tally_room, adjoint->tally_count + count);
    RESERVE(adjoint->walk->arena, adjoint->slots, adjoint->slot_room, adjoint->slot_count + count);
    return LMI_OK;
}

/* Re(w f z) passes the weight w f to z, and Re(w f conj(z)) passes conj(w f). */
static lmi_error pass_on(Adjoint *adjoint, int lane, const Demand *demand)
{
    Walk *walk = adjoint->walk;
    walk->term_count = 0;
    TRY(find_terms(adjoint, demand));
    if (walk->term_count >= MANY_TERMS)
        TRY(expect_unknowns(adjoint, walk->term_count * 2 / 3));
    for (Index k = 0; k < walk->term_count; k++) {
        const Term *term = &walk->terms[k];
        Demand next = {term->operand, term->operand->id, term->row, term->col, demand->weight, demand->low};
        multiply_weight(&next, term->factor);
        if (term->conjugated) {
            next.weight = conj(next.weight);
            next.low = conj(next.low);
        }
        TRY(send(adjoint, lane, &next));
    }
    return LMI_OK;
}

static lmi_error pass_all_on(Adjoint *adjoint, int lane)
{
    while (adjoint->heap_count > 0) {
        Demand demand = pop_merged(adjoint);
        if (demand.weight != 0)
            TRY(pass_on(adjoint, lane, &demand));
    }
    return LMI_OK;
}

lmi_error adjoint_pull(Adjoint *adjoint, int lane, const Expr *expr, Index row, Index col, Scalar weight)
{
    TRY(walk_spend(adjoint->walk, 50));
    TRY(send(adjoint, lane, &(Demand){expr, expr->id, row, col, weight, 0}));
    return pass_all_on(adjoint, lane);
}

lmi_error adjoint_pull_all(Adjoint *adjoint, int lane, const Expr *expr)
{
    Random random = {1};
    Pattern pattern;
    TRY(walk_pattern(adjoint->walk, expr, &pattern));
    for (Index k = 0; k < pattern.count; k++) {
        Index place = pattern_place(&pattern, k);
        TRY(send(adjoint, lane,
                 &(Demand){expr, expr->id, place % expr->rows, place / expr->rows,
                           1 + random_uniform(&random), 0}));
    }
    return pass_all_on(adjoint, lane);
}
