/* Clique conversion: one sparse semidefinite cone becomes a small dense cone for each clique.
 *
 * A closed cone's Z becomes a sum of clique blocks (Agler). Each entry that a clique shares with its parent
 * gets a new unknown, which moves value between the two; on the primal side it is an equality between the two
 * copies of X (Fukuda, Kojima, Murota and Nakata, 2001). An open cone's Z need only be semidefinite on each
 * clique (Grone), and each entry of fill gets a new unknown (Kim, Kojima, Mevissen and Yamashita, 2011). */
#ifndef LMI_CHORDAL_CONVERT_H
#define LMI_CHORDAL_CONVERT_H

#include "src/chordal/tree.h"
#include "src/sdp/reduction.h"

typedef enum {
    CONVERT_NOTHING,
    CONVERT_SPLIT /* into its cliques */
} ConversionKind;

typedef struct {
    ConversionKind kind;
    CliqueTree tree;
} Conversion;

/* Extends the chain, if any cone is converted. `plan` has an item for each cone, and must last as long. */
lmi_error convert_cliques(Arena *arena, const Conversion *plan, const Reduction **chain);

/* The plan by which convert_cliques made this link; NULL for a link of another kind. */
const Conversion *conversion_plan(const Reduction *link);

#endif
