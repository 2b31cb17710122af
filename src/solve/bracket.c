#include "src/solve/bracket.h"

#include <math.h>

enum { MOST_UNDECIDED = 24, PLAIN_TRIALS = 3, SCANNED_VALUES = 16, SPARE_BITS = 6 };

/* Without a bracket, values are sought between these sizes. */
static const double smallest_size = 0x1p-40;
static const double largest_size = 0x1p40;

Bracket bracket_start(double low, double high, double sign, double tolerance)
{
    return (Bracket){low, high, sign, tolerance, -INFINITY, INFINITY, {NAN, NAN}, 0, 0, 0};
}

static bool has_failed_to_the_end(const Bracket *bracket)
{
    double easiest = isinf(bracket->low) ? -largest_size : bracket->low;
    return bracket->feasible == -INFINITY && bracket->infeasible <= easiest;
}

void bracket_record(Bracket *bracket, double value, Trial trial)
{
    double *undecided = bracket->undecided;
    bracket->trials++;
    if (has_failed_to_the_end(bracket)) {
        bracket->scanned++;
        if (trial != TRIAL_FEASIBLE)
            return;
        bracket->infeasible = INFINITY;
    }
    if (trial == TRIAL_TOO_LOW && value > bracket->low && bracket->feasible == -INFINITY) {
        bracket->low = value;
        undecided[0] = undecided[1] = NAN;
        return;
    }
    if (trial == TRIAL_UNDECIDED) {
        bracket->undecided_count++;
        undecided[0] = fmin(undecided[0], value);
        undecided[1] = fmax(undecided[1], value);
        return;
    }
    *(trial == TRIAL_FEASIBLE ? &bracket->feasible : &bracket->infeasible) = value;
    if (undecided[1] < bracket->feasible || undecided[0] > bracket->infeasible)
        undecided[0] = undecided[1] = NAN;
}

/* Sizes below this count as zero. */
static double negligible(const Bracket *bracket)
{
    double width = bracket->high - bracket->low;
    return smallest_size * fmin(width, 1);
}

static bool is_narrow(const Bracket *bracket, double from, double to, double tolerance)
{
    if (from <= 0 && to >= 0)
        return to - from <= negligible(bracket);
    return to - from <= tolerance * fmin(fabs(from), fabs(to));
}

/* 1, 2, 4, ... 256, and then faster. */
static double larger_size(double size)
{
    if (size < 1)
        return 1;
    return size >= largest_size ? NAN : size * (size < 256 ? 2 : 16);
}

/* 1, 1/2, 1/4, 1/16, 1/256, ... 0. Many a model holds for small values but not at zero. */
static double smaller_size(double size)
{
    if (size <= smallest_size)
        return 0;
    return fmax(size > 0.5 ? size / 2 : size * size, smallest_size);
}

/* The next value from `value` towards an end at infinity, which is `direction` times infinity. */
static double step_outwards(double value, double direction)
{
    if (value * direction < 0)
        return copysign(smaller_size(fabs(value)), value) + 0.0;
    return direction * larger_size(fabs(value));
}

/* A value of few binary digits adds to exact data without rounding. Its last digit is 1, since a model is
 * often degenerate at a round number. */
static double shortened(double value, double width)
{
    double unit = ldexp(1, ilogb(fmin(width, fabs(value))) - SPARE_BITS);
    return isnormal(value) && isnormal(unit) ? (2 * floor(value / unit / 2) + 1) * unit : value;
}

/* Halves the range of sizes first, and then the width. */
static double middle(double from, double to)
{
    if (from * to > 0 && fmax(from / to, to / from) > 4)
        return shortened(copysign(sqrt(fabs(from)) * sqrt(fabs(to)), from), to - from);
    return shortened(from / 2 + to / 2, to - from);
}

/* A value in a gap between trials, or between a trial and an end that was not tried. An end comes last,
 * since a model is often degenerate there. */
static double probe(const Bracket *bracket, double from, double to, double tolerance)
{
    bool is_open_below = from == -INFINITY;
    bool is_open_above = to == INFINITY;
    double lower = fmax(from, bracket->low);
    double upper = fmin(to, bracket->high);
    if (isinf(lower) && isinf(upper))
        return bracket->sign;
    if (isinf(lower) || isinf(upper))
        return isinf(lower) ? step_outwards(upper, -1) : step_outwards(lower, 1);
    if (is_narrow(bracket, lower, upper, tolerance)) {
        if (is_open_above && upper > from)
            return upper;
        return is_open_below && lower < to ? lower : NAN;
    }
    if (lower < 0 && upper > 0 && bracket->trials >= PLAIN_TRIALS)
        return 0;
    if (bracket->trials >= PLAIN_TRIALS && (is_open_below || lower == 0))
        return shortened(lower + (upper / 8 - lower / 8), upper / 8 - lower / 8);
    if (bracket->trials >= PLAIN_TRIALS && (is_open_above || upper == 0))
        return shortened(upper - (upper / 8 - lower / 8), upper / 8 - lower / 8);
    return middle(lower, upper);
}

double bracket_top(const Bracket *bracket)
{
    return fmin(bracket->infeasible, bracket->high);
}

static bool has_ends_within(const Bracket *bracket, double tolerance)
{
    double top = bracket_top(bracket);
    return isfinite(bracket->feasible) && isfinite(top) &&
           is_narrow(bracket, bracket->feasible, top, tolerance);
}

/* Around values that were undecided, the wider of the two gaps is narrowed, as far as that tells anything. */
static double probe_around_undecided(const Bracket *bracket)
{
    const double *undecided = bracket->undecided;
    double size = fmax(fabs(undecided[0]), fabs(undecided[1]));
    double tolerance = fmax(bracket->tolerance / 8, size > 0 ? (undecided[1] - undecided[0]) / size / 2 : 0);
    double below = probe(bracket, bracket->feasible, undecided[0], tolerance);
    double above = probe(bracket, undecided[1], bracket->infeasible, tolerance);
    if (isnan(below) || isnan(above))
        return isnan(below) ? above : below;
    bool below_is_wider = undecided[0] - bracket->feasible >= bracket->infeasible - undecided[1];
    return below_is_wider ? below : above;
}

/* The feasible values may be an interval that the search has stepped over. */
static double scan(const Bracket *bracket)
{
    int k = bracket->scanned;
    double share = (k + 1.0) / SCANNED_VALUES;
    double size = ldexp(3, k < 8 ? k - 2 : 3 * k - 16); /* 3/4, 3/2, 3, ... 96, 768, ... */
    if (k == SCANNED_VALUES)
        return NAN;
    if (isfinite(bracket->low) && isfinite(bracket->high))
        return fmin(bracket->low + share * (bracket->high - bracket->low), bracket->high);
    if (isfinite(bracket->high))
        return bracket->high - size;
    return isfinite(bracket->low) ? bracket->low + size : size;
}

double bracket_next(const Bracket *bracket)
{
    if (has_failed_to_the_end(bracket))
        return scan(bracket);
    if (isnan(bracket->undecided[0]))
        return probe(bracket, bracket->feasible, bracket->infeasible, bracket->tolerance);
    if (bracket->undecided_count >= MOST_UNDECIDED || has_ends_within(bracket, bracket->tolerance))
        return NAN;
    return probe_around_undecided(bracket);
}

/* An optimum of zero has no relative error, so there the tolerance is absolute. */
bool bracket_is_closed(const Bracket *bracket)
{
    double top = bracket_top(bracket);
    bool holds_zero = bracket->feasible <= 0 && top >= 0;
    double unit = negligible(bracket) / smallest_size;
    return has_ends_within(bracket, bracket->tolerance) ||
           (holds_zero && top - bracket->feasible <= bracket->tolerance * unit);
}

bool bracket_is_empty(const Bracket *bracket)
{
    return has_failed_to_the_end(bracket) && bracket->scanned == SCANNED_VALUES;
}
