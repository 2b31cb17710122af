#include "src/verify/recorder.h"

#include <string.h>

#include "lang/values/draft.h"
#include "src/linalg/matrix/storage.h"

enum { ENTRIES_BETWEEN_LOOKS = 1 << 16 };

/* A range between whole numbers below this is exact, in its entries and in its length. */
static const double largest_exact_end = 0x1p40;

lmi_error take_as_data(Recorder *recorder, const Machine *m, const char *what)
{
    Sentences *list = recorder->taken_as_data;
    const Node *node = m->graph->node;
    Phrase text = phrase("the result of %s (%s:%d)", what, node->source->name, node->line);
    for (Index k = 0; k < list->count; k++)
        if (strcmp(list->items[k], text.text) == 0)
            return LMI_OK;
    return sentences_add(recorder->arena, list, "%s", text.text);
}

static lmi_error add_leaf(Machine *m, const Step *step, Variable form, bool is_complex, Value *out)
{
    Arena *arena = m->graph->arena;
    Variable *variable = NULL;
    Step *kept = NULL;
    DUPLICATE(arena, kept, step, 1);
    form.step = kept;
    form.name = form.title = "that stands for a rounded number"; /* messages put "the variable" first */
    form.first_key = form.cone = NO_INDEX;
    DUPLICATE(arena, variable, &form, 1);
    TRY(give_expr(
        m, (Expr){.kind = EXPR_VARIABLE, .rows = form.rows, .cols = form.cols, .variable = variable}, out));
    if (out->kind == VALUE_EXPR)
        ((Expr *)out->expr)->is_complex = is_complex;
    return LMI_OK;
}

lmi_error add_step(Machine *m, StepKind kind, const Value *a, const Value *b, Value *out)
{
    Step step = {.kind = kind};
    TRY(as_expr(m, a, &step.a));
    TRY(as_expr(m, b, &step.b));
    Variable form = {.rows = step.a->rows, .cols = step.b->cols};
    if (kind != STEP_PRODUCT) {
        form.rows = step.a->rows == 1 ? step.b->rows : step.a->rows;
        form.cols = step.a->cols == 1 ? step.b->cols : step.a->cols;
    }
    form.is_constant = !expr_holds_unknowns(step.a) && !expr_holds_unknowns(step.b);
    return add_leaf(m, &step, form, step.a->is_complex || step.b->is_complex, out);
}

lmi_error add_ball(Machine *m, Ball ball, Value *out)
{
    Box *box = NULL;
    ALLOCATE(m->graph->arena, box, 1);
    box->re = ball;
    return add_leaf(m, &(Step){.kind = STEP_CONSTANT, .boxes = box},
                    (Variable){.rows = 1, .cols = 1, .is_constant = true}, false, out);
}

lmi_error enclose_constant(Arena *arena, Recorder *recorder, Machine *m, const Value *value, const Box **out)
{
    const Expr *expr = NULL;
    TRY(as_expr(m, value, &expr));
    return enclose(&(Enclosure){.arena = arena, .effort = recorder->effort, .walk = recorder->walk}, expr,
                   out);
}

static lmi_error look_for_stop(const Machine *m, Index place)
{
    return place % ENTRIES_BETWEEN_LOOKS == 0 ? context_check(m->faults.context) : LMI_OK;
}

static Box centred_box(const Box *boxes, const Value *value, Index place)
{
    Scalar mid = value_cell(value, place % value_rows(value), place / value_rows(value)).number;
    return (Box){ball_around(boxes[place].re, creal(mid)), ball_around(boxes[place].im, cimag(mid))};
}

static lmi_error give_radii(Recorder *recorder, Machine *m, const Box *boxes, Value *value)
{
    Box *centred = NULL;
    bool is_complex = false;
    bool times_identity = value->times_identity;
    TRY(effort_hold(recorder->effort, value_size(value)));
    ALLOCATE(m->graph->arena, centred, value_size(value));
    for (Index k = 0; k < value_size(value); k++) {
        TRY(look_for_stop(m, k));
        centred[k] = centred_box(boxes, value, k);
        is_complex |= !ball_is_zero(centred[k].im);
        if (!ball_is_finite(centred[k].re) || !ball_is_finite(centred[k].im))
            return FAIL(m->faults.context, NOWHERE, "arithmetic overflows, or may divide by zero");
    }
    Variable form = {.rows = value_rows(value), .cols = value_cols(value), .is_constant = true};
    TRY(add_leaf(m, &(Step){.kind = STEP_CONSTANT, .boxes = centred}, form, is_complex, value));
    value->times_identity = times_identity;
    return LMI_OK;
}

lmi_error bound_rounding(Recorder *recorder, Machine *m, const Value *exact, Value *value)
{
    Arena *scratch = NULL;
    const Box *boxes = NULL;
    bool is_exact = true;
    if (!same_shape(exact, value) || !value_is_constant(value))
        return FAIL(m->faults.context, NOWHERE, "this arithmetic is not enclosed");
    TRY(arena_child(m->scratch, &scratch));
    TRY(enclose_constant(scratch, recorder, m, exact, &boxes));
    for (Index k = 0; is_exact && k < value_size(value); k++) {
        TRY(look_for_stop(m, k));
        Box box = centred_box(boxes, value, k);
        is_exact = box.re.radius == 0 && box.im.radius == 0;
    }
    if (!is_exact)
        TRY(give_radii(recorder, m, boxes, value));
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error take_midpoints(Recorder *recorder, Machine *m, Value *value)
{
    Arena *scratch = NULL;
    const Box *boxes = NULL;
    Value before = *value;
    Matrix matrix;
    TRY(arena_child(m->scratch, &scratch));
    TRY(enclose_constant(scratch, recorder, m, value, &boxes));
    TRY(matrix_new(m->scratch, value_rows(value), value_cols(value), value->expr->is_complex, &matrix));
    for (Index k = 0; k < matrix_size(&matrix); k++) {
        matrix.re[k] = boxes[k].re.mid;
        if (matrix.im)
            matrix.im[k] = boxes[k].im.mid;
    }
    arena_free(scratch);
    TRY(matrix_settle(m->scratch, &matrix));
    TRY(give_matrix(m, &matrix, value));
    value->node = before.node;
    value->times_identity = before.times_identity;
    return LMI_OK;
}

static lmi_error settle_value(Arithmetic *self, Machine *m, Value *value)
{
    TRY(value_finish(m, value));
    if (value->kind != VALUE_LIST)
        return is_rounded(value) ? take_midpoints((Recorder *)self, m, value) : LMI_OK;
    const List *list = value->list;
    TRY(value_new_list(m->scratch, list->count, value));
    for (Index k = 0; k < list->count; k++) {
        value->list->items[k] = list->items[k];
        TRY(settle_value(self, m, &value->list->items[k]));
    }
    return LMI_OK;
}

static lmi_error settle_range(Arithmetic *self, Machine *m, Value *value)
{
    double end = value->kind == VALUE_NUMBER ? creal(value->number) : NAN;
    if (end == floor(end) && fabs(end) < largest_exact_end)
        return LMI_OK;
    TRY(take_as_data((Recorder *)self, m, "a range"));
    return settle_value(self, m, value);
}

/* A parameter's declaration may make a list of a lone matrix, turn a row into a column, or size an I. */
static lmi_error restore(Machine *m, const Value *written, Value *value)
{
    Value rounded = *written;
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        TRY(restore(m, written->kind == VALUE_LIST ? &written->list->items[k] : written,
                    &value->list->items[k]));
    TRY(value_finish(m, &rounded));
    if (value->kind == VALUE_LIST || !is_rounded(&rounded))
        return LMI_OK;
    if (rounded.times_identity && !value->times_identity)
        TRY(size_identity(m, &rounded, value_rows(value)));
    if (value_size(&rounded) != value_size(value))
        return FAIL(m->faults.context, NOWHERE, "a rounded zero stands for a matrix");
    return value_reshape(m, &rounded, value_rows(value), value_cols(value), value);
}

Recorder recorder_start(Arena *arena, Effort *effort, Walk *walk, Sentences *taken_as_data)
{
    Arithmetic hooks = {record_operation, record_call, settle_value, settle_range, restore};
    return (Recorder){hooks, effort, walk, arena, taken_as_data};
}
