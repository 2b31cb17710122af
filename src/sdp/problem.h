/* The standard form.
 *
 *     primal:  minimize <C,X>  with  A(X) = b,        X in K
 *     dual:    maximize b'y    with  A*(y) + Z = C,   Z in K*
 *
 * K is a product of cones. Its scalars are numbered cone by cone, and are called entries. A semidefinite cone
 * stores only its aggregate pattern: the diagonal, and the places below it where C or some A_i is not zero.
 * An entry below the diagonal holds the matrix's own value, so it counts twice in an inner product. */
#ifndef LMI_SDP_PROBLEM_H
#define LMI_SDP_PROBLEM_H

#include "src/linalg/dense.h"
#include "src/linalg/sparse.h"

typedef enum {
    CONE_FREE, /* X is free and Z is zero */
    CONE_NONNEGATIVE,
    CONE_SECOND_ORDER, /* the first entry bounds the norm of the others */
    CONE_SEMIDEFINITE
} ConeKind;

/* Clique k is vertex[start[k]..start[k + 1]), ascending. What it shares with all earlier cliques lies in
 * one of them (the running intersection property). */
typedef struct {
    Index count;
    Index *start, *vertex;
} Cliques;

static inline Index clique_order(const Cliques *cliques, Index k)
{
    return cliques->start[k + 1] - cliques->start[k];
}

static inline bool clique_holds(const Cliques *cliques, Index k, Index vertex)
{
    return index_find(cliques->vertex + cliques->start[k], clique_order(cliques, k), vertex) != NO_INDEX;
}

typedef struct Unexpanded Unexpanded;

typedef struct {
    ConeKind kind;
    Index order;        /* of the matrix, or the length of the vector */
    Index first, count; /* its entries */
    bool rotated; /* its file has 2pq >= ‖rest‖², and its first two entries are (p + q)/√2 and (p - q)/√2 */

    /* NULL, or a column u for each entry of a nonnegative cone. That entry is then u'*X*u, for the completed
     * matrix X of the cone before. On the other side it has any sign, and adds that multiple of u u' to the
     * matrix. Only the low-rank method and the judge know of this. */
    const Dense *forms;

    /* The rest is set only in a program (program.h). */
    bool strict;  /* Z must lie in the cone's interior */
    bool open;    /* entries of Z off the pattern are free to choose, not zero */
    Index source; /* the model's constraint that it came from */
    const Unexpanded
        *unexpanded; /* a part of A* that is not among the coefficients (unexpanded.h), or NULL */
} Cone;

typedef enum { SIDE_DUAL, SIDE_PRIMAL } Side;

/* Unknowns that make up a matrix: its entries by columns, from `first` on. Of a symmetric one, its lower
 * triangle. */
typedef struct {
    Index first, rows, cols;
    bool is_symmetric;
    double *scale; /* entry k of the matrix is this times its unknown; NULL for 1 */
} MatrixVariable;

static inline Index variable_unknowns(const MatrixVariable *variable)
{
    return variable->is_symmetric ? triangle_count(variable->rows) : variable->rows * variable->cols;
}

typedef struct {
    Index cone_count;
    Cone *cones;

    /* Of each entry within its cone: row >= col, sorted by col and then row. In a vector, row == col. */
    Index *row, *col;
    Sparse A; /* a row for each constraint, a column for each entry; no stored zeros */
    double *b, *c;
    double *b_low, *c_low; /* like A.low */

    MatrixVariable *variables; /* those of the model that are still whole, in order */
    Index variable_count;

    Side asked; /* the side that the user wrote: `infeasible` and `unbounded` speak of it */

    /* The user's objective is scale × that side's + offset. The scale is ± a power of two. */
    double scale, offset, offset_low;
} Problem;

static inline Index problem_constraints(const Problem *problem)
{
    return problem->A.rows;
}

static inline Index problem_entries(const Problem *problem)
{
    return problem->A.cols;
}

static inline double problem_c_low(const Problem *problem, Index entry)
{
    return problem->c_low ? problem->c_low[entry] : 0;
}

/* The entries that the cone would have with a full pattern. */
static inline Index full_count(const Cone *cone)
{
    return cone->kind == CONE_SEMIDEFINITE ? triangle_count(cone->order) : cone->order;
}

/* Where an entry would stand among those. */
static inline Index full_position(const Problem *problem, const Cone *cone, Index entry)
{
    Index row = problem->row[entry];
    return cone->kind == CONE_SEMIDEFINITE ? triangle_position(cone->order, row, problem->col[entry]) : row;
}

/* How often an entry counts in an inner product. */
static inline double entry_weight(const Problem *problem, Index entry)
{
    return problem->row[entry] == problem->col[entry] ? 1 : 2;
}

/* Whether the cone's identity element is 1 at this place; elsewhere it is 0. */
static inline bool is_on_identity(ConeKind kind, Index row, Index col)
{
    return kind != CONE_FREE && row == col && (kind != CONE_SECOND_ORDER || row == 0);
}

/* out = A(x), for x on the problem's entries */
void problem_apply(const Problem *problem, const double *x, double *out);

/* z += alpha A*(y) */
void problem_add_adjoint(const Problem *problem, double alpha, const double *y, double *z);

/* z = tau C - A*(y) */
void problem_slack(const Problem *problem, double tau, const double *y, double *z);

/* The same two in absolute values, with tau |b| added to the first: the terms of each equation and each
 * entry. */
void problem_apply_terms(const Problem *problem, double tau, const double *sizes, double *out);
void problem_slack_terms(const Problem *problem, double tau, const double *y, double *out);

/* The size that each entry of a point in the cones could have, given its diagonal: in a matrix, sqrt(X_ii
 * X_jj). `sizes` may be `values`. */
lmi_error problem_entry_sizes(Arena *arena, const Problem *problem, const double *values, double *sizes);

/* The inner product of two points on the problem's entries. */
double problem_dot(const Problem *problem, const double *a, const double *b);

/* The same on the entries of one cone. */
double cone_dot(const Problem *problem, const Cone *cone, const double *a, const double *b);

/* |b| and |C|, which the residuals are relative to. */
double problem_b_norm(const Problem *problem);
double problem_c_norm(const Problem *problem);

/* The user's objective, from <C,X> and b'y. */
double problem_objective(const Problem *problem, double primal_value, double dual_value);

/* Gives a new problem the objective of the one that it was made from. Unknowns beyond the old ones get b = 0.
 * If it keeps all of those, it keeps the variables. */
lmi_error problem_inherit_objective(Arena *arena, const Problem *old, Problem *problem);

bool problem_has_strict_cone(const Problem *problem);
bool problem_has_forms(const Problem *problem);

/* Or NULL. */
const MatrixVariable *problem_largest_symmetric(const Problem *problem);

#endif
