/* Which of the Newton systems that use matrix variables a problem gets. They exist only in double. */
#include "src/ipm/structure/assembled.h"
#include "src/ipm/structure/kyp.h"

/* Below this order of the largest symmetric variable, finding the structure costs more than it saves. */
enum { LEAST_ORDER = 6 };

lmi_error ipm_analyze_structure(Arena *arena, const Problem *problem, Team *team, bool may_iterate, Ipm **out)
{
    const MatrixVariable *largest = problem_largest_symmetric(problem);
    Arena *own = NULL;
    bool is_chosen = false;
    *out = NULL;
    if (!largest || largest->rows < LEAST_ORDER)
        return LMI_OK;
    TRY(arena_child(arena, &own));
    TRY(ipm_analyze_cones(own, problem, team, out));
    ipm_use_threads_for(*out, (*out)->largest_order);
    if (may_iterate)
        TRY(kyp_system_choose(*out, &is_chosen));
    if (!is_chosen)
        TRY(assembled_system_choose(*out, &is_chosen));
    ipm_use_threads_for(*out, 0);
    if (!is_chosen) {
        arena_free(own);
        *out = NULL;
    }
    return LMI_OK;
}
