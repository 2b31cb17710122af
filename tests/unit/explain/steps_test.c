/* The lowering as it is told, against the numbers that the comments derive. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/shortage.h"
#include "tests/unit/explain/told.h"
#include "tests/unit/lang/models.h"

/* With P = [y1 y2; y2 y3], A'P + PA = [-4 y2, y1 - 3 y2 - 2 y3; *, 2 y2 - 6 y3]. */
static const char LYAPUNOV[] = "A = [0 1; -2 -3]\nvar P : symmetric(2)\nminimize trace(P) + 5\n"
                               "positive: P >= 0\nfalls: A'*P + P*A + I <= 0";

TEST(a_lyapunov_model_has_its_textbook_data)
{
    const char *told = told_lowering(LYAPUNOV, FORM_AUTO);
    assert_told(told, "|y_{1}|P_{1,1}\n|y_{2}|P_{2,1}\n|y_{3}|P_{2,2}\n");
    assert_told(told, "|4|positive|1 LMI of order 2|2\n|5|falls|1 LMI of order 2|1\n");
    assert_told(told, "[−1+4y_{2},−y_{1}+3y_{2}+2y_{3};−y_{1}+3y_{2}+2y_{3},−1−2y_{2}+6y_{3}]⪰0");
    assert_told(told, "objective is −b^{⊤}y+5.\nb=(−1,0,−1)");
    assert_told(told, "C=[−1,0;0,−1],A_{1}=[0,1;1,0],A_{2}=[−4,−3;−3,2] # \nA_{3}=[0,−2;−2,−6]");
    assert_told(told, "|primal|3|0|3\n|dual|3|0|3\nThe dual form is used, as it is in a tie.");
    assert_told(told, "exactly those above");
    assert_not_told(told, "Strict");
}

/* X = diag(P, S), and the first equality is S(1,1) - 4 P(2,1) = -1. */
TEST(a_forced_primal_form_shows_its_own_data)
{
    const char *told = told_lowering(LYAPUNOV, FORM_PRIMAL);
    assert_told(told, "as --form primal asks");
    assert_told(told, "3 equalities on an X with 2 semidefinite blocks of order 2");
    assert_told(told, "objective is ⟨C,X⟩+5.\nb=(−1,0,−1)");
    assert_told(told, "from falls:\nC=0,A_{1}=[1,0;0,0],A_{2}=[0,0.5;0.5,0]");
    assert_told(told, "from positive:\nC=[1,0;0,1],A_{1}=[0,−2;−2,0],A_{2}=[1,−1.5;−1.5,−2]");
}

TEST(an_lmi_that_an_equality_makes_symmetric_is_noted)
{
    const char *told = told_lowering("var x, y\ncone: [1, x; y, 1] >= 0\nx == y", FORM_AUTO);
    assert_told(told, "cone is symmetric only where the equalities hold");
    assert_not_told(told_lowering(LYAPUNOV, FORM_AUTO), "only where");
}

static double number_after(const char *told, const char *lead)
{
    assert_told(told, lead);
    const char *at = strstr(told, lead) + strlen(lead);
    return strncmp(at, "−", strlen("−")) == 0 ? -strtod(at + strlen("−"), NULL) : strtod(at, NULL);
}

/* The program is C = 3000, A = 1e6 and b = 7. */
TEST(the_stated_factors_lead_to_the_solvers_data)
{
    const char *told = told_lowering("var x; maximize 7*x; 1e6*x <= 3000", FORM_DUAL);
    assert_told(told, "C=3000,A_{1}=1e+06");
    double d = number_after(told, "diag(D): ");
    double s = number_after(told, "\ns: ");
    const char *solver = strstr(told, "What the solver gets");
    double a = number_after(solver, "A_{1}=");
    ck_assert(a > 0.1 && a < 10);
    ck_assert_double_eq_tol(a / (s * d * d * 1e6), 1, 1e-4);
    ck_assert_double_eq_tol(number_after(solver, "C=") / (number_after(told, "sigma: ") * d * d * 3000), 1,
                            1e-4);
    ck_assert_double_eq_tol(number_after(solver, "b=") / (number_after(told, "omega: ") * s * 7), 1, 1e-4);
}

TEST(an_open_cone_shows_its_open_entries)
{
    const char *told = told_lowering("var X : psd(3); maximize X(1, 2) + X(2, 3); diag(X) == 1", FORM_AUTO);
    assert_told(told, "leaves 1 of the 6 entries");
    assert_told(told, "[y_{1},y_{2},?;y_{2},y_{3},y_{4};?,y_{4},y_{5}]⪰0");
    assert_told(told, "|primal|3|0|3\n|dual|6|3|9\nThe primal form is used, since");
}

TEST(a_complex_entry_has_two_unknowns)
{
    const char *told =
        told_lowering("var z : complex(1, 1); minimize real(z) + imag(z); abs(z) <= 1", FORM_AUTO);
    assert_told(told, "A complex entry counts as two");
    assert_told(told, "The letters in such a rule are its own");
}

TEST(functions_and_complex_blocks_are_rewritten)
{
    const char *told =
        told_lowering("var x : vector(2)\nminimize norm(x - 1)\nh: [x(1), 1i; *, x(2)] > 0", FORM_AUTO);
    assert_told(told, "|y_{3}|the new t for norm(x - 1)\n");
    assert_told(told, "|3|h|1 LMI of order 4, strict|1\n|2|norm(x - 1)|1 second-order cone of length 3|2\n");
    assert_told(told, "[y_{1},0,0,−1;0,y_{2},1,0;0,1,y_{1},0;−1,0,0,y_{2}]≻0");
    assert_told(told, "[y_{3};−1+y_{1};−1+y_{2}]∈𝒦");
    assert_told(told, "tauC−∑_{i}u_{i}A_{i}⪰tI");
}

TEST(presolve_says_what_it_removed)
{
    const char *told = told_lowering("var x, z, t\nx + z == 1\n2*x + 2*z == 2\nzero: [0, t; t, x + z] >= 0\n"
                                     "0 <= t <= 1",
                                     FORM_AUTO);
    assert_told(told, "|5|0 <= t|1 inequality|4\n|5|t <= 1|1 inequality|5\n");
    assert_told(told, "Block 3, from zero, loses 1 row. A diagonal entry is always zero");
    assert_told(told, "1 equality follows from the others");
    assert_told(told, "1 unknown can do nothing that the others cannot");
}

TEST(a_huge_model_is_summarized)
{
    const char *told = told_lowering("n = 20000; var X : psd(n); minimize trace(X)\n"
                                     "for i in 1:n-1\nX(i, i+1) == 1\nend",
                                     FORM_AUTO);
    assert_told(told, "|y_{1},…,y_{39999}|X: 39999 of the 200010000 entries");
    assert_told(told, "|3|X(i, i+1) == 1|19999 equalities|1 to 19999\n");
    assert_told(told, "|primal|19999|0|19999\n|dual|200010000|19999|200029999\n");
    ck_assert_uint_lt(strlen(told), 4000);
}

static lmi_error tell_both(Arena *arena, const void *subject)
{
    Document document = {.arena = arena};
    TRY(explain_model(&document, subject));
    TRY(explain_lowering(&document, subject));
    return document_is_whole(&document) ? LMI_OK : LMI_NO_MEMORY;
}

TEST(each_allocation_may_fail)
{
    Lowered lowered =
        lower("# A `note`.\nparam A{N} : matrix(n, n) = {[0 1; -2e3 -3]}\nvar P{N} : psd(n); var t\n"
              "def half(x) = x/2\nminimize abs(t) + sum(trace(P{i}) for i in 1:N)\n"
              "for i in 1:N\nif i > 0\nHe(P{i}*A{i}) < 0\nend\nend\n[0, t; *, half(t)] >= 0");
    Subject subject = {.options = &(Options){0}, .model = lowered.model, .program = lowered.program};
    fail_each_allocation(tell_both, &subject);
}
