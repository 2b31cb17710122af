/* Between UTF-8 and the encodings of MATLAB and of Windows, by iconv. Each result is followed by a zero. */
#ifndef LMI_IO_UNICODE_H
#define LMI_IO_UNICODE_H

#include "src/io/bytes.h"

#define HOST_UTF16 (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "UTF-16BE" : "UTF-16LE")

/* Replaces the bytes by the same text in another encoding. Damaged text is an error. */
lmi_error recode(Arena *arena, const char *from, const char *to, Bytes *bytes);

/* The same from UTF-8 in which any stray byte is Windows-1252, as pasting between programs leaves it. */
lmi_error recode_mixed(Arena *arena, const char *to, Bytes *bytes);

#endif
