/* The method of the four Russians. The pivots of a narrow strip of columns are found first. All sums of their rows go
 * into a table, and then one addition clears the whole strip in any other row. See M. Albrecht, G. Bard and C. Pernet,
 * "Efficient dense Gaussian elimination over the finite field with two elements", arXiv:1111.6549. */
#include "binary.h"

#include <string.h>

#include "simd.h"

#define WIDEST_STRIP 8
#define LOWEST_BITS 0x0101010101010101u   /* of each byte */
#define DIAGONAL_BITS 0x8040201008040201u /* bit i of byte i */
#define ROWS_FOR_WIDEST_STRIP 192

/* Reads eight bytes with the first one lowest, on any processor. */
INLINE uint64_t load_bytes(const uint8_t *bytes)
{
    uint64_t eight;
    memcpy(&eight, bytes, 8);
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(eight) : eight;
}

/* Undoes load_bytes(). */
INLINE void store_bytes(uint8_t *bytes, uint64_t eight)
{
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) eight = __builtin_bswap64(eight);
    memcpy(bytes, &eight, 8);
}

void pack_bits(const uint8_t *bytes, int bit, size_t count, uint64_t *limbs)
{
    for (; count >= LIMB_BITS; count -= LIMB_BITS) {
        uint64_t limb = 0;
        for (int i = 0; i < LIMB_BITS; i += 8) {
            uint64_t spread = (load_bytes(bytes + i) >> bit) & LOWEST_BITS;
            uint64_t gathered = (spread * GATHER_BITS) >> 56;
            limb |= gathered << i;
        }
        *limbs++ = limb;
        bytes += LIMB_BITS;
    }
    if (!count) return;
    uint64_t last = 0;
    for (size_t c = 0; c < count; c++) last |= (uint64_t)((bytes[c] >> bit) & 1) << c;
    *limbs = last;
}

void unpack_bits(const uint64_t *limbs, size_t count, uint8_t *bytes)
{
    size_t c = 0;
    for (; c + 8 <= count; c += 8) {
        /* Byte i keeps bit i of its copy, and the sum carries that bit to the top of the byte. */
        uint64_t byte = (limbs[c / LIMB_BITS] >> (c % LIMB_BITS)) & 0xff;
        uint64_t spread = (byte * LOWEST_BITS) & DIAGONAL_BITS;
        uint64_t carried = spread + 0x7f * LOWEST_BITS;
        store_bytes(bytes + c, (carried >> 7) & LOWEST_BITS);
    }
    for (; c < count; c++) bytes[c] = (uint8_t)bit_at(limbs, c);
}

/* A table must not be much longer than the matrix. The width divides 64, so that a strip lies within one limb. */
static size_t strip_width(const binary_matrix *m)
{
    return m->rows < ROWS_FOR_WIDEST_STRIP ? WIDEST_STRIP / 2 : WIDEST_STRIP;
}

size_t binary_scratch(const binary_matrix *m) { return m->limbs << strip_width(m); }

/* Rows are handled from the limb of the strip on, since those of its pivots are zero before it. */
typedef struct {
    size_t first;                 /* column */
    size_t limbs;                 /* that are left in a row */
    unsigned pivots;              /* a bit for each of its columns that has one */
    uint64_t *rows[WIDEST_STRIP]; /* of those pivots, by column. Each is zero at the other pivots */
} strip;

/* Row r, from the limb of the strip on. */
INLINE uint64_t *row_from(const binary_matrix *m, const strip *s, size_t r)
{
    return m->bits + r * m->limbs + s->first / LIMB_BITS;
}

/* The entries of the strip are the lowest bits of the result. */
INLINE unsigned entries(const strip *s, const uint64_t *row) { return (unsigned)(*row >> (s->first % LIMB_BITS)); }

/* Bit i of a set of columns. */
INLINE unsigned bit_of(unsigned bits, size_t i) { return (bits >> i) & 1; }

/* row += other */
INLINE void add_row(uint64_t *restrict row, const uint64_t *restrict other, size_t limbs)
{
    for (size_t i = 0; i < limbs; i++) row[i] ^= other[i];
}

/* Exchanges two rows, which may be the same. */
INLINE void swap_rows(uint64_t *a, uint64_t *b, size_t limbs)
{
    for (size_t i = 0; i < limbs; i++) {
        uint64_t limb = a[i];
        a[i] = b[i];
        b[i] = limb;
    }
}

/* The first row from `rank` on that would have a 1 in a column of the strip, once its pivots were cleared. */
INLINE size_t find_pivot(const binary_matrix *m, const strip *s, size_t column, size_t rank)
{
    unsigned summed = 1u << column; /* the columns whose sum is that entry */
    for (size_t i = 0; i < column; i++)
        if (bit_of(s->pivots, i)) summed |= bit_of(entries(s, s->rows[i]), column) << i;
    size_t r = rank;
    while (r < m->rows && !__builtin_parity(entries(s, row_from(m, s, r)) & summed)) r++;
    return r;
}

/* Makes a row the pivot of a column: clears the other pivots in it, and then that column in their rows. */
INLINE void add_pivot(strip *s, size_t column, uint64_t *row)
{
    for (unsigned rest = entries(s, row) & s->pivots; rest; rest &= rest - 1)
        add_row(row, s->rows[__builtin_ctz(rest)], s->limbs);
    for (size_t i = 0; i < column; i++)
        if (bit_of(s->pivots, i) && bit_of(entries(s, s->rows[i]), column)) add_row(s->rows[i], row, s->limbs);
    s->rows[column] = row;
    s->pivots |= 1u << column;
}

/* For each subset of the pivots, the row of the table with that number gets the sum of their rows. */
INLINE void tabulate(const strip *s, uint64_t *table)
{
    size_t limbs = s->limbs;
    memset(table, 0, limbs * sizeof *table);
    for (unsigned subset = 1; subset <= s->pivots; subset++) {
        if (subset & ~s->pivots) continue;
        uint64_t *restrict sum = table + subset * limbs;
        const uint64_t *lowest = s->rows[__builtin_ctz(subset)];
        const uint64_t *others = table + (subset & (subset - 1)) * limbs;
        for (size_t i = 0; i < limbs; i++) sum[i] = lowest[i] ^ others[i];
    }
}

/* Clears the pivots in a range of rows. The structs are copies, which the stores cannot alias. */
INLINE void clear_strip(binary_matrix m, strip s, const uint64_t *table, size_t start, size_t stop)
{
    for (size_t r = start; r < stop; r++) {
        uint64_t *row = row_from(&m, &s, r);
        unsigned subset = entries(&s, row) & s.pivots;
        if (subset) add_row(row, table + subset * s.limbs, s.limbs);
    }
}

/* binary_echelonise(), strip by strip. */
INLINE size_t eliminate(const binary_matrix *m, size_t eligible, int64_t *pivots, uint64_t *table, watch *w)
{
    size_t rank = 0;
    size_t width = strip_width(m);
    for (size_t first = 0; first < eligible && rank < m->rows; first += width) {
        strip s = {.first = first, .limbs = m->limbs - first / LIMB_BITS};
        if (interrupted(w, m->rows * (s.limbs + width))) break;
        size_t earlier = rank;
        for (size_t column = 0; column < width && first + column < eligible; column++) {
            size_t r = find_pivot(m, &s, column, rank);
            if (r == m->rows) continue;
            swap_rows(row_from(m, &s, rank), row_from(m, &s, r), s.limbs);
            add_pivot(&s, column, row_from(m, &s, rank));
            pivots[rank++] = (int64_t)(first + column);
        }
        if (!s.pivots) continue;
        tabulate(&s, table);
        clear_strip(*m, s, table, 0, earlier);
        clear_strip(*m, s, table, rank, m->rows);
    }
    return rank;
}

#ifdef QBCH_X86
/* The same, compiled for AVX2. */
AVX2 static size_t eliminate_avx2(const binary_matrix *m, size_t eligible, int64_t *pivots, uint64_t *table, watch *w)
{
    return eliminate(m, eligible, pivots, table, w);
}
#endif

size_t binary_echelonise(const binary_matrix *m, size_t eligible, int64_t *pivots, uint64_t *scratch, int vectorised,
                         watch *w)
{
#ifdef QBCH_X86
    if (vectorised) return eliminate_avx2(m, eligible, pivots, scratch, w);
#endif
    (void)vectorised;
    return eliminate(m, eligible, pivots, scratch, w);
}
