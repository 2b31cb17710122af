#include "src/admm/projector.h"

#include <math.h>
#include <stdlib.h>

#include "src/linalg/project/exact.h"
#include "src/linalg/project/kernels.h"
#include "src/linalg/project/subspace.h"
#include "src/linalg/vector.h"

enum { LARGEST_LANE_ORDER = 48, SMALLEST_SHARED_ORDER = 400 };
#define SECONDS_WORTH_THREADS 5e-5
#define SINGLE_PRECISION_ERROR 1e-6

/* A run of cliques that one kernel call projects. */
typedef struct {
    Index first, count;
} Job;

typedef struct {
    ProjectionKernel kernel;
    Index count;
    Job *jobs;
} Schedule;

typedef struct {
    char *kernel;
    ExactProjection *exact;
    SubspaceWork *subspace;
} Workspace;

struct Projector {
    Side side;
    const Context *context;
    Team *team;
    Index clique_count, vector_count;
    Piece *cliques; /* largest first */
    Piece *vectors;
    Subspace **subspaces; /* of each clique, or NULL */
    Index shared_count;   /* the first cliques are too large for one thread */
    Schedule schedules[PRECISIONS];
    const Schedule *schedule;
    Workspace *workspaces;
    double allowed_error;
    const double *in;
    double *out;
};

/* Fitted to the kernels in single precision. Half of the square term is the rest of the iteration. */
double projection_cost(Index order, Index shared)
{
    (void)shared;
    double n = (double)order;
    return 2e-7 + 1e-8 * n * n + 3e-11 * n * n * n;
}

static int larger_first(const void *left, const void *right)
{
    const Piece *a = left;
    const Piece *b = right;
    if (a->order != b->order)
        return a->order < b->order ? 1 : -1;
    return (a->first > b->first) - (a->first < b->first);
}

static lmi_error sort_pieces(Arena *arena, const Decomposition *decomposition, Projector *p)
{
    ALLOCATE(arena, p->cliques, decomposition->piece_count);
    ALLOCATE(arena, p->vectors, decomposition->piece_count);
    for (Index k = 0; k < decomposition->piece_count; k++) {
        Piece piece = decomposition->pieces[k];
        if (piece.kind == CONE_SEMIDEFINITE && piece.order <= 1)
            piece.kind = CONE_NONNEGATIVE;
        if (piece.kind == CONE_SEMIDEFINITE)
            p->cliques[p->clique_count++] = piece;
        else
            p->vectors[p->vector_count++] = piece;
    }
    qsort(p->cliques, (size_t)p->clique_count, sizeof *p->cliques, larger_first);
    return LMI_OK;
}

/* A clique is shared if the other threads would else run out of work before it is done. Returns the total
 * cost. */
static double choose_shared(Projector *p, Index threads)
{
    double total = 0;
    for (Index k = 0; k < p->clique_count; k++)
        total += projection_cost(p->cliques[k].order, 0);
    double rest = total;
    while (p->shared_count < p->clique_count && p->cliques[p->shared_count].order >= SMALLEST_SHARED_ORDER) {
        double cost = projection_cost(p->cliques[p->shared_count].order, 0);
        if (cost * (double)threads < 1.3 * rest)
            break;
        rest -= cost;
        p->shared_count++;
    }
    return total;
}

/* A batch costs the same however few of its lanes are used, so a short one is left to the other kernel. */
static lmi_error plan_jobs(Arena *arena, const Projector *p, Precision precision, Schedule *schedule)
{
    ProjectionKernel kernels[INSTRUCTION_SETS];
    projection_kernels(precision, kernels);
    schedule->kernel = kernels[0];
    ALLOCATE(arena, schedule->jobs, p->clique_count);
    for (Index first = p->shared_count; first < p->clique_count;) {
        Index order = p->cliques[first].order;
        Index count = index_min(kernels[0].lanes, p->clique_count - first);
        Index useful = 0;
        for (Index k = first; k < first + count; k++)
            useful += p->cliques[k].order * p->cliques[k].order;
        if (order > LARGEST_LANE_ORDER || (order > 12 && 2 * useful < kernels[0].lanes * order * order))
            count = 1;
        schedule->jobs[schedule->count++] = (Job){first, count};
        first += count;
    }
    return LMI_OK;
}

static lmi_error make_workspaces(Arena *arena, Projector *p)
{
    ALLOCATE(arena, p->workspaces, team_size(p->team));
    for (Index k = 0; k < team_size(p->team); k++) {
        Index first = k == 0 ? 0 : p->shared_count;
        Index largest = first < p->clique_count ? p->cliques[first].order : 1;
        Workspace *w = &p->workspaces[k];
        ALLOCATE(
            arena, w->kernel,
            index_max(batch_work_size(index_min(largest, LARGEST_LANE_ORDER)), single_work_size(largest)));
        TRY(exact_projection_new(arena, largest, &w->exact));
        if (largest >= SMALLEST_SUBSPACE_ORDER)
            TRY(subspace_work_new(arena, largest, &w->subspace));
    }
    ALLOCATE(arena, p->subspaces, p->clique_count);
    for (Index k = 0; k < p->clique_count && p->cliques[k].order >= SMALLEST_SUBSPACE_ORDER; k++)
        TRY(subspace_new(arena, p->cliques[k].order, &p->subspaces[k]));
    return LMI_OK;
}

lmi_error projector_new(Arena *arena, const Decomposition *decomposition, Team *team, Projector **out)
{
    Projector *p = NULL;
    ALLOCATE(arena, p, 1);
    p->context = arena_context(arena);
    TRY(sort_pieces(arena, decomposition, p));
    p->team = choose_shared(p, team_size(team)) > SECONDS_WORTH_THREADS ? team : NULL;
    for (Precision precision = 0; precision < PRECISIONS; precision++)
        TRY(plan_jobs(arena, p, precision, &p->schedules[precision]));
    projector_allow_error(p, 0);
    *out = p;
    return make_workspaces(arena, p);
}

void projector_set_side(Projector *projector, Side side)
{
    projector->side = side;
}

void projector_allow_error(Projector *projector, double error)
{
    projector->allowed_error = error;
    projector->schedule =
        &projector->schedules[error >= SINGLE_PRECISION_ERROR ? PRECISION_SINGLE : PRECISION_DOUBLE];
}

static bool project_in_lanes(const Projector *p, Job job, void *work)
{
    LaneBatch batch = {.count = job.count};
    for (Index k = 0; k < job.count; k++) {
        const Piece *clique = &p->cliques[job.first + k];
        batch.order[k] = clique->order;
        batch.in[k] = p->in + clique->first;
        batch.out[k] = p->out + clique->first;
    }
    return p->schedule->kernel.project_batch(&batch, work);
}

/* The cheapest kernel first. Each that fails its own test hands on to the next. */
static void project_clique(const Projector *p, Index k, const Workspace *w, Team *team)
{
    Index order = p->cliques[k].order;
    const double *in = p->in + p->cliques[k].first;
    double *out = p->out + p->cliques[k].first;
    Subspace *subspace = p->subspaces[k];
    if (subspace && subspace_project(subspace, w->subspace, team, p->allowed_error, in, out))
        return;
    SmallerSide side = subspace ? subspace_seed_room(subspace) : (SmallerSide){0};
    bool done =
        p->schedule->kernel.project_one(order, in, out, &side, (KernelMeans){w->kernel, team, p->context});
    if (done && subspace)
        subspace_seed(subspace, side);
    if (!done && context_check(p->context) == LMI_OK)
        project_exactly(w->exact, order, in, out);
}

static void run_job(void *data, Index task, Index member)
{
    const Projector *p = data;
    Job job = p->schedule->jobs[task];
    if (context_check(p->context) != LMI_OK)
        return;
    if (job.count > 1 && project_in_lanes(p, job, p->workspaces[member].kernel))
        return;
    for (Index k = job.first; k < job.first + job.count; k++)
        project_clique(p, k, &p->workspaces[member], NULL);
}

static void project_second_order(Index order, const double *in, double *out)
{
    double length = vector_norm(order - 1, in + 1);
    vector_copy(order, in, out);
    if (length <= in[0])
        return;
    double height = fmax((in[0] + length) / 2, 0);
    vector_scale(order - 1, height > 0 ? height / length : 0, out + 1);
    out[0] = height;
}

static void project_vector(Piece piece, Side side, const double *in, double *out)
{
    if (piece.kind == CONE_SECOND_ORDER)
        project_second_order(piece.order, in, out);
    else if (piece.kind == CONE_FREE && side == SIDE_PRIMAL)
        vector_copy(piece.order, in, out);
    else if (piece.kind == CONE_FREE)
        vector_zero(piece.order, out);
    else
        for (Index i = 0; i < piece.order; i++)
            out[i] = in[i] < 0 ? 0 : in[i];
}

lmi_error projector_run(Projector *projector, const double *in, double *out)
{
    projector->in = in;
    projector->out = out;
    for (Index k = 0; k < projector->shared_count; k++) {
        TRY(context_check(projector->context));
        project_clique(projector, k, &projector->workspaces[0], projector->team);
    }
    team_run(projector->team, projector->schedule->count, run_job, projector);
    for (Index k = 0; k < projector->vector_count; k++) {
        Piece piece = projector->vectors[k];
        project_vector(piece, projector->side, in + piece.first, out + piece.first);
    }
    return context_check(projector->context);
}
