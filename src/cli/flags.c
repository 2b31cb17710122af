#include "src/cli/flags.h"

#include <stdio.h>

#include "src/lmi.h"

static const Flag own_flags[] = {
#define FLAG(name, spelling, short_spelling, argument, help) \
    {FLAG_##name, spelling, short_spelling, argument, help},
#include "src/cli/flags.def"
#undef FLAG
};

bool flag_at(int k, Flag *out)
{
    if (k < FLAG_OPTION) {
        *out = own_flags[k];
        return true;
    }
    const lmi_option *option = lmi_option_at(k - FLAG_OPTION);
    if (!option)
        return false;
    *out = (Flag){.kind = FLAG_OPTION, .argument = option->argument, .help = option->help};
    (void)snprintf(out->spelling, sizeof out->spelling, "--%s", option->name);
    return true;
}

const char *flag_name(FlagKind kind)
{
    return own_flags[kind].short_spelling ? own_flags[kind].short_spelling : own_flags[kind].spelling;
}
