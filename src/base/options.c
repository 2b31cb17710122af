#include "src/base/options.h"

#include <math.h>
#include <string.h>

#include "src/base/number.h"

typedef enum { KIND_CHOICE, KIND_SWITCH, KIND_COUNT, KIND_NUMBER } Kind;

typedef struct {
    const char *flag, *argument;
    Kind kind;
    size_t offset;
    double least, most;
} Row;

static const Row rows[] = {
#define OPTION(field, flag, kind, argument, least, most, help) \
    {flag, argument, KIND_##kind, offsetof(Options, field), least, most},
#include "src/base/options.def"
#undef OPTION
};

static lmi_error set_choice(Context *context, const Row *row, const char *value, unsigned *field)
{
    const char *word = row->argument;
    for (unsigned choice = 0; *word; choice++) {
        size_t length = strcspn(word, "|");
        if (strlen(value) == length && strncmp(word, value, length) == 0) {
            *field = choice;
            return LMI_OK;
        }
        word += length + (word[length] == '|');
    }
    return FAIL(context, NOWHERE, "--%s takes one of %s, not \"%s\"", row->flag, row->argument, value);
}

/* A bare flag comes without a value, or with its own spelling. */
static lmi_error set_switch(Context *context, const Row *row, const char *value, bool *field)
{
    static const char *const words[] = {"off", "on", "false", "true", "0", "1"};
    if (!value || !*value || (strncmp(value, "--", 2) == 0 && strcmp(value + 2, row->flag) == 0))
        value = "on";
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        if (strcmp(value, words[k]) == 0) {
            *field = k % 2 == 1;
            return LMI_OK;
        }
    }
    return FAIL(context, NOWHERE, "the option %s is on or off, not \"%s\"", row->flag, value);
}

static lmi_error set_number(Context *context, const Row *row, const char *value, void *field)
{
    double number = 0;
    const char *end = value + strlen(value);
    bool whole = row->kind == KIND_COUNT;
    bool readable = number_parse(value, end, &number) == end && (!whole || number == floor(number));
    if (!readable || !(number >= row->least && number <= row->most))
        return FAIL(context, NOWHERE, "--%s takes a %s from %g to %g, not \"%s\"", row->flag,
                    whole ? "whole number" : "number", row->least, row->most, value);
    if (whole)
        *(Index *)field = (Index)number;
    else
        *(double *)field = number;
    return LMI_OK;
}

lmi_error options_set(Context *context, Options *options, const char *name, const char *value)
{
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++) {
        const Row *row = &rows[k];
        if (strcmp(row->flag, name) != 0)
            continue;
        void *field = (char *)options + row->offset;
        if (row->kind == KIND_SWITCH)
            return set_switch(context, row, value, field);
        return row->kind == KIND_CHOICE ? set_choice(context, row, value, field)
                                        : set_number(context, row, value, field);
    }
    return FAIL(context, NOWHERE, "there is no option --%s", name);
}

const char *form_name(Form form)
{
    static const char *const names[] = {"auto", "primal", "dual"};
    return names[form];
}

const char *method_name(Method method)
{
    static const char *const names[] = {"auto", "admm", "primal", "dual", "hsde", "ipm", "lowrank"};
    return names[method];
}
