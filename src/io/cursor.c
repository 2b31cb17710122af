#include "src/io/cursor.h"

#include <math.h>
#include <string.h>

#include "src/base/number.h"

enum { ROLE_FIELD, ROLE_SEPARATOR, ROLE_LINE_END };
enum { LONGEST_QUOTED_LINE = 160, LONGEST_QUOTED_FIELD = 40, SAFE_DIGITS = 18 };

static void assign_role(Cursor *cursor, const char *characters, unsigned char role)
{
    for (; *characters; characters++)
        cursor->roles[(unsigned char)*characters] = role;
}

static unsigned char role_at(const Cursor *cursor, const char *at)
{
    return cursor->roles[(unsigned char)*at];
}

void cursor_start(Cursor *cursor, Context *context, const Text *text, const char *separators,
                  const char *comment_marks)
{
    *cursor = (Cursor){.context = context, .text = text, .at = text->data, .field = text->data, .line = 1};
    assign_role(cursor, " \t\f\v", ROLE_SEPARATOR);
    assign_role(cursor, separators, ROLE_SEPARATOR);
    assign_role(cursor, comment_marks, ROLE_LINE_END);
    cursor->roles['\n'] = ROLE_LINE_END;
    cursor->roles['\0'] = ROLE_LINE_END;
}

bool cursor_has_field(Cursor *cursor)
{
    const char *at = cursor->at;
    while (role_at(cursor, at) == ROLE_SEPARATOR)
        at++;
    cursor->at = at;
    cursor->field = at;
    return role_at(cursor, at) == ROLE_FIELD;
}

void cursor_next_line(Cursor *cursor)
{
    if (*cursor->at != '\n')
        cursor->at = strchrnul(cursor->at, '\n');
    if (*cursor->at) {
        cursor->at++;
        cursor->line += *cursor->at != '\0';
    }
}

bool cursor_find_field(Cursor *cursor)
{
    while (!cursor_has_field(cursor)) {
        cursor_next_line(cursor);
        if (!*cursor->at)
            return false;
    }
    return true;
}

void cursor_go_to_line(Cursor *cursor, Index line)
{
    cursor->at = cursor->text->data;
    cursor->line = 1;
    while (cursor->line < line && *cursor->at)
        cursor_next_line(cursor);
    cursor_has_field(cursor);
}

static int field_length(const Cursor *cursor)
{
    int length = 0;
    while (length < LONGEST_QUOTED_FIELD && role_at(cursor, cursor->field + length) == ROLE_FIELD)
        length++;
    return length;
}

__attribute__((noinline)) static lmi_error fail_for_missing_field(const Cursor *cursor, const char *what)
{
    Cursor ahead = *cursor;
    if (cursor_find_field(&ahead))
        return CURSOR_FAIL(cursor, "the line ends before %s", what);
    return CURSOR_FAIL(cursor, "the file is truncated: it ends before %s", what);
}

lmi_error cursor_number(Cursor *cursor, const char *what, double *out)
{
    if (!cursor_has_field(cursor))
        return fail_for_missing_field(cursor, what);
    const char *end = number_parse(cursor->at, cursor->text->data + cursor->text->size, out);
    if (!end || role_at(cursor, end) == ROLE_FIELD || !isfinite(*out))
        return CURSOR_FAIL(cursor, "%s must be a finite number, not \"%.*s\"", what, field_length(cursor),
                           cursor->field);
    cursor->at = end;
    return LMI_OK;
}

/* The slow way, which takes any separators, signs and such forms as 3.0 or 1e3, and explains each fault. */
__attribute__((noinline)) static lmi_error read_unusual_integer(Cursor *cursor, const char *what, Index least,
                                                                Index most, Index *out)
{
    double number = 0;
    TRY(cursor_number(cursor, what, &number));
    if (number != floor(number))
        return CURSOR_FAIL(cursor, "%s must be a whole number, not %.*s", what, field_length(cursor),
                           cursor->field);
    if (number < (double)least || number > (double)most)
        return CURSOR_FAIL(cursor, "%s is out of range: %.*s is not between %ld and %ld", what,
                           field_length(cursor), cursor->field, least, most);
    *out = (Index)number;
    return LMI_OK;
}

lmi_error cursor_integer(Cursor *cursor, const char *what, Index least, Index most, Index *out)
{
    const char *field = cursor->at + (*cursor->at == ' ');
    const char *at = field;
    uint64_t value = 0;
    for (; *at >= '0' && *at <= '9'; at++)
        value = 10 * value + (uint64_t)(*at - '0');
    bool plain = at > field && at - field <= SAFE_DIGITS && role_at(cursor, at) != ROLE_FIELD;
    if (!plain || (Index)value < least || (Index)value > most)
        return read_unusual_integer(cursor, what, least, most, out);
    cursor->field = field;
    cursor->at = at;
    *out = (Index)value;
    return LMI_OK;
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

void cursor_blame(const Cursor *cursor, const char *format, ...)
{
    Place place = {cursor->text->name, 1, 1};
    const char *line_start = cursor->text->data;
    for (const char *at = line_start; at < cursor->field; at++) {
        if (*at == '\n' && at[1]) {
            line_start = at + 1;
            place.line++;
            place.column = 1;
        } else {
            place.column += *at != '\n' && (*at & 0xC0) != 0x80;
        }
    }
    va_list values;
    va_start(values, format);
    diagnostic_set_list(&cursor->context->diagnostic, place, format, values);
    va_end(values);
    quote_line(&cursor->context->diagnostic, line_start);
}
