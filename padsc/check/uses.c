/* uses.c: checks literals, and types where they are used with their arguments. */
#include "padsc/check/checker.h"

#include "pads/regex.h"

static void check_regex(Checker *checker, const CExpr *expr) {
    const Bytes text = expr->string;
    if (!expr->is_string)
        return;
    if (strlen(text.data) < text.length) {
        error_hint(mistake(checker->mistakes, expr->span, "a regex cannot hold a NUL byte"), "write \\\\x00");
        return;
    }
    const char *close = text.length ? memrchr(text.data + 1, text.data[0], text.length - 1) : NULL;
    if (!close) {
        error_hint(mistake(checker->mistakes, expr->span, "this regex has no closing delimiter"),
                   "a regex stands between two of the same character, as in \"/[a-z]+/\"");
        return;
    }
    const Regex regex = {bytes_slice(text, 1, (size_t)(close - text.data)), close + 1};
    const char unknown_flag = regex.flags[strspn(regex.flags, "ilx?f")];
    if (regex.pattern.length == 0)
        mistake(checker->mistakes, expr->span, "this regex is empty");
    else if (unknown_flag)
        error_hint(
            mistake(checker->mistakes, expr->span, "unknown regex flag '%c'", unknown_flag),
            "'%c' is this regex's delimiter, and only the flags i, l, x, ? and f can follow the last one",
            text.data[0]);
    else if (!regexp_compile(checker->arena, text.data, checker->charclasses))
        error_hint(mistake(checker->mistakes, expr->span, "this regex is not valid"),
                   "look for an unmatched bracket, a repeat with nothing before it, or an unknown [:class:]");
    else
        ((CExpr *)expr)->regex = arena_copy(checker->arena, &regex, sizeof regex);
    checker->description->has_constant_regex |= !bytes_is(regex.pattern, "$");
    if (strstr(text.data, "\\r") || strcasestr(text.data, "\\x0d"))
        checker->description->mentions_carriage_return = true;
}

static bool holds_string(const BaseType *base) {
    return base && (base->value_kind == P_VALUE_STRING || base->value_kind == P_VALUE_BYTES);
}

static bool holds_character(const BaseType *base) {
    return base->value_kind == P_VALUE_CHAR || base->value_kind == P_VALUE_SIGNED ||
           base->value_kind == P_VALUE_UNSIGNED;
}

/* Tells a character from a string by the type of the expression's last operand. */
static void classify_variable(Checker *checker, Literal *literal, const TypeUse *use) {
    const Token *last = tokens_end(literal->expr->tokens) - 1;
    const Symbol *symbol = names_c_symbol(checker, last->text);
    const BaseType *base = NULL;
    if (use) {
        use = type_use_underlying(use);
        base = use->base ? use->base : use->shown_as;
        literal->is_pstring = holds_string(use->base);
    } else if (symbol && symbol->kind == SYMBOL_VARIABLE) {
        literal->is_pstring = tokens_contain(symbol->specifiers, "Pstring");
        base = c_type_shown_as(checker, symbol->specifiers, symbol->declarator->tokens);
    }
    if (holds_string(base) || literal->is_pstring || last->kind == TOKEN_STRING)
        literal->kind = literal->kind == LITERAL_REGEX ? LITERAL_REGEX : LITERAL_STRING;
    else if (base ? !holds_character(base) : use && use->type && use->type->kind != TYPE_ENUM)
        mistake(checker->mistakes, literal->expr->span, "a literal must be a character or a string");
    else if (base && literal->kind == LITERAL_REGEX)
        mistake(checker->mistakes, literal->expr->span, "Pre needs a string");
}

void check_literal(Checker *checker, const Scope *scope, const Literal *literal) {
    if (!literal)
        return;
    Literal *checked = (Literal *)literal;
    const CExpr *expr = literal->expr;
    const Path path = check_expression(checker, scope, expr);
    checked->is_constant = expr->is_string || expr->is_integer;
    if (expr->is_string) {
        checked->bytes = expr->string;
        if (literal->kind == LITERAL_REGEX)
            check_regex(checker, expr);
        else
            checked->kind = LITERAL_STRING;
    } else if (!expr->is_integer) {
        classify_variable(checker, checked, path.value);
    } else if (literal->kind == LITERAL_REGEX) {
        mistake(checker->mistakes, expr->span, "Pre needs a string");
    } else if (expr->integer < 0 || expr->integer > UINT8_MAX) {
        mistake(checker->mistakes, expr->span, "a character code must be from 0 to 255");
    } else {
        checked->bytes = arena_copy_bytes(checker->arena, (Bytes){&(char){(char)expr->integer}, 1});
        checker->description->mentions_carriage_return |= expr->integer == '\r';
    }
}

static const char *describe_parameter(char letter) {
    return letter == 'c'   ? "a character"
           : letter == 'n' ? "a number"
           : letter == 'r' ? "a regex"
           : letter == 'R' ? "a compiled regex"
           : letter == 'p' ? "a picture"
           : letter == 'f' ? "a time format"
                           : "a time zone";
}

static void check_base_argument(Checker *checker, const TypeUse *use, char letter, const CExpr *argument) {
    const bool takes_string = letter == 'r' || letter == 'f' || letter == 'p',
               takes_integer = letter == 'c' || letter == 'n';
    const bool is_null = argument->is_integer && argument->integer == 0 && letter == 'z';
    if ((argument->is_string && !takes_string) || (argument->is_integer && !takes_integer && !is_null)) {
        Error *err = mistake(checker->mistakes, argument->span, "%s needs %s here", use->name,
                             describe_parameter(letter));
        if (letter == 'z')
            error_hint(err, "for example P_cstr2timezone(\"UTC\")");
        else if (letter == 'c' && !strcmp(use->base->stem, "Pstring"))
            error_hint(err, "a character stands in single quotes; Pstring_SE reads up to a regex");
    } else if (letter == 'r') {
        check_regex(checker, argument);
    } else if (letter == 'c' && argument->is_integer && argument->integer == '\r') {
        checker->description->mentions_carriage_return = true;
    }
}

static void refuse_argument_count(Checker *checker, const TypeUse *use, size_t wanted) {
    Error *err = mistake(checker->mistakes, use->span, "%s takes %zu argument%s, not %zu", use->name, wanted,
                         wanted == 1 ? "" : "s", use->argument_count);
    Buffer list = {0};
    for (size_t i = 0; i < wanted; i++)
        buffer_printf(&list, "%s%s", i ? ", " : "",
                      use->base ? describe_parameter(use->base->parameters[i]) : use->type->formals[i].name);
    if (wanted)
        error_hint(err, "write %s(:%.*s:)", use->name, BYTES_ARG(buffer_bytes(&list)));
    buffer_free(&list);
}

static void refuse_type(Checker *checker, const Scope *scope, const TypeUse *use) {
    const Token *name = use->tokens.first;
    const Symbol *symbol = names_c_symbol(checker, name->text);
    if (table_get(&checker->types, name->text)) {
        error_hint(mistake(checker->mistakes, use->span,
                           bytes_is(name->text, scope->type->name) ? "'%s' is used in its own declaration"
                                                                   : "'%s' is used before its declaration",
                           use->name),
                   "a recursive type is announced first, with 'Precur %s;'", use->name);
    } else if (token_is_c_keyword(name) || (symbol && symbol->kind == SYMBOL_TYPE)) {
        error_hint(mistake(checker->mistakes, use->span, "'%s' is a C type, and only a PADS type can be read",
                           use->name),
                   "use a base type such as Pint32, or Pcompute for a value that is not read");
    } else if (!table_get(&checker->syntax->skipped_names, name->text)) {
        Suggestion suggestion = {name->text};
        names_offer(&checker->declared_types, &suggestion);
        names_offer(&checker->base_types, &suggestion);
        mistake_suggest(mistake(checker->mistakes, use->span, "unknown type '%s'", use->name), &suggestion);
    }
}

void check_use(Checker *checker, const Scope *scope, TypeUse *use, bool needs_arguments) {
    use->type = table_get(&checker->declared_types, bytes_of(use->name));
    use->base = use->type ? NULL : table_get(&checker->base_types, bytes_of(use->name));
    for (size_t i = 0; i < use->argument_count; i++)
        check_expression(checker, scope, use->arguments[i]);
    if (!use->type && !use->base) {
        use->c_type = use->name;
        refuse_type(checker, scope, use);
        return;
    }
    const size_t wanted = use->type ? use->type->formal_count : strlen(use->base->parameters);
    if (use->argument_count != wanted && (needs_arguments || use->argument_count))
        refuse_argument_count(checker, use, wanted);
    else if (use->base)
        for (size_t i = 0; i < use->argument_count; i++)
            check_base_argument(checker, use, use->base->parameters[i], use->arguments[i]);
}
