#include "src/io/words.h"

#include <string.h>
#include <strings.h>

bool word_is_among(const char *text, Index length, const char *choices)
{
    while (*choices) {
        Index size = (Index)strcspn(choices, " ");
        if (size == length && strncasecmp(text, choices, (size_t)size) == 0)
            return true;
        choices += size + (choices[size] == ' ');
    }
    return false;
}
