/* Plants large enough for the structured Newton step. They are positive systems, whose H-infinity norm is
 * their gain at frequency zero (Rantzer, 2015), and B is chosen so that the steady state is a vector of ones.
 */
#include <string.h>

#include "src/base/random.h"
#include "tests/unit/solve/solved.h"

enum { STATES = 36 };

typedef enum { PLANT_DENSE, PLANT_STIFF, PLANT_DEFECTIVE, PLANT_KINDS } PlantKind;

typedef struct {
    const char *data; /* defines A, with no negative entry off the diagonal and negative row sums, and C */
    double gain;
} Plant;

static Plant plant_of(PlantKind kind, uint64_t seed)
{
    Random random = {seed};
    double a[STATES][STATES] = {{0}};
    double c[STATES];
    double gain = 0;
    for (int i = 0; i < STATES; i++) {
        double rate = kind == PLANT_STIFF ? 1.0 / (1 + 100 * i * i) : 1;
        a[i][i] = -rate / 2;
        for (int j = 0; j < STATES; j++) {
            double coupling =
                kind == PLANT_DEFECTIVE ? (j == (i + 1)) / 2.0 : rate * random_uniform(&random) / STATES;
            a[i][j] += coupling;
            a[i][i] -= kind == PLANT_DEFECTIVE ? 0.5 / STATES : coupling;
        }
        c[i] = random_uniform(&random);
        gain += c[i];
    }
    return (Plant){arena_format(test_arena,
                                "n = %d\nA = %s\nC = %s\nB = -A*ones(n, 1)\nvar P : symmetric(n)\n", STATES,
                                matrix_text(STATES, STATES, (const double *)a), matrix_text(1, STATES, c)),
                   gain};
}

static lmi_result *solved_on(Plant plant, const char *model)
{
    return solved(arena_format(test_arena, "%s%s", plant.data, model), "");
}

static void assert_optimum(const lmi_result *result, double optimum, bool must_use_structure)
{
    json_t *json = json_of(result);
    ck_assert_str_eq(text_at(json, "status"), "optimal");
    ck_assert_double_eq_tol(number_at(json, "objective"), optimum, 1e-6 * optimum);
    if (must_use_structure)
        ASSERT_CONTAINS(text_at(json, "solver/reason"), "structure");
}

REPEATED_TEST(the_bounded_real_lemma_gives_the_gain, PLANT_KINDS)
{
    Plant plant = plant_of((PlantKind)_i, 1);
    assert_optimum(
        solved_on(plant, "var g\nminimize g\nP > 0\n[A'*P + P*A, P*B, C'; B'*P, -g, 0; C, 0, -g] < 0\n"),
        plant.gain, _i != PLANT_DEFECTIVE);
}

REPEATED_TEST(the_structure_is_found_in_the_dual_lemma_without_a_sign_on_p, PLANT_KINDS)
{
    Plant plant = plant_of((PlantKind)_i, 2);
    assert_optimum(solved_on(plant, "var s\nminimize s\n[s, -C*P; -P*C', -A*P - P*A' - B*B'] >= 0\n"),
                   plant.gain * plant.gain, _i != PLANT_DEFECTIVE);
}

REPEATED_TEST(so_it_is_in_discrete_time, PLANT_KINDS)
{
    Plant plant = plant_of((PlantKind)_i, 3);
    assert_optimum(solved_on(plant, "F = eye(n) + A/2\nG = B/2\nvar g\nminimize g\nP > 0\n"
                                    "[F'*P*F - P, F'*P*G, C'; G'*P*F, G'*P*G - g, 0; C, 0, -g] < 0\n"),
                   plant.gain, _i != PLANT_DEFECTIVE);
}

/* The rows of the dense A sum to -1/2, which is then its rightmost eigenvalue, by Perron and Frobenius. */
REPEATED_TEST(a_decay_rate_is_decided_on_both_sides_of_the_true_one, 2)
{
    const char *model = arena_format(test_arena, "P > 0\nA'*P + P*A + 2*%g*P < 0\n", _i ? 0.501 : 0.499);
    ck_assert_str_eq(text_at(json_of(solved_on(plant_of(PLANT_DENSE, 4), model)), "status"),
                     _i ? "infeasible" : "feasible");
}

/* A'P + P A <= -I gives ones' P ones >= n, and equality holds for the solution of Lyapunov's equation. */
TEST(a_further_bound_on_p_is_met_or_refuted)
{
    Plant plant = plant_of(PLANT_DENSE, 5);
    const char *model = "e = ones(n, 1)\nminimize e'*P*e\nP >= 0\nA'*P + P*A <= -I\n";
    assert_optimum(solved_on(plant, model), STATES, true);
    ck_assert_str_eq(
        text_at(json_of(solved_on(plant, arena_format(test_arena, "%sP <= 0.99*I\n", model))), "status"),
        "infeasible");
}
