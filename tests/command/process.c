#include "tests/command/process.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/io/bytes.h"
#include "tests/support/files.h"

enum { CANNOT_START = 127, SIGNALLED = 128 };

Process process_start(const char *program, const char *folder, const char *arguments, int errors)
{
    char path[PATH_MAX];
    ck_assert_msg(realpath(program, path), "%s is missing: run the tests from the build folder", program);
    const char *script = arena_format(test_arena, "exec \"$0\" %s", arguments);
    Process process = {.output = memfd_create("output", MFD_CLOEXEC),
                       .errors = memfd_create("errors", MFD_CLOEXEC)};
    ck_assert(script && process.output >= 0 && process.errors >= 0);

    process.id = fork();
    if (process.id == 0) {
        dup2(process.output, STDOUT_FILENO);
        dup2(errors >= 0 ? errors : process.errors, STDERR_FILENO);
        if (chdir(folder) == 0)
            execl("/bin/sh", "sh", "-c", script, path, (char *)NULL);
        _exit(CANNOT_START);
    }
    ck_assert_int_gt(process.id, 0);
    return process;
}

static const char *collect(int descriptor)
{
    Bytes bytes;
    lseek(descriptor, 0, SEEK_SET);
    ASSERT_OK(bytes_read_descriptor(test_arena, descriptor, "output", &bytes));
    close(descriptor);
    return bytes.data;
}

Finished process_finish(Process process)
{
    int status = 0;
    ck_assert_int_eq(waitpid(process.id, &status, 0), process.id);
    return (Finished){WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status),
                      collect(process.output), collect(process.errors)};
}

Finished run_lmi(const char *arguments)
{
    return process_finish(process_start("lmi", scratch_folder(), arguments, -1));
}
