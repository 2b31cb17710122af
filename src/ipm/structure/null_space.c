#include "src/ipm/structure/null_space.h"

#include <math.h>

#include "src/linalg/vector.h"

#define LEAST_SHIFT 1e-15
#define MOST_SHIFT 1e-6

/* A matrix of the basis of N is a sum of one or two terms  sign (g e_v' + e_v g'),  for columns g of G. */
typedef struct {
    int count;
    Index column[2], vertex[2];
    double sign[2];
} Basis;

/* Only the part of the cone that T spans, of order `size`, meets P. With W = E E' and T E = [U 0], the scaled
 * matrices E'M E have that part as their leading block. */
struct NullSpace {
    const Modal *modal;
    Index size, order, dimension, border;
    Basis *basis;
    Dense g;

    Dense e, u_inverse, omega;  /* omega = inv(T W T') */
    Dense omega_g, gram, h;     /* h is N* (omega . omega) N, and then its factor */
    Dense inner, outer;         /* a column for each M_i: in T's coordinates; and the rest of E'M E */
    Dense coupling, complement; /* inv(chol(h)) N*(inner), and the factor of the border's Schur complement */

    Dense x, square[3];
    double *u, *diagonal, *qr_work;
};

static double *column(Dense a, Index j)
{
    return a.at + j * a.stride;
}

/* Entry (j, c) of X12 brings  X11 = -lyapunov(b_c e_j' + e_j b_c'),  which lies in the rows and columns of
 * j's block. X22 is free. */
static void make_basis(NullSpace *space)
{
    const Modal *modal = space->modal;
    Index n = modal->states;
    Basis *next = space->basis;
    for (Index c = 0; c < modal->inputs; c++) {
        for (Index j = 0, k = c * n; j < n; k += modal_width(modal, j), j += modal_width(modal, j)) {
            bool is_pair = modal_width(modal, j) == 2;
            vector_add(n, -1, column(modal->b, c), column(space->g, k));
            modal_solve_columns(modal, 1, j, column(space->g, k), is_pair ? column(space->g, k + 1) : NULL);
            column(space->g, k)[n + c] = 1;
            *next++ = (Basis){1 + is_pair, {k, k + 1}, {j, j + 1}, {1, 1}};
            if (is_pair)
                *next++ = (Basis){2, {k + 1, k}, {j, j + 1}, {-1, 1}};
        }
    }
    for (Index c = 0; c < modal->inputs; c++) {
        column(space->g, n * modal->inputs + c)[n + c] = 1;
        for (Index d = 0; d <= c; d++)
            *next++ = (Basis){1, {n * modal->inputs + c}, {n + d}, {1}};
    }
}

lmi_error null_space_new(Arena *arena, const Modal *modal, Index border, NullSpace **out)
{
    NullSpace *s = NULL;
    Index size = modal->t.rows;
    Index order = modal->t.cols;
    Index dimension = null_space_dimension(modal);
    Index columns = (modal->states + 1) * modal->inputs;
    ALLOCATE(arena, s, 1);
    *s = (NullSpace){.modal = modal, .size = size, .order = order, .dimension = dimension, .border = border};
    const struct {
        Dense *matrix;
        Index rows, cols;
    } all[] = {{&s->g, size, columns},
               {&s->e, order, order},
               {&s->u_inverse, size, size},
               {&s->omega, size, size},
               {&s->omega_g, size, columns},
               {&s->gram, columns, columns},
               {&s->h, dimension, dimension},
               {&s->inner, size * size, border},
               {&s->outer, order * order, border},
               {&s->coupling, dimension, border},
               {&s->complement, border, border},
               {&s->x, size, size},
               {&s->square[0], order, order},
               {&s->square[1], order, order},
               {&s->square[2], order, order}};
    for (size_t k = 0; k < sizeof all / sizeof *all; k++) {
        *all[k].matrix = dense_view(all[k].rows, all[k].cols, NULL);
        ALLOCATE(arena, all[k].matrix->at, all[k].rows * all[k].cols);
    }
    ALLOCATE(arena, s->basis, dimension);
    ALLOCATE(arena, s->u, dimension);
    ALLOCATE(arena, s->diagonal, index_max(dimension, border));
    ALLOCATE(arena, s->qr_work, dense_qr_work_size(order));
    make_basis(s);
    *out = s;
    return LMI_OK;
}

static Dense scratch(const NullSpace *space, int which, Index order)
{
    return dense_square(order, space->square[which].at);
}

/* out = F A F', for a square F that may be a transposed view. It takes the last scratch. */
static void congruence(const NullSpace *space, Dense f, Dense a, Dense out)
{
    Dense half = scratch(space, 2, f.rows);
    dense_product(1, f, a, 0, half);
    dense_product(1, half, dense_transposed(f), 0, out);
}

/* u = N*(Z) */
static void project(const NullSpace *space, Dense z, double *u)
{
    for (const Basis *b = space->basis; b < space->basis + space->dimension; b++, u++) {
        *u = 0;
        for (int t = 0; t < b->count; t++)
            *u += 2 * b->sign[t] *
                  vector_dot(space->size, column(space->g, b->column[t]), column(z, b->vertex[t]));
    }
}

/* X += N(u) */
static void add_null(const NullSpace *space, const double *u, Dense x)
{
    for (const Basis *b = space->basis; b < space->basis + space->dimension; b++, u++)
        for (int t = 0; t < b->count; t++)
            vector_add(space->size, 2 * b->sign[t] * *u, column(space->g, b->column[t]),
                       column(x, b->vertex[t]));
    dense_add_triangles(x, 0.5, 1);
}

/* The lower triangle stays if it fails. */
static bool factor_shifted(Dense a, double *diagonal)
{
    dense_mirror(a);
    for (Index i = 0; i < a.rows; i++)
        diagonal[i] = column(a, i)[i];
    double shift = LEAST_SHIFT;
    while (shift <= MOST_SHIFT) {
        for (Index i = 0; i < a.rows; i++)
            column(a, i)[i] = diagonal[i] > 0 ? diagonal[i] * (1 + shift) : 1;
        if (a.rows == 0 || dense_cholesky(a))
            return true;
        dense_mirror(dense_transposed(a));
        shift *= 30;
    }
    return false;
}

static void assemble(NullSpace *s)
{
    for (Index j = 0; j < s->dimension; j++) {
        const Basis *b = &s->basis[j];
        double *h = column(s->h, j);
        vector_zero(s->dimension - j, h + j);
        for (int t = 0; t < b->count; t++) {
            const double *gram = column(s->gram, b->column[t]);
            const double *omega = column(s->omega, b->vertex[t]);
            const double *own = column(s->omega_g, b->column[t]);
            const double *other = s->omega_g.at + b->vertex[t];
            for (Index i = j; i < s->dimension; i++) {
                const Basis *a = &s->basis[i];
                for (int k = 0; k < a->count; k++)
                    h[i] += 2 * a->sign[k] * b->sign[t] *
                            (gram[a->column[k]] * omega[a->vertex[k]] +
                             own[a->vertex[k]] * other[a->column[k] * s->size]);
            }
        }
    }
}

bool null_space_set_scaling(NullSpace *s, Dense w)
{
    Dense tall = dense_part(s->square[0], 0, 0, s->order, s->size);
    Dense u = scratch(s, 1, s->size);
    if (!dense_cholesky(w))
        return false;
    dense_transpose(s->modal->t, tall);
    dense_triangular_left(dense_transposed(w), tall);
    dense_qr(tall, s->qr_work);
    dense_transpose(dense_part(tall, 0, 0, s->size, s->size), u);
    dense_qr_form(tall, s->qr_work, s->e);
    dense_triangular_left(w, s->e);

    for (Index k = 0; k < s->size * s->size; k++)
        s->u_inverse.at[k] = k % (s->size + 1) == 0;
    dense_solve_left(u, s->u_inverse);
    dense_gram(1, dense_transposed(s->u_inverse), 0, s->omega);
    dense_mirror(s->omega);
    if (s->dimension == 0)
        return true;
    dense_copy(s->g, s->omega_g);
    dense_triangular_left(s->u_inverse, s->omega_g);
    dense_gram(1, dense_transposed(s->omega_g), 0, s->gram);
    dense_mirror(s->gram);
    dense_triangular_left(dense_transposed(s->u_inverse), s->omega_g);
    assemble(s);
    return factor_shifted(s->h, s->diagonal);
}

void null_space_set_border(NullSpace *s, Index i, Dense m)
{
    Dense outer = dense_square(s->order, column(s->outer, i));
    Dense inner = dense_square(s->size, column(s->inner, i));
    congruence(s, dense_transposed(s->e), m, outer);
    congruence(s, dense_transposed(s->u_inverse), dense_part(outer, 0, 0, s->size, s->size), inner);
    for (Index j = 0; j < s->size; j++)
        vector_zero(s->size, column(outer, j));
    project(s, inner, column(s->coupling, i));
}

bool null_space_factor(NullSpace *s, Dense d)
{
    if (s->border == 0)
        return true;
    dense_copy(d, s->complement);
    dense_gram(1, dense_transposed(s->outer), 1, s->complement);
    if (s->dimension > 0) {
        dense_solve_left(s->h, s->coupling);
        dense_gram(1, dense_transposed(s->coupling), 1, s->complement);
    }
    return factor_shifted(s->complement, s->diagonal);
}

/* z = omega X omega. Through the factor, its rounding errors are small where W is large. */
static void unscale_twice(const NullSpace *s, Dense z)
{
    dense_copy(s->x, z);
    dense_triangular_left(s->u_inverse, z);
    dense_triangular_right(z, dense_transposed(s->u_inverse));
    dense_triangular_left(dense_transposed(s->u_inverse), z);
    dense_triangular_right(z, s->u_inverse);
}

/* X is right where  omega X omega - sum x_i M_i  is in the range of K, and so orthogonal to N. */
void null_space_solve(NullSpace *s, Dense r, double *x)
{
    const Modal *modal = s->modal;
    Dense z = scratch(s, 0, s->size);
    Dense u = dense_view(s->dimension, 1, s->u);
    vector_zero(s->size * s->size, s->x.at);
    congruence(s, modal->s, r, dense_part(s->x, 0, 0, r.rows, r.rows));
    modal_lyapunov(modal, 1, s->x);
    if (s->dimension > 0) {
        unscale_twice(s, z);
        project(s, z, s->u);
        dense_solve_left(s->h, u);
    }
    if (s->border > 0) {
        dense_apply(-1, dense_transposed(s->inner), s->x.at, 1, x);
        dense_apply(1, dense_transposed(s->coupling), s->u, 1, x);
        dense_cholesky_solve(s->complement, x);
        dense_apply(-1, s->coupling, x, 1, s->u);
    }
    if (s->dimension > 0) {
        dense_solve_left(dense_transposed(s->h), u);
        vector_scale(s->dimension, -1, s->u);
    }
    add_null(s, s->u, s->x);
    unscale_twice(s, z);
    if (s->border > 0)
        dense_apply(-1, s->inner, x, 1, z.at);
    modal_lyapunov(modal, -1, z);
    congruence(s, dense_transposed(modal->s), dense_part(z, 0, 0, r.rows, r.rows), r);
    dense_add_triangles(r, 0.5, 1);
}

void null_space_multiplier(NullSpace *s, const double *x, Dense out)
{
    Dense scaled = scratch(s, 0, s->order);
    vector_zero(s->order * s->order, scaled.at);
    if (s->border > 0)
        dense_apply(1, s->outer, x, 0, scaled.at);
    congruence(s, s->u_inverse, s->x, dense_part(scaled, 0, 0, s->size, s->size));
    congruence(s, s->e, scaled, out);
}
