#include "src/ipm/structure/diagonal.h"

#include <math.h>

#include "src/base/random.h"
#include "src/ipm/structure/assembled.h"
#include "src/ipm/structure/conjugate.h"
#include "src/ipm/structure/frame.h"

/* The steps of an iteration grow as the optimum nears. So it begins if the early ones pay, and may give way
 * later. */
enum { EARLY_STEPS = 200, USUAL_STEPS = 600, KEPT_DIRECTIONS = 1, CAUTION = 30 };

typedef struct {
    Ipm *ipm;
    const Survey *survey;
    double step_seconds;
    Index *loose, loose_count; /* the unknowns outside the turned variables */

    Frame frame;
    Conjugate *conjugate;
    Random random;
    double *diagonal, *on_rows[2], *z, *scaled;
    double *matrix, *wide, *q;
} Diagonal;

static IpmCost cost(const Ipm *ipm)
{
    const Diagonal *own = ipm->own;
    return (IpmCost){(double)(USUAL_STEPS + own->loose_count) * own->step_seconds, 200 * (double)ipm->m,
                     .plain_seconds = dense_schur_seconds(ipm) + ipm_terms_seconds(ipm)};
}

/* A product's roots, so that its variable is multiplied by the longer side first. */
typedef struct {
    const MatrixVariable *variable;
    Dense outer, inner, matrix, wide;
} Sides;

static Sides sides_of(const Diagonal *own, const Product *product, Dense roots)
{
    const MatrixVariable *variable = &own->frame.bases[product->variable].own;
    bool swaps = variable->rows > variable->cols;
    Dense matrix = dense_view(variable->rows, variable->cols, own->matrix);
    Dense outer = product_rows(product, swaps, roots);
    return (Sides){variable, outer, product_rows(product, !swaps, roots),
                   swaps ? dense_transposed(matrix) : matrix, dense_view(outer.rows, outer.cols, own->wide)};
}

/* Q += Lx'K(V) inv(Lz'). In a congruence the two halves of K are the same. */
static void add_product(const Diagonal *own, const Product *product, Dense roots, const double *y, Dense q)
{
    Sides s = sides_of(own, product, roots);
    bool is_congruence = product->factors.is_congruence;
    variable_expand(s.variable, y, s.matrix);
    dense_product(1, s.matrix, s.inner, 0, is_congruence ? root_half(s.wide, false) : s.wide);
    dense_product(1 + is_congruence, dense_transposed(root_half(s.outer, true)), root_half(s.wide, false), 1,
                  q);
    if (!is_congruence)
        dense_product(1, dense_transposed(root_half(s.wide, true)), root_half(s.outer, false), 1, q);
}

/* The adjoint of that. */
static void add_image(const Diagonal *own, const Product *product, Dense roots, Dense q, double *rows)
{
    Sides s = sides_of(own, product, roots);
    bool is_congruence = product->factors.is_congruence;
    Dense wide = is_congruence ? root_half(s.wide, false) : s.wide;
    Dense block = dense_view(s.variable->rows, s.variable->cols, own->matrix);
    dense_product(1 + is_congruence, root_half(s.outer, true), q, 0, root_half(s.wide, false));
    if (!is_congruence)
        dense_product(1, root_half(s.outer, false), dense_transposed(q), 0, root_half(s.wide, true));
    Dense inner = is_congruence ? root_half(s.inner, false) : s.inner;
    dense_product(1, s.matrix.transposed ? inner : wide, dense_transposed(s.matrix.transposed ? wide : inner),
                  0, block);
    variable_add_rows(s.variable, block, 0, 0, 1, rows);
}

static void add_inequality(const Diagonal *own, Index k, const double *y, double *image)
{
    const Inequality *inequality = &own->survey->inequalities[k];
    Dense q = dense_square(inequality->cone->cone->order, own->q);
    Index squares = q.rows * q.rows;
    vector_zero(squares, q.at);
    for (Index p = 0; p < inequality->count; p++)
        add_product(own, &inequality->products[p], own->frame.roots[k], y, q);
    for (Index p = 0; p < inequality->coefficients.cols; p++)
        vector_add(squares, y[inequality->others[p]], own->frame.other_roots[k] + p * squares, q.at);
    for (Index p = 0; p < inequality->count; p++)
        add_image(own, &inequality->products[p], own->frame.roots[k], q, image);
    for (Index p = 0; p < inequality->coefficients.cols; p++)
        image[inequality->others[p]] += vector_dot(squares, own->frame.other_roots[k] + p * squares, q.at);
}

/* The part of M y that comes from the cones without products. */
static void apply_rest(const Diagonal *own, const double *y, double *image)
{
    Ipm *ipm = own->ipm;
    double *outside = own->on_rows[0];
    vector_zero(ipm->m, image);
    if (own->survey->count == ipm->barrier_count)
        return;
    vector_copy(ipm->m, y, outside);
    frame_leave(&own->frame, outside);
    FOR_CONES_UNTIL_STOP (c, ipm) {
        Sparse columns = ipm->problem->A;
        columns.start += c->cone->first;
        columns.cols = c->cone->count;
        if (c->has_products)
            continue;
        vector_zero(columns.cols, own->z);
        sparse_add_transposed_product(&columns, 1, outside, own->z);
        c->kernel->apply(c, own->z, own->scaled);
        for (Index p = 0; p < columns.cols; p++)
            own->scaled[p] *= entry_weight(ipm->problem, c->cone->first + p);
        sparse_add_product(&columns, 1, own->scaled, image);
    }
    frame_enter(&own->frame, image);
}

static void apply(void *data, const double *direction, double *image)
{
    const Diagonal *own = data;
    apply_rest(own, direction, image);
    for (Index k = 0; k < own->survey->count; k++)
        add_inequality(own, k, direction, image);
}

static void precondition(void *data, const double *residual, double *direction)
{
    const Diagonal *own = data;
    for (Index i = 0; i < own->ipm->m; i++)
        direction[i] = residual[i] / own->diagonal[i];
}

static lmi_error allocate(Ipm *ipm)
{
    Diagonal *own = ipm->own;
    Index order = ipm->largest_order;
    Index rows = 0;
    for (Index k = 0; k < own->survey->count; k++)
        rows = index_max(rows, own->survey->inequalities[k].stacked_rows);
    TRY(frame_new(ipm->arena, own->survey, true, &own->frame));
    ALLOCATE(ipm->arena, own->diagonal, ipm->m);
    ALLOCATE(ipm->arena, own->on_rows[0], ipm->m);
    ALLOCATE(ipm->arena, own->on_rows[1], 2 * ipm->m);
    ALLOCATE(ipm->arena, own->z, ipm->entries);
    ALLOCATE(ipm->arena, own->scaled, ipm->entries);
    ALLOCATE(ipm->arena, own->matrix, rows * rows);
    ALLOCATE(ipm->arena, own->wide, rows * index_max(2 * order, 6));
    ALLOCATE(ipm->arena, own->q, order * order);
    return conjugate_new(ipm->arena, (Operator){ipm->m, KEPT_DIRECTIONS, CAUTION, own, apply, precondition},
                         &own->conjugate);
}

static void multiply_rows(Dense a, Dense b, double *out)
{
    vector_zero(a.rows, out);
    for (Index j = 0; j < a.cols; j++)
        for (Index i = 0; i < a.rows; i++)
            out[i] += a.at[i + j * a.stride] * b.at[i + j * b.stride];
}

/* Entry (i, j) gets  (l_i'X l_i) (r_j'W r_j) + (l_i'W l_i) (r_j'X r_j),  for W = inv(Z). The other terms are
 * smaller, except in a congruence, where they are the same again. */
static void add_diagonal(const Diagonal *own, const Product *product, Dense roots)
{
    const MatrixVariable *variable = &own->frame.bases[product->variable].own;
    Dense block = dense_view(variable->rows, variable->cols, own->matrix);
    Dense sides[] = {dense_view(block.rows, 2, own->wide),
                     dense_view(block.cols, 2, own->wide + 2 * block.rows)};
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < 2; k++) {
            Dense half = product_rows(product, side, root_half(roots, k == side));
            multiply_rows(half, half, sides[side].at + k * half.rows);
        }
    }
    dense_product(1 + product->factors.is_congruence, sides[0], dense_transposed(sides[1]), 0, block);

    variable_add_rows(variable, block, 0, 0, 1, own->diagonal);
}

/* The other cones give each variable the mean of their diagonal, which random signs reveal (Hutchinson,
 * 1990). */
static void estimate_rest(Diagonal *own)
{
    Index m = own->ipm->m;
    double *signs = own->on_rows[1];
    double *image = signs + m;
    for (Index v = 0; v < own->survey->variable_count; v++) {
        const MatrixVariable *variable = &own->survey->variables[v];
        Index count = variable_unknowns(variable);
        if (own->survey->is_in_products_only[v] || !own->frame.bases[v].is_turned)
            continue;
        vector_zero(m, signs);
        for (Index k = 0; k < count; k++)
            signs[variable->first + k] = random_uniform(&own->random) < 0.5 ? -1 : 1;
        apply_rest(own, signs, image);
        double mean = vector_dot(m, signs, image) / (double)count;
        for (Index k = 0; k < count; k++)
            own->diagonal[variable->first + k] += mean;
    }
}

static lmi_error factor(Ipm *ipm, bool *factored)
{
    Diagonal *own = ipm->own;
    double *unit = own->on_rows[1];
    ipm_use_threads_for(ipm, ipm->largest_order);
    frame_update(&own->frame, true);
    conjugate_forget(own->conjugate);
    vector_zero(ipm->m, own->diagonal);
    for (Index k = 0; k < own->survey->count; k++)
        for (Index p = 0; p < own->survey->inequalities[k].count; p++)
            add_diagonal(own, &own->survey->inequalities[k].products[p], own->frame.roots[k]);
    estimate_rest(own);
    for (const Index *i = own->loose; i < own->loose + own->loose_count; i++) {
        vector_zero(ipm->m, unit);
        unit[*i] = 1;
        apply(own, unit, unit + ipm->m);
        own->diagonal[*i] = unit[ipm->m + *i];
    }
    for (Index i = 0; i < ipm->m; i++)
        own->diagonal[i] = own->diagonal[i] > 0 ? own->diagonal[i] : INFINITY;
    *factored = true;
    return context_check(ipm->work.context);
}

static lmi_error solve(Ipm *ipm, double energy, Column column)
{
    const Diagonal *own = ipm->own;
    Goal goal = {energy, energy > 0 ? 0 : 0.5 / ipm->excess,
                 conjugate_step_limit(own->step_seconds, dense_schur_seconds(ipm))};
    frame_enter(&own->frame, column.dy);
    TRY(conjugate_solve(own->conjugate, goal, column.dy, &ipm->has_stalled));
    frame_leave(&own->frame, column.dy);
    return LMI_OK;
}

static lmi_error give_way(Ipm *ipm, Need need)
{
    const Diagonal *own = ipm->own;
    return give_way_to_schur(ipm, own->survey, need);
}

static const NewtonSystem diagonal_system = {.cost = cost,
                                             .allocate = allocate,
                                             .factor = factor,
                                             .solve = solve,
                                             .correct = correct_by_solving,
                                             .give_way = give_way,
                                             .is_iterative = true};

static double step_seconds(const Ipm *ipm, const Survey *survey)
{
    double seconds = 1e-8 * (double)ipm->m;
    for (Index k = 0; k < ipm->barrier_count; k++)
        seconds += ipm->cones[k].has_products ? 0 : ipm->cones[k].seconds / 10;
    for (const Inequality *own = survey->inequalities; own < survey->inequalities + survey->count; own++) {
        double order = (double)own->cone->cone->order;
        seconds += 1e-9 * order * order * (double)(2 + own->coefficients.cols);
        for (const Product *product = own->products; product < own->products + own->count; product++) {
            double rows = (double)product->factors.left.rows;
            double cols = (double)product->factors.right.rows;
            seconds += 3e-6 + (product->factors.is_congruence ? 5e-11 : 1e-10) * order *
                                  (rows * cols + fmin(rows, cols) * order);
        }
    }
    return seconds;
}

lmi_error diagonal_system_choose(Ipm *ipm, const Survey *survey)
{
    Diagonal *own = NULL;
    if (ipm->barrier_count < ipm->problem->cone_count)
        return LMI_OK;
    ALLOCATE(ipm->arena, own, 1);
    *own = (Diagonal){ipm, survey, step_seconds(ipm, survey), .random = {1}};
    ALLOCATE(ipm->arena, own->loose, ipm->m);
    for (Index i = 0, v = 0; i < ipm->m; i++) {
        const MatrixVariable *variable = v < survey->variable_count ? &survey->variables[v] : NULL;
        if (!variable || i < variable->first || !survey->is_in_products[v])
            own->loose[own->loose_count++] = i;
        v += variable && i + 1 == variable->first + variable_unknowns(variable);
    }
    if ((double)(EARLY_STEPS + own->loose_count) * own->step_seconds < dense_schur_seconds(ipm)) {
        ipm->own = own;
        ipm->system = &diagonal_system;
    }
    return LMI_OK;
}
