#include <math.h>
#include <stdlib.h>

#include "tests/command/process.h"
#include "tests/support/files.h"

/* For x'' = a x + u with unit weights, K = -[k, sqrt(2 k + 1)] with k = a + sqrt(a² + 1). */
TEST(the_c_example_schedules_the_gains_of_riccatis_equation)
{
    setenv("LMI_MODELS", source_path("models"), 1);
    Finished run = process_finish(process_start("examples/gain_schedule", scratch_folder(), "", -1));
    for (int step = 1; step <= 4; step++) {
        double length = 0.5 * step;
        double k = 9.81 / length + hypot(9.81 / length, 1);
        const char *line =
            arena_format(test_arena, "length %.2f: K = [%.2f %.2f]\n", length, -k, -sqrt(2 * k + 1));
        ASSERT_CONTAINS(run.output, line);
    }
}
