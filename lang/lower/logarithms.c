/* No LMI bounds a logarithm, but the unknown of logdet(X_k) stands for g_k = det(X_k)^(1/n_k), and
 *
 *     sum of c_k logdet(X_k) = W log(g),  with  W = sum of c_k n_k
 *
 * where g is the geometric mean of the g_k with weights c_k n_k. So such a sum can be maximized or bounded
 * exactly. Any other logdet is left to restate.c.
 */
#include "lang/lower/lowerer.h"

enum { LARGEST_DENOMINATOR = 10000 };
#define LARGEST_TOTAL 1e12
#define WEIGHT_ROUNDING 1e-13

typedef struct {
    Piece *roots; /* the g_k, as a column */
    double *weights;
    Index count;
} Logdets;

static const Use *find_logdet(const Lowerer *l)
{
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Use *use = held_use(l, &l->adjoint.tallies[k], LANE_ENTRY);
        if (use && use_is(use, FUNCTION_LOGDET))
            return use;
    }
    return NULL;
}

static lmi_error gather(Lowerer *l, Logdets *out)
{
    *out = (Logdets){0};
    ALLOCATE(l->scratch, out->roots, l->adjoint.tally_count);
    ALLOCATE(l->scratch, out->weights, l->adjoint.tally_count);
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Use *use = held_use(l, &l->adjoint.tallies[k], LANE_ENTRY);
        double weight = tally_value(&l->adjoint.tallies[k], LANE_ENTRY);
        if (weight == 0)
            continue;
        if (!use || !use_is(use, FUNCTION_LOGDET)) {
            out->count = 0;
            break;
        }
        out->roots[out->count] = (Piece){use->result, out->count, 0};
        out->weights[out->count++] = weight;
    }
    return LMI_OK;
}

static Index order_of(const Logdets *terms, Index k)
{
    return expr_use(terms->roots[k].operand)->argument->rows;
}

static bool scale_to_whole(const Logdets *terms, double factor, Index *whole)
{
    double total = 0;
    for (Index k = 0; k < terms->count; k++) {
        double weight = fabs(terms->weights[k]) * factor;
        total += weight * (double)order_of(terms, k);
        if (!(total <= LARGEST_TOTAL) || fabs(weight - round(weight)) > WEIGHT_ROUNDING * weight)
            return false;
        whole[k] = (Index)round(weight) * order_of(terms, k);
    }
    return true;
}

static void cancel_common_factor(Index *whole, Index count)
{
    Index divisor = whole[0];
    for (Index k = 1; k < count; k++) {
        for (Index rest = whole[k]; rest > 0;) {
            Index next = divisor % rest;
            divisor = rest;
            rest = next;
        }
    }
    for (Index k = 0; k < count && divisor > 1; k++)
        whole[k] /= divisor;
}

static lmi_error whole_weights(Lowerer *l, const Logdets *terms, const Index **out)
{
    Index *whole = NULL;
    double least = INFINITY;
    ALLOCATE(l->model->arena, whole, terms->count);
    *out = NULL;
    for (Index k = 0; k < terms->count; k++)
        least = fmin(least, fabs(terms->weights[k]));
    for (int denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
        TRY(walk_spend(&l->walk, 10 * (double)terms->count));
        if (scale_to_whole(terms, denominator / least, whole)) {
            cancel_common_factor(whole, terms->count);
            *out = whole;
            break;
        }
    }
    return LMI_OK;
}

static lmi_error mean_of(Lowerer *l, const Logdets *terms, const Expr **out)
{
    Graph *graph = &l->model->graph;
    Use form = {.function = convex_function(FUNCTION_LOGDET_MEAN)};
    *out = terms->roots->operand;
    if (terms->count == 1)
        return LMI_OK;
    graph->node = l->node;
    TRY(whole_weights(l, terms, &form.weights));
    *out = NULL;
    if (!form.weights)
        return LMI_OK;
    TRY(graph_blocks(graph, terms->roots, terms->count, terms->count, 1, &form.argument));
    return add_use(l, form, out);
}

lmi_error take_logarithms(Lowerer *l, double sign, Logarithm *out)
{
    Logdets terms;
    *out = (Logarithm){0};
    if (!find_logdet(l))
        return LMI_OK;
    TRY(check_finite(l, LANE_ENTRY));
    TRY(gather(l, &terms));
    if (terms.count == 0)
        return LMI_OK;
    TRY(need_concave(l, LANE_ENTRY, sign));
    TRY(mean_of(l, &terms, &out->mean));
    if (!out->mean)
        return LMI_OK;
    out->constant = tally_value(l->adjoint.tallies, LANE_ENTRY);
    for (Index k = 0; k < terms.count; k++)
        out->weight += terms.weights[k] * (double)order_of(&terms, k);
    return LMI_OK;
}

/* W log(g) + c >= 0 becomes W (g / bound - 1) >= 0. Both have the same slope where they are 0, and so the
 * same multiplier. */
lmi_error restate_logarithms(Lowerer *l, bool is_equality)
{
    Logarithm sum;
    TRY(take_logarithms(l, is_equality ? 0 : 1, &sum));
    l->takes_logarithms = sum.mean != NULL;
    if (!sum.mean)
        return LMI_OK;
    double slope = sum.weight * exp(sum.constant / sum.weight);
    if (!isnormal(slope))
        return FAULT(&l->faults, l->node, COEFFICIENT_OVERFLOWS);
    TRY(pull_entry(l, sum.mean, 0, 0, slope, false));
    l->adjoint.tallies->sum[LANE_ENTRY] = -sum.weight;
    l->adjoint.tallies->size[LANE_ENTRY] = sum.weight;
    return LMI_OK;
}
