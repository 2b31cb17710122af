#include "src/prepare/dependent_rows.h"

#include <math.h>

#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/prepare/balance.h"
#include "src/prepare/face.h"
#include "src/prepare/table.h"

/* One cone's matrices, one above the other: the constant one, and one for each unknown that the equalities
 * leave free. They are symmetric, so their rows depend on each other as the stack's columns do. */
typedef struct {
    Index height, order;
    Quad *values;
    double *terms;
    double rounding;
} Stack;

/* Each matrix is divided by its largest term. `terms` has room for the program's entries. */
static void stack_matrix(const Table *table, Index k, Index column, double *y, double *terms, Stack *stack)
{
    const Problem *program = table->program;
    const Cone *cone = &program->cones[k];
    const Quad *own = table_column(table, column);
    Index m = problem_constraints(program);
    Index top = (column - table->solved) * cone->order;
    quad_vector_split(m, own + table_objective_row(table) + 1, y, NULL);
    double size = vector_largest(m, y);
    for (Index j = 0; j < m; j++) /* each one that was solved for has the error of the largest */
        y[j] = y[j] == 0 ? 0 : size;
    problem_slack_terms(program, column == m, y, terms);
    double largest = vector_largest(cone->count, terms + cone->first);
    for (Index e = cone->first; e < cone->first + cone->count && largest > 0; e++) {
        Index place = top + program->row[e] + program->col[e] * stack->height;
        Index mirror = top + program->col[e] + program->row[e] * stack->height;
        stack->values[place] = stack->values[mirror] =
            own[table->first_row[k] + full_position(program, cone, e)] / largest;
        stack->terms[place] = stack->terms[mirror] = terms[e] / largest;
    }
}

/* The place of the largest entry that has not cancelled, in the columns that are left; or NO_INDEX. */
static Index find_pivot(const Stack *stack, const bool *is_left)
{
    Index pivot = NO_INDEX;
    double largest = 0;
    for (Index p = 0; p < stack->height * stack->order; p++) {
        double size = is_left[p / stack->height] ? fabs((double)stack->values[p]) : 0;
        if (size > largest && size > stack->rounding * stack->terms[p]) {
            largest = size;
            pivot = p;
        }
    }
    return pivot;
}

/* Gaussian elimination with complete pivoting. The columns that are left depend on the others, which are
 * counted. */
static Index eliminate(const Stack *stack, bool *is_left)
{
    Index height = stack->height;
    Index rank = 0;
    for (Index pivot = find_pivot(stack, is_left); pivot != NO_INDEX; pivot = find_pivot(stack, is_left)) {
        Index row = pivot % height;
        is_left[pivot / height] = false;
        rank++;
        for (Index first = 0; first < height * stack->order; first += height) {
            if (!is_left[first / height])
                continue;
            Quad factor = stack->values[first + row] / stack->values[pivot];
            double size = fabs((double)factor);
            quad_vector_add(height, -factor, stack->values + pivot - row, stack->values + first);
            for (Index i = 0; i < height; i++)
                stack->terms[first + i] = fmax(stack->terms[first + i], size * stack->terms[pivot - row + i]);
        }
    }
    return rank;
}

static lmi_error find_rows(Arena *arena, const Table *table, Index k, double rounding, ConeFace *out)
{
    const Problem *program = table->program;
    Index n = program->cones[k].order;
    Stack stack = {(table->at.cols - table->solved) * n, n, .rounding = rounding};
    Arena *scratch = NULL;
    double *y = NULL;
    double *terms = NULL;
    bool *is_left = NULL;
    TRY(context_check(arena_context(arena)));
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, stack.values, stack.height * n);
    ALLOCATE(scratch, stack.terms, stack.height * n);
    ALLOCATE(scratch, y, problem_constraints(program));
    ALLOCATE(scratch, terms, problem_entries(program));
    ALLOCATE(arena, is_left, n);
    for (Index column = table->solved; column < table->at.cols; column++)
        stack_matrix(table, k, column, y, terms, &stack);
    for (Index i = 0; i < n; i++)
        is_left[i] = true;
    Index rank = eliminate(&stack, is_left);
    out->is_removed = rank > 0 && rank < n ? is_left : NULL;
    arena_free(scratch);
    return LMI_OK;
}

/* A strict LMI with a dependent row cannot hold, so it keeps them all. */
static bool may_lose_rows(const Cone *cone)
{
    return cone->kind == CONE_SEMIDEFINITE && !cone->strict;
}

lmi_error drop_dependent_rows(Arena *arena, double rounding, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    const Reduction *balanced = *chain;
    Arena *scratch = NULL;
    Face *face = NULL;
    Table table;
    bool has_found = false;
    ALLOCATE(arena, face, 1);
    ALLOCATE(arena, face->cones, program->cone_count);
    face->side = SIDE_PRIMAL;
    TRY(arena_child(arena, &scratch));
    TRY(balance(scratch, BALANCE_BEST, &balanced));
    TRY(table_new(scratch, &balanced->problem, &table));
    TRY(table_eliminate(scratch, &table, rounding));
    for (Index k = 0; k < program->cone_count; k++) {
        if (may_lose_rows(&program->cones[k]))
            TRY(find_rows(arena, &table, k, rounding, &face->cones[k]));
        has_found |= face->cones[k].is_removed != NULL;
    }
    arena_free(scratch);
    return has_found ? reduce_to_face(arena, face, chain) : LMI_OK;
}
