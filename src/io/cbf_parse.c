#include "src/io/cbf_parse.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>

enum { NEWEST_VERSION = 4, LONGEST_WORD = 40 };
enum { LARGEST_GROUP = LARGEST_COORDINATE / 4 }; /* so that all groups together can be numbered */

/* The indices that an entry has before its value, in this order. An LMI or a MATRIX brings i and j. */
enum { OF_ROW = 1, OF_LMI = 2, OF_SCALAR = 4, OF_MATRIX = 8 };

typedef struct Section Section;

typedef struct {
    Arena *arena;
    Cbf *file;
    TextCursor *cursor;
    const Section *section; /* the latest */
    const Section *data;    /* the latest of coefficients */
    bool has_sense;
} Parser;

struct Section {
    const char *keyword;
    lmi_error (*read)(Parser *parser);
    enum { STRUCTURE, DATA, UNSUPPORTED } part;
    unsigned indices;
    const char *meaning; /* of what is not supported */
};

typedef struct {
    const char *text;
    int length;
} Word;

static Word take_word(TextCursor *cursor)
{
    Word word = {cursor->at, (int)index_min((Index)strcspn(cursor->at, " \t\f\v\n#"), LONGEST_WORD)};
    cursor->at += word.length;
    return word;
}

static bool word_is(Word word, const char *text)
{
    return strlen(text) == (size_t)word.length && strncmp(word.text, text, (size_t)word.length) == 0;
}

static lmi_error start_line(Parser *parser)
{
    if (cursor_find_field(parser->cursor))
        return LMI_OK;
    return CURSOR_FAIL(parser->cursor, "the file is truncated: it ends inside %s", parser->section->keyword);
}

static lmi_error end_line(Parser *parser)
{
    if (cursor_has_field(parser->cursor))
        return CURSOR_FAIL(parser->cursor, "this line of %s has a field too many", parser->section->keyword);
    return LMI_OK;
}

static lmi_error read_lone_integer(Parser *parser, const char *what, Index least, Index most, Index *out)
{
    TRY(start_line(parser));
    TRY(cursor_integer(parser->cursor, what, least, most, out));
    return end_line(parser);
}

static lmi_error read_version(Parser *parser)
{
    Index version = 0;
    return read_lone_integer(parser, "the version", 1, NEWEST_VERSION, &version);
}

static lmi_error read_sense(Parser *parser)
{
    TRY(start_line(parser));
    Word word = take_word(parser->cursor);
    if (!word_is(word, "MIN") && !word_is(word, "MAX"))
        return CURSOR_FAIL(parser->cursor, "OBJSENSE must be MIN or MAX, not \"%.*s\"", word.length,
                           word.text);
    parser->file->maximizes = word_is(word, "MAX");
    parser->has_sense = true;
    return end_line(parser);
}

static const Section *find_section(Word word);

/* Moves to item k of a list that should have `count`. */
static lmi_error start_item(Parser *parser, Index k, Index count)
{
    TextCursor *cursor = parser->cursor;
    const char *keyword = parser->section->keyword;
    if (!cursor_find_field(cursor))
        return CURSOR_FAIL(cursor, "the file is truncated: it ends after %ld of the %ld lines of %s", k,
                           count, keyword);
    if (!isupper((unsigned char)*cursor->at))
        return LMI_OK;
    TextCursor ahead = *cursor;
    if (find_section(take_word(&ahead)))
        return CURSOR_FAIL(cursor, "%s announces %ld lines, but has only %ld", keyword, count, k);
    return LMI_OK;
}

static lmi_error refuse_cone(TextCursor *cursor, Word word)
{

    if (memmem(word.text, (size_t)word.length, "POW", strlen("POW")))
        return CURSOR_FAIL(cursor, "power cones (%.*s) are not supported", word.length, word.text);
    return CURSOR_FAIL(cursor,
                       "the cone \"%.*s\" is not supported: it must be F, L+, L-, L=, Q, QR, EXP or EXP*",
                       word.length, word.text);
}

static lmi_error read_kind(TextCursor *cursor, CbfKind *kind)
{
    static const char *const names[] = {"F", "L+", "L-", "L=", "Q", "QR", "EXP", "EXP*"};
    Word word = take_word(cursor);
    for (*kind = CBF_FREE; *kind < CBF_SEMIDEFINITE; ++*kind)
        if (word_is(word, names[*kind]))
            return LMI_OK;
    return refuse_cone(cursor, word);
}

static lmi_error read_cone(Parser *parser, CbfGroup *group, CbfKind kind)
{
    CbfCone cone = {.kind = kind, .start = group->size, .line = parser->cursor->line};
    Index least = kind == CBF_ROTATED ? 2 : kind >= CBF_QUADRATIC;
    TRY(cursor_integer(parser->cursor, "the cone's size", least, LARGEST_GROUP - group->size, &cone.order));
    if (cbf_is_exponential(kind) && cone.order != 3)
        return CURSOR_FAIL(parser->cursor, "an exponential cone has the size 3, not %ld", cone.order);
    RESERVE(parser->arena, group->cones, group->room, group->count + 1);
    group->cones[group->count++] = cone;
    group->size += cone.order;
    return end_line(parser);
}

static lmi_error read_vector_cones(Parser *parser, CbfGroup *group)
{
    TextCursor *cursor = parser->cursor;
    Index size = 0;
    Index count = 0;
    TRY(start_line(parser));
    group->line = cursor->line;
    TRY(cursor_integer(cursor, "the number of scalars", 0, LARGEST_GROUP, &size));
    TRY(cursor_integer(cursor, "the number of cones", 0, LARGEST_GROUP, &count));
    TRY(end_line(parser));
    for (Index k = 0; k < count; k++) {
        CbfKind kind = CBF_FREE;
        TRY(start_item(parser, k, count));
        TRY(read_kind(cursor, &kind));
        TRY(read_cone(parser, group, kind));
    }
    if (group->size == size)
        return LMI_OK;
    cursor_go_to_line(cursor, group->line);
    return CURSOR_FAIL(cursor, "%s announces %ld scalars, but its cones have %ld", parser->section->keyword,
                       size, group->size);
}

static lmi_error read_matrix_cones(Parser *parser, CbfGroup *group)
{
    Index count = 0;
    TRY(read_lone_integer(parser, "the number of matrices", 0, LARGEST_GROUP, &count));
    group->line = parser->cursor->line;
    for (Index k = 0; k < count; k++) {
        TRY(start_item(parser, k, count));
        TRY(read_cone(parser, group, CBF_SEMIDEFINITE));
    }
    return LMI_OK;
}

static lmi_error read_scalars(Parser *parser)
{
    return read_vector_cones(parser, &parser->file->scalars);
}

static lmi_error read_rows(Parser *parser)
{
    return read_vector_cones(parser, &parser->file->rows);
}

static lmi_error read_lmis(Parser *parser)
{
    return read_matrix_cones(parser, &parser->file->lmis);
}

static lmi_error read_matrices(Parser *parser)
{
    return read_matrix_cones(parser, &parser->file->matrices);
}

static lmi_error read_index(TextCursor *cursor, const char *what, Index count, const char *keyword,
                            Index *out)
{
    if (count > 0)
        return cursor_integer(cursor, what, 0, count - 1, out);
    cursor_has_field(cursor);
    return CURSOR_FAIL(cursor, "%s refers to nothing: no %s before this line declares one", what, keyword);
}

static lmi_error read_place(TextCursor *cursor, const CbfCone *cone, Index first, Coordinate *term)
{
    Index i = 0;
    Index j = 0;
    TRY(cursor_integer(cursor, "the row", 0, cone->order - 1, &i));
    TRY(cursor_integer(cursor, "the column", 0, cone->order - 1, &j));
    term->row = (int32_t)(first + cone->start + index_max(i, j));
    term->col = (int32_t)(first + cone->start + index_min(i, j));
    return LMI_OK;
}

static lmi_error read_indices(Cbf *file, unsigned indices, Coordinate *term)
{
    TextCursor *cursor = &file->cursor;
    Index number = 0;
    Index lmi = 0;
    if (indices & OF_ROW) {
        TRY(read_index(cursor, "the constraint", file->rows.size, "CON", &number));
        term->row = (int32_t)(cbf_first_row(file) + number);
        term->col = term->row;
    }
    if (indices & OF_LMI)
        TRY(read_index(cursor, "the semidefinite constraint", file->lmis.count, "PSDCON", &lmi));
    if (indices & OF_SCALAR) {
        TRY(read_index(cursor, "the variable", file->scalars.size, "VAR", &number));
        term->matrix = (int32_t)(1 + number);
    }
    if (indices & OF_MATRIX) {
        TRY(read_index(cursor, "the semidefinite variable", file->matrices.count, "PSDVAR", &number));
        term->matrix = term->row;
        return read_place(cursor, &file->matrices.cones[number], 0, term);
    }
    return indices & OF_LMI ? read_place(cursor, &file->lmis.cones[lmi], cbf_first_lmi(file), term) : LMI_OK;
}

lmi_error cbf_add_term(Arena *arena, CbfTerms *terms, Coordinate term)
{
    if (terms->list.count >= LARGEST_COORDINATE)
        return LMI_NO_MEMORY;
    RESERVE(arena, terms->list.items, terms->room, terms->list.count + 1);
    terms->list.items[terms->list.count++] = term;
    return LMI_OK;
}

static lmi_error read_term(Parser *parser)
{
    Cbf *file = parser->file;
    unsigned indices = parser->section->indices;
    Coordinate term = {.row = CBF_OBJECTIVE, .col = CBF_OBJECTIVE, .line = (int32_t)parser->cursor->line};
    TRY(read_indices(file, indices, &term));
    TRY(cursor_number(parser->cursor, "the value", &term.value));
    if (fabs(term.value) > DBL_MAX / 4) /* it may be doubled, and added to another */
        return CURSOR_FAIL(parser->cursor, "the value is too large to compute with");
    TRY(end_line(parser));
    return cbf_add_term(parser->arena, indices & OF_MATRIX ? &file->matrix_terms : &file->terms, term);
}

static lmi_error read_terms(Parser *parser)
{
    Index count = 0;
    TRY(read_lone_integer(parser, "the number of entries", 0, LARGEST_COORDINATE, &count));
    for (Index k = 0; k < count; k++) {
        TRY(start_item(parser, k, count));
        TRY(read_term(parser));
    }
    return LMI_OK;
}

static lmi_error read_constant(Parser *parser)
{
    TRY(start_line(parser));
    return read_term(parser);
}

/* The format lets a reader take CHANGE for the end of the file. */
static lmi_error skip_later_problems(Parser *parser)
{
    parser->file->note = "the file holds further problems after CHANGE: this is the first";
    parser->cursor->at += strlen(parser->cursor->at);
    return LMI_OK;
}

static lmi_error refuse_section(Parser *parser)
{
    return CURSOR_FAIL(parser->cursor, "%s (%s) are not supported", parser->section->meaning,
                       parser->section->keyword);
}

/* Some programs write such a section even when it lists nothing. */
static lmi_error refuse_unless_empty(Parser *parser)
{
    TextCursor ahead = *parser->cursor;
    if (!cursor_find_field(&ahead) || !word_is(take_word(&ahead), "0"))
        return refuse_section(parser);
    *parser->cursor = ahead;
    cursor_next_line(parser->cursor);
    return LMI_OK;
}

static const Section sections[] = {
    {"VER", read_version, STRUCTURE, 0, NULL},
    {"OBJSENSE", read_sense, STRUCTURE, 0, NULL},
    {"PSDVAR", read_matrices, STRUCTURE, 0, NULL},
    {"VAR", read_scalars, STRUCTURE, 0, NULL},
    {"PSDCON", read_lmis, STRUCTURE, 0, NULL},
    {"CON", read_rows, STRUCTURE, 0, NULL},
    {"OBJFCOORD", read_terms, DATA, OF_MATRIX, NULL},
    {"OBJACOORD", read_terms, DATA, OF_SCALAR, NULL},
    {"OBJBCOORD", read_constant, DATA, 0, NULL},
    {"FCOORD", read_terms, DATA, OF_ROW | OF_MATRIX, NULL},
    {"ACOORD", read_terms, DATA, OF_ROW | OF_SCALAR, NULL},
    {"BCOORD", read_terms, DATA, OF_ROW, NULL},
    {"HCOORD", read_terms, DATA, OF_LMI | OF_SCALAR, NULL},
    {"DCOORD", read_terms, DATA, OF_LMI, NULL},
    {"INT", refuse_unless_empty, UNSUPPORTED, 0, "integer variables"},
    {"POWCONES", refuse_unless_empty, UNSUPPORTED, 0, "power cones"},
    {"POW*CONES", refuse_unless_empty, UNSUPPORTED, 0, "dual power cones"},
    {"PSDVARRANK1", refuse_unless_empty, UNSUPPORTED, 0, "rank-one variables"},
    {"PSDCONRANK1", refuse_unless_empty, UNSUPPORTED, 0, "rank-one constraints"},
    {"CHANGE", skip_later_problems, DATA, 0, NULL},
};

enum { SECTION_COUNT = sizeof sections / sizeof *sections };

static const Section *find_section(Word word)
{
    for (int k = 0; k < SECTION_COUNT; k++)
        if (word_is(word, sections[k].keyword))
            return &sections[k];
    return NULL;
}

/* `lines` has the line of each section that has been read. */
static lmi_error read_section(Parser *parser, Index *lines)
{
    TextCursor *cursor = parser->cursor;
    Word word = take_word(cursor);
    const Section *section = find_section(word);
    if (!parser->section && (!section || section->read != read_version))
        return CURSOR_FAIL(cursor, "a CBF file must start with VER, not \"%.*s\"", word.length, word.text);
    if (!section && !isalpha((unsigned char)*word.text))
        return CURSOR_FAIL(cursor, "%s has more lines than it announces", parser->section->keyword);
    if (!section)
        return CURSOR_FAIL(cursor,
                           "\"%.*s\" is no keyword of CBF, and %s has all the lines that it announces",
                           word.length, word.text, parser->section->keyword);
    if (lines[section - sections])
        return CURSOR_FAIL(cursor, "%s is given twice, first on line %ld", section->keyword,
                           lines[section - sections]);
    if (section->part == STRUCTURE && parser->data)
        return CURSOR_FAIL(cursor, "%s must come before %s and all other coefficients", section->keyword,
                           parser->data->keyword);
    lines[section - sections] = cursor->line;
    parser->section = section;
    if (section->part == DATA)
        parser->data = section;
    if (section->part != UNSUPPORTED)
        TRY(end_line(parser));
    return section->read(parser);
}

static lmi_error check_size(Cbf *file, const CbfGroup *group, const char *keyword)
{
    Coordinates all = {.count = file->terms.list.count + file->matrix_terms.list.count};
    if (!coordinates_too_few(&all, group->size))
        return LMI_OK;
    cursor_go_to_line(&file->cursor, group->line);
    return CURSOR_FAIL(&file->cursor, "%s has %ld rows, but the file has only %ld entries", keyword,
                       group->size, all.count);
}

lmi_error cbf_parse(Arena *arena, const Text *text, Cbf *out)
{
    Index lines[SECTION_COUNT] = {0};
    Parser parser = {.arena = arena, .file = out, .cursor = &out->cursor};
    *out = (Cbf){0};
    cursor_start(parser.cursor, arena_context(arena), text, "", "#");
    while (cursor_find_field(parser.cursor))
        TRY(read_section(&parser, lines));
    if (!parser.data && out->scalars.size + out->matrices.size == 0)
        return CURSOR_FAIL(parser.cursor, "the file is truncated: it ends before the first variables");
    if (!parser.data)
        out->note = "the file has no coefficients, so all are zero: it may be truncated";
    if (!parser.has_sense) {
        cursor_go_to_line(parser.cursor, lines[0]);
        return CURSOR_FAIL(parser.cursor, "OBJSENSE is missing: the file must say MIN or MAX");
    }
    TRY(check_size(out, &out->scalars, "VAR"));
    TRY(check_size(out, &out->rows, "CON"));
    TRY(check_size(out, &out->lmis, "PSDCON"));
    return check_size(out, &out->matrices, "PSDVAR");
}
