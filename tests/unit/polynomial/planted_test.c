/* Random polynomials with a planted minimum, on boxes of all widths. No verdict may be false. */
#include <math.h>

#include "src/base/page.h"
#include "src/base/random.h"
#include "src/lmi.h"
#include "tests/unit/harness.h"

enum { MOST_NAMES = 3, BATCHES = 6, TRIALS = 10, QUESTIONS = 3 };

typedef struct {
    Index n;
    double centre[MOST_NAMES], radius[MOST_NAMES];
    double at[MOST_NAMES]; /* the minimizer, in the unit box */
    double minimum, size;
    const char *text; /* declares x, f and box */
} Planted;

static double uniform(Random *random, double low, double high)
{
    return low + (high - low) * random_uniform(random);
}

/* A random quadratic in u without a constant term in v = u - at. */
static void print_vanishing(Page *page, Random *random, Index n)
{
    page_print(page, "(0");
    for (Index i = 1; i <= n; i++) {
        page_print(page, " + %.17g*v(%ld)", random_normal(random), i);
        for (Index j = 1; j <= i; j++)
            page_print(page, " + %.17g*v(%ld)*v(%ld)", random_normal(random), i, j);
    }
    page_print(page, ")");
}

/* Each term is zero at the point and not negative on the box. Those with a side of the box are negative
 * outside it, so the polynomial is no sum of squares. The small one makes the point the only minimizer. */
static void print_polynomial(Page *page, Random *random, const Planted *p)
{
    page_print(page, "f = %.17g + %.17g*(0.01*v'*v", p->minimum, p->size);
    for (Index k = random_below(random, 3); k >= 0; k--) {
        page_print(page, " + ");
        print_vanishing(page, random, p->n);
        page_print(page, "^2");
    }
    for (Index i = 0; i < p->n; i++) {
        page_print(page, " + (1 %c u(%ld))*", random_below(random, 2) ? '+' : '-', i + 1);
        print_vanishing(page, random, p->n);
        page_print(page, "^2");
        if (fabs(p->at[i]) == 1)
            page_print(page, " + %.17g*(1 - %g*u(%ld))", uniform(random, 0, 1), p->at[i], i + 1);
    }
    page_print(page, ")\n");
}

static void print_column(Page *page, const char *name, const double *values, Index count)
{
    page_print(page, "%s = [", name);
    for (Index i = 0; i < count; i++)
        page_print(page, "%.17g; ", values[i]);
    page_print(page, "]\n");
}

/* Radii are powers of two times a small whole number, and centres multiples of them, so the box's ends are
 * exact. */
static Planted plant(Random *random)
{
    Planted p = {.n = 1 + random_below(random, MOST_NAMES), .size = pow(10, uniform(random, -2, 2))};
    Page page = {.arena = test_arena};
    p.minimum = p.size * copysign(uniform(random, 0.1, 3), random_normal(random));
    for (Index i = 0; i < p.n; i++) {
        p.radius[i] = ldexp((double)(4 + random_below(random, 4)), (int)random_below(random, 21) - 13);
        p.centre[i] = p.radius[i] * (double)(random_below(random, 3) * (random_below(random, 21) - 10));
        p.at[i] = fmax(fmin(uniform(random, -1.3, 1.3), 1), -1);
    }
    page_print(&page, "indeterminate x : vector(%ld)\n", p.n);
    print_column(&page, "c", p.centre, p.n);
    print_column(&page, "r", p.radius, p.n);
    print_column(&page, "at", p.at, p.n);
    page_print(&page, "u = (x - c) ./ r\nv = u - at\ndef box = {c - r <= x <= c + r}\n");
    print_polynomial(&page, random, &p);
    ASSERT_OK(page_finish(&page, &p.text));
    return p;
}

static lmi_result *solve(lmi_model *model, const Planted *p, const char *question)
{
    lmi_result *result = NULL;
    const char *text = arena_format(test_arena, "%s%s", p->text, question);
    ASSERT_OK(lmi_set_option(model, "threads", "1"));
    ASSERT_OK(lmi_open_text(model, "planted", text));
    ck_assert_msg(lmi_solve(model, &result) == LMI_OK, "%s", text);
    return result;
}

static bool finds_minimum(lmi_model *model, const Planted *p)
{
    lmi_result *result = solve(
        model, p,
        "var g\nmaximize g\nb: f >= g for all x in box\nreport miss = norm((tight(b) - c) ./ r - at)\n");
    lmi_status status = lmi_result_status(result);
    double error = 1e-5 * fabs(p->minimum);
    const lmi_value *miss = NULL;
    ck_assert_msg(status != LMI_INFEASIBLE && status != LMI_UNBOUNDED, "%s", p->text);
    ck_assert_msg(!(lmi_result_lower_bound(result) > p->minimum + 1e-4 * error), "%s", p->text);
    ck_assert_msg(!(lmi_result_upper_bound(result) < p->minimum - 1e-4 * error), "%s", p->text);
    ck_assert_msg(status != LMI_FEASIBLE || lmi_result_objective(result) <= p->minimum + error, "%s",
                  p->text);
    if (status != LMI_OPTIMAL)
        return false;
    ck_assert_double_eq_tol(lmi_result_objective(result), p->minimum, error);
    ASSERT_OK(lmi_result_value(result, LMI_REPORTS, "miss", &miss));
    ck_assert_msg(miss->re[0] < 1e-3, "%s", p->text);
    return true;
}

static bool decides(lmi_model *model, const Planted *p, double excess, bool is_strict)
{
    const char *question = arena_format(test_arena, "f %s %.17g for all x in box\n",
                                        is_strict ? ">" : ">=", p->minimum + excess * p->size);
    lmi_status status = lmi_result_status(solve(model, p, question));
    ck_assert_msg(status != (excess > 0 ? LMI_FEASIBLE : LMI_INFEASIBLE), "%s%s", p->text, question);
    return status == (excess > 0 ? LMI_INFEASIBLE : LMI_FEASIBLE);
}

REPEATED_TEST(planted_minima_and_violations_are_decided, BATCHES)
{
    Random random = {(uint64_t)_i + 1};
    int decided = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        lmi_model *model = lmi_model_new();
        Planted p = plant(&random);
        double excess = pow(10, uniform(&random, -7, -1));
        decided += finds_minimum(model, &p);
        decided += decides(model, &p, excess, trial % 2 == 0);
        decided += decides(model, &p, -excess, trial % 2 == 0);
        lmi_model_free(model);
    }
    ck_assert_int_ge(100 * decided, 95 * TRIALS * QUESTIONS);
}
