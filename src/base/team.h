/* A pool of threads that share out numbered tasks. */
#ifndef LMI_BASE_TEAM_H
#define LMI_BASE_TEAM_H

#include "src/base/arena.h"

/* `member` is below team_size, and no two tasks run on the same member at once. */
typedef void (*TeamTask)(void *data, Index task, Index member);

/* The processors that this process may use. */
Index processor_count(void);

/* The caller is member 0. The others start when they are first needed, and end with the arena. */
lmi_error team_new(Arena *arena, Index size, Team **out);
Index team_size(const Team *team);

/* Runs tasks 0 to count - 1, begun in that order, and waits for them. With no team, the caller runs them. */
void team_run(Team *team, Index count, TeamTask task, void *data);

/* The same for at most team_size tasks, where each member tries its own number first. Over many short rounds
 * on the same data, that keeps each part in one processor's cache. */
void team_run_in_place(Team *team, Index count, TeamTask task, void *data);

typedef void (*RangeTask)(void *data, Index part, Index first, Index end);
enum { MOST_PARTS = 64 };

/* Cuts a range, whose work is predicted to take `seconds`, into as many equal parts as pay. Runs them in
 * place, and returns their number. */
Index team_run_range(Team *team, Index first, Index end, double seconds, RangeTask task, void *data);

/* Makes the team that of its arena's context, until that arena is freed. */
lmi_error team_lend(Arena *arena, Team *team);

#endif
