#include "src/ipm/structure/frame.h"

lmi_error frame_new(Arena *arena, const Survey *survey, bool turns_all, Frame *out)
{
    Index largest = 0;
    Index widest = 0;
    *out = (Frame){.survey = survey};
    ALLOCATE(arena, out->bases, survey->variable_count);
    ALLOCATE(arena, out->roots, survey->count);
    ALLOCATE(arena, out->other_roots, survey->count);
    for (Index k = 0; k < survey->count; k++) {
        const Inequality *own = &survey->inequalities[k];
        out->roots[k] = dense_view(own->stacked_rows, 2 * own->cone->cone->order, NULL);
        ALLOCATE(arena, out->roots[k].at, out->roots[k].rows * out->roots[k].cols);
        ALLOCATE(arena, out->other_roots[k],
                 own->coefficients.cols * own->cone->cone->order * own->cone->cone->order);
        widest = index_max(widest, out->roots[k].cols);
    }
    for (Index v = 0; v < survey->variable_count; v++) {
        const MatrixVariable *variable = &survey->variables[v];
        Basis *basis = &out->bases[v];
        *basis =
            (Basis){*variable, false, dense_square(variable->rows, NULL), dense_square(variable->cols, NULL)};
        if (!(turns_all ? survey->is_in_products : survey->is_in_products_only)[v])
            continue;
        ALLOCATE(arena, basis->rows.at, variable->rows * variable->rows);
        ALLOCATE(arena, basis->cols.at, variable->cols * variable->cols);
        basis->cols = variable->is_symmetric ? basis->rows : basis->cols;
        largest = index_max(largest, index_max(variable->rows, variable->cols));
    }
    ALLOCATE(arena, out->ones, largest * largest);
    ALLOCATE(arena, out->values, largest);
    ALLOCATE(arena, out->work[0], largest * index_max(largest, widest));
    ALLOCATE(arena, out->work[1], largest * largest);
    for (Index k = 0; k < largest * largest; k++)
        out->ones[k] = 1;
    return eigen_new(arena, largest, &out->eigen);
}

static Dense side_basis(const Basis *basis, int side)
{
    return side ? basis->cols : basis->rows;
}

static void find_roots(const Inequality *own, Dense roots)
{
    for (const Product *product = own->products; product < own->products + own->count; product++) {
        dense_copy(product->factors.left, product_rows(product, 0, roots));
        dense_copy(product->factors.right, product_rows(product, 1, roots));
    }
    dense_copy(root_half(roots, false), root_half(roots, true));
    dense_solve_right(root_half(roots, false), dense_transposed(semidefinite_factor(own->cone, false)));
    dense_triangular_right(root_half(roots, true), semidefinite_factor(own->cone, true));
}

static void find_other_root(const Inequality *own, Index other, double *roots)
{
    const IpmCone *c = own->cone;
    const Sparse *a = &own->coefficients;
    Index order = c->cone->order;
    Dense q = dense_square(order, roots + other * order * order);
    vector_zero(order * order, q.at);
    for (Index p = a->start[other]; p < a->start[other + 1]; p++) {
        Index e = c->cone->first + a->row[p];
        q.at[c->problem->row[e] + c->problem->col[e] * order] = a->value[p];
        q.at[c->problem->col[e] + c->problem->row[e] * order] = a->value[p];
    }
    dense_triangular_left(dense_transposed(semidefinite_factor(c, true)), q);
    dense_solve_right(q, dense_transposed(semidefinite_factor(c, false)));
}

static double squares_of(Dense a)
{
    double sum = 0;
    for (Index j = 0; j < a.cols; j++)
        sum += vector_dot(a.rows, a.at + j * a.stride, a.at + j * a.stride);
    return sum;
}

/* The block is about  (R X R') kron (L inv(Z) L') + (R inv(Z) R') kron (L X L'). */
static void add_partial_traces(const Product *product, Dense roots, const Basis *basis)
{
    for (int side = 0; side < 2; side++)
        for (int of_x = 0; of_x < 2; of_x++)
            dense_gram(squares_of(product_rows(product, !side, root_half(roots, !of_x))),
                       product_rows(product, side, root_half(roots, of_x)), 1, side_basis(basis, side));
}

static void turn_roots(const Frame *frame, const Product *product, Dense roots)
{
    for (int side = 0; side < 2; side++) {
        Dense rows = product_rows(product, side, roots);
        Dense turned = dense_view(rows.rows, rows.cols, frame->work[0]);
        dense_product(1, dense_transposed(side_basis(&frame->bases[product->variable], side)), rows, 0,
                      turned);
        dense_copy(turned, rows);
    }
}

static void find_bases(Frame *frame)
{
    const Survey *survey = frame->survey;
    for (Basis *basis = frame->bases; basis < frame->bases + survey->variable_count; basis++)
        for (int side = 0; side < 2 && basis->rows.at; side++)
            vector_zero(side_basis(basis, side).rows * side_basis(basis, side).rows,
                        side_basis(basis, side).at);
    for (Index k = 0; k < survey->count; k++) {
        const Inequality *own = &survey->inequalities[k];
        for (const Product *product = own->products; product < own->products + own->count; product++)
            if (frame->bases[product->variable].rows.at)
                add_partial_traces(product, frame->roots[k], &frame->bases[product->variable]);
    }
    for (Basis *basis = frame->bases; basis < frame->bases + survey->variable_count; basis++) {
        basis->is_turned = basis->rows.at != NULL;
        for (int side = 0; side < 2 - basis->own.is_symmetric && basis->is_turned; side++)
            basis->is_turned = eigen_decompose(frame->eigen, side_basis(basis, side).rows,
                                               side_basis(basis, side).at, frame->values);
    }
}

void frame_update(Frame *frame, bool turns)
{
    const Survey *survey = frame->survey;
    for (Index k = 0; k < survey->count; k++) {
        find_roots(&survey->inequalities[k], frame->roots[k]);
        for (Index other = 0; other < survey->inequalities[k].coefficients.cols; other++)
            find_other_root(&survey->inequalities[k], other, frame->other_roots[k]);
    }
    if (turns)
        find_bases(frame);
    for (Index v = 0; v < survey->variable_count; v++) {
        frame->bases[v].is_turned &= turns;
        frame->bases[v].own.scale = frame->bases[v].is_turned ? frame->ones : survey->variables[v].scale;
    }
    for (Index k = 0; k < survey->count; k++) {
        const Inequality *own = &survey->inequalities[k];
        for (const Product *product = own->products; product < own->products + own->count; product++)
            if (frame->bases[product->variable].is_turned)
                turn_roots(frame, product, frame->roots[k]);
    }
}

/* matrix = left matrix right */
static void multiply_both(const Frame *frame, Dense left, Dense matrix, Dense right)
{
    Dense half = dense_view(matrix.rows, matrix.cols, frame->work[0]);
    dense_product(1, left, matrix, 0, half);
    dense_product(1, half, right, 0, matrix);
}

void frame_enter(const Frame *frame, double *rows)
{
    for (Index v = 0; v < frame->survey->variable_count; v++) {
        const Basis *basis = &frame->bases[v];
        Dense matrix = dense_view(basis->own.rows, basis->own.cols, frame->work[1]);
        if (!basis->is_turned)
            continue;
        variable_expand_rows(&frame->survey->variables[v], rows, matrix);
        multiply_both(frame, dense_transposed(basis->rows), matrix, basis->cols);
        variable_gather_rows(&basis->own, matrix, rows);
    }
}

void frame_leave(const Frame *frame, double *y)
{
    for (Index v = 0; v < frame->survey->variable_count; v++) {
        const Basis *basis = &frame->bases[v];
        Dense matrix = dense_view(basis->own.rows, basis->own.cols, frame->work[1]);
        if (!basis->is_turned)
            continue;
        variable_expand(&basis->own, y, matrix);
        multiply_both(frame, basis->rows, matrix, dense_transposed(basis->cols));
        variable_gather(&frame->survey->variables[v], matrix, y);
    }
}
