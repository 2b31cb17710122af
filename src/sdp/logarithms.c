#include "src/sdp/logarithms.h"

#include <stdlib.h>

lmi_error list_log_terms(Arena *arena, const Problem *program, const Logarithms *all, LogTerm **out,
                         Index *count)
{
    Index room = 0;
    *out = NULL;
    *count = 0;
    for (const LogCone *own = all->cones; own < all->cones + all->count; own++) {
        const Cone *cone = &program->cones[own->cone];
        Index end = cone->first + cone->count;
        RESERVE(arena, *out, room, *count + log_term_count(program, own));
        if (own->order > 0)
            (*out)[(*count)++] =
                (LogTerm){own->cone, NO_INDEX, cone->first, end - 1, own->order, own->is_hermitian};
        for (Index e = cone->first; e < end && own->order == 0; e += 3)
            (*out)[(*count)++] = (LogTerm){own->cone, e, e + 1, e + 2, 1, false};
    }
    return LMI_OK;
}

static int compare_cones(const void *left, const void *right)
{
    const LogCone *a = left;
    const LogCone *b = right;
    return (a->cone > b->cone) - (a->cone < b->cone);
}

bool is_log_cone(const Logarithms *all, Index cone)
{
    return all->count > 0 && bsearch(&(LogCone){.cone = cone}, all->cones, (size_t)all->count,
                                     sizeof *all->cones, compare_cones);
}
