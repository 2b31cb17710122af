/* No LMI says what a logarithm does. So in a program that has one, some nonnegative cones only hold a place,
 * and their entries mean something else. No solver may see such a program: src/prepare/quadrature.h makes one
 * that it can take. */
#ifndef LMI_SDP_LOGARITHMS_H
#define LMI_SDP_LOGARITHMS_H

#include "src/sdp/problem.h"

/* With an order of 0, the entries are triples (x, y, r), each with x >= 0, y >= 0 and y log(x/y) + r >= 0.
 *
 * Otherwise they are a matrix Y and then r, with Y >= 0 and -trace(Y log Y) + r >= 0. Y is its lower triangle
 * by columns, followed in a Hermitian one by the imaginary parts of the same entries. */
typedef struct {
    Index cone;
    Index order;
    bool is_hermitian;
    Index owner; /* in a model, the number of its function's use */
} LogCone;

static inline Index log_term_count(const Problem *program, const LogCone *own)
{
    return own->order > 0 ? 1 : program->cones[own->cone].count / 3;
}

/* The real numbers that make up such a matrix. */
static inline Index hermitian_size(Index order, bool is_complex)
{
    return is_complex ? order * order : triangle_count(order);
}

typedef struct {
    LogCone *cones; /* ascending */
    Index count, room;
    /* Each r stands in the objective alone, where Program.objective_at gives the true value. */
    bool are_costs;
} Logarithms;

static inline lmi_error logarithms_add(Arena *arena, Logarithms *all, LogCone cone)
{
    RESERVE(arena, all->cones, all->room, all->count + 1);
    all->cones[all->count++] = cone;
    return LMI_OK;
}

/* One triple, or one matrix. The fields x, y and r are entries of the program; x is NO_INDEX for the
 * identity. */
typedef struct {
    Index cone, x, y, r, order;
    bool is_hermitian;
} LogTerm;

lmi_error list_log_terms(Arena *arena, const Problem *program, const Logarithms *all, LogTerm **out,
                         Index *count);

/* Whether that cone holds the place of logarithms. */
bool is_log_cone(const Logarithms *all, Index cone);

#endif
