/* Where the values of parameters come from. */
#include <string.h>

#include "lang/eval/compiler.h"
#include "lang/eval/lists.h"
#include "lang/syntax/characters.h"
#include "lang/values/data.h"

static bool supplies(const Compiler *c, const Input *input, const Node *name)
{
    if (input->name)
        return spells_name(input->name, (Index)strlen(input->name), name->text);
    bool takes_matrices = c->first_system && c->first_system->symbol == name->symbol;
    return dataset_find(&input->data, name->text) || (takes_matrices && dataset_has_system(&input->data, ""));
}

const Input *find_input(const Compiler *c, const Node *name)
{
    const Input *found = NULL;
    for (Index k = 0; k < c->input_count; k++) {
        const Input *input = &c->inputs[k];
        if (supplies(c, input, name) && (input->expression || !found || !found->expression))
            found = input;
    }
    return found;
}

bool has_data_file(const Compiler *c)
{
    for (Index k = 0; k < c->input_count; k++)
        if (!c->inputs[k].name)
            return true;
    return false;
}

void note_data_files(const Compiler *c)
{
    for (Index k = 0; k < c->input_count; k++)
        if (!c->inputs[k].name)
            diagnostic_add_line(&arena_context(c->model->arena)->diagnostic, NOTE_DATA_NAMES,
                                c->inputs[k].origin, dataset_names(&c->inputs[k].data).text);
}

/* The expression sees no names of the model. Its tree is kept, since values point into it. */
static lmi_error evaluate_text(Compiler *c, const Input *input, Value *out)
{
    Machine *m = &c->evaluator.machine;
    Source *source = NULL;
    ALLOCATE(c->model->arena, source, 1);
    *source = (Source){input->origin, input->expression, (Index)strlen(input->expression)};
    Faults faults = {.context = m->faults.context, .source = source};
    Script script;
    Evaluator inner;
    lmi_error error = parse_expression(c->model->arena, &faults, &script);
    if (error == LMI_OK)
        error = evaluator_start(m->scratch, source, &script, m->graph, &inner);
    if (error == LMI_OK) {
        inner.machine.random = m->random;
        inner.arithmetic = c->evaluator.arithmetic;
        error = evaluate(&inner, script.root, out);
        m->random = inner.machine.random;
    }
    m->faults.raised = error == LMI_BAD_INPUT;
    return error;
}

static void forget_nodes(Value *value)
{
    value->node = NULL;
    for (Index k = 0; value->kind == VALUE_LIST && k < value->list->count; k++)
        forget_nodes(&value->list->items[k]);
}

static bool declares_system(const Node *statement)
{
    const Type *type =
        statement->kind == NODE_PARAM && statement->left ? type_named(statement->left->left->text) : NULL;
    return type && type->is_system;
}

lmi_error read_input(Compiler *c, const Input *input, const Node *statement, const Node *declared, Value *out)
{
    const char *name = declared_name(declared)->text;
    Machine *m = &c->evaluator.machine;
    if (input->expression) {
        TRY(evaluate_text(c, input, out));
        forget_nodes(out);
        return LMI_OK;
    }
    const Datum *datum = dataset_find(&input->data, name);
    Datum arranged;
    if (!datum && declares_system(statement) && dataset_has_system(&input->data, "")) {
        TRY(dataset_system(m->scratch, &input->data, "", &arranged));
        return value_from_datum(m, &arranged, name, out);
    }
    if (!datum && input->data.count == 1)
        datum = &input->data.items[0].value;
    if (!datum)
        return REFUSE(m, LOAD_LACKS_NAME, input->origin, name, dataset_names(&input->data).text);
    TRY(arrange_datum(&c->evaluator, statement, declared, datum, &arranged));
    return value_from_datum(machine_at(&c->evaluator, declared_name(declared)), &arranged, name, out);
}

typedef struct {
    Compiler *compiler;
    const Input *input;
    bool is_used;
    const Node *first_example;
    Spelling spelling;
} Survey;

static lmi_error survey_parameters(const Node *node, void *user)
{
    Survey *survey = user;
    if (node->kind != NODE_PARAM)
        return LMI_OK;
    FOR_NODES (declared, node->items) {
        const Node *name = declared_name(declared);
        bool is_supplied = supplies(survey->compiler, survey->input, name);
        survey->is_used |= is_supplied;
        if (node->third && is_supplied)
            survey->compiler->example_given = name;
        if (node->third && !survey->first_example)
            survey->first_example = name;
        if (survey->input->name)
            spelling_consider(&survey->spelling, name->text);
    }
    return LMI_OK;
}

static lmi_error note_first_system(const Node *node, void *user)
{
    Compiler *c = user;
    if (declares_system(node) && (!c->first_system || node->span.begin < c->first_system->span.begin))
        c->first_system = declared_name(node->items.first);
    return LMI_OK;
}

lmi_error check_inputs(Compiler *c)
{
    Faults *faults = &c->evaluator.machine.faults;
    if (c->input_count > 0)
        TRY(node_visit(c->model->script.root, note_first_system, c));
    for (Index k = 0; k < c->input_count; k++) {
        const Input *input = &c->inputs[k];
        Survey survey = {.compiler = c, .input = input, .spelling.typed = input->name};
        TRY(node_visit(c->model->script.root, survey_parameters, &survey));
        if (survey.is_used)
            continue;
        if (input->name)
            return FAIL(faults->context, ((Place){faults->source->name, 0, 0}), NO_SUCH_PARAMETER,
                        input->origin, input->name, spelling_hint(&survey.spelling).text);
        if (survey.first_example) {
            fault_raise(faults, survey.first_example, DATA_FOR_NO_PARAMETER, input->origin,
                        survey.first_example->text);
            note_data_files(c);
            return LMI_BAD_INPUT;
        }
    }
    return LMI_OK;
}
