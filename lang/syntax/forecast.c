/* The memory that a text's tree will take. Filling the memory to find that out would take many seconds. */
#include "lang/syntax/grammar.h"
#include "src/base/memory.h"

/* Asking for the memory is slow. */
enum { TOKENS_BETWEEN_FORECASTS = 1 << 16 };

/* Of the memory. A smaller beginning says too little about the rest. */
#define SHARE_OF_A_SAMPLE 0.125

static bool becomes_node(const Token *token)
{
    return token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token->op != OP_NONE;
}

/* The tokens at hand will be copied once before the grammar reads them. */
static double bytes_so_far(const Parser *parser)
{
    long held = parser->faults->context->held_bytes - parser->forecast.held_before;
    return (double)held + (double)parser->tokens.count * sizeof(Token) +
           (double)parser->forecast.unbuilt_nodes * sizeof(Node);
}

static lmi_error check_forecast(const Parser *parser, const Token *token)
{
    const Faults *faults = parser->faults;
    double limit = memory_limit();
    double so_far = bytes_so_far(parser);
    if (so_far < SHARE_OF_A_SAMPLE * limit)
        return LMI_OK;
    double whole = so_far * (double)faults->source->size / token->span.end;
    if (whole <= limit)
        return LMI_OK;
    return FAIL(faults->context, ((Place){faults->source->name, 0, 0}), SOURCE_TOO_LARGE, whole / 1e9,
                limit / 1e9);
}

/* A script is parsed one statement at a time, so the nodes of earlier ones are among the held bytes. */
lmi_error parser_add_token(Parser *parser, Token token)
{
    Forecast *forecast = &parser->forecast;
    if (forecast->token_count == 0)
        forecast->held_before = parser->faults->context->held_bytes;
    if (parser->tokens.count == 0)
        forecast->unbuilt_nodes = 0;
    forecast->unbuilt_nodes += becomes_node(&token);
    if (++forecast->token_count % TOKENS_BETWEEN_FORECASTS == 0)
        TRY(check_forecast(parser, &token));
    return tokens_append(parser->scratch, &parser->tokens, token);
}
