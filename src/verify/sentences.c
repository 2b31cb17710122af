#include "src/verify/sentences.h"

#include "src/base/page.h"

lmi_error sentences_add(Arena *arena, Sentences *list, const char *format, ...)
{
    Page page = {.arena = arena};
    va_list values;
    RESERVE(arena, list->items, list->room, list->count + 1);
    va_start(values, format);
    page_print_list(&page, format, values);
    va_end(values);
    TRY(page_finish(&page, &list->items[list->count]));
    list->count++;
    return LMI_OK;
}
