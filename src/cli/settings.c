#include "src/cli/settings.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

static bool is_name_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || (unsigned char)byte >= 0x80;
}

char *cut_after_name(char *text)
{
    size_t length = 0;
    while (is_name_byte(text[length]))
        length++;
    char *equals = text + length + strspn(text + length, " ");
    if (length == 0 || *equals != '=')
        return NULL;
    text[length] = '\0';
    return equals + 1;
}

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

/* A file's own name may hold `=` or `:`, so a text that names a file is not cut. */
static lmi_error apply_data(lmi_model *model, char *value)
{
    char *path = exists(value) ? NULL : cut_after_name(value);
    if (!path)
        return lmi_set_data(model, NULL, value, NULL);
    char *colon = exists(path) ? NULL : strrchr(path, ':');
    if (!colon || !colon[1] || strchr(colon, '/'))
        return lmi_set_data(model, value, path, NULL);
    *colon = '\0';
    return lmi_set_data(model, value, path, colon + 1);
}

static lmi_error apply_parameter(lmi_model *model, const Setting *setting)
{
    const Flag *flag = &setting->flag;
    if (flag->kind == FLAG_DATA)
        return apply_data(model, setting->value);
    const char *rest = cut_after_name(setting->value);
    if (!rest)
        return usage_error(model, "%s takes %s, not \"%s\"", flag->spelling, flag->argument, setting->value);
    return (flag->kind == FLAG_SET ? lmi_set_expression : lmi_set_graph)(model, setting->value, rest);
}

lmi_error settings_apply(lmi_model *model, const Arguments *arguments)
{
    const Setting *end = arguments->settings + arguments->setting_count;
    lmi_error error = LMI_OK;
    for (const Setting *setting = arguments->settings; setting < end && !error; setting++)
        if (setting->flag.kind == FLAG_OPTION)
            error = lmi_set_option(model, setting->flag.spelling + strlen("--"),
                                   setting->value ? setting->value : "on");
    lmi_start_time_limit(model);
    if (!error)
        error = lmi_open(model, arguments->input);
    for (const Setting *setting = arguments->settings; setting < end && !error; setting++)
        if (setting->flag.kind != FLAG_OPTION)
            error = apply_parameter(model, setting);
    return error == LMI_STOPPED ? LMI_OK : error;
}
