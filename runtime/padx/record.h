/* record.h: what one read produced, with the bytes that it came from.
 *
 * A record is an element of the main array, or else the source with all but those elements. It needs
 * nothing but its Document, so it can be encoded, and decoded again with the same identity.
 */
#ifndef PADX_RECORD_H
#define PADX_RECORD_H

#include "pads/handle.h"
#include "padx/node.h"

typedef struct Document Document; /* document.h */

struct Record {
    Document *document;
    void *rep;
    void *pd; /* NULL after a fast read, when only what the query demands is in the rep. */

    Bytes frame;                   /* With the record marks. */
    int64_t offset, line;          /* Of the frame. */
    uint32_t data_begin, data_end; /* Within the frame. */
    bool is_framed;                /* It is one record, and can be read again from its frame. */
    int64_t last_yearless;         /* As in a Pmark, before a framed one. */
    const Pmark *mark;             /* Where it starts, if that does not follow from the above. */

    uint32_t overhang;  /* Bytes after the frame that are held too, for its errors to quote. */
    const Record *also; /* Of a source: more of the bytes that its errors may point to. */
};

/* An element and its node, which are made together. Its rep usually follows it in memory. */
typedef struct Element {
    ViewNode node;
    Record record;
} Element;

Element *element_new(Document *document, Arena *arena); /* With room for its rep. */

/* These read the element from its frame, for P_FRAMING_RECORDS, into the handle's arena. The careful one
 * returns false for an empty line that the main array passes over. */
bool element_read(Element *element, P_t *pads);
bool element_read_carefully(Element *element, P_t *pads);

/* Makes the node of an element whose record has been read. False when it has none: an absent option. */
bool element_make_node(Element *element, uint64_t place);

/* Copies the strings of a record into the arena, so that it no longer needs the handle's buffers. */
void record_detach(Record *record, const Ptype *type, Arena *arena);

void element_encode(const Element *element, Buffer *out);

/* Takes an element off the front of `encoded`, which must be 8-aligned and padded, and is written to and
 * pointed into. */
Element *element_decode(Bytes *encoded, Arena *arena);

/* The same, between processes. The importer's document must have been opened. */
void element_export(const Element *element, Buffer *out);
Element *element_import(Bytes *encoded, Document *document, Arena *arena);

static inline Bytes record_held_bytes(const Record *record) {
    return (Bytes){record->frame.data, record->frame.length + record->overhang};
}

const Record *record_holding(const Record *record, int64_t offset); /* Itself, one in `also`, or NULL. */
Bytes record_bytes_from(const Record *record, int64_t offset);      /* As many as it holds. */

/* Of a source's record. */
Value record_source_value(const Record *record);
Value record_array_value(const Record *record);

#endif
