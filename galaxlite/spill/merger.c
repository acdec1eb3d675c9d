/* A tournament in which each match remembers its loser, so that a new row plays one match per level. */
#include "galaxlite/spill/merger.h"

#include "galaxlite/spill/sort_batch.h"

typedef struct Player {
    TapeReader reader;
    Bytes row, key;
    uint64_t second_word;
    bool is_spent;
} Player;

/* The first word of a player's key decides most matches. */
typedef struct Contender {
    uint64_t word;
    Player *player;
} Contender;

struct Merger {
    Player *players;
    size_t count;
    Contender
        *losers;    /* Match 1 is the final, 2n and 2n + 1 feed match n, and player i enters at count + i. */
    Player *winner; /* NULL before the first row. */
};

Merger *merger_new(const Tape *tapes, size_t count) {
    Merger *merger = memory_alloc(sizeof *merger);
    *merger =
        (Merger){memory_zeroed(count * sizeof(Player)), count, memory_zeroed(count * sizeof(Contender))};
    for (size_t i = 0; i < count; i++)
        merger->players[i].reader.tape = &tapes[i];
    return merger;
}

void merger_free(Merger *merger) {
    if (!merger)
        return;
    for (size_t i = 0; i < merger->count; i++)
        tape_reader_free(&merger->players[i].reader);
    memory_free(merger->players);
    memory_free(merger->losers);
    memory_free(merger);
}

static inline bool beats(Contender a, Contender b) {
    if (a.word != b.word)
        return a.word < b.word;
    if (a.player->is_spent || b.player->is_spent)
        return !a.player->is_spent;
    if (a.player->second_word != b.player->second_word)
        return a.player->second_word < b.player->second_word;
    return bytes_compare(a.player->key, b.player->key) < 0;
}

static bool advance(Player *player, Contender *contender, Error *err) {
    const Step step = tape_next(&player->reader, &player->row, err);
    player->is_spent = step != STEP_ITEM;
    *contender = (Contender){UINT64_MAX, player};
    if (step == STEP_ITEM) {
        __builtin_prefetch(player->reader.at);
        player->key = row_key(player->row);
        player->second_word = key_word(player->key, sizeof(uint64_t));
        contender->word = key_word(player->key, 0);
    }
    return step != STEP_ERROR;
}

static bool play_first_round(Merger *merger, size_t match, Contender *winner, Error *err) {
    if (match >= merger->count)
        return advance(&merger->players[match - merger->count], winner, err);
    Contender left, right;
    if (!play_first_round(merger, 2 * match, &left, err) ||
        !play_first_round(merger, 2 * match + 1, &right, err))
        return false;
    const bool left_wins = beats(left, right);
    *winner = left_wins ? left : right;
    merger->losers[match] = left_wins ? right : left;
    return true;
}

static bool replace_winner(Merger *merger, Contender *winner, Error *err) {
    if (!advance(merger->winner, winner, err))
        return false;
    Contender best = *winner;
    for (size_t match = (merger->count + (size_t)(merger->winner - merger->players)) / 2; match; match /= 2) {
        const Contender rival = merger->losers[match];
        const bool rival_wins = beats(rival, best);
        merger->losers[match] = rival_wins ? best : rival;
        best = rival_wins ? rival : best;
    }
    *winner = best;
    return true;
}

Step merger_next(Merger *merger, Bytes *row, Error *err) {
    Contender winner;
    if (!(merger->winner ? replace_winner(merger, &winner, err) : play_first_round(merger, 1, &winner, err)))
        return STEP_ERROR;
    merger->winner = winner.player;
    *row = winner.player->row;
    return winner.player->is_spent ? STEP_END : STEP_ITEM;
}
