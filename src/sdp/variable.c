#include "src/sdp/variable.h"

#include <math.h>

#include "src/linalg/vector.h"

static double scale_at(const MatrixVariable *v, Index i, Index j)
{
    return v->scale ? v->scale[v->is_symmetric ? triangle_position(v->rows, i, j) : i + j * v->rows] : 1;
}

lmi_error variable_balance(Arena *arena, const MatrixVariable *given, MatrixVariable *out)
{
    *out = *given;
    ALLOCATE(arena, out->scale, variable_unknowns(given));
    FOR_UNKNOWNS (k, i, j, given)
        out->scale[k] = given->is_symmetric ? scale_at(given, i, j) / sqrt(scale_at(given, i, i)) /
                                                  sqrt(scale_at(given, j, j))
                                            : scale_at(given, i, j) / scale_at(given, i, 0) *
                                                  (scale_at(given, 0, 0) / scale_at(given, 0, j));
    return LMI_OK;
}

/* How often an unknown stands in the matrix. */
static double count_of(const MatrixVariable *variable, Index i, Index j)
{
    return variable->is_symmetric && i != j ? 2 : 1;
}

void variable_expand(const MatrixVariable *variable, const double *y, Dense v)
{
    FOR_UNKNOWNS (k, i, j, variable)
        v.at[i + j * v.stride] = variable->scale[k] * y[variable->first + k];
    if (variable->is_symmetric)
        dense_mirror(v);
}

void variable_gather(const MatrixVariable *variable, Dense v, double *y)
{
    FOR_UNKNOWNS (k, i, j, variable)
        y[variable->first + k] = v.at[i + j * v.stride] / variable->scale[k];
}

void variable_expand_rows(const MatrixVariable *variable, const double *rows, Dense r)
{
    FOR_UNKNOWNS (k, i, j, variable)
        r.at[i + j * r.stride] = rows[variable->first + k] / (variable->scale[k] * count_of(variable, i, j));
    if (variable->is_symmetric)
        dense_mirror(r);
}

void variable_gather_rows(const MatrixVariable *variable, Dense r, double *rows)
{
    FOR_UNKNOWNS (k, i, j, variable)
        rows[variable->first + k] = r.at[i + j * r.stride] * variable->scale[k] * count_of(variable, i, j);
}

VECTORIZED static void add_rows(const MatrixVariable *variable, Dense block, Index i, Index j, double weight,
                                double *column)
{
    Index n = variable->rows;
    for (; j < variable->cols; j++, i = variable->is_symmetric ? j : 0) {
        Index top = variable->is_symmetric ? triangle_position(n, 0, j) : j * n;
        const double *scale = variable->scale + top;
        const double *own = block.at + j * block.stride;
        double *target = column + variable->first + top;
        if (variable->is_symmetric && i == j) {
            target[i] += weight * scale[i] * own[i];
            i++;
        }
        double mirrored = variable->is_symmetric;
        const double *mirror = variable->is_symmetric ? block.at + j : own;
        Index stride = variable->is_symmetric ? block.stride : 1;
        for (; i < n; i++)
            target[i] += weight * scale[i] * (own[i] + mirrored * mirror[i * stride]);
    }
}

void variable_add_rows(const MatrixVariable *variable, Dense block, Index i, Index j, double weight,
                       double *rows)
{
    add_rows(variable, block, i, j, weight, rows);
}
