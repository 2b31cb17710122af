/* Writes a MAT-file of version 5, which MATLAB, Octave and SciPy all load. */
#ifndef LMI_IO_MAT_WRITE_H
#define LMI_IO_MAT_WRITE_H

#include "src/io/dataset.h"
#include "src/io/output.h"

/* The format counts a variable's bytes, and each of its sizes, in 31 bits. */
enum { MAT_LARGEST = INT32_MAX };

typedef enum { MAT_DATUM, MAT_TRUTH, MAT_STRUCT, MAT_STRUCTS, MAT_CELLS } MatKind;

/* A list becomes a row of cells, or a table of cells if it is a list of equally long lists. */
typedef struct MatNode {
    const char *name; /* of a variable or a field; it must be a MATLAB name (names.h) */
    MatKind kind;
    Datum datum; /* of MAT_DATUM */
    bool truth;  /* of MAT_TRUTH */
    Index count, room;
    struct MatNode *items; /* the fields, the cells, or structs that all have the same fields */
} MatNode;

/* Each appends an item. The numbers are copied, and nothing else is. */
lmi_error mat_add(Arena *arena, MatNode *parent, MatNode item);
lmi_error mat_add_datum(Arena *arena, MatNode *parent, const char *name, Datum datum);
lmi_error mat_add_numbers(Arena *arena, MatNode *parent, const char *name, const double *row, Index count);

/* A copy that shares no memory with the node. */
lmi_error mat_copy(Arena *arena, const MatNode *node, MatNode *out);

/* The field of that name, or NULL. */
MatNode *mat_find(const MatNode *parent, const char *name);

/* Refuses a variable of so many bytes if the format cannot hold it. */
lmi_error mat_check_bytes(Context *context, const char *path, double bytes);

/* Each field of `file` becomes a variable. The same values give the same bytes. */
lmi_error mat_write(Arena *arena, const MatNode *file, const Output *output);

#endif
