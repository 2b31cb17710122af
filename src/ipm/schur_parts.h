/* What the dense and the sparse Newton system share.
 *
 * M alone may be singular, so both factor M + F G F' for a diagonal G, and add F G q to p. */
#ifndef LMI_IPM_SCHUR_PARTS_H
#define LMI_IPM_SCHUR_PARTS_H

#include "src/ipm/dyads.h"

typedef struct {
    Real *matrix; /* m × m: columns arrive in either triangle; then the factor L, below a copy of M */
    Real *diagonal;
    Real *border;     /* inv(L) F */
    Real *complement; /* the factor of its Gram matrix */
    Dense root;
    Real *qr_work;
    Real *image; /* the last solve's L'dy, on its way to R dy */
} DenseSystem;

/* The long dyads, and then those of the free columns, are further rows of the matrix. It is quasi-definite,
 * but for one negative dyad of each long second-order cone. */
typedef struct {
    Arena *arena; /* NULL if there is no such system */
    Index size;
    Index longest; /* of the dyads that are added to M, unless they come in a large bundle */
    const Dyad **border;
    Sparse lower; /* the pattern */
    Real *values;
    Cholesky *cholesky;
    Real *unshifted, *extended;
    double seconds;
} SparseSystem;

struct Schur {
    Arena *arena;
    const Problem *problem;
    Element *elements;
    Index m, free_count;
    Index *free_entry;
    Real *free_work;
    Dyads dyads;  /* the weights of the free ones are G */
    double shift; /* relative to the diagonal: the last that was needed */
    bool is_sparse;
    DenseSystem dense;
    SparseSystem sparse;
};

#define LEAST_SCHUR_SHIFT (1e-15 * REAL_FINENESS)
#define MOST_SCHUR_SHIFT 1e-5

/* Sets G from M's diagonal, which is read at the given stride. */
void weigh_free_columns(Schur *schur, const Real *diagonal, Index stride);

/* The same, and adds F G F' to M. */
void add_free_columns(Schur *schur, const Real *diagonal, Index stride);

static inline Bundle *free_bundle(const Schur *schur, Index f)
{
    return &schur->dyads.bundles[schur->dyads.first_free + f];
}

/* The shift to try first, and the one after a failure. */
double first_shift(const Schur *schur);
double next_shift(double shift);

lmi_error dense_system_allocate(Schur *schur);
bool dense_system_factor(Schur *schur);
void dense_system_solve(Schur *schur, Real *dy, Real *dx);

/* Finds no system if a sparse M would take longer than this. */
lmi_error sparse_system_analyze(Schur *schur, double most_seconds);
bool sparse_system_leaves_out(const Schur *schur, const Bundle *bundle);
lmi_error sparse_system_allocate(Schur *schur);
lmi_error sparse_system_factor(Schur *schur, bool *factored);
lmi_error sparse_system_solve(Schur *schur, Real *dy, Real *dx);

#endif
