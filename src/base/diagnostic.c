#include "src/base/diagnostic.h"

#include <stdio.h>
#include <string.h>

#include "src/base/utf8.h"

/* Formats into `room` bytes. Text that does not fit is cut between two UTF-8 characters. */
PRINTF_LIKE(3, 0) static void format_into(char *text, size_t room, const char *format, va_list values)
{
    int length = vsnprintf(text, room, format, values);
    if (length < 0 || (size_t)length < room)
        return;
    size_t end = room - 1;
    while (end > 0 && utf8_continues(text[end - 1]))
        end--;
    text[end > 0 ? end - 1 : 0] = '\0';
}

void diagnostic_set_list(Diagnostic *diagnostic, Place place, const char *format, va_list values)
{
    Diagnostic fresh = {.line = place.line, .column = place.column};
    (void)snprintf(fresh.file, sizeof fresh.file, "%s", place.file ? place.file : "");
    format_into(fresh.message, sizeof fresh.message, format, values);
    *diagnostic = fresh;
}

void diagnostic_set(Diagnostic *diagnostic, Place place, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    diagnostic_set_list(diagnostic, place, format, values);
    va_end(values);
}

void diagnostic_add_line(Diagnostic *diagnostic, const char *format, ...)
{
    size_t used = strlen(diagnostic->detail);
    if (used + 2 >= sizeof diagnostic->detail)
        return;
    va_list values;
    va_start(values, format);
    format_into(diagnostic->detail + used, sizeof diagnostic->detail - used - 1, format, values);
    va_end(values);
    used = strlen(diagnostic->detail);
    diagnostic->detail[used] = '\n';
    diagnostic->detail[used + 1] = '\0';
}
