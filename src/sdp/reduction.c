#include "src/sdp/reduction.h"

lmi_error reduction_start(Arena *arena, const Problem *problem, const Reduction **out)
{
    *out = NULL;
    return reduction_append(arena, out, problem, NULL, NULL);
}

lmi_error reduction_append(Arena *arena, const Reduction **chain, const Problem *problem, Undo undo,
                           const void *data)
{
    Reduction *link = NULL;
    ALLOCATE(arena, link, 1);
    *link = (Reduction){*problem, *chain, undo, data};
    *chain = link;
    return LMI_OK;
}

lmi_error reduction_undo(Arena *arena, const Reduction *from, const Reduction *to, const Solution *solution,
                         Offer offer, Solution *out)
{
    Solution current = *solution;
    for (const Reduction *link = from; link != to; link = link->origin) {
        Solution earlier = {0};
        TRY(link->undo(arena, link, &current, offer, &earlier));
        current = earlier;
    }
    *out = current;
    return LMI_OK;
}
