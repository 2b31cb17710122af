/* The pictures of one sparse block. */
#ifndef LMI_EXPLAIN_SPARSITY_FIGURES_H
#define LMI_EXPLAIN_SPARSITY_FIGURES_H

#include "src/explain/sparsity/blocks.h"
#include "src/explain/sparsity/outline.h"

enum { MOST_EXACT_ORDER = 150 /* a larger pattern is binned on a page */ };

typedef struct {
    const MatrixBlock *block;
    Index number; /* tells its cliques from those of the page's other blocks */
    CliqueSteps steps;

    /* Before merging, and after it if several larger cliques are left. None with --chordal off. */
    int outline_count;
    Outline outlines[2];
} Portrait;

/* The pattern as it is given, and in the order of elimination. */
void add_pattern_figure(Document *document, const Portrait *portrait);

/* The pattern in the order of elimination, before and after merging. It needs both outlines. */
void add_merging_figure(Document *document, const Portrait *portrait);

/* One outline as a tree, and a list of its first cliques. */
void add_clique_figure(Document *document, const Portrait *portrait, int outline);

/* How many consecutive rows each vertex of the drawn graph stands for, as the states of one node of a network
 * do; 0 if the graph is too large to draw. */
Index rows_per_vertex(const MatrixBlock *block);

/* The edges of fill are drawn too if `with_fill`, which needs one row to a vertex. */
void add_graph_figure(Document *document, const Portrait *portrait, Index group, bool with_fill);

/* An attribute that names a clique, as figure_script reads it. */
static inline void print_clique_key(Page *page, const char *attribute, const Portrait *portrait, int outline,
                                    Index node)
{
    page_print(page, " %s=\"%ld-%d-%ld\"", attribute, portrait->number, outline + 1, node + 1);
}

#endif
