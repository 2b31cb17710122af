/* The rays that a method offers on one formulation. */
#ifndef LMI_SOLVE_RAYS_H
#define LMI_SOLVE_RAYS_H

#include "src/solve/search.h"

/* Restoring a ray is dear, so it is tried only as the ray's error falls. */
typedef struct {
    Search *search;
    const Formulation *formulation;
    Side side;
    bool wants_face;
    Witness best; /* on the scaled program */
    double error, due;
    Index support_due; /* the iteration at which ADMM next gets help */
    Certified face;    /* with `wants_face`: a ray that exposes one, in the run's arena */
} RayWatch;

RayWatch ray_watch(Search *search, const Formulation *formulation, Side side);

/* `rough` is on the scaled program. Its other side is the one that went with the ray. */
lmi_error watch_ray(Arena *scratch, RayWatch *watch, const Solution *rough, double error);

/* The same with the ray's own error, from certificate.h. */
lmi_error watch_offered_ray(Arena *scratch, RayWatch *watch, const Solution *rough);

bool ray_is_wanted(const RayWatch *watch);
bool ray_is_settled(const RayWatch *watch);

/* Once the method has ended, tries all that can be done with the best ray. */
lmi_error ray_watch_finish(RayWatch *watch);

#endif
