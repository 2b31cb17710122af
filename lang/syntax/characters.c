#include "lang/syntax/characters.h"

#include <string.h>

#include "src/base/utf8.h"

enum { SUBSCRIPT_ZERO = 0x2080, SUPERSCRIPT_ZERO = 0x2070, SUPERSCRIPT_MINUS = 0x207B };

uint32_t read_character(const char **text, const char *end)
{
    int length = utf8_length_within(*text, end - *text);
    uint32_t code = utf8_code(*text, length);
    *text += index_max(length, 1);
    return code;
}

static bool is_subscript_digit(uint32_t code)
{
    return code >= SUBSCRIPT_ZERO && code <= SUBSCRIPT_ZERO + 9;
}

uint32_t read_letter(const char **text, const char *end)
{
    uint32_t code = read_character(text, end);
    switch (code) {
    case 0xB5: /* micro */
        return U'μ';
    case 0x2126: /* ohm */
        return U'Ω';
    case 0x2206: /* increment */
        return U'Δ';
    default:
        return is_subscript_digit(code) ? '0' + code - SUBSCRIPT_ZERO : code;
    }
}

bool spells_name(const char *text, Index length, const char *name)
{
    const char *end = text + length;
    const char *name_end = name + strlen(name);
    while (text < end && name < name_end)
        if (read_letter(&text, end) != read_letter(&name, name_end))
            return false;
    return text == end && name == name_end;
}

void raise_subscripts(char *name)
{
    const char *end = name + strlen(name);
    for (const char *next = name; next < end;) {
        const char *byte = next;
        uint32_t code = read_character(&next, end);
        if (is_subscript_digit(code))
            *name++ = (char)('0' + code - SUBSCRIPT_ZERO);
        else
            while (byte < next)
                *name++ = *byte++;
    }
    *name = '\0';
}

/* ¹, ² and ³ are older than the other digits, and lie apart. The last four bits give all but ¹. */
double superscript_value(const char *text, Index length)
{
    double sign = 1;
    double value = 0;
    for (const char *end = text + length; text < end;) {
        uint32_t code = read_character(&text, end);
        if (code == SUPERSCRIPT_MINUS)
            sign = -1;
        else
            value = 10 * value + (code == U'¹' ? 1 : code & 0xFU);
    }
    return sign * value;
}

#define WRITE_INDEX "a subscript or superscript may mean several things; write x(i), A{i}, A_i or A^k"
#define INVISIBLE "it is invisible, so type this part of the line again"
#define PLAIN_LETTERS "a name is made of plain Latin and Greek letters, digits and _"

static const struct {
    uint32_t first, last;
    const char *advice;
} ADVICE[] = {
    {'|', '|', "write abs(x) or norm(x), or || for 'or'"},
    {'&', '&', "write && for 'and'"},
    {U'‖', U'‖', "write norm(x)"},
    {U'∥', U'∥', "write norm(x)"},
    {U'⊗', U'⊗', "write kron(A, B)"},
    {U'⊕', U'⊕', "write blkdiag(A, B)"},
    {U'⊙', U'⊙', "write A .* B"},
    {U'∘', U'∘', "write A .* B"},
    {U'•', U'•', "write dot(A, B) for an inner product, or * for a product or a star block"},
    {U'⟨', U'⟩', "write dot(A, B)"},
    {U'†', U'†', "write A' for the conjugate transpose, or pinv(A)"},
    {U'√', U'√', "write sqrt(x), or sqrtm(A)"},
    {U'∑', U'∑', "write sum(e for i in 1:N)"},
    {U'∀', U'∀', "write `for all x` after a constraint, or a loop: for i in 1:N ... end"},
    {U'∈', U'∈', "write var x : vector(n) for a variable, or for i in 1:N for a loop"},
    {U'≔', U'≔', "write ="},
    {U'≜', U'≜', "write ="},
    {'@', '@', "a matrix product is written with *, and .* goes entry by entry"},
    {'.', '.', "write A' for A.T, trace(A) for A.trace(), and subject to for s.t."},
    {U'÷', U'÷', "write /"},
    {U'—', U'—', "write - for a minus"},
    {U'…', U'…', "write a range such as 1:N, or ... to continue a line"},
    {U'⋮', U'⋱', "write the blocks out, or build them with a generator, as in blkdiag(P{i} for i in 1:N)"},
    {U'‘', U'‘', "strings are written in straight double quotes"},
    {U'“', U'„', "strings are written in straight double quotes"},
    {SUPERSCRIPT_MINUS, SUPERSCRIPT_MINUS, "write inv(A)' for the transpose of an inverse"},
    {SUPERSCRIPT_ZERO, 0x209F, WRITE_INDEX},
    {0x1D2C, 0x1D6A, WRITE_INDEX},
    {U'ⱼ', U'ⱼ', WRITE_INDEX},
    {0xAD, 0xAD, INVISIBLE},
    {0x200B, 0x200F, INVISIBLE},
    {0x2028, 0x202E, INVISIBLE},
    {0x2060, 0x206F, INVISIBLE},
    {0x300, 0x36F, "a name cannot carry a hat, a bar or a dot; write Ahat or A_bar"},
    {0xC0, 0x24F, PLAIN_LETTERS},
    {0x400, 0x4FF, PLAIN_LETTERS},
    {0x1E00, 0x1EFF, PLAIN_LETTERS},
    {0x2100, 0x214F, PLAIN_LETTERS},
    {0x1D400, 0x1D7FF, "this is a typeset italic or bold character; type the plain one"},
};

const char *character_advice(uint32_t code)
{
    for (size_t k = 0; k < sizeof ADVICE / sizeof *ADVICE; k++)
        if (code >= ADVICE[k].first && code <= ADVICE[k].last)
            return ADVICE[k].advice;
    return NULL;
}
