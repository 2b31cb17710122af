#include "src/cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_WIDTH = 80, LONGEST_LINE = 160 };

static const double seconds_between_updates = 0.1;

static int terminal_width(void)
{
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_WIDTH;
}

static int show_progress(const lmi_progress *progress, void *user)
{
    ProgressLine *line = user;
    if (fabs(progress->seconds - line->shown_at) < seconds_between_updates)
        return 0;
    *line = (ProgressLine){.shown_at = progress->seconds, .visible = true};

    char text[LONGEST_LINE];
    (void)snprintf(text, sizeof text, "%5.1f s  %s %-6lld %s %-12.7g residuals %.0e %.0e %.0e",
                   progress->seconds, progress->method, (long long)progress->iteration,
                   strcmp(progress->stage, "solve") == 0 ? "objective" : progress->stage, progress->objective,
                   progress->primal, progress->dual, progress->gap);
    (void)fprintf(stderr, "\r%.*s\033[K", terminal_width() - 1, text);
    return 0;
}

void progress_attach(lmi_model *model, ProgressLine *line)
{
    const char *kind = getenv("TERM");
    *line = (ProgressLine){0};
    if (isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0))
        lmi_set_progress(model, show_progress, line);
}

void progress_erase(lmi_model *model, ProgressLine *line)
{
    lmi_set_progress(model, NULL, NULL);
    if (line->visible)
        (void)fputs("\r\033[K", stderr);
    line->visible = false;
}
