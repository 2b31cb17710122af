#include "lang/polynomial/certificate.h"

/* With more linear inequalities in a clique, their pairs are not multiplied. */
enum { MOST_PAIRED = 12 };

/* Of both methods, for comparing one degree with the time that can be borne. */
#define FLOPS_IN_A_SECOND 1e10
#define INTERIOR_ITERATIONS 25
#define ADMM_ITERATIONS 5000

/* A g or an h, and the indeterminates that it holds, as places among the names. */
typedef struct {
    Polynomial g;
    Index relation; /* of an equality; else NO_INDEX */
    Index degree, count;
    Index *places;
    Monomial leading;
    Index next; /* with the same first place, from 1 */
} Factor;

typedef struct {
    Machine *m;
    Ring *ring;
    const Claim *claim;
    Certificate *out;
    Factor *factors;
    Index count, room;
    Index *first_factor; /* of each place, from 1 */

    /* Half the degrees that each row's elements may have. */
    Index *least, *most;

    /* The clique at hand: its indeterminates, and the factors that lie in it. */
    Index clique, width, inside_count;
    Index *indeterminates, *inside;
    IndexMap free_seen;
    bool only_counts;
} Planner;

static Summand ONE = {.value = {1, 0}};

static lmi_error add_factor(Planner *p, Polynomial g, Index relation)
{
    Factor factor = {g, relation, polynomial_degree(p->ring, &g), .leading = MONOMIAL_ONE};
    TRY(polynomial_indeterminates(p->m->scratch, p->ring, &g, &factor.places, &factor.count));
    for (Index k = 0; k < factor.count; k++)
        factor.places[k] = claim_place(p->claim, factor.places[k]);
    FOR_TERMS(term, &g)
    if (monomial_compare(p->ring, term->monomial, factor.leading) > 0)
        factor.leading = term->monomial;
    Index *first = &p->first_factor[factor.count > 0 ? factor.places[0] : p->claim->names.count];
    factor.next = *first;
    RESERVE(p->m->scratch, p->factors, p->room, p->count + 1);
    p->factors[p->count++] = factor;
    *first = p->count;
    return LMI_OK;
}

/* The side on which a x + b >= 0 bounds x, and its place; else NO_INDEX. */
static Index bound_of(const Planner *p, const SetRelation *relation)
{
    const Polynomial *g = &relation->g;
    const Summand *last = g->count > 0 ? &g->terms[g->count - 1] : NULL;
    if (relation->sign == SET_ZERO || !last || g->count > 2 ||
        monomial_degree(p->ring, last->monomial) != 1 ||
        (g->count == 2 && g->terms->monomial != MONOMIAL_ONE))
        return NO_INDEX;
    return 2 * claim_place(p->claim, monomial_factors(p->ring, last->monomial)[0]) + (last->value.high > 0);
}

/* The two ends of an interval become their product, which implies both at the same degree. */
static lmi_error list_factors(Planner *p)
{
    const Claim *claim = p->claim;
    Index *waiting = NULL; /* the relation that gives each bound, from 1 */
    ALLOCATE(p->m->scratch, waiting, 2 * claim->names.count);
    ALLOCATE(p->m->scratch, p->first_factor, claim->names.count + 1);
    for (Index k = 0; k < claim->relation_count; k++) {
        Polynomial g = claim->relations[k].g;
        Index bound = bound_of(p, &claim->relations[k]);
        if (bound != NO_INDEX && waiting[bound] == 0)
            waiting[bound] = k + 1;
        else if (g.count > 0)
            TRY(add_factor(p, g, claim->relations[k].sign == SET_ZERO ? k : NO_INDEX));
    }
    for (Index k = 0; k < 2 * claim->names.count; k++) {
        if (waiting[k] == 0)
            continue;
        Polynomial g = claim->relations[waiting[k] - 1].g;
        if (k % 2 == 0 && waiting[k + 1] > 0 &&
            claim->coordinates.low[k / 2] < claim->coordinates.high[k / 2])
            TRY(polynomial_times(p->m, g, claim->relations[waiting[++k] - 1].g, &g));
        TRY(add_factor(p, g, NO_INDEX));
    }
    return LMI_OK;
}

/* Then F is zero at the origin, so the weight may be too. With a constant in it, F itself would be the lowest
 * part of the product, and would have to be a sum of squares. */
static bool is_homogeneous(const Planner *p)
{
    Index degree = polynomial_degree(p->ring, &p->claim->scaled);
    FOR_TERMS(term, &p->claim->scaled)
    if (monomial_degree(p->ring, term->monomial) != degree)
        return false;
    return degree > 0 && !p->claim->strict;
}

static lmi_error weigh(Planner *p)
{
    Machine *m = p->m;
    Certificate *out = p->out;
    Polynomial base = {.rows = 1, .cols = 1};
    out->weight = (Polynomial){1, 1, &ONE, 1, 1};
    out->target = p->claim->scaled;
    if (out->power == 0)
        return LMI_OK;
    if (!is_homogeneous(p))
        TRY(polynomial_append(m, &base, ONE));
    for (Index k = 0; k < p->claim->names.count; k++) {
        Summand square = ONE;
        Index u = p->claim->names.items[k];
        TRY(monomial_of(p->ring, (Index[]){u, u}, 2, &square.monomial));
        TRY(polynomial_append(m, &base, square));
    }
    for (Index k = 0; k < out->power; k++)
        TRY(polynomial_times(m, out->weight, base, &out->weight));
    out->target = (Polynomial){.rows = out->target.rows, .cols = out->target.cols};
    FOR_TERMS(term, &p->claim->scaled)
    TRY(polynomial_append_product(m, &out->target, term->place, (Polynomial){1, 1, (Summand *)term, 1, 1},
                                  out->weight));
    return polynomial_combine(m, &out->target, LONG_CANCELLATION);
}

/* Without a set nothing cancels, so the diagonal of F bounds the degrees in its row. */
static lmi_error choose_degrees(Planner *p, Index raise)
{
    const Claim *claim = p->claim;
    Index order = claim_order(claim);
    Index degree = index_max(polynomial_degree(p->ring, &claim->scaled), 1);
    ALLOCATE(p->m->scratch, p->least, order);
    ALLOCATE(p->m->scratch, p->most, order);
    for (Index k = 0; k < p->count; k++)
        degree = index_max(degree, p->factors[k].degree);
    for (Index i = 0; i < order; i++) {
        Polynomial entry = polynomial_entry(&claim->scaled, i + i * order);
        p->most[i] =
            p->count > 0 ? (degree + 1) / 2 + raise : polynomial_degree(p->ring, &entry) / 2 + p->out->power;
        p->least[i] = p->count > 0 ? 0 : MOST_DEGREE;
        FOR_TERMS(term, &entry)
        p->least[i] = index_min(p->least[i], (monomial_degree(p->ring, term->monomial) + 1) / 2);
        p->out->degree = index_max(p->out->degree, 2 * p->most[i]);
    }
    return LMI_OK;
}

static void gather_factors(Planner *p, Index first_place)
{
    for (Index k = p->first_factor[first_place]; k > 0; k = p->factors[k - 1].next) {
        const Factor *factor = &p->factors[k - 1];
        bool is_inside = true;
        for (Index q = 0; q < factor->count && is_inside; q++)
            is_inside = clique_holds(&p->out->cliques, p->clique, factor->places[q]);
        if (is_inside)
            p->inside[p->inside_count++] = k - 1;
    }
}

static void enter_clique(Planner *p, Index clique)
{
    const Cliques *cliques = &p->out->cliques;
    p->clique = clique;
    p->width = clique_order(cliques, clique);
    p->inside_count = 0;
    for (Index k = 0; k < p->width; k++) {
        p->indeterminates[k] = p->claim->names.items[cliques->vertex[cliques->start[clique] + k]];
        gather_factors(p, cliques->vertex[cliques->start[clique] + k]);
    }
    gather_factors(p, p->claim->names.count);
}

/* An equality lowers a multiple of its leading monomial, at no higher degree. */
static bool is_reducible(const Planner *p, Monomial monomial)
{
    for (Index k = 0; k < p->inside_count; k++) {
        const Factor *h = &p->factors[p->inside[k]];
        if (h->relation != NO_INDEX && monomial_divides(p->ring, h->leading, monomial))
            return true;
    }
    return false;
}

static lmi_error list_monomials(Planner *p, Index least, Index most, Monomials *out)
{
    *out = (Monomials){0};
    for (Index degree = least; degree <= most; degree++)
        TRY(monomials_append(p->m->scratch, p->ring, p->indeterminates, p->width, degree, out));
    return spend(p->m, 100 * (double)out->count);
}

static lmi_error keep_gram(Planner *p, Gram gram)
{
    RESERVE(p->m->scratch, p->out->grams, p->out->gram_room, p->out->gram_count + 1);
    p->out->grams[p->out->gram_count++] = gram;
    return LMI_OK;
}

static void count_gram(const Planner *p, Index lost)
{
    double order = 0;
    for (Index i = 0; i < claim_order(p->claim); i++) {
        double own = 0;
        for (Index degree = p->least[i]; degree <= p->most[i] - lost; degree++)
            own += monomial_count(p->width, degree);
        order = (p->claim->is_diagonal ? 0 : order) + own;
        p->out->entries += own * (p->claim->is_diagonal ? (own + 1) / 2 : order - (own - 1) / 2);
        p->out->largest = fmax(p->out->largest, order);
    }
}

static lmi_error add_gram(Planner *p, Polynomial g)
{
    Index lost = (polynomial_degree(p->ring, &g) + 1) / 2;
    Gram gram = {g, .is_plain = g.terms == &ONE, .clique = p->clique};
    Index room = 0;
    if (p->only_counts) {
        count_gram(p, lost);
        return LMI_OK;
    }
    for (Index i = 0; i < claim_order(p->claim); i++) {
        Monomials list;
        TRY(list_monomials(p, p->least[i], p->most[i] - lost, &list));
        RESERVE(p->m->scratch, gram.basis, room, gram.count + list.count);
        for (Index k = 0; k < list.count; k++)
            if (!is_reducible(p, list.items[k]))
                gram.basis[gram.count++] = (Element){i, list.items[k]};
    }
    return keep_gram(p, gram);
}

/* Only those with which the product is even under every change of signs. */
static lmi_error add_free_coefficients(Planner *p, const Factor *h, const Monomials *list, Index row,
                                       Index col)
{
    const Claim *claim = p->claim;
    Certificate *out = p->out;
    uint64_t signs = out->signs[claim->names.count + row] ^ out->signs[claim->names.count + col] ^
                     monomial_signs(p->ring, claim, out, h->leading);
    for (Index k = 0; k < list->count; k++) {
        FreeCoefficient own = {h->relation, row + col * claim_order(claim), list->items[k]};
        Index key = coefficient_key(claim, own.place, own.monomial) * claim->relation_count + own.relation;
        if (monomial_signs(p->ring, claim, out, own.monomial) != signs ||
            index_map_find(&p->free_seen, key) != NO_INDEX)
            continue;
        TRY(index_map_add(p->m->scratch, &p->free_seen, key, 0));
        RESERVE(p->m->scratch, out->free, out->free_room, out->free_count + 1);
        out->free[out->free_count++] = own;
    }
    return LMI_OK;
}

static lmi_error add_free_polynomial(Planner *p, const Factor *h)
{
    Monomials list;
    Index order = claim_order(p->claim);
    if (p->only_counts) {
        p->out->entries +=
            monomial_count(p->width + 1, p->out->degree - h->degree) * (double)triangle_count(order);
        return LMI_OK;
    }
    TRY(list_monomials(p, 0, p->out->degree - h->degree, &list));
    for (Index col = 0; col < order; col++)
        for (Index row = col; row < (p->claim->is_diagonal ? col + 1 : order); row++)
            TRY(add_free_coefficients(p, h, &list, row, col));
    return LMI_OK;
}

/* Linear inequalities alone cannot reach the highest degree, but their products can. */
static lmi_error add_products(Planner *p)
{
    const Factor *linear[MOST_PAIRED + 1];
    Index count = 0;
    for (Index k = 0; k < p->inside_count && count <= MOST_PAIRED; k++)
        if (p->factors[p->inside[k]].degree == 1 && p->factors[p->inside[k]].relation == NO_INDEX)
            linear[count++] = &p->factors[p->inside[k]];
    for (Index a = 0; a < count && count <= MOST_PAIRED; a++) {
        for (Index b = 0; b < a; b++) {
            Polynomial product;
            TRY(polynomial_times(p->m, linear[a]->g, linear[b]->g, &product));
            TRY(add_gram(p, product));
        }
    }
    return LMI_OK;
}

static lmi_error add_cliques(Planner *p)
{
    for (Index clique = 0; clique < p->out->cliques.count; clique++) {
        enter_clique(p, clique);
        TRY(add_gram(p, (Polynomial){1, 1, &ONE, 1, 1}));
        for (Index k = 0; k < p->inside_count; k++) {
            const Factor *factor = &p->factors[p->inside[k]];
            TRY(factor->relation == NO_INDEX ? add_gram(p, factor->g) : add_free_polynomial(p, factor));
        }
        TRY(add_products(p));
    }
    return LMI_OK;
}

/* F >= t + the sum of t g, over the strict relations g, makes F positive if some t is. */
static lmi_error add_margins(Planner *p)
{
    const Claim *claim = p->claim;
    for (Index k = -1; k < claim->relation_count; k++) {
        Gram gram = {k < 0 ? (Polynomial){1, 1, &ONE, 1, 1} : claim->relations[k].g,
                     .count = claim_order(claim), .is_margin = true};
        if (k >= 0 && claim->relations[k].sign != SET_POSITIVE)
            continue;
        ALLOCATE(p->m->scratch, gram.basis, gram.count);
        for (Index i = 0; i < gram.count; i++)
            gram.basis[i].row = i;
        TRY(keep_gram(p, gram));
    }
    return LMI_OK;
}

static void count_entries(Certificate *c)
{
    c->entries = (double)c->free_count;
    c->largest = 0;
    for (Index k = 0; k < c->gram_count; k++) {
        c->entries += (double)triangle_count(c->grams[k].count);
        c->largest = fmax(c->largest, (double)c->grams[k].count);
    }
}

lmi_error certificate_plan(Machine *m, const Claim *claim, Tier tier, double most_entries, Certificate *out)
{
    enum { SAVED_BY_REDUCTIONS = 10 };
    Planner p = {.m = m, .ring = m->graph->ring, .claim = claim, .out = out, .only_counts = true};
    tier = claim->quantifier ? tier : (Tier){0, true};
    TRY(list_factors(&p));

    /* Without a set only the power can raise the degree, and the cliques are given up first. */
    bool has_set = p.count > 0;
    bool may_split = !tier.is_thorough && (has_set || tier.raise == 0);
    *out = (Certificate){.power = tier.is_thorough ? tier.raise : has_set ? 0 : index_max(tier.raise - 1, 0)};
    out->power = has_set && claim->coordinates.is_bounded ? 0 : out->power;
    TRY(choose_degrees(&p, tier.raise));
    TRY(find_cliques(m, claim, may_split, &out->cliques));
    ALLOCATE(m->scratch, p.indeterminates, claim->names.count);
    ALLOCATE(m->scratch, p.inside, p.count);
    TRY(add_cliques(&p));
    if (out->entries > SAVED_BY_REDUCTIONS * most_entries || out->degree > MOST_DEGREE) {
        out->entries = fmax(out->entries, most_entries + 1);
        return LMI_OK;
    }
    p.only_counts = false;
    TRY(weigh(&p));
    TRY(find_sign_symmetries(m, claim, out));
    TRY(add_cliques(&p));
    if (claim->strict)
        TRY(add_margins(&p));
    TRY(split_by_signs(m, claim, out));
    TRY(prune_bases(m, claim, out));
    if (claim->quantifier) /* the moment matrix of an `is sos` is in plain monomials */
        TRY(tie_elements(m, claim, out));
    count_entries(out);
    return LMI_OK;
}

/* Each clique has a dense Schur complement of its own. */
double certificate_seconds(const Claim *claim, const Certificate *certificate)
{
    double interior = 0;
    double projections = 0;
    for (Index k = 0; k < certificate->gram_count;) {
        Index clique = certificate->grams[k].clique;
        double entries = 0;
        for (; k < certificate->gram_count && certificate->grams[k].clique == clique; k++) {
            const Gram *gram = &certificate->grams[k];
            double own = (double)triangle_count(gram->count);
            entries += own;
            interior += pow(own * (double)gram->g.count, 2);
            projections += 10 * pow((double)gram->count, 3) + 100 * own;
        }
        double places =
            (double)(claim->is_diagonal ? claim_order(claim) : triangle_count(claim_order(claim)));
        double equations =
            places * monomial_count(clique_order(&certificate->cliques, clique) + 1, certificate->degree);
        interior += pow(fmin(equations, entries) +
                            (double)certificate->free_count / (double)certificate->cliques.count,
                        3) /
                    3;
    }
    return fmin(INTERIOR_ITERATIONS * interior, ADMM_ITERATIONS * projections) / FLOPS_IN_A_SECOND;
}
