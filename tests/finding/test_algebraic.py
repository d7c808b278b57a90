import random

import numpy as np
import pytest
from reference import GF, distribution, sage

from sage_qbch import BlockErrorChannel, BlockLinearCode, best_known_distance, find_best_code
from sage_qbch.algorithms.weights.distribution import macwilliams
from sage_qbch.arrays.arithmetic import arithmetic
from sage_qbch.finding.algebraic import best_algebraic_code, chart_for
from sage_qbch.finding.algebraic.cyclic import _residue_code

STEPS = ["BCH", "Goppa", "Construction X ", "Construction XX", "(u, u + v)", "concatenated", "simplex", "padded"]


def listed_distance(code):
    """List the code or its dual, with none of the package's searches."""
    if 2 * code.dimension() <= code.length():
        return np.flatnonzero(distribution(code.generator_matrix(), 1))[1]
    counts = macwilliams(list(map(int, distribution(code.parity_check_matrix(), 1))), int(code.base_field().order()))
    return [weight for weight, count in enumerate(counts) if count][1]


@pytest.mark.slow
@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_the_code_has_the_distance_of_the_chart_and_decodes(q):
    draw = random.Random(q)
    chart = chart_for(GF(q), 40, 20)
    for _ in range(40):
        small, large = draw.randint(1, int(13 / np.log2(q))), draw.randint(1, 47)
        k, n = draw.choice([small, large]), small + large
        built = best_algebraic_code(GF(q), n, k)
        C = built.code
        assert (C.length(), C.dimension()) == (n, k), built.line
        assert chart.distances[k, n - k] <= built.distance <= listed_distance(C), built.line
        word = C.random_element()
        noise = BlockErrorChannel(C.ambient_space(), 1, (built.distance - 1) // 2)
        assert C.decode_to_code(noise(word), "Nearest") == word
        assert sage.loads(sage.dumps(C)).generator_matrix() == C.generator_matrix()


@pytest.mark.parametrize("q", [2, 3, 4])
def test_no_cell_of_a_chart_passes_the_upper_bound(q):
    distances = chart_for(GF(q), 40, 20).distances
    for k in range(1, 65, 3):
        assert all(distances[k, r] <= best_known_distance(q, k + r, k)[1] for r in range(65))


def test_long_codes_of_each_construction_keep_their_bounds_and_decoders():
    draw = random.Random(0)
    missing = set(STEPS)
    for _ in range(300):
        k, r = draw.randint(1, 47), draw.randint(49, 111)
        built = best_algebraic_code(GF(2), k + r, k)
        if new := {step for step in missing if step in built.line}:
            missing -= new
            C = built.code
            assert BlockLinearCode(C.generator_matrix()).minimum_distance_bounds(0.05)[1] >= built.distance
            if "simplex" not in built.line:
                decoder = C.decoder("Algebraic")
                word = C.random_element()
                assert decoder.decoding_radius() >= (built.distance - 1) // 2 - 2, built.line
                noise = BlockErrorChannel(C.ambient_space(), 1, decoder.decoding_radius())
                assert decoder.decode_to_code(noise(word)) == word
        if len(missing) <= 1:
            return
    pytest.fail(f"no code was made by {missing}")


@pytest.mark.parametrize(
    ("q", "p"),
    [
        (2, 7),
        (2, 17),
        (2, 23),
        (2, 31),
        (2, 41),
        (2, 47),
        (3, 11),
        (3, 13),
        (3, 23),
        (4, 5),
        (4, 7),
        (4, 11),
        (4, 13),
        (4, 17),
        (4, 29),
        (5, 11),
        (5, 19),
        (9, 5),
        (9, 7),
    ],
)
def test_the_square_root_bound(q, p):
    built = _residue_code(arithmetic(GF(q)), p)
    assert built.distance <= BlockLinearCode(built.code.generator_matrix()).minimum_distance()


@pytest.mark.slow
@pytest.mark.parametrize(("n", "k", "d"), [(103, 79, 8), (199, 179, 6), (256, 1, 256), (400, 390, 4)])
def test_a_package_for_bch_codes_does_not_lose_to_them(n, k, d):
    (found,) = find_best_code(2, n, k, time_limit=0)
    assert (found.length, found.dimension, found.distance) == (n, k, d)


def test_a_large_field_gives_a_reed_solomon_code():
    (found,) = find_best_code(GF(2**61 - 1), 100, 60)
    assert (found.distance, found.upper_bound, found.code.decoder("Algebraic").decoding_radius()) == (41, 41, 20)
