#include "src/cli/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>

/* One keypress can arrive twice, from the terminal and from a wrapper such as timeout(1). */
enum { MILLISECONDS_OF_ONE_PRESS = 500 };

static _Atomic(lmi_model *) interruptible;
static atomic_llong first_press;
static atomic_int postponed_signal;

static void on_interrupt(int number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long long milliseconds = 1 + now.tv_sec * 1000LL + now.tv_nsec / 1000000;
    long long first = 0;
    lmi_model *model = interruptible;
    if (atomic_compare_exchange_strong(&first_press, &first, milliseconds)) {
        if (model)
            lmi_request_stop(model);
    } else if (milliseconds - first > MILLISECONDS_OF_ONE_PRESS) {
        (void)signal(number, SIG_DFL);
        (void)raise(number);
    }
}

void interrupt_direct_to(lmi_model *model)
{
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    interruptible = model;
    if (model)
        sigaction(SIGINT, &action, NULL);
}

static void on_termination(int number)
{
    lmi_model *model = interruptible;
    postponed_signal = number;
    if (model)
        lmi_request_stop(model);
}

/* A signal that was ignored, as under nohup, stays so. One that comes again ends the process at once. */
void termination_direct_to(lmi_model *model)
{
    static const int numbers[] = {SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = on_termination, .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};
    struct sigaction old;
    interruptible = model;
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        if (sigaction(numbers[k], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(numbers[k], &action, NULL);
}

void termination_resume(void)
{
    if (postponed_signal)
        (void)raise(postponed_signal);
}

void broken_pipe_postpone(bool postpones)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGPIPE);
    pthread_sigmask(postpones ? SIG_BLOCK : SIG_UNBLOCK, &set, NULL);
}
