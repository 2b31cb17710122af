#include "tests/command/case.h"
#include "tests/support/files.h"

#define ADMM_LIMITS " --tol 1e-6 --max-iter 200000"

/* Each core case runs under every row, in both forms. */
static const struct {
    const char *options;
    double tolerance;
} methods[] = {
    {"--method primal" ADMM_LIMITS, 1e-3},
    {"--method primal --chordal off" ADMM_LIMITS, 1e-3},
    {"--method dual" ADMM_LIMITS, 1e-3},
    {"--method dual --chordal off" ADMM_LIMITS, 1e-3},
    {"--method hsde" ADMM_LIMITS, 1e-3},
    {"--method ipm", 0},
    {"--method lowrank", 1e-3},
};

static const char *const forms[] = {"primal", "dual"};

static const char ALL_CASES[] = "{models,examples,tests/cases,tests/cases/*,tests/cases/*/*}/*.lmi";

REPEATED_TEST(every_case_holds_by_default, source_file_count(ALL_CASES))
{
    case_run(source_file(ALL_CASES, _i), "", 0);
}

REPEATED_TEST(core_cases_hold_in_every_form_and_method,
              source_file_count(CORE_CASES) * COUNT_OF(forms) * COUNT_OF(methods))
{
    int variant = _i / source_file_count(CORE_CASES);
    int method = variant / COUNT_OF(forms);
    const char *options =
        arena_format(test_arena, "--form %s %s", forms[variant % COUNT_OF(forms)], methods[method].options);
    case_run(source_file(CORE_CASES, _i % source_file_count(CORE_CASES)), options, methods[method].tolerance);
}
