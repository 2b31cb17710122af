#ifndef LMI_CLI_HELP_H
#define LMI_CLI_HELP_H

void help_print(void);

#endif
