/* The semidefinite cone, with the direction of Helmberg, Rendl, Vanderbei and Wolkowicz; Kojima, Shindoh and
 * Hara; and Monteiro:  H(V) = sym(X V inv(Z)).  It needs no eigenvectors, and a sparse V stays cheap.
 *
 * When careful, products go through the Cholesky factors. Their rounding errors are then small where X is. */
#include <math.h>

#include "src/ipm/terms.h"

enum { SPARSE_FRACTION = 16 };

typedef struct {
    Terms terms;
    Index n;
    const Index *row, *col;
    bool is_sparse;
    Dense x, dx, x_factor, z_factor, z_inverse;
    Dense second_order; /* dX dZ of the predictor */
    Real mu;
    bool corrector;
} Matrices;

static lmi_error analyze(Arena *arena, IpmCone *c)
{
    Matrices *m = NULL;
    ALLOCATE(arena, m, 1);
    m->n = c->cone->order;
    m->row = c->problem->row + c->cone->first;
    m->col = c->problem->col + c->cone->first;
    m->is_sparse = m->n >= 32 && SPARSE_FRACTION * c->cone->count <= triangle_count(m->n);
    double n = (double)m->n;
    c->own = m;
    c->degree = m->n;
    c->root_rows = m->n * m->n;
    c->seconds = 5e-6 + n * n * (6e-8 + n * (m->is_sparse ? 1.3e-10 : 3e-10));
    c->bytes = 8 * n * n * 16;
    return LMI_OK;
}

static lmi_error analyze_schur(Arena *arena, IpmCone *c)
{
    Matrices *m = c->own;
    TRY(terms_new(arena, c, &m->terms));
    c->assembly_room = terms_room(&m->terms);
    c->seconds += m->terms.seconds;
    return LMI_OK;
}

static lmi_error allocate(Arena *arena, IpmCone *c)
{
    Matrices *m = c->own;
    Dense *all[] = {&m->x, &m->dx, &m->x_factor, &m->z_factor, &m->z_inverse, &m->second_order};
    for (size_t k = 0; k < sizeof all / sizeof all[0]; k++) {
        *all[k] = dense_square(m->n, NULL);
        ALLOCATE(arena, all[k]->at, m->n * m->n);
    }
    c->whole_x = m->x.at;
    c->whole_count = m->n * m->n;
    return LMI_OK;
}

static Dense scratch(const IpmCone *c, int which)
{
    return dense_square(c->cone->order, c->work->square[which]);
}

static void copy(Dense from, Dense to)
{
    vector_copy(from.rows * from.cols, from.at, to.at);
}

static void expand(const IpmCone *c, const Real *v, Dense out)
{
    const Matrices *m = c->own;
    if (c->cone->count < triangle_count(m->n))
        vector_zero(m->n * m->n, out.at);
    for (Index p = 0; p < c->cone->count; p++) {
        out.at[m->row[p] + m->col[p] * m->n] = v[p];
        out.at[m->col[p] + m->row[p] * m->n] = v[p];
    }
}

/* The symmetric part of `a`, on the pattern. */
static void show(const IpmCone *c, Dense a, Real *out)
{
    const Matrices *m = c->own;
    for (Index p = 0; p < c->cone->count; p++)
        out[p] = (a.at[m->row[p] + m->col[p] * m->n] + a.at[m->col[p] + m->row[p] * m->n]) / 2;
}

static bool factor_z(IpmCone *c)
{
    Matrices *m = c->own;
    expand(c, c->z, m->z_factor);
    if (!dense_cholesky(m->z_factor))
        return false;
    dense_cholesky_invert(m->z_factor, m->z_inverse);
    dense_mirror(m->z_inverse);
    return true;
}

static bool centre(IpmCone *c, Real mu)
{
    Matrices *m = c->own;
    vector_zero(m->n * m->n, m->x.at);
    mu *= (double)c->weight;
    bool diagonal = true;
    for (Index p = 0; p < c->cone->count; p++) {
        diagonal &= m->row[p] == m->col[p] ? c->z[p] > 0 : c->z[p] == 0;
        m->x.at[m->row[p] + m->col[p] * m->n] = m->row[p] == m->col[p] ? mu / c->z[p] : 0;
    }
    if (!diagonal && !factor_z(c))
        return false;
    for (Index k = 0; k < m->n * m->n && !diagonal; k++)
        m->x.at[k] = mu * m->z_inverse.at[k];
    show(c, m->x, c->x);
    return true;
}

static bool factor(IpmCone *c)
{
    Matrices *m = c->own;
    copy(m->x, m->x_factor);
    return dense_cholesky(m->x_factor) && factor_z(c);
}

static void add_schur(IpmCone *c, Schur *schur)
{
    Matrices *m = c->own;
    terms_add_schur(&m->terms, c, m->x.at, m->z_inverse.at, schur);
}

/* Column i is Lx' A_i inv(Lz'). */
static void write_root(IpmCone *c, Dense rows)
{
    Matrices *m = c->own;
    for (Index i = 0; i < c->element->count && context_check(c->work->context) == LMI_OK; i++) {
        Dense column = dense_square(m->n, rows.at + c->element->constraint[i] * rows.stride);
        terms_expand(&m->terms, i, column.at);
        dense_triangular_left(dense_transposed(m->x_factor), column);
        dense_solve_right(column, dense_transposed(m->z_factor));
    }
}

/* out = A V, for a V on the pattern. */
static void multiply_by_pattern(const IpmCone *c, Dense a, const Real *v, Dense out)
{
    const Matrices *m = c->own;
    if (!m->is_sparse) {
        expand(c, v, scratch(c, 2));
        dense_product(1, a, scratch(c, 2), 0, out);
        return;
    }
    vector_zero(m->n * m->n, out.at);
    for (Index p = 0; p < c->cone->count; p++) {
        vector_add(m->n, v[p], a.at + m->row[p] * m->n, out.at + m->col[p] * m->n);
        if (m->row[p] != m->col[p])
            vector_add(m->n, v[p], a.at + m->col[p] * m->n, out.at + m->row[p] * m->n);
    }
}

/* out = X V */
static void multiply_x(const IpmCone *c, const Real *v, Dense out)
{
    const Matrices *m = c->own;
    if (!c->careful) {
        multiply_by_pattern(c, m->x, v, out);
        return;
    }
    expand(c, v, out);
    dense_triangular_left(dense_transposed(m->x_factor), out);
    dense_triangular_left(m->x_factor, out);
}

/* out = A inv(Z) */
static void divide_by_z(const IpmCone *c, Dense a, Dense out)
{
    const Matrices *m = c->own;
    if (!c->careful) {
        dense_product(1, a, m->z_inverse, 0, out);
        return;
    }
    copy(a, out);
    dense_solve_right(out, dense_transposed(m->z_factor));
    dense_solve_right(out, m->z_factor);
}

/* sym(A inv(Z)), on the pattern only. */
static void show_quotient(const IpmCone *c, Dense a, Real *out)
{
    const Matrices *m = c->own;
    Dense other = scratch(c, 1);
    Index n = m->n;
    if (!m->is_sparse || c->careful) {
        divide_by_z(c, a, other);
        show(c, other, out);
        return;
    }
    dense_transpose(a, other);
    for (Index p = 0; p < c->cone->count; p++) {
        out[p] = vector_dot(n, other.at + m->row[p] * n, m->z_inverse.at + m->col[p] * n);
        if (m->row[p] != m->col[p])
            out[p] = (out[p] + vector_dot(n, other.at + m->col[p] * n, m->z_inverse.at + m->row[p] * n)) / 2;
    }
}

static void apply(IpmCone *c, const Real *v, Real *out)
{
    multiply_x(c, v, scratch(c, 0));
    show_quotient(c, scratch(c, 0), out);
}

/* R = mu inv(Z) - X - sym(dX dZ inv(Z)) */
static void aim(IpmCone *c, Real mu, bool corrector)
{
    Matrices *m = c->own;
    m->mu = corrector ? mu * (double)c->weight : 0;
    m->corrector = corrector;
    vector_zero(c->cone->count, c->aim);
    if (corrector) {
        if (c->careful)
            dense_solve_left(m->x_factor, m->dx);
        multiply_by_pattern(c, m->dx, c->dz, m->second_order);
        if (c->careful)
            dense_triangular_left(m->x_factor, m->second_order);
        show_quotient(c, m->second_order, c->aim);
    }
    for (Index p = 0; p < c->cone->count; p++)
        c->aim[p] = m->mu * m->z_inverse.at[m->row[p] + m->col[p] * m->n] - c->x[p] - c->aim[p];
}

static void direct(IpmCone *c)
{
    Matrices *m = c->own;
    Dense product = scratch(c, 0);
    multiply_x(c, c->dz, product);
    if (m->corrector)
        vector_add(m->n * m->n, 1, m->second_order.at, product.at);
    divide_by_z(c, product, m->dx);
    dense_add_triangles(m->dx, -0.5, -1);
    vector_add(m->n * m->n, -1, m->x.at, m->dx.at);
    if (m->corrector)
        vector_add(m->n * m->n, m->mu, m->z_inverse.at, m->dx.at);
    show(c, m->dx, c->dx);
}

void semidefinite_add_to_dx(IpmCone *c, Dense change)
{
    Matrices *m = c->own;
    dense_add_triangles(change, 0.5, 1);
    vector_add(m->n * m->n, 1, change.at, m->dx.at);
    show(c, m->dx, c->dx);
}

static void amend(IpmCone *c, const Real *v)
{
    multiply_x(c, v, scratch(c, 0));
    divide_by_z(c, scratch(c, 0), scratch(c, 1));
    semidefinite_add_to_dx(c, scratch(c, 1));
}

static void amend_by_root(IpmCone *c, const Real *image)
{
    Matrices *m = c->own;
    Dense change = scratch(c, 0);
    vector_copy(m->n * m->n, image, change.at);
    dense_triangular_left(m->x_factor, change);
    dense_solve_right(change, m->z_factor);
    semidefinite_add_to_dx(c, change);
}

static void limit_steps(IpmCone *c, Steps *steps)
{
    Matrices *m = c->own;
    steps->primal = step_to_boundary(m->x, m->x_factor, m->dx, steps->primal, c->work->boundary);
    if (m->n < LANCZOS_ORDER)
        expand(c, c->z, scratch(c, 1));
    expand(c, c->dz, scratch(c, 2));
    steps->dual = step_to_boundary(scratch(c, 1), m->z_factor, scratch(c, 2), steps->dual, c->work->boundary);
}

static void advance(IpmCone *c, Real step)
{
    Matrices *m = c->own;
    vector_add(m->n * m->n, step, m->dx.at, m->x.at);
    show(c, m->x, c->x);
}

#ifndef QUAD_PRECISION
Dense semidefinite_factor(const IpmCone *c, bool of_x)
{
    const Matrices *m = c->own;
    return of_x ? m->x_factor : m->z_factor;
}

/* On the central path X / sqrt(mu) and sqrt(mu) inv(Z) are both that W. Their mean needs no eigenvectors. */
void semidefinite_scaling(const IpmCone *c, Dense w)
{
    const Matrices *m = c->own;
    double root = sqrt(cone_dot(c->problem, c->cone, c->x, c->z) / (double)m->n);
    for (Index k = 0; k < m->n * m->n; k++)
        w.at[k] = (m->x.at[k] / root + root * m->z_inverse.at[k]) / 2;
}
#endif

const ConeKernel semidefinite_kernel = {.analyze = analyze,
                                        .analyze_schur = analyze_schur,
                                        .allocate = allocate,
                                        .centre = centre,
                                        .factor = factor,
                                        .add_schur = add_schur,
                                        .write_root = write_root,
                                        .apply = apply,
                                        .aim = aim,
                                        .direct = direct,
                                        .amend = amend,
                                        .amend_by_root = amend_by_root,
                                        .limit_steps = limit_steps,
                                        .advance = advance};
