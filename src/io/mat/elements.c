#include "src/io/mat/elements.h"

#include <math.h>
#include <matio.h>

/* An element of up to four bytes may share a word with its type. */
bool element_take(Element *rest, Element *out)
{
    if (rest->size < MAT_TAG_SIZE)
        return false;
    uint32_t first = element_word(rest, 0);
    bool small = first >> 16 != 0;
    Element element = {.type = first & 0xFFFF,
                       .data = rest->data + (small ? MAT_WORD_SIZE : MAT_TAG_SIZE),
                       .size = small ? first >> 16 : element_word(rest, MAT_WORD_SIZE),
                       .big_endian = rest->big_endian};
    if (element.size > (small ? MAT_WORD_SIZE : rest->size - MAT_TAG_SIZE))
        return false;
    *out = element;
    Index padded = out->type == MAT_T_COMPRESSED
                       ? out->size
                       : (out->size + MAT_TAG_SIZE - 1) / MAT_TAG_SIZE * MAT_TAG_SIZE;
    Index step = index_min(MAT_TAG_SIZE + (small ? 0 : padded), rest->size);
    rest->data += step;
    rest->size -= step;
    return true;
}

Index element_count(Element row)
{
    Element part;
    Index count = 0;
    while (element_take(&row, &part))
        count++;
    return count;
}

bool element_holds_words(const Element *element)
{
    return (element->type == MAT_T_INT32 || element->type == MAT_T_UINT32) &&
           element->size % MAT_WORD_SIZE == 0;
}

static bool take_words(Element *rest, Element *out)
{
    return element_take(rest, out) && element_holds_words(out) && out->size >= MAT_TAG_SIZE;
}

bool element_take_head(Element *rest, ArrayHead *head)
{
    Element sizes = {0};
    *head = (ArrayHead){.count = 1};
    if (!take_words(rest, &head->flags) || head->flags.size != MAT_TAG_SIZE)
        return false;
    head->class = element_word(&head->flags, 0) & 0xFF;
    if (head->class != MAT_C_OPAQUE && !take_words(rest, &sizes))
        return false;
    for (Index k = 0; k < sizes.size; k += MAT_WORD_SIZE)
        head->count *= element_word(&sizes, k);
    const char *name_tag = rest->data;
    if (!element_take(rest, &head->name))
        return false;
    head->has_long_name = rest->data - name_tag > MAT_TAG_SIZE;
    return head->name.type == MAT_T_INT8 || !head->has_long_name;
}

/* The names of fields are padded to one length, which comes first. */
double element_take_field_count(Element *rest)
{
    Element length;
    Element names;
    if (!element_take(rest, &length) || length.size != MAT_WORD_SIZE || !element_take(rest, &names))
        return NAN;
    Index each = index_max(element_word(&length, 0), 1);
    Index count = names.size / each;
    return count * each == names.size ? (double)count : NAN;
}
