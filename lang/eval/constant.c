#include "lang/eval/constant.h"

#include "lang/eval/evaluator.h"
#include "lang/system/calls.h"
#include "src/io/datum.h"
#include "src/linalg/matrix/storage.h"

static lmi_error constant_to_datum(Arena *arena, Machine *m, const Value *value, Datum *out)
{
    if (value->kind == VALUE_TEXT) {
        *out = (Datum){.kind = DATUM_TEXT, .text = arena_format(arena, "%s", value->text)};
        return out->text ? LMI_OK : LMI_NO_MEMORY;
    }
    if (value->kind == VALUE_SYSTEM) {
        Lti g;
        Datum shared;
        TRY(as_lti(m, value, &g));
        TRY(lti_realization(m, &g, &g.transfer.proper));
        TRY(system_to_datum(m->scratch, &g, &shared));
        return datum_copy(arena, &shared, out);
    }
    if (value->kind != VALUE_LIST) {
        Matrix matrix;
        TRY(as_matrix(m, value, &matrix));
        *out = (Datum){.kind = DATUM_MATRIX};
        return matrix_copy(arena, &matrix, &out->matrix);
    }
    *out = (Datum){.kind = DATUM_LIST, .count = value->list->count};
    ALLOCATE(arena, out->items, out->count);
    for (Index k = 0; k < out->count; k++)
        TRY(constant_to_datum(arena, m, &value->list->items[k], &out->items[k]));
    return LMI_OK;
}

lmi_error constant_evaluate(Arena *arena, const Source *source, Datum *out)
{
    Arena *scratch = NULL;
    Faults faults = {.context = arena_context(arena), .source = source};
    Script script;
    Evaluator evaluator;
    Value value;
    TRY(arena_child(arena, &scratch));
    Graph graph = {.arena = scratch, .budget = budget_start(faults.context)};
    TRY(parse_expression(scratch, &faults, &script));
    TRY(evaluator_start(scratch, source, &script, &graph, &evaluator));
    TRY(evaluate(&evaluator, script.root, &value));
    TRY(constant_to_datum(arena, machine_at(&evaluator, script.root), &value, out));
    arena_free(scratch);
    return LMI_OK;
}
