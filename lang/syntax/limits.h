/* What a model may ask for. Past these the answer is an error, not a crash or an endless wait. */
#ifndef LMI_LANG_SYNTAX_LIMITS_H
#define LMI_LANG_SYNTAX_LIMITS_H

#define MOST_SOURCE_BYTES 1000000000L
#define MOST_NESTING 200             /* brackets, or blocks */
#define MOST_TREE_HEIGHT 1000        /* operators and statements inside one another */
#define MOST_CALL_DEPTH 256          /* uses of defs inside one another */
#define MOST_CALL_HEIGHT 4000        /* the heights of their trees together */
#define MOST_SIZE 10000000L          /* a dimension that a model names, and the length of a list */
#define MOST_PASSES 50000000L        /* of all loops, generators and defs together */
#define MOST_OPERATIONS 20000000L    /* on variables */
#define MOST_ENTRIES 50000000L       /* of one constraint, or one assignment by part */
#define MOST_COEFFICIENTS 500000000L /* of the lowered program */
#define MOST_STATES 10000L           /* of a system */
#define MOST_POWER_OF_S 1000L        /* in a system */
#define LEAST_BUDGET 5e9             /* steps of work; more memory or a long time limit allows more */

#endif
