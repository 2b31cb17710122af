/* What the interior-point method asks of a cone.
 *
 * Linearized complementarity reads  dX + H(dZ) = R.  Z never leaves the cone's pattern, so arrays here hold
 * the cone's entries. A semidefinite cone keeps all of X and dX itself, and shows them on its pattern. */
#ifndef LMI_IPM_CONE_H
#define LMI_IPM_CONE_H

#include "src/base/team.h"
#include "src/ipm/schur.h"
#include "src/sdp/solution.h"

/* Scratch that all cones share. */
typedef struct {
    Team *team;
    const Context *context;
    Real *square[3];
    BoundaryWork boundary;
    Real **assembly; /* for each member of the team */
} ConeWork;

/* The lengths of a step in X, and in y and Z. */
typedef struct {
    double primal, dual;
} Steps;

typedef struct IpmCone IpmCone;

typedef struct {
    /* Sets the cone's needs; then its element and what that needs, which may be NULL. Then allocates its
     * state. */
    lmi_error (*analyze)(Arena *arena, IpmCone *c);
    lmi_error (*analyze_schur)(Arena *arena, IpmCone *c);
    lmi_error (*allocate)(Arena *arena, IpmCone *c);

    /* Sets X = mu inv(Z); false if Z is not interior. */
    bool (*centre)(IpmCone *c, Real mu);

    /* Prepares H at the current point; false if that is not interior. */
    bool (*factor)(IpmCone *c);
    void (*apply)(IpmCone *c, const Real *v, Real *out); /* H(v) */

    /* The cone's part of M, or an R with R'R that part. A stop may leave them unfinished. */
    void (*add_schur)(IpmCone *c, Schur *schur);
    void (*write_root)(IpmCone *c, Dense rows);

    /* Sets R, and shows it in `aim`. The predictor aims at 0. The corrector aims at the central point of
     * `mu`, less the second-order term of the dX and dZ that are there. */
    void (*aim)(IpmCone *c, Real mu, bool corrector);
    void (*direct)(IpmCone *c);               /* dX = R - H(dZ) */
    void (*amend)(IpmCone *c, const Real *v); /* dX += H(v) */

    /* The same for v = A*(u), given the root times u. */
    void (*amend_by_root)(IpmCone *c, const Real *image);

    void (*limit_steps)(IpmCone *c, Steps *steps); /* so that X and Z stay in the cone */
    void (*advance)(IpmCone *c, Real step);        /* X += step dX */

} ConeKernel;

struct IpmCone {
    const ConeKernel *kernel;
    const Problem *problem;
    const Cone *cone;
    Element *element;
    ConeWork *work;
    Real *x, *z, *dx, *dz, *aim, *spare;
    Real *whole_x; /* x itself, or a semidefinite cone's dense X, which `advance` shows in x */
    Index whole_count;
    void *own;

    Index degree; /* its share of the barrier parameter */
    Index weight; /* of its barrier, which multiplies mu and the degree */
    Index root_rows;
    Index assembly_room;
    double seconds, bytes; /* of an iteration */
    bool has_products;     /* its part of M is assembled elsewhere */
    bool careful;          /* spend time on keeping digits */
};

extern const ConeKernel free_kernel, nonnegative_kernel, second_order_kernel, semidefinite_kernel;

/* dX += sym(change), which it overwrites. */
void semidefinite_add_to_dx(IpmCone *c, Dense change);

/* A matrix W for which W V W is near H(V), as that of Nesterov and Todd is. Only in double. */
void semidefinite_scaling(const IpmCone *c, Dense w);

/* The Cholesky factor of X, or of Z. Only in double. */
Dense semidefinite_factor(const IpmCone *c, bool of_x);

/* The parts of a kernel that are the same for every cone of vectors. */
void vector_cone_direct(IpmCone *c);
void vector_cone_amend(IpmCone *c, const Real *v);
void vector_cone_advance(IpmCone *c, Real step);

/* The cone's columns of A, transposed: a column for each constraint that touches the cone, listed in
 * `constraint`, and a row for each of its entries. */
lmi_error cone_constraints(Arena *arena, const IpmCone *c, Sparse *out, Index **constraint);

#endif
