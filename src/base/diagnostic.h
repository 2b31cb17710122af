/* One error, with its place. It is held by value, so it outlives whatever failed. */
#ifndef LMI_BASE_DIAGNOSTIC_H
#define LMI_BASE_DIAGNOSTIC_H

#include <stdarg.h>

#include "src/base/index.h"
#include "src/lmi.h"

#define PRINTF_LIKE(format_position, first_value) \
    __attribute__((format(printf, format_position, first_value)))

typedef struct {
    const char *file;   /* NULL if no file is at fault */
    Index line, column; /* from 1, columns in characters; 0 if unknown */
} Place;

#define NOWHERE ((Place){0})

typedef struct {
    char file[4096];
    Index line, column;
    char message[1024]; /* the cause, without the place */
    char detail[2048];  /* whole lines that follow it: the quoted source, then notes */
} Diagnostic;

/* Replaces the diagnostic. */
void diagnostic_set(Diagnostic *diagnostic, Place place, const char *format, ...) PRINTF_LIKE(3, 4);
void diagnostic_set_list(Diagnostic *diagnostic, Place place, const char *format, va_list values)
    PRINTF_LIKE(3, 0);

/* Adds one line to the detail. */
void diagnostic_add_line(Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(2, 3);

/* As in `return FAIL(context, place, "no such name: %s", name);`. */
#define FAIL(context, ...) (diagnostic_set(&(context)->diagnostic, __VA_ARGS__), LMI_BAD_INPUT)

#endif
