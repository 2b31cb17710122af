/* The point of a standard-form file, under the names and signs of that file's format. */
#ifndef LMI_API_FILE_POINT_H
#define LMI_API_FILE_POINT_H

#include "src/api/result.h"

/* A matrix that would be completed to over `largest` entries is given among the factors, where the format
 * allows. */
lmi_error result_file_point(Arena *arena, const lmi_result *result, Index largest, Dataset *out,
                            Dataset *factors);

/* The names that can be read one at a time, up to a NULL. SeDuMi's y and z may be a certificate. */
const char *const *result_file_names(const lmi_result *result);
lmi_error result_file_value(Arena *arena, const lmi_result *result, const char *name, Datum *out);

#endif
