/* Drives Chromium through its debugging pipe. Anything on a page's console fails the test. */
#ifndef LMI_TESTS_COMMAND_BROWSER_H
#define LMI_TESTS_COMMAND_BROWSER_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

#include "tests/command/process.h"

typedef struct {
    Process process;
    FILE *commands, *replies;
    const char *session;
    int last_id;
    int requests; /* for anything but a data: address, the page itself included */
} Browser;

/* A Condition of the harness. */
bool has_browser(int repeat);

/* Returns when the file has loaded. */
void browser_open(Browser *browser, const char *path);
void browser_close(Browser *browser);

/* Calls a method of the DevTools protocol, takes over its parameters, and returns its result. */
json_t *browser_call(Browser *browser, const char *method, json_t *parameters);

/* The value of a JavaScript expression. */
json_t *browser_evaluate(Browser *browser, const char *expression);

#endif
