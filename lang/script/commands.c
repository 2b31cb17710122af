/* Statements that assign nothing. One is passed over only if it is known to leave all names alone. */
#include <fnmatch.h>
#include <string.h>

#include "lang/script/workspace.h"

static const char HARMLESS[] =
    " clc close format pkg more warning echo diary beep pause tic toc who whos rng addpath save disp display"
    " printf fprintf sprintf puts fputs fdisp fflush fclose assert mat2str num2str csvwrite dlmwrite "
    "writematrix"
    " figure clf cla hold grid box axis axes subplot plot plot3 semilogx semilogy loglog stairs stem bar hist"
    " scatter fill line mesh surf contour quiver imagesc spy colorbar colormap view title sgtitle xlabel "
    "ylabel"
    " zlabel xlim ylim zlim legend text set drawnow print saveas graphics_toolkit"
    " ss tf zpk step impulse initial lsim bode bodemag nyquist nichols sigma margin rlocus pzmap sgrid zgrid"
    " pole zero damp dcgain isstable lqr dlqr place c2d null orth rand randn ";

static bool is_listed(const char *list, const Node *word)
{
    return lists_word(list, word->text, strlen(word->text));
}

static Index root_of(const Workspace *w, Index symbol)
{
    while (w->names[symbol].owner != NO_INDEX)
        symbol = w->names[symbol].owner;
    return symbol;
}

lmi_error check_risks(Workspace *w, const Statement *statement)
{
    FOR_NODES (name, statement->risks)
        if (!is_variable(w, name->symbol))
            return FAULT(&w->evaluator.machine.faults, name, SCRIPT_MAY_CHANGE_NAMES, name->text);
    return LMI_OK;
}

static void forget_matching(Workspace *w, const char *pattern)
{
    w->evaluator.machine.graph->budget.spent += 50 * (double)w->name_count;
    for (Index symbol = 0; symbol < w->name_count; symbol++)
        if (w->names[symbol].owner == NO_INDEX && fnmatch(pattern, w->names[symbol].node->text, 0) == 0)
            forget_name(w, symbol);
}

/* A first word such as `all` is an option, unless a variable has that name. */
static bool clears_all(const Workspace *w, const Node *word)
{
    if (!word || is_listed(" -all -a -variables -v ", word))
        return true;
    return is_listed(" all variables classes ", word) &&
           (word->kind != NODE_NAME || !is_variable(w, word->symbol));
}

static lmi_error run_clear(Workspace *w, const Statement *command)
{
    const Node *name = command->words.first;
    if (command->has_only_words && command->words.count <= 2 && clears_all(w, name->next)) {
        forget_matching(w, "*");
        return LMI_OK;
    }
    bool is_plain = command->has_only_words && !clears_all(w, name->next);
    for (const Node *word = name->next; is_plain && word; word = word->next) {
        is_plain = word->text[0] != '-' && !is_listed(" global functions ", word);
        forget_matching(w, word->text);
    }
    return is_plain ? LMI_OK : FAULT(&w->evaluator.machine.faults, name, SCRIPT_CLEAR_OPTION, name->text);
}

lmi_error run_command(Workspace *w, const Statement *command, const Cause *doubt)
{
    Faults *faults = &w->evaluator.machine.faults;
    const Node *name = command->words.first;
    TRY(spend(&w->evaluator.machine, 1500));
    forget_name(w, w->answer); /* Octave might set it */
    if (!name)
        return LMI_OK;
    if (is_variable(w, root_of(w, name->symbol))) {
        if (command->node || command->foreign || !name->next)
            return LMI_OK;
        return FAULT(faults, name->next, UNEXPECTED, quote(faults, name->next).text);
    }
    if (is_listed(HARMLESS, name) || script_function(name->text))
        return LMI_OK;
    if (is_listed(" clear clearvars ", name))
        return doubt ? FAULT(faults, name, SCRIPT_UNDECIDED, name->text, doubt->place.line, doubt->message)
                     : run_clear(w, command);
    if (strcmp(name->text, "error") == 0)
        return doubt ? LMI_OK : FAULT(faults, name, SCRIPT_STOPS);
    return FAULT(faults, name, SCRIPT_MAY_CHANGE_NAMES, name->text);
}
