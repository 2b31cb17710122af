/* SplitMix64 (Steele, Lea and Flood, 2014). */
#include "src/base/random.h"

#include <math.h>

uint64_t random_mix(uint64_t word)
{
    word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9U;
    word = (word ^ (word >> 27)) * 0x94D049BB133111EBU;
    return word ^ (word >> 31);
}

static uint64_t next_word(Random *random)
{
    random->state += 0x9E3779B97F4A7C15U;
    return random_mix(random->state);
}

double random_uniform(Random *random)
{
    return ((double)(next_word(random) >> 12) + 0.5) * 0x1p-52;
}

/* Box and Muller's transform. */
double random_normal(Random *random)
{
    double radius = sqrt(-2 * log(random_uniform(random)));
    return radius * cos(2 * M_PI * random_uniform(random));
}

Index random_below(Random *random, Index limit)
{
    return (Index)(next_word(random) % (uint64_t)limit);
}
