#include "src/io/json_syntax.h"

#include <string.h>

#include "src/base/utf8.h"
#include "src/io/words.h"

static void release(void *value)
{
    json_decref(value);
}

/* What other programs write, and JSON does not allow. `at` is the start of the offending word. */
static const char *explain_fault(const Text *text, const char *at)
{
    static const struct {
        const char *start, *cause;
    } habits[] = {
        {"NaN", "it has no NaN; remove the entry, or write null (in Python, allow_nan=False finds it)"},
        {"Infinity", "it has no Infinity; save the data as .mat or .npy, or give the bound by --set"},
        {"/", "it has no comments"},
        {"#", "it has no comments"},
        {"'", "names and texts need double quotes"},
        {"True", "write true"},
        {"False", "write false"},
        {"None", "write null"},
        {"`", "remove the code fence around it"},
    };
    for (size_t k = 0; k < sizeof habits / sizeof *habits; k++)
        if (strncmp(at + (*at == '-'), habits[k].start, strlen(habits[k].start)) == 0)
            return habits[k].cause;
    const char *before = at;
    while (before > text->data && strchr(JSON_BLANKS, before[-1]))
        before--;
    bool follows_comma = before > text->data && before[-1] == ',';
    return follows_comma && (*at == ']' || *at == '}') ? "a comma cannot stand before a closing bracket"
                                                       : NULL;
}

static lmi_error refuse_syntax(Context *context, const Text *text, const json_error_t *error)
{
    if (!text->data[strspn(text->data, JSON_BLANKS)])
        return TEXT_FAIL(context, text, text->data, "the file is empty");
    const char *at = text->data + index_min(index_max(error->position - 1, 0), text->size);
    if (json_error_code(error) == json_error_premature_end_of_input)
        return TEXT_FAIL(context, text, at, "the file is truncated, or a bracket is never closed");
    if (json_error_code(error) == json_error_stack_overflow)
        return TEXT_FAIL(context, text, at, "this is nested too deeply");
    while (at > text->data && (utf8_continues(*at) || (is_letter(*at) && is_letter(at[-1]))))
        at--;
    const char *cause = explain_fault(text, at);
    return TEXT_FAIL(context, text, at, "this is not JSON: %s", cause ? cause : error->text);
}

typedef struct {
    const Context *context;
    const char *at, *end;
} Feed;

/* A stop cuts the text short. */
static size_t feed_text(void *buffer, size_t room, void *user)
{
    Feed *feed = user;
    size_t count = context_check(feed->context) ? 0 : (size_t)index_min((Index)room, feed->end - feed->at);
    memcpy(buffer, feed->at, count);
    feed->at += count;
    return count;
}

lmi_error json_parse_text(Arena *arena, const Text *text, json_t **out)
{
    json_error_t error;
    Feed feed = {arena_context(arena), text->data, text->data + text->size};
    *out = json_load_callback(feed_text, &feed,
                              JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (*out)
        TRY(arena_defer(arena, release, *out));
    TRY(context_check(feed.context));
    if (*out)
        return LMI_OK;
    /* jansson gives no cause where it cannot make a value. */
    if (!error.text[0] || json_error_code(&error) == json_error_out_of_memory)
        return LMI_NO_MEMORY;
    return refuse_syntax(arena_context(arena), text, &error);
}
