/* A primal-dual predictor-corrector method on the homogeneous self-dual embedding (Ye, Todd and Mizuno,
 * 1994):
 *
 *     A(X) = tau b,    A*(y) + Z = tau C,    b'y - <C,X> = kappa,    tau, kappa >= 0. */
#ifndef LMI_IPM_IPM_H
#define LMI_IPM_IPM_H

#include "src/base/team.h"
#include "src/sdp/monitor.h"

typedef struct Ipm Ipm;

/* An iteration in double-double takes about this many times as long as one in double. */
#define QUAD_SLOWDOWN 30

/* What an iteration is predicted to take; the seconds are those in double. */
typedef struct {
    double seconds, bytes;
    double plain_seconds; /* without any use of matrix variables */
    bool is_iterative;    /* it does without a Schur complement */
    bool has_start;       /* it needs no feasible point to start from */
} IpmCost;

/* An iterate over its tau: y, Z, and all of each cone's X. */
typedef struct {
    Index count;
    double *numbers;
} IpmPoint;

/* Either may be NULL. */
typedef struct {
    const double *y;      /* without `last`, a cone that holds strictly there does so at every iterate */
    const IpmPoint *last; /* the solution of a problem with the same pattern */
} IpmStart;

typedef struct {
    /* Analyzes the problem. Its large arrays come only with `run`. */
    lmi_error (*analyze)(Arena *arena, const Problem *problem, Team *team, Ipm **out);

    IpmCost (*cost)(const Ipm *ipm);

    /* Iterates until the monitor says stop, or until it stalls; it then offers its best point. Once for each
     * Ipm. If a start near the last solution leads nowhere, it starts again without that. */
    lmi_error (*run)(Ipm *ipm, IpmStart start, Monitor *monitor);

    /* Leaves `out` empty if the iterate is more a ray than a point. */
    lmi_error (*last_point)(Arena *arena, const Ipm *ipm, IpmPoint *out);
} IpmMethod;

/* In double, and in double-double. The second offers solutions with a low part. */
extern const IpmMethod double_ipm, quad_ipm;

/* About the seconds that an iteration spends on a block with this many sparse constraints, in a Schur
 * complement that is sparse or dense. */
double ipm_block_seconds(Index order, double constraints, bool sparse);

/* The same for a clique after conversion. */
double ipm_clique_cost(Index order, Index ties);

/* In place of `double_ipm.analyze`. It leaves `out` NULL unless the problem has an inequality of Lyapunov's
 * kind, whose structure it then uses. Only if it `may_iterate` does it do without the Schur complement. */
lmi_error ipm_analyze_structure(Arena *arena, const Problem *problem, Team *team, bool may_iterate,
                                Ipm **out);

#endif
