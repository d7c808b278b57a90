# Bindings for candidates.h. Their one caller, shortfall.py, passes contiguous arrays of the right types.

from libc.stdint cimport int16_t


cdef extern from "candidates.h" nogil:
    ctypedef struct bilinear:
        size_t p, bits, planes, limbs, k
        uint32_t *words
    ctypedef struct test_block:
        pass
    ctypedef struct test_list:
        const uint8_t *messages
        size_t message_count
        const test_block *blocks
        size_t block_count
        const uint8_t *differences
    ctypedef struct sieve:
        const uint8_t *components
        size_t steps
        const int64_t *chosen
        const int32_t *needs
        size_t count
        int32_t slack, steepness, bound
        size_t fewest
        uint32_t *survivors
        int32_t *costs
        size_t survivor_count, work
    void pack_bilinear(const bilinear *, const uint8_t *, size_t, const uint8_t *, size_t, watch *)
    int weigh_tests(const bilinear *, const test_list *, const uint8_t *, int16_t *, level, watch *)
    int sift(const bilinear *, const test_list *, sieve *, level, watch *)


cdef test_list listed(tests) except *:
    cdef test_list c
    c.messages = <uint8_t *>start(tests.messages)
    c.message_count = tests.messages.shape[1]
    c.blocks = <test_block *>start(tests.blocks)
    c.block_count = len(tests.blocks)
    c.differences = <uint8_t *>start(tests.differences)
    return c


cdef class Bilinear:
    cdef bilinear c
    cdef object words

    def __init__(self, size_t p, size_t bits, tensor, scaled):
        cdef size_t m = tensor.shape[2]
        self.c.p = p
        self.c.bits = bits
        self.c.planes = len(scaled)
        self.c.limbs = (m + 31) // 32
        self.c.k = len(tensor)
        self.words = numpy.zeros((self.c.k * self.c.planes) ** 2 * self.c.limbs * self.c.planes, dtype=numpy.uint32)
        self.c.words = <uint32_t *>start(self.words)
        cdef Watch w = Watch()
        pack_bilinear(&self.c, <uint8_t *>start(tensor), m, <uint8_t *>start(scaled), scaled.shape[2], &w.c)
        w.finish(SUCCESS)

    def weigh(self, tests, component, int instructions):
        weights = numpy.empty(tests.size, dtype=numpy.int16)
        cdef test_list c_tests = listed(tests)
        cdef uint8_t *spelt = <uint8_t *>start(component)
        cdef int16_t *out = <int16_t *>start(weights)
        cdef Watch w = Watch()
        with nogil:
            status = weigh_tests(&self.c, &c_tests, spelt, out, <level>instructions, &w.c)
        w.finish(status)
        return weights

    def sift(self, tests, components, chosen, needs, rule, int instructions):
        """Return the survivors, their costs and the work."""
        cdef test_list c_tests = listed(tests)
        cdef sieve s
        s.components = <uint8_t *>start(components)
        s.steps = components.shape[1] - 1
        s.chosen = <int64_t *>start(chosen)
        s.needs = <int32_t *>start(needs)
        s.count = len(chosen)
        s.slack = rule.slack
        s.steepness = rule.steepness
        s.bound = rule.bound
        s.fewest = rule.fewest
        s.work = 0
        survivors = numpy.empty(<size_t>1 << 2 * s.steps, dtype=numpy.uint32)
        costs = numpy.empty(len(survivors), dtype=numpy.int32)
        s.survivors = <uint32_t *>start(survivors)
        s.costs = <int32_t *>start(costs)
        cdef Watch w = Watch()
        with nogil:
            status = sift(&self.c, &c_tests, &s, <level>instructions, &w.c)
        w.finish(status)
        return survivors[: s.survivor_count], costs[: s.survivor_count], s.work
