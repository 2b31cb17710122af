/* The factors of each inequality at the current iterate, in a basis of each variable that suits that iterate.
 *
 * Near an optimum that is not attained, a variable grows or shrinks along some directions. The Schur
 * complement is then graded along them, and in any other basis its Cholesky factor loses its digits. So V = S
 * U T' is written with the eigenvectors S and T of the partial traces of V's block. */
#ifndef LMI_IPM_STRUCTURE_FRAME_H
#define LMI_IPM_STRUCTURE_FRAME_H

#include "src/ipm/structure/survey.h"
#include "src/linalg/eigen.h"

typedef struct {
    MatrixVariable own; /* the unknowns of U, which have no scale where the basis is turned */
    bool is_turned;
    Dense rows, cols; /* S and T; the same for a symmetric variable */
} Basis;

typedef struct {
    const Survey *survey;
    Basis *bases; /* of each variable */
    Dense
        *roots; /* of each inequality: [F inv(Lz'), F Lx], for its stacked factors F and Cholesky factors L */
    double **other_roots; /* of each inequality: Lx'A inv(Lz') for each of its other unknowns */
    Eigen *eigen;
    double *ones, *values, *work[2];
} Frame;

/* A variable that stands in a cone without products is turned only if the caller `turns_all`. */
lmi_error frame_new(Arena *arena, const Survey *survey, bool turns_all, Frame *out);

/* After the cones are factored. Unless it `turns`, each variable keeps its own unknowns. */
void frame_update(Frame *frame, bool turns);

/* Each in place: right sides into the frame, and unknowns out of it. */
void frame_enter(const Frame *frame, double *rows);
void frame_leave(const Frame *frame, double *y);

/* The rows of a product's L, or of its R, in a matrix that has one for each stacked row. */
static inline Dense product_rows(const Product *product, int side, Dense stacked)
{
    Index left = product->factors.left.rows;
    return dense_part(stacked, product->row + (side ? left : 0), 0, side ? product->factors.right.rows : left,
                      stacked.cols);
}

/* The part of the roots that belongs to inv(Z), or to X. */
static inline Dense root_half(Dense roots, bool of_x)
{
    return dense_part(roots, 0, of_x ? roots.cols / 2 : 0, roots.rows, roots.cols / 2);
}

#endif
