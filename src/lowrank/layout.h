/* Where a problem's entries stand in V. All cones share it, and a scalar is a matrix of order 1.
 *
 * A constraint on the diagonal alone, sum a_i X_ii = b with each a_i / b > 0, confines its rows to a sphere.
 * A fixed diagonal gives a sphere for each row, and a fixed trace one for all. */
#ifndef LMI_LOWRANK_LAYOUT_H
#define LMI_LOWRANK_LAYOUT_H

#include "src/linalg/tall/adjacency.h"
#include "src/lowrank/lowrank.h"

struct Layout {
    const Problem *problem;
    Index order;
    Index *row_of; /* the vertices of all cones, in turn */
    /* The two rows of each entry. A form has none, and nor has a slack, which is a scalar in one constraint
     * that is no sphere.
     */
    Index *head, *tail;
    Index *diagonal; /* the entry of each row */
    double *scale;   /* X_ij = scale_i scale_j <v_i, v_j>, which gives each sphere the radius 1 */
    Adjacency graph;
    double *weight;      /* of each row, as in low_rank_weight */
    double heaviest_row; /* the largest sum of its neighbours' weights over its own */
    Index separator;
    Dense forms; /* the u of each quadratic form, in V's scale */
    Index *form_entry;

    /* The spheres' rows come first. */
    Index sphere_count, *sphere_start, *sphere_constraint;
    bool *is_sphere; /* of each constraint */

    /* If every constraint is a small sphere without an edge inside, and every row is on one, they are swept.
     * The spheres of one colour are then consecutive, and none are neighbours. */
    bool is_swept;
    Index colour_count, *colour_start;
};

lmi_error layout_new(Arena *arena, const Problem *problem, Layout *out);

/* The rows after the spheres count as one group each. */
static inline Index layout_groups(const Layout *layout)
{
    return layout->sphere_count + layout->order - layout->sphere_start[layout->sphere_count];
}

static inline Index group_start(const Layout *layout, Index group)
{
    Index spheres = index_min(group, layout->sphere_count);
    return layout->sphere_start[spheres] + group - spheres;
}

#endif
