# Bindings for low_weight.h. Their callers in algorithms/weights/ pass contiguous arrays of the right types.

cdef extern from "low_weight.h" nogil:
    ctypedef struct tanner_graph:
        size_t positions, checks, letters, monic, q, functionals
        const uint8_t *sums
        const int32_t *column_starts
        const int32_t *column_checks
        const int32_t *row_starts
        const int32_t *row_positions
        const uint8_t *terms
        const uint8_t *negatives
        const uint8_t *values
    ctypedef struct word_list:
        size_t weight, most, count, room
        int32_t *words
        uint64_t nodes
    ctypedef struct cluster_task:
        const int32_t *positions
        const int32_t *orbit_starts
        const int32_t *neighbour_starts
        const int32_t *neighbours
        const int32_t *pair_orbits
        size_t orbits_from, orbits_to, depth, least
        uint64_t part
    ctypedef struct join_task:
        const uint64_t *keys
        const uint64_t *negative_keys
        uint64_t p, digit_bits
        int64_t anchor
        size_t stored, last_from, last_to, first_from, first_to, stored_sets
    int grow_clusters(const tanner_graph *, const cluster_task *, word_list *, watch *)
    int join_syndromes(const tanner_graph *, const join_task *, word_list *, watch *)


cdef tanner_graph graph_of(graph) except *:
    cdef tanner_graph g
    g.positions, g.letters, g.functionals = graph.values.shape
    g.checks = len(graph.row_starts) - 1
    g.monic = graph.monic
    g.q = len(graph.sums)
    g.sums = <uint8_t *>start(graph.sums)
    g.column_starts = <int32_t *>start(graph.column_starts)
    g.column_checks = <int32_t *>start(graph.column_checks)
    g.row_starts = <int32_t *>start(graph.row_starts)
    g.row_positions = <int32_t *>start(graph.row_positions)
    g.terms = <uint8_t *>start(graph.terms)
    g.negatives = <uint8_t *>start(graph.negatives)
    g.values = <uint8_t *>start(graph.values)
    return g


cdef words_found(graph, size_t weight, size_t most, cluster_task *clusters, join_task *join):
    """Run one of the two searches. Return the words, and the nodes that it took."""
    cdef tanner_graph g = graph_of(graph)
    cdef word_list found
    memset(&found, 0, sizeof(found))
    found.weight = weight
    found.most = most
    cdef Watch w = Watch()
    with nogil:
        status = grow_clusters(&g, clusters, &found, &w.c) if clusters else join_syndromes(&g, join, &found, &w.c)
    try:
        w.finish(status)
        words = (<char *>found.words)[:found.count * weight * sizeof(int32_t)] if found.words else b""
    finally:
        free(found.words)
    return numpy.frombuffer(words, numpy.int32).reshape(-1, weight), found.nodes


def clusters(graph, size_t weight, size_t most, size_t least, orbits, numbers, size_t depth, uint64_t part):
    cdef cluster_task task
    task.positions = <int32_t *>start(orbits.positions)
    task.orbit_starts = <int32_t *>start(orbits.starts)
    task.neighbour_starts = <int32_t *>start(orbits.neighbour_starts)
    task.neighbours = <int32_t *>start(orbits.neighbours)
    task.pair_orbits = <int32_t *>start(orbits.of_pairs)
    task.orbits_from, task.orbits_to = numbers.start, numbers.stop
    task.depth = depth
    task.part = part
    task.least = least
    return words_found(graph, weight, most, &task, NULL)


def join(graph, size_t weight, size_t most, keys, int64_t anchor, size_t stored, size_t stored_sets, lasts, firsts):
    cdef join_task task
    task.keys = <uint64_t *>start(keys.positive)
    task.negative_keys = <uint64_t *>start(keys.negative)
    task.p = keys.p
    task.digit_bits = keys.digit_bits
    task.anchor = anchor
    task.stored = stored
    task.stored_sets = stored_sets
    task.last_from, task.last_to = lasts.start, lasts.stop
    task.first_from, task.first_to = firsts.start, firsts.stop
    return words_found(graph, weight, most, NULL, &task)
