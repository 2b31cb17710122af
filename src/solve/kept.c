#include "src/solve/kept.h"

#include <math.h>

lmi_error keep_if_better(Arena *arena, Kept *kept, const Problem *problem, const Solution *solution,
                         double score, const Assessment *assessment)
{
    if (kept->arena && !(score < kept->score))
        return LMI_OK;
    kept_forget(kept);
    kept->score = isnan(score) ? INFINITY : score;
    if (assessment)
        kept->assessment = *assessment;
    TRY(arena_child(arena, &kept->arena));
    return solution_copy(kept->arena, problem, solution, &kept->solution);
}

bool kept_within(const Kept *kept, double limit)
{
    return kept->arena && kept->score <= limit;
}

void kept_forget(Kept *kept)
{
    arena_free(kept->arena);
    *kept = (Kept){0};
}
