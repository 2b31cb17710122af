#include "src/cli/saving.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/cli/signals.h"

static bool names_file(const char *text, size_t length, const struct stat *file)
{
    char path[PATH_MAX];
    struct stat named;
    (void)snprintf(path, sizeof path, "%.*s", (int)length, text);
    return stat(path, &named) == 0 && named.st_dev == file->st_dev && named.st_ino == file->st_ino;
}

/* The text is [NAME=]FILE[:OTHER], where FILE may hold either mark. */
static bool setting_names_file(const char *text, const struct stat *file)
{
    const char *equals = strchr(text, '=');
    if (names_file(text, strlen(text), file))
        return true;
    if (!equals)
        return false;
    const char *path = equals + 1;
    const char *colon = strrchr(path, ':');
    return names_file(path, strlen(path), file) || (colon && names_file(path, (size_t)(colon - path), file));
}

lmi_error saving_spare_inputs(lmi_model *model, const Arguments *arguments)
{
    const char *path = output_path(arguments);
    struct stat output;
    if (!path || stat(path, &output) != 0)
        return LMI_OK;
    if (arguments->input && names_file(arguments->input, strlen(arguments->input), &output))
        return usage_error(model, "cannot write %s: it is the input itself", path);
    for (size_t k = 0; k < arguments->setting_count; k++) {
        const Setting *setting = &arguments->settings[k];
        bool reads = setting->flag.kind == FLAG_DATA || setting->flag.kind == FLAG_GRAPH;
        if (reads && setting_names_file(setting->value, &output))
            return usage_error(model, "cannot write %s: it is the input of %s", path, setting->flag.spelling);
    }
    return LMI_OK;
}

/* An empty result has nothing for a .sol, and a file that it replaced might be an input that was not read
 * yet. */
static const char *reason_not_to_save(const char *path, lmi_status status, bool is_empty)
{
    const char *ending = strrchr(path, '.');
    bool exists = access(path, F_OK) == 0;
    if (is_empty && (exists || (ending && strcasecmp(ending, ".sol") == 0)))
        return "stopped before it had a point";
    return exists && status == LMI_INTERRUPTED ? "interrupted" : NULL;
}

bool saving_begins(lmi_model *model, const char *path, lmi_status status, bool is_empty)
{
    if (!path)
        return false;
    const char *reason = reason_not_to_save(path, status, is_empty);
    if (reason)
        (void)fprintf(stderr, "lmi: note: the output file is not written, since the solve was %s\n", reason);
    else
        termination_direct_to(model);
    return !reason;
}
