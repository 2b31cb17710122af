/* Between values and the data of files and results. */
#ifndef LMI_LANG_VALUES_DATA_H
#define LMI_LANG_VALUES_DATA_H

#include "lang/values/machine.h"

/* The value shares the datum's storage. `name` is for errors. */
lmi_error value_from_datum(Machine *m, const Datum *datum, const char *name, Value *out);

/* The last of that name, or NULL. */
const Datum *dataset_lookup(const Dataset *dataset, const char *name);

/* "A, B, C" */
Phrase dataset_names(const Dataset *dataset);

#endif
