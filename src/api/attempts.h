/* Several solves behind one answer, which share its limits and add up their statistics. */
#ifndef LMI_API_ATTEMPTS_H
#define LMI_API_ATTEMPTS_H

#include "src/api/history.h"
#include "src/judge/verdict.h"

typedef struct {
    Arena *arena; /* NULL for none */
    Compilation *compilation;
    Outcome outcome;
    History history;
} Attempt;

typedef struct {
    const Options *options;
    double started;
    bool keeps_history;
    double sign;      /* 1 if the objective is maximized, -1 if minimized, else 0 */
    double tolerance; /* that the answer is held to; 0 until a solve has chosen it */
    Index undecided;
    lmi_status stop; /* the limit that was reached, or LMI_INACCURATE */
    Statistics totals;
} Attempts;

Attempts attempts_start(const Compilation *compilation, const Options *options, double started,
                        bool keeps_history);

/* Gives the options of one more solve what is left of the limits. */
Options attempts_limit(const Attempts *all, Options options);
void attempts_count(Attempts *all, const Outcome *outcome);
void attempts_total(const Attempts *all, Statistics *statistics);

/* Frees the one that was kept before. */
void attempt_keep(Attempt *kept, Attempt attempt);

bool has_feasible_point(const Outcome *outcome);

/* The bound that an outcome gives on the side away from its point, proved or not; or NaN. */
double far_bound(const Attempts *all, const Outcome *outcome, bool *is_proved);

typedef double ErrorMeasure(const Evidence *evidence, Quad value, double error);

/* The distance from an attempt's objective to another value, by one of the judge's measures. It is negative
 * if that value is the worse, and infinite if either is missing. */
double gap_from(const Attempts *all, const Attempt *attempt, double value, ErrorMeasure *measure);

#endif
