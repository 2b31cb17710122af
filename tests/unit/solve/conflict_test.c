/* In each model, the constraints whose labels begin with "bad" are the only irreducible conflict. */
#include "tests/unit/solve/solved.h"

static const struct {
    const char *text;
    int size;
} models[] = {
    {"var x, y, z\nbad1: x >= y + 1\nroom: x + y + z <= 100\nbad2: y >= z\nbad3: z >= x\nfloor: x >= -50\n",
     3},
    {"var x, y\nminimize y\nbad1: [1 x; x 1] >= 0\ntie: y >= x\nbad2: x >= 2\nceiling: y <= 9\n", 2},
    {"var x, y\nbad1: x + y == 1\nfloor: x >= 0\nbad2: 2*x + 2*y == 3\n", 2},
    {"var x\nfloor: x >= 0\nbad: [1 2; 2 1] >= 0\n", 1},
    {"var x, y\nbad1: x > y\nbad2: x == y\nfloor: y > 3\n", 2},
    {"A = [0 1; 2 1]\nvar P, Q : symmetric(2)\nbad1: P > 0\nbad2: A'*P + P*A < 0\nabove: Q > P\n", 2},
    {"A = [-1 4; 0 -1]\nvar P : symmetric(2)\nbad1: A'*P + P*A < 0\nbad2: A*P + P*A' < 0\nsmall: P < 5*I\n",
     2},
};

REPEATED_TEST(a_conflict_is_irreducible, 2 * COUNT_OF(models))
{
    json_t *result = json_of(solved(models[_i / 2].text, _i % 2 ? "form primal" : "form dual"));
    json_t *conflict = value_at(result, "conflict");
    ck_assert_str_eq(text_at(result, "status"), "infeasible");
    ck_assert_int_eq((int)json_array_size(conflict), models[_i / 2].size);
    for (size_t k = 0; k < json_array_size(conflict); k++)
        ASSERT_CONTAINS(text_at(json_array_get(conflict, k), "label"), "bad");
}
