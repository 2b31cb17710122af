#include <float.h>
#include <math.h>

#include "src/ipm/schur_parts.h"
#include "src/linalg/normal.h"

enum { ALWAYS_DENSE = 100, SHORT_DYAD = 32, THIN = 4 };
#define MOST_ELEMENT_ENTRIES 1e8

/* Relative to inv(G). It lets L D L' take the rows in any order. */
#define FREE_DIAGONAL (1e-9 * sqrt(REAL_FINENESS))

/* For each entry of the factor: to assemble it, and for the solves. */
#define ENTRY_SECONDS 1.5e-8

/* A border loses digits, so a larger one must save this factor. */
#define WORTH_A_BORDER 2

/* A few long dyads would fill M in, so they stand in the border only. */
static bool is_left_out(const Bundle *bundle, Index longest)
{
    return bundle->element.count > index_max(longest, THIN * bundle->count);
}

static bool is_in_border(const Schur *schur, const Bundle *bundle, Index longest)
{
    return bundle >= schur->dyads.bundles + schur->dyads.first_free || is_left_out(bundle, longest);
}

bool sparse_system_leaves_out(const Schur *schur, const Bundle *bundle)
{
    return schur->is_sparse && is_left_out(bundle, schur->sparse.longest);
}

/* The cones' elements, and then the bundles'. NULL for one that is left out. */
static Element *element_at(const Schur *schur, Index longest, Index k)
{
    Index cones = schur->problem->cone_count;
    if (k < cones)
        return &schur->elements[k];
    Bundle *bundle = &schur->dyads.bundles[k - cones];
    return is_left_out(bundle, longest) ? NULL : &bundle->element;
}

static Index element_count(const Schur *schur)
{
    return schur->problem->cone_count + schur->dyads.bundle_count;
}

static lmi_error list_border(const Schur *schur, SparseSystem *s)
{
    const Dyads *dyads = &schur->dyads;
    Index room = 0;
    s->size = schur->m;
    for (const Bundle *b = dyads->bundles; b < dyads->bundles + dyads->bundle_count; b++) {
        for (const Dyad *dyad = b->first; dyad && is_in_border(schur, b, s->longest); dyad = dyad->next) {
            RESERVE(s->arena, s->border, room, s->size - schur->m + 1);
            s->border[s->size++ - schur->m] = dyad;
        }
    }
    return LMI_OK;
}

/* A constraint is number `local` of an element; or, with no element, it meets that row of the border. */
typedef struct {
    const Element *element;
    Index local;
} Membership;

typedef struct {
    Index *start; /* of each constraint */
    Membership *items;
} Memberships;

static void add_membership(Memberships *all, Index constraint, Membership membership)
{
    Index place = all->start[constraint + 1]++;
    if (all->items)
        all->items[place] = membership;
}

static lmi_error list_memberships(Arena *scratch, const Schur *schur, const SparseSystem *s, Memberships *out)
{
    *out = (Memberships){0};
    ALLOCATE(scratch, out->start, s->size + 2);
    for (int filling = 0; filling < 2; filling++) {
        for (Index k = 0; k < element_count(schur); k++) {
            const Element *element = element_at(schur, s->longest, k);
            for (Index i = 0; element && i < element->count; i++)
                add_membership(out, element->constraint[i], (Membership){element, i});
        }
        for (Index row = schur->m; row < s->size; row++)
            for (Index p = 0; p < s->border[row - schur->m]->count; p++)
                add_membership(out, s->border[row - schur->m]->row[p], (Membership){NULL, row});
        if (!filling) {
            Index total = index_accumulate(out->start + 1, s->size);
            ALLOCATE(scratch, out->items, total);
        }
    }
    return LMI_OK;
}

static lmi_error find_pattern(Arena *scratch, const Schur *schur, SparseSystem *s)
{
    Sparse *lower = &s->lower;
    Memberships all;
    Index *marked_by = NULL;
    Index room = 0;
    Index count = 0;
    TRY(list_memberships(scratch, schur, s, &all));
    ALLOCATE(scratch, marked_by, s->size);
    *lower = (Sparse){.rows = s->size, .cols = s->size};
    ALLOCATE(s->arena, lower->start, s->size + 1);
    for (Index j = 0; j < s->size; j++) {
        RESERVE(s->arena, lower->row, room, count + s->size);
        lower->row[count++] = j;
        for (const Membership *own = all.items + all.start[j]; own < all.items + all.start[j + 1]; own++) {
            const Element *element = own->element ? own->element : &(Element){1, &own->local, NULL};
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

/* What is known of a sparse M before its pattern is. */
typedef struct {
    Index left_out, largest;
    double entries, seconds;
} Outline;

static Outline outline_of(const Schur *schur, Index longest)
{
    const Dyads *dyads = &schur->dyads;
    Outline outline = {0};
    for (const Bundle *b = dyads->bundles; b < dyads->bundles + dyads->bundle_count; b++) {
        outline.left_out += is_left_out(b, longest) ? b->count : 0;
        outline.seconds += is_left_out(b, longest) ? 0 : bundle_seconds(b);
    }
    for (Index k = 0; k < element_count(schur); k++) {
        const Element *element = element_at(schur, longest, k);
        outline.entries += element ? (double)triangle_count(element->count) : 0;
        outline.largest = index_max(outline.largest, element ? element->count : 0);
    }
    return outline;
}

/* Takes the system with this border, if its seconds are fewer than `most`. */
static lmi_error weigh_border(Schur *schur, Index longest, double most)
{
    Outline outline = outline_of(schur, longest);
    double m = (double)schur->m;
    double largest = (double)outline.largest;
    if (outline.left_out > schur->m || 3 * outline.largest > 2 * schur->m ||
        outline.entries > fmin(MOST_ELEMENT_ENTRIES, 2 * m * m) ||
        outline.seconds + largest * largest * (largest / 3 / SUPERNODAL_RATE + ENTRY_SECONDS / 2) > most)
        return LMI_OK;
    SparseSystem s = {.longest = longest};
    Arena *scratch = NULL;
    TRY(arena_child(schur->arena, &s.arena));
    TRY(arena_child(s.arena, &scratch));
    TRY(list_border(schur, &s));
    TRY(find_pattern(scratch, schur, &s));
    arena_free(scratch);
    bool has_border = s.size > schur->m;
    TRY(cholesky_analyze(s.arena, &s.lower, has_border ? FACTOR_QUASI_DEFINITE : FACTOR_DEFINITE,
                         &s.cholesky));
    s.seconds = outline.seconds + cholesky_seconds(s.cholesky) + ENTRY_SECONDS * cholesky_entries(s.cholesky);
    arena_free(s.seconds < most ? schur->sparse.arena : s.arena);
    schur->sparse = s.seconds < most ? s : schur->sparse;
    return LMI_OK;
}

lmi_error sparse_system_analyze(Schur *schur, double most_seconds)
{
    Index longest = longest_sparse_column(schur->m);
    Index shorter = SHORT_DYAD;
    if (schur->m <= ALWAYS_DENSE)
        return LMI_OK;
    while (shorter < longest && THIN * outline_of(schur, shorter).left_out > schur->m)
        shorter *= 2;
    if (outline_of(schur, shorter).left_out > outline_of(schur, longest).left_out)
        TRY(weigh_border(schur, shorter, most_seconds / WORTH_A_BORDER));
    return weigh_border(schur, longest,
                        schur->sparse.arena ? WORTH_A_BORDER * schur->sparse.seconds : most_seconds);
}

/* `where` has the place of each row of column j. */
static void place_column(const Membership *own, Index j, const Index *where)
{
    const Element *element = own->element;
    for (Index i = 0; i < element->count; i++)
        if (element->constraint[i] >= j)
            element->place[triangle_position(element->count, index_max(i, own->local),
                                             index_min(i, own->local))] = where[element->constraint[i]];
}

lmi_error sparse_system_allocate(Schur *schur)
{
    SparseSystem *s = &schur->sparse;
    Arena *scratch = NULL;
    Memberships all;
    Index *where = NULL;
    ALLOCATE(s->arena, s->values, sparse_count(&s->lower));
    ALLOCATE(s->arena, s->unshifted, s->size);
    ALLOCATE(s->arena, s->extended, s->size);
    for (Index k = 0; k < element_count(schur); k++) {
        Element *element = element_at(schur, s->longest, k);
        if (element)
            ALLOCATE(s->arena, element->place, triangle_count(element->count));
    }
    TRY(arena_child(s->arena, &scratch));
    TRY(list_memberships(scratch, schur, s, &all));
    ALLOCATE(scratch, where, s->size);
    for (Index j = 0; j < schur->m; j++) {
        for (Index p = s->lower.start[j]; p < s->lower.start[j + 1]; p++)
            where[s->lower.row[p]] = p;
        for (const Membership *own = all.items + all.start[j]; own < all.items + all.start[j + 1]; own++)
            if (own->element)
                place_column(own, j, where);
    }
    arena_free(scratch);
    return LMI_OK;
}

static void read_diagonal(SparseSystem *s)
{
    for (Index i = 0; i < s->size; i++)
        s->unshifted[i] = s->values[s->lower.start[i]];
}

/* The border's rows are the last of each column, so they are filled from the end. */
static void add_border(Schur *schur)
{
    SparseSystem *s = &schur->sparse;
    Index *end = schur->dyads.position;
    read_diagonal(s);
    add_free_columns(schur, s->unshifted, 1);
    for (Index j = 0; j < schur->m; j++)
        end[j] = s->lower.start[j + 1];
    for (Index row = s->size - 1; row >= schur->m; row--) {
        const Dyad *dyad = s->border[row - schur->m];
        s->values[s->lower.start[row]] =
            -(row >= s->size - schur->free_count ? FREE_DIAGONAL : 1) / dyad->weight;
        for (Index p = 0; p < dyad->count; p++)
            s->values[--end[dyad->row[p]]] = dyad->value[p];
    }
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
            s->values[s->lower.start[i]] = s->unshifted[i] > 0 || (bordered && s->unshifted[i] < 0)
                                               ? s->unshifted[i] * (1 + (Real)shift)
                                               : for_empty_rows;
        TRY(cholesky_factor_values(s->cholesky, &s->lower, s->values, factored));
        schur->shift = shift;
        shift = next_shift(shift);
    }
    return LMI_OK;
}

lmi_error sparse_system_solve(Schur *schur, Real *dy, Real *dx)
{
    SparseSystem *s = &schur->sparse;
    Real *on_free = s->extended + s->size - schur->free_count;
    vector_copy(schur->m, dy, s->extended);
    vector_zero(s->size - schur->m, s->extended + schur->m);
    for (Index f = 0; f < schur->free_count; f++)
        on_free[f] = dx[schur->free_entry[f]];
    TRY(cholesky_solve(s->cholesky, s->extended));
    vector_copy(schur->m, s->extended, dy);
    for (Index f = 0; f < schur->free_count; f++)
        dx[schur->free_entry[f]] = on_free[f];
    return LMI_OK;
}
