/* The options of a solve, generated from options.def. All zeros are the defaults. */
#ifndef LMI_BASE_OPTIONS_H
#define LMI_BASE_OPTIONS_H

#include "src/base/context.h"

typedef enum { FORM_AUTO, FORM_PRIMAL, FORM_DUAL } Form;
typedef enum {
    METHOD_AUTO,
    METHOD_ADMM,
    METHOD_PRIMAL,
    METHOD_DUAL,
    METHOD_HSDE,
    METHOD_IPM,
    METHOD_LOWRANK
} Method;

static inline bool method_is_admm(Method method)
{
    return method >= METHOD_ADMM && method <= METHOD_HSDE;
}

typedef enum { ARITHMETIC_AUTO, ARITHMETIC_DOUBLE, ARITHMETIC_DOUBLE_DOUBLE } PrecisionChoice;
typedef enum { SWITCH_ON, SWITCH_OFF } Switch;

#define OPTION_TYPE_CHOICE unsigned
#define OPTION_TYPE_SWITCH bool
#define OPTION_TYPE_COUNT Index
#define OPTION_TYPE_NUMBER double

typedef struct {
#define OPTION(field, flag, kind, argument, least, most, help) OPTION_TYPE_##kind field;
#include "src/base/options.def"
#undef OPTION

    struct Reuse *reuse;   /* what earlier solves have left for this one, or NULL */
    bool is_step;          /* of a bisection, which leaves less time for each */
    Index undecided_steps; /* of that bisection, so far */
    bool skips_conflict;   /* any certificate will do, however many constraints it uses */
    bool has_exact_data;   /* what looks rounded in the problem leaves room for that itself */
    bool is_sketch;        /* only a rough optimum is wanted, with no verdict on it */
} Options;

/* Sets the option whose flag is `name` (without dashes) from its text. */
lmi_error options_set(Context *context, Options *options, const char *name, const char *value);

const char *form_name(Form form);
const char *method_name(Method method);

#endif
