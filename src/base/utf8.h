/* UTF-8, as RFC 3629 defines it. */
#ifndef LMI_BASE_UTF8_H
#define LMI_BASE_UTF8_H

#include <stdbool.h>
#include <stdint.h>

static inline bool utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* The code point of `length` bytes. A single byte stands for itself. */
static inline uint32_t utf8_code(const char *text, int length)
{
    uint32_t code = (unsigned char)*text & (length > 1 ? 0x7FU >> length : 0xFFU);
    for (int k = 1; k < length; k++)
        code = code << 6 | ((unsigned char)text[k] & 0x3FU);
    return code;
}

/* The length of the character that begins `size` bytes of text, or 0 if it is ill-formed. */
static inline int utf8_length_within(const char *text, int64_t size)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)*text;
    if (lead < 0x80)
        return 1;
    int length = 2 + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC0 || lead >= 0xF8 || length > size)
        return 0;
    for (int k = 1; k < length; k++)
        if (!utf8_continues(text[k]))
            return 0;
    uint32_t code = utf8_code(text, length);
    return code >= least[length] && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

/* The same for a zero-terminated text. */
static inline int utf8_length(const char *text)
{
    return utf8_length_within(text, INT64_MAX);
}

#endif
