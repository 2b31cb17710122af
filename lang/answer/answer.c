/* A point of the program, under the model's names. */
#include "lang/answer/point.h"
#include "lang/eval/reports.h"
#include "lang/polynomial/datum.h"
#include "lang/polynomial/moments.h"
#include "lang/system/calls.h"
#include "src/linalg/matrix/storage.h"

static Datum shape_datum(const Expr *expr)
{
    return (Datum){.kind = DATUM_SHAPE, .matrix = {.rows = expr->rows, .cols = expr->cols}};
}

static lmi_error value_to_datum(Arena *arena, Point *point, const Value *value, Datum *out)
{
    *out = (Datum){.kind = DATUM_MATRIX};
    switch (value->kind) {
    case VALUE_NUMBER:
        return matrix_filled(arena, 1, 1, value->number, &out->matrix);
    case VALUE_MATRIX:
        out->matrix = value->constant->matrix;
        return LMI_OK;
    case VALUE_TEXT:
        *out = (Datum){.kind = DATUM_TEXT, .text = value->text};
        return LMI_OK;
    case VALUE_SYSTEM:
        return system_to_datum(arena, value->system, out);
    case VALUE_EXPR:
        if (value_indeterminate(value))
            return polynomial_datum(arena, point->model->graph.ring, value->expr->variable->polynomial,
                                    point->forward, out);
        if (expr_size(value->expr) <= point->request->largest)
            return point_value(arena, point, value->expr, &out->matrix);
        *out = shape_datum(value->expr);
        return LMI_OK;
    default:
        *out = (Datum){.kind = DATUM_LIST, .count = value->list->count};
        ALLOCATE(arena, out->items, out->count);
        for (Index k = 0; k < out->count; k++)
            TRY(value_to_datum(arena, point, &value->list->items[k], &out->items[k]));
        return LMI_OK;
    }
}

static lmi_error name_variables(Arena *arena, Point *point, Dataset *out)
{
    const Model *model = point->model;
    out->count = model->summary.variable_count;
    ALLOCATE(arena, out->items, out->count);
    for (Index k = 0; k < out->count; k++) {
        out->items[k].name = model->summary.variables[k].name;
        TRY(value_to_datum(arena, point, &model->variables[k], &out->items[k].value));
    }
    return LMI_OK;
}

static lmi_error multiplier_to_datum(Arena *arena, const Point *point, Index constraint, Datum *out)
{
    *out = (Datum){.kind = DATUM_SHAPE};
    multiplier_shape(point->model, constraint, &out->matrix.rows, &out->matrix.cols);
    if (matrix_size(&out->matrix) > point->request->largest)
        return LMI_OK;
    out->kind = DATUM_MATRIX;
    return point_multiplier(arena, point, constraint, &out->matrix);
}

static lmi_error label_to_datum(Arena *arena, const Point *point, const Label *label, Datum *out)
{
    Datum *items = NULL;
    ALLOCATE(arena, items, label->count);
    for (Index k = 0; k < label->count; k++)
        TRY(multiplier_to_datum(arena, point, label->constraints[k], &items[k]));
    *out = label->is_list ? (Datum){.kind = DATUM_LIST, .count = label->count, .items = items} : items[0];
    return LMI_OK;
}

static lmi_error name_multipliers(Arena *arena, const Point *point, Dataset *out)
{
    const Model *model = point->model;
    out->count = model->label_count;
    ALLOCATE(arena, out->items, out->count);
    for (Index k = 0; k < out->count; k++) {
        out->items[k].name = model->labels[k].name;
        TRY(label_to_datum(arena, point, &model->labels[k], &out->items[k].value));
    }
    return LMI_OK;
}

static lmi_error resolve_value(void *user, Arena *arena, const Expr *expr, Matrix *out)
{
    return point_value(arena, user, expr, out);
}

static lmi_error resolve_multiplier(void *user, Arena *arena, Index constraint, Matrix *out)
{
    return point_multiplier(arena, user, constraint, out);
}

static lmi_error resolve_factor(void *user, Arena *arena, const Expr *expr, Matrix *out, bool *has_factor)
{
    return point_factor(arena, user, expr, out, has_factor);
}

static lmi_error name_reports(Arena *arena, Point *point, Answer *out)
{
    Reports reports;
    TRY(reports_evaluate(arena, point->model,
                         &(Resolver){resolve_value, resolve_multiplier, point, resolve_factor}, &reports));
    out->notes = reports.notes;
    out->note_count = reports.note_count;
    out->reports.count = reports.count;
    ALLOCATE(arena, out->reports.items, reports.count);
    for (Index k = 0; k < reports.count; k++) {
        out->reports.items[k].name = reports.items[k].name;
        TRY(value_to_datum(arena, point, &reports.items[k].value, &out->reports.items[k].value));
    }
    return LMI_OK;
}

static lmi_error add_note(Arena *arena, const char *note, Answer *answer)
{
    const char **notes = NULL;
    ALLOCATE(arena, notes, answer->note_count + 1);
    for (Index k = 0; k < answer->note_count; k++)
        notes[k] = answer->notes[k];
    notes[answer->note_count++] = note;
    answer->notes = notes;
    return LMI_OK;
}

/* Counts in `known` those that it has found. */
static lmi_error read_margins(Point *point, double *margins, Index *known)
{
    for (*known = 0; *known < point->model->summary.constraint_count; ++*known) {
        if (point_cone(point, *known)->open)
            TRY(context_check(arena_context(point->arena)));
        TRY(point_margin(point, *known, &margins[*known]));
    }
    return LMI_OK;
}

/* An `is sos` has the worst margin of its equations and its Gram matrices. */
static void merge_claims(const Model *model, double *margins)
{
    for (Index k = model_summary(model)->constraint_count; k < model->summary.constraint_count; k++) {
        double *own = &margins[model_stated_constraint(model, k)];
        *own = margins[k] < *own || isnan(margins[k]) ? margins[k] : *own;
    }
    for (Index k = 0; k < model->claim_count; k++)
        if (model->claims[k]->quantifier)
            margins[model->claims[k]->constraint] = model->contacts ? model->contacts[k].margin : NAN;
}

/* A stop that must not lose the point leaves the other margins NaN.
 * Margins need no completion: an entry without an unknown has no part in any other constraint. */
static lmi_error find_margins(Arena *arena, const Model *model, const Solution *solution, double **out,
                              bool *is_cut_short)
{
    Context *context = arena_context(arena);
    Index known = 0;
    Arena *scratch = NULL;
    Point point;
    ALLOCATE(arena, *out, model->summary.constraint_count);
    TRY(arena_child(arena, &scratch));
    TRY(point_start(scratch, model, solution, NULL, &point));
    bool deferred = context_defer_stop(context, false);
    lmi_error error = read_margins(&point, *out, &known);
    context_defer_stop(context, deferred);
    *is_cut_short = error == LMI_STOPPED && deferred;
    if (!*is_cut_short)
        TRY(error);
    for (; known < model->summary.constraint_count; known++)
        (*out)[known] = NAN;
    merge_claims(model, *out);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error model_answer(Arena *arena, const Model *model, const Solution *point, const AnswerRequest *request,
                       Answer *out)
{
    Arena *scratch = NULL;
    Point at;
    bool lacks_margins = false;
    *out = (Answer){0};
    if (request->kind != POINT_CERTIFICATE)
        TRY(find_margins(arena, model, point, &out->margins, &lacks_margins));
    TRY(arena_child(arena, &scratch));
    TRY(point_start(scratch, model, point, request, &at));
    if (request->kind != POINT_CERTIFICATE)
        TRY(name_variables(arena, &at, &out->variables));
    if (request->kind != POINT_VARIABLES)
        TRY(name_multipliers(arena, &at, &out->duals));
    if (request->kind == POINT_WHOLE)
        TRY(name_reports(arena, &at, out));
    arena_free(scratch);
    return lacks_margins ? add_note(arena, NOTE_MARGINS_LEFT_OUT, out) : LMI_OK;
}

lmi_error model_set_points(Arena *arena, const Model *model, Index constraint, SetPoints *out)
{
    const Claim *claim = model->constraints[constraint].claim;
    *out = (SetPoints){0};
    if (!claim || !claim->quantifier || !model->contacts)
        return LMI_OK;
    *out =
        (SetPoints){NULL, model->contacts[claim->number].points, model->contacts[claim->number].directions};
    ALLOCATE(arena, out->names, claim->names.count);
    for (Index k = 0; k < claim->names.count; k++)
        out->names[k] = model->graph.ring->names[claim->names.items[k]];
    out->at.rows = out->directions.rows = claim->names.count;
    return LMI_OK;
}

lmi_error model_multiplier(Arena *arena, const Model *model, const Solution *point,
                           const AnswerRequest *request, Index constraint, Datum *out)
{
    Point at = {.arena = arena, .model = model, .solution = point, .request = request};
    return multiplier_to_datum(arena, &at, constraint, out);
}
