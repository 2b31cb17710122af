/* What every text reader starts from: UTF-8 without a BOM, with \n for each line end and no zero byte. */
#ifndef LMI_IO_TEXT_H
#define LMI_IO_TEXT_H

#include "src/io/bytes.h"

typedef struct {
    const char *name;
    const char *data; /* followed by a zero byte */
    Index size;
} Text;

lmi_error text_read(Arena *arena, const char *path, Text *out);

/* Takes UTF-8, or UTF-16 with a BOM, with any line ends. It may overwrite the bytes. */
lmi_error text_decode(Arena *arena, Bytes bytes, Text *out);

/* An upper bound on the number of lines. */
Index text_count_lines(const Text *text);

#endif
