#include "src/base/page.h"

#include <stdio.h>
#include <string.h>

#include "src/base/utf8.h"

static lmi_error reserve(Page *page, Index more)
{
    RESERVE(page->arena, page->text, page->room, page->size + more + 1);
    return LMI_OK;
}

void page_print_list(Page *page, const char *format, va_list values)
{
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    page->failed = page->failed || length < 0 || reserve(page, length) != LMI_OK;
    if (!page->failed)
        page->size += vsnprintf(page->text + page->size, (size_t)length + 1, format, values);
}

void page_print(Page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    page_print_list(page, format, values);
    va_end(values);
}

void page_append(Page *page, const char *bytes, Index count)
{
    page->failed = page->failed || reserve(page, count) != LMI_OK;
    if (page->failed)
        return;
    memcpy(page->text + page->size, bytes, (size_t)count);
    page->size += count;
}

lmi_error page_finish(Page *page, const char **out)
{
    page_append(page, "", 0);
    *out = page->text;
    return page->failed ? LMI_NO_MEMORY : LMI_OK;
}

int page_wider(int width, const char *text)
{
    int characters = 0;
    for (; *text; text++)
        characters += !utf8_continues(*text);
    return characters > width ? characters : width;
}

void page_cell(Page *page, const char *text, int width)
{
    page_print(page, "  %s%*s", text, page_wider(width, text) - page_wider(0, text), "");
}
