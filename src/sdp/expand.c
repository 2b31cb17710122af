#include "src/sdp/expand.h"

#include <math.h>

#include "src/base/memory.h"
#include "src/linalg/quad/double_double.h"
#include "src/linalg/vector.h"
#include "src/sdp/builder.h"

#define SECONDS_PER_COEFFICIENT 5e-8

/* A solve holds the coefficients of the program and of its scaled copy, each with a low part. */
enum { BYTES_PER_COEFFICIENT = 64 };

enum { SAMPLES = 8 };

/* The coefficients of one entry, by V's unknowns. */
typedef struct {
    const Unexpanded *k;
    DoubleDouble *sums;
    double *sizes; /* of their terms */
    Index *touched, touched_count;
    DoubleDouble *left, *right; /* a column of each */
} Entry;

static void add_to_unknown(Entry *entry, Index i, Index j)
{
    Index p = triangle_position(entry->k->variable.rows, index_max(i, j), index_min(i, j));
    double size = fabs(entry->left[i].high * entry->right[j].high);
    if (size == 0)
        return;
    if (entry->sizes[p] == 0)
        entry->touched[entry->touched_count++] = p;
    entry->sums[p] = dd_accumulate(entry->sums[p], entry->left[i], entry->right[j]);
    entry->sizes[p] += size;
}

typedef struct {
    Index first, end;
} Rows;

/* Returns the rows that may be other than zero. */
static Rows read_column(const Multiplicand *m, Index n, Index line, DoubleDouble weight, DoubleDouble *out)
{
    Index j = line - m->first;
    if (!m->exact) {
        out[j] = weight;
        return (Rows){j, j + 1};
    }
    for (Index i = 0; i < n; i++)
        out[i] = dd_product(weight, dd_of(m->exact[i + j * n]));
    return (Rows){0, n};
}

VECTORIZED static void add_all(Entry *entry, const TwoSided *t, Index row, Index col)
{
    Index n = entry->k->variable.rows;
    Rows left = read_column(&t->left, n, row, dd_of(t->weight / 2), entry->left);
    Rows right = read_column(&t->right, n, col, (DoubleDouble){1, 0}, entry->right);
    for (Index j = right.first; j < right.end; j++)
        for (Index i = left.first; i < left.end && entry->right[j].high != 0; i++)
            add_to_unknown(entry, i, j);
}

static double entry_of(const Multiplicand *m, Index n, Index i, Index line)
{
    return m->exact ? m->values[i + (line - m->first) * n] : i == line - m->first;
}

/* Beside an identity, only one unknown of the diagonal is in the entry. */
static void add_samples(Entry *entry, const TwoSided *t, Index row, Index col)
{
    Index n = entry->k->variable.rows;
    Index first = !t->left.exact ? row - t->left.first : !t->right.exact ? col - t->right.first : row + col;
    for (Index s = 0; s < (t->left.exact && t->right.exact ? SAMPLES : 1); s++) {
        Index i = (first + s * n / SAMPLES) % n;
        entry->left[i] = (DoubleDouble){(double)t->weight / 2 * entry_of(&t->left, n, i, row), 0};
        entry->right[i] = (DoubleDouble){entry_of(&t->right, n, i, col), 0};
        add_to_unknown(entry, i, i);
    }
}

typedef void AddTerm(Entry *entry, const TwoSided *t, Index row, Index col);

static lmi_error add_entry(Builder *builder, const Problem *problem, Index e, AddTerm *add, Entry *entry)
{
    const Unexpanded *k = entry->k;
    const MatrixVariable *variable = &k->variable;
    const Sparse *a = &problem->A;
    Index ends[] = {problem->row[e], problem->col[e]};
    double lines = k->lines[ends[0]] * k->lines[ends[1]];
    entry->touched_count = 0;
    for (const TwoSided *t = k->terms; t < k->terms + k->count; t++)
        for (int side = 0; side < 2; side++)
            if (multiplicand_has(&t->left, ends[side]) && multiplicand_has(&t->right, ends[1 - side]))
                add(entry, t, ends[side], ends[1 - side]);
    TRY(builder_long_entry(builder, ends[0], ends[1], problem->c[e], problem_c_low(problem, e)));
    for (Index q = a->start[e]; q < a->start[e + 1]; q++) {
        Index p = a->row[q] - variable->first;
        if (p < 0 || p >= variable_unknowns(variable) || entry->sizes[p] == 0)
            TRY(builder_copy_coefficient(builder, a->row[q], a, q));
        else
            entry->sums[p] =
                dd_accumulate(entry->sums[p], (DoubleDouble){1 / (lines * variable->scale[p]), 0},
                              (DoubleDouble){a->value[q], a->low ? a->low[q] : 0});
    }
    for (const Index *p = entry->touched; p < entry->touched + entry->touched_count; p++) {
        DoubleDouble sum = dd_normalized(entry->sums[*p]);
        double factor = fabs(sum.high) < CANCELLATION * entry->sizes[*p] ? 0 : lines * variable->scale[*p];
        TRY(builder_long_coefficient(builder, variable->first + *p, factor * sum.high, factor * sum.low));
        entry->sums[*p] = (DoubleDouble){0, 0};
        entry->sizes[*p] = 0;
    }
    return LMI_OK;
}

static lmi_error add_cone(Builder *builder, const Problem *problem, Cone cone, AddTerm *add)
{
    Entry entry = {.k = cone.unexpanded};
    Index count = variable_unknowns(&entry.k->variable);
    Arena *scratch = NULL;
    TRY(arena_child(builder->arena, &scratch));
    ALLOCATE(scratch, entry.sums, count);
    ALLOCATE(scratch, entry.sizes, count);
    ALLOCATE(scratch, entry.touched, count);
    ALLOCATE(scratch, entry.left, entry.k->variable.rows);
    ALLOCATE(scratch, entry.right, entry.k->variable.rows);
    cone.unexpanded = NULL;
    TRY(builder_cone(builder, cone));
    for (Index e = cone.first; e < cone.first + cone.count; e++) {
        TRY(context_check(arena_context(scratch)));
        TRY(add_entry(builder, problem, e, add, &entry));
    }
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error rebuild(Arena *arena, AddTerm *add, double coefficients, Problem *problem)
{
    Builder builder;
    Problem built;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, problem_entries(problem), (Index)coefficients));
    for (Index k = 0; k < problem->cone_count; k++)
        TRY(problem->cones[k].unexpanded ? add_cone(&builder, problem, problem->cones[k], add)
                                         : builder_copy_cone(&builder, problem, k));
    TRY(builder_finish(&builder, problem_constraints(problem), &built));
    problem->cones = built.cones;
    problem->A = built.A;
    return LMI_OK;
}

double expansion_seconds(const Problem *problem)
{
    double count = problem_is_unexpanded(problem) ? problem_coefficients(problem) : 0;
    return count == 0 || BYTES_PER_COEFFICIENT * count <= memory_limit() ? SECONDS_PER_COEFFICIENT * count
                                                                         : INFINITY;
}

lmi_error problem_expand(Arena *arena, Problem *problem)
{
    if (isinf(expansion_seconds(problem)))
        return FAIL(arena_context(arena), NOWHERE,
                    "this needs the model's LMIs written out, which takes about %.1e coefficients, and there "
                    "is room for %.1e",
                    problem_coefficients(problem), memory_limit() / BYTES_PER_COEFFICIENT);
    return problem_is_unexpanded(problem) ? rebuild(arena, add_all, problem_coefficients(problem), problem)
                                          : LMI_OK;
}

lmi_error chain_expand(Arena *arena, const Reduction *chain)
{
    for (const Reduction *link = chain; link; link = link->origin) {
        if (!problem_is_unexpanded(&link->problem))
            continue;
        Problem *own = (Problem *)&link->problem;
        const Cone *before = own->cones;
        TRY(problem_expand(arena, own));
        for (const Reduction *twin = link->origin; twin && twin->problem.cones == before;
             twin = twin->origin) {
            ((Problem *)&twin->problem)->cones = own->cones;
            ((Problem *)&twin->problem)->A = own->A;
        }
    }
    return LMI_OK;
}

lmi_error problem_sample(Arena *arena, Problem *problem)
{
    double count = (double)(sparse_count(&problem->A) + SAMPLES * problem_entries(problem));
    return problem_is_unexpanded(problem) ? rebuild(arena, add_samples, count, problem) : LMI_OK;
}
