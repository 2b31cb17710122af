/* Which of the Newton systems that use matrix variables a problem gets. They exist only in double. */
#include "src/ipm/structure/assembled.h"
#include "src/ipm/structure/diagonal.h"
#include "src/ipm/structure/kyp.h"

/* Below this order of the largest symmetric variable, finding the structure costs more than it saves. */
enum { LEAST_ORDER = 6 };

lmi_error ipm_analyze_structure(Arena *arena, const Problem *problem, Team *team, bool may_iterate, Ipm **out)
{
    const MatrixVariable *largest = problem_largest_symmetric(problem);
    Arena *own = NULL;
    const Survey *survey = NULL;
    *out = NULL;
    if (!largest || largest->rows < LEAST_ORDER)
        return LMI_OK;
    TRY(arena_child(arena, &own));
    TRY(ipm_analyze_cones(own, problem, team, out));
    ipm_use_threads_for(*out, (*out)->largest_order);
    if (may_iterate)
        TRY(kyp_system_choose(*out));
    if (!(*out)->system)
        TRY(survey_new(*out, &survey));
    if (survey && may_iterate)
        TRY(diagonal_system_choose(*out, survey));
    if (survey && !(*out)->system)
        TRY(assembled_system_choose(*out, survey));
    ipm_use_threads_for(*out, 0);
    if (!(*out)->system) {
        arena_free(own);
        *out = NULL;
    }
    return LMI_OK;
}
