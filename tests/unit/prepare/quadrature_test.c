#include "src/prepare/quadrature.h"

#include <math.h>

#include "tests/unit/harness.h"

REPEATED_TEST(the_two_rules_enclose_the_logarithm, MOST_NODES)
{
    for (int roots = 0; roots <= 6; roots += 2) {
        Quadrature outer = {.nodes = _i + 1, .roots = roots};
        Quadrature inner = {.nodes = _i + 1, .roots = roots, .is_inner = true};
        RadauRule above = radau_rule(&outer);
        RadauRule below = radau_rule(&inner);
        for (int step = -120; step <= 120; step++) {
            double z = exp(step / 4.0);
            ck_assert_double_ge(radau_logarithm(&outer, &above, z), log(z) - 1e-12);
            ck_assert_double_le(radau_logarithm(&inner, &below, z), log(z) + 1e-12);
        }
    }
}

/* A rule of m nodes, one of them fixed, integrates the powers of t up to 2m - 2 exactly. */
REPEATED_TEST(a_rule_has_its_full_order, MOST_NODES)
{
    Quadrature quadrature = {.nodes = _i + 1};
    RadauRule rule = radau_rule(&quadrature);
    for (int power = 0; power <= 2 * _i; power++) {
        double sum = 0;
        for (int j = 0; j <= _i; j++)
            sum += rule.weights[j] * pow(rule.nodes[j], power);
        ck_assert_double_eq_tol(sum, 1.0 / (power + 1), 1e-15);
    }
}
