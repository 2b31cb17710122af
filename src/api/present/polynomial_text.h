/* Polynomials and points of sets, for a person. */
#ifndef LMI_API_PRESENT_POLYNOMIAL_TEXT_H
#define LMI_API_PRESENT_POLYNOMIAL_TEXT_H

#include "lang/lang.h"
#include "src/api/present/value_text.h"

/* As page_value. */
bool page_polynomial(Page *page, const char *name, const Datum *polynomial, const ValueStyle *style);

/* A line for each point, as "at x = 1, y = 0". False if some are left out. */
bool page_points(Page *page, const SetPoints *points);

#endif
