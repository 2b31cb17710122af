#include "src/api/handle.h"
#include "src/api/present/json.h"
#include "src/api/present/page.h"

lmi_error lmi_set_error(lmi_model *model, const char *message)
{
    REFUSE_NULL(model, message);
    return model ? FAIL(&model->context, NOWHERE, "%s", message) : LMI_NO_MEMORY;
}

static lmi_error error_as_text(Arena *arena, const Diagnostic *error, const char **out)
{
    Page page = {.arena = arena};
    page_print(&page, "%s:", error->file[0] ? visible(&page, error->file) : "lmi");
    if (error->line > 0)
        page_print(&page, "%ld:", error->line);
    if (error->line > 0 && error->column > 0)
        page_print(&page, "%ld:", error->column);
    page_print(&page, " error: %s\n%s", visible(&page, error->message), visible_lines(&page, error->detail));
    return page_finish(&page, out);
}

static lmi_error error_as_json(Arena *arena, const Diagnostic *error, const char **out)
{
    json_t *object =
        json_pack("{ss so so so so so}", "status", "error", "message", json_of_text(error->message), "file",
                  json_of_text(error->file[0] ? error->file : NULL), "line", json_of_position(error->line),
                  "column", json_of_position(error->column), "detail", json_of_text(error->detail));
    return json_to_text(arena, object, out);
}

static lmi_error describe(Call *call, lmi_format format, const char **out)
{
    TRY((format == LMI_JSON ? error_as_json : error_as_text)(call->arena, &call->model->context.diagnostic,
                                                             out));
    call_keep_as_reply(call);
    return LMI_OK;
}

static lmi_error describe_in_call(lmi_model *model, lmi_format format, const char **out)
{
    RETURN_CALL(model, describe(&call, format, out));
}

const char *lmi_describe_error(lmi_model *model, lmi_format format)
{
    const char *text = NULL;
    if (describe_in_call(model, format, &text) == LMI_OK)
        return text;
    if (format != LMI_JSON)
        return "lmi: error: out of memory\n";
    return "{\"status\": \"error\", \"message\": \"out of memory\", "
           "\"file\": null, \"line\": null, \"column\": null, \"detail\": \"\"}\n";
}
