/* entries.c: builds the tree of items from their level numbers. */
#include "padsc/copybook/clauses.h"

enum {
    LAST_FIELD_LEVEL = 49,
    LEVEL_RENAMES = 66,
    LEVEL_ALONE = 77,
    LEVEL_CONSTANT = 78,
    LEVEL_CONDITION = 88
};

typedef struct Tree {
    Item *root;
    Item *latest;
} Tree;

static void skip_to_period(Parser *parser) {
    while (!parser_is_at_period(parser))
        parser->at++;
}

static Item *add_item(Copybook *copybook, Item *parent, int level, const Word *word) {
    Item *item = ARENA_NEW(copybook->arena, Item);
    *item = (Item){level, word, .is_filler = true, .parent = parent};
    ARENA_APPEND(copybook->arena, parent->children, parent->child_count, item);
    ARENA_APPEND(copybook->arena, copybook->items, copybook->item_count, item);
    return item;
}

/* A copybook may start below level 01, to be copied into a record. */
static Item *parent_for(Copybook *copybook, const Tree *tree, int level, const Word *word) {
    if (level == 1 || level == LEVEL_ALONE)
        return tree->root;
    Item *parent = tree->latest;
    while (parent->level >= level)
        parent = parent->parent;
    return parent == tree->root ? add_item(copybook, parent, 1, word) : parent;
}

static bool read_item(Parser *parser, Tree *tree, int level) {
    const Word *number = parser->at - 1;
    Item *parent = parent_for(parser->copybook, tree, level, number);
    if (parent->picture)
        return fail(parser->err, NULL, number->span, "%.*s has a PICTURE, so it cannot hold other items",
                    BYTES_ARG(parent->word->text));
    Item *item = tree->latest = add_item(parser->copybook, parent, level, number);
    if (parser->at->kind == WORD_PLAIN && !clauses_start_here(parser)) {
        item->is_filler = word_is(parser->at, "FILLER");
        item->word = parser->at++;
    }
    return clauses_read(parser, item);
}

static bool read_condition(Parser *parser, Item *item) {
    const Word *name = parser->at++;
    if (!clauses_read_condition(parser))
        return false;
    Buffer text = {0};
    for (const Word *word = name; word < parser->at; word++)
        buffer_printf(&text, " %.*s", BYTES_ARG(word->text));
    Arena *arena = parser->copybook->arena;
    const char *condition = buffer_finish(&text, arena).data;
    ARENA_APPEND(arena, item->conditions, item->condition_count, condition);
    return true;
}

/* Only a plain value can serve as a count later. */
static void read_constant(Parser *parser) {
    Arena *arena = parser->copybook->arena;
    const Word *name = parser->at++;
    while (parser_accept(parser, "VALUE CONSTANT IS GLOBAL AS"))
        continue;
    const Word *value = parser->at;
    skip_to_period(parser);
    table_set(&parser->constants, arena, name_in_capitals(arena, name->text),
              (void *)(parser->at == value + 1 ? value : name));
}

static bool read_entry(Parser *parser, Tree *tree) {
    const int64_t level = whole_number_of(parser->at->text);
    const bool is_special = level == LEVEL_RENAMES || level == LEVEL_CONSTANT || level == LEVEL_CONDITION;
    if (level < 1 || (level > LAST_FIELD_LEVEL && level != LEVEL_ALONE && !is_special))
        return parser_refuse(parser, "a level number");
    const Word *name = ++parser->at;
    if (is_special && name->kind != WORD_PLAIN)
        return parser_refuse(parser, "a name");
    if (level == LEVEL_CONDITION)
        return read_condition(parser, tree->latest);
    if (level == LEVEL_RENAMES) {
        copybook_note(parser->copybook, name, "%.*s only renames other fields, and is left out",
                      BYTES_ARG(name->text));
        skip_to_period(parser);
    } else if (level == LEVEL_CONSTANT || (name->kind == WORD_PLAIN && word_is(name + 1, "CONSTANT"))) {
        read_constant(parser);
    } else {
        return read_item(parser, tree, (int)level);
    }
    return true;
}

static bool read_sentence(Parser *parser, Tree *tree) {
    const Word *first = parser->at;
    if (word_is(first, "COPY REPLACE")) {
        fail(parser->err, NULL, first->span, "%.*s statements are not carried out", BYTES_ARG(first->text));
        return error_hint(parser->err, "put the resulting text in its place, as `cobc -E` does");
    }
    if (word_is(first, "EXEC")) {
        while (!parser_accept(parser, "END-EXEC")) {
            if (parser->at->kind == WORD_END)
                return parser_refuse(parser, "END-EXEC");
            parser->at++;
        }
        return true;
    }
    if (!word_is(first, "FD SD") &&
        !(word_is(first + 1, "DIVISION SECTION") && whole_number_of(first->text) < 0))
        return read_entry(parser, tree);
    skip_to_period(parser);
    return true;
}

Item *entries_read(Copybook *copybook, const Word *words, Error *err) {
    Parser parser = {copybook, words, .err = err};
    Item *root = ARENA_NEW(copybook->arena, Item);
    *root = (Item){.word = words, .is_filler = true};
    Tree tree = {root, root};
    while (parser.at->kind != WORD_END) {
        if (parser.at->kind == WORD_PERIOD)
            parser.at++;
        else if (!read_sentence(&parser, &tree))
            return NULL;
    }
    if (root->child_count)
        return root;
    parser_refuse(&parser, "a data item");
    return NULL;
}
