/* The arithmetic with which a proof evaluates a model again. Nothing is rounded in silence: an operation on
 * constants whose result is not exact gives a STEP_CONSTANT, and one on variables is left in the graph. */
#ifndef LMI_VERIFY_RECORDER_H
#define LMI_VERIFY_RECORDER_H

#include "lang/eval/arithmetic.h"
#include "src/verify/enclosure.h"
#include "src/verify/sentences.h"

typedef struct {
    Arithmetic arithmetic; /* first, so that its hooks find the rest */
    Effort *effort;
    Walk *walk;
    Arena *arena; /* of the list */
    Sentences *taken_as_data;
} Recorder;

/* Whether it is a constant that is known only within bounds. */
static inline bool is_rounded(const Value *value)
{
    return value->kind == VALUE_EXPR && !expr_holds_unknowns(value->expr);
}

static inline bool holds_unknowns(const Value *value)
{
    return value->kind == VALUE_EXPR && expr_holds_unknowns(value->expr);
}

/* recorder.c */

Recorder recorder_start(Arena *arena, Effort *effort, Walk *walk, Sentences *taken_as_data);

/* Lists the result of the operation at hand among the data. */
lmi_error take_as_data(Recorder *recorder, const Machine *m, const char *what);

/* Adds a step between two numbers, matrices or expressions. */
lmi_error add_step(Machine *m, StepKind kind, const Value *a, const Value *b, Value *out);

/* A real constant that is only known to lie in the ball. */
lmi_error add_ball(Machine *m, Ball ball, Value *out);

/* The boxes of a value without unknowns. They last as long as the arena. */
lmi_error enclose_constant(Arena *arena, Recorder *recorder, Machine *m, const Value *value, const Box **out);

/* `value` is what floating point made of `exact`. Unless the two are equal, it gets radii. */
lmi_error bound_rounding(Recorder *recorder, Machine *m, const Value *exact, Value *value);

/* operators.c and calls.c */

lmi_error record_operation(Arithmetic *self, Machine *m, Operator op, const Value *a, const Value *b,
                           Value *out);
lmi_error record_call(Arithmetic *self, Call *call);

#endif
