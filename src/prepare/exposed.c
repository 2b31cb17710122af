/* Where a ray is a double root of its equations, it is known only to half the digits. The faces of exact data
 * are usually spanned by vectors of small whole numbers, and can be recovered whole from those digits. */
#include "src/prepare/exposed.h"

#include <math.h>

#include "src/judge/evaluate.h"
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/vector.h"

enum { LARGEST_ORDER = 300, MOST_QUOTIENTS = 20 };

/* A fraction p/q stands for a number that is within this over q^2 of it. */
static const double nearness[] = {[ROUND_FINELY] = 1e-6, [ROUND_COARSELY] = 0.05};
static const double largest_denominator[] = {[ROUND_FINELY] = 1e9, [ROUND_COARSELY] = 16};

/* Of its terms: the least part of a ray that counts. */
#define LEAST_PART 1e-22

typedef struct {
    Arena *arena;
    Rounding rounding;
    FaceKind kind;
} Finder;

/* By continued fractions. A number's power of two is taken for part of its units. */
static bool find_fraction(Quad value, Rounding rounding, Quad *out)
{
    for (int shift = 0; shift < 2; shift++) {
        double unit = shift ? ldexp(1, ilogb((double)value)) : 1;
        Quad rest = value / unit;
        double fraction[2] = {1, 0};
        double earlier[2] = {0, 1};
        for (int k = 0;
             k < MOST_QUOTIENTS && quad_abs(rest) < 1e12 && fabs(fraction[1]) < largest_denominator[rounding];
             k++) {
            double quotient = round((double)rest);
            for (int part = 0; part < 2; part++) {
                double next = quotient * fraction[part] + earlier[part];
                earlier[part] = fraction[part];
                fraction[part] = next;
            }
            *out = (Quad)fraction[0] / fraction[1] * unit;
            if (quad_abs(value - *out) * fraction[1] * fraction[1] <= nearness[rounding] * unit)
                return true;
            rest = 1 / (rest - quotient);
        }
    }
    return false;
}

/* `null` is kept only if it mixes rows. */
static void settle_null_space(Finder *finder, Index count, Index ones, Quad *null, ConeFace *out)
{
    Index nonzeros = 0;
    for (Index p = 0; p < count; p++)
        nonzeros += null[p] != 0;
    if (nonzeros == ones)
        return;
    out->null = null;
    finder->kind = finder->kind == FACE_OF_ROWS ? FACE_OF_FRACTIONS : finder->kind;
    for (Index p = 0; p < count; p++) {
        Quad fraction = 0;
        if (finder->rounding != ROUND_NOT && find_fraction(null[p], finder->rounding, &fraction))
            null[p] = fraction;
        else if (finder->kind == FACE_OF_FRACTIONS)
            finder->kind = FACE_AS_COMPUTED;
    }
}

/* With the pivot rows first, the ray is L L', and its range is spanned by L inv(L11). */
static lmi_error find_range(Finder *finder, const Slack *slack, ConeFace *out)
{
    const Block *block = &slack->pattern;
    Index n = block->order;
    QuadDense a = quad_dense_square(n, NULL);
    double *scale = NULL;
    Index *order = NULL;
    Quad *null = NULL;
    ALLOCATE(finder->arena, a.at, n * n);
    ALLOCATE(finder->arena, scale, n);
    ALLOCATE(finder->arena, order, n);
    for (Index p = 0; p < block->count; p++)
        if (block->row[p] == block->col[p] && out->is_removed[block->row[p]])
            scale[block->row[p]] = ldexp(1, -ilogb(slack->terms[p]) / 2);
    for (Index p = 0; p < block->count; p++)
        a.at[block->row[p] + block->col[p] * n] =
            quad_at(slack->values, slack->low, p) * scale[block->row[p]] * scale[block->col[p]];
    Index rank = quad_dense_pivoted_cholesky(a, LEAST_PART, order);
    quad_dense_solve_right(quad_dense_part(a, rank, 0, n - rank, rank), quad_dense_part(a, 0, 0, rank, rank));

    ALLOCATE(finder->arena, null, n * rank);
    for (Index i = 0; i < n; i++)
        out->is_removed[order[i]] = i < rank;
    for (Index j = 0; j < rank; j++) {
        Index column = 0;
        for (Index i = 0; i < order[j]; i++)
            column += out->is_removed[i];
        null[order[j] + column * n] = 1;
        for (Index i = rank; i < n; i++)
            if (quad_abs(a.at[i + j * n]) > 0x1p8 * QUAD_EPSILON)
                null[order[i] + column * n] = a.at[i + j * n] * scale[order[j]] / scale[order[i]];
    }
    settle_null_space(finder, n * rank, rank, null, out);
    return LMI_OK;
}

static lmi_error find_direction(Finder *finder, const Slack *slack, ConeFace *out)
{
    Index n = slack->pattern.order;
    Quad *null = NULL;
    bool is_inside = false;
    TRY(slack_is_interior(finder->arena, slack, LEAST_PART, 0, &is_inside));
    for (Index i = 0; i < n; i++)
        out->is_removed[i] = is_inside || i > 0;
    if (is_inside)
        return LMI_OK;
    ALLOCATE(finder->arena, null, n);
    quad_vector_join(n, slack->values, slack->low, null);
    quad_vector_scale(n, 1 / null[0], null);
    settle_null_space(finder, n, 0, null, out);
    return LMI_OK;
}

static lmi_error find_cone_face(Finder *finder, const Slack *slack, ConeFace *out)
{
    const Block *block = &slack->pattern;
    bool *is_removed = NULL;
    bool is_diagonal = true;
    ALLOCATE(finder->arena, is_removed, block->order);
    for (Index p = 0; p < block->count; p++) {
        if (is_on_identity(slack->kind, block->row[p], block->col[p]) &&
            slack->values[p] > LEAST_PART * slack->terms[p]) {
            is_removed[block->row[p]] = true;
            out->is_removed = is_removed;
        }
        is_diagonal &= block->row[p] == block->col[p] || slack->values[p] == 0;
    }
    if (out->is_removed && slack->kind == CONE_SECOND_ORDER)
        return find_direction(finder, slack, out);
    if (!out->is_removed || is_diagonal)
        return LMI_OK;
    if (block->order <= LARGEST_ORDER && (!slack->is_partial || block->count == triangle_count(block->order)))
        return find_range(finder, slack, out);
    finder->kind = FACE_UNKNOWN;
    return LMI_OK;
}

lmi_error exposed_face(Arena *arena, const Problem *program, Side side, const Solution *ray,
                       Rounding rounding, Face *out, FaceKind *kind)
{
    Finder finder = {arena, rounding, FACE_OF_ROWS};
    Evaluation at;
    *out = (Face){.side = side == SIDE_DUAL ? SIDE_PRIMAL : SIDE_DUAL, .ray = ray};
    ALLOCATE(arena, out->cones, program->cone_count);
    TRY(evaluate_side(arena, program, side, OFFER_RAY, ray, &at));
    for (Index k = 0; k < program->cone_count; k++) {
        TRY(find_cone_face(&finder, &at.slacks[k], &out->cones[k]));
        if (program->cones[k].open && out->cones[k].null)
            finder.kind = FACE_UNKNOWN;
    }
    *kind = finder.kind;
    return LMI_OK;
}
