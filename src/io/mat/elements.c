#include "src/io/mat/elements.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

#include "src/io/mat/value.h"

enum { WORD = MAT_WORD_SIZE, TAG_SIZE = 8, LEAST_ROOM = 1 << 16 };
enum { DEEPEST_ARRAY = 200, LONGEST_NAME = 63, MOST_IMPLIED_BLANKS = 1 << 16 };
enum { MOST_INNER_ARRAYS = 5000000 }; /* each takes 8 bytes in a file, and 300 in memory */

/* An element is a type, a length, and that many bytes. An array's bytes are a row of elements in turn. */
typedef struct {
    uint32_t type;
    char *data;
    Index size;
} Element;

typedef struct {
    Element flags, name;
    uint32_t class;
    double count; /* the product of its sizes */
} Head;

typedef struct {
    Arena *arena;
    const Bytes *file;
    bool big_endian;
    Survey *survey;
    Index room; /* of survey->mended */
    double inner_arrays;
    bool is_too_deep;
} Walk;

/* Takes the first element from the rest of a row. One of up to four bytes may share a word with its type. */
static bool take(const Walk *walk, Element *rest, Element *out)
{
    if (rest->size < TAG_SIZE)
        return false;
    uint32_t first = mat_word_at(rest->data, walk->big_endian);
    bool small = first >> 16 != 0;
    Element element =
        small ? (Element){first & 0xFFFF, rest->data + WORD, first >> 16}
              : (Element){first, rest->data + TAG_SIZE, mat_word_at(rest->data + WORD, walk->big_endian)};
    if (element.size > (small ? WORD : rest->size - TAG_SIZE))
        return false;
    *out = element;
    Index padded =
        out->type == MAT_T_COMPRESSED ? out->size : (out->size + TAG_SIZE - 1) / TAG_SIZE * TAG_SIZE;
    Index step = index_min(TAG_SIZE + (small ? 0 : padded), rest->size);
    rest->data += step;
    rest->size -= step;
    return true;
}

static bool has_numbers(const Walk *walk, Element *rest, double count)
{
    Element part;
    if (!take(walk, rest, &part))
        return count == 0;
    double size = (double)mat_size_of_type((enum matio_types)part.type);
    return (double)part.size == count * size && (size > 0 || count == 0);
}

static Index count_elements(const Walk *walk, Element rest)
{
    Element part;
    Index count = 0;
    while (take(walk, &rest, &part))
        count++;
    return count;
}

static bool holds_words(const Element *element)
{
    return (element->type == MAT_T_INT32 || element->type == MAT_T_UINT32) && element->size % WORD == 0;
}

/* The rows of the entries, where each column starts, and then the real and any imaginary parts. */
static bool has_sparse_parts(const Walk *walk, Element rest, bool is_complex)
{
    Element part;
    for (int k = 0; k < 2; k++)
        if (!take(walk, &rest, &part) || !holds_words(&part))
            return false;
    for (int k = 0; k <= is_complex; k++) {
        Index size = take(walk, &rest, &part) ? (Index)mat_size_of_type((enum matio_types)part.type) : 0;
        if (size == 0 || part.size % size != 0)
            return false;
    }
    return count_elements(walk, rest) == 0;
}

static bool is_sound(Walk *walk, Element array, int depth);

static bool has_arrays(Walk *walk, Element rest, double count, int depth)
{
    Element item;
    Index found = 0;
    if (!(count * TAG_SIZE <= (double)rest.size))
        return false;
    walk->inner_arrays += count;
    if (walk->inner_arrays > MOST_INNER_ARRAYS)
        return false;
    for (; take(walk, &rest, &item); found++)
        if (item.type != MAT_T_MATRIX || !is_sound(walk, item, depth + 1))
            return false;
    return (double)found == count;
}

/* The names of fields are padded to one length, which comes first. NaN if they are missing. */
static double take_field_count(const Walk *walk, Element *rest)
{
    Element length;
    Element names;
    if (!take(walk, rest, &length) || length.size != WORD || !take(walk, rest, &names))
        return NAN;
    Index count = names.size / index_max(mat_word_at(length.data, walk->big_endian), 1);
    return (double)count;
}

/* Octave 7 gives a sparse logical matrix the class of a dense one. Its data are those of a sparse real one.
 */
static void mend_sparse_logical(const Walk *walk, const Element *flags)
{
    flags->data[walk->big_endian ? 3 : 0] = MAT_C_SPARSE;
    flags->data[walk->big_endian ? 2 : 1] = 0;
    walk->survey->is_mended = true;
}

static bool has_data(Walk *walk, const Head *head, Element rest, int depth)
{
    uint32_t flags = mat_word_at(head->flags.data, walk->big_endian);
    bool is_complex = flags & MAT_F_COMPLEX;
    double count = head->count;
    Element text;
    switch (head->class) {
    case MAT_C_CELL:
    case MAT_C_FUNCTION:
        return has_arrays(walk, rest, count, depth);
    case MAT_C_STRUCT:
        count *= take_field_count(walk, &rest);
        return has_arrays(walk, rest, count, depth);
    case MAT_C_CHAR:
        return take(walk, &rest, &text) ? count <= (double)(text.size ? text.size : MOST_IMPLIED_BLANKS)
                                        : count == 0;
    case MAT_C_SPARSE:
        return has_sparse_parts(walk, rest, is_complex);
    case MAT_C_OBJECT:
    case MAT_C_OPAQUE:
        return true;
    default:
        break;
    }
    if ((flags & MAT_F_LOGICAL) && count_elements(walk, rest) == 3) {
        mend_sparse_logical(walk, &head->flags);
        return has_sparse_parts(walk, rest, false);
    }
    return head->class >= MAT_C_DOUBLE && head->class <= MAT_C_UINT64 && has_numbers(walk, &rest, count) &&
           (!is_complex || has_numbers(walk, &rest, count)) && count_elements(walk, rest) == 0;
}

/* An array is its flags, its sizes, its name and its data. An opaque one has no sizes. */
static bool take_head(const Walk *walk, Element *rest, Head *head)
{
    Element sizes = {0};
    *head = (Head){.count = 1};
    if (!take(walk, rest, &head->flags) || !holds_words(&head->flags) || head->flags.size != TAG_SIZE)
        return false;
    head->class = mat_word_at(head->flags.data, walk->big_endian) & 0xFF;
    if (head->class != MAT_C_OPAQUE &&
        (!take(walk, rest, &sizes) || !holds_words(&sizes) || sizes.size < TAG_SIZE))
        return false;
    for (Index k = 0; k + WORD <= sizes.size; k += WORD)
        head->count *= mat_word_at(sizes.data + k, walk->big_endian);
    return take(walk, rest, &head->name);
}

/* An empty cell or field may have no bytes at all. */
static bool is_sound(Walk *walk, Element array, int depth)
{
    Head head;
    if (array.size == 0)
        return true;
    walk->is_too_deep = depth > DEEPEST_ARRAY;
    return !walk->is_too_deep && take_head(walk, &array, &head) && has_data(walk, &head, array, depth);
}

static Index mend_length(Walk *walk, Element row, int depth);

static bool is_miscounted(const Element *text)
{
    return text->size == WORD - 1 || text->size == WORD;
}

/* Walks to the end of an array's data, and returns the least that Octave would have counted too many. */
static Index pass_data(Walk *walk, Element *rest, int depth)
{
    Head head;
    Element part;
    if (!take_head(walk, rest, &head))
        return 0;
    bool has_text = head.class == MAT_C_CHAR || head.class == MAT_C_OBJECT;
    Index excess = has_text && take(walk, rest, &part) && is_miscounted(&part) ? WORD : 0;
    bool has_names = head.class == MAT_C_STRUCT || head.class == MAT_C_OBJECT;
    double count =
        has_names ? head.count * take_field_count(walk, rest) : head.count * (head.class == MAT_C_CELL);
    for (Index k = 0; (double)k < count && k < MOST_INNER_ARRAYS; k++) {
        excess += mend_length(walk, *rest, depth + 1);
        if (!take(walk, rest, &part))
            return 0;
    }
    return excess;
}

/* Octave 7 counts a word too many for a character matrix or a class name of three or four bytes, such as the
 * `lti` in every system. This mends the first array of a row if that is its fault, and returns the excess. */
static Index mend_length(Walk *walk, Element row, int depth)
{
    if (row.size < TAG_SIZE || mat_word_at(row.data, walk->big_endian) != MAT_T_MATRIX ||
        depth > DEEPEST_ARRAY)
        return 0;
    Index stated = mat_word_at(row.data + WORD, walk->big_endian);
    Element rest = {.data = row.data + TAG_SIZE, .size = index_min(stated, row.size - TAG_SIZE)};
    Index excess = pass_data(walk, &rest, depth);
    Index length = rest.data - row.data - TAG_SIZE;
    if (excess == 0 || stated < length + excess)
        return 0;
    mat_set_word(row.data + WORD, walk->big_endian, (uint32_t)length);
    walk->survey->is_mended = true;
    return stated - length;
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

static const char *variable_name(const Walk *walk, const Head *head)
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
static lmi_error check_variable(Walk *walk, Index start)
{
    Survey *survey = walk->survey;
    Element rest = {.data = survey->mended.data + start, .size = survey->mended.size - start};
    Element array = {0};
    Head head = {0};
    mend_length(walk, rest, 0);
    bool sound = take(walk, &rest, &array) && array.type == MAT_T_MATRIX && take_head(walk, &array, &head) &&
                 has_data(walk, &head, array, 0);
    if (sound && head.class != MAT_C_OPAQUE)
        return survey_add(walk->arena, survey, (SurveyedVariable){0});
    const char *name = variable_name(walk, &head);
    if (!name)
        return LMI_NO_MEMORY;
    return sound ? survey_add(walk->arena, survey, (SurveyedVariable){.object_name = name})
                 : refuse_variable(walk, name);
}

lmi_error mat_check_elements(Arena *arena, const Bytes *file, bool big_endian, Survey *survey)
{
    Walk walk = {.arena = arena, .file = file, .big_endian = big_endian, .survey = survey};
    Element rest = {.data = file->data + MAT_HEADER_SIZE, .size = file->size - MAT_HEADER_SIZE};
    survey->mended.name = file->name;
    TRY(append(&walk, file->data, MAT_HEADER_SIZE));
    while (rest.size > 0) {
        Element element;
        const char *tag = rest.data;
        Index start = survey->mended.size;
        TRY(context_check(arena_context(arena)));
        mend_length(&walk, rest, 0);
        if (!take(&walk, &rest, &element))
            return refuse(&walk, "truncated");
        TRY(element.type == MAT_T_COMPRESSED ? append_unpacked(&walk, &element)
                                             : append(&walk, tag, rest.data - tag));
        TRY(check_variable(&walk, start));
    }
    return LMI_OK;
}
