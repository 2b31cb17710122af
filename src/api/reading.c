/* Reads the parts of a result by name. */
#include <string.h>

#include "lang/syntax/spelling.h"
#include "src/api/file_point.h"
#include "src/api/value.h"
#include "src/linalg/matrix/storage.h"

/* The host is given the address of the first field. */
typedef struct {
    lmi_value value;
    Arena *arena;
} Reading;

const char *lmi_result_name(const lmi_result *result, lmi_group group, int64_t k)
{
    if (!result)
        return NULL;
    if (group == LMI_VARIABLES && !result->compilation->model) {
        const char *const *names = result_file_names(result);
        for (Index n = 0; names[n]; n++)
            if (n == k)
                return names[n];
    }
    Dataset values = answer_group(&result->answer, group);
    return k >= 0 && k < values.count ? values.items[k].name : NULL;
}

static lmi_error check_name(const lmi_result *result, lmi_group group, const char *name)
{
    static const char *const words[] = {"variable", "report", "multiplier", "margin"};
    Context *context = &result->model->context;
    Spelling spelling = {.typed = name};
    if (!name || (size_t)group >= sizeof words / sizeof *words)
        return FAIL(context, NOWHERE, "a value is read by one of the four groups and a name");
    for (Index k = 0; lmi_result_name(result, group, k); k++) {
        if (strcmp(lmi_result_name(result, group, k), name) == 0)
            return LMI_OK;
        spelling_consider(&spelling, lmi_result_name(result, group, k));
    }
    return FAIL(context, NOWHERE, "the result, which is `%s`, has no %s %s%s",
                lmi_status_name(result->outcome.status), words[group], name, spelling_hint(&spelling).text);
}

/* `multipliers` are those of the same label. */
static lmi_error find_margins(Arena *arena, const lmi_result *result, const char *label,
                              const Datum *multipliers, Datum *out)
{
    const ModelSummary *summary = &result->compilation->summary;
    Datum list = {.kind = DATUM_LIST};
    Index room = 0;
    RESERVE(arena, list.items, room, 1);
    for (Index k = 0; k < summary->constraint_count; k++) {
        if (!summary->constraints[k].label || strcmp(summary->constraints[k].label, label) != 0)
            continue;
        RESERVE(arena, list.items, room, list.count + 1);
        TRY(matrix_filled(arena, 1, 1, result->answer.margins[k], &list.items[list.count++].matrix));
    }
    *out = multipliers->kind == DATUM_LIST ? list : list.items[0];
    return LMI_OK;
}

static lmi_error find_datum(Arena *arena, const lmi_result *result, lmi_group group, const char *name,
                            Datum *out)
{
    if (!result->compilation->model)
        return result_file_value(arena, result, name, out);
    if (group == LMI_MARGINS)
        return find_margins(arena, result, name, dataset_find(&result->answer.duals, name), out);
    return result_complete_value(arena, result, group, name, out);
}

static lmi_error fill_reading(Arena *arena, const lmi_result *result, lmi_group group, const char *name,
                              bool as_sparse, const lmi_value **out)
{
    Reading *reading = NULL;
    Datum datum;
    ALLOCATE(arena, reading, 1);
    reading->arena = arena;
    TRY(find_datum(arena, result, group, name, &datum));
    TRY(value_export(arena, &datum, as_sparse, &reading->value));
    *out = &reading->value;
    return LMI_OK;
}

static lmi_error read_value(const lmi_result *result, lmi_group group, const char *name, bool as_sparse,
                            const lmi_value **out)
{
    Arena *arena = NULL;
    TRY(check_name(result, group, name));
    TRY(arena_child(result->arena, &arena));
    lmi_error error = fill_reading(arena, result, group, name, as_sparse, out);
    if (error)
        arena_free(arena);
    return error;
}

lmi_error lmi_result_value(const lmi_result *result, lmi_group group, const char *name,
                           const lmi_value **value)
{
    REFUSE_NULL(result ? result->model : NULL, value);
    *value = NULL;
    REFUSE_NULL(NULL, result);
    RETURN_CALL(result->model, read_value(result, group, name, false, value));
}

lmi_error lmi_result_sparse(const lmi_result *result, lmi_group group, const char *name,
                            const lmi_value **value)
{
    REFUSE_NULL(result ? result->model : NULL, value);
    *value = NULL;
    REFUSE_NULL(NULL, result);
    RETURN_CALL(result->model, read_value(result, group, name, true, value));
}

void lmi_value_free(const lmi_value *value)
{
    if (value)
        arena_free(((const Reading *)value)->arena);
}
