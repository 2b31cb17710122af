/* The nearest of some names to one that is not known. */
#ifndef LMI_LANG_SYNTAX_SPELLING_H
#define LMI_LANG_SYNTAX_SPELLING_H

#include "lang/syntax/fault.h"

typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing is near */
    Index distance;
} Spelling;

void spelling_consider(Spelling *spelling, const char *candidate);

/* "; did you mean X?", or nothing. */
Phrase spelling_hint(const Spelling *spelling);

#endif
