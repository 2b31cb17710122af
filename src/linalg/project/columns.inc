/* One matrix: reduce it, find the eigenpairs on the smaller side of zero, and reflect their vectors back. */
#define Single NAME(Single)

typedef struct {
    Reduced reduced;
    Pairs pairs;
    double size;
    bool positive;
    const double *in;
    double *out;
    Index shares;
} Single;

static void NAME(lay_out_single)(Single *s, Index n, void *memory)
{
    Reduced *r = &s->reduced;
    r->n = n;
    r->height = round_up(n, LANES);
    r->stride = r->height + (r->height * (Index)sizeof(REAL) % 1024 == 0 ? LANES : 0); /* else columns share cache sets */
    s->pairs.factors = aligned_for_vectors(memory);
    r->a = (REAL *)(s->pairs.factors + 3 * n);
    r->d = r->a + r->stride * r->height;
    r->e = r->d + r->height;
    r->tau = r->e + r->height;
    r->q = r->tau + r->height;
    r->zeros = r->q + r->height;
    r->p = r->zeros + r->height;
    s->pairs.values = r->p + 2L * MOST_SHARES * r->height;
    s->pairs.x = s->pairs.values + round_up(n / 2, 2 * LANES);
    s->pairs.gram = s->pairs.x + n * round_up(n / 2, 2 * LANES);
}

TARGET static void NAME(load_share)(void *data, Index share, Index member)
{
    (void)member;
    const Single *s = data;
    const Reduced *r = &s->reduced;
    double off_diagonal = M_SQRT1_2 / s->size;
    for (Index block = share * LANES; block < r->height; block += s->shares * LANES) {
        for (Index j = block; j < block + LANES; j++) {
            REAL *column = r->a + j * r->stride;
            const double *in = s->in + (j < r->n ? triangle_position(r->n, 0, j) : 0);
            ((Vector *)column)[r->height / LANES - 1] = (Vector){0};
            if (j >= r->n)
                continue;
#pragma omp simd
            for (Index i = j + 1; i < r->n; i++)
                column[i] = (REAL)(in[i] * off_diagonal);
            column[j] = (REAL)(in[j] / s->size);
            for (Index i = block; i < j; i++)
                column[i] = r->a[j + i * r->stride];
        }
    }
}

/* Eigenvalues at rounding level are on neither side. For the negative side, the matrix changes sign. */
TARGET static void NAME(choose_side)(Single *s)
{
    Reduced *r = &s->reduced;
    Pairs *t = &s->pairs;
    t->n = r->n;
    t->d = r->d;
    t->e = r->e;
    t->norm = EPSILON;
    for (Index i = 0; i < r->n; i++) {
        double row = fabs((double)r->d[i]) + (i > 0 ? fabs((double)r->e[i - 1]) : 0) + (i + 1 < r->n ? fabs((double)r->e[i]) : 0);
        t->norm = row > t->norm ? (REAL)row : t->norm;
    }
    Vector zero = {0};
    Vector shifts[2] = {zero + 4 * EPSILON * t->norm, zero - 4 * EPSILON * t->norm};
    Vector above[2];
    NAME(count_above)(t, shifts, above);
    Index positive = (Index)above[0][0];
    Index negative = r->n - (Index)above[1][0];
    s->positive = positive <= negative;
    t->count = index_min(index_min(positive, negative), r->n / 2);
    t->width = round_up(t->count, 2 * LANES);
    for (Index i = 0; i < r->n && !s->positive; i++) {
        r->d[i] = -r->d[i];
        r->e[i] = -r->e[i];
    }
}

/* Applies the reflectors to two vectors of lanes, last first. One pass applies a reflector and sums for the next. */
TARGET static void NAME(reflect_back)(void *data, Index task, Index member)
{
    (void)member;
    const Single *s = data;
    const Reduced *r = &s->reduced;
    Index step = s->pairs.width / LANES;
    Vector *x = (Vector *)s->pairs.x + 2 * task;
    Vector along[2] = {{0}, {0}};
    if (NAME(is_stopped)(r))
        return;
    for (Index k = r->n - 1; k >= 0; k--) {
        const REAL *v = r->a + k * r->stride;
        const REAL *next = k > 0 ? v - r->stride : r->zeros;
        Vector sums[2][2] = {{next[k] * x[k * step], next[k] * x[k * step + 1]}, {{0}, {0}}};
        for (Index i = k + 1; i < r->n; i++) {
#pragma GCC unroll 2
            for (int part = 0; part < 2; part++) {
                Vector entry = x[i * step + part] - v[i] * along[part];
                Vector older = sums[1][part] + next[i] * entry; /* two sums in turn hide the latency */
                x[i * step + part] = entry;
                sums[1][part] = sums[0][part];
                sums[0][part] = older;
            }
        }
#pragma GCC unroll 2
        for (int part = 0; part < 2; part++)
            along[part] = (sums[0][part] + sums[1][part]) * (k > 0 ? r->tau[k - 1] : 0);
    }
}

static void NAME(report_side)(const Single *s, SmallerSide *side)
{
    const Pairs *t = &s->pairs;
    side->positive = s->positive;
    side->count = t->count;
    for (Index k = 0; k < t->count && t->count <= side->room; k++)
        for (Index i = 0; i < t->n; i++)
            side->vectors[i + k * t->n] = t->x[k + i * t->width];
}

/* The projection is the positive side, or the matrix plus the size of its negative side. */
TARGET static void NAME(store_share)(void *data, Index share, Index member)
{
    (void)member;
    const Single *s = data;
    const Reduced *r = &s->reduced;
    double kept = s->positive ? 0 : 1;
    double off_diagonal = s->size * M_SQRT2;
    for (Index j = share; j < r->n; j += s->shares) {
        const REAL *column = r->a + j * r->stride;
        const double *in = s->in + triangle_position(r->n, 0, j);
        double *out = s->out + triangle_position(r->n, 0, j);
        out[j] = kept * in[j] + s->size * column[j];
#pragma omp simd
        for (Index i = j + 1; i < r->n; i++)
            out[i] = kept * in[i] + off_diagonal * column[i];
    }
}

TARGET static void NAME(sum_outer_products)(Single *s)
{
    Pairs *t = &s->pairs;
    for (Index first = 0; first < t->count; first += LANES) {
        Vector weight = NAME(root)(*(Vector *)(t->values + first));
        for (Index i = 0; i < t->n; i++)
            *(Vector *)(t->x + first + i * t->width) *= weight;
    }
    GRAM(CblasColMajor, CblasLower, CblasTrans, (int)t->n, (int)t->count, 1, t->x, (int)index_max(t->width, 1), 0, s->reduced.a, (int)s->reduced.stride);
}

TARGET static bool NAME(project_one)(Index order, const double *in, double *out, SmallerSide *side, KernelMeans means)
{
    Team *team = means.team;
    Single s = {.reduced = {.team = team, .context = means.context}, .size = NAME(size_of)(order, in), .in = in, .out = out, .shares = team_size(team)};
    if (s.size == 0)
        return false;
    NAME(lay_out_single)(&s, order, means.memory);
    team_run(team, s.shares, NAME(load_share), &s);
    NAME(reduce)(&s.reduced);
    if (NAME(is_stopped)(&s.reduced))
        return false;
    NAME(choose_side)(&s);
    if (s.pairs.count > 0 && !NAME(find_pairs)(&s.pairs))
        return false;
    team_run(team, s.pairs.width / (2 * LANES), NAME(reflect_back), &s);
    if (NAME(is_stopped)(&s.reduced))
        return false;
    if (side)
        NAME(report_side)(&s, side);
    NAME(sum_outer_products)(&s);
    team_run(team, s.shares, NAME(store_share), &s);
    return true;
}

#undef Single
#undef Pairs
#undef Reduced
