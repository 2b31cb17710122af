#include "src/api/settings.h"

#include <string.h>

#include "lang/syntax/characters.h"

static bool is_for(const Input *input, const char *parameter)
{
    return input->name && spells_name(input->name, (Index)strlen(input->name), parameter);
}

static bool have_same_names(const Dataset *a, const Dataset *b)
{
    if (a->count != b->count)
        return false;
    for (Index k = 0; k < a->count; k++)
        if (strcmp(a->items[k].name, b->items[k].name) != 0)
            return false;
    return true;
}

static bool hides(const Input *newer, const Input *older)
{
    if (newer->name)
        return is_for(older, newer->name) && (newer->expression || !older->expression);
    return !older->name && have_same_names(&newer->data, &older->data);
}

static void drop(Setting **link)
{
    Store *store = (*link)->store;
    *link = (*link)->next;
    store_release(store);
}

lmi_error settings_add(Setting **list, Store *store, const Input *input)
{
    Setting *setting = NULL;
    ALLOCATE(store->arena, setting, 1);
    *setting = (Setting){.input = *input, .store = store_share(store)};
    while (*list) {
        if (hides(input, &(*list)->input))
            drop(list);
        else
            list = &(*list)->next;
    }
    *list = setting;
    return LMI_OK;
}

void settings_remove(Setting **list, const char *parameter, const Store *spared)
{
    while (*list) {
        if ((*list)->store != spared && is_for(&(*list)->input, parameter))
            drop(list);
        else
            list = &(*list)->next;
    }
}

lmi_error settings_lend(Arena *arena, const Setting *list, const Input *swept, Givens *givens)
{
    Input *inputs = NULL;
    Index room = 1;
    for (const Setting *setting = list; setting; setting = setting->next)
        room++;
    ALLOCATE(arena, inputs, room);
    givens->inputs = inputs;
    givens->input_count = 0;
    for (const Setting *setting = list; setting; setting = setting->next) {
        if (swept && is_for(&setting->input, swept->name))
            continue;
        TRY(store_hold(arena, setting->store));
        inputs[givens->input_count++] = setting->input;
    }
    if (swept)
        inputs[givens->input_count++] = *swept;
    return LMI_OK;
}
