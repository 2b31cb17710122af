#include "src/linalg/threads.h"

#include <cblas.h>

bool blas_is_reentrant(void)
{
    return openblas_get_parallel() != OPENBLAS_SEQUENTIAL;
}

void blas_use_threads(Index count)
{
    if (openblas_get_num_threads() != count)
        openblas_set_num_threads((int)count);
}

static void restore(void *count)
{
    blas_use_threads(*(Index *)count);
}

lmi_error blas_restore_threads_later(Arena *arena)
{
    Index *count = NULL;
    ALLOCATE(arena, count, 1);
    *count = openblas_get_num_threads();
    return arena_defer(arena, restore, count);
}
