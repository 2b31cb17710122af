/* Text for a person, built up in an arena. A lack of memory shows only when the page is finished. */
#ifndef LMI_API_PRESENT_PAGE_H
#define LMI_API_PRESENT_PAGE_H

#include "lang/lang.h"

/* Starts as {.arena = arena}. */
typedef struct {
    Arena *arena;
    char *text;
    Index size, room;
    bool failed;
} Page;

void page_print(Page *page, const char *format, ...) PRINTF_LIKE(2, 3);
void page_append(Page *page, const char *bytes, Index count);
lmi_error page_finish(Page *page, const char **out);

/* The larger of `width` and the number of characters in the text. */
int page_wider(int width, const char *text);

/* Two spaces, then the text, padded to `width` characters. */
void page_cell(Page *page, const char *text, int width);

/* As in "  gain (line 15): LMI 4×4", without a newline. */
void page_constraint(Page *page, const ConstraintSummary *constraint);

void page_notes(Page *page, const char *const *notes, Index count);

static inline const char *plural(Index count)
{
    return count == 1 ? "" : "s";
}

#endif
