/* Vector kernels that project symmetric matrices on the semidefinite cone.
 *
 * Matrices are lower triangles packed by columns, with entries off the diagonal multiplied by sqrt(2). The
 * error of a result is a small multiple of the kernel's precision times the matrix's norm. A kernel that
 * cannot keep that, or whose squares would overflow or underflow, returns false and writes nothing. */
#ifndef LMI_LINALG_PROJECT_KERNELS_H
#define LMI_LINALG_PROJECT_KERNELS_H

#include "src/base/team.h"
#include "src/linalg/instruction_sets.h"

enum { MOST_LANES = 16 };

typedef struct {
    Index count;
    Index order[MOST_LANES];
    const double *in[MOST_LANES];
    double *out[MOST_LANES];
} LaneBatch;

/* The eigenpairs on the smaller side of zero, as project_one found them. */
typedef struct {
    bool positive;
    Index count;
    Index room;      /* if there are at most this many... */
    double *vectors; /* ...their vectors are written here, by columns */
} SmallerSide;

/* What the projection of one matrix may use. */
typedef struct {
    void *memory;
    Team *team; /* shares a large matrix's work; may be NULL */
    const Context *context;
} KernelMeans;

typedef struct {
    const char *name;
    Index lanes;

    /* Small matrices, one to each lane. */
    bool (*project_batch)(const LaneBatch *batch, void *work);

    /* One matrix, with lanes along its columns. It also gives up on a stop. */
    bool (*project_one)(Index order, const double *in, double *out, SmallerSide *side, KernelMeans means);
} ProjectionKernel;

/* The kernels that this processor can run, fastest first. Returns their number. */
Index projection_kernels(Precision precision, ProjectionKernel *kernels);

/* The bytes of `work` that any kernel needs. */
Index batch_work_size(Index largest_order);
Index single_work_size(Index largest_order);

#endif
