/* A whole file in memory, unpacked if it is gzipped. */
#ifndef LMI_IO_BYTES_H
#define LMI_IO_BYTES_H

#include "src/base/arena.h"

typedef struct {
    const char *name; /* the path, as errors show it */
    char *data;       /* followed by a zero byte */
    Index size;
    bool was_packed;
} Bytes;

lmi_error bytes_read(Arena *arena, const char *path, Bytes *out);

/* Reads to the end of an open file, which stays open. */
lmi_error bytes_read_descriptor(Arena *arena, int descriptor, const char *name, Bytes *out);

/* Whether a path ends in `ending`, such as ".mat", in either case. */
bool path_has_ending(const char *path, const char *ending);

/* The same, with or without ".gz" after it. */
bool path_has_format(const char *path, const char *ending);

#endif
