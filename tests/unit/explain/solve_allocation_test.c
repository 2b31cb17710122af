/* Fails each allocation in turn while a solve is explained. */

#include "src/api/result.h"
#include "src/explain/explain.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"

static const struct {
    const char *name, *text;
} inputs[] = {
    {"optimal.lmi", "var X : psd(3)\nvar t\nmaximize X(1, 2) + X(2, 3)\ndiag(X) == 1\nabs(t) <= 1\n"},
    {"strict.lmi", "var P : symmetric(2)\nfor k in 1:2\n(-1)^k*P > 0\nend\n"},
    {"unbounded.lmi", "var x : vector(2)\nmaximize x(1)\nx >= 0\n"},
    {"infeasible.dat-s", "1\n2\n1 1\n0\n0 1 1 1 3\n0 2 1 1 -1\n1 1 1 1 1\n1 2 1 1 -1\n"},
};

static lmi_error tell(Arena *arena, const void *solve)
{
    const lmi_result *result = solve;
    const Compilation *own = result->compilation;
    Subject subject = {&own->source, &own->summary, &result->options, own->problem, own->model, own->program};
    Solved solved = {&result->outcome,      &result->answer,       result->history.items,
                     result->history.count, .stated = own->stated, .lowered = own->lowered};
    Document document = {.arena = arena};
    TRY(explain_solve(&document, &subject, &solved));
    return document_is_whole(&document) ? LMI_OK : LMI_NO_MEMORY;
}

REPEATED_TEST(every_allocation_of_the_account_of_a_solve_may_fail, COUNT_OF(inputs))
{
    lmi_model *model = lmi_model_new();
    lmi_result *result = NULL;
    ASSERT_OK(lmi_open(model, scratch_text(inputs[_i].name, inputs[_i].text)));
    ASSERT_OK(lmi_solve(model, &result));
    fail_each_allocation(tell, result);
    lmi_model_free(model);
}
