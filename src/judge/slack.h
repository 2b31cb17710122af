/* Whether one constraint holds, measured against its own terms. No change of units alters an answer here. */
#ifndef LMI_JUDGE_SLACK_H
#define LMI_JUDGE_SLACK_H

#include "src/linalg/tall/adjacency.h"
#include "src/sdp/block.h"

/* What may be lost in evaluating a constraint, as a share of its terms: in double, and in double-double. */
#define DOUBLE_ROUNDING 0x1p-50
#define QUAD_ROUNDING 0x1p-96

/* A constraint's value at a point. In a free cone it should be zero. */
typedef struct {
    ConeKind kind;
    Block pattern;              /* its x and z are not read */
    bool is_partial;            /* entries off the pattern are unknown, not zero */
    const double *values, *low; /* as for quad_at */
    const double *terms;        /* of each entry: the sum of the sizes of what was added up to give it */
    Update update;              /* which is added to a matrix that is not partial */
    bool *is_sampled;           /* as in Triangle */
} Slack;

/* Whether it is in its cone once each entry may move by `tolerance` times its terms. A matrix moves along its
 * diagonal. */
lmi_error slack_is_within(Arena *arena, const Slack *slack, double tolerance, bool *holds);

/* Whether it stays in the interior when each entry moves by `rounding` times its terms, and a matrix's
 * diagonal then loses the share `depth`. Double-double is used where double cannot tell. */
lmi_error slack_is_interior(Arena *arena, const Slack *slack, double rounding, double depth, bool *holds);

/* A slack on the boundary, relative to its terms. */
typedef struct {
    double residual;  /* how far its null part is from zero; infinite if that is above what was allowed */
    double depth;     /* about its least eigenvalue on its range */
    bool is_singular; /* it has a null part that is not only zero rows, or zero scalars */
} Boundary;

/* Takes what is below `rounding` as null. */
lmi_error slack_boundary(Arena *arena, const Slack *slack, double rounding, Boundary *out);

#endif
