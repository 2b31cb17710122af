#include <math.h>
#include <stdlib.h>

#include "tests/command/case.h"
#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

static const char *const forms[] = {"primal", "dual"};
static const char *const splits[] = {"", "--decompose", "--decompose --merge off"};
static const char *const files[] = {"p.dat-s", "p.mat", "p.cbf"};

static json_t *reply_to(int code, const char *arguments)
{
    Finished run = run_lmi(arena_format(test_arena, "%s --json", arguments));
    ck_assert_msg(run.code == code, "lmi %s: exit %d. %.500s %.500s", arguments, run.code, run.errors,
                  run.output);
    return parse_object(run.output);
}

static double number_after(const char *text, const char *start)
{
    const char *found = strstr(text, start);
    return found ? strtod(found + strlen(start), NULL) : NAN;
}

/* CSDP's exit code 3 stands for a solution of slightly less than full accuracy. */
static double value_by_csdp(const char *title, const char *file)
{
    const char *arguments = arena_format(test_arena, "csdp %s", file);
    Finished run = process_finish(process_start("/usr/bin/env", scratch_folder(), arguments, -1));
    ck_assert_msg(run.code != 127, "this test needs csdp, from Debian's coinor-csdp");
    ck_assert_msg(run.code == 0 || run.code == 3, "%s: csdp ends with %d", title, run.code);
    return number_after(run.output, "Primal objective value:");
}

/* A case without an objective states no value. */
static void assert_value(const char *title, double value, double wanted)
{
    ck_assert_msg(isnan(wanted) || fabs(value - wanted) <= 1e-5 * fmax(fabs(wanted), 1),
                  "%s: %.9g, expected %.9g", title, value, wanted);
}

REPEATED_TEST(exports_of_core_cases_keep_their_value,
              source_file_count(CORE_CASES) * COUNT_OF(forms) * COUNT_OF(splits))
{
    const char *path = source_file(CORE_CASES, _i % source_file_count(CORE_CASES));
    int variant = _i / source_file_count(CORE_CASES);
    double wanted = number_after(file_text(path), "# expect objective:");
    for (int k = 0; k < COUNT_OF(files); k++) {
        const char *command =
            arena_format(test_arena, "export '%s' --form %s %s -o %s", path, forms[variant % COUNT_OF(forms)],
                         splits[variant / COUNT_OF(forms)], files[k]);
        double sign = number_at(reply_to(0, command), "sign");
        json_t *result = parse_object(run_lmi(arena_format(test_arena, "solve %s --json", files[k])).output);
        ck_assert_msg(strcmp(text_at(result, "status"), "optimal") == 0, "%s: %s %s", command,
                      text_at(result, "status"), text_at(result, "message"));
        assert_value(command, sign * number_at(result, "objective"), wanted);
        if (strstr(files[k], ".dat-s"))
            assert_value(arena_format(test_arena, "csdp after %s", command),
                         sign * value_by_csdp(command, files[k]), wanted);
    }
}

/* A path is bipartite, so its best cut takes all 29 edges. Its cliques are those edges. */
#define PATH_CUT "maxcut --set 'W=toeplitz([0, 1, zeros(1, 28)])'"

TEST(a_decomposed_export_counts_its_cliques)
{
    json_t *apart = reply_to(0, "export " PATH_CUT " --decompose --merge off -o p.dat-s");
    ck_assert_double_eq(number_at(apart, "cliques/count"), 29);
    ck_assert(number_at(apart, "cliques/smallest") == 2 && number_at(apart, "cliques/largest") == 2);
    assert_value("path", number_at(apart, "sign") * value_by_csdp("path", "p.dat-s"), 29);
    ASSERT_CONTAINS(run_lmi("export " PATH_CUT " --decompose --merge off -o p.cbf").output,
                    "29 cliques, of order 2.");
    ck_assert_double_gt(number_at(reply_to(0, "export " PATH_CUT " --decompose -o p.cbf"), "cliques/count"),
                        1);
    ck_assert_ptr_null(value_at(reply_to(0, "export " PATH_CUT " -o p.cbf"), "cliques"));
    ASSERT_CONTAINS(run_lmi("export lyapunov --decompose -o p.cbf").output, "no block was split");
}

TEST(a_problem_goes_from_each_format_to_the_next)
{
    static const char *const chain[] = {"a.mat.gz", "b.cbf.gz", "c.dat-s.gz", "d.CBF", "e.mat", "f.dat-s"};
    const char *from = source_path("tests/cases/files/cbf_both_kinds_of_block.cbf");
    double sign = 1;
    for (int k = 0; k < COUNT_OF(chain); from = chain[k++]) {
        sign *= number_at(reply_to(0, arena_format(test_arena, "export '%s' -o %s", from, chain[k])), "sign");
        json_t *result = reply_to(0, arena_format(test_arena, "solve %s", chain[k]));
        assert_value(chain[k], sign * number_at(result, "objective"), 11.280224);
    }
    ck_assert_int_eq(process_finish(process_start("/usr/bin/env", scratch_folder(), "gzip -t *.gz", -1)).code,
                     0);
    ck_assert_int_eq(scratch_file_count(), COUNT_OF(chain));
}

static const struct {
    const char *model;
    const char *status, *opposite;
} verdicts[] = {
    {"var X : psd(2)\nminimize trace(X)\nX(1, 1) + X(2, 2) + X(1, 2) == -1\n", "infeasible", "unbounded"},
    {"var t, s\nminimize t\n[-t, 1; 1, s] >= 0\ns <= 1\n", "unbounded", "infeasible"},
};

REPEATED_TEST(a_verdict_changes_only_where_the_account_says_so,
              COUNT_OF(verdicts) * COUNT_OF(forms) * COUNT_OF(files))
{
    int row = _i % COUNT_OF(verdicts);
    int variant = _i / COUNT_OF(verdicts);
    const char *file = files[variant / COUNT_OF(forms)];
    scratch_text("m.lmi", verdicts[row].model);
    Finished run = run_lmi(
        arena_format(test_arena, "export m.lmi --form %s -o %s", forms[variant % COUNT_OF(forms)], file));
    bool swapped = strstr(run.output, "change places") != NULL;
    ck_assert(run.code == 0 && !(swapped && strstr(file, ".cbf")));
    json_t *result = reply_to(1, arena_format(test_arena, "solve %s", file));
    ck_assert_str_eq(text_at(result, "status"), swapped ? verdicts[row].opposite : verdicts[row].status);
}

/* |x1| <= x0 and x0 = -1. The multipliers of the cone and of x0 + 1 = 0 cancel in x0. */
TEST(a_conflict_in_a_cbf_file_names_its_cones_and_lines)
{
    scratch_text("p.cbf",
                 "VER\n1\nOBJSENSE\nMIN\nVAR\n2 1\nQ 2\nCON\n1 1\nL= 1\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 1\n");
    json_t *conflict = value_at(reply_to(1, "solve p.cbf"), "conflict");
    ck_assert_int_eq(json_array_size(conflict), 2);
    ck_assert(number_at(conflict, "0/line") == 7 && number_at(conflict, "1/line") == 10);
    ck_assert_str_eq(text_at(conflict, "1/kind"), "equality");
    ck_assert_double_eq_tol(number_at(conflict, "0/multiplier/0/0"), 1, 1e-6);
    ck_assert_double_eq_tol(number_at(conflict, "1/multiplier"), -1, 1e-6);
    ASSERT_CONTAINS(run_lmi("solve p.cbf").output, "(line 7): second-order cone of size 2");
}

TEST(a_sedumi_file_lists_its_variables_and_equalities)
{
    scratch_text(
        "p.cbf",
        "VER\n1\nOBJSENSE\nMIN\nVAR\n4 2\nF 1\nQ 3\nCON\n1 1\nL= 1\nACOORD\n1\n0 1 1\nBCOORD\n1\n0 1\n");
    reply_to(0, "export p.cbf -o p.mat");
    const char *listing = run_lmi("check p.mat").output;
    ASSERT_CONTAINS(listing, "minimize, with 4 unknowns and 2 constraints");
    ASSERT_CONTAINS(listing, "vector(1), free");
    ASSERT_CONTAINS(listing, "block 2: second-order cone of size 3");
    const char *report = run_lmi("solve p.mat").output;
    ASSERT_CONTAINS(report, "block 2: second-order cone of size 3");
    ASSERT_CONTAINS(report, "A*x == b: 1 equality");
}
