/* A text case: a .lmi file that states its own answer in comments, as tests/cases/README.md describes. */
#ifndef LMI_TESTS_COMMAND_CASE_H
#define LMI_TESTS_COMMAND_CASE_H

#define CORE_CASES "tests/cases/core/*.lmi"

/* Solves the case with ./lmi and more options, and fails the test unless it gets the stated answer. The
 * case's tolerance is loosened to `least_tolerance`. */
void case_run(const char *path, const char *options, double least_tolerance);

/* The same for a case anywhere, which messages call `title`. */
void case_run_as(const char *title, const char *path, const char *options, double least_tolerance);

#endif
