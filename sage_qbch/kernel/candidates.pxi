# Bindings for candidates.h. Their one caller, candidates.py, passes contiguous arrays of the right types.

from libc.stdint cimport int16_t


cdef extern from "candidates.h" nogil:
    ctypedef struct bilinear:
        size_t p, bits, planes, limbs, k
        uint32_t *words
    ctypedef struct orbit_block:
        pass
    ctypedef struct orbit_list:
        const uint8_t *messages
        size_t message_count
        const orbit_block *blocks
        size_t block_count
        const uint8_t *differences
    ctypedef struct candidate_filter:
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
    int orbit_weights(const bilinear *, const orbit_list *, const uint8_t *, int16_t *, level, watch *)
    int filter_candidates(const bilinear *, const orbit_list *, candidate_filter *, level, watch *)


cdef orbit_list listed(orbits) except *:
    cdef orbit_list c
    c.messages = <uint8_t *>start(orbits.messages)
    c.message_count = orbits.messages.shape[1]
    c.blocks = <orbit_block *>start(orbits.blocks)
    c.block_count = len(orbits.blocks)
    c.differences = <uint8_t *>start(orbits.differences)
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

    def weights_under(self, orbits, component, int instructions):
        weights = numpy.empty(orbits.size, dtype=numpy.int16)
        cdef orbit_list c_orbits = listed(orbits)
        cdef uint8_t *binary = <uint8_t *>start(component)
        cdef int16_t *out = <int16_t *>start(weights)
        cdef Watch w = Watch()
        with nogil:
            status = orbit_weights(&self.c, &c_orbits, binary, out, <level>instructions, &w.c)
        w.finish(status)
        return weights

    def filter(self, orbits, components, chosen, needs, rule, int instructions):
        """Return the survivors, their costs and the work."""
        cdef orbit_list c_orbits = listed(orbits)
        cdef candidate_filter s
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
            status = filter_candidates(&self.c, &c_orbits, &s, <level>instructions, &w.c)
        w.finish(status)
        return survivors[: s.survivor_count], costs[: s.survivor_count], s.work
