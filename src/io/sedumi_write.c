#include <math.h>

#include "src/base/sort.h"
#include "src/io/mat/write.h"
#include "src/io/sedumi.h"
#include "src/linalg/vector.h"

enum { CONE_KINDS = CONE_SEMIDEFINITE + 1 };

/* Where the cones lie in x. */
typedef struct {
    const Problem *problem;
    Index *first; /* of each cone */
    Index unit;   /* the place of the scalar fixed at 1, or NO_INDEX */
    Index length;
    MatNode K;
} Layout;

/* SeDuMi takes no second-order cone of one entry. */
static ConeKind written_kind(const Cone *cone)
{
    return cone->kind == CONE_SECOND_ORDER && cone->order == 1 ? CONE_NONNEGATIVE : cone->kind;
}

static lmi_error place_cones(Arena *arena, Layout *layout, ConeKind kind)
{
    static const char *const fields[CONE_KINDS] = {"f", "l", "q", "s"};
    const Problem *problem = layout->problem;
    double *orders = NULL;
    Index count = 0;
    Index start = layout->length;
    ALLOCATE(arena, orders, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        if (written_kind(cone) != kind || cone->order == 0)
            continue;
        layout->first[k] = layout->length;
        layout->length += sedumi_length(cone);
        orders[count++] = (double)cone->order;
    }
    if (kind == CONE_NONNEGATIVE && sedumi_adds_unit(problem))
        layout->unit = layout->length++;
    if (kind == CONE_FREE || kind == CONE_NONNEGATIVE)
        return mat_add_numbers(arena, &layout->K, fields[kind], &(double){(double)(layout->length - start)},
                               1);
    return mat_add_numbers(arena, &layout->K, fields[kind], orders, count);
}

/* The places in x of an entry and of its mirror image; the second is NO_INDEX on the diagonal. */
static void find_places(const Cone *cone, Index first, Index row, Index col, Index places[2])
{
    places[0] = first + row + (cone->kind == CONE_SEMIDEFINITE ? col * cone->order : 0);
    places[1] = row == col ? NO_INDEX : first + col + row * cone->order;
}

static void append_entry(Sparse *to, Index col, const Index places[2], double value)
{
    for (int k = 0; k < 2 && places[k] != NO_INDEX && value != 0; k++) {
        to->row[to->start[col + 1]] = places[k];
        to->value[to->start[col + 1]++] = value;
    }
}

typedef struct {
    Index row;
    double value;
} Pair;

static int compare_rows(const void *a, const void *b)
{
    Index first = ((const Pair *)a)->row;
    Index second = ((const Pair *)b)->row;
    return (first > second) - (first < second);
}

/* sparse_sort would take room for each of the n² rows. */
static lmi_error sorted_datum(Arena *arena, Sparse *sparse, Datum *out)
{
    Pair *pairs = NULL;
    ALLOCATE(arena, pairs, sparse_count(sparse));
    for (Index p = 0; p < sparse_count(sparse); p++)
        pairs[p] = (Pair){sparse->row[p], sparse->value[p]};
    for (Index j = 0; j < sparse->cols; j++)
        TRY(sort_items(arena, pairs + sparse->start[j], sparse->start[j + 1] - sparse->start[j],
                       sizeof *pairs, compare_rows));
    for (Index p = 0; p < sparse_count(sparse); p++) {
        sparse->row[p] = pairs[p].row;
        sparse->value[p] = pairs[p].value;
    }
    *out = (Datum){.matrix = {sparse->rows, sparse->cols, sparse->start, sparse->row, sparse->value, NULL}};
    return LMI_OK;
}

static lmi_error place_entries(Arena *arena, const Layout *layout, Index (**places)[2])
{
    const Problem *problem = layout->problem;
    ALLOCATE(arena, *places, problem_entries(problem));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            find_places(cone, layout->first[k], problem->row[e], problem->col[e], (*places)[e]);
    }
    return LMI_OK;
}

/* At has a column for each constraint, so its size does not grow with n². */
static lmi_error make_coefficients(Arena *arena, const Layout *layout, Index (*places)[2], Datum *out)
{
    Sparse rows;
    Sparse At;
    TRY(sparse_transpose(arena, &layout->problem->A, &rows));
    TRY(sparse_new(arena, layout->length, rows.cols + (layout->unit != NO_INDEX), 2 * sparse_count(&rows) + 1,
                   &At));
    for (Index i = 0; i < rows.cols; i++) {
        At.start[i + 1] = At.start[i];
        for (Index p = rows.start[i]; p < rows.start[i + 1]; p++)
            append_entry(&At, i, places[rows.row[p]], rows.value[p]);
    }
    if (layout->unit != NO_INDEX) {
        At.start[At.cols] = At.start[rows.cols];
        append_entry(&At, rows.cols, (Index[]){layout->unit, NO_INDEX}, 1);
    }
    return sorted_datum(arena, &At, out);
}

/* The objective's scale goes into c if the primal side was asked, and otherwise into b. */
static double factor_of(const Problem *problem, Side side)
{
    return problem->asked == side ? fabs(problem->scale) : 1;
}

static lmi_error make_cost(Arena *arena, const Layout *layout, Index (*places)[2], Datum *out)
{
    const Problem *problem = layout->problem;
    Sparse c;
    TRY(sparse_new(arena, layout->length, 1, 2 * problem_entries(problem) + 1, &c));
    for (Index e = 0; e < problem_entries(problem); e++)
        append_entry(&c, 0, places[e], factor_of(problem, SIDE_PRIMAL) * problem->c[e]);
    append_entry(&c, 0, (Index[]){layout->unit, NO_INDEX},
                 problem->scale > 0 ? problem->offset : -problem->offset);
    return sorted_datum(arena, &c, out);
}

static lmi_error make_right_side(Arena *arena, const Layout *layout, Datum *out)
{
    const Problem *problem = layout->problem;
    Matrix b = {.rows = problem_constraints(problem) + (layout->unit != NO_INDEX), .cols = 1};
    ALLOCATE(arena, b.re, b.rows);
    for (Index i = 0; i < b.rows; i++)
        b.re[i] = i < problem_constraints(problem) ? factor_of(problem, SIDE_DUAL) * problem->b[i] : 1;
    *out = (Datum){.matrix = b};
    return LMI_OK;
}

lmi_error sedumi_write(Arena *arena, const Problem *problem, const Output *output)
{
    Arena *scratch = NULL;
    Layout layout = {.problem = problem, .unit = NO_INDEX, .K = {.name = "K", .kind = MAT_STRUCT}};
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, layout.first, problem->cone_count);
    for (int kind = 0; kind < CONE_KINDS; kind++)
        TRY(place_cones(scratch, &layout, (ConeKind)kind));
    if (layout.length > MAT_LARGEST)
        return FAIL(output->context, NOWHERE,
                    "cannot write %s: SeDuMi's x would have %ld entries, and a MAT-file takes at most %d; "
                    "use --decompose, or another format",
                    output->name, layout.length, MAT_LARGEST);

    Index(*places)[2] = NULL;
    MatNode variables[] = {{.name = "At"}, {.name = "b"}, {.name = "c"}, layout.K};
    TRY(place_entries(scratch, &layout, &places));
    TRY(make_coefficients(scratch, &layout, places, &variables[0].datum));
    TRY(make_right_side(scratch, &layout, &variables[1].datum));
    TRY(make_cost(scratch, &layout, places, &variables[2].datum));
    TRY(mat_write(scratch, &(MatNode){.kind = MAT_STRUCT, .count = 4, .items = variables}, output));
    arena_free(scratch);
    return LMI_OK;
}

/* The rotation is its own inverse. */
static void rotate_back(const Cone *cone, double *values)
{
    if (!cone->rotated)
        return;
    double sum = values[0] + values[1];
    values[1] = M_SQRT1_2 * (values[0] - values[1]);
    values[0] = M_SQRT1_2 * sum;
}

static lmi_error append_slack(Arena *arena, const Cone *cone, const Block *block, Index first, Sparse *z)
{
    double *values = NULL;
    DUPLICATE(arena, values, block->z, block->count);
    rotate_back(cone, values);
    for (Index k = 0; k < block->count; k++) {
        Index places[2];
        find_places(cone, first, block->row[k], block->col[k], places);
        append_entry(z, 0, places, values[k]);
    }
    return LMI_OK;
}

lmi_error sedumi_solution(Arena *arena, const Problem *problem, const RealForm *real_form,
                          const Solution *point, Completion complete, Dataset *out)
{
    Matrix x = {.cols = 1};
    Matrix y = {.rows = problem_constraints(problem), .cols = 1, .re = point->y};
    Sparse z;
    Index stored = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        x.rows += sedumi_length(&problem->cones[k]);
        stored += 2 * point->blocks[k].count;
    }
    ALLOCATE(arena, x.re, x.rows);
    TRY(sparse_new(arena, x.rows, 1, stored, &z));
    for (Index k = 0, first = 0; k < problem->cone_count; first += sedumi_length(&problem->cones[k++])) {
        const Cone *cone = &problem->cones[k];
        const Block *block = &point->blocks[k];
        if (cone->kind == CONE_SEMIDEFINITE)
            TRY(complete(arena, block, block->x, x.re + first));
        else
            vector_copy(cone->order, block->x, x.re + first);
        rotate_back(cone, x.re + first);
        TRY(append_slack(arena, cone, block, first, &z));
    }
    NamedDatum values[] = {{"x", {.matrix = x}}, {"y", {.matrix = y}}, {.name = "z"}};
    TRY(sorted_datum(arena, &z, &values[2].value));
    if (real_form)
        TRY(sedumi_make_complex(arena, real_form, values));
    out->count = 3;
    DUPLICATE(arena, out->items, values, out->count);
    return LMI_OK;
}
