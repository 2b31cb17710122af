#include "src/base/number.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* No double needs more than 768 significant digits to be rounded correctly. */
enum { EXACT_POWER = 22, WORD_DIGITS = 19, DECISIVE_DIGITS = 800, HUGE_EXPONENT = 100000000 };

static bool is_digit(const char *at, const char *end)
{
    return at < end && *at >= '0' && *at <= '9';
}

static const char *read_digits(const char *at, const char *end, uint64_t *word)
{
    for (; is_digit(at, end); at++)
        *word = *word * 10 + (uint64_t)(*at - '0');
    return at;
}

static const char *read_exponent(const char *text, const char *end, long *exponent)
{
    if (text == end || ((*text | 0x20) != 'e' && (*text | 0x20) != 'd'))
        return text;
    const char *at = text + 1;
    bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (!is_digit(at, end))
        return text;
    long size = 0;
    for (; is_digit(at, end); at++)
        size = size < HUGE_EXPONENT ? size * 10 + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at;
}

/* digits × 10^exponent by strtod, which needs no locale once the decimal point is gone. */
static double convert_long_number(const char *digits, const char *end, long exponent)
{
    char text[DECISIVE_DIGITS + 32] = "0";
    size_t length = 1;
    for (const char *at = digits; at < end; at++) {
        if (*at == '.' || (*at == '0' && length == 1))
            continue;
        if (length < DECISIVE_DIGITS) {
            text[length++] = *at;
            continue;
        }
        exponent++;
        if (*at != '0')
            text[length - 1] = '1';
    }
    (void)snprintf(text + length, sizeof text - length, "e%ld", exponent);
    return strtod(text, NULL);
}

const char *number_parse(const char *text, const char *end, double *value)
{
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    bool negative = text < end && *text == '-';
    const char *digits = text + (text < end && (*text == '-' || *text == '+'));
    uint64_t word = 0;
    const char *digits_end = read_digits(digits, end, &word);
    long count = digits_end - digits;
    long exponent = 0;
    if (digits_end < end && *digits_end == '.') {
        const char *fraction = digits_end + 1;
        digits_end = read_digits(fraction, end, &word);
        exponent = fraction - digits_end;
        count -= exponent;
    }
    if (count == 0)
        return NULL;
    const char *number_end = read_exponent(digits_end, end, &exponent);

    /* Clinger's fast path: both operands are exact, so one operation rounds correctly. */
    double size = 0;
    if (count <= WORD_DIGITS && word <= (uint64_t)1 << 53 && labs(exponent) <= EXACT_POWER)
        size = exponent < 0 ? (double)word / powers[-exponent] : (double)word * powers[exponent];
    else
        size = convert_long_number(digits, digits_end, exponent);
    *value = negative ? -size : size;
    return number_end;
}
