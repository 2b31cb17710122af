/* Decides what the commas and points in a table's numbers mean. */
#ifndef LMI_IO_TABLE_MARKS_H
#define LMI_IO_TABLE_MARKS_H

#include "src/io/table/rows.h"

/* 1,5 is two cells. But a table in which each row is such a pair, and one is like 1,05 or 2,000, may be one
 * column. */
lmi_error marks_refuse_split_numbers(Rows rows);

/* Sets rows->grouping from the rows that remain, without moving on. */
lmi_error marks_find_grouping(Rows *rows, Index first_cell);

#endif
