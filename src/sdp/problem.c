#include "src/sdp/problem.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/sdp/unexpanded.h"

void problem_apply(const Problem *problem, const double *x, double *out)
{
    const Sparse *a = &problem->A;
    vector_zero(a->rows, out);
    for (Index e = 0; e < a->cols; e++) {
        double weighted = entry_weight(problem, e) * x[e];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            out[a->row[p]] += weighted * a->value[p];
    }
    unexpanded_add_rows(problem, IN_VALUES, x, out);
}

void problem_add_adjoint(const Problem *problem, double alpha, const double *y, double *z)
{
    sparse_add_transposed_product(&problem->A, alpha, y, z);
    unexpanded_add_image(problem, IN_VALUES, alpha, y, z);
}

void problem_slack(const Problem *problem, double tau, const double *y, double *z)
{
    for (Index e = 0; e < problem_entries(problem); e++)
        z[e] = tau * problem->c[e];
    problem_add_adjoint(problem, -1, y, z);
}

void problem_apply_terms(const Problem *problem, double tau, const double *sizes, double *out)
{
    const Sparse *a = &problem->A;
    for (Index j = 0; j < a->rows; j++)
        out[j] = tau * fabs(problem->b[j]);
    for (Index e = 0; e < a->cols; e++) {
        double weighted = entry_weight(problem, e) * sizes[e];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            out[a->row[p]] += weighted * fabs(a->value[p]);
    }
    unexpanded_add_rows(problem, IN_SIZES, sizes, out);
}

void problem_slack_terms(const Problem *problem, double tau, const double *y, double *out)
{
    const Sparse *a = &problem->A;
    for (Index e = 0; e < a->cols; e++) {
        double sum = tau * fabs(problem->c[e]);
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            sum += fabs(a->value[p] * y[a->row[p]]);
        out[e] = sum;
    }
    unexpanded_add_image(problem, IN_SIZES, 1, y, out);
}

lmi_error problem_entry_sizes(Arena *arena, const Problem *problem, const double *values, double *sizes)
{
    Arena *scratch = NULL;
    double *root = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, root, problem_entries(problem));
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        Index end = cone->first + cone->count;
        for (Index e = cone->first; e < end; e++)
            if (problem->row[e] == problem->col[e])
                root[problem->row[e]] = sqrt(fabs(values[cone->kind == CONE_SECOND_ORDER ? cone->first : e]));
        for (Index e = cone->first; e < end; e++)
            sizes[e] = root[problem->row[e]] * root[problem->col[e]];
    }
    arena_free(scratch);
    return LMI_OK;
}

double cone_dot(const Problem *problem, const Cone *cone, const double *a, const double *b)
{
    const Index *row = problem->row + cone->first;
    const Index *col = problem->col + cone->first;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (Index p = 0; p < cone->count; p++)
        sum += (row[p] == col[p] ? 1 : 2) * a[p] * b[p];
    return sum;
}

double problem_dot(const Problem *problem, const double *a, const double *b)
{
    return cone_dot(problem, &(Cone){.count = problem_entries(problem)}, a, b);
}

double problem_b_norm(const Problem *problem)
{
    return vector_norm(problem_constraints(problem), problem->b);
}

double problem_c_norm(const Problem *problem)
{
    return sqrt(problem_dot(problem, problem->c, problem->c));
}

double problem_objective(const Problem *problem, double primal_value, double dual_value)
{
    return problem->scale * (problem->asked == SIDE_PRIMAL ? primal_value : dual_value) + problem->offset;
}

lmi_error problem_inherit_objective(Arena *arena, const Problem *old, Problem *problem)
{
    Index count = index_min(problem_constraints(old), problem_constraints(problem));
    vector_copy(count, old->b, problem->b);
    if (old->b_low) {
        ALLOCATE(arena, problem->b_low, problem_constraints(problem));
        vector_copy(count, old->b_low, problem->b_low);
    }
    problem->variables = old->variables;
    problem->variable_count = count == problem_constraints(old) ? old->variable_count : 0;
    problem->asked = old->asked;
    problem->scale = old->scale;
    problem->offset = old->offset;
    problem->offset_low = old->offset_low;
    return LMI_OK;
}

bool problem_has_strict_cone(const Problem *problem)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].strict)
            return true;
    return false;
}

bool problem_has_forms(const Problem *problem)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].forms)
            return true;
    return false;
}

const MatrixVariable *problem_largest_symmetric(const Problem *problem)
{
    const MatrixVariable *largest = NULL;
    for (Index k = 0; k < problem->variable_count; k++)
        if (problem->variables[k].is_symmetric && (!largest || problem->variables[k].rows > largest->rows))
            largest = &problem->variables[k];
    return largest;
}
