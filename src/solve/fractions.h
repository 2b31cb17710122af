/* From a ray that is nearly exact to one whose ranges are spanned by simple fractions. On such ranges the
 * equations are linear, so no multiple root can blur them. */
#ifndef LMI_SOLVE_FRACTIONS_H
#define LMI_SOLVE_FRACTIONS_H

#include "src/judge/examine.h"
#include "src/prepare/face.h"

typedef struct {
    Finding finding;       /* of the ray, on the link; `exposes` is set only if it exposes all of the face */
    const Reduction *link; /* the program, with the ray's side confined to those ranges */
    Solution ray;
    const Face *face;
} RoundedRay;

/* `ray` is of that side of the link's program, and must have exact ranks. It has to last as long as the face.
 */
lmi_error round_to_fractions(Arena *arena, const Reduction *link, Side side, const Solution *ray,
                             RoundedRay *out);

#endif
