/* Characters beyond ASCII, as they come when a formula is pasted. */
#ifndef LMI_LANG_SYNTAX_CHARACTERS_H
#define LMI_LANG_SYNTAX_CHARACTERS_H

#include <stdint.h>

#include "lang/lang.h"

/* Gives the code point at *text and moves past it. A byte that begins no character stands for itself. */
uint32_t read_character(const char **text, const char *end);

/* The same, but characters that spell one name are one: ₁ and 1, or the micro sign and μ. */
uint32_t read_letter(const char **text, const char *end);

bool spells_name(const char *text, Index length, const char *name);
void raise_subscripts(char *name);

/* The number that a superscript such as ⁻¹ spells. */
double superscript_value(const char *text, Index length);

/* What to write in place of a character that the language does not have, or NULL. */
const char *character_advice(uint32_t code);

#endif
