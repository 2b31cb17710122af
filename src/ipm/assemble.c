/* The Schur complement of a semidefinite cone. With U = X A_i inv(Z) and S = U + U',  M_ij is the sum of g'S
 * e_v over the terms of A_j. A term of A_i gives U the two outer products  X e_v (inv(Z) g)'  and  X g
 * (inv(Z) e_v)'. */
#include "src/ipm/terms.h"

enum { LIGHT_RUN = 16 };
#define SECONDS_WORTH_THREADS 2e-4

typedef struct {
    const Terms *terms;
    const IpmCone *cone;
    Real *x, *z_inverse;
    Schur *schur;
    Index heavy_tasks;
} Assembly;

/* One thread's workspace. */
typedef struct {
    Real *columns; /* of the element, for a batch */
    Real *factors; /* thin matrices, or one square */
    Real *sums;    /* S, for a batch */
    Real *products;
} Room;

static Index factor_room(const Terms *terms)
{
    Index n = terms->order;
    return terms->heavy > 0 ? index_max(2 * n * n, 8 * n) : 2 * n;
}

Index terms_room(const Terms *terms)
{
    Index sums = terms->heavy > 0 ? terms->order * terms->order : 0;
    return terms->batch * (terms->count + sums + terms->largest_panel) + factor_room(terms);
}

static Room room_of(const Terms *terms, Real *memory)
{
    Room room = {.columns = memory};
    room.factors = room.columns + terms->batch * terms->count;
    room.products = room.factors + factor_room(terms);
    room.sums = room.products + terms->batch * terms->largest_panel;
    return room;
}

static Index first_entry_of(const Terms *terms, Index constraint)
{
    return terms->first_entry[terms->first_term[constraint]];
}

/* X g and inv(Z) g */
VECTORIZED static void multiply_term(const Assembly *a, Index term, Real *x_g, Real *z_g)
{
    const Terms *terms = a->terms;
    Index n = terms->order;
    vector_zero(n, x_g);
    vector_zero(n, z_g);
    for (Index p = terms->first_entry[term]; p < terms->first_entry[term + 1]; p++) {
        const Real *x = a->x + terms->row[p] * n;
        const Real *z = a->z_inverse + terms->row[p] * n;
        Real value = terms->value[p];
#pragma omp simd
        for (Index i = 0; i < n; i++) {
            x_g[i] += value * x[i];
            z_g[i] += value * z[i];
        }
    }
}

static void add_light_term(const Assembly *a, Index i, Index term, Room room)
{
    const Terms *terms = a->terms;
    Index n = terms->order;
    Index first = terms->first_entry[term];
    const Real *x_v = a->x + terms->vertex[term] * n;
    const Real *z_v = a->z_inverse + terms->vertex[term] * n;
    const Real *x_g = a->x + terms->row[first] * n;
    const Real *z_g = a->z_inverse + terms->row[first] * n;
    Real factor = terms->value[first];
    if (terms->first_entry[term + 1] - first > 1) {
        multiply_term(a, term, room.factors, room.factors + n);
        x_g = room.factors;
        z_g = room.factors + n;
        factor = 1;
    }
    for (Index j = i, p = first_entry_of(terms, i); j < terms->count; j++) {
        Real sum = 0;
        for (; p < terms->short_end[j]; p++) {
            Index r = terms->row[p];
            Index s = terms->col[p];
            sum += terms->value[p] * (x_v[r] * z_g[s] + x_g[r] * z_v[s] + x_v[s] * z_g[r] + x_g[s] * z_v[r]);
        }
        room.columns[j] += factor * sum;
    }
}

static void add_light_columns(const Assembly *a, Index first, Room room)
{
    const Terms *terms = a->terms;
    for (Index i = first; i < index_min(first + LIGHT_RUN, terms->count); i++) {
        vector_zero(terms->count - i, room.columns + i);
        for (Index term = terms->first_term[i]; term < terms->first_term[i + 1]; term++)
            add_light_term(a, i, term, room);
        schur_add_column(a->schur, a->cone->element, i, room.columns);
    }
}

/* S = [L R] [R L]', where U = L R'. */
static void form_sum_by_terms(const Assembly *a, Index i, Real *factors, Dense sum)
{
    const Terms *terms = a->terms;
    Index n = terms->order;
    Index width = 2 * (terms->first_term[i + 1] - terms->first_term[i]);
    Real *left = factors;
    Real *right = factors + width * n;
    for (Index term = terms->first_term[i], k = 0; k < width; term++, k += 2) {
        vector_copy(n, a->x + terms->vertex[term] * n, left + k * n);
        vector_copy(n, a->z_inverse + terms->vertex[term] * n, right + (k + 1) * n);
        multiply_term(a, term, left + (k + 1) * n, right + k * n);
    }
    if (width <= 8 && 3 * width * n <= factor_room(terms)) {
        vector_copy(width * n, left, right + width * n);
        dense_product(1, dense_view(n, 2 * width, left), dense_transposed(dense_view(n, 2 * width, right)), 0,
                      sum);
        return;
    }
    dense_product(1, dense_view(n, width, left), dense_transposed(dense_view(n, width, right)), 0, sum);
    dense_add_triangles(sum, 1, 2);
}

static void form_sum(const Assembly *a, Index i, Real *factors, Dense sum)
{
    const Terms *terms = a->terms;
    Index n = terms->order;
    if (2 * (terms->first_term[i + 1] - terms->first_term[i]) <= n) {
        form_sum_by_terms(a, i, factors, sum);
        return;
    }
    terms_expand(terms, i, sum.at);
    dense_product(1, dense_square(n, a->x), sum, 0, dense_square(n, factors));
    dense_product(1, dense_square(n, factors), dense_square(n, a->z_inverse), 0, sum);
    dense_add_triangles(sum, 1, 2);
}

/* Column v of every S in the batch meets the panel of v in one matrix product. */
static void add_panels(const Terms *terms, Index first, Index count, Room room)
{
    Index n = terms->order;
    for (Index v = 0; v < n; v++) {
        const Panel *panel = &terms->panels[v];
        Index skipped = 0;
        while (skipped < panel->count && panel->constraint[skipped] < first)
            skipped++;
        Index height = panel->count - skipped;
        if (height == 0)
            continue;
        Dense columns = {n, count, n * n, room.sums + v * n, false};
        dense_product(1, dense_transposed(dense_view(n, height, panel->g + skipped * n)), columns, 0,
                      dense_view(height, count, room.products));
        for (Index b = 0; b < count; b++)
            for (Index t = 0; t < height; t++)
                room.columns[panel->constraint[skipped + t] + b * terms->count] +=
                    room.products[t + b * height];
    }
}

static void add_heavy_columns(const Assembly *a, Index first, Room room)
{
    const Terms *terms = a->terms;
    Index n = terms->order;
    Index count = index_min(terms->batch, terms->heavy - first);
    for (Index b = 0; b < count; b++) {
        Real *sum = room.sums + (terms->panels ? b * n * n : 0);
        Real *column = room.columns + b * terms->count;
        form_sum(a, first + b, room.factors, dense_square(n, sum));
        for (Index j = first + b; j < terms->count; j++) {
            Real total = 0;
            for (Index p = first_entry_of(terms, j); p < terms->short_end[j]; p++)
                total += terms->value[p] * sum[terms->row[p] + terms->col[p] * n];
            column[j] = total;
        }
    }
    if (terms->panels)
        add_panels(terms, first, count, room);
    for (Index b = 0; b < count; b++)
        schur_add_column(a->schur, a->cone->element, first + b, room.columns + b * terms->count);
}

/* After a stop the Schur complement is left unfinished. The caller checks for that. */
static void run_task(void *data, Index task, Index member)
{
    const Assembly *a = data;
    Room room = room_of(a->terms, a->cone->work->assembly[member]);
    if (context_check(a->cone->work->context))
        return;
    if (task < a->heavy_tasks)
        add_heavy_columns(a, task * a->terms->batch, room);
    else
        add_light_columns(a, a->terms->heavy + (task - a->heavy_tasks) * LIGHT_RUN, room);
}

void terms_add_schur(const Terms *terms, const IpmCone *c, Real *x, Real *z_inverse, Schur *schur)
{
    Assembly assembly = {terms, c, x, z_inverse, schur, (terms->heavy + terms->batch - 1) / terms->batch};
    Index light_tasks = (terms->count - terms->heavy + LIGHT_RUN - 1) / LIGHT_RUN;
    team_run(terms->seconds > SECONDS_WORTH_THREADS ? c->work->team : NULL,
             assembly.heavy_tasks + light_tasks, run_task, &assembly);
}
