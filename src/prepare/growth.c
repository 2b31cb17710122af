#include "src/prepare/growth.h"

#include <math.h>

#include "src/sdp/builder.h"

/* The unknown t of a term that says t <= y log(x/y) for a constant y > 0, if the objective gains by it and
 * nothing else holds it; or NO_INDEX. */
static Index gain_of(const Problem *exact, const LogTerm *term, const Index *holders)
{
    const Sparse *a = &exact->A;
    Index p = a->start[term->r];
    if (term->x == NO_INDEX || a->start[term->y] != p || !(exact->c[term->y] > 0) ||
        a->start[term->r + 1] != p + 1)
        return NO_INDEX;
    return holders[a->row[p]] == 1 && exact->b[a->row[p]] * a->value[p] > 0 ? a->row[p] : NO_INDEX;
}

static lmi_error count_holders(Arena *arena, const Sparse *a, Index **out)
{
    ALLOCATE(arena, *out, a->rows);
    for (Index p = 0; p < sparse_count(a); p++)
        (*out)[a->row[p]]++;
    return LMI_OK;
}

lmi_error find_gains(Arena *arena, const Problem *exact, const LogTerm *terms, Index count, bool *has_any)
{
    Index *holders = NULL;
    TRY(count_holders(arena, &exact->A, &holders));
    *has_any = false;
    for (Index k = 0; k < count; k++)
        *has_any |= gain_of(exact, &terms[k], holders) != NO_INDEX;
    return LMI_OK;
}

/* rest'y >= a level that is well below its value at the point. */
static lmi_error add_floor(Builder *builder, Index count, const double *rest, const double *point)
{
    double size = 1;
    for (Index j = 0; j < count; j++)
        size += 2 * fabs(rest[j] * point[j]);
    TRY(builder_cone(builder, (Cone){.kind = CONE_NONNEGATIVE, .order = 1, .source = NO_INDEX}));
    TRY(builder_entry(builder, 0, 0, exp2(ceil(log2(size)))));
    for (Index j = 0; j < count; j++)
        TRY(builder_coefficient(builder, j, -rest[j]));
    return LMI_OK;
}

lmi_error growth_problem(Arena *arena, const Problem *exact, const LogTerm *terms, Index count,
                         const Problem *inner, const double *point, Problem *out)
{
    const Sparse *a = &exact->A;
    Index *holders = NULL;
    double *rest = NULL;
    double *growth = NULL;
    Builder builder;
    TRY(count_holders(arena, a, &holders));
    ALLOCATE(arena, growth, problem_constraints(inner));
    DUPLICATE(arena, rest, exact->b, a->rows);
    for (const LogTerm *term = terms; term < terms + count; term++) {
        Index gain = gain_of(exact, term, holders);
        if (gain == NO_INDEX)
            continue;
        rest[gain] = 0;
        for (Index p = a->start[term->x]; p < a->start[term->x + 1]; p++)
            growth[a->row[p]] -= a->value[p];
    }

    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < inner->cone_count; k++)
        TRY(builder_copy_cone(&builder, inner, k));
    TRY(add_floor(&builder, a->rows, rest, point));
    TRY(builder_finish(&builder, problem_constraints(inner), out));
    out->b = growth;
    return LMI_OK;
}
