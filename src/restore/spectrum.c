#include "src/restore/spectrum.h"

#include <math.h>

#include "src/chordal/completion.h"
#include "src/judge/evaluate.h"
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/sdp/residuals.h"

enum { LARGEST_ORDER = 300, WIDEST_GAPS = 4, LOWEST_RANKS = 4, RANK_LIMITS = 2 };

/* Closer eigenvalues are not cut apart. */
#define LEAST_GAP 1.5

/* Smaller ones, beside the largest, count as equal. */
#define NOISE 1e-28

lmi_error spectrum_new(Arena *arena, const Problem *program, Side side, Offer offer, const Solution *solution,
                       Spectrum *out)
{
    *out = (Spectrum){.program = program, .side = side, .offer = offer, .solution = *solution};
    out->precision = solution->low && side == SIDE_PRIMAL ? NOISE : DBL_EPSILON;
    ALLOCATE(arena, out->entries, problem_entries(program));
    if (side == SIDE_DUAL) {
        TRY(solution_set_slack(arena, program, offer, &out->solution));
        problem_slack(program, offer == OFFER_POINT, solution->y, out->entries);
        out->gain = vector_dot(problem_constraints(program), program->b, solution->y);
    } else {
        solution_gather_x(program, solution, out->entries);
        out->gain = -problem_dot(program, program->c, out->entries);
    }
    out->largest = offer == OFFER_POINT ? 1 : fmax(out->gain, 0);
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++)
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            if (is_on_identity(cone->kind, program->row[e], program->col[e]))
                out->largest = fmax(out->largest, out->entries[e]);
    return LMI_OK;
}

static lmi_error whole_matrix(Arena *arena, const Spectrum *spectrum, Index k, Quad **out)
{
    const Block *block = &spectrum->solution.blocks[k];
    const double *values = side_values(block, spectrum->side);
    Index n = block->order;
    double *square = NULL;
    ALLOCATE(arena, square, n * n);
    ALLOCATE(arena, *out, n * n);
    if (side_is_partial(&spectrum->program->cones[k], spectrum->side) && block->count < triangle_count(n))
        TRY(complete_block(arena, block, values, square));
    for (Index p = 0; p < block->count; p++)
        square[block->row[p] + block->col[p] * n] = values[p];
    quad_vector_join(n * n, square, NULL, *out);
    for (Index p = 0; p < block->count && spectrum->solution.low && spectrum->side == SIDE_PRIMAL; p++)
        (*out)[block->row[p] + block->col[p] * n] += spectrum->solution.low->blocks[k].x[p];
    return LMI_OK;
}

static lmi_error factor_matrix(Arena *arena, const Spectrum *spectrum, Index k, ConeSpectrum *out)
{
    Index n = spectrum->program->cones[k].order;
    Arena *scratch = NULL;
    Quad *a = NULL;
    Index *order = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(whole_matrix(scratch, spectrum, k, &a));
    ALLOCATE(scratch, order, n);
    out->rank = quad_dense_pivoted_cholesky(quad_dense_square(n, a), NOISE * spectrum->largest, order);
    ALLOCATE(arena, out->pivots, n);
    ALLOCATE(arena, out->v, n * out->rank);
    for (Index j = 0; j < out->rank; j++) {
        out->pivots[j] = (double)(a[j + j * n] * a[j + j * n]);
        for (Index i = j; i < n; i++)
            out->v[order[i] + j * n] = a[i + j * n];
    }
    arena_free(scratch);
    return LMI_OK;
}

/* Returns how many it adds. A large matrix has only its diagonal to show. */
static Index list_eigenvalues(const Spectrum *spectrum, Index k, double *out)
{
    const Problem *program = spectrum->program;
    const Cone *cone = &program->cones[k];
    const double *own = spectrum->entries + cone->first;
    Index count = 0;
    if (spectrum->cones[k].v) {
        vector_copy(cone->order, spectrum->cones[k].pivots, out);
        return cone->order;
    }
    if (cone->kind == CONE_SECOND_ORDER)
        out[count++] = vector_cone_margin(cone->kind, cone->order, own);
    for (Index p = 0; p < cone->count; p++)
        if (is_on_identity(cone->kind, program->row[cone->first + p], program->col[cone->first + p]))
            out[count++] = own[p];
    return count;
}

typedef struct {
    const double *values; /* ascending, and the last is the largest */
    Index count;
    Shape *shapes;
    Index shape_count;
    double precision;
} Cuts;

static double gap_below(const Cuts *cuts, Index i)
{
    return cuts->values[i] / cuts->values[i - 1];
}

static double cut_below(const Cuts *cuts, Index i)
{
    return sqrt(cuts->values[i]) * sqrt(cuts->values[i - 1]);
}

static bool is_new(const Cuts *cuts, Index i)
{
    for (Index k = 0; k < cuts->shape_count; k++)
        if (cuts->shapes[k].cut == cut_below(cuts, i))
            return false;
    return gap_below(cuts, i) >= LEAST_GAP;
}

/* A gap down to zero is no wider than the last that the precision can show. */
static void add_widest_gap(Cuts *cuts)
{
    Index widest = NO_INDEX;
    double width = 0;
    for (Index i = cuts->count - 1; i > 0; i--) {
        double own =
            cuts->values[i] / fmax(cuts->values[i - 1], cuts->precision * cuts->values[cuts->count - 1]);
        if (own > width && is_new(cuts, i)) {
            widest = i;
            width = own;
        }
    }
    if (widest != NO_INDEX)
        cuts->shapes[cuts->shape_count++] = (Shape){cut_below(cuts, widest), 0};
}

/* Where the eigenvalues fall away without a gap, as at a repeated pole, a solution of low rank is often near.
 */
static void list_shapes(Cuts *cuts, bool has_matrix)
{
    add_widest_gap(cuts);
    for (Index i = cuts->count - 1, added = 0; i > 0 && added < LOWEST_RANKS; i--) {
        if (is_new(cuts, i)) {
            cuts->shapes[cuts->shape_count++] = (Shape){cut_below(cuts, i), 0};
            added++;
        }
    }
    Index first_count = cuts->shape_count;
    for (Index rank = 1; rank <= RANK_LIMITS && has_matrix && first_count > 0; rank++) {
        cuts->shapes[cuts->shape_count++] = (Shape){cuts->shapes[0].cut, rank};
        cuts->shapes[cuts->shape_count++] = (Shape){DBL_EPSILON * cuts->values[cuts->count - 1], rank};
    }
    if (has_matrix && first_count > 0)
        cuts->shapes[cuts->shape_count++] = (Shape){cuts->shapes[0].cut, LARGEST_ORDER};
    for (int k = 1; k < WIDEST_GAPS; k++)
        add_widest_gap(cuts);
}

lmi_error spectrum_shapes(Arena *arena, Spectrum *spectrum, Shape *shapes, Index *count)
{
    const Problem *program = spectrum->program;
    double *values = NULL;
    Cuts cuts = {.shapes = shapes, .precision = spectrum->precision};
    bool has_matrix = false;
    ALLOCATE(arena, spectrum->cones, program->cone_count);
    ALLOCATE(arena, values, problem_entries(program) + program->cone_count + 1);
    values[cuts.count++] = spectrum->offer == OFFER_RAY ? spectrum->gain : 1;
    for (Index k = 0; k < program->cone_count; k++) {
        TRY(context_check(arena_context(arena)));
        if (program->cones[k].kind == CONE_SEMIDEFINITE && program->cones[k].order <= LARGEST_ORDER)
            TRY(factor_matrix(arena, spectrum, k, &spectrum->cones[k]));
        has_matrix |= spectrum->cones[k].v != NULL;
        cuts.count += list_eigenvalues(spectrum, k, values + cuts.count);
    }
    for (Index i = 0; i < cuts.count; i++)
        values[i] = fmax(values[i], NOISE * spectrum->largest);
    vector_sort(cuts.count, values);
    cuts.values = values;
    if (isnormal(spectrum->largest))
        list_shapes(&cuts, has_matrix);
    *count = cuts.shape_count;
    return LMI_OK;
}
