#include <math.h>

#include "src/explain/figure/canvas.h"
#include "src/explain/figure/charts.h"

/* The axes run through the middles of a terminal's characters. */
enum { WIDTH = 592, LEFT = 68, RIGHT = 564, PLOT_HEIGHT = 192, COLUMN = 3, MOST_MARK_ROWS = 3 };

static const Pen axis_pen = {COLOUR_INK, DASH_NONE, 1, "│"};
static const Pen grid_pen = {COLOUR_GREY, DASH_DOTS, 1, NULL};
static const Pen tolerance_pen = {COLOUR_INK, DASH_LONG, 1, "-"};
static const Pen stage_pen = {COLOUR_INK, DASH_DOTS, 1, ":"};
static const Pen series_pens[MOST_SERIES] = {{COLOUR_BLUE, DASH_NONE, 2, "*"},
                                             {COLOUR_ORANGE, DASH_LONG, 2, "o"},
                                             {COLOUR_GREEN, DASH_DOTS, 2.5, "+"},
                                             {COLOUR_PURPLE, DASH_NONE, 1, "x"}};

typedef struct {
    const HistoryChart *chart;
    double last;                  /* iteration */
    int lowest, highest, decades; /* powers of ten, and how many lie between two ticks */
    double top;
} Axes;

static bool is_shown(double value)
{
    return value > 0 && isfinite(value);
}

static Axes fit_axes(const HistoryChart *chart)
{
    Axes axes = {.chart = chart, .last = 1};
    double least = is_shown(chart->tolerance) ? chart->tolerance : NAN;
    double most = least;
    for (Index s = 0; s < chart->series_count; s++) {
        for (Index k = 0; k < chart->series[s].count; k++) {
            double value = chart->series[s].values[k];
            axes.last = fmax(axes.last, chart->iterations[k]);
            least = is_shown(value) ? fmin(least, value) : least;
            most = is_shown(value) ? fmax(most, value) : most;
        }
    }
    axes.highest = isnan(most) ? 0 : (int)ceil(log10(most));
    int span = isnan(least) ? 1 : (int)fmax(axes.highest - floor(log10(least)), 1);
    axes.decades = (span + 5) / 6;
    axes.lowest = axes.highest - (span + axes.decades - 1) / axes.decades * axes.decades;
    return axes;
}

static double x_of(const Axes *axes, double iteration)
{
    return LEFT + (RIGHT - LEFT) * fmin(iteration / axes->last, 1);
}

static double y_of(const Axes *axes, double power)
{
    return axes->top + PLOT_HEIGHT * (axes->highest - power) / (axes->highest - axes->lowest);
}

/* 1, 2 or 5 times a power of ten, for at most 8 steps. */
static Index tick_step(double last)
{
    static const Index factors[] = {1, 2, 5};
    for (Index power = 1;; power *= 10)
        for (int k = 0; k < 3; k++)
            if (last <= 8 * (double)(factors[k] * power))
                return factors[k] * power;
}

static void draw_axes(Canvas *canvas, const Axes *axes)
{
    double bottom = axes->top + PLOT_HEIGHT + GLYPH_HEIGHT;
    Pen across = {COLOUR_INK, DASH_NONE, 1, "─"};
    canvas_line(canvas, axis_pen, (Spot){LEFT - GLYPH_WIDTH, axes->top}, (Spot){LEFT - GLYPH_WIDTH, bottom});
    canvas_line(canvas, across, (Spot){LEFT - GLYPH_WIDTH, bottom}, (Spot){RIGHT, bottom});
    canvas_disc(canvas, (Pen){.glyph = "└"}, (Spot){LEFT - GLYPH_WIDTH, bottom}, 0.5, false);
    for (int power = axes->lowest; power <= axes->highest; power += axes->decades) {
        double y = y_of(axes, power);
        canvas_line(canvas, grid_pen, (Spot){LEFT - GLYPH_WIDTH, y}, (Spot){RIGHT, y});
        canvas_text(canvas, (Spot){LEFT - 18, y}, ALIGN_RIGHT, power ? "1e%d" : "1", power);
    }
    across.glyph = "┬";
    for (Index tick = 0; (double)tick <= axes->last; tick += tick_step(axes->last)) {
        double x = x_of(axes, (double)tick);
        canvas_line(canvas, across, (Spot){x, bottom}, (Spot){x, bottom + 4});
        canvas_text(canvas, (Spot){x, bottom + GLYPH_HEIGHT}, ALIGN_CENTRE, "%ld", tick);
    }
    canvas_text(canvas, (Spot){(LEFT + RIGHT) / 2.0, bottom + 2 * GLYPH_HEIGHT}, ALIGN_CENTRE, "iteration");
}

/* A name takes the lowest row above the plot that has room, or is left out. Returns the rows that are used.
 */
static int draw_marks(Canvas *canvas, const Axes *axes)
{
    double taken[MOST_MARK_ROWS] = {0};
    int used = 0;
    for (Index k = 0; k < axes->chart->mark_count; k++) {
        const StageMark *mark = &axes->chart->marks[k];
        double x = x_of(axes, mark->iteration);
        double left = fmax(fmin(x - GLYPH_WIDTH / 2.0, WIDTH - text_width(mark->name)), 0);
        int row = 0;
        while (row < MOST_MARK_ROWS && left < taken[row])
            row++;
        if (canvas)
            canvas_line(canvas, stage_pen, (Spot){x, axes->top - 7}, (Spot){x, axes->top + PLOT_HEIGHT + 7});
        if (row == MOST_MARK_ROWS)
            continue;
        if (canvas)
            canvas_text(canvas, (Spot){left, axes->top - (row + 1) * GLYPH_HEIGHT}, ALIGN_LEFT, "%s",
                        mark->name);
        taken[row] = left + text_width(mark->name) + 3 * GLYPH_WIDTH;
        used = row < used ? used : row + 1;
    }
    return used;
}

static void draw_curve(Canvas *canvas, Pen pen, const Spot *spots, Index count)
{
    canvas_path(canvas, pen, spots, count);
    if (count == 1)
        canvas_disc(canvas, pen, spots[0], 2.5, false);
}

static bool stage_begins(const HistoryChart *chart, Index k)
{
    for (Index m = 0; m < chart->mark_count && k > 0; m++)
        if (chart->iterations[k - 1] < chart->marks[m].iteration &&
            chart->marks[m].iteration <= chart->iterations[k])
            return true;
    return false;
}

/* The curve breaks where a stage begins. Of the points in one narrow column, the first and last are kept. */
static void draw_series(Canvas *canvas, const Axes *axes, Index s)
{
    enum { ROOM = 2 * (WIDTH / COLUMN) };
    const Series *series = &axes->chart->series[s];
    Spot spots[ROOM] = {0};
    Index count = 0;
    for (Index k = 0; k < series->count; k++) {
        if (stage_begins(axes->chart, k) || count == ROOM) {
            draw_curve(canvas, series_pens[s], spots, count);
            count = 0;
        }
        if (!is_shown(series->values[k]))
            continue;
        Spot spot = {x_of(axes, axes->chart->iterations[k]), y_of(axes, log10(series->values[k]))};
        if (count > 1 && floor(spots[count - 2].x / COLUMN) == floor(spot.x / COLUMN))
            count--;
        spots[count++] = spot;
    }
    draw_curve(canvas, series_pens[s], spots, count);
}

/* Moves the spot past one item of the legend, on a new row if need be. */
static void draw_key(Canvas *canvas, Pen pen, const char *name, Spot *spot)
{
    double width = 5 * GLYPH_WIDTH + text_width(name);
    if (spot->x + width > WIDTH && spot->x > LEFT)
        *spot = (Spot){LEFT - GLYPH_WIDTH, spot->y + GLYPH_HEIGHT};
    if (canvas) {
        canvas_line(canvas, pen, *spot, (Spot){spot->x + 19, spot->y});
        canvas_text(canvas, (Spot){spot->x + 28, spot->y}, ALIGN_LEFT, "%s", name);
    }
    spot->x += width;
}

/* Returns the lower edge. */
static double draw_legend(Canvas *canvas, const Axes *axes)
{
    Spot spot = {LEFT - GLYPH_WIDTH, axes->top + PLOT_HEIGHT + 4 * GLYPH_HEIGHT};
    for (Index s = 0; s < axes->chart->series_count; s++)
        draw_key(canvas, series_pens[s], axes->chart->series[s].name, &spot);
    if (is_shown(axes->chart->tolerance))
        draw_key(canvas, tolerance_pen, "tolerance", &spot);
    return spot.y + GLYPH_HEIGHT / 2.0;
}

/* Without a canvas, the marks and the legend only measure themselves. */
static void draw_history(const void *data, Medium medium, Page *page)
{
    const HistoryChart *chart = data;
    Axes axes = fit_axes(chart);
    axes.top = GLYPH_HEIGHT * (draw_marks(NULL, &axes) + 0.5);
    Canvas canvas = canvas_begin(medium, page, WIDTH, draw_legend(NULL, &axes), "The course of the solve");
    draw_axes(&canvas, &axes);
    draw_marks(&canvas, &axes);
    if (is_shown(chart->tolerance)) {
        double y = y_of(&axes, log10(chart->tolerance));
        canvas_line(&canvas, tolerance_pen, (Spot){LEFT, y}, (Spot){RIGHT, y});
    }
    for (Index s = chart->series_count - 1; s >= 0; s--)
        draw_series(&canvas, &axes, s);
    draw_legend(&canvas, &axes);
    canvas_end(&canvas);
}

void add_history_chart(Document *document, const HistoryChart *chart)
{
    document_figure(document, draw_history, chart);
}
