/* Products of arrays, in both builds. */
#include "additive_fft.h"
#include "harness.h"

const field_recipe FIELDS[] = {
#ifdef QBCH_WIDE
    {2, 21, 101}, {2, 32, 33433}, {2, 63, 29592351}, {2, 64, 9797123255}, {3, 16, 3040}, {2147483647, 1, 7},
#else
    {2, 1, 1}, {2, 4, 3},  {2, 6, 3},   {2, 8, 29},    {2, 10, 111}, {2, 16, 45},   {2, 17, 9},
    {3, 1, 2}, {3, 2, 4},  {7, 3, 52},  {5, 4, 33},    {3, 5, 5},    {3, 6, 103},   {3, 7, 11},
    {5, 1, 2}, {13, 1, 2}, {127, 1, 3}, {127, 2, 251}, {257, 1, 3},  {32749, 1, 2}, {65537, 1, 3},
#endif
};
const size_t FIELD_COUNT = LENGTH(FIELDS);

/* It may read what lies past the end of dst, but must leave that as it is. */
CHECK(axpy)
{
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const gf *f = new_field(FIELDS[i].p, FIELDS[i].degree);
        elt *scalars = random_elements(f, 70);
        scalars[9] = 0;
        scalars[10] = 1;
        scalars[69] = f->cycle;
        for (size_t n = 0; n < 70; n++) {
            elt *dst = random_elements(f, n);
            gf_axpy(f, dst, random_elements(f, n), scalars[n], n);
            RECORD(dst, n + SLACK);
        }
    }
}

/* Combines the first rows of a random table, and then all of them. */
static void combine_random_rows(const gf *f, size_t rows, size_t columns, int bits)
{
    table t;
    REQUIRE(table_init(&t, f, rows, columns, bits) == SUCCESS);
    elt *entries = random_elements(f, rows * columns);
    for (size_t r = 0; r < rows; r++) table_set_row(&t, r, entries + r * columns);
    elt *scalars = random_elements(f, rows);
    if (bits)
        for (size_t r = 0; r < rows + SLACK; r++) scalars[r] %= 2;
    elt *out = random_elements(f, columns);
    table_combine(&t, scalars, random_below(rows), out);
    RECORD(out, columns);
    table_combine(&t, scalars, rows, out);
    RECORD(out, columns);
    table_free(&t);
}

/* The widths meet every size of tile, for entries of 1, 2 and 4 bytes. */
CHECK(tables)
{
    const size_t widths[] = {1, 15, 16, 17, 24, 40, 64, 65, 90, 128, 150, 256, 300};
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const gf *f = new_field(FIELDS[i].p, FIELDS[i].degree);
        for (size_t w = 0; w < LENGTH(widths); w++) {
            combine_random_rows(f, 1 + random_below(20), widths[w], ANY_SCALARS);
            if (f->p == 2) combine_random_rows(f, 1 + random_below(150), widths[w], true);
        }
    }
}

/* Every digit is as large as it can be, so a sum overflows if its reduction comes too late. */
CHECK(fullest_sums)
{
    enum { ROWS = 2000, COLUMNS = 16 };
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        const gf *f = new_field(FIELDS[i].p, FIELDS[i].degree);
        elt *largest = allocate(ROWS + SLACK, sizeof *largest);
        for (size_t r = 0; r < ROWS; r++) largest[r] = f->cycle;
        table t;
        REQUIRE(table_init(&t, f, ROWS, COLUMNS, ANY_SCALARS) == SUCCESS);
        for (size_t r = 0; r < ROWS; r++) table_set_row(&t, r, largest);
        elt out[COLUMNS + SLACK];
        table_combine(&t, largest, ROWS, out);
        RECORD(out, COLUMNS);
        table_free(&t);
    }
}

/* The rows grow wide enough for the vector loops. */
CHECK(additive_transforms)
{
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (FIELDS[i].p != 2) continue;
        const gf *f = new_field(2, FIELDS[i].degree);
        size_t bits = min_size(f->degree, 7);
        size_t size = (size_t)3 << bits;
        elt *rows = random_elements(f, size);
        elt last = rows[size - 1];
        additive_fft(f, rows, bits, size / 3, 3, &unwatched);
        RECORD(rows, size);
        inverse_additive_fft(f, rows, bits, 3, &unwatched);
        REQUIRE(rows[size - 1] == last);
    }
}
