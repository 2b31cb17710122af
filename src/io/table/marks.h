/* Decides what the commas and points in a table's numbers mean. */
#ifndef LMI_IO_TABLE_MARKS_H
#define LMI_IO_TABLE_MARKS_H

#include "src/io/table/rows.h"

/* 1,5 is two cells. But a table of such pairs may be one column, and in that reading this changes the
 * separator. */
lmi_error marks_doubt_pairs(Rows *rows);

/* Sets rows->grouping from the rows that remain, without moving on. */
lmi_error marks_find_grouping(Rows *rows, Index first_cell);

#endif
