/* A cone's block, put together from blocks on some of its rows. */
#ifndef LMI_PREPARE_EMBED_H
#define LMI_PREPARE_EMBED_H

#include "src/sdp/block.h"

typedef struct {
    const Block *block;
    const Index *rows; /* of the cone, ascending */
} Part;

/* The parts share no row. Rows with `is_common` join every clique, which keeps the pattern chordal; it may be
 * NULL. Any other row is a clique by itself. Parts of low rank need no cliques. */
lmi_error embed_parts(Arena *arena, const Problem *problem, Index cone, const Part *parts, Index count,
                      const bool *is_common, Block *out);

#endif
