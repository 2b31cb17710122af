#include "src/base/openmp.h"

#include <dlfcn.h>
#include <string.h>

static int exchange(const char *getter_name, const char *setter_name, int value)
{
    void *getter = dlsym(RTLD_DEFAULT, getter_name);
    void *setter = dlsym(RTLD_DEFAULT, setter_name);
    if (!getter || !setter)
        return value;
    int (*get)(void) = NULL;
    void (*set)(int) = NULL;
    memcpy((void *)&get, (void *)&getter, sizeof get);
    memcpy((void *)&set, (void *)&setter, sizeof set);
    int old = get();
    set(value);
    return old;
}

int openmp_set_threads(int count)
{
    return exchange("omp_get_max_threads", "omp_set_num_threads", count);
}

int openmp_set_active_levels(int levels)
{
    return exchange("omp_get_max_active_levels", "omp_set_max_active_levels", levels);
}
