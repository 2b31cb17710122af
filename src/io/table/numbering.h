/* Whether the numbers along a table's edge look like labels. */
#ifndef LMI_IO_TABLE_NUMBERING_H
#define LMI_IO_TABLE_NUMBERING_H

#include "src/io/table/rows.h"

/* Each takes the reader at the table's first row with numbers, and the column in which the table starts. */

/* Whether that row may be a header, as Item,2020,2021 is. */
lmi_error may_be_headings(const Rows *rows, Index margin, bool *out);

/* Whether the first row and column, beside an empty corner, are surely labels. */
lmi_error edges_are_labels(const Rows *rows, Index margin, bool *out);

/* With the reader before that row: whether the first column may hold the row numbers that R writes. Unless
 * `may_skip`, they must be 1, 2, 3 and so on. */
lmi_error may_be_row_names(Rows rows, Index margin, bool may_skip, bool *out);

#endif
