#include <math.h>

#include "src/explain/figure/layout.h"
#include "src/explain/sparsity/figures.h"

enum { MOST_VERTICES = 120, MOST_EDGES = 300, EDGES_PER_VERTEX = 4, WIDEST = 640, RADIUS = 10, BORDER = 15 };
enum { MOST_UNGROUPED = 60, LARGEST_GROUP = 16, TEXT_COLS = 76, TEXT_LINES = 3 };

typedef struct {
    const Portrait *portrait;
    Index group;      /* rows to a vertex */
    SmallGraph graph; /* its extra links are the fill */
    Spot *spots, size;
} GraphView;

/* Counts the edges between groups of rows, and lists them if there is a list. Returns NO_INDEX if the rows of
 * some group are not all joined to each other. There are at most MOST_VERTICES groups. */
static Index link_groups(const MatrixBlock *block, Index group, Link *links)
{
    const Cone *cone = block_cone(block);
    Index linked_to[MOST_VERTICES] = {0}; /* the latest group that each was linked to, plus 1 */
    Index count = 0;
    Index inside = 0;
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Link link = {block->problem->col[e] / group, block->problem->row[e] / group};
        inside += link.from == link.to;
        if (link.from == link.to || linked_to[link.to] == link.from + 1)
            continue;
        linked_to[link.to] = link.from + 1;
        if (links)
            links[count] = link;
        count++;
    }
    return inside == cone->order / group * triangle_count(group) ? count : NO_INDEX;
}

Index rows_per_vertex(const MatrixBlock *block)
{
    Index order = block_cone(block)->order;
    bool may_group = order > MOST_UNGROUPED && !block->rows;
    for (Index group = may_group ? LARGEST_GROUP : 1; group > 0 && order / group <= MOST_VERTICES; group--) {
        Index edges = order % group == 0 ? link_groups(block, group, NULL) : NO_INDEX;
        if (edges != NO_INDEX && edges <= index_min(MOST_EDGES, EDGES_PER_VERTEX * order / group))
            return group;
    }
    return 0;
}

static void add_fill(const Cliques *cliques, bool *is_linked, Link *links, SmallGraph *graph)
{
    for (Index k = 0; k < cliques->count; k++) {
        for (Index p = cliques->start[k]; p < cliques->start[k + 1]; p++) {
            for (Index q = p + 1; q < cliques->start[k + 1]; q++) {
                Link link = {cliques->vertex[p], cliques->vertex[q]};
                if (!is_linked[link.from * graph->order + link.to])
                    links[graph->link_count + graph->extra_count++] = link;
                is_linked[link.from * graph->order + link.to] = true;
            }
        }
    }
}

static lmi_error make_view(Arena *arena, bool with_fill, GraphView *view)
{
    const MatrixBlock *block = view->portrait->block;
    Index order = block_cone(block)->order / view->group;
    Link *links = NULL;
    bool *is_linked = NULL;
    ALLOCATE(arena, links, triangle_count(order));
    ALLOCATE(arena, is_linked, order * order);
    view->graph =
        (SmallGraph){.order = order, .link_count = link_groups(block, view->group, links), .links = links};
    for (Index k = 0; k < view->graph.link_count; k++)
        is_linked[links[k].from * order + links[k].to] = true;
    if (with_fill)
        add_fill(&view->portrait->steps.unmerged.cliques, is_linked, links, &view->graph);
    double width =
        fmin(WIDEST, 64 * sqrt((double)(order + view->graph.link_count + view->graph.extra_count) - 3));
    view->size = (Spot){width, 0.85 * width};
    TRY(lay_out_graph(arena, &view->graph, RADIUS + 3, &view->size, &view->spots));
    for (Index v = 0; v < order; v++)
        view->spots[v] = (Spot){view->spots[v].x + BORDER, view->spots[v].y + BORDER};
    return LMI_OK;
}

static void print_links(Page *page, const GraphView *view, const char *name, const Link *links, Index count)
{
    const MatrixBlock *block = view->portrait->block;
    int digits = (int)log10((double)row_number(block, view->graph.order - 1)) + 1;
    Index per_line = (TEXT_COLS - 8) / (2 * digits + 2);
    for (Index k = 0; k < index_min(count, TEXT_LINES * per_line); k++) {
        if (k % per_line == 0)
            page_print(page, "%s%-6s", k > 0 ? "\n" : "", k > 0 ? "" : name);
        page_print(page, " %ld–%ld", row_number(block, links[k].from), row_number(block, links[k].to));
    }
    if (count > 0)
        page_print(page, "%s\n", count > TEXT_LINES * per_line ? " …" : "");
}

/* From rim to rim, since LaTeX cannot paint over a line. */
static void link_ends(const GraphView *view, Link link, Spot ends[2])
{
    Spot a = view->spots[link.from];
    Spot b = view->spots[link.to];
    double part = RADIUS / fmax(hypot(b.x - a.x, b.y - a.y), 2 * RADIUS);
    ends[0] = (Spot){a.x + part * (b.x - a.x), a.y + part * (b.y - a.y)};
    ends[1] = (Spot){b.x - part * (b.x - a.x), b.y - part * (b.y - a.y)};
}

static void print_overlay(Page *page, const GraphView *view, int outline, Index node)
{
    bool is_held[MOST_VERTICES] = {0};
    const Index *rows = NULL;
    Index count = outline_vertices(&view->portrait->outlines[outline], node, &rows);
    for (Index k = 0; k < count; k++)
        is_held[rows[k] / view->group] = true;
    page_print(page, "<path class=\"line halo\"");
    print_clique_key(page, "data-in", view->portrait, outline, node);
    page_print(page, " d=\"");
    for (Index k = 0; k < view->graph.link_count + view->graph.extra_count; k++) {
        Link link = view->graph.links[k];
        Spot ends[2];
        link_ends(view, link, ends);
        if (is_held[link.from] && is_held[link.to])
            page_print(page, "M%.1f %.1fL%.1f %.1f", ends[0].x, ends[0].y, ends[1].x, ends[1].y);
    }
    for (Index v = 0; v < view->graph.order; v++) {
        Spot centre = view->spots[v];
        if (is_held[v])
            page_print(page, "M%.1f %.1fa1 1 0 0 0 0 %da1 1 0 0 0 0 -%d", centre.x, centre.y - RADIUS - 1,
                       2 * RADIUS + 2, 2 * RADIUS + 2);
    }
    page_print(page, "\"/>\n");
}

static void draw_picture(const GraphView *view, Medium medium, Page *page)
{
    const Portrait *portrait = view->portrait;
    const SmallGraph *graph = &view->graph;
    Pen edge_pen = {.colour = COLOUR_BLUE, .width = 1.6};
    Pen fill_pen = {.colour = COLOUR_ORANGE, .dash = DASH_LONG, .width = 1.4};
    Canvas canvas =
        canvas_begin(medium, page, view->size.x + 2 * BORDER, view->size.y + 2 * BORDER, "The graph");
    for (int outline = 0; outline < portrait->outline_count && medium == MEDIUM_HTML; outline++)
        for (Index node = 0; node < portrait->outlines[outline].count; node++)
            print_overlay(page, view, outline, node);
    for (Index k = graph->link_count + graph->extra_count - 1; k >= 0; k--) {
        Spot ends[2];
        link_ends(view, graph->links[k], ends);
        canvas_path(&canvas, k < graph->link_count ? edge_pen : fill_pen, ends, 2);
    }
    for (Index v = 0; v < graph->order; v++) {
        canvas_disc(&canvas, (Pen){.width = 1}, view->spots[v], RADIUS, true);
        canvas_small_text(&canvas, view->spots[v], ALIGN_CENTRE, "%ld", row_number(portrait->block, v));
    }
    canvas_end(&canvas);
}

static void draw_graph(const void *data, Medium medium, Page *page)
{
    const GraphView *view = data;
    const SmallGraph *graph = &view->graph;
    if (medium != MEDIUM_TEXT) {
        draw_picture(view, medium, page);
        return;
    }
    print_links(page, view, "edges:", graph->links, graph->link_count);
    print_links(page, view, "fill:", graph->links + graph->link_count, graph->extra_count);
}

void add_graph_figure(Document *document, const Portrait *portrait, Index group, bool with_fill)
{
    GraphView view = {.portrait = portrait, .group = group};
    if (make_view(document->arena, with_fill, &view) != LMI_OK)
        document->failed = true;
    else
        document_figure(document, draw_graph, &view);
}
