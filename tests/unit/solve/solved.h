/* Models from text or from a file, solved through lmi.h. Everything lives as long as the test. */
#ifndef LMI_TESTS_SOLVED_H
#define LMI_TESTS_SOLVED_H

#include "src/lmi.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

/* The options are pairs of words, as in "method ipm form dual". */
lmi_model *model_of(const char *text, const char *options);
lmi_model *model_in(const char *path, const char *options);
lmi_result *result_of(lmi_model *model);
lmi_result *solved(const char *text, const char *options);

json_t *json_of(const lmi_result *result);

/* Whether the status claims something about the model. */
bool is_verdict(lmi_status status);

/* A matrix that is stored by rows, as the language writes it. */
const char *matrix_text(int rows, int cols, const double *values);

#endif
