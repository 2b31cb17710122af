/* Builds a Problem cone by cone, and each cone entry by entry. */
#ifndef LMI_SDP_BUILDER_H
#define LMI_SDP_BUILDER_H

#include "src/sdp/problem.h"

typedef struct {
    Arena *arena;
    Problem problem;
    Index next_diagonal;
    Index cone_room, row_room, col_room, c_room, start_room, index_room, value_room, c_low_room, low_room;
} Builder;

lmi_error builder_start(Arena *arena, Builder *builder);

/* Makes room for this many more entries and coefficients. Only a hint, which saves copying. */
lmi_error builder_reserve(Builder *builder, Index entries, Index coefficients);

/* Begins a cone. Its `first` and `count` are filled in here. */
lmi_error builder_cone(Builder *builder, Cone cone);

/* Begins the current cone's entry (row, col), whose value in C is c. Entries come in the order of problem.h.
 * Diagonal entries that are skipped, and so those of a vector, are added as zeros. */
lmi_error builder_entry(Builder *builder, Index row, Index col, double c);

/* Gives the current entry's value in A_constraint. Any order will do, but each at most once. */
lmi_error builder_coefficient(Builder *builder, Index constraint, double value);

/* The same two for a number that is the sum of a double and what that leaves over. */
lmi_error builder_long_entry(Builder *builder, Index row, Index col, double c, double low);
lmi_error builder_long_coefficient(Builder *builder, Index constraint, double value, double low);

/* Gives the current entry the value at place p of another A, or all the coefficients of another entry. */
lmi_error builder_copy_coefficient(Builder *builder, Index constraint, const Sparse *a, Index p);
lmi_error builder_copy_coefficients(Builder *builder, const Problem *problem, Index entry);

/* Begins the entry (row, col) as a copy of another problem's. */
lmi_error builder_copy_entry(Builder *builder, const Problem *problem, Index entry, Index row, Index col);

/* Adds a whole cone of another problem. */
lmi_error builder_copy_cone(Builder *builder, const Problem *problem, Index cone);

/* Ends the current cone, so that all arrays of the problem can be read. */
lmi_error builder_flush(Builder *builder);

/* The problem comes out with b = 0, asked = SIDE_DUAL, scale = 1 and offset = 0. */
lmi_error builder_finish(Builder *builder, Index constraints, Problem *out);

#endif
