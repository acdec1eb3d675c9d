/* Building the syntax tree, for the grammar's actions. */
#include "galaxlite/syntax/parser.h"

#include "galaxlite/xdm/node.h"

enum { DEEPEST_TREE = 10000 };

Syntax *tree_add(Parser *parser, Syntax *node, Syntax *child) {
    ARENA_APPEND(parser->lexer.arena, node->children, node->count, child);
    node->span.end = parser->previous->span.end;
    if (child && child->depth >= node->depth)
        node->depth = child->depth + 1;
    if (node->depth > DEEPEST_TREE && !parser->failed) {
        parser->failed = true;
        fail(parser->lexer.err, "XPDY0130", node->span, "the query nests more than %d levels deep",
             DEEPEST_TREE);
    }
    return node;
}

Syntax *tree_relabel(Parser *parser, SyntaxKind kind, const Syntax *first, Syntax *list) {
    list->kind = kind;
    list->span = (Span){parser->lexer.source, first ? first->span.begin : parser->previous->span.end,
                        parser->previous->span.end};
    return list;
}

Syntax *tree_node(Parser *parser, SyntaxKind kind, const Syntax *first, Syntax *const *children,
                  size_t count) {
    Syntax *node = tree_relabel(parser, kind, first, ARENA_NEW(parser->lexer.arena, Syntax));
    for (size_t i = 0; i < count; i++)
        tree_add(parser, node, children[i]);
    return node;
}

Syntax *tree_chain(Parser *parser, SyntaxKind kind, Syntax *left, Syntax *right) {
    return tree_add(parser, left->kind == kind ? left : tree_node(parser, kind, left, &left, 1), right);
}

Syntax *tree_arrow_call(Parser *parser, SyntaxKind kind, Syntax *input, Syntax *function, Syntax *arguments) {
    Syntax *all = tree_node(parser, SYNTAX_LIST, input, &input, 1);
    for (uint32_t i = 0; i < arguments->count; i++)
        tree_add(parser, all, arguments->children[i]);
    return tree_node(parser, kind, function, (Syntax *[]){function, all}, 2);
}

Syntax *tree_parent_step(Parser *parser, Syntax *dots, Syntax *predicates) {
    Syntax *kind = arena_copy(parser->lexer.arena, dots, sizeof *dots);
    kind->value = NODE_ANY;
    dots->value = AXIS_PARENT;
    Syntax *test = tree_node(parser, SYNTAX_KIND_TEST, dots, (Syntax *[]){kind, NULL, NULL}, 3);
    return tree_node(parser, SYNTAX_STEP, dots, (Syntax *[]){dots, test, predicates}, 3);
}
