/* GF(2) is left to binary.c. The other fields take the same steps: a few pivots are found, all combinations of their
 * rows go into a table, and one addition clears them in any other row.
 *
 * Sums work digit by digit, so a row is stored as one plane for each digit of its symbols. A plane holds
 *   p = 2: a bit for each column;
 *   p = 3: the low bit of each column, and then the high bit of each;
 *   p > 3: a byte for each column. */
#include "packed.h"

#include <stdlib.h>
#include <string.h>

#include "binary.h"
#include "simd.h"

#define LONGEST_TABLE 256
#define MOST_DIGITS 8
#define VECTOR 4      /* limbs. Runs are whole vectors, so that loops have no tails */
#define SEARCH_COST 8 /* for the watch, of looking at one row in vain */

typedef struct {
    const gf *f;
    size_t rows, columns;
    size_t run, plane, stride; /* limbs: of one bit or byte for each column, of a plane, and of a row */
    size_t skipped;            /* limbs at the start of each run that are zero in all rows that are still added */
    uint64_t *limbs, *table;
    elt units[MOST_DIGITS];                     /* the powers of x */
    uint8_t digits[MOST_DIGITS][LONGEST_TABLE]; /* of each element */
} packed_matrix;

/* Pivots that are not yet cleared in the other rows. Their rows are adjacent, and each is zero at the other pivots. */
typedef struct {
    size_t first_row, count;
    const int64_t *columns;
} pending;

/* Whether a digit takes a byte, rather than one or two bits. */
INLINE bool has_byte_digits(const gf *f) { return f->p > 3; }

/* The columns that one limb of a run holds. */
INLINE size_t columns_in_a_limb(const gf *f) { return has_byte_digits(f) ? sizeof(uint64_t) : LIMB_BITS; }

/* Where row r begins. */
INLINE uint64_t *row_at(const packed_matrix *m, size_t r) { return m->limbs + r * m->stride; }

/* Splits a row of symbols into planes. `buffer` has a byte for each column. */
static void pack_row(const packed_matrix *m, const uint8_t *symbols, uint64_t *row, uint8_t *buffer)
{
    size_t columns = m->columns;
    for (uint32_t d = 0; d < m->f->degree; d++) {
        uint64_t *plane = row + d * m->plane;
        if (m->f->p == 2) {
            pack_bits(symbols, (int)d, columns, plane);
            continue;
        }
        uint8_t *digits = m->f->p == 3 ? buffer : (uint8_t *)plane;
        for (size_t c = 0; c < columns; c++) digits[c] = m->digits[d][symbols[c]];
        if (m->f->p == 3) {
            pack_bits(digits, 0, columns, plane);
            pack_bits(digits, 1, columns, plane + m->run);
        }
    }
}

/* symbols += weight * digits, as integers. */
static void add_weighted(uint8_t *restrict symbols, const uint8_t *restrict digits, uint8_t weight, size_t count)
{
    for (size_t c = 0; c < count; c++) symbols[c] += (uint8_t)(weight * digits[c]);
}

/* Undoes pack_row(). */
static void unpack_row(const packed_matrix *m, const uint64_t *row, uint8_t *symbols, uint8_t *buffer)
{
    memset(symbols, 0, m->columns);
    for (uint32_t d = 0; d < m->f->degree; d++) {
        const uint64_t *plane = row + d * m->plane;
        if (has_byte_digits(m->f)) {
            add_weighted(symbols, (const uint8_t *)plane, (uint8_t)m->units[d], m->columns);
            continue;
        }
        for (uint32_t bit = 0; bit < m->f->p - 1; bit++) {
            unpack_bits(plane + bit * m->run, m->columns, buffer);
            add_weighted(symbols, buffer, (uint8_t)(m->units[d] << bit), m->columns);
        }
    }
}

/* The symbol in column c of a row. */
INLINE elt entry(const packed_matrix *m, const uint64_t *row, size_t c)
{
    elt symbol = 0;
    const uint64_t *plane = row;
    for (uint32_t d = 0; d < m->f->degree; d++) {
        elt digit = has_byte_digits(m->f) ? ((const uint8_t *)plane)[c] : bit_at(plane, c);
        if (m->f->p == 3) digit += 2 * bit_at(plane + m->run, c);
        symbol += digit * m->units[d];
        plane += m->plane;
    }
    return symbol;
}

/* a += b, modulo 2. */
INLINE void add_bits(uint64_t *restrict a, const uint64_t *restrict b, size_t count)
{
    for (size_t i = 0; i < count; i++) a[i] ^= b[i];
}

/* a += b, modulo 3. */
INLINE void add_trits(uint64_t *restrict a_low, uint64_t *restrict a_high, const uint64_t *restrict b_low,
                      const uint64_t *restrict b_high, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t differ = (a_low[i] | b_high[i]) ^ (a_high[i] | b_low[i]);
        uint64_t low = (a_high[i] | b_high[i]) ^ differ;
        a_high[i] = (a_low[i] | b_low[i]) ^ differ;
        a_low[i] = low;
    }
}

/* a += b, modulo p. */
INLINE void add_bytes(uint8_t *restrict a, const uint8_t *restrict b, uint8_t p, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t sum = a[i] + b[i];
        uint8_t less = sum - p; /* which wraps round, unless the sum needs it */
        a[i] = less < sum ? less : sum;
    }
}

/* plane += other, past the limbs that are skipped. */
INLINE void add_plane(const packed_matrix *m, uint64_t *plane, const uint64_t *other)
{
    uint64_t *a = plane + m->skipped;
    const uint64_t *b = other + m->skipped;
    size_t count = round_down(m->run - m->skipped, VECTOR); /* which tells the compiler that it is a multiple */
    if (m->f->p == 2) add_bits(a, b, count);
    else if (m->f->p == 3) add_trits(a, a + m->run, b, b + m->run, count);
    else add_bytes((uint8_t *)a, (const uint8_t *)b, (uint8_t)m->f->p, count * sizeof *a);
}

/* row += other */
INLINE void add_row(const packed_matrix *m, uint64_t *row, const uint64_t *other)
{
    for (size_t at = 0; at < m->stride; at += m->plane) add_plane(m, row + at, other + at);
}

/* row += scalar * other. A product is linear in the digits, and a digit is so small that additions multiply by it. */
INLINE void add_multiple(const packed_matrix *m, uint64_t *row, const uint64_t *other, elt scalar)
{
    if (!scalar) return;
    for (uint32_t from = 0; from < m->f->degree; from++) {
        elt image = gf_mul(m->f, scalar, m->units[from]);
        for (uint32_t to = 0; to < m->f->degree; to++)
            for (int times = m->digits[to][image]; times; times--)
                add_plane(m, row + to * m->plane, other + from * m->plane);
    }
}

/* The entry that a row would have, once the pending pivots were cleared. */
INLINE elt reduced_entry(const packed_matrix *m, const pending *s, const uint64_t *row, size_t c)
{
    elt value = entry(m, row, c);
    for (size_t i = 0; i < s->count; i++) {
        elt above = entry(m, row_at(m, s->first_row + i), c);
        if (!above) continue;
        elt at_pivot = entry(m, row, (size_t)s->columns[i]);
        value = gf_sub(m->f, value, gf_mul(m->f, above, at_pivot));
    }
    return value;
}

/* Clears column c of a row, with a row that has 1 there. */
INLINE void clear_entry(const packed_matrix *m, uint64_t *row, const uint64_t *pivot_row, size_t c)
{
    add_multiple(m, row, pivot_row, gf_neg(m->f, entry(m, row, c)));
}

/* Swaps row r with the one after the pending rows, and makes it the pivot of column c. */
INLINE void add_pivot(const packed_matrix *m, pending *s, size_t r, size_t c)
{
    uint64_t *top = row_at(m, s->first_row + s->count);
    uint64_t *found = m->table; /* which is free until the pending pivots are cleared */
    size_t bytes = m->stride * sizeof *top;
    memcpy(found, row_at(m, r), bytes);
    memmove(row_at(m, r), top, bytes);
    for (size_t i = 0; i < s->count; i++) clear_entry(m, found, row_at(m, s->first_row + i), (size_t)s->columns[i]);

    elt scale = gf_div(m->f, 1, entry(m, found, c));
    memset(top, 0, bytes);
    add_multiple(m, top, found, scale);
    for (uint64_t *row = row_at(m, s->first_row); row < top; row += m->stride) clear_entry(m, row, top, c);
    s->count++;
}

/* A row of the table is minus a combination of the pending rows. The digits of its number are the coefficients. */
INLINE void tabulate(const packed_matrix *m, const pending *s)
{
    size_t known = 1; /* rows of the table */
    size_t bytes = m->stride * sizeof *m->table;
    memset(m->table, 0, bytes);
    for (size_t i = 0; i < s->count; i++)
        for (uint32_t d = 0; d < m->f->degree; d++) {
            uint64_t *step = m->table + known * m->stride;
            memset(step, 0, bytes);
            add_multiple(m, step, row_at(m, s->first_row + i), gf_neg(m->f, m->units[d]));
            for (size_t number = known + 1; number < known * m->f->p; number++) {
                uint64_t *sum = m->table + number * m->stride;
                memcpy(sum, sum - known * m->stride, bytes);
                add_row(m, sum, step);
            }
            known *= m->f->p;
        }
}

/* Clears the columns of the pending pivots in all other rows. */
INLINE void clear_pending(const packed_matrix *m, const pending *s)
{
    size_t order = m->f->cycle + 1;
    tabulate(m, s);
    for (size_t r = 0; r < m->rows; r++) {
        if (r >= s->first_row && r < s->first_row + s->count) continue;
        uint64_t *row = row_at(m, r);
        size_t number = 0;
        for (size_t i = s->count; i > 0; i--) number = number * order + entry(m, row, (size_t)s->columns[i - 1]);
        if (number) add_row(m, row, m->table + number * m->stride);
    }
}

/* Finds up to `most_pending` pivots, clears them, and goes on. */
INLINE void eliminate(packed_matrix *m, size_t most_pending, size_t eligible, int64_t *pivots, watch *w)
{
    size_t c = 0;
    size_t rank = 0;
    while (c < eligible && rank < m->rows) {
        pending s = {.first_row = rank, .columns = pivots + rank};
        m->skipped = round_down(c / columns_in_a_limb(m->f), VECTOR);
        for (; c < eligible && rank < m->rows && s.count < most_pending; c++) {
            size_t r = rank;
            while (r < m->rows && !reduced_entry(m, &s, row_at(m, r), c)) r++;
            bool has_pivot = r < m->rows;
            size_t row_cost = has_pivot ? m->stride : SEARCH_COST;
            if (interrupted(w, m->rows * row_cost)) return;
            if (!has_pivot) continue;
            add_pivot(m, &s, r, c);
            pivots[rank++] = (int64_t)c;
        }
        clear_pending(m, &s);
    }
}

#ifdef QBCH_X86
/* The same, compiled for AVX2. */
AVX2 static void eliminate_avx2(packed_matrix *m, size_t most_pending, size_t eligible, int64_t *pivots, watch *w)
{
    eliminate(m, most_pending, eligible, pivots, w);
}
#endif

/* The sizes and the digits of a matrix, which has no memory yet. */
static packed_matrix lay_out(const gf *f, size_t rows, size_t columns)
{
    packed_matrix m = {.f = f, .rows = rows, .columns = columns};
    m.run = round_up(ceiling_quotient(columns, columns_in_a_limb(f)), VECTOR);
    m.plane = f->p == 3 ? 2 * m.run : m.run;
    m.stride = f->degree * m.plane;
    for (uint32_t d = 0; d < f->degree; d++) {
        m.units[d] = d ? m.units[d - 1] * f->p : 1;
        for (elt a = 0; a <= f->cycle; a++) m.digits[d][a] = (uint8_t)(a / m.units[d] % f->p);
    }
    return m;
}

/* eliminate(), on the field's instruction set. */
static void eliminate_fastest(packed_matrix *m, size_t most_pending, size_t eligible, int64_t *pivots, watch *w)
{
#ifdef QBCH_X86
    if (m->f->simd) {
        eliminate_avx2(m, most_pending, eligible, pivots, w);
        return;
    }
#endif
    eliminate(m, most_pending, eligible, pivots, w);
}

/* packed_echelonise(), over any field but GF(2). */
static int echelonise_planes(const gf *f, uint8_t *matrix, size_t rows, size_t columns, size_t eligible,
                             int64_t *pivots, watch *w)
{
    /* A table pays only if the matrix has twice its rows. */
    size_t order = f->cycle + 1;
    size_t most_table_rows = min_size(LONGEST_TABLE, rows / 2);
    size_t most_pending = 1;
    size_t table_rows = order;
    while (table_rows * order <= most_table_rows) {
        table_rows *= order;
        most_pending++;
    }

    packed_matrix m = lay_out(f, rows, columns);
    size_t bytes = (rows + table_rows) * m.stride * sizeof *m.limbs;
    m.limbs = aligned_alloc(VECTOR_BYTES, bytes);
    if (!m.limbs) return OUT_OF_MEMORY;
    memset(m.limbs, 0, bytes);
    m.table = row_at(&m, rows);
    uint8_t *buffer = malloc(columns);
    if (!buffer) {
        free(m.limbs);
        return OUT_OF_MEMORY;
    }

    for (size_t r = 0; r < rows; r++) {
        if (interrupted(w, columns)) break;
        pack_row(&m, matrix + r * columns, row_at(&m, r), buffer);
    }
    eliminate_fastest(&m, most_pending, eligible, pivots, w);
    for (size_t r = 0; r < rows; r++) {
        if (interrupted(w, columns)) break;
        unpack_row(&m, row_at(&m, r), matrix + r * columns, buffer);
    }
    free(buffer);
    free(m.limbs);
    return SUCCESS;
}

/* packed_echelonise(), over GF(2). */
static int echelonise_bits(const gf *f, uint8_t *matrix, size_t rows, size_t columns, size_t eligible, int64_t *pivots,
                           watch *w)
{
    binary_matrix m = {.rows = rows, .limbs = limbs_for(columns)};
    m.bits = malloc((rows * m.limbs + binary_scratch(&m)) * sizeof *m.bits);
    if (!m.bits) return OUT_OF_MEMORY;
    uint64_t *scratch = m.bits + rows * m.limbs;
    bool vectorised = f->simd != NULL;
    for (size_t r = 0; r < rows; r++) pack_bits(matrix + r * columns, 0, columns, m.bits + r * m.limbs);
    binary_echelonise(&m, eligible, pivots, scratch, vectorised, w);
    for (size_t r = 0; r < rows; r++) unpack_bits(m.bits + r * m.limbs, columns, matrix + r * columns);
    free(m.bits);
    return SUCCESS;
}

int packed_echelonise(const gf *f, uint8_t *matrix, size_t rows, size_t columns, size_t eligible, int64_t *pivots,
                      watch *w)
{
    if (!rows || !columns) return SUCCESS;
    if (f->cycle == 1) return echelonise_bits(f, matrix, rows, columns, eligible, pivots, w);
    return echelonise_planes(f, matrix, rows, columns, eligible, pivots, w);
}
