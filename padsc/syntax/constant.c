#include "padsc/syntax/constant.h"

#include <errno.h>
#include <stdlib.h>

enum { DEEPEST_EXPRESSION = 200 };

typedef struct Value {
    uint64_t bits;
    bool is_unsigned;
    bool is_undefined; /* It came of a division by zero, which counts only if it is used. */
} Value;

typedef struct Evaluator {
    const Token *at, *end;
    NameValue *name_value;
    const void *context;
    size_t depth;
    bool has_failed;
    bool depends_on_width; /* Arithmetic in 32 bits might give another result. */
} Evaluator;

static Value conditional(Evaluator *evaluator);

static Value failure(Evaluator *evaluator) {
    evaluator->has_failed = true;
    evaluator->at = evaluator->end;
    return (Value){0};
}

static bool take(Evaluator *evaluator, const char *text) {
    const bool is_next = evaluator->at < evaluator->end && token_is(evaluator->at, text);
    evaluator->at += is_next;
    return is_next;
}

static Value number(Evaluator *evaluator, Bytes text) {
    char digits[80], *suffix;
    if (text.length >= sizeof digits)
        return failure(evaluator);
    memcpy(digits, text.data, text.length);
    digits[text.length] = '\0';
    errno = 0;
    const uint64_t bits = strtoull(digits, &suffix, 0);
    if (errno || suffix[strspn(suffix, "uUlL")])
        return failure(evaluator);
    evaluator->depends_on_width |= bits > INT64_MAX;
    return (Value){bits, strpbrk(suffix, "uU") || bits > INT64_MAX};
}

static Value character(Evaluator *evaluator, const Token *token) {
    Buffer bytes = {0};
    token_append_value(&bytes, token);
    const Value value = bytes.length == 1 ? (Value){(uint64_t)(int64_t)bytes.data[0]} : failure(evaluator);
    buffer_free(&bytes);
    return value;
}

static Value result_of_operator(Evaluator *evaluator, Value value) {
    const int64_t as_signed = (int64_t)value.bits;
    evaluator->depends_on_width |= as_signed > INT32_MAX || as_signed < (value.is_unsigned ? 0 : INT32_MIN);
    return value;
}

static Value operand(Evaluator *evaluator) {
    if (evaluator->at == evaluator->end || evaluator->depth > DEEPEST_EXPRESSION)
        return failure(evaluator);
    const Token *token = evaluator->at++;
    int64_t named = 0;
    if (token->kind == TOKEN_NUMBER)
        return number(evaluator, token->text);
    if (token->kind == TOKEN_CHAR)
        return character(evaluator, token);
    if (token->kind == TOKEN_NAME)
        return !evaluator->name_value || evaluator->name_value(evaluator->context, token, &named)
                   ? (Value){(uint64_t)named}
                   : failure(evaluator);
    if (token_is(token, "(")) {
        const Value inner = conditional(evaluator);
        return take(evaluator, ")") ? inner : failure(evaluator);
    }
    if (!token_is_any(token, "+ - ~ !"))
        return failure(evaluator);
    evaluator->depth++;
    Value value = operand(evaluator);
    evaluator->depth--;
    if (token_is(token, "!"))
        return (Value){!value.bits, false, value.is_undefined};
    value.bits = token_is(token, "-") ? -value.bits : token_is(token, "~") ? ~value.bits : value.bits;
    return result_of_operator(evaluator, value);
}

static Value divide(bool wants_remainder, Value a, Value b, Value result) {
    if (b.bits == 0 || (!result.is_unsigned && (int64_t)a.bits == INT64_MIN && (int64_t)b.bits == -1))
        result.is_undefined = true;
    else if (result.is_unsigned)
        result.bits = wants_remainder ? a.bits % b.bits : a.bits / b.bits;
    else if (wants_remainder)
        result.bits = (uint64_t)((int64_t)a.bits % (int64_t)b.bits);
    else
        result.bits = (uint64_t)((int64_t)a.bits / (int64_t)b.bits);
    return result;
}

static Value shift(bool is_leftward, Value a, Value b) {
    a.is_undefined |= b.is_undefined || b.bits > 63;
    const uint64_t count = b.bits & 63;
    a.bits = is_leftward     ? a.bits << count
             : a.is_unsigned ? a.bits >> count
                             : (uint64_t)((int64_t)a.bits >> count);
    return a;
}

static Value apply(const Token *symbol, Value a, Value b) {
    Value result = {0, a.is_unsigned || b.is_unsigned, a.is_undefined || b.is_undefined};
    const char first = symbol->text.data[0];
    if (token_is_any(symbol, "&& ||")) {
        const bool is_decided = (a.bits != 0) == (first == '|');
        return (Value){(is_decided ? a.bits : b.bits) != 0, false,
                       is_decided ? a.is_undefined : result.is_undefined};
    }
    if (token_is_any(symbol, "<< >>"))
        return shift(first == '<', a, b);
    if (token_is_any(symbol, "/ %"))
        return divide(first == '%', a, b, result);
    if (token_is_any(symbol, "== != < <= > >=")) {
        const bool is_less = result.is_unsigned ? a.bits < b.bits : (int64_t)a.bits < (int64_t)b.bits;
        const char *true_of = a.bits == b.bits ? "== <= >=" : is_less ? "!= < <=" : "!= > >=";
        return (Value){token_is_any(symbol, true_of), false, result.is_undefined};
    }
    result.bits = first == '+'   ? a.bits + b.bits
                  : first == '-' ? a.bits - b.bits
                  : first == '*' ? a.bits * b.bits
                  : first == '&' ? a.bits & b.bits
                  : first == '|' ? a.bits | b.bits
                                 : a.bits ^ b.bits;
    return result;
}

static Value binary(Evaluator *evaluator, size_t level) {
    static const char *const LEVELS[] = {"||",    "&&",        "|",     "^",   "&",
                                         "== !=", "< <= > >=", "<< >>", "+ -", "* / %"};
    if (level == COUNT_OF(LEVELS))
        return operand(evaluator);
    Value left = binary(evaluator, level + 1);
    while (evaluator->at < evaluator->end && token_is_any(evaluator->at, LEVELS[level])) {
        const Token *symbol = evaluator->at++;
        const Value right = binary(evaluator, level + 1);
        if (left.is_unsigned || right.is_unsigned)
            evaluator->depends_on_width |= (left.bits | right.bits) > INT32_MAX;
        left = result_of_operator(evaluator, apply(symbol, left, right));
    }
    return left;
}

static Value conditional(Evaluator *evaluator) {
    evaluator->depth++;
    Value value = binary(evaluator, 0);
    if (take(evaluator, "?")) {
        const Value when_true = conditional(evaluator);
        const Value when_false = take(evaluator, ":") ? conditional(evaluator) : failure(evaluator);
        const Value chosen = value.bits ? when_true : when_false;
        value = result_of_operator(evaluator,
                                   (Value){chosen.bits, when_true.is_unsigned || when_false.is_unsigned,
                                           value.is_undefined || chosen.is_undefined});
    }
    evaluator->depth--;
    return value;
}

static bool evaluate(Evaluator *evaluator, int64_t *result) {
    const Value value = conditional(evaluator);
    *result = (int64_t)value.bits;
    return !evaluator->has_failed && evaluator->at == evaluator->end && !value.is_undefined;
}

bool constant_condition(Tokens tokens, bool *holds) {
    Evaluator evaluator = {tokens.first, tokens_end(tokens)};
    int64_t value;
    const bool is_valid = evaluate(&evaluator, &value);
    *holds = is_valid && value != 0;
    return is_valid;
}

bool constant_integer(Tokens tokens, NameValue *name_value, const void *context, int64_t *value) {
    Evaluator evaluator = {tokens.first, tokens_end(tokens), name_value, context};
    return evaluate(&evaluator, value) && !evaluator.depends_on_width;
}
