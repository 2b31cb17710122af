/* Moves between the two triangles of a matrix. Each goes through a strip of columns at a time, so that the
 * rows that it touches stay in the cache. */
#include "src/linalg/real.h"

enum { TILE = 16 };

void dense_mirror(Dense a)
{
    Index down = a.transposed ? a.stride : 1;
    Index across = a.transposed ? 1 : a.stride;
    for (Index left = 0; left < a.rows; left += TILE)
        for (Index i = left + 1; i < a.rows; i++)
            for (Index j = left; j < index_min(left + TILE, i); j++)
                a.at[j * down + i * across] = a.at[i * down + j * across];
}

void dense_add_triangles(Dense a, double off, double on)
{
    for (Index left = 0; left < a.rows; left += TILE) {
        for (Index i = left + 1; i < a.rows; i++) {
            for (Index j = left; j < index_min(left + TILE, i); j++) {
                Real sum = off * (a.at[i + j * a.stride] + a.at[j + i * a.stride]);
                a.at[i + j * a.stride] = sum;
                a.at[j + i * a.stride] = sum;
            }
        }
    }
    for (Index i = 0; i < a.rows; i++)
        a.at[i + i * a.stride] *= on;
}

void dense_transpose(Dense a, Dense out)
{
    for (Index left = 0; left < a.cols; left += TILE)
        for (Index i = 0; i < a.rows; i++)
            for (Index j = left; j < index_min(left + TILE, a.cols); j++)
                out.at[j + i * out.stride] = a.at[i + j * a.stride];
}
