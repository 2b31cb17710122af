#include "src/io/mat/version_5.h"

#include <string.h>
#include <zlib.h>

#include "src/io/mat/elements.h"
#include "src/io/mat/mend.h"
#include "src/io/mat/value.h"

enum { LEAST_ROOM = 1 << 16, LONGEST_NAME = 63, MOST_IMPLIED_BLANKS = 1 << 16 };

typedef struct {
    Arena *arena;
    const Bytes *file;
    Survey *survey;
    Index room; /* of survey->mended */
    double inner_arrays;
    bool is_too_deep;
} Walk;

/* matio would take what is left for an element, whatever size that claims. */
static bool is_used_up(const Element *rest)
{
    return rest->size == 0;
}

/* matio does not pad an array to find the next. */
static bool take_array(Element *rest, Element *out)
{
    return element_take(rest, out) && out->type == MAT_T_MATRIX &&
           (out->size % MAT_TAG_SIZE == 0 || is_used_up(rest));
}

static bool has_text(Element rest, double count)
{
    Element text;
    if (!element_take(&rest, &text))
        return count == 0 && is_used_up(&rest);
    return count <= (double)(text.size ? text.size : MOST_IMPLIED_BLANKS);
}

static bool has_numbers(Element *rest, double count)
{
    Element part;
    if (!element_take(rest, &part))
        return count == 0;
    double size = (double)mat_size_of_type((enum matio_types)part.type);
    return (double)part.size == count * size && (size > 0 || count == 0);
}

/* The rows of the entries, where each column starts, and then the real and any imaginary parts. */
static bool has_sparse_parts(Walk *walk, const ArrayHead *head, Element rest)
{
    uint32_t flags = element_word(&head->flags, 0);
    Element rows;
    Element part;
    if (!element_take(&rest, &rows) || !element_holds_words(&rows) || !element_take(&rest, &part) ||
        !element_holds_words(&part))
        return false;
    for (int k = 0; k <= ((flags & MAT_F_COMPLEX) != 0); k++) {
        Index size = element_take(&rest, &part) ? (Index)mat_size_of_type((enum matio_types)part.type) : 0;
        /* MATLAB tags the bytes of a logical matrix as doubles, and matio takes all such doubles for bytes.
         */
        bool says_doubles = (flags & MAT_F_LOGICAL) && part.type == MAT_T_DOUBLE;
        if (says_doubles && part.size != rows.size / MAT_WORD_SIZE * size)
            size = 1;
        else if (says_doubles)
            mat_mend_sparse_logical(walk->survey, &head->flags);
        if (size == 0 || part.size % size != 0)
            return false;
    }
    return is_used_up(&rest);
}

static bool has_data(Walk *walk, const ArrayHead *head, Element rest, int depth);

/* An empty cell or field may have no bytes at all. matio does not expect a field to have a name of its own.
 */
static bool is_sound(Walk *walk, Element array, bool is_field, int depth)
{
    ArrayHead head;
    if (array.size == 0)
        return true;
    walk->is_too_deep = depth > DEEPEST_ARRAY;
    if (walk->is_too_deep || !element_take_head(&array, &head))
        return false;
    if (is_field && head.has_long_name && head.class != MAT_C_OPAQUE)
        return false;
    return has_data(walk, &head, array, depth);
}

static bool has_arrays(Walk *walk, const ArrayHead *head, Element rest, int depth)
{
    bool is_struct = head->class == MAT_C_STRUCT;
    double count = head->count * (is_struct ? element_take_field_count(&rest) : 1);
    if (!(count * MAT_TAG_SIZE <= (double)rest.size))
        return false;
    walk->inner_arrays += count;
    if (walk->inner_arrays > MOST_INNER_ARRAYS)
        return false;
    for (Index k = 0; k < (Index)count; k++) {
        Element item;
        if (!take_array(&rest, &item) || !is_sound(walk, item, is_struct, depth + 1))
            return false;
    }
    return is_used_up(&rest);
}

static bool has_data(Walk *walk, const ArrayHead *head, Element rest, int depth)
{
    uint32_t flags = element_word(&head->flags, 0);
    bool is_complex = flags & MAT_F_COMPLEX;
    double count = head->count;
    switch (head->class) {
    case MAT_C_CELL:
    case MAT_C_FUNCTION:
    case MAT_C_STRUCT:
        return has_arrays(walk, head, rest, depth);
    case MAT_C_CHAR:
        return has_text(rest, count);
    case MAT_C_SPARSE:
        return has_sparse_parts(walk, head, rest);
    case MAT_C_OBJECT:
    case MAT_C_OPAQUE:
        return true;
    default:
        break;
    }
    if ((flags & MAT_F_LOGICAL) && element_count(rest) == 3) {
        mat_mend_sparse_logical(walk->survey, &head->flags);
        return has_sparse_parts(walk, head, rest);
    }
    return head->class >= MAT_C_DOUBLE && head->class <= MAT_C_UINT64 && has_numbers(&rest, count) &&
           (!is_complex || has_numbers(&rest, count)) && is_used_up(&rest);
}

static lmi_error refuse(const Walk *walk, const char *fault)
{
    return FAIL(arena_context(walk->arena), (Place){.file = walk->file->name}, "the MAT-file is %s", fault);
}

static lmi_error append(Walk *walk, const char *bytes, Index count)
{
    Bytes *copy = &walk->survey->mended;
    RESERVE(walk->arena, copy->data, walk->room, copy->size + count);
    memcpy(copy->data + copy->size, bytes, (size_t)count);
    copy->size += count;
    return LMI_OK;
}

static lmi_error inflate_all(Walk *walk, z_stream *stream)
{
    Bytes *copy = &walk->survey->mended;
    int status = Z_OK;
    while (status == Z_OK) {
        TRY(bytes_check_growth(arena_context(walk->arena), copy));
        RESERVE(walk->arena, copy->data, walk->room, copy->size + LEAST_ROOM);
        stream->next_out = (Bytef *)copy->data + copy->size;
        stream->avail_out = (uInt)index_min(walk->room - copy->size, BYTES_STEP);
        status = inflate(stream, Z_NO_FLUSH);
        copy->size = (char *)stream->next_out - copy->data;
    }
    if (status == Z_MEM_ERROR)
        return LMI_NO_MEMORY;
    return status == Z_STREAM_END ? LMI_OK : refuse(walk, "damaged: its data do not unpack");
}

static lmi_error append_unpacked(Walk *walk, const Element *element)
{
    z_stream stream = {.next_in = (Bytef *)element->data, .avail_in = (uInt)element->size};
    if (inflateInit(&stream) != Z_OK)
        return LMI_NO_MEMORY;
    lmi_error error = inflate_all(walk, &stream);
    inflateEnd(&stream);
    return error;
}

static const char *variable_name(const Walk *walk, const ArrayHead *head)
{
    Index length = 0;
    const char *name = head->name.data;
    while (length < index_min(head->name.size, LONGEST_NAME) && name[length] > ' ' && name[length] <= '~')
        length++;
    return length > 0 ? arena_format(walk->arena, "%.*s", (int)length, name) : "a variable";
}

static lmi_error refuse_variable(const Walk *walk, const char *name)
{
    Context *context = arena_context(walk->arena);
    Place place = {.file = walk->file->name};
    if (walk->is_too_deep)
        return FAIL(context, place, "the cells and structs of %s are nested too deeply", name);
    if (walk->inner_arrays > MOST_INNER_ARRAYS)
        return FAIL(context, place, "with %s, the file has more than %d cells and fields", name,
                    MOST_INNER_ARRAYS);
    return FAIL(context, place, "the MAT-file is damaged: the sizes of %s do not match its data", name);
}

/* Checks the variable that the unpacked copy holds from `start` on. */
static lmi_error check_variable(Walk *walk, Index start, bool big_endian)
{
    Survey *survey = walk->survey;
    Element rest = {
        .big_endian = big_endian, .data = survey->mended.data + start, .size = survey->mended.size - start};
    Element array = {0};
    ArrayHead head = {0};
    mat_mend_length(survey, rest);
    bool sound = take_array(&rest, &array) && element_take_head(&array, &head);
    if (sound && head.name.size == 0) { /* MATLAB's store of objects, on which matio may fail */
        survey->mended.size = start;
        survey->is_mended = true;
        return LMI_OK;
    }
    sound = sound && has_data(walk, &head, array, 0);
    if (sound && head.class != MAT_C_OPAQUE)
        return survey_add(walk->arena, survey, (SurveyedVariable){0});
    const char *name = variable_name(walk, &head);
    if (!name)
        return LMI_NO_MEMORY;
    return sound ? survey_add(walk->arena, survey, (SurveyedVariable){.object_name = name})
                 : refuse_variable(walk, name);
}

lmi_error mat_check_version_5(Arena *arena, const Bytes *file, bool big_endian, Survey *survey)
{
    Walk walk = {.arena = arena, .file = file, .survey = survey};
    Element rest = {
        .big_endian = big_endian, .data = file->data + MAT_HEADER_SIZE, .size = file->size - MAT_HEADER_SIZE};
    survey->mended.name = file->name;
    TRY(append(&walk, file->data, MAT_HEADER_SIZE));
    while (rest.size > 0) {
        Element element;
        const char *tag = rest.data;
        Index start = survey->mended.size;
        TRY(context_check(arena_context(arena)));
        mat_mend_length(survey, rest);
        if (!element_take(&rest, &element))
            return refuse(&walk, "truncated");
        if (element.type != MAT_T_COMPRESSED && element.size % MAT_TAG_SIZE != 0 && !is_used_up(&rest))
            return refuse(&walk, "damaged: a variable's length is no multiple of 8");
        TRY(element.type == MAT_T_COMPRESSED ? append_unpacked(&walk, &element)
                                             : append(&walk, tag, rest.data - tag));
        TRY(check_variable(&walk, start, big_endian));
    }
    return LMI_OK;
}
