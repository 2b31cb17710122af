#include "src/io/mat/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* matio's log handler is process-wide and takes no argument of ours, so these two must be as well. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char complaint[256];

static void record_complaint(int level, char *message)
{
    bool serious = level & ((MATIO_LOG_LEVEL_ERROR) | (MATIO_LOG_LEVEL_CRITICAL));
    bool about_an_object = strstr(message, "is not a supported class");
    if (serious && !about_an_object && !complaint[0])
        (void)snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(message, "\n"), message);
}

static void unlock(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

static void close_library(void *library)
{
    dlclose(library);
}

static bool find_function(void *library, const char *name, void *pointer)
{
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

lmi_error matio_acquire(Arena *arena, Matio *out)
{
    /* HDF5 registers exit handlers, so it has to stay mapped. */
    void *library = dlopen(MATIO_SONAME, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (!library)
        return FAIL(arena_context(arena), NOWHERE, ".mat files need the matio library: %s", dlerror());
    TRY(arena_defer(arena, close_library, library));

    bool complete = true;
#define MATIO_FIND(function) complete &= find_function(library, #function, &out->function);
    MATIO_FUNCTIONS(MATIO_FIND)
#undef MATIO_FIND
    if (!complete)
        return FAIL(arena_context(arena), NOWHERE, "%s is too old: .mat files need matio 1.5", MATIO_SONAME);

    pthread_mutex_lock(&lock);
    TRY(arena_defer(arena, unlock, &lock));
    complaint[0] = '\0';
    out->Mat_LogInitFunc("lmi", record_complaint);
    return LMI_OK;
}

const char *matio_complaint(void)
{
    return complaint[0] ? complaint : NULL;
}
