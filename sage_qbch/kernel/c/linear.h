/* Linear algebra on arrays. Matrices are stored row after row, and `count` of them one after the other. */
#ifndef QBCH_LINEAR_H
#define QBCH_LINEAR_H

#include "table.h"

typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER } operation;

/* a[i] = a[i] operation b[i]. A division by zero gives zero. */
void elementwise(const gf *f, operation op, elt *a, const elt *b, size_t n, watch *w);

/* out += a b, for matrices of rows x inner and of inner x columns. */
void add_products(const gf *f, elt *out, const elt *a, const elt *b, size_t count, size_t rows, size_t inner,
                  size_t columns, watch *w);

/* The reduced echelon form, with pivots among the first `eligible` columns. Writes each pivot's column. */
void echelonise(const gf *f, elt *matrices, size_t count, size_t rows, size_t columns, size_t eligible, int64_t *pivots,
                watch *w);

/* A constant matrix, in slices of rows that stay in the cache while many vectors pass. */
typedef struct {
    size_t slice_rows, slice_count, columns;
    table *slices;
} linear_map;

/* Stores a matrix of symbols that are `width` bytes wide. This and the next return SUCCESS or OUT_OF_MEMORY. */
int linear_map_init(linear_map *m, const gf *f, const void *matrix, int width, size_t rows, size_t columns, watch *w);
/* out += each vector of `length` entries times the first rows of the matrix. */
int linear_map_apply(const linear_map *m, const elt *vectors, size_t count, size_t length, elt *out, watch *w);
/* Frees the slices, even after linear_map_init() has failed. */
void linear_map_free(linear_map *m);

#endif
