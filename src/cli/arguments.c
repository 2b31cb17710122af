#include "src/cli/arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_MESSAGE = 1024, TELLING_PREFIX = 5 };

lmi_error usage_error(lmi_model *model, const char *format, ...)
{
    char message[LONGEST_MESSAGE];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof message, format, values);
    va_end(values);
    return lmi_set_error(model, message);
}

static bool spells(const char *spelling, const char *word, size_t length)
{
    return spelling && strlen(spelling) == length && strncmp(spelling, word, length) == 0;
}

static bool find_flag(const char *word, size_t length, Flag *out)
{
    for (int k = 0; flag_at(k, out); k++)
        if (spells(out->spelling, word, length) || spells(out->short_spelling, word, length))
            return true;
    return false;
}

static lmi_error refuse_flag(lmi_model *model, const char *word, size_t length)
{
    Flag flag;
    for (int k = 0; flag_at(k, &flag); k++)
        if (strncmp(flag.spelling, word, TELLING_PREFIX) == 0 || spells(flag.spelling + 1, word, length))
            return usage_error(model, "there is no option %.*s; did you mean %s?", (int)length, word,
                               flag.spelling);
    return usage_error(model, "there is no option %.*s; see lmi --help", (int)length, word);
}

static lmi_error record_flag(lmi_model *model, Setting setting, Arguments *out)
{
    switch (setting.flag.kind) {
    case FLAG_JSON:
        out->format = LMI_JSON;
        break;
    case FLAG_HELP:
        out->help = true;
        break;
    case FLAG_VERSION:
        out->version = true;
        break;
    case FLAG_SET:
    case FLAG_DATA:
    case FLAG_GRAPH:
    case FLAG_OPTION:
        out->settings[out->setting_count++] = setting;
        break;
    default:
        if (out->given[setting.flag.kind])
            return usage_error(model, "%s is given twice, but there can be only one",
                               flag_name(setting.flag.kind));
        out->given[setting.flag.kind] = setting.value;
    }
    return LMI_OK;
}

/* Takes `--flag`, `--flag=value` or `--flag value` from the front of a list that ends in NULL. */
static lmi_error take_flag(lmi_model *model, char ***words, Arguments *out)
{
    char *word = *(*words)++;
    size_t length = strcspn(word, "=");
    Setting setting = {.value = word[length] ? word + length + 1 : NULL};
    if (!find_flag(word, length, &setting.flag))
        return refuse_flag(model, word, length);
    if (setting.value && !setting.flag.argument)
        return usage_error(model, "%s takes no value", setting.flag.spelling);
    if (!setting.value && setting.flag.argument && **words && strncmp(**words, "--", 2) != 0)
        setting.value = *(*words)++;
    if (setting.flag.argument && (!setting.value || !setting.value[0]))
        return usage_error(model, "%.*s needs a value: %s", (int)length, word, setting.flag.argument);
    if (!setting.flag.argument && setting.flag.kind != FLAG_OPTION)
        setting.value = word;
    return record_flag(model, setting, out);
}

static lmi_error take_operand(lmi_model *model, const char *word, Arguments *out)
{
    if (out->input)
        return usage_error(model, "there is one input, %s, so %s is too many; data go after --data or --set",
                           out->input, word);
    *(out->command ? &out->input : &out->command) = word;
    return LMI_OK;
}

lmi_error arguments_parse(lmi_model *model, int count, char **words, Arguments *out)
{
    *out = (Arguments){.format = LMI_TEXT, .settings = calloc((size_t)count + 1, sizeof *out->settings)};
    for (int k = 0; k < count && strcmp(words[k], "--") != 0; k++)
        if (strcmp(words[k], "--json") == 0)
            out->format = LMI_JSON;
    if (!model || !out->settings)
        return LMI_NO_MEMORY;

    lmi_error error = LMI_OK;
    bool flags_ended = false;
    while (*words && !error) {
        if (flags_ended || words[0][0] != '-' || words[0][1] == '\0') {
            error = take_operand(model, *words++, out);
        } else if (strcmp(*words, "--") == 0) {
            flags_ended = true;
            words++;
        } else {
            error = take_flag(model, &words, out);
        }
    }
    return error;
}
