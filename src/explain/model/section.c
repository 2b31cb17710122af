/* The model as its author would present it: the opening comment, the data and the problem. */
#include <string.h>

#include "lang/eval/model.h"
#include "src/explain/explain.h"
#include "src/explain/model/parameters.h"

enum { MOST_LINES = 60, LISTING_INDENT = 3 };

typedef struct {
    const char *text;
    int length, indent;
} Line;

/* Reads a line that is only a comment, without its mark, and moves past it. */
static bool read_comment(const char **next, const char *end, Line *out)
{
    const char *at = *next;
    if (at == end || (*at != '#' && *at != '%'))
        return false;
    const char *stop = memchr(at, '\n', (size_t)(end - at));
    *next = stop ? stop + 1 : end;
    stop = *next;
    while (at < stop && (*at == '#' || *at == '%'))
        at++;
    while (stop > at && strchr(" \t\r\n", stop[-1]))
        stop--;
    *out = (Line){at, (int)(stop - at), 0};
    while (out->indent < out->length && (at[out->indent] == ' ' || at[out->indent] == '\t'))
        out->indent++;
    return true;
}

/* The lines with which a model states its answer as a test. */
static bool is_expectation(const Line *line)
{
    static const char *const STARTS[] = {"expect ", "source:", "tolerance:", "args:", "tier:"};
    for (size_t k = 0; k < sizeof STARTS / sizeof *STARTS; k++) {
        size_t length = strlen(STARTS[k]);
        if ((size_t)(line->length - line->indent) >= length &&
            memcmp(line->text + line->indent, STARTS[k], length) == 0)
            return true;
    }
    return false;
}

/* A comment writes `code` between backquotes. */
static void write_prose(Document *document, const char *text)
{
    document_begin(document, PIECE_PARAGRAPH);
    for (;;) {
        const char *open = strchr(text, '`');
        const char *close = open ? strchr(open + 1, '`') : NULL;
        if (!close)
            break;
        document_text(document, "%.*s", (int)(open - text), text);
        document_code(document, arena_format(document->arena, "%.*s", (int)(close - open - 1), open + 1));
        text = close + 1;
    }
    document_text(document, "%s", text);
}

/* Lines of prose run together. Indented ones stay as they are. */
static lmi_error write_passage(Document *document, const Line *lines, Index count)
{
    bool is_listing = lines->indent >= LISTING_INDENT;
    int margin = lines->indent;
    for (Index k = 0; k < count; k++)
        margin = (int)index_min(margin, lines[k].indent);
    Page page = {.arena = document->arena};
    for (Index k = 0; k < count; k++) {
        int skipped = is_listing ? margin : lines[k].indent;
        if (k > 0)
            page_append(&page, is_listing ? "\n" : " ", 1);
        page_append(&page, lines[k].text + skipped, lines[k].length - skipped);
    }
    const char *text = NULL;
    TRY(page_finish(&page, &text));
    if (is_listing)
        document_listing(document, text);
    else
        write_prose(document, text);
    return LMI_OK;
}

static bool continues(const Line *first, const Line *line)
{
    return line->length > 0 && (line->indent >= LISTING_INDENT) == (first->indent >= LISTING_INDENT);
}

static lmi_error write_header(Document *document, const Source *source)
{
    const char *next = source->text;
    const char *end = next + source->size;
    if (source->size >= 3 && memcmp(next, "\xEF\xBB\xBF", 3) == 0)
        next += 3;
    while (next < end && (*next == '\n' || *next == '\r'))
        next++;
    Line lines[MOST_LINES];
    Index count = 0;
    while (count < MOST_LINES && read_comment(&next, end, &lines[count]))
        count += !is_expectation(&lines[count]);
    for (Index first = 0; first < count;) {
        Index stop = first + 1;
        while (stop < count && lines[first].length > 0 && continues(&lines[first], &lines[stop]))
            stop++;
        if (lines[first].length > 0)
            TRY(write_passage(document, lines + first, stop - first));
        first = stop;
    }
    return LMI_OK;
}

lmi_error explain_model(Document *document, const Subject *subject)
{
    Typesetter typesetter;
    TRY(typesetter_start(document->arena, model_as_stated(subject->model), &typesetter));
    TRY(write_header(document, &subject->model->source));
    TRY(write_parameters(document, &typesetter));
    return typeset_problem(document, &typesetter);
}
