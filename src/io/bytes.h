/* A whole file in memory, unpacked if it is gzipped. */
#ifndef LMI_IO_BYTES_H
#define LMI_IO_BYTES_H

#include "src/base/arena.h"

typedef struct {
    const char *name; /* the path, as errors show it */
    char *data;       /* followed by a zero byte */
    Index size;
    Index packed_size; /* of a gzipped file, or else 0 */
} Bytes;

lmi_error bytes_read(Arena *arena, const char *path, Bytes *out);

/* Reads to the end of an open file, which stays open. */
lmi_error bytes_read_descriptor(Arena *arena, int descriptor, const char *name, Bytes *out);

bool bytes_start_with(const Bytes *bytes, const char *start);

/* For a loop that reads or unpacks at most BYTES_STEP at a time, and cannot know where it will end. It heeds
 * a stop, and refuses more than an eighth of the memory. */
enum { BYTES_STEP = 1 << 24 };
lmi_error bytes_check_growth(Context *context, const Bytes *bytes);

/* Whether a path ends in `ending`, such as ".mat", in either case. */
bool path_has_ending(const char *path, const char *ending);

/* The same, with or without ".gz" after it. */
bool path_has_format(const char *path, const char *ending);

#endif
