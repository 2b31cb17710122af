/* A small residual alone proves nothing: a point far enough away meets any tolerance. So a residual must also
 * be far below the depth of the point in its cones, where removing it could do no harm. */
#include "src/judge/examine.h"

#include <math.h>

#include "src/judge/evaluate.h"
#include "src/linalg/vector.h"
#include "src/sdp/program.h"

typedef struct {
    double rounding;
    /* The depth that is needed, over the residual: with every matrix definite, and with one that is singular.
     */
    double depth, singular_depth;
} Standard;

static const Standard exact = {QUAD_ROUNDING, 1e8, 1e20};
static const Standard rounded = {DOUBLE_ROUNDING, 1e2, 1e14};

/* Each further degree of singularity squares a share again (Sturm, 2000). So beside a singular matrix some
 * constant must have this one. A point that is farther out has to be found on its face. */
#define HORIZON 1e-3

/* A double pole that is stable by d has a false ray of depth d^2 and residual d^3, and higher orders have
 * flatter ones. So the depth of a ray must be at least this power of its residual. */
#define DEPTH_OF_RAY 0.6

/* The share of a cost that is lost beside the largest. */
#define LOST_COST 1e-13

typedef struct {
    Arena *arena;
    const Problem *program;
    Hypothesis claim;
    Standard standard;
    Evaluation at;
    bool *is_inside, *is_singular; /* of each cone */
    Boundary boundary;             /* of all the others together */
} Examination;

static bool is_curved(const Cone *cone)
{
    return cone->kind == CONE_SEMIDEFINITE || cone->kind == CONE_SECOND_ORDER;
}

static bool must_be_inside(const Examination *e, const Cone *cone)
{
    return cone->strict && e->claim.side == SIDE_DUAL && e->claim.offer == OFFER_POINT;
}

static lmi_error add_boundary(Examination *e, const Slack *slack, bool *is_singular)
{
    Boundary own;
    TRY(slack_boundary(e->arena, slack, e->standard.rounding, &own));
    e->boundary = (Boundary){fmax(e->boundary.residual, own.residual), fmin(e->boundary.depth, own.depth),
                             e->boundary.is_singular || own.is_singular};
    *is_singular = own.is_singular;
    return LMI_OK;
}

/* Equations and scalars first, since their residuals say how deep the matrices must be. */
static lmi_error measure_flat_cones(Examination *e)
{
    bool is_singular = false;
    TRY(add_boundary(e, &e->at.equations, &is_singular));
    for (Index k = 0; k < e->program->cone_count; k++)
        if (!is_curved(&e->program->cones[k]))
            TRY(add_boundary(e, &e->at.slacks[k], &is_singular));
    return LMI_OK;
}

static lmi_error measure_curved_cones(Examination *e, double depth)
{
    for (Index k = 0; k < e->program->cone_count && isfinite(e->boundary.residual); k++) {
        const Cone *cone = &e->program->cones[k];
        if (is_curved(cone) || must_be_inside(e, cone))
            TRY(slack_is_interior(e->arena, &e->at.slacks[k], QUAD_ROUNDING, depth, &e->is_inside[k]));
        if (must_be_inside(e, cone) && !e->is_inside[k])
            e->boundary.residual = INFINITY;
        else if (is_curved(cone) && !e->is_inside[k])
            TRY(add_boundary(e, &e->at.slacks[k], &e->is_singular[k]));
    }
    return LMI_OK;
}

static bool has_zero_rows(const Examination *e)
{
    for (Index k = 0; k < e->program->cone_count; k++)
        if (is_curved(&e->program->cones[k]) && !e->is_inside[k])
            return true;
    return false;
}

/* Whether all the cones are as deep as the residual asks. */
static lmi_error check_depth(Examination *e, double checked, bool *holds)
{
    bool is_singular = e->boundary.is_singular || (e->claim.offer == OFFER_RAY && has_zero_rows(e));
    bool may_have_residual =
        e->boundary.is_singular || e->boundary.residual > 0 || e->claim.side == SIDE_PRIMAL;
    double residual = fmax(e->boundary.residual, may_have_residual ? QUAD_EPSILON / 4 : 0);
    double depth = residual * (is_singular ? e->standard.singular_depth : e->standard.depth);
    if (e->claim.side == SIDE_PRIMAL && e->claim.offer == OFFER_RAY)
        depth = fmax(depth, pow(residual, DEPTH_OF_RAY));
    *holds = e->boundary.depth >= depth;
    for (Index k = 0; k < e->program->cone_count && *holds && depth > checked; k++)
        if (e->is_inside[k] && is_curved(&e->program->cones[k]))
            TRY(slack_is_interior(e->arena, &e->at.slacks[k], QUAD_ROUNDING, depth, holds));
    return LMI_OK;
}

/* The least share that a term needs in order to count. Beside a singular matrix, its square is what shows. */
static double least_share(const Examination *e)
{
    double share = e->standard.rounding * e->standard.depth;
    return e->boundary.is_singular ? sqrt(share) : share;
}

/* The shares of terms in the constraints that hold only to rounding. */
typedef struct {
    double least, largest_constant; /* the second is 0 without constants */
} Shares;

static void add_share(Shares *shares, double term, double size, bool is_constant)
{
    shares->least = fmin(shares->least, fabs(term) / size);
    shares->largest_constant = is_constant ? fmax(shares->largest_constant, fmax(fabs(term) / size, DBL_MIN))
                                           : shares->largest_constant;
}

static bool is_tight(const Examination *e, Index k, Index p, double size)
{
    const Cone *cone = &e->program->cones[k];
    if (is_curved(cone))
        return e->is_singular[k];
    double margin = e->at.slacks[k].values[p];
    if (e->boundary.is_singular)
        return margin <= least_share(e) * size;
    return (cone->kind == CONE_FREE ? fabs(margin) : -margin) > QUAD_ROUNDING * size;
}

static lmi_error share_out_unknowns(const Examination *e, const double *y, Shares *shares)
{
    const Problem *program = e->program;
    const Sparse *a = &program->A;
    double *sizes = NULL;
    ALLOCATE(e->arena, sizes, problem_entries(program));
    TRY(problem_entry_sizes(e->arena, program, e->at.sizes, sizes));
    for (Index k = 0; k < program->cone_count; k++) {
        for (Index p = 0, entry = program->cones[k].first; p < program->cones[k].count; p++, entry++) {
            if (!is_tight(e, k, p, sizes[entry]))
                continue;
            if (program->cones[k].unexpanded) /* its terms cannot be told apart */
                shares->least = 0;
            if (e->claim.offer == OFFER_POINT && program->c[entry] != 0)
                add_share(shares, program->c[entry], sizes[entry], true);
            for (Index q = a->start[entry]; q < a->start[entry + 1]; q++)
                if (y[a->row[q]] != 0)
                    add_share(shares, a->value[q] * y[a->row[q]], sizes[entry], false);
        }
    }
    return LMI_OK;
}

static void share_out_costs(const Examination *e, Shares *shares)
{
    const Problem *program = e->program;
    const Sparse *a = &program->A;
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        for (Index p = a->start[cone->first]; p < a->start[cone->first + cone->count] && e->is_singular[k];
             p++)
            if (program->b[a->row[p]] != 0)
                add_share(shares, program->b[a->row[p]], e->at.equations.terms[a->row[p]], true);
    }
}

/* Whether some constant shows beside the terms of its entry, and whether one is lost in an entry that is zero
 * to rounding. */
typedef struct {
    bool shows, is_lost;
} Constants;

/* The constants lie on the pattern `own`, to which a partial matrix's slack adds its fill. */
static void look_at_constants(const Slack *slack, Block own, const double *constants, bool is_inside,
                              Constants *out)
{
    for (Index q = 0, p = 0; q < own.count; q++, p++) {
        if (slack->pattern.count > own.count)
            block_advance(&slack->pattern, &p, &own, q);
        double noise = exact.rounding * slack->terms[p];
        bool shows = fabs(constants[q]) > exact.depth * noise;
        out->shows |= shows;
        out->is_lost |= !shows && constants[q] != 0 && !is_inside && fabs(slack->values[p]) <= noise;
    }
}

/* Far enough out, x + y = 1 and x + y = 2 both hold to any rounding. Rounded data may hold dust, so there it
 * is enough that the point is of the size of some constant. */
static bool outgrows_constants(const Examination *e)
{
    const Problem *program = e->program;
    Constants constants = {0};
    if (e->claim.side == SIDE_PRIMAL)
        look_at_constants(&e->at.equations, e->at.equations.pattern, program->b, false, &constants);
    for (Index k = 0; k < program->cone_count && e->claim.side == SIDE_DUAL; k++)
        look_at_constants(&e->at.slacks[k], cone_pattern(program, k), program->c + program->cones[k].first,
                          e->is_inside[k], &constants);
    return constants.is_lost && !(e->claim.is_rounded && constants.shows);
}

/* An inequality that holds only to the last digit says nothing of a term that is lost beside its others. In
 * x = 2x + u, repeated a hundred times, that is all that the last steps can do. */
static bool hides_term(const Examination *e, const double *y)
{
    const Sparse *a = &e->program->A;
    for (Index k = 0; k < e->program->cone_count; k++) {
        const Cone *cone = &e->program->cones[k];
        const Slack *slack = &e->at.slacks[k];
        for (Index p = 0; p < cone->count && slack->kind == CONE_NONNEGATIVE; p++) {
            double noise = exact.rounding * slack->terms[p];
            for (Index q = a->start[cone->first + p];
                 q < a->start[cone->first + p + 1] && fabs(slack->values[p]) <= noise; q++)
                if (y[a->row[q]] != 0 && fabs(a->value[q] * y[a->row[q]]) < exact.depth * noise)
                    return true;
        }
    }
    return false;
}

/* A point at infinity meets [0, x; x, y] >= 0 with x = 1, to any rounding. It gives itself away by the terms
 * that are lost in such a constraint. */
static lmi_error check_shares(const Examination *e, const double *y, bool *holds)
{
    Shares shares = {1, 0};
    if (e->claim.side == SIDE_DUAL && (e->boundary.is_singular || e->claim.is_rounded))
        TRY(share_out_unknowns(e, y, &shares));
    else if (e->claim.side == SIDE_PRIMAL && e->claim.offer == OFFER_POINT)
        share_out_costs(e, &shares);
    bool is_far = e->boundary.is_singular && shares.largest_constant > 0 && shares.largest_constant < HORIZON;
    is_far |= e->claim.offer == OFFER_POINT && outgrows_constants(e);
    bool is_point = e->claim.side == SIDE_DUAL && e->claim.offer == OFFER_POINT;
    *holds = shares.least >= least_share(e) && !is_far && !(is_point && hides_term(e, y));
    return LMI_OK;
}

/* Whether a ray's part in an entry is more than the equations could lose. */
static bool is_visible(const Examination *e, Index entry)
{
    const Sparse *a = &e->program->A;
    double least = least_share(e);
    bool shows = e->at.sizes[entry] > 0 && a->start[entry] == a->start[entry + 1];
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++)
        shows |= fabs(a->value[p]) * e->at.sizes[entry] > least * e->at.equations.terms[a->row[p]];
    return shows;
}

static bool cone_has_part(const Examination *e, Index k)
{
    const Cone *cone = &e->program->cones[k];
    const Slack *slack = &e->at.slacks[k];
    for (Index p = 0; p < slack->pattern.count && e->claim.side == SIDE_DUAL; p++)
        if (is_on_identity(cone->kind, slack->pattern.row[p], slack->pattern.col[p]) &&
            slack->values[p] > least_share(e) * slack->terms[p])
            return true;
    for (Index p = cone->first; p < cone->first + cone->count && e->claim.side == SIDE_PRIMAL; p++)
        if (is_on_identity(cone->kind, e->program->row[p], e->program->col[p]) && is_visible(e, p))
            return true;
    return false;
}

/* The same for multipliers: a gain of zero is not believed where some scalar's part in it is lost. */
static bool hides_gain(const Examination *e)
{
    const Problem *program = e->program;
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        for (Index p = cone->first; p < cone->first + cone->count && cone->kind == CONE_NONNEGATIVE; p++) {
            double term = fabs(program->c[p]) * e->at.sizes[p];
            if (term > 0 && term < exact.depth * exact.rounding * e->at.value_terms)
                return true;
        }
    }
    return false;
}

/* For a feasible y,  0 <= <X, Z> = <C, X>,  and that is positive if X has a part in a strict cone. For a
 * feasible X,  0 <= <X, -A*(y)> = -b'y. */
static void read_ray(const Examination *e, Finding *out)
{
    double gain = (double)(e->claim.side == SIDE_DUAL ? e->at.value : -e->at.value);
    double lost = e->standard.rounding * e->at.value_terms;
    bool is_strict = false;
    bool may_expose = gain >= -lost && !(e->claim.side == SIDE_PRIMAL && gain <= lost && hides_gain(e));
    for (Index k = 0; k < e->program->cone_count && may_expose; k++) {
        bool has_part = cone_has_part(e, k);
        out->exposes |= has_part;
        is_strict |= has_part && e->claim.side == SIDE_PRIMAL && e->program->cones[k].strict;
    }
    out->proves = is_strict || gain > least_share(e) * e->at.value_terms;
}

static lmi_error examine_in(Examination *e, const Solution *solution, Finding *out)
{
    TRY(evaluate_side(e->arena, e->program, e->claim.side, e->claim.offer, solution, &e->at));
    ALLOCATE(e->arena, e->is_inside, e->program->cone_count);
    ALLOCATE(e->arena, e->is_singular, e->program->cone_count);
    *out = (Finding){.residual = INFINITY};
    if (!vector_is_finite(problem_entries(e->program), e->at.sizes) ||
        !vector_is_finite(e->at.equations.pattern.count, e->at.equations.terms))
        return LMI_OK;
    TRY(measure_flat_cones(e));
    double depth =
        fmax(e->boundary.residual, e->claim.side == SIDE_PRIMAL ? QUAD_EPSILON / 4 : 0) * e->standard.depth;
    TRY(measure_curved_cones(e, depth));
    *out = (Finding){.is_singular = e->boundary.is_singular,
                     .residual = e->boundary.residual,
                     .value = e->at.value,
                     .noise = QUAD_EPSILON * e->at.value_terms};
    if (isfinite(out->residual + e->at.value_terms))
        TRY(check_depth(e, depth, &out->holds));
    if (out->holds)
        TRY(check_shares(e, solution->y, &out->holds));
    out->is_interior = out->holds && !has_zero_rows(e);
    out->is_inside = out->is_interior;
    for (Index k = 0; k < e->program->cone_count && out->is_inside; k++)
        if (e->at.slacks[k].kind == CONE_NONNEGATIVE)
            TRY(slack_is_interior(e->arena, &e->at.slacks[k], QUAD_ROUNDING, depth, &out->is_inside));
    if (out->holds && e->claim.offer == OFFER_RAY)
        read_ray(e, out);
    out->is_sampled = e->at.is_sampled;
    return LMI_OK;
}

lmi_error examine(Arena *arena, const Problem *program, Hypothesis claim, const Solution *solution,
                  Finding *out)
{
    Examination e = {.program = program,
                     .claim = claim,
                     .standard = claim.is_rounded ? rounded : exact,
                     .boundary.depth = 1};
    TRY(arena_child(arena, &e.arena));
    TRY(examine_in(&e, solution, out));
    arena_free(e.arena);
    return LMI_OK;
}

lmi_error point_is_within(Arena *arena, const Problem *program, const Solution *point, double tolerance,
                          double rounding, bool *holds)
{
    Arena *scratch = NULL;
    Evaluation at;
    TRY(arena_child(arena, &scratch));
    TRY(evaluate_side(scratch, program, SIDE_DUAL, OFFER_POINT, point, &at));
    *holds = vector_is_finite(problem_entries(program), at.sizes);
    for (Index k = 0; k < program->cone_count && *holds; k++)
        TRY(program->cones[k].strict && rounding >= 0
                ? slack_is_interior(scratch, &at.slacks[k], rounding, 0, holds)
                : slack_is_within(scratch, &at.slacks[k], tolerance, holds));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error point_is_robust(Arena *arena, const Problem *program, const Solution *point, bool *holds)
{
    Evaluation at;
    TRY(evaluate_side(arena, program, SIDE_DUAL, OFFER_POINT, point, &at));
    *holds = true;
    for (Index k = 0; k < program->cone_count && *holds; k++)
        if (is_curved(&program->cones[k]))
            TRY(slack_is_interior(arena, &at.slacks[k], DOUBLE_ROUNDING, 0, holds));
    return LMI_OK;
}

lmi_error stationarity_of(Arena *arena, const Problem *program, const Solution *solution, Stationarity *out)
{
    Index m = problem_constraints(program);
    Arena *scratch = NULL;
    double *x = NULL;
    double *image = NULL;
    double *terms = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, x, problem_entries(program));
    ALLOCATE(scratch, image, m);
    ALLOCATE(scratch, terms, m);
    solution_gather_x(program, solution, x);
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++)
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            x[e] = is_on_identity(cone->kind, program->row[e], program->col[e]) ? fmax(x[e], 0) : x[e];
    problem_apply(program, x, image);
    TRY(problem_entry_sizes(scratch, program, x, x));
    problem_apply_terms(program, 1, x, terms);
    double lost = LOST_COST * vector_largest(m, program->b);
    *out = (Stationarity){0};
    for (Index j = 0; j < m; j++) {
        double error = terms[j] > 0 ? fabs(image[j] - program->b[j]) / terms[j] : 0;
        out->any = fmax(out->any, error);
        out->with_cost = fabs(program->b[j]) > lost ? fmax(out->with_cost, error) : out->with_cost;
    }
    arena_free(scratch);
    return LMI_OK;
}

/* One rounded number in eight ends in three zero bits by chance. It is then taken as it stands. */
static bool any_is_rounded(Index count, const double *values, const double *low)
{
    for (Index p = 0; p < count; p++)
        if (number_is_rounded(values[p], low ? low[p] : 0))
            return true;
    return false;
}

bool program_is_rounded(const Problem *program)
{
    return any_is_rounded(sparse_count(&program->A), program->A.value, program->A.low) ||
           any_is_rounded(problem_entries(program), program->c, program->c_low) ||
           any_is_rounded(problem_constraints(program), program->b, program->b_low);
}
