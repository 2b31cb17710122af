#ifndef LMI_LANG_BUILTINS_SPECTRA_H
#define LMI_LANG_BUILTINS_SPECTRA_H

#include "lang/builtins/builtin.h"
#include "src/linalg/matrix/spectrum.h"

/* matrix_svd, with its work counted. */
lmi_error call_svd(Call *call, const Matrix *matrix, SvdExtent extent, Svd *out);

#endif
