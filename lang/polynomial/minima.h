/* The lowest points of a claim on its set, by local searches from many starts. */
#ifndef LMI_LANG_POLYNOMIAL_MINIMA_H
#define LMI_LANG_POLYNOMIAL_MINIMA_H

#include "lang/polynomial/landscape.h"
#include "lang/polynomial/moments.h"

typedef struct {
    double *u;
    DoubleDouble *x;
    Sounding at;
    bool is_far; /* F was still falling */
} Minimum;

/* Starts with minima_start. Its items are distinct, and the lowest come first. */
typedef struct {
    Arena *arena;
    Landscape landscape;
    Descent *descent;
    Random *random;
    Minimum *items;
    Index count, room;
} Minima;

lmi_error minima_start(Arena *arena, const Ring *ring, const Claim *claim, Forward *point, Random *random,
                       Minima *out);

/* Whether the searches so far have taken less than their share of the work. */
bool minima_may_go_on(const Minima *minima);

lmi_error minima_search_from(Minima *minima, const double *u);
lmi_error minima_search_at_random(Minima *minima);

/* From its atoms, from points drawn around them, and from the mirror images of what it finds. */
lmi_error minima_search_by_moments(Minima *minima, const Moments *moments, double tolerance);

/* How many of the first items are zeros of F, for variables that were found to this tolerance. */
Index minima_active(const Minima *minima, double tolerance);

/* A point of the claim's box; on an unbounded side, at any distance. */
void draw_from_box(const Claim *claim, Random *random, double *u);

#endif
