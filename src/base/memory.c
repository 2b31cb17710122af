#include "src/base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "src/base/number.h"

static double limit_in_file(const char *path)
{
    char line[32] = "";
    double limit = INFINITY;
    FILE *file = fopen(path, "re");
    if (!file)
        return limit;
    if (fgets(line, sizeof line, file))
        number_parse(line, line + strlen(line), &limit);
    (void)fclose(file);
    return limit;
}

double memory_limit(void)
{
    double limit = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit own;
    if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
        limit = fmin(limit, (double)own.rlim_cur);
    limit = fmin(limit, limit_in_file("/sys/fs/cgroup/memory.max"));
    return fmin(limit, limit_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
}
