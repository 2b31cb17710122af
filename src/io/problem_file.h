/* Standard-form files, by their ending. */
#ifndef LMI_IO_PROBLEM_FILE_H
#define LMI_IO_PROBLEM_FILE_H

#include "src/sdp/problem.h"

/* Whether the path has the ending of a standard-form file. */
bool is_problem_path(const char *path);

lmi_error problem_read(Arena *arena, const char *path, Problem *out);

#endif
