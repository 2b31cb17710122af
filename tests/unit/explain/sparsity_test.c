#include <math.h>
#include <string.h>

#include "src/explain/figure/layout.h"
#include "src/explain/figure/style.h"
#include "src/explain/sparsity/figures.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"
#include "tests/unit/lang/models.h"

static const Options unmerged = {.merge = SWITCH_OFF};

static const char *cycle(Index n)
{
    return arena_format(test_arena,
                        "var t : scalar\nminimize t\nring: t*eye(%ld) >= toeplitz([0 1 zeros(1, %ld) 1])\n",
                        n, n - 3);
}

static const char *arrow(Index n)
{
    return arena_format(test_arena,
                        "var t : scalar\nminimize t\n[t ones(1, %ld); ones(%ld, 1) eye(%ld)] >= 0\n", n - 1,
                        n - 1, n - 1);
}

static Subject subject_of(const char *model, const Options *options)
{
    Lowered lowered = lower(model);
    return (Subject){.summary = model_summary(lowered.model),
                     .options = options,
                     .problem = lowered.problem,
                     .model = lowered.model,
                     .program = lowered.program};
}

/* The section's words and figures, with a bar before each cell. */
static const char *told(const char *model, const Options *options, Medium medium)
{
    Subject subject = subject_of(model, options);
    Document document = {test_arena, .medium = medium};
    Page page = {.arena = test_arena};
    const char *text = NULL;
    ASSERT_OK(explain_sparsity(&document, &subject));
    ck_assert(!document.failed);
    for (const DocumentPiece *piece = document.pieces; piece < document.pieces + document.count; piece++)
        page_print(&page, "%s", piece->text ? piece->text : piece->kind == PIECE_CELL ? "|" : "\n");
    ASSERT_OK(page_finish(&page, &text));
    return text;
}

static CliqueSteps steps_of(const MatrixBlock *block)
{
    CliqueSteps steps;
    ASSERT_OK(clique_steps_of(test_arena, block->problem, block->cone, &block->policy, &steps));
    return steps;
}

/* Any order of elimination cuts an n-gon into n - 2 triangles by n - 3 chords. */
REPEATED_TEST(a_cycle_is_cut_into_triangles, 4)
{
    Index n = (Index[]){5, 12, 30, 400}[_i];
    const char *text = told(cycle(n), &unmerged, MEDIUM_TEXT);
    ASSERT_CONTAINS(text, "The block of ring");
    ASSERT_CONTAINS(text, arena_format(test_arena, "holds %ld of the %ld entries", 2 * n, n * (n + 1) / 2));
    ASSERT_CONTAINS(text, arena_format(test_arena, "fills %ld zeros", n - 3));
    ASSERT_CONTAINS(text,
                    arena_format(test_arena, "|cliques|%ld|3|%ld|%ld|", n - 2, 3 * n - 3, 27 * (n - 2)));
    if (n > 30)
        return;
    ck_assert_int_eq(occurrences(text, "+"), 2 * (n - 3) + 1); /* both triangles, and the legend */
    ck_assert_int_eq(occurrences(text, "■"), 2 * 3 * n + 1);
}

TEST(an_arrow_has_no_fill_and_its_tip_is_in_every_clique)
{
    const char *text = told(arrow(6), &unmerged, MEDIUM_TEXT);
    ASSERT_CONTAINS(text, "already chordal");
    ASSERT_CONTAINS(text, " 1 ■ ■ ■ ■ ■ ■ ");
    ASSERT_CONTAINS(text, " 4 ■ · · ■ · · ");
    ASSERT_CONTAINS(text, "|cliques|5|2|11|40|");
    for (int row = 2; row <= 6; row++)
        ASSERT_CONTAINS(text, arena_format(test_arena, "2 rows: 1, %d\n", row));
}

TEST(dense_blocks_and_small_ones_stay_whole)
{
    ASSERT_CONTAINS(told("var P : symmetric(3)\nP >= eye(3)\n", &unmerged, MEDIUM_TEXT), "dense, of order 3");
    ASSERT_CONTAINS(told("var x : scalar\nx >= 1\n", &unmerged, MEDIUM_TEXT), "no semidefinite block");
    ASSERT_CONTAINS(told(cycle(5), &(Options){0}, MEDIUM_TEXT), "The block stays whole");
    const char *off = told(cycle(40), &(Options){.chordal = SWITCH_OFF}, MEDIUM_HTML);
    ASSERT_CONTAINS(off, "no block is split");
    ck_assert_ptr_null(strstr(off, "data-clique"));
}

TEST(a_part_of_a_block_keeps_its_row_numbers)
{
    const char *model = "var t : scalar\nminimize t\nt*eye(5) >= blkdiag([0 1; 1 0], toeplitz([0 1 0]))\n";
    const char *text = told(model, &unmerged, MEDIUM_TEXT);
    ASSERT_CONTAINS(text, "1 sparse, and 1 dense, of order 2");
    ASSERT_CONTAINS(text, "2 rows: 3, 4\n");
    ASSERT_CONTAINS(text, "2 rows: 4, 5\n");
}

REPEATED_TEST(the_cliques_are_those_that_a_solve_reports, 16)
{
    Options options = {.merge = _i & 1 ? SWITCH_OFF : SWITCH_ON,
                       .form = _i & 2 ? FORM_PRIMAL : FORM_DUAL,
                       .method = _i & 4 ? METHOD_IPM : METHOD_ADMM,
                       .max_iter = 1};
    const char *open = "var X : psd(150)\nmaximize dot(toeplitz([0 1 zeros(1, 147) 1]), X)\ndiag(X) == 1\n";
    Subject subject = subject_of(_i & 8 ? open : cycle(150), &options);
    MatrixBlocks blocks;
    Outcome outcome;
    ASSERT_OK(matrix_blocks_of(test_arena, &subject, &blocks));
    ASSERT_OK(solve_program(test_arena, subject.program, NULL, &options, 0, &outcome));
    ck_assert_int_eq(blocks.count, 1);
    ck_assert(blocks.items->is_split_by_form == ((_i & 8) != 0 ? !(_i & 2) : (_i & 2) != 0));
    Index count = blocks.items->is_kept_whole ? 1 : steps_of(blocks.items).merged.cliques.count;
    ck_assert_int_eq(count, outcome.statistics.cliques.count);
}

/* In a perfect order of elimination, a vertex and its later neighbours lie in one clique. */
REPEATED_TEST(the_order_eliminates_the_maximal_cliques, 6)
{
    const char *model = arena_format(test_arena,
                                     "R = randn(%d, %d) >= 1.7\nvar t : scalar\nminimize t\n"
                                     "t*eye(rows(R)) >= R + R' + toeplitz([0 1 zeros(1, rows(R) - 2)])\n",
                                     20 + 9 * _i, 20 + 9 * _i);
    Subject subject = subject_of(model, &(Options){0});
    MatrixBlocks blocks;
    ASSERT_OK(matrix_blocks_of(test_arena, &subject, &blocks));
    CliqueSteps steps = steps_of(blocks.items);
    const Cliques *cliques = &steps.unmerged.cliques;
    for (Index k = 1; k < cliques->count; k++) {
        Index parent = steps.unmerged.parent[k];
        Index shared = clique_separator_order(&steps.unmerged, k);
        Index last_own = 0;
        Index first_shared = INDEX_MAX;
        ck_assert_int_lt(shared, index_min(clique_order(cliques, k), clique_order(cliques, parent)));
        for (const Index *v = cliques->vertex + cliques->start[k];
             v < cliques->vertex + cliques->start[k + 1]; v++) {
            if (clique_holds(cliques, parent, *v))
                first_shared = index_min(first_shared, steps.place[*v]);
            else
                last_own = index_max(last_own, steps.place[*v]);
        }
        ck_assert_int_lt(last_own, first_shared);
    }
}

TEST(each_clique_lights_its_cells_and_its_vertices)
{
    const char *page = told(arrow(4), &unmerged, MEDIUM_HTML);
    ck_assert_int_eq(occurrences(page, "data-clique=\"1-1-3\""), 2);
    ck_assert_int_eq(occurrences(page, "cover\" data-in=\"1-1-3\""), 2);
    ck_assert_int_eq(occurrences(page, "halo\" data-in=\"1-1-3\""), 1);
    ASSERT_CONTAINS(page, "stroke-dasharray=\"1 1 1 1\" d=\"M0 0.5H4M0 2.5H4\""); /* rows 1 and 3 */
    ASSERT_CONTAINS(page, "stroke-dasharray=\"1 2 1 0\" d=\"M0 0.5H4M0 3.5H4\"");
}

TEST(only_a_screen_says_to_point_at_a_clique)
{
    const char *page = told(arrow(4), &unmerged, MEDIUM_HTML);
    const char *hint = strstr(page, "<g class=\"hint\">");
    ck_assert_ptr_nonnull(hint);
    ck_assert_int_eq(occurrences(page, "Point at"), 1);
    ck_assert(hint < strstr(page, "Point at") && strstr(page, "Point at") < strstr(hint, "</g>"));
    ASSERT_CONTAINS(figure_style, "@media print{.figure .hint{display:none}}");
    ck_assert_ptr_null(strstr(told(arrow(4), &unmerged, MEDIUM_LATEX), "Point at"));
}

REPEATED_TEST(a_large_block_makes_a_small_section, MEDIA)
{
    ck_assert_uint_lt(strlen(told(cycle(1500), &(Options){0}, (Medium)_i)),
                      _i == MEDIUM_TEXT ? 8000 : 100000);
}

TEST(the_petersen_graph_is_drawn_with_no_vertex_on_an_edge)
{
    enum { CLEARANCE = 13 };
    Link links[15];
    Spot size = {320, 280};
    Spot *spots = NULL;
    for (Index k = 0; k < 5; k++) {
        links[k] = (Link){k, (k + 1) % 5};
        links[5 + k] = (Link){k, 5 + k};
        links[10 + k] = (Link){5 + k, 5 + (k + 2) % 5};
    }
    ASSERT_OK(lay_out_graph(test_arena, &(SmallGraph){10, 15, 0, links}, CLEARANCE, &size, &spots));
    for (Index v = 0; v < 10; v++) {
        ck_assert(spots[v].x >= 0 && spots[v].x <= size.x && spots[v].y >= 0 && spots[v].y <= size.y);
        for (const Link *link = links; link < links + 15; link++) {
            Spot a = spots[link->from];
            Spot b = spots[link->to];
            for (int step = 0; step <= 100 && v != link->from && v != link->to; step++)
                ck_assert_double_gt(hypot(a.x + step * (b.x - a.x) / 100 - spots[v].x,
                                          a.y + step * (b.y - a.y) / 100 - spots[v].y),
                                    CLEARANCE);
        }
    }
}

TEST(the_states_of_a_node_are_one_vertex)
{
    const char *model = "var t : scalar\nminimize t\n"
                        "t*eye(150) >= kron(eye(50), ones(3)) + kron(toeplitz([0 1 zeros(1, 48)]), eye(3))\n";
    const char *text = told(model, &unmerged, MEDIUM_TEXT);
    ASSERT_CONTAINS(text, "3 rows to a vertex");
    ASSERT_CONTAINS(text, "edges: 1–2 2–3 3–4 ");
}

static lmi_error tell_sparsity(Arena *arena, const void *subject)
{
    Document document = {.arena = arena};
    TRY(explain_sparsity(&document, subject));
    return document_is_whole(&document) ? LMI_OK : LMI_NO_MEMORY;
}

TEST(a_failed_allocation_is_never_passed_over)
{
    Subject subject = subject_of(arrow(24), &(Options){0});
    fail_each_allocation(tell_sparsity, &subject);
}
