/* Lines that several listings share. */
#ifndef LMI_API_PRESENT_PAGE_H
#define LMI_API_PRESENT_PAGE_H

#include "lang/lang.h"
#include "src/base/page.h"

/* A user's text with escapes, such as \n or \x1B, for control characters and for bytes that are not UTF-8. */
const char *visible(Page *page, const char *text);

/* The same, but newlines and tabs stay. */
const char *visible_lines(Page *page, const char *text);

/* As in "  gain (line 15): LMI 4×4", without a newline. */
void page_constraint(Page *page, const ConstraintSummary *constraint);

void page_notes(Page *page, const char *const *notes, Index count);

#endif
