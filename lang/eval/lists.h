/* JSON writes a row, a column and a list of numbers alike, and a table may be read in several ways. A
 * parameter's declaration tells them apart. */
#ifndef LMI_LANG_EVAL_LISTS_H
#define LMI_LANG_EVAL_LISTS_H

#include "lang/eval/compiler.h"

/* Whether a size in a declaration is a new name, which the data will bind. */
bool is_unbound_name(const Evaluator *e, const Node *node);

/* Reads a datum as one item of a `param` statement asks. A matrix is never transposed. */
lmi_error arrange_datum(Evaluator *e, const Node *statement, const Node *declared, const Datum *datum,
                        Datum *out);

#endif
