#include "src/lowrank/iterate.h"

#include <math.h>

#include "src/base/team.h"
#include "src/linalg/vector.h"

/* No size or stiffness is below this share of the mean. */
#define FLOOR 0.25

typedef struct {
    const Layout *layout;
    Tall *v;
    uint64_t seed;
    double reach;
} Rows;

static void retract_part(void *data, Index part, Index first, Index end)
{
    (void)part;
    const Rows *r = data;
    for (Index s = first; s < end; s++) {
        Index row = r->layout->sphere_start[s];
        Index count = (r->layout->sphere_start[s + 1] - row) * r->v->width;
        double squares = 0;
        for (Index k = 0; k < count; k++)
            squares += tall_get(r->v, row, k) * tall_get(r->v, row, k);
        double factor = 1 / sqrt(squares);
        for (Index k = 0; k < count; k++)
            tall_set(r->v, row, k, factor * tall_get(r->v, row, k));
    }
}

static double pass_seconds(const Tall *v)
{
    return 2e-9 * (double)(v->rows * v->width);
}

void retract(const Context *context, const Layout *layout, Tall *v)
{
    team_run_range(context->team, 0, layout->sphere_count, pass_seconds(v), retract_part,
                   &(Rows){.layout = layout, .v = v});
}

/* One random word gives eight entries. */
static void scatter_part(void *data, Index part, Index first, Index end)
{
    (void)part;
    const Rows *r = data;
    for (Index k = first * r->v->width; k < end * r->v->width; k += 8) {
        uint64_t word = random_mix(r->seed + (uint64_t)k);
        for (Index byte = 0; byte < 8; byte++, word >>= 8)
            tall_set(r->v, 0, k + byte, r->reach * ((double)(word & 255) - 127.5) / 128);
    }
}

lmi_error iterate_new_columns(Iterate *it, Index width, Precision precision)
{
    TRY(arena_child(it->arena, &it->columns));
    TRY(arena_shared(it->columns, &it->store));
    return tall_new(it->store, it->layout->order, width, precision, &it->v);
}

lmi_error iterate_start(Iterate *it, Index width, Precision precision, double size)
{
    const Layout *layout = it->layout;
    const Context *context = arena_context(it->arena);
    ALLOCATE(it->arena, it->x, problem_entries(layout->problem));
    ALLOCATE(it->arena, it->z, problem_entries(layout->problem));
    ALLOCATE(it->arena, it->y, problem_constraints(layout->problem));
    ALLOCATE(it->arena, it->images, layout->forms.cols * WIDEST_TALL);
    ALLOCATE(it->arena, it->form_weights, layout->forms.cols);
    double **of_rows[] = {&it->normal, &it->size, &it->stiffness, &it->primal_room, &it->dual_room};
    for (size_t k = 0; k < sizeof of_rows / sizeof *of_rows; k++)
        ALLOCATE(it->arena, *of_rows[k], layout->order);
    TRY(iterate_new_columns(it, width, precision));
    team_run_range(
        context->team, 0, layout->order, pass_seconds(&it->v), scatter_part,
        &(Rows){layout, &it->v, random_mix(it->random.state), sqrt(3 * size / (double)it->v.width)});
    retract(context, layout, &it->v);
    return LMI_OK;
}

bool iterate_continues(Iterate *it)
{
    return monitor_continues(it->monitor) && it->monitor->iterations < it->last_iteration;
}

void iterate_count(Iterate *it, Residuals estimates, double value)
{
    if (++it->steps % STEPS_IN_ITERATION == 1)
        monitor_count(it->monitor, estimates, problem_objective(it->layout->problem, value, value));
}

double iterate_allowance(const Iterate *it, double value)
{
    const Monitor *monitor = it->monitor;
    return monitor->allowance(monitor->receiver_data, problem_objective(it->layout->problem, value, value)) /
           fabs(it->layout->problem->scale);
}

double iterate_room_in_form(const Iterate *it, Index form)
{
    const Layout *layout = it->layout;
    double sum = 0;
    for (Index i = 0; i < layout->order; i++)
        sum += pow(layout->forms.at[i + form * layout->order] / layout->scale[i], 2) * it->primal_room[i];
    return sum;
}

void iterate_read_x(Iterate *it, const Tall *v)
{
    const Layout *layout = it->layout;
    Index count = problem_entries(layout->problem);
    tall_products(arena_context(it->arena), v, v, (RowPairs){count, layout->head, layout->tail, NULL}, it->x);
    for (Index g = 0; g < layout_groups(layout); g++) {
        double squares = 0;
        for (Index i = group_start(layout, g); i < group_start(layout, g + 1); i++)
            squares += it->x[layout->diagonal[i]];
        double factor = sqrt((1 - it->share) / (g < layout->sphere_count ? squares : 1));
        for (Index i = group_start(layout, g); i < group_start(layout, g + 1); i++)
            it->normal[i] = factor * layout->scale[i];
    }
    for (Index e = 0; e < count; e++)
        if (layout->head[e] != NO_INDEX)
            it->x[e] *= it->normal[layout->head[e]] * it->normal[layout->tail[e]];
    for (Index i = 0; i < layout->order; i++)
        it->x[layout->diagonal[i]] += it->primal_room[i];
    for (Index k = 0; k < layout->forms.cols; k++) {
        double *image = it->images + k * WIDEST_TALL;
        dense_apply(1, tall_view(v), layout->forms.at + k * layout->order, 0, image);
        it->x[layout->form_entry[k]] =
            (1 - it->share) * vector_dot(v->width, image, image) + iterate_room_in_form(it, k);
    }
}

/* The forms' part in the diagonal of Z V V', in V's scale. */
static double pull_of_forms(const Iterate *it, Index row)
{
    double sum = 0;
    for (Index k = 0; k < it->layout->forms.cols; k++)
        sum += it->form_weights[k] * it->layout->forms.at[row + k * it->layout->order] *
               vector_dot(it->v.width, tall_row(&it->v, row), it->images + k * WIDEST_TALL);
    return sum;
}

/* A sphere's multiplier is the trace of Z V V' on its rows, over b. */
void iterate_read_z(Iterate *it)
{
    const Layout *layout = it->layout;
    const Problem *problem = layout->problem;
    const Adjacency *graph = &layout->graph;
    for (Index s = 0; s < layout->sphere_count; s++)
        it->y[layout->sphere_constraint[s]] = 0;
    problem_slack(problem, !it->ignores_cost, it->y, it->z);
    for (Index k = 0; k < layout->forms.cols; k++)
        it->form_weights[k] = it->z[layout->form_entry[k]];
    for (Index i = 0; i < layout->order && !it->ignores_cost; i++)
        it->z[layout->diagonal[i]] -= it->dual_room[i];
    for (Index s = 0; s < layout->sphere_count; s++) {
        double trace = 0;
        for (Index i = layout->sphere_start[s]; i < layout->sphere_start[s + 1]; i++) {
            trace += it->z[layout->diagonal[i]] * (it->x[layout->diagonal[i]] - it->primal_room[i]);
            for (Index p = graph->start[i]; p < graph->start[i + 1]; p++)
                trace += it->z[graph->source[p]] * it->x[graph->source[p]];
            trace += (1 - it->share) * pull_of_forms(it, i);
        }
        trace /= 1 - it->share;
        it->y[layout->sphere_constraint[s]] = trace / problem->b[layout->sphere_constraint[s]];
        for (Index i = layout->sphere_start[s]; i < layout->sphere_start[s + 1]; i++)
            it->z[layout->diagonal[i]] -= trace / (layout->scale[i] * layout->scale[i]);
    }
}

/* The rows of a sphere share its greatest stiffness, and their sizes add up to 1. */
void iterate_measure(Iterate *it, double least)
{
    const Layout *layout = it->layout;
    Index on_spheres = layout->sphere_start[layout->sphere_count];
    double sizes[2] = {0}; /* on the spheres, and off them */
    double energy = 0;
    for (Index g = 0; g < layout_groups(layout); g++) {
        double stiffness = 0;
        for (Index i = group_start(layout, g); i < group_start(layout, g + 1); i++) {
            double square = layout->scale[i] * layout->scale[i];
            it->size[i] = it->x[layout->diagonal[i]] / square;
            stiffness = fmax(stiffness, it->z[layout->diagonal[i]] * square);
        }
        for (Index i = group_start(layout, g); i < group_start(layout, g + 1); i++) {
            it->stiffness[i] = stiffness;
            sizes[i >= on_spheres] += it->size[i];
            energy += stiffness * it->size[i];
        }
    }
    least = fmax(least, FLOOR * energy / (sizes[0] + sizes[1]));
    it->energy = 0;
    for (Index g = 0; g < layout_groups(layout); g++) {
        Index first = group_start(layout, g);
        Index end = group_start(layout, g + 1);
        double mean =
            first < on_spheres ? 1 / (double)(end - first) : sizes[1] / (double)(layout->order - on_spheres);
        for (Index i = first; i < end; i++) {
            it->size[i] = (1 - FLOOR) * it->size[i] + FLOOR * mean;
            it->stiffness[i] = fmax(it->stiffness[i], least);
            it->energy += it->size[i] * it->stiffness[i];
        }
    }
}

void iterate_set_primal_room(Iterate *it, double share)
{
    const Layout *layout = it->layout;
    double shrink = (1 - share) / (1 - it->share);
    vector_scale(problem_entries(layout->problem), shrink, it->x);
    vector_scale(layout->order, sqrt(shrink), it->normal);
    it->share = share;
    for (Index i = 0; i < layout->order; i++) {
        double room = share * it->size[i] * layout->scale[i] * layout->scale[i];
        it->x[layout->diagonal[i]] += room - shrink * it->primal_room[i];
        it->primal_room[i] = room;
    }
}

/* On a sphere the multiplier gives way, and Z stays. */
void iterate_set_dual_room(Iterate *it, double share)
{
    const Layout *layout = it->layout;
    it->dual_share = share;
    for (Index g = 0; g < layout_groups(layout); g++) {
        double change = 0;
        for (Index i = group_start(layout, g); i < group_start(layout, g + 1); i++) {
            double square = layout->scale[i] * layout->scale[i];
            change = share * it->stiffness[i] - it->dual_room[i] * square;
            it->dual_room[i] = share * it->stiffness[i] / square;
        }
        if (g < layout->sphere_count)
            it->y[layout->sphere_constraint[g]] -= change / layout->problem->b[layout->sphere_constraint[g]];
        else
            it->z[layout->diagonal[group_start(layout, g)]] -= change;
    }
}

void iterate_fill_slack(const Iterate *it, Adjacency *slack)
{
    const double *scale = it->layout->scale;
    slack->update = (Update){it->layout->forms, it->form_weights};
    for (Index i = 0; i < slack->order; i++) {
        slack->diagonal[i] = it->z[it->layout->diagonal[i]] * scale[i] * scale[i];
        for (Index p = slack->start[i]; p < slack->start[i + 1]; p++)
            slack->value[p] = it->z[slack->source[p]] * scale[i] * scale[slack->col[p]];
    }
}
