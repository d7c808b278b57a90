/* Products and quotients are the schoolbook ones. The reduction follows T. Mulders and A. Storjohann, "On lattice
 * reduction for polynomial matrices": while two rows have their pivot in the same column, a multiple of the one of
 * lower degree cancels the leading term of the other. */
#include "polynomials.h"

#include <stdlib.h>

#define NO_PIVOT (-1)
#define NO_OWNER SIZE_MAX

void add_convolution(const gf *f, elt *out, const elt *a, size_t length, const elt *factor, size_t terms, size_t ell,
                     watch *w)
{
    size_t size = terms * ell;
    for (size_t t = 0; t < length; t++) {
        if (interrupted(w, size * ell * COST)) return;
        const elt *coefficient = a + t * ell;
        for (size_t i = 0; i < ell; i++)
            if (coefficient[i]) gf_axpy(f, out + t * ell, factor + i * size, coefficient[i], size);
    }
}

void divide_by_monic(const gf *f, elt *a, size_t length, const elt *factor, size_t terms, size_t ell, watch *w)
{
    size_t size = terms * ell;
    for (size_t left = length; left > terms; left--) {
        if (interrupted(w, size * ell * COST)) return;
        elt *leading = a + (left - 1) * ell;
        for (size_t i = 0; i < ell; i++)
            if (leading[i]) gf_axpy(f, leading - size, factor + i * size, gf_neg(f, leading[i]), size);
    }
}

typedef struct {
    elt *entries;
    size_t *lengths; /* of each entry: its coefficients are zero from there on */
    size_t columns, room;
    const int64_t *shifts;
} polynomial_matrix;

/* Lowers the lengths of a row's entries past their leading zeros. Returns its pivot, and writes its shifted degree. */
INLINE int64_t find_pivot(const polynomial_matrix *m, size_t r, int64_t *degree)
{
    const elt *row = m->entries + r * m->columns * m->room;
    size_t *lengths = m->lengths + r * m->columns;
    int64_t pivot = NO_PIVOT;
    for (size_t c = 0; c < m->columns; c++) {
        const elt *entry = row + c * m->room;
        while (lengths[c] && !entry[lengths[c] - 1]) lengths[c]--;
        if (!lengths[c]) continue;
        int64_t shifted_degree = (int64_t)lengths[c] - 1 + m->shifts[c];
        if (pivot == NO_PIVOT || shifted_degree > *degree) {
            pivot = (int64_t)c;
            *degree = shifted_degree;
        }
    }
    return pivot;
}

/* Cancels the leading term that row `high` has in the pivot column, with a multiple of row `low`. */
INLINE void cancel_leading_term(const gf *f, const polynomial_matrix *m, size_t high, size_t low, size_t pivot)
{
    size_t room = m->room;
    elt *to = m->entries + high * m->columns * room;
    const elt *from = m->entries + low * m->columns * room;
    size_t *to_lengths = m->lengths + high * m->columns;
    const size_t *from_lengths = m->lengths + low * m->columns;

    size_t gap = to_lengths[pivot] - from_lengths[pivot];
    elt to_leading = to[pivot * room + to_lengths[pivot] - 1];
    elt from_leading = from[pivot * room + from_lengths[pivot] - 1];
    elt factor = gf_neg(f, gf_div(f, to_leading, from_leading));
    for (size_t c = 0; c < m->columns; c++) {
        if (!from_lengths[c]) continue;
        gf_axpy(f, to + c * room + gap, from + c * room, factor, from_lengths[c]);
        to_lengths[c] = max_size(to_lengths[c], from_lengths[c] + gap);
    }
}

int reduce_rows(const gf *f, elt *matrix, size_t rows, size_t columns, size_t room, const int64_t *shifts,
                int64_t *pivots, int64_t *row_degrees, watch *w)
{
    size_t *lengths = malloc((rows + 1) * columns * sizeof *lengths);
    if (!lengths) return OUT_OF_MEMORY;
    size_t *owners = lengths + rows * columns; /* for each column, the row that has its pivot there */
    for (size_t i = 0; i < rows * columns; i++) lengths[i] = room;
    for (size_t c = 0; c < columns; c++) owners[c] = NO_OWNER;
    const polynomial_matrix m = {
        .entries = matrix,
        .lengths = lengths,
        .columns = columns,
        .room = room,
        .shifts = shifts,
    };

    for (size_t next = 0; next < rows; next++) {
        size_t r = next; /* the one row so far that owns no column */
        while (!interrupted(w, columns * room * COST)) {
            pivots[r] = find_pivot(&m, r, &row_degrees[r]);
            if (pivots[r] == NO_PIVOT) break;
            size_t pivot = (size_t)pivots[r];
            size_t owner = owners[pivot];
            if (owner == NO_OWNER) {
                owners[pivot] = r;
                break;
            }
            if (row_degrees[r] < row_degrees[owner]) {
                owners[pivot] = r;
                r = owner;
            }
            cancel_leading_term(f, &m, r, owners[pivot], pivot);
        }
    }
    free(lengths);
    return SUCCESS;
}
