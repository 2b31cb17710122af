/* What `lmi models` prints. */
#include <string.h>

#include "src/api/handle.h"
#include "src/api/library.h"
#include "src/api/present/json.h"
#include "src/api/present/page.h"
#include "src/io/text.h"

typedef struct {
    const char *name, *path;
    const char *title; /* the first line, if that is a comment */
    Text text;
} Entry;

static lmi_error read_entry(Arena *arena, const char *name, Entry *out)
{
    *out = (Entry){.name = name};
    TRY(library_find(arena, name, &out->path));
    if (!out->path)
        return library_refuse(arena, arena_format(arena, "there is no library model %s", name), name);
    TRY(text_read(arena, out->path, &out->text));
    const char *start = out->text.data + strspn(out->text.data, "#% ");
    out->title = arena_format(arena, "%.*s", start == out->text.data ? 0 : (int)strcspn(start, "\n"), start);
    return out->title ? LMI_OK : LMI_NO_MEMORY;
}

static json_t *json_of_entry(const Entry *entry)
{
    return json_pack("{so so so}", "name", json_of_text(entry->name), "title", json_of_text(entry->title),
                     "file", json_of_text(entry->path));
}

static lmi_error describe_one(Arena *arena, const char *name, lmi_format format, const char **out)
{
    Entry entry;
    TRY(read_entry(arena, name, &entry));
    *out = entry.text.data;
    if (format == LMI_TEXT)
        return LMI_OK;
    json_t *object = json_with(json_of_entry(&entry), "text", json_of_text(entry.text.data));
    return json_to_text(arena, json_with(object, "status", json_string("ok")), out);
}

static lmi_error list_as_text(Arena *arena, const Entry *entries, Index count, const char **out)
{
    Page page = {.arena = arena};
    int width = 0;
    for (Index k = 0; k < count; k++)
        width = page_wider(width, entries[k].name);
    for (Index k = 0; k < count; k++) {
        page_cell(&page, entries[k].name, width);
        page_print(&page, "  %s\n", entries[k].title);
    }
    page_print(&page, "\n`lmi models NAME` prints one, and `lmi solve NAME` runs it on its example data.\n");
    return page_finish(&page, out);
}

static lmi_error describe_all(Arena *arena, lmi_format format, const char **out)
{
    Library library;
    Entry *entries = NULL;
    TRY(library_list(arena, &library));
    if (library.count == 0)
        return FAIL(arena_context(arena), NOWHERE, "there are no models in %s", library.folder);
    ALLOCATE(arena, entries, library.count);
    for (Index k = 0; k < library.count; k++)
        TRY(read_entry(arena, library.names[k], &entries[k]));
    if (format == LMI_TEXT)
        return list_as_text(arena, entries, library.count, out);
    json_t *list = json_array();
    for (Index k = 0; list && k < library.count; k++)
        list = json_appended(list, json_of_entry(&entries[k]));
    return json_to_text(arena, json_with(json_pack("{ss}", "status", "ok"), "models", list), out);
}

static lmi_error describe(Call *call, const char *name, lmi_format format, const char **out)
{
    TRY(name ? describe_one(call->arena, name, format, out) : describe_all(call->arena, format, out));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_describe_library(lmi_model *model, const char *name, lmi_format format, const char **listing)
{
    REFUSE_NULL(model, listing);
    RETURN_CALL(model, describe(&call, name, format, listing));
}
