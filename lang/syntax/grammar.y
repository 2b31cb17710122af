/* The grammar. Its rules only build nodes; node.h says which part goes where. */
%require "3.6"
%define api.pure full
%define api.prefix {lang_}
%define api.token.prefix {TOKEN_}
%define api.value.type union
%param {Parser *p}

%code requires {
#include "lang/syntax/parser.h"
}

%code {
/* The stack starts at its full size, so the parser never allocates. */
#define YYINITDEPTH 3000
#define YYMAXDEPTH YYINITDEPTH

#define BUILD(result, node) do { (result) = (node); if (!(result)) YYABORT; } while (0)
#define NO_NODES ((Nodes){0})
#define ONE_NODE(node) nodes_append(NO_NODES, node)
#define BRANCH(token, condition, body) node_new(p, NODE_BRANCH, token, condition, body)
#define WITH_ITEMS(kind, token, left, right, items, closer) \
    node_with_items(p, node_new(p, kind, token, left, right), items, closer)

static int lang_lex(LANG_STYPE *value, Parser *p)
{
    p->error = check_at_step(p->faults->context, p->next);
    if (p->error != LMI_OK)
        return TOKEN_LANG_error;
    const Token *token = &p->tokens.items[p->next++];
    value->TOKEN_NAME = token;
    return token->kind;
}

/* parse.c words the error, from the last token read. */
static void lang_error(Parser *p, const char *message)
{
    (void)p;
    (void)message;
}
}

%token MODEL_TEXT EXPRESSION_TEXT
%token <const Token *> NAME NUMBER IMAGINARY STRING LABEL STAR SKIP LAST BREAK
%token <const Token *> OR AND EACH_OR EACH_AND RELATION SIGN TIMES NOT POWER SUPERSCRIPT TRANSPOSE
%token <const Token *> PARAM VAR MINIMIZE MAXIMIZE WITHIN BY REPORT EXAMPLE FOR IN IF ELSEIF ELSE END DEF IMPORT
%token <const Token *> INDETERMINATE IS_SOS FOR_ALL RETURN
%token <const Token *> '(' ')' '[' ']' '{' '}' ':' '='
%token NEWLINE SUBJECT /* these do not get past layout.c */

%nterm <Node *> block statement parameter declared dimension type objective within bisection branch else_branch over
%nterm <Node *> signature formula claim quantified
%nterm <Node *> expr range sum power exponent operand name argument generator clause row entry matrix
%nterm <Nodes> statements declareds dimensions branches names arguments some_arguments clauses rows entries values

%left OR
%left AND
%left EACH_OR
%left EACH_AND
%left RELATION
%left SIGN
%left TIMES
%precedence NOT

%%

text: MODEL_TEXT block           { p->script.root = $block; }
    | EXPRESSION_TEXT expr BREAK { p->script.root = $expr; }
    ;

block: statements { BUILD($$, WITH_ITEMS(NODE_BLOCK, NULL, NULL, NULL, $statements, NULL)); }
    ;

statements: %empty                       { $$ = NO_NODES; }
    | statements[before] statement BREAK { $$ = nodes_append($before, $statement); }
    ;

statement: formula
    | LABEL ':' expr claim        { Node *label = NULL;
                                    BUILD(label, node_leaf(p, NODE_NAME, $LABEL));
                                    BUILD($$, node_with_third(p, node_new(p, NODE_CONSTRAINT, NULL, label, $expr), $claim)); }
    | INDETERMINATE names type    { BUILD($$, WITH_ITEMS(NODE_INDETERMINATE, $INDETERMINATE, $type, NULL, $names, NULL)); }
    | expr[a] '='[op] expr[b]     { BUILD($$, node_new(p, NODE_ASSIGN, $op, $a, $b)); }
    | VAR declareds type          { BUILD($$, WITH_ITEMS(NODE_VAR, $VAR, $type, NULL, $declareds, NULL)); }
    | parameter
    | parameter '=' expr          { $parameter->right = $expr; $$ = $parameter; }
    | parameter EXAMPLE expr      { BUILD($$, node_with_third(p, $parameter, $expr)); }
    | objective
    | objective bisection within  { $objective->right = $within ? $within : $objective->right;
                                    BUILD($$, node_with_third(p, $objective, $bisection)); }
    | REPORT name                 { BUILD($$, node_new(p, NODE_REPORT, $REPORT, $name, $name)); }
    | REPORT name '=' expr        { BUILD($$, node_new(p, NODE_REPORT, $REPORT, $name, $expr)); }
    | REPORT matrix '=' expr      { BUILD($$, node_new(p, NODE_REPORT, $REPORT, $matrix, $expr)); }
    | signature '=' formula       { BUILD($$, node_with_right(p, $signature, $formula)); }
    | signature BREAK block END   { BUILD($$, node_with_right(p, $signature, $block)); }
    | DEF matrix '=' formula      { BUILD($$, node_new(p, NODE_DEF, $DEF, $matrix, $formula)); }
    | IMPORT STRING               { Node *path = NULL;
                                    BUILD(path, node_leaf(p, NODE_STRING, $STRING));
                                    BUILD($$, node_new(p, NODE_IMPORT, $IMPORT, path, NULL)); }
    | RETURN expr                 { BUILD($$, WITH_ITEMS(NODE_RETURN, $RETURN, NULL, NULL, ONE_NODE($expr), NULL)); }
    | RETURN '(' values ')'[close] { BUILD($$, WITH_ITEMS(NODE_RETURN, $RETURN, NULL, NULL, $values, $close)); }
    | over BREAK block END        { BUILD($$, node_new(p, NODE_FOR, NULL, $over, $block)); }
    | branches END                { BUILD($$, WITH_ITEMS(NODE_IF, NULL, NULL, NULL, $branches, $END)); }
    | branches else_branch END    { Nodes all = nodes_append($branches, $else_branch);
                                    BUILD($$, WITH_ITEMS(NODE_IF, NULL, NULL, NULL, all, $END)); }
    ;

values: expr[a] ',' expr[b]   { $$ = nodes_append(ONE_NODE($a), $b); }
    | values[before] ',' expr { $$ = nodes_append($before, $expr); }
    ;

signature: DEF name                 { BUILD($$, node_new(p, NODE_DEF, $DEF, $name, NULL)); }
    | DEF name '(' ')'              { BUILD($$, node_new(p, NODE_DEF, $DEF, $name, NULL)); }
    | DEF name '(' names ')'[close] { BUILD($$, WITH_ITEMS(NODE_DEF, $DEF, $name, NULL, $names, $close)); }
    ;

formula: expr claim { BUILD($$, node_with_third(p, node_new(p, NODE_CONSTRAINT, NULL, NULL, $expr), $claim)); }
    ;

claim: %empty            { $$ = NULL; }
    | IS_SOS             { BUILD($$, node_new(p, NODE_SOS, $IS_SOS, NULL, NULL)); }
    | quantified
    | quantified IN expr { BUILD($$, node_with_right(p, $quantified, $expr)); }
    ;

quantified: FOR_ALL name                    { BUILD($$, WITH_ITEMS(NODE_FOR_ALL, $FOR_ALL, NULL, NULL, ONE_NODE($name), NULL)); }
    | FOR_ALL matrix                        { BUILD($$, WITH_ITEMS(NODE_FOR_ALL, $FOR_ALL, NULL, NULL, ONE_NODE($matrix), NULL)); }
    | FOR_ALL '(' some_arguments ')'[close] { BUILD($$, WITH_ITEMS(NODE_FOR_ALL, $FOR_ALL, NULL, NULL, $some_arguments, $close)); }
    ;

parameter: PARAM declareds type { BUILD($$, WITH_ITEMS(NODE_PARAM, $PARAM, $type, NULL, $declareds, NULL)); }
    ;

declareds: declared                  { $$ = ONE_NODE($declared); }
    | declareds[before] ',' declared { $$ = nodes_append($before, $declared); }
    ;

declared: name
    | name '{' dimensions '}'[close] { BUILD($$, WITH_ITEMS(NODE_ITEM, NULL, $name, NULL, $dimensions, $close)); }
    ;

dimensions: dimension                  { $$ = ONE_NODE($dimension); }
    | dimensions[before] ',' dimension { $$ = nodes_append($before, $dimension); }
    ;

dimension: expr
    | name IN expr { BUILD($$, WITH_ITEMS(NODE_OVER, $IN, NULL, $expr, ONE_NODE($name), NULL)); }
    ;

type: %empty                            { $$ = NULL; }
    | ':' name                          { BUILD($$, node_new(p, NODE_CALL, NULL, $name, NULL)); }
    | ':' name '(' arguments ')'[close] { BUILD($$, WITH_ITEMS(NODE_CALL, NULL, $name, NULL, $arguments, $close)); }
    ;

objective: MINIMIZE expr within { BUILD($$, node_new(p, NODE_MINIMIZE, $MINIMIZE, $expr, $within)); }
    | MAXIMIZE expr within      { BUILD($$, node_new(p, NODE_MAXIMIZE, $MAXIMIZE, $expr, $within)); }
    ;

bisection: BY    { BUILD($$, node_new(p, NODE_BISECTION, $BY, NULL, NULL)); }
    | BY IN expr { BUILD($$, node_new(p, NODE_BISECTION, $BY, $expr, NULL)); }
    ;

within: %empty    { $$ = NULL; }
    | WITHIN expr { $$ = $expr; }
    ;

branches: IF expr BREAK block { Node *first = NULL;
                                BUILD(first, BRANCH($IF, $expr, $block));
                                $$ = ONE_NODE(first); }
    | branches[before] branch { $$ = nodes_append($before, $branch); }
    ;

branch: ELSEIF expr BREAK block { BUILD($$, BRANCH($ELSEIF, $expr, $block)); }
    ;

else_branch: ELSE BREAK block { BUILD($$, BRANCH($ELSE, NULL, $block)); }
    ;

over: FOR name in expr          { BUILD($$, WITH_ITEMS(NODE_OVER, $FOR, NULL, $expr, ONE_NODE($name), NULL)); }
    | FOR '(' names ')' in expr { BUILD($$, WITH_ITEMS(NODE_OVER, $FOR, NULL, $expr, $names, NULL)); }
    ;

in: IN | '=' ;

names: name                  { $$ = ONE_NODE($name); }
    | names[before] ',' name { $$ = nodes_append($before, $name); }
    ;

expr: range
    | expr[a] OR[op] expr[b]       { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | expr[a] AND[op] expr[b]      { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | expr[a] EACH_OR[op] expr[b]  { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | expr[a] EACH_AND[op] expr[b] { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | expr[a] RELATION[op] expr[b] { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    ;

range: sum
    | sum[a] ':'[op] sum[b]               { BUILD($$, node_new(p, NODE_RANGE, $op, $a, $b)); }
    | sum[a] ':'[op] sum[step] ':' sum[b] { BUILD($$, node_with_third(p, node_new(p, NODE_RANGE, $op, $a, $b), $step)); }
    ;

sum: power
    | sum[a] SIGN[op] sum[b]    { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | sum[a] TIMES[op] sum[b]   { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | SIGN[op] sum[a] %prec NOT { BUILD($$, node_new(p, NODE_UNARY, $op, $a, NULL)); }
    | NOT[op] sum[a]            { BUILD($$, node_new(p, NODE_UNARY, $op, $a, NULL)); }
    ;

power: operand
    | power[a] POWER[op] exponent[b] { BUILD($$, node_new(p, NODE_BINARY, $op, $a, $b)); }
    | power[a] SUPERSCRIPT[op]       { Node *exponent = NULL;
                                       BUILD(exponent, node_leaf(p, NODE_NUMBER, $op));
                                       BUILD($$, node_new(p, NODE_BINARY, $op, $a, exponent)); }
    | power[a] TRANSPOSE[op]         { BUILD($$, node_new(p, NODE_UNARY, $op, $a, NULL)); }
    ;

exponent: operand
    | SIGN[op] exponent[a] { BUILD($$, node_new(p, NODE_UNARY, $op, $a, NULL)); }
    ;

operand: name
    | matrix
    | NUMBER                              { BUILD($$, node_leaf(p, NODE_NUMBER, $NUMBER)); }
    | IMAGINARY                           { BUILD($$, node_leaf(p, NODE_IMAGINARY, $IMAGINARY)); }
    | STRING                              { BUILD($$, node_leaf(p, NODE_STRING, $STRING)); }
    | LAST                                { BUILD($$, node_leaf(p, NODE_END, $LAST)); }
    | '('[open] expr ')'[close]           { $$ = node_in_parentheses($expr, $open, $close); }
    | '{'[open] arguments '}'[close]      { BUILD($$, WITH_ITEMS(NODE_LIST, $open, NULL, NULL, $arguments, $close)); }
    | operand[a] '(' arguments ')'[close] { BUILD($$, WITH_ITEMS(NODE_CALL, NULL, $a, NULL, $arguments, $close)); }
    | operand[a] '{' arguments '}'[close] { BUILD($$, WITH_ITEMS(NODE_ITEM, NULL, $a, NULL, $arguments, $close)); }
    ;

name: NAME { BUILD($$, node_leaf(p, NODE_NAME, $NAME)); }
    ;

arguments: %empty { $$ = NO_NODES; }
    | generator   { $$ = ONE_NODE($generator); }
    | some_arguments
    ;

some_arguments: argument                  { $$ = ONE_NODE($argument); }
    | some_arguments[before] ',' argument { $$ = nodes_append($before, $argument); }
    ;

argument: expr
    | ':'[op] { BUILD($$, node_leaf(p, NODE_ALL, $op)); }
    ;

generator: expr clauses { BUILD($$, WITH_ITEMS(NODE_GENERATOR, NULL, $expr, NULL, $clauses, NULL)); }
    ;

clauses: over                { $$ = ONE_NODE($over); }
    | clauses[before] clause { $$ = nodes_append($before, $clause); }
    ;

clause: over
    | IF expr { $$ = $expr; }
    ;

matrix: '['[open] ']'[close]    { BUILD($$, WITH_ITEMS(NODE_MATRIX, $open, NULL, NULL, NO_NODES, $close)); }
    | '['[open] rows ']'[close] { BUILD($$, WITH_ITEMS(NODE_MATRIX, $open, NULL, NULL, $rows, $close)); }
    ;

rows: row                  { $$ = ONE_NODE($row); }
    | rows[before] ';' row { $$ = nodes_append($before, $row); }
    ;

row: entries { BUILD($$, WITH_ITEMS(NODE_ROW, NULL, NULL, NULL, $entries, NULL)); }
    ;

entries: entry                  { $$ = ONE_NODE($entry); }
    | entries[before] ',' entry { $$ = nodes_append($before, $entry); }
    ;

entry: expr
    | STAR { BUILD($$, node_leaf(p, NODE_STAR, $STAR)); }
    | SKIP { BUILD($$, node_leaf(p, NODE_SKIP, $SKIP)); }
    ;
