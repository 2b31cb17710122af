/* What a table may leave open. It is read once each way, and the parameter's declared shape chooses. */
#ifndef LMI_IO_TABLE_DOUBT_H
#define LMI_IO_TABLE_DOUBT_H

#include <stdbool.h>

/* Each names the less usual way. */
typedef enum {
    DOUBT_DECIMAL_COMMAS, /* 1,5 over 2,25 is one column */
    DOUBT_MARKED_LABEL,   /* #1 or % change labels a row, and starts no comment */
    DOUBT_HEADINGS,       /* the numbers in the first row are headings */
    DOUBT_ROW_NAMES,      /* those in the first column are labels, under a header that is one cell short */
    DOUBT_CORNER,         /* the empty corner is an entry that was lost */
    DOUBT_COUNT
} Doubt;

typedef struct {
    unsigned taken, raised; /* a bit for each doubt */
    /* Where each shows. NULL for one that was raised means that the usual way is safe to assume. */
    const char *at[DOUBT_COUNT];
} Doubts;

static inline bool doubt_is_taken(const Doubts *doubts, Doubt doubt)
{
    return doubts->taken >> doubt & 1;
}

static inline bool doubt_is_raised(const Doubts *doubts, Doubt doubt)
{
    return doubts->raised >> doubt & 1;
}

/* Returns whether this reading goes the less usual way. */
static inline bool doubt_raise(Doubts *doubts, Doubt doubt, const char *at)
{
    doubts->raised |= 1U << doubt;
    doubts->at[doubt] = doubts->at[doubt] ? doubts->at[doubt] : at;
    return doubt_is_taken(doubts, doubt);
}

#endif
