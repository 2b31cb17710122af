/* A(i, j) and A(k), to read and to write. */
#ifndef LMI_LANG_VALUES_INDEXING_H
#define LMI_LANG_VALUES_INDEXING_H

#include "lang/values/draft.h"

/* The base may be a draft. */
lmi_error value_index(Machine *m, const Value *base, const Value *indices, Index count, Value *out);

/* Rows and columns that are known to lie inside a number, matrix or expression. */
lmi_error value_select(Machine *m, const Value *base, const Selection *rows, const Selection *cols,
                       Value *out);

/* So many rows, from `first` on. */
static inline lmi_error value_take_rows(Machine *m, Value x, Index first, Index count, Value *out)
{
    return value_select(m, &x, &(Selection){.count = count, .first = first},
                        &(Selection){.count = value_cols(&x)}, out);
}

/* `target` is a draft, which grows if it must. */
lmi_error value_assign_part(Machine *m, const Value *target, const Value *indices, Index count,
                            const Value *part);

/* The place, from 0, that an index names in a list; at most `extent` - 1. */
lmi_error list_place(Machine *m, const Value *list, const Value *index, Index extent, Index *out);

#endif
