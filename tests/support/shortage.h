/* Runs some work again and again, and fails one of its allocations each time. The work must then end in
 * LMI_NO_MEMORY, and otherwise in LMI_OK. In a sanitized build each request to an arena is an allocation, and
 * LeakSanitizer sees what a failure leaves. */
#ifndef LMI_TESTS_SUPPORT_SHORTAGE_H
#define LMI_TESTS_SUPPORT_SHORTAGE_H

#include "src/base/arena.h"

/* Each fails the first allocation, then the second, until a run completes. A run gets a new arena or model.
 */
void fail_each_allocation(lmi_error (*work)(Arena *arena, const void *subject), const void *subject);
void fail_each_allocation_of_model(lmi_error (*work)(lmi_model *model, const void *subject),
                                   const void *subject);

/* For long work in a context that exists already: about `count` failures, spread evenly. */
void fail_some_allocations(Context *context, long count, lmi_error (*work)(const void *subject),
                           const void *subject);

#endif
