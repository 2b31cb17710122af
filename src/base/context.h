/* What the library knows of its host: how to get memory, where errors go, and when to stop. */
#ifndef LMI_BASE_CONTEXT_H
#define LMI_BASE_CONTEXT_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "src/base/clock.h"
#include "src/base/diagnostic.h"
#include "src/base/index.h"
#include "src/lmi.h"

/* Returns an error to the caller. Arenas own all resources, so nothing needs releasing first. */
#define TRY(call)                     \
    do {                              \
        lmi_error try_error = (call); \
        if (try_error != LMI_OK)      \
            return try_error;         \
    } while (0)

typedef struct ReadFiles ReadFiles;
typedef struct Team Team;

/* All zeros is a valid context. */
typedef struct {
    /* Stands in for calloc(1, size) when set. What it returns is given to free. */
    void *(*allocate)(size_t size, void *user);
    void *allocate_user;
    lmi_progress_callback progress;
    void *progress_user;
    atomic_bool stop_requested; /* may be set from a signal handler or another thread */
    double deadline;            /* by clock_seconds, or 0 for none */
    bool defers_stop;           /* while a result is put together, which a stop must not lose */
    atomic_long held_bytes;     /* by all its arenas */
    atomic_long allowed_bytes;  /* the most that was found to fit in memory */
    ReadFiles *read_files;      /* those that no output may replace, or NULL if no list is kept */
    Team *team;                 /* the threads of the solve that is running, or NULL */
    Diagnostic diagnostic;
} Context;

/* LMI_STOPPED once a stop is requested or the deadline has passed. It is cheap enough for each line of a
 * file, and any thread may call it. */
static inline lmi_error context_check(const Context *context)
{
    bool is_due = context->stop_requested || (context->deadline > 0 && clock_seconds() >= context->deadline);
    return is_due && !context->defers_stop ? LMI_STOPPED : LMI_OK;
}

/* As context_check, for a loop whose steps are too short to read the clock in each. */
static inline lmi_error check_at_step(const Context *context, Index step)
{
    enum { STEPS_BETWEEN_CHECKS = 1024 };
    return step % STEPS_BETWEEN_CHECKS == 0 ? context_check(context) : LMI_OK;
}

/* Returns the setting before, for the caller to restore. */
static inline bool context_defer_stop(Context *context, bool defers)
{
    bool before = context->defers_stop;
    context->defers_stop = defers;
    return before;
}

/* The status of work that ended in LMI_STOPPED. */
static inline lmi_status context_stop_status(const Context *context)
{
    return context->stop_requested ? LMI_INTERRUPTED : LMI_TIME_LIMIT;
}

static inline const char *context_stop_reason(const Context *context)
{
    return context->stop_requested ? "interrupted" : "the time limit was reached";
}

#endif
