#include "lang/polynomial/samples.h"

/* Shares of the terms. A value below the first has lost most of its digits, and may be wrong by the second;
 * by the third at a point that meets an equality only to 32 digits. */
#define CANCELLED 0x1p-40
#define NOISE 0x1p-98
#define NOISE_OFF_THE_SET 0x1p-80
#define NOISE_OF_DATA 0x1p-48

/* On a line it is a polynomial in the first of the claim's names. Zeros stay, with the sizes of their terms.
 */
static lmi_error restrict_to(Machine *m, const Claim *claim, const Polynomial *p, const Sample *sample,
                             Polynomial *out)
{
    Polynomial by = {.rows = claim->names.count, .cols = 1};
    Monomial t = MONOMIAL_ONE;
    TRY(monomial_of(m->graph->ring, claim->names.items, sample->direction != NULL, &t));
    for (Index k = 0; k < by.rows; k++) {
        TRY(polynomial_append(m, &by, (Summand){k, MONOMIAL_ONE, .value = sample->x[k]}));
        if (sample->direction)
            TRY(polynomial_append(m, &by, (Summand){k, t, .value = {sample->direction[k], 0}}));
    }
    TRY(polynomial_combine(m, &by, 0));
    TRY(polynomial_substitute(m, p, &claim->names.places, &by, out));
    return polynomial_combine(m, out, sample->direction ? CANCELLATION : -1);
}

lmi_error line_ends_in_set(Machine *m, const Claim *claim, const Sample *line, bool *holds)
{
    *holds = true;
    for (Index j = 0; j < claim->relation_count && *holds; j++) {
        const SetRelation *relation = &claim->quantifier->relations[j];
        Polynomial g;
        TRY(restrict_to(m, claim, &relation->g, line, &g));
        Index degree = polynomial_degree(m->graph->ring, &g);
        *holds = g.count == 0 && relation->sign != SET_POSITIVE;
        FOR_TERMS(term, &g)
        *holds |= monomial_degree(m->graph->ring, term->monomial) == degree && term->value.high > 0 &&
                  relation->sign != SET_ZERO;
    }
    return LMI_OK;
}

/* To a column for a diagonal F, and else to both triangles. */
static lmi_error place_term(Machine *m, const Claim *claim, Summand term, Polynomial *out)
{
    Index row = term.place % claim_order(claim);
    Index col = term.place / claim_order(claim);
    term.monomial = MONOMIAL_ONE;
    term.place = claim->is_diagonal ? row : term.place;
    TRY(polynomial_append(m, out, term));
    term.place = col + row * claim_order(claim);
    return row == col ? LMI_OK : polynomial_append(m, out, term);
}

/* The highest power decides the sign far out. */
static lmi_error take_leading_terms(Machine *m, const Claim *claim, const Polynomial *f, Polynomial *out)
{
    const Ring *ring = m->graph->ring;
    Index degree = polynomial_degree(ring, f);
    FOR_TERMS(term, f)
    {
        if (claim->is_diagonal && (term == f->terms || term[-1].place != term->place)) {
            Polynomial entry = polynomial_entry(f, term->place);
            degree = polynomial_degree(ring, &entry);
        }
        if (monomial_degree(ring, term->monomial) == degree)
            TRY(place_term(m, claim, *term, out));
    }
    return LMI_OK;
}

static bool polynomial_is_rounded(const Polynomial *p)
{
    for (Index k = 0; k < p->count; k++)
        if (number_is_rounded(p->terms[k].value.high, p->terms[k].value.low))
            return true;
    return false;
}

static bool claim_is_rounded(const Claim *claim)
{
    bool is_rounded = polynomial_is_rounded(&claim->f);
    for (Index j = 0; j < claim->relation_count; j++)
        is_rounded |= polynomial_is_rounded(&claim->quantifier->relations[j].g);
    return is_rounded && !claim->needs_exactness;
}

/* What rounding may have taken from a constant is given back on the diagonal, so that it never makes a
 * conflict. With rounded data, a value that is only their rounding is zero: x^2 <= r^2 holds at x = r. */
static lmi_error take_values(Machine *m, const Claim *claim, const Polynomial *f, bool is_exact,
                             Polynomial *out)
{
    Index order = claim_order(claim);
    double rounding = claim_is_rounded(claim) ? NOISE_OF_DATA : 0;
    FOR_TERMS(term, f)
    {
        if (fabs(term->value.high) < rounding * term->size)
            continue;
        Summand value = *term;
        double noise = (is_exact ? NOISE : NOISE_OFF_THE_SET) * term->size;
        bool is_doubtful =
            fabs(value.value.high) < CANCELLED * term->size && (value.value.high != 0 || !is_exact);
        value.value.low = fabs(value.value.low) > noise ? value.value.low : 0;
        if (!term->variable || fabs(value.value.high) > noise)
            TRY(place_term(m, claim, value, out));
        for (int side = 0; side < 2 && is_doubtful && !term->variable; side++) {
            Index i = side ? term->place % order : term->place / order;
            TRY(place_term(m, claim, (Summand){i + i * order, .value = {noise, 0}}, out));
        }
    }
    return polynomial_combine(m, out, 0);
}

lmi_error add_sample(Relaxer *r, const Claim *claim, Sample *sample)
{
    Machine *m = &r->machine;
    Arena *lasting = m->scratch;
    Polynomial f;
    Polynomial at = {.rows = claim_order(claim), .cols = claim->is_diagonal ? 1 : claim_order(claim)};
    bool is_exact = true;
    bool is_finite = true;
    TRY(arena_child(lasting, &m->scratch));
    for (Index k = 0; k < claim->names.count; k++)
        is_exact &= sample->x[k].low == 0;
    TRY(restrict_to(m, claim, &claim->f, sample, &f));
    TRY(sample->direction ? take_leading_terms(m, claim, &f, &at) : take_values(m, claim, &f, is_exact, &at));
    FOR_TERMS(term, &f)
    is_finite &= isfinite(term->size) != 0;
    at.count = is_finite ? at.count : 0;
    sample->constraint = r->model->summary.constraint_count;
    TRY(relaxer_add(r, claim, claim->is_diagonal ? CONSTRAINT_INEQUALITY : CONSTRAINT_LMI,
                    claim->strict && !sample->direction && is_finite, &at));
    arena_free(m->scratch);
    m->scratch = lasting;
    return LMI_OK;
}
