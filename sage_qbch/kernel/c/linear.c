#include "linear.h"

#include <stdlib.h>

#define SLICE_ENTRIES ((size_t)1 << 18)
#define SLICE_UNIT 64    /* rows. A slice has a multiple of this */
#define ROW_OVERHEAD 128 /* entries that a row is charged beyond its own, so that narrow slices stay short */
#define STORING_COST 8   /* of an entry of a table, in products */
#define RUN 4096         /* elements between two reports to the watch */

/* elementwise(), on one run. */
INLINE void operate(const gf *f, operation op, elt *a, const elt *b, size_t n)
{
    switch (op) {
    case ADD: gf_axpy(f, a, b, 1, n); break;
    case SUBTRACT: gf_axpy(f, a, b, gf_neg(f, 1), n); break;
    case MULTIPLY:
        for (size_t i = 0; i < n; i++) a[i] = gf_mul(f, a[i], b[i]);
        break;
    case DIVIDE:
        for (size_t i = 0; i < n; i++) a[i] = b[i] ? gf_div(f, a[i], b[i]) : 0;
        break;
    case POWER:
        for (size_t i = 0; i < n; i++) a[i] = gf_pow(f, a[i], b[i]);
        break;
    }
}

void elementwise(const gf *f, operation op, elt *a, const elt *b, size_t n, watch *w)
{
    for (size_t at = 0; at < n; at += RUN) {
        if (interrupted(w, RUN * COST)) return;
        operate(f, op, a + at, b + at, min_size(n - at, RUN));
    }
}

/* out += vector * matrix */
INLINE void add_row_product(const gf *f, elt *out, const elt *vector, const elt *matrix, size_t rows, size_t columns)
{
    if (columns == 1) {
        for (size_t i = 0; i < rows; i++) *out = gf_add(f, *out, gf_mul(f, vector[i], matrix[i]));
        return;
    }
    for (size_t i = 0; i < rows; i++)
        if (vector[i]) gf_axpy(f, out, matrix + i * columns, vector[i], columns);
}

void add_products(const gf *f, elt *out, const elt *a, const elt *b, size_t count, size_t rows, size_t inner,
                  size_t columns, watch *w)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t r = 0; r < rows; r++) {
            if (interrupted(w, inner * columns * COST)) return;
            add_row_product(f, out, a, b, inner, columns);
            a += inner;
            out += columns;
        }
        b += inner * columns;
    }
}

/* Exchanges two rows, which may be the same, and scales the new top one to begin with 1. */
INLINE void raise_pivot(const gf *f, elt *top, elt *found, size_t length)
{
    elt scale = gf_div(f, 1, found[0]);
    if (found == top && scale == 1) return;
    for (size_t i = 0; i < length; i++) {
        elt entry = scale == 1 ? found[i] : gf_mul(f, found[i], scale);
        found[i] = top[i];
        top[i] = entry;
    }
}

/* Gauss-Jordan elimination. Each pivot comes from the first row that can give it. */
static void echelonise_one(const gf *f, elt *matrix, size_t rows, size_t columns, size_t eligible, int64_t *pivots,
                           watch *w)
{
    size_t rank = 0;
    for (size_t c = 0; c < eligible && rank < rows; c++) {
        size_t r = rank;
        while (r < rows && !matrix[r * columns + c]) r++;
        if (r == rows) continue;

        /* Rows are handled from column c on, since the pivot's row is zero before it. */
        size_t rest = columns - c;
        if (interrupted(w, rows * rest * COST)) return;
        elt *top = matrix + rank * columns + c;
        raise_pivot(f, top, matrix + r * columns + c, rest);
        for (elt *row = matrix + c; row < matrix + rows * columns; row += columns)
            if (row[0] && row != top) gf_axpy(f, row, top, gf_neg(f, row[0]), rest);
        pivots[rank++] = (int64_t)c;
    }
}

void echelonise(const gf *f, elt *matrices, size_t count, size_t rows, size_t columns, size_t eligible, int64_t *pivots,
                watch *w)
{
    for (size_t i = 0; i < count && !w->stopped; i++)
        echelonise_one(f, matrices + i * rows * columns, rows, columns, eligible, pivots + i * rows, w);
}

int linear_map_init(linear_map *m, const gf *f, const void *matrix, int width, size_t rows, size_t columns, watch *w)
{
    size_t slice_rows = round_down(SLICE_ENTRIES / (columns + ROW_OVERHEAD), SLICE_UNIT) + SLICE_UNIT;
    *m = (linear_map){.slice_rows = slice_rows, .columns = columns};
    m->slices = calloc(rows / slice_rows + 1, sizeof *m->slices);
    if (!m->slices) return OUT_OF_MEMORY;
    elt *row = malloc((columns + 1) * sizeof *row);
    if (!row) return OUT_OF_MEMORY;

    bool scalars_are_bits = f->cycle == 1;
    int status = SUCCESS;
    for (size_t r = 0; r < rows; r++) {
        if (interrupted(w, STORING_COST * columns * COST)) break;
        table *slice = &m->slices[r / slice_rows];
        if (r % slice_rows == 0) {
            m->slice_count++;
            status = table_init(slice, f, min_size(rows - r, slice_rows), columns, scalars_are_bits);
            if (status != SUCCESS) break;
        }
        for (size_t c = 0; c < columns; c++) row[c] = symbol_at(matrix, width, r * columns + c);
        table_set_row(slice, r % slice_rows, row);
    }
    free(row);
    return status;
}

int linear_map_apply(const linear_map *m, const elt *vectors, size_t count, size_t length, elt *out, watch *w)
{
    elt *part = calloc(m->columns + SLACK, sizeof *part);
    if (!part) return OUT_OF_MEMORY;
    for (size_t at = 0; at < length; at += m->slice_rows) {
        const table *slice = m->slices + at / m->slice_rows;
        size_t height = min_size(length - at, m->slice_rows);
        for (size_t i = 0; i < count; i++) {
            if (interrupted(w, height * m->columns)) break;
            table_combine(slice, vectors + i * length + at, height, part);
            gf_axpy(slice->field, out + i * m->columns, part, 1, m->columns);
        }
    }
    free(part);
    return SUCCESS;
}

void linear_map_free(linear_map *m)
{
    for (size_t i = 0; i < m->slice_count; i++) table_free(m->slices + i);
    free(m->slices);
}
