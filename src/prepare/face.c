#include "src/prepare/face.h"

#include <math.h>

#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/prepare/embed.h"
#include "src/sdp/builder.h"

/* A sum within this share of its terms has cancelled. */
#define CANCELLED (0x1p8 * QUAD_EPSILON)

/* One cone under a face. */
typedef struct {
    const Cone *cone;
    const ConeFace *face;
    Side side;
    Index kept, *rows;
    /* With a null space that mixes rows: the columns of the identity on the kept rows, or with X confined a
     * basis of the face; and then N. */
    Quad *basis;
    Sparse columns;  /* the same, by their nonzeros */
    Index *entry_at; /* the program's entry in each place of the whole cone, or NO_INDEX */
} Split;

Index face_rows(const ConeFace *face, Index order, Index *rows)
{
    Index kept = 0;
    for (Index i = 0; i < order; i++)
        if (!face->is_removed || !face->is_removed[i])
            rows[kept++] = i;
    for (Index i = 0, next = kept; next < order; i++)
        if (face->is_removed[i])
            rows[next++] = i;
    return kept;
}

/* The columns that N is orthogonal to, as the identity on the kept rows. */
static void span_face(const Split *s, Quad *out)
{
    Index n = s->cone->order;
    for (Index j = 0; j < s->kept; j++) {
        out[s->rows[j] + j * n] = 1;
        for (Index p = s->kept; p < n; p++)
            out[s->rows[p] + j * n] =
                -s->face->null[s->cone->kind == CONE_SECOND_ORDER ? p : s->rows[j] + (p - s->kept) * n];
    }
}

static Index place_of(const Split *s, Index p, Index q)
{
    return s->cone->kind == CONE_SECOND_ORDER
               ? p
               : triangle_position(s->cone->order, index_max(p, q), index_min(p, q));
}

static lmi_error index_basis(Arena *arena, const Problem *program, Split *s)
{
    Index n = s->cone->order;
    Sparse *columns = &s->columns;
    TRY(sparse_new(arena, n, n, n * n, columns));
    ALLOCATE(arena, columns->low, n * n);
    for (Index j = 0, next = 0; j < n; columns->start[++j] = next) {
        for (Index i = 0; i < n; i++) {
            columns->row[next] = i;
            quad_vector_split(1, s->basis + i + j * n, columns->value + next, columns->low + next);
            next += columns->value[next] != 0;
        }
    }
    ALLOCATE(arena, s->entry_at, full_count(s->cone));
    for (Index p = 0; p < full_count(s->cone); p++)
        s->entry_at[p] = NO_INDEX;
    for (Index e = s->cone->first; e < s->cone->first + s->cone->count; e++)
        s->entry_at[place_of(s, program->row[e], program->col[e])] = e;
    return LMI_OK;
}

/* New entry (i, j) is u_i' Z u_j for columns of the basis, and of a vector u_i' z. These are its terms. */
typedef struct {
    Index place; /* in the whole cone */
    DoubleDouble weight;
    bool has_mirror;
} Product;

static Index product_count(const Split *s, Index i, Index j)
{
    const Index *start = s->columns.start;
    return (start[i + 1] - start[i]) * (s->cone->kind == CONE_SECOND_ORDER ? 1 : start[j + 1] - start[j]);
}

static Product product_at(const Split *s, Index i, Index j, Index k)
{
    const Sparse *u = &s->columns;
    Index length = u->start[i + 1] - u->start[i];
    Index p = u->start[i] + k % length;
    Index q = u->start[j] + k / length;
    DoubleDouble weight = {u->value[p], u->low[p]};
    if (s->cone->kind == CONE_SECOND_ORDER)
        return (Product){u->row[p], weight, false};
    return (Product){place_of(s, u->row[p], u->row[q]),
                     dd_add_product((DoubleDouble){0, 0}, weight, (DoubleDouble){u->value[q], u->low[q]}),
                     u->row[p] != u->row[q]};
}

static lmi_error split_cone(Arena *arena, const Problem *program, const Face *face, Index k, Split *s)
{
    Index n = program->cones[k].order;
    *s = (Split){.cone = &program->cones[k], .face = &face->cones[k], .side = face->side};
    ALLOCATE(arena, s->rows, n);
    s->kept = face_rows(s->face, n, s->rows);
    if (!s->face->null)
        return LMI_OK;
    ALLOCATE(arena, s->basis, n * n);
    if (face->side == SIDE_PRIMAL)
        span_face(s, s->basis);
    for (Index j = 0; j < s->kept && face->side == SIDE_DUAL; j++)
        s->basis[s->rows[j] + j * n] = 1;
    if (s->cone->kind == CONE_SEMIDEFINITE)
        quad_vector_copy(n * (n - s->kept), s->face->null, s->basis + s->kept * n);
    for (Index p = 1; p < n && s->cone->kind == CONE_SECOND_ORDER; p++) { /* z_p + N_p z_0 = 0 on the face */
        s->basis[p + p * n] = 1;
        s->basis[p * n] = s->face->null[p];
    }
    return index_basis(arena, program, s);
}

typedef struct {
    const Problem *program;
    Builder builder;
    DoubleDouble *sums; /* of each unknown, and then of the constant */
    double *terms;
} Reducer;

static void add_term(Reducer *r, Index place, DoubleDouble weight, DoubleDouble value)
{
    r->sums[place] = dd_add_product(r->sums[place], weight, value);
    r->terms[place] += fabs(weight.high * value.high);
}

static DoubleDouble take_sum(Reducer *r, Index place)
{
    DoubleDouble sum =
        fabs(r->sums[place].high) > CANCELLED * r->terms[place] ? r->sums[place] : (DoubleDouble){0, 0};
    r->sums[place] = (DoubleDouble){0, 0};
    r->terms[place] = 0;
    return sum;
}

static lmi_error add_mixed_entry(Reducer *r, const Split *s, Index i, Index j, Index row, Index col)
{
    const Problem *program = r->program;
    const Sparse *a = &program->A;
    TRY(context_check(arena_context(r->builder.arena)));
    for (Index k = 0; k < product_count(s, i, j); k++) {
        Product product = product_at(s, i, j, k);
        DoubleDouble weight = product.weight;
        Index e = s->entry_at[product.place];
        if (e == NO_INDEX)
            continue;
        add_term(r, a->rows, weight, (DoubleDouble){program->c[e], problem_c_low(program, e)});
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            add_term(r, a->row[p], weight, (DoubleDouble){a->value[p], a->low ? a->low[p] : 0});
    }
    DoubleDouble c = take_sum(r, a->rows);
    TRY(builder_long_entry(&r->builder, row, col, c.high, c.low));
    for (Index unknown = 0; unknown < a->rows; unknown++) {
        DoubleDouble value = take_sum(r, unknown);
        TRY(builder_long_coefficient(&r->builder, unknown, value.high, value.low));
    }
    return LMI_OK;
}

static bool is_removed(const Split *s, const Problem *program, Index entry)
{
    return s->face->is_removed[program->row[entry]] || s->face->is_removed[program->col[entry]];
}

static Index first_row_of_column(const Split *s, Index j, Index from)
{
    return s->cone->kind == CONE_SECOND_ORDER ? j : index_max(j, from);
}

static Index end_of_column(const Split *s, Index j, Index end)
{
    return s->cone->kind == CONE_SECOND_ORDER ? index_min(j + 1, end) : end;
}

static lmi_error add_kept_part(Arena *scratch, Reducer *r, const Split *s)
{
    const Problem *program = r->program;
    Cone cone = *s->cone;
    Index *place = NULL;
    cone.order = s->kept;
    cone.kind = cone.kind == CONE_SECOND_ORDER && s->basis ? CONE_NONNEGATIVE : cone.kind;
    TRY(builder_cone(&r->builder, cone));
    for (Index j = 0; j < s->kept && s->basis; j++)
        for (Index i = j; i < s->kept; i++)
            TRY(add_mixed_entry(r, s, i, j, i, j));
    ALLOCATE(scratch, place, s->cone->order);
    for (Index i = 0; i < s->kept; i++)
        place[s->rows[i]] = i;
    for (Index e = s->cone->first; e < s->cone->first + s->cone->count && !s->basis; e++)
        if (!is_removed(s, program, e))
            TRY(builder_copy_entry(&r->builder, program, e, place[program->row[e]], place[program->col[e]]));
    Cone *added = &r->builder.problem.cones[r->builder.problem.cone_count - 1];
    added->open = cone.open && added->count < triangle_count(added->order);
    return LMI_OK;
}

static lmi_error add_equalities(Reducer *r, const Split *s)
{
    Index n = s->cone->order;
    TRY(builder_cone(&r->builder, (Cone){.kind = CONE_FREE, .source = s->cone->source}));
    Index *count = &r->builder.problem.cones[r->builder.problem.cone_count - 1].order;
    for (Index j = 0; j < n && s->basis; j++)
        for (Index i = first_row_of_column(s, j, s->kept); i < end_of_column(s, j, n) && i >= s->kept;
             i++, ++*count)
            TRY(add_mixed_entry(r, s, i, j, *count, *count));
    for (Index e = s->cone->first; e < s->cone->first + s->cone->count && !s->basis; e++) {
        if (is_removed(s, r->program, e)) {
            TRY(builder_copy_entry(&r->builder, r->program, e, *count, *count));
            ++*count;
        }
    }
    return LMI_OK;
}

static bool has_equalities(const Split *s)
{
    return s->side == SIDE_DUAL && s->kept < s->cone->order;
}

/* X is the sum of the new multipliers, each times its entry's weights. */
static void add_mixed_multiplier(const Split *s, Index i, Index j, double x, Block *out)
{
    for (Index k = 0; k < product_count(s, i, j) && x != 0; k++) {
        Product product = product_at(s, i, j, k);
        out->x[product.place] += x * product.weight.high / (product.has_mirror ? 2 : 1);
    }
}

static lmi_error undo_mixed(Arena *arena, const Problem *program, const Split *s, const Block *pieces,
                            Block *out)
{
    Index n = s->cone->order;
    TRY(s->cone->kind == CONE_SEMIDEFINITE ? block_on_cliques(arena, n, NULL, out)
                                           : block_on_cone(arena, program, s->cone - program->cones, out));
    for (Index p = 0; p < pieces->count; p++)
        add_mixed_multiplier(s, pieces->row[p], pieces->col[p],
                             pieces->x[p] * (pieces->row[p] == pieces->col[p] ? 1 : 2), out);
    for (Index j = 0, next = 0; j < n && has_equalities(s); j++)
        for (Index i = first_row_of_column(s, j, s->kept); i < end_of_column(s, j, n) && i >= s->kept; i++)
            add_mixed_multiplier(s, i, j, pieces[1].x[next++], out);
    return LMI_OK;
}

/* Without a ray only X comes back, and it is zero in the removed rows. */
static lmi_error undo_selection(Arena *arena, const Problem *program, const Split *s, bool has_ray,
                                const Block *pieces, Block *out)
{
    const Cone *cone = s->cone;
    bool *is_common = NULL;
    BlockIndex index;
    ALLOCATE(arena, is_common, cone->order);
    for (Index e = cone->first; e < cone->first + cone->count && has_ray; e++) {
        Index ends[] = {program->row[e], program->col[e]};
        for (int end = 0; end < 2 && ends[0] != ends[1]; end++)
            is_common[ends[end]] = s->face->is_removed[ends[end]];
    }
    TRY(embed_parts(arena, program, cone - program->cones, &(Part){pieces, s->rows}, s->kept > 0, is_common,
                    out));
    TRY(block_index_new(arena, out, &index));
    for (Index e = cone->first, next = 0; e < cone->first + cone->count && has_equalities(s); e++)
        if (is_removed(s, program, e))
            out->x[block_find(&index, program->row[e], program->col[e])] =
                pieces[s->kept > 0].x[next++] / entry_weight(program, e);
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Face *face = reduction->data;
    const Problem *program = &reduction->origin->problem;
    const Block *pieces = solution->blocks;
    out->y = solution->y;
    ALLOCATE(arena, out->blocks, program->cone_count);
    for (Index k = 0; k < program->cone_count; k++) {
        Split s;
        if (!face->cones[k].is_removed) {
            out->blocks[k] = *pieces++;
            continue;
        }
        TRY(split_cone(arena, program, face, k, &s));
        TRY(s.basis ? undo_mixed(arena, program, &s, pieces, &out->blocks[k])
                    : undo_selection(arena, program, &s, face->ray != NULL, pieces, &out->blocks[k]));
        pieces += (s.kept > 0) + has_equalities(&s);
    }
    return LMI_OK;
}

lmi_error reduce_to_face(Arena *arena, const Face *face, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    Reducer r = {.program = program};
    Arena *scratch = NULL;
    Problem reduced;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, r.sums, problem_constraints(program) + 1);
    ALLOCATE(scratch, r.terms, problem_constraints(program) + 1);
    TRY(builder_start(arena, &r.builder));
    for (Index k = 0; k < program->cone_count; k++) {
        Split s;
        if (!face->cones[k].is_removed) {
            TRY(builder_copy_cone(&r.builder, program, k));
            continue;
        }
        TRY(split_cone(scratch, program, face, k, &s));
        if (s.kept > 0)
            TRY(add_kept_part(scratch, &r, &s));
        if (has_equalities(&s))
            TRY(add_equalities(&r, &s));
    }
    arena_free(scratch);
    TRY(builder_finish(&r.builder, problem_constraints(program), &reduced));
    TRY(problem_inherit_objective(arena, program, &reduced));
    return reduction_append(arena, chain, &reduced, undo, face);
}

const Face *face_of(const Reduction *link)
{
    return link->undo == undo ? link->data : NULL;
}

lmi_error face_complement(Arena *arena, const Problem *program, const Face *face, Face *out)
{
    *out = (Face){.side = face->side == SIDE_DUAL ? SIDE_PRIMAL : SIDE_DUAL};
    ALLOCATE(arena, out->cones, program->cone_count);
    for (Index k = 0; k < program->cone_count; k++) {
        Index n = program->cones[k].order;
        ConeFace *other = &out->cones[k];
        Split s;
        if (program->cones[k].kind == CONE_FREE)
            continue;
        TRY(split_cone(arena, program, face, k, &s));
        ALLOCATE(arena, other->is_removed, n);
        for (Index i = 0; i < n; i++)
            other->is_removed[s.rows[i]] = s.basis && s.cone->kind == CONE_SECOND_ORDER ? i > 0 : i < s.kept;
        if (s.basis) {
            ALLOCATE(arena, other->null, n * s.kept);
            span_face(&s, other->null);
        }
    }
    return LMI_OK;
}
