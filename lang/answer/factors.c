/* Semidefinite values that are too large to give in full, as factors. */
#include "lang/answer/point.h"

static bool has_any(const Datum *datum)
{
    bool any = datum->kind == DATUM_MATRIX && datum->matrix.rows > 0;
    for (Index k = 0; k < datum->count; k++)
        any |= has_any(&datum->items[k]);
    return any;
}

static lmi_error factor_value(Arena *arena, Point *point, const Value *value, const Datum *given, Datum *out)
{
    bool has_factor = false;
    *out = (Datum){.kind = given->kind == DATUM_LIST ? DATUM_LIST : DATUM_MATRIX, .count = given->count};
    ALLOCATE(arena, out->items, out->count);
    for (Index k = 0; k < out->count; k++)
        TRY(factor_value(arena, point, &value->list->items[k], &given->items[k], &out->items[k]));
    return given->kind == DATUM_SHAPE ? point_factor(arena, point, value->expr, &out->matrix, &has_factor)
                                      : LMI_OK;
}

static lmi_error factor_label(Arena *arena, const Point *point, const Label *label, const Datum *given,
                              Datum *out)
{
    Datum *items = NULL;
    ALLOCATE(arena, items, label->count);
    for (Index k = 0; k < label->count; k++) {
        bool has_factor = false;
        if ((label->is_list ? &given->items[k] : given)->kind == DATUM_SHAPE)
            TRY(point_multiplier_factor(arena, point, label->constraints[k], &items[k].matrix, &has_factor));
    }
    *out = label->is_list ? (Datum){.kind = DATUM_LIST, .count = label->count, .items = items} : items[0];
    return LMI_OK;
}

lmi_error model_factors(Arena *arena, const Model *model, const Solution *solution,
                        const AnswerRequest *request, Answer *answer)
{
    Dataset *out = &answer->factors;
    Point point;
    *out = (Dataset){0};
    TRY(point_start(arena, model, solution, request, &point));
    ALLOCATE(arena, out->items, answer->variables.count + answer->duals.count);
    for (Index k = 0; k < answer->variables.count + answer->duals.count; k++) {
        Index label = k - answer->variables.count;
        const NamedDatum *given = label < 0 ? &answer->variables.items[k] : &answer->duals.items[label];
        NamedDatum *factor = &out->items[out->count];
        factor->name = given->name;
        TRY(label < 0 ? factor_value(arena, &point, &model->variables[k], &given->value, &factor->value)
                      : factor_label(arena, &point, &model->labels[label], &given->value, &factor->value));
        out->count += has_any(&factor->value);
    }
    return LMI_OK;
}
