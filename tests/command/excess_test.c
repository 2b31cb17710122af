/* Models that ask for too much get an error, in 4 GiB of address space. */
#include <sys/resource.h>

#include "tests/command/process.h"
#include "tests/unit/io/reading.h"
#include "tests/unit/lang/models.h"

/* The sanitizers map far more than any such limit. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define CAN_LIMIT_MEMORY false
#else
#define CAN_LIMIT_MEMORY true
#endif

static bool can_limit_memory(int repeat)
{
    (void)repeat;
    return CAN_LIMIT_MEMORY;
}

/* The budget of work follows the memory. */
static bool can_be_refused(const char *message)
{
    return CAN_LIMIT_MEMORY || strcmp(message, "steps of work") != 0;
}

static Finished run_within(rlim_t mebibytes, const char *arguments)
{
    struct rlimit before;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &before), 0);
    struct rlimit limit = {CAN_LIMIT_MEMORY ? mebibytes << 20 : before.rlim_cur, before.rlim_max};
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    Process process = process_start("lmi", scratch_folder(), arguments, -1);
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &before), 0);
    return process_finish(process);
}

static void assert_refused(const char *model, const char *options, const char *message)
{

    scratch_text("m.lmi", arena_format(test_arena, "var y\ny >= 1\n%s\n", model));
    Finished run = run_within(4096, arena_format(test_arena, "solve m.lmi %s", options));
    ck_assert_msg(run.code == 2, "%.200s: exit %d: %.500s", model, run.code, run.errors);
    ASSERT_CONTAINS(run.errors, message);
}

static const char *const statements[][2] = {
    {"var P : symmetric(3e9)", "a size is a whole number"},
    {"var P{1e9}", "10000000"},
    {"for i in 1:1e15\nend", "this range has more than"},
    {"n = 1e6\nfor i in 1:n\nfor j in 1:n - 1\ny >= i + j\nend\nend", "passes"},
    {"for i in 1:1e3\nfor j in 1:1e3\nfor k in 1:1e3\nA = rand(99, 99)^2\nend\nend\nend", "passes"},
    {"for i in 1:1e6\nfor j in i + 1:1e6\ny >= i + j\nend\nend", "passes"},
    {"A = rand(300, 300)\nvar G : matrix(300, 300)\nHe(A'*G*A - G) < 0", "coefficients"},
    {"def f(x) = f(x + 1)\nz = f(1)", "does the recursion end?"},
    {"def f(x) = f(x + 1) + f(x + 2)\nz = f(1)", "does the recursion end?"},
    {"A = y\nfor i in 1:100\nA = [A A; A A]\nend", "too large"},
    {"var P : symmetric(300)\nkron(ones(300, 300), P) >= 0", "entries"},
    {"repmat(y, 1e5, 1e5) >= 0", "too large"},
    {"A = y\nfor i in 1:100\nA = [A A]\nend", "too large"},
    {"var P : symmetric(1e7)\nP >= I", "entries"},
    {"var P : symmetric(1e5)\nmaximize logdet(P)", "steps of work"},
    {"var G : matrix(1000, 1000)\nHe(G*rand(1000)) < 0", "coefficients"},
    {"var x : vector(1e4)\nminimize quad_form(x, toeplitz([2 1 zeros(1, 9998)]))", "steps of work"},
    {"L = {1}\nfor i in 1:100\nL = {L, L}\ndef f = L\nend\nparam P = L", "steps of work"},
};

static bool can_refuse_statement(int k)
{
    return can_be_refused(statements[k][1]);
}

CONDITIONAL_TEST(an_excessive_statement_is_refused, COUNT_OF(statements), can_refuse_statement)
{
    assert_refused(statements[_i][0], "", statements[_i][1]);
}

static const char *const expressions[][2] = {
    {"ones(1e6, 1e6)", "too large"},
    {"1:1e12", "this range has more than"},
    {"sum(i*j for i in 1:1e6 for j in 1:1e6)", "passes"},
    {"kron(ones(300, 300), ones(300, 300))", "too large"},
    {"repmat([1 2], 1e6, 1e6)", "too large"},
    {"eig(eye(1e5))", "too large"},
    {"expm(eye(1e5))", "too large"},
    {"ones(1e5, 1)*ones(1, 1e5)", "too large"},
    {"eig(eye(12000))", "steps of work"},
    {"expm(eye(12000))", "steps of work"},
    {"inv(toeplitz([2 1 zeros(1, 11998)]))", "steps of work"},
    {"lyap(-eye(5000), I)", "steps of work"},
    {"hinfnorm(-eye(2000), I, I)", "steps of work"},
    {"kron(ones(1e6, 1), zeros(1, 1e6))", "steps of work"},
    {"mod(1e300*ones(2000), 3)", "steps of work"},
    {"cos(zeros(15000))", "steps of work"},
    {"vec(1:15000).^(1:15000)", "steps of work"},
};

static bool can_refuse_expression(int k)
{
    return can_be_refused(expressions[k][1]);
}

CONDITIONAL_TEST(an_excessive_value_is_refused_wherever_it_stands, COUNT_OF(expressions),
                 can_refuse_expression)
{
    const char *text = expressions[_i][0];
    assert_refused(arena_format(test_arena, "A = %s", text), "", expressions[_i][1]);
    assert_refused(arena_format(test_arena, "report A = %s", text), "", expressions[_i][1]);
    assert_refused("param A", arena_format(test_arena, "--set 'A=%s'", text), expressions[_i][1]);
}

REPEATED_TEST(deep_nesting_is_refused, 4)
{
    enum { DEPTH = 200000 };
    char *marks = test_allocate(DEPTH + 1, 1);
    memset(marks, "([-'"[_i], DEPTH);
    assert_refused(arena_format(test_arena, _i == 3 ? "z = y%s" : "z = %sy", marks), "", "nested too deeply");
}

TEST(an_import_cycle_is_refused)
{
    scratch_text("a.lmi", "import \"b.lmi\"\n");
    scratch_text("b.lmi", "import \"a.lmi\"\n");
    assert_refused("import \"a.lmi\"", "", "import");
}

TEST(a_header_that_claims_two_billion_rows_is_refused)
{
    scratch_text("A.mtx", "%%MatrixMarket matrix array real general\n2000000000 2000000000\n1\n");
    assert_refused("param A", "--data A=A.mtx", "A.mtx");
}

CONDITIONAL_TEST(a_gzip_bomb_of_ten_gigabytes_is_refused, 1, can_limit_memory)
{
    packed_repeats("A.csv.gz", "1,2\n", 10000);
    assert_refused("param A", "--data A=A.csv.gz", "an eighth of the memory");
}

TEST(a_loop_whose_range_shrinks_is_not_refused)
{
    scratch_text("m.lmi", "n = 1e4\ns = 0\nfor i in 1:1e4\nfor j in 1:n\ns = s + 1\nend\nn = 1\nend\n"
                          "var y\ny >= s\nminimize y\n");
    ASSERT_CONTAINS(run_lmi("solve m.lmi").output, "objective: 19999");
}

CONDITIONAL_TEST(memory_runs_out_with_an_error, 1, can_limit_memory)
{
    scratch_text("m.lmi", "L = {rand(300, 300)^2 for i in 1:1e5}\nvar y\ny >= 1\n");
    Finished run = run_within(360, "solve m.lmi");
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors, "out of memory");
}

#define TOTAL_OF_X "var y\ny >= sum(x)\nminimize y\n"

/* Each part adds 1 to the total. In 640 MiB the smaller count is past the sample, and the larger cannot fit.
 */
static const struct {
    const char *name, *head, *part, *tail, *arguments;
    Index fitting, excessive;
} long_texts[] = {
    {"x.m", "x = 0;\n", "x=x+1;\n", "", "solve m.lmi --data x.m", 60000, 500000},
    {"x.m", "x = [", "1 ", "];\n", "solve m.lmi --data x.m", 300000, 3000000},
    {"x.lmi", "x = 0\n", "x=x+1\n", TOTAL_OF_X, "solve x.lmi", 60000, 500000},
    {"x.lmi", "x = [", "1 ", "]\n" TOTAL_OF_X, "solve x.lmi", 300000, 3000000},
};

static Finished run_long_text(int kind, Index count)
{
    scratch_text("m.lmi", "param x\n" TOTAL_OF_X);
    scratch_text(long_texts[kind].name,
                 repeat(long_texts[kind].head, long_texts[kind].part, count, long_texts[kind].tail));
    return run_within(640, long_texts[kind].arguments);
}

CONDITIONAL_TEST(a_text_that_cannot_fit_is_refused_by_name, COUNT_OF(long_texts), can_limit_memory)
{
    Finished run = run_long_text(_i, long_texts[_i].excessive);
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors,
                    arena_format(test_arena, "%s: error: parsing this would need", long_texts[_i].name));
}

CONDITIONAL_TEST(a_long_text_that_fits_is_read_whole, COUNT_OF(long_texts), can_limit_memory)
{
    Finished run = run_long_text(_i, long_texts[_i].fitting);
    ASSERT_CONTAINS(run.output, arena_format(test_arena, "objective: %ld\n", long_texts[_i].fitting));
}
