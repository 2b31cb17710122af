/* Collects a file's values. A field of a struct is added by its full name, such as "plant.A". */
#ifndef LMI_IO_FIELDS_H
#define LMI_IO_FIELDS_H

#include "src/io/dataset.h"

/* The fields of structs that are nested deeper have no names. */
enum { DEEPEST_STRUCT = 8 };

/* Starts as {.arena = arena}. */
typedef struct {
    Arena *arena;
    Dataset values;
    Index room;
    bool has_object;
} Fields;

/* Whether the fields of this struct get names. Each would repeat the struct's, so that must not be absurdly
 * long. */
bool fields_are_named(const char *struct_name, int depth);

/* A NULL name stands for a lack of memory. */
lmi_error fields_add(Fields *fields, const char *name, Datum value);

/* A model asks for A, and never for the `ss` object that holds it. So for a file's first object, advice goes
 * where the user then looks: into the list of names. */
lmi_error fields_hint_at_object(Fields *fields, const char *name, Datum object);

/* Gives each field its last name alone, where that is free. A variable keeps its name against any field.
 * Fields that share a name keep their full ones, and the short one says that it is ambiguous.
 * In a saved result, all but the variables and reports are facts: they keep their full names, and come first.
 */
lmi_error fields_finish(Fields *fields, Dataset *out);

#endif
