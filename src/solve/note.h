/* A sentence on what was seen, and what to try. */
#ifndef LMI_SOLVE_NOTE_H
#define LMI_SOLVE_NOTE_H

#include "src/solve/search.h"

/* For an outcome that is no verdict. Its status and residuals must be there already. */
lmi_error write_note(Arena *arena, const Search *search, Outcome *outcome);

#endif
