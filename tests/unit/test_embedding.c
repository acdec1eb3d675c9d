#include "galaxlite/galaxlite.h"
#include "tests/unit/unit.h"

/* Appends the query's atomic values with a blank after each, or its error's code. */
static void append_result(const Query *query, const RunOptions *options, Buffer *out) {
    Run *run = query_start(query, options);
    Seq items;
    Error err;
    const bool succeeded = query_eval(run, &items, &err);
    for (size_t i = 0; succeeded && i < items.count; i++) {
        atomic_append(out, &items.items[i]);
        buffer_append_char(out, ' ');
    }
    if (!succeeded)
        buffer_append_text(out, err.code);
    query_finish(run);
}

static void assert_answer(const Host *host, const char *text, const char *expected) {
    const SourceText source = {"test", bytes_of(text)};
    Query *query;
    Error err;
    Buffer out = {0};
    if (query_compile(host, &source, &query, &err))
        append_result(query, &(RunOptions){0}, &out);
    else
        buffer_append_text(&out, err.code);
    ASSERT_TEXT(bytes_trim(buffer_bytes(&out)), expected);
    buffer_free(&out);
    query_free(query);
}

static Flow push_naturals(const ItemSource *source, const Scope *scope, Sink *sink, Error *err) {
    (void)source;
    (void)scope;
    Flow flow = FLOW_MORE;
    for (Item item = item_integer(1); flow == FLOW_MORE; item.integer++)
        flow = sink_accept(sink, &item, err);
    return flow;
}

static const ItemSource naturals = {"naturals", push_naturals, .is_large = true};
static const Host counting_host = {.variables = &(const HostVariable){"naturals", &naturals},
                                   .variable_count = 1};

static void a_source_is_read_only_as_far_as_it_is_needed(void) {
    assert_answer(&counting_host, "head($naturals[. * . > 50])", "8");
    assert_answer(&counting_host, "declare variable $naturals external; $naturals[3]", "3");
    assert_answer(&counting_host, "declare variable $naturals := 0; $naturals", "0");
}

static Flow take_three(Sink *sink, const Item *item, Error *err) {
    (void)sink;
    (void)err;
    return item->integer < 3 ? FLOW_MORE : FLOW_STOP;
}

static void a_sink_can_stop_an_endless_query(void) {
    static const SourceText source = {"test", BYTES_INIT("$naturals")};
    Query *query;
    Error err;
    CU_ASSERT_FATAL(query_compile(&counting_host, &source, &query, &err));
    Run *run = query_start(query, &(RunOptions){0});
    CU_ASSERT(query_push(run, &(Sink){take_three}, &err));
    query_finish(run);
    query_free(query);
}

typedef struct Job {
    const Query *query;
    Item limit;
    Buffer out;
} Job;

static void *run_job(void *argument) {
    Job *job = argument;
    const VariableValue limit = {"limit", {&job->limit, 1}};
    append_result(job->query, &(RunOptions){.values = &limit, .value_count = 1}, &job->out);
    return NULL;
}

static void one_query_runs_on_several_threads_with_its_own_values(void) {
    static const SourceText source = {
        "test",
        BYTES_INIT("declare variable $limit external; declare variable $sum := sum(1 to $limit); $sum")};
    static const Host host = {0};
    Query *query;
    Error err;
    CU_ASSERT_FATAL(query_compile(&host, &source, &query, &err));
    Job jobs[] = {{query, item_integer(1000)}, {query, item_integer(100000)}};
    pthread_t other;
    pthread_create(&other, NULL, run_job, &jobs[0]);
    run_job(&jobs[1]);
    pthread_join(other, NULL);
    ASSERT_TEXT(buffer_bytes(&jobs[0].out), "500500 ");
    ASSERT_TEXT(buffer_bytes(&jobs[1].out), "5000050000 ");
    buffer_free(&jobs[0].out);
    buffer_free(&jobs[1].out);
    query_free(query);
}

static void the_root_expression_stands_in_only_where_there_is_no_focus(void) {
    const Host host = {.root_expression = "document { <a>host</a> }"};
    assert_answer(&host, "declare function local:f() { string(/a) }; string(/a), local:f()", "host host");
    assert_answer(&host, "document { <a>own</a> } ! (string(/a), function() { string(//a) }())", "own host");
}

static bool vouch(const Host *host, Bytes namespace_uri) {
    (void)host;
    return bytes_is(namespace_uri, "urn:known");
}

static void only_a_schema_that_the_host_vouches_for_is_imported(void) {
    const Host host = {.vouches_for_schema = vouch};
    assert_answer(&host, "import schema namespace k = 'urn:known'; namespace-uri(<k:a/>)", "urn:known");
    assert_answer(&host, "import schema 'urn:other'; 1", "XQST0009");
}

static bool evaluate(const Call *call, Seq *result, Error *err) {
    return query_eval_text(call, text_argument(call, 0), optional_argument(call, 1), result, err);
}

static const Host evaluating_host = {
    .namespaces = &(const NamespaceBinding){BYTES_INIT("host"), BYTES_INIT("urn:host")},
    .namespace_count = 1,
    .functions = (const Builtin[]){{"host:eval", "(xs:string, item()?) as item()*", 1, evaluate}, {0}},
};

static void text_is_evaluated_with_the_names_of_the_query(void) {
    assert_answer(&evaluating_host,
                  "declare variable $base := 10; declare function local:twice($n) { 2 * $n };"
                  "(1, 2) ! host:eval('let $n := . return local:twice($n) + $base', .)",
                  "12 14");
    assert_answer(&evaluating_host, "let $n := 1 return host:eval('$n')", "XPST0008");
    assert_answer(&evaluating_host, "try { host:eval('1 +') } catch err:XPST0003 { 'caught' }", "caught");
    assert_answer(&evaluating_host, "host:eval('host:eval(., .)', 'host:eval(., .)')", "XPDY0130");
}

static void an_external_function_is_the_hosts(void) {
    assert_answer(&evaluating_host,
                  "declare function host:eval($text) as xs:double external; host:eval('1 + 2') div 0", "INF");
}

const CU_TestInfo unit_tests[] = {
    UNIT_TEST(a_source_is_read_only_as_far_as_it_is_needed),
    UNIT_TEST(a_sink_can_stop_an_endless_query),
    UNIT_TEST(one_query_runs_on_several_threads_with_its_own_values),
    UNIT_TEST(the_root_expression_stands_in_only_where_there_is_no_focus),
    UNIT_TEST(only_a_schema_that_the_host_vouches_for_is_imported),
    UNIT_TEST(text_is_evaluated_with_the_names_of_the_query),
    UNIT_TEST(an_external_function_is_the_hosts),
    CU_TEST_INFO_NULL,
};
