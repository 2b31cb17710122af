/* Correlative sparsity (Waki, Kim, Kojima and Muramatsu, 2006). */
#include "lang/graph/keys.h"
#include "lang/polynomial/certificate.h"
#include "src/chordal/tree.h"

/* A relation in more indeterminates joins too many pairs to list. */
enum { WIDEST_RELATION = 2000 };

typedef struct {
    Machine *m;
    const Claim *claim;
    Index *keys; /* row + col*order, with row >= col */
    Index count, room;
} Pairs;

static lmi_error join(Pairs *pairs, const Index *indeterminates, Index count)
{
    TRY(spend(pairs->m, 10 * (double)(count * count)));
    RESERVE(pairs->m->scratch, pairs->keys, pairs->room, pairs->count + triangle_count(count));
    for (Index a = 0; a < count; a++) {
        for (Index b = 0; b <= a; b++) {
            Index i = claim_place(pairs->claim, indeterminates[a]);
            Index j = claim_place(pairs->claim, indeterminates[b]);
            pairs->keys[pairs->count++] = index_max(i, j) + index_min(i, j) * pairs->claim->names.count;
        }
    }
    return LMI_OK;
}

static lmi_error list_pairs(Pairs *pairs, bool *may_split)
{
    const Claim *claim = pairs->claim;
    const Ring *ring = pairs->m->graph->ring;
    for (Index k = 0; k < claim->names.count; k++)
        TRY(join(pairs, &claim->names.items[k], 1));
    FOR_TERMS(term, &claim->scaled)
    TRY(join(pairs, monomial_factors(ring, term->monomial), monomial_degree(ring, term->monomial)));
    for (Index k = 0; k < claim->relation_count && *may_split; k++) {
        Index *held = NULL;
        Index count = 0;
        TRY(polynomial_indeterminates(pairs->m->scratch, ring, &claim->relations[k].g, &held, &count));
        *may_split = count < claim->names.count && count <= WIDEST_RELATION;
        TRY(join(pairs, held, *may_split ? count : 0));
    }
    return keys_sort(pairs->m->scratch, pairs->keys, &pairs->count);
}

static double cost_of_clique(Index order, Index ties)
{
    (void)ties;
    return 1e-9 * pow((double)order, 6);
}

lmi_error find_cliques(Machine *m, const Claim *claim, bool may_split, Cliques *out)
{
    Index n = claim->names.count;
    Pairs pairs = {.m = m, .claim = claim};
    CliqueTree tree;
    may_split &= n > 2;
    if (may_split)
        TRY(list_pairs(&pairs, &may_split));
    Problem pattern = {1, &(Cone){CONE_SEMIDEFINITE, n, .count = pairs.count}, .row = pairs.keys};
    ALLOCATE(m->scratch, pattern.col, pairs.count);
    for (Index k = 0; k < pairs.count; k++) {
        pattern.col[k] = pairs.keys[k] / n;
        pattern.row[k] = pairs.keys[k] % n;
    }
    TRY(clique_tree_of(m->scratch, &pattern, 0, &(CliquePolicy){may_split, false, cost_of_clique}, &tree));
    *out = tree.cliques;
    return LMI_OK;
}
