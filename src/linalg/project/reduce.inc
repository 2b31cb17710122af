/* Householder reduction of one matrix to tridiagonal form, with lanes along its columns.
 *
 * Columns are padded to whole vectors. The blocks on the diagonal, LANES square, hold both triangles, so no load needs a
 * mask. The update of each step is put off until the next one's product, so the matrix is read once a step. */
#define Reduced NAME(Reduced)

typedef struct {
    Index n, height; /* the order, and that rounded up to whole vectors */
    Index stride;
    REAL *a; /* afterwards column k holds reflector k, with zeros above it in its block */
    REAL *d, *e, *tau;
    REAL *q, *zeros;
    REAL *p; /* one line for each share */
    Team *team;
    const Context *context;

    /* The step at hand: A -= u q' + q u', and p = A v. */
    Index first, shares;
    const REAL *u, *v;
} Reduced;

TARGET static inline void NAME(pass_two_columns)(const Reduced *r, Index j, REAL *product)
{
    const Vector *u = (const Vector *)r->u;
    const Vector *q = (const Vector *)r->q;
    const Vector *v = (const Vector *)r->v;
    Vector *p = (Vector *)product;
    Vector *left = (Vector *)(r->a + j * r->stride);
    Vector *right = (Vector *)(r->a + (j + 1) * r->stride);
    REAL u0 = r->u[j];
    REAL q0 = r->q[j];
    REAL v0 = r->v[j];
    REAL u1 = r->u[j + 1];
    REAL q1 = r->q[j + 1];
    REAL v1 = r->v[j + 1];
    Index end = r->height / LANES;
    Index i = j / LANES;
    Vector a0 = left[i] - u[i] * q0 - q[i] * u0;
    Vector a1 = right[i] - u[i] * q1 - q[i] * u1;
    Vector sum0 = a0 * v[i];
    Vector sum1 = a1 * v[i];
    left[i] = a0;
    right[i] = a1;
    for (i++; i < end; i++) {
        Vector u_here = u[i];
        Vector q_here = q[i];
        Vector v_here = v[i];
        a0 = left[i] - u_here * q0 - q_here * u0;
        a1 = right[i] - u_here * q1 - q_here * u1;
        sum0 += a0 * v_here;
        sum1 += a1 * v_here;
        p[i] = p[i] + a0 * v0 + a1 * v1;
        left[i] = a0;
        right[i] = a1;
    }
    REAL *dots = product + r->height; /* apart from p, whose vectors would wait for these stores */
    dots[j] = NAME(total)(sum0);
    dots[j + 1] = NAME(total)(sum1);
}

/* A column that has no partner, which is the second of its pair. */
TARGET static void NAME(pass_one_column)(const Reduced *r, Index j, REAL *product)
{
    const Vector *u = (const Vector *)r->u;
    const Vector *q = (const Vector *)r->q;
    const Vector *v = (const Vector *)r->v;
    Vector *p = (Vector *)product;
    Vector *column = (Vector *)(r->a + j * r->stride);
    Vector sum = {0};
    for (Index i = j / LANES; i < r->height / LANES; i++) {
        column[i] = column[i] - u[i] * r->q[j] - q[i] * r->u[j];
        sum += column[i] * v[i];
        if (i > j / LANES)
            p[i] += column[i] * r->v[j];
    }
    product[r->height + j] = NAME(total)(sum);
}

/* A share is every so many pairs of columns, the same ones at each step. */
TARGET static void NAME(pass_share)(void *data, Index share, Index member)
{
    (void)member;
    const Reduced *r = data;
    REAL *product = r->p + 2 * share * r->height;
    memset(product, 0, 2 * (size_t)r->height * sizeof *product);
    Index pair = r->first / 2;
    for (pair += ((share - pair) % r->shares + r->shares) % r->shares; 2 * pair < r->n; pair += r->shares) {
        if (2 * pair < r->first)
            NAME(pass_one_column)(r, r->first, product);
        else
            NAME(pass_two_columns)(r, 2 * pair, product);
    }
}

/* Brings column k up to date, and turns it into v, where I - tau v v' maps it to a multiple of its first axis. */
TARGET static void NAME(reflect_column)(Reduced *r, Index k)
{
    REAL *v = r->a + k * r->stride;
    Index top = k / LANES;
    for (Index i = top; i < r->height / LANES; i++)
        ((Vector *)v)[i] -= ((const Vector *)r->u)[i] * r->q[k] + ((const Vector *)r->q)[i] * r->u[k];
    r->d[k] = v[k];
    for (Index i = top * LANES; i <= k; i++)
        v[i] = 0;
    if (k + 1 == r->n)
        return;
    Vector squares = {0};
    for (Index i = top; i < r->height / LANES; i++)
        squares += ((Vector *)v)[i] * ((Vector *)v)[i];
    REAL length = SCALAR_ROOT(NAME(total)(squares));
    bool needed = length > EPSILON / 16;
    length = v[k + 1] < 0 ? -length : length;
    v[k + 1] += length;
    r->e[k] = needed ? -length : 0;
    r->tau[k] = needed ? 1 / (length * v[k + 1]) : 0;
}

/* q = tau (p - tau (p'v) v / 2), from the shares of p. */
TARGET static void NAME(finish_step)(Reduced *r, Index k)
{
    const Vector *v = (const Vector *)r->v;
    const Vector *lines = (const Vector *)r->p;
    Vector *q = (Vector *)r->q;
    Index top = r->first / LANES;
    Index end = r->height / LANES;
    Vector along = {0};
    for (Index i = top; i < end; i++) {
        q[i] = lines[i];
        for (Index line = 1; line < 2 * r->shares; line++)
            q[i] += lines[i + line * end];
        along += q[i] * v[i];
    }
    REAL half = NAME(total)(along) * r->tau[k] / 2;
    for (Index i = top; i < end; i++)
        q[i] = r->tau[k] * (q[i] - half * v[i]);
    for (Index i = top * LANES; i <= k; i++)
        r->q[i] = 0;
}

/* A small matrix is done sooner than the clock is read. */
static bool NAME(is_stopped)(const Reduced *r)
{
    enum { ORDER_WORTH_STOPPING = 300 };
    return r->n >= ORDER_WORTH_STOPPING && context_check(r->context) != LMI_OK;
}

TARGET static void NAME(reduce)(Reduced *r)
{
    enum { ORDER_WORTH_SHARING = 320 };
    memset(r->q, 0, (size_t)r->height * sizeof *r->q);
    memset(r->zeros, 0, (size_t)r->height * sizeof *r->zeros);
    r->u = r->zeros;
    for (Index k = 0; k < r->n && !NAME(is_stopped)(r); k++) {
        NAME(reflect_column)(r, k);
        if (k + 1 == r->n)
            return;
        r->first = k + 1;
        r->v = r->a + k * r->stride;
        r->shares = r->n - k < ORDER_WORTH_SHARING ? 1 : index_min(team_size(r->team), MOST_SHARES);
        if (r->shares == 1)
            NAME(pass_share)(r, 0, 0);
        else
            team_run_in_place(r->team, r->shares, NAME(pass_share), r);
        NAME(finish_step)(r, k);
        r->u = r->v;
    }
}
