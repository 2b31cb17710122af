/* What a standard-form file has in place of a compiled model. */
#ifndef LMI_API_STANDARD_FILE_H
#define LMI_API_STANDARD_FILE_H

#include "src/api/compilation.h"

/* Fills a compilation whose source is that file. The problem must last as long. */
lmi_error standard_file_adopt(Compilation *compilation, const ProblemFile *file);

/* Whether this cone of a file's problem is among the constraints of the summary. */
bool standard_file_constrains(const Problem *problem, const Cone *cone);

/* Makes this the problem that the file states, and gives it a standard form. */
lmi_error standard_file_lower(Compilation *compilation, const Problem *problem);

#endif
