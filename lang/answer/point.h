/* A solution of the program, read as values of the model's variables and multipliers. */
#ifndef LMI_LANG_ANSWER_POINT_H
#define LMI_LANG_ANSWER_POINT_H

#include "lang/graph/forward.h"
#include "lang/lower/lowering.h"

typedef struct {
    Arena *arena;
    const Model *model;
    const Solution *solution;
    const AnswerRequest *request; /* without one, entries that have no unknown are read as 0 */
    Forward *forward;
    double **completions; /* by constraint, of the open cones completed so far */
    double **roots;       /* of the diagonal, for those of low rank */
} Point;

/* The model must have been lowered. The point must not be moved afterwards. */
lmi_error point_start(Arena *arena, const Model *model, const Solution *solution,
                      const AnswerRequest *request, Point *point);

static inline const Origin *point_origin(const Point *point, Index constraint)
{
    return &point->model->lowering->origins[constraint];
}

static inline const Problem *point_problem(const Point *point)
{
    return &point->model->lowering->program.problem;
}

static inline const Cone *point_cone(const Point *point, Index constraint)
{
    return &point_problem(point)->cones[point_origin(point, constraint)->cone];
}

static inline const Block *point_block(const Point *point, Index constraint)
{
    return &point->solution->blocks[point_origin(point, constraint)->cone];
}

/* An open cone on its block's pattern: from the unknowns, and from the slack where the pattern adds fill. */
lmi_error point_open_values(Arena *arena, const Point *point, Index constraint, double **values,
                            double **terms);

lmi_error point_value(Arena *arena, Point *point, const Expr *expr, Matrix *out);

/* A V with few columns for which V V' is a semidefinite variable, wherever the model touches it. For any
 * other expression there is none. */
lmi_error point_factor(Arena *arena, Point *point, const Expr *expr, Matrix *out, bool *has_factor);

lmi_error point_multiplier(Arena *arena, const Point *point, Index constraint, Matrix *out);

/* The same for a multiplier that would have to be completed. */
lmi_error point_multiplier_factor(Arena *arena, const Point *point, Index constraint, Matrix *out,
                                  bool *has_factor);

/* The factor of X11 + X22 + i (X21 - X12), from that of X, times a number. */
lmi_error fold_factor(Arena *arena, const Matrix *v, double scale, Matrix *out);

/* The smallest eigenvalue or slack; for an equality, minus the largest error. */
lmi_error point_margin(Point *point, Index constraint, double *margin);

/* A strict constraint must hold by more than rounding. Each row of another may miss by the tolerance times
 * one plus its terms. */
lmi_error point_meets(Point *point, Index constraint, double tolerance, bool *holds);

#endif
