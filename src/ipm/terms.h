/* The constraint matrices of one semidefinite cone, in the shape that makes its Schur complement cheap.
 *
 * Each A_i is a sum of terms  e_v g' + g e_v',  one for each vertex v of a small cover of its entries. An
 * unknown of A'P + PA has two terms, and so has a rank of at most four. */
#ifndef LMI_IPM_TERMS_H
#define LMI_IPM_TERMS_H

#include "src/ipm/cone.h"

/* The long terms at one vertex, as the columns of a dense matrix, ascending by constraint. */
typedef struct {
    Index count;
    Index *constraint;
    Real *g;
} Panel;

/* Constraints are numbered as in the cone's element, which puts those with most entries first. */
typedef struct {
    Index order, count;
    Index *first_term;  /* of each constraint */
    Index *vertex;      /* of each term */
    Index *first_entry; /* of each term */
    int32_t *row, *col; /* of each entry: its place in g, and the term's vertex */
    Real *value;

    /* For the first `heavy` constraints, X A_i inv(Z) is formed as a matrix. Their long terms, which come
     * last in each, are in the panels too. */
    Index heavy, batch;
    Index *short_end; /* of each constraint's entries: where those of the panels begin */
    Panel *panels;    /* one for each vertex, or NULL */
    Index largest_panel;
    double seconds;
} Terms;

/* Also sets the cone's element. */
lmi_error terms_new(Arena *arena, IpmCone *c, Terms *out);

/* The doubles of workspace that each thread needs for terms_add_schur. */
Index terms_room(const Terms *terms);

/* Adds  M_ij = <A_i, X A_j inv(Z)>;  both matrices are given in full. */
void terms_add_schur(const Terms *terms, const IpmCone *c, Real *x, Real *z_inverse, Schur *schur);

/* Writes A_i as a full matrix. */
void terms_expand(const Terms *terms, Index i, Real *square);

#endif
