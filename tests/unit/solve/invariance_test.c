/* A model keeps its verdict and its value under changes that do not matter. Each model asks for
 * F0 + y1 F1 + ... + ym Fm >= 0 in small integers, with an answer that is planted well inside its kind. */
#include <math.h>

#include "src/base/random.h"
#include "tests/unit/solve/solved.h"

enum { ORDER = 4, UNKNOWNS = 3, SEEDS = 12 };

typedef struct {
    lmi_status status;
    double value;
    double f[UNKNOWNS + 1][ORDER][ORDER];
    double cost[UNKNOWNS];
} Lmi;

static const lmi_status statuses[] = {LMI_OPTIMAL, LMI_FEASIBLE, LMI_INFEASIBLE, LMI_UNBOUNDED};

static double small_integer(Random *random)
{
    return (double)random_below(random, 7) - 3;
}

/* Half of the entries are zero, and the corner always is. */
static void fill(Random *random, double f[ORDER][ORDER])
{
    for (int i = 0; i < ORDER; i++)
        for (int j = 0; j <= i; j++)
            f[i][j] = f[j][i] = i - j < ORDER - 1 && random_below(random, 2) ? small_integer(random) : 0;
}

/* Gives F0 the value that makes the slack at a random point this diagonal matrix. Returns the cost there. */
static double plant_slack(Random *random, Lmi *lmi, const double diagonal[ORDER])
{
    double value = 0;
    for (int i = 0; i < ORDER; i++)
        for (int j = 0; j < ORDER; j++)
            lmi->f[0][i][j] = i == j ? diagonal[i] : 0;
    for (int k = 1; k <= UNKNOWNS; k++) {
        double y = k == 1 ? 20 : small_integer(random);
        value += lmi->cost[k - 1] * y;
        for (int i = 0; i < ORDER; i++)
            for (int j = 0; j < ORDER; j++)
                lmi->f[0][i][j] -= y * lmi->f[k][i][j];
    }
    return value;
}

/* F1 = I gives room. The multiplier diag(2, 2, 0, 0) is optimal, and I has the same products with every Fk.
 * Where those products are zero, I is a certificate. */
static Lmi planted(Random *random, lmi_status status)
{
    Lmi lmi = {.status = status, .value = NAN};
    bool is_infeasible = status == LMI_INFEASIBLE;
    for (int k = 0; k <= UNKNOWNS; k++) {
        double(*f)[ORDER] = lmi.f[k];
        fill(random, f);
        for (int i = 0; i < ORDER && k == 1 && !is_infeasible; i++)
            for (int j = 0; j < ORDER; j++)
                f[i][j] = i == j;
        if (k > 1 || is_infeasible)
            f[k % 3][k % 3 + 1] = f[k % 3 + 1][k % 3] = 4; /* which keeps them independent */
        f[3][3] = is_infeasible ? -f[0][0] - f[1][1] - f[2][2] - (k == 0) : f[0][0] + f[1][1] - f[2][2];
        if (k > 0)
            lmi.cost[k - 1] = status == LMI_UNBOUNDED ? -k : is_infeasible ? k : 2 * (f[0][0] + f[1][1]);
    }
    if (status == LMI_OPTIMAL)
        lmi.value = plant_slack(random, &lmi, (double[]){0, 0, 1, 3});
    else if (!is_infeasible)
        plant_slack(random, &lmi, (double[]){1, 1, 2, 1});
    return lmi;
}

#define PLAIN "F >= 0\n"

/* `constraints` speak of the matrix F. */
static void assert_answer(const Lmi *lmi, const char *constraints)
{
    const char *sum = matrix_text(ORDER, ORDER, &lmi->f[0][0][0]);
    for (int k = 1; k <= UNKNOWNS; k++)
        sum = arena_format(test_arena, "%s + y(%d)*%s", sum, k, matrix_text(ORDER, ORDER, &lmi->f[k][0][0]));
    const char *objective = lmi->status == LMI_FEASIBLE ? ""
                                                        : arena_format(test_arena, "minimize %s*y\n",
                                                                       matrix_text(1, UNKNOWNS, lmi->cost));
    const char *text =
        arena_format(test_arena, "var y : vector(%d)\nF = %s\n%s%s", UNKNOWNS, sum, objective, constraints);
    lmi_result *result = solved(text, "");
    ck_assert_msg(lmi_result_status(result) == lmi->status, "%s%s", text,
                  lmi_status_name(lmi_result_status(result)));
    if (lmi->status != LMI_OPTIMAL)
        return;
    double rounding = 1e-12 * fabs(lmi->value);
    ck_assert_msg(fabs(lmi_result_objective(result) / lmi->value - 1) <= 1e-6, "%s%.17g", text,
                  lmi_result_objective(result));
    ck_assert_msg(lmi_result_lower_bound(result) <= lmi->value + rounding &&
                      lmi_result_upper_bound(result) >= lmi->value - rounding,
                  "%s", text);
}

#define PROPERTY(name) REPEATED_TEST(name, SEEDS *COUNT_OF(statuses))

static Lmi case_number(int number, Random *random)
{
    *random = (Random){(uint64_t)number};
    return planted(random, statuses[number % COUNT_OF(statuses)]);
}

PROPERTY(a_tiny_entry_changes_nothing)
{
    Random random;
    Lmi lmi = case_number(_i, &random);
    Index k = random_below(&random, UNKNOWNS + 1);
    lmi.f[k][0][ORDER - 1] = lmi.f[k][ORDER - 1][0] = 1e-30;
    assert_answer(&lmi, PLAIN);
}

PROPERTY(a_slack_bound_changes_nothing)
{
    Random random;
    Lmi lmi = case_number(_i, &random);
    assert_answer(&lmi, PLAIN "y >= -1e20\n");
    if (lmi.status != LMI_UNBOUNDED)
        assert_answer(&lmi, PLAIN "-1e20 <= y <= 1e20\nF <= 1e20*I\n");
}

static double other_unit(Random *random)
{
    return pow(1e12, (double)random_below(random, 3) - 1);
}

PROPERTY(units_change_nothing)
{
    Random random;
    Lmi lmi = case_number(_i, &random);
    double of_cost = other_unit(&random);
    double of_row[ORDER];
    for (int i = 0; i < ORDER; i++)
        of_row[i] = other_unit(&random);
    for (int k = 0; k <= UNKNOWNS; k++) {
        double of_unknown = k == 0 ? 1 : other_unit(&random);
        for (int i = 0; i < ORDER; i++)
            for (int j = 0; j < ORDER; j++)
                lmi.f[k][i][j] *= of_row[i] * of_row[j] * of_unknown;
        if (k > 0)
            lmi.cost[k - 1] *= of_cost * of_unknown;
    }
    lmi.value *= of_cost;
    assert_answer(&lmi, PLAIN);
}

static const char *const wordings[] = {
    "0 >= -F\n",
    "lambda_min(F) >= 0\n",
    "var S : psd(4)\nS == F\n",
    "var t\nt >= 0\nF >= t*I\n",
    "T = [1 2 0 -1; 0 1 3 0; 0 0 1 2; 1 2 0 0]\nT'*F*T >= 0\n",
    "blkdiag(F, 3*F) >= 0\n",
    "var S : symmetric(4)\nS >= 0\nvec(S) <= vec(F)\nvec(S) >= vec(F)\n",
};

PROPERTY(another_wording_changes_nothing)
{
    Random random;
    Lmi lmi = case_number(_i, &random);
    for (int k = 0; k < COUNT_OF(wordings); k++)
        assert_answer(&lmi, wordings[k]);
}
