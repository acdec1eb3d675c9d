/* Worker threads and spilling, over a source of numbers that comes in small blocks. */
#include "unit.h"

#include "galaxlite/exec/parallel.h"
#include "galaxlite/galaxlite.h"

#include <stdio.h>

enum { MOST_THREADS = 5, AMPLE_MEMORY = 1 << 30, SCANT_MEMORY = 32 << 10 };

/* The integers from 1 to `count`. */
typedef struct Numbers {
    ItemSource source;
    uint64_t count, block_size;
    uint64_t failing_at; /* Reading this number fails, unless it is 0. */

    _Atomic uint64_t scans, blocks_taken, forked_blocks;
    _Atomic bool has_committed_out_of_order;
} Numbers;

typedef struct Scan {
    BlockSource source;
    Numbers *numbers;
    _Atomic uint64_t next_block;
    uint64_t next_commit;
    uint64_t blocks[2 * MOST_THREADS]; /* By worker. */
} Scan;

static Flow push_block(BlockSource *source, BlockTurn *turn, Error *err) {
    Scan *scan = (Scan *)source;
    Numbers *numbers = scan->numbers;
    const uint64_t block = scan->next_block++, start = block * numbers->block_size;
    turn->exhausted = start >= numbers->count;
    if (turn->exhausted)
        return FLOW_MORE;
    *turn->number = scan->blocks[turn->worker_index] = block;
    numbers->blocks_taken++;
    numbers->forked_blocks += turn->run->is_worker;
    Flow flow = FLOW_MORE;
    for (uint64_t n = start + 1; flow == FLOW_MORE && n <= start + numbers->block_size && n <= numbers->count;
         n++) {
        if (n == numbers->failing_at) {
            fail(err, NULL, NO_SPAN, "cannot read");
            return FLOW_ERROR;
        }
        const Item item = item_integer(n);
        flow = sink_accept_all(turn->sink, turn->run, (Seq){&item, 1}, err);
    }
    return flow;
}

static void commit_block(BlockSource *source, uint32_t worker_index) {
    Scan *scan = (Scan *)source;
    if (scan->blocks[worker_index] != scan->next_commit++)
        scan->numbers->has_committed_out_of_order = true;
}

static Flow push_numbers(const ItemSource *source, const Scope *scope, Sink *sink, Error *err) {
    Scan scan = {{push_block, commit_block}, (Numbers *)source};
    scan.numbers->scans++;
    return parallel_push(&scan.source, scope->run->execution->threads, scope->run, sink, err);
}

#define NUMBERS(...) (&(Numbers){{"numbers", push_numbers, .is_large = true}, __VA_ARGS__})

typedef struct Printer {
    Sink sink;
    Buffer text;
} Printer;

static Flow print(Sink *sink, const Item *item, Error *err) {
    Printer *printer = (Printer *)sink;
    (void)err;
    atomic_append(&printer->text, item);
    buffer_append_char(&printer->text, ' ');
    return FLOW_MORE;
}

/* The items, each followed by a blank, and then the error if there is one. No threads means the reference. */
static Buffer run_query(const char *text, Numbers *numbers, uint32_t threads, size_t memory_budget) {
    const Host host = {.variables = &(HostVariable){"n", &numbers->source},
                       .variable_count = 1,
                       .no_optimize = threads == 0};
    const SourceText source = {"query", bytes_of(text)};
    Printer printer = {{print}};
    Query *query;
    Error err;
    if (!query_compile(&host, &source, &query, &err))
        printf("%s: %s\n", text, err.message);
    CU_ASSERT_FATAL(query_program(query)->main.body->ops != NULL);
    Run *run = query_start(query, &(RunOptions){.threads = threads, .memory_budget = memory_budget});
    if (!query_push(run, &printer.sink, &err))
        buffer_printf(&printer.text, "%s: %s", err.code, err.message);
    CU_ASSERT_FALSE(numbers->has_committed_out_of_order);
    CU_ASSERT_EQUAL(run->execution->memory_granted, 0);
    query_finish(run);
    query_free(query);
    return printer.text;
}

static void expect(const char *query, Numbers *numbers, const char *expected) {
    Buffer actual = run_query(query, numbers, MOST_THREADS, AMPLE_MEMORY);
    ASSERT_TEXT(buffer_bytes(&actual), expected);
    buffer_free(&actual);
}

static void expect_same_every_way(const char *query, uint64_t count) {
    static const struct {
        uint32_t threads;
        uint64_t block_size;
        size_t memory_budget;
    } ways[] = {{1, 100, AMPLE_MEMORY},
                {1, 100, SCANT_MEMORY},
                {2, 333, AMPLE_MEMORY},
                {3, 64, SCANT_MEMORY},
                {MOST_THREADS, 7, AMPLE_MEMORY}};
    Buffer reference = run_query(query, NUMBERS(count, count), 0, AMPLE_MEMORY);
    CU_ASSERT(reference.length > 0);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        Buffer actual =
            run_query(query, NUMBERS(count, ways[i].block_size), ways[i].threads, ways[i].memory_budget);
        const bool agrees = bytes_equal(buffer_bytes(&actual), buffer_bytes(&reference));
        CU_ASSERT(agrees);
        if (!agrees)
            printf("way %zu of %s\n", i, query);
        buffer_free(&actual);
    }
    buffer_free(&reference);
}

static void expect_all_same_every_way(const char *const *queries) {
    for (; *queries; queries++)
        expect_same_every_way(*queries, 3000);
}

static void a_short_input_is_not_forked(void) {
    Numbers *numbers = NUMBERS(10, 10);
    expect("sum($n)", numbers, "55 ");
    CU_ASSERT_EQUAL(numbers->forked_blocks, 0);
}

static void a_long_input_is_forked(void) {
    Numbers *numbers = NUMBERS(1000, 10);
    expect("sum($n)", numbers, "500500 ");
    CU_ASSERT_EQUAL(numbers->forked_blocks, 98);
}

static void a_stop_ends_the_scan(void) {
    static const char *const queries[] = {"head($n[. > 99])", "subsequence($n, 100, 1)", "$n[. > 99][1]",
                                          "distinct-values($n)[100]",
                                          "if (exists($n[. = 100])) then 100 else 0"};
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        Numbers *numbers = NUMBERS(UINT32_MAX, 10);
        expect(queries[i], numbers, "100 ");
        CU_ASSERT(numbers->blocks_taken <= 10 + parallel_worker_count(MOST_THREADS));
    }
}

static void the_first_error_comes_after_the_items_before_it(void) {
    expect("$n[. mod 20 = 0]", NUMBERS(1000, 3, 62), "20 40 60 : cannot read");
    expect("count($n)", NUMBERS(1000, 3, 62), ": cannot read");
    expect("for $i in $n where $i > 48 return if ($i > 50) then error((), string($i)) else $i",
           NUMBERS(1000, 3, 62), "49 50 FOER0000: 51");
    expect("$n[. > 59][1]", NUMBERS(1000, 3, 62), "60 ");
}

static void a_raised_error_outlives_its_worker(void) {
    expect("try { sum($n ! (if (. > 500) then error(xs:QName('local:e'), 'at ' || ., <v>{.}</v>) else .)) }"
           "catch * { string-join((1 to 999) ! 'x') ! ($err:code, $err:description, string($err:value)) }",
           NUMBERS(1000, 10), "local:e at 501 501 ");
}

static void aggregates_share_one_scan(void) {
    static const char *const queries[] = {
        "sum($n) div count($n) * 2",
        "let $m := map { 'a': count($n[. > 50]), 'b': max($n ! (. + 1)) } return $m?b - $m?a + 50",
        "let $v := $n ! (. * 2) return (avg($v), min($v))[1]",
        "let $k := string-length(string(current-date())) * 0 let $a := count($n[. > $k]) return $a + min($n) + 0 * $a",
        "declare variable $v := $n[. > 0]; count($v) + min($v)",
        "if (count($n) > 0) then max($n) + 1 else sum($n ! (. div 0))",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        Numbers *numbers = NUMBERS(100, 7);
        expect(queries[i], numbers, "101 ");
        CU_ASSERT_EQUAL(numbers->scans, 1);
        if (numbers->scans != 1)
            printf("%s\n", queries[i]);
    }
}

static void streams_agree(void) {
    expect_all_same_every_way((const char *[]){
        "for $i in $n let $s := 'x' || $i where $i mod 7 = 0 return ($s, $i)",
        "for $i at $p in $n[. mod 3 = 0] count $c where $p mod 5 = 0 return $i || '/' || $c",
        "let $all := array { $n ! ('item ' || .) } return (array:size($all), $all(1), $all(2999))",
        "(for $i in $n return <a><b>{$i}</b></a>)/b/string()",
        "for $i in 1 to 2, $j in $n where $j mod 500 = $i return $i * $j",
        "for $i in $n[. mod 1000 = 0] return count($n[. < $i])",
        "for sliding window $w in $n ! string() start at $s when $s mod 50 = 0 end at $e when $e - $s = 70 "
        "return $w[1] || '-' || $w[last()]",
        "tail($n), reverse($n ! ('r' || .))", "reverse($n ! <a>{.}</a>) ! string()",
        "let $v := distinct-values($n ! (. mod 1700)) return ($v[. mod 9 = 0], count($v), $v[last()])",
        "let $v := for $i in $n order by -$i return 'v' || $i for $k in 1 to 3 return ($v[$k], count($v))",
        NULL});
}

static void aggregates_agree(void) {
    expect_all_same_every_way((const char *[]){
        "sum($n ! (1e0 div .)), avg($n ! xs:float(. * 0.1))", "sum($n ! (math:pow(-7, . mod 301) + 0.1))",
        "sum($n ! (1 div .)), sum($n ! xs:dayTimeDuration('PT' || . || '.5S'))",
        "max($n ! string()), min($n ! (if (. < 900) then 9 else if (. < 999) then xs:byte(1) else 1)) instance of xs:byte",
        "sum($n ! (if (. = 2000) then xs:dayTimeDuration('PT1S') else .))",
        "max($n ! (if (. > 2000) then 'a' else .))",
        "string-join($n, ','), distinct-values($n ! ('k' || . * 7919 mod 2003))",
        "distinct-values($n ! (if (. = 2900) then error() else . * 7919 mod 2003))", NULL});
}

static void groups_agree(void) {
    expect_all_same_every_way((const char *[]){
        "for $i in $n group by $k := $i * 7919 mod 1009 return ($k, count($i), sum($i ! (1e0 div .)), max($i))",
        "for $i in $n group by $k := $i mod 3, $e := $i[. < 5] return ($k, $e, $i)",
        "for $i in ($n, $n) group by $k := 'k' || $i mod 700 return ($k, $i[1], string-join($i, '+'))",
        "for $i in $n group by $k := if ($i > 1500) then $i mod 900 * 1e0 else $i mod 900 "
        "return $k instance of xs:integer",
        "for $i in $n let $e := <e>{$i}</e> group by $k := $i mod 501 return $e[last()]/string()",
        "for $i in $n group by $k := $i mod 11 return (distinct-values($i ! (. mod 601)), exists($i[. > 2995]))",
        "for $i in $n group by $k := $i mod 600 where $k != 7 return sum($i ! (1 div (. mod 600 - 7)))",
        "for $i in $n group by $k := $i mod 600 return sum($i ! (if (. > 2500) then error((), string()) else .))",
        "for $i in $n group by $a := $i mod 500 let $c := sum($i) group by $b := $a mod 7 return ($b, $c)",
        NULL});
}

static void sorts_agree(void) {
    expect_all_same_every_way((const char *[]){
        "for $i in $n order by $i * 7919 mod 101 return $i",
        "for $i in $n let $m := map { 'i': [$i, 'x'] } order by string($i mod 97) descending, $i[. < 9] "
        "return $m?i?1",
        "for $i in $n let $f := function() { $i } order by $i mod 13 return $f()",
        "(for $i in $n order by $i mod 50 descending return $i)[position() <= 70]",
        "subsequence(for $i in $n order by -$i return $i[. mod 100 = 0], 2, 3)",
        "for $i in $n order by $i mod 9 count $c where $c < 1200 return $i",
        "for $i in $n order by -$i return 1 idiv ($i - 2990)",
        "for $i in $n order by if ($i = 2000) then 'a' else $i return $i", NULL});
}

/* These are long enough for the sorted rows to be shared out, and for a relay to wait for its turn. */
static void long_outputs_agree(void) {
    expect_same_every_way("for $i in $n order by $i * 7919 mod 10007 where $i mod 3 = 0 return 'x' || $i",
                          20000);
    expect_same_every_way("for $i in $n group by $k := $i mod 19000 order by count($i) return $k", 20000);
    expect_same_every_way(
        "string-length(string-join(for $i in $n[. mod 333 = 0], $j in 1 to 40000 return $j))", 1400);
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(a_short_input_is_not_forked),
    UNIT_TEST(a_long_input_is_forked),
    UNIT_TEST(a_stop_ends_the_scan),
    UNIT_TEST(the_first_error_comes_after_the_items_before_it),
    UNIT_TEST(a_raised_error_outlives_its_worker),
    UNIT_TEST(aggregates_share_one_scan),
    UNIT_TEST(streams_agree),
    UNIT_TEST(aggregates_agree),
    UNIT_TEST(groups_agree),
    UNIT_TEST(sorts_agree),
    UNIT_TEST(long_outputs_agree),
    CU_TEST_INFO_NULL,
};
