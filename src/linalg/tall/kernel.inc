/* The kernels for one precision and one instruction set. A row has `count` vectors. */
#define Product NAME(Product)

typedef struct {
    const Index *start;
    const int32_t *col;
    const REAL *value, *diagonal;
    const Vector *x;
    bool is_far;
} Product;

INLINED void NAME(fetch)(const Vector *row, Index count)
{
    for (Index k = 0; k < count; k += WIDEST_VECTOR / BYTES)
        __builtin_prefetch(row + k, 0, 2); /* the second cache can wait for more lines at once */
}

INLINED Index NAME(ahead)(Index count)
{
    return count > 2 * WIDEST_VECTOR / BYTES ? LOOK_AHEAD / 4 : LOOK_AHEAD;
}

INLINED void NAME(multiply_panel)(const Product *m, Index count, Index i, Index from, int panel, bool adds,
                                  Vector *out)
{
    Vector sum[PANEL];
    const Vector *x = m->x + from;
#pragma GCC unroll 4
    for (int k = 0; k < panel; k++)
        sum[k] = m->diagonal[i] * x[i * count + k];
    for (Index p = m->start[i]; p < m->start[i + 1]; p++) {
        if (m->is_far && from == 0)
            NAME(fetch)(x + m->col[p + NAME(ahead)(count)] * count, count);
#pragma GCC unroll 4
        for (int k = 0; k < panel; k++)
            sum[k] += m->value[p] * x[m->col[p] * count + k];
    }
#pragma GCC unroll 4
    for (int k = 0; k < panel; k++) {
        if (adds)
            sum[k] += out[from + k];
        out[from + k] = sum[k];
    }
}

INLINED void NAME(multiply_row)(const Product *m, Index count, Index i, bool adds, Vector *out)
{
    Index from = 0;
    for (; from + PANEL <= count; from += PANEL)
        NAME(multiply_panel)(m, count, i, from, PANEL, adds, out);
    if (count & 2)
        NAME(multiply_panel)(m, count, i, from, 2, adds, out);
    if (count & 1)
        NAME(multiply_panel)(m, count, i, count - 1, 1, adds, out);
}

INLINED void NAME(multiply_rows)(Product m, Index count, bool adds, Index first, Index end, Vector *y)
{
    for (Index i = first; i < end; i++)
        NAME(multiply_row)(&m, count, i, adds, y + i * count);
}

TARGET static void NAME(multiply)(const Adjacency *a, const void *value, const void *diagonal, const Tall *x,
                                  bool adds, Index first, Index end, Tall *y)
{
    Product m = {a->start, a->col, value, diagonal, x->at, tall_is_far(x)};
    Index count = x->width / LANES;
    if (count == WIDEST_VECTOR / BYTES)
        NAME(multiply_rows)(m, WIDEST_VECTOR / BYTES, adds, first, end, y->at);
    else
        NAME(multiply_rows)(m, count, adds, first, end, y->at);
}

TARGET static void NAME(products)(const Tall *u, const Tall *v, const RowPairs *pairs, Index first, Index end,
                                  double *out)
{
    enum { WIDE_LANES = BYTES / sizeof(double) };
    typedef double Wide __attribute__((vector_size(BYTES)));
    typedef REAL Part __attribute__((vector_size(WIDE_LANES * sizeof(REAL)), may_alias));
    const Index *row_of = pairs->row_of;
    const Part *left = u->at;
    const Part *right = v->at;
    Index count = u->width / WIDE_LANES;
    bool is_far = tall_is_far(u);
    for (Index e = first; e < end; e++) {
        for (int k = 0; k < 2 && is_far && e + LOOK_AHEAD < end; k++) {
            Index ahead = (k ? pairs->tail : pairs->head)[e + NAME(ahead)(u->width / LANES)];
            ahead = index_max(row_of ? row_of[ahead] : ahead, 0);
            NAME(fetch)((const Vector *)(k ? v : u)->at + ahead * u->width / LANES, u->width / LANES);
        }
        Index i = row_of ? row_of[pairs->head[e]] : pairs->head[e];
        Index j = row_of ? row_of[pairs->tail[e]] : pairs->tail[e];
        Wide sum = {0};
        for (Index k = 0; k < count && i != NO_INDEX && j != NO_INDEX; k++)
            sum += __builtin_convertvector(left[i * count + k], Wide) *
                   __builtin_convertvector(right[j * count + k], Wide);
#pragma GCC unroll 4
        for (int half = WIDE_LANES / 2; half > 0; half /= 2)
#pragma GCC unroll 4
            for (int lane = 0; lane < half; lane++)
                sum[lane] += sum[lane + half];
        out[e] = sum[0];
    }
}

/* `size` is the number of rows in each sphere, or 0 if it may differ. */
INLINED RelaxationSums NAME(relax_spheres)(const Relaxation *r, Index count, Index size, Index first,
                                           Index end)
{
    Product m = {r->pattern->start, r->pattern->col, r->value, r->diagonal, r->v->at, tall_is_far(r->v)};
    Vector pull[LARGEST_SWEPT_SPHERE * WIDEST_TALL / LANES];
    REAL relaxation = (REAL)r->relaxation;
    const REAL *weight = r->weight;
    Vector moved = {0};
    double pulled = 0;
    for (Index s = first; s < end; s++) {
        Index row = r->sphere_start[s];
        Index rows = size ? size : r->sphere_start[s + 1] - row;
        Vector *v = (Vector *)r->v->at + row * count;
        Vector squares = {0};
        Vector moves = {0};
        for (Index i = 0; i < rows; i++)
            NAME(multiply_row)(&m, count, row + i, false, pull + i * count);
        for (Index k = 0; k < rows * count; k++)
            squares += pull[k] * pull[k];
        REAL length = SCALAR_ROOT(NAME(total)(squares));
        if (!(length > (REAL)1e-15))
            continue;
        REAL inverse = 1 / length;
        squares = (Vector){0};
        for (Index k = 0; k < rows * count; k++) {
            Vector step = inverse * pull[k] - v[k];
            pull[k] = v[k] + relaxation * step;
            moves += step * step;
            squares += pull[k] * pull[k];
        }
        inverse = 1 / SCALAR_ROOT(NAME(total)(squares));
        for (Index k = 0; k < rows * count; k++)
            v[k] = inverse * pull[k];
        pulled += weight[s] * length;
        moved += weight[s] * length * moves;
    }
    return (RelaxationSums){pulled, NAME(total)(moved)};
}

TARGET static RelaxationSums NAME(relax)(const Relaxation *r, Index first, Index end)
{
    Index count = r->v->width / LANES;
    if (r->sphere_start[end] - r->sphere_start[first] != end - first)
        return NAME(relax_spheres)(r, count, 0, first, end);
    if (count == WIDEST_VECTOR / BYTES)
        return NAME(relax_spheres)(r, WIDEST_VECTOR / BYTES, 1, first, end);
    if (count == 2 * WIDEST_VECTOR / BYTES)
        return NAME(relax_spheres)(r, 2 * WIDEST_VECTOR / BYTES, 1, first, end);
    return NAME(relax_spheres)(r, count, 1, first, end);
}

#undef Product
