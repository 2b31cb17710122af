#include "src/io/npy_header.h"

#include <string.h>

#include "src/io/words.h"

enum { MAGIC_SIZE = 6, LENGTH_START = 8, MOST_DIGITS = 18 };
enum { HAS_TYPE = 1, HAS_ORDER = 2, HAS_SHAPE = 4, HAS_ALL = 7 };

typedef struct {
    Context *context;
    const char *path, *at, *end;
} Scanner;

#define REFUSE(scanner, ...) FAIL((scanner)->context, (Place){.file = (scanner)->path}, __VA_ARGS__)

static lmi_error fail_for_damage(const Scanner *scanner, const char *expected)
{
    return REFUSE(scanner, "the .npy header is damaged: expected %s", expected);
}

static void skip_space(Scanner *scanner)
{
    while (scanner->at < scanner->end && (*scanner->at == ' ' || *scanner->at == '\n'))
        scanner->at++;
}

static bool take(Scanner *scanner, const char *token)
{
    size_t length = strlen(token);
    skip_space(scanner);
    if ((size_t)(scanner->end - scanner->at) < length || memcmp(scanner->at, token, length) != 0)
        return false;
    scanner->at += length;
    return true;
}

/* Returns the string's length, or NO_INDEX. */
static Index take_string(Scanner *scanner, const char **start)
{
    if (!take(scanner, "'") && !take(scanner, "\""))
        return NO_INDEX;
    *start = scanner->at;
    const char *close = memchr(*start, scanner->at[-1], (size_t)(scanner->end - scanner->at));
    if (!close)
        return NO_INDEX;
    scanner->at = close + 1;
    return close - *start;
}

/* Python 2 ends a long integer with L. */
static bool take_size(Scanner *scanner, Index *out)
{
    skip_space(scanner);
    const char *start = scanner->at;
    *out = 0;
    while (scanner->at < scanner->end && scanner->at - start < MOST_DIGITS && *scanner->at >= '0' &&
           *scanner->at <= '9')
        *out = 10 * *out + (*scanner->at++ - '0');
    bool found = scanner->at > start;
    take(scanner, "L");
    return found;
}

/* The bytes of a long double mean different things on different processors, and the header names none. */
static lmi_error refuse_type(const Scanner *scanner, const char *type, Index length)
{
    if (type[1] == 'O')
        return REFUSE(scanner, "the array holds pickled Python objects, which are never read; save "
                               "np.array(A, dtype=float), or A.toarray() for a sparse matrix");
    if (word_is_among(type + 1, length - 1, "f12 f16 c24 c32"))
        return REFUSE(scanner, "long doubles differ from one processor to another; save A.astype(%s)",
                      type[1] == 'c' ? "complex" : "float");
    if (strchr("USa", type[1]))
        return REFUSE(scanner, "the array holds text, not numbers; save A.astype(float)");
    if (strchr("Mm", type[1]))
        return REFUSE(scanner, "the array holds dates or durations, not numbers; save A.astype(float)");
    return fail_for_damage(scanner, "a type of number, such as '<f8'");
}

static lmi_error read_type(Scanner *scanner, NpyHeader *header)
{
    if (take(scanner, "["))
        return REFUSE(scanner, "the array has a structured type; save one of its fields, as A['name']");
    const char *type = NULL;
    Index length = take_string(scanner, &type);
    if (length < 2)
        return fail_for_damage(scanner, "a type of number, such as '<f8'");
    bool is_known =
        type[1] >= 'a' && word_is_among(type + 1, length - 1, "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16");
    if (!is_known)
        return refuse_type(scanner, type, length);
    header->kind = type[1];
    take_size(&(Scanner){.at = type + 2, .end = type + length}, &header->item_size);
    header->is_big_endian = type[0] == '>';
    if (type[0] != '<' && type[0] != '>' && (type[0] != '|' || header->item_size > 1))
        return fail_for_damage(scanner, "a byte order, < or >");
    return LMI_OK;
}

static lmi_error read_order(Scanner *scanner, NpyHeader *header)
{
    header->is_by_columns = take(scanner, "True");
    return header->is_by_columns || take(scanner, "False") ? LMI_OK
                                                           : fail_for_damage(scanner, "True or False");
}

static lmi_error read_shape(Scanner *scanner, NpyHeader *header)
{
    if (!take(scanner, "("))
        return fail_for_damage(scanner, "a shape, such as (2, 3)");
    Index size = 0;
    for (bool more = true; more && take_size(scanner, &size); more = take(scanner, ",")) {
        if (header->axes < NPY_MOST_AXES)
            header->shape[header->axes] = size;
        header->axes++;
    }
    if (!take(scanner, ")"))
        return fail_for_damage(scanner, "a shape, such as (2, 3)");
    if (header->axes > NPY_MOST_AXES)
        return REFUSE(scanner, "the array has %ld axes, and at most %d can be read", header->axes,
                      NPY_MOST_AXES);
    return LMI_OK;
}

static lmi_error read_member(Scanner *scanner, int *seen, NpyHeader *header)
{
    static const struct {
        const char *key;
        int flag;
        lmi_error (*read)(Scanner *scanner, NpyHeader *header);
    } members[] = {{"descr", HAS_TYPE, read_type},
                   {"fortran_order", HAS_ORDER, read_order},
                   {"shape", HAS_SHAPE, read_shape}};
    const char *key = NULL;
    Index length = take_string(scanner, &key);
    for (size_t k = 0; k < sizeof members / sizeof *members; k++) {
        if (!(*seen & members[k].flag) && word_is_among(key, length, members[k].key) && take(scanner, ":")) {
            *seen |= members[k].flag;
            return members[k].read(scanner, header);
        }
    }
    return fail_for_damage(scanner, "'descr', 'fortran_order' and 'shape', once each");
}

static lmi_error read_dict(Scanner *scanner, NpyHeader *header)
{
    if (!take(scanner, "{"))
        return fail_for_damage(scanner, "{");
    for (int seen = 0; seen != HAS_ALL;) {
        TRY(read_member(scanner, &seen, header));
        take(scanner, ",");
    }
    bool is_closed = take(scanner, "}");
    skip_space(scanner);
    return is_closed && scanner->at == scanner->end ? LMI_OK : fail_for_damage(scanner, "} at its end");
}

/* After the magic string come two bytes of version, and the dict's length in two or four bytes. */
static lmi_error find_dict(Scanner *scanner, const Bytes *bytes)
{
    const unsigned char *data = (const unsigned char *)bytes->data;
    if (bytes_start_with(bytes, "PK\3\4"))
        return REFUSE(scanner, "this is a zip or .npz archive; save each array with np.save");
    if (memcmp(data, "\x93NUMPY", (size_t)index_min(bytes->size, MAGIC_SIZE)) != 0)
        return REFUSE(scanner, "this is not a .npy file, such as np.save writes");
    Index start = LENGTH_START + (bytes->size > MAGIC_SIZE && data[MAGIC_SIZE] == 1 ? 2 : 4);
    if (bytes->size < start)
        return REFUSE(scanner, "the file is truncated: it ends in its header");
    if (data[MAGIC_SIZE] < 1 || data[MAGIC_SIZE] > 3 || data[MAGIC_SIZE + 1] != 0)
        return REFUSE(scanner, "this is version %d.%d of the .npy format; 1.0, 2.0 and 3.0 can be read",
                      data[MAGIC_SIZE], data[MAGIC_SIZE + 1]);
    Index length = 0;
    for (Index k = start - 1; k >= LENGTH_START; k--)
        length = length << 8 | data[k];
    if (length > bytes->size - start)
        return REFUSE(scanner, "the file is truncated: it ends in its header");
    scanner->at = bytes->data + start;
    scanner->end = scanner->at + length;
    return LMI_OK;
}

lmi_error npy_header_read(Context *context, const Bytes *bytes, NpyHeader *out)
{
    Scanner scanner = {.context = context, .path = bytes->name};
    TRY(find_dict(&scanner, bytes));
    *out = (NpyHeader){.data_start = scanner.end - bytes->data};
    return read_dict(&scanner, out);
}
