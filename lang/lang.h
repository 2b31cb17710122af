/* The modelling language as the rest of the library sees it: text to a program, and a point back to names. */
#ifndef LMI_LANG_LANG_H
#define LMI_LANG_LANG_H

#include "src/io/dataset.h"
#include "src/sdp/logarithms.h"
#include "src/sdp/program.h"
#include "src/sdp/solution.h"

typedef struct {
    const char *name; /* the path, as errors show it */
    const char *text; /* UTF-8, as read */
    Index size;
} Source;

/* Where parameters come from. Later inputs win over earlier ones, and an expression over all data. */
typedef struct {
    const char *origin;     /* for messages: "--data plant.mat", "--set A" */
    const char *name;       /* the parameter that it is for, which must exist; NULL for a whole file */
    const char *expression; /* its text, or NULL */
    Dataset data;           /* a whole file's values, or the one value for `name` */
} Input;

/* All that a model depends on, besides its text. */
typedef struct {
    const Input *inputs;
    Index input_count;
    const char *library; /* the folder in which `import` looks last, or NULL */
    const double
        *trial; /* the value of the variable that is found by bisection; NULL for any in the bracket */
} Givens;

typedef struct {
    const char *name;
    const char *shape;  /* "3×3", "scalar", "4 × symmetric(2)" */
    const char *origin; /* of a parameter: an input's, "default" or "example". Of a variable: NULL. */
} Declaration;

typedef struct {
    const char *label; /* or NULL */
    const char *file;
    Index line;
    const char *kind;        /* "lmi", "inequality" or "equality" */
    const char *description; /* "strict LMI 4×4", "3 equalities" */
    bool strict;
} ConstraintSummary;

/* `maximize a by bisection`. The program has no objective: it asks whether the trial value is feasible. */
typedef struct {
    const char *name; /* of the variable; NULL if the model has no bisection */
    double low, high; /* of `in [low, high]`; without it, -INFINITY and INFINITY */
    double trial;     /* the value that the variable has in this model */
} Bisection;

typedef struct {
    Index parameter_count, variable_count, constraint_count, note_count;
    Declaration *parameters, *variables;
    ConstraintSummary *constraints; /* numbered as Cone.source; a `psd` variable is one of them */
    const char **notes;             /* such as a parameter left at its default beside a data file */
    const char *sense;              /* "minimize", "maximize" or NULL */
    Bisection bisection;
} ModelSummary;

typedef struct Model Model;

/* Parses and evaluates. The model refers to the source and the inputs, and lives in the arena. */
lmi_error model_compile(Arena *arena, const Source *source, const Givens *givens, Model **out);
const ModelSummary *model_summary(const Model *model);

/* Expands the model into scalars, once. The program lives as long as the model. With `keeps_forms` it may
 * have quadratic forms (src/sdp/problem.h). */
lmi_error model_lower(Model *model, bool keeps_forms, const Program **out);

/* Of a lowered model. If there are any, no solver may see its program. */
const Logarithms *model_logarithms(const Model *model);

/* A copy of a lowered model with a program that approximates its logarithms. `how` must last. */
struct Quadrature;
lmi_error model_with_program(Arena *arena, const Model *model, const Program *program,
                             const struct Quadrature *how, Model **out, const Program **kept);

/* A copy of a lowered model, whose program has no unexpanded products. */
lmi_error model_expand(Arena *arena, const Model *model, const Model **out, const Program **program);

/* Whether each strict inequality holds at a point of that program, judged on the model's own expressions. */
lmi_error model_holds_strictly(Arena *arena, const Model *model, const Solution *point, bool *holds);

typedef enum {
    POINT_WHOLE,
    POINT_UNREPORTED, /* the same without its reports */
    POINT_VARIABLES,  /* its multipliers mean nothing, as for `unbounded` */
    POINT_CERTIFICATE /* its multipliers prove infeasibility, and its variables mean nothing */
} PointKind;

typedef struct {
    lmi_error (*complete)(Arena *arena, const Block *block, const double *values, double *full);
    Index largest; /* a variable or multiplier of more entries comes back as DATUM_SHAPE */
    PointKind kind;

    /* A V with few columns for which V V' is `values` on the block's cliques. */
    lmi_error (*factor)(Arena *arena, const Block *block, const double *values, Matrix *out);
} AnswerRequest;

typedef struct {
    Dataset variables, reports, duals;
    Dataset factors; /* empty until model_factors sets them */
    double *margins; /* one for each constraint; NULL for a certificate */
    Index note_count;
    const char **notes; /* why a report has no value at this point; that report is NaN */
} Answer;

/* Gives a point of the program its names. It may be called again, with another request or point. */
lmi_error model_answer(Arena *arena, const Model *model, const Solution *point, const AnswerRequest *request,
                       Answer *out);

/* For each semidefinite variable or multiplier of which the answer has only the shape, a V for which V V' is
 * that matrix wherever the model touches it. In a list, other items are empty. */
lmi_error model_factors(Arena *arena, const Model *model, const Solution *point, const AnswerRequest *request,
                        Answer *answer);

/* In the shape of its constraint. */
lmi_error model_multiplier(Arena *arena, const Model *model, const Solution *point,
                           const AnswerRequest *request, Index constraint, Datum *out);

/* A cone's source may be a part of an `is sos` or a `for all`, which this gives in its place. */
Index model_stated_constraint(const Model *model, Index constraint);

bool model_has_polynomials(const Model *model);

/* The points of a `for all` that force the bound or the conflict, as columns. One with a direction other than
 * zero lies at infinity, on the line from that point. */
typedef struct {
    const char **names; /* of the rows; NULL for any other constraint */
    Matrix at, directions;
} SetPoints;

lmi_error model_set_points(Arena *arena, const Model *model, Index constraint, SetPoints *out);

/* The loop indices with which a constraint was made, as "i = 1, j = 2"; NULL outside loops. */
lmi_error model_constraint_pass(Arena *arena, const Model *model, Index constraint, const char **out);

#endif
