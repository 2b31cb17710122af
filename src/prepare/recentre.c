#include "src/prepare/recentre.h"

#include <math.h>

#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/prepare/table.h"
#include "src/sdp/builder.h"

/* A QR factorization gets this share of each column's length below it, so that R is never singular. A column
 * of Q that then lies almost wholly there depends on the others. */
#define REGULARIZATION 0x1p-76
#define DEPENDENT 0x1p-16

typedef struct {
    Table table;
    /* Of each cone: the new Z is inv(L) Z inv(L'). For vectors, Z over L entry by entry. NULL for no change.
     */
    Quad **factors;
    Index count, *columns; /* of the new unknowns */
} Coordinates;

double recentre_seconds(const Problem *program)
{
    double m = (double)problem_constraints(program) + 1;
    double seconds = 1e-9 * m * m * m;
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++) {
        double order = cone->kind == CONE_SEMIDEFINITE ? (double)cone->order : 0;
        seconds += m * (double)full_count(cone) *
                   (3e-7 + 2e-9 * order + (cone->kind == CONE_FREE ? 2e-8 : 2e-9) * m);
    }
    return seconds;
}

/* A slack that is not inside its cone is shifted until it is, and once more. */
static void factor_matrix(const Slack *slack, QuadDense l)
{
    double shift = 0;
    const Block *block = &slack->pattern;
    double largest = vector_largest(block->count, slack->terms);
    for (int failures = 0, passes = 0; passes <= (failures > 0) && isfinite(shift);
         shift = fmax(4 * shift, QUAD_ROUNDING)) {
        quad_vector_zero(l.rows * l.rows, l.at);
        for (Index p = 0; p < block->count; p++) {
            Quad *entry = l.at + block->row[p] + block->col[p] * l.rows;
            *entry = quad_at(slack->values, slack->low, p);
            if (block->row[p] == block->col[p])
                *entry += slack->terms[p] > 0 ? shift * slack->terms[p] : fmax(largest, 1);
        }
        *(quad_dense_cholesky(l) ? &passes : &failures) += 1;
    }
}

static lmi_error factor_slack(Arena *arena, const Slack *slack, Quad **out)
{
    Index n = slack->pattern.order;
    ALLOCATE(arena, *out, slack->kind == CONE_SEMIDEFINITE ? n * n : n);
    if (slack->kind == CONE_SEMIDEFINITE)
        factor_matrix(slack, quad_dense_square(n, *out));
    for (Index i = 0; i < n && slack->kind != CONE_SEMIDEFINITE; i++) {
        Index p = slack->kind == CONE_SECOND_ORDER ? 0 : i;
        double size = fabs(slack->values[p]) + DOUBLE_ROUNDING * slack->terms[p];
        (*out)[i] = isnormal(size) ? size : 1;
    }
    return LMI_OK;
}

/* M = inv(L) M inv(L') for a whole cone's entries, or with a transposed L the way back for X. */
static void transform(const Cone *cone, QuadDense l, Quad *entries, Quad *square)
{
    Index n = cone->order;
    QuadDense m = quad_dense_square(n, square);
    if (quad_vector_largest(full_count(cone), entries) == 0)
        return;
    for (Index i = 0; i < n && cone->kind != CONE_SEMIDEFINITE; i++)
        entries[i] /= l.at[i];
    if (cone->kind != CONE_SEMIDEFINITE)
        return;
    for (Index j = 0; j < n; j++)
        quad_vector_copy(n - j, entries + triangle_position(n, j, j), square + j + j * n);
    quad_dense_mirror(m);
    quad_dense_solve_left(l, m);
    l.transposed = !l.transposed;
    quad_dense_solve_right(m, l);
    for (Index j = 0; j < n; j++)
        quad_vector_copy(n - j, square + j + j * n, entries + triangle_position(n, j, j));
}

static lmi_error change_cones(Arena *arena, Arena *scratch, Centre centre, Coordinates *c)
{
    const Table *table = &c->table;
    for (Index k = 0; k < table->program->cone_count; k++) {
        const Cone *cone = &table->program->cones[k];
        Quad *square = NULL;
        if (cone->kind == CONE_FREE)
            continue;
        ALLOCATE(scratch, square, 2 * full_count(cone));
        TRY(factor_slack(arena, &centre.slacks[k], &c->factors[k]));
        for (Index j = table->solved; j < table->at.cols; j++) {
            TRY(context_check(arena_context(arena)));
            transform(cone, quad_dense_square(cone->order, c->factors[k]),
                      table_column(table, j) + table->first_row[k], square);
        }
    }
    return LMI_OK;
}

/* The unknowns' columns become Q of their QR factorization. */
static lmi_error orthonormalize(Arena *scratch, const Table *table)
{
    Index height = table_objective_row(table);
    QuadDense unknowns =
        quad_dense_part(table->at, 0, table->solved, table->at.rows, table->at.cols - 1 - table->solved);
    Index m = unknowns.cols;
    QuadDense qr = quad_dense_view(height + m, m, NULL);
    Quad *work = NULL;
    ALLOCATE(scratch, qr.at, qr.rows * m);
    ALLOCATE(scratch, work, m);
    for (Index j = 0; j < m; j++) {
        Quad *column = unknowns.at + j * unknowns.stride;
        double largest = quad_vector_largest(height, column);
        quad_vector_scale(unknowns.rows, largest > 0 ? 1 / largest : 1, column);
        quad_vector_copy(height, column, qr.at + j * qr.stride);
        qr.at[height + j + j * qr.stride] = REGULARIZATION;
    }
    quad_dense_qr(qr, work);
    QuadDense r = quad_dense_part(qr, 0, 0, m, m);
    quad_dense_mirror(quad_dense_transposed(r));
    quad_dense_solve_right(unknowns, quad_dense_transposed(r));
    return context_check(arena_context(scratch));
}

/* A dependent unknown stays only if it moves the objective, and is then a ray. The origin moves to where the
 * constants are least, since they would else cancel against the unknowns at every point near the centre. */
static void choose_unknowns(Coordinates *c)
{
    const Table *table = &c->table;
    Index height = table_objective_row(table);
    Quad *constants = table_column(table, table->at.cols - 1);
    double costs = 0;
    for (Index j = table->solved; j < table->at.cols - 1; j++)
        if (quad_vector_largest(height, table_column(table, j)) > DEPENDENT)
            costs = fmax(costs, quad_vector_largest(1, table_column(table, j) + height));
    for (Index j = table->solved; j < table->at.cols - 1; j++) {
        Quad *column = table_column(table, j);
        if (quad_vector_largest(height, column) > DEPENDENT) {
            quad_vector_add(table->at.rows, -quad_vector_dot(height, column, constants), column, constants);
        } else if (quad_abs(column[height]) > costs / DEPENDENT) {
            quad_vector_zero(height, column);
            quad_vector_scale(table->at.rows, (costs > 0 ? costs : 1) / column[height], column);
        } else {
            continue;
        }
        c->columns[c->count++] = j;
    }
}

static Index rows_left(const Table *table, Index k)
{
    Index count = 0;
    for (Index i = table->first_row[k]; i < table->first_row[k + 1]; i++)
        count += !table->is_met[i];
    return count;
}

static lmi_error add_row(Builder *builder, const Coordinates *c, Index place, Index row, Index col)
{
    Quad constant = table_column(&c->table, c->table.at.cols - 1)[place];
    TRY(builder_long_entry(builder, row, col, (double)constant, quad_low(constant)));
    for (Index j = 0; j < c->count; j++) {
        double parts[2];
        quad_vector_split(1, table_column(&c->table, c->columns[j]) + place, parts, parts + 1);
        TRY(builder_long_coefficient(builder, j, -parts[0], -parts[1]));
    }
    return LMI_OK;
}

static lmi_error add_cone(Builder *builder, const Coordinates *c, Index k)
{
    Cone cone = c->table.program->cones[k];
    Index place = c->table.first_row[k];
    cone.order = cone.kind == CONE_FREE ? rows_left(&c->table, k) : cone.order;
    TRY(builder_cone(builder, cone));
    for (Index j = 0; j < cone.order; j++) {
        while (c->table.is_met[place])
            place++;
        for (Index i = j; i < (cone.kind == CONE_SEMIDEFINITE ? cone.order : j + 1); i++)
            TRY(add_row(builder, c, place++, i, j));
    }
    return LMI_OK;
}

static lmi_error build(Arena *arena, const Coordinates *c, Problem *out)
{
    const Problem *program = c->table.program;
    Index objective = table_objective_row(&c->table);
    Builder builder;
    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < program->cone_count; k++)
        if (rows_left(&c->table, k) > 0)
            TRY(add_cone(&builder, c, k));
    TRY(builder_finish(&builder, c->count, out));
    ALLOCATE(arena, out->b_low, c->count);
    for (Index j = 0; j < c->count; j++)
        quad_vector_split(1, table_column(&c->table, c->columns[j]) + objective, out->b + j, out->b_low + j);
    out->scale = program->scale;
    out->offset =
        (double)(program->offset + program->scale * table_column(&c->table, c->table.at.cols - 1)[objective]);
    return LMI_OK;
}

static lmi_error undo_unknowns(Arena *arena, const Coordinates *c, const Solution *solution, Offer offer,
                               Solution *out)
{
    Index m = c->table.at.cols - 1;
    Index first = table_objective_row(&c->table) + 1;
    Quad *y = NULL;
    ALLOCATE(arena, y, m);
    quad_vector_add(m, offer == OFFER_POINT, table_column(&c->table, m) + first, y);
    for (Index j = 0; j < c->count; j++)
        quad_vector_add(m, quad_at(solution->y, solution->low ? solution->low->y : NULL, j),
                        table_column(&c->table, c->columns[j]) + first, y);
    quad_vector_split(m, y, out->y, out->low->y);
    return LMI_OK;
}

static lmi_error undo_multipliers(Arena *arena, const Coordinates *c, const Solution *solution, Offer offer,
                                  Solution *out)
{
    const Table *table = &c->table;
    const Problem *program = table->program;
    Quad *weighted = NULL;
    ALLOCATE(arena, weighted, table_objective_row(table) + 1);
    weighted[table_objective_row(table)] = offer == OFFER_POINT;
    for (Index k = 0, next = 0; k < program->cone_count; k++) {
        Block *block = &out->blocks[k];
        Quad *x = weighted + table->first_row[k];
        Quad *square = NULL;
        if (rows_left(table, k) == 0)
            continue;
        for (Index p = 0, q = 0; p < block->count; p++)
            if (!table->is_met[table->first_row[k] + p])
                x[p] = quad_at(solution->blocks[next].x, solution->low ? solution->low->blocks[next].x : NULL,
                               q++);
        next++;
        ALLOCATE(arena, square, 2 * block->count);
        if (c->factors[k])
            transform(&program->cones[k],
                      quad_dense_transposed(quad_dense_square(block->order, c->factors[k])), x, square);
        quad_vector_split(block->count, x, block->x, out->low->blocks[k].x);
        for (Index p = 0; p < block->count; p++)
            x[p] *= block->row[p] == block->col[p] ? 1 : 2;
    }
    table_solve_multipliers(table, weighted);
    for (Index k = 0; k < program->cone_count; k++)
        if (program->cones[k].kind == CONE_FREE)
            quad_vector_split(program->cones[k].count, weighted + table->first_row[k], out->blocks[k].x,
                              out->low->blocks[k].x);
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    const Problem *program = &reduction->origin->problem;
    Solution pattern = {0};
    TRY(solution_whole_pattern(arena, program, &pattern));
    TRY(solution_like(arena, program, &pattern, true, out));
    TRY(undo_unknowns(arena, reduction->data, solution, offer, out));
    TRY(undo_multipliers(arena, reduction->data, solution, offer, out));
    return solution_set_slack(arena, program, offer, out);
}

lmi_error recentre(Arena *arena, Centre centre, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    Coordinates *c = NULL;
    Arena *scratch = NULL;
    Problem centred;
    ALLOCATE(arena, c, 1);
    ALLOCATE(arena, c->factors, program->cone_count);
    ALLOCATE(arena, c->columns, problem_constraints(program));
    TRY(table_new(arena, program, &c->table));
    TRY(arena_child(arena, &scratch));
    TRY(table_eliminate(scratch, &c->table, centre.rounding));
    if (centre.slacks)
        TRY(change_cones(arena, scratch, centre, c));
    TRY(orthonormalize(scratch, &c->table));
    arena_free(scratch);
    choose_unknowns(c);
    TRY(build(arena, c, &centred));
    return reduction_append_long(arena, chain, &centred, undo, c);
}
