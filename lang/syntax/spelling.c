#include "lang/syntax/spelling.h"

#include <string.h>

/* Costs are in halves of an edit, so that a wrong case is nearer than a wrong letter. */
enum { LONGEST_NAME = 48, EDIT = 2, WRONG_CASE = 1 };

static Index replacement_cost(char a, char b)
{
    if (a == b)
        return 0;
    int lower = a | 0x20;
    return lower == (b | 0x20) && lower >= 'a' && lower <= 'z' ? WRONG_CASE : EDIT;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static Index edit_distance(const char *a, Index a_length, const char *b, Index b_length)
{
    Index cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (Index i = 0; i <= a_length; i++) {
        for (Index j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = EDIT * (i + j);
                continue;
            }
            Index least = index_min(cost[i - 1][j], cost[i][j - 1]) + EDIT;
            least = index_min(least, cost[i - 1][j - 1] + replacement_cost(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = index_min(least, cost[i - 2][j - 2] + EDIT);
            cost[i][j] = least;
        }
    }
    return cost[a_length][b_length];
}

void spelling_consider(Spelling *spelling, const char *candidate)
{
    Index length = (Index)strlen(spelling->typed);
    Index candidate_length = (Index)strlen(candidate);
    if (length > LONGEST_NAME || candidate_length > LONGEST_NAME)
        return;
    Index distance = edit_distance(spelling->typed, length, candidate, candidate_length);
    Index allowed = length == 1 ? WRONG_CASE : EDIT * (1 + length / 6);
    if (distance > 0 && distance <= allowed && (!spelling->best || distance < spelling->distance)) {
        spelling->best = candidate;
        spelling->distance = distance;
    }
}

Phrase spelling_hint(const Spelling *spelling)
{
    return spelling->best ? phrase(HINT_SPELLING, spelling->best) : (Phrase){{0}};
}
