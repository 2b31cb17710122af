/* The syntax of MAT-files of versions 5 to 7. */
#ifndef LMI_IO_MAT_ELEMENTS_H
#define LMI_IO_MAT_ELEMENTS_H

#include "src/io/mat/survey.h"

enum { MAT_TAG_SIZE = 8, DEEPEST_ARRAY = 200 };
enum { MOST_INNER_ARRAYS = 5000000 }; /* each takes 8 bytes in a file, and 300 in memory */

/* An element is a type, a length, and that many bytes. An array's bytes are a row of elements in turn. */
typedef struct {
    uint32_t type;
    char *data;
    Index size;
    bool big_endian;
} Element;

/* An array is its flags, its sizes, its name and its data. An opaque one has no sizes. */
typedef struct {
    Element flags, name;
    uint32_t class;
    double count;       /* the product of its sizes */
    bool has_long_name; /* one that does not fit into its tag */
} ArrayHead;

static inline uint32_t element_word(const Element *element, Index offset)
{
    return mat_word_at(element->data + offset, element->big_endian);
}

/* Each takes from the front of the rest of a row, and fails if that is cut short or malformed. */
bool element_take(Element *rest, Element *out);
bool element_take_head(Element *rest, ArrayHead *head);
double element_take_field_count(Element *rest); /* NaN if it fails */

Index element_count(Element row);
bool element_holds_words(const Element *element);

#endif
