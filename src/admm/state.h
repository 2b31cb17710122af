/* What the ADMM algorithms share.
 *
 * They work in scaled coordinates: position p holds scale[p] × X, and C and Z are scaled to keep inner
 * products. The whole state of an algorithm is the vector v that it projects. The projection and what it cuts
 * off are the cliques' copies of X and Z, one way round or the other. */
#ifndef LMI_ADMM_STATE_H
#define LMI_ADMM_STATE_H

#include "src/admm/admm.h"
#include "src/admm/anderson.h"
#include "src/admm/consensus.h"
#include "src/admm/kkt.h"
#include "src/admm/projector.h"

#define RELAXATION 1.6

typedef struct {
    Index next_update;
    float *x_mark, *z_mark; /* the copies at the last update */
} PenaltyHistory;

/* The self-dual embedding has one more slot, which holds weight × tau, or minus kappa / (rho weight). */
typedef struct {
    double weight;
    double tau;    /* from the linear step; 1 in the other algorithms */
    double *x, *y; /* the linear step for tau = 1 alone, on the problem's entries */
    double pivot;  /* its effect on the gap */
    double length; /* at which v is kept */
} Embedding;

/* The scaled C, where it is not zero. */
typedef struct {
    Index count;
    Index *position;
    double *value;
} Costs;

struct Admm {
    Arena *arena;
    const Problem *problem;
    Method algorithm;
    Decomposition d;
    double *scale;   /* of X */
    double *z_scale; /* Z = z_scale × its scaled value */
    Costs c;
    double *inverse_d;
    Consensus *consensus;
    double b_norm, c_norm;
    Kkt *kkt;
    Projector *projector;
    Anderson *anderson;

    Embedding embedding;
    double first_rho, typical_size; /* of X */
    double rho;
    PenaltyHistory penalty;
    double *v, *projected, *step; /* on slots */
    double v_squares, allowed_error;
    double *x, *y; /* from the linear step */
    double *z;     /* on positions; set by admm_estimate */

    double best_error;
    double *best_x, *best_y, *best_z;
};

/* The cliques' copies of X and Z. X and y themselves are multiples of the linear step's x and y. */
typedef struct {
    VectorSum x_copies, z_copies;
    double x_factor, y_factor;
} Reading;

double admm_c_dot(const Admm *admm, const double *x);

Reading admm_reading(const Admm *admm);

/* The same without the division by tau, for a ray. */
Reading admm_ray_reading(const Admm *admm);

/* Begins an algorithm at `start`, or else at v = 0 and tau = 1. */
lmi_error admm_begin(Admm *admm, Method algorithm, const AdmmPoint *start);

/* Brings the embedding up to date after rho and v have changed. */
lmi_error embedding_refresh(Admm *admm);

/* One pass of the algorithm: from v, sets `projected`, x, y and the step that v should take. */
lmi_error admm_iterate(Admm *admm);

typedef struct {
    Residuals residuals;
    double value_error; /* relative */
    double objective;
} Estimate;

/* Sets z, and estimates the residuals of the unscaled point. */
Estimate admm_estimate(Admm *admm, Reading r);

lmi_error penalty_start(Arena *arena, Admm *admm);

/* Changes rho if that is due. It then also sets v. */
lmi_error penalty_update(Admm *admm, Index iteration, bool *changed);

#endif
