/* A point proves something only if it lies in the set, so that is checked on the relations as they were
 * written, in double-double. */
#include "lang/polynomial/landscape.h"
#include "src/linalg/vector.h"

enum { MOST_NEWTON_STEPS = 25, MOST_INNER_STEPS = 100 };

/* Of a scaled relation, or of u. */
#define NEAR_BOUNDARY 1e-6
#define CONVERGED 1e-26
#define LONGEST_ROUNDING 2e-3

/* Shares of a relation's terms: what counts as zero, and what a strict relation must exceed. */
#define MET 0x1p-98
#define CLEAR 0x1p-80

static DoubleDouble evaluate(const Ring *ring, const Claim *claim, Index relation, const DoubleDouble *x,
                             double *size)
{
    DoubleDouble sum = {0, 0};
    *size = 0;
    FOR_TERMS(term, &claim->quantifier->relations[relation].g)
    {
        DoubleDouble product = term->value;
        for (Index k = 0; k < monomial_degree(ring, term->monomial); k++)
            product = dd_product(product, x[claim_place(claim, monomial_factors(ring, term->monomial)[k])]);
        sum = dd_sum(sum, product);
        *size += fabs(product.high);
    }
    return sum;
}

bool is_member(const Ring *ring, const Claim *claim, const DoubleDouble *x)
{
    for (Index k = 0; k < claim->names.count; k++)
        if (!isfinite(x[k].high))
            return false;
    for (Index j = 0; j < claim->relation_count; j++) {
        double size = 0;
        double value = evaluate(ring, claim, j, x, &size).high;
        SetSign sign = claim->relations[j].sign;
        if (!isfinite(size) || !(sign == SET_POSITIVE ? value > CLEAR * size
                                 : sign == SET_ZERO   ? fabs(value) <= MET * size
                                                      : value >= 0))
            return false;
    }
    return true;
}

static void read_u(const Landscape *l, const DoubleDouble *x, double *u)
{
    const Coordinates *c = &l->claim->coordinates;
    for (Index k = 0; k < l->n; k++)
        u[k] = dd_sum(x[k], (DoubleDouble){-c->centre[k], 0}).high / c->scale[k];
}

typedef struct {
    Landscape *l;
    bool *is_active;
    double *u, *step, *pulled;             /* by indeterminate */
    double *residual, *direction, *pushed; /* by relation */
} Newton;

/* The least step with J step = residual on the active relations, by conjugate gradients on J J'. */
static void find_step(Newton *w)
{
    const Table *g = &w->l->g;
    double squares = vector_dot(g->outputs, w->residual, w->residual);
    double goal = 1e-24 * squares;
    vector_zero(w->l->n, w->step);
    vector_copy(g->outputs, w->residual, w->direction);
    for (int k = 0; k < MOST_INNER_STEPS && squares > goal; k++) {
        vector_zero(w->l->n, w->pulled);
        table_pull(g, w->u, w->direction, w->pulled);
        double length = squares / vector_dot(w->l->n, w->pulled, w->pulled);
        if (!isfinite(length))
            return;
        vector_add(w->l->n, length, w->pulled, w->step);
        table_push(g, w->u, w->pulled, w->pushed);
        for (Index j = 0; j < g->outputs; j++)
            w->residual[j] -= w->is_active[j] ? length * w->pushed[j] : 0;
        double next = vector_dot(g->outputs, w->residual, w->residual);
        vector_scale(g->outputs, next / squares, w->direction);
        vector_add(g->outputs, 1, w->residual, w->direction);
        squares = next;
    }
}

/* Onto the equalities, and to `depth` inside each inequality that is below `near`. Near a multiple root the
 * residual is tiny long before the point is right, so it is the step that must vanish. */
static bool move_onto(Newton *w, double near, double depth, DoubleDouble *x)
{
    Landscape *l = w->l;
    for (int k = 0; k < MOST_NEWTON_STEPS; k++) {
        read_u(l, x, w->u);
        for (Index j = 0; j < l->g.outputs; j++) {
            double size = 0;
            double value = evaluate(l->ring, l->claim, j, x, &size).high * l->relation_scale[j];
            bool is_equality = l->claim->relations[j].sign == SET_ZERO;
            w->is_active[j] = (k > 0 && w->is_active[j]) || is_equality || value < fmax(near, depth);
            w->residual[j] = !w->is_active[j] ? 0 : is_equality ? -value : depth - value;
        }
        l->work += 10 * (double)l->g.count;
        find_step(w);
        for (Index i = 0; i < l->n; i++) {
            double scale = l->claim->coordinates.scale[i];
            x[i] = dd_sum(x[i], (DoubleDouble){w->step[i] * scale, 0});
            x[i] = fabs(x[i].high) < CONVERGED * scale ? (DoubleDouble){0, 0} : x[i];
        }
        if (vector_largest(l->n, w->step) <= CONVERGED * fmax(vector_largest(l->n, w->u), 1))
            return true;
    }
    return false;
}

static bool has_equality(const Claim *claim)
{
    for (Index j = 0; j < claim->relation_count; j++)
        if (claim->relations[j].sign == SET_ZERO)
            return true;
    return false;
}

lmi_error find_member(Arena *scratch, Landscape *l, bool clings, double *u, DoubleDouble *x, bool *is_found)
{
    static const double DEPTHS[] = {0, 1e-15, 1e-12, 1e-9};
    const Coordinates *c = &l->claim->coordinates;
    Newton w = {.l = l};
    bool is_thin = has_equality(l->claim);
    ALLOCATE(scratch, w.is_active, l->g.outputs);
    ALLOCATE(scratch, w.u, 3 * l->n);
    ALLOCATE(scratch, w.residual, 3 * l->g.outputs);
    w = (Newton){l,
                 w.is_active,
                 w.u,
                 w.u + l->n,
                 w.u + 2 * l->n,
                 w.residual,
                 w.residual + l->g.outputs,
                 w.residual + 2 * l->g.outputs};
    *is_found = false;
    for (int near = clings; near >= 0 && !*is_found; near--) {
        for (size_t attempt = 0; attempt < sizeof DEPTHS / sizeof *DEPTHS && !*is_found; attempt++) {
            for (Index k = 0; k < l->n; k++)
                x[k] = (DoubleDouble){c->centre[k] + c->scale[k] * u[k], 0};
            bool has_converged = move_onto(&w, near * NEAR_BOUNDARY, DEPTHS[attempt], x);
            for (Index k = 0; k < l->n; k++)
                x[k].low = is_thin && fabs(x[k].low) > CONVERGED * fabs(x[k].high) ? x[k].low : 0;
            *is_found = (has_converged || !is_thin) && is_member(l->ring, l->claim, x);
        }
    }
    if (*is_found)
        read_u(l, x, u);
    return LMI_OK;
}

lmi_error simplify_member(Arena *scratch, Landscape *l, double *u, DoubleDouble *x)
{
    static const int BITS[] = {2, 6, 14};
    DoubleDouble *simple = NULL;
    double *near = NULL;
    ALLOCATE(scratch, simple, l->n);
    ALLOCATE(scratch, near, l->n);
    Sounding at = landscape_sound(l, u);
    for (size_t attempt = 0; attempt < sizeof BITS / sizeof *BITS; attempt++) {
        double distance = 0;
        for (Index k = 0; k < l->n; k++) {
            double step = ldexp(l->claim->coordinates.scale[k], -BITS[attempt]);
            simple[k] = (DoubleDouble){step * round(x[k].high / step) + 0.0, 0};
        }
        read_u(l, simple, near);
        for (Index k = 0; k < l->n; k++)
            distance = fmax(distance, fabs(near[k] - u[k]));
        if (distance <= LONGEST_ROUNDING &&
            landscape_height(l, near, NULL) <= at.height + CANCELLATION * at.size &&
            is_member(l->ring, l->claim, simple)) {
            vector_copy(l->n, near, u);
            for (Index k = 0; k < l->n; k++)
                x[k] = simple[k];
            break;
        }
    }
    return LMI_OK;
}
