/* JSON in a file, as one line. After a stop or a failed write it gives up, and leaves it to output_commit.
 */
#ifndef LMI_API_PRESENT_JSON_FILE_H
#define LMI_API_PRESENT_JSON_FILE_H

#include "src/api/present/result_json.h"
#include "src/io/output.h"

/* Writes what json_of_result gives, but holds only one row of a matrix at a time. */
lmi_error result_write_json(const lmi_result *result, const Answer *answer, Output *output);

#endif
