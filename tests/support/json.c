#include "tests/support/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/harness.h"

static void release(void *value)
{
    json_decref(value);
}

json_t *parse_object(const char *text)
{
    json_t *value = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    ck_assert_msg(json_is_object(value), "this is not one JSON object: %.1000s", text);
    ASSERT_OK(arena_defer(test_arena, release, value));
    return value;
}

json_t *value_at(json_t *value, const char *path)
{
    while (value && *path) {
        size_t length = strcspn(path, "/");
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, length);
        path += length + (path[length] == '/');
    }
    return value;
}

double number_at(json_t *value, const char *path)
{
    value = value_at(value, path);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *text_at(json_t *value, const char *path)
{
    const char *text = json_string_value(value_at(value, path));
    return text ? text : "";
}
