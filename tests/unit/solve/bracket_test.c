#include <math.h>

#include "src/solve/bracket.h"
#include "tests/support/files.h"

enum { MOST_TRIALS = 120 };

static const double tolerance = 1e-5;

/* Values up to the optimum are feasible, and those within `undecided` of it are undecided. */
static Bracket search(double low, double high, double sign, double optimum, double undecided)
{
    Bracket bracket = bracket_start(low, high, sign, tolerance);
    for (;;) {
        double value = bracket_next(&bracket);
        if (isnan(value))
            return bracket;
        ck_assert(value >= low && value <= high);
        ck_assert_int_lt(bracket.trials, MOST_TRIALS);
        Trial trial = value <= optimum ? TRIAL_FEASIBLE : TRIAL_INFEASIBLE;
        bracket_record(&bracket, value, fabs(value - optimum) < undecided ? TRIAL_UNDECIDED : trial);
    }
}

static void assert_closed_on(const Bracket *bracket, double optimum)
{
    ck_assert_msg(bracket_is_closed(bracket), "not closed on %g", optimum);
    ck_assert(bracket->feasible <= optimum && optimum <= bracket_top(bracket));
    ck_assert_double_le(optimum - bracket->feasible, fmax(tolerance * fabs(optimum), 1e-12));
}

TEST(a_bracket_closes_on_an_optimum_of_any_size_and_sign)
{
    for (int k = 0; k < 400; k++) {
        double optimum = (k % 2 ? 1 : -1) * pow(10, (k - 200) / 33.0);
        double sign = k % 4 < 2 ? 1 : -1;
        double undecided = k % 3 == 0 ? 1e-6 * fabs(optimum) : 0;
        Bracket open = search(-INFINITY, INFINITY, sign, optimum, undecided);
        Bracket given = search(-3e6, 2e6, sign, optimum, undecided);
        Bracket half = optimum > 0 ? search(0, INFINITY, sign, optimum, undecided)
                                   : search(-INFINITY, 0, sign, optimum, undecided);
        assert_closed_on(&open, optimum);
        assert_closed_on(&given, optimum);
        assert_closed_on(&half, optimum);
    }
}

TEST(an_optimum_of_zero_or_at_an_end_is_exact)
{
    ck_assert(search(-INFINITY, INFINITY, 1, 0, 0).feasible == 0);
    ck_assert(search(-1, 2, 1, 0, 0).feasible == 0);
    ck_assert(search(0.5, 3, 1, 7, 0).feasible == 3);
    ck_assert(search(0.5, 3, 1, 0.5, 0).feasible == 0.5);
}

TEST(a_bracket_without_a_feasible_value_is_empty)
{
    Bracket given = search(1, 5, 1, 0.99, 0);
    Bracket open = search(-INFINITY, INFINITY, 1, -INFINITY, 0);
    ck_assert(bracket_is_empty(&given) && !bracket_is_closed(&given));
    ck_assert(bracket_is_empty(&open) && !bracket_is_closed(&open));
}

TEST(wide_doubt_or_no_bound_leaves_the_bracket_open)
{
    Bracket doubtful = search(0, 10, 1, 2, 1e-2);
    Bracket endless = search(-INFINITY, INFINITY, 1, INFINITY, 0);
    Bracket blind = search(0, 10, 1, 2, INFINITY);
    ck_assert(!bracket_is_closed(&doubtful) && !bracket_is_empty(&doubtful));
    ck_assert(doubtful.feasible > 1.98 && doubtful.infeasible < 2.02);
    ck_assert(!bracket_is_closed(&endless) && !bracket_is_empty(&endless));
    ck_assert(!bracket_is_closed(&blind) && !bracket_is_empty(&blind));
}
