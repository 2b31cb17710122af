#include "lang/polynomial/claim.h"

/* Beside the largest coefficient. */
#define NEGLIGIBLE_ASYMMETRY 1e-14

static double largest_coefficient(const Polynomial *p)
{
    double largest = 0;
    FOR_TERMS(term, p)
    largest = fmax(largest, fabs(term->value.high));
    return largest;
}

/* (P + sign P') / 2, on and below the diagonal. */
static lmi_error fold(Machine *m, const Polynomial *p, double sign, double share, Polynomial *out)
{
    *out = (Polynomial){.rows = p->rows, .cols = p->rows};
    FOR_TERMS(term, p)
    {
        Index row = term->place % p->rows;
        Index col = term->place / p->rows;
        for (int mirrors = 0; mirrors <= 1; mirrors++) {
            Summand half = *term;
            double factor = mirrors ? (term->is_imaginary ? -sign : sign) / 2 : 0.5;
            half.place = mirrors ? col + row * p->rows : term->place;
            half.value = dd_product(term->value, (DoubleDouble){factor, 0});
            if (mirrors ? col >= row : row >= col)
                TRY(polynomial_append(m, out, half));
        }
    }
    return polynomial_combine(m, out, share);
}

static lmi_error need_hermitian(Machine *m, const Polynomial *p)
{
    Polynomial difference;
    double negligible = NEGLIGIBLE_ASYMMETRY * largest_coefficient(p);
    TRY(fold(m, p, -1, DATA_ROUNDING, &difference));
    FOR_TERMS(term, &difference)
    {
        Index row = term->place % p->rows + 1;
        Index col = term->place / p->rows + 1;
        if (fabs(term->value.high) > negligible)
            return p->rows == 1 ? REFUSE(m, COMPLEX_SIDE, "this polynomial")
                                : REFUSE(m, LMI_NOT_SYMMETRIC, col, row, row, col);
    }
    return LMI_OK;
}

static lmi_error append_at(Machine *m, Polynomial *p, Summand term, Index row, Index col)
{
    term.place = row + col * p->rows;
    term.is_imaginary = false;
    return polynomial_append(m, p, term);
}

static lmi_error embed(Machine *m, const Polynomial *h, Polynomial *out)
{
    Index n = h->rows;
    *out = (Polynomial){.rows = 2 * n, .cols = 2 * n};
    FOR_TERMS(term, h)
    {
        Index row = term->place % n;
        Index col = term->place / n;
        Summand second = *term;
        second.value = term->is_imaginary ? dd_negated(term->value) : term->value;
        TRY(append_at(m, out, *term, row + (term->is_imaginary ? n : 0), col));
        TRY(term->is_imaginary ? append_at(m, out, second, n + col, row)
                               : append_at(m, out, second, n + row, n + col));
    }
    return polynomial_combine(m, out, 0);
}

static lmi_error state_matrix(Machine *m, const Polynomial *p, Polynomial *out)
{
    Polynomial lower;
    TRY(need_hermitian(m, p));
    TRY(fold(m, p, 1, CANCELLATION, &lower));
    *out = lower;
    FOR_TERMS(term, &lower)
    if (term->is_imaginary)
        return embed(m, &lower, out);
    return LMI_OK;
}

static lmi_error state_entries(Machine *m, const Polynomial *p, Polynomial *out)
{
    *out = (Polynomial){.rows = p->rows * p->cols, .cols = p->rows * p->cols};
    FOR_TERMS(term, p)
    {
        if (term->is_imaginary)
            return REFUSE(m, COMPLEX_SIDE, "this inequality");
        TRY(append_at(m, out, *term, term->place, term->place));
    }
    return LMI_OK;
}

static lmi_error check_coefficients(Machine *m, const Polynomial *p)
{
    FOR_TERMS(term, p)
    {
        if (!isfinite(term->value.high))
            return REFUSE(m, POLYNOMIAL_NOT_FINITE);
        if (term->variable && term->variable->use)
            return REFUSE(m, FUNCTION_IN_POLYNOMIAL, term->variable->name);
    }
    return LMI_OK;
}

static lmi_error name_indeterminates(Machine *m, Claim *claim)
{
    const Ring *ring = m->graph->ring;
    Indeterminates *names = &claim->names;
    Index *held = NULL;
    Index count = 0;
    TRY(polynomial_indeterminates(m->scratch, ring, &claim->f, &held, &count));
    if (claim->quantifier) {
        *names = claim->quantifier->names;
        for (Index k = 0; k < count; k++)
            if (claim_place(claim, held[k]) == NO_INDEX)
                return REFUSE(m, INDETERMINATE_NOT_COVERED, ring->names[held[k]]);
        return LMI_OK;
    }
    DUPLICATE(m->graph->arena, names->items, held, count);
    for (; names->count < count; names->count++)
        TRY(index_map_add(m->graph->arena, &names->places, held[names->count], names->count));
    return LMI_OK;
}

/* An unknown could still cancel a term of the highest degree. */
static lmi_error refuse_odd_degree(Machine *m, const Value *value, const Polynomial *f)
{
    const Ring *ring = m->graph->ring;
    Index degree = polynomial_degree(ring, f);
    for (Index k = 0; k < f->count && degree % 2 == 1; k++) {
        const Summand *term = &f->terms[k];
        bool is_fixed = !term->variable && (k + 1 == f->count || term[1].place != term->place ||
                                            term[1].monomial != term->monomial);
        if (is_fixed && monomial_degree(ring, term->monomial) == degree)
            return REFUSE_VALUE(m, value, SOS_OF_ODD_DEGREE, name_of(m, value).text, degree);
    }
    return LMI_OK;
}

/* A term that is outweighed by this keeps six digits or fewer, after the judge's allowance for rounding. */
#define LOST_IN_16_DIGITS 0x1p30
#define LOST_IN_32_DIGITS 0x1p86

lmi_error claim_state(Machine *m, const Value *value, bool is_matrix, Claim *claim)
{
    Ring *ring = m->graph->ring;
    double before = ring->most_outweighed;
    Polynomial p;
    ring->most_outweighed = 0;
    TRY(as_polynomial(m, value, &p));
    if (ring->most_outweighed > LOST_IN_32_DIGITS)
        return REFUSE_VALUE(m, value, TERM_IS_LOST, ring->most_outweighed);
    before = fmax(before, ring->most_outweighed);
    claim->needs_exactness = before > LOST_IN_16_DIGITS;
    TRY(check_coefficients(m, &p));
    claim->rows = p.rows;
    claim->cols = p.cols;
    claim->is_diagonal = !is_matrix || p.rows == 1;
    TRY((is_matrix || value_is_scalar(value) ? state_matrix : state_entries)(m, &p, &claim->f));
    TRY(polynomial_keep(m->graph->arena, &claim->f));
    TRY(name_indeterminates(m, claim));
    claim->scaled = claim->f;
    if (!claim->quantifier)
        TRY(refuse_odd_degree(m, value, &claim->f));
    TRY(claim_scale(m, claim));
    ring->most_outweighed = before;
    return check_coefficients(m, &claim->scaled);
}

bool claim_vanishes_at_origin(const Claim *claim)
{
    for (Index i = 0; i < claim_order(claim); i++) {
        Polynomial entry = polynomial_entry(&claim->f, i + i * claim_order(claim));
        if (entry.count == 0 || entry.terms->monomial != MONOMIAL_ONE)
            return true;
    }
    return false;
}
