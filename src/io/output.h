/* A file that is written whole or not at all: under another name, until it is complete. */
#ifndef LMI_IO_OUTPUT_H
#define LMI_IO_OUTPUT_H

#include <stdio.h>

#include "src/base/arena.h"

typedef struct {
    Context *context;
    const char *name;
    FILE *stream; /* output_commit checks it, so writers need not */
    const char *target, *draft;
} Output;

/* Freeing the arena before output_commit leaves the path as it was. */
lmi_error output_open(Arena *arena, const char *path, Output **out);
lmi_error output_commit(Output *output);

/* Fails as output_open would, and leaves nothing behind. */
lmi_error output_check(Arena *arena, const char *path);

/* Writes a number that reads back as the same double, briefly where that is possible. */
void output_number(FILE *stream, double value);

#endif
