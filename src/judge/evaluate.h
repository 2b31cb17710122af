/* One side of a solution, evaluated on a program in double-double: its slacks and its residuals, each with
 * its terms. The program is used only as an operator and its adjoint, plain and in absolute values. */
#ifndef LMI_JUDGE_EVALUATE_H
#define LMI_JUDGE_EVALUATE_H

#include "src/judge/examine.h"

typedef struct {
    Slack *slacks;   /* of each cone; on the primal side a free cone's is empty */
    Slack equations; /* on the primal side, A(X) - b; else empty */
    double *sizes;   /* on the primal side, of X on the program's entries; else the terms of Z there */
    Quad value;
    double value_terms;
    bool is_sampled; /* the slacks of a solution of low rank point here */
} Evaluation;

lmi_error evaluate_side(Arena *arena, const Problem *program, Side side, Offer offer,
                        const Solution *solution, Evaluation *out);

/* Whether that side of a cone is known only on its block's cliques. Otherwise it is zero off the cone's
 * pattern. */
static inline bool side_is_partial(const Cone *cone, Side side)
{
    return cone->kind == CONE_SEMIDEFINITE && cone->open == (side == SIDE_DUAL);
}

#endif
