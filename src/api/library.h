/* The folder of models that come with the package. */
#ifndef LMI_API_LIBRARY_H
#define LMI_API_LIBRARY_H

#include "src/base/arena.h"

/* $LMI_MODELS; else near liblmi or the command, even if they were moved; else where configure said. */
lmi_error library_folder(Arena *arena, const char **folder);

/* The path of the library's model of that name, or NULL. */
lmi_error library_find(Arena *arena, const char *name, const char **path);

typedef struct {
    const char *folder;
    Index count;
    const char **names; /* sorted */
} Library;

lmi_error library_list(Arena *arena, Library *out);

/* Fails with the message, and names the models that may have been meant. A NULL message stands for a lack of
 * memory. */
lmi_error library_refuse(Arena *arena, const char *message, const char *typed);

#endif
