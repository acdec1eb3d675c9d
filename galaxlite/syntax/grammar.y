// The grammar of XQuery 3.1. Every symbol's value is a Syntax node; syntax.h lists the children of each kind.
// No word is reserved: keywords.c asks this automaton what may come next before it calls a name a keyword.

%name lemon_xquery
%token_prefix TOKEN_
%token_type {Syntax *}
%default_type {Syntax *}
%extra_context {Parser *parser}
%stack_size 0
%stack_overflow { memory_exhausted(); }

%include {
#include "galaxlite/syntax/parser.h"

#include <stdlib.h>

#define YYNOERRORRECOVERY 1

#define NODE(kind, first, ...) \
    tree_node(parser, SYNTAX_##kind, (first), (Syntax *[]){__VA_ARGS__}, COUNT_OF(((Syntax *[]){__VA_ARGS__})))
#define LEAF(kind, first) tree_node(parser, SYNTAX_##kind, (first), NULL, 0)
#define LIST(item) NODE(LIST, (item), (item))
#define NO_ITEMS LEAF(LIST, NULL)
#define PAIR(first, second) NODE(PAIR, (first), (first), (second))
#define ADD(list, item) tree_add(parser, (list), (item))
#define CHAIN(kind, left, right) tree_chain(parser, SYNTAX_##kind, (left), (right))
#define RELABEL(kind, first, list) tree_relabel(parser, SYNTAX_##kind, (first), (list))
}

%code {
void automaton_open(Parser *parser) { parser->automaton = lemon_xqueryAlloc(memory_alloc, parser); }
void automaton_feed(Parser *parser, Syntax *token) { lemon_xquery(parser->automaton, token->token, token); }
void automaton_close(Parser *parser) { lemon_xqueryFree(parser->automaton, memory_free); }
int automaton_token_count(void) { return YYNTOKEN; }

/* Plays out the reductions that the token would cause, on states alone. Those that it would push are kept
 * aside; only empty rules make that stack grow, and few of them can follow each other. */
bool automaton_accepts(const Parser *parser, int token) {
    const yyStackEntry *kept = ((const yyParser *)parser->automaton)->yytos;
    YYACTIONTYPE pushed[16];
    size_t pushed_count = 0;
    for (;;) {
        const YYACTIONTYPE state = pushed_count ? pushed[pushed_count - 1] : kept->stateno;
        const YYACTIONTYPE action = yy_find_shift_action((YYCODETYPE)token, state);
        if (action < YY_MIN_REDUCE)
            return action <= YY_MAX_SHIFTREDUCE || action == YY_ACCEPT_ACTION;
        const int rule = action - YY_MIN_REDUCE;
        for (int popped = 0; popped < -yyRuleInfoNRhs[rule]; popped++) {
            if (pushed_count)
                pushed_count--;
            else
                kept--;
        }
        const YYACTIONTYPE below = pushed_count ? pushed[pushed_count - 1] : kept->stateno;
        assert(pushed_count < COUNT_OF(pushed));
        pushed[pushed_count++] = yy_find_reduce_action(below, yyRuleInfoLhs[rule]);
    }
}
}

// After a lone slash `*` is a step, and after an item type `*`, `+` and `?` are occurrence indicators.
%nonassoc SHORTER_READING.
%nonassoc STAR PLUS QUESTION.

goal ::= START_MODULE module(M).     { parser->result = M; }
goal ::= START_EXPRESSION expr(E).   { parser->result = E; }
goal ::= START_SIGNATURE(S) LEFT_PAREN types_opt(P) RIGHT_PAREN AS sequence_type(T).
    { parser->result = NODE(FUNCTION_TEST, S, NO_ITEMS, P, T); }

// Modules and the prolog

module(R) ::= version(V) prolog(P) expr(E).  { R = NODE(MODULE, E, V, NULL, P, E); }
module(R) ::= version(V) MODULE(M) NAMESPACE namespace_binding(N) SEMICOLON prolog(P).
    { R = NODE(MODULE, M, V, N, P, NULL); }

version(R) ::= .                                                         { R = NULL; }
version(R) ::= XQUERY(X) VERSION STRING(V) SEMICOLON.                    { R = NODE(VERSION, X, V, NULL); }
version(R) ::= XQUERY(X) ENCODING STRING(E) SEMICOLON.                   { R = NODE(VERSION, X, NULL, E); }
version(R) ::= XQUERY(X) VERSION STRING(V) ENCODING STRING(E) SEMICOLON. { R = NODE(VERSION, X, V, E); }

prolog(R) ::= .                                   { R = NO_ITEMS; }
prolog(R) ::= prolog(P) declaration(D) SEMICOLON. { R = ADD(P, checked_declaration(parser, P, D)); }

namespace_binding(R) ::= NCNAME(P) EQUALS STRING(U). { R = NODE(NAMESPACE_BINDING, P, P, U); }

declaration(R) ::= DECLARE NAMESPACE namespace_binding(N). { R = N; }
declaration(R) ::= DECLARE(D) DEFAULT ELEMENT|FUNCTION(K) NAMESPACE STRING(U).
    { R = NODE(DEFAULT_NAMESPACE, D, K, U); }
declaration(R) ::= DECLARE(D) BOUNDARY_SPACE|CONSTRUCTION(K) PRESERVE|STRIP(V). { R = NODE(SETTER, D, K, V, NULL); }
declaration(R) ::= DECLARE(D) DEFAULT COLLATION(K) STRING(V).                   { R = NODE(SETTER, D, K, V, NULL); }
declaration(R) ::= DECLARE(D) BASE_URI(K) STRING(V).                            { R = NODE(SETTER, D, K, V, NULL); }
declaration(R) ::= DECLARE(D) ORDERING(K) ORDERING_MODE(V).                     { R = NODE(SETTER, D, K, V, NULL); }
declaration(R) ::= DECLARE(D) DEFAULT ORDER(K) EMPTY EMPTY_PLACE(V).            { R = NODE(SETTER, D, K, V, NULL); }
declaration(R) ::= DECLARE(D) COPY_NAMESPACES(K) PRESERVE|NO_PRESERVE(P) COMMA INHERIT_MODE(I).
    { R = NODE(SETTER, D, K, P, I); }
declaration(R) ::= DECLARE(D) DECIMAL_FORMAT name(N) decimal_properties(P). { R = NODE(DECIMAL_FORMAT, D, N, P); }
declaration(R) ::= DECLARE(D) DEFAULT DECIMAL_FORMAT decimal_properties(P). { R = NODE(DECIMAL_FORMAT, D, NULL, P); }
declaration(R) ::= IMPORT(I) SCHEMA schema_prefix(P) STRING(U) locations_opt(L). { R = NODE(SCHEMA_IMPORT, I, P, U, L); }
declaration(R) ::= IMPORT(I) MODULE import_prefix(P) STRING(U) locations_opt(L). { R = NODE(MODULE_IMPORT, I, P, U, L); }
declaration(R) ::= DECLARE(D) OPTION name(N) STRING(V). { R = NODE(OPTION, D, N, V); }

declaration(R) ::= DECLARE(D) annotations_opt(A) VARIABLE typed_variable(V) ASSIGN single(E).
    { R = NODE(GLOBAL, D, A, V, NULL, E); }
declaration(R) ::= DECLARE(D) annotations_opt(A) VARIABLE typed_variable(V) EXTERNAL(X) default_value(E).
    { R = NODE(GLOBAL, D, A, V, X, E); }
declaration(R) ::= DECLARE(D) CONTEXT ITEM context_type(T) ASSIGN single(E).
    { R = NODE(CONTEXT_ITEM_DECLARATION, D, T, NULL, E); }
declaration(R) ::= DECLARE(D) CONTEXT ITEM context_type(T) EXTERNAL(X) default_value(E).
    { R = NODE(CONTEXT_ITEM_DECLARATION, D, T, X, E); }
declaration(R) ::= DECLARE(D) annotations_opt(A) FUNCTION function_name(N) parameter_list(P) type_opt(T) function_body(B).
    { R = NODE(FUNCTION, D, A, N, P, T, B); }

decimal_properties(R) ::= .                                                     { R = NO_ITEMS; }
decimal_properties(R) ::= decimal_properties(L) DECIMAL_PROPERTY(P) EQUALS STRING(V). { R = ADD(L, PAIR(P, V)); }

import_prefix(R) ::= .                             { R = NULL; }
import_prefix(R) ::= NAMESPACE NCNAME(P) EQUALS.   { R = P; }
schema_prefix(R) ::= import_prefix(R).
schema_prefix(R) ::= DEFAULT(R) ELEMENT NAMESPACE.

locations_opt(R) ::= .                         { R = NO_ITEMS; }
locations_opt(R) ::= AT locations(L).          { R = L; }
locations(R) ::= STRING(U).                    { R = LIST(U); }
locations(R) ::= locations(L) COMMA STRING(U). { R = ADD(L, U); }

default_value(R) ::= .                 { R = NULL; }
default_value(R) ::= ASSIGN single(E). { R = E; }
context_type(R) ::= .                  { R = NULL; }
context_type(R) ::= AS item_type(T).   { R = T; }
function_body(R) ::= EXTERNAL.         { R = NULL; }
function_body(R) ::= enclosed(R).

parameter_list(R) ::= LEFT_PAREN RIGHT_PAREN.               { R = NO_ITEMS; }
parameter_list(R) ::= LEFT_PAREN parameters(P) RIGHT_PAREN. { R = P; }
parameters(R) ::= typed_variable(V).                        { R = LIST(V); }
parameters(R) ::= parameters(L) COMMA typed_variable(V).    { R = ADD(L, V); }

// Only an annotation's name has a meaning here.
annotations_opt(R) ::= .                         { R = NO_ITEMS; }
annotations_opt(R) ::= annotations(R).
annotations(R) ::= annotation(A).                { R = LIST(A); }
annotations(R) ::= annotations(L) annotation(A). { R = ADD(L, A); }
annotation(R) ::= PERCENT name(N).                                 { R = N; }
annotation(R) ::= PERCENT name(N) LEFT_PAREN literals RIGHT_PAREN. { R = N; }
literals ::= literal.
literals ::= literals COMMA literal.

// Names and variables

name(R) ::= NCNAME|QNAME(R).
function_name(R) ::= name(N). { R = checked_function_name(parser, N); }
name_test(R) ::= name(R).
name_test(R) ::= STAR|WILDCARD(R).

variable(R) ::= DOLLAR(D) name(N).                   { R = NODE(VARIABLE, D, N, NULL); }
typed_variable(R) ::= DOLLAR(D) name(N) type_opt(T). { R = NODE(VARIABLE, D, N, T); }
variable_opt(R) ::= .                                { R = NULL; }
variable_opt(R) ::= variable(R).

// Expressions

expr(R) ::= single(R).
expr(R) ::= expr(L) COMMA single(E). { R = CHAIN(SEQUENCE, L, E); }
expr_opt(R) ::= .                    { R = NULL; }
expr_opt(R) ::= expr(R).

enclosed(R) ::= LEFT_BRACE(B) expr_opt(E) RIGHT_BRACE.      { R = NODE(ENCLOSED, B, E); }
parenthesized(R) ::= LEFT_PAREN(P) expr_opt(E) RIGHT_PAREN. { R = NODE(ENCLOSED, P, E); }

single(R) ::= or(R).
single(R) ::= clauses(C) RETURN single(E).                                    { R = NODE(FLWOR, C, C, E); }
single(R) ::= QUANTIFIER(Q) quantified_bindings(B) SATISFIES single(E).       { R = NODE(QUANTIFIED, Q, Q, B, E); }
single(R) ::= IF(I) LEFT_PAREN expr(C) RIGHT_PAREN THEN single(T) ELSE single(E). { R = NODE(IF, I, C, T, E); }
single(R) ::= SWITCH(S) LEFT_PAREN expr(E) RIGHT_PAREN switch_cases(C) DEFAULT RETURN single(D).
    { R = NODE(SWITCH, S, E, C, D); }
single(R) ::= TYPESWITCH(S) LEFT_PAREN expr(E) RIGHT_PAREN type_cases(C) default_case(D).
    { R = NODE(TYPESWITCH, S, E, ADD(C, D)); }
single(R) ::= TRY(T) enclosed(B) catches(C). { R = NODE(TRY, T, B, C); }

quantified_bindings(R) ::= typed_variable(V) IN single(E).                              { R = LIST(PAIR(V, E)); }
quantified_bindings(R) ::= quantified_bindings(L) COMMA typed_variable(V) IN single(E). { R = ADD(L, PAIR(V, E)); }

switch_cases(R) ::= switch_case(C).                   { R = LIST(C); }
switch_cases(R) ::= switch_cases(L) switch_case(C).   { R = ADD(L, C); }
switch_case(R) ::= switch_values(V) RETURN single(E). { R = PAIR(V, E); }
switch_values(R) ::= CASE single(E).                  { R = LIST(E); }
switch_values(R) ::= switch_values(L) CASE single(E). { R = ADD(L, E); }

type_cases(R) ::= type_case(C).                                          { R = LIST(C); }
type_cases(R) ::= type_cases(L) type_case(C).                            { R = ADD(L, C); }
type_case(R) ::= CASE(C) type_union(T) RETURN single(E).                 { R = NODE(TYPE_CASE, C, NULL, T, E); }
type_case(R) ::= CASE(C) variable(V) AS type_union(T) RETURN single(E).  { R = NODE(TYPE_CASE, C, V, T, E); }
default_case(R) ::= DEFAULT(D) variable_opt(V) RETURN single(E).         { R = NODE(TYPE_CASE, D, V, NULL, E); }
type_union(R) ::= sequence_type(T).                                      { R = LIST(T); }
type_union(R) ::= type_union(L) BAR sequence_type(T).                    { R = ADD(L, T); }

catches(R) ::= catch(C).                             { R = LIST(C); }
catches(R) ::= catches(L) catch(C).                  { R = ADD(L, C); }
catch(R) ::= CATCH error_tests(T) enclosed(E).       { R = PAIR(T, E); }
error_tests(R) ::= name_test(T).                     { R = LIST(T); }
error_tests(R) ::= error_tests(L) BAR name_test(T).  { R = ADD(L, T); }

// FLWOR

clauses(R) ::= first_clause(C).      { R = LIST(C); }
clauses(R) ::= clauses(L) clause(C). { R = ADD(L, C); }

first_clause(R) ::= FOR(F) for_bindings(B). { R = RELABEL(LIST, F, B); }
first_clause(R) ::= LET(L) let_bindings(B). { R = RELABEL(LIST, L, B); }
first_clause(R) ::= FOR(F) WINDOW_KIND(K) WINDOW typed_variable(V) IN single(E) START window_edge(S).
    { R = NODE(WINDOW, F, K, V, E, S, NULL, NULL); }
first_clause(R) ::= FOR(F) WINDOW_KIND(K) WINDOW typed_variable(V) IN single(E) START window_edge(S)
                    only_opt(O) END window_edge(Z).
    { R = NODE(WINDOW, F, K, V, E, S, O, Z); }

clause(R) ::= first_clause(R).
clause(R) ::= WHERE(W) single(E).               { R = NODE(WHERE, W, E); }
clause(R) ::= COUNT(C) variable(V).             { R = NODE(COUNT, C, V); }
clause(R) ::= GROUP(G) BY group_keys(K).        { R = RELABEL(GROUP_BY, G, K); }
clause(R) ::= ORDER(O) BY order_keys(K).        { R = RELABEL(ORDER_BY, O, K); }
clause(R) ::= STABLE(S) ORDER BY order_keys(K). { R = RELABEL(ORDER_BY, S, K); }

for_bindings(R) ::= for_binding(B).                       { R = LIST(B); }
for_bindings(R) ::= for_bindings(L) COMMA for_binding(B). { R = ADD(L, B); }
for_binding(R) ::= typed_variable(V) allowing_opt(A) position_opt(P) IN single(E). { R = NODE(FOR, V, V, A, P, E); }
allowing_opt(R) ::= .                 { R = NULL; }
allowing_opt(R) ::= ALLOWING(R) EMPTY.
position_opt(R) ::= .                 { R = NULL; }
position_opt(R) ::= AT variable(V).   { R = V; }

let_bindings(R) ::= let_binding(B).                       { R = LIST(B); }
let_bindings(R) ::= let_bindings(L) COMMA let_binding(B). { R = ADD(L, B); }
let_binding(R) ::= typed_variable(V) ASSIGN single(E).    { R = NODE(LET, V, V, E); }

window_edge(R) ::= variable_opt(I) position_opt(P) previous_opt(B) next_opt(A) WHEN(W) single(E).
    { R = NODE(WINDOW_EDGE, W, I, P, B, A, E); }
previous_opt(R) ::= .                     { R = NULL; }
previous_opt(R) ::= PREVIOUS variable(V). { R = V; }
next_opt(R) ::= .                         { R = NULL; }
next_opt(R) ::= NEXT variable(V).         { R = V; }
only_opt(R) ::= .                         { R = NULL; }
only_opt(R) ::= ONLY(R).

group_keys(R) ::= group_key(K).                                       { R = LIST(K); }
group_keys(R) ::= group_keys(L) COMMA group_key(K).                   { R = ADD(L, K); }
group_key(R) ::= variable(V) collation_opt(C).                        { R = NODE(GROUP_KEY, V, V, NULL, C); }
group_key(R) ::= typed_variable(V) ASSIGN single(E) collation_opt(C). { R = NODE(GROUP_KEY, V, V, E, C); }

order_keys(R) ::= order_key(K).                     { R = LIST(K); }
order_keys(R) ::= order_keys(L) COMMA order_key(K). { R = ADD(L, K); }
order_key(R) ::= single(E) direction_opt(D) empty_place_opt(P) collation_opt(C). { R = NODE(ORDER_KEY, E, E, D, P, C); }
direction_opt(R) ::= .                       { R = NULL; }
direction_opt(R) ::= DIRECTION(R).
empty_place_opt(R) ::= .                     { R = NULL; }
empty_place_opt(R) ::= EMPTY EMPTY_PLACE(P). { R = P; }
collation_opt(R) ::= .                       { R = NULL; }
collation_opt(R) ::= COLLATION STRING(U).    { R = U; }

// Operators, from the loosest to the tightest

or(R) ::= and(R).
or(R) ::= or(L) OR and(E).          { R = CHAIN(OR, L, E); }
and(R) ::= comparison(R).
and(R) ::= and(L) AND comparison(E). { R = CHAIN(AND, L, E); }
comparison(R) ::= concat(R).
comparison(R) ::= concat(L) EQUALS|LESS|GENERAL_COMPARISON|VALUE_COMPARISON|NODE_COMPARISON(O) concat(E).
    { R = NODE(BINARY, L, L, O, E); }
concat(R) ::= range(R).
concat(R) ::= concat(L) DOUBLE_BAR range(E).                   { R = CHAIN(CONCAT, L, E); }
range(R) ::= sum(R).
range(R) ::= sum(L) TO(O) sum(E).                              { R = NODE(BINARY, L, L, O, E); }
sum(R) ::= product(R).
sum(R) ::= sum(L) PLUS|MINUS(O) product(E).                    { R = NODE(BINARY, L, L, O, E); }
product(R) ::= union(R).
product(R) ::= product(L) STAR|DIVISION(O) union(E).           { R = NODE(BINARY, L, L, O, E); }
union(R) ::= intersection(R).
union(R) ::= union(L) UNION|BAR(O) intersection(E).            { R = NODE(BINARY, L, L, O, E); }
intersection(R) ::= instance(R).
intersection(R) ::= intersection(L) INTERSECT|EXCEPT(O) instance(E). { R = NODE(BINARY, L, L, O, E); }
instance(R) ::= treat(R).
instance(R) ::= treat(E) INSTANCE(O) OF sequence_type(T).      { R = NODE(TYPE_CHECK, E, E, O, T); }
treat(R) ::= castable(R).
treat(R) ::= castable(E) TREAT(O) AS sequence_type(T).         { R = NODE(TYPE_CHECK, E, E, O, T); }
castable(R) ::= cast(R).
castable(R) ::= cast(E) CASTABLE(O) AS name(T) question_opt(Q). { R = NODE(CAST, E, E, O, T, Q); }
cast(R) ::= arrow(R).
cast(R) ::= arrow(E) CAST(O) AS name(T) question_opt(Q).       { R = NODE(CAST, E, E, O, T, Q); }
question_opt(R) ::= .                                          { R = NULL; }
question_opt(R) ::= QUESTION(R).

arrow(R) ::= unary(R).
arrow(R) ::= arrow(E) ARROW name(F) argument_list(A).          { R = tree_arrow_call(parser, SYNTAX_CALL, E, F, A); }
arrow(R) ::= arrow(E) ARROW arrow_target(F) argument_list(A).  { R = tree_arrow_call(parser, SYNTAX_DYNAMIC_CALL, E, F, A); }
arrow_target(R) ::= reference(R).
arrow_target(R) ::= parenthesized(R).

unary(R) ::= PLUS|MINUS(O) unary(E).                            { R = NODE(UNARY, O, O, E); }
unary(R) ::= VALIDATE(V) validation LEFT_BRACE expr RIGHT_BRACE. { R = LEAF(VALIDATE, V); }
unary(R) ::= pragmas(P) enclosed(E).                            { R = NODE(EXTENSION, P, P, E); }
unary(R) ::= simple_map(R).
validation ::= .
validation ::= VALIDATION_MODE.
validation ::= TYPE name.
pragmas(R) ::= PRAGMA(P).            { R = LIST(P); }
pragmas(R) ::= pragmas(L) PRAGMA(P). { R = ADD(L, P); }

// Paths

simple_map(R) ::= path(R).
simple_map(R) ::= simple_map(L) BANG(O) path(E).     { R = NODE(PATH, L, L, O, E); }
path(R) ::= SLASH(S). [SHORTER_READING]              { R = LEAF(ROOT, S); }
path(R) ::= steps(R).
steps(R) ::= step(R).
steps(R) ::= SLASH(O) step(E).                       { R = NODE(PATH, O, LEAF(ROOT, O), O, E); }
steps(R) ::= DOUBLE_SLASH(O) step(E).                { R = NODE(PATH, O, LEAF(ROOT, O), O, E); }
steps(R) ::= steps(L) SLASH|DOUBLE_SLASH(O) step(E). { R = NODE(PATH, L, L, O, E); }

step(R) ::= postfix(R).
step(R) ::= node_test(T) predicates(P).                      { R = NODE(STEP, T, NULL, T, P); }
step(R) ::= AT_SIGN(A) node_test(T) predicates(P).           { R = NODE(STEP, A, A, T, P); }
step(R) ::= AXIS(A) DOUBLE_COLON node_test(T) predicates(P). { R = NODE(STEP, A, A, T, P); }
step(R) ::= DOUBLE_DOT(D) predicates(P).                     { R = tree_parent_step(parser, D, P); }
node_test(R) ::= name_test(R).
node_test(R) ::= kind_test(R).
predicates(R) ::= .                                                 { R = NO_ITEMS; }
predicates(R) ::= predicates(L) LEFT_BRACKET expr(E) RIGHT_BRACKET. { R = ADD(L, E); }

postfix(R) ::= primary(R).
postfix(R) ::= postfix(E) LEFT_BRACKET expr(P) RIGHT_BRACKET. { R = NODE(FILTER, E, E, P); }
postfix(R) ::= postfix(E) argument_list(A).                   { R = NODE(DYNAMIC_CALL, E, E, A); }
postfix(R) ::= postfix(E) QUESTION key(K).                    { R = NODE(LOOKUP, E, E, K); }
key(R) ::= NCNAME|INTEGER|STAR(R).
key(R) ::= parenthesized(R).

argument_list(R) ::= LEFT_PAREN RIGHT_PAREN.              { R = NO_ITEMS; }
argument_list(R) ::= LEFT_PAREN arguments(A) RIGHT_PAREN. { R = A; }
arguments(R) ::= argument(A).                             { R = LIST(A); }
arguments(R) ::= arguments(L) COMMA argument(A).          { R = ADD(L, A); }
argument(R) ::= single(R).
argument(R) ::= QUESTION(R).

// Primary expressions

literal(R) ::= STRING|INTEGER|NUMBER(R).
reference(R) ::= DOLLAR(D) name(N). { R = NODE(REFERENCE, D, N); }

primary(R) ::= literal(R).
primary(R) ::= reference(R).
primary(R) ::= parenthesized(R).
primary(R) ::= direct_node(R).
primary(R) ::= DOT(D).                    { R = LEAF(CONTEXT_ITEM, D); }
primary(R) ::= QUESTION(Q) key(K).        { R = NODE(LOOKUP, Q, NULL, K); }
primary(R) ::= ORDERING_MODE enclosed(E). { R = E; }
primary(R) ::= function_name(N) argument_list(A).  { R = NODE(CALL, N, N, A); }
primary(R) ::= function_name(N) HASH INTEGER(A).   { R = NODE(NAMED_FUNCTION, N, N, A); }
primary(R) ::= annotations_opt(A) FUNCTION(F) parameter_list(P) type_opt(T) enclosed(B).
    { R = NODE(FUNCTION, F, A, NULL, P, T, B); }

primary(R) ::= MAP(M) LEFT_BRACE RIGHT_BRACE.             { R = LEAF(MAP, M); }
primary(R) ::= MAP(M) LEFT_BRACE entries(E) RIGHT_BRACE.  { R = RELABEL(MAP, M, E); }
primary(R) ::= LEFT_BRACKET(B) RIGHT_BRACKET.             { R = LEAF(SQUARE_ARRAY, B); }
primary(R) ::= LEFT_BRACKET(B) members(M) RIGHT_BRACKET.  { R = RELABEL(SQUARE_ARRAY, B, M); }
primary(R) ::= ARRAY(A) enclosed(E).                      { R = NODE(CURLY_ARRAY, A, E); }
entries(R) ::= single(K) COLON single(V).                  { R = PAIR(K, V); }
entries(R) ::= entries(L) COMMA single(K) COLON single(V). { R = ADD(ADD(L, K), V); }
members(R) ::= single(E).                                  { R = LIST(E); }
members(R) ::= members(L) COMMA single(E).                 { R = ADD(L, E); }

primary(R) ::= TEMPLATE_OPEN(T) parts(P) TEMPLATE_CLOSE. { R = RELABEL(STRING_CONSTRUCTOR, T, P); }
parts(R) ::= .                       { R = NO_ITEMS; }
parts(R) ::= parts(L) CHARACTERS(C). { R = ADD(L, C); }
parts(R) ::= parts(L) enclosed(E).   { R = ADD(L, E); }

// Node constructors

primary(R) ::= DOCUMENT|TEXT|COMMENT(K) enclosed(E).                    { R = NODE(COMPUTED_NODE, K, K, NULL, E); }
primary(R) ::= ELEMENT(K) node_name(N) enclosed(E).                     { R = NODE(COMPUTED_NODE, K, K, N, E); }
primary(R) ::= ATTRIBUTE(K) node_name(N) enclosed(E).                   { R = NODE(COMPUTED_NODE, K, K, N, E); }
primary(R) ::= PROCESSING_INSTRUCTION(K) target(N) enclosed(E).         { R = NODE(COMPUTED_NODE, K, K, N, E); }
primary(R) ::= NAMESPACE(K) NCNAME(N) enclosed(E).                      { R = NODE(COMPUTED_NODE, K, K, N, E); }
primary(R) ::= NAMESPACE(K) enclosed(N) enclosed(E).                    { R = NODE(COMPUTED_NODE, K, K, N, E); }
node_name(R) ::= QNAME(R).
node_name(R) ::= target(R).
target(R) ::= NCNAME(R).
target(R) ::= LEFT_BRACE(B) expr(E) RIGHT_BRACE. { R = NODE(ENCLOSED, B, E); }

direct_node(R) ::= DIRECT_COMMENT|DIRECT_INSTRUCTION(R).
direct_node(R) ::= TAG_OPEN(T) attributes(A) EMPTY_TAG_CLOSE.                { R = NODE(DIRECT_ELEMENT, T, T, A, NULL, NULL); }
direct_node(R) ::= TAG_OPEN(T) attributes(A) TAG_CLOSE contents(C) END_TAG(Z). { R = NODE(DIRECT_ELEMENT, T, T, A, C, Z); }
attributes(R) ::= .                                                          { R = NO_ITEMS; }
attributes(R) ::= attributes(L) ATTRIBUTE_OPEN(N) parts(P) ATTRIBUTE_CLOSE.  { R = ADD(L, PAIR(N, P)); }
contents(R) ::= .                           { R = NO_ITEMS; }
contents(R) ::= contents(L) CHARACTERS(C).  { R = ADD(L, C); }
contents(R) ::= contents(L) enclosed(E).    { R = ADD(L, E); }
contents(R) ::= contents(L) direct_node(N). { R = ADD(L, N); }

// Types

type_opt(R) ::= .                    { R = NULL; }
type_opt(R) ::= AS sequence_type(T). { R = T; }
types_opt(R) ::= .                   { R = NO_ITEMS; }
types_opt(R) ::= types(R).
types(R) ::= sequence_type(T).                { R = LIST(T); }
types(R) ::= types(L) COMMA sequence_type(T). { R = ADD(L, T); }

sequence_type(R) ::= EMPTY_SEQUENCE(E) LEFT_PAREN RIGHT_PAREN. { R = NODE(SEQUENCE_TYPE, E, NULL, NULL); }
sequence_type(R) ::= item_type(T). [SHORTER_READING]           { R = NODE(SEQUENCE_TYPE, T, T, NULL); }
sequence_type(R) ::= item_type(T) STAR|PLUS|QUESTION(O).       { R = NODE(SEQUENCE_TYPE, T, T, O); }

item_type(R) ::= name(R).
item_type(R) ::= kind_test(R).
item_type(R) ::= LEFT_PAREN item_type(T) RIGHT_PAREN.                          { R = T; }
item_type(R) ::= ITEM(I) LEFT_PAREN RIGHT_PAREN.                               { R = LEAF(ANY_ITEM, I); }
item_type(R) ::= MAP(M) LEFT_PAREN STAR RIGHT_PAREN.                           { R = NODE(MAP_TEST, M, NULL, NULL); }
item_type(R) ::= MAP(M) LEFT_PAREN name(K) COMMA sequence_type(T) RIGHT_PAREN. { R = NODE(MAP_TEST, M, K, T); }
item_type(R) ::= ARRAY(A) LEFT_PAREN STAR RIGHT_PAREN.                         { R = NODE(ARRAY_TEST, A, NULL); }
item_type(R) ::= ARRAY(A) LEFT_PAREN sequence_type(T) RIGHT_PAREN.             { R = NODE(ARRAY_TEST, A, T); }
item_type(R) ::= annotations_opt(A) FUNCTION(F) LEFT_PAREN STAR RIGHT_PAREN.
    { R = NODE(FUNCTION_TEST, F, A, NULL, NULL); }
item_type(R) ::= annotations_opt(A) FUNCTION(F) LEFT_PAREN types_opt(P) RIGHT_PAREN AS sequence_type(T).
    { R = NODE(FUNCTION_TEST, F, A, P, T); }

kind_test(R) ::= element_test(R).
kind_test(R) ::= PLAIN_KIND(K) LEFT_PAREN RIGHT_PAREN.                         { R = NODE(KIND_TEST, K, K, NULL, NULL); }
kind_test(R) ::= DOCUMENT_NODE(K) LEFT_PAREN RIGHT_PAREN.                      { R = NODE(KIND_TEST, K, K, NULL, NULL); }
kind_test(R) ::= DOCUMENT_NODE(K) LEFT_PAREN element_test(E) RIGHT_PAREN.      { R = NODE(KIND_TEST, K, K, E, NULL); }
kind_test(R) ::= PROCESSING_INSTRUCTION(K) LEFT_PAREN RIGHT_PAREN.             { R = NODE(KIND_TEST, K, K, NULL, NULL); }
kind_test(R) ::= PROCESSING_INSTRUCTION(K) LEFT_PAREN NCNAME|STRING(N) RIGHT_PAREN. { R = NODE(KIND_TEST, K, K, N, NULL); }
kind_test(R) ::= ATTRIBUTE(K) LEFT_PAREN RIGHT_PAREN.                          { R = NODE(KIND_TEST, K, K, NULL, NULL); }
kind_test(R) ::= ATTRIBUTE(K) LEFT_PAREN name_or_star(N) RIGHT_PAREN.          { R = NODE(KIND_TEST, K, K, N, NULL); }
kind_test(R) ::= ATTRIBUTE(K) LEFT_PAREN name_or_star(N) COMMA name(T) RIGHT_PAREN. { R = NODE(KIND_TEST, K, K, N, T); }
kind_test(R) ::= SCHEMA_ATTRIBUTE(K) LEFT_PAREN name(N) RIGHT_PAREN.           { R = NODE(KIND_TEST, K, K, N, NULL); }

element_test(R) ::= ELEMENT(K) LEFT_PAREN RIGHT_PAREN.                         { R = NODE(KIND_TEST, K, K, NULL, NULL); }
element_test(R) ::= ELEMENT(K) LEFT_PAREN name_or_star(N) RIGHT_PAREN.         { R = NODE(KIND_TEST, K, K, N, NULL); }
element_test(R) ::= ELEMENT(K) LEFT_PAREN name_or_star(N) COMMA name(T) question_opt RIGHT_PAREN.
    { R = NODE(KIND_TEST, K, K, N, T); }
element_test(R) ::= SCHEMA_ELEMENT(K) LEFT_PAREN name(N) RIGHT_PAREN.          { R = NODE(KIND_TEST, K, K, N, NULL); }
name_or_star(R) ::= name(R).
name_or_star(R) ::= STAR(R).
