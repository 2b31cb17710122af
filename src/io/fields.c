#include "src/io/fields.h"

#include <string.h>

#include "src/base/sort.h"

enum { LONGEST_STRUCT_NAME = 1000 };

bool fields_are_named(const char *struct_name, int depth)
{
    return depth < DEEPEST_STRUCT && strnlen(struct_name, LONGEST_STRUCT_NAME + 1) <= LONGEST_STRUCT_NAME;
}

lmi_error fields_add(Fields *fields, const char *name, Datum value)
{
    Dataset *values = &fields->values;
    if (!name)
        return LMI_NO_MEMORY;
    RESERVE(fields->arena, values->items, fields->room, values->count + 1);
    values->items[values->count++] = (NamedDatum){name, value};
    return LMI_OK;
}

static const char *last_part(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

lmi_error fields_hint_at_object(Fields *fields, const char *name, Datum object)
{
    if (fields->has_object)
        return LMI_OK;
    fields->has_object = true;
    const char *hint = arena_format(
        fields->arena, "(%s is an object; for a system, save the matrices of [A, B, C, D] = ssdata(%s))",
        last_part(name), last_part(name));
    return fields_add(fields, hint, object);
}

static int compare_last_parts(const void *a, const void *b)
{
    const char *first = (*(NamedDatum *const *)a)->name;
    const char *second = (*(NamedDatum *const *)b)->name;
    int order = strcmp(last_part(first), last_part(second));
    if (order == 0)
        order = (last_part(first) != first) - (last_part(second) != second);
    return order ? order : strcmp(first, second);
}

static lmi_error shorten_names(Arena *scratch, Fields *fields)
{
    Index count = fields->values.count;
    NamedDatum **sorted = NULL;
    RESERVE(fields->arena, fields->values.items, fields->room, 2 * count);
    ALLOCATE(scratch, sorted, count);
    for (Index k = 0; k < count; k++)
        sorted[k] = &fields->values.items[k];
    TRY(sort_items(scratch, sorted, count, sizeof(NamedDatum *), compare_last_parts));

    for (Index first = 0, past = 0; first < count; first = past) {
        const char *name = last_part(sorted[first]->name);
        while (past < count && strcmp(last_part(sorted[past]->name), name) == 0)
            past++;
        if (past == first + 1 || name == sorted[first]->name) {
            sorted[first]->name = name;
            continue;
        }
        const char *text =
            arena_format(fields->arena, "ambiguous; choose %s or %s, as in --data %s=FILE:%s",
                         sorted[first]->name, sorted[first + 1]->name, name, sorted[first]->name);
        TRY(text ? fields_add(fields, name, (Datum){.kind = DATUM_UNUSABLE, .text = text}) : LMI_NO_MEMORY);
    }
    return LMI_OK;
}

static bool is_saved_result(const Dataset *values)
{
    bool is_solve = dataset_find(values, "solver.residuals.gap") && dataset_find(values, "variables");
    bool is_sweep = dataset_find(values, "sweep") && dataset_find(values, "results");
    return dataset_find(values, "status") && (is_solve || is_sweep);
}

static bool is_fact(const char *name)
{
    static const char *const facts[] = {
        "status", "objective", "lower_bound", "upper_bound", "point_is_feasible", "bracket",  "note",
        "notes",  "duals",     "constraints", "conflict",    "margin_bound",      "verified", "solver"};
    size_t length = strcspn(name, ".");
    for (size_t k = 0; k < sizeof facts / sizeof *facts; k++)
        if (strlen(facts[k]) == length && strncmp(name, facts[k], length) == 0)
            return true;
    return strcmp(name, "variables") == 0 || strcmp(name, "reports") == 0 ||
           strncmp(name, "factors.", strlen("factors.")) == 0;
}

static lmi_error take_facts(Dataset *values, Fields *facts)
{
    Index kept = 0;
    for (Index k = 0; k < values->count; k++) {
        NamedDatum item = values->items[k];
        item.value.is_fact = is_fact(item.name);
        if (item.value.is_fact)
            TRY(fields_add(facts, item.name, item.value));
        else
            values->items[kept++] = item;
    }
    values->count = kept;
    return LMI_OK;
}

static bool is_field_of(const char *name, const char *owner)
{
    return strncmp(name, owner, strlen(owner)) == 0 && name[strlen(owner)] == '.';
}

static int compare_names(const void *a, const void *b)
{
    const NamedDatum *first = *(NamedDatum *const *)a;
    const NamedDatum *second = *(NamedDatum *const *)b;
    int order = strcmp(first->name, second->name);
    return order ? order : (first > second) - (first < second);
}

/* One with an E is a descriptor system, which the other fields do not describe. */
static lmi_error recognize_system(Arena *arena, Arena *scratch, const Dataset *own, NamedDatum *item)
{
    const char *prefix = arena_format(scratch, "%s.", item->name);
    const char *descriptor = arena_format(scratch, "%s.E", item->name);
    if (!prefix || !descriptor)
        return LMI_NO_MEMORY;
    const Datum *e = dataset_find(own, descriptor);
    if (!dataset_has_system(own, prefix) || (e && (e->kind != DATUM_MATRIX || e->matrix.rows > 0)))
        return LMI_OK;
    return dataset_system(arena, own, prefix, &item->value);
}

/* In the order of their names, a struct's fields follow it. */
static lmi_error recognize_systems(Arena *scratch, Fields *fields)
{
    Index count = fields->values.count;
    NamedDatum **sorted = NULL;
    NamedDatum *copies = NULL;
    ALLOCATE(scratch, sorted, count);
    ALLOCATE(scratch, copies, count);
    for (Index k = 0; k < count; k++)
        sorted[k] = &fields->values.items[k];
    TRY(sort_items(scratch, sorted, count, sizeof(NamedDatum *), compare_names));
    for (Index k = 0; k < count; k++)
        copies[k] = *sorted[k];
    for (Index k = 0; k < count; k++) {
        Dataset own = {0, copies + k + 1};
        while (k + 1 + own.count < count && is_field_of(own.items[own.count].name, copies[k].name))
            own.count++;
        if (own.count > 0 && copies[k].value.kind == DATUM_UNUSABLE)
            TRY(recognize_system(fields->arena, scratch, &own, sorted[k]));
    }
    return LMI_OK;
}

lmi_error fields_finish(Fields *fields, Dataset *out)
{
    Fields all = {.arena = fields->arena};
    if (is_saved_result(&fields->values))
        TRY(take_facts(&fields->values, &all));
    Arena *scratch = NULL;
    TRY(arena_child(fields->arena, &scratch));
    TRY(recognize_systems(scratch, fields));
    TRY(shorten_names(scratch, fields));
    arena_free(scratch);
    for (Index k = 0; k < fields->values.count; k++)
        TRY(fields_add(&all, fields->values.items[k].name, fields->values.items[k].value));
    *out = all.values;
    return LMI_OK;
}
