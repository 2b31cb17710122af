#include "lang/graph/use_values.h"

#include "src/linalg/matrix/storage.h"

/* The entries of an argument that make one entry of the result, and the size of each one's terms. */
typedef struct {
    Matrix values, sizes;
} Part;

static lmi_error read_part(Arena *scratch, UseValues *all, const Use *use, Index place, Part *out)
{
    const Expr *x = use->argument;
    Extent extent = use->function->extent == OF_MATRIX ? OF_WHOLE : use->function->extent;
    Index rows = extent == OF_ENTRY ? 1 : x->rows;
    Pattern pattern = {rows, NULL};
    Assembly values;
    Assembly sizes;
    if (extent == OF_WHOLE)
        TRY(walk_pattern(all->walk, x, &pattern));
    TRY(assembly_start(scratch, rows, extent == OF_WHOLE ? x->cols : 1, pattern.count, &values));
    TRY(assembly_start(scratch, rows, extent == OF_WHOLE ? x->cols : 1, pattern.count, &sizes));
    for (Index k = 0; k < pattern.count; k++) {
        Index own = pattern_place(&pattern, k);
        Index at = place * rows + own;
        Reading reading = {0};
        TRY(forward_entry(all->forward, x, at % x->rows, at / x->rows, &reading));
        TRY(assembly_add(&values, own % rows, own / rows, reading.value));
        TRY(assembly_add(&sizes, own % rows, own / rows, reading.size));
    }
    TRY(assembly_finish(&values, &out->values));
    return assembly_finish(&sizes, &out->sizes);
}

/* To first order. Of a column, only the entries that are chosen count. */
static double size_of_terms(const ConvexFunction *function, const Part *part, double value)
{
    double size = 0;
    FOR_NONZEROS (entry, &part->sizes)
        if (function->extent != OF_COLUMN || creal(matrix_at(&part->values, entry.row, entry.col)) == value)
            size = hypot(size, creal(entry.value));
    double slope = function->degree == 2 ? 2 * sqrt(fabs(value)) : function->degree;
    return hypot(value, slope * size);
}

static double most_negative(const Matrix *values)
{
    double least = 0;
    FOR_NONZEROS (entry, values)
        least = fmin(least, creal(entry.value));
    return least;
}

static bool needs_nonnegative_entries(const ConvexFunction *function)
{
    return function->implies && function->takes == REAL_ARGUMENT;
}

bool is_in_domain(const ConvexFunction *function, const Matrix *values, const Matrix *sizes)
{
    if (function->takes == HERMITIAN_ARGUMENT)
        return matrix_is_hermitian(values, DATA_ROUNDING);
    if (function->takes == REAL_ARGUMENT)
        FOR_NONZEROS (entry, values)
            if (fabs(cimag(entry.value)) > DATA_ROUNDING * cabs(matrix_at(sizes, entry.row, entry.col)))
                return false;
    return !needs_nonnegative_entries(function) || most_negative(values) == 0;
}

static bool is_imposed(const Use *use, Index place)
{
    Index k = index_lower_bound(use->imposed, use->imposed_count, place);
    return k < use->imposed_count && use->imposed[k] == place;
}

/* Where the model imposes a domain, a point may leave it within the tolerance, and takes the value at its
 * edge. Elsewhere there is no value outside it. */
static lmi_error evaluate_entry(UseValues *all, const Use *use, Index place, Reading *out, double *shortfall)
{
    const ConvexFunction *function = use->function;
    Arena *scratch = NULL;
    Part part;
    double value = NAN;
    TRY(arena_child(all->walk->arena, &scratch));
    TRY(read_part(scratch, all, use, place, &part));
    bool imposed = is_imposed(use, place);
    if (matrix_is_finite(&part.values) && (imposed || is_in_domain(function, &part.values, &part.sizes)))
        TRY(function->value(scratch, use, &part.values, &value));
    if (imposed && needs_nonnegative_entries(function))
        *shortfall = fmin(*shortfall, most_negative(&part.values));
    *out = (Reading){imposed || isfinite(value) ? value : NAN, size_of_terms(function, &part, value)};
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error evaluate_matrix(UseValues *all, const Use *use, Reading *out)
{
    Arena *scratch = NULL;
    Part part;
    double *values = NULL;
    TRY(arena_child(all->walk->arena, &scratch));
    TRY(read_part(scratch, all, use, 0, &part));
    ALLOCATE(scratch, values, use->entries.count);
    for (Index k = 0; k < use->entries.count; k++)
        values[k] = NAN;
    if (matrix_is_finite(&part.values))
        TRY(use->function->value(scratch, use, &part.values, values));
    for (Index k = 0; k < use->entries.count; k++)
        out[k] = (Reading){values[k], fabs(values[k])};
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error evaluate_use(UseValues *all, const Use *use)
{
    UseValue value = {0};
    ALLOCATE(all->walk->arena, value.readings, use->entries.count);
    if (use->function->extent == OF_MATRIX)
        TRY(evaluate_matrix(all, use, value.readings));
    for (Index k = 0; k < use->entries.count && use->function->extent != OF_MATRIX; k++)
        TRY(evaluate_entry(all, use, pattern_place(&use->entries, k), &value.readings[k], &value.shortfall));
    RESERVE(all->walk->arena, all->values, all->value_room, use->number + 1);
    all->values[use->number] = value;
    return LMI_OK;
}

static bool is_ready(const UseValues *all, const Expr *expr)
{
    return !expr || !expr->is_curved || (expr->id < all->ready_room && all->is_ready[expr->id]);
}

/* Arguments first, on a stack of our own: m = max(m, x) in a loop nests very deeply. Reading an argument
 * comes back here, and returns at once. */
lmi_error use_values_prepare(UseValues *all, const Expr *expr)
{
    Arena *arena = all->walk->arena;
    if (is_ready(all, expr))
        return LMI_OK;
    RESERVE(arena, all->is_ready, all->ready_room, expr->id + 1);
    RESERVE(arena, all->stack, all->stack_room, 1);
    all->stack[0] = (Descent){expr, 0};
    for (Index depth = 1; depth > 0;) {
        Descent *top = &all->stack[depth - 1];
        const Use *use = expr_use(top->expr);
        if (top->next_operand == expr_operand_count(top->expr)) {
            if (use)
                TRY(evaluate_use(all, use));
            all->is_ready[top->expr->id] = true;
            depth--;
            continue;
        }
        const Expr *operand = use ? use->argument : expr_operand(top->expr, top->next_operand);
        top->next_operand++;
        if (!is_ready(all, operand)) {
            RESERVE(arena, all->stack, all->stack_room, depth + 1);
            all->stack[depth++] = (Descent){operand, 0};
        }
    }
    return LMI_OK;
}

Reading use_values_entry(const UseValues *all, const Use *use, Index place)
{
    const Pattern *entries = &use->entries;
    Index k = entries->places ? index_lower_bound(entries->places, entries->count, place) : place;
    bool is_held = k < entries->count && pattern_place(entries, k) == place;
    return is_held ? all->values[use->number].readings[k] : (Reading){0};
}
