#include "src/linalg/threads.h"

#include <cblas.h>
#include <pthread.h>

#include "src/base/openmp.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Index borrowers;
static int host_count; /* as the first borrower found it */

bool blas_is_reentrant(void)
{
    return openblas_get_parallel() != OPENBLAS_SEQUENTIAL;
}

bool blas_needs_openmp(void)
{
    if (openblas_get_parallel() != OPENBLAS_OPENMP)
        return false;
    int count = openmp_set_threads(1);
    openmp_set_threads(count);
    return count > 1;
}

/* With OpenMP, each calling thread has a count of its own. */
static void set_count(int count)
{
    if (openblas_get_num_threads() != count || openblas_get_parallel() == OPENBLAS_OPENMP)
        openblas_set_num_threads(count);
}

void blas_use_threads(Index count)
{
    pthread_mutex_lock(&lock);
    set_count(borrowers > 1 ? 1 : (int)count);
    pthread_mutex_unlock(&lock);
}

static void give_back(void *unused)
{
    (void)unused;
    pthread_mutex_lock(&lock);
    if (--borrowers == 0)
        set_count(host_count);
    pthread_mutex_unlock(&lock);
}

lmi_error blas_restore_threads_later(Arena *arena)
{
    pthread_mutex_lock(&lock);
    if (borrowers++ == 0)
        host_count = openblas_get_num_threads();
    pthread_mutex_unlock(&lock);
    return arena_defer(arena, give_back, NULL);
}
