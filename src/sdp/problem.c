#include "src/sdp/problem.h"

#include <math.h>

#include "src/linalg/vector.h"

void problem_apply(const Problem *problem, const double *x, double *out)
{
    const Sparse *a = &problem->A;
    vector_zero(a->rows, out);
    for (Index e = 0; e < a->cols; e++) {
        double weighted = entry_weight(problem, e) * x[e];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            out[a->row[p]] += weighted * a->value[p];
    }
}

void problem_slack(const Problem *problem, double tau, const double *y, double *z)
{
    for (Index e = 0; e < problem_entries(problem); e++)
        z[e] = tau * problem->c[e];
    sparse_add_transposed_product(&problem->A, -1, y, z);
}

double problem_dot(const Problem *problem, const double *a, const double *b)
{
    double sum = 0;
    for (Index e = 0; e < problem_entries(problem); e++)
        sum += entry_weight(problem, e) * a[e] * b[e];
    return sum;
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

void problem_inherit_objective(const Problem *old, Problem *problem)
{
    vector_copy(index_min(problem_constraints(old), problem_constraints(problem)), old->b, problem->b);
    problem->asked = old->asked;
    problem->scale = old->scale;
    problem->offset = old->offset;
}

bool problem_has_strict_cone(const Problem *problem)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].strict)
            return true;
    return false;
}
