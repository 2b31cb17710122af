/* Which unknown is which entry. */
#include <string.h>

#include "src/explain/lowering/steps.h"
#include "src/explain/model/typeset.h"

enum { MOST_SINGLE_UNKNOWNS = 16, MOST_RUNS = 16 };

/* It was made for a convex function or a sum of squares, and the user did not declare it. */
static bool is_added(const Variable *variable)
{
    return variable->node->kind != NODE_NAME || variable->node->text != variable->name;
}

static bool is_imaginary_part(const Variable *variable)
{
    return strncmp(variable->title, "imag(", strlen("imag(")) == 0;
}

static const Formula *typeset_entry(Arena *arena, const Formula *whole, const Meaning *meaning)
{
    const Variable *variable = meaning->variable;
    if (!whole || variable->rows * variable->cols == 1)
        return whole;
    if (whole->kind == FORMULA_SCRIPTS)
        whole = notation_parentheses(arena, whole);
    if (variable->rows == 1 || variable->cols == 1)
        return formula_subscript(arena, whole, notation_count(arena, meaning->place + 1));
    return formula_subscript(arena, whole,
                             ROW(arena, notation_count(arena, meaning->place % variable->rows + 1),
                                 SYMBOL(","), notation_count(arena, meaning->place / variable->rows + 1)));
}

void name_unknown(Document *document, const Model *model, Index unknown)
{
    Arena *arena = document->arena;
    const Meaning *meaning = &model->lowering->meanings[unknown];
    const Variable *variable = meaning->variable;
    if (is_added(variable)) {
        document_text(document, "the new ");
        document_math(document, typeset_entry(arena, NAME(variable->use ? "t" : variable->name), meaning));
        document_text(document, " for ");
        quote_node(document, model, variable->node);
    } else {
        document_math(document, typeset_entry(arena, typeset_variable(arena, variable), meaning));
    }
    if (variable->pass)
        document_text(document, " with %s", pass_indices(variable->pass).text);
}

static void write_singles(Document *document, const Model *model, Index count)
{
    for (Index j = 0; j < count; j++) {
        document_begin(document, PIECE_ROW);
        document_begin(document, PIECE_CELL);
        document_math(document, notation_indexed(document->arena, "y", j + 1));
        document_begin(document, PIECE_CELL);
        name_unknown(document, model, j);
    }
}

/* The unknowns of one declared name, or of one function in the text. */
typedef struct {
    Index first, count;
    Index variables; /* items of a list, uses of a def, and real and imaginary parts */
    Index possible;  /* the entries that they may choose, masks aside */
    bool has_imaginary_part;
} UnknownRun;

static Index free_entries(const Variable *variable)
{
    if (variable->structure == STRUCTURE_GENERAL)
        return variable->rows * variable->cols;
    if (variable->structure == STRUCTURE_DIAGONAL)
        return variable->rows;
    return triangle_count(variable->rows) - (variable->structure == STRUCTURE_SKEW ? variable->rows : 0);
}

static UnknownRun run_from(const Meaning *meanings, Index first, Index count)
{
    UnknownRun run = {.first = first};
    const Variable *lead = meanings[first].variable;

    for (Index j = first; j < count; j++, run.count++) {
        const Variable *variable = meanings[j].variable;
        if (j > first && variable == meanings[j - 1].variable)
            continue;
        if (variable->node != lead->node || !variable->use != !lead->use)
            break;
        run.variables++;
        run.possible += free_entries(variable);
        run.has_imaginary_part |= is_imaginary_part(variable);
    }
    return run;
}

static void describe_run(Document *document, const Model *model, const UnknownRun *run)
{
    static const char *const PARTS[] = {"entries", "entries on and below the diagonal", "diagonal entries",
                                        "entries below the diagonal"};
    const Variable *variable = model->lowering->meanings[run->first].variable;
    if (is_added(variable)) {
        document_text(document, "%s ", variable->use ? "the new t for" : "further unknowns for");
        quote_node(document, model, variable->node);
        return;
    }
    document_math(document, formula_name(document->arena, variable->name));
    document_text(document, ": ");
    if (run->count < run->possible)
        document_text(document, "%ld of the %ld", run->count, run->possible);
    else
        document_text(document, "all %ld", run->count);
    if (run->has_imaginary_part)
        document_text(document, " real numbers in it, real parts before imaginary ones");
    else
        document_text(document, " %s", PARTS[variable->structure]);
    if (run->variables > 1 && !run->has_imaginary_part)
        document_text(document, ", over %ld %s", run->variables, variable->pass ? "uses" : "items");
}

static void write_runs(Document *document, const Model *model, Index count)
{
    Arena *arena = document->arena;
    Index first = 0;
    for (int shown = 0; first < count; shown++) {
        UnknownRun run = shown < MOST_RUNS ? run_from(model->lowering->meanings, first, count)
                                           : (UnknownRun){.first = first, .count = count - first};
        const Formula *lead = notation_indexed(arena, "y", first + 1);
        document_begin(document, PIECE_ROW);
        document_begin(document, PIECE_CELL);
        document_math(document,
                      run.count == 1
                          ? lead
                          : notation_run(arena, lead, notation_indexed(arena, "y", first + run.count)));
        document_begin(document, PIECE_CELL);
        if (run.count == 1)
            name_unknown(document, model, first);
        else if (shown < MOST_RUNS)
            describe_run(document, model, &run);
        else
            document_text(document, "the rest, in the same way");
        first += run.count;
    }
}

static bool has_imaginary_unknown(const Model *model, Index count)
{
    for (Index j = 0; j < count; j++)
        if (is_imaginary_part(model->lowering->meanings[j].variable))
            return true;
    return false;
}

void write_unknowns(Document *document, const Model *model)
{
    Index count = problem_constraints(&model->lowering->program.problem);
    document_block(document, PIECE_SUBSECTION, "The unknowns");
    if (count == 0) {
        document_block(document, PIECE_PARAGRAPH,
                       "There are none: nothing in the model depends on a variable.");
        return;
    }
    document_block(document, PIECE_PARAGRAPH, "A solver knows only one vector of numbers, ");
    document_math(document, formula_name(document->arena, "y"));
    document_text(
        document,
        ". Here it has %s. Each entry of a variable that the model uses gets one, column by column; "
        "an entry and its mirror in a symmetric matrix share theirs.",
        counted(count, "unknown").text);
    if (has_imaginary_unknown(model, count))
        document_text(document, " A complex entry counts as two: its real and its imaginary part.");
    document_head_row(document, (const char *[]){"Unknown", "Stands for", NULL});
    (count <= MOST_SINGLE_UNKNOWNS ? write_singles : write_runs)(document, model, count);
}
