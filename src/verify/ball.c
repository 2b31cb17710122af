#include "src/verify/ball.h"

#include <fenv.h>
#include <float.h>

/* Outweighs the rounding of one operation, and that of the multiplication by itself. */
static const double outward = 1 + 0x1p-51;

/* Above this, the error of a product is itself a double. */
static const double least_exact_product = 0x1p-960;

/* Below this, exp(x) < 2 DBL_MIN. */
static const double least_exponent = -708;

enum { LOG_SERIES_DEGREE = 39 };

static const Ball unknown = {NAN, INFINITY};

bool ball_arithmetic_is_sound(void)
{
#if defined __FAST_MATH__ || FLT_EVAL_METHOD != 0
    return false;
#else
    volatile double tiny = DBL_MIN;
    volatile double one = 1;
    tiny = tiny / 4;
    bool is_nearest = fegetround() == FE_TONEAREST && one + 0x1p-54 == 1 && one - 0x1p-55 == 1;
    return is_nearest && tiny * 4 == DBL_MIN;
#endif
}

/* These two take numbers that are not negative. A sum that underflows is exact. */

static double add_up(double a, double b)
{
    return a == 0 || b == 0 ? a + b : (a + b) * outward;
}

static double multiply_up(double a, double b)
{
    return a == 0 || b == 0 ? a * b : a * b * outward + DBL_MIN;
}

static double error_of_sum(double a, double b, double sum)
{
    double b_part = sum - a;
    double a_part = sum - b_part;
    return (a - a_part) + (b - b_part);
}

double ball_upper(Ball x)
{
    double sum = x.mid + x.radius;
    if (!isfinite(sum))
        return INFINITY;
    return error_of_sum(x.mid, x.radius, sum) <= 0 ? sum : nextafter(sum, INFINITY);
}

double ball_lower(Ball x)
{
    return -ball_upper(ball_negated(x));
}

static double magnitude(Ball x)
{
    return add_up(fabs(x.mid), x.radius);
}

Ball ball_around(Ball x, double mid)
{
    return (Ball){mid, magnitude(ball_subtract(x, ball_of(mid)))};
}

Ball ball_add(Ball a, Ball b)
{
    double sum = a.mid + b.mid;
    return (Ball){sum, add_up(add_up(a.radius, b.radius), fabs(error_of_sum(a.mid, b.mid, sum)))};
}

Ball ball_subtract(Ball a, Ball b)
{
    return ball_add(a, ball_negated(b));
}

Ball ball_multiply(Ball a, Ball b)
{
    /* Volatile, so that no compiler fuses it into a later sum, whose error would then be misread. */
    volatile double rounded = a.mid * b.mid;
    double product = rounded;
    double error = fabs(fma(a.mid, b.mid, -product));
    if (fabs(product) < least_exact_product && a.mid != 0 && b.mid != 0)
        error = add_up(error, DBL_MIN);
    double spread = add_up(multiply_up(a.radius, magnitude(b)), multiply_up(fabs(a.mid), b.radius));
    return (Ball){product, add_up(spread, error)};
}

static double divide_up(double a, double b)
{
    return a == 0 ? 0 : a / b * outward + DBL_MIN;
}

/* a/b - q = (a - q b) / b */
Ball ball_divide(Ball a, Ball b)
{
    double least = ball_lower((Ball){fabs(b.mid), b.radius});
    if (!(least > 0))
        return unknown;
    double quotient = a.mid / b.mid;
    return (Ball){quotient,
                  divide_up(magnitude(ball_subtract(a, ball_multiply(ball_of(quotient), b))), least)};
}

Ball ball_max(Ball a, Ball b)
{
    if (!ball_is_finite(a) || !ball_is_finite(b))
        return unknown;
    if (ball_lower(a) >= ball_upper(b))
        return a;
    return ball_lower(b) >= ball_upper(a) ? b : (Ball){fmax(a.mid, b.mid), fmax(a.radius, b.radius)};
}

/* |sqrt(x) - s| = |x - s^2| / (sqrt(x) + s) */
Ball ball_sqrt(Ball x)
{
    if (!ball_is_finite(x))
        return unknown;
    if (x.mid <= x.radius)
        return (Ball){0, multiply_up(sqrt(magnitude(x)), 1)};
    Ball root = ball_of(sqrt(x.mid));
    return (Ball){root.mid, divide_up(magnitude(ball_subtract(x, ball_multiply(root, root))), root.mid)};
}

/* For x between 1/2 and 2: log(x) = 2 (z + z^3/3 + ...), with z = (x - 1)/(x + 1). As z^2 <= 1/9, the rest of
 * the series is below the first power that is left out. */
static Ball log_near_one(double x)
{
    Ball power = ball_divide(ball_add(ball_of(x), ball_of(-1)), ball_add(ball_of(x), ball_of(1)));
    Ball square = ball_multiply(power, power);
    Ball sum = {0};
    for (int k = 1; k < LOG_SERIES_DEGREE; k += 2) {
        sum = ball_add(sum, ball_divide(power, ball_of(k)));
        power = ball_multiply(power, square);
    }
    return ball_multiply(ball_of(2), ball_add(sum, (Ball){0, magnitude(power)}));
}

/* The slope is largest at the lower end. */
Ball ball_log(Ball x)
{
    if (!ball_is_positive(x))
        return unknown;
    int exponent = 0;
    double fraction = frexp(x.mid, &exponent);
    Ball at_mid = ball_add(log_near_one(fraction), ball_multiply(ball_of(exponent), log_near_one(2)));
    return ball_add(at_mid, (Ball){0, divide_up(x.radius, ball_lower(x))});
}

/* It is guess × exp(d), where |exp(d) - 1| <= 2 |d| for |d| <= 1. */
Ball ball_exp(Ball x)
{
    if (ball_upper(x) <= least_exponent)
        return (Ball){DBL_MIN, DBL_MIN};
    Ball guess = ball_of(exp(x.mid));
    double d = magnitude(ball_subtract(x, ball_log(guess)));
    return d <= 1 ? ball_multiply(guess, (Ball){1, 2 * d}) : unknown;
}

Box box_add(Box a, Box b)
{
    return (Box){ball_add(a.re, b.re), ball_add(a.im, b.im)};
}

Box box_subtract(Box a, Box b)
{
    return (Box){ball_subtract(a.re, b.re), ball_subtract(a.im, b.im)};
}

Box box_multiply(Box a, Box b)
{
    if (ball_is_zero(a.im) && ball_is_zero(b.im))
        return (Box){.re = ball_multiply(a.re, b.re)};
    return (Box){ball_subtract(ball_multiply(a.re, b.re), ball_multiply(a.im, b.im)),
                 ball_add(ball_multiply(a.re, b.im), ball_multiply(a.im, b.re))};
}

Box box_divide(Box a, Box b)
{
    if (!ball_is_zero(b.im)) {
        a = box_multiply(a, box_conjugate(b));
        b.re = box_squared_modulus(b);
    }
    return (Box){ball_divide(a.re, b.re), ball_divide(a.im, b.re)};
}

Ball box_squared_modulus(Box z)
{
    return ball_add(ball_multiply(z.re, z.re), ball_multiply(z.im, z.im));
}

Ball box_modulus(Box z)
{
    return ball_is_zero(z.im) ? (Ball){fabs(z.re.mid), z.re.radius} : ball_sqrt(box_squared_modulus(z));
}
