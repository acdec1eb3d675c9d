#include "corral/infer/cells.h"

#include "base/text_reader.h"
#include "corral/infer/column.h"
#include "pads/framing.h"

static Bytes take_record(Bytes *text, bool heeds_quotes) {
    const Precords records = {heeds_quotes ? P_RECORDS_QUOTED : P_RECORDS_LINES, '\n'};
    RecordFrame frame = {0};
    framing_find(&records, NULL, *text, false, 0, &frame);
    const Bytes record = bytes_slice(*text, frame.data_begin, frame.data_end);
    *text = bytes_from(*text, frame.end);
    return record;
}

Column lines_of(Learner *learner, Bytes text) {
    Column lines = {0};
    while (text.length)
        column_add(learner, &lines, take_record(&text, false));
    return lines;
}

size_t quoted_length(Bytes text, char escape) {
    const char quote = text.data[0];
    for (size_t at = 1; at < text.length; at++) {
        if (escape && text.data[at] == escape && (escape != quote || text_at(text, at + 1) == quote))
            at++;
        else if (text.data[at] == quote)
            return at + 1;
    }
    return BYTES_NOT_FOUND;
}

static size_t cell_length(Bytes text, Dialect dialect) {
    if (dialect.quote && text_at(text, 0) == dialect.quote)
        return quoted_length(text, dialect.escape);
    const size_t end = bytes_find(text, (Bytes){&dialect.separator, 1});
    return end == BYTES_NOT_FOUND ? text.length : end;
}

Column cells_of(Learner *learner, Bytes row, Dialect dialect) {
    Column cells = {0};
    row = dialect.separator == ' ' ? bytes_trim(row) : row;
    do {
        const size_t blanks = text_span(row, byte_is_blank);
        if (dialect.separator == ' ' ||
            (dialect.quote && text_at(row, blanks) == dialect.quote && cells.count))
            row = bytes_from(row, blanks);
        const size_t length = cell_length(row, dialect);
        if (length == BYTES_NOT_FOUND)
            return (Column){0};
        column_add(learner, &cells, bytes_slice(row, 0, length));
        row = bytes_from(row, length);
    } while (take_char(&row, dialect.separator));
    return row.length ? (Column){0} : cells;
}

Rows rows_of(Learner *learner, Bytes text, Dialect dialect, size_t most) {
    Rows rows = {0};
    while (text.length && rows.count < most) {
        const Bytes record = take_record(&text, dialect.escape == '"');
        const Row row = {record, record.length ? cells_of(learner, record, dialect) : (Column){0}};
        ARENA_APPEND(learner->arena, rows.items, rows.count, row);
    }
    return rows;
}
