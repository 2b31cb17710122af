#include "lang/polynomial/minima.h"

#include "src/linalg/vector.h"

enum {
    LEAST_DRAWS = 2,
    DRAWS = 12,
    STARTS = 16,
    STARTS_FOR_AN_INDETERMINATE = 8,
    MOST_STARTS = 100,
    MOST_IMAGES = 1024
};

/* In terms evaluated. */
#define MOST_WORK 2e7

/* In the claim's coordinates: two points that are the same, and two that may lie in one flat valley. */
#define SAME 1e-5
#define CLOSE 0.05

/* Shares of the terms with unknowns, and of all terms, by which equal heights may differ. */
#define TIE 1e-7
#define NOISE 1e-12

lmi_error minima_start(Arena *arena, const Ring *ring, const Claim *claim, Forward *point, Random *random,
                       Minima *out)
{
    *out = (Minima){.arena = arena, .random = random};
    TRY(landscape_new(arena, ring, claim, point, &out->landscape));
    return descent_new(arena, &out->landscape, &out->descent);
}

bool minima_may_go_on(const Minima *minima)
{
    return minima->landscape.work < MOST_WORK;
}

static bool is_same(Minima *minima, const Minimum *a, const Minimum *b, double *middle)
{
    Landscape *l = &minima->landscape;
    double distance = 0;
    for (Index k = 0; k < l->n; k++) {
        distance = fmax(distance, fabs(a->u[k] - b->u[k]) / fmax(fabs(a->u[k]), 1));
        middle[k] = (a->u[k] + b->u[k]) / 2;
    }
    return distance <= SAME ||
           (distance <= CLOSE && l->gain > 0 &&
            landscape_height(l, middle, NULL) <= fmax(a->at.height, b->at.height) + NOISE * a->at.size);
}

static lmi_error add(Minima *minima, Minimum found, double *work)
{
    Index place = 0;
    while (place < minima->count && !is_same(minima, &found, &minima->items[place], work))
        place++;
    if (place < minima->count && minima->items[place].at.height <= found.at.height)
        return LMI_OK;
    RESERVE(minima->arena, minima->items, minima->room, minima->count + 1);
    DUPLICATE(minima->arena, found.u, found.u, minima->landscape.n);
    DUPLICATE(minima->arena, found.x, found.x, minima->landscape.n);
    minima->count += place == minima->count;
    for (; place > 0 && minima->items[place - 1].at.height > found.at.height; place--)
        minima->items[place] = minima->items[place - 1];
    minima->items[place] = found;
    return LMI_OK;
}

static lmi_error try_point(Minima *minima, const double *start, bool descends)
{
    Landscape *l = &minima->landscape;
    Arena *scratch = NULL;
    Minimum found = {0};
    double *work = NULL;
    bool is_found = false;
    if (!vector_is_finite(l->n, start))
        return LMI_OK;
    TRY(context_check(arena_context(minima->arena)));
    TRY(arena_child(minima->arena, &scratch));
    DUPLICATE(scratch, found.u, start, l->n);
    ALLOCATE(scratch, found.x, l->n);
    ALLOCATE(scratch, work, l->n);
    found.is_far = descends && !descend(minima->descent, found.u);
    TRY(find_member(scratch, l, true, found.u, found.x, &is_found));
    if (is_found) {
        TRY(simplify_member(scratch, l, found.u, found.x));
        found.at = landscape_sound(l, found.u);
    }
    if (is_found && isfinite(found.at.height))
        TRY(add(minima, found, work));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error minima_search_from(Minima *minima, const double *u)
{
    return try_point(minima, u, true);
}

void draw_from_box(const Claim *claim, Random *random, double *u)
{
    const Coordinates *c = &claim->coordinates;
    double reach = exp(random_normal(random));
    for (Index k = 0; k < claim->names.count; k++) {
        double free = reach * random_normal(random);
        if (isfinite(c->low[k]) &&
            isfinite(c->high[k])) /* as dense near the ends as a polynomial's extrema are */
            u[k] = c->low[k] + (c->high[k] - c->low[k]) * (1 + cos(M_PI * random_uniform(random))) / 2;
        else
            u[k] = isfinite(c->low[k])    ? c->low[k] + fabs(free)
                   : isfinite(c->high[k]) ? c->high[k] - fabs(free)
                                          : free;
    }
}

lmi_error minima_search_at_random(Minima *minima)
{
    Landscape *l = &minima->landscape;
    const Coordinates *c = &l->claim->coordinates;
    Index starts =
        index_min(STARTS + STARTS_FOR_AN_INDETERMINATE * l->n + 2 * polynomial_degree(l->ring, &l->claim->f),
                  MOST_STARTS);
    double *u = NULL;
    ALLOCATE(minima->arena, u, l->n);
    for (Index k = 0; k < l->n; k++)
        u[k] = -c->centre[k] / c->scale[k];
    for (Index k = 0; k < starts && minima_may_go_on(minima); k++) {
        TRY(try_point(minima, u, true));
        draw_from_box(l->claim, minima->random, u);
    }
    return LMI_OK;
}

Index minima_active(const Minima *minima, double tolerance)
{
    const Landscape *l = &minima->landscape;
    bool is_exact =
        l->is_rigid && claim_order(l->claim) == 1; /* then the variables do not change which is lowest */
    Index count = 0;
    for (; count < minima->count; count++) {
        const Minimum *own = &minima->items[count];
        double allowed = fmax(10 * tolerance, 1e-5) * own->at.varied + tolerance * fmax(own->at.size, 1e-2);
        if (is_exact && count > 0)
            allowed = minima->items->at.height + TIE * own->at.varied + NOISE * fmax(own->at.size, 1);
        if (own->is_far || own->at.height > allowed)
            break;
    }
    return count;
}

/* Each bit of the certificate's signs is a change that maps minima to minima. */
static lmi_error add_images(Minima *minima, const uint64_t *signs, double tolerance)
{
    Index n = minima->landscape.n;
    double *images = NULL;
    for (int bit = 0; bit < 64 && minima_may_go_on(minima); bit++) {
        Index count = minima_active(minima, tolerance);
        bool moves = false;
        for (Index i = 0; i < n; i++)
            moves |= signs[i] >> bit & 1;
        if (!moves || count >= MOST_IMAGES)
            continue;
        ALLOCATE(minima->arena, images, count * n);
        for (Index k = 0; k < count * n; k++)
            images[k] = minima->items[k / n].u[k % n] * (signs[k % n] >> bit & 1 ? -1 : 1);
        for (Index k = 0; k < count; k++)
            TRY(try_point(minima, images + k * n, false));
    }
    return LMI_OK;
}

lmi_error minima_search_by_moments(Minima *minima, const Moments *moments, double tolerance)
{
    Index n = minima->landscape.n;
    double *points = NULL;
    Index count = 0;
    TRY(find_atoms(minima->arena, moments, &points, &count));
    for (Index k = 0; k < count && (k <= LEAST_DRAWS || minima_may_go_on(minima)); k++)
        TRY(try_point(minima, points + k * n, true));
    for (Index k = 0; k < DRAWS && (k < LEAST_DRAWS || minima_may_go_on(minima)); k++) {
        TRY(draw_point(minima->arena, moments, minima->random, points));
        TRY(try_point(minima, points, true));
    }
    if (minima->landscape.gain > 0)
        TRY(minima_search_at_random(minima));
    minima->landscape.work = 0;
    return add_images(minima, moments->certificate->signs, tolerance);
}
