/* What the stages of parsing share: scanner.l finds tokens, layout.c reads the spaces and line ends between
 * them, and grammar.y builds the tree. */
#ifndef LMI_LANG_SYNTAX_PARSER_H
#define LMI_LANG_SYNTAX_PARSER_H

#include <string.h>

#include "lang/syntax/parse.h"

typedef struct {
    int kind; /* of grammar.y */
    Operator op;
    Span span;
    int line;
} Token;

typedef struct {
    Token *items;
    Index count, room;
} Tokens;

typedef struct {
    long held_before; /* by the context, at the first token */
    Index token_count, unbuilt_nodes;
} Forecast;

typedef struct {
    Arena *arena, *scratch;
    Faults *faults;
    Tokens tokens;
    Index next; /* the token that the grammar reads next */
    Forecast forecast;
    Script script;
    Index *buckets, bucket_count; /* a hash table of symbol + 1 */
    lmi_error error;              /* why a grammar action gave up */
} Parser;

/* Each replaces parser->tokens. The last token is the end of the text. */
lmi_error scan(Parser *parser);
lmi_error lay_out(Parser *parser, bool is_expression);

/* Builds the tree of parser->tokens, as parser->script.root. */
lmi_error parse_tokens(Parser *parser);

static inline bool spells(const Parser *parser, Span span, const char *text)
{
    return (size_t)(span.end - span.begin) == strlen(text) &&
           memcmp(parser->faults->source->text + span.begin, text, strlen(text)) == 0;
}

/* After an error in parsing: replaces it if a habit from another language explains it. */
lmi_error blame_habit(const Parser *parser, const Tokens *scanned);

/* The symbol of a name, which is added to parser->script if it is new. */
lmi_error parser_symbol(Parser *parser, const char *text, int length, Index *out);

lmi_error tokens_append(Arena *arena, Tokens *tokens, Token token);

/* Appends a token that was just scanned, and refuses a text that at this rate would not fit in memory. */
lmi_error parser_add_token(Parser *parser, Token token);

/* A node that only marks a token's place, for errors. */
Node token_place(const Token *token);

/* Nodes for grammar.y. They return NULL after setting parser->error. A node spans its token and its parts. */
Node *node_new(Parser *parser, NodeKind kind, const Token *token, Node *left, Node *right);
Node *node_with_right(Parser *parser, Node *node, Node *right);
Node *node_with_third(Parser *parser, Node *node, Node *third);
Node *node_with_items(Parser *parser, Node *node, Nodes items, const Token *closer);
Node *node_leaf(Parser *parser, NodeKind kind, const Token *token);
Node *node_in_parentheses(Node *node, const Token *opener, const Token *closer);
Nodes nodes_append(Nodes nodes, Node *node);

#endif
