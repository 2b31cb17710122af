/* Named values: what a data file holds, and what a result gives back. */
#ifndef LMI_IO_DATASET_H
#define LMI_IO_DATASET_H

#include "src/linalg/matrix/matrix.h"

typedef enum {
    DATUM_MATRIX, /* a scalar is 1 by 1 */
    DATUM_LIST,
    DATUM_TEXT,
    DATUM_SHAPE,   /* a result too large to give: only matrix.rows and matrix.cols are set */
    DATUM_UNUSABLE /* in a file, but of no use to a model; `text` says what it is and what to do */
} DatumKind;

/* A list of names, a row of exponents for each monomial, and a column of numbers or a list of matrices. */
enum { POLYNOMIAL_INDETERMINATES, POLYNOMIAL_EXPONENTS, POLYNOMIAL_COEFFICIENTS, POLYNOMIAL_PARTS };

static inline const char *polynomial_part_name(Index part)
{
    return part == POLYNOMIAL_INDETERMINATES ? "indeterminates"
           : part == POLYNOMIAL_EXPONENTS    ? "exponents"
                                             : "coefficients";
}

enum { SYSTEM_A, SYSTEM_B, SYSTEM_C, SYSTEM_D, SYSTEM_PERIOD, SYSTEM_PARTS };

static inline const char *system_part_name(Index part)
{
    static const char *const NAMES[SYSTEM_PARTS] = {"A", "B", "C", "D", "Ts"};
    return NAMES[part];
}

typedef struct Datum {
    DatumKind kind;
    Matrix matrix;
    Index count; /* of a list. One with two indices is a list of lists. */
    struct Datum *items;
    const char *text;
    /* Of a value that was written as lists: 1 for a flat one, which is held as a column; 2 for a list of flat
     * lists, which are also in `items` if their lengths differ; else 0. */
    int list_depth;
    /* Of a table that can be read in several ways. Each has its shape, even if it is unusable. */
    Index reading_count;
    struct Datum *readings;
    const Place *fault; /* where an unusable value stands in a text file, or NULL */
    bool is_polynomial; /* of a list in a result: its items are the parts above */
    bool is_system;     /* likewise, also in data. In a result, `matrix` holds its poles. */
    bool is_fact; /* of a saved result, about the solve: it sets a parameter only when asked for by name */
} Datum;

/* Whether it is a list whose items have names, and so is written as an object or a struct. */
static inline bool datum_is_record(const Datum *datum)
{
    return datum->is_polynomial || datum->is_system;
}

static inline const char *datum_part_name(const Datum *record, Index part)
{
    return record->is_system ? system_part_name(part) : polynomial_part_name(part);
}

typedef struct {
    const char *name; /* "" for the only value of a file that has no names */
    Datum value;
} NamedDatum;

typedef struct {
    Index count;
    NamedDatum *items;
} Dataset;

/* The dataset of a file that holds one value, without a name. */
lmi_error dataset_of_value(Arena *arena, Datum value, Dataset *out);

/* The last value of that name, or NULL. */
const Datum *dataset_find(const Dataset *dataset, const char *name);

/* Of the values whose names are the prefix and then A, B, C, D and Ts. The first three must be there. */
bool dataset_has_system(const Dataset *dataset, const char *prefix);
lmi_error dataset_system(Arena *arena, const Dataset *dataset, const char *prefix, Datum *out);

/* NaN for NULL, and for anything but a real 1 by 1 matrix. */
double datum_real_scalar(const Datum *datum);

/* Every value in a data file, by the file's ending. A struct's fields appear under their own names. */
lmi_error dataset_read(Arena *arena, const char *path, Dataset *out);

/* The weighted adjacency matrix in a graph file: sparse and symmetric. */
lmi_error graph_read(Arena *arena, const char *path, Matrix *out);

#endif
