/* Seeded random numbers that are the same on every machine. */
#ifndef LMI_BASE_RANDOM_H
#define LMI_BASE_RANDOM_H

#include "src/base/index.h"

typedef struct {
    uint64_t state; /* any seed will do */
} Random;

/* Scrambles a word; also a good hash. */
uint64_t random_mix(uint64_t word);

double random_uniform(Random *random); /* in (0, 1) */
double random_normal(Random *random);
Index random_below(Random *random, Index limit);

#endif
