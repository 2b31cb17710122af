#include "tests/support/shortage.h"

#include <stdlib.h>

#include "src/api/handle.h"
#include "tests/support/files.h"

typedef struct {
    long due; /* the allocation that fails, counted from 1 */
    atomic_long made;
} Shortage;

static void *allocate_unless_due(size_t size, void *user)
{
    Shortage *shortage = user;
    return ++shortage->made == shortage->due ? NULL : calloc(1, size);
}

static void start_run(Shortage *shortage, long due, Context *context)
{
    shortage->due = due;
    shortage->made = 0;
    context->allocate = allocate_unless_due;
    context->allocate_user = shortage;
}

/* Returns whether an allocation failed. */
static bool end_run(const Shortage *shortage, Context *context, lmi_error error)
{
    bool failed = shortage->due > 0 && shortage->made >= shortage->due;
    context->allocate = NULL;
    context->allocate_user = NULL;
    ck_assert_msg(shortage->made > 0, "the work allocates nothing");
    ck_assert_msg(error == (failed ? LMI_NO_MEMORY : LMI_OK),
                  "error %d, with allocation %ld of %ld due to fail: %s", (int)error, shortage->due,
                  (long)shortage->made, context->diagnostic.message);
    return failed;
}

void fail_each_allocation(lmi_error (*work)(Arena *arena, const void *subject), const void *subject)
{
    bool failed = true;
    for (long due = 1; failed; due++) {
        Shortage shortage;
        Context context = {0};
        Arena *arena = NULL;
        start_run(&shortage, due, &context);
        lmi_error error = arena_new(&context, &arena);
        error = error ? error : work(arena, subject);
        arena_free(arena);
        failed = end_run(&shortage, &context, error);
    }
}

void fail_each_allocation_of_model(lmi_error (*work)(lmi_model *model, const void *subject),
                                   const void *subject)
{
    bool failed = true;
    for (long due = 1; failed; due++) {
        Shortage shortage;
        lmi_model *model = lmi_model_new();
        start_run(&shortage, due, &model->context);
        failed = end_run(&shortage, &model->context, work(model, subject));
        if (failed)
            ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "out of memory");
        lmi_model_free(model);
    }
}

void fail_some_allocations(Context *context, long count, lmi_error (*work)(const void *subject),
                           const void *subject)
{
    Shortage shortage;
    start_run(&shortage, 0, context);
    end_run(&shortage, context, work(subject));
    long needed = shortage.made;
    for (long due = 1; due <= needed; due += 1 + needed / count) {
        start_run(&shortage, due, context);
        end_run(&shortage, context, work(subject));
    }
}
