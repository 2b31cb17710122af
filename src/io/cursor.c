#include "src/io/cursor.h"

#include <math.h>
#include <string.h>

#include "src/base/number.h"
#include "src/io/words.h"

enum { ROLE_FIELD, ROLE_SEPARATOR, ROLE_LINE_END };
enum { SAFE_DIGITS = 18 };

static void assign_role(TextCursor *cursor, const char *characters, unsigned char role)
{
    for (; *characters; characters++)
        cursor->roles[(unsigned char)*characters] = role;
}

static unsigned char role_at(const TextCursor *cursor, const char *at)
{
    return cursor->roles[(unsigned char)*at];
}

void cursor_start(TextCursor *cursor, Context *context, const Text *text, const char *separators,
                  const char *comment_marks)
{
    *cursor =
        (TextCursor){.context = context, .text = text, .at = text->data, .field = text->data, .line = 1};
    assign_role(cursor, " \t\f\v", ROLE_SEPARATOR);
    assign_role(cursor, separators, ROLE_SEPARATOR);
    assign_role(cursor, comment_marks, ROLE_LINE_END);
    cursor->roles['\n'] = ROLE_LINE_END;
    cursor->roles['\0'] = ROLE_LINE_END;
}

bool cursor_has_field(TextCursor *cursor)
{
    const char *at = cursor->at;
    while (role_at(cursor, at) == ROLE_SEPARATOR)
        at++;
    cursor->at = at;
    cursor->field = at;
    return role_at(cursor, at) == ROLE_FIELD;
}

void cursor_next_line(TextCursor *cursor)
{
    if (*cursor->at != '\n')
        cursor->at += strcspn(cursor->at, "\n");
    if (*cursor->at) {
        cursor->at++;
        cursor->line += *cursor->at != '\0';
    }
}

bool cursor_find_field(TextCursor *cursor)
{
    while (!cursor_has_field(cursor)) {
        cursor_next_line(cursor);
        if (!*cursor->at)
            return false;
    }
    return true;
}

void cursor_go_to_line(TextCursor *cursor, Index line)
{
    cursor->at = cursor->text->data;
    cursor->line = 1;
    while (cursor->line < line && *cursor->at)
        cursor_next_line(cursor);
    cursor_has_field(cursor);
}

static int field_length(const TextCursor *cursor)
{
    const char *end = cursor->field;
    while (role_at(cursor, end) == ROLE_FIELD)
        end++;
    return text_excerpt_length(cursor->field, end);
}

__attribute__((noinline)) static lmi_error fail_for_missing_field(const TextCursor *cursor, const char *what)
{
    TextCursor ahead = *cursor;
    if (cursor_find_field(&ahead))
        return CURSOR_FAIL(cursor, "the line ends before %s", what);
    return CURSOR_FAIL(cursor, "the file is truncated: it ends before %s", what);
}

/* A number that was pasted from a document, with the minus sign U+2212. */
static const char *parse_after_typeset_minus(const char *at, const char *end, double *out)
{
    static const char minus[] = "\u2212";
    if (strncmp(at, minus, strlen(minus)) != 0 || strspn(at + strlen(minus), "+-") > 0)
        return NULL;
    const char *number_end = number_parse(at + strlen(minus), end, out);
    if (number_end)
        *out = -*out;
    return number_end;
}

lmi_error cursor_number(TextCursor *cursor, const char *what, double *out)
{
    TRY(check_at_step(cursor->context, cursor->numbers_read++));
    if (!cursor_has_field(cursor))
        return fail_for_missing_field(cursor, what);
    const char *text_end = cursor->text->data + cursor->text->size;
    const char *end = number_parse(cursor->at, text_end, out);
    if (!end)
        end = parse_after_typeset_minus(cursor->at, text_end, out);
    if (!end || role_at(cursor, end) == ROLE_FIELD || !isfinite(*out))
        return CURSOR_FAIL(cursor, "%s must be a finite number, not \"%.*s\"", what, field_length(cursor),
                           cursor->field);
    cursor->at = end;
    return LMI_OK;
}

/* The slow way, which takes any separators, signs and such forms as 3.0 or 1e3, and explains each fault. */
__attribute__((noinline)) static lmi_error read_unusual_integer(TextCursor *cursor, const char *what,
                                                                Index least, Index most, Index *out)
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

lmi_error cursor_integer(TextCursor *cursor, const char *what, Index least, Index most, Index *out)
{
    TRY(check_at_step(cursor->context, cursor->numbers_read++));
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

bool cursor_take_word(TextCursor *cursor, const char *choices)
{
    if (!cursor_has_field(cursor))
        return false;
    Index length = (Index)strcspn(cursor->at, " \t\f\v\n");
    if (!word_is_among(cursor->at, length, choices))
        return false;
    cursor->at += length;
    return true;
}

void cursor_blame(const TextCursor *cursor, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    text_blame_list(cursor->context, cursor->text, cursor->field, format, values);
    va_end(values);
}
