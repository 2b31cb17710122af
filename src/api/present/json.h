/* Our values as JSON. NULL stands for a lack of memory, and passes through every function here, each of which
 * takes over the values that it is given. */
#ifndef LMI_API_PRESENT_JSON_H
#define LMI_API_PRESENT_JSON_H

#include <jansson.h>

#include "lang/lang.h"
#include "src/linalg/matrix/entries.h"
#include "src/solve/solve.h"

/* jansson takes some 50 bytes for a number that it holds or reads back. A matrix of more entries is given by
 * its shape. */
enum { MOST_JSON_ENTRIES = 25000000 };

json_t *json_with(json_t *object, const char *key, json_t *value);
json_t *json_appended(json_t *list, json_t *value);

json_t *json_of_number(double value);   /* null unless finite */
json_t *json_of_position(Index number); /* of a line or column; null for 0 */
json_t *json_of_text(const char *text); /* null for NULL; a byte that is not UTF-8 is read as Windows-1252 */
json_t *json_of_texts(const char *const *texts, Index count);
json_t *json_of_row(const Matrix *matrix, Index i, double (*part)(Scalar));
/* Of a real matrix, even if it has one entry. */
json_t *json_of_rows(const Matrix *matrix);

json_t *json_of_datum(const Datum *datum);
json_t *json_of_dataset(const Dataset *values);
json_t *json_of_constraint(const ConstraintSummary *constraint);
json_t *json_of_cliques(const CliqueSizes *cliques);

/* Writes one line. */
lmi_error json_to_text(Arena *arena, json_t *value, const char **out);

#endif
