#include "lang/polynomial/exchange.h"

#include "lang/polynomial/minima.h"
#include "lang/polynomial/samples.h"
#include "src/linalg/matrix/storage.h"
#include "src/linalg/vector.h"

enum {
    MOST_TAKEN = 40, /* of one search's minima */
    MOST_CUTS = 8,
    MOST_NEIGHBOURS = 400,
    MOST_DRAWN = 300,
    MOST_AXES = 20,
    MOST_SHARING = 16, /* with more claims, each keeps its points to itself */
    DIRECTION_BITS = 8
};

/* Terms that new points of one kind may add to a copy. */
#define MOST_ADDED_TERMS 1e6

/* A share of F's terms by which it must be negative, and one of the largest multiplier that counts. */
#define BROKEN 1e-11
#define WEIGHTY 1e-6

typedef struct {
    Sample *items;
    Index count, room;
    double *centres; /* the u of the active points of the last study */
    Index centre_count;
} Pool;

struct Exchange {
    Arena *arena;
    const Model *model;
    Pool *pools; /* by claim */
    Random random;
    Index added;
    Graph graph; /* only for its ring */
    Machine machine;
};

lmi_error exchange_new(Arena *arena, const Model *model, Exchange **out)
{
    Exchange *x = NULL;
    ALLOCATE(arena, x, 1);
    *x = (Exchange){arena, model_as_stated(model), .random = {1}};
    x->graph = (Graph){.arena = arena, .ring = model->graph.ring, .node = model->script.root};
    x->machine = (Machine){arena, &x->graph, .faults = {arena_context(arena), &model->source}};
    ALLOCATE(arena, x->pools, model->claim_count);
    *out = x;
    return LMI_OK;
}

static bool is_same(const Sample *a, const Sample *b, Index n)
{
    bool holds = !a->direction == !b->direction;
    for (Index k = 0; k < n && holds; k++)
        holds = a->x[k].high == b->x[k].high && (!a->direction || a->direction[k] == b->direction[k]);
    return holds;
}

static lmi_error add_to_pool(Exchange *x, const Claim *claim, Sample sample)
{
    Pool *pool = &x->pools[claim->number];
    Index n = claim->names.count;
    bool holds = !sample.direction && is_member(x->graph.ring, claim, sample.x);
    for (Index k = 0; k < pool->count; k++)
        if (is_same(&pool->items[k], &sample, n))
            return LMI_OK;
    if (sample.direction)
        TRY(line_ends_in_set(&x->machine, claim, &sample, &holds));
    if (!holds)
        return LMI_OK;
    sample.constraint = 0;
    DUPLICATE(x->arena, sample.x, sample.x, n);
    if (sample.direction)
        DUPLICATE(x->arena, sample.direction, sample.direction, n);
    RESERVE(x->arena, pool->items, pool->room, pool->count + 1);
    pool->items[pool->count++] = sample;
    x->added++;
    return LMI_OK;
}

static bool have_same_names(const Claim *a, const Claim *b)
{
    bool holds = b->quantifier && a->names.count == b->names.count;
    for (Index k = 0; k < a->names.count && holds; k++)
        holds = a->names.items[k] == b->names.items[k];
    return holds;
}

/* Claims often conflict at one point, as P(d) > 0 and He(P(d) A(d)) < 0 do. */
static lmi_error share(Exchange *x, const Claim *claim, Sample sample)
{
    const Model *model = x->model;
    if (model->claim_count > MOST_SHARING)
        return add_to_pool(x, claim, sample);
    for (Index k = 0; k < model->claim_count; k++)
        if (have_same_names(claim, model->claims[k]))
            TRY(add_to_pool(x, model->claims[k], sample));
    return LMI_OK;
}

/* The line from the origin, or else from a known point. With few digits, a valley of F is followed exactly.
 */
static lmi_error add_direction(Exchange *x, const Claim *claim, const double *u)
{
    const Pool *pool = &x->pools[claim->number];
    Index n = claim->names.count;
    Index before = x->added;
    double longest = vector_largest(n, u);
    Sample line = {0};
    ALLOCATE(x->arena, line.x, n);
    ALLOCATE(x->arena, line.direction, n);
    for (Index k = 0; k < n; k++)
        line.direction[k] = ldexp(round(ldexp(u[k] / longest, DIRECTION_BITS)), -DIRECTION_BITS) *
                                claim->coordinates.scale[k] +
                            0.0;
    if (!isnormal(longest))
        return LMI_OK;
    TRY(share(x, claim, line));
    for (Index k = 0; k < n && pool->count > 0; k++)
        line.x[k].high = pool->items->x[k].high;
    return x->added == before && claim->relation_count > 0 ? share(x, claim, line) : LMI_OK;
}

static lmi_error add_minimum(Exchange *x, const Claim *claim, const Minimum *minimum)
{
    TRY(share(x, claim, (Sample){.x = minimum->x}));
    return minimum->is_far ? add_direction(x, claim, minimum->u) : LMI_OK;
}

static lmi_error set_contacts(Arena *arena, const Minima *minima, Index active, Contacts *out)
{
    Index n = minima->landscape.n;
    Index *order = NULL;
    ALLOCATE(minima->arena, order, active);
    for (Index k = 0; k < active; k++) {
        Index place = k;
        for (; place > 0; place--) {
            const double *earlier = minima->items[order[place - 1]].u;
            Index i = 0;
            while (i + 1 < n && fabs(earlier[i] - minima->items[k].u[i]) < 1e-6)
                i++;
            if (n == 0 || earlier[i] <= minima->items[k].u[i])
                break;
            order[place] = order[place - 1];
        }
        order[place] = k;
    }
    TRY(matrix_new(arena, n, active, false, &out->tight));
    for (Index k = 0; k < n * active; k++)
        out->tight.re[k] = minima->items[order[k / n]].x[k % n].high;
    out->margin = NAN;
    for (Index k = 0; k < minima->count; k++)
        out->margin = fmin(out->margin, minima->items[k].at.margin);
    return LMI_OK;
}

static lmi_error study_claim(Exchange *x, Point *point, const Claim *claim, double tolerance,
                             Contacts *contacts)
{
    Pool *pool = &x->pools[claim->number];
    Index n = claim->names.count;
    Moments moments;
    Minima minima;
    TRY(moments_read(point->arena, point, claim, &moments));
    TRY(minima_start(point->arena, x->graph.ring, claim, contacts ? point->forward : NULL, &x->random,
                     &minima));
    TRY(minima_search_by_moments(&minima, &moments, tolerance));
    Index active = contacts ? minima_active(&minima, tolerance) : 0;
    if (contacts)
        TRY(set_contacts(point->model->arena, &minima, active, contacts));
    pool->centre_count = index_min(index_max(active, 1), index_min(minima.count, MOST_TAKEN));
    ALLOCATE(x->arena, pool->centres, pool->centre_count * n);
    for (Index k = 0; k < pool->centre_count; k++)
        vector_copy(n, minima.items[k].u, pool->centres + k * n);
    for (Index k = 0; k < (active > 0 ? pool->centre_count : index_min(minima.count, MOST_CUTS)); k++)
        TRY(add_minimum(x, claim, &minima.items[k]));
    return LMI_OK;
}

lmi_error exchange_study(Exchange *x, Model *certified, const Solution *solution, bool has_point,
                         double tolerance)
{
    Contacts *contacts = NULL;
    ALLOCATE(certified->arena, contacts, certified->claim_count);
    for (Index k = 0; k < certified->claim_count; k++) {
        Arena *scratch = NULL;
        Point point;
        if (!certified->claims[k]->quantifier)
            continue;
        TRY(arena_child(x->arena, &scratch));
        TRY(point_start(scratch, certified, solution, NULL, &point));
        TRY(study_claim(x, &point, certified->claims[k], tolerance, has_point ? &contacts[k] : NULL));
        arena_free(scratch);
    }
    certified->contacts = has_point ? contacts : NULL;
    return LMI_OK;
}

typedef struct {
    Exchange *exchange;
    Minima minima;
    const Claim *claim;
    double *u;
    DoubleDouble *x;
    Index most; /* points of each kind */
} Spreader;

static lmi_error add_nearest_member(Spreader *s)
{
    bool is_found = false;
    TRY(find_member(s->minima.arena, &s->minima.landscape, false, s->u, s->x, &is_found));
    return is_found ? share(s->exchange, s->claim, (Sample){.x = s->x}) : LMI_OK;
}

/* A tangent point is known only to about the root of the tolerance, so it is surrounded at several distances.
 */
static lmi_error add_neighbours(Spreader *s)
{
    static const double DISTANCES[] = {0x1p-10, 0x1p-7, 0x1p-13, 0x1p-4};
    const Pool *pool = &s->exchange->pools[s->claim->number];
    Index n = s->claim->names.count;
    Index each = 2 * n * pool->centre_count;
    for (Index d = 0; d < (Index)(sizeof DISTANCES / sizeof *DISTANCES) &&
                      (d + 1) * each <= index_min(s->most, MOST_NEIGHBOURS);
         d++) {
        for (Index k = 0; k < each; k++) {
            vector_copy(n, pool->centres + k / (2 * n) * n, s->u);
            s->u[k / 2 % n] += (k % 2 ? 1 : -1) * DISTANCES[d];
            TRY(add_nearest_member(s));
        }
    }
    return LMI_OK;
}

/* Twice as many as F has coefficients with unknowns, so that together they mostly bound those. */
static lmi_error add_drawn(Spreader *s)
{
    const Claim *claim = s->claim;
    const Table *f = &s->minima.landscape.f;
    Index n = claim->names.count;
    Index count = 0;
    for (Index k = 0; k < f->count; k++)
        count += f->varied[k] > 0;
    count = index_min(2 * count / claim_order(claim) + 4, index_min(s->most, MOST_DRAWN));
    for (Index k = 0; k < n; k++)
        s->u[k] = -claim->coordinates.centre[k] / claim->coordinates.scale[k];
    for (Index k = 0; k < count; k++) {
        TRY(add_nearest_member(s));
        draw_from_box(claim, &s->exchange->random, s->u);
        if (!claim->coordinates.is_bounded && k % 2 == 0)
            TRY(add_direction(s->exchange, claim, s->u));
    }
    for (Index k = 0; k < 2 * n && n <= MOST_AXES && !claim->coordinates.is_bounded; k++) {
        vector_zero(n, s->u);
        s->u[k / 2] = k % 2 ? 1 : -1;
        TRY(add_direction(s->exchange, claim, s->u));
    }
    return LMI_OK;
}

lmi_error exchange_spread(Exchange *x, bool *has_added)
{
    Index before = x->added;
    for (Index k = 0; k < x->model->claim_count; k++) {
        const Claim *claim = x->model->claims[k];
        Spreader s = {
            x, .claim = claim,
            .most = (Index)(MOST_ADDED_TERMS / (double)((claim->f.count + 10) * x->model->claim_count))};
        Arena *scratch = NULL;
        if (!claim->quantifier)
            continue;
        TRY(arena_child(x->arena, &scratch));
        ALLOCATE(scratch, s.u, claim->names.count);
        ALLOCATE(scratch, s.x, claim->names.count);
        TRY(minima_start(scratch, x->graph.ring, claim, NULL, &x->random, &s.minima));
        if (!s.minima.landscape.is_rigid)
            TRY(add_neighbours(&s));
        TRY(add_drawn(&s));
        arena_free(scratch);
    }
    *has_added = x->added > before;
    return LMI_OK;
}

/* The largest entry of a sample's multiplier. */
static double weight_of(const Point *point, const Sample *sample)
{
    const Block *block = point_block(point, sample->constraint);
    return vector_largest(block->count, block->x);
}

static double largest_weight(const Point *point, const Pool *pool)
{
    double largest = 0;
    for (Index k = 0; k < pool->count; k++)
        largest = fmax(largest, pool->items[k].constraint > 0 ? weight_of(point, &pool->items[k]) : 0);
    return largest;
}

static lmi_error cut_claim(Exchange *x, Point *point, const Claim *claim)
{
    const Pool *pool = &x->pools[claim->number];
    const Coordinates *c = &claim->coordinates;
    double largest = largest_weight(point, pool);
    double *u = NULL;
    Minima minima;
    ALLOCATE(point->arena, u, claim->names.count);
    TRY(minima_start(point->arena, x->graph.ring, claim, point->forward, &x->random, &minima));
    for (Index k = 0; k < pool->count && minima_may_go_on(&minima); k++) {
        const Sample *sample = &pool->items[k];
        if (sample->direction || sample->constraint == 0 ||
            !(weight_of(point, sample) > sqrt(WEIGHTY) * largest))
            continue;
        for (Index i = 0; i < claim->names.count; i++)
            u[i] = (sample->x[i].high - c->centre[i]) / c->scale[i];
        TRY(minima_search_from(&minima, u));
    }
    TRY(minima_search_at_random(&minima));
    for (Index k = 0; k < index_min(minima.count, MOST_CUTS); k++) {
        Sounding at = minima.items[k].at;
        if (at.height < -BROKEN * at.size || (claim->strict && at.height <= CANCELLATION * at.size))
            TRY(add_minimum(x, claim, &minima.items[k]));
    }
    return LMI_OK;
}

lmi_error exchange_cut(Exchange *x, const Model *sampled, const Solution *solution, bool *has_added)
{
    Index before = x->added;
    for (Index k = 0; k < sampled->claim_count; k++) {
        Arena *scratch = NULL;
        Point point;
        if (!sampled->claims[k]->quantifier)
            continue;
        TRY(arena_child(x->arena, &scratch));
        TRY(point_start(scratch, sampled, solution, NULL, &point));
        TRY(cut_claim(x, &point, sampled->claims[k]));
        arena_free(scratch);
    }
    *has_added = x->added > before;
    return LMI_OK;
}

void exchange_thin_out(Exchange *x, const Model *sampled, const Solution *solution, bool is_conflict,
                       bool *has_dropped)
{
    Point point = {.model = sampled, .solution = solution};
    *has_dropped = false;
    for (Pool *pool = x->pools; pool < x->pools + sampled->claim_count; pool++) {
        double least = is_conflict ? 0 : WEIGHTY * largest_weight(&point, pool);
        Index kept = 0;
        for (Index k = 0; k < pool->count; k++) {
            Sample sample = pool->items[k];
            sample.constraint =
                sample.constraint > 0 && weight_of(&point, &sample) > least ? sample.constraint : 0;
            if (sample.constraint > 0 || is_conflict)
                pool->items[kept++] = sample;
        }
        *has_dropped |= kept < pool->count;
        pool->count = kept;
    }
}

lmi_error exchange_model_like(Arena *arena, Exchange *x, const Model *other, Model **out)
{
    Relaxer r;
    bool is_alike = other->claim_count == x->model->claim_count;
    *out = NULL;
    for (Index k = 0; k < other->claim_count && is_alike; k++)
        is_alike = other->claims[k]->names.count == x->model->claims[k]->names.count;
    if (!is_alike)
        return LMI_OK;
    TRY(relaxer_start(arena, other, &r));
    for (Index k = 0; k < other->claim_count; k++)
        for (Index p = 0; p < x->pools[k].count; p++)
            TRY(add_sample(&r, other->claims[k], &x->pools[k].items[p]));
    *out = r.model;
    return LMI_OK;
}

lmi_error exchange_model(Arena *arena, Exchange *x, Model **out)
{
    return exchange_model_like(arena, x, x->model, out);
}

lmi_error exchange_list(Arena *arena, const Exchange *x, Contacts *contacts)
{
    for (Index k = 0; k < x->model->claim_count; k++) {
        const Pool *pool = &x->pools[k];
        Index n = x->model->claims[k]->names.count;
        Contacts *own = &contacts[k];
        Index count = 0;
        TRY(matrix_new(arena, n, pool->count, false, &own->points));
        TRY(matrix_new(arena, n, pool->count, false, &own->directions));
        for (Index p = 0; p < pool->count; p++) {
            const Sample *sample = &pool->items[p];
            for (Index i = 0; i < n && sample->constraint > 0; i++) {
                own->points.re[i + count * n] = sample->x[i].high;
                own->directions.re[i + count * n] = sample->direction ? sample->direction[i] : 0;
            }
            count += sample->constraint > 0;
        }
        own->points.cols = own->directions.cols = count;
    }
    return LMI_OK;
}
