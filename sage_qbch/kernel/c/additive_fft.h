/* In characteristic 2, the values of polynomials at the symbols 0, 1, ..., 2^bits - 1, which form a subspace.
 *
 * The array has 2^bits rows of `width` elements, and each column is one polynomial. Row i holds the coefficients of X^i
 * before the transform, and the values at the symbol i after it. */
#ifndef QBCH_ADDITIVE_FFT_H
#define QBCH_ADDITIVE_FFT_H

#include "field.h"

/* The rows from `terms` on must be zero. */
void additive_fft(const gf *f, elt *rows, size_t bits, size_t terms, size_t width, watch *w);
void inverse_additive_fft(const gf *f, elt *rows, size_t bits, size_t width, watch *w);

#endif
