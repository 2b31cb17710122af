/* The table of options, as a host sees it. */
#include "src/api/handle.h"

const lmi_option *lmi_option_at(int64_t k)
{
    static const lmi_option options[] = {
#define OPTION(field, flag, kind, argument, least, most, help) {flag, argument, help},
#include "src/base/options.def"
#undef OPTION
    };
    return (uint64_t)k < sizeof options / sizeof *options ? &options[k] : NULL;
}

static lmi_error set_option(lmi_model *model, const char *name, const char *value)
{
    TRY(options_set(&model->context, &model->options, name, value ? value : ""));
    if (model->started > 0)
        deadline_set(model, model->started);
    return LMI_OK;
}

lmi_error lmi_set_option(lmi_model *model, const char *name, const char *value)
{
    REFUSE_NULL(model, name);
    RETURN_CALL(model, set_option(model, name, value));
}
