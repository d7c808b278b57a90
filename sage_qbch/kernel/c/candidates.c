#include "candidates.h"

#include <stdlib.h>
#include <string.h>

#include "simd.h"

#define EACH_LANE for (size_t lane = 0; lane < LANES; lane++)
#define MOST_BITS 8
#define COST_BINS 64 /* costs this far above the least are not told apart */

typedef uint32_t lanes[LANES];

typedef void combination(const bilinear *map, const uint32_t *rows, lanes *masks, lanes *out);

/* What the loops are specialised for. */
typedef struct {
    size_t p, bits, planes;
    int has_vector_popcount;
    combination *combine; /* combine() for this flavour. To inline it at every call would double the time to compile */
} flavour;

void pack_bilinear(const bilinear *map, const uint8_t *tensor, size_t m, const uint8_t *scaled, size_t order, watch *w)
{
    size_t k = map->k, planes = map->planes;
    for (size_t entry = 0; entry < k * k && !interrupted(w, m * planes); entry++)
        for (size_t position = 0; position < m; position++) {
            uint8_t symbol = tensor[entry * m + position];
            for (size_t pair = 0; symbol && pair < planes * planes; pair++) {
                size_t component_bit = entry / k * planes + pair / planes;
                size_t message_bit = entry % k * planes + pair % planes;
                size_t word = message_bit * k * planes + component_bit;
                uint32_t *limb = map->words + (word * map->limbs + position / 32) * planes;
                uint32_t binary = scaled[pair * order + symbol];
                for (size_t plane = 0; plane < planes; plane++) limb[plane] |= (binary >> plane & 1) << position % 32;
            }
        }
}

/* Adds 32 digits, given by their bits, to as many others. */
INLINE void add_digits(flavour f, uint32_t *sum, const uint32_t *term)
{
    if (f.p == 2) {
        sum[0] ^= term[0];
    } else if (f.p == 3) {
        uint32_t mixed = (sum[0] | term[1]) ^ (sum[1] | term[0]);
        uint32_t ones = (sum[1] | term[1]) ^ mixed;
        sum[1] = (sum[0] | term[0]) ^ mixed;
        sum[0] = ones;
    } else { /* add with carries, subtract p with borrows, and keep the difference unless it is negative */
        uint32_t carry = 0, borrow = 0, reduced[MOST_BITS];
        for (size_t i = 0; i < f.bits; i++) {
            uint32_t odd = sum[i] ^ term[i];
            uint32_t bit = odd ^ carry;
            uint32_t bit_of_p = f.p >> i & 1 ? UINT32_MAX : 0;
            carry = (sum[i] & term[i]) | (carry & odd);
            sum[i] = bit;
            reduced[i] = bit ^ bit_of_p ^ borrow;
            borrow = (~bit & (bit_of_p | borrow)) | (bit_of_p & borrow);
        }
        for (size_t i = 0; i < f.bits; i++) sum[i] ^= (sum[i] ^ reduced[i]) & (carry | ~borrow);
    }
}

INLINE int32_t ones(flavour f, uint32_t x)
{
    if (f.has_vector_popcount) return __builtin_popcount(x);
    x -= x >> 1 & 0x55555555;
    x = (x & 0x33333333) + (x >> 2 & 0x33333333);
    x = (x + (x >> 4)) & 0x0f0f0f0f;
    x += x >> 8;
    return (int32_t)((x + (x >> 16)) & 63);
}

/* Turns each bit of LANES binary vectors into a mask. Their symbols are `stride` apart. */
INLINE void spread_bits(flavour f, size_t k, const uint8_t *restrict binary, size_t stride, lanes *restrict masks)
{
    for (size_t symbol = 0; symbol < k; symbol++)
        for (size_t plane = 0; plane < f.planes; plane++)
            EACH_LANE masks[symbol * f.planes + plane][lane] = -((uint32_t)binary[symbol * stride + lane] >> plane & 1);
}

/* In each lane, adds up the rows that its masks pick. */
INLINE void combine(flavour f, const bilinear *map, const uint32_t *restrict rows, lanes *restrict masks,
                    lanes *restrict out)
{
    size_t width = map->limbs * f.planes;
    for (size_t at = 0; at < width; at += f.bits) {
        lanes sums[MOST_BITS];
        for (size_t i = 0; i < f.bits; i++) EACH_LANE sums[i][lane] = 0;
        for (size_t row = 0; row < map->k * f.planes; row++) EACH_LANE
            {
                uint32_t sum[MOST_BITS], term[MOST_BITS];
                for (size_t i = 0; i < f.bits; i++) {
                    sum[i] = sums[i][lane];
                    term[i] = rows[row * width + at + i] & masks[row][lane];
                }
                add_digits(f, sum, term);
                for (size_t i = 0; i < f.bits; i++) sums[i][lane] = sum[i];
            }
        for (size_t i = 0; i < f.bits; i++) EACH_LANE out[at + i][lane] = sums[i][lane];
    }
}

INLINE void add_words(flavour f, size_t width, lanes *restrict a, lanes *restrict b, lanes *restrict out)
{
    for (size_t at = 0; at < width; at += f.bits) EACH_LANE
        {
            uint32_t sum[MOST_BITS], term[MOST_BITS];
            for (size_t i = 0; i < f.bits; i++) {
                sum[i] = a[at + i][lane];
                term[i] = b[at + i][lane];
            }
            add_digits(f, sum, term);
            for (size_t i = 0; i < f.bits; i++) out[at + i][lane] = sum[i];
        }
}

/* The memory of one call. */
typedef struct {
    uint8_t *binary;    /* LANES vectors, by symbol */
    lanes *masks;       /* their bits */
    lanes *word;        /* their words */
    uint32_t *matrices; /* for each component, the word of each bit of a message */
    lanes *lists;       /* the words that are compared */
    watch *watch;
} workspace;

/* Reports the encoding of `count` runs of messages, and tells whether the call has to stop. */
INLINE int has_to_stop(const bilinear *map, workspace *w, size_t count)
{
    return interrupted(w->watch, count * map->k * map->planes * map->limbs * map->planes * LANES / 8);
}

static void *allocate_lanes(size_t count) { return aligned_alloc(64, count * sizeof(lanes)); }

static int reserve(workspace *w, const bilinear *map, size_t components, size_t listed)
{
    size_t width = map->limbs * map->planes;
    w->binary = calloc(map->k, LANES);
    w->masks = allocate_lanes(map->k * map->planes);
    w->word = allocate_lanes(width);
    w->matrices = malloc(components * map->k * map->planes * width * sizeof *w->matrices);
    w->lists = allocate_lanes(listed * width);
    return w->binary && w->masks && w->word && w->matrices && w->lists ? SUCCESS : OUT_OF_MEMORY;
}

static void release(workspace *w)
{
    free(w->binary);
    free(w->masks);
    free(w->word);
    free(w->matrices);
    free(w->lists);
}

/* For at most LANES components. */
INLINE void fill_matrices(flavour f, const bilinear *map, const uint8_t *components, size_t count, workspace *w)
{
    size_t width = map->limbs * f.planes, rows = map->k * f.planes;
    for (size_t c = 0; c < count; c++)
        for (size_t symbol = 0; symbol < map->k; symbol++)
            w->binary[symbol * LANES + c] = components[c * map->k + symbol];
    spread_bits(f, map->k, w->binary, LANES, w->masks);
    for (size_t row = 0; row < rows && !has_to_stop(map, w, 1); row++) {
        f.combine(map, map->words + row * rows * width, w->masks, w->word);
        for (size_t c = 0; c < count; c++)
            for (size_t at = 0; at < width; at++) w->matrices[(c * rows + row) * width + at] = w->word[at][c];
    }
}

INLINE void encode_messages(flavour f, const bilinear *map, const orbit_list *orbits, size_t first, workspace *w,
                            lanes *out)
{
    spread_bits(f, map->k, orbits->messages + first, orbits->message_count, w->masks);
    f.combine(map, w->matrices, w->masks, out);
}

/* Writes the distances from one lane of `left` to the first `count` lanes of `right`. */
INLINE void write_distances(flavour f, size_t limbs, lanes *left, size_t left_lane, lanes *right, size_t count,
                            int16_t *out)
{
    int32_t weights[LANES] = {0};
    for (size_t at = 0; at < limbs * f.planes; at += f.planes) EACH_LANE
        {
            uint32_t differs = 0;
            for (size_t plane = 0; plane < f.planes; plane++)
                differs |= left[at + plane][left_lane] ^ right[at + plane][lane];
            weights[lane] += ones(f, differs);
        }
    int16_t narrow[LANES];
    EACH_LANE narrow[lane] = (int16_t)weights[lane];
    if (count >= LANES) memcpy(out, narrow, sizeof narrow);
    else memcpy(out, narrow, count * sizeof *out);
}

INLINE void all_weights(flavour f, const bilinear *map, const orbit_list *orbits, int16_t *weights, workspace *w)
{
    size_t width = map->limbs * f.planes;
    for (const orbit_block *block = orbits->blocks; block < orbits->blocks + orbits->block_count; block++) {
        size_t lefts = (size_t)block->left_count, rights = (size_t)block->right_count;
        for (size_t i = 0; i < lefts && !has_to_stop(map, w, 1); i += LANES)
            encode_messages(f, map, orbits, (size_t)block->left + i, w, w->lists + i / LANES * width);
        for (size_t j = 0; j < rights && !has_to_stop(map, w, 1); j += LANES) {
            encode_messages(f, map, orbits, (size_t)block->right + j, w, w->word);
            for (size_t i = 0; i < lefts; i++)
                write_distances(f, map->limbs, w->lists + i / LANES * width, i % LANES, w->word, rights - j,
                                weights + block->first + i * rights + j);
        }
    }
}

static void copy_representative(const bilinear *map, const orbit_list *orbits, int64_t number, uint8_t *out)
{
    size_t low = 0, high = orbits->block_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (orbits->blocks[middle].first <= number) low = middle;
        else high = middle;
    }
    const orbit_block *block = orbits->blocks + low;
    const uint8_t *left = orbits->messages + block->left + (number - block->first) / block->right_count;
    const uint8_t *right = orbits->messages + block->right + (number - block->first) % block->right_count;
    for (size_t symbol = 0; symbol < map->k; symbol++) {
        size_t at = symbol * orbits->message_count;
        out[symbol * LANES] = orbits->differences[(size_t)left[at] << map->planes | right[at]];
    }
}

/* Lists the words of the orbits in w->masks under every half of one side. */
INLINE void list_halves(flavour f, const bilinear *map, const uint32_t *matrices, size_t steps, workspace *w,
                        lanes *out)
{
    size_t width = map->limbs * f.planes, matrix_size = map->k * f.planes * width;
    for (size_t component = 0; component <= steps; component++) {
        size_t known = ((size_t)1 << component) / 2;
        f.combine(map, matrices + component * matrix_size, w->masks, known ? w->word : out);
        for (size_t i = 0; i < known; i++) add_words(f, width, out + i * width, w->word, out + (known + i) * width);
    }
}

INLINE int32_t cost_of(flavour f, size_t limbs, lanes *left, lanes *right, const int32_t *needs, int32_t slack,
                       int32_t steepness)
{
    int32_t lacks[LANES], cost = 0;
    EACH_LANE lacks[lane] = needs[lane];
    for (size_t at = 0; at < limbs * f.planes; at += f.planes) EACH_LANE
        {
            uint32_t differs = 0;
            for (size_t plane = 0; plane < f.planes; plane++)
                differs |= left[at + plane][lane] ^ right[at + plane][lane];
            lacks[lane] -= ones(f, differs);
        }
    EACH_LANE
    {
        int32_t excess = lacks[lane] > slack ? lacks[lane] - slack : 0;
        cost += (lacks[lane] > 0 ? 1 : 0) + steepness * excess;
    }
    return cost;
}

/* Keeps the `quota` cheapest survivors and those that tie with them, as far as they are within the bound. */
INLINE void thin_out(candidate_filter *s, size_t quota)
{
    uint32_t *restrict survivors = s->survivors;
    int32_t *restrict costs = s->costs;
    size_t count = s->survivor_count;
    int32_t limit = INT32_MAX;
    for (size_t i = 0; i < count; i++) limit = costs[i] < limit ? costs[i] : limit;
    for (int bin = 0; limit < s->bound && bin < COST_BINS; bin++, limit++) {
        uint32_t within = 0;
        for (size_t i = 0; i < count; i++) within += costs[i] <= limit ? 1 : 0;
        if (within >= quota) break;
    }
    if (limit > s->bound) limit = s->bound;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) { /* no branch, which could not be predicted */
        int32_t cost = costs[i];
        survivors[kept] = survivors[i];
        costs[kept] = cost;
        kept += cost <= limit ? 1 : 0;
    }
    s->survivor_count = kept;
}

INLINE void run_filter(flavour f, const bilinear *map, const orbit_list *orbits, candidate_filter *s, workspace *w)
{
    size_t limbs = map->limbs, width = limbs * f.planes, steps = s->steps, halves = (size_t)1 << steps;
    lanes *left = w->lists, *right = w->lists + halves * width;
    int32_t slack = s->slack, steepness = s->steepness;
    s->survivor_count = halves * halves;
    for (size_t i = 0; i < halves * halves; i++) {
        s->survivors[i] = (uint32_t)i;
        s->costs[i] = 0;
    }
    for (size_t start = 0, round = 1; start < s->count && s->survivor_count; start += LANES, round++) {
        if (has_to_stop(map, w, 2 * steps + 2)) return;
        int32_t needs[LANES] = {0};
        for (size_t lane = 0; lane < LANES && start + lane < s->count; lane++) {
            copy_representative(map, orbits, s->chosen[start + lane], w->binary + lane);
            needs[lane] = s->needs[start + lane];
        }
        spread_bits(f, map->k, w->binary, LANES, w->masks);
#pragma GCC unroll 1
        for (size_t side = 0; side < 2; side++)
            list_halves(f, map, w->matrices + side * (steps + 1) * map->k * f.planes * width, steps, w,
                        side ? right : left);
        for (size_t i = 0, count = s->survivor_count; i < count; i++) {
            size_t candidate = s->survivors[i];
            s->costs[i] += cost_of(f, limbs, left + (candidate >> steps) * width,
                                   right + (candidate & (halves - 1)) * width, needs, slack, steepness);
        }
        s->work += s->survivor_count;
        size_t quota = halves * halves / (4 * round * round);
        thin_out(s, quota > s->fewest ? quota : s->fewest);
    }
}

/* One call of either kind: `s` is NULL to compute the weights of the orbits. */
typedef struct {
    const bilinear *map;
    const orbit_list *orbits;
    const uint8_t *components;
    size_t component_count;
    int16_t *weights;
    candidate_filter *s;
    workspace memory;
} call;

INLINE void run(flavour f, call *c)
{
    fill_matrices(f, c->map, c->components, c->component_count, &c->memory);
    if (c->s) run_filter(f, c->map, c->orbits, c->s, &c->memory);
    else all_weights(f, c->map, c->orbits, c->weights, &c->memory);
}

/* Defines a function that runs a call for one flavour, on one instruction set. */
#define SPECIALISED(name, target, ...)                                                                                 \
    target __attribute__((noinline)) static void combine_##name(const bilinear *map, const uint32_t *restrict rows,    \
                                                                lanes *restrict masks, lanes *restrict out)            \
    {                                                                                                                  \
        combine((flavour){__VA_ARGS__, NULL}, map, rows, masks, out);                                                  \
    }                                                                                                                  \
    target static void run_##name(const bilinear *map, call *c)                                                        \
    {                                                                                                                  \
        (void)map;                                                                                                     \
        run((flavour){__VA_ARGS__, combine_##name}, c);                                                                \
    }

/* Any field of the kernel, slowly. */
SPECIALISED(any, , map->p, map->bits, map->planes, 0)

/* The fields of up to 9 elements get loops of constant size, which the compiler turns into vector code. With the
 * address sanitizer it would take minutes over those copies, and they have no lines of their own to check. */
#ifdef __SANITIZE_ADDRESS__
#define SMALL_FIELDS(FIELD)
#else
#define SMALL_FIELDS(FIELD)                                                                                            \
    FIELD(2, 1, 1) FIELD(2, 1, 2) FIELD(2, 1, 3) FIELD(3, 2, 2) FIELD(3, 2, 4) FIELD(5, 3, 3) FIELD(7, 3, 3)
#endif

#ifdef QBCH_X86
#define AVX512 __attribute__((target("avx512f,avx512vpopcntdq,popcnt")))
#define DEFINE(p, bits, planes)                                                                                        \
    SPECIALISED(portable_##p##_##planes, , p, bits, planes, 0)                                                         \
    SPECIALISED(avx2_##p##_##planes, AVX2, p, bits, planes, 0)                                                         \
    SPECIALISED(avx512_##p##_##planes, AVX512, p, bits, planes, 1)
#define RUNNER(field)                                                                                                  \
    (instructions == LEVEL_AVX512 ? run_avx512_##field                                                                 \
     : instructions == LEVEL_AVX2 ? run_avx2_##field                                                                   \
                                  : run_portable_##field)
#else
#define DEFINE(p, bits, planes) SPECIALISED(portable_##p##_##planes, , p, bits, planes, 0)
#define RUNNER(field) run_portable_##field /* which gets NEON from the compiler */
#endif
SMALL_FIELDS(DEFINE)

static int dispatch(call *c, size_t listed, level instructions)
{
    void (*runner)(const bilinear *, call *) = run_any;
#define CHOOSE(prime, bits, all_planes)                                                                                \
    if (c->map->p == prime && c->map->planes == all_planes) runner = RUNNER(prime##_##all_planes);
    SMALL_FIELDS(CHOOSE)
    (void)instructions;
    int status = reserve(&c->memory, c->map, c->component_count, listed);
    if (status == SUCCESS) runner(c->map, c);
    release(&c->memory);
    return status;
}

int orbit_weights(const bilinear *map, const orbit_list *orbits, const uint8_t *component, int16_t *weights,
                  level instructions, watch *w)
{
    int64_t longest = 0;
    for (size_t i = 0; i < orbits->block_count; i++)
        if (orbits->blocks[i].left_count > longest) longest = orbits->blocks[i].left_count;
    call c = {.map = map, .orbits = orbits, .components = component, .component_count = 1, .weights = weights};
    c.memory.watch = w;
    return dispatch(&c, (size_t)longest / LANES + 1, instructions);
}

int filter_candidates(const bilinear *map, const orbit_list *orbits, candidate_filter *s, level instructions, watch *w)
{
    call c = {.map = map, .orbits = orbits, .components = s->components, .component_count = 2 * (s->steps + 1), .s = s};
    c.memory.watch = w;
    return dispatch(&c, (size_t)2 << s->steps, instructions);
}
