#ifndef LMI_API_PRESENT_RESULT_JSON_H
#define LMI_API_PRESENT_RESULT_JSON_H

#include "src/api/present/json.h"
#include "src/api/result.h"

/* The object that doc/command.md describes, with the values of `answer`. */
json_t *json_of_result(const lmi_result *result, const Answer *answer);

#endif
