#include "src/ipm/schur_parts.h"

enum { SHORTEST_BUNDLED = 12, LARGEST_BUNDLE = 256, BLOCK_WIDTH = 64 };

/* A bundle's rows may outnumber those of its longest dyad by 1 in this many, which limits the fill. Its
 * shortest dyad has 1 in this many of them, or the matrix product would not pay. */
enum { SLACK = 4 };

/* A set of rows, as a list and as marks. */
typedef struct {
    Index *list, *marked_by;
    Index count, mark;
} RowSet;

static void clear_rows(RowSet *set)
{
    set->count = 0;
    set->mark++;
}

static void add_rows(RowSet *set, const Dyad *dyad)
{
    for (Index p = 0; p < dyad->count; p++) {
        if (set->marked_by[dyad->row[p]] != set->mark)
            set->list[set->count++] = dyad->row[p];
        set->marked_by[dyad->row[p]] = set->mark;
    }
}

static lmi_error copy_rows(Arena *arena, RowSet *set, const Index **out)
{
    index_sort(set->list, set->count);
    DUPLICATE(arena, *out, set->list, set->count);
    return LMI_OK;
}

static Index dyad_count(const Cone *cone)
{
    return cone->kind == CONE_SEMIDEFINITE ? 0 : cone->count + (cone->kind == CONE_SECOND_ORDER);
}

static lmi_error make_dyads(Arena *arena, const Sparse *a, const Cone *cone, RowSet *set, Dyad *out)
{
    Index first = a->start[cone->first];
    Real *values = NULL;
    ALLOCATE(arena, values, a->start[cone->first + cone->count] - first);
    clear_rows(set);
    for (Index e = cone->first; e < cone->first + cone->count; e++, out++) {
        *out = (Dyad){a->start[e + 1] - a->start[e], a->row + a->start[e], values + a->start[e] - first, 0,
                      NULL};
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            values[p - first] = sparse_value(a, p);
        add_rows(set, out);
    }
    if (cone->kind != CONE_SECOND_ORDER)
        return LMI_OK;
    out->count = set->count;
    TRY(copy_rows(arena, set, &out->row));
    ALLOCATE(arena, out->value, set->count);
    return LMI_OK;
}

/* The bundle that the next dyads may join. */
typedef struct {
    Bundle *bundle;
    RowSet rows;
    Index shortest, longest;
} OpenBundle;

static bool fits(const OpenBundle *open, const Dyad *dyad)
{
    Index rows = open->rows.count;
    for (Index p = 0; p < dyad->count; p++)
        rows += open->rows.marked_by[dyad->row[p]] != open->rows.mark;
    return open->bundle && open->bundle->count < LARGEST_BUNDLE &&
           SLACK * rows <= (SLACK + 1) * index_max(open->longest, dyad->count) &&
           rows <= SLACK * index_min(open->shortest, dyad->count);
}

static lmi_error close_bundle(Arena *arena, OpenBundle *open)
{
    if (!open->bundle || open->bundle->count == 1)
        return LMI_OK;
    open->bundle->element.count = open->rows.count;
    return copy_rows(arena, &open->rows, &open->bundle->element.constraint);
}

static Bundle *new_bundle(Dyads *dyads, Dyad *dyad)
{
    dyads->bundles[dyads->bundle_count] = (Bundle){{dyad->count, dyad->row, NULL}, dyad, 1};
    return &dyads->bundles[dyads->bundle_count++];
}

static lmi_error place_dyad(Arena *arena, Dyads *dyads, OpenBundle *open, Dyad *dyad)
{
    if (dyad->count < SHORTEST_BUNDLED) {
        new_bundle(dyads, dyad);
        return LMI_OK;
    }
    if (fits(open, dyad)) {
        dyad->next = open->bundle->first;
        open->bundle->first = dyad;
        open->bundle->count++;
    } else {
        TRY(close_bundle(arena, open));
        *open = (OpenBundle){new_bundle(dyads, dyad), open->rows, dyad->count, dyad->count};
        clear_rows(&open->rows);
    }
    add_rows(&open->rows, dyad);
    open->shortest = index_min(open->shortest, dyad->count);
    open->longest = index_max(open->longest, dyad->count);
    return LMI_OK;
}

static lmi_error make_bundles(Arena *arena, const Problem *problem, RowSet rows, Dyads *dyads)
{
    OpenBundle open = {.rows = rows};
    Index room = 0;
    for (Index k = 0; k < problem->cone_count; k++)
        for (Index i = 0; i < dyad_count(&problem->cones[k]) && problem->cones[k].kind != CONE_FREE; i++)
            TRY(place_dyad(arena, dyads, &open, &dyads->of_cone[k][i]));
    TRY(close_bundle(arena, &open));
    dyads->first_free = dyads->bundle_count;
    for (Index k = 0; k < problem->cone_count; k++)
        for (Index i = 0; i < problem->cones[k].count && problem->cones[k].kind == CONE_FREE; i++)
            new_bundle(dyads, &dyads->of_cone[k][i]);
    for (const Bundle *b = dyads->bundles; b < dyads->bundles + dyads->first_free; b++)
        if (b->count > 1)
            room = index_max(room, (b->element.count + BLOCK_WIDTH) * (b->count + BLOCK_WIDTH));
    ALLOCATE(arena, dyads->room, room);
    return LMI_OK;
}

lmi_error dyads_new(Arena *arena, const Problem *problem, Dyads *out)
{
    Index m = problem_constraints(problem);
    Index count = 0;
    Dyad *next = NULL;
    RowSet rows = {0};
    *out = (Dyads){0};
    for (Index k = 0; k < problem->cone_count; k++)
        count += dyad_count(&problem->cones[k]);
    ALLOCATE(arena, next, count);
    ALLOCATE(arena, out->bundles, count);
    ALLOCATE(arena, out->of_cone, problem->cone_count);
    ALLOCATE(arena, out->on_rows, m);
    ALLOCATE(arena, out->position, m);
    ALLOCATE(arena, rows.marked_by, m);
    rows.list = out->position;
    for (Index k = 0; k < problem->cone_count; next += dyad_count(&problem->cones[k++])) {
        out->of_cone[k] = next;
        if (problem->cones[k].kind != CONE_SEMIDEFINITE)
            TRY(make_dyads(arena, &problem->A, &problem->cones[k], &rows, next));
    }
    return make_bundles(arena, problem, rows, out);
}

void dyads_combine(Schur *schur, const Dyad *parts, Index count, const Real *factors, Dyad *sum)
{
    Real *on_rows = schur->dyads.on_rows;
    for (Index p = 0; p < sum->count; p++)
        on_rows[sum->row[p]] = 0;
    for (Index k = 0; k < count; k++)
        for (Index p = 0; p < parts[k].count; p++)
            on_rows[parts[k].row[p]] += factors[k] * parts[k].value[p];
    for (Index p = 0; p < sum->count; p++)
        sum->value[p] = on_rows[sum->row[p]];
}

double bundle_seconds(const Bundle *bundle)
{
    return (double)triangle_count(bundle->element.count) * (1e-9 + 6e-11 * (double)bundle->count);
}

static void add_dyad(Schur *schur, const Element *element, const Dyad *dyad)
{
    const Index *place = element->place;
    for (Index i = 0; i < dyad->count; i++) {
        Real factor = dyad->weight * dyad->value[i];
        if (schur->is_sparse)
            for (Index j = i; j < dyad->count; j++)
                schur->sparse.values[*place++] += factor * dyad->value[j];
        else
            for (Index j = i; j < dyad->count; j++)
                schur->dense.matrix[dyad->row[j] + dyad->row[i] * schur->m] += factor * dyad->value[j];
    }
}

/* The columns of A diag(weights) A' from `first` on, below their diagonal. */
static void add_block(Schur *schur, const Bundle *bundle, Dense a, Index first)
{
    Index width = index_min(BLOCK_WIDTH, a.rows - first);
    Dense weighted = dense_view(width, a.cols, a.at + a.rows * a.cols);
    Dense sums = dense_view(a.rows, width, weighted.at + width * a.cols);
    const Dyad *dyad = bundle->first;
    for (Index k = 0; k < a.cols; k++, dyad = dyad->next)
        for (Index i = 0; i < width; i++)
            weighted.at[i + k * width] = dyad->weight * a.at[first + i + k * a.rows];
    dense_product(1, dense_part(a, first, 0, a.rows - first, a.cols), dense_transposed(weighted), 0,
                  dense_part(sums, first, 0, a.rows - first, width));
    for (Index i = 0; i < width; i++)
        schur_add_column(schur, &bundle->element, first + i, sums.at + i * a.rows);
}

void bundle_add(Schur *schur, const Bundle *bundle)
{
    const Element *element = &bundle->element;
    if (bundle->count == 1) {
        add_dyad(schur, element, bundle->first);
        return;
    }
    Dense a = dense_view(element->count, bundle->count, schur->dyads.room);
    Real *column = a.at;
    vector_zero(a.rows * a.cols, a.at);
    for (Index i = 0; i < element->count; i++)
        schur->dyads.position[element->constraint[i]] = i;
    for (const Dyad *dyad = bundle->first; dyad; dyad = dyad->next, column += a.rows)
        for (Index p = 0; p < dyad->count; p++)
            column[schur->dyads.position[dyad->row[p]]] = dyad->value[p];
    for (Index first = 0; first < a.rows && context_check(arena_context(schur->arena)) == LMI_OK;
         first += BLOCK_WIDTH)
        add_block(schur, bundle, a, first);
}
