#include "src/sdp/reduction.h"

lmi_error reduction_start(Arena *arena, const Problem *problem, const Reduction **out)
{
    *out = NULL;
    return reduction_append(arena, out, problem, NULL, NULL);
}

static lmi_error append(Arena *arena, const Reduction **chain, Reduction link)
{
    DUPLICATE(arena, *chain, &link, 1);
    return LMI_OK;
}

lmi_error reduction_append(Arena *arena, const Reduction **chain, const Problem *problem, Undo undo,
                           const void *data)
{
    return append(arena, chain, (Reduction){*problem, *chain, undo, data, false});
}

lmi_error reduction_append_long(Arena *arena, const Reduction **chain, const Problem *problem, Undo undo,
                                const void *data)
{
    return append(arena, chain, (Reduction){*problem, *chain, undo, data, true});
}

static lmi_error undo_link(Arena *arena, const Reduction *link, const Solution *solution, Offer offer,
                           Solution *out)
{
    TRY(link->undo(arena, link, solution, offer, out));
    if (link->is_long || !solution->low)
        return LMI_OK;
    ALLOCATE(arena, out->low, 1);
    return link->undo(arena, link, solution->low, OFFER_RAY, out->low);
}

lmi_error reduction_undo(Arena *arena, const Reduction *from, const Reduction *to, const Solution *solution,
                         Offer offer, Solution *out)
{
    Solution current = *solution;
    for (const Reduction *link = from; link != to; link = link->origin) {
        Solution earlier = {0};
        TRY(undo_link(arena, link, &current, offer, &earlier));
        current = earlier;
    }
    *out = current;
    return LMI_OK;
}
