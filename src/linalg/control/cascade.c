/* A realization as a chain of sections of order 1 and 2, each with the zeros that are nearest to its poles.
 * The poles stand on A's diagonal as they are, and each section's entries are about as large as its poles. */
#include "src/linalg/control/factors.h"

typedef struct {
    Scalar poles[2], zeros[2];
    int order, zero_count; /* the order is 0 once it has joined another */
} Section;

typedef struct {
    Section *sections;
    Index count;
    double origin; /* frequency 0: s = 0 or z = 1 */
} Cascade;

/* Grows with the ratio of the two sizes, as well as with the distance. */
static double separation(const Cascade *c, Scalar zero, Scalar pole)
{
    const double tiny = 1e-100;
    return cabs(zero - pole) / sqrt(cabs(zero - c->origin) + tiny) / sqrt(cabs(pole - c->origin) + tiny);
}

/* Of those with room for so many zeros, other than `taken`; or NULL. */
static Section *nearest_section(const Cascade *c, Scalar zero, int room, const Section *taken)
{
    Section *best = NULL;
    for (Section *s = c->sections; s < c->sections + c->count; s++)
        if (s != taken && s->order - s->zero_count >= room &&
            (!best || separation(c, zero, s->poles[0]) < separation(c, zero, best->poles[0])))
            best = s;
    return best;
}

/* Complex zeros go first, and may join two real poles. False if there is no room. */
static bool place_zero(const Cascade *c, Scalar zero)
{
    int room = scalar_is_real(zero) ? 1 : 2;
    Section *s = nearest_section(c, zero, 1, NULL);
    if (s && s->order < room) {
        Section *other = nearest_section(c, zero, 1, s);
        if (other && other->order == 1) {
            other->poles[other->order++] = s->poles[0];
            s->order = 0;
        }
        s = other;
    }
    for (int k = 0; s && k < room; k++)
        s->zeros[s->zero_count++] = k == 0 ? zero : conj(zero);
    return s != NULL;
}

/* The chain so far, in the states from `first` on: its output is c x + d u, times 2^exponent. */
typedef struct {
    System system;
    Index first;
    int exponent;
} Chain;

/* With w near the poles' size, A = [p₁, w; -ω²/w, p₂] and B = [0; w] give the states w²/q and w (s - p₁)/q,
 * for q = (s - p₁)(s - p₂) + ω². A section of order 1 has A = p₁ and B = w. */
static void append_section(Chain *chain, const Section *s, double origin)
{
    System *g = &chain->system;
    Index n = g->a.rows;
    Index top = chain->first - s->order;
    Index last = chain->first - 1;
    double p1 = creal(s->poles[0]);
    double p2 = creal(s->poles[1]);
    double omega = cimag(s->poles[0]);
    double size = cabs(s->poles[0] - origin);
    int scale = isnormal(size) ? ilogb(size) : 0;
    double w = ldexp(1, scale);
    double through = s->zero_count == s->order;
    for (Index j = chain->first; j < n; j++) {
        g->a.re[last + j * n] = w * g->c.re[j];
        g->c.re[j] *= through;
    }
    g->b.re[last] = w * g->d.re[0];
    g->d.re[0] *= through;
    g->a.re[top + top * n] = p1;
    g->c.re[top] = s->zero_count == 0 ? 1 : creal(p1 - s->zeros[0]) / w;
    if (s->order == 2) {
        g->a.re[top + last * n] = w;
        g->a.re[last + top * n] = -omega * (omega / w);
        g->a.re[last + last * n] = p2;
        g->c.re[last] = s->zero_count == 1;
    }
    if (s->zero_count == 2) {
        g->c.re[top] = creal((p1 - s->zeros[0]) / w * ((p1 - s->zeros[1]) / w)) - (omega / w) * (omega / w);
        g->c.re[last] = ((p1 - creal(s->zeros[0])) + (p2 - creal(s->zeros[1]))) / w;
    }
    chain->exponent -= scale * (s->order - s->zero_count);
    chain->first = top;
}

static lmi_error realize_sections(Arena *arena, const Cascade *c, double gain, System *out)
{
    Chain chain = {.system.is_discrete = out->is_discrete};
    System *g = &chain.system;
    for (Index k = 0; k < c->count; k++)
        chain.first += c->sections[k].order;
    Index n = chain.first;
    TRY(matrix_new(arena, n, n, false, &g->a));
    TRY(matrix_new(arena, n, 1, false, &g->b));
    TRY(matrix_new(arena, 1, n, false, &g->c));
    TRY(matrix_new(arena, 1, 1, false, &g->d));
    g->d.re[0] = 1;
    for (Index k = 0; k < c->count; k++)
        if (c->sections[k].order > 0)
            append_section(&chain, &c->sections[k], c->origin);
    for (Index j = 0; j < n; j++)
        g->c.re[j] *= ldexp(gain, chain.exponent);
    g->d.re[0] *= gain;
    *out = *g;
    TRY(matrix_settle(arena, &out->a));
    TRY(matrix_settle(arena, &out->b));
    return matrix_settle(arena, &out->c);
}

/* Multiplies a polynomial of this degree, the highest power first, by s - root. */
static void multiply_by_root(Scalar *coefficients, Index degree, Scalar root)
{
    for (Index k = degree + 1; k > 0; k--)
        coefficients[k] -= root * coefficients[k - 1];
}

/* Leja's order: each root is as far as can be from those before it. Then no partial product is much larger
 * than the whole, even of many roots on a circle. */
static lmi_error spread_out(Arena *arena, const Roots *roots, Roots *out)
{
    double *distances = NULL; /* the sums of their logarithms */
    *out = *roots;
    if (roots->count <= LONGEST_FACTORED / 2)
        return LMI_OK;
    DUPLICATE(arena, out->at, roots->at, roots->count);
    ALLOCATE(arena, distances, roots->count);
    for (Index k = 1; k < out->count; k++) {
        Index best = k;
        for (Index j = k; j < out->count; j++) {
            distances[j] += log(cabs(out->at[j] - out->at[k - 1]) * cabs(out->at[j] - conj(out->at[k - 1])));
            best = distances[j] > distances[best] ? j : best;
        }
        Scalar root = out->at[best];
        out->at[best] = out->at[k];
        distances[best] = distances[k];
        out->at[k] = root;
    }
    return LMI_OK;
}

/* The zeros that no section has room for make a polynomial. */
static lmi_error place_zeros(Arena *arena, const Cascade *c, const Roots *zeros, Matrix *rest)
{
    Scalar *coefficients = NULL;
    Index degree = 0;
    ALLOCATE(arena, coefficients, 2 * zeros->count + 1);
    coefficients[0] = 1;
    for (int takes_real = 0; takes_real < 2; takes_real++) {
        for (const Scalar *zero = zeros->at; zero < zeros->at + zeros->count; zero++) {
            if (scalar_is_real(*zero) != takes_real || place_zero(c, *zero))
                continue;
            multiply_by_root(coefficients, degree++, *zero);
            if (!takes_real)
                multiply_by_root(coefficients, degree++, conj(*zero));
        }
    }
    TRY(matrix_new(arena, 1, degree + 1, false, rest));
    for (Index k = 0; k <= degree; k++)
        rest->re[k] = creal(coefficients[k]);
    return LMI_OK;
}

lmi_error transfer_of_factors(Arena *arena, const Factors *factors, bool is_discrete, Transfer *out)
{
    Cascade cascade = {.count = factors->poles.count, .origin = is_discrete};
    Transfer g = {.proper.is_discrete = is_discrete};
    Matrix rest;
    Roots zeros;
    ALLOCATE(arena, cascade.sections, cascade.count);
    for (Index k = 0; k < cascade.count; k++) {
        Scalar pole = factors->poles.at[k];
        cascade.sections[k] = (Section){.poles = {pole, conj(pole)}, .order = scalar_is_real(pole) ? 1 : 2};
    }
    TRY(spread_out(arena, &factors->zeros, &zeros));
    TRY(place_zeros(arena, &cascade, &zeros, &rest));
    TRY(realize_sections(arena, &cascade, factors->gain, &g.proper));
    if (rest.cols > 1) {
        Transfer polynomial;
        TRY(transfer_of_polynomial(arena, &rest, is_discrete, &polynomial));
        TRY(transfer_series(arena, &polynomial, &g, &g));
    }
    DUPLICATE(arena, g.factors, factors, 1);
    *out = g;
    return LMI_OK;
}
