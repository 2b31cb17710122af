#include "src/base/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/random.h"
#include "tests/unit/harness.h"

static long length_read(const char *text, double *value)
{
    const char *end = number_parse(text, text + strlen(text), value);
    return end ? end - text : -1;
}

TEST(numbers_round_as_the_c_library_rounds_them)
{
    Random random = {1};
    for (int trial = 0; trial < 5000; trial++) {
        char text[64];
        double number = ldexp(random_normal(&random), (int)random_below(&random, 200) - 100);
        (void)snprintf(text, sizeof text, "%.*g", 1 + trial % 25, number);
        double value = 0;
        ck_assert_int_eq(length_read(text, &value), (long)strlen(text));
        ck_assert_double_eq(value, strtod(text, NULL));
    }
}

TEST(a_number_ends_where_its_syntax_does)
{
    double value = 0;
    ck_assert_int_eq(length_read("1.5D+2,", &value), 6);
    ck_assert_double_eq(value, 150);
    ck_assert_int_eq(length_read("2e", &value), 1);
    ck_assert_int_eq(length_read("0x10", &value), 1);
    ck_assert_int_eq(length_read("-.", &value), -1);
    ck_assert_int_eq(length_read("nan", &value), -1);
    ck_assert_int_eq(length_read("1e999", &value), 5);
    ck_assert(isinf(value));
}
