/* S. Gao and T. Mateer, "Additive fast Fourier transforms over finite fields" (2010).
 *
 * To evaluate f on the span of b_0, b_1, ..., write f(b_0 X) = g(X^2 + X) + X h(X^2 + X). The map x -> x^2 + x is
 * linear with the kernel {0, 1}, so g and h are needed on a subspace of half the size. Their coefficients lie in
 * alternate rows, which read as half as many rows of twice the width. So every step multiplies a whole row by one
 * scalar. */
#include "additive_fft.h"

#include <string.h>

#define NARROW 16 /* rows shorter than this are not worth a call */

/* dst += scalar * src, where the two may be the same. */
INLINE void add_multiple(const gf *f, elt *dst, const elt *src, elt scalar, size_t width)
{
    if (width >= NARROW) gf_axpy(f, dst, src, scalar, width);
    else
        for (size_t i = 0; i < width; i++) dst[i] ^= gf_mul(f, scalar, src[i]);
}

INLINE void add_row(elt *restrict dst, const elt *restrict src, size_t width)
{
    for (size_t i = 0; i < width; i++) dst[i] ^= src[i];
}

/* From f(X) to f(factor X). */
static void twist(const gf *f, elt *rows, size_t terms, size_t width, elt factor)
{
    elt power = 1;
    for (size_t i = 1; i < terms && factor != 1; i++) {
        power = gf_mul(f, power, factor);
        add_multiple(f, rows + i * width, rows + i * width, power ^ 1, width);
    }
}

/* The Taylor expansion at X^2 + X of polynomials with 2^bits terms. It divides by (X^2 + X)^t = X^(2t) + X^t. */
static void expand(elt *rows, size_t bits, size_t width)
{
    if (bits < 2) return;
    size_t quarter = width << (bits - 2);
    add_row(rows + 2 * quarter, rows + 3 * quarter, quarter);
    add_row(rows + quarter, rows + 2 * quarter, quarter);
    expand(rows, bits - 1, width);
    expand(rows + 2 * quarter, bits - 1, width);
}

/* Undoes expand(). */
static void contract(elt *rows, size_t bits, size_t width)
{
    if (bits < 2) return;
    size_t quarter = width << (bits - 2);
    contract(rows, bits - 1, width);
    contract(rows + 2 * quarter, bits - 1, width);
    add_row(rows + quarter, rows + 2 * quarter, quarter);
    add_row(rows + 2 * quarter, rows + 3 * quarter, quarter);
}

typedef struct {
    size_t bits;
    elt basis[LIMB_BITS];
} subspace;

static subspace first_symbols(size_t bits)
{
    subspace space = {.bits = bits};
    for (size_t k = 0; k < bits; k++) space.basis[k] = (elt)1 << k;
    return space;
}

/* Returns the image under x -> x^2 + x of the subspace divided by b_0. Point i of it comes from x_i and x_i + 1, where
 * x_i - x_(i - 1) is steps[k] if i ends in k binary zeros. */
static subspace halved(const gf *f, const subspace *space, elt *steps)
{
    subspace image = {.bits = space->bits - 1};
    elt inverse = gf_div(f, 1, space->basis[0]);
    elt sum = 0;
    for (size_t k = 0; k < image.bits; k++) {
        elt x = gf_mul(f, space->basis[k + 1], inverse);
        image.basis[k] = gf_mul(f, x, x) ^ x;
        steps[k] = sum ^= x;
    }
    return image;
}

static void evaluate_on(const gf *f, const subspace *space, elt *rows, size_t terms, size_t width, watch *w)
{
    size_t size = (size_t)1 << space->bits;
    if (terms <= 1) {
        for (size_t i = 1; i < size; i++) memcpy(rows + i * width, rows, width * sizeof *rows);
        return;
    }
    if (interrupted(w, size * width * COST)) return;
    elt steps[LIMB_BITS];
    subspace image = halved(f, space, steps);
    twist(f, rows, terms, width, space->basis[0]);
    expand(rows, LIMB_BITS - __builtin_clzll(terms - 1), width);
    evaluate_on(f, &image, rows, ceiling_quotient(terms, 2), 2 * width, w);

    if (interrupted(w, size * width * COST)) return;
    elt x = 0;
    for (size_t i = 0; i < size / 2; i++) {
        elt *g = rows + 2 * i * width;
        if (i) x ^= steps[__builtin_ctzll(i)];
        add_multiple(f, g, g + width, x, width);
        add_row(g + width, g, width);
    }
}

/* The steps of evaluate_on(), backwards. */
static void interpolate_on(const gf *f, const subspace *space, elt *rows, size_t width, watch *w)
{
    size_t size = (size_t)1 << space->bits;
    if (size == 1 || interrupted(w, size * width * COST)) return;
    elt steps[LIMB_BITS];
    subspace image = halved(f, space, steps);
    elt x = 0;
    for (size_t i = 0; i < size / 2; i++) {
        elt *g = rows + 2 * i * width;
        if (i) x ^= steps[__builtin_ctzll(i)];
        add_row(g + width, g, width);
        add_multiple(f, g, g + width, x, width);
    }
    interpolate_on(f, &image, rows, 2 * width, w);

    if (interrupted(w, size * width * COST)) return;
    contract(rows, space->bits, width);
    twist(f, rows, size, width, gf_div(f, 1, space->basis[0]));
}

void additive_fft(const gf *f, elt *rows, size_t bits, size_t terms, size_t width, watch *w)
{
    subspace space = first_symbols(bits);
    evaluate_on(f, &space, rows, terms, width, w);
}

void inverse_additive_fft(const gf *f, elt *rows, size_t bits, size_t width, watch *w)
{
    subspace space = first_symbols(bits);
    interpolate_on(f, &space, rows, width, w);
}
