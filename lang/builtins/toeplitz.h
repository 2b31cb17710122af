/* Matrices with constant diagonals. */
#ifndef LMI_LANG_BUILTINS_TOEPLITZ_H
#define LMI_LANG_BUILTINS_TOEPLITZ_H

#include "lang/values/machine.h"

/* From its first column and first row, each any vector. The column gives the diagonal. */
lmi_error value_toeplitz(Machine *m, Value column, Value row, Value *out);

/* A vector's entries as a column, with zeros after them up to that length. */
lmi_error value_padded(Machine *m, Value vector, Index length, Value *out);

#endif
