/* What the steps of lowering share. Until the unknowns are numbered, coefficients name the adjoint's slots.
 */
#ifndef LMI_LANG_LOWER_LOWERER_H
#define LMI_LANG_LOWER_LOWERER_H

#include "lang/convex/functions.h"
#include "lang/graph/adjoint.h"
#include "lang/lower/lowering.h"
#include "src/sdp/builder.h"

typedef struct {
    double low, high;
} Interval;

/* What lowering has learnt of a use. */
typedef struct {
    Index holder; /* the first constraint that holds it, or else the objective */
    bool is_shared;
    bool is_nested;        /* another function holds it */
    const Expr *logarithm; /* what stands for a logdet beside other terms, once that is needed */
    Interval *intervals;   /* of each entry of a max or min, if a sign may be needed; else NULL */
} Holding;

/* A function's coefficient in an entry of an LMI, with the sign that is positive where it may stand. */
typedef struct {
    Index slot, row, col;
    double weight;
} Stake;

typedef struct {
    Model *model;
    Lowering *lowering;
    Arena *scratch;
    Faults faults;
    const Node *node; /* of the constraint or objective at hand */
    Walk walk;
    Adjoint adjoint;
    Builder builder;
    Index row_count, row_room, fold_room, loose_room;
    bool is_plain; /* it makes no states or folds, and leaves only whole variables open */

    bool keeps_forms;
    struct Asymmetries *asymmetries; /* NULL while every LMI is symmetric in itself */

    Index holder;          /* the constraint at hand, or objective_source */
    const Use *defining;   /* the use whose own cones are being made, or NULL */
    bool takes_logarithms; /* the unknown of a logdet is known here for what it is */
    Holding *holdings;     /* by use */
    Stake *stakes;         /* in the cone at hand */
    Index key_count, added_room, holding_room, stake_count, stake_room;
} Lowerer;

typedef struct {
    Index slot;
    DoubleDouble value;
} Cost;

typedef struct {
    DoubleDouble constant;
    Cost *costs;
    Index count;
} Objective;

static inline Index objective_source(const Lowerer *l)
{
    return l->model->summary.constraint_count;
}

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

/* After pull_entry: the same down to the model's own variables, since a state can hide that two spellings
 * agree. */
lmi_error pull_past_states(Lowerer *l, const Expr *expr, Index row, Index col, Scalar part, bool with_mirror);

bool lane_is_zero(const Lowerer *l, int lane);

/* How far rounding in the data may part an entry's coefficient from its mirror's. */
double mirror_tolerance(const Tally *tally);

/* The first tally in which an entry and its mirror differ by more than rounding in the data, or NULL. */
const Tally *find_difference(const Lowerer *l);

/* Makes LANE_ENTRY the mean of an entry and its mirror. */
void merge_mirror(Lowerer *l);

/* Whether an expression is real for all values of its variables, up to rounding. */
lmi_error judge_real(Lowerer *l, const Expr *expr, bool *is_real);

lmi_error check_finite(Lowerer *l, int lane);

/* Adds a lane to the current cone as its entry (row, col). */
lmi_error emit_entry(Lowerer *l, int lane, Index row, Index col);

/* Makes a constraint the one at hand. */
void enter_constraint(Lowerer *l, Index number);

/* Unknowns that the model did not declare. `node` is what they are for. */
lmi_error add_variable(Lowerer *l, Variable form, const Node *node, const Expr **out);

/* Begins the cone of a constraint. */
lmi_error begin_cone(Lowerer *l, Index constraint, ConeKind kind, Index order);

/* Begins `cone` as a semidefinite one, and fills it. `lowered` is the real matrix that it holds. */
lmi_error lower_matrix(Lowerer *l, const Expr *own, Cone cone, const Expr **lowered);

lmi_error lower_lmi(Lowerer *l, Index constraint);
lmi_error lower_entrywise(Lowerer *l, Index constraint);

/* curvature.c */

/* The use whose result a tally is, unless it is 0 in the lane or is the one being defined; else NULL. */
Use *held_use(const Lowerer *l, const Tally *tally, int lane);

/* An error unless sign × the lane is concave; with a sign of 0, unless it is affine. */
lmi_error need_concave(Lowerer *l, int lane, double sign);

/* Marks one entry of a function's result as needing its cones. */
lmi_error hold_entry(Lowerer *l, Use *use, Slot *slot);

/* Marks the functions in a lane as ones that need their cones. */
lmi_error hold_uses(Lowerer *l, int lane);

/* Judges a lane as entry (row, col) of the current cone, and holds its functions. */
lmi_error check_curvature(Lowerer *l, int lane, Index row, Index col);

/* At the end of a semidefinite cone: an error unless each function's coefficients make a semidefinite matrix.
 */
lmi_error check_stakes(Lowerer *l);

lmi_error find_intervals(Lowerer *l);
lmi_error refuse_off_diagonal(Lowerer *l, const Use *use);
lmi_error refuse_use(Lowerer *l, const Use *use, const char *message);

/* An error unless LANE_ENTRY, as an argument of the function at hand, is affine. */
lmi_error need_affine_argument(Lowerer *l);

/* domains.c */

/* Holds all of each function that implies something and stands in a constraint or the objective. */
lmi_error hold_domains(Lowerer *l);

/* logarithms.c */

/* weight × log(mean) + constant */
typedef struct {
    const Expr *mean;
    double weight, constant;
} Logarithm;

/* Reads LANE_ENTRY as a sum of logdets that is concave when multiplied by `sign`. If it is no such sum, with
 * weights in the ratios of whole numbers, `mean` is NULL. */
lmi_error take_logarithms(Lowerer *l, double sign, Logarithm *out);

/* If LANE_ENTRY is such a sum, replaces it by a row that is >= 0 just when the sum is. */
lmi_error restate_logarithms(Lowerer *l, bool is_equality);

/* open.c */

/* Whether it says that a large Hermitian variable is semidefinite. That is lowered by open_cones. */
bool may_fold(const Constraint *constraint);

lmi_error touch_diagonal(Lowerer *l, const Variable *variable);

/* Gives an unknown to an operation that is a long quadratic form. The model must have no states. */
lmi_error weigh_form(Lowerer *l, const Expr *expr);

/* Right after the variable's own cone. */
lmi_error lower_forms(Lowerer *l, const Variable *variable);

/* After all other cones: folds the Hermitian variables where that pays, and takes loose entries out of LMIs.
 */
lmi_error open_cones(Lowerer *l, Objective *objective);

/* After the unknowns are numbered. Constraints that say the same of one variable share its cone. */
lmi_error lower_whole_variables(Lowerer *l, const Index *keys, Index key_count);

/* restate.c */

/* Before a lane is judged and enters the program. */
lmi_error restate_uses(Lowerer *l, int lane);

/* An error if it is det(X) or Y*inv(X), and nothing has taken it up. */
lmi_error refuse_waiting(Lowerer *l, const Use *use);

/* squares.c */

/* If LANE_ENTRY has many squares, all with weights of one sign, puts one sum of squares in their place. */
lmi_error merge_squares(Lowerer *l);

/* states.c */

lmi_error choose_states(Lowerer *l);
lmi_error lower_states(Lowerer *l);

/* symmetry.c */

/* After an entry of an LMI and its mirror are pulled, and seem to differ. `expr` is the real matrix that they
 * are from, and `own` is what the model wrote. Refuses them, or leaves the question to check_asymmetries. */
lmi_error note_asymmetry(Lowerer *l, const Expr *own, const Expr *expr, const Entries *at);

/* After the last equality: an error unless the equalities make each LMI symmetric. */
lmi_error check_asymmetries(Lowerer *l);

/* unexpanded.c */

/* `out` is NULL unless a variable's products in the LMI are worth keeping. `rest` is what they leave, or
 * NULL. Until number_unexpanded, the variable is known by its first key. */
lmi_error split_off_products(Lowerer *l, const Expr *expr, Unexpanded **out, const Expr **rest);
void number_unexpanded(Lowerer *l);

/* uses.c */

lmi_error start_uses(Lowerer *l);

/* A use that lowering makes, at the graph's present node. */
lmi_error add_use(Lowerer *l, Use form, const Expr **result);

lmi_error lower_uses(Lowerer *l);
lmi_error give_keys(Lowerer *l, const Expr *added);
lmi_error begin_added_cone(Lowerer *l, ConeKind kind, Index order);

/* Makes LANE_ENTRY one more entry of the current vector cone. */
lmi_error append_entry(Lowerer *l);

#endif
