#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

/* The least t is the largest eigenvalue, 3. */
static const char eigenvalue_model[] = "param M : symmetric(n) = [2 1; 1 2]\n"
                                       "var t\n"
                                       "minimize t\n"
                                       "bound: t*I >= M\n"
                                       "report twice = 2*M\n";

/* Takes far longer than any test waits, since its tolerance cannot be met. */
static const char endless_solve[] = "solve maxcut --set 'W=toeplitz([0, rand(1, 299)])' --method dual --tol "
                                    "1e-15 --max-iter 1e12 --json -o r.json";

static Finished expect_exit(int code, const char *arguments)
{
    scratch_text("m.lmi", eigenvalue_model);
    Finished run = run_lmi(arguments);
    ck_assert_msg(run.code == code, "lmi %s: exit %d, expected %d: %.1000s", arguments, run.code, code,
                  run.errors);
    return run;
}

TEST(help_lists_commands_and_options)
{
    const char *help = expect_exit(0, "--help").output;
    ASSERT_CONTAINS(help, "lmi export INPUT -o FILE");
    ASSERT_CONTAINS(help, "--set NAME=EXPR");
    ASSERT_CONTAINS(help, "--time-limit SECONDS");
    ASSERT_CONTAINS(expect_exit(0, "--version").output, lmi_version());
}

static const struct {
    const char *arguments, *message;
} misuses[] = {
    {"", "command is missing"},
    {"slove m.lmi", "no command \"slove\""},
    {"solve", "input is missing"},
    {"solve m.lmi other.lmi", "too many"},
    {"solve m.lmi --tolerance 1", "did you mean --tol"},
    {"solve m.lmi --tol", "needs a value"},
    {"solve m.lmi --tol=fine", "--tol takes"},
    {"solve m.lmi --help=1", "takes no value"},
    {"solve m.lmi --set M", "NAME=EXPR"},
    {"solve m.lmi --set nothing=1", "nothing"},
    {"solve m.lmi --data absent.mat", "absent.mat"},
    {"solve m.lmi --graph M=m.lmi", "Gset"},
    {"solve m.lmi -o r.txt", ".json or .sol"},
    {"solve m.lmi -o absent/r.json", "cannot write"},
    {"solve absent", "`lmi models` lists the library"},
    {"solve hinf", "the library has descriptor_hinf_norm, hinf_norm, "},
    {"solve lyapunow", "did you mean lyapunov"},
    {"solve ./", "cannot read"},
    {"solve plant.mat", "plant.mat"},
    {"check m.lmi -o r.json", "no -o"},
    {"export m.lmi", "-o is missing"},
    {"export m.lmi -o p.txt", ".dat-s, .mat or .cbf"},
    {"export m.lmi -o absent/p.cbf", "cannot write"},
    {"export m.lmi -o p.cbf --decompose --chordal off", "--chordal off"},
    {"solve m.lmi --decompose", "no --decompose"},
};

REPEATED_TEST(misuse_gets_one_message_and_one_object, COUNT_OF(misuses))
{
    Finished plain = expect_exit(2, misuses[_i].arguments);
    ASSERT_CONTAINS(plain.errors, misuses[_i].message);
    ck_assert_str_eq(plain.output, "");

    Finished scripted = expect_exit(2, arena_format(test_arena, "%s --json", misuses[_i].arguments));
    json_t *error = parse_object(scripted.output);
    ck_assert_str_eq(text_at(error, "status"), "error");
    ASSERT_CONTAINS(scripted.errors, text_at(error, "message"));
    ck_assert(value_at(error, "file") && value_at(error, "line") && value_at(error, "column"));
    ck_assert_int_eq(scratch_file_count(), 1);
}

TEST(a_person_sees_verdict_objective_and_aligned_matrices)
{
    Finished run = expect_exit(0, "solve m.lmi --set 'M=[10.25 0; 0 -1]' --tol 1e-9");
    ASSERT_CONTAINS(run.output, "optimal: ");
    ASSERT_CONTAINS(run.output, "  twice =\n    20.5   0\n     0    -2\n");
    ASSERT_CONTAINS(run.output, "tolerance 1e-09");
    ASSERT_CONTAINS(run.output, "objective: ");
    ck_assert_double_eq_tol(strtod(strstr(run.output, "objective: ") + strlen("objective: "), NULL), 10.25,
                            1e-6);
    ck_assert_str_eq(run.errors, "");
}

TEST(a_model_comes_from_standard_input)
{
    json_t *result = parse_object(expect_exit(0, "--tol=1e-7 solve - --json --set=M=5 < m.lmi").output);
    ck_assert_double_eq_tol(number_at(result, "objective"), 5, 1e-5);
    ck_assert_double_eq(number_at(result, "solver/tolerance"), 1e-7);
    ck_assert_str_eq(text_at(result, "constraints/0/file"), "<stdin>");
}

TEST(an_error_shows_its_place)
{
    scratch_text("bad.lmi", "var t\nminimize t + u\n");
    ASSERT_CONTAINS(expect_exit(2, "check bad.lmi").errors, "bad.lmi:2:14: error: ");
}

TEST(a_false_constraint_exits_with_one_and_is_named)
{
    scratch_text("false.lmi", "param a = 1\nvar t\nt >= 0\nimpossible: a >= 2\n");
    ASSERT_CONTAINS(expect_exit(1, "solve false.lmi").output, "impossible (line 4)");
    json_t *result = parse_object(expect_exit(1, "solve false.lmi --json").output);
    ck_assert_str_eq(text_at(result, "conflict/0/label"), "impossible");
    ck_assert(json_is_null(value_at(result, "objective")) && value_at(result, "margin_bound"));
}

TEST(a_conflict_names_its_pass_and_shows_no_point)
{
    scratch_text("loop.lmi", "var t\nt <= 2.5\nfor k in [3]\n  low: t >= k\nend\n");
    const char *report = expect_exit(1, "solve loop.lmi").output;
    ASSERT_CONTAINS(report, "low (line 4): 1 inequality, with k = 3\n");
    ck_assert(!strstr(report, "Variables") && !strstr(report, "Residuals") && !strstr(report, "margin"));
}

TEST(an_unbounded_model_shows_a_feasible_point)
{
    scratch_text("ray.lmi", "var t\nminimize t\nhigh: t <= 1\n");
    ASSERT_CONTAINS(expect_exit(1, "solve ray.lmi").output, "A feasible point\n  t = ");
    ck_assert_int_eq(
        json_object_size(value_at(parse_object(expect_exit(1, "solve ray.lmi --json").output), "duals")), 0);
}

TEST(cliques_are_named_only_where_a_block_was_split)
{
    ck_assert_ptr_null(strstr(expect_exit(0, "solve hinf_norm").output, "cliques"));
    ASSERT_CONTAINS(
        expect_exit(0, "solve maxcut --method dual --merge off --set 'W=toeplitz([0, 1, zeros(1, 98)])'")
            .output,
        "cliques");
}

TEST(a_limit_exits_with_three)
{
    json_t *result =
        parse_object(expect_exit(3, "solve theta --method dual --max-iter 2 --tol 1e-9 --json").output);
    ck_assert_str_eq(text_at(result, "status"), "iteration_limit");
    ck_assert(isfinite(number_at(result, "solver/residuals/primal")));
}

TEST(check_lists_without_solving)
{
    const char *listing = expect_exit(0, "check m.lmi --set 'M=eye(3)'").output;
    ASSERT_CONTAINS(listing, "--set M");
    ASSERT_CONTAINS(listing, "bound (line 4): LMI 3×3");
    ck_assert_str_eq(text_at(parse_object(expect_exit(0, "check m.lmi --json").output), "variables/0/name"),
                     "t");
}

TEST(a_saved_result_has_large_matrices_in_full)
{
    scratch_text("large.lmi", "var X : psd(501)\nminimize trace(X)\ndiag(X) == 2\n");
    json_t *shown = parse_object(expect_exit(0, "solve large.lmi --json -o r.json").output);
    json_t *saved = parse_object(file_text(scratch_path("r.json")));
    ck_assert_double_eq(number_at(shown, "variables/X/rows"), 501);
    ck_assert_double_eq_tol(number_at(saved, "variables/X/500/500"), 2, 1e-2);
}

/* The optimum is the matrix of twos, whose factor is one column of their roots. */
TEST(a_matrix_that_cannot_fit_is_saved_as_its_factor)
{
    scratch_text("huge.lmi", "var X : psd(20000)\nmaximize sum(X(1, k) for k in 2:20000)\ndiag(X) == 2\n");
    scratch_text("back.lmi", "param V\nvar t\nminimize t\nt >= V(7, :) * V(19999, :)'\n");
    ASSERT_CONTAINS(expect_exit(0, "solve huge.lmi --tol 1e-5 -o r.json").output, "as its factor");
    json_t *saved = parse_object(file_text(scratch_path("r.json")));
    ck_assert_double_eq(number_at(saved, "variables/X/rows"), 20000);
    ck_assert_double_eq_tol(fabs(number_at(saved, "factors/X/19999/0")), sqrt(2), 1e-3);
    expect_exit(0, "solve huge.lmi --tol 1e-5 -o r.mat");
    json_t *back = parse_object(expect_exit(0, "solve back.lmi --data V=r.mat:factors.X --json").output);
    ck_assert_double_eq_tol(number_at(back, "objective"), 2, 1e-3);
}

TEST(a_solution_file_that_cannot_fit_is_refused_before_the_solve)
{
    scratch_text("huge.lmi", "var X : psd(400000)\nmaximize sum(X(1, k) for k in 2:400000)\ndiag(X) == 2\n");
    ASSERT_CONTAINS(expect_exit(2, "solve huge.lmi -o r.sol").errors, "X of order 400000");
    ck_assert_int_ne(access(scratch_path("r.sol"), F_OK), 0);
}

/* Minimize x with [x 1; 1 x] >= 0: x = 1, Z = [1 1; 1 1], and X = [1 -1; -1 1]/2. */
TEST(a_solution_file_has_the_layout_of_csdp)
{
    static const double wanted[] = {1, 1, 1, 1, 1,   1, 1, 1, 1, 2,    1, 1, 1, 2, 2,  1,
                                    2, 1, 1, 1, 0.5, 2, 1, 1, 2, -0.5, 2, 1, 2, 2, 0.5};
    scratch_text("p.dat-s", "1\n1\n2\n1\n0 1 1 2 -1\n1 1 1 1 1\n1 1 2 2 1\n");
    json_t *result = parse_object(expect_exit(0, "solve p.dat-s --tol 1e-8 -o p.sol --json").output);
    ck_assert_int_eq(json_object_size(value_at(result, "variables")), 0);
    const char *at = file_text(scratch_path("p.sol"));
    for (int k = 0; k < COUNT_OF(wanted); k++) {
        char *end = NULL;
        ck_assert_double_eq_tol(strtod(at, &end), wanted[k], 1e-4);
        at = end;
    }
    ck_assert_str_eq(at, "\n");
    ASSERT_CONTAINS(expect_exit(2, "solve p.dat-s --set A=1").errors, "without parameters");
}

TEST(export_says_what_it_wrote)
{
    ASSERT_CONTAINS(expect_exit(0, "export hinf_norm -o h.dat-s").output, "strict inequalities");
    ASSERT_CONTAINS(expect_exit(0, "export m.lmi --form dual -o m.dat-s").output, "value is the model's");
    ASSERT_CONTAINS(expect_exit(0, "export maxcut --form dual -o c.dat-s").output, "the negative");
}

TEST(a_full_output_is_an_error)
{
    ASSERT_CONTAINS(expect_exit(2, "check m.lmi > /dev/full").errors, "standard output");
}

/* The progress line on a terminal also tells when the solve is under way. */
TEST(ctrl_c_returns_the_best_point_and_replaces_no_file)
{
    const char *old = scratch_text("r.json", "old");
    int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    int screen = open(ptsname(terminal), O_WRONLY | O_NOCTTY | O_CLOEXEC);
    setenv("TERM", "xterm", 1);
    Process process = process_start("lmi", scratch_folder(), endless_solve, screen);
    close(screen);

    char progress[256] = "";
    ck_assert_int_gt(read(terminal, progress, sizeof progress - 1), 0);
    kill(process.id, SIGINT);
    Finished run = process_finish(process);
    close(terminal);
    ASSERT_CONTAINS(progress, "residuals");
    ck_assert_int_eq(run.code, 3);
    json_t *result = parse_object(run.output);
    ck_assert_str_eq(text_at(result, "status"), "interrupted");
    ck_assert_str_eq(file_text(old), "old");
    ck_assert(isfinite(number_at(result, "objective")));
}

TEST(the_library_is_listed_with_titles_and_each_model_can_be_printed)
{
    json_t *models = value_at(parse_object(expect_exit(0, "models --json").output), "models");
    const char *listing = expect_exit(0, "models").output;
    ck_assert_int_gt(json_array_size(models), 0);
    for (size_t k = 0; k < json_array_size(models); k++) {
        const char *title = text_at(json_array_get(models, k), "title");
        ck_assert_msg(title[0] && title[strlen(title) - 1] != ',', "\"%s\" is no title", title);
        ASSERT_CONTAINS(listing, title);
    }
    ck_assert_str_eq(expect_exit(0, "models theta").output, file_text(source_path("models/theta.lmi")));
    ASSERT_CONTAINS(expect_exit(2, "models thetta").errors, "did you mean theta");
}

TEST(the_export_of_a_logarithm_says_how_to_get_it_back)
{
    scratch_text("d.lmi", "var X : symmetric(2)\nmaximize logdet(X) + 1\nX <= [2 1; 1 3]\n");
    json_t *account = parse_object(expect_exit(0, "export d.lmi -o d.dat-s --json").output);
    double value = number_at(parse_object(expect_exit(0, "solve d.dat-s --json").output), "objective");
    ck_assert(json_is_null(value_at(account, "sign")));
    ck_assert_double_eq_tol(number_at(account, "logarithm/weight") * log(fabs(value)) +
                                number_at(account, "logarithm/offset"),
                            log(5) + 1, 1e-5);
}
