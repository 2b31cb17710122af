#include "src/api/library.h"

#include <dirent.h>
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lang/syntax/spelling.h"
#include "src/api/present/page.h"
#include "src/io/bytes.h"

static const char ending[] = ".lmi";

static char own_folder[PATH_MAX];

#ifdef HAVE_PROC_SELF
/* The file of a line "START-END MODE OFFSET DEVICE INODE FILE", if the line covers the address. */
static const char *file_mapped_at(const char *line, uintptr_t address)
{
    char *rest = NULL;
    bool covers = strtoull(line, &rest, 16) <= address && address < strtoull(rest + 1, NULL, 16);
    return covers ? strchr(line, '/') : NULL;
}

/* This code lies in liblmi or in the command. Unlike dladdr, the kernel gives that file's full path, whatever
 * links or working folder it was loaded through. */
static const char *find_own_file(char line[2 * PATH_MAX])
{
    const char *file = NULL;
    FILE *maps = fopen("/proc/self/maps", "re");
    if (!maps)
        return NULL;
    while (!file && fgets(line, 2 * PATH_MAX, maps))
        file = file_mapped_at(line, (uintptr_t)ending);
    (void)fclose(maps);
    return file;
}
#else
static const char *find_own_file(char line[2 * PATH_MAX])
{
    Dl_info own;
    return dladdr(ending, &own) && strchr(own.dli_fname, '/') ? realpath(own.dli_fname, line) : NULL;
}
#endif

static void find_own_folder(void)
{
    char line[2 * PATH_MAX];
    const char *file = find_own_file(line);
    if (!file)
        return;
    (void)snprintf(own_folder, sizeof own_folder, "%.*s", (int)(strrchr(file, '/') - file), file);
    if (path_has_ending(own_folder, "/.libs")) /* where libtool builds */
        *strrchr(own_folder, '/') = '\0';
}

lmi_error library_folder(Arena *arena, const char **folder)
{
    /* Way k starts k folders up: from a build folder, from bin or lib, and from lib/x86_64-linux-gnu. */
    static const char *const ways[] = {"models", "share/" PACKAGE "/models", "share/" PACKAGE "/models"};
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    *folder = getenv("LMI_MODELS");
    if (*folder && **folder)
        return LMI_OK;

    pthread_once(&once, find_own_folder);
    size_t length = strlen(own_folder);
    for (size_t k = 0; own_folder[0] && k < sizeof ways / sizeof *ways; k++) {
        *folder = arena_format(arena, "%.*s/%s", (int)length, own_folder, ways[k]);
        if (!*folder)
            return LMI_NO_MEMORY;
        if (access(*folder, X_OK) == 0)
            return LMI_OK;
        while (length > 0 && own_folder[--length] != '/')
            continue;
    }
    *folder = INSTALLED_MODELS;
    return LMI_OK;
}

lmi_error library_find(Arena *arena, const char *name, const char **path)
{
    const char *folder = NULL;
    TRY(library_folder(arena, &folder));
    const char *candidate = arena_format(arena, "%s/%s%s", folder, name, ending);
    if (!candidate)
        return LMI_NO_MEMORY;
    *path = access(candidate, F_OK) == 0 ? candidate : NULL;
    return LMI_OK;
}

static int is_model(const struct dirent *entry)
{
    return path_has_ending(entry->d_name, ending);
}

static lmi_error copy_names(Arena *arena, struct dirent **entries, Library *library)
{
    ALLOCATE(arena, library->names, library->count);
    for (Index k = 0; k < library->count; k++) {
        const char *name = entries[k]->d_name;
        library->names[k] = arena_format(arena, "%.*s", (int)(strlen(name) - strlen(ending)), name);
        if (!library->names[k])
            return LMI_NO_MEMORY;
    }
    return LMI_OK;
}

lmi_error library_list(Arena *arena, Library *out)
{
    struct dirent **entries = NULL;
    TRY(library_folder(arena, &out->folder));
    out->count = index_max(scandir(out->folder, &entries, is_model, alphasort), 0);
    lmi_error error = copy_names(arena, entries, out);
    for (Index k = 0; k < out->count; k++)
        free(entries[k]);
    free(entries);
    return error;
}

lmi_error library_refuse(Arena *arena, const char *message, const char *typed)
{
    Diagnostic *diagnostic = &arena_context(arena)->diagnostic;
    Library library;
    Spelling spelling = {.typed = typed};
    Page akin = {.arena = arena};
    TRY(message ? library_list(arena, &library) : LMI_NO_MEMORY);
    for (Index k = 0; k < library.count; k++) {
        spelling_consider(&spelling, library.names[k]);
        if (strcasestr(library.names[k], typed))
            page_print(&akin, "%s%s", akin.size > 0 ? ", " : "", library.names[k]);
    }
    diagnostic_set(diagnostic, NOWHERE, "%s%s", message, spelling_hint(&spelling).text);
    if (library.count == 0)
        diagnostic_add_line(diagnostic, "note: there are no models in %s", library.folder);
    else if (akin.size > 0 && !akin.failed)
        diagnostic_add_line(diagnostic, "note: the library has %s", akin.text);
    else
        diagnostic_add_line(diagnostic, "note: `lmi models` lists the library");
    return LMI_BAD_INPUT;
}
