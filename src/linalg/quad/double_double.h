/* A number as the unevaluated sum of two doubles (Dekker, 1971; Hida, Li and Bailey, 2001). */
#ifndef LMI_DOUBLE_DOUBLE_H
#define LMI_DOUBLE_DOUBLE_H

#include <stdint.h>
#include <string.h>

#include "src/linalg/quad/quad.h"

/* Kernels turn arrays of Quad into arrays of these in place. */
typedef struct __attribute__((may_alias)) {
    double high, low;
} DoubleDouble;

/* Inside a VECTORIZED function these must be inlined, or they would not get its fma instruction. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* A sum of products of data that is within this share of its terms' size has cancelled. */
#define CANCELLATION (4 * 0x1p-52)

/* a + b, exactly (Knuth). */
ALWAYS_INLINE DoubleDouble two_sum(double a, double b)
{
    double sum = a + b;
    double from_b = sum - a;
    return (DoubleDouble){sum, (a - (sum - from_b)) + (b - from_b)};
}

ALWAYS_INLINE DoubleDouble dd_negated(DoubleDouble a)
{
    return (DoubleDouble){-a.high, -a.low};
}

/* sum + a b. The low part gathers the errors, and may so outgrow the last digit of the high one: a long sum
 * ends with dd_normalized. */
ALWAYS_INLINE DoubleDouble dd_accumulate(DoubleDouble sum, DoubleDouble a, DoubleDouble b)
{
    double product = a.high * b.high;
    double error = fma(a.low, b.high, fma(a.high, b.low, fma(a.high, b.high, -product)));
    DoubleDouble next = two_sum(sum.high, product);
    return (DoubleDouble){next.high, sum.low + (next.low + error)};
}

ALWAYS_INLINE DoubleDouble dd_normalized(DoubleDouble a)
{
    return two_sum(a.high, a.low);
}

/* sum + a b */
ALWAYS_INLINE DoubleDouble dd_add_product(DoubleDouble sum, DoubleDouble a, DoubleDouble b)
{
    return dd_normalized(dd_accumulate(sum, a, b));
}

ALWAYS_INLINE DoubleDouble dd_product(DoubleDouble a, DoubleDouble b)
{
    return dd_add_product((DoubleDouble){0, 0}, a, b);
}

ALWAYS_INLINE DoubleDouble dd_sum(DoubleDouble a, DoubleDouble b)
{
    DoubleDouble sum = two_sum(a.high, b.high);
    return two_sum(sum.high, sum.low + (a.low + b.low));
}

/* The conversions below move bits, which is ten times as fast as a cast and a subtraction in software. Those
 * serve near the ends of the range of a double. */
__extension__ typedef unsigned __int128 QuadBits;
enum {
    QUAD_EXTRA_BITS = 60,
    QUAD_EXTRA_BIAS = 16383 - 1023,
    LEAST_PLAIN_EXPONENT = 113,
    LARGEST_PLAIN_EXPONENT = 2045
};

ALWAYS_INLINE double double_of_bits(uint64_t bits)
{
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

ALWAYS_INLINE DoubleDouble dd_of(Quad a)
{
    QuadBits bits = 0;
    memcpy(&bits, &a, sizeof bits);
    uint64_t sign = (uint64_t)(bits >> 127) << 63;
    int64_t exponent = (int64_t)(bits >> 112 & 0x7fff) - QUAD_EXTRA_BIAS;
    if (exponent == -QUAD_EXTRA_BIAS)
        return (DoubleDouble){0, 0};
    if (exponent < LEAST_PLAIN_EXPONENT || exponent > LARGEST_PLAIN_EXPONENT)
        return (DoubleDouble){(double)a, quad_low(a)};
    uint64_t fraction = (uint64_t)(bits >> QUAD_EXTRA_BITS) & ((UINT64_C(1) << 52) - 1);
    uint64_t up = (uint64_t)(bits >> (QUAD_EXTRA_BITS - 1)) & 1;
    int64_t rest = (int64_t)((uint64_t)bits << 4) / 16; /* the last 60 bits, less what `up` adds */
    return (DoubleDouble){double_of_bits((sign | (uint64_t)exponent << 52 | fraction) + up),
                          (double)rest * double_of_bits(sign | (uint64_t)(exponent - 112) << 52)};
}

/* It must be normalized. */
ALWAYS_INLINE Quad quad_of(DoubleDouble a)
{
    uint64_t high = 0;
    memcpy(&high, &a.high, sizeof high);
    uint64_t sign = high >> 63 << 63;
    uint64_t exponent = high >> 52 & 0x7ff;
    if (a.high == 0)
        return 0;
    if (exponent < LEAST_PLAIN_EXPONENT || exponent > LARGEST_PLAIN_EXPONENT)
        return (Quad)a.high + a.low;
    double rest = a.low * double_of_bits(sign | (2046 + 112 - exponent) << 52);
    if (rest < 0 && high << 12 == 0) /* below a power of two, the last place is worth half */
        rest *= 2;
    QuadBits bits = (QuadBits)sign << 64 | (QuadBits)(high ^ sign) << QUAD_EXTRA_BITS;
    bits += ((QuadBits)QUAD_EXTRA_BIAS << 112) + (QuadBits)(int64_t)rest;
    Quad value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

#endif
