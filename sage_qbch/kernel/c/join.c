/* A codeword of weight w is two sets of about w / 2 letters with opposite syndromes. The first sets go into a hash
 * table, and each of the second is looked up. A key is only an image of a syndrome, so each match is checked in full.
 */
#include "low_weight.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define FILTER_BITS 4 /* the filter has 2^this bits for each slot, so that most look-ups end there */

typedef struct {
    const tanner_graph *g;
    const join_task *task;
    word_list *found;
    watch *w;
    int status;
    bool has_ended;
    uint64_t high_bits, excess; /* of each digit: its top bit, and that less p */
    size_t slot_bits, head;     /* a stored set has `head` letters, with that of the anchor */
    uint8_t *filter, *syndrome;
    uint32_t *slots, *next; /* chains of the stored sets, which are numbered from 1 */
    uint64_t *keys;
    int32_t *sets, *word;
    uint32_t count;
} join;

INLINE uint64_t add_keys(const join *j, uint64_t a, uint64_t b)
{
    if (j->task->p == 2) return a ^ b;
    uint64_t sum = a + b;
    return sum - (((sum + j->excess) & j->high_bits) >> (j->task->digit_bits - 1)) * j->task->p;
}

INLINE uint64_t hash(const join *j, uint64_t key)
{
    return key * 0x9e3779b97f4a7c15u >> (64 - FILTER_BITS - j->slot_bits);
}

static bool is_codeword(const join *j)
{
    const tanner_graph *g = j->g;
    memset(j->syndrome, 0, g->checks);
    for (size_t i = 0; i < j->found->weight; i++) {
        size_t position = j->word[i] / g->letters;
        for (int32_t e = g->column_starts[position]; e < g->column_starts[position + 1]; e++) {
            uint8_t *entry = &j->syndrome[g->column_checks[e]];
            *entry = g->sums[*entry * g->q + g->terms[e * g->letters + j->word[i] % g->letters]];
        }
    }
    for (size_t check = 0; check < g->checks; check++)
        if (j->syndrome[check]) return false;
    return true;
}

/* Chooses the stored letters from the last down, and then that of the anchor. The final choice is monic. */
static void store(join *j, size_t left, size_t from, size_t to, uint64_t key)
{
    const tanner_graph *g = j->g;
    if (!left) {
        uint64_t bit = hash(j, key);
        j->filter[bit / 8] |= (uint8_t)(1 << bit % 8);
        j->keys[++j->count] = key;
        memcpy(j->sets + j->count * j->head, j->word, j->head * sizeof *j->word);
        j->next[j->count] = j->slots[bit >> FILTER_BITS];
        j->slots[bit >> FILTER_BITS] = j->count;
        if (interrupted(j->w, 16)) j->has_ended = true;
        return;
    }
    bool is_anchor = j->task->anchor >= 0 && left == 1;
    if (is_anchor) {
        from = (size_t)j->task->anchor;
        to = from + 1;
    }
    for (size_t position = from; position < to && !j->has_ended; position++) {
        if (!is_anchor && (int64_t)position == j->task->anchor) continue;
        for (size_t letter = 0; letter < (left == 1 ? g->monic : g->letters); letter++) {
            size_t number = position * g->letters + letter;
            j->word[left - 1] = (int32_t)number;
            store(j, left - 1, 0, position, add_keys(j, key, j->task->negative_keys[number]));
        }
    }
}

static void match(join *j, uint64_t key)
{
    size_t letters = j->g->letters;
    if ((int64_t)(j->word[j->found->weight - 1] / letters) == j->task->anchor) return;
    for (uint32_t set = j->slots[hash(j, key) >> FILTER_BITS]; set && !j->has_ended; set = j->next[set]) {
        const int32_t *stored = j->sets + set * j->head;
        if (interrupted(j->w, 16)) j->has_ended = true;
        if (j->keys[set] != key) continue;
        if (j->task->stored && stored[j->head - 1] / letters >= j->word[j->head] / letters) continue;
        memcpy(j->word, stored, j->head * sizeof *j->word);
        if (!is_codeword(j)) continue;
        j->status = keep_word(j->g, j->word, j->found->weight, j->found);
        if (j->status != SUCCESS || j->found->count >= j->found->most) j->has_ended = true;
    }
}

/* Chooses the letter at place `at` of the word, and the later ones. */
static void probe(join *j, size_t at, size_t from, size_t to, uint64_t key)
{
    const tanner_graph *g = j->g;
    const uint64_t *keys = j->task->keys;
    bool is_last = at + 1 == j->found->weight;
    if (is_last && from < to) {
        j->found->nodes += (to - from) * g->letters;
        if (interrupted(j->w, (to - from) * g->letters)) j->has_ended = true;
    }
    for (size_t number = from * g->letters; number < to * g->letters && !j->has_ended; number++) {
        uint64_t sum = add_keys(j, key, keys[number]);
        if (is_last) {
            uint64_t bit = hash(j, sum);
            if (!(j->filter[bit / 8] >> bit % 8 & 1)) continue;
            j->word[at] = (int32_t)number;
            match(j, sum);
        } else if ((int64_t)(number / g->letters) != j->task->anchor) {
            j->word[at] = (int32_t)number;
            probe(j, at + 1, number / g->letters + 1, g->positions, sum);
        }
    }
}

int join_syndromes(const tanner_graph *g, const join_task *task, word_list *found, watch *w)
{
    join j = {.g = g, .task = task, .found = found, .w = w, .status = SUCCESS, .slot_bits = 8};
    j.head = task->stored + (task->anchor >= 0);
    while ((size_t)1 << j.slot_bits < task->stored_sets) j.slot_bits++;
    for (size_t shift = 0; task->p > 2 && shift + task->digit_bits <= 64; shift += task->digit_bits) {
        uint64_t top = (uint64_t)1 << (task->digit_bits - 1);
        j.high_bits |= top << shift;
        j.excess |= (top - task->p) << shift;
    }
    size_t sets = task->stored_sets + 1;
    j.filter = calloc((size_t)1 << (j.slot_bits + FILTER_BITS - 3), 1);
    j.syndrome = malloc(g->checks + 1);
    j.slots = calloc(((size_t)1 << j.slot_bits) + sets, sizeof *j.slots);
    j.keys = malloc(sets * sizeof *j.keys);
    j.sets = malloc((sets * j.head + found->weight) * sizeof *j.sets);
    if (j.filter && j.syndrome && j.slots && j.keys && j.sets) {
        j.next = j.slots + ((size_t)1 << j.slot_bits);
        j.word = j.sets + sets * j.head;
        store(&j, j.head, task->last_from, task->last_to, 0);
        probe(&j, j.head, task->first_from, task->first_to, 0);
    } else {
        j.status = OUT_OF_MEMORY;
    }
    free(j.filter);
    free(j.syndrome);
    free(j.slots);
    free(j.keys);
    free(j.sets);
    return j.status;
}
