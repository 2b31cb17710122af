#include "src/api/sweep_row.h"

#include <math.h>
#include <string.h>

#include "src/api/present/result_json.h"
#include "src/api/present/result_mat.h"

/* A report hides a variable of its name. */
static lmi_error add_scalars(Arena *arena, const Dataset *values, const Dataset *hiding, SweepRow *row)
{
    for (const NamedDatum *item = values->items; item < values->items + values->count; item++) {
        NamedScalar scalar = {.value = datum_real_scalar(&item->value)};
        if (isnan(scalar.value) || dataset_find(hiding, item->name))
            continue;
        scalar.name = arena_format(arena, "%s", item->name);
        if (!scalar.name)
            return LMI_NO_MEMORY;
        row->scalars[row->scalar_count++] = scalar;
    }
    return LMI_OK;
}

static lmi_error add_note(Arena *arena, const char *note, SweepRow *row)
{
    row->notes[row->note_count] = arena_format(arena, "%s", note);
    return row->notes[row->note_count++] ? LMI_OK : LMI_NO_MEMORY;
}

lmi_error sweep_row_of(Arena *arena, const lmi_result *result, SweepRow *out)
{
    const Answer *answer = &result->answer;
    *out = (SweepRow){.status = result->outcome.status,
                      .is_empty = lmi_result_is_empty(result),
                      .is_verified = result->verification.verified,
                      .has_objective = result->compilation->summary.sense != NULL,
                      .objective = lmi_result_objective(result)};
    ALLOCATE(arena, out->scalars, answer->reports.count + answer->variables.count);
    TRY(add_scalars(arena, &answer->reports, &(Dataset){0}, out));
    TRY(add_scalars(arena, &answer->variables, &answer->reports, out));
    ALLOCATE(arena, out->notes, 1 + answer->note_count);
    if (result->outcome.note && out->status != LMI_INFEASIBLE)
        TRY(add_note(arena, result->outcome.note, out));
    for (Index k = 0; k < answer->note_count; k++)
        TRY(add_note(arena, answer->notes[k], out));
    return LMI_OK;
}

lmi_error sweep_row_add(Arena *arena, const lmi_result *result, NamedDatum swept, unsigned parts,
                        SweepRow *row)
{
    Arena *scratch = NULL;
    MatNode holder = {.kind = MAT_CELLS};
    TRY(arena_child(arena, &scratch));
    if (parts & ROW_JSON) {
        json_t *value = json_of_dataset(&(Dataset){1, &swept});
        const char *text = NULL;
        TRY(json_to_text(scratch, json_with(json_of_result(result, &result->answer), "sweep", value), &text));
        row->json = arena_format(arena, "%.*s", (int)strcspn(text, "\n"), text);
        if (!row->json)
            return LMI_NO_MEMORY;
    }
    if (parts & ROW_MAT) {
        TRY(result_add_to_mat(scratch, result, &result->answer, &holder));
        ALLOCATE(arena, row->mat, 1);
        TRY(mat_copy(arena, holder.items, row->mat));
    }
    arena_free(scratch);
    return LMI_OK;
}
