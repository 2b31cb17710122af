/* Midpoint-radius arithmetic. Each result holds the exact result for all numbers in its operands.
 *
 * The error of a sum or product is found exactly (Knuth's two-sum, and fma), so exact arithmetic keeps the
 * radius 0. That needs rounding to nearest in the calling thread, and never changes the rounding mode.
 * Overflow, and what has no value, give a ball that is not finite, of which nothing can be proved. */
#ifndef LMI_VERIFY_BALL_H
#define LMI_VERIFY_BALL_H

#include "src/linalg/matrix/scalar.h"

typedef struct {
    double mid, radius;
} Ball;

/* A complex number. */
typedef struct {
    Ball re, im;
} Box;

/* Whether this thread has IEEE doubles, rounded to nearest, with gradual underflow. */
bool ball_arithmetic_is_sound(void);

static inline Ball ball_of(double x)
{
    return (Ball){x, 0};
}

static inline Ball ball_negated(Ball x)
{
    return (Ball){-x.mid, x.radius};
}

static inline bool ball_is_finite(Ball x)
{
    return isfinite(x.mid) && isfinite(x.radius);
}

static inline bool ball_is_zero(Ball x)
{
    return x.mid == 0 && x.radius == 0;
}

static inline bool ball_is_positive(Ball x)
{
    return ball_is_finite(x) && x.mid > x.radius;
}

static inline bool ball_is_nonnegative(Ball x)
{
    return ball_is_finite(x) && x.mid >= x.radius;
}

double ball_upper(Ball x);
double ball_lower(Ball x);

/* The same ball, grown until it has this midpoint. */
Ball ball_around(Ball x, double mid);

Ball ball_add(Ball a, Ball b);
Ball ball_subtract(Ball a, Ball b);
Ball ball_multiply(Ball a, Ball b);
Ball ball_divide(Ball a, Ball b);
Ball ball_max(Ball a, Ball b);

/* Of the part of x that is not negative. */
Ball ball_sqrt(Ball x);

Ball ball_log(Ball x);
Ball ball_exp(Ball x);

static inline Box box_of(Scalar z)
{
    return (Box){ball_of(creal(z)), ball_of(cimag(z))};
}

static inline Box box_conjugate(Box z)
{
    return (Box){z.re, ball_negated(z.im)};
}

static inline bool box_is_zero(Box z)
{
    return ball_is_zero(z.re) && ball_is_zero(z.im);
}

Box box_add(Box a, Box b);
Box box_subtract(Box a, Box b);
Box box_multiply(Box a, Box b);
Box box_divide(Box a, Box b);
Ball box_squared_modulus(Box z);
Ball box_modulus(Box z);

#endif
