/* Charts of a solve. */
#ifndef LMI_EXPLAIN_CHARTS_H
#define LMI_EXPLAIN_CHARTS_H

#include "src/explain/document/document.h"

typedef struct {
    const char *name;
    Index count;
    const double *values;
} Series;

typedef struct {
    double iteration; /* at which the stage begins */
    const char *name;
} StageMark;

enum { MOST_SERIES = 4 };

typedef struct {
    const double *iterations; /* ascending; one for each value of a series */
    Index series_count;
    Series series[MOST_SERIES]; /* a value that is not positive and finite is left out */
    double tolerance;           /* or 0 for no line */
    Index mark_count;
    const StageMark *marks;
} HistoryChart;

/* The series on a logarithmic axis, against iterations. Long ones are thinned. */
void add_history_chart(Document *document, const HistoryChart *chart);

/* Two strips of eigenvalues, in any order, on one logarithmic axis of their sizes. Negative ones have a mark
 * of their own, and those below 1e-16 of the largest stand at "0". A series of no values gets no strip. */
void add_spectrum_chart(Document *document, Series lmi, Series multiplier);

#endif
