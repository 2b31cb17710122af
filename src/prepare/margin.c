#include "src/prepare/margin.h"

#include "src/linalg/vector.h"
#include "src/sdp/builder.h"

static lmi_error add_homogeneous_cone(Builder *builder, const Problem *program, const Cone *cone,
                                      bool has_margin, Index tau, Index t)
{
    Cone closed = *cone;
    closed.strict = false;
    TRY(builder_cone(builder, closed));
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        TRY(builder_entry(builder, program->row[e], program->col[e], 0));
        TRY(builder_copy_coefficients(builder, program, e));
        TRY(builder_long_coefficient(builder, tau, -program->c[e], -problem_c_low(program, e)));
        if (has_margin && is_on_identity(cone->kind, program->row[e], program->col[e]))
            TRY(builder_coefficient(builder, t, 1));
    }
    return LMI_OK;
}

/* Adds  c - coefficient × unknown >= 0  to the last cone, which grows. */
static lmi_error add_bound(Builder *builder, double c, Index unknown, double coefficient)
{
    Index place = builder->problem.cones[builder->problem.cone_count - 1].order++;
    TRY(builder_entry(builder, place, place, c));
    return builder_coefficient(builder, unknown, coefficient);
}

/* In an open cone the diagonal bounds the rest, which saves the primal form two equalities for each entry. */
static lmi_error add_box(Builder *builder, const Problem *program)
{
    const Sparse *a = &program->A;
    bool *bounded = NULL;
    ALLOCATE(builder->arena, bounded, a->rows);
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count && cone->open; e++) {
            if (a->start[e + 1] != a->start[e] + 1 || program->c[e] != 0)
                continue;
            bounded[a->row[a->start[e]]] = true;
            if (program->row[e] == program->col[e])
                TRY(add_bound(builder, 1, a->row[a->start[e]], -a->value[a->start[e]]));
        }
    }
    for (Index j = 0; j < a->rows; j++) {
        if (!bounded[j]) {
            TRY(add_bound(builder, 1, j, 1));
            TRY(add_bound(builder, 1, j, -1));
        }
    }
    return LMI_OK;
}

lmi_error margin_problem(Arena *arena, const Problem *program, bool in_all_cones, Problem *out)
{
    bool has_constants = vector_largest(problem_entries(program), program->c) > 0;
    Index tau = problem_constraints(program);
    Index t = tau + has_constants;
    Builder builder;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, problem_entries(program) + 2 * t + 2,
                        sparse_count(&program->A) + 2 * problem_entries(program) + 2 * t + 2));
    for (Index k = 0; k < program->cone_count; k++)
        TRY(add_homogeneous_cone(&builder, program, &program->cones[k],
                                 in_all_cones || program->cones[k].strict, tau, t));
    TRY(builder_cone(&builder, (Cone){.kind = CONE_NONNEGATIVE, .source = NO_INDEX}));
    TRY(add_box(&builder, program));
    TRY(add_bound(&builder, 1, tau, 1)); /* without constants, this is t <= 1 */
    if (has_constants) {
        TRY(add_bound(&builder, 0, tau, -1));
        TRY(builder_coefficient(&builder, t, 1));
    }
    TRY(builder_finish(&builder, t + 1, out));
    out->b[t] = 1;
    out->variables = program->variables;
    out->variable_count = program->variable_count;
    return LMI_OK;
}

lmi_error margin_point(Arena *arena, const Problem *program, const Problem *margin, const Solution *solution,
                       Solution *out)
{
    Index m = problem_constraints(program);
    const Solution *low = solution->low;
    bool has_tau = problem_constraints(margin) > m + 1 && solution->y[m] > 0;
    TRY(solution_like(arena, program, solution, true, out));
    solution_add(program, SIDE_DUAL, has_tau ? 1 / quad_at(solution->y, low ? low->y : NULL, m) : 1, solution,
                 out);
    return LMI_OK;
}

lmi_error recession_problem(Arena *arena, const Problem *program, Problem *out)
{
    const Sparse *a = &program->A;
    Problem homogeneous = *program;
    Index t = a->rows;
    Builder builder;
    double *trace = NULL;
    ALLOCATE(arena, homogeneous.c, a->cols);
    homogeneous.c_low = NULL;
    DUPLICATE(arena, trace, program->b, a->rows);
    TRY(builder_start(arena, &builder));
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        TRY(add_homogeneous_cone(&builder, &homogeneous, cone, true, t, t));
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            for (Index p = a->start[e];
                 p < a->start[e + 1] && is_on_identity(cone->kind, program->row[e], program->col[e]); p++)
                trace[a->row[p]] -= a->value[p];
    }
    TRY(builder_cone(&builder, (Cone){.kind = CONE_NONNEGATIVE, .source = NO_INDEX}));
    TRY(add_bound(&builder, 0, t, 1));
    for (Index j = 0; j < t; j++)
        TRY(builder_long_coefficient(&builder, j, -program->b[j], program->b_low ? -program->b_low[j] : 0));
    TRY(builder_cone(&builder, (Cone){.kind = CONE_FREE, .order = 1, .source = NO_INDEX}));
    TRY(builder_entry(&builder, 0, 0, 1));
    for (Index j = 0; j < t; j++)
        TRY(builder_coefficient(&builder, j, trace[j]));
    TRY(builder_finish(&builder, t + 1, out));
    out->b[t] = 1;
    return LMI_OK;
}
