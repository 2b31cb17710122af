/* What `lmi explain --solve` says of problems whose answers are known in closed form. */
#include <string.h>

#include "tests/command/process.h"
#include "tests/command/transcript.h"
#include "tests/support/files.h"

/* The section on the solve, as one line. */
static const char *story_of(const char *name, const char *text, const char *options)
{
    scratch_text(name, text);
    Finished run = run_lmi(arena_format(test_arena, "explain %s --solve %s", name, options));
    const char *start = strstr(run.output, "The status is");
    ck_assert_msg(start, "no solve in: %.300s%.300s", run.output, run.errors);
    char *line = arena_format(test_arena, "%s", start);
    for (char *end = strchr(line, '\n'); end; end = strchr(end, '\n'))
        *end = ' ';
    return line;
}

static const char *story(const char *model)
{
    return story_of("model.lmi", model, "");
}

static bool says(const char *told, const char *words)
{
    return transcript_matches(arena_format(test_arena, "... %s ...", words), told);
}

#define ASSERT_SAYS(told, words) ck_assert_msg(says(told, words), "it does not say \"%s\"", words)
#define ASSERT_SILENT(told, words) ck_assert_msg(!says(told, words), "it says \"%s\"", words)

static const char *const methods[] = {"", "--form primal", "--form dual", "--method admm --tol 1e-6"};

/* The least t with t I >= diag(3, 1, -1) leaves the slack diag(0, 2, 4), and the multiplier e1 e1'. */
REPEATED_TEST(the_largest_eigenvalue_has_a_multiplier_of_rank_one, COUNT_OF(methods))
{
    const char *told = story_of(
        "model.lmi", "var t\nminimize t\nabove: t*I >= [2 1 0; 1 2 0; 0 0 -1]\nroom: t <= 10\n", methods[_i]);
    ASSERT_SAYS(told, "with the value 3.0000");
    ASSERT_SAYS(told, "LMI 3×3 0.000 active");
    ASSERT_SAYS(told, "inequality 7.000 inactive");
    ASSERT_SAYS(told, "slack: 0.000, 2.000, 4.000");
    ASSERT_SAYS(told, "multiplier: 1.000, 0.000, 0.000");
    ASSERT_SAYS(told, "dual problem, with the value 3.0000");
    ASSERT_SAYS(told, "above 3 2 1 0.000");
}

TEST(ranks_do_not_depend_on_units)
{
    const char *told = story("D = diag([1e-5, 1, 1e5])\nvar t\nminimize 1e6*t\n"
                             "above: D*(t*I - [2 1 0; 1 2 0; 0 0 -1])*D >= 0\nroom: 1e-9*t <= 1e-8\n");
    ASSERT_SAYS(told, "above 3 2 1");
    ASSERT_SAYS(told, "inequality 7.00e-09 inactive");
}

/* [0 -i; i 0] has the eigenvalues 1 and -1. */
TEST(a_complex_lmi_is_told_at_its_own_order)
{
    const char *told = story("var t\nminimize t\nabove: t*I >= [0, -1i; 1i, 0]\n");
    ASSERT_SAYS(told, "slack: 0.000, 2.000 ");
    ASSERT_SAYS(told, "multiplier: 1.000, 0.000 ");
    ASSERT_SAYS(told, "above 2 1 1");
}

static const char RING[] = "param n\nvar X : psd(n)\nunit: diag(X) == 1\n"
                           "maximize dot(laplacian(toeplitz([0, 1, zeros(1, n - 3), 1])), X) / 4\n";

/* The vectors of an odd ring lie in a plane, evenly spread. */
REPEATED_TEST(a_completed_variable_has_its_rank, COUNT_OF(methods))
{
    const char *told = story_of("ring.lmi", RING, arena_format(test_arena, "--set n=9 %s", methods[_i]));
    ASSERT_SAYS(told, "0.000, 4.500, 4.500");
    ASSERT_SAYS(told, "X : psd 9 2 7 0.000");
}

TEST(a_large_block_gets_no_spectrum)
{
    const char *told = story_of("ring.lmi", RING, "--set n=400 --tol 1e-3");
    ASSERT_SAYS(told, "400×400 0.00 active");
    ASSERT_SAYS(told, "400 not computed not computed");
}

TEST(thousands_of_constraints_share_rows)
{
    const char *told = story("n = 2000\nvar x : vector(n)\nminimize sum(x(1:500)) - sum(x(501:n))\n"
                             "for i in 1:n\nlow: x(i) >= 0\nhigh: x(i) <= 1\nend\n");
    ASSERT_SAYS(told, "low 2000 constraints 0.000 500 of 2000 active");
    ASSERT_SAYS(told, "high 2000 constraints 0.000 1500 of 2000 active");
    ck_assert_uint_lt(strlen(told), 8000);
}

TEST(the_active_entries_of_a_vector_are_named)
{
    const char *told = story("var x : vector(3)\nminimize x(1) - x(2) + x(3)\nbox: 0 <= x <= 1\n");
    ASSERT_SAYS(told, "box, part 1 3 inequalities 0.000 2 of 3 active: 1, 3");
    ASSERT_SAYS(told, "box, part 2 3 inequalities 0.000 1 of 3 active: 2");
}

TEST(an_infinite_bound_is_never_active)
{
    ASSERT_SAYS(story("var x\nminimize x\nx >= 1\nopen: x <= inf\n"), "open 1 inequality inf met");
}

TEST(a_bound_at_the_free_minimum_is_weakly_active)
{
    ASSERT_SAYS(story("var x\nminimize x^2\nsign: x >= 0\n"), "inequality 0.00 weakly active");
}

REPEATED_TEST(a_convex_function_is_read_at_its_value, COUNT_OF(methods))
{
    const char *model = "var x : vector(2)\nminimize x(1) + x(2)\nlow: x >= [3; 4]\nball: norm(x) <= 7\n";
    ASSERT_SAYS(story_of("model.lmi", model, methods[_i]), "ball 1 inequality 2.000 inactive");
}

/* The best X is the bound itself, whose multiplier is its inverse. */
TEST(a_logdet_has_the_multipliers_of_the_logarithm)
{
    const char *told = story("var X : symmetric(2)\nmaximize logdet(X)\ncap: X <= diag([2, 8])\n");
    ASSERT_SAYS(told, "multiplier: 0.500, 0.125");
    ASSERT_SAYS(told, "dual problem, with the value 2.77259");
    ASSERT_SAYS(told, "cap 2 0 2");
}

TEST(a_point_within_reach_is_not_paired_with_the_multipliers)
{
    const char *told = story("var x\nminimize x within 0.1\nlow: x >= 2\nhigh: x <= 5\n");
    ASSERT_SAYS(told, "at most 10%");
    ASSERT_SAYS(told, "active at the optimum high");
    ASSERT_SILENT(told, "Complementarity");
}

TEST(a_bisection_tells_its_bracket_and_last_point)
{
    const char *told = story("var P : symmetric(2)\nvar a\nA = [0 1; -2 -3]\nmaximize a by bisection\n"
                             "P > 0\nA'*P + P*A + 2*a*P < 0\n");
    ASSERT_SAYS(told, "lies in [1.0000, 1.0000]");
    ASSERT_SILENT(told, "Multipliers");
}

TEST(an_unbounded_model_shows_its_direction)
{
    const char *told = story("var x, y\nmaximize 3*x\ny == -2*x + 1\nx >= 0\n");
    ASSERT_SAYS(told, "changes the objective by 1.5");
    ASSERT_SAYS(told, "y -1 x 0.5");
}

TEST(a_solve_that_is_cut_short_promises_nothing)
{
    const char *told = story_of("ring.lmi", RING, "--set n=9 --max-iter 2");
    ASSERT_SAYS(told, "promises nothing");
    ASSERT_SILENT(told, "active");
}

/* A v = v for v = (1, 1), so the multipliers are v v' and half of that. */
TEST(a_strict_conflict_ends_in_zero_below_zero)
{
    const char *told = story("A = [0 1; 2 -1]\nvar P : symmetric(2)\nup: P > 0\ndown: A'*P + P*A < 0\n");
    ASSERT_SAYS(told, "up 1.000 2.000 1.000 0 down -1.000 -2.000 -1.000 0 sum 0 0 0 0");
    ASSERT_SAYS(told, "0 < 0");
    ASSERT_SAYS(told, "It shows that no point meets the constraints.");
}

/* Only the state's row has a part in the proof that x' = x is unstable. */
TEST(rounding_errors_are_left_out_of_the_table)
{
    const char *told = story("var p, g\nminimize g\nup: p > 0\ngain: [2*p, p, 1; *, -g, 0; *, *, -g] < 0\n");
    ASSERT_SAYS(told, "up 1 0 gain -1 0 sum 0 0");
    ASSERT_SAYS(told, "0 < 0");
}

/* The zero on the diagonal forces x = 0. The multiplier's entry beside it is tiny, and cancels x. */
TEST(a_tiny_entry_that_carries_the_proof_is_shown)
{
    const char *told = story("var x, y\nzero: [0 x; x y] >= 0\none: x >= 1\n");
    ASSERT_SAYS(told, "⎡ 1 −0.000 ⎤ for zero");
}

/* The only constant is off the diagonal, so a diagonal multiplier would make the sum zero. */
TEST(a_tiny_entry_that_makes_the_constant_is_shown)
{
    const char *told = story("var x\nzero: [x 1; 1 0] >= 0\n");
    ASSERT_SAYS(told, "−0.000 ⎤ for zero");
    ASSERT_SILENT(told, "⎣ 0 1 ⎦");
}

TEST(a_closed_conflict_ends_in_a_negative_constant)
{
    const char *told = story("var x, y\na: x >= 3\nb: 2*x <= 2\nspare: y > 0\n");
    ASSERT_SAYS(told, "a 1 -3 b -1 1 sum 0 -2");
    ASSERT_SAYS(told, "0 ≤ −2");
    ASSERT_SILENT(told, "needs the strictness");
}

TEST(equalities_alone_end_in_a_false_equation)
{
    const char *told = story("var x, y\na: x + y == 1\nb: 2*x + 2*y == 8\n");
    ASSERT_SAYS(told, "a -1 -1 1 b 1 1 -4 sum 0 0 -3");
    ASSERT_SAYS(told, "0 = −3");
}

/* Without the domain of the root, the least x would be -5. */
TEST(an_inactive_constraint_may_matter_through_its_domain)
{
    const char *told = story("var x\nminimize x\nroot: sqrt(x) >= -1\nx >= -5\n");
    ASSERT_SAYS(told, "changing the value, provided that the arguments");
    ASSERT_SILENT(story("var x\nminimize x\nabs(x) <= 5\n"), "domain");
}

/* Re(conj(i) (z - 2i)) = Im(z) - 2. Without the conjugate the constant would be 2. */
TEST(a_complex_multiplier_is_conjugated)
{
    const char *told = story("var z : complex(1, 1)\nfix: z == 2i\ncap: imag(z) <= 1\n");
    ASSERT_SAYS(told, "Conjugate a complex multiplier");
    ASSERT_SAYS(told, "1 i for fix");
    ASSERT_SAYS(told, "fix 1 -2 cap -1 1 sum 0 -1");
    ASSERT_SILENT(story("var x\nx == 2\nx <= 1\n"), "Conjugate");
}

TEST(a_proof_names_the_unknown_of_a_function)
{
    ASSERT_SAYS(story("var x\nabs(x) <= 1\nx >= 2\n"), "the new t for abs(x)");
}

TEST(a_false_constant_needs_no_argument)
{
    ASSERT_SAYS(story("var x\nx >= 0\nwrong: [1 3; 3 1] >= 0\n"), "has the eigenvalue -2, which is negative");
    ASSERT_SAYS(story("var x\nwrong: x - x == 4\n"), "differ by 4");
    ASSERT_SAYS(story("var x\nwrong: [x 0; 0 -1] >= 0\n"), "No variable appears");
}

/* The matrix has the trace 0, so it cannot be above I. */
TEST(one_constraint_may_conflict_with_itself)
{
    const char *told = story("var x, y\nalone: [x y; y -x] >= I\n");
    ASSERT_SAYS(told, "There is only one");
    ASSERT_SAYS(told, "0 ≤ −2");
}

TEST(a_conflict_may_rest_on_a_convex_function)
{
    ASSERT_SAYS(story("var x\nsmall: abs(x) <= -1\n"), "small and what the convex functions imply");
}

/* minimize t with t I - [2 1; 1 2] >= 0; and x - 3 >= 0 with 1 - x >= 0. */
TEST(a_standard_form_file_is_told_by_its_blocks)
{
    const char *told =
        story_of("a.dat-s", "1\n1\n2\n1\n0 1 1 1 2\n0 1 1 2 1\n0 1 2 2 2\n1 1 1 1 1\n1 1 2 2 1\n", "");
    ASSERT_SAYS(told, "slack: 0.000, 2.000");
    ASSERT_SAYS(told, "dual problem, with the value 3.0000");
    ASSERT_SAYS(told, "block 1 2 1 1");
    told = story_of("b.dat-s", "1\n2\n1 1\n0\n0 1 1 1 3\n0 2 1 1 -1\n1 1 1 1 1\n1 2 1 1 -1\n", "");
    ASSERT_SAYS(told, "0 ≤ −2");
}

static const char *story_of_sedumi(const char *b)
{
    const char *text = arena_format(test_arena,
                                    "# name: A\n# type: matrix\n# rows: 1\n# columns: 4\n 1 0 0 1\n\n"
                                    "# name: b\n# type: scalar\n%s\n\n"
                                    "# name: c\n# type: matrix\n# rows: 1\n# columns: 4\n 2 1 1 2\n\n"
                                    "# name: K\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n"
                                    "# name: s\n# type: scalar\n2\n",
                                    b);
    return story_of("problem.mat", text, "");
}

/* Minimize <[2 1; 1 2], X> with trace(X) = b: the least eigenvalue times b, and no X if b < 0. */
TEST(a_file_in_primal_form_has_its_variable_for_a_slack)
{
    const char *told = story_of_sedumi("5");
    ASSERT_SAYS(told, "slack: 0.000, 5.000");
    ASSERT_SAYS(told, "multiplier: 2.000, 0.000");
    ASSERT_SAYS(told, "dual problem, with the value 5.0000");
    ASSERT_SAYS(story_of_sedumi("-5"), "0 ≤ −5");
}

/* The optimum is 0, and the dual problem's is -1. */
TEST(a_model_with_a_gap_is_not_taught_strong_duality)
{
    const char *told = story("var x, y\nminimize x\n[0, x, 0; x, y, 0; 0, 0, x + 1] >= 0\n");
    ASSERT_SAYS(told, "strong duality may fail");
    ASSERT_SILENT(told, "solve the dual problem");
}
