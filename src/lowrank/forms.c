#include "src/lowrank/forms.h"

#include <float.h>
#include <math.h>

#include "src/linalg/vector.h"

enum { MOST_STEPS = 60 };

/* The gradient of |u'V|^2 / 2 on the spheres, where `image` is u'V. */
static void find_gradient(const Iterate *it, const double *u, const double *image, Tall *gradient)
{
    const Layout *layout = it->layout;
    Dense all = tall_view(gradient);
    dense_product(1, dense_view(all.rows, 1, (double *)image), dense_view(1, all.cols, (double *)u), 0, all);
    for (Index s = 0; s < layout->sphere_count; s++) {
        Index row = layout->sphere_start[s];
        Index count = (layout->sphere_start[s + 1] - row) * all.rows;
        vector_add(count, -vector_dot(count, tall_row(&it->v, row), tall_row(gradient, row)),
                   tall_row(&it->v, row), tall_row(gradient, row));
    }
}

/* Goes down that gradient to where |u'V|^2 is the goal, or as near as it comes. False if there was no need.
 */
static bool approach(Iterate *it, Index k, double goal, Tall *gradient, double *image)
{
    const double *u = it->layout->forms.at + k * it->layout->forms.stride;
    double *change = image + it->v.width;
    double reach = 0;
    for (Index i = 0; i < it->v.rows; i++)
        reach += fabs(u[i]) * sqrt(it->size[i]);
    dense_apply(1, tall_view(&it->v), u, 0, image);
    double excess = vector_dot(it->v.width, image, image) - goal;
    if (!(fabs(excess) > DBL_EPSILON / 16 * reach * reach))
        return false;
    find_gradient(it, u, image, gradient);
    dense_apply(1, tall_view(gradient), u, 0, change);
    double slope = vector_dot(it->v.width, image, change);
    double squares = vector_dot(it->v.width, change, change);
    double discriminant = slope * slope - squares * excess;
    double length = discriminant > 0 ? excess / (slope + sqrt(discriminant)) : slope / squares;
    if (!isfinite(length))
        return false;
    vector_add(it->v.rows * it->v.width, -length, gradient->at, it->v.at);
    retract(arena_context(it->arena), it->layout, &it->v);
    return true;
}

lmi_error meet_forms(Iterate *it, const double *x)
{
    const Layout *layout = it->layout;
    Arena *scratch = NULL;
    Tall gradient;
    double *image = NULL;
    bool has_moved = true;
    TRY(arena_child(it->arena, &scratch));
    TRY(tall_new(scratch, it->v.rows, it->v.width, PRECISION_DOUBLE, &gradient));
    ALLOCATE(scratch, image, 2 * it->v.width);
    for (Index step = 0; step < MOST_STEPS && has_moved; step++) {
        has_moved = false;
        for (Index k = 0; k < layout->forms.cols; k++) {
            double goal = fmax(x[layout->form_entry[k]] - iterate_room_in_form(it, k), 0) / (1 - it->share);
            has_moved |= approach(it, k, goal, &gradient, image);
        }
    }
    arena_free(scratch);
    iterate_read_x(it, &it->v);
    for (Index e = 0; e < problem_entries(layout->problem); e++)
        it->x[e] = layout->head[e] == NO_INDEX ? x[e] : it->x[e];
    return LMI_OK;
}
