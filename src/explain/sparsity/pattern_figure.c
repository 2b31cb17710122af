#include <string.h>

#include "src/explain/figure/canvas.h"
#include "src/explain/sparsity/figures.h"

enum { SIDE = 2 * MOST_EXACT_ORDER, MARGIN = 26, LARGEST_CELL = 22, LABELLED_CELL = 15, LATEX_BINS = 50 };
enum { TEXT_COLS = 34, WIDE_TEXT_ORDER = 16 };

/* A bin shows the last of these that it holds. */
typedef enum { CELL_ZERO, CELL_MERGED, CELL_FILL, CELL_ENTRY, CELL_KINDS } CellKind;

static const struct {
    const char *name, *glyph;
    Colour colour;
    double latex_size; /* of a cell's side */
} looks[CELL_KINDS] = {{"zero", "·", COLOUR_INK, 0},
                       {"added by merging", "○", COLOUR_GREY, 0.2},
                       {"fill", "+", COLOUR_ORANGE, 0.5},
                       {"entry", "■", COLOUR_BLUE, 1}};

typedef enum { STEP_GIVEN, STEP_ORDERED, STEP_MERGED } Step;

/* One or two successive steps, side by side. */
typedef struct {
    const Portrait *portrait;
    Step first;
    int count;
    const char *titles[2];
} PatternView;

typedef struct {
    const Portrait *portrait;
    const char *title;
    int outline;        /* whose cliques can light up */
    const Index *place; /* of each vertex; NULL to leave them as given */
    Index order, rows, cols;
    unsigned char cells[MOST_EXACT_ORDER][MOST_EXACT_ORDER];
} Raster;

static Index bin_of(const Raster *raster, Index vertex, Index bins)
{
    return (raster->place ? raster->place[vertex] : vertex) * bins / raster->order;
}

static void mark_bins(const Raster *raster, const Index *vertices, Index count, Index bins, bool *is_held)
{
    memset(is_held, 0, (size_t)bins * sizeof *is_held);
    for (Index k = 0; k < count; k++)
        is_held[bin_of(raster, vertices[k], bins)] = true;
}

static void paint_cliques(Raster *raster, const Cliques *cliques, CellKind kind)
{
    bool in_row[MOST_EXACT_ORDER];
    bool in_col[MOST_EXACT_ORDER];
    for (Index k = 0; k < cliques->count; k++) {
        const Index *vertices = cliques->vertex + cliques->start[k];
        mark_bins(raster, vertices, clique_order(cliques, k), raster->rows, in_row);
        mark_bins(raster, vertices, clique_order(cliques, k), raster->cols, in_col);
        for (Index i = 0; i < raster->rows; i++)
            for (Index j = 0; j < raster->cols && in_row[i]; j++)
                raster->cells[i][j] = in_col[j] ? (unsigned char)kind : raster->cells[i][j];
    }
}

static void paint(Raster *raster, const PatternView *view, int panel, Index most_rows, Index most_cols)
{
    const Portrait *portrait = view->portrait;
    Step step = view->first + (Step)panel;
    const Problem *problem = portrait->block->problem;
    const Cone *cone = block_cone(portrait->block);
    *raster = (Raster){.portrait = portrait,
                       .title = view->titles[panel],
                       .outline = view->first == STEP_ORDERED,
                       .place = step != STEP_GIVEN ? portrait->steps.place : NULL,
                       .order = cone->order,
                       .rows = index_min(cone->order, most_rows),
                       .cols = index_min(cone->order, most_cols)};
    if (step == STEP_MERGED)
        paint_cliques(raster, &portrait->steps.merged.cliques, CELL_MERGED);
    if (step != STEP_GIVEN)
        paint_cliques(raster, &portrait->steps.unmerged.cliques, CELL_FILL);
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index i = problem->row[e];
        Index j = problem->col[e];
        raster->cells[bin_of(raster, i, raster->rows)][bin_of(raster, j, raster->cols)] = CELL_ENTRY;
        raster->cells[bin_of(raster, j, raster->rows)][bin_of(raster, i, raster->cols)] = CELL_ENTRY;
    }
}

static bool raster_shows(const Raster *raster, CellKind kind)
{
    return memchr(raster->cells, (int)kind, sizeof raster->cells) != NULL;
}

/* The user's number for a row of a raster that is not binned. */
static Index label_of(const Raster *raster, Index row)
{
    Index vertex = 0;
    while (bin_of(raster, vertex, raster->rows) != row)
        vertex++;
    return row_number(raster->portrait->block, vertex);
}

static bool has_short_labels(const Raster *raster)
{
    return row_number(raster->portrait->block, raster->order - 1) < 100;
}

static const char *scale_note(Arena *arena, const Raster *raster)
{
    if (raster->rows == raster->order)
        return "";
    double rows = (double)raster->order / (double)raster->rows;
    double cols = (double)raster->order / (double)raster->cols;
    int decimals = cols < 10;
    return arena_format(arena, "a cell covers %.*f × %.*f", decimals, rows, decimals, cols);
}

static void print_text_row(Page *page, const Raster *raster, Index row, Index width)
{
    bool is_wide = raster->order <= WIDE_TEXT_ORDER;
    bool is_labelled = raster->rows == raster->order && has_short_labels(raster);
    if (is_labelled)
        page_print(page, "%2ld ", label_of(raster, row));
    for (Index col = 0; col < raster->cols; col++)
        page_print(page, "%s%s", is_wide && col > 0 ? " " : "", looks[raster->cells[row][col]].glyph);
    Index used = 3 * is_labelled + (is_wide ? 2 * raster->cols - 1 : raster->cols);
    page_print(page, "%*s", (int)index_max(width - used, 0), "");
}

static void print_text(Page *page, const Raster *rasters, int count, const char *note)
{
    const Raster *last = &rasters[count - 1];
    Index width = index_max(last->order <= WIDE_TEXT_ORDER ? 2 * last->cols + 6 : last->cols + 5, 17);
    page_print(page, "%-*s%s\n", count > 1 ? (int)width : 0, rasters->title, count > 1 ? last->title : "");
    for (Index row = 0; row < last->rows; row++) {
        for (int k = 0; k < count; k++)
            print_text_row(page, &rasters[k], row, k + 1 < count ? width : 0);
        page_print(page, "\n");
    }
    for (CellKind kind = CELL_ENTRY; kind > CELL_ZERO; kind--)
        if (raster_shows(last, kind))
            page_print(page, "%s%s %s", kind == CELL_ENTRY ? "" : "   ", looks[kind].glyph, looks[kind].name);
    page_print(page, "%s%s\n", *note ? "   " : "", note);
}

/* LaTeX has no colours, so there the kinds differ in size. */
static void draw_cell(Canvas *canvas, CellKind kind, Spot corner, double side)
{
    double size = side * looks[kind].latex_size;
    if (canvas->medium == MEDIUM_HTML)
        page_print(canvas->page, "<path class=\"%s\" d=\"M%g %gh%gv%gh-%gz\"/>\n",
                   colour_class(looks[kind].colour), corner.x, corner.y, side, side, side);
    else
        page_print(canvas->page, "\\put(%.1f,%.1f){\\rule{%.2fpt}{%.2fpt}}\n", corner.x + (side - size) / 2,
                   canvas->height - corner.y - (side + size) / 2, size / 2, size / 2);
}

/* One stroke for each run of cells of a kind, in units of a cell. */
static void print_runs(Page *page, const Raster *raster, CellKind kind)
{
    page_print(page, "<path class=\"line %s\" d=\"", colour_class(looks[kind].colour));
    for (Index i = 0; i < raster->rows; i++) {
        for (Index j = 0, begun = 0; j <= raster->cols; j++) {
            if (j < raster->cols && raster->cells[i][j] == kind)
                continue;
            if (j > begun)
                page_print(page, "M%ld %ld.5H%ld", begun, i, j);
            begun = j + 1;
        }
    }
    page_print(page, "\"/>\n");
}

/* A clique has the same columns in each of its rows, so one dash pattern serves them all. */
static void print_overlay(Page *page, const Raster *raster, int outline, Index node)
{
    bool is_held[MOST_EXACT_ORDER];
    const Index *vertices = NULL;
    Index count = outline_vertices(&raster->portrait->outlines[outline], node, &vertices);
    mark_bins(raster, vertices, count, raster->rows, is_held);
    page_print(page, "<path class=\"line cover\"");
    print_clique_key(page, "data-in", raster->portrait, outline, node);
    page_print(page, " stroke-dasharray=\"");
    for (Index j = 0, begun = 0, is_dash = true; j <= raster->cols; j++) {
        if (j < raster->cols && is_held[j] == is_dash)
            continue;
        page_print(page, "%ld%s", j - begun, j < raster->cols ? " " : is_dash ? " 0" : "");
        begun = j;
        is_dash = !is_dash;
    }
    page_print(page, "\" d=\"");
    for (Index i = 0; i < raster->rows; i++)
        if (is_held[i])
            page_print(page, "M0 %ld.5H%ld", i, raster->cols);
    page_print(page, "\"/>\n");
}

static void draw_svg_cells(Page *page, const Raster *raster, Spot corner, double cell)
{

    page_print(page, "<g class=\"cells\" transform=\"translate(%g %g) scale(%g)\">\n", corner.x, corner.y,
               cell);
    for (CellKind kind = CELL_MERGED; kind < CELL_KINDS; kind++)
        if (raster_shows(raster, kind))
            print_runs(page, raster, kind);
    for (Index node = 0; node < raster->portrait->outlines[raster->outline].count; node++)
        print_overlay(page, raster, raster->outline, node);
    if (cell >= LABELLED_CELL / 2.0) {
        page_print(page, "<path class=\"line paper\" stroke-width=\"%.3f\" d=\"", 1 / cell);
        for (Index k = 1; k < raster->rows; k++)
            page_print(page, "M0 %ldH%ldM%ld 0V%ld", k, raster->cols, k, raster->rows);
        page_print(page, "\"/>\n");
    }
    page_print(page, "</g>\n");
}

static void draw_latex_cells(Canvas *canvas, const Raster *raster, Spot corner, double cell)
{
    for (Index i = 0; i < raster->rows; i++)
        for (Index j = 0; j < raster->cols; j++)
            if (raster->cells[i][j] != CELL_ZERO)
                draw_cell(canvas, raster->cells[i][j],
                          (Spot){corner.x + cell * (double)j + 0.5, corner.y + cell * (double)i + 0.5},
                          cell - 1);
}

static void draw_panel(Canvas *canvas, const Raster *raster, Spot corner, double cell, bool is_labelled)
{
    Spot low = {corner.x - 1.5, corner.y - 1.5};
    Spot high = {corner.x + cell * (double)raster->cols + 1.5, corner.y + cell * (double)raster->rows + 1.5};
    canvas_path(canvas, (Pen){.colour = COLOUR_GREY, .width = 1},
                (Spot[]){low, {high.x, low.y}, high, {low.x, high.y}, low}, 5);
    if (canvas->medium == MEDIUM_HTML)
        draw_svg_cells(canvas->page, raster, corner, cell);
    else
        draw_latex_cells(canvas, raster, corner, cell);
    for (Index k = 0; k < raster->rows && is_labelled; k++) {
        double middle = cell * ((double)k + 0.5);
        canvas_small_text(canvas, (Spot){corner.x - 6, corner.y + middle}, ALIGN_RIGHT, "%ld",
                          label_of(raster, k));
        canvas_small_text(canvas, (Spot){corner.x + middle, corner.y - 10}, ALIGN_CENTRE, "%ld",
                          label_of(raster, k));
    }
}

static void draw_legend(Canvas *canvas, const Raster *raster, Spot spot, const char *note)
{
    for (CellKind kind = CELL_ENTRY; kind > CELL_ZERO; kind--) {
        if (!raster_shows(raster, kind))
            continue;
        draw_cell(canvas, kind, (Spot){spot.x, spot.y - 5}, 10);
        canvas_text(canvas, (Spot){spot.x + 15, spot.y}, ALIGN_LEFT, "%s", looks[kind].name);
        spot.x += 24 + text_width(looks[kind].name);
    }
    if (*note)
        canvas_text(canvas, spot, ALIGN_LEFT, "%s", note);
}

static void draw_panels(Medium medium, Page *page, const Raster *rasters, int count, const char *note)
{
    Index cell = index_min(SIDE / rasters->rows, LARGEST_CELL);
    bool is_labelled = cell >= LABELLED_CELL && has_short_labels(rasters);
    double side = (double)(cell * rasters->rows);
    double pitch = (double)index_max(cell * rasters->rows, 200) + MARGIN + 10;
    double top = is_labelled ? 40 : 26;
    Canvas canvas = canvas_begin(medium, page, count * pitch, top + side + 30, "The sparsity pattern");
    for (int k = 0; k < count; k++) {
        canvas_text(&canvas, (Spot){MARGIN + k * pitch, 10}, ALIGN_LEFT, "%s", rasters[k].title);
        draw_panel(&canvas, &rasters[k], (Spot){MARGIN + k * pitch, top}, (double)cell, is_labelled);
    }
    draw_legend(&canvas, &rasters[count - 1], (Spot){MARGIN, top + side + 18}, note);
    canvas_end(&canvas);
}

static void draw_patterns(const void *data, Medium medium, Page *page)
{
    const PatternView *view = data;
    bool is_small = block_cone(view->portrait->block)->order <= TEXT_COLS;
    const Index most_cols[MEDIA] = {TEXT_COLS, LATEX_BINS, MOST_EXACT_ORDER};
    Index most_rows = medium == MEDIUM_TEXT && !is_small ? TEXT_COLS / 2 : most_cols[medium];
    int count = view->count;
    Raster *rasters = arena_allocate(page->arena, count, sizeof *rasters);
    for (int k = 0; k < count && rasters; k++)
        paint(&rasters[k], view, k, most_rows, most_cols[medium]);
    const char *note = rasters ? scale_note(page->arena, rasters) : NULL;
    if (!note)
        page->failed = true;
    else if (medium == MEDIUM_TEXT)
        print_text(page, rasters, count, note);
    else
        draw_panels(medium, page, rasters, count, note);
}

void add_pattern_figure(Document *document, const Portrait *portrait)
{
    PatternView view = {portrait,
                        STEP_GIVEN,
                        portrait->outline_count > 0 ? 2 : 1,
                        {"As given", "In the order of elimination"}};
    document_figure(document, draw_patterns, &view);
}

void add_merging_figure(Document *document, const Portrait *portrait)
{
    PatternView view = {portrait, STEP_ORDERED, 2, {"Before merging", "After merging"}};
    document_figure(document, draw_patterns, &view);
}
