#ifndef LMI_API_PRESENT_RESULT_TEXT_H
#define LMI_API_PRESENT_RESULT_TEXT_H

#include "src/api/result.h"

/* The verdict, the objective, reports, small variables, and how they were found. */
lmi_error result_as_text(Arena *arena, const lmi_result *result, const char **out);

#endif
