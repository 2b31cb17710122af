/* Files that pass between lmi and Octave. Where Octave is missing these tests do nothing, except in CI. */
#include <stdlib.h>
#include <sys/stat.h>

#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

static Finished start_octave(const char *arguments)
{
    const char *command = arena_format(test_arena, "octave-cli --norc --no-history --quiet %s", arguments);
    return process_finish(process_start("/usr/bin/env", scratch_folder(), command, -1));
}

static bool has_octave(int repeat)
{
    (void)repeat;
    return can_expect_program("octave-cli");
}

static void run_octave(const char *script)
{
    scratch_text("script.m", script);
    Finished run = start_octave("script.m");
    ck_assert_msg(run.code == 0, "%.1500s", run.errors);
}

static json_t *succeed(const char *arguments)
{
    Finished run = run_lmi(arena_format(test_arena, "%s --json", arguments));
    ck_assert_msg(run.code == 0, "%s: %.1000s%s", arguments, run.output, run.errors);
    return parse_object(run.output);
}

static void assert_refused(const char *arguments, const char *message)
{
    Finished run = run_lmi(arguments);
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors, message);
}

static const char *const savings[] = {"", "-v6", "-v7", "-zip"};

CONDITIONAL_TEST(we_load_what_octave_saves, COUNT_OF(savings), has_octave)
{
    run_octave(
        arena_format(test_arena,
                     "A = [1 2 3; 4 5 6]; S = sparse([0 7; 0 0]); L = sparse([true false; false true]);\n"
                     "T = [true false]; N = int16([-3 4]); F = single(0.5); Z = [1+2i, 3]; E = [];\n"
                     "W = sparse([0 2i]); C = {1, [2 3]}; G = cat(3, [1 2], [3 4]); s.inner.Q = 8;\n"
                     "note = 'façade γ'; words = {'ab', 'γδ'}; table = ['ab'; 'cd']; many(2).a = 1;\n"
                     "none = sparse(2, 2); blank = '';\n"
                     "save %s d.mat\n",
                     savings[_i]));
    scratch_text("m.lmi",
                 "param A, S, L, T, N, F, Z, E, W, C, G, Q, none\nvar x\nx >= 0\n"
                 "report v = [A(1, 3), S(1, 2), L(2, 2), L(1, 2), T(1), N(1), F, imag(Z(1)), size(E, 1), "
                 "imag(W(2)), C{2}(2), G{2}(1), Q, size(none, 1)]\n");
    static const double expected[] = {3, 7, 1, 0, 1, -3, 0.5, 2, 0, 2, 3, 3, 8, 2};
    json_t *result = succeed("solve m.lmi --data d.mat");
    for (int k = 0; k < COUNT_OF(expected); k++)
        ck_assert_double_eq(number_at(result, arena_format(test_arena, "reports/v/0/%d", k)), expected[k]);
}

CONDITIONAL_TEST(other_formats_get_advice, 1, has_octave)
{
    run_octave("A = [1 2; 3 4]; save -binary b.mat A; save -hdf5 h.mat A; save -binary -zip z.mat A;\n"
               "save -ascii a.mat A; save -v4 four.mat A\n");
    scratch_text("m.lmi", "param A\nvar x\nminimize x\nx >= A(1, 2)\n");
    assert_refused("solve m.lmi --data b.mat", "save -v7");
    assert_refused("solve m.lmi --data h.mat", "save -v7");
    assert_refused("solve m.lmi --data z.mat", "save -v7");
    assert_refused("solve m.lmi --data a.mat", "save -ascii");
    ck_assert_double_eq_tol(number_at(succeed("solve m.lmi --data four.mat"), "objective"), 2, 1e-6);
}

static const char *const versions[] = {"-v6", "-v7"};

CONDITIONAL_TEST(a_system_gets_advice_and_spoils_nothing_else, COUNT_OF(versions), has_octave)
{
    ck_assert_int_eq(mkdir(scratch_path("@lti"), 0700), 0);
    scratch_text("@lti/lti.m", "function sys = lti()\n sys = class(struct('a', 1), 'lti');\nend\n");
    ck_assert_int_eq(mkdir(scratch_path("@ss"), 0700), 0);
    scratch_text("@ss/ss.m", "function sys = ss()\n sys = class(struct('b', 2), 'ss', lti());\nend\n");
    run_octave(arena_format(test_arena, "sys = ss(); z = 3; save %s d.mat sys z\n", versions[_i]));
    scratch_text("m.lmi", "param z\nvar x\nminimize x\nx >= z\n");
    ck_assert_double_eq_tol(number_at(succeed("solve m.lmi --data d.mat"), "objective"), 3, 1e-6);
    assert_refused("solve m.lmi --data z=d.mat:sys", "ssdata");
    assert_refused("solve hinf_norm --data d.mat", "ssdata(sys)");
}

static const char model[] = "param a = 1\n"
                            "var P : symmetric(2)\n"
                            "var H : hermitian(2)\n"
                            "var x{2}, γ, status\n"
                            "minimize trace(P) + real(trace(H)) + x{1} + x{2} + γ + status + 10\n"
                            "low: P >= [2 1; 1 2]\n"
                            "H >= [1 1i; -1i 1]\n"
                            "x{1} >= a\n"
                            "x{2} == 2\n"
                            "λ: γ >= norm([3; x{2} + 2])\n"
                            "status >= 1\n"
                            "report K = 2*P\n";

CONDITIONAL_TEST(octave_loads_a_result_and_so_do_we, 1, has_octave)
{
    scratch_text("m.lmi", model);
    scratch_text("next.lmi", "param γ, K\nvar t\nminimize t\nt >= γ + K(1, 2)\n");
    succeed("solve m.lmi -o r.mat");
    ck_assert_double_eq_tol(number_at(succeed("check m.lmi --point r.mat"), "objective"), 25, 1e-5);
    ck_assert_double_eq_tol(number_at(succeed("solve next.lmi --data r.mat"), "objective"), 7, 1e-5);
    ck_assert_int_eq(run_lmi("solve m.lmi --sweep a=1:3 -o s.mat").code, 0);
    scratch_text("no.lmi", "var x\nup: x >= 1\nx <= 0\n");
    ck_assert_int_eq(run_lmi("solve no.lmi -o no.mat").code, 1);
    run_octave("r = load('r.mat'); assert(r.status, 'optimal'); assert(r.objective, 25, 1e-5);\n"
               "assert(r.P, [2 1; 1 2], 1e-5); assert(r.variables.P, r.P); assert(r.K, 2*r.P);\n"
               "assert(r.H, [1 1i; -1i 1], 1e-5); assert([r.x{:}], [1 2], 1e-5); assert(r.gamma, 5, 1e-5);\n"
               "assert(r.variables.status, 1, 1e-5); assert(full(r.duals.low), eye(2), 1e-5);\n"
               "assert(r.duals.lambda, 1, 1e-5); assert(r.constraints(5).label, 'λ');\n"
               "assert([r.constraints.line], 6:11); assert(r.solver.residuals.gap <= r.solver.tolerance);\n"
               "s = load('s.mat'); assert(s.sweep.a, 1:3); assert(s.objective, 25:27, 1e-5);\n"
               "assert(s.status{2}, 'optimal'); assert(s.results{3}.variables.x{1}, 3, 1e-5);\n"
               "n = load('no.mat'); assert(n.status, 'infeasible'); assert(isnan(n.objective));\n"
               "assert([n.conflict.multiplier], [1 1], 1e-5); assert(isstruct(n.variables));\n");
}

/* x = (u; v; t, a, b; p, q, w; X). With u = -1, v = 2, (a, b) = (3, 4), q = 2, w = 4 and X(1, 2) = 1, the
 * least u + v + t + p + trace(X) is -1 + 2 + 5 + 4 + 2. */
static const char every_cone[] = "K = struct('f', 1, 'l', 1, 'q', 3, 'r', 3, 's', 2); s = 7; I = speye(12);\n"
                                 "A = I([1 2 4 5 7 8 10], :); b = [-1 2 3 4 2 4 1]';\n"
                                 "c = [1 1 1 0 0 1 0 0 1 0 0 1]';\n";

CONDITIONAL_TEST(a_sedumi_problem_from_octave_gets_its_own_x_y_and_z, COUNT_OF(savings), has_octave)
{
    run_octave(arena_format(test_arena, "%ssave %s p.mat A b c K s\n", every_cone, savings[_i]));
    ck_assert_double_eq_tol(number_at(succeed("solve p.mat -o r.mat"), "objective"), 12, 1e-5);
    run_octave(
        arena_format(test_arena,
                     "%sload r.mat; assert(x, [-1 2 5 3 4 4 2 4 1 1 1 1]', 1e-4); assert(b'*y, 12, 1e-5);\n"
                     "d = c - A'*y; d(10:11) = mean(d(10:11)); assert(full(z), d, 1e-5);\n",
                     every_cone));
}

CONDITIONAL_TEST(an_sdpa_problem_gets_its_own_x_X_and_Y, 1, has_octave)
{
    scratch_text("p.dat-s", "1\n1\n2\n1\n0 1 1 2 3\n1 1 1 1 1\n1 1 2 2 1\n");
    succeed("solve p.dat-s -o r.mat");
    run_octave("load r.mat; assert(x, 3, 1e-5); assert(full(X{1}), [3 -3; -3 3], 1e-5);\n"
               "assert(Y{1}, [1 1; 1 1]/2, 1e-5);\n");
}

static const char *const forms[] = {"primal", "dual"};

CONDITIONAL_TEST(octave_loads_an_export, COUNT_OF(forms), has_octave)
{
    scratch_text("m.lmi", model);
    double sign =
        number_at(succeed(arena_format(test_arena, "export m.lmi --form %s -o p.mat", forms[_i])), "sign");
    ck_assert_double_eq_tol(sign * number_at(succeed("solve p.mat -o r.mat"), "objective"), 25, 1e-5);
    run_octave(
        "load p.mat; load r.mat; assert(size(At), [K.f + K.l + sum(K.q) + sum(K.s.^2), numel(b)]);\n"
        "assert(At'*x, b, 1e-5); assert(full(c - At*y), full(z), 1e-5); assert(abs(c'*x), 25, 1e-5);\n");
}

CONDITIONAL_TEST(an_infeasible_sedumi_problem_gets_a_farkas_certificate, 1, has_octave)
{
    run_octave("A = [1 2]; b = -1; c = [1 1]; K.l = 2; save -v7 p.mat A b c K\n");
    ck_assert_int_eq(run_lmi("solve p.mat -o r.mat").code, 1);
    run_octave("load p.mat; load r.mat; [z, y] = conflict.multiplier;\n"
               "assert(b'*y > 0); assert(z, -A'*y, 1e-12); assert(all(z >= 0));\n");
}
