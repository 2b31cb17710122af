#include "src/base/team.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include "src/base/openmp.h"

/* Waking a sleeping thread takes longer than many of our tasks, so a member looks for work this often first.
 */
enum { LOOKS_BEFORE_SLEEP = 1 << 16, LOOKS_BETWEEN_YIELDS = 64, BITS_IN_A_WORD = 64 };

/* A shorter part gains less than moving its data between two caches costs. */
#define LEAST_PART_SECONDS 4e-5

typedef struct {
    Team *team;
    Index number;
    pthread_t thread;
} Member;

struct Team {
    Index size, started;
    Member *members;
    pthread_mutex_t lock;
    pthread_cond_t wake;

    TeamTask task;
    void *data;
    atomic_long unclaimed, unfinished;
    Index count;
    atomic_bool ending;
};

Index processor_count(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return index_max(CPU_COUNT(&allowed), 1);
#endif
    return index_max(sysconf(_SC_NPROCESSORS_ONLN), 1);
}

/* A claim keeps the round open, so the round's fields are read only after it. */
static void work(Team *team, Index member)
{
    long left = atomic_load(&team->unclaimed);
    while (left > 0) {
        if (!atomic_compare_exchange_weak(&team->unclaimed, &left, left - 1))
            continue;
        team->task(team->data, team->count - left, member);
        atomic_fetch_sub(&team->unfinished, 1);
        left = atomic_load(&team->unclaimed);
    }
}

static bool is_called(Team *team)
{
    return atomic_load(&team->unclaimed) > 0 || atomic_load(&team->ending);
}

/* Now and then it gives way, in case there are more threads than processors. */
static void relax(Index look)
{
    if (look % LOOKS_BETWEEN_YIELDS == LOOKS_BETWEEN_YIELDS - 1)
        sched_yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
}

static void wait_for_call(Team *team)
{
    for (Index look = 0; look < LOOKS_BEFORE_SLEEP; look++) {
        if (is_called(team))
            return;
        relax(look);
    }
    pthread_mutex_lock(&team->lock);
    while (!is_called(team))
        pthread_cond_wait(&team->wake, &team->lock);
    pthread_mutex_unlock(&team->lock);
}

static void *serve(void *argument)
{
    Member *member = argument;
    openmp_set_threads(1); /* an OpenMP build of OpenBLAS would give each member a team of its own */
    while (!atomic_load(&member->team->ending)) {
        work(member->team, member->number);
        wait_for_call(member->team);
    }
    return NULL;
}

static void call_members(Team *team)
{
    pthread_mutex_lock(&team->lock);
    pthread_cond_broadcast(&team->wake);
    pthread_mutex_unlock(&team->lock);
}

static void disband(void *resource)
{
    Team *team = resource;
    atomic_store(&team->ending, true);
    call_members(team);
    for (Index k = 1; k < team->started; k++)
        pthread_join(team->members[k].thread, NULL);
    pthread_cond_destroy(&team->wake);
    pthread_mutex_destroy(&team->lock);
}

lmi_error team_new(Arena *arena, Index size, Team **out)
{
    Team *team = NULL;
    ALLOCATE(arena, team, 1);
    ALLOCATE(arena, team->members, size);
    team->size = size;
    team->started = 1;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->wake, NULL);
    *out = team;
    return arena_defer(arena, disband, team);
}

Index team_size(const Team *team)
{
    return team ? team->size : 1;
}

/* If the system refuses a thread, the others do its share. */
static void start_members(Team *team)
{
    for (; team->started < team->size; team->started++) {
        Member *member = &team->members[team->started];
        *member = (Member){.team = team, .number = team->started};
        if (pthread_create(&member->thread, NULL, serve, member) != 0)
            return;
    }
}

void team_run(Team *team, Index count, TeamTask task, void *data)
{
    if (team_size(team) == 1 || count <= 1) {
        for (Index k = 0; k < count; k++)
            task(data, k, 0);
        return;
    }
    start_members(team);
    team->task = task;
    team->data = data;
    team->count = count;
    atomic_store(&team->unfinished, count);
    atomic_store(&team->unclaimed, count);
    call_members(team);
    work(team, 0);
    for (Index look = 0; atomic_load(&team->unfinished) > 0; look++)
        relax(look);
}

typedef struct {
    TeamTask task;
    void *data;
    Index count;
    atomic_ulong taken; /* a bit for each task */
} Placed;

static void run_nearest(void *data, Index turn, Index member)
{
    (void)turn;
    Placed *placed = data;
    Index task = member % placed->count;
    while (atomic_fetch_or(&placed->taken, 1UL << task) & 1UL << task)
        task = (task + 1) % placed->count;
    placed->task(placed->data, task, member);
}

void team_run_in_place(Team *team, Index count, TeamTask task, void *data)
{
    Placed placed = {task, data, count, 0};
    team_run(team, count, count <= BITS_IN_A_WORD ? run_nearest : task,
             count <= BITS_IN_A_WORD ? &placed : data);
}

typedef struct {
    RangeTask task;
    void *data;
    Index first, length, parts;
} Range;

static void run_part(void *data, Index part, Index member)
{
    (void)member;
    const Range *range = data;
    range->task(range->data, part, range->first + range->length * part / range->parts,
                range->first + range->length * (part + 1) / range->parts);
}

Index team_run_range(Team *team, Index first, Index end, double seconds, RangeTask task, void *data)
{
    Index most = index_min(team_size(team), MOST_PARTS);
    Index parts = seconds < LEAST_PART_SECONDS * (double)most ? (Index)(seconds / LEAST_PART_SECONDS) : most;
    Range range = {task, data, first, end - first, index_max(parts, 1)};
    team_run_in_place(team, range.parts, run_part, &range);
    return range.parts;
}

typedef struct {
    Context *context;
    Team *before;
} Loan;

static void end_loan(void *resource)
{
    const Loan *loan = resource;
    loan->context->team = loan->before;
}

lmi_error team_lend(Arena *arena, Team *team)
{
    Loan *loan = NULL;
    ALLOCATE(arena, loan, 1);
    *loan = (Loan){arena_context(arena), arena_context(arena)->team};
    loan->context->team = team;
    return arena_defer(arena, end_loan, loan);
}
