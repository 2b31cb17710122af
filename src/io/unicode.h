/* Between UTF-8, and the UTF-16 of MATLAB and of Windows. */
#ifndef LMI_IO_UNICODE_H
#define LMI_IO_UNICODE_H

#include <stdbool.h>
#include <stdint.h>

#include "src/base/index.h"

/* Takes one character from UTF-8 text. A byte that is not UTF-8 is read as Latin-1. */
uint32_t take_character(const char **text);

/* Writes a code point as UTF-8, in at most four bytes, and returns their end. */
char *put_character(char *out, uint32_t code);

/* A high and a low surrogate make one character. Alone, either is a fault. 0 if these two are no such pair.
 */
uint32_t join_surrogates(uint32_t high, uint32_t low);
bool is_surrogate(uint32_t unit);

/* Needs room for a unit for each byte, and returns the number of units. */
Index utf16_of_text(const char *text, uint16_t *units);

/* Needs room for three bytes for each unit, and one more. */
void text_of_utf16(const uint16_t *units, Index count, char *text);

#endif
