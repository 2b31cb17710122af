/* Keeping a value beyond the statement that made it. */
#ifndef LMI_LANG_VALUES_COPY_H
#define LMI_LANG_VALUES_COPY_H

#include "lang/values/machine.h"

/* A copy that holds no draft, and shares only what is lasting. */
lmi_error value_copy(Machine *m, Arena *arena, const Value *value, Value *out);

#endif
