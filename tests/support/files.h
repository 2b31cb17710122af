/* Files for a test. They live in a folder of its own, which goes when the test passes. */
#ifndef LMI_TESTS_SUPPORT_FILES_H
#define LMI_TESTS_SUPPORT_FILES_H

#include <string.h>

#include "src/sdp/problem.h"
#include "tests/unit/harness.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

#define ASSERT_CONTAINS(text, part) ck_assert_msg(strstr(text, part), "\"%s\" is not in: %.1500s", part, text)

bool starts_with(const char *text, const char *start);
int occurrences(const char *text, const char *part);

/* The root of the source tree, as an absolute path. */
const char *source_root(void);
const char *source_path(const char *name);

/* The files of the source tree that match a lasting pattern, which may have braces. If none does, the pattern
 * itself is the only path, so that its test fails. The count may be asked for before any test runs. */
int source_file_count(const char *pattern);
const char *source_file(const char *pattern, int number);

const char *scratch_folder(void);
const char *scratch_path(const char *name);
int scratch_file_count(void);

/* Each returns the new file's path. */
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
const char *scratch_text(const char *name, const char *text);

const char *file_text(const char *path);

/* The problem in a standard-form file. */
lmi_error read_problem(Arena *arena, const char *path, Problem *out);

/* The last error in the test's context. */
const Diagnostic *test_diagnostic(void);

#endif
