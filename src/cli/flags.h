/* The flags: those of flags.def, and then one for each option of the library. */
#ifndef LMI_CLI_FLAGS_H
#define LMI_CLI_FLAGS_H

#include <stdbool.h>

typedef enum {
#define FLAG(name, spelling, short_spelling, argument, help) FLAG_##name,
#include "src/cli/flags.def"
#undef FLAG
    FLAG_OPTION /* any option of the library */
} FlagKind;

typedef struct {
    FlagKind kind;
    char spelling[32];
    const char *short_spelling;
    const char *argument; /* NULL for a flag without a value */
    const char *help;
} Flag;

/* Gives flag number k, from 0; false past the last. */
bool flag_at(int k, Flag *out);

/* The shortest spelling of a flag of flags.def. */
const char *flag_name(FlagKind kind);

#endif
