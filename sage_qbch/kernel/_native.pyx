# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The kernel for fields of up to 2^20 elements, and the loops that compute weights."""

from libc.string cimport memset

include "field.pxi"
include "coding.pxi"
include "lanes.pxi"
include "soft.pxi"

cdef extern from "simd.h" nogil:
    ctypedef struct simd:
        const char *name
    const simd *best_simd()

cdef extern from "weights.h" nogil:
    ctypedef enum level:
        pass
    ctypedef struct close_pair:
        pass
    ctypedef struct pairing:
        size_t planes, limbs
        const uint64_t *left
        const uint64_t *right
        size_t left_count, right_count
        uint64_t *counts
        int64_t *limits
        size_t group, filter
        int64_t offset, strict, keeps_limits
        close_pair *finds
        size_t find_count, find_room
    level best_level()
    int scan_pairs(pairing *, level, watch *)

include "candidates.pxi"
include "low_weight.pxi"

cdef extern from "matching.h" nogil:
    ctypedef struct matching:
        size_t planes, limbs
        const uint64_t *left
        const uint64_t *right
        size_t left_count, right_count
        const uint64_t *window
        int64_t limit, best_left, best_right
    int match_pairs(matching *, level, watch *)

cdef extern from "subsets.h" nogil:
    ctypedef struct subsets:
        size_t rows, width
        const int64_t *totals
        const int64_t *sizes
        size_t largest_size
    int pick_subsets(const subsets *, const double *, int64_t *)

cdef extern from "packed.h" nogil:
    int packed_echelonise(const gf *, uint8_t *, size_t, size_t, size_t, int64_t *, watch *)


BEST_LEVEL = <int>best_level()
BEST_PATH = best_simd().name.decode("ascii") if best_simd() else "portable"


def packed_echelons(Field field, matrices, size_t eligible):
    """``Field.echelons`` for the fields of ``packed.h``."""
    cdef size_t i, count, rows, columns
    count, rows, columns = matrices.shape
    forms = numpy.array(matrices, dtype=numpy.uint8, order="C")
    pivots = numpy.full((count, rows), -1, dtype=numpy.int64)
    cdef uint8_t *to = <uint8_t *>start(forms)
    cdef int64_t *found = <int64_t *>start(pivots)
    cdef Watch w = Watch()
    cdef int status = SUCCESS
    with nogil:
        for i in range(count):
            status = packed_echelonise(&field.c, to, rows, columns, eligible, found, &w.c)
            if status != SUCCESS or w.c.stopped:
                break
            to += rows * columns
            found += rows
    w.finish(status)
    return forms, pivots


def pick_in_rounds(uniforms, totals, sizes, size_t width):
    """See ``subsets.h``. Return the positions."""
    cdef subsets s = subsets(len(sizes), width, <int64_t *>start(totals), <int64_t *>start(sizes), sizes.max(initial=0))
    positions = numpy.empty(len(uniforms), dtype=numpy.int64)
    cdef double *numbers = <double *>start(uniforms)
    cdef int64_t *to = <int64_t *>start(positions)
    with nogil:
        status = pick_subsets(&s, numbers, to)
    succeed(status)
    return positions


cdef pairing all_pairs(left, right) except *:
    """Return the pairing of two lists, in one group, with all limbs read and nothing asked yet."""
    cdef pairing p
    memset(&p, 0, sizeof(p))
    p.planes, p.limbs, p.left_count = left.shape
    p.right_count = right.shape[2]
    p.left = <uint64_t *>start(left)
    p.right = <uint64_t *>start(right)
    p.group = p.left_count
    p.filter = p.limbs
    return p


cdef int scan(pairing *p, int instructions) except -1:
    """Run ``scan_pairs`` under a watch."""
    cdef Watch w = Watch()
    with nogil:
        status = scan_pairs(p, <level>instructions, &w.c)
    return w.finish(status)


def count_pairs(left, right, counts, int instructions):
    """See ``weights.h``. Add the pairs at each distance to ``counts``."""
    cdef pairing p = all_pairs(left, right)
    p.counts = <uint64_t *>start(counts)
    scan(&p, instructions)


def find_pairs(left, right, limits, size_t filter_limbs, int64_t offset, bint strict, bint keeps_limits, int instructions):
    """See ``weights.h``. Return the left word, the right word and the distance of each find."""
    cdef pairing p = all_pairs(left, right)
    p.limits = <int64_t *>start(limits)
    p.group = p.left_count // len(limits)
    p.filter = filter_limbs
    p.offset = offset
    p.strict = strict
    p.keeps_limits = keeps_limits
    try:
        scan(&p, instructions)
        finds = (<char *>p.finds)[:p.find_count * sizeof(close_pair)] if p.finds else b""
    finally:
        free(p.finds)
    return numpy.frombuffer(finds, numpy.int64).reshape(-1, 3)


def match(left, right, window, int64_t limit, int instructions):
    """See ``matching.h``. Return the numbers of the best left and right word, or -1 for both."""
    cdef matching m
    m.planes, m.limbs, m.left_count = left.shape
    m.right_count = right.shape[2]
    m.left = <uint64_t *>start(left)
    m.right = <uint64_t *>start(right)
    m.window = <uint64_t *>start(window)
    m.limit = limit
    m.best_left = m.best_right = -1
    cdef Watch w = Watch()
    with nogil:
        status = match_pairs(&m, <level>instructions, &w.c)
    w.finish(status)
    return m.best_left, m.best_right
