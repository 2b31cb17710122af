/* The statements with which a written dual refuses the data for which it does not hold. */
#include <string.h>

#include "src/explain/dual/dual.h"

/* The test of one item of a list costs as much as so many numbers. */
enum { NUMBERS_PER_ITEM = 20 };

/* Follows an `if`. The language has no statement that raises an error, but an unknown name does. */
static void write_refusal(Page *page, const char *reason)
{
    page_print(page, "\n  stop = write_the_dual_again  # %s\nend\n", reason);
}

/* An I has no size to test, so it is given one. */
static void write_difference(Algebra *a, Page *page, const char *name, const Value *value)
{
    if (value->kind == VALUE_LIST) {
        page_print(page, "length(%s) ~= %ld", name, value->list->count);
        algebra_admits_numbers(a, NUMBERS_PER_ITEM * value->list->count);
        for (Index k = 0; k < value->list->count && algebra_goes_on(a); k++) {
            page_print(page, " ||\n  ");
            write_difference(a, page, algebra_text(a, "%s{%ld}", name, k + 1), &value->list->items[k]);
        }
        return;
    }
    if (value->times_identity)
        page_print(page, "nnz(%s + [0, 0; 0, 0] ~= [0, 0; 0, 0] + ", name);
    else
        page_print(page, "size(%s, 1) ~= %ld || size(%s, 2) ~= %ld || nnz(%s ~= ", name, value_rows(value),
                   name, value_cols(value), name);
    write_literal(a, page, value);
    page_print(page, ") > 0");
}

static void pin(Algebra *a, Page *page, const char *name, const Value *value)
{
    page_print(page, "if ");
    write_difference(a, page, name, value);
    write_refusal(page, algebra_text(a, "%s is not what it was written for", name));
}

/* What cannot be compared must play no part in the dual, and in a bare one it plays none. */
static bool can_pin(const Dual *d, const Value *value)
{
    bool can = is_comparable(value);
    if (!can && !d->primal->is_bare)
        algebra_refuse(d->algebra, "data that cannot be compared");
    return can;
}

typedef struct {
    Dual *dual;
    Page *page;
    Names calls; /* that have been pinned */
    const char
        *texts[2]; /* the last two that were evaluated, which are the arguments of a call that follows */
    const Node *last_text; /* where the second was */
} FileWatch;

static const char *call_text(const FileWatch *watch, const Node *call)
{
    Primal *primal = watch->dual->primal;
    const char *function = call->left->text;
    if (strpbrk(watch->texts[1], "\"\n") || (call->items.count > 1 && strpbrk(watch->texts[0], "\"\n")))
        return algebra_refuse(primal->algebra, "a name that no string can hold")->text;
    if (call->items.count == 1)
        return algebra_text(primal->algebra, "%s(%s)", function, rooted_path(primal, watch->texts[1]));
    return algebra_text(primal->algebra, "%s(%s, \"%s\")", function, rooted_path(primal, watch->texts[0]),
                        watch->texts[1]);
}

static lmi_error pin_file(void *user, const Node *node, const Value *value)
{
    FileWatch *watch = user;
    Dual *d = watch->dual;
    Algebra *a = d->algebra;
    if (looks_like_file_call(node) && node->items.last == watch->last_text) {
        const char *call = call_text(watch, node);
        if (!names_have(&watch->calls, call) && can_pin(d, value)) {
            const char *name =
                names_take(a, &d->names, algebra_text(a, "file%ld", watch->calls.hashes.count + 1));
            page_print(watch->page, "%s = %s\n", name, call);
            pin(a, watch->page, name, value);
        }
        names_add(a, &watch->calls, call);
    }
    if (value->kind == VALUE_TEXT) {
        watch->texts[0] = watch->texts[1];
        watch->texts[1] = algebra_text(a, "%s", value->text);
        watch->last_text = node;
    }
    return algebra_error(a);
}

static lmi_error pin_data(Dual *d, Page *page)
{
    Algebra *a = d->algebra;
    const Model *model = d->primal->model;
    const Bisection *bisection = &model->summary.bisection;
    Value trial = value_number(bisection->trial);
    FileWatch watch = {d, page, .texts = {"", ""}};
    if (model->summary.parameter_count > 0)
        page_print(page, "\n");
    for (Index k = 0; k < model->summary.parameter_count; k++)
        if (can_pin(d, &model->parameters[k]))
            pin(a, page, model->summary.parameters[k].name, &model->parameters[k]);
    if (bisection->name && !d->primal->is_bare)
        pin(a, page, bisection->name, &trial);
    TRY(algebra_error(a));
    return model_observe(a->arena, model, &(Observer){pin_file, &watch});
}

lmi_error write_opening_guards(Dual *d, Page *page)
{
    if (d->numbers == NUMBERS_WRITTEN)
        return pin_data(d, page);
    if (d->primal->limits.count > 0) {
        page_print(page, "\nif %s", syms_text(d->algebra, &d->primal->limits, " || "));
        write_refusal(page, "these data give the model another form");
    }
    return LMI_OK;
}

/* How many lists lie around the real matrices of a value; NO_INDEX if it holds anything else. */
static Index real_depth(const Value *value)
{
    if (value->kind != VALUE_LIST)
        return value_is_constant(value) && !value->times_identity && !value_is_complex(value) ? 0 : NO_INDEX;
    Index depth = value->list->count > 0 ? real_depth(value->list->items) : 0;
    for (Index k = 1; k < value->list->count; k++)
        if (real_depth(&value->list->items[k]) != depth)
            return NO_INDEX;
    return depth == NO_INDEX ? NO_INDEX : depth + 1;
}

static const Sym *imaginary_count(const Dual *d, const char *name, Index depth)
{
    Algebra *a = d->algebra;
    const Clause *clauses = NULL;
    for (; depth > 0; depth--) {
        const char *index = free_index(d->primal, clauses, "k");
        clauses = clause_counting(a, clauses, index, sym_scalar(a, algebra_text(a, "length(%s)", name)));
        name = algebra_text(a, "%s{%s}", name, index);
    }
    return sym_over(a, sym_scalar(a, algebra_text(a, "nnz(imag(%s))", name)), clauses);
}

/* The derivation leaves out the conjugates of what is real. */
void write_closing_guard(const Dual *d, Page *page)
{
    const Model *model = d->primal->model;
    Syms counts = {0};
    if (d->numbers == NUMBERS_WRITTEN)
        return;
    for (Index k = 0; k < model->summary.parameter_count; k++) {
        Index depth = real_depth(&model->parameters[k]);
        if (depth != NO_INDEX)
            syms_add(d->algebra, &counts, imaginary_count(d, model->summary.parameters[k].name, depth));
    }
    if (counts.count == 0)
        return;
    page_print(page, "\nif %s > 0", syms_text(d->algebra, &counts, " + "));
    write_refusal(page, "it was written for real data");
}
