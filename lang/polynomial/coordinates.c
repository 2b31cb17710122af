/* Monomials on [0, 1000] are hopeless, so a set is moved and scaled to about the unit box. The box is only
 * estimated, and no verdict rests on it. */
#include "lang/polynomial/claim.h"
#include "src/linalg/dense.h"
#include "src/linalg/vector.h"

enum { PROPAGATIONS = 3, BALANCING_SWEEPS = 20, LARGEST_ELLIPSOID = 200, CENTRE_BITS = 6, WIDEST_SCALE = 60 };

/* The spread that the mere numbers of terms give, from which it is heeded. */
#define CROWDED 4

/* By which a box may raise the coefficients. */
#define MOST_GROWTH 0x1p20

typedef struct {
    Machine *m;
    const Ring *ring;
    const Claim *claim;
    const Quantifier *set;
    double *low, *high;
} Box;

/* a x^e + b x, for an even e. Unless e is 2, b is 0. */
typedef struct {
    Index place, e;
    double a, b, most;
} Part;

/* Gives the parts of sign × g, one for each of its indeterminates; false if it has terms of other kinds. */
static bool separate(const Box *box, const Polynomial *g, double sign, const Index *held, Index count,
                     Part *parts)
{
    FOR_TERMS(term, g)
    {
        Index degree = monomial_degree(box->ring, term->monomial);
        const Index *factors = monomial_factors(box->ring, term->monomial);
        if (degree == 0)
            continue;
        Part *part = &parts[index_find(held, count, factors[0])];
        part->place = claim_place(box->claim, factors[0]);
        if (factors[0] != factors[degree - 1] || (degree > 1 && (degree % 2 == 1 || part->e > 0)))
            return false;
        *(degree == 1 ? &part->b : &part->a) = sign * term->value.high;
        part->e = degree == 1 ? part->e : degree;
        if (part->e > 2 && part->b != 0)
            return false;
    }
    return true;
}

static double largest_value(const Box *box, const Part *part)
{
    double ends[] = {box->low[part->place], box->high[part->place]};
    if (part->a == 0)
        return part->b * ends[part->b > 0];
    double vertex = -part->b / (2 * part->a);
    double x = part->a < 0 ? fmin(fmax(vertex, ends[0]), ends[1]) : ends[ends[1] - vertex > vertex - ends[0]];
    return isinf(x) ? INFINITY : part->a * pow(x, (double)part->e) + part->b * x;
}

static void confine(Box *box, Index place, double low, double high)
{
    box->low[place] = fmax(box->low[place], low);
    box->high[place] = fmin(box->high[place], high);
}

/* To where the part is at least `least`. */
static void confine_part(Box *box, const Part *part, double least)
{
    if (part->a == 0) {
        confine(box, part->place, part->b > 0 ? least / part->b : -INFINITY,
                part->b < 0 ? least / part->b : INFINITY);
    } else if (part->a < 0) {
        double vertex = -part->b / (2 * part->a);
        double radius = pow(fmax((least - part->b * vertex / 2) / part->a, 0), 1 / (double)part->e);
        confine(box, part->place, vertex - radius, vertex + radius);
    }
}

/* c + b'x - x'Qx >= 0 with Q > 0 has its centre at inv(Q) b / 2, and its widths on the diagonal of inv(Q). */
static lmi_error confine_to_ellipsoid(Box *box, const Polynomial *g, double sign, const Index *held, Index n)
{
    double *q = NULL;
    double level = 0;
    ALLOCATE(box->m->scratch, q, 2 * n * n + 2 * n);
    double *inverse = q + n * n;
    double *b = inverse + n * n;
    double *centre = b + n;
    FOR_TERMS(term, g)
    {
        Index degree = monomial_degree(box->ring, term->monomial);
        const Index *factors = monomial_factors(box->ring, term->monomial);
        Index j = degree > 0 ? index_find(held, n, factors[0]) : 0;
        Index i = degree > 1 ? index_find(held, n, factors[1]) : 0;
        double *slot = degree == 0 ? &level : degree == 1 ? &b[j] : &q[i + j * n];
        *slot = sign * term->value.high * (degree == 0 ? 1 : degree == 1 ? 0.5 : i == j ? -1 : -0.5);
    }
    if (!dense_cholesky(dense_square(n, q)))
        return LMI_OK;
    vector_copy(n, b, centre);
    dense_cholesky_solve(dense_square(n, q), centre);
    dense_cholesky_invert(dense_square(n, q), dense_square(n, inverse));
    level += vector_dot(n, b, centre);
    for (Index i = 0; i < n; i++) {
        double radius = sqrt(fmax(level, 0) * inverse[i + i * n]);
        confine(box, claim_place(box->claim, held[i]), centre[i] - radius, centre[i] + radius);
    }
    return LMI_OK;
}

/* With sign × g >= 0, each part makes up for the most that the others can be. */
static lmi_error propagate(Box *box, const Polynomial *g, double sign)
{
    Index *held = NULL;
    Index count = 0;
    Part *parts = NULL;
    TRY(polynomial_indeterminates(box->m->scratch, box->ring, g, &held, &count));
    ALLOCATE(box->m->scratch, parts, count);
    if (!separate(box, g, sign, held, count, parts))
        return polynomial_degree(box->ring, g) == 2 && count <= LARGEST_ELLIPSOID
                   ? confine_to_ellipsoid(box, g, sign, held, count)
                   : LMI_OK;
    double sum = g->count > 0 && g->terms->monomial == MONOMIAL_ONE ? sign * g->terms->value.high : 0;
    Index unbounded = 0;
    for (Part *part = parts; part < parts + count; part++) {
        part->most = largest_value(box, part);
        unbounded += isinf(part->most) != 0;
        sum += isinf(part->most) ? 0 : part->most;
    }
    for (const Part *part = parts; part < parts + count; part++)
        if (unbounded == (isinf(part->most) != 0))
            confine_part(box, part, (isinf(part->most) ? 0 : part->most) - sum);
    return LMI_OK;
}

static lmi_error find_box(Box *box)
{
    const Quantifier *set = box->set;
    for (Index k = 0; k < box->claim->names.count; k++) {
        box->low[k] = -INFINITY;
        box->high[k] = INFINITY;
    }
    for (int pass = 0; pass < PROPAGATIONS; pass++) {
        for (const SetRelation *r = set->relations; r && r < set->relations + set->count; r++) {
            TRY(propagate(box, &r->g, 1));
            if (r->sign == SET_ZERO)
                TRY(propagate(box, &r->g, -1));
        }
    }
    return LMI_OK;
}

/* The logarithm of a coefficient, given those of the scales. */
static double scaled_size(const Box *box, const Summand *term, const double *logs)
{
    const Index *factors = monomial_factors(box->ring, term->monomial);
    double size = log2(fabs(term->value.high));
    for (Index k = 0; k < monomial_degree(box->ring, term->monomial); k++)
        size += logs[claim_place(box->claim, factors[k])];
    return size;
}

/* Adds the gradient and the curvature, in each logarithm of a scale, of the variance of the logarithms of the
 * known coefficients. */
static void add_imbalance(const Box *box, const Polynomial *p, const double *logs, double *gradient,
                          double *curvature)
{
    double sum = 0;
    double count = 0;
    for (int pass = 0; pass < 2; pass++) {
        FOR_TERMS(term, p)
        {
            Index degree = monomial_degree(box->ring, term->monomial);
            const Index *factors = monomial_factors(box->ring, term->monomial);
            if (term->variable)
                continue;
            double size = scaled_size(box, term, logs);
            sum += pass == 0 ? size : 0;
            count += pass == 0;
            for (Index k = 0; k < degree && pass == 1; k++) {
                gradient[claim_place(box->claim, factors[k])] += size - sum / count;
                curvature[claim_place(box->claim, factors[k])] += (double)degree;
            }
        }
    }
}

/* With f_k for the terms of degree k, the minima lie about max (|f_k| / |f_d|)^(1/(d - k)) from the origin,
 * as in Fujiwara's bound on roots. Without `logs`, the logarithms of the scales, each coefficient counts
 * as 1. */
static lmi_error find_spread(const Box *box, const double *logs, double *out)
{
    const Polynomial *f = &box->claim->f;
    Index highest = polynomial_degree(box->ring, f);
    double *norms = NULL;
    ALLOCATE(box->m->scratch, norms, highest + 1);
    FOR_TERMS(term, f)
    {
        Index degree = monomial_degree(box->ring, term->monomial);
        double size = logs ? exp2(scaled_size(box, term, logs)) : 1;
        norms[degree] = term->variable ? INFINITY : hypot(norms[degree], size);
    }
    *out = 0;
    for (Index k = 1; k < highest && box->set->count == 0; k++)
        if (isfinite(norms[k]))
            *out = fmax(*out, pow(norms[k] / norms[highest], 1 / (double)(highest - k)));
    return LMI_OK;
}

/* Where the set gives no width, the scale is the one that makes the coefficients most alike. That is too
 * small if `is_crowded`, where many low terms stand against a few high ones. */
static lmi_error balance(const Box *box, const bool *is_fixed, bool is_crowded, double *scale)
{
    const Claim *claim = box->claim;
    Index n = claim->names.count;
    double *logs = NULL;
    ALLOCATE(box->m->scratch, logs, 3 * n);
    for (Index k = 0; k < n; k++)
        logs[k] = log2(scale[k]);
    for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
        vector_zero(2 * n, logs + n);
        TRY(spend(box->m, 100 * (double)claim->f.count));
        add_imbalance(box, &claim->f, logs, logs + n, logs + 2 * n);
        for (Index k = 0; k < box->set->count && !claim->coordinates.is_bounded; k++)
            add_imbalance(box, &box->set->relations[k].g, logs, logs + n, logs + 2 * n);
        for (Index k = 0; k < n; k++)
            logs[k] -= is_fixed[k] || logs[2 * n + k] == 0 ? 0 : 1.9 * logs[n + k] / logs[2 * n + k];
    }
    double spread = 1;
    if (is_crowded)
        TRY(find_spread(box, logs, &spread));
    for (Index k = 0; k < n; k++)
        scale[k] = is_fixed[k] ? scale[k]
                               : exp2(round(fmin(fmax(logs[k] + log2(spread), -WIDEST_SCALE), WIDEST_SCALE)));
    return LMI_OK;
}

/* Then the origin is an equilibrium or the like, and a move would hide the zeros that go with it. */
static bool vanishes_at_origin(const Box *box)
{
    const Claim *claim = box->claim;
    for (Index k = 0; k < claim->names.count; k++)
        if (box->low[k] > 0 || box->high[k] < 0)
            return false;
    return claim_vanishes_at_origin(claim);
}

static lmi_error choose_coordinates(Box *box, bool ignores_box, Coordinates *c)
{
    bool stays = ignores_box || vanishes_at_origin(box);
    Index n = box->claim->names.count;

    bool *has_width = NULL;
    ALLOCATE(box->m->scratch, has_width, n);
    c->is_bounded = true;
    for (Index k = 0; k < n; k++) {
        double radius = stays ? fmax(box->high[k], -box->low[k]) : (box->high[k] - box->low[k]) / 2;
        bool is_bounded = isfinite(box->low[k]) && isfinite(box->high[k]);
        c->is_bounded &= is_bounded;
        has_width[k] = isnormal(radius) && radius > 0 && !ignores_box;
        c->scale[k] = has_width[k] ? exp2(round(log2(radius))) : 1;
        double step = ldexp(c->scale[k], -CENTRE_BITS);
        c->centre[k] = is_bounded && !stays ? step * round((box->low[k] + box->high[k]) / 2 / step) : 0;
    }
    double spread = 1;
    TRY(find_spread(box, NULL, &spread));
    /* An `is sos` keeps the user's own monomials where it can, since `explain` shows them. */
    if ((!c->is_bounded || ignores_box) && (box->claim->quantifier || spread >= CROWDED))
        TRY(balance(box, has_width, spread >= CROWDED, c->scale));
    for (Index k = 0; k < n; k++) {
        c->low[k] = (c->low[k] - c->centre[k]) / c->scale[k];
        c->high[k] = (c->high[k] - c->centre[k]) / c->scale[k];
    }
    return LMI_OK;
}

static lmi_error restate(Machine *m, const Claim *claim, const Polynomial *x, Polynomial *p)
{
    TRY(polynomial_substitute(m, p, &claim->names.places, x, p));
    TRY(polynomial_combine(m, p, LONG_CANCELLATION));
    return polynomial_keep(m->graph->arena, p);
}

static lmi_error change_coordinates(Machine *m, Claim *claim, bool ignores_box)
{
    Index n = claim->names.count;
    Coordinates *c = &claim->coordinates;
    Polynomial x = {.rows = n, .cols = 1};
    ALLOCATE(m->graph->arena, c->centre, 4 * n);
    *c = (Coordinates){c->centre, c->centre + n, c->centre + 2 * n, c->centre + 3 * n, false};
    const Quantifier *set = claim->quantifier ? claim->quantifier : &(Quantifier){0};
    Box box = {m, m->graph->ring, claim, set, c->low, c->high};
    TRY(find_box(&box));
    TRY(choose_coordinates(&box, ignores_box, c));
    bool is_changed = false;
    for (Index k = 0; k < n; k++) {
        is_changed |= c->scale[k] != 1 || c->centre[k] != 0;
        Monomial u = 0;
        TRY(monomial_of(m->graph->ring, &claim->names.items[k], 1, &u));
        TRY(polynomial_append(m, &x, (Summand){k, u, .value = {c->scale[k], 0}}));
        TRY(polynomial_append(m, &x, (Summand){k, MONOMIAL_ONE, .value = {c->centre[k], 0}}));
    }
    TRY(polynomial_combine(m, &x, 0));
    claim->relation_count = set->count;
    DUPLICATE(m->graph->arena, claim->relations, set->relations, claim->relation_count);
    claim->scaled = claim->f;
    if (!is_changed)
        return LMI_OK;
    TRY(restate(m, claim, &x, &claim->scaled));
    for (Index k = 0; k < claim->relation_count; k++)
        TRY(restate(m, claim, &x, &claim->relations[k].g));
    return LMI_OK;
}

/* Whether the box has made F's coefficients so large that their rounding hides what F does near the origin,
 * as it does for x^6 - 1 on [0, 1000]. There F is as large as its least degree, or as its terms at the box's
 * nearest point. */
static lmi_error box_hides_terms(Machine *m, const Claim *claim, bool *hides)
{
    const Ring *ring = m->graph->ring;
    const Coordinates *c = &claim->coordinates;
    Index highest = polynomial_degree(ring, &claim->f);
    double *by_degree = NULL;
    double nearest = 0;
    double least = INFINITY;
    double largest = 0;
    ALLOCATE(m->scratch, by_degree, highest + 1);
    for (const Summand *term = claim->f.terms; term < claim->f.terms + claim->f.count; term++) {
        double near = term->variable ? 0 : fabs(term->value.high);
        double far = near;
        for (Index k = 0; k < monomial_degree(ring, term->monomial); k++) {
            Index i = claim_place(claim, monomial_factors(ring, term->monomial)[k]);
            near *= fmax(fabs(c->centre[i]) - c->scale[i] * fmax(c->high[i], -c->low[i]), 0);
            far *= fabs(c->centre[i]) + c->scale[i];
        }
        nearest += near;
        by_degree[monomial_degree(ring, term->monomial)] += far;
    }
    for (Index k = 0; k <= highest; k++)
        least = by_degree[k] > 0 ? fmin(least, by_degree[k]) : least;
    for (Index k = 0; k < claim->scaled.count; k++)
        largest =
            fmax(largest, claim->scaled.terms[k].variable ? 0 : fabs(claim->scaled.terms[k].value.high));
    *hides = largest > MOST_GROWTH * fmax(nearest, least);
    return LMI_OK;
}

lmi_error claim_scale(Machine *m, Claim *claim)
{
    bool hides = false;
    TRY(change_coordinates(m, claim, false));
    if (claim->relation_count > 0)
        TRY(box_hides_terms(m, claim, &hides));
    return hides ? change_coordinates(m, claim, true) : LMI_OK;
}
