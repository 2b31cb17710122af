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

/* Takes UTF-8, or UTF-16 with a BOM, with any line ends. A byte that is not UTF-8 is read as Windows-1252.
 * It may overwrite the bytes. */
lmi_error text_decode(Arena *arena, Bytes bytes, Text *out);

/* An upper bound on the number of lines. */
Index text_count_lines(const Text *text);

/* The line and column of a byte of the text. */
Place text_place(const Text *text, const char *at);

/* How many bytes of start..end a message should quote: a few whole characters of one line. */
int text_excerpt_length(const char *start, const char *end);

/* Sets the diagnostic at a byte of the text, and quotes its line. */
void text_blame(Context *context, const Text *text, const char *at, const char *format, ...)
    PRINTF_LIKE(4, 5);
void text_blame_list(Context *context, const Text *text, const char *at, const char *format, va_list values)
    PRINTF_LIKE(4, 0);

#define TEXT_FAIL(context, text, at, ...) (text_blame(context, text, at, __VA_ARGS__), LMI_BAD_INPUT)

#endif
