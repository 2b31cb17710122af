/* A model's parameters: their values or sizes, and where each came from. */
#ifndef LMI_EXPLAIN_PARAMETERS_H
#define LMI_EXPLAIN_PARAMETERS_H

#include "src/explain/model/typeset.h"

lmi_error write_parameters(Document *document, const Typesetter *t);

#endif
