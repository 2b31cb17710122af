/* Mends, in place, what Octave 7 writes wrongly. */
#ifndef LMI_IO_MAT_MEND_H
#define LMI_IO_MAT_MEND_H

#include "src/io/mat/elements.h"

/* It counts a word too many for a character matrix or a class name of three or four bytes, such as the `lti`
 * in every system. This mends the first array of a row if that is its fault. */
void mat_mend_length(Survey *survey, Element row);

/* It gives a sparse logical matrix the class of a dense one. The data are those of a sparse real one. */
void mat_mend_sparse_logical(Survey *survey, const Element *flags);

#endif
