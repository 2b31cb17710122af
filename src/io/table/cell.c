#include "src/io/table/cell.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "src/base/number.h"
#include "src/io/words.h"

#define DIGITS "0123456789"

/* GAP stands for any space or apostrophe that can only be meant to part thousands. */
enum { LONGEST_NUMBER = 400, GROUP = 3, GAP = '_' };

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* The length of the first of `words` that begins the text, or 0. */
static int match(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (*text == **words && strncmp(text, *words, strlen(*words)) == 0)
            return (int)strlen(*words);
    return 0;
}

int space_length(const char *text)
{
    static const char *const wide[] = {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009",
                                       "\u200B", "\u202F", "\u3000", "\uFEFF", NULL};
    return (unsigned char)*text < 0x80 ? *text == ' ' || *text == '\f' : match(text, wide);
}

bool begins_with_sheet_error(const char *text)
{
    static const char *const errors[] = {"#N/A",    "#DIV/0!", "#VALUE!", "#REF!",    "#NAME?",   "#NUM!",
                                         "#NULL!",  "#SPILL!", "#CALC!",  "#NV",      "#WERT!",   "#ZAHL!",
                                         "#BEZUG!", "#ERROR!", "#NOM?",   "#NOMBRE!", "#VALEUR!", NULL};
    int length = *text == '#' && is_letter(text[1]) ? match(text, errors) : 0;
    return length > 0 && !is_letter(text[length]);
}

/* Copies a cell, with ASCII in place of typographic signs, gaps and digits. False if it had to be cut. */
static bool simplify(const Cell *cell, char *out)
{
    static const char *const minuses[] = {"\u2212", "\u2013", "\u2010", "\u2011", "\uFF0D", NULL};
    static const char *const apostrophes[] = {"'", "\u2019", NULL};
    const char *at = cell->start;
    for (const char *full = out + LONGEST_NUMBER; at < cell->end && out < full; out++) {
        int length = 0;
        if ((length = match(at, minuses)) > 0)
            *out = '-';
        else if ((length = match(at, apostrophes)) > 0 || (length = space_length(at)) > 1)
            *out = GAP;
        else if (at[0] == '\xEF' && at[1] == '\xBC')
            *out = (char)((unsigned char)at[(length = 3) - 1] - 0x60); /* the full-width forms */
        else
            *out = *at;
        at += length > 0 ? length : 1;
    }
    *out = '\0';
    return at >= cell->end;
}

/* Passes over the likes of 1,234,567, or of plain digits. `mark` is what parted the groups, or 0. */
static const char *skip_groups(const char *text, char *mark)
{
    const char *at = text + strspn(text, DIGITS);
    *mark = 0;
    if (at == text || at - text > GROUP || *text == '0' || !*at || !strchr(".,_", *at))
        return at;
    for (char first = *at; *at == first && strspn(at + 1, DIGITS) == GROUP; at += GROUP + 1)
        *mark = first;
    return at;
}

static const char *skip_exponent(const char *text)
{
    if (!*text || !strchr("eEdD", *text))
        return text;
    const char *digits = text + 1 + (text[1] == '+' || text[1] == '-');
    return is_digit(*digits) ? digits + strspn(digits, DIGITS) : text;
}

/* Finds the end of the whole part, which is the decimal mark if there is one. */
static const char *skip_whole_part(const char *text, char grouping, unsigned *marks)
{
    char mark = 0;
    const char *first_end = text + strspn(text, DIGITS);
    const char *at = skip_groups(text, &mark);
    bool has_fraction = (*at == '.' || (*at == ',' && is_digit(at[1]))) && *at != mark;
    if (mark && mark != GAP && !has_fraction && at == first_end + GROUP + 1) {
        bool is_doubtful = skip_exponent(at) == at;
        unsigned shown = is_doubtful ? MARK_DOUBTFUL_POINT : MARK_POINT;
        *marks |= mark == '.' ? shown : 2 * shown;
        return is_doubtful && mark == grouping ? at : first_end;
    }
    if (mark == ',' || (has_fraction && *at == '.'))
        *marks |= MARK_POINT;
    else if (mark == '.' || has_fraction)
        *marks |= mark == '.' ? MARK_COMMA | MARK_GROUPING_POINT : MARK_COMMA;
    return at;
}

static const char *read_digits(const char *text, char grouping, unsigned *marks, double *value)
{
    char plain[LONGEST_NUMBER + 1];
    char *out = plain;
    const char *at = text;
    for (const char *end = skip_whole_part(text, grouping, marks); at < end; at++)
        if (is_digit(*at))
            *out++ = *at;
    bool repeats_mark = *at && memchr(text, *at, (size_t)(at - text));
    if (!repeats_mark && (*at == '.' || (*at == ',' && is_digit(at[1])))) {
        *out++ = '.';
        for (at++; is_digit(*at); at++)
            *out++ = *at;
    }
    for (const char *end = skip_exponent(at); at < end; at++)
        *out++ = *at;
    return number_parse(plain, out, value) && isfinite(*value) ? at : NULL;
}

/* Returns the end of the number, or NULL. */
static const char *read_real(const char *text, char grouping, unsigned *marks, double *value)
{
    static const struct {
        const char *word;
        double value;
    } specials[] = {{"infinity", INFINITY}, {"inf", INFINITY}, {"\u221E", INFINITY}, {"nan", NAN}};
    double sign = *text == '-' ? -1 : 1;
    const char *at = text + (*text == '-' || *text == '+');
    for (size_t k = 0; !is_digit(*at) && k < sizeof specials / sizeof *specials; k++) {
        if (strncasecmp(at, specials[k].word, strlen(specials[k].word)) == 0) {
            *value = sign * specials[k].value;
            return at + strlen(specials[k].word);
        }
    }
    at = read_digits(at, grouping, marks, value);
    *value *= sign;
    return at;
}

static bool is_imaginary_unit(const char *text)
{
    return (*text == 'i' || *text == 'j') && !text[1];
}

/* 1.5, 15%, 2i, 1+2i and NumPy's (1+2j). Brackets around a real number may be an accountant's minus. */
static bool read_number(char *text, char grouping, Cell *cell)
{
    char *last = text + strlen(text) - 1;
    bool in_brackets = *text == '(' && *last == ')';
    if (in_brackets)
        *last = '\0';
    const char *at = read_real(text + in_brackets, grouping, &cell->marks, &cell->re);
    if (!at || !*at)
        return at && !in_brackets;
    if (is_imaginary_unit(at)) {
        cell->im = cell->re;
        cell->re = 0;
        return !isnan(cell->im) && !isinf(cell->im);
    }
    at += strspn(at, " _");
    if (strcmp(at, "%") == 0) {
        cell->re /= 100;
        return !in_brackets;
    }
    if (*at != '+' && *at != '-')
        return false;
    double sign = *at == '-' ? -1 : 1;
    at = read_real(at + 1 + strspn(at + 1, " "), grouping, &cell->marks, &cell->im);
    cell->im *= sign;
    return at && is_imaginary_unit(at);
}

static bool is_missing(const char *text)
{
    return word_is_among(text, (Index)strlen(text), "n/a n.a. <na> null none missing ?") ||
           begins_with_sheet_error(text) || strncmp(text, "###", 3) == 0;
}

/* 1st, 12:30, 2021-06-08 and 8.6.2021 name a row or a column. */
static bool is_ordinal_or_date(const char *text)
{
    static const char *const endings[] = {"st", "nd", "rd", "th", NULL};
    size_t first = strspn(text, DIGITS);
    const char *at = text + first;
    if (first == 0 || !*at)
        return false;
    if (match(at, endings) || (*at == ':' && is_digit(at[1])))
        return true;
    size_t second = strspn(at + 1, DIGITS);
    if (!strchr("-/.", *at) || second < 1 || second > 2 || at[second + 1] != *at)
        return false;
    size_t third = strspn(at + second + 2, DIGITS);
    return third == 2 || third == 4 || (third == 1 && first == 4);
}

static bool looks_like_number(const char *text)
{
    static const char *const prefixes[] = {"€", "£", "≈", "±", "≤", "≥", NULL};
    const char *at = text + match(text, prefixes);
    at += strspn(at, " _+-.,;|~=<>$([{*`\"");
    if (word_is_among(at, (Index)strlen(at), "true false") || strncmp(at, "pi/", 3) == 0 ||
        strcmp(at, "pi") == 0)
        return true;
    if (is_digit(*at))
        return !is_ordinal_or_date(text);
    return *at && strchr("OolI", *at) && (at[1] == '.' || at[1] == ',') && is_digit(at[2]);
}

/* Most cells are digits with a point, and need no copy. */
static bool read_plain(Cell *cell, char grouping)
{
    if (grouping == '.' || number_parse(cell->start, cell->end, &cell->re) != cell->end ||
        !isfinite(cell->re))
        return false;
    const char *digits = cell->start + (*cell->start == '-' || *cell->start == '+');
    const char *point = memchr(digits, '.', (size_t)(cell->end - digits));
    if (!point)
        return true;
    bool is_doubtful = point > digits && point - digits <= GROUP && *digits != '0' &&
                       cell->end - point == GROUP + 1 && strspn(point + 1, DIGITS) == GROUP;
    cell->marks = is_doubtful ? MARK_DOUBTFUL_POINT : MARK_POINT;
    return true;
}

static CellKind classify(Cell *cell, char grouping)
{
    char text[LONGEST_NUMBER + 1];
    if (cell->start == cell->end)
        return CELL_EMPTY;
    if (read_plain(cell, grouping))
        return CELL_NUMBER;
    bool is_whole = simplify(cell, text);
    if (strcmp(text, "NA") == 0) {
        cell->re = NAN;
        return CELL_NUMBER;
    }
    if (is_whole && read_number(text, grouping, cell))
        return CELL_NUMBER;
    cell->marks = 0;
    if (is_missing(text))
        return CELL_MISSING;
    return looks_like_number(text) ? CELL_MALFORMED : CELL_WORD;
}

void cell_read(Cell *cell, char grouping)
{
    cell->marks = 0;
    cell->re = 0;
    cell->im = 0;
    cell->kind = classify(cell, grouping);
}

bool cell_ends_in_number(const Cell *cell)
{
    const char *at = cell->end;
    while (at > cell->start && is_digit(at[-1]))
        at--;
    if (at == cell->end || at - cell->start < 2)
        return false;
    return at[-1] == '-' ? at[-2] == ' ' : (at[-1] == '.' || at[-1] == ',') && is_digit(at[-2]);
}
