/* Reads a table's numbers, in one of the ways that its doubts leave. */
#ifndef LMI_IO_TABLE_BODY_H
#define LMI_IO_TABLE_BODY_H

#include "src/io/table/doubt.h"
#include "src/io/text.h"
#include "src/linalg/matrix/matrix.h"

/* Follows doubts->taken, and notes the doubts that it meets, also if it fails. */
lmi_error table_read_body(Arena *arena, const Text *text, Doubts *doubts, Matrix *out);

#endif
