"""Forces one method of the distance search on a small code, and holds its answers against enumeration."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import numpy as np
from reference import GF, all_words, element, matrix, sage, to_array

from sage_qbch import BlockLinearCode, QuasiTwistedCode
from sage_qbch.algorithms.weights import clusters, collection, distance, join, lists, methods, random_sets
from sage_qbch.algorithms.weights.brouwer_zimmermann import Levels
from sage_qbch.codes.base import structure

METHODS = {
    "listing": lambda: methods.by_listing,
    "the dual": lambda: methods.by_counting_the_dual,
    "supports": lambda: by_supports,
    "levels": lambda: Levels().next_step,
    "clusters": lambda: clusters.Clusters().next_step,
    "joins": lambda: join.Joins().next_step,
}
COLLECTING = ["listing", "supports", "levels", "clusters", "joins"]


def by_supports(scanner):
    scanner.matrix = scanner.matrix if scanner.matrix is not None else random_sets.smaller_matrix(scanner.problem)
    return methods.by_supports(scanner)


@contextmanager
def forcing(name, in_pieces):
    """With ``in_pieces``, every stage is cut as small as it can be, and clusters use the symmetry of the graph."""
    settings = [
        (distance.DistanceSearch, "_methods", lambda self: [METHODS[name]()]),
        (collection, "take_steps", lambda scanner, _: distance.take_steps(scanner, [METHODS[name]()])),
        (distance, "search_random_sets", lambda *_: False),
        (structure.Structure, "is_given_sparse", property(lambda self: True)),
    ]
    if in_pieces:
        settings += [(clusters, "_UNIT_NODES", 2), (clusters, "_DEEPEST_SPLIT", 3), (clusters, "_SYMMETRY_COST", 0)]
        settings += [(join, "_TABLE_SETS", 40), (join, "_UNIT_PROBES", 200), (lists, "_LONGEST_LIST", 32)]
    with ExitStack() as stack:
        for setting in settings:
            stack.enter_context(patch.object(*setting))
        yield


def _sparse_entry(F, share):
    return element(F, sage.randint(1, F.order() - 1)) if sage.random() < share else F.zero()


def _plain_rows(F):
    """Return checks that may be dependent or empty, and may leave a column zero or repeat one."""
    n = 2 * sage.randint(1, 8 if F.order() == 2 else 4)
    share = sage.choice([0.2, 0.3, 0.5])
    rows = [[_sparse_entry(F, share) for _ in range(n)] for _ in range(sage.randint(n // 3 + 1, n))]
    if sage.random() < 0.3:
        rows += [[0] * n, rows[0]]
    if sage.random() < 0.3:  # as in a shortened cyclic code
        x = F["x"].gen()
        g = x ** (n // 2) + F["x"].random_element((-1, n // 2 - 1))
        rows = list(zip(*((x**i % g).padded_list(n // 2) for i in range(n))))
    return BlockLinearCode(matrix(F, rows), sage.choice([1, 2]))


def _twisted_rows(F):
    """The characteristic may divide ``m``, so that the modulus has repeated roots."""
    ell = sage.randint(1, 4 if F.order() == 2 else 2)
    m = sage.randint(2, (18 if F.order() == 2 else 9) // ell)
    rows = [
        [F["x"]([_sparse_entry(F, 2 / m) for _ in range(m)]) for _ in range(ell)] for _ in range(sage.randint(1, ell))
    ]
    return QuasiTwistedCode(m, _sparse_entry(F, 1), rows)


def drawn(q):
    """Return a function that makes one small non-zero code afresh from its checks, and the words of that code."""
    while True:
        rows = sage.choice([_plain_rows, _twisted_rows])(GF(q))
        C = rows.dual_code()
        if 1 < C.cardinality() <= 2**12 and q ** C.block_size() <= 256:
            if isinstance(rows, QuasiTwistedCode) and sage.random() < 0.3:
                rows = BlockLinearCode(matrix(GF(q), [list(row) for row in _all_shifts(rows)]), rows.block_size())
            return rows.dual_code, all_words(C.generator_matrix())


def _all_shifts(code):
    return map(
        code._words.symbols.vector, code._structure_.given_matrix() if code.dimension() else [code._random_word()]
    )


def drawn_subcode(C, words):
    """Return zero, the code, or the span of some low-weight words with or without their shifts, or of any words."""
    F = C.base_ring()
    lightest = words[np.argsort(np.count_nonzero(words, axis=1), kind="stable")[: sage.randint(1, 2 * F.order())]]
    rows = [sage.vector([element(F, symbol) for symbol in word]) for word in lightest.tolist()]
    kind = sage.choice(["lightest", "shifts", "shifts", "any", "all"])
    if kind == "shifts" and hasattr(C, "shift"):
        rows = [C.shift(row, steps) for row in rows for steps in range(C.number_of_blocks())]
    if kind == "any":
        rows = [rows[-1], C.random_element(), C.ambient_space().random_element()]
    return BlockLinearCode(matrix(F, list(C.gens()) if kind == "all" else rows))


def weights(words, size):
    return words.reshape(len(words), -1, size).any(axis=2).sum(axis=1)


def words_outside(words, D):
    of_subcode = set(map(bytes, all_words(D.generator_matrix()).astype(np.uint8)))
    return words[[bytes(word) not in of_subcode for word in words.astype(np.uint8)]]


def check_a_method(name, q, in_pieces):
    make, words = drawn(q)
    D = drawn_subcode(make(), words)
    with forcing(name, in_pieces):
        for outside, counted in (None, words[words.any(axis=1)]), (D, words_outside(words, D)):
            if len(counted):
                _check_distances(make, counted, outside, name)
                continue
            try:
                make().minimum_distance(outside=D)
            except ValueError as error:
                assert "every codeword lies in outside" in str(error)
            else:
                raise AssertionError("a code has no word outside itself")
        for size in {1, int(make().block_size())} if name in COLLECTING else ():
            C = make()
            counts = np.bincount(weights(words, size), minlength=C.length() // size + 1).tolist()
            up_to = sage.randint(0, min(len(counts) - 2, 7 if q == 2 else 4)) if len(counts) > 1 else 0
            distribution = C.weight_distribution if size == 1 else C.block_weight_distribution
            assert distribution(up_to=up_to) == counts[: up_to + 1]


def _check_distances(make, counted, outside, name):
    C = make()
    hamming = weights(counted, 1)
    assert C.minimum_distance(outside=outside) == hamming.min()
    assert make().minimum_block_distance(outside=outside) == weights(counted, C.block_size()).min()
    lightest = sorted(counted[hamming == hamming.min()].tolist())
    if name != "the dual":
        assert to_array([C.minimum_weight_codeword(outside=outside)])[0].tolist() in lightest
    if name in COLLECTING:
        assert to_array(make().minimum_weight_codewords(outside=outside)).tolist() == lightest
