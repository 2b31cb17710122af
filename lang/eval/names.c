#include <string.h>

#include "lang/eval/definitions.h"
#include "lang/values/copy.h"

static const struct {
    const char *name;
    double value;
    bool times_identity;
} PREDEFINED[] = {{"pi", M_PI, false}, {"inf", INFINITY, false}, {"I", 1, true}};

enum { PREDEFINED_COUNT = sizeof PREDEFINED / sizeof *PREDEFINED };

lmi_error evaluator_start(Arena *arena, const Source *source, const Script *script, Graph *graph,
                          Evaluator *out)
{
    *out = (Evaluator){.arena = arena, .script = script, .end = NO_INDEX, .stack = stack_guard_here()};
    out->machine = (Machine){.scratch = arena, .graph = graph};
    out->machine.faults = (Faults){.context = arena_context(arena), .source = source};
    ALLOCATE(arena, out->bindings, script->symbol_count);
    for (Index symbol = 0; symbol < script->symbol_count; symbol++) {
        TRY(spend(&out->machine, 300));
        out->bindings[symbol].builtin = builtin_named(script->names[symbol]);
    }
    return LMI_OK;
}

static bool find_predefined(const char *name, Value *out)
{
    for (int k = 0; k < PREDEFINED_COUNT; k++) {
        if (strcmp(PREDEFINED[k].name, name) == 0) {
            *out = value_number(PREDEFINED[k].value);
            out->times_identity = PREDEFINED[k].times_identity;
            return true;
        }
    }
    return false;
}

bool has_meaning(const Binding *binding, const char *name)
{
    Value predefined;
    return binding->value.kind != VALUE_NONE || binding->report || binding->definition || binding->builtin ||
           find_predefined(name, &predefined);
}

static Spelling nearest_name(const Evaluator *e, const Node *name)
{
    Spelling spelling = {.typed = name->text};
    for (Index symbol = 0; symbol < e->script->symbol_count; symbol++) {
        const Binding *binding = &e->bindings[symbol];
        if (binding->value.kind != VALUE_NONE || binding->report || binding->definition)
            spelling_consider(&spelling, e->script->names[symbol]);
    }
    for (int k = 0; k < PREDEFINED_COUNT; k++)
        spelling_consider(&spelling, PREDEFINED[k].name);
    builtin_suggest(&spelling);
    return spelling;
}

static bool is_reported(const Evaluator *e, Index symbol)
{
    return e->outcomes && e->outcomes[symbol].number > 0;
}

lmi_error need_known_name(Evaluator *e, const Node *name)
{
    const Binding *binding = binding_of(e, name);
    Faults *faults = &e->machine.faults;
    Value predefined;
    if (binding->value.kind != VALUE_NONE || find_predefined(name->text, &predefined))
        return LMI_OK;
    if (binding->report && !is_reported(e, name->symbol))
        return FAULT(faults, name, REPORT_USED_TOO_SOON, name->text);
    if (has_meaning(binding, name->text))
        return LMI_OK;
    return FAULT(faults, name, UNKNOWN_NAME, name->text,
                 unknown_name_hint(e, name, nearest_name(e, name)).text);
}

lmi_error look_up(Evaluator *e, const Node *name, Value *out)
{
    const Binding *binding = binding_of(e, name);
    *out = binding->value;
    e->varies |= binding->varies;
    if (out->kind != VALUE_NONE)
        return LMI_OK;
    if (binding->report && is_reported(e, name->symbol)) {
        e->machine.faults.from_nan = true;
        return FAULT(&e->machine.faults, name, CAUSE_EARLIER_REPORT, name->text);
    }
    if (used_definition(e, name))
        return evaluate_use(e, name, 1, out);
    if (find_predefined(name->text, out))
        return LMI_OK;
    TRY(need_known_name(e, name));
    if (binding->builtin->least > 0)
        return FAULT(&e->machine.faults, name, FUNCTION_NOT_CALLED, name->text, binding->builtin->usage);
    Call call = {.machine = machine_at(e, name), .builtin = binding->builtin, .wanted = 1};
    TRY(make_call(e, &call));
    *out = call.results[0];
    return LMI_OK;
}

lmi_error need_free_name(Evaluator *e, const Node *name)
{
    const Binding *binding = binding_of(e, name);
    if (binding->value.kind == VALUE_NONE && binding->role != ROLE_DEFINITION)
        return LMI_OK;
    return FAULT(&e->machine.faults, name, ALREADY_DEFINED, name->text, binding->node->line);
}

lmi_error need_assignable(Evaluator *e, const Node *name)
{
    static const char *const ROLES[] = {"name", "parameter", "variable", "def", "indeterminate"};
    Role role = binding_of(e, name)->role;
    if (role == ROLE_NAME)
        return LMI_OK;
    return FAULT(&e->machine.faults, name, ASSIGNS_TO_DECLARED, ROLES[role], name->text);
}

lmi_error assign_name(Evaluator *e, const Node *name, const Value *value)
{
    TRY(need_assignable(e, name));
    Arena *arena = NULL;
    Value copy = *value;
    if (value->kind == VALUE_MATRIX || value->kind == VALUE_LIST || value->kind == VALUE_DRAFT ||
        value->kind == VALUE_SYSTEM) {
        TRY(arena_child(e->arena, &arena));
        TRY(value_copy(machine_at(e, name), arena, value, &copy));
    }
    Binding *binding = binding_of(e, name);
    arena_free(binding->arena);
    binding->arena = arena;
    binding->value = copy;
    binding->varies = e->varies;
    binding->node = name;
    binding->report = NULL;
    return LMI_OK;
}

lmi_error declare_name(Evaluator *e, const Node *name, Role role, const Value *value)
{
    Binding *binding = binding_of(e, name);
    TRY(need_free_name(e, name));
    binding->value = *value;
    binding->role = role;
    binding->varies = e->varies && role == ROLE_PARAMETER;
    binding->node = name;
    binding->report = NULL;
    value_make_lasting(&binding->value);
    return LMI_OK;
}

lmi_error make_binding_last(Machine *m, Arena *lasting, Binding *binding)
{
    TRY(value_copy(m, lasting, &binding->value, &binding->value));
    value_make_lasting(&binding->value);
    return LMI_OK;
}

void bind_reported(const Evaluator *e, Index symbol, Binding *binding)
{
    if (!binding->report || !is_reported(e, symbol))
        return;
    const ReportOutcome *outcome = &e->outcomes[symbol];
    bool has_failed = outcome->latest.kind == VALUE_NONE;
    binding->value = has_failed || e->is_looped_report ? outcome->latest : outcome->whole;
}

static lmi_error note_origin(const Node *node, void *user)
{
    Evaluator *e = user;
    if (node->kind != NODE_NAME || !binding_of(e, node)->origin)
        return LMI_OK;
    diagnostic_add_line(&e->machine.faults.context->diagnostic, NOTE_ORIGIN, node->text,
                        binding_of(e, node)->origin);
    binding_of(e, node)->origin = NULL;
    return LMI_OK;
}

void note_origins(Evaluator *e)
{
    (void)node_visit(e->machine.faults.culprit, note_origin, e);
    e->machine.faults.culprit = NULL;
}
