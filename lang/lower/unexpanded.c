/* Splits a large LMI into the products L'V R of one symmetric variable, which the program keeps as they are
 * (src/sdp/unexpanded.h), and the rest. */
#include "src/sdp/unexpanded.h"

#include "lang/lower/lowerer.h"
#include "src/linalg/quad/vector.h"

/* Fewer coefficients are cheap to hold. And with fewer than this share of n^3, they beat a matrix product. */
enum { LEAST_COEFFICIENTS = 1 << 10, SPARSE_SHARE = 32 };

/* Operations beyond the first MOST_VISITS stay in the rest, and so does a large sparse matrix. */
enum { MOST_VISITS = 2000, MOST_TERMS = 64, MOST_CANDIDATES = 8, FEW_ENTRIES = 1 << 20 };

typedef struct {
    Lowerer *lowerer;
    Arena *arena;
    const Variable *variable;
    TwoSided terms[MOST_TERMS]; /* a stack */
    Index count, visits;
} Splitter;

static lmi_error split(Splitter *s, const Expr *expr, const Expr **rest);

static bool is_passable(const Expr *expr, Index *visits)
{
    bool is_linear = expr_is_product(expr) || expr->kind == EXPR_SUM || expr->kind == EXPR_BLOCKS ||
                     expr->kind == EXPR_TRANSPOSE;
    *visits += expr_operand_count(expr);
    return is_linear && expr->variable && *visits <= MOST_VISITS;
}

static bool is_identity(Index rows, const Multiplicand *m)
{
    for (Index p = 0; p < rows * m->count && rows == m->count; p++)
        if (dd_of(m->exact[p]).high != (p % (rows + 1) == 0) || dd_of(m->exact[p]).low != 0)
            return false;
    return rows == m->count;
}

/* M = M C, without the columns at either end that are zero. */
static lmi_error multiply(Splitter *s, const Matrix *c, Multiplicand *m)
{
    Index n = s->variable->rows;
    Index first = c->cols;
    Index end = 0;
    FOR_NONZEROS (entry, c) {
        first = multiplicand_has(m, entry.row) ? index_min(first, entry.col) : first;
        end = multiplicand_has(m, entry.row) ? entry.col + 1 : end;
    }
    QuadDense slab = quad_dense_view(m->count, index_max(end - first, 0), NULL);
    ALLOCATE(s->arena, slab.at, slab.rows * slab.cols);
    FOR_NONZEROS (entry, c)
        if (multiplicand_has(m, entry.row))
            slab.at[entry.row - m->first + (entry.col - first) * slab.stride] =
                quad_of((DoubleDouble){creal(entry.value), 0});
    Multiplicand product = {first, slab.cols, slab.at, NULL, NULL};
    if (m->exact) {
        TRY(walk_spend(&s->lowerer->walk, (double)(n * slab.rows * slab.cols)));
        ALLOCATE(s->arena, product.exact, n * slab.cols);
        quad_dense_product(1, quad_dense_view(n, m->count, m->exact), slab, 0,
                           quad_dense_view(n, slab.cols, product.exact));
    }
    *m = product;
    m->exact = is_identity(n, m) ? NULL : m->exact;
    return LMI_OK;
}

/* A product or a transpose. */
static lmi_error split_unary(Splitter *s, const Expr *expr, const Expr **rest)
{
    Index first = s->count;
    Expr form = *expr;
    if (expr_is_product(expr) && matrix_size(expr->matrix) > FEW_ENTRIES &&
        matrix_size(expr->matrix) > SPARSE_SHARE * matrix_nonzeros(expr->matrix))
        return LMI_OK;
    TRY(split(s, expr->operand, &form.operand));
    for (TwoSided *t = s->terms + first; t < s->terms + s->count; t++) {
        if (expr->kind == EXPR_TRANSPOSE)
            *t = (TwoSided){t->weight, t->right, t->left};
        else
            TRY(multiply(s, expr->matrix, expr->kind == EXPR_LEFT_PRODUCT ? &t->left : &t->right));
    }
    form.variable = NULL;
    *rest = s->count == first ? expr : NULL;
    return s->count > first && form.operand ? graph_add(&s->lowerer->model->graph, form, rest) : LMI_OK;
}

static lmi_error split_sum(Splitter *s, const Expr *expr, const Expr **rest)
{
    Graph *graph = &s->lowerer->model->graph;
    const Expr *sum = NULL;
    Index start = s->count;
    for (Index k = 0; k < expr->count; k++) {
        Addend own = expr->addends->items[k];
        Index first = s->count;
        TRY(split(s, own.operand, &own.operand));
        for (TwoSided *t = s->terms + first; t < s->terms + s->count; t++)
            t->weight *= creal(own.weight);
        if (own.operand)
            TRY(sum ? graph_sum(graph, sum, own.weight, own.operand, &sum)
                    : graph_scale(graph, own.operand, own.weight, &sum));
    }
    *rest = s->count == start ? expr : sum;
    return LMI_OK;
}

static lmi_error split_blocks(Splitter *s, const Expr *expr, const Expr **rest)
{
    Piece *pieces = NULL;
    Index count = 0;
    Index start = s->count;
    ALLOCATE(s->arena, pieces, expr->count);
    for (const Piece *own = expr->pieces; own < expr->pieces + expr->count; own++) {
        Index first = s->count;
        pieces[count] = *own;
        TRY(split(s, own->operand, &pieces[count].operand));
        count += pieces[count].operand != NULL;
        for (TwoSided *t = s->terms + first; t < s->terms + s->count; t++) {
            t->left.first += own->row;
            t->right.first += own->col;
        }
    }
    *rest = s->count == start ? expr : NULL;
    return s->count > start && count > 0
               ? graph_blocks(&s->lowerer->model->graph, pieces, count, expr->rows, expr->cols, rest)
               : LMI_OK;
}

/* Pushes the variable's terms. `rest` is NULL if nothing is left. */
static lmi_error split(Splitter *s, const Expr *expr, const Expr **rest)
{
    *rest = expr;
    if (expr->kind == EXPR_VARIABLE && expr->variable == s->variable && s->count < MOST_TERMS) {
        Multiplicand identity = {.count = expr->rows};
        s->terms[s->count++] = (TwoSided){1, identity, identity};
        *rest = NULL;
    }
    if (!is_passable(expr, &s->visits))
        return LMI_OK;
    return (expr->kind == EXPR_SUM      ? split_sum
            : expr->kind == EXPR_BLOCKS ? split_blocks
                                        : split_unary)(s, expr, rest);
}

/* Returns the sum of the weights of the terms with these multiplicands, and makes them zero. */
static Quad take_weight(Splitter *s, const Multiplicand *left, const Multiplicand *right)
{
    Quad sum = 0;
    double size = 0;
    for (TwoSided *t = s->terms; t < s->terms + s->count; t++) {
        if (multiplicands_are_equal(s->variable->rows, &t->left, left) &&
            multiplicands_are_equal(s->variable->rows, &t->right, right)) {
            sum += t->weight;
            size += fabs((double)t->weight);
            t->weight = 0;
        }
    }
    return fabs((double)sum) < CANCELLATION * size ? 0 : sum;
}

static double largest_of(Index rows, const Multiplicand *m)
{
    return m->exact ? (double)quad_vector_largest(rows * m->count, m->exact) : 1;
}

/* Each term takes in its transpose, and its sign in A*(y). Returns false unless all have one and are finite;
 * the coefficients then show whether the LMI is symmetric in another way, or what is wrong with it. */
static bool pair_terms(Splitter *s)
{
    Index n = s->variable->rows;
    Index kept = 0;
    TwoSided paired[MOST_TERMS];
    for (const TwoSided *t = s->terms; t < s->terms + s->count; t++) {
        if (t->left.count == 0 || t->right.count == 0)
            continue;
        Quad own = take_weight(s, &t->left, &t->right);
        Quad mirror = take_weight(s, &t->right, &t->left);
        if ((own != mirror && !multiplicands_are_equal(n, &t->left, &t->right)) ||
            !isfinite((double)own * largest_of(n, &t->left) * largest_of(n, &t->right)))
            return false;
        if (own != 0)
            paired[kept++] = (TwoSided){-(own + mirror), t->left, t->right};
    }
    s->count = kept;
    memcpy(s->terms, paired, (size_t)kept * sizeof *paired);
    return true;
}

typedef struct {
    const Variable *items[MOST_CANDIDATES];
    Index count, visits;
    Index entries; /* of the LMI */
} Candidates;

static void find_candidates(const Expr *expr, Candidates *all)
{
    const Variable *variable = expr->kind == EXPR_VARIABLE ? expr->variable : NULL;
    bool is_new = variable && variable->structure == STRUCTURE_SYMMETRIC && !variable->mask &&
                  !variable->use &&
                  (double)triangle_count(variable->rows) * (double)all->entries >= LEAST_COEFFICIENTS;
    for (Index k = 0; k < all->count; k++)
        is_new &= all->items[k] != variable;
    if (is_new && all->count < MOST_CANDIDATES)
        all->items[all->count++] = variable;
    if (!is_passable(expr, &all->visits))
        return;
    for (Index k = 0; k < expr_operand_count(expr); k++)
        if (expr_operand(expr, k))
            find_candidates(expr_operand(expr, k), all);
}

/* Leaves `out` NULL if the terms cancel. Else every unknown of the variable is in use. */
static lmi_error keep(Splitter *s, Index order, Unexpanded **out)
{
    Lowerer *l = s->lowerer;
    const Variable *variable = s->variable;
    TwoSided *terms = NULL;
    DUPLICATE(s->arena, terms, s->terms, s->count);
    TRY(unexpanded_new(s->arena, variable->rows, order, terms, s->count, out));
    bool cancels = false;
    TRY(unexpanded_cancels(s->arena, *out, order, &cancels));
    if (cancels) {
        *out = NULL;
        return LMI_OK;
    }
    (*out)->variable.first = variable->first_key;
    for (Index j = 0; j < variable->rows; j++) {
        for (Index i = j; i < variable->rows; i++) {
            Index slot = 0;
            TRY(adjoint_slot(&l->adjoint, variable, variable->first_key + i + j * variable->rows, &slot));
            l->adjoint.slots[slot].is_used = true;
        }
    }
    return LMI_OK;
}

lmi_error split_off_products(Lowerer *l, const Expr *expr, Unexpanded **out, const Expr **rest)
{
    Candidates all = {.entries = triangle_count(expr->rows)};
    *out = NULL;
    if (!l->is_plain && !expr->is_complex && l->lowering->state_count == 0)
        find_candidates(expr, &all);
    for (Index k = 0; k < all.count; k++) {
        Splitter s = {.lowerer = l, .variable = all.items[k]};
        double least = fmax(LEAST_COEFFICIENTS, pow((double)s.variable->rows, 3) / SPARSE_SHARE);
        TRY(arena_child(l->model->arena, &s.arena));
        TRY(split(&s, expr, rest));
        if (pair_terms(&s) && count_coefficients(s.variable->rows, s.terms, s.count) >= least)
            TRY(keep(&s, expr->rows, out));
        if (*out)
            return LMI_OK;
        arena_free(s.arena);
    }
    *rest = expr;
    return LMI_OK;
}

void number_unexpanded(Lowerer *l)
{
    const Problem *problem = &l->builder.problem;
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        Unexpanded *own = (Unexpanded *)cone->unexpanded;
        if (own)
            own->variable.first = key_table_find(&l->lowering->unknown_of_key, own->variable.first);
    }
}
