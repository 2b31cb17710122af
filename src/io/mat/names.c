#include "src/io/mat/names.h"

#include <string.h>

#include "src/base/utf8.h"
#include "src/io/words.h"

enum { LONGEST_NAME = 63, LONGEST_STEM = 56 };
enum { CAPITAL_ALPHA = 0x391, SMALL_ALPHA = 0x3B1, GREEK_LETTERS = 25 };

static const char table_name[] = "lmi_names";

static bool is_name_character(uint32_t code)
{
    return (code < 0x80 && is_letter((char)code)) || (code >= '0' && code <= '9') || code == '_';
}

static bool is_matlab_name(const char *name)
{
    static const char *const keywords[] = {"break",  "case",   "catch",     "classdef", "continue",
                                           "else",   "elseif", "end",       "for",      "function",
                                           "global", "if",     "otherwise", "parfor",   "persistent",
                                           "return", "spmd",   "switch",    "try",      "while"};
    for (size_t k = 0; k < sizeof keywords / sizeof *keywords; k++)
        if (strcmp(name, keywords[k]) == 0)
            return false;
    for (const char *at = name; *at; at++)
        if (!is_name_character((unsigned char)*at))
            return false;
    return is_letter(name[0]) && strlen(name) <= LONGEST_NAME;
}

static const char *spelling_of(uint32_t code)
{
    static const char *const greek[GREEK_LETTERS] = {
        "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
        "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
        "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
    static const struct {
        uint32_t code;
        const char *spelling;
    } others[] = {{0xB5, "mu"},   {0x3D1, "theta"},   {0x3D5, "phi"},    {0x3D6, "pi"},     {0x3F0, "kappa"},
                  {0x3F1, "rho"}, {0x3F5, "epsilon"}, {0x2126, "Omega"}, {0x2206, "Delta"}, {0x221E, "inf"}};
    if (code >= SMALL_ALPHA && code < SMALL_ALPHA + GREEK_LETTERS)
        return greek[code - SMALL_ALPHA];
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        if (others[k].code == code)
            return others[k].spelling;
    return "_";
}

/* Writes at most LONGEST_STEM characters into zeroed room. */
static void spell_out(const char *name, char *stem)
{
    for (size_t length = 0; *name && length < LONGEST_STEM; length = strlen(stem)) {
        int size = (int)index_max(utf8_length(name), 1);
        uint32_t code = utf8_code(name, size);
        name += size;
        bool capital = code >= CAPITAL_ALPHA && code < CAPITAL_ALPHA + GREEK_LETTERS;
        if (is_name_character(code))
            stem[length] = (char)code;
        else
            strncat(stem, spelling_of(capital ? code - CAPITAL_ALPHA + SMALL_ALPHA : code),
                    LONGEST_STEM - length);
        if (capital)
            stem[length] = (char)(stem[length] - 'a' + 'A');
    }
}

static bool is_used(const MatNode *node, const char *name)
{
    for (Index k = 0; k < node->count; k++)
        if (is_used(&node->items[k], name))
            return true;
    return node->name && strcmp(node->name, name) == 0;
}

typedef struct {
    Arena *arena;
    MatNode *file;
    Datum table;
    Index room;
} Renaming;

static lmi_error add_row(Renaming *renaming, const char *name, const char *first_name)
{
    Datum *table = &renaming->table;
    Datum row = {.kind = DATUM_LIST, .count = 2};
    ALLOCATE(renaming->arena, row.items, 2);
    row.items[0] = (Datum){.kind = DATUM_TEXT, .text = name};
    row.items[1] = (Datum){.kind = DATUM_TEXT, .text = first_name};
    RESERVE(renaming->arena, table->items, renaming->room, table->count + 1);
    table->items[table->count++] = row;
    return LMI_OK;
}

static lmi_error change_name(Renaming *renaming, MatNode *node)
{
    for (Index k = 0; k < renaming->table.count; k++) {
        const Datum *row = renaming->table.items[k].items;
        if (strcmp(row[1].text, node->name) == 0) {
            node->name = row[0].text;
            return LMI_OK;
        }
    }
    char stem[LONGEST_STEM + 1] = "";
    spell_out(node->name, stem);
    const char *front = is_matlab_name(stem) ? "" : "x";
    const char *name = arena_format(renaming->arena, "%s%s", front, stem);
    for (int number = 2; name && is_used(renaming->file, name); number++)
        name = arena_format(renaming->arena, "%s%s_%d", front, stem, number);
    TRY(name ? add_row(renaming, name, node->name) : LMI_NO_MEMORY);
    node->name = name;
    return LMI_OK;
}

static lmi_error change_names(Renaming *renaming, MatNode *node)
{
    if (node->name && (!is_matlab_name(node->name) || strcmp(node->name, table_name) == 0))
        TRY(change_name(renaming, node));
    for (Index k = 0; k < node->count; k++)
        TRY(change_names(renaming, &node->items[k]));
    return LMI_OK;
}

lmi_error mat_make_names(Arena *arena, MatNode *file)
{
    Renaming renaming = {.arena = arena, .file = file, .table.kind = DATUM_LIST};
    TRY(change_names(&renaming, file));
    return renaming.table.count > 0 ? mat_add_datum(arena, file, table_name, renaming.table) : LMI_OK;
}

static lmi_error restore_name(Fields *fields, Index count, const char *name, const char *first_name)
{
    for (Index k = 0; k < count; k++) {
        TRY(check_at_step(arena_context(fields->arena), k));
        NamedDatum item = fields->values.items[k];
        const char *dot = strrchr(item.name, '.');
        int owner = dot ? (int)(dot + 1 - item.name) : 0;
        if (strcmp(item.name + owner, name) == 0)
            TRY(fields_add(fields, arena_format(fields->arena, "%.*s%s", owner, item.name, first_name),
                           item.value));
    }
    return LMI_OK;
}

lmi_error mat_restore_names(Fields *fields)
{
    const Datum *found = dataset_find(&fields->values, table_name);
    if (!found || found->kind != DATUM_LIST)
        return LMI_OK;
    Datum table = *found;
    Index count = fields->values.count;
    for (const Datum *row = table.items; row < table.items + table.count; row++)
        if (row->kind == DATUM_LIST && row->count == 2 && row->items[0].kind == DATUM_TEXT &&
            row->items[1].kind == DATUM_TEXT)
            TRY(restore_name(fields, count, row->items[0].text, row->items[1].text));
    return LMI_OK;
}
