#include <string.h>

#include "lang/syntax/grammar.h"
#include "lang/syntax/limits.h"

enum { PARSE_STACK_IS_FULL = 2 };

lmi_error tokens_append(Arena *arena, Tokens *tokens, Token token)
{
    TRY(check_at_step(arena_context(arena), tokens->count));
    RESERVE(arena, tokens->items, tokens->room, tokens->count + 1);
    tokens->items[tokens->count++] = token;
    return LMI_OK;
}

static bool is_operand(const Token *token)
{
    return token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER;
}

static lmi_error refuse_token(const Parser *parser, const Token *token)
{
    Node place = token_place(token);
    const Token *before = token - 1; /* the first token only says what kind of text this is */
    if (before->kind == TOKEN_IMPORT)
        return FAULT(parser->faults, &place, IMPORT_NEEDS_STRING);
    if ((token->kind == TOKEN_FOR && is_operand(token + 1)) ||
        strcmp(quote(parser->faults, &place).text, "forall") == 0)
        return FAULT(parser->faults, &place, MISPLACED_FOR, quote(parser->faults, &place).text);
    if (token->kind == TOKEN_YYEOF || (token->kind == TOKEN_BREAK && token->span.end == token->span.begin))
        return FAULT(parser->faults, &place, ENDS_TOO_SOON);
    if (is_operand(token) && (is_operand(before) || before->kind == TOKEN_TRANSPOSE ||
                              before->kind == TOKEN_SUPERSCRIPT || before->kind == ')'))
        return FAULT(parser->faults, &place, MISSING_OPERATOR, quote(parser->faults, &place).text);
    return FAULT(parser->faults, &place, UNEXPECTED, quote(parser->faults, &place).text);
}

lmi_error parse_tokens(Parser *parser)
{
    parser->next = 0;
    int outcome = lang_parse(parser);
    TRY(parser->error);
    const Token *last_read = &parser->tokens.items[parser->next - 1];
    Node place = token_place(last_read);
    if (outcome == PARSE_STACK_IS_FULL)
        return FAULT(parser->faults, &place, NESTED_TOO_DEEPLY);
    return outcome == 0 ? LMI_OK : refuse_token(parser, last_read);
}

/* Goes on from the symbols that `out` holds. */
static lmi_error parse(Arena *arena, Faults *faults, bool is_expression, Script *out)
{
    Parser parser = {.arena = arena, .faults = faults, .script = *out};
    if (faults->source->size > MOST_SOURCE_BYTES)
        return FAIL(faults->context, ((Place){faults->source->name, 0, 0}), SOURCE_TOO_LONG,
                    MOST_SOURCE_BYTES);
    TRY(arena_child(arena, &parser.scratch));
    TRY(scan(&parser));
    Tokens scanned = parser.tokens;
    lmi_error error = lay_out(&parser, is_expression);
    error = error ? error : parse_tokens(&parser);
    TRY(error == LMI_BAD_INPUT ? blame_habit(&parser, &scanned) : error);
    arena_free(parser.scratch);
    *out = parser.script;
    return LMI_OK;
}

lmi_error parse_model(Arena *arena, Faults *faults, Script *out)
{
    *out = (Script){0};
    return parse(arena, faults, false, out);
}

lmi_error parse_expression(Arena *arena, Faults *faults, Script *out)
{
    *out = (Script){0};
    return parse(arena, faults, true, out);
}

lmi_error parse_another_file(Arena *arena, Faults *faults, Script *script, const Node **root)
{
    const Node *own_root = script->root;
    TRY(parse(arena, faults, false, script));
    *root = script->root;
    script->root = own_root;
    return LMI_OK;
}
