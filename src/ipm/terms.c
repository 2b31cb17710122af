#include "src/ipm/terms.h"

#include <math.h>
#include <stdlib.h>

enum { LONG_TERM_FRACTION = 8, SHORTEST_LONG_TERM = 6, BATCH_DOUBLES = 1 << 18, LARGEST_BATCH = 48 };

/* Seconds, roughly, for a flop in a matrix product, and for a term against an entry. */
#define PRODUCT_FLOP 4e-11
#define GATHERED_PAIR 2.5e-9

typedef struct {
    Index key, item;
} Ranked;

static int by_key(const void *left, const void *right)
{
    const Ranked *a = left;
    const Ranked *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

typedef struct {
    const Index *row, *col;
    Sparse constraints;
    Index *degree, *size; /* of each vertex, in the constraint at hand */
    Ranked *cover;
    Index term_count;
} Splitter;

/* An entry goes to the end that has more entries. */
static Index owner_of(const Splitter *s, Index entry)
{
    return s->degree[s->row[entry]] > s->degree[s->col[entry]] ? s->row[entry] : s->col[entry];
}

/* Appends the terms of one constraint, shortest first. */
static void split(Splitter *s, Index column, Terms *terms)
{
    const Sparse *a = &s->constraints;
    Index count = 0;
    for (Index p = a->start[column]; p < a->start[column + 1]; p++) {
        s->degree[s->row[a->row[p]]]++;
        s->degree[s->col[a->row[p]]]++;
    }
    for (Index p = a->start[column]; p < a->start[column + 1]; p++)
        if (s->size[owner_of(s, a->row[p])]++ == 0)
            s->cover[count++].item = owner_of(s, a->row[p]);
    for (Index t = 0; t < count; t++)
        s->cover[t].key = s->size[s->cover[t].item];
    qsort(s->cover, (size_t)count, sizeof *s->cover, by_key);
    for (Index t = 0; t < count; t++, s->term_count++) {
        terms->vertex[s->term_count] = s->cover[t].item;
        s->size[s->cover[t].item] = terms->first_entry[s->term_count]; /* now a cursor */
        terms->first_entry[s->term_count + 1] = terms->first_entry[s->term_count] + s->cover[t].key;
    }
    for (Index p = a->start[column]; p < a->start[column + 1]; p++) {
        Index entry = a->row[p];
        Index vertex = owner_of(s, entry);
        Index place = s->size[vertex]++;
        terms->col[place] = (int32_t)vertex;
        terms->row[place] = (int32_t)(s->row[entry] + s->col[entry] - vertex);
        terms->value[place] = s->row[entry] == s->col[entry] ? sparse_value(a, p) / 2 : sparse_value(a, p);
    }
    for (Index p = a->start[column]; p < a->start[column + 1]; p++) {
        Index ends[] = {s->row[a->row[p]], s->col[a->row[p]]};
        for (int side = 0; side < 2; side++)
            s->degree[ends[side]] = s->size[ends[side]] = 0;
    }
}

static lmi_error split_all(Arena *arena, Arena *scratch, IpmCone *c, Terms *terms)
{
    Splitter s = {.row = c->problem->row + c->cone->first, .col = c->problem->col + c->cone->first};
    Index *touching = NULL;
    Index *constraint = NULL;
    Ranked *ranked = NULL;
    TRY(cone_constraints(scratch, c, &s.constraints, &touching));
    Index count = s.constraints.cols;
    Index entries = sparse_count(&s.constraints);
    Index most_terms = index_min(entries, count * terms->order);
    ALLOCATE(scratch, s.degree, terms->order);
    ALLOCATE(scratch, s.size, terms->order);
    ALLOCATE(scratch, s.cover, terms->order);
    ALLOCATE(scratch, ranked, count);
    ALLOCATE(arena, constraint, count);
    ALLOCATE(arena, terms->first_term, count + 1);
    ALLOCATE(arena, terms->vertex, most_terms);
    ALLOCATE(arena, terms->first_entry, most_terms + 1);
    ALLOCATE(arena, terms->row, entries);
    ALLOCATE(arena, terms->col, entries);
    ALLOCATE(arena, terms->value, entries);
    /* Ranking by powers of two leaves like constraints in their order, so that M is written in runs. */
    for (Index i = 0; i < count; i++)
        ranked[i] = (Ranked){-ilogb((double)(s.constraints.start[i + 1] - s.constraints.start[i])), i};
    qsort(ranked, (size_t)count, sizeof *ranked, by_key);
    for (Index i = 0; i < count; i++) {
        constraint[i] = touching[ranked[i].item];
        split(&s, ranked[i].item, terms);
        terms->first_term[i + 1] = s.term_count;
    }
    terms->count = count;
    *c->element = (Element){count, constraint, NULL};
    return LMI_OK;
}

static bool is_long(const Terms *terms, Index term)
{
    Index length = terms->first_entry[term + 1] - terms->first_entry[term];
    return length >= SHORTEST_LONG_TERM && length * LONG_TERM_FRACTION >= terms->order;
}

/* Column i of the element costs its terms times the entries from i on, if it is light. If it is heavy, it
 * costs a matrix product and one look at each of those entries (Fujisawa, Kojima and Nakata, 1997). */
static void choose_heavy(Terms *terms)
{
    double n = (double)terms->order;
    double saved = 0; /* by making all from i on heavy, not light */
    double most_lost = 0;
    double all_heavy = 0;
    double looks = 0;
    terms->heavy = terms->count;
    for (Index i = terms->count - 1; i >= 0; i--) {
        Index first = terms->first_entry[terms->first_term[i]];
        double rank = (double)(terms->first_term[i + 1] - terms->first_term[i]);
        double own = (double)(terms->first_entry[terms->first_term[i + 1]] - first);
        double rest = (double)(terms->first_entry[terms->first_term[terms->count]] - first);
        for (Index t = terms->first_term[i]; t < terms->first_term[i + 1]; t++)
            looks += is_long(terms, t) ? 2 * n * PRODUCT_FLOP + 1e-9
                                       : 1e-9 * (double)(terms->first_entry[t + 1] - terms->first_entry[t]);
        double columns = own > rank ? 4e-10 * own * n : 0;
        double light = columns + GATHERED_PAIR * rank * rest;
        double heavy = 3e-7 + fmin(columns, 2 * PRODUCT_FLOP * n * n * n) +
                       n * n * (4e-10 + PRODUCT_FLOP * fmin(8 * rank, 2 * n)) + looks;
        all_heavy += heavy;
        saved += light - heavy;
        if (saved < most_lost) {
            most_lost = saved;
            terms->heavy = i;
        }
    }
    terms->seconds = all_heavy + most_lost;
}

static lmi_error fill_panels(Arena *arena, Terms *terms)
{
    Index n = terms->order;
    for (Index v = 0; v < n; v++) {
        Panel *panel = &terms->panels[v];
        ALLOCATE(arena, panel->constraint, panel->count);
        ALLOCATE(arena, panel->g, panel->count * n);
        terms->largest_panel = index_max(terms->largest_panel, panel->count);
        panel->count = 0;
    }
    for (Index i = 0; i < terms->heavy; i++) {
        for (Index t = terms->first_term[i]; t < terms->first_term[i + 1]; t++) {
            if (!is_long(terms, t))
                continue;
            Panel *panel = &terms->panels[terms->vertex[t]];
            for (Index p = terms->first_entry[t]; p < terms->first_entry[t + 1]; p++)
                panel->g[terms->row[p] + panel->count * n] = terms->value[p];
            panel->constraint[panel->count++] = i;
        }
    }
    return LMI_OK;
}

lmi_error terms_new(Arena *arena, IpmCone *c, Terms *out)
{
    Arena *scratch = NULL;
    Index n = c->cone->order;
    *out = (Terms){.order = n};
    TRY(arena_child(arena, &scratch));
    TRY(split_all(arena, scratch, c, out));
    arena_free(scratch);
    choose_heavy(out);
    out->batch = index_max(index_min(index_min(BATCH_DOUBLES / (n * n), LARGEST_BATCH), out->heavy), 1);

    ALLOCATE(arena, out->short_end, out->count);
    for (Index i = 0; i < out->count; i++) {
        Index t = out->first_term[i + 1];
        for (; i < out->heavy && out->batch >= 4 && t > out->first_term[i] && is_long(out, t - 1); t--) {
            if (!out->panels)
                ALLOCATE(arena, out->panels, n);
            out->panels[out->vertex[t - 1]].count++;
        }
        out->short_end[i] = out->first_entry[t];
    }
    return out->panels ? fill_panels(arena, out) : LMI_OK;
}

void terms_expand(const Terms *terms, Index i, Real *square)
{
    Index n = terms->order;
    vector_zero(n * n, square);
    for (Index p = terms->first_entry[terms->first_term[i]]; p < terms->first_entry[terms->first_term[i + 1]];
         p++) {
        square[terms->row[p] + terms->col[p] * n] += terms->value[p];
        square[terms->col[p] + terms->row[p] * n] += terms->value[p];
    }
}
