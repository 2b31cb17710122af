#include "tests/support/files.h"

#include <dirent.h>
#include <ftw.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "src/io/problem_file.h"

enum { MOST_OPEN_FOLDERS = 8, MOST_PATTERNS = 32 };

static char *folder;

static char *joined(const char *parent, const char *name)
{
    char *path = arena_format(test_arena, "%s/%s", parent, name);
    if (!path)
        abort();
    return path;
}

bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (text = strstr(text, part); text; text = strstr(text + 1, part))
        count++;
    return count;
}

const char *source_root(void)
{
    static char root[PATH_MAX];
    const char *given = getenv("srcdir");
    if (!root[0] && !realpath(given ? given : ".", root))
        abort();
    return root;
}

const char *source_path(const char *name)
{
    return joined(source_root(), name);
}

static const glob_t *matches_of(const char *pattern)
{
    static const char *patterns[MOST_PATTERNS];
    static glob_t matches[MOST_PATTERNS];
    int k = 0;
    while (k < MOST_PATTERNS && patterns[k] && strcmp(patterns[k], pattern) != 0)
        k++;
    if (k == MOST_PATTERNS)
        abort();
    if (!patterns[k]) {
        char path[2 * PATH_MAX];
        (void)snprintf(path, sizeof path, "%s/%s", source_root(), pattern);
        if (glob(path, GLOB_BRACE | GLOB_NOCHECK, NULL, &matches[k]) != 0)
            abort();
        patterns[k] = pattern;
    }
    return &matches[k];
}

int source_file_count(const char *pattern)
{
    return (int)matches_of(pattern)->gl_pathc;
}

const char *source_file(const char *pattern, int number)
{
    return matches_of(pattern)->gl_pathv[number];
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void remove_folder(void *path)
{
    nftw(path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
}

const char *scratch_folder(void)
{
    if (!folder) {
        const char *parent = getenv("TMPDIR");
        folder = mkdtemp(joined(parent ? parent : P_tmpdir, "lmi-test-XXXXXX"));
        if (!folder || arena_defer(test_arena, remove_folder, folder) != LMI_OK)
            abort();
    }
    return folder;
}

const char *scratch_path(const char *name)
{
    return joined(scratch_folder(), name);
}

int scratch_file_count(void)
{
    DIR *entries = opendir(scratch_folder());
    int count = 0;
    if (!entries)
        abort();
    for (const struct dirent *entry = readdir(entries); entry; entry = readdir(entries))
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    closedir(entries);
    return count;
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
        abort();
    return path;
}

const char *scratch_text(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

const char *file_text(const char *path)
{
    Bytes bytes;
    ASSERT_OK(bytes_read(test_arena, path, &bytes));
    return bytes.data;
}

const Diagnostic *test_diagnostic(void)
{
    return &arena_context(test_arena)->diagnostic;
}

lmi_error read_problem(Arena *arena, const char *path, Problem *out)
{
    ProblemFile file;
    TRY(problem_read(arena, path, &file));
    *out = file.problem;
    return LMI_OK;
}
