/* Fails each allocation in turn while a problem file is read, exported and solved. */

#include "tests/support/files.h"
#include "tests/support/shortage.h"

/* A sparse LMI with -1 on its diagonal, so it is split, and infeasible. */
static const char infeasible[] = "VER\n1\nOBJSENSE\nMIN\nVAR\n1 1\nL+ 1\nPSDCON\n1\n4\n"
                                 "HCOORD\n2\n0 0 1 0 1\n0 0 2 1 1\nDCOORD\n1\n0 0 0 -1\n";

static const char *const inputs[] = {"tests/cases/files/cbf_both_kinds_of_block.cbf",
                                     "tests/cases/files/sdpa_dense.dat", NULL};

static lmi_error export_and_solve(lmi_model *model, const void *input)
{
    const char *account = NULL;
    lmi_result *result = NULL;
    TRY(lmi_set_option(model, "threads", "1"));
    TRY(lmi_set_option(model, "merge", "off"));
    TRY(lmi_open(model, input));
    TRY(lmi_export_decomposed(model, scratch_path("out.cbf.gz"), LMI_JSON, &account));
    return lmi_solve(model, &result);
}

REPEATED_TEST(every_allocation_of_an_export_may_fail, COUNT_OF(inputs))
{
    const char *written = scratch_text("in.cbf", infeasible);
    fail_each_allocation_of_model(export_and_solve, inputs[_i] ? source_path(inputs[_i]) : written);
    ck_assert_int_eq(scratch_file_count(), 2);
}
