#include "padsc/emit/extent.h"

#include "padsc/emit/expression.h"
#include "padsc/emit/layout.h"

/* Types form a graph, with cycles and shared parts. A question that takes more visits gets the safe answer.
 */
enum { MOST_VISITS = 4000 };

static const Width VARIABLE = {NO_WIDTH, false};

static bool is_bit_field(const Member *member) {
    return member->kind == MEMBER_FIELD && base_is(&member->use, "Pbits");
}

int member_bit_offset(const Type *type, const Member *member) {
    enum { MOST_BITS = 57 };
    if (type->kind != TYPE_STRUCT || !is_bit_field(member))
        return -1;
    const Member *first = member;
    while (first > type->members && (is_bit_field(first - 1) || first[-1].kind == MEMBER_COMPUTED))
        first--;
    int64_t total = 0, before = 0;
    for (; first < type->members + type->member_count &&
           (is_bit_field(first) || first->kind == MEMBER_COMPUTED);
         first++) {
        if (first->kind == MEMBER_COMPUTED)
            continue;
        const CExpr *count = first->use.arguments[0];
        if (!count->is_integer || count->integer < 1 || count->integer > MOST_BITS)
            return -1;
        before = first == member ? total : before;
        total += count->integer;
    }
    return total % 8 ? -1 : (int)(before % 8);
}

/* A value of known width is read in a window of that width, which would hide the next byte. */
static bool looks_beyond(Test test) { return test_mentions(test) & MENTIONS(MENTION_NEXT); }

static Width width_of_use(const TypeUse *use, size_t *visits);

static Width width_of_member(const Type *type, const Member *member, size_t *visits) {
    const int bit_offset = member_bit_offset(type, member);
    Width width = member->kind == MEMBER_LITERAL    ? VARIABLE
                  : member->kind == MEMBER_COMPUTED ? (Width){0, true}
                  : bit_offset >= 0 ? (Width){(bit_offset + member->use.arguments[0]->integer) / 8, true}
                                    : width_of_use(&member->use, visits);
    width.is_infallible &= !member->test.count;
    return looks_beyond(member->test) ? VARIABLE : width;
}

static int64_t view_reach(const Member *member, size_t *visits) {
    const Type *view = member->kind == MEMBER_FIELD ? member->use.type : NULL;
    if (!view || view->kind != TYPE_TRY || view->is_record || view->where.count || member->test.count)
        return NO_WIDTH;
    const Width seen = width_of_use(&view->use, visits);
    return seen.is_infallible ? seen.bytes : NO_WIDTH;
}

int64_t member_view_reach(const Member *member) { return view_reach(member, &(size_t){0}); }

static Width width_of_struct(const Type *type, size_t *visits) {
    Width total = {0, true};
    int64_t furthest = 0;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        const int64_t reach = view_reach(member, visits);
        const Width width = reach == NO_WIDTH ? width_of_member(type, member, visits) : (Width){0, true};
        if (width.bytes == NO_WIDTH)
            return VARIABLE;
        const int64_t start = type->kind == TYPE_STRUCT ? total.bytes : 0;
        if (reach != NO_WIDTH && start + reach > furthest)
            furthest = start + reach;
        if (start + width.bytes > total.bytes)
            total.bytes = start + width.bytes;
        total.is_infallible &= width.is_infallible;
    }
    return furthest <= total.bytes ? total : VARIABLE;
}

/* All branches must be alike, and one must be taken. */
static Width width_of_union(const Type *type, size_t *visits) {
    const int64_t bytes = width_of_member(type, type->members, visits).bytes;
    bool always_chooses = false, is_infallible = true;
    for (const Member *branch = type->members; branch < type->members + type->member_count; branch++) {
        const Width width = width_of_member(type, branch, visits);
        if (width.bytes != bytes)
            return VARIABLE;
        always_chooses |= type->selector ? !branch->case_label : width.is_infallible;
        is_infallible &= width.is_infallible || !type->selector;
    }
    return always_chooses ? (Width){bytes, is_infallible} : VARIABLE;
}

bool array_is_only_counted(const Type *array) {
    return array->maximum && !array->separator && !array->terminator && !array->is_longest &&
           !array->last.count && !array->ended.count && !array->omit.count;
}

static Width width_of_array(const Type *type, size_t *visits) {
    const CExpr *count = type->maximum;
    if (!array_is_only_counted(type) || count != type->minimum || !count->is_integer || count->integer < 0 ||
        count->integer > INT32_MAX)
        return VARIABLE;
    const Width element = width_of_use(&type->use, visits);
    return element.bytes > 0 ? (Width){element.bytes * count->integer, element.is_infallible} : VARIABLE;
}

static Width width_of_use(const TypeUse *use, size_t *visits) {
    const Type *type = use->type;
    if (!type) {
        const int64_t bytes = leaf_width(use);
        return (Width){bytes, bytes != NO_WIDTH && (leaf_of(use)->traits & LEAF_INFALLIBLE) &&
                                  leaf_arguments_are_plain(use)};
    }
    if (type->is_record || ++*visits > MOST_VISITS)
        return VARIABLE;
    Width width = type_is_struct(type)         ? width_of_struct(type, visits)
                  : type_is_union(type)        ? width_of_union(type, visits)
                  : type->kind == TYPE_ARRAY   ? width_of_array(type, visits)
                  : type->kind == TYPE_TYPEDEF ? width_of_use(&type->use, visits)
                                               : VARIABLE;
    width.is_infallible &= !type->where.count;
    return width.bytes == NO_WIDTH || width.bytes > INT32_MAX || looks_beyond(type->where) ? VARIABLE : width;
}

Width use_width(const TypeUse *use) { return width_of_use(use, &(size_t){0}); }
Width member_width(const Type *type, const Member *member) {
    return width_of_member(type, member, &(size_t){0});
}

/* Can `byte` be consumed before `guard` is? */
typedef struct Question {
    const Emitter *emitter;
    uint8_t byte;
    int guard;
    size_t visits, depth;
} Question;

static bool text_holds(const Question *question, Bytes text) {
    for (size_t i = 0; i < text.length && (uint8_t)text.data[i] != question->guard; i++) {
        if ((uint8_t)text.data[i] == question->byte || (uint8_t)text.data[i] > INT8_MAX)
            return true;
    }
    return false;
}

static bool literal_holds(const Question *question, const Literal *literal) {
    if (!literal || !literal->is_constant)
        return literal;
    if (literal->kind != LITERAL_REGEX)
        return text_holds(question, literal->bytes);
    const RegexNode *tree = regex_tree(question->emitter, literal->expr);
    return !tree || regex_may_hold(tree, question->byte, question->guard);
}

static bool is_guard(const Question *question, const Literal *literal) {
    return literal->is_constant && literal->kind != LITERAL_REGEX && question->guard != NO_GUARD &&
           memchr(literal->bytes.data, question->guard, literal->bytes.length);
}

static bool may_consume(Question *question, const TypeUse *use, bool is_tentative);

/* Outside an attempt, the literal of a struct is scanned for, which may pass over anything. */
static bool members_may_consume(Question *question, const Type *type, bool is_tentative) {
    is_tentative |= type_is_union(type) && !type->selector;
    for (const Member *member = type->members; member < type->members + type->member_count; member++) {
        if (member->kind == MEMBER_FIELD && may_consume(question, &member->use, is_tentative))
            return true;
        if (member->kind != MEMBER_LITERAL)
            continue;
        if ((type_is_struct(type) && !is_tentative) || literal_holds(question, member->literal))
            return true;
        if (type->kind == TYPE_STRUCT && is_guard(question, member->literal))
            break;
    }
    return false;
}

static bool array_may_consume(Question *question, const Type *type, bool is_tentative) {
    const bool scans_for_separator =
        type->separator && !type->is_longest && !(type->ends_without_separator && type->use.base);
    return (!is_tentative && (type->terminator || scans_for_separator)) ||
           literal_holds(question, type->separator) ||
           may_consume(question, &type->use, is_tentative || type->is_longest || type->ended.count);
}

static bool type_may_consume(Question *question, const Type *type, bool is_tentative) {
    if (type->kind == TYPE_ARRAY)
        return array_may_consume(question, type, is_tentative);
    /* A transform may forgive an attempt that stopped anywhere. */
    if (type->use.name)
        return may_consume(question, &type->use, is_tentative && type->kind != TYPE_TRANS);
    for (size_t i = 0; i < type->item_count; i++) {
        if (text_holds(question, type->items[i].spelling))
            return true;
    }
    return members_may_consume(question, type, is_tentative);
}

static bool may_consume(Question *question, const TypeUse *use, bool is_tentative) {
    enum { DEEPEST = 30 };
    if (!use->type)
        return leaf_may_consume(question->emitter, use, question->byte, question->guard);
    if (use->type->kind == TYPE_TRY)
        return false;
    if (use->type->is_record || ++question->visits > MOST_VISITS || ++question->depth > DEEPEST)
        return true;
    const bool may = type_may_consume(question, use->type, is_tentative);
    question->depth--;
    return may;
}

static bool takes_blanks(const TypeUse *use) { return use->base && (leaf_of(use)->traits & LEAF_BLANKS); }

Landing field_landing(const Emitter *emitter, const Member *field, uint8_t delimiter) {
    static const int GUARDS[] = {NO_GUARD, '"', '\\', '\''};
    for (size_t i = 0; i < COUNT_OF(GUARDS); i++) {
        if (GUARDS[i] != delimiter &&
            !may_consume(&(Question){emitter, delimiter, GUARDS[i]}, &field->use, false))
            return (Landing){true,
                             (delimiter == ' ' || (delimiter >= '\t' && delimiter <= '\r')) &&
                                 use_reaches(&field->use, takes_blanks),
                             GUARDS[i]};
    }
    return (Landing){.guard = NO_GUARD};
}
