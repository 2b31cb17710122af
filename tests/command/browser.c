#include "tests/command/browser.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/files.h"
#include "tests/support/json.h"

static Process start_chromium(const char *arguments)
{
    const char *command =
        arena_format(test_arena, "XDG_CONFIG_HOME=\"$PWD\" XDG_CACHE_HOME=\"$PWD\" chromium %s", arguments);
    return process_start("/usr/bin/env", scratch_folder(), command, -1);
}

bool has_browser(int repeat)
{
    (void)repeat;
    return can_expect_program("chromium");
}

/* Each message is JSON, and ends in a zero byte. */
static json_t *next_message(Browser *browser)
{
    char *text = NULL;
    size_t room = 0;
    if (getdelim(&text, &room, '\0', browser->replies) <= 0)
        ck_abort_msg("chromium ended: %.1500s", process_finish(browser->process).errors);
    json_t *message = parse_object(text);
    const char *event = text_at(message, "method");
    bool is_complaint = strcmp(event, "Log.entryAdded") == 0 ||
                        strcmp(event, "Runtime.exceptionThrown") == 0 ||
                        strcmp(event, "Runtime.consoleAPICalled") == 0;
    ck_assert_msg(!is_complaint && !value_at(message, "error") &&
                      !value_at(message, "result/exceptionDetails"),
                  "%.1500s", text);
    if (strcmp(event, "Network.requestWillBeSent") == 0)
        browser->requests += strncmp(text_at(message, "params/request/url"), "data:", strlen("data:")) != 0;
    free(text);
    return message;
}

static void send_call(Browser *browser, const char *method, json_t *parameters)
{
    json_t *call = json_pack("{si ss so* ss*}", "id", ++browser->last_id, "method", method, "params",
                             parameters, "sessionId", browser->session);
    ck_assert_int_eq(json_dumpf(call, browser->commands, JSON_COMPACT), 0);
    ck_assert(fputc('\0', browser->commands) == 0 && fflush(browser->commands) == 0);
    json_decref(call);
}

json_t *browser_call(Browser *browser, const char *method, json_t *parameters)
{
    send_call(browser, method, parameters);
    json_t *message = next_message(browser);
    while (number_at(message, "id") != browser->last_id)
        message = next_message(browser);
    return value_at(message, "result");
}

json_t *browser_evaluate(Browser *browser, const char *expression)
{
    json_t *parameters = json_pack("{ss sb}", "expression", expression, "returnByValue", true);
    return value_at(browser_call(browser, "Runtime.evaluate", parameters), "result/value");
}

/* Chromium refuses to run its sandbox as root. It ends when the pipe closes, so a failed test leaves none. */
static void start(Browser *browser)
{
    ck_assert(mkfifo(scratch_path("commands"), S_IRWXU) == 0 &&
              mkfifo(scratch_path("replies"), S_IRWXU) == 0);
    const char *arguments = arena_format(
        test_arena,
        "--headless %s --disable-gpu --disable-dev-shm-usage --disable-quic --no-first-run "
        "--disable-background-networking "
        "--disable-component-update --disable-sync --user-data-dir=profile --window-size=1000,800 "
        "--remote-debugging-pipe about:blank 3<commands 4>replies",
        geteuid() == 0 ? "--no-sandbox" : "");
    *browser = (Browser){.process = start_chromium(arguments)};
    browser->commands = fopen(scratch_path("commands"), "we");
    browser->replies = fopen(scratch_path("replies"), "re");
    ck_assert(browser->commands && browser->replies);
}

void browser_open(Browser *browser, const char *path)
{
    static const char *const listeners[] = {"Log.enable", "Runtime.enable", "Network.enable"};
    start(browser);
    const char *target = text_at(
        browser_call(browser, "Target.createTarget", json_pack("{ss}", "url", "about:blank")), "targetId");
    json_t *attached = browser_call(browser, "Target.attachToTarget",
                                    json_pack("{ss sb}", "targetId", target, "flatten", true));
    browser->session = text_at(attached, "sessionId");
    for (int k = 0; k < COUNT_OF(listeners); k++)
        browser_call(browser, listeners[k], NULL);
    json_t *arrival = browser_call(browser, "Page.navigate", json_pack("{ss+}", "url", "file://", path));
    ck_assert_str_eq(text_at(arrival, "errorText"), "");
    while (!json_is_true(
        browser_evaluate(browser, "location.protocol == 'file:' && document.readyState == 'complete'")))
        usleep(10000);
}

void browser_close(Browser *browser)
{
    browser->session = NULL;
    send_call(browser, "Browser.close", NULL);
    process_finish(browser->process);
    (void)fclose(browser->commands);
    (void)fclose(browser->replies);
}
