/* The variables and constraints that bound each function.
 *
 * Squares and means are 2×2 LMIs, and not rotated second-order cones, because balancing can scale an LMI by a
 * diagonal congruence. In the cone norm([2x; t - 1]) <= t + 1, a t of 1e8 or 1e-8 would be lost beside the 1.
 */
#include "lang/convex/functions.h"
#include "src/linalg/matrix/arrange.h"

lmi_error use_add_constraint(Graph *graph, Use *use, AddedConstraint constraint)
{
    RESERVE(graph->arena, use->constraints, use->constraint_room, use->constraint_count + 1);
    use->constraints[use->constraint_count++] = constraint;
    return LMI_OK;
}

static lmi_error add(Graph *graph, Use *use, AddedKind kind, const Expr *a, const Expr *b, const Expr *c)
{
    return use_add_constraint(graph, use, (AddedConstraint){kind, a, b, c});
}

lmi_error use_add_logarithm(Graph *graph, Use *use, const Expr *x, const Expr *y, double sign, const Expr *r)
{
    const Expr *one = NULL;
    TRY(graph_number(graph, 1, &one));
    TRY(graph_scale(graph, r, sign, &r));
    return add(graph, use, ADDED_LOGARITHM, x ? x : one, y ? y : one, r);
}

lmi_error graph_rows(Graph *graph, const Expr *x, Index first, Index count, const Expr **out)
{
    return graph_select(graph, x, &(Selection){.count = count, .first = first},
                        &(Selection){.count = x->cols}, out);
}

lmi_error embed_complex(Graph *graph, const Expr *f, const Expr **out)
{
    const Expr *re = NULL;
    const Expr *im = NULL;
    const Expr *negated = NULL;
    graph->node = f->node;
    TRY(graph_unary(graph, EXPR_REAL, f, &re));
    TRY(graph_unary(graph, EXPR_IMAGINARY, f, &im));
    TRY(graph_scale(graph, im, -1, &negated));
    const Piece blocks[] = {{re, 0, 0}, {negated, 0, f->cols}, {im, f->rows, 0}, {re, f->rows, f->cols}};
    return graph_blocks(graph, blocks, 4, 2 * f->rows, 2 * f->cols, out);
}

lmi_error expand_modulus(Graph *graph, Use *use)
{
    return add(graph, use, ADDED_MODULUS, use->result, use->argument, NULL);
}

/* [larger, root; root, 1] >= 0 */
static lmi_error add_square(Graph *graph, Use *use, const Expr *larger, const Expr *root)
{
    const Expr *one = NULL;
    TRY(graph_number(graph, 1, &one));
    return add(graph, use, ADDED_MEAN, larger, one, root);
}

lmi_error expand_square(Graph *graph, Use *use)
{
    return add_square(graph, use, use->result, use->argument);
}

lmi_error expand_sqrt(Graph *graph, Use *use)
{
    return add_square(graph, use, use->argument, use->result);
}

lmi_error expand_extreme(Graph *graph, Use *use)
{
    if (use->function->curvature == CONVEX)
        return add(graph, use, ADDED_BOUND, use->result, use->argument, NULL);
    return add(graph, use, ADDED_BOUND, use->argument, use->result, NULL);
}

lmi_error expand_norm(Graph *graph, Use *use)
{
    return add(graph, use, ADDED_NORM, use->result, use->argument, NULL);
}

lmi_error square_root_of(Graph *graph, const Use *use, const Expr **out)
{
    Matrix *transposed = NULL;
    *out = use->argument;
    if (!use->factor)
        return LMI_OK;
    ALLOCATE(graph->arena, transposed, 1);
    TRY(matrix_transpose(graph->arena, use->factor, false, transposed));
    Expr form = {.kind = EXPR_LEFT_PRODUCT,
                 .rows = use->factor->rows,
                 .cols = use->argument->cols,
                 .operand = use->argument};
    form.matrix = transposed;
    return graph_add(graph, form, out);
}

lmi_error expand_sum_squares(Graph *graph, Use *use)
{
    const Expr *x = NULL;
    const Expr *length = NULL;
    TRY(square_root_of(graph, use, &x));
    if (expr_size(x) == 1 && !x->is_complex)
        return add_square(graph, use, use->result, x);
    TRY(use_add_variable(graph, use, (Variable){.name = "s", .rows = 1, .cols = 1}, &length));
    TRY(add(graph, use, ADDED_NORM, length, x, NULL));
    return add_square(graph, use, use->result, length);
}

/* Pairs of places in the column [x; t; g]. The mean of pair k is g(k), and that of the last pair is t. */
typedef struct {
    Index *left, *right;
    Index count;
} Pairs;

/* t itself pads the weights to a power of two. The leaves whose weight has bit b meet the means from the
 * level below, and there is always an even number of them. */
static lmi_error pair_up(Arena *arena, const Index *weights, Index n, Pairs *out)
{
    Index total = 0;
    Index bits = 0;
    for (Index k = 0; k < n; k++) {
        total += weights ? weights[k] : 1;
        bits += __builtin_popcountll((unsigned long long)(weights ? weights[k] : 1));
    }
    int levels = 1;
    while (((Index)1 << levels) < total)
        levels++;
    Index padding = ((Index)1 << levels) - total;
    Index *waiting = NULL;
    *out = (Pairs){0};
    ALLOCATE(arena, waiting, bits + levels);
    ALLOCATE(arena, out->left, bits + levels);
    ALLOCATE(arena, out->right, bits + levels);
    Index count = 0;
    for (int level = 0; level < levels; level++) {
        for (Index k = 0; k <= n; k++) {
            Index weight = weights && k < n ? weights[k] : 1;
            if (((k == n ? padding : weight) >> level) & 1)
                waiting[count++] = k;
        }
        count /= 2;
        for (Index k = 0; k < count; k++) {
            out->left[out->count] = waiting[2 * k];
            out->right[out->count] = waiting[2 * k + 1];
            waiting[k] = n + 1 + out->count++;
        }
    }
    return LMI_OK;
}

/* The second may be NULL. */
static lmi_error stack(Graph *graph, const Expr *top, const Expr *bottom, const Expr **out)
{
    *out = top;
    if (!bottom)
        return LMI_OK;
    const Piece pieces[] = {{top, 0, 0}, {bottom, top->rows, 0}};
    return graph_blocks(graph, pieces, 2, top->rows + bottom->rows, 1, out);
}

static lmi_error pick(Graph *graph, const Expr *column, const Index *places, Index count, const Expr **out)
{
    return graph_select(graph, column, &(Selection){.count = count, .items = places},
                        &(Selection){.count = 1}, out);
}

static lmi_error add_mean_tree(Graph *graph, Use *use, const Expr *x)
{
    const Expr *t = use->result;
    const Expr *inner = NULL;
    const Expr *means = t;
    const Expr *all = NULL;
    const Expr *left = NULL;
    const Expr *right = NULL;
    Pairs pairs;
    TRY(pair_up(graph->arena, use->weights, x->rows, &pairs));
    if (pairs.count > 1) {
        TRY(use_add_variable(graph, use, (Variable){.name = "g", .rows = pairs.count - 1, .cols = 1},
                             &inner));
        TRY(stack(graph, inner, t, &means));
    }
    TRY(stack(graph, x, t, &all));
    TRY(stack(graph, all, inner, &all));
    TRY(pick(graph, all, pairs.left, pairs.count, &left));
    TRY(pick(graph, all, pairs.right, pairs.count, &right));
    return add(graph, use, ADDED_MEAN, left, right, means);
}

lmi_error expand_geomean(Graph *graph, Use *use)
{
    const Expr *zero = NULL;
    if (use->argument->rows > 1)
        return add_mean_tree(graph, use, use->argument);
    TRY(graph_number(graph, 0, &zero));
    TRY(add(graph, use, ADDED_BOUND, use->argument, zero, NULL));
    return expand_extreme(graph, use);
}

lmi_error graph_times_identity(Graph *graph, const Expr *t, Index order, const Expr **out)
{
    Matrix *identity = NULL;
    ALLOCATE(graph->arena, identity, 1);
    TRY(matrix_identity(graph->arena, order, order, identity));
    Expr form = {.kind = EXPR_LEFT_KRON, .rows = order, .cols = order, .operand = t, .matrix = identity};
    return graph_add(graph, form, out);
}

lmi_error use_add_block_lmi(Graph *graph, Use *use, const Expr *a, const Expr *x, const Expr *b)
{
    const Expr *adjoint = NULL;
    const Expr *whole = NULL;
    TRY(graph_unary(graph, EXPR_TRANSPOSE, x, &adjoint));
    TRY(graph_unary(graph, EXPR_CONJUGATE, adjoint, &adjoint));
    const Piece pieces[] = {{a, 0, 0}, {x, 0, x->rows}, {adjoint, x->rows, 0}, {b, x->rows, x->rows}};
    TRY(graph_blocks(graph, pieces, 4, x->rows + x->cols, x->rows + x->cols, &whole));
    return add(graph, use, ADDED_LMI, whole, NULL, NULL);
}

lmi_error expand_spectral_norm(Graph *graph, Use *use)
{
    const Expr *first = NULL;
    const Expr *second = NULL;
    TRY(graph_times_identity(graph, use->result, use->argument->rows, &first));
    TRY(graph_times_identity(graph, use->result, use->argument->cols, &second));
    return use_add_block_lmi(graph, use, first, use->argument, second);
}

/* A variable like `real`, plus i times one like `imaginary` if the argument is complex. */
static lmi_error add_matrix(Graph *graph, Use *use, Variable real, Variable imaginary, const Expr **out)
{
    const Expr *part = NULL;
    TRY(use_add_variable(graph, use, real, out));
    if (!use->argument->is_complex)
        return LMI_OK;
    imaginary.name = arena_format(graph->arena, "imag(%s)", real.name);
    if (!imaginary.name)
        return LMI_NO_MEMORY;
    imaginary.rows = real.rows;
    imaginary.cols = real.cols;
    TRY(use_add_variable(graph, use, imaginary, &part));
    return graph_sum(graph, *out, scalar_of(0, 1), part, out);
}

lmi_error use_add_hermitian(Graph *graph, Use *use, const char *name, Index order, const Expr **out,
                            const Expr **trace)
{
    Variable real = {.name = name, .structure = STRUCTURE_SYMMETRIC, .rows = order, .cols = order};
    TRY(add_matrix(graph, use, real, (Variable){.structure = STRUCTURE_SKEW}, out));
    return graph_add(graph, (Expr){.kind = EXPR_TRACE, .rows = 1, .cols = 1, .operand = *out}, trace);
}

lmi_error expand_nuclear_norm(Graph *graph, Use *use)
{
    const Expr *u = NULL;
    const Expr *v = NULL;
    const Expr *traces[2] = {NULL, NULL};
    const Expr *mean = NULL;
    TRY(use_add_hermitian(graph, use, "U", use->argument->rows, &u, &traces[0]));
    TRY(use_add_hermitian(graph, use, "V", use->argument->cols, &v, &traces[1]));
    TRY(use_add_block_lmi(graph, use, u, use->argument, v));
    TRY(graph_sum(graph, traces[0], 1, traces[1], &mean));
    TRY(graph_scale(graph, mean, 0.5, &mean));
    return add(graph, use, ADDED_BOUND, use->result, mean, NULL);
}

lmi_error expand_extreme_eigenvalue(Graph *graph, Use *use)
{
    const Expr *bound = NULL;
    TRY(graph_times_identity(graph, use->result, use->argument->rows, &bound));
    if (use->function->curvature == CONVEX)
        TRY(graph_sum(graph, bound, -1, use->argument, &bound));
    else
        TRY(graph_sum(graph, use->argument, -1, bound, &bound));
    return add(graph, use, ADDED_LMI, bound, NULL, NULL);
}

/* The first column of each row of X's lower triangle that is not always zero. */
static lmi_error find_envelope(Graph *graph, Arena *scratch, const Expr *x, Index **first)
{
    Walk walk = {.arena = scratch, .budget = graph->budget};
    Pattern pattern;
    TRY(walk_pattern(&walk, x, &pattern));
    graph->budget = walk.budget;
    ALLOCATE(scratch, *first, x->rows);
    if (!pattern.places)
        return LMI_OK;
    for (Index row = 0; row < x->rows; row++)
        (*first)[row] = row;
    for (Index k = 0; k < pattern.count; k++) {
        Index row = pattern.places[k] % x->rows;
        Index col = pattern.places[k] / x->rows;
        Index *start = &(*first)[index_max(row, col)];
        *start = index_min(*start, index_min(row, col));
    }
    return LMI_OK;
}

/* Ones from the first column of each row up to the diagonal, or up to just before it. */
static lmi_error mask_envelope(Graph *graph, const Index *first, Index order, bool with_diagonal,
                               const Matrix **out)
{
    Assembly assembly;
    Matrix *mask = NULL;
    double entries = 0;
    for (Index row = 0; row < order; row++)
        entries += (double)(row - first[row] + with_diagonal);
    TRY(budget_spend(&graph->budget, graph->arena, 50 * entries));
    ALLOCATE(graph->arena, mask, 1);
    TRY(assembly_start(graph->arena, order, order, (Index)entries, &assembly));
    for (Index row = 0; row < order; row++)
        for (Index col = first[row]; col < row + with_diagonal; col++)
            TRY(assembly_add(&assembly, row, col, 1));
    *out = mask;
    return assembly_finish(&assembly, mask);
}

/* The best L is X's Cholesky factor times that factor's diagonal, so it lies within X's envelope. */
static lmi_error add_triangle(Graph *graph, Use *use, const Expr **out)
{
    Index n = use->argument->rows;
    Variable real = {.name = "L", .rows = n, .cols = n};
    Variable imaginary = {0};
    Arena *scratch = NULL;
    Index *first = NULL;
    TRY(arena_child(graph->arena, &scratch));
    TRY(find_envelope(graph, scratch, use->argument, &first));
    TRY(mask_envelope(graph, first, n, true, &real.mask));
    if (use->argument->is_complex)
        TRY(mask_envelope(graph, first, n, false, &imaginary.mask));
    arena_free(scratch);
    return add_matrix(graph, use, real, imaginary, out);
}

lmi_error use_add_pivots(Graph *graph, Use *use, const Expr **pivots)
{
    const Expr *x = use->argument;
    const Expr *triangle = NULL;
    const Expr *diagonal = NULL;
    TRY(add_triangle(graph, use, &triangle));
    TRY(graph_add(graph, (Expr){.kind = EXPR_DIAGONAL_OF, .rows = x->rows, .cols = 1, .operand = triangle},
                  pivots));
    TRY(graph_add(graph,
                  (Expr){.kind = EXPR_FROM_DIAGONAL, .rows = x->rows, .cols = x->rows, .operand = *pivots},
                  &diagonal));
    return use_add_block_lmi(graph, use, x, triangle, diagonal);
}

lmi_error expand_logdet(Graph *graph, Use *use)
{
    const Expr *pivots = NULL;
    TRY(add(graph, use, ADDED_STRICT_LMI, use->argument, NULL, NULL));
    if (use->argument->rows == 1)
        return expand_extreme(graph, use);
    TRY(use_add_pivots(graph, use, &pivots));
    return add_mean_tree(graph, use, pivots);
}
