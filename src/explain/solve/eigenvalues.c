/* The spectra of the first LMIs, the active ones before the others. */
#include "src/explain/figure/charts.h"
#include "src/explain/solve/parts.h"
#include "src/explain/solve/spectrum.h"
#include "src/explain/solve/words.h"

enum { MOST_SHOWN_LMIS = 4, MOST_LISTED = 10, LISTED_AT_EACH_END = 3 };

static bool is_lmi(const Pair *pair)
{
    return pair->kind == CONE_SEMIDEFINITE && !pair->is_idle;
}

static Index choose(const Pairs *pairs, const Activity *activities, Index *chosen)
{
    Index count = 0;
    for (int wants_active = 1; wants_active >= 0; wants_active--) {
        for (Index k = 0; k < pairs->count && count < MOST_SHOWN_LMIS; k++) {
            const Pair *pair = &pairs->pairs[k];
            bool is_active = activities && activities[k].count[STATE_ACTIVE] > 0;
            if (is_lmi(pair) && pair->block->order <= LARGEST_SPECTRUM && is_active == wants_active)
                chosen[count++] = k;
        }
    }
    index_sort(chosen, count);
    return count;
}

static void list_values(Document *document, const char *title, Spectrum spectrum, bool descends)
{
    Index n = spectrum.count;
    if (n == 0)
        return;
    document_block(document, PIECE_ITEM, "%s: ", title);
    for (Index k = 0; k < n; k++) {
        if (n > MOST_LISTED && k == LISTED_AT_EACH_END) {
            document_text(document, ", …");
            k = n - LISTED_AT_EACH_END;
        }
        document_text(document, "%s%.*g", k > 0 ? ", " : "", SHOWN_DIGITS,
                      spectrum.values[descends ? n - 1 - k : k] + 0.0);
    }
}

static lmi_error tell_spectrum(Document *document, const Pairs *pairs, Index constraint)
{
    Arena *arena = document->arena;
    const Pair *pair = &pairs->pairs[constraint];
    Spectrum slack;
    Spectrum multiplier = {0};
    TRY(spectrum_of(arena, pair, &pair->slack, USER_UNITS, &slack));
    if (pairing_of(pairs->subject, pairs->solved) == PAIRING_OPTIMAL)
        TRY(spectrum_of(arena, pair, &pair->multiplier, USER_UNITS, &multiplier));
    document_block(document, PIECE_PARAGRAPH, "For ");
    TRY(say_constraint(document, pairs, constraint));
    document_text(document, "%s", slack.count > 0 ? ":" : ": none, since the point is not finite.");
    list_values(document, "slack", slack, false);
    list_values(document, "multiplier", multiplier, true);
    if (slack.count <= 2)
        return LMI_OK;
    add_spectrum_chart(document, (Series){"slack", slack.count, slack.values},
                       (Series){"multiplier", multiplier.count, multiplier.values});
    document_text(document, "The sizes of the eigenvalues of ");
    TRY(say_constraint(document, pairs, constraint));
    document_text(document, ".");
    return LMI_OK;
}

lmi_error tell_spectra(Document *document, const Pairs *pairs, const Activity *activities)
{
    Index chosen[MOST_SHOWN_LMIS];
    Index count = choose(pairs, activities, chosen);
    Index lmis = 0;
    Index large = 0;
    for (const Pair *pair = pairs->pairs; pair < pairs->pairs + pairs->count; pair++) {
        lmis += is_lmi(pair);
        large += is_lmi(pair) && pair->block->order > LARGEST_SPECTRUM;
    }
    if (lmis > 0)
        document_block(document, PIECE_SUBSECTION, "Eigenvalues");
    for (Index k = 0; k < count; k++)
        TRY(tell_spectrum(document, pairs, chosen[k]));
    if (count + large < lmis)
        document_block(document, PIECE_PARAGRAPH, "That leaves out %ld more LMI%s.", lmis - large - count,
                       plural(lmis - large - count));
    if (large > 0)
        document_block(document, PIECE_PARAGRAPH,
                       "No spectrum is computed for an LMI of order above %d, and here there %s %ld. Such a "
                       "margin comes from cliques or Cholesky factors, and may be a lower bound.",
                       LARGEST_SPECTRUM, large == 1 ? "is" : "are", large);
    return LMI_OK;
}
