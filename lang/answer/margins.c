/* How well a point satisfies each constraint, read from the model's own expressions and put to the judge's
 * checks. */
#include "lang/answer/point.h"
#include "src/judge/slack.h"
#include "src/linalg/definite.h"
#include "src/linalg/vector.h"

/* The least of two, and NaN if either is. */
static double least(double a, double b)
{
    return isnan(a) || a < b ? a : b;
}

/* Of an equality, the sizes of its errors. */
static lmi_error read_entries(Arena *arena, Point *point, Index constraint, Slack *out)
{
    const Origin *origin = point_origin(point, constraint);
    const Cone *cone = point_cone(point, constraint);
    const Row *rows = point->model->lowering->rows + origin->first_row;
    double *values = NULL;
    double *terms = NULL;
    Index count = origin->omits_zeros;
    ALLOCATE(arena, values, 2 * cone->order + 1);
    ALLOCATE(arena, terms, 2 * cone->order + 1);
    for (const Row *row = rows; row < rows + cone->order; row++) {
        for (int side = 0; row->row != NO_INDEX && side <= row->is_mirrored; side++, count++) {
            Reading reading = {0};
            TRY(forward_entry(point->forward, origin->expr, side ? row->col : row->row,
                              side ? row->row : row->col, &reading));
            values[count] = cone->kind == CONE_FREE ? cabs(reading.value) : creal(reading.value);
            terms[count] = reading.size;
        }
    }
    *out = (Slack){cone->kind == CONE_FREE ? CONE_FREE : CONE_NONNEGATIVE,
                   {.order = count, .count = count},
                   .values = values,
                   .terms = terms};
    return LMI_OK;
}

/* The symmetric part of an LMI, on a pattern. */
static lmi_error read_lmi(Arena *arena, Point *point, Index constraint, Block pattern, Slack *out)
{
    const Expr *expr = point_origin(point, constraint)->expr;
    double *values = NULL;
    double *terms = NULL;
    ALLOCATE(arena, values, pattern.count);
    ALLOCATE(arena, terms, pattern.count);
    for (Index k = 0; k < pattern.count; k++) {
        Reading entry = {0};
        TRY(forward_entry(point->forward, expr, pattern.row[k], pattern.col[k], &entry));
        Reading mirror = entry;
        if (pattern.row[k] != pattern.col[k])
            TRY(forward_entry(point->forward, expr, pattern.col[k], pattern.row[k], &mirror));
        values[k] = creal(entry.value) / 2 + creal(mirror.value) / 2;
        terms[k] = fmax(entry.size, mirror.size);
    }
    *out = (Slack){CONE_SEMIDEFINITE, pattern, .values = values, .terms = terms};
    return LMI_OK;
}

/* A solution knows it only on its cliques. */
static lmi_error read_open_cone(Arena *arena, const Point *point, Index constraint, Slack *out)
{
    const Block *block = point_block(point, constraint);
    double *values = NULL;
    double *terms = NULL;
    TRY(point_open_values(arena, point, constraint, &values, &terms));
    *out = (Slack){CONE_SEMIDEFINITE, *block, .values = values, .terms = terms};
    return block_cliques_suffice(arena, block, values, &out->is_partial);
}

/* A point that has no solution behind it was given whole. */
static lmi_error read_slack(Arena *arena, Point *point, Index constraint, Slack *out)
{
    const Cone *cone = point_cone(point, constraint);
    Block pattern = cone_pattern(point_problem(point), point_origin(point, constraint)->cone);
    if (cone->kind != CONE_SEMIDEFINITE)
        return read_entries(arena, point, constraint, out);
    if (cone->open && point->solution)
        return read_open_cone(arena, point, constraint, out);
    if (cone->open)
        TRY(block_whole_pattern(arena, cone->order, &pattern));
    return read_lmi(arena, point, constraint, pattern, out);
}

static lmi_error margin_of(Arena *arena, const Slack *slack, double *margin)
{
    const Block *block = &slack->pattern;
    if (slack->is_partial)
        return block_smallest_eigenvalue(arena, block, slack->values, margin);
    if (slack->kind == CONE_SEMIDEFINITE)
        return triangle_smallest_eigenvalue(arena,
                                            &(Triangle){block->order, block->count, block->row, block->col,
                                                        .value = slack->values,
                                                        .is_sampled = slack->is_sampled},
                                            margin);
    *margin = INFINITY;
    for (Index p = 0; p < block->count; p++)
        *margin = least(*margin, slack->kind == CONE_FREE ? 0 - slack->values[p] : slack->values[p]);
    return LMI_OK;
}

/* sqrt(x) >= 0 is not met where x < 0. Gives 0 if every such argument is in its domain. */
static lmi_error find_shortfall(Point *point, Index constraint, double *out)
{
    const Origin *origin = point_origin(point, constraint);
    *out = 0;
    for (Index k = 0; k < origin->domain_count; k++) {
        double shortfall = 0;
        TRY(forward_shortfall(point->forward, origin->domains[k], &shortfall));
        *out = fmin(*out, shortfall);
    }
    return LMI_OK;
}

lmi_error point_margin(Point *point, Index constraint, double *margin)
{
    Arena *scratch = NULL;
    Slack slack;
    double shortfall = 0;
    bool is_sampled = false;
    TRY(arena_child(point->arena, &scratch));
    TRY(read_slack(scratch, point, constraint, &slack));
    slack.is_sampled = point->solution && point_block(point, constraint)->vectors ? &is_sampled : NULL;
    TRY(margin_of(scratch, &slack, margin));
    TRY(find_shortfall(point, constraint, &shortfall));
    *margin = shortfall < 0 ? least(*margin, shortfall) : *margin;
    arena_free(scratch);
    return LMI_OK;
}

/* Without a margin beyond rounding, a matrix that is singular for every value of its variables could pass by
 * luck. */
static lmi_error holds_strictly(Point *point, Index constraint, bool *holds)
{
    Arena *scratch = NULL;
    Slack slack;
    TRY(arena_child(point->arena, &scratch));
    TRY(read_slack(scratch, point, constraint, &slack));
    TRY(slack_is_interior(scratch, &slack, DOUBLE_ROUNDING, 0, holds));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error point_meets(Point *point, Index constraint, double tolerance, bool *holds)
{
    Arena *scratch = NULL;
    Slack slack;
    double *terms = NULL;
    double shortfall = 0;
    TRY(find_shortfall(point, constraint, &shortfall));
    *holds = shortfall == 0;
    if (point->model->constraints[constraint].strict)
        return *holds ? holds_strictly(point, constraint, holds) : LMI_OK;
    TRY(arena_child(point->arena, &scratch));
    TRY(read_slack(scratch, point, constraint, &slack));
    DUPLICATE(scratch, terms, slack.terms, slack.pattern.count);
    for (Index p = 0; p < slack.pattern.count; p++)
        terms[p] += 1;
    slack.terms = terms;
    TRY(slack_is_within(scratch, &slack, tolerance, holds));
    *holds &= shortfall >= -tolerance * fmax(vector_largest(slack.pattern.count, terms), 1);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error model_holds_strictly(Arena *arena, const Model *model, const Solution *point, bool *holds)
{
    Arena *scratch = NULL;
    Point at;
    TRY(arena_child(arena, &scratch));
    TRY(point_start(scratch, model, point, NULL, &at));
    *holds = true;
    for (Index k = 0; *holds && k < model->summary.constraint_count; k++)
        if (model->constraints[k].strict)
            TRY(holds_strictly(&at, k, holds));
    arena_free(scratch);
    return LMI_OK;
}
