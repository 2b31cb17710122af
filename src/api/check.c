/* The listing of a compiled model. */
#include <string.h>

#include "src/api/compilation.h"
#include "src/api/present/json.h"
#include "src/api/present/page.h"

static void print_declarations(Page *page, const char *title, const Declaration *items, Index count)
{
    int name_width = 0;
    int shape_width = 0;
    for (Index k = 0; k < count; k++) {
        name_width = page_wider(name_width, items[k].name);
        shape_width = page_wider(shape_width, items[k].shape);
    }
    if (count > 0)
        page_print(page, "\n%s\n", title);
    for (Index k = 0; k < count; k++) {
        page_cell(page, items[k].name, name_width);
        page_cell(page, items[k].shape, items[k].origin ? shape_width : 0);
        if (items[k].origin)
            page_cell(page, visible(page, items[k].origin), 0);
        page_print(page, "\n");
    }
}

static bool read_alike(const ConstraintSummary *a, const ConstraintSummary *b)
{
    return a->line == b->line && strcmp(a->label ? a->label : "", b->label ? b->label : "") == 0 &&
           strcmp(a->description, b->description) == 0;
}

/* A loop makes many constraints that would read alike; they share one line. */
static void print_constraints(Page *page, const ModelSummary *summary)
{
    const ConstraintSummary *items = summary->constraints;
    if (summary->constraint_count > 0)
        page_print(page, "\nConstraints\n");
    for (Index first = 0, past = 0; first < summary->constraint_count; first = past) {
        while (past < summary->constraint_count && read_alike(&items[past], &items[first]))
            past++;
        page_constraint(page, &items[first]);
        if (past - first > 1)
            page_print(page, ", %ld times", past - first);
        page_print(page, "\n");
    }
}

static lmi_error listing_as_text(Arena *arena, const Compilation *compilation, const char **out)
{
    const ModelSummary *summary = &compilation->summary;
    Index unknowns = compilation->unknowns;
    Page page = {.arena = arena};
    page_print(&page, "%s: %s", visible(&page, compilation->source.name),
               summary->sense ? summary->sense : "feasibility");
    if (summary->bisection.name)
        page_print(&page, " %s by bisection", summary->bisection.name);
    page_print(&page, ", with %ld unknown%s and %ld constraint%s\n", unknowns, plural(unknowns),
               summary->constraint_count, plural(summary->constraint_count));
    print_declarations(&page, "Parameters", summary->parameters, summary->parameter_count);
    print_declarations(&page, "Variables", summary->variables, summary->variable_count);
    print_constraints(&page, summary);
    if (summary->note_count > 0)
        page_print(&page, "\n");
    page_notes(&page, summary->notes, summary->note_count);
    return page_finish(&page, out);
}

static json_t *json_of_declarations(const Declaration *items, Index count)
{
    json_t *list = json_array();
    for (Index k = 0; list && k < count; k++) {
        json_t *item =
            json_pack("{so so}", "name", json_of_text(items[k].name), "shape", json_of_text(items[k].shape));
        if (items[k].origin)
            item = json_with(item, "origin", json_of_text(items[k].origin));
        list = json_appended(list, item);
    }
    return list;
}

static lmi_error listing_as_json(Arena *arena, const Compilation *compilation, const char **out)
{
    const ModelSummary *summary = &compilation->summary;
    json_t *constraints = json_array();
    for (Index k = 0; constraints && k < summary->constraint_count; k++) {
        const ConstraintSummary *item = &summary->constraints[k];
        constraints = json_appended(
            constraints, json_with(json_of_constraint(item), "description", json_of_text(item->description)));
    }
    json_t *object = json_pack("{ss ss?}", "status", "ok", "sense", summary->sense);
    object = json_with(object, "bisection", json_of_text(summary->bisection.name));
    object = json_with(object, "unknowns", json_integer(compilation->unknowns));
    object =
        json_with(object, "parameters", json_of_declarations(summary->parameters, summary->parameter_count));
    object =
        json_with(object, "variables", json_of_declarations(summary->variables, summary->variable_count));
    object = json_with(object, "constraints", constraints);
    object = json_with(object, "notes", json_of_texts(summary->notes, summary->note_count));
    return json_to_text(arena, object, out);
}

static lmi_error check(Call *call, lmi_format format, const char **listing)
{
    Compilation *compilation = NULL;
    TRY(compilation_for_solve(call->model, &compilation));
    TRY((format == LMI_JSON ? listing_as_json : listing_as_text)(call->arena, compilation, listing));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_check(lmi_model *model, lmi_format format, const char **listing)
{
    REFUSE_NULL(model, listing);
    RETURN_CALL(model, check(&call, format, listing));
}
