#include "src/solve/lift.h"

#include <math.h>

#include "src/judge/examine.h"
#include "src/linalg/vector.h"
#include "src/prepare/face.h"
#include "src/sdp/residuals.h"

/* The multiples that are tried, over the size of the solution, and what may be left of X's violation. */
#define FIRST_MULTIPLE 0x1p-8
#define GROWTH 4
#define FAST_GROWTH 256
#define LARGEST_MULTIPLE_OF_Y 0x1p200
#define LARGEST_MULTIPLE_OF_X 0x1p30
#define NEARLY_SEMIDEFINITE 1e-8

static double size_of(const Problem *program, Side side, const Solution *solution)
{
    double size = side == SIDE_DUAL ? vector_largest(problem_constraints(program), solution->y) : 0;
    for (Index k = 0; k < program->cone_count && side == SIDE_PRIMAL; k++)
        size = fmax(size, vector_largest(solution->blocks[k].count, solution->blocks[k].x));
    return size;
}

static lmi_error is_inside(Arena *arena, const Problem *program, Side side, const Solution *solution,
                           double allowed, bool *holds)
{
    Finding finding = {0};
    double violation = 0;
    if (side == SIDE_DUAL)
        TRY(examine(arena, program, (Hypothesis){SIDE_DUAL, OFFER_POINT, false}, solution, &finding));
    else
        TRY(cone_violation_of_x(arena, program, solution, allowed, &violation));
    *holds = side == SIDE_DUAL ? finding.holds : violation <= allowed;
    return LMI_OK;
}

/* A point gets one step more than it needs, since the next face's multiple grows with the inverse of its
 * margin. */
static lmi_error add_ray(Arena *arena, const Problem *program, Side side, const Solution *ray,
                         Solution *solution)
{
    double size = size_of(program, side, solution);
    double unit = (size > 0 ? size : 1) / size_of(program, side, ray);
    double largest = (side == SIDE_DUAL ? LARGEST_MULTIPLE_OF_Y : LARGEST_MULTIPLE_OF_X) * unit;
    Solution sum;
    bool holds = false;
    TRY(is_inside(arena, program, side, solution, DOUBLE_ROUNDING * size, &holds));
    if (holds)
        return LMI_OK;
    TRY(solution_like(arena, program, solution, side == SIDE_DUAL, &sum));
    solution_add(program, SIDE_DUAL, 1, solution, &sum);
    solution_add(program, SIDE_PRIMAL, 1, solution, &sum);
    double multiple = FIRST_MULTIPLE * unit;
    for (; !holds && multiple > 0 && multiple<largest; multiple *= multiple> unit / DBL_EPSILON
               ? GROWTH * GROWTH
               : GROWTH) {
        solution_add(program, side, multiple, ray, &sum);
        TRY(is_inside(arena, program, side, &sum, NEARLY_SEMIDEFINITE * size, &holds));
    }
    if (holds && side == SIDE_DUAL)
        solution_add(program, side, multiple, ray, &sum);
    *solution = sum;
    return LMI_OK;
}

lmi_error lift(Arena *arena, const Reduction *from, const Reduction *to, Side side, Offer offer,
               const Solution *solution, Solution *out)
{
    *out = *solution;
    for (const Reduction *link = from; link != to; link = link->origin) {
        const Face *face = face_of(link);
        TRY(reduction_undo(arena, link, link->origin, out, offer, out));
        if (face && face->ray && face->side != side && (side == SIDE_PRIMAL || offer == OFFER_POINT))
            TRY(add_ray(arena, &link->origin->problem, side, face->ray, out));
    }
    return LMI_OK;
}
