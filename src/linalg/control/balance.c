/* Osborne's iteration, on A bordered by the ports. LAPACK's balancing will not do: it cannot weigh the border
 * so that the units of time, inputs and outputs drop out, and it skips states with an empty row or column. */
#include "src/linalg/control/balance.h"

enum { MOST_SWEEPS = 100 };

lmi_error units_new(Arena *arena, Index count, Units *out)
{
    ALLOCATE(arena, out->size, count);
    ALLOCATE(arena, out->inverse, count);
    for (Index k = 0; k < count; k++)
        units_set(out, k, 1);
    return LMI_OK;
}

void units_set(Units *units, Index k, double size)
{
    if (!isnormal(size))
        return;
    units->size[k] = exp2(round(log2(size)));
    units->inverse[k] = 1 / units->size[k];
}

lmi_error scale_sides(Arena *arena, const double *left, const Matrix *m, const double *right, Matrix *out)
{
    Assembly scaled;
    TRY(assembly_start(arena, m->rows, m->cols, matrix_stored(m), &scaled));
    FOR_NONZEROS (entry, m) {
        double factor = (left ? left[entry.row] : 1) * (right ? right[entry.col] : 1);
        TRY(assembly_add(&scaled, entry.row, entry.col, factor * entry.value));
    }
    return assembly_finish(&scaled, out);
}

lmi_error row_sizes(Arena *arena, const Matrix *m, double **out)
{
    ALLOCATE(arena, *out, m->rows);
    FOR_NONZEROS (entry, m)
        (*out)[entry.row] = fmax((*out)[entry.row], cabs(entry.value));
    return LMI_OK;
}

lmi_error column_sizes(Arena *arena, const Matrix *m, double **out)
{
    ALLOCATE(arena, *out, m->cols);
    FOR_NONZEROS (entry, m)
        (*out)[entry.col] = fmax((*out)[entry.col], cabs(entry.value));
    return LMI_OK;
}

typedef struct {
    Index order;
    double *a; /* the moduli of A's entries */
    double rate;
    const Ports *ports;
    Units units;
} Balancer;

/* A typical size of A's entries that no change of the states' units alters. */
static double typical_rate(Index n, const double *a)
{
    double logarithms = 0;
    double count = 0;
    for (Index i = 0; i < n; i++) {
        double rate = 0;
        for (Index j = 0; j < n; j++)
            rate = fmax(rate, sqrt(a[i + j * n]) * sqrt(a[j + i * n]));
        if (rate > 0) {
            logarithms += log(rate);
            count++;
        }
    }
    return count > 0 ? exp(logarithms / count) : 0;
}

static double port_total(Index n, const double *port, const double *units)
{
    double total = 0;
    for (Index k = 0; port && k < n; k++)
        total += port[k] * units[k];
    return total;
}

/* What to multiply a state's unit by. A state that lacks one side only has the other cut down to the rate. */
static double correction(double driven, double seen, double rate)
{
    if (driven > 0 && seen > 0)
        return sqrt(driven) / sqrt(seen);
    return driven > 0 ? fmax(driven / rate, 1) : fmin(rate / seen, 1);
}

static bool balance_state(Balancer *b, Index i)
{
    Index n = b->order;
    const double *size = b->units.size;
    const double *inverse = b->units.inverse;
    double all_driven = port_total(n, b->ports->driven, inverse);
    double all_seen = port_total(n, b->ports->seen, size);
    double rate = fmax(b->rate, b->ports->is_loop ? all_driven * all_seen : 0);
    rate = rate > 0 ? rate : 1;
    double driven = all_driven > 0 ? rate * b->ports->driven[i] / all_driven : 0;
    double seen = all_seen > 0 ? rate * b->ports->seen[i] / all_seen : 0;
    for (Index j = 0; j < n; j++) {
        driven += j == i ? 0 : b->a[i + j * n] * size[j];
        seen += j == i ? 0 : b->a[j + i * n] * inverse[j];
    }
    double factor = correction(driven * inverse[i], seen * size[i], rate);
    if (factor > 0.6 && factor < 1 / 0.6)
        return false;
    units_set(&b->units, i, size[i] * factor);
    return true;
}

lmi_error balance_states(Arena *arena, const Matrix *a, const Ports *ports, Units *out)
{
    Arena *scratch = NULL;
    Matrix moduli;
    TRY(units_new(arena, a->rows, out));
    TRY(arena_child(arena, &scratch));
    TRY(matrix_new(scratch, a->rows, a->rows, false, &moduli));
    FOR_NONZEROS (entry, a)
        moduli.re[entry.row + entry.col * a->rows] = cabs(entry.value);
    Balancer balancer = {a->rows, moduli.re, typical_rate(a->rows, moduli.re), ports, *out};
    bool changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS; sweep++) {
        TRY(context_check(arena_context(arena)));
        changed = false;
        for (Index i = 0; i < a->rows; i++)
            changed |= balance_state(&balancer, i);
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error balance_dynamics(Arena *arena, const Matrix *a, Units *units, Matrix *out)
{
    TRY(balance_states(arena, a, &(Ports){0}, units));
    return scale_sides(arena, units->inverse, a, units->size, out);
}

lmi_error balance_system(Arena *arena, const System *system, System *out)
{
    double *driven = NULL;
    double *seen = NULL;
    Units units;
    TRY(row_sizes(arena, &system->b, &driven));
    TRY(column_sizes(arena, &system->c, &seen));
    TRY(balance_states(arena, &system->a, &(Ports){driven, seen, false}, &units));
    *out = *system;
    TRY(scale_sides(arena, units.inverse, &out->a, units.size, &out->a));
    TRY(scale_sides(arena, units.inverse, &out->b, NULL, &out->b));
    return scale_sides(arena, NULL, &out->c, units.size, &out->c);
}
