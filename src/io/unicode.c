#include "src/io/unicode.h"

#include "src/base/utf8.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_MASK = 0xFC00, FIRST_PAIR = 0x10000 };

uint32_t take_character(const char **text)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    int length = utf8_length(*text);
    uint32_t code = length > 1 ? bytes[0] & (0x7FU >> length) : bytes[0];
    for (int k = 1; k < length; k++)
        code = code << 6 | (bytes[k] & 0x3FU);
    *text += index_max(length, 1);
    return code;
}

char *put_character(char *out, uint32_t code)
{
    static const uint32_t lead_bits[] = {0, 0xC0, 0xE0, 0xF0};
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead_bits[tail] | code >> (6 * tail));
    while (tail-- > 0)
        *out++ = (char)(0x80 | (code >> (6 * tail) & 0x3F));
    return out;
}

bool is_surrogate(uint32_t unit)
{
    return (unit & SURROGATE_MASK) == HIGH_SURROGATE || (unit & SURROGATE_MASK) == LOW_SURROGATE;
}

uint32_t join_surrogates(uint32_t high, uint32_t low)
{
    bool is_pair = (high & SURROGATE_MASK) == HIGH_SURROGATE && (low & SURROGATE_MASK) == LOW_SURROGATE;
    return is_pair ? FIRST_PAIR + ((high & 0x3FF) << 10 | (low & 0x3FF)) : 0;
}

Index utf16_of_text(const char *text, uint16_t *units)
{
    Index count = 0;
    while (*text) {
        uint32_t code = take_character(&text);
        if (code >= FIRST_PAIR) {
            units[count++] = (uint16_t)(HIGH_SURROGATE | (code - FIRST_PAIR) >> 10);
            code = LOW_SURROGATE | (code & 0x3FF);
        }
        units[count++] = (uint16_t)code;
    }
    return count;
}

void text_of_utf16(const uint16_t *units, Index count, char *text)
{
    for (Index k = 0; k < count; k++) {
        uint32_t pair = k + 1 < count ? join_surrogates(units[k], units[k + 1]) : 0;
        text = put_character(text, pair ? pair : units[k]);
        k += pair != 0;
    }
    *text = '\0';
}
