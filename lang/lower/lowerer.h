/* What the steps of lowering share. Until the unknowns are numbered, coefficients name the adjoint's slots.
 */
#ifndef LMI_LANG_LOWER_LOWERER_H
#define LMI_LANG_LOWER_LOWERER_H

#include "lang/graph/adjoint.h"
#include "lang/lower/lowering.h"
#include "src/sdp/builder.h"

typedef struct {
    Model *model;
    Lowering *lowering;
    Arena *scratch;
    Faults faults;
    const Node *node; /* of the constraint or objective at hand */
    Walk walk;
    Adjoint adjoint;
    Builder builder;
    Index row_count, row_room;
} Lowerer;

/* Lanes of the adjoint: an entry, its mirror, and the diagonal entries of their row and column. */
enum { LANE_ENTRY, LANE_MIRROR, LANE_ROW_DIAGONAL, LANE_COL_DIAGONAL };

/* Weights that pull the real and the imaginary part. */
#define REAL_PART scalar_of(1, 0)
#define IMAGINARY_PART scalar_of(0, -1)

/* Goes through the entries that may be other than zero, by columns. */
typedef struct {
    Pattern pattern;
    Index rows, next;
    bool is_folded; /* it gives (row, col), with row >= col, for that entry and its mirror */
    Index row, col;
} Entries;

lmi_error entries_start(Lowerer *l, const Expr *expr, bool is_folded, Entries *out);
bool entries_next(Entries *entries);

/* Clears the adjoint and pulls one part of an entry, and of its mirror if asked. */
lmi_error pull_entry(Lowerer *l, const Expr *expr, Index row, Index col, Scalar part, bool with_mirror);

bool lane_is_zero(const Lowerer *l, int lane);

/* The first tally in which an entry and its mirror differ by more than rounding in the data, or NULL. */
const Tally *find_difference(const Lowerer *l);

/* Makes LANE_ENTRY the mean of an entry and its mirror. */
void merge_mirror(Lowerer *l);

/* Whether an expression is real for all values of its variables, up to rounding. */
lmi_error judge_real(Lowerer *l, const Expr *expr, bool *is_real);

lmi_error check_finite(Lowerer *l, int lane);

/* Adds a lane to the current cone as its entry (row, col). */
lmi_error emit_entry(Lowerer *l, int lane, Index row, Index col);

/* Begins the cone of a constraint. */
lmi_error begin_cone(Lowerer *l, Index constraint, ConeKind kind, Index order);

lmi_error lower_lmi(Lowerer *l, Index constraint);
lmi_error lower_entrywise(Lowerer *l, Index constraint);

#endif
