/* The bits are ranked from the least reliable up, and the parity-check matrix is reduced in that order. Its pivots are
 * the check bits, and the other bits are the most reliable information set. To flip some of those adds their columns to
 * the syndrome, which then names the check bits that flip with them.
 *
 * A pattern costs the weights of all the bits that flip. Weights are integers, so no sum depends on its order. */
#include "ordered_statistics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "binary.h"

#define COST_BITS 62   /* no sum of weights has more */
#define PATTERN_WORK 2 /* for watch */

typedef struct {
    double reliability;
    size_t position;
} ranked_bit;

typedef int64_t byte_costs[BYTE_VALUES];

/* The space for one word. A syndrome has `limbs` limbs, and its bit 0 is the most reliable check bit. */
typedef struct {
    size_t length, checks, limbs;
    ranked_bit *ranked, *spare; /* the bits, from the least reliable up, and room to sort them */
    binary_matrix matrix;       /* its columns are in that order */
    uint64_t *scratch;          /* of the elimination */
    int64_t *pivots;            /* the ranks of the check bits */
    uint64_t *columns;          /* of the reduced matrix, by rank; later only those of the free bits */
    byte_costs *tables;         /* what each byte of a syndrome costs */
    size_t free_count;          /* the information bits that are worth flipping */
    size_t *free_positions;
    int64_t *weights; /* theirs, rising */
    int64_t *running; /* running[i] is the sum of the first i weights */
    size_t flips;     /* in the patterns that are being tried */
    size_t *pattern;
    uint64_t *syndromes; /* after none of its flips, after one, and so on */
    int64_t best_cost;
    size_t best_flips, *best_pattern;
    watch *w;
} workspace;

static void release(workspace *s)
{
    void *blocks[] = {s->ranked,  s->spare,        s->matrix.bits,    s->scratch, s->pivots,
                      s->columns, s->tables,       s->free_positions, s->weights, s->running,
                      s->pattern, s->best_pattern, s->syndromes};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
}

static void *room(size_t count, size_t size, bool *failed)
{
    void *memory = calloc(count + 1, size);
    if (!memory) *failed = true;
    return memory;
}

static int prepare(workspace *s, const check_matrix *code, size_t order, watch *w)
{
    size_t n = code->length;
    size_t limbs = limbs_for(code->checks);
    bool failed = false;
    *s = (workspace){.length = n, .checks = code->checks, .limbs = limbs, .w = w};
    s->matrix = (binary_matrix){.rows = code->checks, .limbs = limbs_for(n)};
    s->matrix.bits = room(s->matrix.rows * s->matrix.limbs, sizeof(uint64_t), &failed);
    s->scratch = room(binary_scratch(&s->matrix), sizeof(uint64_t), &failed);
    s->ranked = room(n, sizeof(ranked_bit), &failed);
    s->spare = room(n, sizeof(ranked_bit), &failed);
    s->pivots = room(code->checks, sizeof(int64_t), &failed);
    s->columns = room(n * limbs, sizeof(uint64_t), &failed);
    s->tables = room(8 * limbs, sizeof(byte_costs), &failed);
    s->free_positions = room(n, sizeof(size_t), &failed);
    s->weights = room(n, sizeof(int64_t), &failed);
    s->running = room(n + 1, sizeof(int64_t), &failed);
    s->pattern = room(order, sizeof(size_t), &failed);
    s->best_pattern = room(order, sizeof(size_t), &failed);
    s->syndromes = room((order + 1) * limbs, sizeof(uint64_t), &failed);
    return failed ? OUT_OF_MEMORY : SUCCESS;
}

INLINE void add_column(uint64_t *sum, const uint64_t *syndrome, const uint64_t *column, size_t limbs)
{
    for (size_t i = 0; i < limbs; i++) sum[i] = syndrome[i] ^ column[i];
}

/* Ranking and elimination */

static void merge(const ranked_bit *from, size_t start, size_t middle, size_t stop, ranked_bit *to)
{
    size_t left = start, right = middle, out = start;
    while (left < middle && right < stop) {
        /* Without a branch, since no processor could predict it. */
        size_t takes_right = from[right].reliability < from[left].reliability;
        to[out++] = from[takes_right ? right : left];
        right += takes_right;
        left += 1 - takes_right;
    }
    while (left < middle) to[out++] = from[left++];
    while (right < stop) to[out++] = from[right++];
}

/* A merge sort, so that of two equally reliable bits the earlier one comes first. */
static void rank_bits(workspace *s, const double *ratios)
{
    size_t n = s->length;
    for (size_t i = 0; i < n; i++) s->ranked[i] = (ranked_bit){fabs(ratios[i]), i};
    for (size_t run = 1; run < n; run *= 2) {
        for (size_t start = 0; start < n; start += 2 * run)
            merge(s->ranked, start, min_size(start + run, n), min_size(start + 2 * run, n), s->spare);
        ranked_bit *merged = s->spare;
        s->spare = s->ranked;
        s->ranked = merged;
    }
}

/* Swaps the two quarters off the diagonal, then does the same within each quarter, and so on. */
static void transpose(uint64_t square[64])
{
    uint64_t left_half = 0xffffffffu;
    for (int size = 32; size; size /= 2, left_half ^= left_half << size)
        for (int top = 0; top < 64; top += 2 * size)
            for (int i = top; i < top + size; i++) {
                uint64_t difference = ((square[i] >> size) ^ square[i + size]) & left_half;
                square[i] ^= difference << size;
                square[i + size] ^= difference;
            }
}

static void write_ranked_matrix(workspace *s, const check_matrix *code)
{
    for (size_t rank = 0; rank < s->length; rank += 64)
        for (size_t row = 0; row < s->checks; row += 64) {
            uint64_t square[64] = {0};
            for (size_t i = 0; i < min_size(64, s->length - rank); i++)
                square[i] = code->columns[s->ranked[rank + i].position * s->limbs + row / 64];
            transpose(square);
            for (size_t i = 0; i < min_size(64, s->checks - row); i++)
                s->matrix.bits[(row + i) * s->matrix.limbs + rank / 64] = square[i];
        }
}

/* The last row has the most reliable pivot, and so gives bit 0 of a syndrome. */
INLINE size_t row_of(const workspace *s, size_t syndrome_bit) { return s->checks - 1 - syndrome_bit; }

INLINE ranked_bit check_bit(const workspace *s, size_t syndrome_bit)
{
    return s->ranked[s->pivots[row_of(s, syndrome_bit)]];
}

static void read_reduced_columns(workspace *s)
{
    for (size_t rank = 0; rank < s->length; rank += 64)
        for (size_t bit = 0; bit < s->checks; bit += 64) {
            uint64_t square[64] = {0};
            for (size_t i = 0; i < min_size(64, s->checks - bit); i++)
                square[i] = s->matrix.bits[row_of(s, bit + i) * s->matrix.limbs + rank / 64];
            transpose(square);
            for (size_t i = 0; i < min_size(64, s->length - rank); i++)
                s->columns[(rank + i) * s->limbs + bit / 64] = square[i];
        }
}

/* Sums the columns whose bit is 1, and returns the first bit that is set in the sum, or `checks` if none is. */
static size_t find_syndrome(workspace *s, const uint64_t *columns, const uint8_t *bits)
{
    size_t first = s->checks;
    for (size_t limb = s->limbs; limb--;) {
        uint64_t sum = 0;
        for (size_t i = 0; i < s->length; i++) sum ^= columns[i * s->limbs + limb] & mask_if(bits[i]);
        s->syndromes[limb] = sum;
        if (sum) first = 64 * limb + (size_t)__builtin_ctzll(sum);
    }
    return first;
}

/* Weights */

typedef struct {
    int shift;
    double ceiling; /* more than the pattern without flips costs */
} scale;

INLINE int bit_length(size_t x) { return 64 - __builtin_clzll(x); }

/* The answer costs at least `anchor`, the most reliable violated check bit, and at most `checks` times that. */
static scale scale_for(const workspace *s, double anchor)
{
    int ceiling_bits = COST_BITS - bit_length(s->length);
    int exponent;
    frexp(anchor, &exponent);
    return (scale){ceiling_bits - bit_length(s->checks) - exponent, ldexp(1, ceiling_bits)};
}

INLINE int64_t weight_of(ranked_bit bit, scale by)
{
    double scaled = ldexp(bit.reliability, by.shift);
    return (int64_t)(scaled < by.ceiling ? scaled : by.ceiling);
}

static void tabulate_costs(workspace *s, scale by)
{
    for (size_t bit = 0; bit < s->checks; bit++) {
        int64_t *table = s->tables[bit / 8];
        int64_t weight = weight_of(check_bit(s, bit), by);
        size_t known = (size_t)1 << (bit % 8);
        for (size_t byte = 0; byte < known; byte++) table[known + byte] = table[byte] + weight;
    }
}

/* An information bit of weight 0 moves only check bits of weight 0, so to flip it gains nothing. */
static void list_free_bits(workspace *s, scale by)
{
    size_t count = 0, next_pivot = 0;
    for (size_t rank = 0; rank < s->length; rank++) {
        if (next_pivot < s->checks && (size_t)s->pivots[next_pivot] == rank) {
            next_pivot++;
            continue;
        }
        int64_t weight = weight_of(s->ranked[rank], by);
        if (!weight) continue;
        memmove(s->columns + count * s->limbs, s->columns + rank * s->limbs, s->limbs * sizeof(uint64_t));
        s->free_positions[count] = s->ranked[rank].position;
        s->weights[count] = weight;
        s->running[count + 1] = s->running[count] + weight;
        count++;
    }
    s->free_count = count;
}

/* The search */

INLINE uint8_t byte_at(uint64_t limb, size_t byte) { return (uint8_t)(limb >> (8 * byte)); }

/* Adds the cost of a syndrome, but stops once the total has reached that of the best pattern. */
static int64_t with_syndrome(const workspace *s, int64_t cost, const uint64_t *syndrome)
{
    for (size_t byte = 0; 8 * byte < s->checks && cost < s->best_cost; byte++)
        cost += s->tables[byte][byte_at(syndrome[byte / 8], byte % 8)];
    return cost;
}

static void weigh_in_full(workspace *s, size_t last, int64_t spent)
{
    uint64_t *syndrome = s->syndromes + s->flips * s->limbs;
    add_column(syndrome, syndrome - s->limbs, s->columns + last * s->limbs, s->limbs);
    int64_t cost = with_syndrome(s, spent + s->weights[last], syndrome);
    if (cost >= s->best_cost) return;
    s->pattern[s->flips - 1] = last;
    s->best_cost = cost;
    s->best_flips = s->flips;
    memcpy(s->best_pattern, s->pattern, s->flips * sizeof(size_t));
}

/* Nearly all the time is spent here. The sixteen most reliable check bits rule out almost every pattern. */
INLINE void try_last_flips(workspace *s, size_t first, int64_t spent)
{
    uint64_t before = s->syndromes[(s->flips - 1) * s->limbs];
    size_t i = first;
    for (; i < s->free_count && spent + s->weights[i] < s->best_cost; i++) {
        uint64_t after = before ^ s->columns[i * s->limbs];
        int64_t of_checks = s->tables[0][byte_at(after, 0)] + s->tables[1][byte_at(after, 1)];
        if (spent + s->weights[i] + of_checks < s->best_cost) weigh_in_full(s, i, spent);
    }
    interrupted(s->w, PATTERN_WORK * (i - first + 1));
}

/* Completes a pattern of which `done` flips have cost `spent`, with the free bits from `first` on. */
static void extend_pattern(workspace *s, size_t done, size_t first, int64_t spent)
{
    size_t left = s->flips - done;
    if (left == 1) {
        try_last_flips(s, first, spent);
        return;
    }
    uint64_t *syndrome = s->syndromes + done * s->limbs;
    for (size_t i = first; i + left <= s->free_count && !s->w->stopped; i++) {
        int64_t cheapest_rest = s->running[i + left] - s->running[i];
        if (spent + cheapest_rest >= s->best_cost) return;
        s->pattern[done] = i;
        add_column(syndrome + s->limbs, syndrome, s->columns + i * s->limbs, s->limbs);
        extend_pattern(s, done + 1, i + 1, spent + s->weights[i]);
    }
}

static verdict search(workspace *s, size_t order)
{
    s->best_flips = 0;
    s->best_cost = INT64_MAX; /* so that the first syndrome is scored in full */
    s->best_cost = with_syndrome(s, 0, s->syndromes);
    for (s->flips = 1; s->flips <= s->free_count && s->running[s->flips] < s->best_cost; s->flips++) {
        if (s->flips > order) return LIKELIEST_OF_ORDER;
        extend_pattern(s, 0, 0, 0);
    }
    return LIKELIEST_OF_ALL;
}

static void apply_best_pattern(workspace *s, uint8_t *bits)
{
    uint64_t *syndrome = s->syndromes;
    for (size_t i = 0; i < s->best_flips; i++) {
        size_t flip = s->best_pattern[i];
        bits[s->free_positions[flip]] ^= 1;
        add_column(syndrome, syndrome, s->columns + flip * s->limbs, s->limbs);
    }
    for (size_t bit = 0; bit < s->checks; bit++) bits[check_bit(s, bit).position] ^= bit_at(syndrome, bit);
}

static verdict decode_word(workspace *s, const check_matrix *code, size_t order, const double *ratios, uint8_t *bits,
                           int vectorised)
{
    for (size_t i = 0; i < s->length; i++) bits[i] = ratios[i] < 0;
    if (find_syndrome(s, code->columns, bits) == s->checks) return LIKELIEST_OF_ALL;

    rank_bits(s, ratios);
    write_ranked_matrix(s, code);
    binary_echelonise(&s->matrix, s->length, s->pivots, s->scratch, vectorised, s->w);
    if (s->w->stopped) return LIKELIEST_OF_ORDER;
    read_reduced_columns(s);

    uint8_t *bits_by_rank = (uint8_t *)s->spare;
    for (size_t rank = 0; rank < s->length; rank++) bits_by_rank[rank] = bits[s->ranked[rank].position];
    double anchor = check_bit(s, find_syndrome(s, s->columns, bits_by_rank)).reliability;
    if (isinf(anchor)) return CONTRADICTORY;

    scale by = scale_for(s, anchor);
    tabulate_costs(s, by);
    list_free_bits(s, by);
    verdict outcome = search(s, order);
    apply_best_pattern(s, bits);
    return outcome;
}

int decode_by_order(const check_matrix *code, size_t order, const double *ratios, size_t count, uint8_t *answers,
                    uint8_t *verdicts, int vectorised, watch *w)
{
    workspace s;
    size_t n = code->length;
    int status = prepare(&s, code, order, w);
    for (size_t i = 0; i < count && status == SUCCESS && !interrupted(w, n * (s.limbs + 16)); i++)
        verdicts[i] = (uint8_t)decode_word(&s, code, order, ratios + i * n, answers + i * n, vectorised);
    release(&s);
    return status;
}
