/* The connected cluster method of I. Dumer, A. A. Kovalev and L. P. Pryadko, "Distance verification for classical and
 * quantum LDPC codes", IEEE Trans. Inf. Theory 63 (2017).
 *
 * A failed check must meet one more position of the word. So a word grows by each free position of one failed check in
 * turn, and those already tried are barred. The branches are then disjoint.
 *
 * The *gain* of a position is the number of failed checks that it meets. Give each failed check the share 1 / g, where
 * g is the largest gain among its free positions. No position meets shares of more than 1 in all, so their sum bounds
 * the number of positions that are still needed.
 *
 * Once the words with the first position and a certain second one have been grown, so have all their images. The later
 * branches therefore avoid the whole orbit of that pair: each position bars its *partners* in it. */
#include "low_weight.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-vectorize") /* the loops are a few edges long */
#endif

#define ONE (1 << 12)    /* in the unit of the shares, which are rounded down */
#define BARRED (1 << 20) /* is taken from the gain of a position that is not free */

int keep_word(const tanner_graph *g, const int32_t *word, size_t weight, word_list *found)
{
    bool counts = !g->functionals;
    for (size_t f = 0; f < g->functionals && !counts; f++) {
        uint8_t value = 0;
        for (size_t i = 0; i < weight; i++) value = g->sums[value * g->q + g->values[word[i] * g->functionals + f]];
        counts = value != 0;
    }
    if (!counts) return SUCCESS;
    if (found->count == found->room) {
        int32_t *larger = realloc(found->words, (2 * found->room + 1) * found->weight * sizeof *larger);
        if (!larger) return OUT_OF_MEMORY;
        found->words = larger;
        found->room = 2 * found->room + 1;
    }
    int32_t *out = found->words + found->count++ * found->weight;
    for (size_t i = 0; i < found->weight; i++) out[i] = i < weight ? word[i] : -1;
    return SUCCESS;
}

typedef struct {
    tanner_graph g;
    const cluster_task *task;
    word_list *found;
    watch *w;
    int status;
    bool has_ended;
    int32_t most_checks; /* of one position */
    uint8_t *syndrome;
    int32_t *gains, *shares_by_gain, *shares, *word;
    int32_t *failed, *place, failed_count; /* a list of checks, and where each stands in it */
    int32_t *tried, tried_count;           /* a stack of the positions that the open branches have barred */
    int32_t *partners, *partner_counts;    /* laid out as the neighbours of the task */
} search;

INLINE void bar_partners(search *s, int32_t position, int32_t change)
{
    for (int32_t i = 0; i < s->partner_counts[position]; i++)
        s->gains[s->partners[s->task->neighbour_starts[position] + i]] -= change;
}

static void forbid_orbit(search *s, int32_t first, int32_t second)
{
    const cluster_task *t = s->task;
    int32_t orbit = -1;
    for (int32_t i = t->neighbour_starts[first]; i < t->neighbour_starts[first + 1]; i++)
        if (t->neighbours[i] == second) orbit = t->pair_orbits[i];
    for (int32_t i = 0; i < s->partner_counts[first]; i++)
        if (s->partners[t->neighbour_starts[first] + i] == second) orbit = -1;
    if (orbit < 0) return;
    bar_partners(s, first, -BARRED);
    for (size_t a = 0; a < s->g.positions; a++)
        for (int32_t i = t->neighbour_starts[a]; i < t->neighbour_starts[a + 1]; i++)
            if (t->pair_orbits[i] == orbit)
                s->partners[t->neighbour_starts[a] + s->partner_counts[a]++] = t->neighbours[i];
    bar_partners(s, first, BARRED);
}

/* Adds the terms of a letter to the syndrome. Whether a check comes to fail is a coin toss, so it takes no branch. */
INLINE void add(search *s, bool is_binary, int32_t position, size_t letter, const uint8_t *terms)
{
    const tanner_graph *g = &s->g;
    int32_t *restrict gains = s->gains, *restrict failed = s->failed, *restrict place = s->place;
    uint8_t *restrict syndrome = s->syndrome;
    int32_t count = s->failed_count;
    for (int32_t e = g->column_starts[position], end = g->column_starts[position + 1]; e < end; e++) {
        int32_t check = g->column_checks[e];
        uint8_t before = syndrome[check];
        uint8_t after = is_binary ? before ^ 1 : g->sums[before * g->q + terms[e * g->letters + letter]];
        syndrome[check] = after;
        if (!is_binary && !before == !after) continue;
        /* The check joins the end of the list, or else the last one takes its place. */
        int32_t joins = -(after != 0), change = -2 * joins - 1;
        int32_t at = (count & joins) | (place[check] & ~joins);
        int32_t moved = (check & joins) | (failed[count - 1] & ~joins);
        failed[at] = moved;
        place[moved] = at;
        count += change;
        for (int32_t f = g->row_starts[check], last = g->row_starts[check + 1]; f < last; f++)
            gains[g->row_positions[f]] += change;
    }
    s->failed_count = count;
}

/* Shares out the failed checks, and returns by how much `left` positions exceed their sum. */
INLINE int64_t slack_of(search *s, int32_t left)
{
    const tanner_graph *g = &s->g;
    const int32_t *restrict gains = s->gains;
    int64_t slack = (int64_t)left * ONE;
    for (int32_t i = s->failed_count - 1; i >= 0; i--) {
        int32_t check = s->failed[i], most = 0;
        for (int32_t e = g->row_starts[check], end = g->row_starts[check + 1]; e < end; e++)
            most = gains[g->row_positions[e]] > most ? gains[g->row_positions[e]] : most;
        slack -= s->shares[check] = s->shares_by_gain[most];
    }
    return slack;
}

/* The failed check with the fewest free positions, and then the least share, which halves the nodes on LDPC codes. Ties
 * go by its number: the order of the list differs between the parts of a search, and they must all see one tree. */
INLINE int32_t choose_check(const search *s)
{
    const tanner_graph *g = &s->g;
    int64_t best_rank = INT64_MAX;
    for (int32_t i = s->failed_count - 1; i >= 0; i--) {
        int32_t check = s->failed[i];
        int64_t free_positions = 0;
        for (int32_t e = g->row_starts[check], end = g->row_starts[check + 1]; e < end; e++)
            free_positions += s->gains[g->row_positions[e]] > 0;
        int64_t rank = (free_positions * ONE + s->shares[check]) << 32 | check;
        best_rank = rank < best_rank ? rank : best_rank;
    }
    return (int32_t)(best_rank & INT32_MAX);
}

/* Whether a position meets so few shares that the others could not cover the rest. */
INLINE bool is_wasteful(const search *s, int32_t position, int64_t slack)
{
    for (int32_t e = s->g.column_starts[position]; e < s->g.column_starts[position + 1]; e++) {
        int32_t check = s->g.column_checks[e];
        slack += s->syndrome[check] ? s->shares[check] : 0;
    }
    return slack < ONE;
}

static void grow_binary(search *s, size_t weight);
static void grow_any(search *s, size_t weight);

/* Puts on the stack the positions by which the word may grow. Those that cannot help are complemented. */
INLINE void list_branches(search *s, size_t weight)
{
    const tanner_graph *g = &s->g;
    int32_t left = (int32_t)(s->found->weight - weight);
    if (!s->failed_count) {
        bool is_own = weight > s->task->depth || !(s->task->part >> 2 * (weight - 1));
        if (is_own) s->status = keep_word(g, s->word, weight, s->found);
        s->has_ended = s->status != SUCCESS || s->found->count >= s->found->most;
        if (!s->task->least || (size_t)left < s->task->least) return;
        for (size_t position = 0; position < g->positions; position++)
            if (s->gains[position] >= 0) s->tried[s->tried_count++] = (int32_t)position;
        return;
    }
    int64_t slack = slack_of(s, left);
    if (slack < 0) return;
    int32_t check = choose_check(s);
    for (int32_t e = g->row_starts[check]; e < g->row_starts[check + 1]; e++) {
        int32_t position = g->row_positions[e];
        if (s->gains[position] < 0) continue;
        s->tried[s->tried_count++] = slack < ONE && is_wasteful(s, position, slack) ? ~position : position;
    }
}

INLINE void grow(search *s, bool is_binary, size_t weight)
{
    const tanner_graph *g = &s->g;
    s->found->nodes++;
    if (interrupted(s->w, 64)) s->has_ended = true;
    int32_t first = s->tried_count;
    if (!s->has_ended) list_branches(s, weight);
    int32_t end = s->tried_count;
    int32_t most_failed = (int32_t)(s->found->weight - weight - 1) * s->most_checks;
    size_t letters = is_binary ? 1 : g->letters;

    for (int32_t i = first; i < end; i++)
        if (s->tried[i] < 0) s->gains[~s->tried[i]] -= BARRED;
    uint64_t branch = (uint64_t)s->word[weight - 1]; /* so that no one part gets the odd branch everywhere */
    for (int32_t i = first; i < end; i++) {
        int32_t position = s->tried[i];
        if (position < 0) continue;
        int32_t degree = g->column_starts[position + 1] - g->column_starts[position];
        int32_t gain = s->gains[position];
        s->gains[position] -= BARRED;
        if (gain < 0 || s->failed_count - gain + (is_binary ? degree - gain : 0) > most_failed) continue;
        bar_partners(s, position, BARRED);
        for (size_t letter = 0; letter < letters && !s->has_ended; letter++) {
            if (weight <= s->task->depth && branch++ % 4 != (s->task->part >> 2 * (weight - 1)) % 4) continue;
            s->word[weight] = (int32_t)(position * letters + letter);
            add(s, is_binary, position, letter, g->terms);
            (is_binary ? grow_binary : grow_any)(s, weight + 1);
            add(s, is_binary, position, letter, g->negatives);
        }
        bar_partners(s, position, -BARRED);
        if (weight == 1 && g->monic == 1) forbid_orbit(s, s->word[0] / (int32_t)letters, position);
    }
    for (int32_t i = first; i < end; i++) s->gains[s->tried[i] < 0 ? ~s->tried[i] : s->tried[i]] += BARRED;
    s->tried_count = first;
}

static void grow_binary(search *s, size_t weight) { grow(s, true, weight); }

static void grow_any(search *s, size_t weight) { grow(s, false, weight); }

static void grow_from(search *s, int32_t first)
{
    const tanner_graph *g = &s->g;
    bool is_binary = g->letters == 1;
    for (size_t letter = 0; letter < g->monic; letter++) {
        s->word[0] = (int32_t)(first * g->letters + letter);
        add(s, is_binary, first, letter, g->terms);
        (is_binary ? grow_binary : grow_any)(s, 1);
        add(s, is_binary, first, letter, g->negatives);
    }
    if (!s->partner_counts[first]) return;
    bar_partners(s, first, -BARRED);
    memset(s->partner_counts, 0, g->positions * sizeof *s->partner_counts);
}

int grow_clusters(const tanner_graph *g, const cluster_task *task, word_list *found, watch *w)
{
    search s = {.g = *g, .task = task, .found = found, .w = w, .status = SUCCESS};
    for (size_t position = 0; position < g->positions; position++) {
        int32_t degree = g->column_starts[position + 1] - g->column_starts[position];
        if (degree > s.most_checks) s.most_checks = degree;
    }
    /* A position may wait on the stack of each open branch. */
    size_t most_tried = 0;
    for (size_t check = 0; check < g->checks; check++)
        most_tried = max_size(most_tried, (size_t)(g->row_starts[check + 1] - g->row_starts[check]));
    most_tried = found->weight * (task->least ? g->positions : most_tried);
    s.syndrome = calloc(g->checks + 1, 1);
    s.gains = calloc(g->positions + 3 * g->checks + s.most_checks + 2 + found->weight + most_tried, sizeof *s.gains);
    s.partner_counts = calloc(g->positions + (size_t)task->neighbour_starts[g->positions], sizeof *s.partners);
    if (s.syndrome && s.gains && s.partner_counts) {
        s.partners = s.partner_counts + g->positions;
        s.failed = s.gains + g->positions + 1; /* add() reads the entry before an empty list */
        s.place = s.failed + g->checks;
        s.shares = s.place + g->checks;
        s.shares_by_gain = s.shares + g->checks;
        s.word = s.shares_by_gain + s.most_checks + 1;
        s.tried = s.word + found->weight;
        s.shares_by_gain[0] = INT32_MAX; /* such a check stays failed */
        for (int32_t gain = 1; gain <= s.most_checks; gain++) s.shares_by_gain[gain] = ONE / gain;
        for (size_t orbit = 0; orbit < task->orbits_to && !s.has_ended; orbit++) {
            const int32_t *members = task->positions + task->orbit_starts[orbit];
            s.gains[members[0]] = -BARRED;
            if (orbit >= task->orbits_from) grow_from(&s, members[0]);
            for (; members < task->positions + task->orbit_starts[orbit + 1]; members++) s.gains[*members] = -BARRED;
        }
    } else {
        s.status = OUT_OF_MEMORY;
    }
    free(s.syndrome);
    free(s.gains);
    free(s.partner_counts);
    return s.status;
}
