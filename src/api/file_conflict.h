/* The certificate of an infeasible standard-form file, by that file's constraints. */
#ifndef LMI_API_FILE_CONFLICT_H
#define LMI_API_FILE_CONFLICT_H

#include "src/api/result.h"

/* Fills in the result's conflicts. */
lmi_error result_file_conflicts(lmi_result *result);

#endif
