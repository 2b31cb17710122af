/* As it is loaded, OpenBLAS starts a thread for each processor, and each maps a buffer of 128 MiB. Where
 * `ulimit -v` leaves no room for them all, it tries for ever. Only the environment can ask for fewer, so the
 * command then starts itself anew, before any library has been set up. A solve adds the threads that fit. */
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef HAVE_GNU_LOADER
enum { MOST_VARIABLES = 4096 };

/* One thread's buffer and stack, eight times over. */
#define ROOM_FOR_A_THREAD ((rlim_t)1 << 30)

static void restart_if_cramped(int count, char **words, char **environment)
{
    static char setting[] = "OPENBLAS_NUM_THREADS=1";
    static char *changed[MOST_VARIABLES + 2] = {setting};
    struct rlimit limit;
    (void)count;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
        limit.rlim_cur / ROOM_FOR_A_THREAD >= (rlim_t)sysconf(_SC_NPROCESSORS_ONLN))
        return;
    for (int k = 0; environment[k]; k++) {
        if (k == MOST_VARIABLES || strncmp(environment[k], setting, strlen(setting) - 1) == 0)
            return;
        changed[k + 1] = environment[k];
    }
    (void)execve("/proc/self/exe", words, changed);
}

__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(int, char **, char **) = restart_if_cramped;
#endif
