"""The searches for good codes. Each distance that they report is compared with a listing of the code."""

import math
import tempfile
from pathlib import Path

import numpy as np
from reference import GF, all_words, block_distances, element, sage

from sage_qbch import BlockErrorChannel, BlockLinearCode, find_best_code, find_quasi_cyclic_codes, find_records
from sage_qbch.finding.algebraic import best_algebraic_code

from . import counts

SECONDS = 0.3
MOST_WORDS = 2**13


def lines_for_a_search(draw):
    q = draw.choice([2, 2, 3, 3, 4, 5, 7, 8, 9, 11, 16])
    k = draw.randint(1, int(math.log(MOST_WORDS, q)))
    n = draw.randint(k, 70)
    if draw.random() < 0.25:
        n = draw.randint(1, 256)
        return "algebraic", [f"check_algebraic({q}, {n}, {draw.randint(1, n)})"]
    check = draw.choice(["check_best_code", "check_records", "check_quasi_twisted", "check_duality"])
    return "search", [f"{check}({q}, {n}, {k}, seed={draw.randrange(1000)})"]


def check_entry(entry):
    G = entry.code.generator_matrix()
    assert G.rank() == G.nrows() == entry.dimension
    assert G.ncols() == entry.length
    distance = np.sort(block_distances(all_words(G), 0, 1))[1]
    assert entry.distance <= distance <= entry.upper_bound
    assert entry.code.minimum_distance() == distance
    assert sage.loads(sage.dumps(entry)).code.generator_matrix() == G
    counts["codes found"] += 1


def check_best_code(q, n, k, seed):
    """The second call resumes the first, and may not lose its code."""
    with tempfile.TemporaryDirectory() as folder:
        options = {"time_limit": SECONDS / 2, "seed": seed, "checkpoint": Path(folder, "search.txt")}
        (first,) = find_best_code(GF(q), n, k, **options)
        (second,) = find_best_code(GF(q), n, k, **options)
    for entry in first, second:
        assert (entry.length, entry.dimension) == (n, k)
        check_entry(entry)
    assert second.distance >= first.distance


def check_records(q, n, k, seed):
    """The table is so weak that most of its cells fall."""
    cells = [(length, size) for length in range(n, n + 4) for size in range(max(k - 1, 1), k + 1)]
    lower = {(length, size): (length - size) // 4 + 1 for length, size in cells}
    rows = [f"{q},{length},{size},{bound}" for (length, size), bound in lower.items()]
    lengths, dimensions = zip(*cells)
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "bounds.csv")
        table.write_text("\n".join(["q,n,k,lower", *rows]))
        entries = find_records(GF(q), lengths, dimensions, table=table, time_limit=SECONDS, seed=seed)
    for entry in entries:
        assert entry.distance > lower[entry.length, entry.dimension]
        check_entry(entry)


def check_quasi_twisted(q, n, k, seed):
    """With circulants of size ``k``, that dimension always exists."""
    constant = element(GF(q), sage.randint(1, q - 1))
    (entry,) = find_quasi_cyclic_codes(GF(q), k, n // k, k, constant=constant, time_limit=SECONDS, seed=seed)
    assert (entry.length, entry.dimension) == (n // k * k, k)
    G = entry.code.generator_matrix()
    ell = n // k
    shifted = (constant * G[:, -ell:]).augment(G[:, : G.ncols() - ell])
    assert shifted.row_space() == G.row_space()
    check_entry(entry)


def check_duality(q, n, k, seed):
    """Codes of even index have half their length as a dimension, unless -1 is no square."""
    ell = 4 if q % 4 == 3 else 2
    m = max(2 * k // ell, 1)
    for duality, rank in ("self-dual", 0), ("lcd", m * ell // 2):
        (entry,) = find_quasi_cyclic_codes(GF(q), m, ell, m * ell // 2, duality=duality, time_limit=SECONDS, seed=seed)
        assert (entry.code.generator_matrix() * entry.code.generator_matrix().T).rank() == rank
        check_entry(entry)


def check_algebraic(q, n, k):
    """The code is too large to list, so a search for lighter words must fail, and its decoder must not."""
    built = best_algebraic_code(GF(q), n, k)
    C = built.code
    assert (C.length(), C.generator_matrix().rank()) == (n, k)
    assert BlockLinearCode(C.generator_matrix()).minimum_distance_bounds(SECONDS)[1] >= built.distance
    decoder = C.decoder("Algebraic")
    word = C.random_element()
    assert decoder.decode_to_code(BlockErrorChannel(C.ambient_space(), 1, decoder.decoding_radius())(word)) == word
    counts["codes built"] += 1
