/* Fields of up to 2^64 elements, without tables of logarithms. Include field.h, not this. */

typedef unsigned __int128 product;

/* The halves of a product, and the product with given halves. */
INLINE elt high_half(product a) { return (elt)(a >> LIMB_BITS); }
INLINE elt low_half(product a) { return (elt)a; }
INLINE product from_halves(elt high, elt low) { return ((product)high << LIMB_BITS) | low; }

#define MOST_DIGITS 40               /* 3^41 is past 2^64 */
#define LONGEST_CHUNK 5              /* 3^6 is past 256 */
#define DIGIT_ROOM (MOST_DIGITS + 8) /* for the digits of an element, whose last chunk may run past the degree */

typedef struct {
    gf_kind kind;
    const simd *simd; /* always NULL */
    elt p, cycle;     /* cycle: the number of units */
    uint32_t degree;
    /* Characteristic 2, after Barrett. Both are without their leading term, and `shift` is 64 - degree. */
    int clmul, shift;
    elt modulus, quotient;
    /* Odd characteristic. p << shift has its top bit set, and `reciprocal` is Moller and Granlund's for it. */
    elt reciprocal, short_reciprocal;
    uint64_t overflow[MOST_DIGITS]; /* the digits of x^degree */
    uint32_t overflow_terms;
    /* Digits are read `chunk` at a time, as a number below `radix`. Where p is past 256 there is no table. */
    uint32_t chunk;
    elt radix;
    uint8_t digits[BYTE_VALUES][8];
} gf;

/* overflow[0] is x^degree. Returns SUCCESS. */
int gf_init(gf *f, elt p, uint32_t degree, const elt *overflow, int vectorised);

/* The product of two polynomials over GF(2), without the instruction for it. */
product portable_clmul(elt a, elt b);

/* Sums, negatives and products in odd characteristic, where the degree is at least 2. */
elt extension_add(const gf *f, elt a, elt b);
elt extension_neg(const gf *f, elt a);
elt extension_mul(const gf *f, elt a, elt b);

/* 1 / a, where a is not zero. */
elt gf_inverse(const gf *f, elt a);
/* a^exponent, where 0^0 is 1. */
elt gf_pow(const gf *f, elt a, elt exponent);

/* An element's digits, and the element that `terms` unreduced digits stand for, which this changes. */
void unpack(const gf *f, elt a, uint64_t *digits);
elt fold_digits(const gf *f, uint64_t *digits, uint32_t terms);

/* Replaces the register x by the product of its low half with that of y. */
#if defined(QBCH_X86)
#define CLMUL(x, y) __asm__("pclmulqdq $0, %1, %0" : "+x"(x) : "x"(y))
#elif defined(QBCH_ARM)
#define CLMUL(x, y) __asm__(".arch_extension aes\n\tpmull %0.1q, %0.1d, %1.1d" : "+w"(x) : "w"(y))
#endif

/* The product of two polynomials over GF(2). */
INLINE product clmul(const gf *f, elt a, elt b)
{
#ifdef CLMUL
    if (f->clmul) { /* in assembly, so that the code around it needs no instruction set of its own */
        typedef uint64_t pair __attribute__((vector_size(16)));
        pair x = {a, 0};
        pair y = {b, 0};
        CLMUL(x, y);
        return from_halves(x[1], x[0]);
    }
#endif
    (void)f;
    return portable_clmul(a, b);
}

/* Reduces a product of which one factor was moved up by `shift`. */
INLINE elt binary_reduce(const gf *f, product shifted)
{
    elt high = high_half(shifted);
    elt quotient = high ^ high_half(clmul(f, high, f->quotient));
    elt remainder = low_half(shifted) ^ low_half(clmul(f, quotient, f->modulus));
    return remainder >> f->shift;
}

/* Reduces a value below 2^64 p, by N. Moller and T. Granlund, "Improved division by invariant integers" (2011). */
INLINE elt prime_reduce(const gf *f, product value)
{
    value <<= f->shift;
    elt divisor = f->p << f->shift;
    product estimate = (product)f->reciprocal * high_half(value) + value;
    elt quotient = high_half(estimate) + 1;
    elt rest = low_half(value) - quotient * divisor;
    rest += divisor & mask_if(rest > low_half(estimate));
    if (rest >= divisor) rest -= divisor;
    return rest >> f->shift;
}

/* value modulo p */
INLINE elt digit_reduce(const gf *f, uint64_t value)
{
    elt quotient = high_half((product)value * f->short_reciprocal); /* at most one too small */
    elt rest = value - quotient * f->p;
    return rest >= f->p ? rest - f->p : rest;
}

/* a * b */
INLINE elt gf_mul(const gf *f, elt a, elt b)
{
    if (f->p == 2) return binary_reduce(f, clmul(f, a << f->shift, b));
    return f->degree == 1 ? prime_reduce(f, (product)a * b) : extension_mul(f, a, b);
}

/* a / b, where b is not zero. */
INLINE elt gf_div(const gf *f, elt a, elt b) { return a ? gf_mul(f, a, gf_inverse(f, b)) : 0; }

/* -a */
INLINE elt gf_neg(const gf *f, elt a)
{
    if (f->p == 2 || !a) return a;
    return f->degree == 1 ? f->p - a : extension_neg(f, a);
}

/* a + b modulo p, even where the sum passes 64 bits. */
INLINE elt prime_add(elt p, elt a, elt b) { return a + b - (p & mask_if(a >= p - b)); }

/* a + b */
INLINE elt gf_add(const gf *f, elt a, elt b)
{
    if (f->p == 2) return a ^ b;
    return f->degree == 1 ? prime_add(f->p, a, b) : extension_add(f, a, b);
}

/* A map that is linear over the prime field is a table of 256 values for each chunk of digits. Where p is past 256,
 * it is the image of each digit. */
INLINE elt gf_map(const gf *f, const elt *map, elt a)
{
    elt image = 0;
    if (f->p == 2) {
        for (const elt *values = map; a; values += BYTE_VALUES) {
            image ^= values[a % BYTE_VALUES];
            a /= BYTE_VALUES;
        }
    } else if (f->p < BYTE_VALUES) {
        for (const elt *values = map; a; values += BYTE_VALUES) {
            image = gf_add(f, image, values[a % f->radix]);
            a /= f->radix;
        }
    } else {
        for (size_t i = 0; a; i++) {
            image = gf_add(f, image, gf_mul(f, a % f->p, map[i]));
            a /= f->p;
        }
    }
    return image;
}

/* Writes the preimage of an element, and tells whether there is one. `inverse` is any linear map that undoes `map`. */
INLINE bool gf_preimage(const gf *f, const elt *map, const elt *inverse, elt a, elt *out)
{
    elt candidate = gf_map(f, inverse, a);
    *out = candidate;
    return gf_map(f, map, candidate) == a;
}
