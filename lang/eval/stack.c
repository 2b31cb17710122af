#include "lang/eval/stack.h"

#include <pthread.h>

#include "src/base/index.h"

/* Measuring is slow, so shallow recursion does without. A quarter of the stack, within these bounds, is kept
 * for what the deepest call may need. */
enum { UNMEASURED_BYTES = 32 << 10, LEAST_KEPT = 64 << 10, MOST_KEPT = 1 << 20 };

StackGuard stack_guard_here(void)
{
    return (StackGuard){.mark = (uintptr_t)__builtin_frame_address(0) - UNMEASURED_BYTES};
}

#ifdef HAVE_PTHREAD_GETATTR_NP
/* The low end of this thread's stack, or 0 if it is not known. */
static uintptr_t find_stack(uintptr_t here, size_t *size)
{
    pthread_attr_t attributes;
    void *end = NULL;
    (void)here;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0)
        return 0;
    bool is_known = pthread_attr_getstack(&attributes, &end, size) == 0;
    pthread_attr_destroy(&attributes);
    return is_known ? (uintptr_t)end : 0;
}
#else
/* POSIX tells only the size of a new thread's stack. Little of it is used when this is first asked. */
static uintptr_t find_stack(uintptr_t here, size_t *size)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    bool is_known = pthread_attr_getstacksize(&attributes, size) == 0;
    pthread_attr_destroy(&attributes);
    return is_known ? here + UNMEASURED_BYTES - *size : 0;
}
#endif

/* 0 if it is not known, as on a coroutine's stack. */
static uintptr_t lowest_usable(uintptr_t here)
{
    size_t size = 0;
    uintptr_t end = find_stack(here, &size);
    Index kept = index_max(LEAST_KEPT, index_min((Index)(size / 4), MOST_KEPT));
    return end != 0 && here - end < size ? end + (uintptr_t)kept : 0;
}

bool stack_measure_room(StackGuard *guard)
{
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    if (!guard->is_measured)
        *guard = (StackGuard){lowest_usable(here), true};
    return here > guard->mark;
}
