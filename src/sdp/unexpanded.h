/* A large symmetric variable V may enter a cone as a sum of products, which are kept as they are:
 *
 *     K(V) = D sym(sum of weight × L'V R) D,      sym(M) = (M + M') / 2,  D diagonal.
 *
 * A*(y) is then K(V) plus what the sparse A gives. So A'*P*A costs n^2 in memory and n^3 in time, where its
 * coefficients would cost n^4. The functions of problem.h count K in. Whatever reads A itself must first
 * expand the problem (expand.h). */
#ifndef LMI_SDP_UNEXPANDED_H
#define LMI_SDP_UNEXPANDED_H

#include "src/linalg/quad/dense.h"
#include "src/sdp/variable.h"

/* L or R. It has a row for each of V's, and is zero outside `count` of the cone's columns. */
typedef struct {
    Index first, count;
    Quad *exact;            /* NULL if those columns are the identity */
    double *values, *sizes; /* rounded, and their absolute values */
} Multiplicand;

typedef struct {
    Quad weight;
    Multiplicand left, right;
} TwoSided;

typedef struct UnexpandedWork UnexpandedWork;

struct Unexpanded {
    MatrixVariable variable; /* with a scale */
    TwoSided *terms;
    Index count;
    double *lines;       /* the diagonal of D */
    double coefficients; /* about as many as K has */
    UnexpandedWork *work;
};

/* With D = I and V unscaled. It keeps the terms, and fills in their rounded values. */
lmi_error unexpanded_new(Arena *arena, Index variable_order, Index cone_order, TwoSided *terms, Index count,
                         Unexpanded **out);

/* Whether the terms cancel in a whole entry, or for a whole unknown. Only the coefficients can then tell what
 * is zero. */
lmi_error unexpanded_cancels(Arena *arena, const Unexpanded *k, Index cone_order, bool *cancels);

/* Of the sum of these terms. */
double count_coefficients(Index variable_order, const TwoSided *terms, Index count);

static inline bool multiplicand_has(const Multiplicand *m, Index line)
{
    return line >= m->first && line < m->first + m->count;
}

bool multiplicands_are_equal(Index rows, const Multiplicand *a, const Multiplicand *b);

/* Whether K may have coefficients in that entry. `k` may be NULL. */
bool unexpanded_covers(const Unexpanded *k, Index row, Index col);

static inline bool unexpanded_is_of(const Unexpanded *k, const MatrixVariable *variable)
{
    return k && k->variable.first == variable->first;
}

/* Sets `out`, which has a column for each of the cone's, to L D or R D, for V as variable_balance scales it.
 */
void unexpanded_multiplicand(const Unexpanded *k, const Multiplicand *m, Dense out);

/* In sizes, every number on the way is taken by its absolute value. */
typedef enum { IN_VALUES, IN_SIZES } Reckoning;

/* z += alpha K(y), on the variable's unknowns and the cone's entries alone. */
void unexpanded_add_to_cone(const Problem *problem, const Cone *cone, Reckoning how, double alpha,
                            const double *y, double *z);

/* These cover all cones of a problem.  z += alpha K(y),  and  out += the adjoint of K at x. */
void unexpanded_add_image(const Problem *problem, Reckoning how, double alpha, const double *y, double *z);
void unexpanded_add_rows(const Problem *problem, Reckoning how, const double *x, double *out);

/* z -= K(y), where each is the sum of two doubles. `y_low` may be NULL. */
void unexpanded_subtract_long(const Problem *problem, const double *y, const double *y_low, double *z,
                              double *z_low);

bool problem_is_unexpanded(const Problem *problem);

/* As many as A would have after expansion. */
double problem_coefficients(const Problem *problem);

#endif
