/* The face that a ray exposes. */
#ifndef LMI_PREPARE_EXPOSED_H
#define LMI_PREPARE_EXPOSED_H

#include "src/prepare/face.h"

/* How the null spaces that mix rows were found. */
typedef enum {
    FACE_OF_ROWS,      /* there are none */
    FACE_OF_FRACTIONS, /* their entries were replaced by simple fractions nearby, which has to be confirmed */
    FACE_AS_COMPUTED,  /* they are as accurate as the ray */
    FACE_UNKNOWN       /* a cone is too large */
} FaceKind;

/* How near a fraction a number must be to be taken for it. */
typedef enum { ROUND_NOT, ROUND_FINELY, ROUND_COARSELY } Rounding;

/* `side` is the ray's, and the ray must have exact ranks. Fractions are used if all entries are near one. */
lmi_error exposed_face(Arena *arena, const Problem *program, Side side, const Solution *ray,
                       Rounding rounding, Face *out, FaceKind *kind);

#endif
