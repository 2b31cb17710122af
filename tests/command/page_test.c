/* The page of `lmi explain` in a browser. Where Chromium is missing this does nothing, except in CI. */
#include "tests/command/browser.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

/* A long cycle, which splits into cliques. The file's name would run if it were markup. */
static const char cycle_name[] = "<img src=x onerror=console.error(1)><script>a.lmi";
static const char cycle_model[] = "param n = 60\n"
                                  "param W = toeplitz([0, 1, zeros(1, n - 3), 1])\n"
                                  "var y : vector(n)\n"
                                  "minimize sum(y)\n"
                                  "[diag(y) - W, zeros(n, 1); *, 1] >= 0\n";

/* For each clique that shows in a pattern, the numbers that light it up. */
static const char visible_covers[] =
    "[...document.querySelectorAll('.cover')].filter(e => getComputedStyle(e).visibility == 'visible')"
    ".map(e => e.closest('[data-in]').dataset.in.split(' '))";

static void move_mouse(Browser *browser, double x, double y)
{
    browser_call(browser, "Input.dispatchMouseEvent",
                 json_pack("{ss sf sf}", "type", "mouseMoved", "x", x, "y", y));
}

/* Returns the number of the clique that is then under the mouse. */
static const char *point_at_last_clique(Browser *browser)
{
    json_t *spot =
        browser_evaluate(browser, "(() => { const e = [...document.querySelectorAll('[data-clique]')].pop();"
                                  " e.scrollIntoView({block: 'center'}); const r = e.getBoundingClientRect();"
                                  " return [r.x + r.width / 2, r.y + r.height / 2, e.dataset.clique]; })()");
    move_mouse(browser, number_at(spot, "0"), number_at(spot, "1"));
    return text_at(spot, "2");
}

static void check_highlight(Browser *browser)
{
    const char *count = arena_format(test_arena, "%s.length", visible_covers);
    ck_assert_int_eq(json_integer_value(browser_evaluate(browser, count)), 0);
    const char *clique = point_at_last_clique(browser);
    ck_assert_int_gt(json_integer_value(browser_evaluate(browser, count)), 0);
    const char *all_its_own =
        arena_format(test_arena, "%s.every(list => list.includes('%s'))", visible_covers, clique);
    ck_assert(json_is_true(browser_evaluate(browser, all_its_own)));
    move_mouse(browser, 1, 1);
    ck_assert_int_eq(json_integer_value(browser_evaluate(browser, count)), 0);
}

static void check_brackets(Browser *browser)
{
    ck_assert(json_is_true(browser_evaluate(
        browser, "(() => { const e = document.querySelector('.open-square');"
                 " return getComputedStyle(e).borderLeftWidth == '1px' &&"
                 " e.getBoundingClientRect().height > 2 * parseFloat(getComputedStyle(e).fontSize); })()")));
}

static void check_narrow_window(Browser *browser)
{
    browser_call(
        browser, "Emulation.setDeviceMetricsOverride",
        json_pack("{si si si sb}", "width", 340, "height", 600, "deviceScaleFactor", 1, "mobile", false));
    ck_assert_int_le(json_integer_value(browser_evaluate(browser, "document.documentElement.scrollWidth")),
                     340);
}

CONDITIONAL_TEST(a_page_loads_cleanly_and_lights_up_a_clique, 1, has_browser)
{
    Browser browser;
    scratch_text(cycle_name, cycle_model);
    Finished run = run_lmi(arena_format(test_arena, "explain '%s' --solve --html page.html", cycle_name));
    ck_assert_msg(run.code == 0, "%s", run.errors);
    browser_open(&browser, scratch_path("page.html"));
    ck_assert_str_eq(
        json_string_value(browser_evaluate(&browser, "document.querySelector('h1').textContent")),
        cycle_name);
    check_highlight(&browser);
    check_brackets(&browser);
    check_narrow_window(&browser);
    ck_assert_int_eq(browser.requests, 1);
    browser_close(&browser);
}
