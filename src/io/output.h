/* A file that is written whole or not at all: a draft takes its place once it is complete. */
#ifndef LMI_IO_OUTPUT_H
#define LMI_IO_OUTPUT_H

#include <stdio.h>
#include <sys/stat.h>

#include "src/base/arena.h"

typedef struct {
    Context *context;
    const char *name;
    FILE *stream;      /* output_commit checks it, so writers need not */
    const char *draft; /* a path to the stream's file, for a writer that needs one */

    Arena *arena;
    const char *target;
    struct stat old;      /* of the target; zero if there is none */
    bool draft_is_listed; /* in the target's folder */
} Output;

/* Freeing the arena before output_commit leaves the path as it was. A name that ends in .gz is gzipped. */
lmi_error output_open(Arena *arena, const char *path, Output **out);
lmi_error output_commit(Output *output);

/* Whether output_commit is sure to fail, after a stop or a failed write. A writer need not print any more. */
static inline bool output_is_lost(const Output *output)
{
    return context_check(output->context) != LMI_OK || ferror_unlocked(output->stream);
}

/* Fails as output_open would, and leaves nothing behind. */
lmi_error output_check(Arena *arena, const char *path);

/* Writes a number that reads back as the same double, briefly where that is possible. */
void output_number(FILE *stream, double value);

#endif
