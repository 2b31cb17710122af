#include "src/cli/help.h"

#include <stdio.h>

#include "src/cli/commands.h"

enum { HELP_COLUMN = 30 };

/* Ends a line on which `used` characters stand. */
static void print_explanation(int used, const char *help)
{
    if (used + 2 > HELP_COLUMN) {
        putchar('\n');
        used = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - used, "", help);
}

static void print_flags(const char *title, bool of_solver)
{
    printf("\n%s\n", title);
    Flag flag;
    for (int k = 0; flag_at(k, &flag); k++) {
        if ((flag.kind == FLAG_OPTION) != of_solver)
            continue;
        int used = flag.short_spelling ? printf("  %s, ", flag.short_spelling) : printf("  ");
        used += printf("%s", flag.spelling);
        if (flag.argument)
            used += printf(" %s", flag.argument);
        print_explanation(used, flag.help);
    }
}

void help_print(void)
{
    puts("lmi solves linear matrix inequalities and semidefinite programs.\n\nUsage");
    for (const Command *command = commands; command < commands + command_count; command++)
        print_explanation(printf("  lmi %s %s", command->name, command->operands), command->help);
    puts("\nINPUT is a .lmi model, - for one on standard input, the name of a library model,\n"
         "or a problem in SDPA (.dat-s, .dat), SeDuMi (.mat) or CBF (.cbf) form.\n"
         "Data files are .mat, .m, .json, .npy, .mtx, .csv, .tsv or .txt. Graphs are Gset, DIMACS,\n"
         "edge lists or Matrix Market. Any input, and any export, may be gzipped (.gz).");
    print_flags("Data and output", false);
    print_flags("Solver", true);
    puts("\nExit codes\n"
         "  0 optimal or feasible, 1 infeasible or unbounded, 2 bad input, 3 no verdict\n"
         "\nExamples\n"
         "  lmi solve lyapunov --set 'A=[0 1; -2 -3]'\n"
         "  lmi solve hinf_norm --data plant.mat\n"
         "  lmi solve maxcut --graph W=G11.txt --tol 1e-3\n"
         "  lmi explain lyapunov --solve --html lyapunov.html\n"
         "  lmi export maxG11.dat-s --decompose -o cliques.dat-s");
}
