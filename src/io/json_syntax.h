/* Parses JSON with jansson, and explains its faults. */
#ifndef LMI_IO_JSON_SYNTAX_H
#define LMI_IO_JSON_SYNTAX_H

#include <jansson.h>

#include "src/io/text.h"

#define JSON_BLANKS " \t\n"

/* The value lasts as long as the arena. */
lmi_error json_parse_text(Arena *arena, const Text *text, json_t **out);

#endif
