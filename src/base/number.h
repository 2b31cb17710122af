/* Decimal numbers from text, whatever the host program's locale. */
#ifndef LMI_BASE_NUMBER_H
#define LMI_BASE_NUMBER_H

/* Reads [sign] digits [. digits] [e|E|d|D [sign] digits] from the start of text..end, correctly rounded.
 * Returns the end of the number, or NULL if none starts there. One that overflows is infinite. */
const char *number_parse(const char *text, const char *end, double *value);

#endif
