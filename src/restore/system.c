/* On the primal side the equations are A(X) = b. On the dual side they are A*(y) + Z = C, but only in the
 * entries where Z is not free to follow y. A ray has two more: its gain is zero if that is cut, and its
 * factors keep their size, since zero would else be the nearest solution. */
#include "src/restore/system.h"

#include <math.h>

#include "src/base/random.h"
#include "src/judge/evaluate.h"
#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/sdp/builder.h"
#include "src/sdp/residuals.h"

/* Beside a singular matrix, the judge takes no term that is lost. So unknowns below this share start from
 * zero. */
#define NOISE 1e-7

/* At a root of high order the spread is small but stays, whatever the shares are. */
#define LARGEST_SHARE 0.01

typedef struct {
    Arena *arena;
    const Spectrum *spectrum;
    const Problem *program;
    System *system;
    Builder builder;
    Index *rank;     /* of each cone that gets a factor; else 0 */
    Index *equation; /* on the dual side, of each entry, or NO_INDEX */
    Index gain_equation, size_equation, count;
    double *entry_sizes;
    bool has_factor;
} Assembly;

/* A matrix that has full rank on its large rows needs no factor. */
static lmi_error shape_matrix(Arena *scratch, Assembly *a, Index k, Shape shape)
{
    const Problem *program = a->program;
    const Cone *cone = &program->cones[k];
    const ConeSpectrum *own = a->spectrum->cones && a->spectrum->cones[k].v ? &a->spectrum->cones[k] : NULL;
    bool *is_small = NULL;
    Index large = 0;
    Index rank = 0;
    ALLOCATE(scratch, is_small, cone->order);
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        if (program->row[e] == program->col[e]) {
            is_small[program->row[e]] = a->spectrum->entries[e] <= shape.cut;
            large += !is_small[program->row[e]];
        }
    }
    while (own && rank < own->rank && own->pivots[rank] > shape.cut &&
           (!shape.most_rank || rank < shape.most_rank))
        rank++;
    a->rank[k] = rank < (shape.most_rank ? cone->order : large) ? rank : 0;
    for (Index e = cone->first; e < cone->first + cone->count && (a->rank[k] == 0 || !shape.most_rank); e++)
        a->system->is_zero[e] = is_small[program->row[e]] || is_small[program->col[e]];
    return LMI_OK;
}

static lmi_error shape_cones(Arena *scratch, Assembly *a, Shape shape)
{
    for (Index k = 0; k < a->program->cone_count && shape.cut > 0; k++) {
        const Cone *cone = &a->program->cones[k];
        const double *own = a->spectrum->entries + cone->first;
        bool is_norm = cone->kind == CONE_SECOND_ORDER;
        if (cone->strict && a->spectrum->side == SIDE_DUAL && a->spectrum->offer == OFFER_POINT)
            continue;
        if (cone->kind == CONE_SEMIDEFINITE)
            TRY(shape_matrix(scratch, a, k, shape));
        for (Index p = 0; p < cone->count && (is_norm || cone->kind == CONE_NONNEGATIVE); p++)
            a->system->is_zero[cone->first + p] = own[is_norm ? 0 : p] <= shape.cut;
        if (is_norm && own[0] > shape.cut && vector_cone_margin(cone->kind, cone->order, own) <= shape.cut)
            a->rank[k] = 1;
    }
    return LMI_OK;
}

/* What is left of the terms of a cone's slack. */
static double share_of_slack(const Assembly *a, const Cone *cone, const double *terms)
{
    double share = 0;
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        if (is_on_identity(cone->kind, a->program->row[e], a->program->col[e]))
            share = fmax(share, a->entry_sizes[e] / terms[e]);
    return share;
}

/* The share of a cone's multiplier in its equations, as their lower quartile. `own` is zero, and is left so.
 */
static double share_of_multiplier(const Assembly *a, const Cone *cone, const double *terms, double *own,
                                  double *shares)
{
    const Sparse *matrix = &a->program->A;
    Index count = 0;
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        for (Index p = matrix->start[e]; p < matrix->start[e + 1] && !a->system->is_zero[e]; p++)
            own[matrix->row[p]] += fabs(matrix->value[p]) * a->entry_sizes[e];
    for (Index p = matrix->start[cone->first]; p < matrix->start[cone->first + cone->count]; p++) {
        if (own[matrix->row[p]] > 0)
            shares[count++] = own[matrix->row[p]] / terms[matrix->row[p]];
        own[matrix->row[p]] = 0;
    }
    vector_sort(count, shares);
    return count > 0 ? shares[count / 4] : 1;
}

static lmi_error measure_spread(Arena *scratch, Assembly *a)
{
    const Spectrum *spectrum = a->spectrum;
    const Problem *program = a->program;
    double widest = 0;
    double least = 1;
    double *terms = NULL;
    double *own_terms = NULL;
    double *shares = NULL;
    ALLOCATE(scratch, shares, problem_constraints(program));
    ALLOCATE(scratch, terms, index_max(problem_entries(program), problem_constraints(program)));
    ALLOCATE(scratch, own_terms, problem_constraints(program));
    if (spectrum->side == SIDE_PRIMAL)
        problem_apply_terms(program, 0, a->entry_sizes, terms);
    else
        problem_slack_terms(program, 0, spectrum->solution.y, terms);
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        const double *own = spectrum->entries + cone->first;
        Index rank = a->rank[k];
        if (rank == 0)
            continue;
        double ends[] = {
            own[0], cone->kind == CONE_SECOND_ORDER ? vector_cone_margin(cone->kind, cone->order, own) : 0};
        const double *pivots = cone->kind == CONE_SECOND_ORDER ? ends : spectrum->cones[k].pivots;
        widest = fmax(widest, fmax(pivots[rank], spectrum->precision * pivots[0]) / pivots[rank - 1]);
        least =
            fmin(least, spectrum->side == SIDE_DUAL ? share_of_slack(a, cone, terms)
                                                    : share_of_multiplier(a, cone, terms, own_terms, shares));
    }
    a->system->least_share = least;
    a->system->spread = a->system->has_gap ? 0 : sqrt(widest) / fmax(fmin(least, LARGEST_SHARE), DBL_EPSILON);
    return LMI_OK;
}

static bool has_gap(const Assembly *a)
{
    for (Index k = 0; k < a->program->cone_count && a->spectrum->gaps; k++) {
        const Cone *cone = &a->program->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count &&
                                    a->spectrum->gaps[k] < (a->rank[k] > 0 ? GAP_AT_RANK : GAP_INSIDE);
             e++)
            if (!a->system->is_zero[e])
                return false;
    }
    return true;
}

static void number_equations(Assembly *a, Shape shape)
{
    const Problem *program = a->program;
    bool is_ray = a->spectrum->offer == OFFER_RAY;

    a->count = a->spectrum->side == SIDE_PRIMAL ? problem_constraints(program) : 0;
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        a->has_factor |= a->rank[k] > 0;
        for (Index e = cone->first; e < cone->first + cone->count && a->spectrum->side == SIDE_DUAL; e++)
            a->equation[e] =
                cone->kind == CONE_FREE || a->rank[k] > 0 || a->system->is_zero[e] ? a->count++ : NO_INDEX;
    }
    a->gain_equation = is_ray && a->spectrum->gain <= shape.cut ? a->count++ : NO_INDEX;
    a->size_equation = is_ray && a->has_factor ? a->count++ : NO_INDEX;
}

/* The coefficients of an entry of X, times a power of two. */
static lmi_error add_entry_of_x(Assembly *a, Index e, double weight)
{
    const Sparse *matrix = &a->program->A;
    for (Index p = matrix->start[e]; p < matrix->start[e + 1]; p++)
        TRY(builder_long_coefficient(&a->builder, matrix->row[p], weight * matrix->value[p],
                                     matrix->low ? weight * matrix->low[p] : 0));
    if (a->gain_equation == NO_INDEX)
        return LMI_OK;
    return builder_long_coefficient(&a->builder, a->gain_equation, weight * a->program->c[e],
                                    weight * problem_c_low(a->program, e));
}

static lmi_error begin_linear(Assembly *a, Index origin, Quad value, double size, double terms)
{
    Index place = a->builder.problem.cones->order++;
    a->system->origin[place] = origin;
    a->system->linear[place] = value;
    a->system->sizes[place] = size;
    a->system->terms[place] = terms;
    return builder_entry(&a->builder, place, place, 0);
}

static lmi_error add_linear_multipliers(Arena *scratch, Assembly *a)
{
    const Problem *program = a->program;
    const Solution *low = a->spectrum->solution.low;
    double *rest = NULL;
    ALLOCATE(scratch, rest, problem_entries(program));
    if (low)
        solution_gather_x(program, low, rest);
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count && a->rank[k] == 0; e++) {
            double size = a->entry_sizes[e];
            bool is_inner =
                cone->kind != CONE_FREE && !is_on_identity(cone->kind, program->row[e], program->col[e]);
            if (a->system->is_zero[e])
                continue;
            TRY(begin_linear(a, e, quad_of(two_sum(a->spectrum->entries[e], rest[e])),
                             cone->kind == CONE_FREE ? fmax(size, a->system->unit) : size,
                             is_inner ? size : 0));
            TRY(add_entry_of_x(a, e, entry_weight(program, e)));
        }
    }
    return LMI_OK;
}

static lmi_error add_linear_unknowns(Arena *scratch, Assembly *a)
{
    const Problem *program = a->program;
    const Solution *solution = &a->spectrum->solution;
    Sparse by_unknown;
    double noise = a->has_factor ? NOISE * vector_largest(program->A.rows, solution->y) : 0;
    TRY(sparse_transpose(scratch, &program->A, &by_unknown));
    for (Index j = 0; j < by_unknown.cols; j++) {
        double *size = &a->system->sizes[j];
        TRY(begin_linear(a, j,
                         fabs(solution->y[j]) < noise
                             ? 0
                             : quad_at(solution->y, solution->low ? solution->low->y : NULL, j),
                         fmax(fabs(solution->y[j]), a->system->unit), 0));
        for (Index p = by_unknown.start[j]; p < by_unknown.start[j + 1]; p++) {
            Index e = by_unknown.row[p];
            if (a->equation[e] != NO_INDEX)
                TRY(builder_copy_coefficient(&a->builder, a->equation[e], &by_unknown, p));
            else if (a->entry_sizes[e] > 0)
                *size = fmin(*size, a->entry_sizes[e] / fabs(by_unknown.value[p]));
        }
        if (a->gain_equation != NO_INDEX)
            TRY(builder_long_coefficient(&a->builder, a->gain_equation, program->b[j],
                                         program->b_low ? program->b_low[j] : 0));
    }
    return LMI_OK;
}

/* `entry` is NO_INDEX off the cone's pattern, where a matrix that is not partial must be zero. */
static lmi_error add_factor_entry(Assembly *a, const Cone *cone, Index row, Index col, Index entry)
{
    Side side = a->spectrum->side;
    TRY(builder_entry(&a->builder, row, col, 0));
    if (a->size_equation != NO_INDEX && is_on_identity(cone->kind, row, col))
        TRY(builder_coefficient(&a->builder, a->size_equation, 1));
    if (entry == NO_INDEX)
        return side_is_partial(cone, side) ? LMI_OK : builder_coefficient(&a->builder, a->count++, 0.5);
    return side == SIDE_PRIMAL ? add_entry_of_x(a, entry, 1)
                               : builder_coefficient(&a->builder, a->equation[entry], row == col ? 1 : 0.5);
}

static lmi_error add_factor(Assembly *a, Index k)
{
    const Problem *program = a->program;
    const Cone *cone = &program->cones[k];
    Factor *factor = &a->system->factors[a->builder.problem.cone_count];
    *factor = (Factor){.source = k, .rank = a->rank[k]};
    ALLOCATE(a->arena, factor->is_zero, cone->order);
    ALLOCATE(a->arena, factor->v, cone->order * factor->rank);
    if (cone->kind == CONE_SEMIDEFINITE)
        quad_vector_copy(cone->order * factor->rank, a->spectrum->cones[k].v, factor->v);
    else
        quad_vector_join(cone->order - 1, a->spectrum->entries + cone->first + 1, NULL, factor->v + 1);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        if (program->row[e] == program->col[e])
            factor->is_zero[program->row[e]] = a->system->is_zero[e];
    for (Index p = 0; p < cone->order * factor->rank; p++)
        factor->v[p] = factor->is_zero[p % cone->order] ? 0 : factor->v[p];
    TRY(builder_cone(&a->builder, (Cone){.kind = cone->kind, .order = cone->order}));
    for (Index j = 0, e = cone->first; j < cone->order; j++) {
        for (Index i = j; i < (cone->kind == CONE_SEMIDEFINITE ? cone->order : j + 1); i++) {
            bool is_own = e < cone->first + cone->count && program->row[e] == i && program->col[e] == j;
            TRY(add_factor_entry(a, cone, i, j, is_own ? e++ : NO_INDEX));
        }
    }
    return LMI_OK;
}

static lmi_error set_right_side(Arena *scratch, Assembly *a)
{
    const Problem *program = a->program;
    Problem *equations = &a->system->equations;
    ALLOCATE(a->arena, equations->b_low, a->count);
    if (a->size_equation != NO_INDEX) {
        Quad *entries = NULL;
        ALLOCATE(scratch, entries, problem_entries(equations));
        system_entries(a->system, entries);
        for (const Cone *cone = equations->cones + 1; cone < equations->cones + equations->cone_count; cone++)
            for (Index e = cone->first; e < cone->first + cone->count; e++)
                if (is_on_identity(cone->kind, equations->row[e], equations->col[e]))
                    equations->b[a->size_equation] += (double)entries[e];
    }
    if (a->spectrum->offer == OFFER_RAY)
        return LMI_OK;
    for (Index j = 0; j < problem_constraints(program) && a->spectrum->side == SIDE_PRIMAL; j++) {
        equations->b[j] = program->b[j];
        equations->b_low[j] = program->b_low ? program->b_low[j] : 0;
    }
    for (Index e = 0; e < problem_entries(program) && a->spectrum->side == SIDE_DUAL; e++) {
        if (a->equation[e] != NO_INDEX) {
            equations->b[a->equation[e]] = program->c[e];
            equations->b_low[a->equation[e]] = problem_c_low(program, e);
        }
    }
    return LMI_OK;
}

lmi_error shape_signature(Arena *arena, const Spectrum *spectrum, Shape shape, uint64_t *out)
{
    const Problem *program = spectrum->program;
    System system;
    Assembly a = {.spectrum = spectrum, .program = program, .system = &system};
    ALLOCATE(arena, system.is_zero, problem_entries(program));
    ALLOCATE(arena, a.rank, program->cone_count);
    TRY(shape_cones(arena, &a, shape));
    *out = spectrum->offer == OFFER_RAY && spectrum->gain <= shape.cut;
    for (Index k = 0; k < program->cone_count; k++)
        *out = random_mix(*out + 1 + (uint64_t)a.rank[k]);
    for (Index e = 0; e < problem_entries(program); e++)
        *out = system.is_zero[e] ? random_mix(*out + 1 + (uint64_t)e) : *out;
    return LMI_OK;
}

static lmi_error assemble(Arena *scratch, Assembly *a, Shape shape)
{
    const Problem *program = a->program;
    ALLOCATE(scratch, a->rank, program->cone_count);
    ALLOCATE(scratch, a->equation, problem_entries(program));
    ALLOCATE(scratch, a->entry_sizes, problem_entries(program));
    TRY(problem_entry_sizes(scratch, program, a->spectrum->entries, a->entry_sizes));
    TRY(shape_cones(scratch, a, shape));
    number_equations(a, shape);
    a->system->has_gap = has_gap(a);
    a->system->least_share = 1;
    if (a->has_factor && a->spectrum->gaps)
        TRY(measure_spread(scratch, a));
    TRY(builder_start(a->arena, &a->builder));
    TRY(builder_cone(&a->builder, (Cone){.kind = CONE_FREE}));
    TRY(a->spectrum->side == SIDE_PRIMAL ? add_linear_multipliers(scratch, a)
                                         : add_linear_unknowns(scratch, a));
    for (Index k = 0; k < program->cone_count; k++)
        if (a->rank[k] > 0)
            TRY(add_factor(a, k));
    TRY(builder_finish(&a->builder, a->count, &a->system->equations));
    return set_right_side(scratch, a);
}

lmi_error system_new(Arena *arena, const Spectrum *spectrum, Shape shape, System *out)
{
    const Problem *program = spectrum->program;
    Index most_linear =
        spectrum->side == SIDE_PRIMAL ? problem_entries(program) : problem_constraints(program);
    Assembly assembly = {.arena = arena, .spectrum = spectrum, .program = program, .system = out};
    Arena *scratch = NULL;
    *out = (System){.unit = spectrum->offer == OFFER_RAY ? spectrum->largest : 1};
    ALLOCATE(arena, out->linear, most_linear);
    ALLOCATE(arena, out->sizes, most_linear);
    ALLOCATE(arena, out->terms, most_linear);
    ALLOCATE(arena, out->origin, most_linear);
    ALLOCATE(arena, out->factors, program->cone_count + 1);
    ALLOCATE(arena, out->is_zero, problem_entries(program));
    TRY(arena_child(arena, &scratch));
    TRY(assemble(scratch, &assembly, shape));
    arena_free(scratch);
    return LMI_OK;
}

static void expand_factor(const Cone *cone, const Factor *factor, Quad *out)
{
    Index n = cone->order;
    if (cone->kind == CONE_SECOND_ORDER) {
        quad_vector_copy(n, factor->v, out);
        out[0] = quad_vector_norm(n - 1, factor->v + 1);
        return;
    }
    quad_vector_zero(cone->count, out);
    for (Index j = 0; j < n; j++)
        for (const Quad *column = factor->v; column < factor->v + n * factor->rank; column += n)
            quad_vector_add(n - j, column[j], column + j, out + triangle_position(n, j, j));
}

void system_entries(const System *system, Quad *out)
{
    const Cone *cones = system->equations.cones;
    quad_vector_copy(cones->count, system->linear, out);
    for (Index k = 1; k < system->equations.cone_count; k++)
        expand_factor(&cones[k], &system->factors[k], out + cones[k].first);
}

/* A whole block takes the place of each cone that has a factor. */
static lmi_error place_factors(Arena *arena, const System *system, Side side, Solution *out)
{
    for (Index k = 1; k < system->equations.cone_count; k++) {
        const Cone *cone = &system->equations.cones[k];
        Block *block = &out->blocks[system->factors[k].source];
        Block *low = &out->low->blocks[system->factors[k].source];
        Quad *entries = NULL;
        if (cone->kind == CONE_SEMIDEFINITE)
            TRY(block_whole_pattern(arena, cone->order, block));
        *low = *block;
        TRY(block_add_values(arena, block));
        TRY(block_add_values(arena, low));
        ALLOCATE(arena, entries, cone->count);
        expand_factor(cone, &system->factors[k], entries);
        quad_vector_split(cone->count, entries, side_values(block, side), side_values(low, side));
    }
    return LMI_OK;
}

/* The old values stay, off the cone's pattern too, but not in a row that has become zero. */
static lmi_error keep_fill(Arena *arena, const Spectrum *spectrum, const System *system, Index k,
                           Solution *out)
{
    const Problem *program = spectrum->program;
    const Cone *cone = &program->cones[k];
    bool *is_zero = NULL;
    ALLOCATE(arena, is_zero, cone->order);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        if (program->row[e] == program->col[e])
            is_zero[program->row[e]] = system->is_zero[e];
    for (const Solution *old = &spectrum->solution; old; old = old->low, out = out->low) {
        const Block *block = &old->blocks[k];
        for (Index p = 0; p < block->count; p++)
            if (!is_zero[block->row[p]] && !is_zero[block->col[p]])
                side_values(&out->blocks[k], spectrum->side)[p] = side_values(block, spectrum->side)[p];
    }
    return LMI_OK;
}

static lmi_error place_multipliers(Arena *arena, const Problem *program, const System *system, Solution *out)
{
    double *high = NULL;
    double *low = NULL;
    ALLOCATE(arena, high, problem_entries(program));
    ALLOCATE(arena, low, problem_entries(program));
    for (Index p = 0; p < system->equations.cones->count; p++)
        quad_vector_split(1, system->linear + p, high + system->origin[p], low + system->origin[p]);
    for (Index k = 0; k < program->cone_count; k++) {
        Block own = cone_pattern(program, k);
        block_overwrite(&own, high + program->cones[k].first, &out->blocks[k], out->blocks[k].x);
        block_overwrite(&own, low + program->cones[k].first, &out->blocks[k], out->low->blocks[k].x);
    }
    return LMI_OK;
}

lmi_error system_solution(Arena *arena, const Spectrum *spectrum, const System *system, Solution *out)
{
    const Problem *program = spectrum->program;
    TRY(solution_like(arena, program, &spectrum->solution, true, out));
    for (Index k = 0; k < program->cone_count; k++)
        if (side_is_partial(&program->cones[k], spectrum->side))
            TRY(keep_fill(arena, spectrum, system, k, out));
    if (spectrum->side == SIDE_PRIMAL)
        TRY(place_multipliers(arena, program, system, out));
    else
        quad_vector_split(problem_constraints(program), system->linear, out->y, out->low->y);
    return place_factors(arena, system, spectrum->side, out);
}
