/* What stands behind an lmi_model, and the frame around each public call. */
#ifndef LMI_API_HANDLE_H
#define LMI_API_HANDLE_H

#include <fenv.h>
#include <locale.h>

#include "src/api/settings.h"
#include "src/base/options.h"
#include "src/io/problem_file.h"

typedef struct Compilation Compilation;

struct lmi_model {
    Context context;
    Arena *arena;
    Arena *compilations; /* a tree of its own, freed after the results that refer to it */
    Arena *stores;       /* another, freed after the compilations */
    Arena *reply;        /* holds the text that was returned last */
    locale_t c_locale;
    Options options;

    Source source;            /* its text is NULL for a standard-form file, and its name before any is open */
    const ProblemFile *file;  /* a standard-form file, or NULL */
    Store *source_store;      /* holds those two */
    Setting *settings;        /* the oldest first */
    const Input *swept;       /* during a sweep, it stands in for the settings of its parameter */
    Compilation *compilation; /* NULL when it is out of date */
    double read_seconds;      /* since the last solve */
    double started;           /* when lmi_start_time_limit was called for the next solve, or 0 */
};

/* Lets the time limit count from `started`. */
void deadline_set(lmi_model *model, double started);

/* Moves a deadline, if there is one, to no sooner than a moment from now. */
void deadline_allow_grace(Context *context);

/* Work between call_begin and call_end runs in the "C" locale and the default floating-point environment. */
typedef struct {
    lmi_model *model;
    locale_t host_locale;
    fenv_t host_arithmetic;
    Arena *arena; /* freed by call_end, unless call_keep has been called */
    bool kept;
    bool takes_stop; /* a request to stop ends with this call, even if that is not by LMI_STOPPED */
} Call;

/* call_end must follow, whatever this returns. */
lmi_error call_begin(lmi_model *model, Call *call);
lmi_error call_end(Call *call, lmi_error error);

/* A store that is freed when the call ends, unless something else holds it by then. */
lmi_error call_new_store(Call *call, Store **out);

/* Lets the call's arena live as long as the model, if the call succeeds. */
void call_keep(Call *call);

/* Lets it live until the next reply instead. */
void call_keep_as_reply(Call *call);

/* The model may be NULL. */
lmi_error refuse_null(lmi_model *model, const char *function, const char *argument);

/* Returns from a public function if an argument is NULL. */
#define REFUSE_NULL(model, argument)                        \
    do {                                                    \
        if (!(argument))                                    \
            return refuse_null(model, __func__, #argument); \
    } while (0)

/* The rest of a public function. `work` may use `call`. */
#define RETURN_CALL(model, work)                \
    Call call;                                  \
    lmi_error begun = call_begin(model, &call); \
    return call_end(&call, begun == LMI_OK ? (work) : begun)

#endif
