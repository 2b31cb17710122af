/* Walks the arrays of a MAT-file of version 5 to 7. matio believes an array's sizes, and reads on into
 * whatever follows it, so they are checked against its data here first. */
#ifndef LMI_IO_MAT_ELEMENTS_H
#define LMI_IO_MAT_ELEMENTS_H

#include "src/io/mat/survey.h"

/* It may overwrite the bytes. */
lmi_error mat_check_elements(Arena *arena, const Bytes *file, bool big_endian, Survey *survey);

#endif
