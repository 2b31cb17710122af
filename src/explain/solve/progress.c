/* The iterations, by stage and method. */
#include <string.h>

#include "src/explain/figure/charts.h"
#include "src/explain/solve/parts.h"
#include "src/explain/solve/words.h"

enum { MOST_STAGES = 8 };

/* No method loses this factor in one iteration. */
#define JUMP 1e5

typedef struct {
    Index count;
    const lmi_progress **items;
} Course;

/* Side solves, which shorten a conflict, number their iterations on from the main solve's, and are not
 * counted. So the last to bear a number is the main one.  */
static lmi_error main_course(Arena *arena, const Solved *solved, Course *out)
{
    *out = (Course){0};
    ALLOCATE(arena, out->items, solved->history_count);
    for (Index k = 0; k < solved->history_count; k++) {
        const lmi_progress *progress = &solved->history[k];
        if (progress->iteration > solved->outcome->statistics.iterations)
            continue;
        out->count = index_min(out->count, progress->iteration - 1);
        out->items[out->count++] = progress;
    }
    return LMI_OK;
}

static bool is_margin_stage(const lmi_progress *progress)
{
    return strcmp(progress->stage, "margin") == 0;
}

static Index stage_end(const Course *course, Index first)
{
    const lmi_progress *start = course->items[first];
    Index end = first + 1;
    while (end < course->count && strcmp(course->items[end]->stage, start->stage) == 0 &&
           strcmp(course->items[end]->method, start->method) == 0)
        end++;
    return end;
}

static const char *method_in_words(const char *method)
{
    if (strcmp(method, method_name(METHOD_IPM)) == 0)
        return "interior point";
    if (strcmp(method, method_name(METHOD_LOWRANK)) == 0)
        return "low rank";
    if (strcmp(method, method_name(METHOD_HSDE)) == 0)
        return "ADMM, self-dual";
    return strcmp(method, method_name(METHOD_PRIMAL)) == 0 ? "ADMM, primal" : "ADMM, dual";
}

static void list_stages(Document *document, const Course *course)
{
    Index first = 0;
    document_head_row(document,
                      (const char *[]){"stage", "method", "iterations", "primal", "dual", "gap", NULL});
    for (Index listed = 0; first < course->count && listed < MOST_STAGES; listed++) {
        Index end = stage_end(course, first);
        const lmi_progress *last = course->items[end - 1];
        document_begin(document, PIECE_ROW);
        document_block(document, PIECE_CELL, "%s", last->stage);
        document_block(document, PIECE_CELL, "%s", method_in_words(last->method));
        document_block(document, PIECE_CELL, "%ld", end - first);
        document_block(document, PIECE_CELL, "%.1e", last->primal);
        document_block(document, PIECE_CELL, "%.1e", last->dual);
        document_block(document, PIECE_CELL, "%.1e", last->gap);
        first = end;
    }
    if (first < course->count)
        document_block(document, PIECE_PARAGRAPH, "Later stages took %ld more.", course->count - first);
}

static lmi_error mark_stages(Arena *arena, const Course *course, HistoryChart *chart)
{
    StageMark *marks = NULL;
    ALLOCATE(arena, marks, MOST_STAGES);
    for (Index k = 0; k < course->count && chart->mark_count < MOST_STAGES; k = stage_end(course, k)) {
        const lmi_progress *start = course->items[k];
        bool is_new = k == 0 || strcmp(start->stage, course->items[k - 1]->stage) != 0;
        marks[chart->mark_count++] =
            (StageMark){(double)(k + 1), is_new ? start->stage : method_in_words(start->method)};
    }
    chart->marks = marks;
    chart->mark_count = chart->mark_count > 1 ? chart->mark_count : 0;
    return LMI_OK;
}

static lmi_error draw_course(Document *document, const Solved *solved, const Course *course)
{
    Arena *arena = document->arena;
    Index n = course->count;
    HistoryChart *chart = NULL;
    double *values = NULL;
    ALLOCATE(arena, chart, 1);
    ALLOCATE(arena, values, 4 * n);
    for (Index k = 0; k < n; k++) {
        values[k] = (double)(k + 1);
        values[n + k] = course->items[k]->primal;
        values[2 * n + k] = course->items[k]->dual;
        values[3 * n + k] = course->items[k]->gap;
    }
    *chart = (HistoryChart){
        .iterations = values,
        .series_count = 3,
        .series = {{"primal", n, values + n}, {"dual", n, values + 2 * n}, {"gap", n, values + 3 * n}},
        .tolerance = solved->outcome->statistics.tolerance};
    TRY(mark_stages(arena, course, chart));
    add_history_chart(document, chart);
    document_text(document, "The method's own estimates of the residuals. A zero is not drawn.");
    return LMI_OK;
}

static void tell_stages(Document *document, const Solved *solved, const Course *course)
{
    bool has_margin = false;
    for (Index k = 0; k < course->count; k++)
        has_margin |= is_margin_stage(course->items[k]);
    document_block(
        document, PIECE_PARAGRAPH,
        "Three residuals measure progress: how far the primal and the dual side of the standard form "
        "are from being met, and the gap between their values.");
    if (has_margin)
        document_text(document,
                      " The margin stage pushes the least eigenvalue of the strict inequalities up. It "
                      "may stop long before its residuals are small, since one good point is enough.");
    if (solved->outcome->statistics.reason)
        document_text(document, " Why this method: %s.", solved->outcome->statistics.reason);
    list_stages(document, course);
}

static double worst_residual(const lmi_progress *progress)
{
    return residuals_worst((Residuals){progress->primal, progress->dual, progress->gap});
}

static void tell_shape(Document *document, const Solved *solved, const Course *course)
{
    lmi_status status = solved->outcome->status;
    bool has_jump = false;
    for (Index k = 1; k < course->count; k++)
        has_jump |= worst_residual(course->items[k]) > JUMP * worst_residual(course->items[k - 1]);
    if (has_jump)
        document_block(document, PIECE_PARAGRAPH,
                       "The residuals jump up where a new solve begins: for another stage, or to try the "
                       "same one in other coordinates.");
    if ((status == LMI_INFEASIBLE || status == LMI_UNBOUNDED) &&
        !is_margin_stage(course->items[course->count - 1]))
        document_block(document, PIECE_PARAGRAPH,
                       "With no optimum to reach, the residuals need not fall. The iterates point ever more "
                       "nearly in one direction, and that is the certificate.");
}

static void tell_residuals(Document *document, const Solved *solved)
{
    const Outcome *outcome = solved->outcome;
    if (outcome->status == LMI_INFEASIBLE || outcome->status == LMI_UNBOUNDED ||
        outcome->status == LMI_FEASIBLE || solved->steps > 0)
        return;
    document_block(document, PIECE_PARAGRAPH,
                   "Computed anew from the data, the residuals are: primal %.1e, dual %.1e, gap %.1e.",
                   outcome->residuals.primal, outcome->residuals.dual, outcome->residuals.gap);
}

lmi_error tell_progress(Document *document, const Solved *solved)
{
    Course course;
    TRY(main_course(document->arena, solved, &course));
    if (course.count == 0) {
        if (solved->outcome->statistics.reason && solved->outcome->statistics.method == METHOD_AUTO)
            document_block(document, PIECE_PARAGRAPH, "No solver ran: %s.",
                           solved->outcome->statistics.reason);
        return LMI_OK;
    }
    document_block(document, PIECE_SUBSECTION, "Iterations%s", solved->steps > 0 ? " of that step" : "");
    tell_stages(document, solved, &course);
    if (course.count > 1)
        TRY(draw_course(document, solved, &course));
    tell_shape(document, solved, &course);
    tell_residuals(document, solved);
    return LMI_OK;
}
