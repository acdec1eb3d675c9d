#include "galaxlite/exec/parallel.h"

#include "galaxlite/exec/operators.h"

/* The first block tells nothing of whether there is a second, so two go by before threads are worth making.
 */
enum { UNFORKED_BLOCKS = 2 };

/* A relay that holds more than this waits for its block's turn, and then holds nothing. */
enum { RELAY_ITEM_LIMIT = 1 << 15, RELAY_MEMORY_LIMIT = 8 << 20 };

/* How far ahead of the commits a block may be, and still be passed over. */
enum { LONGEST_LEAD = 1024 };

#define THREAD_STACK_SIZE ((size_t)256 << 20)

typedef enum WorkerState { WORKER_IDLE, WORKER_BUSY, WORKER_AWAITING_COMMIT } WorkerState;

typedef struct FrameCopy {
    const Frame *original;
    Frame *copy;
} FrameCopy;

typedef struct HeldItem {
    Sink *destination;
    Item item;
} HeldItem;

typedef struct Team Team;

struct Worker {
    Run run;
    Team *team;
    uint32_t index;
    WorkerState state;

    Arena twins; /* Holds the pipeline. */
    Sink *sink;
    FrameCopy *frames;
    Gatherer **gatherers;
    uint32_t frame_count, gatherer_count;
    bool has_relay;
    TwinEnd *end; /* Of a process's worker, which has no team. */

    /* Of the current block. */
    ArenaMark start;
    ArenaMark kept;  /* What is pinned for longer than a relay needs. */
    Buffer held;     /* HeldItems. */
    bool has_turn;   /* All earlier blocks have been committed. */
    bool is_settled; /* Its commit would do nothing. */
    Flow flow;
    Error error;
};

struct Team {
    BlockSource *source;
    Run *run; /* The caller's. It is lent to the thread whose block has its turn. */
    uint64_t first_ordinal;
    Worker **workers;
    uint32_t worker_count;

    pthread_mutex_t lock; /* Guards the rest, and the workers' states. */
    pthread_cond_t changed;
    pthread_t *helpers;
    uint32_t helper_count, helper_limit, started_count;
    uint64_t next_commit;
    bool is_passed_over[LONGEST_LEAD]; /* By block number, modulo. */
    bool is_exhausted;
    Flow outcome;
    Error *err;
};

typedef struct Relay {
    Sink sink;
    Worker *worker;
    Sink *destination;
} Relay;

Run *worker_run(Worker *worker) { return &worker->run; }

void *worker_alloc(Worker *worker, size_t size) { return arena_zeroed(&worker->twins, size); }

void worker_defer(Worker *worker, void (*cleanup)(void *), void *resource) {
    arena_defer(&worker->twins, cleanup, resource);
}

void worker_gather(Worker *worker, Gatherer *gatherer) {
    ARENA_APPEND(&worker->twins, worker->gatherers, worker->gatherer_count, gatherer);
}

static Frame *copy_of_frame(Worker *worker, const Frame *frame) {
    for (uint32_t i = 0; i < worker->frame_count; i++)
        if (worker->frames[i].original == frame)
            return worker->frames[i].copy;
    Frame *copy = arena_copy(&worker->twins, frame, sizeof *frame + frame->size * sizeof(Seq));
    ARENA_APPEND(&worker->twins, worker->frames, worker->frame_count, ((FrameCopy){frame, copy}));
    return copy;
}

Scope worker_scope(Worker *worker, const Scope *scope) {
    Scope twin = *scope;
    twin.run = &worker->run;
    twin.frame = copy_of_frame(worker, scope->frame);
    return twin;
}

/* If the real sink pins the item, it is the worker's memory that has to stay. */
static Flow deliver(Worker *worker, Sink *destination, const Item *item, Error *err) {
    Run *caller = worker->team->run;
    const ArenaMark mark = arena_mark(&caller->arena), pinned = caller->pinned;
    arena_alloc(&caller->arena, 1); /* So that a pin shows. */
    const Flow flow = sink_accept(destination, item, err);
    if (caller->pinned != pinned && !type_is_self_contained(item->type)) {
        run_pin(&worker->run);
        worker->kept = worker->run.pinned;
    }
    run_release(caller, mark);
    return flow;
}

static Flow deliver_held(Worker *worker, Error *err) {
    const HeldItem *held = (const HeldItem *)worker->held.data;
    const size_t count = worker->held.length / sizeof *held;
    Flow flow = FLOW_MORE;
    for (size_t i = 0; i < count && flow == FLOW_MORE; i++)
        flow = deliver(worker, held[i].destination, &held[i].item, err);
    worker->held.length = 0;
    return flow;
}

/* False when an earlier block has ended the scan. */
static bool await_turn(Worker *worker) {
    Team *team = worker->team;
    pthread_mutex_lock(&team->lock);
    while (team->outcome == FLOW_MORE && team->next_commit != worker->run.block)
        pthread_cond_wait(&team->changed, &team->lock);
    worker->has_turn = team->outcome == FLOW_MORE;
    pthread_mutex_unlock(&team->lock);
    if (worker->has_turn)
        team->run->stack_limit = worker->run.stack_limit;
    return worker->has_turn;
}

static Flow relay_accept(Sink *sink, const Item *item, Error *err) {
    const Relay *relay = (Relay *)sink;
    Worker *worker = relay->worker;
    if (worker->has_turn)
        return deliver(worker, relay->destination, item, err);
    *(HeldItem *)buffer_reserve(&worker->held, sizeof(HeldItem)) = (HeldItem){relay->destination, *item};
    worker->held.length += sizeof(HeldItem);
    if (!type_is_self_contained(item->type))
        run_pin(&worker->run);
    if (worker->held.length < RELAY_ITEM_LIMIT * sizeof(HeldItem) &&
        arena_mark(&worker->run.arena) - worker->start < RELAY_MEMORY_LIMIT)
        return FLOW_MORE;
    return await_turn(worker) ? deliver_held(worker, err) : FLOW_STOP;
}

Sink *worker_relay(Worker *worker, Sink *downstream) {
    if (worker->end) {
        worker->end->destination = downstream;
        return &worker->end->relay;
    }
    Relay *relay = worker_alloc(worker, sizeof *relay);
    *relay = (Relay){{relay_accept}, worker, downstream};
    worker->has_relay = true;
    return &relay->sink;
}

Sink *worker_fork(Worker *worker, Sink *downstream) {
    Sink *twin = downstream->fork ? downstream->fork(downstream, worker) : NULL;
    return twin ? twin : worker_relay(worker, downstream);
}

/* Ends the block on its own thread, if none of that depends on order. */
static bool settle(Worker *worker, const BlockTurn *turn) {
    if (worker->has_relay || (worker->team->source->commit_block && !turn->needs_no_commit))
        return false;
    for (uint32_t i = 0; i < worker->gatherer_count && worker->flow == FLOW_MORE; i++) {
        Gatherer *gatherer = worker->gatherers[i];
        if (gatherer->end_block && !gatherer->is_private)
            return false;
        if (gatherer->end_block)
            worker->flow = gatherer->end_block(gatherer, &worker->error);
    }
    if (worker->flow != FLOW_MORE)
        return false;
    run_release(&worker->run, worker->start);
    return true;
}

/* False when no block was left. */
static bool run_block(Worker *worker) {
    BlockSource *source = worker->team->source;
    Run *run = &worker->run;
    BlockTurn turn = {worker->index, run, worker->sink, &run->block};
    run->clock = worker->team->first_ordinal;
    worker->start = arena_mark(&run->arena);
    worker->has_turn = false;
    worker->flow = source->push_block(source, &turn, &worker->error);
    worker->is_settled = !turn.exhausted && settle(worker, &turn);
    return !turn.exhausted;
}

static Flow commit(Worker *worker, Error *err) {
    BlockSource *source = worker->team->source;
    Flow flow = deliver_held(worker, err);
    for (uint32_t i = 0; i < worker->gatherer_count && flow == FLOW_MORE; i++)
        if (worker->gatherers[i]->end_block)
            flow = worker->gatherers[i]->end_block(worker->gatherers[i], err);
    if (flow == FLOW_MORE && worker->flow == FLOW_ERROR)
        *err = worker->error;
    if (source->commit_block)
        source->commit_block(source, worker->index);
    if (worker->has_relay)
        worker->run.pinned = worker->kept;
    run_release(&worker->run, worker->start);
    return flow == FLOW_MORE ? worker->flow : flow;
}

static Worker *next_to_commit(Team *team) {
    for (; team->is_passed_over[team->next_commit % LONGEST_LEAD]; team->next_commit++)
        team->is_passed_over[team->next_commit % LONGEST_LEAD] = false;
    for (uint32_t i = 0; i < team->worker_count && team->outcome == FLOW_MORE; i++) {
        Worker *worker = team->workers[i];
        if (worker->state == WORKER_AWAITING_COMMIT && worker->run.block == team->next_commit)
            return worker;
    }
    return NULL;
}

/* From here to `work`, the lock is held on entry and on return. */
static void commit_finished_blocks(Team *team, const char *stack_limit) {
    for (Worker *worker; (worker = next_to_commit(team));) {
        worker->state = WORKER_BUSY;
        pthread_mutex_unlock(&team->lock);
        team->run->stack_limit = stack_limit;
        const Flow flow = commit(worker, team->err);
        pthread_mutex_lock(&team->lock);
        worker->state = WORKER_IDLE;
        team->outcome = flow;
        team->next_commit++;
        pthread_cond_broadcast(&team->changed);
    }
}

static bool is_over(const Team *team) { return team->is_exhausted || team->outcome != FLOW_MORE; }

/* A thread keeps to a worker of its own when it can, for that worker's memory is in its cache. The spare
 * ones, at the end, then gather little that has to be merged. */
static Worker *await_idle_worker(Team *team, Worker *own) {
    for (; !is_over(team); pthread_cond_wait(&team->changed, &team->lock)) {
        if (own->state == WORKER_IDLE)
            return own;
        for (uint32_t i = team->worker_count; i-- > 0;)
            if (team->workers[i]->state == WORKER_IDLE)
                return team->workers[i];
    }
    return NULL;
}

static void *help(void *team);

/* Threads join in one for each block taken, so that a short input costs few. If the system has no more to
 * give, those that there are do the work. */
static void add_helper(Team *team) {
    if (team->helper_count == team->helper_limit)
        return;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_SIZE);
    if (pthread_create(&team->helpers[team->helper_count], &attributes, help, team) == 0)
        team->helper_count++;
    else
        team->helper_limit = team->helper_count;
    pthread_attr_destroy(&attributes);
}

static void work(Team *team, const char *stack_limit) {
    pthread_mutex_lock(&team->lock);
    Worker *own = team->workers[team->started_count++];
    for (Worker *worker; (worker = await_idle_worker(team, own));) {
        worker->state = WORKER_BUSY;
        add_helper(team);
        pthread_mutex_unlock(&team->lock);
        worker->run.stack_limit = stack_limit;
        const bool had_block = run_block(worker);
        pthread_mutex_lock(&team->lock);
        const bool is_done = worker->is_settled && worker->run.block - team->next_commit < LONGEST_LEAD;
        if (is_done)
            team->is_passed_over[worker->run.block % LONGEST_LEAD] = true;
        worker->state = had_block && !is_done ? WORKER_AWAITING_COMMIT : WORKER_IDLE;
        if (!had_block) {
            team->is_exhausted = true;
            pthread_cond_broadcast(&team->changed);
        }
        commit_finished_blocks(team, stack_limit);
    }
    pthread_mutex_unlock(&team->lock);
}

static void *help(void *team) {
    Run probe = {0};
    run_adopt(&probe);
    work(team, probe.stack_limit);
    return NULL;
}

static Worker *new_worker(Team *team, uint32_t index, TreeRank scan_rank, Sink *sink) {
    Worker *worker = memory_zeroed(sizeof *worker);
    run_start_worker(&worker->run, team->run);
    worker->run.last_tree = scan_rank;
    worker->team = team;
    worker->index = index;
    worker->sink = worker_fork(worker, sink);
    return worker;
}

static bool end_input(const Worker *worker, Error *err) {
    for (uint32_t i = 0; i < worker->gatherer_count; i++) {
        Gatherer *gatherer = worker->gatherers[i];
        if (gatherer->end_input && !gatherer->end_input(gatherer, err))
            return false;
    }
    return true;
}

static void free_worker(void *resource) {
    Worker *worker = resource;
    run_finish(&worker->run);
    memory_free(worker);
}

static void dismiss(Worker *worker, Run *caller) {
    arena_free(&worker->twins);
    buffer_free(&worker->held);
    if ((worker->has_relay ? worker->kept : worker->run.pinned) == 0) {
        free_worker(worker);
        return;
    }
    arena_defer(&caller->arena, free_worker, worker);
    run_pin(caller);
}

Worker *worker_open(Run *parent, Sink *sink, TwinEnd *end) {
    Worker *worker = memory_zeroed(sizeof *worker);
    run_start_worker(&worker->run, parent);
    worker->run.is_worker = false;
    worker->end = end;
    end->start = worker_fork(worker, sink);
    end->shape = arena_mark(&worker->twins);
    if (worker->gatherer_count == 1 && !end->destination && worker->gatherers[0]->receive)
        end->gatherer = worker->gatherers[0];
    else if (worker->gatherer_count)
        end->start = worker_relay(worker, sink);
    return worker;
}

void worker_close(Worker *worker) {
    arena_free(&worker->twins);
    free_worker(worker);
}

TwinEnd *worker_end(const Worker *worker) { return worker->end; }

static void run_team(Team *team) {
    Run *run = team->run;
    const char *stack_limit = run->stack_limit;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->changed, NULL);
    run->has_workers = true;
    work(team, stack_limit);
    for (uint32_t i = 0; i < team->helper_count; i++)
        pthread_join(team->helpers[i], NULL);
    run->has_workers = false;
    run->stack_limit = stack_limit;
    run->clock += team->next_commit << ORDINAL_BLOCK_SHIFT;
    pthread_cond_destroy(&team->changed);
    pthread_mutex_destroy(&team->lock);
}

static Flow push_forked(BlockSource *source, uint32_t threads, Run *run, Sink *sink, Error *err) {
    Team team = {source,
                 run,
                 run_next_ordinal(run),
                 .worker_count = parallel_worker_count(threads),
                 .helper_limit = threads - 1,
                 .next_commit = UNFORKED_BLOCKS,
                 .outcome = FLOW_MORE,
                 .err = err};
    team.workers = memory_alloc(team.worker_count * sizeof *team.workers);
    team.helpers = memory_alloc(team.helper_limit * sizeof *team.helpers);
    const TreeRank scan_rank = tree_next_rank();
    for (uint32_t i = 0; i < team.worker_count; i++)
        team.workers[i] = new_worker(&team, i, scan_rank, sink);
    run_team(&team);
    for (uint32_t i = 0; i < team.worker_count; i++) {
        if (team.outcome == FLOW_MORE && !end_input(team.workers[i], err))
            team.outcome = FLOW_ERROR;
        dismiss(team.workers[i], run);
    }
    memory_free(team.workers);
    memory_free(team.helpers);
    return team.outcome;
}

Flow parallel_push(BlockSource *source, uint32_t threads, Run *run, Sink *sink, Error *err) {
    const bool may_fork = threads > 1 && !run->is_worker && !run->has_workers;
    for (uint64_t done = 0; !may_fork || done < UNFORKED_BLOCKS; done++) {
        uint64_t number;
        BlockTurn turn = {0, run, sink, &number};
        const ArenaMark mark = arena_mark(&run->arena);
        const Flow flow = source->push_block(source, &turn, err);
        if (!turn.exhausted && source->commit_block)
            source->commit_block(source, 0);
        run_release(run, mark);
        if (turn.exhausted)
            return FLOW_MORE;
        if (flow != FLOW_MORE)
            return flow;
    }
    return push_forked(source, threads, run, sink, err);
}
