/* Times the projection on the iterates of real solves, beside a loop of dsyevd on the same cliques and
 * threads.
 *
 * usage: projection TOLERANCE PROBLEM.dat-s... */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/admm/state.h"
#include "src/base/clock.h"
#include "src/io/problem_file.h"
#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/threads.h"
#include "src/linalg/vector.h"
#include "src/solve/formulation.h"
#include "src/solve/plan.h"

enum { THREADS = 2, SAMPLE_EVERY = 10 };

typedef struct {
    Eigen *eigen;
    double *square, *values, *product;
} Scratch;

typedef struct {
    Admm *admm;
    Team *team;
    Projector *alone, *together;
    Scratch scratch[THREADS];
    Index *by_size; /* the pieces, largest first */
    double *out;
    double alone_seconds, together_seconds, plain_seconds, samples, iterations;
} Trial;

static void project_plainly(void *data, Index task, Index member)
{
    const Trial *trial = data;
    Piece piece = trial->admm->d.pieces[trial->by_size[task] % trial->admm->d.piece_count];
    const Scratch *s = &trial->scratch[member];
    const double *in = trial->admm->v + piece.first;
    double *out = trial->out + piece.first;
    Index n = piece.order;
    if (piece.kind != CONE_SEMIDEFINITE)
        return;
    for (Index j = 0; j < n; j++)
        for (Index i = j; i < n; i++)
            s->square[i + j * n] = *in++ * (i == j ? 1 : M_SQRT1_2);
    eigen_decompose(s->eigen, n, s->square, s->values);
    Index first = n;
    for (; first > 0 && s->values[first - 1] > 0; first--)
        vector_scale(n, sqrt(s->values[first - 1]), s->square + (first - 1) * n);
    dense_gram(1, dense_view(n, n - first, s->square + first * n), 0, dense_square(n, s->product));
    for (Index j = 0; j < n; j++)
        for (Index i = j; i < n; i++)
            *out++ = s->product[i + j * n] * (i == j ? 1 : M_SQRT2);
}

static double time_projector(Trial *trial, Projector *projector)
{
    double begun = clock_seconds();
    projector_allow_error(projector, trial->admm->allowed_error);
    (void)projector_run(projector, trial->admm->v, trial->out);
    return clock_seconds() - begun;
}

static int time_iterate(const lmi_progress *progress, void *user)
{
    Trial *trial = user;
    trial->alone_seconds += time_projector(trial, trial->alone);
    trial->together_seconds += time_projector(trial, trial->together);
    trial->iterations++;
    if (progress->iteration % SAMPLE_EVERY == SAMPLE_EVERY / 2) {
        double begun = clock_seconds();
        team_run(trial->team, trial->admm->d.piece_count, project_plainly, trial);
        trial->plain_seconds += clock_seconds() - begun;
        trial->samples++;
    }
    return 0;
}

static lmi_error accept_first(void *data, const Solution *solution, Offer offer, bool *accepted)
{
    (void)data;
    (void)solution;
    *accepted = offer == OFFER_POINT;
    return LMI_OK;
}

static lmi_error prepare(Arena *arena, const Problem *problem, Trial *trial)
{
    AdmmPlan plan;
    TRY(plan_admm(arena, problem, &(Options){0}, &plan));
    TRY(team_new(arena, THREADS, &trial->team));
    TRY(admm_new(arena, problem, plan.trees, trial->team, &trial->admm));
    const Decomposition *d = &trial->admm->d;
    Index n = plan.cliques.largest;
    TRY(projector_new(arena, d, NULL, &trial->alone));
    TRY(projector_new(arena, d, trial->team, &trial->together));
    ALLOCATE(arena, trial->out, d->slot_count);
    ALLOCATE(arena, trial->by_size, d->piece_count);
    for (Index k = 0; k < d->piece_count; k++)
        trial->by_size[k] = index_max(n - d->pieces[k].order, 0) * d->piece_count + k;
    index_sort(trial->by_size, d->piece_count);
    for (Scratch *s = trial->scratch; s < trial->scratch + THREADS; s++) {
        TRY(eigen_new(arena, n, &s->eigen));
        ALLOCATE(arena, s->square, n * n);
        ALLOCATE(arena, s->product, n * n);
        ALLOCATE(arena, s->values, n);
    }
    return LMI_OK;
}

static lmi_error run_trial(Arena *arena, const char *file, double tolerance)
{
    Context *context = arena_context(arena);
    ProblemFile given;
    Formulation formulation;
    Trial trial = {0};
    TRY(problem_read(arena, file, &given));
    TRY(formulate(arena, &given.problem, false, &(Options){0}, &formulation, NULL));
    TRY(prepare(arena, &formulation.standard->problem, &trial));
    context->progress = time_iterate;
    context->progress_user = &trial;
    Monitor monitor = {.context = context,
                       .deadline = INFINITY,
                       .iteration_limit = 2000,
                       .tolerance = tolerance,
                       .receive = accept_first,
                       .stop = LMI_INACCURATE};
    TRY(admm_run(trial.admm, METHOD_HSDE, NULL, INDEX_MAX, &monitor));

    const char *slash = strrchr(file, '/');
    double plain = 1e3 * trial.plain_seconds / trial.samples;
    double alone = 1e3 * trial.alone_seconds / trial.iterations;
    double together = 1e3 * trial.together_seconds / trial.iterations;
    printf("| %s | %.2f | %.2f | %.2f | %.1f | %.2f |\n", slash ? slash + 1 : file, plain, alone, together,
           plain / together, alone / together);
    return LMI_OK;
}

int main(int count, char **words)
{
    blas_use_threads(1);
    puts("Milliseconds for one projection of all cliques.\n");
    puts("| Problem | dsyevd, 2 threads | Ours, 1 thread | Ours, 2 threads | Against dsyevd | 2 threads "
         "against 1 |");
    puts("| --- | --- | --- | --- | --- | --- |");
    for (int k = 2; k < count; k++) {
        Context context = {0};
        Arena *arena = NULL;
        if (arena_new(&context, &arena) != LMI_OK ||
            run_trial(arena, words[k], strtod(words[1], NULL)) != LMI_OK) {
            (void)fprintf(stderr, "%s: %s\n", words[k], context.diagnostic.message);
            return EXIT_FAILURE;
        }
        arena_free(arena);
    }
    return EXIT_SUCCESS;
}
