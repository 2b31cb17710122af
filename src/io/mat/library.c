#include "src/io/mat/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

/* matio's log handler is process-wide and takes no argument of ours, so these two must be as well. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char complaint[256];

static void record_complaint(int level, const char *message)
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

static bool find_symbol(void *library, const char *name, void *pointer)
{
    void *address = dlsym(library, name);
    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

#define FIND(symbol) is_complete &= find_symbol(library, #symbol, &out->symbol);

static lmi_error load_and_lock(Arena *arena, void **library)
{
    /* HDF5 registers exit handlers, so it has to stay mapped. */
    *library = dlopen(MATIO_SONAME, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (!*library)
        return FAIL(arena_context(arena), NOWHERE, ".mat files need the matio library: %s", dlerror());
    TRY(arena_defer(arena, close_library, *library));
    pthread_mutex_lock(&lock);
    return arena_defer(arena, unlock, &lock);
}

lmi_error matio_acquire(Arena *arena, Matio *out)
{
    void *library = NULL;
    bool is_complete = true;
    TRY(load_and_lock(arena, &library));
    MATIO_FUNCTIONS(FIND)
    if (!is_complete)
        return FAIL(arena_context(arena), NOWHERE, "%s is too old: .mat files need matio 1.5", MATIO_SONAME);
    complaint[0] = '\0';
    /* The handler's message is const from matio 1.5.27 on, and not before. Either type takes a void *. */
    out->Mat_LogInitFunc("lmi", (void *)record_complaint);
    return LMI_OK;
}

lmi_error hdf5_acquire(Arena *arena, Hdf5 *out)
{
    void *library = NULL;
    bool is_complete = true;
    TRY(load_and_lock(arena, &library));
    HDF5_SYMBOLS(FIND)
    if (!is_complete || out->H5open() < 0)
        return FAIL(arena_context(arena), NOWHERE,
                    "%s has no HDF5 1.10 or later, which version 7.3 needs: write the file with `save -v7`",
                    MATIO_SONAME);
    out->H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return LMI_OK;
}

const char *matio_complaint(void)
{
    return complaint[0] ? complaint : NULL;
}
