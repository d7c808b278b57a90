"""Long chains of derived codes, large indices and extreme rates, where set-up may cost far more than the job."""

import numpy as np
from reference import GF, all_words, block_distances, sage

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode, find_best_code

from . import counts
from .derivations import derived


def lines_for_an_extreme(draw):
    q = draw.choice([2, 2, 3, 4, 16])
    line = draw.choice(
        [
            f"check_chain({q}, {draw.randint(20, 150)})",
            f"check_index({q}, {draw.choice([3, 5, 11])}, {draw.randint(20, 120)})",
            f"check_rate({q}, {draw.randint(100, 255)}, {draw.randint(1, 3)})",
        ]
    )
    return "extreme", [line]


def check_chain(q, links):
    C = QuasiBCHCode(GF(q), 7 if q != 16 else 5, 1, 4)
    G = C.generator_matrix()
    for _ in range(links):
        ways = ["extended_code", "permuted_code"] + ["punctured"] * (C.length() > 8)
        C, G = derived(C, G, sage.choice(ways))
    basis = G.row_space().basis_matrix()
    assert C.generator_matrix().row_space() == G.row_space()
    if C.dimension():
        distance = np.sort(block_distances(all_words(basis), 0, 1))[1]
        assert C.minimum_distance_bounds(0)[0] <= distance == C.minimum_distance()
    c = C.random_element()
    assert C.decode_to_code(c, "Nearest") == c
    assert sage.loads(sage.dumps(C)) == C
    counts["links of chains"] += links


def check_index(q, m, ell):
    ring = GF(q)["x"]
    C = QuasiCyclicCode(m, [[ring.random_element((0, m - 1)) for _ in range(ell)] for _ in range(sage.randint(1, 4))])
    G = C.generator_matrix()
    assert QuasiCyclicCode.from_generator_matrix(G, ell).dimension() == G.rank()
    assert C.syndrome(C.random_element()).is_zero()


def check_rate(q, n, k):
    """Codes of dimension ``k``, and of redundancy ``k``."""
    low = BlockLinearCode(sage.random_matrix(GF(q), k, n))
    for C in low, low.dual_code():
        word = C.ambient_space().random_element()
        distance = (C.decode_to_code(word) - word).hamming_weight()
        assert distance <= n - C.dimension()
    word = low.ambient_space().random_element()
    assert (low.decode_to_code(word) - word).hamming_weight() == min((c - word).hamming_weight() for c in low)
    for dimension in k, n - k:
        (entry,) = find_best_code(GF(q), n, dimension, time_limit=0.1)
        assert (entry.length, entry.dimension) == (n, dimension)
