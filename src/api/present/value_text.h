/* Values as a person reads them. */
#ifndef LMI_API_PRESENT_VALUE_TEXT_H
#define LMI_API_PRESENT_VALUE_TEXT_H

#include "src/api/present/page.h"

typedef struct {
    int indent, digits;
    Index most_rows, most_cols, most_items; /* of a larger value only the size is shown */
} ValueStyle;

/* Writes `name = value` on whole lines. Returns false if something was left out for its size. */
bool page_value(Page *page, const char *name, const Datum *value, const ValueStyle *style);

#endif
