#include "lang/syntax/fault.h"

#include <stdio.h>
#include <string.h>

#include "src/base/utf8.h"

enum { LONGEST_QUOTE = 40, WIDEST_LINE = 120, SHOWN_BEFORE_CARET = 70, LONGEST_CHARACTER = 4 };

/* Of the loops and calls around an error, the innermost and the outermost few get a note. */
enum { INNER_NOTES = 4, OUTER_NOTES = 3 };

/* A node that only marks a token's place has no source of its own. */
static const Source *source_of(const Faults *faults, const Node *node)
{
    return node->source ? node->source : faults->source;
}

static Index next_character(const Source *source, Index at)
{
    return at + index_max(utf8_length_within(source->text + at, source->size - at), 1);
}

/* Appends one character in a form that is safe to print, and returns the text's new end. */
static char *show_character(const Source *source, Index at, char *end)
{
    Index length = utf8_length_within(source->text + at, source->size - at);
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
        while (end > 0 && utf8_continues(result.text[end]))
            end--;
        result.text[end] = '\0';
    }
    return result;
}

static Phrase quote_span(const Source *source, const Node *node)
{
    Phrase result = {{0}};
    char *end = result.text;
    Index at = node->span.begin;
    for (int shown = 0; at < node->span.end && shown < LONGEST_QUOTE; at = next_character(source, at)) {
        char *after = show_character(source, at, end);
        if (*end == ' ' && end > result.text && end[-1] == ' ')
            continue;
        end = after;
        shown++;
    }
    (void)snprintf(end, sizeof "...", "%s", at < node->span.end ? "..." : "");
    return result;
}

Phrase quote(const Faults *faults, const Node *node)
{
    return quote_span(source_of(faults, node), node);
}

/* The place of a byte, and where its line begins. */
static Place locate(const Source *source, Index byte, Index *line_begin)
{
    Place place = {source->name, 1, 1};
    *line_begin = source->size >= 3 && memcmp(source->text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    for (Index at = *line_begin; at < byte; at++) {
        if (source->text[at] == '\n') {
            place.line++;
            *line_begin = at + 1;
        }
    }
    for (Index at = *line_begin; at < byte; at = next_character(source, at))
        place.column++;
    return place;
}

static void show_line(const Faults *faults, const Node *node, Place place, Index at)
{
    const Source *source = source_of(faults, node);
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

static Phrase describe_pass(const Pass *pass)
{
    if (pass->call)
        return phrase("%s on line %d", quote_span(pass->call->source, pass->call).text, pass->call->line);
    return phrase("%s %s %.15g", pass->name, pass->is_position ? "at item" : "=", pass->value);
}

static Phrase describe_passes(const Pass *innermost, const Pass *end)
{
    Phrase indices = {{0}};
    for (const Pass *pass = innermost; pass && pass != end; pass = pass->outer)
        indices = phrase("%s%s%s", describe_pass(pass).text, pass == innermost ? "" : ", ", indices.text);
    return indices;
}

Phrase pass_indices(const Pass *innermost)
{
    return describe_passes(innermost, NULL);
}

/* One note tells of a call, or of all the loop indices up to the next call. */
static const Pass *after_note(const Pass *pass)
{
    if (pass->call)
        return pass->outer;
    while (pass && !pass->call)
        pass = pass->outer;
    return pass;
}

static void note_pass(Diagnostic *diagnostic, const Pass *pass)
{
    const Node *call = pass->call;
    if (call)
        diagnostic_add_line(diagnostic, NOTE_CALL, quote_span(call->source, call).text, call->source->name,
                            call->line);
    else
        diagnostic_add_line(diagnostic, NOTE_PASS, describe_passes(pass, after_note(pass)).text);
}

static void note_passes(Diagnostic *diagnostic, const Pass *innermost)
{
    Index count = 0;
    for (const Pass *pass = innermost; pass; pass = after_note(pass))
        count++;
    Index left_out = count - INNER_NOTES - OUTER_NOTES;
    Index k = 0;
    for (const Pass *pass = innermost; pass; pass = after_note(pass), k++) {
        if (k < INNER_NOTES || k >= count - OUTER_NOTES || left_out == 1)
            note_pass(diagnostic, pass);
        else if (k == INNER_NOTES)
            diagnostic_add_line(diagnostic, NOTE_MORE_CALLS, left_out);
    }
}

void fault_raise(Faults *faults, const Node *node, const char *format, ...)
{
    Index line_begin = 0;
    Place place = locate(source_of(faults, node), node->caret, &line_begin);
    va_list values;
    va_start(values, format);
    diagnostic_set_list(&faults->context->diagnostic, place, format, values);
    va_end(values);
    show_line(faults, node, place, line_begin);
    note_passes(&faults->context->diagnostic, faults->pass);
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
