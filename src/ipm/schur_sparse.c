#include <float.h>
#include <math.h>

#include "src/ipm/schur_parts.h"
#include "src/linalg/normal.h"

enum { ALWAYS_DENSE = 100 };
#define MOST_ELEMENT_ENTRIES 1e8
#define FREE_DIAGONAL \
    (1e-9 * sqrt(REAL_FINENESS)) /* relative to inv(G); it lets L D L' take the rows in any order */

static bool is_scalar_cone(const Cone *cone)
{
    return cone->kind == CONE_FREE || cone->kind == CONE_NONNEGATIVE;
}

static lmi_error classify_entries(Schur *schur)
{
    const Problem *problem = schur->problem;
    const Sparse *a = &problem->A;
    SparseSystem *s = &schur->sparse;
    ALLOCATE(schur->arena, s->of_entry, a->cols);
    ALLOCATE(schur->arena, s->border_row, a->cols);
    s->size = schur->m;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count && is_scalar_cone(cone); e++) {
            Index count = a->start[e + 1] - a->start[e];
            bool dense = column_is_dense(count, schur->m);
            if (!dense)
                s->of_entry[e] = (Element){count, a->row + a->start[e], NULL};
            if (dense || cone->kind == CONE_FREE)
                s->border_row[e] = s->size++;
        }
    }
    return LMI_OK;
}

/* The cones' elements, and then the entries'. */
static Element *element_at(const Schur *schur, Index k)
{
    Index cones = schur->problem->cone_count;
    return k < cones ? &schur->elements[k] : &schur->sparse.of_entry[k - cones];
}

static Index element_count(const Schur *schur)
{
    return schur->problem->cone_count + problem_entries(schur->problem);
}

/* For each constraint, the elements that hold it, and the border rows that it meets as -row. */
static lmi_error list_memberships(Arena *scratch, const Schur *schur, Index **start, Index **member)
{
    const Sparse *a = &schur->problem->A;
    Index *next = NULL;
    ALLOCATE(scratch, next, schur->sparse.size + 1);
    for (int filling = 0; filling < 2; filling++) {
        for (Index k = 0; k < element_count(schur); k++) {
            const Element *element = element_at(schur, k);
            for (Index i = 0; i < element->count; i++) {
                Index place = next[element->constraint[i]]++;
                if (filling)
                    (*member)[place] = k;
            }
        }
        for (Index e = 0; e < a->cols; e++) {
            for (Index p = a->start[e]; p < a->start[e + 1] && schur->sparse.border_row[e] > 0; p++) {
                Index place = next[a->row[p]]++;
                if (filling)
                    (*member)[place] = -schur->sparse.border_row[e];
            }
        }
        if (!filling) {
            Index total = index_accumulate(next, schur->sparse.size);
            ALLOCATE(scratch, *member, total);
            DUPLICATE(scratch, *start, next, schur->sparse.size + 1);
        }
    }
    return LMI_OK;
}

static lmi_error find_pattern(Arena *scratch, Schur *schur)
{
    Sparse *lower = &schur->sparse.lower;
    Index size = schur->sparse.size;
    Index *start = NULL;
    Index *member = NULL;
    Index *marked_by = NULL;
    Index room = 0;
    Index count = 0;
    TRY(list_memberships(scratch, schur, &start, &member));
    ALLOCATE(scratch, marked_by, size);
    *lower = (Sparse){.rows = size, .cols = size};
    ALLOCATE(schur->arena, lower->start, size + 1);
    for (Index j = 0; j < size; j++) {
        RESERVE(schur->arena, lower->row, room, count + size);
        lower->row[count++] = j;
        for (Index p = start[j]; p < start[j + 1]; p++) {
            Index border = -member[p];
            const Element *element = border > 0 ? &(Element){1, &border, NULL} : element_at(schur, member[p]);
            for (Index i = 0; i < element->count; i++) {
                Index row = element->constraint[i];
                if (row > j && marked_by[row] != j + 1)
                    lower->row[count++] = row;
                marked_by[row] = j + 1;
            }
        }
        lower->start[j + 1] = count;
        index_sort(lower->row + lower->start[j], count - lower->start[j]);
    }
    return LMI_OK;
}

lmi_error sparse_system_analyze(Schur *schur)
{
    SparseSystem *s = &schur->sparse;
    Index largest = 0;
    for (Index k = 0; k < schur->problem->cone_count; k++)
        largest = index_max(largest, schur->elements[k].count);
    if (schur->m <= ALWAYS_DENSE || 3 * largest > 2 * schur->m)
        return LMI_OK;
    TRY(classify_entries(schur));
    double entries = 0;
    for (Index k = 0; k < element_count(schur); k++)
        entries += (double)triangle_count(element_at(schur, k)->count);
    if (entries > MOST_ELEMENT_ENTRIES || entries > 2 * (double)schur->m * (double)schur->m)
        return LMI_OK;

    Arena *scratch = NULL;
    TRY(arena_child(schur->arena, &scratch));
    TRY(find_pattern(scratch, schur));
    arena_free(scratch);
    return cholesky_analyze(schur->arena, &s->lower,
                            s->size > schur->m ? FACTOR_QUASI_DEFINITE : FACTOR_DEFINITE, &s->cholesky);
}

static Index place_of(const Sparse *lower, Index i, Index j)
{
    Index first = lower->start[index_min(i, j)];
    return first + index_find(lower->row + first, lower->start[index_min(i, j) + 1] - first, index_max(i, j));
}

lmi_error sparse_system_allocate(Schur *schur)
{
    SparseSystem *s = &schur->sparse;
    ALLOCATE(schur->arena, s->values, sparse_count(&s->lower));
    ALLOCATE(schur->arena, s->unshifted, s->size);
    ALLOCATE(schur->arena, s->extended, s->size);
    for (Index k = 0; k < element_count(schur); k++) {
        Element *element = element_at(schur, k);
        if (!element->constraint)
            continue;
        ALLOCATE(schur->arena, element->place, triangle_count(element->count));
        Index *place = element->place;
        for (Index j = 0; j < element->count; j++)
            for (Index i = j; i < element->count; i++)
                *place++ = place_of(&s->lower, element->constraint[i], element->constraint[j]);
    }
    return LMI_OK;
}

static void read_diagonal(SparseSystem *s)
{
    for (Index i = 0; i < s->size; i++)
        s->unshifted[i] = s->values[s->lower.start[i]];
}

static void add_border(Schur *schur)
{
    const Sparse *a = &schur->problem->A;
    SparseSystem *s = &schur->sparse;
    read_diagonal(s);
    weigh_free_columns(schur, s->unshifted, 1);
    for (Index f = 0; f < schur->free_count; f++) {
        Index entry = schur->free_entry[f];
        if (s->of_entry[entry].place)
            schur_add_entry(schur, entry, schur->free_weight[f]);
        s->values[s->lower.start[s->border_row[entry]]] = -FREE_DIAGONAL / schur->free_weight[f];
    }
    for (Index e = 0; e < a->cols; e++)
        for (Index p = a->start[e]; p < a->start[e + 1] && s->border_row[e] > 0; p++)
            s->values[place_of(&s->lower, s->border_row[e], a->row[p])] = sparse_value(a, p);
}

lmi_error sparse_system_factor(Schur *schur, bool *factored)
{
    SparseSystem *s = &schur->sparse;
    bool bordered = s->size > schur->m;
    if (bordered)
        add_border(schur);
    read_diagonal(s);
    double for_empty_rows = fmax(vector_largest(schur->m, s->unshifted) * REAL_EPSILON, 1e-100);
    double shift = fmax(first_shift(schur), bordered ? 10 * LEAST_SCHUR_SHIFT : 0);
    *factored = false;
    while (!*factored && shift <= MOST_SCHUR_SHIFT) {
        for (Index i = 0; i < schur->m; i++)
            s->values[s->lower.start[i]] =
                s->unshifted[i] > 0 ? s->unshifted[i] * (1 + (Real)shift) : for_empty_rows;
        TRY(cholesky_factor_values(s->cholesky, &s->lower, s->values, factored));
        schur->shift = shift;
        shift = next_shift(shift);
    }
    return LMI_OK;
}

lmi_error sparse_system_solve(Schur *schur, Real *dy, Real *dx)
{
    SparseSystem *s = &schur->sparse;
    vector_copy(schur->m, dy, s->extended);
    vector_zero(s->size - schur->m, s->extended + schur->m);
    for (Index f = 0; f < schur->free_count; f++)
        s->extended[s->border_row[schur->free_entry[f]]] = dx[schur->free_entry[f]];
    TRY(cholesky_solve(s->cholesky, s->extended));
    vector_copy(schur->m, s->extended, dy);
    for (Index f = 0; f < schur->free_count; f++)
        dx[schur->free_entry[f]] = s->extended[s->border_row[schur->free_entry[f]]];
    return LMI_OK;
}
