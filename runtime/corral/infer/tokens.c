#include "corral/infer/tokens.h"

#include "base/ascii.h"
#include "corral/infer/column.h"

char closer_of(char opener) {
    return (char)(opener == '(' ? ')' : is_one_of(opener, "[{<") ? opener + 2 : 0);
}

size_t group_length(Bytes text) {
    enum { LONGEST_GROUP = 1000 };
    const char opener = text_at(text, 0), closer = closer_of(opener);
    size_t depth = 0;
    for (size_t at = 0; closer && at < text.length && at < LONGEST_GROUP && text.data[at] != '\n'; at++) {
        depth += text.data[at] == opener;
        if (text.data[at] == closer && --depth == 0)
            return at + 1;
    }
    return BYTES_NOT_FOUND;
}

size_t word_length(Bytes text) {
    size_t length = 0;
    for (bool may_nest = true;
         length < text.length && !ascii_is_space(text.data[length]) && text.data[length] != '|';) {
        const bool opens = may_nest && is_one_of(text.data[length], "[(");
        const size_t group = opens ? group_length(bytes_from(text, length)) : 1;
        may_nest &= group != BYTES_NOT_FOUND;
        length += may_nest ? group : 1;
    }
    return length;
}

size_t word_count(Bytes text) {
    size_t count = 0;
    while (text.length) {
        const size_t length = word_length(text);
        count += length > 0;
        text = bytes_from(text, length ? length : 1);
    }
    return count;
}

static bool is_key_byte(char byte) { return ascii_is_alphanumeric(byte) || is_one_of(byte, "_-.@"); }

size_t key_length(Bytes text, char assigner) {
    const size_t length = text_span(text, is_key_byte);
    return text_at(text, length) == assigner &&
                   (ascii_is_letter(text.data[0]) || is_one_of(text.data[0], "_@"))
               ? length
               : 0;
}
