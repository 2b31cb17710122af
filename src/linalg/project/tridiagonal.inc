/* The positive eigenpairs of a tridiagonal matrix of norm at most 1, one to each lane: values by bisection on Sturm
 * counts, vectors by inverse iteration, made orthonormal and then tested. */
#define Pairs NAME(Pairs)

typedef struct {
    Index n, count, width; /* width is the count, rounded up to whole pairs of vectors */
    const REAL *d, *e;
    REAL norm;
    REAL *values;
    REAL *x;    /* entry i of vector k is x[k + i*width] */
    REAL *gram; /* count square */
    Vector *factors;
} Pairs;

/* How many eigenvalues lie above each lane's shift, for two vectors of shifts. */
TARGET static void NAME(count_above)(const Pairs *t, const Vector *shift, Vector *above)
{
    Vector zero = {0};
    REAL tiny = EPSILON * EPSILON;
    Vector pivot[2] = {zero + 1, zero + 1};
    Mask count[2] = {{0}, {0}};
    for (Index i = 0; i < t->n; i++) {
        /* A floor on the coupling makes 0 / 0 impossible, and an infinite pivot does no harm. */
        REAL coupling = (i > 0 ? t->e[i - 1] * t->e[i - 1] : 0) + tiny * tiny;
#pragma GCC unroll 2
        for (int k = 0; k < 2; k++) {
            pivot[k] = (t->d[i] - shift[k]) - coupling / pivot[k];
            count[k] -= (Mask)(pivot[k] >= 0);
        }
    }
    for (int k = 0; k < 2; k++)
        above[k] = __builtin_convertvector(count[k], Vector);
}

/* Lanes beyond the count find harmless values near zero. */
TARGET static void NAME(bisect)(Pairs *t, Index first)
{
    Vector low[2] = {{0}, {0}};
    const Vector *rank = (const Vector *)(t->values + first);
    for (Index k = first; k < first + 2 * LANES; k++)
        t->values[k] = (REAL)k;
    REAL half = t->norm / 2;
    while (half > EPSILON * t->norm) {
        Vector middle[2] = {low[0] + half, low[1] + half};
        Vector above[2];
        NAME(count_above)(t, middle, above);
        for (int k = 0; k < 2; k++)
            low[k] = NAME(choose)((Mask)(above[k] > rank[k]), middle[k], low[k]);
        half /= 2;
    }
    for (int k = 0; k < 2; k++)
        ((Vector *)(t->values + first))[k] = low[k] + half;
}

TARGET static inline Vector NAME(safe_inverse)(Vector pivot, REAL least)
{
    Vector zero = {0};
    return 1 / NAME(choose)((Mask)(pivot * pivot > least * least), pivot, zero + least);
}

/* x = inv(T - value I) x for one vector of lanes, by elimination with row exchanges. */
TARGET static void NAME(inverse_step)(const Pairs *t, Index first)
{
    Index step = t->width / LANES;
    Vector *x = (Vector *)(t->x + first);
    Vector shift = *(Vector *)(t->values + first);
    Vector zero = {0};
    REAL least = EPSILON * t->norm;
    Vector pivot = t->d[0] - shift;
    Vector beside = zero + (t->n > 1 ? t->e[0] : 0);
    Vector right = x[0];
    for (Index i = 0; i + 1 < t->n; i++) {
        Vector below = zero + t->e[i];
        Vector diagonal = t->d[i + 1] - shift;
        Vector beyond = zero + (i + 2 < t->n ? t->e[i + 1] : 0);
        Vector next_right = x[(i + 1) * step];
        Mask exchange = (Mask)(pivot * pivot < below * below);
        Vector *row = t->factors + 3 * i;
        Vector inverse = NAME(safe_inverse)(NAME(choose)(exchange, below, pivot), least);
        Vector other = NAME(choose)(exchange, pivot, below);
        row[0] = inverse * NAME(choose)(exchange, next_right, right);
        row[1] = inverse * NAME(choose)(exchange, diagonal, beside);
        row[2] = inverse * NAME(choose)(exchange, beyond, zero);
        right = NAME(choose)(exchange, right, next_right) - other * row[0];
        pivot = NAME(choose)(exchange, beside, diagonal) - other * row[1];
        beside = NAME(choose)(exchange, zero, beyond) - other * row[2];
    }
    Vector next = right * NAME(safe_inverse)(pivot, least);
    Vector after = zero;
    Vector squares = next * next;
    x[(t->n - 1) * step] = next;
    for (Index i = t->n - 2; i >= 0; i--) {
        const Vector *row = t->factors + 3 * i;
        Vector here = row[0] - row[2] * after - row[1] * next;
        after = next;
        next = here;
        x[i * step] = here;
        squares += here * here;
    }
    /* Entries far below rounding are cleared, since arithmetic on subnormal numbers is slow. */
    Vector scale = 1 / NAME(root)(squares);
    for (Index i = 0; i < t->n; i++) {
        Vector entry = x[i * step] * scale;
        x[i * step] = NAME(choose)((Mask)((entry < EPSILON * EPSILON) & (entry > -EPSILON * EPSILON)), zero, entry);
    }
}

/* Cholesky QR. The shift lets a nearly dependent start pass; `settled` says that it had nothing much to do. */
static bool NAME(orthonormalize)(Pairs *t, bool *settled)
{
    int count = (int)t->count;
    GRAM(CblasColMajor, CblasLower, CblasNoTrans, count, (int)t->n, 1, t->x, (int)t->width, 0, t->gram, count);
    for (Index k = 0; k < count; k++)
        t->gram[k + k * count] += 4 * EPSILON;
    if (CHOLESKY(LAPACK_COL_MAJOR, 'L', count, t->gram, count) != 0)
        return false;
    *settled = true;
    for (Index k = 0; k < count; k++)
        *settled &= t->gram[k + k * count] > (REAL)0.5;
    SOLVE(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, count, (int)t->n, 1, t->gram, count, t->x, (int)t->width);
    return true;
}

/* The error test: every |T x - value x| is at rounding level. */
TARGET static bool NAME(are_eigenpairs)(const Pairs *t)
{
    Index step = t->width / LANES;
    REAL allowed = 32 * EPSILON * t->norm;
    for (Index first = 0; first < t->count; first += LANES) {
        const Vector *x = (const Vector *)(t->x + first);
        Vector value = *(const Vector *)(t->values + first);
        Vector squares = {0};
        for (Index i = 0; i < t->n; i++) {
            Vector residual = (t->d[i] - value) * x[i * step];
            if (i > 0)
                residual += t->e[i - 1] * x[(i - 1) * step];
            if (i + 1 < t->n)
                residual += t->e[i] * x[(i + 1) * step];
            squares += residual * residual;
        }
        for (Index lane = 0; lane < LANES && first + lane < t->count; lane++)
            if (!(squares[lane] <= allowed * allowed))
                return false;
    }
    return true;
}

TARGET static bool NAME(find_pairs)(Pairs *t)
{
    enum { MOST_STEPS = 5 };
    for (Index first = 0; first < t->width; first += 2 * LANES)
        NAME(bisect)(t, first);
    uint32_t state = 1; /* the start only has to be irregular, so a congruential sequence will do */
    for (Index k = 0; k < t->n * t->width; k++) {
        state = state * 1664525U + 1013904223U;
        t->x[k] = (REAL)(int32_t)state * (REAL)0x1p-31;
    }
    for (int step = 1; step <= MOST_STEPS; step++) {
        bool settled = false;
        for (Index first = 0; first < t->count; first += LANES) {
            NAME(inverse_step)(t, first);
            if (step == 1)
                NAME(inverse_step)(t, first);
        }
        if (!NAME(orthonormalize)(t, &settled) || (!settled && !NAME(orthonormalize)(t, &settled)))
            return false;
        if (settled && NAME(are_eigenpairs)(t))
            return true;
    }
    return false;
}
