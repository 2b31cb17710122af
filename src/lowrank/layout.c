#include "src/lowrank/layout.h"

#include <math.h>

#include "src/sdp/low_rank.h"

/* Spheres that are this near in the breadth-first order are sorted by degree, which the processor then
 * predicts. */
enum { WINDOW = 1024, DEGREES = 16 };

/* The problem's vertices, before they have rows. */
typedef struct {
    Arena *scratch;
    const Problem *problem;
    Index count;
    Index *head, *tail; /* of each entry */
    Index *entry;       /* on the diagonal */
    bool *is_slack;     /* or a form */
    Index *owner;       /* the constraint of its sphere, or NO_INDEX */
    Index *size;        /* of each constraint that is a sphere; else 0 */
    Adjacency graph;
    Index *listed; /* breadth first */
} Vertices;

static lmi_error number_vertices(Arena *arena, Vertices *v)
{
    const Problem *problem = v->problem;
    for (Index k = 0; k < problem->cone_count; k++)
        v->count += problem->cones[k].order;
    ALLOCATE(arena, v->head, problem_entries(problem));
    ALLOCATE(arena, v->tail, problem_entries(problem));
    ALLOCATE(v->scratch, v->entry, v->count);
    ALLOCATE(v->scratch, v->is_slack, v->count);
    for (Index k = 0, first = 0; k < problem->cone_count; first += problem->cones[k++].order) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            v->head[e] = first + problem->row[e];
            v->tail[e] = first + problem->col[e];
            if (v->head[e] != v->tail[e])
                continue;
            v->entry[v->head[e]] = e;
            v->is_slack[v->head[e]] = cone->forms || (cone->kind == CONE_NONNEGATIVE &&
                                                      problem->A.start[e + 1] - problem->A.start[e] == 1);
        }
    }
    return LMI_OK;
}

/* Where two spheres would share a vertex, the smaller one stays. */
static void find_spheres(Vertices *v, bool takes_slacks)
{
    const Sparse *a = &v->problem->A;
    for (Index k = 0; k < a->rows; k++)
        v->size[k] = 0;
    for (Index p = 0; p < sparse_count(a); p++)
        v->size[a->row[p]]++;
    for (Index e = 0; e < a->cols; e++) {
        bool fits = v->head[e] == v->tail[e] && (takes_slacks || !v->is_slack[v->head[e]]);
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            if (!fits || !isnormal(v->problem->b[a->row[p]] / a->value[p]) ||
                v->problem->b[a->row[p]] / a->value[p] < 0)
                v->size[a->row[p]] = 0;
    }
    for (Index i = 0; i < v->count; i++) {
        v->owner[i] = NO_INDEX;
        for (Index p = a->start[v->entry[i]]; p < a->start[v->entry[i] + 1]; p++) {
            Index k = a->row[p];
            Index rival = v->owner[i];
            if (v->size[k] > 0 && (rival == NO_INDEX || v->size[k] < v->size[rival]))
                v->owner[i] = k;
            if (rival != NO_INDEX)
                v->size[v->owner[i] == k ? rival : k] = 0;
        }
    }
    for (Index i = 0; i < v->count; i++)
        if (v->owner[i] != NO_INDEX && v->size[v->owner[i]] == 0)
            v->owner[i] = NO_INDEX;
}

static bool can_sweep(const Vertices *v)
{
    bool can = true;
    for (Index k = 0; k < problem_constraints(v->problem); k++)
        can &= v->size[k] > 0 && v->size[k] <= LARGEST_SWEPT_SPHERE;
    for (Index e = 0; e < problem_entries(v->problem) && can; e++)
        can = v->head[e] == v->tail[e] ? v->owner[v->head[e]] != NO_INDEX
                                       : v->owner[v->head[e]] != v->owner[v->tail[e]];
    return can;
}

/* The spheres in breadth-first order, each with its vertices in a chain. */
typedef struct {
    Index count;
    Index *constraint;
    Index *first; /* of each constraint: one more than a vertex, or 0 at the end */
    Index *next;  /* the same, of each vertex */
    Index *key;   /* by which they are sorted */
} Spheres;

static lmi_error list_spheres(const Vertices *v, Spheres *s)
{
    Index m = problem_constraints(v->problem);
    ALLOCATE(v->scratch, s->constraint, m);
    ALLOCATE(v->scratch, s->first, m);
    ALLOCATE(v->scratch, s->next, v->count);
    ALLOCATE(v->scratch, s->key, m);
    for (Index q = 0; q < v->count; q++) {
        Index i = v->listed[q];
        Index k = v->owner[i];
        if (k == NO_INDEX)
            continue;
        if (s->first[k] == 0)
            s->constraint[s->count++] = k;
        s->next[i] = s->first[k];
        s->first[k] = i + 1;
    }
    return LMI_OK;
}

static Index keys_of_colour(const Spheres *s)
{
    return (s->count / WINDOW + 1) * DEGREES;
}

/* Each takes the first colour that no neighbour has. */
static lmi_error colour_spheres(const Vertices *v, Spheres *s, Index *colour_count)
{
    int32_t *colour = NULL; /* of each vertex, from 1 */
    Index *seen_by = NULL;
    ALLOCATE(v->scratch, colour, v->count);
    ALLOCATE(v->scratch, seen_by, s->count + 2);
    for (Index q = 0; q < s->count; q++) {
        Index degree = 0;
        int32_t own = 1;
        for (Index i = s->first[s->constraint[q]]; i > 0; i = s->next[i - 1]) {
            degree += adjacency_degree(&v->graph, i - 1);
            for (Index p = v->graph.start[i - 1]; p < v->graph.start[i]; p++)
                seen_by[colour[v->graph.col[p]]] = q + 1;
        }
        while (seen_by[own] == q + 1)
            own++;
        for (Index i = s->first[s->constraint[q]]; i > 0; i = s->next[i - 1])
            colour[i - 1] = own;
        s->key[q] = (own - 1) * keys_of_colour(s) + q / WINDOW * DEGREES + index_min(degree, DEGREES - 1);
        *colour_count = index_max(*colour_count, own);
    }
    return LMI_OK;
}

static lmi_error sort_spheres(Arena *arena, const Vertices *v, const Spheres *s, Layout *l)
{
    Index keys = index_max(l->colour_count, 1) * keys_of_colour(s);
    Index *place = NULL;
    l->sphere_count = s->count;
    ALLOCATE(v->scratch, place, keys + 1);
    ALLOCATE(arena, l->colour_start, l->colour_count + 1);
    ALLOCATE(arena, l->sphere_constraint, s->count);
    for (Index q = 0; q < s->count; q++)
        place[s->key[q]]++;
    index_accumulate(place, keys);
    for (Index c = 0; c <= l->colour_count; c++)
        l->colour_start[c] = place[c * keys_of_colour(s)];
    for (Index q = 0; q < s->count; q++)
        l->sphere_constraint[place[s->key[q]]++] = s->constraint[q];
    return LMI_OK;
}

static void add_row(const Vertices *v, Index vertex, Layout *l)
{
    const Sparse *a = &v->problem->A;
    Index e = v->entry[vertex];
    l->scale[l->order] = 1;
    for (Index p = a->start[e]; p < a->start[e + 1]; p++)
        if (a->row[p] == v->owner[vertex])
            l->scale[l->order] = sqrt(v->problem->b[a->row[p]] / a->value[p]);
    l->diagonal[l->order] = e;
    l->row_of[vertex] = l->order++;
}

static lmi_error number_rows(Arena *arena, const Vertices *v, const Spheres *s, Layout *l)
{
    ALLOCATE(arena, l->row_of, v->count);
    ALLOCATE(arena, l->diagonal, v->count);
    ALLOCATE(arena, l->scale, v->count);
    ALLOCATE(arena, l->sphere_start, s->count + 1);
    ALLOCATE(arena, l->is_sphere, problem_constraints(v->problem));
    for (Index q = 0; q < s->count; q++) {
        for (Index i = s->first[l->sphere_constraint[q]]; i > 0; i = s->next[i - 1])
            add_row(v, i - 1, l);
        l->sphere_start[q + 1] = l->order;
        l->is_sphere[l->sphere_constraint[q]] = true;
    }
    for (Index q = 0; q < v->count; q++) {
        Index i = v->listed[q];
        if (v->owner[i] == NO_INDEX && v->is_slack[i])
            l->row_of[i] = NO_INDEX;
        else if (v->owner[i] == NO_INDEX)
            add_row(v, i, l);
    }
    l->head = v->head;
    l->tail = v->tail;
    for (Index e = 0; e < problem_entries(v->problem); e++) {
        l->head[e] = l->row_of[l->head[e]];
        l->tail[e] = l->row_of[l->tail[e]];
    }
    return LMI_OK;
}

static lmi_error list_forms(Arena *arena, Layout *l)
{
    const Problem *problem = l->problem;
    Index count = 0;
    for (Index k = 0; k < problem->cone_count; k++)
        count += problem->cones[k].forms ? problem->cones[k].count : 0;
    l->forms = dense_view(l->order, 0, NULL);
    ALLOCATE(arena, l->forms.at, l->order * count);
    ALLOCATE(arena, l->form_entry, count);
    for (Index k = 0, vertex = 0; k < problem->cone_count; vertex += problem->cones[k++].order) {
        const Dense *u = problem->cones[k].forms;
        for (Index j = 0; u && j < u->cols; j++) {
            for (Index i = 0; i < u->rows; i++) {
                Index row = l->row_of[vertex - u->rows + i];
                l->forms.at[row + l->forms.cols * l->order] = u->at[i + j * u->stride] * l->scale[row];
            }
            l->form_entry[l->forms.cols++] = problem->cones[k].first + j;
        }
    }
    return LMI_OK;
}

static lmi_error weigh_rows(Arena *arena, Layout *l)
{
    ALLOCATE(arena, l->weight, l->order);
    for (Index i = 0; i < l->order; i++)
        l->weight[i] = low_rank_weight(adjacency_degree(&l->graph, i));
    for (Index i = 0; i < l->order; i++) {
        double sum = 0;
        for (Index p = l->graph.start[i]; p < l->graph.start[i + 1]; p++)
            sum += l->weight[l->graph.col[p]];
        l->heaviest_row = fmax(l->heaviest_row, sum / l->weight[i]);
    }
    return LMI_OK;
}

/* Newton's method would hold a slack's row at zero, so only sweeps take slacks into their spheres. */
lmi_error layout_new(Arena *arena, const Problem *problem, Layout *out)
{
    Vertices v = {.problem = problem};
    Spheres spheres = {0};
    *out = (Layout){.problem = problem};
    TRY(arena_child(arena, &v.scratch));
    TRY(number_vertices(arena, &v));
    ALLOCATE(v.scratch, v.owner, v.count);
    ALLOCATE(v.scratch, v.listed, v.count);
    ALLOCATE(v.scratch, v.size, problem_constraints(problem));
    find_spheres(&v, true);
    out->is_swept = can_sweep(&v) && !problem_has_forms(problem);
    if (!out->is_swept)
        find_spheres(&v, false);
    TRY(adjacency_new(v.scratch, v.count, problem_entries(problem), v.head, v.tail, &v.graph));
    TRY(adjacency_levels(v.scratch, &v.graph, v.listed, &out->separator));
    TRY(context_check(arena_context(arena)));
    TRY(list_spheres(&v, &spheres));
    if (out->is_swept)
        TRY(colour_spheres(&v, &spheres, &out->colour_count));
    TRY(sort_spheres(arena, &v, &spheres, out));
    TRY(number_rows(arena, &v, &spheres, out));
    arena_free(v.scratch);
    TRY(list_forms(arena, out));
    TRY(adjacency_new(arena, out->order, problem_entries(problem), out->head, out->tail, &out->graph));
    return weigh_rows(arena, out);
}
