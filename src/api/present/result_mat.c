#include "src/api/present/result_mat.h"

#include <math.h>
#include <string.h>

#include "src/api/present/result_json.h"
#include "src/io/mat/names.h"

static Datum text_datum(const char *text)
{
    return (Datum){.kind = DATUM_TEXT, .text = text};
}

/* JSON has one null, where MATLAB has '' for a text and NaN for a number. */
static bool is_text_field(const char *name)
{
    static const char *const names[] = {"file", "label", "note", "pass", "reason", "side"};
    for (size_t k = 0; name && k < sizeof names / sizeof *names; k++)
        if (strcmp(name, names[k]) == 0)
            return true;
    return false;
}

static lmi_error add_json(Arena *arena, MatNode *parent, const char *name, json_t *value)
{
    if (json_is_string(value) || (json_is_null(value) && is_text_field(name)))
        return mat_add_datum(arena, parent, name,
                             text_datum(json_is_null(value) ? "" : json_string_value(value)));
    if (json_is_number(value) || json_is_null(value))
        return mat_add_numbers(arena, parent, name,
                               &(double){json_is_null(value) ? NAN : json_number_value(value)}, 1);
    if (json_is_boolean(value))
        return mat_add(arena, parent,
                       (MatNode){.name = name, .kind = MAT_TRUTH, .truth = json_is_true(value)});

    MatNode node = {.name = name, .kind = MAT_STRUCT};
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach(value, key, member)
    {
        TRY(add_json(arena, &node, key, member));
    }
    if (json_is_array(value))
        node.kind = json_is_object(json_array_get(value, 0)) ? MAT_STRUCTS : MAT_CELLS;
    for (size_t k = 0; k < json_array_size(value); k++)
        TRY(add_json(arena, &node, NULL, json_array_get(value, k)));
    return mat_add(arena, parent, node);
}

static lmi_error add_values(Arena *arena, MatNode *parent, const Dataset *values)
{
    for (Index k = 0; k < values->count; k++)
        if (!mat_find(parent, values->items[k].name))
            TRY(mat_add_datum(arena, parent, values->items[k].name, values->items[k].value));
    return LMI_OK;
}

static void release(void *value)
{
    json_decref(value);
}

/* The facts come from the JSON, so that the two cannot drift apart. Matrices and infinities are put in after.
 */
lmi_error result_add_to_mat(Arena *arena, const lmi_result *result, const Answer *answer, MatNode *parent)
{
    json_t *facts = json_of_result(result, &(Answer){.margins = answer->margins});
    TRY(facts ? arena_defer(arena, release, facts) : LMI_NO_MEMORY);
    json_t *conflicts = json_object_get(facts, "conflict");
    for (size_t k = 0; k < json_array_size(conflicts); k++)
        json_object_del(json_array_get(conflicts, k), "multiplier");
    json_t *sets = json_object_get(facts, "set_points");
    for (size_t k = 0; k < json_array_size(sets); k++) {
        json_object_del(json_array_get(sets, k), "at");
        json_object_del(json_array_get(sets, k), "directions");
    }
    json_object_del(facts, "bracket");
    TRY(add_json(arena, parent, NULL, facts));

    MatNode *node = &parent->items[parent->count - 1];
    for (Index k = 0; k < (Index)json_array_size(conflicts); k++)
        TRY(mat_add_datum(arena, &mat_find(node, "conflict")->items[k], "multiplier",
                          result->conflicts[k].multiplier));
    for (Index k = 0; k < (Index)json_array_size(sets); k++) {
        const SetPoints *own = &result->set_points[json_integer_value(json_object_get(
                                                       json_array_get(sets, (size_t)k), "constraint")) -
                                                   1];
        MatNode *item = &mat_find(node, "set_points")->items[k];
        TRY(mat_add_datum(arena, item, "at", (Datum){.matrix = own->at}));
        TRY(mat_add_datum(arena, item, "directions", (Datum){.matrix = own->directions}));
    }
    if (result->compilation->summary.bisection.name)
        TRY(mat_add_numbers(arena, node, "bracket", result->bracket, 2));
    MatNode factors = {.name = "factors", .kind = MAT_STRUCT};
    TRY(add_values(arena, &factors, &answer->factors));
    if (factors.count > 0)
        TRY(mat_add(arena, node, factors));
    TRY(add_values(arena, mat_find(node, "variables"), &answer->variables));
    TRY(add_values(arena, mat_find(node, "reports"), &answer->reports));
    return add_values(arena, mat_find(node, "duals"), &answer->duals);
}

/* Reports are often called so, and then the name is theirs. */
static lmi_error yield_bounds(Arena *arena, MatNode *file, const Dataset *values)
{
    for (const NamedDatum *item = values->items; item < values->items + values->count; item++) {
        MatNode holder = {.kind = MAT_STRUCT};
        if (strcmp(item->name, "lower_bound") != 0 && strcmp(item->name, "upper_bound") != 0)
            continue;
        TRY(mat_add_datum(arena, &holder, item->name, item->value));
        *mat_find(file, item->name) = holder.items[0];
    }
    return LMI_OK;
}

static lmi_error write_named(Arena *arena, MatNode *file, const Output *output)
{
    TRY(mat_make_names(arena, file));
    return mat_write(arena, file, output);
}

lmi_error result_write_mat(Arena *arena, const lmi_result *result, const Answer *answer, const Output *output)
{
    MatNode holder = {.kind = MAT_CELLS};
    TRY(result_add_to_mat(arena, result, answer, &holder));
    TRY(yield_bounds(arena, holder.items, &answer->variables));
    TRY(yield_bounds(arena, holder.items, &answer->reports));
    TRY(add_values(arena, holder.items, &answer->variables));
    TRY(add_values(arena, holder.items, &answer->reports));
    return write_named(arena, holder.items, output);
}

/* Scalars make a row of numbers, and other values a row of cells. */
static lmi_error add_swept_values(Arena *arena, const lmi_sweep *sweep, MatNode *file)
{
    MatNode holder = {.name = "sweep", .kind = MAT_STRUCT};
    Datum values = {.kind = DATUM_LIST, .count = sweep->count, .items = sweep->values.items};
    double *row = NULL;
    bool scalars = true;
    ALLOCATE(arena, row, sweep->count);
    for (Index k = 0; k < sweep->count; k++) {
        row[k] = datum_real_scalar(&values.items[k]);
        scalars &= !isnan(row[k]);
    }
    TRY(scalars ? mat_add_numbers(arena, &holder, sweep->parameter, row, sweep->count)
                : mat_add_datum(arena, &holder, sweep->parameter, values));
    return mat_add(arena, file, holder);
}

lmi_error sweep_write_mat(Arena *arena, const lmi_sweep *sweep, const Output *output)
{
    MatNode file = {.kind = MAT_STRUCT};
    MatNode statuses = {.name = "status", .kind = MAT_CELLS};
    MatNode results = {.name = "results", .kind = MAT_CELLS};
    double *objectives = NULL;
    ALLOCATE(arena, objectives, sweep->count);
    for (Index k = 0; k < sweep->count; k++) {
        const SweepRow *row = &sweep->rows[k];
        objectives[k] = row->objective;
        TRY(mat_add_datum(arena, &statuses, NULL, text_datum(lmi_status_name(row->status))));
        TRY(mat_add(arena, &results, *row->mat));
        if (!sweep->results) /* its names are about to be changed, and it may be saved again */
            TRY(mat_copy(arena, row->mat, &results.items[k]));
    }
    TRY(add_swept_values(arena, sweep, &file));
    TRY(mat_add(arena, &file, statuses));
    TRY(mat_add_numbers(arena, &file, "objective", objectives, sweep->count));
    TRY(mat_add(arena, &file, results));
    return write_named(arena, &file, output);
}
