#include "tests/command/case.h"

#include <math.h>
#include <stdlib.h>

#include "src/io/text.h"
#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

enum { MOST_CLAIMS = 256 };

typedef struct {
    const char *key, *value;
} Claim;

typedef struct {
    const char *title; /* for messages */
    int count;
    Claim claims[MOST_CLAIMS];
    double tolerance;
    Finished run;
    json_t *result;
} Case;

static char *copy_of(const char *text, size_t length)
{
    return memcpy(test_allocate((Index)length + 1, 1), text, length);
}

static void read_claims(const char *path, Case *c)
{
    Text text;
    ASSERT_OK(text_read(test_arena, path, &text));
    char *rest = copy_of(text.data, (size_t)text.size);
    for (char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n")) {
        char *colon = strchr(line, ':');
        if (!colon || !starts_with(line, "# "))
            continue;
        for (char *end = line + strlen(line); end[-1] == ' '; end--)
            end[-1] = '\0';
        *colon = '\0';
        ck_assert_int_lt(c->count, MOST_CLAIMS);
        c->claims[c->count++] = (Claim){line + 2, colon + 1 + strspn(colon + 1, " ")};
    }
}

static const char *setting(const Case *c, const char *key, const char *otherwise)
{
    for (int k = 0; k < c->count; k++)
        if (strcmp(c->claims[k].key, key) == 0)
            return c->claims[k].value;
    return otherwise;
}

static int exit_code_for(const char *status)
{
    static const char *const by_code[][2] = {
        {"optimal", "feasible"}, {"infeasible", "unbounded"}, {"error", "error"}};
    int code = 0;
    while (code < COUNT_OF(by_code) && strcmp(status, by_code[code][0]) != 0 &&
           strcmp(status, by_code[code][1]) != 0)
        code++;
    return code;
}

static void check_status(const Case *c)
{
    const char *status = text_at(c->result, "status");
    const char *wanted = setting(c, "expect status", "(the case states none)");
    bool allowed = strstr(arena_format(test_arena, " %s ", wanted), arena_format(test_arena, " %s ", status));
    ck_assert_msg(allowed, "%s: status %s, expected %s. %s", c->title, status, wanted,
                  text_at(c->result, "message"));
    ck_assert_msg(c->run.code == exit_code_for(status), "%s: exit %d for %s. %.1000s", c->title, c->run.code,
                  status, c->run.errors);
    ck_assert_msg(c->run.code == 2 || !c->run.errors[0], "%s printed %.1000s", c->title, c->run.errors);
}

static void check_value(const Case *c, const Claim *claim, json_t *found)
{
    while (json_array_size(found) == 1)
        found = json_array_get(found, 0);
    double value = number_at(found, "");
    char relation = claim->value[0];
    double wanted = strtod(claim->value + (relation == '<' || relation == '>'), NULL);
    bool holds = fabs(value - wanted) <= c->tolerance * fmax(fabs(wanted), 1e-3);
    if (relation == '<' || relation == '>')
        holds = relation == '<' ? value < wanted : value > wanted;
    ck_assert_msg(holds, "%s: %s: %s, but it is %.10g", c->title, claim->key, claim->value, value);
}

/* Quoted source does not count, since it may hold any word. */
static void check_message(const Case *c, const char *wanted)
{
    bool found = false;
    char *rest = copy_of(c->run.errors, strlen(c->run.errors));
    for (char *line = strsep(&rest, "\n"); line; line = strsep(&rest, "\n"))
        found |= line[strspn(line, " 0123456789")] != '|' && strcasestr(line, wanted);
    ck_assert_msg(found, "%s: \"%s\" is not in %.1000s", c->title, wanted, c->run.errors);
}

static void check_claim(const Case *c, const Claim *claim)
{
    static const char report[] = "expect report ";
    if (strcmp(claim->key, "expect line") == 0) {
        ck_assert_msg(number_at(c->result, "line") == strtod(claim->value, NULL),
                      "%s: expected line %s: %.1000s", c->title, claim->value, c->run.errors);
    } else if (strcmp(claim->key, "expect message") == 0) {
        check_message(c, claim->value);
    } else if (strcmp(claim->key, "expect objective") == 0) {
        if (c->run.code == 0)
            check_value(c, claim, value_at(c->result, "objective"));
    } else if (starts_with(claim->key, report)) {
        if (c->run.code == 0)
            check_value(c, claim, value_at(value_at(c->result, "reports"), claim->key + strlen(report)));
    } else {
        ck_assert_msg(!starts_with(claim->key, "expect ") || strcmp(claim->key, "expect status") == 0,
                      "%s: \"%s\" means nothing", c->title, claim->key);
    }
}

void case_run_as(const char *title, const char *path, const char *options, double least_tolerance)
{
    setenv("LMI_MODELS", source_path("models"), 1); /* an input may name a library model */
    const char *name = strrchr(path, '/') + 1;
    Case c = {.title = arena_format(test_arena, "%s %s", title, options)};
    read_claims(path, &c);
    c.tolerance = fmax(strtod(setting(&c, "tolerance", "1e-5"), NULL), least_tolerance);
    const char *arguments = arena_format(test_arena, "solve '%s' --json %s %s", setting(&c, "input", name),
                                         setting(&c, "args", ""), options);
    c.run = process_finish(process_start("lmi", copy_of(path, (size_t)(name - path)), arguments, -1));
    ck_assert_msg(c.run.output[0], "%s: exit %d without JSON: %.1500s", c.title, c.run.code, c.run.errors);
    c.result = parse_object(c.run.output);
    check_status(&c);
    for (int k = 0; k < c.count; k++)
        check_claim(&c, &c.claims[k]);
}

void case_run(const char *path, const char *options, double least_tolerance)
{
    case_run_as(path + strlen(source_root()) + 1, path, options, least_tolerance);
}
