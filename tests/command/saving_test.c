/* -o writes a file whole, or leaves the old one. */
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/command/process.h"
#include "tests/support/files.h"

static const char *const writes[][2] = {
    {"export", "p.dat-s"},  {"export", "p.mat"}, {"export", "p.cbf"}, {"export", "p.cbf.gz"},
    {"export", "p.mat.gz"}, {"solve", "r.json"}, {"solve", "r.sol"},
};

REPEATED_TEST(a_full_disk_leaves_the_old_file, COUNT_OF(writes))
{
    const char *path = scratch_text(writes[_i][1], "old");
    char program[PATH_MAX];
    ck_assert_ptr_nonnull(realpath("lmi", program));
    const char *arguments = arena_format(test_arena,
                                         "-c 'ulimit -f 1; exec \"$0\" \"$@\"' '%s' %s maxcut --set "
                                         "'W=toeplitz([0, rand(1, 29)])' -o %s >/dev/null",
                                         program, writes[_i][0], writes[_i][1]);
    Finished run = process_finish(process_start("/bin/sh", scratch_folder(), arguments, -1));
    ck_assert_msg(run.code == 2, "exit %d: %s", run.code, run.errors);
    ASSERT_CONTAINS(run.errors, "cannot write");
    ck_assert_str_eq(file_text(path), "old");
    ck_assert_int_eq(scratch_file_count(), 1);
}

TEST(a_saved_json_is_the_printed_one)
{
    scratch_text("m.lmi", "var X : psd(2)\nminimize trace(X)\nlow: X >= I\n"
                          "report mixed = {[1 2; 3 4i], 2i, [1 2 3], {}, {\"text\", eye(3)}, zeros(2, 0)}\n");
    Finished run = run_lmi("solve m.lmi --json -o r.json");
    ck_assert_msg(run.code == 0, "%s", run.errors);
    ck_assert_str_eq(file_text(scratch_path("r.json")), run.output);
}

TEST(a_result_is_saved_though_nobody_reads_the_output)
{
    ck_assert_int_eq(mkfifo(scratch_path("pipe"), 0600), 0);
    (void)signal(SIGPIPE, SIG_DFL);
    ck_assert_int_eq(run_lmi("solve lyapunov -o r.json 3<>pipe >pipe 3<&-").code, 128 + SIGPIPE);
    ASSERT_CONTAINS(file_text(scratch_path("r.json")), "\"status\": \"feasible\"");
}

static const char *const clashes[] = {
    "export p.dat-s -o ./p.dat-s",
    "export p.dat-s -o link.dat-s",
    "solve lyapunov --data d.json -o d.json",
    "solve lyapunov --data A=d.json:A -o d.json",
    "solve lyapunov --graph A=d.json --sweep a=1:2 -o d.json",
};

REPEATED_TEST(an_input_is_never_the_output, COUNT_OF(clashes))
{
    scratch_text("p.dat-s", "1\n1\n1\n1\n1 1 1 1 1\n");
    scratch_text("d.json", "{\"A\": -1}");
    ck_assert_int_eq(symlink("p.dat-s", scratch_path("link.dat-s")), 0);
    Finished run = run_lmi(clashes[_i]);
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors, "it is the input");
}

static const char *const reads[][3] = {
    {"a = load(\"f.json\", \"a\")", "f.json", "{\"a\": 1}"},
    {"a = trace(graph(\"f.json\"))", "f.json", "1 2\n2 3\n"},
    {"import \"f.lmi\"\na = one(1)", "f.lmi", "def one(x) = x\n"},
};

REPEATED_TEST(a_file_that_the_model_reads_is_never_the_output, COUNT_OF(reads))
{
    static const char *const commands[] = {"solve m.lmi -o link.mat", "export m.lmi -o link.mat",
                                           "solve m.lmi --sweep b=1:2 -o link.mat"};
    scratch_text("m.lmi",
                 arena_format(test_arena, "%s\nparam b = 0\nvar t\nminimize t\nt >= a + b\n", reads[_i][0]));
    const char *path = scratch_text(reads[_i][1], reads[_i][2]);
    ck_assert_int_eq(symlink(reads[_i][1], scratch_path("link.mat")), 0);
    for (int k = 0; k < (int)COUNT_OF(commands); k++) {
        Finished run = run_lmi(commands[k]);
        ck_assert_int_eq(run.code, 2);
        ASSERT_CONTAINS(run.errors, "a file that the model reads");
        ck_assert_str_eq(file_text(path), reads[_i][2]);
    }
}

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};

/* The export opens its draft and then compiles the model, which waits for a pipe until the signal is sent. */
REPEATED_TEST(a_signal_during_an_export_leaves_the_old_file, COUNT_OF(signals))
{
    const char *path = scratch_text("p.cbf", "old");
    scratch_text("m.lmi", "param a = load(\"pipe.json\", \"a\")\nvar t\nminimize t\nt >= a\n");
    ck_assert_int_eq(mkfifo(scratch_path("pipe.json"), 0600), 0);
    (void)signal(signals[_i], SIG_DFL);
    Process process = process_start("lmi", scratch_folder(), "export m.lmi -o p.cbf", -1);
    int writer = open(scratch_path("pipe.json"), O_WRONLY | O_CLOEXEC);
    ck_assert_int_eq(write(writer, "{\"a\": 1}", 8), 8);
    kill(process.id, signals[_i]);
    close(writer);
    ck_assert_int_eq(process_finish(process).code, signals[_i] == SIGINT ? 2 : 128 + signals[_i]);
    ck_assert_str_eq(file_text(path), "old");
    ck_assert_int_eq(scratch_file_count(), 3);
}
