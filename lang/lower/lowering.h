/* A model's program, and where each of its parts came from. */
#ifndef LMI_LANG_LOWER_LOWERING_H
#define LMI_LANG_LOWER_LOWERING_H

#include "lang/eval/model.h"
#include "lang/graph/forward.h"
#include "lang/graph/index_map.h"
#include "lang/graph/keys.h"

/* What one entry of a vector cone stands for. */
typedef struct {
    Index row, col;    /* of the constraint; row is NO_INDEX for a 0 that stands for no one entry */
    bool is_mirrored;  /* it stands for (col, row) too */
    bool is_imaginary; /* else the real part */
    bool is_opposed;   /* the mirror is its negative */
} Row;

typedef struct {
    Index cone;       /* a repeat of X >= 0 shares the cone of the constraint that is its source */
    const Expr *expr; /* the constraint's own; for a complex LMI F, [real(F), -imag(F); imag(F), real(F)] */
    Index first_row;  /* of a vector cone, among all rows */
    bool omits_zeros; /* entries that are 0 for all values of the variables have no row */
    bool is_symmetrized; /* only the equalities make the LMI symmetric; its cone holds the symmetric part */
    const Use **domains; /* the functions in it that imply something of their arguments */
    Index domain_count, domain_room;
} Origin;

/* The entry that an unknown stands for. */
typedef struct {
    const Variable *variable;
    Index place; /* row + col*rows */
} Meaning;

/* The cones that bound one use of a function. */
typedef struct {
    Index first, count;
} AddedCones;

/* A key without an unknown has the value of  sign × entry (row, col)  in the completion of an open cone. */
typedef struct {
    Index constraint, row, col;
    double sign;
} OpenPlace;

/* A Hermitian W is semidefinite just when it is  (X11 + X22 + i (X21 - X12)) / 2  for a real semidefinite X.
 * No two entries of X need agree, so it is a variable like any other. Each key of W stands for the mean of
 * two entries of X: its own unknown, and that of its twin. */
enum { FOLD_PARTS = 4 };

typedef struct {
    Index constraint;
    const Variable *parts[FOLD_PARTS]; /* real and imaginary, and then their twins */
} Fold;

/* `place` is row + col*rows in the part, with row >= col. */
static inline OpenPlace fold_place(const Fold *fold, int part, Index place)
{
    Index n = fold->parts[0]->rows;
    Index i = place % n;
    Index j = place / n;
    if (part == 3)
        return (OpenPlace){fold->constraint, n + j, i, -1};
    return (OpenPlace){fold->constraint, i + (part > 0 ? n : 0), j + (part == 2 ? n : 0), 1};
}

struct Lowering {
    Program program;
    Logarithms logarithms;
    const struct Quadrature *approximation;     /* how `program` approximates them, once it does */
    AddedCones *quadrature_cones;               /* by use: what that adds; or NULL */
    Index cone_count, unknown_count, key_count; /* without it */
    Origin *origins;                            /* one for each constraint */
    Row *rows;
    KeyTable unknown_of_key;

    Meaning *meanings;       /* of each unknown */
    AddedCones *added_cones; /* by use */
    Index state_count;       /* unknowns that stand for the steps of recursions */
    StandIn *forms;          /* quadratic forms of open cones */
    Index form_count;
    Fold *folds;
    Index fold_count;
    IndexMap fold_of_key; /* by the first key of each of W's parts */
    OpenPlace *loose;     /* entries of other variables that only an open cone has */
    IndexMap loose_of_key;
};

static inline Index unknown_key(const Lowering *lowering, Index unknown)
{
    return unknown < lowering->unknown_count ? lowering->unknown_of_key.keys[unknown]
                                             : lowering->key_count + unknown;
}

static inline const Fold *lowering_fold(const Lowering *lowering, const Variable *variable)
{
    Index number = index_map_find(&lowering->fold_of_key, variable->first_key);
    return number == NO_INDEX ? NULL : &lowering->folds[number];
}

static inline const Variable *lowering_twin(const Lowering *lowering, const Variable *variable)
{
    const Fold *fold = lowering_fold(lowering, variable);
    return fold ? fold->parts[variable == fold->parts[0] ? 2 : 3] : NULL;
}

/* The model itself, unless its program has states or folds. Else a copy whose program has none, so that each
 * cone speaks of the variables alone. */
lmi_error model_lower_plainly(const Model *model, const Model **out);

/* For Program.objective_at; in lang/answer. */
lmi_error objective_at(Arena *arena, const void *model, const Solution *solution, double *value);

#endif
