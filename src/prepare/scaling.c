#include "src/prepare/scaling.h"

#include <math.h>

#include "src/linalg/quad/double_double.h"
#include "src/linalg/vector.h"
#include "src/sdp/unexpanded.h"

enum { LARGEST_EXPONENT = 4000, OBJECTIVE_LEEWAY = 4 };

static Index line_of(const Scaling *scaling, const Problem *problem, Index cone, Index vertex)
{
    return scaling->first_line[cone] + (problem->cones[cone].kind == CONE_SECOND_ORDER ? 0 : vertex);
}

lmi_error scaling_new(Arena *arena, const Problem *problem, Scaling **out)
{
    Scaling *s = NULL;
    ALLOCATE(arena, s, 1);
    ALLOCATE(arena, s->first_line, problem->cone_count + 1);
    ALLOCATE(arena, s->row_line, problem_entries(problem));
    ALLOCATE(arena, s->col_line, problem_entries(problem));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        s->first_line[k + 1] = s->first_line[k] + (cone->kind == CONE_SECOND_ORDER ? 1 : cone->order);
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            s->row_line[e] = line_of(s, problem, k, problem->row[e]);
            s->col_line[e] = line_of(s, problem, k, problem->col[e]);
        }
    }
    s->line_count = s->first_line[problem->cone_count];
    s->count = s->line_count + problem_constraints(problem) + 1;
    ALLOCATE(arena, s->exponent, s->count);
    *out = s;
    return LMI_OK;
}

/* A line that only ever meets itself may take half a power. */
static void round_exponents(const Problem *problem, Scaling *s)
{
    for (Index i = 0; i < s->count; i++)
        s->exponent[i] =
            isnan(s->exponent[i]) ? 0 : fmin(fmax(s->exponent[i], -LARGEST_EXPONENT), LARGEST_EXPONENT);
    for (Index k = 0; k < problem->cone_count; k++) {
        double steps = problem->cones[k].kind == CONE_SEMIDEFINITE || problem->cones[k].forms ? 1 : 2;
        for (Index line = s->first_line[k]; line < s->first_line[k + 1]; line++)
            s->exponent[line] = round(steps * s->exponent[line]) / steps;
    }
    for (Index i = s->line_count; i < s->count; i++)
        s->exponent[i] = round(s->exponent[i]);
}

/* A product with a power of two is far faster than ldexp. */
static double shifted(double value, double exponent)
{
    if (value == 0 || fabs(exponent) > 1000)
        return value == 0 ? value : ldexp(value, (int)exponent);
    return value * double_of_bits((uint64_t)(1023 + (int)exponent) << 52);
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Scaling *s = reduction->data;
    const Problem *problem = &reduction->problem;
    double constant = s->exponent[s->count - 1];
    ALLOCATE(arena, out->y, problem_constraints(problem));
    DUPLICATE(arena, out->blocks, solution->blocks, problem->cone_count);
    for (Index j = 0; j < problem_constraints(problem); j++)
        out->y[j] = shifted(solution->y[j], s->exponent[s->line_count + j] - constant);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *scaled = &solution->blocks[k];
        Block *block = &out->blocks[k];
        ALLOCATE(arena, block->x, block->count);
        ALLOCATE(arena, block->z, block->count);
        for (Index p = 0; p < block->count; p++) {
            double lines = s->exponent[line_of(s, problem, k, block->row[p])] +
                           s->exponent[line_of(s, problem, k, block->col[p])];
            block->x[p] = shifted(scaled->x[p], lines - s->objective);
            block->z[p] = shifted(scaled->z[p], -lines - constant);
        }
    }
    return LMI_OK;
}

static lmi_error scale_objective(Arena *arena, const Problem *problem, Scaling *s, Problem *scaled)
{
    Index m = problem_constraints(problem);
    ALLOCATE(arena, scaled->b, m);
    double largest = -INFINITY; /* of the logarithms */
    for (Index j = 0; j < m; j++)
        if (problem->b[j] != 0)
            largest = fmax(largest, log2(fabs(problem->b[j])) + s->exponent[s->line_count + j]);
    double size = isfinite(largest) ? round(largest) : 0;
    s->objective = fabs(size) <= OBJECTIVE_LEEWAY ? 0 : -size;
    ALLOCATE(arena, scaled->b_low, m);
    for (Index j = 0; j < m; j++) {
        double exponent = s->exponent[s->line_count + j] + s->objective;
        scaled->b[j] = shifted(problem->b[j], exponent);
        scaled->b_low[j] = problem->b_low ? shifted(problem->b_low[j], exponent) : 0;
    }
    scaled->scale = shifted(problem->scale, -s->objective - s->exponent[s->count - 1]);
    return LMI_OK;
}

/* Exponents are added first: the factors themselves may be beyond the range of a double. */
static lmi_error scale_entries(Arena *arena, const Problem *problem, const Scaling *s, double **c,
                               double **values)
{
    const Sparse *a = &problem->A;
    if (*c)
        DUPLICATE(arena, *c, *c, a->cols);
    if (*values)
        DUPLICATE(arena, *values, *values, sparse_count(a));
    for (Index e = 0; e < a->cols; e++) {
        double lines = s->exponent[s->row_line[e]] + s->exponent[s->col_line[e]];
        if (*c)
            (*c)[e] = shifted((*c)[e], lines + s->exponent[s->count - 1]);
        for (Index p = a->start[e]; p < a->start[e + 1] && *values; p++)
            (*values)[p] = shifted((*values)[p], lines + s->exponent[s->line_count + a->row[p]]);
    }
    return LMI_OK;
}

static lmi_error scale_variable(Arena *arena, const Scaling *s, MatrixVariable *v)
{
    const double *before = v->scale;
    ALLOCATE(arena, v->scale, variable_unknowns(v));
    for (Index k = 0; k < variable_unknowns(v); k++)
        v->scale[k] = shifted(before ? before[k] : 1, s->exponent[s->line_count + v->first + k]);
    return LMI_OK;
}

static lmi_error scale_products(Arena *arena, const Scaling *s, Index first_line, Cone *cone)
{
    Unexpanded *own = NULL;
    DUPLICATE(arena, own, cone->unexpanded, 1);
    DUPLICATE(arena, own->lines, own->lines, cone->order);
    for (Index i = 0; i < cone->order; i++)
        own->lines[i] = shifted(own->lines[i], s->exponent[first_line + i]);
    cone->unexpanded = own;
    return scale_variable(arena, s, &own->variable);
}

static lmi_error scale_forms(Arena *arena, const double *of_rows, const double *of_forms, Cone *cone)
{
    Dense *u = NULL;
    DUPLICATE(arena, u, cone->forms, 1);
    DUPLICATE(arena, u->at, u->at, u->stride * u->cols);
    for (Index k = 0; k < u->cols; k++)
        for (Index i = 0; i < u->rows; i++)
            u->at[i + k * u->stride] = shifted(u->at[i + k * u->stride], of_forms[k] - of_rows[i]);
    cone->forms = u;
    return LMI_OK;
}

static lmi_error scale_variables(Arena *arena, const Scaling *s, Problem *scaled)
{
    DUPLICATE(arena, scaled->variables, scaled->variables, scaled->variable_count);
    for (Index k = 0; k < scaled->variable_count; k++)
        TRY(scale_variable(arena, s, &scaled->variables[k]));
    if (problem_is_unexpanded(scaled) || problem_has_forms(scaled))
        DUPLICATE(arena, scaled->cones, scaled->cones, scaled->cone_count);
    for (Index k = 0; k < scaled->cone_count; k++) {
        if (scaled->cones[k].unexpanded)
            TRY(scale_products(arena, s, s->first_line[k], &scaled->cones[k]));
        if (scaled->cones[k].forms)
            TRY(scale_forms(arena, s->exponent + s->first_line[k - 1], s->exponent + s->first_line[k],
                            &scaled->cones[k]));
    }
    return LMI_OK;
}

lmi_error scaling_apply(Arena *arena, Scaling *scaling, const Reduction **chain)
{
    const Problem *problem = &(*chain)->problem;
    Problem scaled = *problem;
    round_exponents(problem, scaling);
    TRY(scale_objective(arena, problem, scaling, &scaled));
    if (vector_largest(scaling->count, scaling->exponent) > 0) {
        TRY(scale_entries(arena, problem, scaling, &scaled.c, &scaled.A.value));
        TRY(scale_entries(arena, problem, scaling, &scaled.c_low, &scaled.A.low));
        TRY(scale_variables(arena, scaling, &scaled));
    } else if (scaling->objective == 0) {
        return LMI_OK;
    }
    return reduction_append(arena, chain, &scaled, undo, scaling);
}

void scale_unknowns(const Scaling *s, double *y)
{
    for (Index j = s->line_count; j < s->count - 1; j++, y++)
        *y = shifted(*y, s->exponent[s->count - 1] - s->exponent[j]);
}

const Scaling *scaling_of(const Reduction *link)
{
    return link->undo == undo ? link->data : NULL;
}
