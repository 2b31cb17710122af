/* What the tests of the readers share. */
#ifndef LMI_TESTS_IO_READING_H
#define LMI_TESTS_IO_READING_H

#include <stdio.h>

#include "src/base/random.h"
#include "src/io/dataset.h"
#include "src/linalg/matrix/entries.h"
#include "tests/support/files.h"

typedef struct {
    char data[1 << 14];
    size_t size;
} Draft;

#define DRAFT(draft, ...) \
    ((draft)->size +=     \
     (size_t)snprintf((draft)->data + (draft)->size, sizeof(draft)->data - (draft)->size, __VA_ARGS__))

typedef struct {
    const char *text;
    Index line;
    const char *message;
} TextFault;

void assert_fault(lmi_error error, const TextFault *fault);

/* Reads a file by its ending and drops the result. A .col file is a graph, and a .mat file is data. */
lmi_error read_any(Arena *arena, const void *path);

/* A new file in the scratch folder, with .gz added to the name. */
const char *gzipped_copy(const char *path);

/* A new file in the scratch folder of so many gzip members, each a megabyte of one unit over and over. */
const char *packed_repeats(const char *name, const char *unit, int megabytes);

/* A new file a.mat in the scratch folder, into which matio has written the variables of a MAT-file as
 * version 7.3. */
const char *version_7_3_copy(const char *path);

#endif
