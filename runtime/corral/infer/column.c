#include "corral/infer/column.h"

#include "base/text_reader.h"
#include "padsc/table.h"

#include <stdlib.h>

size_t handful_of(size_t count) {
    enum { FEW = 5 };
    const size_t few = count / 10 < FEW ? count / 10 : FEW;
    return count / 100 > few ? count / 100 : few;
}

size_t column_count(Column column, ValueTest *test) {
    size_t count = 0;
    for (size_t i = 0; i < column.count; i++)
        count += test(column.items[i]);
    return count;
}

size_t column_count_holding(Column column, char byte) {
    size_t count = 0;
    for (size_t i = 0; i < column.count; i++)
        count += text_holds(column.items[i], byte);
    return count;
}

Column column_trimmed(Learner *learner, Column column) {
    Column trimmed = {0};
    for (size_t i = 0; i < column.count; i++)
        column_add(learner, &trimmed, bytes_trim(column.items[i]));
    return trimmed;
}

Column column_without_empty(Learner *learner, Column column) {
    Column kept = {0};
    for (size_t i = 0; i < column.count; i++)
        if (column.items[i].length)
            column_add(learner, &kept, column.items[i]);
    return kept;
}

char column_first_byte(Column column) {
    size_t counts[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < column.count; i++) {
        const char first = text_at(column.items[i], 0);
        if (is_nearly_all(++counts[(uint8_t)first], column.count))
            return first;
    }
    return 0;
}

static int compare_by_count(const void *left, const void *right) {
    const Tally *a = *(const Tally *const *)left, *b = *(const Tally *const *)right;
    return a->count != b->count ? (a->count < b->count ? 1 : -1) : (a > b) - (a < b);
}

Histogram column_histogram(Learner *learner, Column column) {
    Arena scratch = {0};
    Tally *tallies = ARENA_ARRAY(&scratch, Tally, column.count);
    Tally **order = ARENA_ARRAY(&scratch, Tally *, column.count);
    Table known = {0};
    for (size_t i = 0; i < column.count; i++) {
        Tally *tally = table_get(&known, column.items[i]);
        if (!tally) {
            tally = order[known.count] = &tallies[known.count];
            tally->value = column.items[i];
            table_set(&known, &scratch, tally->value, tally);
        }
        tally->count++;
    }
    qsort(order, known.count, sizeof *order, compare_by_count);
    const Histogram histogram = {ARENA_ARRAY(learner->arena, Tally, known.count), known.count};
    for (size_t i = 0; i < known.count; i++)
        histogram.items[i] = *order[i];
    arena_free(&scratch);
    return histogram;
}

/* Only the winner of a majority vote can be nearly all. */
bool column_is_constant(Column column, Bytes *value) {
    size_t lead = 0, count = 0;
    for (size_t i = 0; i < column.count; i++) {
        *value = lead ? *value : column.items[i];
        lead = bytes_equal(*value, column.items[i]) ? lead + 1 : lead - 1;
    }
    for (size_t i = 0; i < column.count; i++)
        count += bytes_equal(*value, column.items[i]);
    return is_nearly_all(count, column.count);
}

size_t text_span(Bytes text, bool (*belongs)(char)) {
    size_t length = 0;
    while (length < text.length && belongs(text.data[length]))
        length++;
    return length;
}

bool text_is_digits(Bytes text) { return text.length && text_span(text, ascii_is_digit) == text.length; }

bool text_is_among(Bytes text, const char *words) {
    for (Bytes rest = bytes_of(words), word; take_word(&rest, &word);)
        if (ascii_equal_ignoring_case(text, word))
            return true;
    return false;
}
