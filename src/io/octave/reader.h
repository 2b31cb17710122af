/* What the parts of the reader of Octave's text share. */
#ifndef LMI_IO_OCTAVE_READER_H
#define LMI_IO_OCTAVE_READER_H

#include "src/io/cursor.h"
#include "src/io/datum.h"
#include "src/io/fields.h"

typedef struct {
    Arena *arena;
    TextCursor cursor;
    Fields fields;
    Index allowance; /* for entries that a header implies and the file does not spell out, as in a range */
} OctaveReader;

typedef struct {
    Index rank, rows, cols;
    Index pages;     /* the product of the other extents */
    Index count;     /* of all entries; INDEX_MAX if that overflows */
    bool is_by_rows; /* the order of a matrix's entries in the file */
} OctaveShape;

/* How the entries of a type are written. */
typedef struct {
    bool is_complex, is_single;
} OctaveEntries;

/* header.c */

/* What follows the colon, if the line at `line` is `# key: ...`; else NULL. */
const char *octave_key_value(const char *line, const char *key);

/* Moves past `# key:`, which must come next. */
lmi_error octave_need_key(TextCursor *cursor, const char *key);

/* The rest of the line, without blanks around it. */
lmi_error octave_read_rest(Arena *arena, TextCursor *cursor, const char **out);

/* The line `# key: n`. */
lmi_error octave_read_count(TextCursor *cursor, const char *key, Index *out);

/* `# rows:` and `# columns:`, or `# ndims:` and a line of extents. */
lmi_error octave_read_shape(TextCursor *cursor, OctaveShape *out);

/* An error unless the rest of the file is long enough for that many values. */
lmi_error octave_need_room(const TextCursor *cursor, Index count);

/* arrays.c: each reads what follows the line `# type:`. */

lmi_error octave_read_scalar(OctaveReader *reader, OctaveEntries entries, Datum *out);
lmi_error octave_read_dense(OctaveReader *reader, OctaveEntries entries, Datum *out);
lmi_error octave_read_sparse(OctaveReader *reader, OctaveEntries entries, Datum *out);
lmi_error octave_read_diagonal(OctaveReader *reader, OctaveEntries entries, Datum *out);
lmi_error octave_read_permutation(OctaveReader *reader, OctaveEntries entries, Datum *out);
lmi_error octave_read_range(OctaveReader *reader, OctaveEntries entries, Datum *out);

#endif
