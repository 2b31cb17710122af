/* Lines and columns in a text, and errors that point at them. */
#include <string.h>

#include "src/base/utf8.h"
#include "src/io/text.h"

enum { BYTES_FOR_ONE_COUNTER = 240, LONGEST_QUOTED_LINE = 160, LONGEST_EXCERPT = 40 };

/* Counting in single bytes lets the compiler compare a whole vector of them at once. */
Index text_count_lines(const Text *text)
{
    Index count = 1;
    for (Index start = 0; start < text->size; start += BYTES_FOR_ONE_COUNTER) {
        Index end = index_min(start + BYTES_FOR_ONE_COUNTER, text->size);
        unsigned char counter = 0;
#pragma omp simd reduction(+ : counter)
        for (Index k = start; k < end; k++)
            counter = (unsigned char)(counter + (text->data[k] == '\n'));
        count += counter;
    }
    return count;
}

/* The end of a text that closes with a line end is on its last line. */
static const char *line_start(const Text *text, const char *at)
{
    at -= at > text->data && !*at;
    while (at > text->data && at[-1] != '\n')
        at--;
    return at;
}

Place text_place(const Text *text, const char *at)
{
    const char *start = line_start(text, at);
    Text before = {.data = text->data, .size = start - text->data};
    Place place = {text->name, text_count_lines(&before), 1};
    for (; start < at; start++)
        place.column += *start != '\n' && !utf8_continues(*start);
    return place;
}

int text_excerpt_length(const char *start, const char *end)
{
    int length = 0;
    while (start + length < end && ((unsigned char)start[length] >= ' ' || start[length] == '\t') &&
           (length < LONGEST_EXCERPT || utf8_continues(start[length])))
        length++;
    return length;
}

static void quote_line(Diagnostic *diagnostic, const char *start)
{
    char line[LONGEST_QUOTED_LINE + 1] = "";
    size_t length = strcspn(start, "\n");
    if (length == 0 || length > LONGEST_QUOTED_LINE)
        return;
    for (size_t k = 0; k < length; k++)
        line[k] = (char)((unsigned char)start[k] < ' ' ? ' ' : start[k]);
    diagnostic_add_line(diagnostic, "%5ld | %s", diagnostic->line, line);
    diagnostic_add_line(diagnostic, "      | %*s", (int)diagnostic->column, "^");
}

void text_blame_list(Context *context, const Text *text, const char *at, const char *format, va_list values)
{
    diagnostic_set_list(&context->diagnostic, text_place(text, at), format, values);
    quote_line(&context->diagnostic, line_start(text, at));
}

void text_blame(Context *context, const Text *text, const char *at, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    text_blame_list(context, text, at, format, values);
    va_end(values);
}
