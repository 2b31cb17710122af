/* The budget of work, the stack, and stops. tests/command/excess_test.c has the limits at their full size. */
#include <pthread.h>
#include <stdlib.h>

#include "lang/eval/model.h"
#include "lang/script/data_file.h"
#include "lang/syntax/limits.h"
#include "src/linalg/matrix/storage.h"
#include "tests/support/files.h"
#include "tests/unit/lang/models.h"

/* Leaves the model a hundredth of a second's work for lowering. */
static lmi_error lower_within_little(const char *text)
{
    Source source = {"test.lmi", text, (Index)strlen(text)};
    Model *model = NULL;
    const Program *program = NULL;
    ASSERT_OK(model_compile(test_arena, &source, &(Givens){0}, &model));
    model->graph.budget.most = 1e14;
    model->graph.budget.spent = 1e14 - 1e7;
    return model_lower(model, false, &program);
}

static const char *const LONG_TO_LOWER[] = {
    "var x : vector(20); A = rand(20)/10; z = x\nfor k in 1:3000\nz = A*z; z <= 1\nend",
    "var P : symmetric(9000); P >= I",
    "var P : symmetric(1e7); P >= 0",
    "var x : vector(1e7); geomean(x) >= 1",
    "var x; z = x\nfor k in 1:25\nz = [z; z]\nend\nz >= 0",
    "var P : symmetric(3000); minimize trace(ones(3000)*P)",
};

REPEATED_TEST(lowering_spends_the_budget, COUNT_OF(LONG_TO_LOWER))
{
    ck_assert_int_eq(lower_within_little(LONG_TO_LOWER[_i]), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "steps of work");
    ck_assert_int_gt(test_diagnostic()->line, 0);
}

static const char *const LONG_SCRIPTS[] = {
    "A = 1; for k = 1:100, A = [A A]; end",
    "A = {1}; for k = 1:100, A = {A, A}; end",
    "for i = 1:1e4, for j = 1:1e4, A = i + j; end, end",
    "for k = 1:1e5, A = unknown(k); end",
    "A = ones(300); for k = 1:1e4, n = nnz(A); end",
    "A = {}; for k = 1:1e5, A{k, 2} = 1; end",
    "A = zeros(1, 1e6); for k = 1:100, B = A'; end",
    "A = zeros(5000); A(:, :) = 1;",
    "A = inv(ones(900) + eye(900));",
};

REPEATED_TEST(too_much_work_ends_a_script, COUNT_OF(LONG_SCRIPTS))
{
    Budget budget = {.most = 1e14, .spent = 1e14 - 3e7};
    Dataset data;
    ck_assert_int_eq(data_read_within(test_arena, scratch_text("d.m", LONG_SCRIPTS[_i]), &budget, &data),
                     LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "steps of work");
    ck_assert_int_eq(test_diagnostic()->line, 1);
}

TEST(a_long_time_limit_allows_more_work)
{
    Context *context = arena_context(test_arena);
    Budget plain = budget_start(context);
    context->deadline = clock_seconds() + 1e6;
    Budget long_one = budget_start(context);
    ck_assert_int_eq(budget_spend(&plain, test_arena, 1e14), LMI_BAD_INPUT);
    ASSERT_OK(budget_spend(&long_one, test_arena, 1e14));
}

/* Each would cost a thousand times as much if a part cost as much as the whole. */
static const char *const CHEAP_LOOPS[] = {
    "z = A(k, 1:3)",         "z = A([k, k + 1])",     "z = f(A, k)",
    "z = L{1}(k) + rows(A)", "A(k, k) = A(k, 1) + 1", "z = trace(A)",
};

REPEATED_TEST(a_part_of_a_large_matrix_costs_little, COUNT_OF(CHEAP_LOOPS))
{
    Lowered lowered = lower(
        arena_format(test_arena, "A = ones(1000); L = {A}; def f(M, k) = M(k)\nfor k in 1:1000\n%s\nend",
                     CHEAP_LOOPS[_i]));
    ck_assert_double_lt(lowered.model->graph.budget.spent, LEAST_BUDGET / 50);
}

static void *compile_text(void *text)
{
    Source source = {"test.lmi", text, (Index)strlen(text)};
    Model *model = NULL;
    return model_compile(test_arena, &source, &(Givens){0}, &model) == LMI_BAD_INPUT ? text : NULL;
}

static const char *const RECURSIONS[][5] = {
    {"def f(n) = ", "abs(", "f(n)", ")", "\nz = f(1)"},
    {"A = 1; def f(n) = ", "A(", "f(n)", ")", "\nz = f(1)"},
    {"def f(n) = ", "sum(", "f(n)", " for k in 1)", "\nz = f(1)"},
    {"def f(n)\n", "if 1\n", "f(n)\nend\n", "end\n", "f(1)"},
};

static void assert_too_deep_for(size_t kibibytes, const char *text)
{
    pthread_attr_t attributes;
    pthread_t thread;
    void *refused = NULL;
    ck_assert_int_eq(pthread_attr_init(&attributes), 0);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, kibibytes << 10), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, compile_text, (void *)text), 0);
    ck_assert_int_eq(pthread_join(thread, &refused), 0);
    pthread_attr_destroy(&attributes);
    ck_assert_ptr_nonnull(refused);
    ASSERT_CONTAINS(test_diagnostic()->message, "too deep");
}

REPEATED_TEST(recursion_does_not_overflow_a_small_stack, COUNT_OF(RECURSIONS))
{
    const char *const *parts = RECURSIONS[_i];
    const char *text = repeat(repeat(parts[0], parts[1], 50, parts[2]), parts[3], 50, parts[4]);
    assert_too_deep_for(512, text);
}

TEST(a_deep_target_does_not_overflow_a_small_stack)
{
    assert_too_deep_for(256, repeat("L", "{1}", 490, " = 1"));
}

TEST(a_name_with_endless_fields_is_refused)
{
    Dataset data;
    const char *path = scratch_text("d.m", repeat("p", ".a", 100000, " = 1"));
    ck_assert_int_eq(data_read(test_arena, path, &data), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "nested too deeply");
}

/* Asks for a stop at one allocation, and counts the bytes of those after it. */
typedef struct {
    Context context;
    long remaining;
    size_t late_bytes;
} Stopper;

static void *allocate_and_stop(size_t size, void *user)
{
    Stopper *stopper = user;
    if (stopper->remaining < 0)
        stopper->late_bytes += size;
    if (stopper->remaining-- == 0)
        stopper->context.stop_requested = true;
    return calloc(1, size);
}

static lmi_error compile_until_stopped(const char *text, Stopper *stopper)
{
    Source source = {"test.lmi", text, (Index)strlen(text)};
    Arena *arena = NULL;
    Model *model = NULL;
    const Program *program = NULL;
    stopper->context = (Context){.allocate = allocate_and_stop, .allocate_user = stopper};
    ASSERT_OK(arena_new(&stopper->context, &arena));
    lmi_error error = model_compile(arena, &source, &(Givens){0}, &model);
    if (error == LMI_OK)
        error = model_lower(model, false, &program);
    arena_free(arena);
    return error;
}

static const char *const LONG_MODELS[][3] = {
    {"z = 0", " + 1", ""},
    {"z = [", "1 ", "]"},
    {"", " ", "L = {1}\nfor k in 1:16\nL = {L, L}\nend"},
    {"", " ", "var P{50000}"},
    {"", " ", "A = zeros(300); A(:, :) = 1"},
    {"", " ", "var P : symmetric(50000); P >= 0"},
    {"", " ", "var x : vector(50000); minimize sum(2*x + 1)"},
    {"", " ", "var x\nfor k in 1:3000\nreport r = inv(x)\nend"},
};

REPEATED_TEST(a_stop_is_heeded_at_any_time, COUNT_OF(LONG_MODELS))
{
    const char *text = repeat(LONG_MODELS[_i][0], LONG_MODELS[_i][1], 50000, LONG_MODELS[_i][2]);
    Stopper whole = {.remaining = -1};
    ASSERT_OK(compile_until_stopped(text, &whole));
    long allocations = -whole.remaining;
    for (long share = 1; share <= 3; share++) {
        Stopper stopper = {.remaining = allocations * share / 5};
        ck_assert_int_eq(compile_until_stopped(text, &stopper), LMI_STOPPED);
        ck_assert_uint_lt(stopper.late_bytes, whole.late_bytes / 4);
    }
}

TEST(a_stop_is_heeded_within_one_matrix)
{
    Assembly assembly;
    lmi_error error = LMI_OK;
    ASSERT_OK(assembly_start(test_arena, 1, 1, 1, &assembly));
    arena_context(test_arena)->stop_requested = true;
    for (Index k = 0; k < 1000000 && error == LMI_OK; k++)
        error = assembly_add(&assembly, 0, 0, 0);
    ck_assert_int_eq(error, LMI_STOPPED);
}

TEST(a_stop_is_heeded_within_one_copy)
{
    Matrix ones;
    ASSERT_OK(matrix_filled(test_arena, 300, 300, 1, &ones));
    arena_context(test_arena)->stop_requested = true;
    ck_assert_int_eq(matrix_copy(test_arena, &ones, &ones), LMI_STOPPED);
}

TEST(a_stop_while_a_table_grows_leaves_it_whole)
{
    IndexMap map = {0};
    lmi_error error = LMI_OK;
    arena_context(test_arena)->stop_requested = true;
    while (map.count < 1000000 && error == LMI_OK)
        error = index_map_add(test_arena, &map, 3 * map.count, map.count);
    ck_assert_int_eq(error, LMI_STOPPED);
    ck_assert_int_eq(index_map_find(&map, 300), 100);
}

TEST(a_stop_leaves_out_slow_margins_and_keeps_the_point)
{
    Lowered lowered = lower("var t; var P : symmetric(400); t >= 1; P >= t*I");
    Context *context = arena_context(test_arena);
    lowered.point.y[0] = 3;
    context->stop_requested = true;
    context_defer_stop(context, true);
    Answer result = answer(&lowered);
    ck_assert_double_eq(real_named(&result.variables, "t"), 3);
    ck_assert(result.margins[0] == 2 && isnan(result.margins[1]));
    ck_assert_int_eq(result.note_count, 1);
    ASSERT_CONTAINS(result.notes[0], "margins are left out");
}
