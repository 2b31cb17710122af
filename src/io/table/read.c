#include "src/io/table/read.h"

#include "src/io/table/body.h"
#include "src/linalg/matrix/entries.h"

#define OR_SIZE "; or declare the parameter's size"

static const char *const questions[DOUBT_COUNT] = {
    [DOUBT_DECIMAL_COMMAS] =
        "this may be one number or two; add a first line sep=; if the commas are decimal "
        "marks, and sep=, if they part cells" OR_SIZE,
    [DOUBT_MARKED_LABEL] = "this line may be a row of the table or a comment; put a row's label in double "
                           "quotes, and begin a comment with ##" OR_SIZE,
    [DOUBT_HEADINGS] = "the numbers in this row may be headings or data; begin the line with ## if they are "
                       "headings, and put a header above it if they are data" OR_SIZE,
    [DOUBT_ROW_NAMES] = "the header is one cell short, so the first column may be labels or data; begin the "
                        "header with an empty cell \"\" for labels, and with a name for data" OR_SIZE,
    [DOUBT_CORNER] = "the corner cell is empty, so the first row and column may be labels or data; fill the "
                     "cell, or put the labels in double quotes",
};

typedef struct {
    Arena *arena;
    const Text *text;
    Datum readings[2 << DOUBT_COUNT];
    Index count;
    Doubts open; /* those of the readings that were kept */
} Readings;

/* A reading that fails can still have a shape, and so be the one that the user meant. */
static void add_rival(Readings *r, Index rows, Index cols)
{
    r->readings[r->count++] = (Datum){.kind = DATUM_UNUSABLE, .matrix = {.rows = rows, .cols = cols}};
}

static void add_reading(Readings *r, const Doubts *doubts, Matrix matrix)
{
    for (Index k = 0; k < r->count; k++)
        if (r->readings[k].kind == DATUM_MATRIX && matrices_are_equal(&r->readings[k].matrix, &matrix))
            return;
    r->readings[r->count++] = (Datum){.kind = DATUM_MATRIX, .matrix = matrix};
    for (Doubt doubt = 0; doubt < DOUBT_COUNT; doubt++)
        if (doubt_is_taken(doubts, doubt) || (doubt == DOUBT_CORNER && doubt_is_raised(doubts, doubt)))
            doubt_raise(&r->open, doubt, doubts->at[doubt]);
    if (doubt_is_raised(doubts, DOUBT_CORNER))
        add_rival(r, matrix.rows + 1, matrix.cols + 1);
}

/* Tries each set of the doubts that have been met. The diagnostic is left as the usual way set it. */
static lmi_error read_other_ways(Readings *r, unsigned raised)
{
    Context *context = arena_context(r->arena);
    Diagnostic usual = context->diagnostic;
    for (unsigned taken = 1; taken < 1U << DOUBT_CORNER; taken++) {
        Doubts doubts = {.taken = taken};
        Matrix matrix;
        if (taken & ~raised)
            continue;
        lmi_error error = table_read_body(r->arena, r->text, &doubts, &matrix);
        if (error != LMI_BAD_INPUT)
            TRY(error);
        raised |= doubts.raised;
        if (error == LMI_OK && !(taken & ~doubts.raised))
            add_reading(r, &doubts, matrix);
    }
    context->diagnostic = usual;
    return LMI_OK;
}

static lmi_error leave_open(Arena *arena, Place place, const char *question, Datum *out)
{
    *out = (Datum){.kind = DATUM_UNUSABLE, .text = arena_format(arena, "%s", question)};
    DUPLICATE(arena, out->fault, &place, 1);
    return out->text ? LMI_OK : LMI_NO_MEMORY;
}

lmi_error table_parse(Arena *arena, const Text *text, Datum *out)
{
    const Diagnostic *fault = &arena_context(arena)->diagnostic;
    Readings r = {.arena = arena, .text = text};
    Doubts usual = {0};
    Matrix matrix;
    lmi_error error = table_read_body(arena, text, &usual, &matrix);
    if (error == LMI_OK)
        add_reading(&r, &usual, matrix);
    else if (error != LMI_BAD_INPUT)
        return error;
    TRY(read_other_ways(&r, usual.raised));
    if (r.count == 0)
        return error;
    *out = r.readings[0];
    if (doubt_is_raised(&usual, DOUBT_DECIMAL_COMMAS) && !doubt_is_raised(&r.open, DOUBT_DECIMAL_COMMAS)) {
        add_rival(&r, out->matrix.rows, 1); /* 1,000 is a number, though it is not clear which */
        doubt_raise(&r.open, DOUBT_DECIMAL_COMMAS, usual.at[DOUBT_DECIMAL_COMMAS]);
    } else if (error && doubt_is_raised(&r.open, DOUBT_DECIMAL_COMMAS)) {
        add_rival(&r, out->matrix.rows, 2);
        TRY(leave_open(arena, (Place){text->name, fault->line, fault->column}, fault->message, out));
    }
    for (Doubt doubt = DOUBT_COUNT; doubt-- > 0 && r.count > 1 && out->kind == DATUM_MATRIX;)
        if (r.open.at[doubt])
            TRY(leave_open(arena, text_place(text, r.open.at[doubt]), questions[doubt], out));
    out->reading_count = r.count > 1 ? r.count : 0;
    DUPLICATE(arena, out->readings, r.readings, out->reading_count);
    return LMI_OK;
}
