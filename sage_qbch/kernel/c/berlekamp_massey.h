/* Polynomial products, and the Berlekamp-Massey algorithm for several sequences. */
#ifndef QBCH_BERLEKAMP_MASSEY_H
#define QBCH_BERLEKAMP_MASSEY_H

#include "field.h"

/* Polynomials that are read shifted have this many zeros in front of them. */
#define LEAD 8

/* out = a * b modulo X^n. b has n terms, and LEAD zeros in front. */
void multiply(const gf *f, elt *out, const elt *a, size_t terms, const elt *b, size_t n, watch *w);

#define NO_REGISTER (-1)

typedef struct {
    const elt *values;
    size_t length;
    /* The register as it stood when this sequence last made it longer. */
    elt *saved;
    size_t saved_length, saved_step;
    elt saved_discrepancy;
} sequence;

/* The number of zeroed elements that berlekamp_massey() needs as its memory. */
size_t register_memory(size_t sequences, size_t longest);

/* Finds a shortest register that generates all the sequences, and points `connection` at its
 * polynomial. Returns its length, or NO_REGISTER as soon as that passes `limit`. */
ptrdiff_t berlekamp_massey(const gf *f, sequence *sequences, size_t count, size_t limit, elt *memory,
                           const elt **connection, watch *w);

#endif
