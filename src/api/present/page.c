#include "src/api/present/page.h"

#include <string.h>

#include "src/base/utf8.h"

/* The bytes of the first character, or 0 if it cannot be shown. U+0080 to U+009F are controls too. */
static int shown_length(const char *text, const char *kept)
{
    const unsigned char *bytes = (const unsigned char *)text;
    bool is_control = bytes[0] < ' ' || bytes[0] == 0x7F || (bytes[0] == 0xC2 && bytes[1] < 0xA0);
    return is_control && !strchr(kept, *text) ? 0 : utf8_length(text);
}

static const char *escaped(Page *page, const char *text, const char *kept)
{
    static const char letters[' '] = {['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r'};
    Page copy = {.arena = page->arena};
    while (*text) {
        unsigned char byte = (unsigned char)*text;
        int length = shown_length(text, kept);
        if (length > 0)
            page_append(&copy, text, length);
        else if (byte < ' ' && letters[byte])
            page_print(&copy, "\\%c", letters[byte]);
        else
            page_print(&copy, "\\x%02X", byte);
        text += length > 0 ? length : 1;
    }
    page->failed |= page_finish(&copy, &text) != LMI_OK;
    return page->failed ? "" : text;
}

const char *visible(Page *page, const char *text)
{
    return escaped(page, text, "");
}

const char *visible_lines(Page *page, const char *text)
{
    return escaped(page, text, "\t\n");
}

void page_constraint(Page *page, const ConstraintSummary *constraint)
{
    if (constraint->label && constraint->line > 0)
        page_print(page, "  %s (line %ld)", constraint->label, constraint->line);
    else if (constraint->label)
        page_print(page, "  %s", constraint->label);
    else
        page_print(page, "  line %ld", constraint->line);
    page_print(page, ": %s", constraint->description);
}

void page_notes(Page *page, const char *const *notes, Index count)
{
    for (Index k = 0; k < count; k++)
        page_print(page, "note: %s\n", visible(page, notes[k]));
}
