#include "src/explain/figure/charts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/unit/harness.h"

static const char *history_in(Medium medium, const HistoryChart *chart)
{
    Document document = {test_arena, .medium = medium};
    add_history_chart(&document, chart);
    ck_assert(document_is_whole(&document));
    return document.pieces->text;
}

static const char *spectrum_in(Medium medium, Series slack, Series multiplier)
{
    Document document = {test_arena, .medium = medium};
    add_spectrum_chart(&document, slack, multiplier);
    ck_assert(document_is_whole(&document));
    return document.pieces->text;
}

static const char *line_of(const char *text, const char *part)
{
    const char *start = strstr(text, part);
    ck_assert_msg(start, "no \"%s\" in:\n%s", part, text);
    while (start > text && start[-1] != '\n')
        start--;
    return arena_format(test_arena, "%.*s", (int)strcspn(start, "\n"), start);
}

static int column_of(const char *line, const char *part)
{
    ck_assert_msg(strstr(line, part), "no \"%s\" in: %s", part, line);
    return page_wider(0, line) - page_wider(0, strstr(line, part));
}

TEST(a_series_passes_through_its_values)
{
    HistoryChart chart = {(double[]){0, 3, 6}, 1, {{"gap", 3, (double[]){1, 1e-3, 1e-6}}}, 1e-5, 0, NULL};
    const char *text = history_in(MEDIUM_TEXT, &chart);
    const char *ticks = line_of(text, "  0  ");
    ck_assert_int_eq(column_of(line_of(text, "1 │"), "*"), column_of(ticks, "0"));
    ck_assert_int_le(abs(column_of(line_of(text, "1e-3"), "*") - column_of(ticks, "3")), 3);
    ck_assert_ptr_nonnull(strstr(line_of(text, "1e-5"), "-----"));
}

TEST(an_eigenvalue_stands_above_its_size)
{
    Series lmi = {"slack", 3, (double[]){0, -1e-4, NAN}};
    Series multiplier = {"dual", 1, (double[]){100}};
    const char *text = spectrum_in(MEDIUM_TEXT, lmi, multiplier);
    const char *ticks = line_of(text, "1e-4");
    ck_assert_int_eq(column_of(line_of(text, "slack"), "●"), column_of(ticks, "0"));
    ck_assert_int_le(abs(column_of(line_of(text, "slack"), "○") - column_of(ticks, "e-4")), 1);
    ck_assert_int_eq(column_of(line_of(text, "dual"), "●"), column_of(ticks, "e2"));
}

REPEATED_TEST(odd_values_and_names_spoil_no_chart, MEDIA)
{
    enum { COUNT = 50000 };
    static const double odd[] = {0, NAN, INFINITY, -1, 1e-320, 1e308};
    const char *name = "<script>\\input";
    double *steps = test_allocate(COUNT, sizeof *steps);
    double *values = test_allocate(COUNT, sizeof *values);
    for (Index k = 0; k < COUNT; k++) {
        steps[k] = (double)k;
        values[k] = odd[k % 6];
    }
    for (Index count = 0; count < COUNT; count = 3 * count + 1) {
        Series series = {name, count, values};
        HistoryChart chart = {steps, 1, {series}, 0, 1, &(StageMark){2, name}};
        const char *figures[] = {history_in((Medium)_i, &chart), spectrum_in((Medium)_i, series, series)};
        for (int k = 0; k < 2; k++) {
            const char *text = figures[k];
            ck_assert_uint_lt(strlen(text), 40000);
            ck_assert(!strstr(text, "nan") && !strstr(text, "inf"));
            ck_assert(_i == MEDIUM_TEXT || !strstr(text, _i == MEDIUM_HTML ? "<script" : "\\input"));
        }
    }
}
