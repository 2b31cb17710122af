#include "lang/syntax/fault.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_QUOTE = 40, WIDEST_LINE = 120, SHOWN_BEFORE_CARET = 70, LONGEST_CHARACTER = 4 };

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The length of the well-formed UTF-8 character at `at`, or 0. */
static Index character_length(const Source *source, Index at)
{
    unsigned char lead = (unsigned char)source->text[at];
    if (lead < 0x80)
        return 1;
    Index length = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC2 || lead > 0xF4 || at + length > source->size)
        return 0;
    for (Index k = 1; k < length; k++)
        if (!continues_character(source->text[at + k]))
            return 0;
    unsigned char second = (unsigned char)source->text[at + 1];
    bool is_overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    bool is_no_character = (lead == 0xED && second >= 0xA0) || (lead == 0xF4 && second >= 0x90);
    return is_overlong || is_no_character ? 0 : length;
}

static Index next_character(const Source *source, Index at)
{
    return at + index_max(character_length(source, at), 1);
}

/* Appends one character in a form that is safe to print, and returns the text's new end. */
static char *show_character(const Source *source, Index at, char *end)
{
    Index length = character_length(source, at);
    unsigned char lead = (unsigned char)source->text[at];
    if (length > 0 && lead >= ' ' && lead != 0x7F) {
        memcpy(end, source->text + at, (size_t)length);
        return end + length;
    }
    *end = lead == '\t' || lead == '\r' || lead == '\n' ? ' ' : '?';
    return end + 1;
}

Phrase phrase(const char *format, ...)
{
    Phrase result;
    va_list values;
    va_start(values, format);
    int length = vsnprintf(result.text, sizeof result.text, format, values);
    va_end(values);
    if (length >= (int)sizeof result.text) {
        size_t end = sizeof result.text - 2;
        while (end > 0 && continues_character(result.text[end]))
            end--;
        result.text[end] = '\0';
    }
    return result;
}

Phrase quote(const Faults *faults, const Node *node)
{
    Phrase result = {{0}};
    char *end = result.text;
    Index at = node->span.begin;
    for (int shown = 0; at < node->span.end && shown < LONGEST_QUOTE;
         at = next_character(faults->source, at)) {
        char *after = show_character(faults->source, at, end);
        if (*end == ' ' && end > result.text && end[-1] == ' ')
            continue;
        end = after;
        shown++;
    }
    (void)snprintf(end, sizeof "...", "%s", at < node->span.end ? "..." : "");
    return result;
}

/* The place of a byte, and where its line begins. */
static Place locate(const Source *source, Index byte, Index *line_begin)
{
    Place place = {source->name, 1, 1};
    *line_begin = source->size >= 3 && memcmp(source->text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    for (Index at = *line_begin; at < byte; at = next_character(source, at)) {
        place.column++;
        if (source->text[at] == '\n') {
            place.line++;
            place.column = 1;
            *line_begin = at + 1;
        }
    }
    return place;
}

static void show_line(const Faults *faults, const Node *node, Place place, Index at)
{
    const Source *source = faults->source;
    char line[WIDEST_LINE * LONGEST_CHARACTER + 1] = {0};
    char marks[WIDEST_LINE + 2] = {0};
    for (Index skipped = 0; place.column > WIDEST_LINE && skipped < place.column - SHOWN_BEFORE_CARET;
         skipped++)
        at = next_character(source, at);

    char *end = line;
    int width = 0;
    for (; width < WIDEST_LINE && at < source->size &&
           !strchr("\r\n", source->text[at] ? source->text[at] : ' ');
         at = next_character(source, at)) {
        end = show_character(source, at, end);
        if (at == node->caret)
            marks[width] = '^';
        else if (at < node->span.end)
            marks[width] = at < node->span.begin ? ' ' : '~';
        width++;
    }
    if (at <= node->caret)
        marks[width] = '^';
    diagnostic_add_line(&faults->context->diagnostic, "%5ld | %s", place.line, line);
    diagnostic_add_line(&faults->context->diagnostic, "      | %s", marks);
}

Phrase pass_indices(const Pass *innermost)
{
    Phrase indices = {{0}};
    for (const Pass *pass = innermost; pass; pass = pass->outer)
        indices = phrase("%s %s %.15g%s%s", pass->name, pass->is_position ? "at item" : "=", pass->value,
                         pass == innermost ? "" : ", ", indices.text);
    return indices;
}

void fault_raise(Faults *faults, const Node *node, const char *format, ...)
{
    Index line_begin = 0;
    Place place = locate(faults->source, node->caret, &line_begin);
    va_list values;
    va_start(values, format);
    diagnostic_set_list(&faults->context->diagnostic, place, format, values);
    va_end(values);
    show_line(faults, node, place, line_begin);
    if (faults->pass)
        diagnostic_add_line(&faults->context->diagnostic, NOTE_PASS, pass_indices(faults->pass).text);
    faults->culprit = node;
    faults->raised = true;
}

void fault_adopt(Faults *faults, const Node *node)
{
    Diagnostic cause = faults->context->diagnostic;
    faults->raised = true;
    if (cause.line > 0)
        return;
    if (cause.file[0] && !strstr(cause.message, cause.file))
        fault_raise(faults, node, "%s: %s", cause.file, cause.message);
    else
        fault_raise(faults, node, "%s", cause.message);
}
