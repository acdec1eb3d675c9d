/* grammar.y: one PADS declaration. C is only matched as balanced runs of tokens. */

%name description_parser
%token_prefix TERMINAL_
%token_type {const Token *}
%default_type {Tokens}
%extra_context {Builder *builder}
%stack_size 500
%stack_overflow { builder->is_too_deep = true; }

%include {
#include "padsc/syntax/builder.h"

#define NO_TOKENS ((Tokens){0})
#define NO_ARGUMENTS ((Expressions){0})
}

%code {
/* Follows the reductions that the terminal would cause, without running them. */
bool description_parser_accepts(const void *parser, int terminal) {
    const yyParser *lemon = parser;
    const yyStackEntry *kept = lemon->yytos;
    YYACTIONTYPE pushed[8], action = kept->stateno;
    size_t pushed_count = 0;
    while ((action = yy_find_shift_action((YYCODETYPE)terminal, action)) >= YY_MIN_REDUCE) {
        const int rule = action - YY_MIN_REDUCE;
        for (int popped = 0; popped > yyRuleInfoNRhs[rule]; popped--) {
            if (pushed_count)
                pushed_count--;
            else
                kept--;
        }
        action = yy_find_reduce_action(pushed_count ? pushed[pushed_count - 1] : kept->stateno, yyRuleInfoLhs[rule]);
        pushed[pushed_count++] = action;
    }
    return action <= YY_MAX_SHIFTREDUCE || action == YY_ACCEPT_ACTION;
}

bool description_parser_back_up(void *parser, int terminal) {
    yyParser *lemon = parser;
    while (!description_parser_accepts(parser, terminal)) {
        if (lemon->yytos == lemon->yystack)
            return false;
        yy_pop_parser_stack(lemon);
    }
    return true;
}
}

declaration ::= marks type.
declaration ::= PCHARCLASS NAME(N) LBRACE expression(E) RBRACE. { build_charclass(builder, N, E); }
declaration ::= PSELECT NAME LARGS NAME NAME RARGS LBRACE expression RBRACE. { builder->type = NULL; }

marks ::= .
marks ::= marks PSOURCE. { builder->type->is_source = true; }
marks ::= marks PRECORD. { builder->type->is_record = true; }
marks ::= marks PTRANSPARENT. { builder->type->is_transparent = true; }
marks ::= marks PUNTYPED. { builder->type->is_untyped = true; }

head ::= type_name.
head ::= type_name LARGS formals RARGS.
type_name ::= NAME(N). { build_name(builder, N); }
formals ::= expression(E). { build_formal(builder, E); }
formals ::= formals COMMA expression(E). { build_formal(builder, E); }

%type use {TypeUse}
use(A) ::= NAME(N) optional_arguments(L). { A = build_use(builder, tokens_through(N, N), L); }

%type optional_arguments {Expressions}
%type arguments {Expressions}
%type argument_list {Expressions}
optional_arguments(A) ::= . { A = NO_ARGUMENTS; }
optional_arguments(A) ::= arguments(A).
arguments(A) ::= LARGS argument_list(L) RARGS. { A = L; }
argument_list(A) ::= argument(E). { A = build_argument(builder, NO_ARGUMENTS, E); }
argument_list(A) ::= argument_list(L) COMMA argument(E). { A = build_argument(builder, L, E); }
argument(A) ::= expression(A).
argument(A) ::= PRE expression(E). { A = E; }

/* Structs and unions */

type ::= compound.
type ::= PRECUR compound. { builder->type->is_body = true; }
type ::= PRECUR head. { builder->type->kind = TYPE_RECUR; }

compound ::= struct_word head open members RBRACE where.
compound ::= union_word head open members RBRACE where.
compound ::= union_word head open switch open arms RBRACE RBRACE where.

struct_word ::= PSTRUCT. { builder->type->kind = TYPE_STRUCT; }
struct_word ::= PALTERNATES. { builder->type->kind = TYPE_ALTERNATES; }
union_word ::= longest PUNION. { builder->type->kind = TYPE_UNION; }
longest ::= .
longest ::= PLONGEST. { builder->type->is_longest = true; }
open ::= LBRACE(B). { build_member_start(builder, B + 1); }

switch ::= PSWITCH LPAREN expression(E) RPAREN. { builder->type->selector = build_expression(builder, E); }
arms ::= arm.
arms ::= arms arm.
arm ::= label COLON member.
arm ::= skipped.
label ::= PCASE expression(E). { builder->member.case_label = build_expression(builder, E); }
label ::= PDEFAULT.

members ::= member.
members ::= members member.
member ::= member_body SEMICOLON(S). { build_member_end(builder, S); }
member ::= skipped.
/* The driver sends this in place of a member that has a mistake, with the token after that member. */
skipped ::= SKIPPED(T). { build_member_start(builder, T); }

member_body ::= field.
member_body ::= qualifiers field.
member_body ::= PCOMPUTE computed.
member_body ::= PCOMPUTE POMIT computed. { builder->member.is_omitted = true; }
member_body ::= qualifiers PCOMPUTE computed.
member_body ::= PDEFAULT computed. { builder->member.is_omitted = true; }
member_body ::= PEMPTY. { builder->member.kind = MEMBER_COMPUTED; }
member_body ::= plain_literal(L). { build_literal_member(builder, NULL, L); }
member_body ::= qualifiers plain_literal(L). { build_literal_member(builder, NULL, L); }
member_body ::= NAME(N) PFROM LPAREN literal(L) RPAREN. { build_literal_member(builder, N, L); }

qualifiers ::= qualifier.
qualifiers ::= qualifiers qualifier.
qualifier ::= POMIT. { builder->member.is_omitted = true; }
qualifier ::= PENDIAN. { builder->member.is_endian = true; }
qualifier ::= PKEY. { builder->member.is_key = true; }
qualifier ::= POPT(T). { builder->option_mark = T; }

field ::= use(U) NAME(N) member_test. { build_field(builder, U, N); }
field ::= use(U) NAME(N) COLON(C) cases. { build_cases(builder, C); build_field(builder, U, N); }
field ::= use(U) size NAME(N) optional_clauses. { build_field(builder, U, N); }

computed ::= words(W) NAME(N) ASSIGN expression(E) member_test. { build_computed(builder, W, NO_ARGUMENTS, N, E); }
computed ::= words(W) arguments(L) NAME(N) ASSIGN expression(E) member_test. { build_computed(builder, W, L, N, E); }
words(A) ::= NAME(N). { A = tokens_through(N, N); }
words(A) ::= words(W) NAME(T). { A = tokens_through(W.first, T); }
words(A) ::= words(W) STAR(T). { A = tokens_through(W.first, T); }

member_test ::= .
member_test ::= COLON test(T). { builder->member.test = T; }
where ::= .
where ::= PWHERE LBRACE test(T) SEMICOLON RBRACE. { builder->type->where = T; }

%type literal {Literal *}
%type plain_literal {Literal *}
literal(A) ::= expression(E). { A = build_literal(builder, E, false); }
literal(A) ::= PRE expression(E). { A = build_literal(builder, E, true); }
plain_literal(A) ::= CHAR|NUMBER(T). { A = build_literal(builder, tokens_through(T, T), false); }
plain_literal(A) ::= NAME(T). { A = build_literal(builder, tokens_through(T, T), false); }
plain_literal(A) ::= strings(S). { A = build_literal(builder, S, false); }
plain_literal(A) ::= PRE expression(E). { A = build_literal(builder, E, true); }
strings(A) ::= STRING(T). { A = tokens_through(T, T); }
strings(A) ::= strings(S) STRING(T). { A = tokens_through(S.first, T); }

/* Arrays */

type ::= array_word head LBRACE use(U) size optional_clauses SEMICOLON RBRACE where. { builder->type->use = U; }
array_word ::= PARRAY. { builder->type->kind = TYPE_ARRAY; }

%type bound {CExpr *}
size ::= LBRACKET bound(N) RBRACKET. { build_size(builder, N, N); }
size ::= LBRACKET bound(L) COLON bound(H) RBRACKET. { build_size(builder, L, H); }
bound(A) ::= . { A = NULL; }
bound(A) ::= expression(E). { A = build_expression(builder, E); }

optional_clauses ::= .
optional_clauses ::= COLON clauses.
clauses ::= clause.
clauses ::= clauses CUT clause.
clause ::= PSEP(K) LPAREN literal(L) RPAREN. { build_delimiter(builder, K, L); }
clause ::= PTERM(K) LPAREN literal(L) RPAREN. { build_delimiter(builder, K, L); }
clause ::= PTERM(K) LPAREN PNOSEP RPAREN. { build_delimiter(builder, K, NULL); }
clause ::= PLAST|PENDED|POMIT(K) LPAREN test(T) RPAREN. { build_stop(builder, K, T); }
clause ::= PLONGEST(K). { build_stop(builder, K, (Test){0}); }

/* Enums */

type ::= PENUM head enum_options LBRACE items RBRACE. { builder->type->kind = TYPE_ENUM; }
type ::= PENUM head enum_options LBRACE items COMMA RBRACE. { builder->type->kind = TYPE_ENUM; }
enum_options ::= .
enum_options ::= enum_options PPREFIX LPAREN strings(S) RPAREN. { build_prefix(builder, S); }
enum_options ::= enum_options PFROM LPAREN use(U) RPAREN. { builder->type->use = U; }
items ::= item.
items ::= items COMMA item.
item ::= NAME(N) spelling(S). { build_item(builder, N, S, NO_TOKENS); }
item ::= NAME(N) spelling(S) ASSIGN expression(E). { build_item(builder, N, S, E); }
spelling(A) ::= . { A = NO_TOKENS; }
spelling(A) ::= PFROM LPAREN strings(S) RPAREN. { A = S; }
spelling(A) ::= PFROM LPAREN CHAR(T) RPAREN. { A = tokens_through(T, T); }

/* Types made of one other */

type ::= PTYPEDEF use(U) head constraint. { builder->type->kind = TYPE_TYPEDEF; builder->type->use = U; }
constraint ::= .
constraint ::= COLON NAME NAME(N) ARROW LBRACE test(T) RBRACE. { build_constraint(builder, N, T); }

type ::= POPT use(U) head. { build_option(builder, U); }
type ::= POPT use(U) head COLON cases. { build_option(builder, U); }
cases ::= some.
cases ::= none.
cases ::= some BAR none.
cases ::= none BAR some.
cases ::= filler.
cases ::= some BAR filler.
filler ::= PELSE use(U). { builder->filler = U; }
some ::= PSOME NAME(N) ARROW LBRACE test(T) RBRACE. { build_some(builder, N, T); }
none ::= PNONE ARROW LBRACE test(T) RBRACE. { builder->none = T; }

type ::= PTRY head use(U). { builder->type->kind = TYPE_TRY; builder->type->use = U; }

type ::= PTRANS head LBRACE physical BOTH_WAYS logical SEMICOLON mask_map RBRACE. { builder->type->kind = TYPE_TRANS; }
physical ::= call(C) COLON use(U). { builder->type->to_logical = C; builder->type->use = U; }
logical ::= use(U) COLON call(C). { builder->type->to_physical = C; builder->type->logical = U; }
mask_map ::= .
mask_map ::= PMASKMAP call(C) SEMICOLON. { builder->type->mask_map = C; }
%type call {Call}
call(A) ::= expression(E) optional_arguments(L). { A = build_call(builder, E, L); }

/* Tests. CUT is an `&&` that stands next to a PADS word; any other belongs to the C expression. */

%type test {Test}
%type part {TestPart}
test(A) ::= part(P). { A = build_test(builder, (Test){0}, P); }
test(A) ::= test(T) CUT|COMMA part(P). { A = build_test(builder, T, P); }
part(A) ::= expression(E). { A = build_part(builder, PART_PLAIN, E); }
part(A) ::= PPARSECHECK LPAREN sequence(E) RPAREN. { A = build_part(builder, PART_PARSECHECK, E); }
part(A) ::= PFORALL LPAREN NAME(I) PIN NAME(N) COLON expression(E) RPAREN.
    { A = build_forall(builder, I, tokens_through(N, N), NO_TOKENS, E); }
part(A) ::= PFORALL LPAREN NAME(I) PIN LBRACKET expression(L) RANGE expression(H) RBRACKET COLON expression(E) RPAREN.
    { A = build_forall(builder, I, L, H, E); }

/* C expressions */

expression(A) ::= piece(A).
expression(A) ::= expression(E) piece(P). { A = tokens_between(E.first, tokens_end(P)); }
piece(A) ::= NAME|NUMBER|CHAR|STRING|STAR|BAR|ASSIGN|OPERATOR(T). { A = tokens_through(T, T); }
piece(A) ::= LPAREN(F) RPAREN(L). { A = tokens_through(F, L); }
piece(A) ::= LPAREN(F) sequence RPAREN(L). { A = tokens_through(F, L); }
piece(A) ::= LBRACKET(F) sequence RBRACKET(L). { A = tokens_through(F, L); }
piece(A) ::= QUESTION(F) sequence COLON(L). { A = tokens_through(F, L); }
sequence(A) ::= expression(A).
sequence(A) ::= sequence(S) COMMA expression(E). { A = tokens_between(S.first, tokens_end(E)); }
