/* LMIs that are symmetric only where the model's equalities hold. Each verdict follows from the algebra. */
#include "tests/support/files.h"
#include "tests/unit/lang/models.h"

/* E is dense, and singular up to rounding. The units of its rows and columns span so many decades. */
static const char DESCRIPTOR[] = "n = %d; units = diag(logspace(0, %d, n)); T = randn(n) + n*I\n"
                                 "E = units*(randn(n, n - 2) + %s*randn(n, n - 2))*randn(n - 2, n)/units\n"
                                 "var P : %s(n, n)\nvar t\n%s";

static const char *descriptor(int order, int decades, bool is_complex, const char *constraints)
{
    return arena_format(test_arena, DESCRIPTOR, order, decades, is_complex ? "1i" : "0",
                        is_complex ? "complex" : "matrix", constraints);
}

static const char *const IMPLIED[] = {
    "E'*P == P'*E\nE'*P >= 0",
    "P'*E >= 0\nE'*P - P'*E == 0",
    "E*P == (E*P)'\n[t*I, E; *, E*P] > 0",
    "E'*P >= I\ntriu(E'*P - P'*E) == 0",
    "T'*E'*P*T >= 0\n1e-20*E'*P == 1e-20*P'*E",
    "var S : hermitian(n)\nE'*P == S\nblkdiag(E'*P, -P'*E) <= t*I",
    "E'*P + T >= 0\nE'*P - P'*E == T' - T",
    "E'*P >= 0\nfor i in 1:n\nfor j in 1:i\nE(:, i)'*P(:, j) == P(:, i)'*E(:, j)\nend\nend",
    "P == P'\nT'*P*T >= 0",
};

REPEATED_TEST(any_spelling_of_the_equality_serves, COUNT_OF(IMPLIED))
{
    for (int decades = 0; decades <= 8; decades += 8) {
        for (int is_complex = 0; is_complex < 2; is_complex++) {
            Lowered lowered;
            ASSERT_OK(try_lower(descriptor(7, decades, is_complex, IMPLIED[_i]), NULL, 0, &lowered));
        }
    }
}

static const char *const NOT_IMPLIED[] = {
    "E'*P == P'*E\nE*P >= 0",
    "E'*P == P'*E\nE'*P + 1e-6*T'*P >= 0",
    "E'*P == P'*E\nE'*P + 1e-30*t*T >= 0",
    "E'*P == P'*E + t*(E'*T - T'*E)\nE'*P >= 0",
    "E'*P == P'*E + 1e-12*(E'*T - T'*E)\nE'*P >= 0",
    "E'*P == -P'*E\nE'*P >= 0",
    "triu(E'*P - P'*E, 2) == 0\nE'*P >= 0",
    "real(E'*P - P'*E) .>= 0\nt == 1\nE'*P >= 0",
};

REPEATED_TEST(other_equalities_do_not_serve, COUNT_OF(NOT_IMPLIED))
{
    ASSERT_CONTAINS(refusal(descriptor(7, 0, false, NOT_IMPLIED[_i]), NULL, 0)->message, "is not symmetric");
    ASSERT_CONTAINS(refusal(descriptor(7, 0, true, NOT_IMPLIED[_i]), NULL, 0)->message, "is not Hermitian");
}

TEST(fifty_states_are_judged)
{
    Lowered lowered;
    ASSERT_OK(try_lower(descriptor(50, 0, false, IMPLIED[0]), NULL, 0, &lowered));
    const char *one_entry_off = "E'*P == P'*E\nE'*P + 1e-3*sparse(40, 30, P(1, 1), n, n) >= 0";
    ASSERT_CONTAINS(refusal(descriptor(50, 0, false, one_entry_off), NULL, 0)->message,
                    "entries (30, 40) and (40, 30) differ");
}

/* With y in small enough units, each of these says x = -y, or that the mirror is x + y. */
TEST(a_small_coefficient_is_not_taken_for_rounding)
{
    ASSERT_CONTAINS(refusal("var x, y, z\nx + 1e-15*y == 0\ny + z == 0\n[1, x; 0, 1] >= 0", NULL, 0)->message,
                    "is not symmetric");
    ASSERT_CONTAINS(refusal("var x, y, z\nx == 0\ny + z == 0\n[1, x + 1e-15*y; 0, 1] >= 0", NULL, 0)->message,
                    "is not symmetric");
}

/* The imaginary parts run from below the rounding of 1 to above it. */
TEST(dust_in_the_data_is_read_alike_on_both_sides)
{
    const char *model =
        "E = [1 + %de-16*1i, 1e-16; 2e-16i, 1]\nvar P : complex(2, 2)\nE'*P == P'*E\nE'*P >= 0";
    for (int dust = 1; dust <= 20; dust++) {
        Lowered lowered;
        ASSERT_OK(try_lower(arena_format(test_arena, model, dust), NULL, 0, &lowered));
    }
}

TEST(a_chain_of_equalities_serves)
{
    Lowered lowered;
    ASSERT_OK(try_lower("var x : vector(2000)\nx(2:end) == 1.001*x(1:end-1)\n"
                        "[1, x(end); 1.001^1999*x(1), 1] >= 0",
                        NULL, 0, &lowered));
}

TEST(the_cone_holds_the_symmetric_part)
{
    Lowered lowered = lower("var x, y\n[1, 2*x; y + 4, 1] >= 0\n2*x == y + 4");
    ck_assert_double_eq(slack_at(lowered.problem, 1, (double[]){10, 100}), 62);
}
