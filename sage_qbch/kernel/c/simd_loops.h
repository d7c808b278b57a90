/* The loops that are the same on every instruction set. Its file defines TARGET, places_of() and the four tile
 * functions, and then includes this. */
#include <string.h>

/* Takes the zeros of 64 values at a time, lowest first. */
TARGET static size_t find_zeros(const elt *values, size_t n, uint32_t *indices, size_t most)
{
    size_t found = 0;
    for (size_t j = 0; j < n; j += LIMB_BITS)
        for (uint64_t zeros = places_of(0, values + j, n - j); zeros && found < most; zeros &= zeros - 1)
            indices[found++] = (uint32_t)(j + __builtin_ctzll(zeros));
    return found;
}

/* Tiles come in the widest size, and in sizes up to 4. */
INLINE size_t tile_size(size_t units_left, size_t widest)
{
    return units_left >= widest ? widest : min_size(units_left, 4);
}

/* Covers a row with tiles of at most `widest` units of `unit` bytes and `entries` columns. */
#define COVER(tile, widest, unit, entries)                                                                             \
    for (size_t at = 0, units = t->stride / (unit), size; at < units; at += size) {                                    \
        const uint8_t *row = t->data + at * (unit);                                                                    \
        elt *to = out + at * (entries);                                                                                \
        size = tile_size(units - at, widest);                                                                          \
        if (size == (widest)) tile(t, row, scalars, count, to, (widest));                                              \
        else if (size == 4) tile(t, row, scalars, count, to, 4);                                                       \
        else if (size == 3) tile(t, row, scalars, count, to, 3);                                                       \
        else if (size == 2) tile(t, row, scalars, count, to, 2);                                                       \
        else tile(t, row, scalars, count, to, 1);                                                                      \
    }

/* table_combine(), for TABLE_NIBBLES. */
TARGET static void combine_nibbles(const table *t, const elt *scalars, size_t count, elt *out)
{
    if (t->width == 1) {
        COVER(tile_bytes, WIDEST_TILE, VECTOR_BYTES, GROUP_COLUMNS)
    } else {
        COVER(tile_words, WIDEST_WORD_TILE, 2 * VECTOR_BYTES, GROUP_COLUMNS)
    }
}

/* table_combine(), for TABLE_PLAIN. */
TARGET static void combine_plain(const table *t, const elt *scalars, size_t count,
                                 elt *out){COVER(tile_plain, WIDEST_TILE, VECTOR_BYTES, VECTOR_BYTES / t->width)}

/* table_combine(), for TABLE_DIGITS. The digits of the scalars are written in a row, and read in pairs. */
TARGET static void combine_digits(const table *t, const elt *scalars, size_t count, elt *out)
{
    const gf *f = t->field;
    size_t degree = f->degree;
    uint16_t pairs[(MOST_DIGIT_ROWS + sizeof *f->digits) / 2];
    for (size_t r = 0; r < count; r++) memcpy((uint8_t *)pairs + r * degree, &f->digits[scalars[r]], sizeof *f->digits);
    size_t pair_count = ceiling_quotient(count * degree, 2);
    for (size_t c = 0; c < t->columns; c += GROUP_COLUMNS) {
        const uint8_t *group = t->data + (c / GROUP_COLUMNS) * t->stride;
        /* Each degree up to MOST_VECTOR_DIGITS gets a loop of its own. */
        if (degree == 1) tile_digits(f, group, pairs, pair_count, out + c, 1);
        else if (degree == 2) tile_digits(f, group, pairs, pair_count, out + c, 2);
        else if (degree == 3) tile_digits(f, group, pairs, pair_count, out + c, 3);
        else if (degree == 4) tile_digits(f, group, pairs, pair_count, out + c, 4);
        else if (degree == 5) tile_digits(f, group, pairs, pair_count, out + c, 5);
        else tile_digits(f, group, pairs, pair_count, out + c, 6);
    }
}
