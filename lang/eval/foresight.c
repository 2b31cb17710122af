/* Loops inside one another are refused before they start, if their ranges alone show too many passes. */
#include "lang/eval/evaluator.h"
#include "lang/syntax/limits.h"

enum { DEEPEST_BOUND = 8, MOST_STEPS = 10000000 };

typedef struct {
    Evaluator *evaluator;
    const Node *outermost;
    const Node *averaged; /* the name of a loop, which stands for its mean value; or NULL */
    double mean;
    double most_spent;
} Nest;

typedef struct {
    Index symbol;
    bool found;
} Sought;

static lmi_error find_name(const Node *node, void *user)
{
    Sought *sought = user;
    sought->found |= node->kind == NODE_NAME && node->symbol == sought->symbol;
    return LMI_OK;
}

static lmi_error find_target(const Node *node, void *user)
{
    if (node->kind == NODE_OVER)
        FOR_NODES (name, node->items)
            TRY(find_name(name, user));
    return node->kind == NODE_ASSIGN ? node_visit(node->left, find_name, user) : LMI_OK;
}

/* Once foresight has had its share of work, the answer is yes without a look. */
static bool may_assign(const Nest *nest, const Node *body, const Node *name)
{
    Sought sought = {.symbol = name->symbol};
    Budget *budget = &nest->evaluator->machine.graph->budget;
    if (budget->spent > nest->most_spent)
        return true;
    budget->spent += steps_to_visit(body);
    (void)node_visit(body, find_target, &sought);
    return sought.found;
}

static double fixed_name(const Nest *nest, const Node *name)
{
    const Value *value = &binding_of(nest->evaluator, name)->value;
    if (value->kind != VALUE_NUMBER || binding_of(nest->evaluator, name)->report)
        return NAN;
    return may_assign(nest, nest->outermost, name) ? NAN : creal(value->number);
}

/* The value of plain arithmetic that is the same in every pass; otherwise NaN. */
static double fixed_value(const Nest *nest, const Node *node, int depth)
{
    if (node->kind == NODE_NUMBER)
        return node->number;
    if (node->kind == NODE_NAME)
        return nest->averaged && nest->averaged->symbol == node->symbol ? nest->mean : fixed_name(nest, node);
    if (node->kind != NODE_BINARY || depth == DEEPEST_BOUND)
        return NAN;
    Nest inner = *nest;
    if (node->op != OP_ADD && node->op != OP_SUBTRACT) /* only a sum keeps the mean */
        inner.averaged = NULL;
    double left = fixed_value(&inner, node->left, depth + 1);
    double right = fixed_value(&inner, node->right, depth + 1);
    switch (node->op) {
    case OP_ADD:
        return left + right;
    case OP_SUBTRACT:
        return left - right;
    case OP_MULTIPLY:
        return left * right;
    case OP_POWER:
        return isnan(left + right) ? NAN : pow(left, right);
    default:
        return NAN;
    }
}

/* Zero if it is not known, or if the range will be refused by itself. */
static double least_count(const Nest *nest, const Node *over)
{
    const Node *range = over->right;
    if (range->kind != NODE_RANGE || over->items.count != 1)
        return 0;
    double step = range->third ? fixed_value(nest, range->third, 0) : 1;
    double count = floor((fixed_value(nest, range->right, 0) - fixed_value(nest, range->left, 0)) / step) + 1;
    return count > 0 && count <= MOST_PASSES ? count : 0;
}

/* For the loops directly inside this one, as in `for j in i:n`. */
static Nest with_mean(const Nest *plain, const Node *loop, double count)
{
    const Node *range = loop->left->right;
    Nest nest = *plain;
    if (!range->third && !may_assign(plain, loop->right, loop->left->items.first)) {
        nest.averaged = loop->left->items.first;
        nest.mean = fixed_value(plain, range->left, 0) + (count - 1) / 2;
    }
    return nest;
}

/* A count at the mean is at most one above the mean of the counts. */
static double least_passes_of_for(const Nest *plain, const Nest *averaged, const Node *loop)
{
    double count = least_count(plain, loop->left);
    if (count == 0 && !loop->left->right->third)
        count = fmax(least_count(averaged, loop->left) - 1, 0);
    double each = 1;
    FOR_NODES (statement, loop->right->items) {
        if (count == 0 || statement->kind != NODE_FOR)
            continue;
        Nest inner = least_count(plain, loop->left) > 0 ? with_mean(plain, loop, count) : *plain;
        each += least_passes_of_for(plain, &inner, statement);
    }
    return count * each;
}

static double least_passes_of_generator(const Nest *nest, const Node *generator)
{
    double total = 0;
    double product = 1;
    for (const Node *clause = generator->items.first; clause && clause->kind == NODE_OVER;
         clause = clause->next) {
        product *= least_count(nest, clause);
        total += product;
    }
    return total;
}

lmi_error foresee_passes(Evaluator *e, const Node *loop)
{
    Nest nest = {
        .evaluator = e, .outermost = loop, .most_spent = e->machine.graph->budget.spent + MOST_STEPS};
    bool is_for = loop->kind == NODE_FOR;
    double passes = is_for ? least_passes_of_for(&nest, &nest, loop) : least_passes_of_generator(&nest, loop);
    if (passes > MOST_PASSES)
        return FAULT(&e->machine.faults, is_for ? loop->left : loop->items.first, TOO_MANY_PASSES,
                     MOST_PASSES);
    return spend(&e->machine, is_for ? 5 * (double)loop->right->items.count : 0);
}
