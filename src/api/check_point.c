/* The margins of a model's constraints at a point from a file. */
#include <math.h>

#include "lang/answer/given.h"
#include "lang/script/data_file.h"
#include "src/api/compilation.h"
#include "src/api/present/page.h"
#include "src/api/present/verification.h"

enum { MOST_LISTED = 200 };

static const double default_tolerance = 1e-6;

typedef struct {
    const Compilation *compilation;
    const char *path;
    double tolerance;
    Margins margins;
    Index violated, unknown;
    const Verification *verification; /* or NULL */
} Inspection;

static lmi_error print_constraint(Page *page, const Inspection *inspection, Index k)
{
    const Compilation *compilation = inspection->compilation;
    const char *pass = NULL;
    TRY(model_constraint_pass(page->arena, compilation->model, k, &pass));
    double margin = inspection->margins.margins[k];
    if (isnan(margin))
        page_print(page, "%12s  %-8s", "-", "unknown");
    else
        page_print(page, "%12.4g  %-8s", margin + 0.0, inspection->margins.holds[k] ? "holds" : "violated");
    page_constraint(page, &compilation->summary.constraints[k]);
    page_print(page, "%s%s\n", pass ? ", with " : "", pass ? pass : "");
    return LMI_OK;
}

static lmi_error inspection_as_text(Arena *arena, const Inspection *inspection, const char **out)
{
    Index count = inspection->compilation->summary.constraint_count;
    Page page = {.arena = arena};
    const char *path = visible(&page, inspection->path);
    if (inspection->violated > 0)
        page_print(&page, "%s violates %ld of %ld constraint%s.\n", path, inspection->violated, count,
                   plural(count));
    else if (inspection->unknown > 0)
        page_print(
            &page,
            "%s leaves %ld of %ld constraint%s unknown: a point cannot give the variables inside a def.\n",
            path, inspection->unknown, count, plural(count));
    else
        page_print(&page, "%s meets every constraint.\n", path);
    if (!isnan(inspection->margins.objective))
        page_print(&page, "objective: %.10g\n", inspection->margins.objective + 0.0);
    page_print(&page, "\n%12s\n", "margin");
    Index listed = 0;
    for (Index k = 0; k < count && listed < MOST_LISTED; k++) {
        if (count > MOST_LISTED && inspection->violated > 0 && inspection->margins.holds[k])
            continue;
        TRY(print_constraint(&page, inspection, k));
        listed++;
    }
    if (listed < count)
        page_print(&page, "--json lists the other %ld.\n", count - listed);
    page_print(&page,
               "\nA margin is the least eigenvalue or slack. Unless it is strict, a constraint may miss by "
               "%g times one plus its terms.\n",
               inspection->tolerance);
    page_notes(&page, inspection->compilation->summary.notes, inspection->compilation->summary.note_count);
    if (inspection->verification)
        page_verification(&page, inspection->verification);
    return page_finish(&page, out);
}

static lmi_error inspection_as_json(Arena *arena, const Inspection *inspection, const char **out)
{
    const ModelSummary *summary = &inspection->compilation->summary;
    json_t *list = json_array();
    for (Index k = 0; list && k < summary->constraint_count; k++) {
        json_t *item = json_of_constraint(&summary->constraints[k]);
        item = json_with(item, "margin", json_of_number(inspection->margins.margins[k]));
        list = json_appended(list, json_with(item, "holds", json_boolean(inspection->margins.holds[k])));
    }
    json_t *object =
        json_pack("{ss sb sf}", "status", "ok", "holds", inspection->violated + inspection->unknown == 0,
                  "tolerance", inspection->tolerance);
    object = json_with(object, "objective", json_of_number(inspection->margins.objective));
    object = json_with(object, "constraints", list);
    object = json_with(object, "notes", json_of_texts(summary->notes, summary->note_count));
    if (inspection->verification)
        object = json_with_verification(object, inspection->verification);
    return json_to_text(arena, object, out);
}

static lmi_error inspect(Arena *arena, const Dataset *values, Inspection *inspection)
{
    const Compilation *compilation = inspection->compilation;
    const char *bisected = compilation->summary.bisection.name;
    double trial = bisected ? datum_real_scalar(given_variable(values, bisected)) : 0;
    Margins *margins = &inspection->margins;
    if (!compilation->model)
        return FAIL(arena_context(arena), NOWHERE, "--point needs a model, and %s is a standard-form file",
                    compilation->source.name);
    if (!isfinite(trial))
        return FAIL(arena_context(arena), (Place){.file = inspection->path},
                    "the point needs a real number for %s", bisected);
    TRY(model_margins_at(arena, compilation->model, inspection->path, values, inspection->tolerance,
                         margins));
    if (bisected)
        margins->objective = trial;
    for (Index k = 0; k < compilation->summary.constraint_count; k++) {
        bool is_known = !isnan(margins->margins[k]);
        inspection->unknown += !is_known;
        inspection->violated += is_known && !margins->holds[k];
    }
    return LMI_OK;
}

static lmi_error check_point(Call *call, const char *path, lmi_format format, const char **listing,
                             int *holds)
{
    Dataset values;
    Compilation *compilation = NULL;
    double tolerance =
        call->model->options.tolerance > 0 ? call->model->options.tolerance : default_tolerance;
    call->takes_stop = true;
    TRY(data_read(call->arena, path, &values));
    TRY(compilation_at_point(call->arena, call->model, &values, &compilation));
    Inspection inspection = {.compilation = compilation, .path = path, .tolerance = tolerance};
    TRY(inspect(call->arena, &values, &inspection));
    Verification verification;
    if (call->model->options.verify) {
        TRY(verify_given(call->arena, compilation->model, path, &values, &verification));
        inspection.verification = &verification;
    }
    *holds = inspection.violated + inspection.unknown == 0;
    TRY((format == LMI_JSON ? inspection_as_json : inspection_as_text)(call->arena, &inspection, listing));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_check_point(lmi_model *model, const char *path, lmi_format format, const char **listing,
                          int *holds)
{
    REFUSE_NULL(model, path);
    REFUSE_NULL(model, listing);
    REFUSE_NULL(model, holds);
    RETURN_CALL(model, check_point(&call, path, format, listing, holds));
}
