/* The input is a query. It runs over a small document with rewrites and without, and where both runs succeed
 * they must agree. */
#include "base/diagnostic.h"
#include "base/zone.h"
#include "galaxlite/galaxlite.h"
#include "galaxlite/xdm/xml.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/transcript.h"

enum { FUEL = 20000, LARGEST_BLOCK = 64 << 20 };

static const Bytes DOCUMENT = BYTES_INIT("<a xmlns:p='urn:p' id='1'><!--c--><b n='2'>x<c/>1</b><?t d?>"
                                         "<b n='3.5' xml:id='i' xml:lang='en'><p:c>2020-01-02</p:c></b></a>");

/* Every file that a query names goes through these two. */
const char *no_path(void) REPLACES(file_uri_path);
const char *no_path(void) { return NULL; }

const TimeZone *no_zone(void) REPLACES(zone_load);
const TimeZone *no_zone(void) { return NULL; }

/* A query may rightly run for ever. Each loop of the engine makes indirect calls, of which the coverage hook
 * hears; after enough of them the query's thread ends. The compiler gets no such excuse. */
static pthread_t fuzzer_thread;
static int64_t fuel;
static bool is_running;

void burn_fuel(void) REPLACES(__sanitizer_cov_trace_pc_indir);
void burn_fuel(void) {
    if (is_running && --fuel < 0 && !pthread_equal(pthread_self(), fuzzer_thread))
        pthread_exit(NULL);
}

/* It may rightly want all the memory there is, too. */
void *real_alloc(size_t size) ORIGINAL(memory_alloc);
void *modest_alloc(size_t size) REPLACES(memory_alloc);
void *modest_alloc(size_t size) {
    if (size > LARGEST_BLOCK) {
        fuel = 0;
        burn_fuel();
    }
    return real_alloc(size);
}

/* A thread that ends so cannot free what it held. */
int leak_check_is_off(void) __asm__("__lsan_is_turned_off");
int leak_check_is_off(void) { return true; }

static bool evaluate(const Query *query, Transcript *transcript, Arena *arena, Error *err) {
    Node document;
    transcript->formatter = default_formatter(query_program(query), NULL, arena, err);
    if (!transcript->formatter ||
        !xml_read_text(DOCUMENT, &(TreeOrigin){tree_next_rank(), .is_lasting = true}, arena, &document, err))
        return false;
    const Item context = item_node(document);
    Run *run = query_start(query, &(RunOptions){.context_item = &context, .threads = 1});
    fuzzer_thread = pthread_self();
    fuel = FUEL;
    is_running = true;
    const bool succeeded = query_push(run, &transcript->sink, err);
    is_running = false;
    query_finish(run);
    return succeeded && fuel >= 0;
}

static bool answer(const SourceText *text, bool no_optimize, Transcript *transcript) {
    const Host host = {.no_optimize = no_optimize};
    Arena arena = {0};
    Query *query;
    Error err;
    const bool is_compiled = query_compile(&host, text, &query, &err);
    if (!is_compiled)
        diagnostic_print(stderr, "fuzz", &err);
    const bool succeeded = is_compiled && evaluate(query, transcript, &arena, &err);
    arena_free(&arena);
    query_free(query);
    return succeeded;
}

static bool may_vary(Bytes query) {
    static const char *const WORDS[] = {"current-", "generate-id", "random-number"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (bytes_find(query, bytes_of(WORDS[i])) != BYTES_NOT_FOUND)
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    const SourceText text = {"query", {arena_string(&arena, (Bytes){(const char *)data, size}), size}};
    Transcript planned = {{transcribe}}, plain = {{transcribe}};
    if (answer(&text, false, &planned) && answer(&text, true, &plain) && !may_vary(text.text))
        require(transcripts_equal(&planned, &plain), "the rewrites changed the answer");
    transcript_free(&planned);
    transcript_free(&plain);
    arena_free(&arena);
    return 0;
}
