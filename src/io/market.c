#include "src/io/market.h"

#include "src/io/coordinates.h"
#include "src/io/market_entries.h"

typedef struct {
    Market market;
    Coordinates entries; /* both triangles; each one's `matrix` is its place in `imaginary` */
    double *imaginary;
    bool has_imaginary_part;
} Listing;

static void add_entry(Listing *listing, Index row, Index col, double re, double im)
{
    Index place = listing->entries.count++;
    listing->entries.items[place] =
        (Coordinate){(int32_t)row, (int32_t)col, (int32_t)place, (int32_t)listing->market.cursor->line, re};
    if (im != 0) {
        listing->imaginary[place] = im;
        listing->has_imaginary_part = true;
    }
}

static lmi_error read_entries(Arena *arena, Listing *listing)
{
    Market *market = &listing->market;
    const Text *text = market->cursor->text;
    Index per_line = market->symmetry == MARKET_GENERAL ? 1 : 2;
    double re_sign = market->symmetry == MARKET_SKEW ? -1 : 1;
    double im_sign = market->symmetry == MARKET_SYMMETRIC ? 1 : -1;
    TRY(coordinates_new(arena, text, market->is_array ? 1 : 2, per_line, &listing->entries));
    ALLOCATE(arena, listing->imaginary, market->is_complex ? per_line * text_count_lines(text) : 0);
    for (Index k = 0; k < market->count; k++) {
        MarketEntry entry;
        TRY(market_next(market, &entry));
        add_entry(listing, entry.row, entry.col, entry.re, entry.im);
        if (per_line == 2 && entry.row != entry.col)
            add_entry(listing, entry.col, entry.row, re_sign * entry.re, im_sign * entry.im);
    }
    return market_finish(market);
}

/* Some programs add repeated entries up, and others keep the last. */
static lmi_error fail_for_repeat(const Market *market, const Coordinate *first, const Coordinate *again)
{
    cursor_go_to_line(market->cursor, again->line);
    return CURSOR_FAIL(market->cursor, "entry (%d, %d)%s is given twice, first on line %d", again->row + 1,
                       again->col + 1, market->symmetry == MARKET_GENERAL ? "" : " or its mirror image",
                       first->line);
}

static lmi_error append_column(const Listing *listing, Coordinates column, Index col, Matrix *out)
{
    Index count = out->start[col];
    for (Index k = 0; k < column.count; k++) {
        TRY(check_at_step(listing->market.cursor->context, k));
        const Coordinate *entry = &column.items[k];
        if (k > 0 && entry[-1].row == entry->row)
            return fail_for_repeat(&listing->market, entry - 1, entry);
        double im = out->im ? listing->imaginary[entry->matrix] : 0;
        if (entry->value == 0 && im == 0)
            continue;
        if (out->im)
            out->im[count] = im;
        out->row[count] = entry->row;
        out->re[count++] = entry->value;
    }
    out->start[col + 1] = count;
    return LMI_OK;
}

static lmi_error build_matrix(Arena *arena, Arena *scratch, const Listing *listing, Matrix *out)
{
    Columns columns;
    *out = (Matrix){.rows = listing->market.rows, .cols = listing->market.cols};
    ALLOCATE(arena, out->start, out->cols + 1);
    ALLOCATE(arena, out->row, listing->entries.count);
    ALLOCATE(arena, out->re, listing->entries.count);
    if (listing->has_imaginary_part)
        ALLOCATE(arena, out->im, listing->entries.count);
    TRY(columns_start(scratch, &listing->entries, index_max(out->rows, out->cols), &columns));
    for (Index col = 0; col < out->cols; col++)
        TRY(append_column(listing, columns_take(&columns, col), col, out));
    return LMI_OK;
}

lmi_error market_parse(Arena *arena, const Text *text, Dataset *out)
{
    Arena *scratch = NULL;
    TextCursor cursor;
    Listing listing = {0};
    TRY(arena_child(arena, &scratch));
    cursor_start(&cursor, arena_context(arena), text, "", "#%");
    TRY(market_start(&cursor, &listing.market));
    TRY(read_entries(scratch, &listing));
    Datum value = {.kind = DATUM_MATRIX};
    TRY(build_matrix(arena, scratch, &listing, &value.matrix));
    arena_free(scratch);
    return dataset_of_value(arena, value, out);
}

lmi_error market_read(Arena *arena, const char *path, Dataset *out)
{
    Arena *scratch = NULL;
    Text text;
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    TRY(market_parse(arena, &text, out));
    arena_free(scratch);
    return LMI_OK;
}
