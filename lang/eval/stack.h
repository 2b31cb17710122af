/* A guard against deep recursion, for a host that runs the library on a thread with a small stack. */
#ifndef LMI_LANG_EVAL_STACK_H
#define LMI_LANG_EVAL_STACK_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uintptr_t mark; /* there is room above this address */
    bool is_measured;
} StackGuard;

StackGuard stack_guard_here(void);
bool stack_measure_room(StackGuard *guard);

static inline bool stack_has_room(StackGuard *guard)
{
    return (uintptr_t)__builtin_frame_address(0) > guard->mark || stack_measure_room(guard);
}

#endif
