#include "lang/builtins/builtin.h"

#include <string.h>

#include "lang/system/calls.h"

#define ANY INDEX_MAX

#define ON_VARIABLES_CONVEX(name) convex_##name
#define ON_VARIABLES_AFFINE(name) NULL
#define ON_VARIABLES_ENTRIES(name) NULL
#define ON_VARIABLES_SHAPES(name) NULL
#define ON_VARIABLES_CONSTANTS(name) NULL
#define ON_VARIABLES_AT_POINT(name) NULL
#define ON_VARIABLES_SYSTEMS(name) NULL
#define ON_VARIABLES_CONSTRAINT(name) NULL

static const Builtin BUILTINS[] = {
#define BUILTIN(name, least, most, results, takes, generator, subject, usage, summary) \
    {#name,          least,                                                            \
     most,           results,                                                          \
     TAKES_##takes,  GENERATOR_##generator,                                            \
     builtin_##name, ON_VARIABLES_##takes(name),                                       \
     usage},
#define SPECIAL(name, takes, subject, usage, summary) \
    {#name, 1, 1, 1, TAKES_##takes, GENERATOR_NONE, NULL, NULL, usage},
#include "lang/builtins/builtins.def"
#undef BUILTIN
#undef SPECIAL
};

enum { BUILTIN_COUNT = sizeof BUILTINS / sizeof *BUILTINS };

const Builtin *builtin_named(const char *name)
{
    for (int k = 0; k < BUILTIN_COUNT; k++)
        if (strcmp(BUILTINS[k].name, name) == 0)
            return &BUILTINS[k];
    return NULL;
}

void builtin_suggest(Spelling *spelling)
{
    for (int k = 0; k < BUILTIN_COUNT; k++)
        spelling_consider(spelling, BUILTINS[k].name);
}

static Phrase argument_range(const Builtin *builtin)
{
    if (builtin->most == ANY)
        return phrase("at least %ld argument", builtin->least);
    if (builtin->least < builtin->most)
        return phrase("%ld to %ld arguments", builtin->least, builtin->most);
    return phrase("%ld argument%s", builtin->least, builtin->least == 1 ? "" : "s");
}

lmi_error refuse_argument_count(Call *call)
{
    Machine *m = call->machine;
    const Builtin *builtin = call->builtin;
    bool is_in_range = builtin->least <= call->count && call->count <= builtin->most;
    lmi_error error =
        is_in_range ? REFUSE(m, NO_SUCH_FORM, builtin->name, call->count)
                    : REFUSE(m, ARGUMENT_COUNT, builtin->name, argument_range(builtin).text, call->count);
    diagnostic_add_line(&m->faults.context->diagnostic, NOTE_USAGE, builtin->usage);
    return error;
}

static lmi_error find_polynomial(Call *call, const Value **out)
{
    for (Value *argument = call->arguments; argument < call->arguments + call->count && !*out; argument++) {
        if (value_indeterminate(argument))
            TRY(resolve(call->machine, argument));
        *out = value_indeterminate(argument) ? argument : NULL;
    }
    return LMI_OK;
}

static lmi_error resolve_arguments(Call *call, bool *has_variables)
{
    Machine *m = call->machine;
    for (Index k = 0; k < call->count; k++) {
        Value *argument = &call->arguments[k];
        TRY(resolve(m, argument));
        *has_variables |= argument->kind == VALUE_EXPR;
        if (*has_variables && (call->builtin->takes != TAKES_CONVEX || call->wanted > 1))
            return REFUSE(m, NOT_AFFINE, call->builtin->name, argument->expr->variable->name);
    }
    return LMI_OK;
}

lmi_error need_constant_arguments(Call *call)
{
    const Value *polynomial = NULL;
    bool has_variables = false;
    TRY(find_polynomial(call, &polynomial));
    return polynomial ? call_on_polynomial(call, polynomial) : resolve_arguments(call, &has_variables);
}

lmi_error builtin_call(Call *call)
{
    Machine *m = call->machine;
    const Builtin *builtin = call->builtin;
    if (!call->is_generated && (call->count < builtin->least || call->count > builtin->most))
        return refuse_argument_count(call);
    if (call->wanted > builtin->results)
        return REFUSE(m, RESULT_COUNT, builtin->name, call->wanted);
    TRY(spend(m, 30 + 10 * (double)call->count));
    bool is_done = false;
    if (call->count > 0 && !call->is_generated && call->arguments->kind == VALUE_SYSTEM)
        TRY(call_on_system(call, &is_done));
    if (is_done)
        return LMI_OK;
    bool has_variables = false;
    const Value *polynomial = NULL;
    if (builtin->takes == TAKES_CONSTANTS || builtin->takes == TAKES_CONVEX ||
        builtin->takes == TAKES_AT_POINT)
        TRY(find_polynomial(call, &polynomial));
    if (polynomial)
        return call_on_polynomial(call, polynomial);
    if (builtin->takes == TAKES_CONSTANTS || builtin->takes == TAKES_CONVEX)
        TRY(resolve_arguments(call, &has_variables));
    if (has_variables)
        return builtin->run_on_variables(call);
    bool keeps_mask = builtin->takes == TAKES_ENTRIES && call->arguments->is_mask;
    TRY(builtin->run(call));
    if (keeps_mask)
        call->results->is_mask = true;
    return LMI_OK;
}
