/* Small matrices, one to each lane.
 *
 * Householder reflections make each matrix tridiagonal, and the QL iteration finds its eigenvalues. The rotations
 * are recorded, not accumulated: they are then applied backwards to the few eigenvectors on the smaller side of
 * zero. Shifts are explicit, so a lane whose matrix splits needs no branch of its own.
 * See Golub and Van Loan, "Matrix Computations", section 8.3. */

#define Work NAME(Work)

typedef struct {
    Index n;
    Vector *a;           /* the packed matrices, then the reflectors, then the sum over the chosen side */
    Vector *d, *e, *tau; /* the diagonal, the subdiagonal, and each reflector's factor */
    Vector *p, *q;
    Vector *rotations; /* cosine, sine, cosine, ... */
    Index *sweep_top;
    Index rotation_count, sweep_count;
    Vector *weights, *columns; /* the chosen eigenpairs */
    Index column_count;
    double size[LANES];
    bool positive[LANES];
} Work;

/* Column j of a packed triangle, indexed by row. */
static inline Vector *NAME(column)(const Work *w, Index j)
{
    return w->a + triangle_position(w->n, 0, j);
}

static void NAME(lay_out)(Work *w, Index n, void *memory)
{
    w->n = n;
    w->a = aligned_for_vectors(memory);
    w->d = w->a + triangle_count(n);
    w->e = w->d + n;
    w->tau = w->e + n;
    w->p = w->tau + n;
    w->q = w->p + n;
    w->weights = w->q + n;
    w->columns = w->weights + column_room(n);
    w->rotations = w->columns + n * column_room(n);
    w->sweep_top = (Index *)(void *)(w->rotations + 2 * rotation_room(n));
}

/* Each matrix is scaled to a norm of about 1, and padded with zeros. */
TARGET static bool NAME(load)(Work *w, const LaneBatch *batch)
{
    memset(w->a, 0, (size_t)triangle_count(w->n) * sizeof *w->a);
    for (int lane = 0; lane < batch->count; lane++) {
        const double *in = batch->in[lane];
        Index order = batch->order[lane];
        w->size[lane] = NAME(size_of)(order, in);
        if (w->size[lane] == 0)
            return false;
        double on_diagonal = 1 / w->size[lane];
        double off_diagonal = on_diagonal * M_SQRT1_2;
        for (Index j = 0; j < order; j++) {
            REAL *column = (REAL *)NAME(column)(w, j) + lane;
            column[j * LANES] = (REAL)(*in++ * on_diagonal);
            for (Index i = j + 1; i < order; i++)
                column[i * LANES] = (REAL)(*in++ * off_diagonal);
        }
    }
    return true;
}

/* Turns column k below the diagonal into v, where I - tau v v' maps it to a multiple of its first axis. */
TARGET static void NAME(make_reflector)(Work *w, Index k)
{
    Vector *v = NAME(column)(w, k);
    Vector zero = {0};
    Vector squares = zero;
    for (Index i = k + 1; i < w->n; i++)
        squares += v[i] * v[i];
    Vector length = NAME(with_sign)(NAME(root)(squares), v[k + 1]);
    Mask needed = (Mask)(squares > EPSILON * EPSILON / 256);
    w->d[k] = v[k];
    w->e[k] = NAME(choose)(needed, -length, zero);
    v[k + 1] += length;
    w->tau[k] = NAME(choose)(needed, 1 / (length * v[k + 1]), zero);
}

/* From column `first` on: A -= u q' + q u', and in the same pass p = A v. */
TARGET static void NAME(update_and_multiply)(Work *w, Index first, const Vector *u, const Vector *v)
{
    Index n = w->n;
    const Vector *q = w->q;
    Vector *p = w->p;
    memset(p, 0, (size_t)n * sizeof *p);
    Index j = first;
    for (; j + 1 < n; j += 2) {
        Vector *left = NAME(column)(w, j);
        Vector *right = NAME(column)(w, j + 1);
        Vector u0 = u[j];
        Vector q0 = q[j];
        Vector v0 = v[j];
        Vector u1 = u[j + 1];
        Vector q1 = q[j + 1];
        Vector v1 = v[j + 1];
        left[j] -= 2 * u0 * q0;
        left[j + 1] -= u1 * q0 + q1 * u0;
        right[j + 1] -= 2 * u1 * q1;
        Vector sum0 = left[j] * v0 + left[j + 1] * v1;
        Vector sum1 = left[j + 1] * v0 + right[j + 1] * v1;
        for (Index i = j + 2; i < n; i++) {
            Vector a0 = left[i] - u[i] * q0 - q[i] * u0;
            Vector a1 = right[i] - u[i] * q1 - q[i] * u1;
            sum0 += a0 * v[i];
            sum1 += a1 * v[i];
            p[i] = p[i] + a0 * v0 + a1 * v1;
            left[i] = a0;
            right[i] = a1;
        }
        p[j] += sum0;
        p[j + 1] += sum1;
    }
    if (j < n) {
        Vector *last = NAME(column)(w, j);
        last[j] -= 2 * u[j] * q[j];
        p[j] += last[j] * v[j];
    }
}

/* The update of each step is put off until the next one's product, so the matrix is read once a step. */
TARGET static void NAME(tridiagonalize)(Work *w)
{
    Index n = w->n;
    memset(w->q, 0, (size_t)n * sizeof *w->q);
    const Vector *u = w->q;
    for (Index k = 0; k < n; k++) {
        Vector *v = NAME(column)(w, k);
        for (Index i = k; i < n; i++)
            v[i] -= u[i] * w->q[k] + w->q[i] * u[k];
        if (k == n - 1) {
            w->d[k] = v[k];
            return;
        }
        NAME(make_reflector)(w, k);
        NAME(update_and_multiply)(w, k + 1, u, v);
        Vector along = {0};
        for (Index i = k + 1; i < n; i++)
            along += w->p[i] * v[i];
        along *= w->tau[k] / 2;
        for (Index i = k + 1; i < n; i++)
            w->q[i] = w->tau[k] * (w->p[i] - along * v[i]);
        u = v;
    }
}

/* One QL step on rows top to n - 1, with Wilkinson's shift. */
TARGET static void NAME(sweep)(Work *w, Index top)
{
    Vector *d = w->d;
    Vector *e = w->e;
    Vector zero = {0};
    REAL tiny = EPSILON * EPSILON;
    Vector half_gap = (d[top + 1] - d[top]) / 2;
    Vector radius = NAME(root)(half_gap * half_gap + e[top] * e[top]) + tiny;
    Vector shift = d[top] - e[top] * e[top] / (half_gap + NAME(with_sign)(radius, half_gap));

    Vector *rotation = w->rotations + 2 * w->rotation_count;
    Vector pivot = d[w->n - 1] - shift;
    Vector c = zero + 1;
    Vector s = zero;
    for (Index i = w->n - 2; i >= top; i--) {
        /* A coupling far below rounding stands in for none, so that no rotation divides by zero. */
        Vector coupling = NAME(choose)((Mask)(e[i] * e[i] > tiny * tiny), e[i], zero + tiny);
        Vector shifted = d[i] - shift;
        Vector g = c * coupling;
        Vector h = c * pivot;
        Vector length = NAME(root)(pivot * pivot + coupling * coupling);
        Vector inverse = 1 / length;
        e[i + 1] = s * length;
        s = coupling * inverse;
        c = pivot * inverse;
        pivot = (pivot * shifted - coupling * g) * inverse;
        d[i + 1] = h + s * (c * g + s * shifted) + shift;
        *rotation++ = c;
        *rotation++ = s;
    }
    e[top] = s * pivot;
    d[top] = c * pivot + shift;
    w->rotation_count += w->n - 1 - top;
    w->sweep_top[w->sweep_count++] = top;
}

TARGET static bool NAME(diagonalize)(Work *w)
{
    w->rotation_count = 0;
    w->sweep_count = 0;
    for (Index top = 0; top + 1 < w->n; top++) {
        while (NAME(any)((Mask)(w->e[top] * w->e[top] > EPSILON * EPSILON))) {
            if (w->sweep_count == sweep_room(w->n) || w->rotation_count + w->n > rotation_room(w->n))
                return false;
            NAME(sweep)(w, top);
        }
    }
    return true;
}

/* Sets the columns to the unit vectors of each lane's smaller side. Eigenvalues at rounding level are on neither. */
static void NAME(choose_sides)(Work *w, Index lanes)
{
    Index n = w->n;
    memset(w->weights, 0, (size_t)((n + 1) * column_room(n)) * sizeof *w->weights);
    w->column_count = 0;
    for (int lane = 0; lane < lanes; lane++) {
        Index balance = 0;
        for (Index i = 0; i < n; i++)
            balance += (w->d[i][lane] > EPSILON) - (w->d[i][lane] < -EPSILON);
        w->positive[lane] = balance <= 0;
        Index count = 0;
        for (Index i = 0; i < n; i++) {
            REAL value = w->positive[lane] ? w->d[i][lane] : -w->d[i][lane];
            if (value > EPSILON) {
                w->weights[count][lane] = value;
                w->columns[count / COLUMN_GROUP * COLUMN_GROUP * n + i * COLUMN_GROUP + count % COLUMN_GROUP][lane] = 1;
                count++;
            }
        }
        w->column_count = index_max(w->column_count, count);
    }
}

/* A group of columns is stored by rows: entry (i, c) is x[i*COLUMN_GROUP + c]. */
TARGET static void NAME(undo_rotations)(const Work *w, Vector *x)
{
    const Vector *rotation = w->rotations + 2 * w->rotation_count;
    for (Index sweep = w->sweep_count - 1; sweep >= 0; sweep--) {
        Index top = w->sweep_top[sweep];
        Vector carried[COLUMN_GROUP];
#pragma GCC unroll 4
        for (int k = 0; k < COLUMN_GROUP; k++)
            carried[k] = x[top * COLUMN_GROUP + k];
        for (Index i = top; i + 1 < w->n; i++) {
            Vector s = *--rotation;
            Vector c = *--rotation;
#pragma GCC unroll 4
            for (int k = 0; k < COLUMN_GROUP; k++) {
                Vector below = x[(i + 1) * COLUMN_GROUP + k];
                x[i * COLUMN_GROUP + k] = s * below + c * carried[k];
                carried[k] = c * below - s * carried[k];
            }
        }
#pragma GCC unroll 4
        for (int k = 0; k < COLUMN_GROUP; k++)
            x[(w->n - 1) * COLUMN_GROUP + k] = carried[k];
    }
}

TARGET static void NAME(undo_reflections)(const Work *w, Vector *x)
{
    for (Index j = w->n - 2; j >= 0; j--) {
        const Vector *v = NAME(column)(w, j);
        Vector along[COLUMN_GROUP] = {0};
        for (Index i = j + 1; i < w->n; i++)
#pragma GCC unroll 4
            for (int k = 0; k < COLUMN_GROUP; k++)
                along[k] += v[i] * x[i * COLUMN_GROUP + k];
#pragma GCC unroll 4
        for (int k = 0; k < COLUMN_GROUP; k++)
            along[k] *= w->tau[j];
        for (Index i = j + 1; i < w->n; i++) {
            Vector entry = v[i];
#pragma GCC unroll 4
            for (int k = 0; k < COLUMN_GROUP; k++)
                x[i * COLUMN_GROUP + k] -= along[k] * entry;
        }
    }
}

/* A += the sum of weight × x x' over a group. */
TARGET static void NAME(add_outer_products)(Work *w, const Vector *x, const Vector *weights)
{
    for (Index j = 0; j < w->n; j++) {
        Vector *column = NAME(column)(w, j);
        Vector factor[COLUMN_GROUP];
#pragma GCC unroll 4
        for (int k = 0; k < COLUMN_GROUP; k++)
            factor[k] = weights[k] * x[j * COLUMN_GROUP + k];
        for (Index i = j; i < w->n; i++) {
            Vector sum = column[i];
#pragma GCC unroll 4
            for (int k = 0; k < COLUMN_GROUP; k++)
                sum += factor[k] * x[i * COLUMN_GROUP + k];
            column[i] = sum;
        }
    }
}

/* The projection is the positive side, or the matrix plus the size of its negative side. */
TARGET static void NAME(store)(const Work *w, const LaneBatch *batch)
{
    for (int lane = 0; lane < batch->count; lane++) {
        const double *in = batch->in[lane];
        double *out = batch->out[lane];
        double kept = w->positive[lane] ? 0 : 1;
        double off_diagonal = w->size[lane] * M_SQRT2;
        for (Index j = 0; j < batch->order[lane]; j++) {
            const REAL *column = (const REAL *)NAME(column)(w, j) + lane;
            *out++ = kept * *in++ + w->size[lane] * column[j * LANES];
            for (Index i = j + 1; i < batch->order[lane]; i++)
                *out++ = kept * *in++ + off_diagonal * column[i * LANES];
        }
    }
}

TARGET static bool NAME(project_batch)(const LaneBatch *batch, void *memory)
{
    Index n = 1;
    for (Index lane = 0; lane < batch->count; lane++)
        n = index_max(n, batch->order[lane]);
    Work w;
    NAME(lay_out)(&w, n, memory);
    if (!NAME(load)(&w, batch))
        return false;
    NAME(tridiagonalize)(&w);
    if (!NAME(diagonalize)(&w))
        return false;
    NAME(choose_sides)(&w, batch->count);
    for (Index first = 0; first < w.column_count; first += COLUMN_GROUP) {
        NAME(undo_rotations)(&w, w.columns + first * n);
        NAME(undo_reflections)(&w, w.columns + first * n);
    }
    memset(w.a, 0, (size_t)triangle_count(n) * sizeof *w.a);
    for (Index first = 0; first < w.column_count; first += COLUMN_GROUP)
        NAME(add_outer_products)(&w, w.columns + first * n, w.weights + first);
    NAME(store)(&w, batch);
    return true;
}

#undef Work
