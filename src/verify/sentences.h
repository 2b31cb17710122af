/* A list of texts for the user. */
#ifndef LMI_VERIFY_SENTENCES_H
#define LMI_VERIFY_SENTENCES_H

#include "src/base/arena.h"

typedef struct {
    const char **items;
    Index count, room;
} Sentences;

lmi_error sentences_add(Arena *arena, Sentences *list, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
