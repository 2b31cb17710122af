#include "src/admm/projector.h"

#include <math.h>
#include <stdlib.h>

#include "src/linalg/lanes.h"
#include "src/linalg/project.h"
#include "src/linalg/vector.h"

enum { LARGEST_LANE_ORDER = 96 };

/* A run of cliques that are projected together: several in lanes, or one by LAPACK. */
typedef struct {
    Index first, count;
} Job;

typedef struct {
    void *lanes;
    ExactProjection *exact;
} Workspace;

struct Projector {
    Side side;
    Team *team;
    LaneKernel kernel;
    Index clique_count, vector_count, job_count;
    Piece *cliques; /* largest first */
    Piece *vectors;
    Job *jobs;
    Workspace *workspaces;
    bool worth_threads;
    const double *in;
    double *out;
};

double projection_cost(Index order, Index shared)
{
    (void)shared;
    double n = (double)order;
    return 1e-7 + 1.6e-8 * n * n + 1.2e-10 * n * n * n;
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

static lmi_error plan_jobs(Arena *arena, Projector *p)
{
    double seconds = 0;
    ALLOCATE(arena, p->jobs, p->clique_count);
    for (Index first = 0; first < p->clique_count;) {
        bool in_lanes = p->cliques[first].order <= LARGEST_LANE_ORDER;
        Index count = in_lanes ? index_min(p->kernel.lanes, p->clique_count - first) : 1;
        p->jobs[p->job_count++] = (Job){first, count};
        seconds += (double)count * projection_cost(p->cliques[first].order, 0);
        first += count;
    }
    p->worth_threads = seconds > 1e-4 && p->job_count > 1;
    return LMI_OK;
}

lmi_error projector_new(Arena *arena, const Decomposition *decomposition, Team *team, Projector **out)
{
    Projector *p = NULL;
    LaneKernel kernels[LANE_KERNELS];
    ALLOCATE(arena, p, 1);
    lane_kernels(kernels);
    *p = (Projector){.kernel = kernels[0]};
    TRY(sort_pieces(arena, decomposition, p));
    TRY(plan_jobs(arena, p));
    p->team = p->worth_threads ? team : NULL;

    Index largest = p->clique_count > 0 ? p->cliques[0].order : 1;
    ALLOCATE(arena, p->workspaces, team_size(p->team));
    for (Index k = 0; k < team_size(p->team); k++) {
        char *lanes = NULL;
        ALLOCATE(arena, lanes, lane_work_size(index_min(largest, LARGEST_LANE_ORDER)));
        p->workspaces[k].lanes = lanes;
        TRY(exact_projection_new(arena, largest, &p->workspaces[k].exact));
    }
    *out = p;
    return LMI_OK;
}

void projector_set_side(Projector *projector, Side side)
{
    projector->side = side;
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
    return p->kernel.project(&batch, work);
}

static void run_job(void *data, Index task, Index member)
{
    const Projector *p = data;
    Job job = p->jobs[task];
    const Workspace *workspace = &p->workspaces[member];
    if (p->cliques[job.first].order <= LARGEST_LANE_ORDER && project_in_lanes(p, job, workspace->lanes))
        return;
    for (Index k = job.first; k < job.first + job.count; k++)
        project_exactly(workspace->exact, p->cliques[k].order, p->in + p->cliques[k].first,
                        p->out + p->cliques[k].first);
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

void projector_run(Projector *projector, const double *in, double *out)
{
    projector->in = in;
    projector->out = out;
    team_run(projector->team, projector->job_count, run_job, projector);
    for (Index k = 0; k < projector->vector_count; k++) {
        Piece piece = projector->vectors[k];
        project_vector(piece, projector->side, in + piece.first, out + piece.first);
    }
}
