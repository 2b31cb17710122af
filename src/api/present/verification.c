#include "src/api/present/verification.h"

#include <math.h>

enum { MOST_LISTED = 12, BOUND_DIGITS = 12 };

/* More than printing that many digits can take back. */
static const double outward_share = 6e-12;

static void print_list(Page *page, const char *title, const Sentences *list)
{
    for (Index k = 0; k < index_min(list->count, MOST_LISTED); k++)
        page_print(page, "  %s: %s\n", title, list->items[k]);
    if (list->count > MOST_LISTED)
        page_print(page, "  %s: %ld more, which --json lists\n", title, list->count - MOST_LISTED);
}

/* The bound, moved outwards by this share and one more double, unless it is a short decimal. So the digits
 * that are printed are a bound too. */
static double printable_bound(const Verification *verification, double share)
{
    double bound = verification->bound;
    double side = verification->is_upper ? 1 : -1;
    bool prints_exactly = fabs(bound) < 1e6 && 64 * bound == floor(64 * bound);
    return prints_exactly ? bound : nextafter(bound + side * share * fabs(bound), side * INFINITY);
}

void page_verification(Page *page, const Verification *verification)
{
    page_print(page, "\n%s\n",
               verification->verified ? "Verified, with all rounding bounded" : "Not verified");
    print_list(page, "proved", &verification->proved);
    if (verification->has_bound)
        page_print(page, "  proved: the objective at this point, and so the optimum, is at %s %.*g\n",
                   verification->is_upper ? "most" : "least", BOUND_DIGITS,
                   printable_bound(verification, outward_share));
    if (verification->has_bound)
        page_print(page, "  not claimed: that no other point is better\n");
    print_list(page, "not proved", &verification->not_proved);
    if (verification->verified || verification->proved.count > 0)
        page_print(page, "  taken as data: the numbers of the model and its inputs, as doubles\n");
    print_list(page, "taken as data", &verification->taken_as_data);
}

static json_t *json_of_sentences(const Sentences *list)
{
    return json_of_texts(list->items, list->count);
}

json_t *json_with_verification(json_t *object, const Verification *verification)
{
    const char *side = verification->is_upper ? "upper" : "lower";
    json_t *facts = json_with(json_object(), "proved", json_of_sentences(&verification->proved));
    facts = json_with(facts, "bound",
                      json_of_number(verification->has_bound ? printable_bound(verification, 0) : NAN));
    facts = json_with(facts, "side", json_of_text(verification->has_bound ? side : NULL));
    facts = json_with(facts, "taken_as_data", json_of_sentences(&verification->taken_as_data));
    facts = json_with(facts, "not_proved", json_of_sentences(&verification->not_proved));
    object = json_with(object, "verified", json_boolean(verification->verified));
    return json_with(object, "verification", facts);
}
