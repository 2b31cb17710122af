#include "src/io/mat/mend.h"

#include <matio.h>

static Index mend_length(Survey *survey, Element row, int depth);

static bool is_miscounted(const Element *text)
{
    return text->size == MAT_WORD_SIZE - 1 || text->size == MAT_WORD_SIZE;
}

/* Walks to the end of an array's data, and returns the least that Octave would have counted too many. */
static Index pass_data(Survey *survey, Element *rest, int depth)
{
    ArrayHead head;
    Element part;
    if (!element_take_head(rest, &head))
        return 0;
    bool has_text = head.class == MAT_C_CHAR || head.class == MAT_C_OBJECT;
    Index excess = has_text && element_take(rest, &part) && is_miscounted(&part) ? MAT_WORD_SIZE : 0;
    bool has_names = head.class == MAT_C_STRUCT || head.class == MAT_C_OBJECT;
    double count =
        has_names ? head.count * element_take_field_count(rest) : head.count * (head.class == MAT_C_CELL);
    for (Index k = 0; (double)k < count && k < MOST_INNER_ARRAYS; k++) {
        excess += mend_length(survey, *rest, depth + 1);
        if (!element_take(rest, &part))
            return 0;
    }
    return excess;
}

/* Returns the excess. */
static Index mend_length(Survey *survey, Element row, int depth)
{
    if (row.size < MAT_TAG_SIZE || element_word(&row, 0) != MAT_T_MATRIX || depth > DEEPEST_ARRAY)
        return 0;
    Index stated = element_word(&row, MAT_WORD_SIZE);
    Element rest = {.big_endian = row.big_endian,
                    .data = row.data + MAT_TAG_SIZE,
                    .size = index_min(stated, row.size - MAT_TAG_SIZE)};
    Index excess = pass_data(survey, &rest, depth);
    Index length = rest.data - row.data - MAT_TAG_SIZE;
    if (excess == 0 || stated < length + excess)
        return 0;
    mat_set_word(row.data + MAT_WORD_SIZE, row.big_endian, (uint32_t)length);
    survey->is_mended = true;
    return stated - length;
}

void mat_mend_length(Survey *survey, Element row)
{
    mend_length(survey, row, 0);
}

void mat_mend_sparse_logical(Survey *survey, const Element *flags)
{
    flags->data[flags->big_endian ? 3 : 0] = MAT_C_SPARSE;
    flags->data[flags->big_endian ? 2 : 1] = 0;
    survey->is_mended = true;
}
