#ifndef LMI_TESTS_SUPPORT_JSON_H
#define LMI_TESTS_SUPPORT_JSON_H

#include <jansson.h>

/* Fails the test unless the text is one JSON object. The object lives as long as the test. */
json_t *parse_object(const char *text);

/* Follows a path of keys and list positions, such as "variables/P/0/1". NULL if it leads nowhere. */
json_t *value_at(json_t *value, const char *path);

double number_at(json_t *value, const char *path);    /* NaN if it is no number */
const char *text_at(json_t *value, const char *path); /* "" if it is no text */

#endif
