#include "src/prepare/sieve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/random.h"
#include "src/linalg/quad/vector.h"
#include "src/sdp/unexpanded.h"

/* An entry without a constant and with one unknown gives that unknown a sign, or in an equality makes it
 * zero. If every term of another entry then has the wrong sign, all of them are zero, or the entry is false.
 */
typedef struct {
    const Problem *program;
    Index *
        source[2]; /* of each unknown: the entry that makes it at least zero, and at most zero; or NO_INDEX */
    const Cone **cone_of;
    bool *is_coupled; /* of each diagonal entry: whether its row has other entries */
    Quad *x;
} Signs;

static bool has_sign(const Signs *s, Index entry)
{
    const Cone *cone = s->cone_of[entry];
    Index row = s->program->row[entry];
    return cone->kind == CONE_FREE || (is_on_identity(cone->kind, row, s->program->col[entry]) &&
                                       !unexpanded_covers(cone->unexpanded, row, row));
}

static lmi_error read_cones(Arena *scratch, Signs *s)
{
    const Problem *program = s->program;
    Index *diagonal = NULL;
    ALLOCATE(scratch, s->cone_of, problem_entries(program));
    ALLOCATE(scratch, s->is_coupled, problem_entries(program));
    ALLOCATE(scratch, diagonal, problem_entries(program));
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        for (Index e = cone->first + cone->count - 1; e >= cone->first; e--) {
            s->cone_of[e] = cone;
            if (program->row[e] == program->col[e])
                diagonal[program->row[e]] = e;
        }
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            if (program->row[e] != program->col[e])
                s->is_coupled[diagonal[program->row[e]]] = s->is_coupled[diagonal[program->col[e]]] = true;
        s->is_coupled[cone->first] |= cone->kind == CONE_SECOND_ORDER;
    }
    return LMI_OK;
}

/* A row of a matrix is the best source, since it is what a face removes. */
static lmi_error find_sources(Arena *scratch, Signs *s)
{
    const Sparse *a = &s->program->A;
    for (int sign = 0; sign < 2; sign++) {
        ALLOCATE(scratch, s->source[sign], a->rows);
        for (Index j = 0; j < a->rows; j++)
            s->source[sign][j] = NO_INDEX;
    }
    for (Index e = 0; e < a->cols; e++) {
        Index p = a->start[e];
        if (a->start[e + 1] != p + 1 || s->program->c[e] != 0 || !has_sign(s, e))
            continue;
        for (int sign = 0; sign < 2; sign++) {
            Index *source = &s->source[sign][a->row[p]];
            if ((s->cone_of[e]->kind == CONE_FREE || (a->value[p] > 0) == sign) &&
                (*source == NO_INDEX || s->is_coupled[e]))
                *source = e;
        }
    }
    return LMI_OK;
}

static Index source_against(const Signs *s, double direction, Index p)
{
    const Sparse *a = &s->program->A;
    return s->source[direction * a->value[p] < 0][a->row[p]];
}

typedef enum { SHOWS_NOTHING, SHOWS_FACE, SHOWS_CONTRADICTION } Showing;

/* What `direction` times the entry shows, with the sources that cancel its unknowns. */
static Showing showing_of(const Signs *s, Index e, double direction)
{
    const Sparse *a = &s->program->A;
    bool is_strict = s->cone_of[e]->strict;
    bool is_coupled = s->is_coupled[e];
    if (direction * s->program->c[e] > 0)
        return SHOWS_NOTHING;
    for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
        Index source = source_against(s, direction, p);
        if (source == NO_INDEX || source == e)
            return SHOWS_NOTHING;
        is_strict |= s->cone_of[source]->strict;
        is_coupled |= s->is_coupled[source];
    }
    if (is_strict || s->program->c[e] != 0)
        return SHOWS_CONTRADICTION;
    return is_coupled ? SHOWS_FACE : SHOWS_NOTHING;
}

static void add_to_ray(Signs *s, Index e, double direction)
{
    const Sparse *a = &s->program->A;
    s->x[e] += direction;
    for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
        Index source = source_against(s, direction, p);
        s->x[source] -=
            direction * quad_at(a->value, a->low, p) / quad_at(a->value, a->low, a->start[source]);
    }
}

/* One contradiction is enough. Faces are all taken at once. */
static lmi_error collect(Arena *scratch, Signs *s, Showing wanted)
{
    for (Index e = 0; e < problem_entries(s->program); e++) {
        for (int way = 0; has_sign(s, e) && way <= (s->cone_of[e]->kind == CONE_FREE); way++) {
            if (showing_of(s, e, way ? -1 : 1) != wanted)
                continue;
            if (!s->x)
                ALLOCATE(scratch, s->x, problem_entries(s->program));
            add_to_ray(s, e, way ? -1 : 1);
            if (wanted == SHOWS_CONTRADICTION)
                return LMI_OK;
            break;
        }
    }
    return LMI_OK;
}

static lmi_error ray_new(Arena *arena, const Problem *program, Solution **ray)
{
    Solution zero;
    ALLOCATE(arena, *ray, 1);
    TRY(solution_zero(arena, program, &zero));
    return solution_like(arena, program, &zero, true, *ray);
}

static lmi_error sieve_multipliers(Arena *arena, Arena *scratch, const Problem *program, Solution **ray)
{
    Signs s = {.program = program};
    TRY(read_cones(scratch, &s));
    TRY(find_sources(scratch, &s));
    TRY(collect(scratch, &s, SHOWS_CONTRADICTION));
    if (!s.x)
        TRY(collect(scratch, &s, SHOWS_FACE));
    if (!s.x)
        return LMI_OK;
    TRY(ray_new(arena, program, ray));
    for (Index k = 0; k < program->cone_count; k++)
        quad_vector_split(program->cones[k].count, s.x + program->cones[k].first, (*ray)->blocks[k].x,
                          (*ray)->low->blocks[k].x);
    return LMI_OK;
}

/* An unknown that stands only on diagonals, always with one sign, can grow for ever unless that has a cost.
 */
static lmi_error sieve_unknowns(Arena *arena, Arena *scratch, const Problem *program, Solution **ray)
{
    enum { UP = 1, DOWN = 2 };
    const Sparse *a = &program->A;
    int *is_barred = NULL;
    ALLOCATE(scratch, is_barred, a->rows);
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++)
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            for (Index p = a->start[e]; p < a->start[e + 1]; p++)
                is_barred[a->row[p]] |= !is_on_identity(cone->kind, program->row[e], program->col[e])
                                            ? UP | DOWN
                                        : a->value[p] > 0 ? UP
                                                          : DOWN;
    for (Index j = 0; j < a->rows; j++) {
        int barred = is_barred[j] | (program->b[j] > 0 ? DOWN : 0) | (program->b[j] < 0 ? UP : 0);
        if (barred != UP && barred != DOWN)
            continue;
        if (!*ray)
            TRY(ray_new(arena, program, ray));
        (*ray)->y[j] = barred == DOWN ? 1 : -1;
    }
    return LMI_OK;
}

lmi_error sieve(Arena *arena, const Problem *program, Side side, Solution **ray)
{
    Arena *scratch = NULL;
    *ray = NULL;
    TRY(arena_child(arena, &scratch));
    TRY((side == SIDE_PRIMAL ? sieve_multipliers : sieve_unknowns)(arena, scratch, program, ray));
    arena_free(scratch);
    return LMI_OK;
}

/* An inequality, by a hash that its negative shares. */
typedef struct {
    uint64_t hash;
    bool is_negated;
    Index cone, row;
} Key;

static uint64_t mix_number(uint64_t hash, double value)
{
    uint64_t bits = 0;
    value += 0.0; /* which turns -0 into 0 */
    memcpy(&bits, &value, sizeof bits);
    return random_mix(hash + bits);
}

static Key key_of(const Problem *program, Index cone, Index row)
{
    const Sparse *a = &program->A;
    Index e = program->cones[cone].first + row;
    double sign = copysign(1, a->value[a->start[e]]);
    uint64_t hash = mix_number(mix_number(1, sign * program->c[e]), sign * problem_c_low(program, e));
    for (Index p = a->start[e]; p < a->start[e + 1]; p++)
        hash = mix_number(mix_number(random_mix(hash + (uint64_t)a->row[p]), sign * a->value[p]),
                          a->low ? sign * a->low[p] : 0);
    return (Key){hash, sign < 0, cone, row};
}

static int compare_keys(const void *first, const void *second)
{
    const Key *a = first;
    const Key *b = second;
    if (a->hash != b->hash)
        return a->hash < b->hash ? -1 : 1;
    if (a->is_negated != b->is_negated)
        return a->is_negated ? 1 : -1;
    return a->cone != b->cone ? (a->cone < b->cone ? -1 : 1) : (a->row > b->row) - (a->row < b->row);
}

lmi_error sieve_pairs(Arena *arena, const Problem *program, Solution **ray)
{
    Arena *scratch = NULL;
    Key *keys = NULL;
    Index count = 0;
    Index room = 0;
    *ray = NULL;
    TRY(arena_child(arena, &scratch));
    for (Index k = 0; k < program->cone_count; k++) {
        const Index *start = program->A.start + program->cones[k].first;
        for (Index row = 0; row < program->cones[k].count && program->cones[k].kind == CONE_NONNEGATIVE;
             row++) {
            RESERVE(scratch, keys, room, count + 1);
            if (start[row + 1] > start[row])
                keys[count++] = key_of(program, k, row);
        }
    }
    if (count > 0)
        qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (Index i = 1; i < count; i++) {
        if (keys[i - 1].hash != keys[i].hash || keys[i - 1].is_negated == keys[i].is_negated)
            continue;
        if (!*ray)
            TRY(ray_new(arena, program, ray));
        for (const Key *key = keys + i - 1; key <= keys + i; key++)
            (*ray)->blocks[key->cone].x[key->row] = 1;
    }
    arena_free(scratch);
    return LMI_OK;
}
