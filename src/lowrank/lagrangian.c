#include "src/lowrank/lagrangian.h"

#include <math.h>

#include "src/linalg/vector.h"

/* A constraint stiffens a row in one of about this many directions that matter. */
#define DIRECTIONS 3

/* A constraint lags if it misses this many times the root mean square, and over half as much as before. */
#define LAGGING 4
#define BOOST 4
#define MOST_BOOST 4096

enum { BELOW, ABOVE };

static double slack_coefficient(const Problem *problem, Index entry)
{
    return problem->A.value[problem->A.start[entry]];
}

static void add_slack(Lagrangian *l, Index entry)
{
    const Problem *problem = l->it->layout->problem;
    Multiplier *m = &l->multipliers[problem->A.row[problem->A.start[entry]]];
    double limit = problem->c[entry] / slack_coefficient(problem, entry);
    if (slack_coefficient(problem, entry) > 0 && limit < m->highest) {
        m->highest = limit;
        m->slacks[ABOVE] = entry;
    } else if (slack_coefficient(problem, entry) < 0 && limit > m->lowest) {
        m->lowest = limit;
        m->slacks[BELOW] = entry;
    }
}

/* Fills the next column, and says whether it has a coefficient. */
static bool hold(Lagrangian *l, Index entry, double scale)
{
    const Sparse *a = &l->it->layout->problem->A;
    Index *start = l->held.start + l->held.cols;
    start[1] = start[0];
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++) {
        if (!l->it->layout->is_sphere[a->row[p]]) {
            l->held.row[start[1]] = a->row[p];
            l->held.value[start[1]++] = a->value[p] * scale;
        }
    }
    return start[1] > start[0];
}

static lmi_error list_entries(Lagrangian *l)
{
    Arena *arena = l->it->arena;
    const Layout *layout = l->it->layout;
    const Sparse *a = &layout->problem->A;
    Index *head = NULL;
    Index *tail = NULL;
    TRY(sparse_new(arena, a->rows, a->cols, sparse_count(a), &l->held));
    ALLOCATE(arena, head, a->cols);
    ALLOCATE(arena, tail, a->cols);
    l->held.cols = 0;
    for (const Cone *cone = layout->problem->cones;
         cone < layout->problem->cones + layout->problem->cone_count; cone++) {
        for (Index e = cone->first; e < cone->first + cone->count && !cone->forms; e++) {
            Index i = head[l->held.cols] = layout->head[e];
            Index j = tail[l->held.cols] = layout->tail[e];
            if (i == NO_INDEX)
                add_slack(l, e);
            else if (hold(l, e, layout->scale[i] * layout->scale[j]))
                l->held.cols++;
        }
    }
    Index count = l->held.cols;
    for (Index k = 0; k < layout->forms.cols; k++, l->held.cols++)
        hold(l, layout->form_entry[k], 1);
    l->pairs = (RowPairs){count, head, tail, NULL};
    return adjacency_new(arena, layout->order, count, head, tail, &l->response);
}

lmi_error lagrangian_new(Iterate *it, Lagrangian *out)
{
    Index m = problem_constraints(it->layout->problem);
    *out = (Lagrangian){it, .slack = it->layout->graph};
    ALLOCATE(it->arena, out->multipliers, m);
    ALLOCATE(it->arena, out->residual, m);
    ALLOCATE(it->arena, out->active, m);
    ALLOCATE(it->arena, out->image, m);
    for (Index k = 0; k < m; k++)
        out->multipliers[k] =
            (Multiplier){-INFINITY, INFINITY, .slacks = {NO_INDEX, NO_INDEX}, .boost = 1, .miss = INFINITY};
    TRY(list_entries(out));
    ALLOCATE(it->arena, out->changes[0], out->held.cols);
    ALLOCATE(it->arena, out->changes[1], out->pairs.count);
    TRY(adjacency_add_values(it->arena, &out->slack));
    return adjacency_add_values(it->arena, &out->response);
}

/* Of an entry that is held: its size, and how far it gives way to a unit of Z there. */
typedef struct {
    double size, compliance;
} Yield;

static Yield yield_of(const Lagrangian *l, Index q)
{
    const Iterate *it = l->it;
    const Layout *layout = it->layout;
    if (q < l->pairs.count) {
        Index i = l->pairs.head[q];
        Index j = l->pairs.tail[q];
        return (Yield){sqrt(it->size[i] * it->size[j]),
                       it->size[i] / it->stiffness[j] + it->size[j] / it->stiffness[i]};
    }
    Yield form = {it->x[layout->form_entry[q - l->pairs.count]], 0};
    for (Index i = 0; i < layout->order; i++)
        form.compliance += 2 * form.size *
                           pow(layout->forms.at[i + (q - l->pairs.count) * layout->order], 2) /
                           it->stiffness[i];
    return form;
}

void lagrangian_restart(Lagrangian *l, double strength)
{
    const Iterate *it = l->it;
    const Sparse *a = &l->held;
    double *reach = l->image;
    vector_zero(a->rows, l->active);
    vector_zero(a->rows, reach);
    for (Index q = 0; q < a->cols; q++) {
        Yield yield = yield_of(l, q);
        for (Index p = a->start[q]; p < a->start[q + 1]; p++) {
            l->active[a->row[p]] += a->value[p] * a->value[p] * yield.compliance;
            reach[a->row[p]] += a->value[p] * a->value[p] * yield.size * yield.size;
        }
    }
    for (Index k = 0; k < a->rows; k++) {
        Multiplier *m = &l->multipliers[k];
        m->anchor = it->y[k];
        m->penalty =
            it->layout->is_sphere[k] ? 0 : strength * m->boost / (l->active[k] > 0 ? l->active[k] : 1);
        m->room = it->share * sqrt(reach[k]) / 8;
    }
}

static double kept_by_slacks(const Multiplier *m)
{
    return m->room * ((m->slacks[ABOVE] != NO_INDEX) - (m->slacks[BELOW] != NO_INDEX));
}

double lagrangian_value(Lagrangian *l, const Tall *v)
{
    Iterate *it = l->it;
    const Layout *layout = it->layout;
    const Problem *problem = layout->problem;
    iterate_read_x(it, v);
    problem_apply(problem, it->x, l->residual);
    double value = it->ignores_cost ? 0 : problem_dot(problem, problem->c, it->x);
    for (Index i = 0; i < layout->order && !it->ignores_cost; i++)
        value -= it->dual_room[i] * it->x[layout->diagonal[i]];
    for (Index k = 0; k < problem_constraints(problem); k++) {
        const Multiplier *m = &l->multipliers[k];
        l->residual[k] = problem->b[k] - l->residual[k] - kept_by_slacks(m);
        l->active[k] = 0;
        if (layout->is_sphere[k])
            continue;
        double unconfined = m->anchor + m->penalty * l->residual[k];
        it->y[k] = fmin(fmax(unconfined, m->lowest), m->highest);
        l->active[k] = it->y[k] == unconfined ? m->penalty : 0;
        value += it->y[k] * l->residual[k] - pow(it->y[k] - m->anchor, 2) / (2 * m->penalty);
    }
    return value / (2 * (1 - it->share));
}

void lagrangian_gradient(Lagrangian *l, Tall *gradient, double *curvature)
{
    Iterate *it = l->it;
    const Layout *layout = it->layout;
    const Sparse *a = &l->held;
    iterate_read_z(it);
    iterate_fill_slack(it, &l->slack);
    tall_multiply(arena_context(it->arena), &l->slack, &it->v, false, gradient);
    vector_copy(layout->order, it->stiffness, curvature);
    for (Index q = 0; q < l->pairs.count; q++) {
        Index i = l->pairs.head[q];
        Index j = l->pairs.tail[q];
        double sum = 0;
        for (Index p = a->start[q]; p < a->start[q + 1]; p++)
            sum += l->active[a->row[p]] * a->value[p] * a->value[p];
        sum *= 2.0 / DIRECTIONS;
        curvature[i] += sum * it->size[j];
        curvature[j] += i == j ? 0 : sum * it->size[i];
    }
    for (Index g = 0; g < layout_groups(layout); g++) {
        double sum = 0;
        for (Index i = group_start(layout, g); i < group_start(layout, g + 1); i++)
            sum += curvature[i];
        curvature[g] = sum / (double)(group_start(layout, g + 1) - group_start(layout, g));
    }
}

/* Z u + A*(penalty A(u V' + V u')) V */
void lagrangian_hessian(Lagrangian *l, const Tall *u, Tall *out)
{
    const Iterate *it = l->it;
    const Context *context = arena_context(it->arena);
    const Sparse *a = &l->held;
    const Dense *forms = &it->layout->forms;
    double *change = l->changes[0];
    tall_multiply(context, &l->slack, u, false, out);
    if (a->cols == 0)
        return;
    tall_products(context, u, &it->v, l->pairs, change);
    tall_products(context, &it->v, u, l->pairs, l->changes[1]);
    vector_zero(a->rows, l->image);
    for (Index q = 0; q < l->pairs.count; q++)
        change[q] = (l->pairs.head[q] == l->pairs.tail[q] ? 1 : 2) * (change[q] + l->changes[1][q]);
    for (Index k = 0; k < forms->cols; k++) {
        double image[WIDEST_TALL];
        dense_apply(1, tall_view(u), forms->at + k * forms->stride, 0, image);
        change[l->pairs.count + k] = 2 * vector_dot(u->width, image, it->images + k * WIDEST_TALL);
    }
    sparse_add_product(a, 1 - it->share, change, l->image);
    for (Index k = 0; k < a->rows; k++)
        l->image[k] *= l->active[k];
    vector_zero(a->cols, change);
    sparse_add_transposed_product(a, 1, l->image, change);
    for (Index q = 0; q < l->pairs.count; q++)
        if (l->pairs.head[q] == l->pairs.tail[q])
            l->response.diagonal[l->pairs.head[q]] = change[q];
    for (Index p = 0; p < adjacency_count(&l->response); p++)
        l->response.value[p] = change[l->response.source[p]];
    l->response.update = (Update){*forms, change + l->pairs.count};
    tall_multiply(context, &l->response, &it->v, true, out);
}

/* In the same units for all constraints, times the strength. */
static double squared_miss(const Lagrangian *l, Index k)
{
    const Multiplier *m = &l->multipliers[k];
    return m->penalty > 0 ? pow(l->it->y[k] - m->anchor, 2) / (m->penalty * m->boost) : 0;
}

bool lagrangian_boost(Lagrangian *l)
{
    const Layout *layout = l->it->layout;
    Index count = problem_constraints(layout->problem);
    double mean = 0;
    bool can_rise = true;
    for (Index k = 0; k < count; k++)
        mean += squared_miss(l, k) / (double)index_max(count - layout->sphere_count, 1);
    for (Index k = 0; k < count; k++) {
        Multiplier *m = &l->multipliers[k];
        double miss = m->penalty > 0 ? fabs(l->it->y[k] - m->anchor) / m->penalty : 0;
        if (squared_miss(l, k) > LAGGING * LAGGING * mean && miss > m->miss / 2) {
            can_rise &= m->boost < MOST_BOOST;
            m->boost = fmin(BOOST * m->boost, MOST_BOOST);
        }
        m->miss = miss;
    }
    return can_rise;
}

double lagrangian_infeasibility(const Lagrangian *l, double strength)
{
    double squares = 0;
    for (Index k = 0; k < problem_constraints(l->it->layout->problem); k++)
        squares += squared_miss(l, k);
    double cost = squares / l->it->energy; /* of meeting forms, which is all that their room must bear */
    return l->pairs.count > 0 ? sqrt(cost / strength) : fmin(sqrt(cost / strength), 4 * cost);
}

void lagrangian_set_slacks(Lagrangian *l)
{
    Iterate *it = l->it;
    const Problem *problem = it->layout->problem;
    for (Index k = 0; k < problem_constraints(problem); k++) {
        const Multiplier *m = &l->multipliers[k];
        for (int side = BELOW; side <= ABOVE; side++)
            if (m->slacks[side] != NO_INDEX)
                it->x[m->slacks[side]] =
                    (m->room + fmax(side == ABOVE ? l->residual[k] : -l->residual[k], 0)) /
                    fabs(slack_coefficient(problem, m->slacks[side]));
    }
}
