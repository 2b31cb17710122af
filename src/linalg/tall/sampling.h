/* Whether a large sparse matrix is positive definite, by conjugate gradients on random right-hand sides. */
#ifndef LMI_LINALG_TALL_SAMPLING_H
#define LMI_LINALG_TALL_SAMPLING_H

#include "src/linalg/tall/tall.h"

enum { SAMPLES = 8 };

typedef enum {
    SAMPLING_UNDECIDED,
    SAMPLING_DEFINITE, /* a matrix that is not gets this answer with a chance below 1e-14 */
    SAMPLING_NOT_DEFINITE
} SamplingState;

typedef struct Sampler Sampler;

/* Overwrites the matrix's values and diagonal, and goes on using the matrix. Its diagonal must be positive
 * without the update. */
lmi_error sampler_new(Arena *arena, Adjacency *m, uint64_t seed, Sampler **out);

/* Goes on for at most this many steps. */
lmi_error sampler_run(Sampler *sampler, Index steps, SamplingState *state);

/* The predicted time of a step. */
double sampler_step_seconds(const Adjacency *m);

/* After SAMPLING_NOT_DEFINITE: an entry of SAMPLES vectors that lie mostly along the lowest eigenvectors.
 * The first has no positive curvature. */
double sampler_direction(const Sampler *sampler, Index row, Index sample);

/* After SAMPLING_DEFINITE: about the least eigenvalue of the matrix, scaled to a unit diagonal. */
lmi_error sampler_least_eigenvalue(Arena *arena, const Sampler *sampler, double *least);

#endif
