/* Entry (i, j) of a variable has the matrix  l_i r_j' + r_j l_i'.  Against entry (k, l) of another, M has
 *
 *     (l_i'X l_k) (r_j'W r_l) + (l_i'W l_k) (r_j'X r_l)  +  the same with l_k and r_l exchanged,
 *
 * where W = inv(Z). The sum of that over some inequalities is one matrix product. */
#include "src/ipm/structure/kronecker.h"

enum { MOST_IN_BATCH = 16, BATCH_DOUBLES = 1 << 18, SLAB_DOUBLES = 1 << 15 };

struct Kronecker {
    const Frame *frame;
    const Context *context;
    Dense m;

    const Inequality *batch;
    Index batch_count;
    Dense grams[MOST_IN_BATCH][2]; /* of each half of the roots */
    Index *variables;              /* that the batch has */

    double *gram_room, *sides[2], *slab, *images;
};

static Index gram_doubles(const Inequality *own)
{
    return 2 * own->stacked_rows * own->stacked_rows;
}

double kronecker_seconds(const Survey *survey)
{
    double seconds = 0;
    for (const Inequality *own = survey->inequalities; own < survey->inequalities + survey->count; own++) {
        double order = (double)own->cone->cone->order;
        double rows = (double)own->stacked_rows;
        double others = (double)own->coefficients.cols;
        double entries = 0;
        for (const Product *product = own->products; product < own->products + own->count; product++)
            entries += (double)(product->factors.left.rows * product->factors.right.rows);
        seconds += entries * entries * (1.5e-10 + 1e-9 / (double)index_min(survey->count, MOST_IN_BATCH)) +
                   (1 + others) * (2e-6 + 1e-10 * order * (rows + order) * (rows + order + others));
    }
    return seconds;
}

lmi_error kronecker_new(Arena *arena, const Frame *frame, Kronecker **out)
{
    const Survey *survey = frame->survey;
    Index grams = BATCH_DOUBLES;
    Index images = 0;

    Index repeats = 1;
    Index n = 0;
    for (const Inequality *own = survey->inequalities; own < survey->inequalities + survey->count; own++) {
        Index order = own->cone->cone->order;
        grams = index_max(grams, gram_doubles(own));
        images = index_max(images, 2 * order * own->stacked_rows);

        for (const Product *product = own->products; product < own->products + own->count; product++) {
            n = index_max(n, index_max(product->factors.left.rows, product->factors.right.rows));
            repeats = is_first_of_its_variable(own, product) ? repeats : MOST_PRODUCTS;
        }
    }
    Kronecker *k = NULL;
    ALLOCATE(arena, k, 1);
    *k = (Kronecker){.frame = frame, .context = arena_context(arena)};
    ALLOCATE(arena, k->variables, survey->variable_count);
    ALLOCATE(arena, k->gram_room, grams);
    for (int side = 0; side < 2; side++)
        ALLOCATE(arena, k->sides[side],
                 4 * repeats * repeats * index_min(survey->count, MOST_IN_BATCH) * n * n);
    ALLOCATE(arena, k->slab, index_max(n * n * n, SLAB_DOUBLES));
    ALLOCATE(arena, k->images, images);

    *out = k;
    return LMI_OK;
}

/* Two variables, of which the first gives M's rows. `is_crossed` exchanges the second one's L and R. */
typedef struct {
    Index first, second;
    bool is_crossed;
    const MatrixVariable *u, *v;
    Index outer, inner; /* the second one's rows and columns, or the other way round */
} Pairing;

/* Copies the part of a Gram matrix between a side of one product and a side of another. */
static void copy_gram(Dense gram, const Product *a, int a_side, const Product *b, int b_side, double *out)
{
    Dense rows = product_rows(a, a_side, gram);
    Dense part = dense_part(rows, 0, product_rows(b, b_side, gram).at - gram.at, rows.rows,
                            product_rows(b, b_side, gram).rows);
    for (Index j = 0; j < part.cols; j++)
        for (Index i = 0; i < part.rows; i++)
            *out++ = part.at[i + j * part.stride];
}

/* Gives `sides` a column for each Kronecker product, after the first `count`. In a symmetric variable the
 * exchange changes no unknown, so both kinds go together. */
static Index gather_pair(Kronecker *k, const Pairing *p, const Dense *grams, const Product *u,
                         const Product *v, Index count)
{
    for (int term = 0; term < (p->v->is_symmetric ? 4 : 2); term++, count++) {
        int crossed = p->is_crossed || term >= 2;
        copy_gram(grams[term % 2], u, 0, v, crossed, k->sides[0] + count * p->u->rows * p->outer);
        copy_gram(grams[1 - term % 2], u, 1, v, !crossed, k->sides[1] + count * p->u->cols * p->inner);
    }
    return count;
}

static Index gather_terms(Kronecker *k, const Pairing *p)
{
    Index count = 0;
    for (const Inequality *own = k->batch; own < k->batch + k->batch_count; own++)
        for (const Product *u = own->products; u < own->products + own->count; u++)
            for (const Product *v = own->products; v < own->products + own->count; v++)
                if (u->variable == p->first && v->variable == p->second)
                    count = gather_pair(k, p, k->grams[own - k->batch], u, v, count);
    return count;
}

static void add_column(Kronecker *k, const Pairing *p, Dense block, Index outer, Index inner)
{
    const MatrixVariable *v = p->v;
    Index row = v->is_symmetric ? index_max(outer, inner) : p->is_crossed ? inner : outer;
    Index col = outer + inner - row;
    Index unknown = v->is_symmetric ? triangle_position(v->rows, row, col) : row + col * v->rows;
    bool is_own = p->first == p->second;
    variable_add_rows(p->u, block, is_own ? row : 0, is_own ? col : 0, v->scale[unknown],
                      k->m.at + (v->first + unknown) * k->m.stride);
}

static void add_pairing(Kronecker *k, const Pairing *p)
{
    Index count = gather_terms(k, p);
    Index n = p->u->rows;
    Dense firsts = dense_view(n * p->outer, count, k->sides[0]);
    Dense seconds = dense_view(p->u->cols * p->inner, count, k->sides[1]);
    Index width = index_max(SLAB_DOUBLES / (n * seconds.rows), 1);
    for (Index first = 0; first < p->outer && count > 0 && context_check(k->context) == LMI_OK;
         first += width) {
        Dense slab = dense_view(n * index_min(width, p->outer - first), seconds.rows, k->slab);
        dense_product(1, dense_part(firsts, first * n, 0, slab.rows, count), dense_transposed(seconds), 0,
                      slab);
        for (Index outer = 0; outer < slab.rows / n; outer++)
            for (Index inner = 0; inner < p->inner; inner++)
                add_column(k, p, dense_part(slab, outer * n, inner * p->u->cols, n, p->u->cols),
                           first + outer, inner);
    }
}

static void add_batch(Kronecker *k)
{
    Index count = 0;
    for (const Inequality *own = k->batch; own < k->batch + k->batch_count; own++) {
        for (const Product *product = own->products; product < own->products + own->count; product++) {
            if (index_find(k->variables, count, product->variable) != NO_INDEX)
                continue;
            k->variables[count++] = product->variable;
            index_sort(k->variables, count);
        }
    }
    for (Index j = 0; j < count; j++) {
        const MatrixVariable *v = &k->frame->bases[k->variables[j]].own;
        for (Index i = j; i < count; i++)
            for (int crossed = 0; crossed < 2 - v->is_symmetric; crossed++)
                add_pairing(k, &(Pairing){k->variables[i], k->variables[j], crossed,
                                          &k->frame->bases[k->variables[i]].own, v,
                                          crossed ? v->cols : v->rows, crossed ? v->rows : v->cols});
    }
}

/* An unknown outside the products, with the root Q, has the column  L Lx Q inv(Lz) R'  plus the same with L
 * and R exchanged, transposed. */
static void add_other(Kronecker *k, Index number, Index other)
{
    const Inequality *own = &k->frame->survey->inequalities[number];
    Dense roots = k->frame->roots[number];
    double *other_roots = k->frame->other_roots[number];
    Index order = own->cone->cone->order;
    Dense q = dense_square(order, other_roots + other * order * order);
    Dense images = dense_view(roots.rows, roots.cols, k->images);
    double *column = k->m.at + own->others[other] * k->m.stride;
    dense_product(1, root_half(roots, true), q, 0, root_half(images, false));
    dense_product(1, root_half(roots, false), dense_transposed(q), 0, root_half(images, true));
    for (const Product *product = own->products; product < own->products + own->count; product++) {
        const MatrixVariable *variable = &k->frame->bases[product->variable].own;
        Dense block = dense_view(variable->rows, variable->cols, k->slab);
        dense_product(1, product_rows(product, 0, images), dense_transposed(product_rows(product, 1, roots)),
                      0, block);
        variable_add_rows(variable, block, 0, 0, 1, column);
    }
    for (Index earlier = 0; earlier <= other; earlier++)
        column[own->others[earlier]] +=
            vector_dot(order * order, q.at, other_roots + earlier * order * order);
}

void kronecker_add(Kronecker *k, Dense m)
{
    const Survey *survey = k->frame->survey;
    k->m = m;
    for (Index next = 0; next < survey->count && context_check(k->context) == LMI_OK;) {
        Index used = 0;
        k->batch = &survey->inequalities[next];
        for (k->batch_count = 0;
             next < survey->count && k->batch_count < MOST_IN_BATCH &&
             (used == 0 || used + gram_doubles(&survey->inequalities[next]) <= BATCH_DOUBLES);
             k->batch_count++, next++) {
            Dense roots = k->frame->roots[next];
            for (int of_x = 0; of_x < 2; of_x++, used += roots.rows * roots.rows) {
                Dense gram = k->grams[k->batch_count][of_x] = dense_square(roots.rows, k->gram_room + used);
                dense_product(1, root_half(roots, of_x), dense_transposed(root_half(roots, of_x)), 0, gram);
            }
            for (Index other = 0; other < survey->inequalities[next].coefficients.cols; other++)
                add_other(k, next, other);
        }
        add_batch(k);
    }
}
