"""Quasi-cyclic alternant codes, against their checks and against Sage's Goppa codes."""

import numpy as np
import pytest
from reference import GF, ZZ, decoded, matrix, named_field, sage, vector

from sage_qbch import (
    BlockErrorChannel,
    BlockErrorErasureChannel,
    QuasiCyclicAlternantCode,
    read_code,
    simulate,
    write_code,
)

a = GF(256).gen()
POINTS = [a**i for i in range(1, 21)]


def goppa():
    return QuasiCyclicAlternantCode(GF(2), a**51, POINTS, [1 / (x**5 + 1) ** 2 for x in POINTS], 11)


@pytest.mark.parametrize(
    ("F", "E", "m", "ell"),
    [
        (GF(2), GF(64), 7, 5),
        (GF(3), GF(81), 4, 9),
        (GF(4), GF(64), 3, 8),
        (GF(13), GF(13), 3, 4),
        (named_field(2, 3), named_field(2, 6, "c"), 7, 3),
    ],
)
@pytest.mark.parametrize("offset", [0, 2])
def test_the_code_is_the_kernel_of_its_checks(F, E, m, ell, offset):
    primitive = E.multiplicative_generator()
    root = primitive ** ((E.order() - 1) // m)
    x = primitive.powers(ell)
    y = [primitive ** sage.randint(0, 100) for _ in x]
    C = QuasiCyclicAlternantCode(F, root, x, y, 5, offset=offset)
    points = [point * root**j for j in range(m) for point in x]
    multipliers = [multiplier * root ** (offset * j) for j in range(m) for multiplier in y]
    H = matrix([[v * point**e for point, v in zip(points, multipliers)] for e in range(4)])
    embed = C._structure_.alternant.embedding
    assert not H * C.generator_matrix().apply_map(embed, E).T
    conjugates = [H.apply_map(lambda entry, k=k: entry ** (F.order() ** k)) for k in range(E.degree() // F.degree())]
    assert C.dimension() == C.length() - sage.block_matrix(len(conjugates), 1, conjugates).rank()
    assert C.shift(C.random_element()) in C
    assert sage.loads(sage.dumps(C)).generator_matrix() == C.generator_matrix()
    sage.TestSuite(C).run(raise_on_failure=True)


def test_a_goppa_polynomial_gives_sages_goppa_code():
    support = [x * a ** (51 * j) for j in range(5) for x in POINTS]
    assert goppa() == sage.codes.GoppaCode(GF(256)["X"].gen() ** 5 + 1, support)


@pytest.mark.parametrize(
    ("derive", "radius"),
    [
        (lambda C: C, 5),
        (lambda C: C.shortened_blocks([1]), 5),
        (lambda C: C.punctured([3, 4]), 4),
        (lambda C: C.extended_code(), 5),
        (lambda C: C.permuted_code([2, 1]), 5),
    ],
)
def test_the_decoder_counts_symbols_also_on_derived_codes(derive, radius):
    C = derive(goppa())
    assert C.decoder().decoding_radius() == radius
    assert C.minimum_distance_bounds(0)[0] > 2 * radius
    (point,) = simulate(C.decoder(), BlockErrorChannel(C.ambient_space(), 1, radius), trials=200)
    assert point.word_error_rate == 0


def test_erasures_failures_and_files(tmp_path):
    C = goppa()
    (point,) = simulate(C.decoder("ErrorErasure"), BlockErrorErasureChannel(C.ambient_space(), 1, 3, 4), trials=200)
    assert point.word_error_rate == 0
    assert C.decoder("ErrorErasure").decoding_radius(4) == 3
    assert decoded(C.decoder(), vector(GF(2), [1] * 6 + [0] * 94)) is None
    assert C.decoder().decode_batch(np.array([[1] * 3 + [0] * 97]))[1].tolist() == [1]
    write_code(C, tmp_path / "code.txt")
    assert read_code(tmp_path / "code.txt") == C


def test_the_folded_code_is_the_goppa_code_on_the_fifth_powers():
    assert goppa().folded() == sage.codes.GoppaCode(GF(256)["X"].gen() + 1, [x**5 for x in POINTS])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((GF(3), a, [1], [1], 2), "extension of GF"),
        ((GF(2), ZZ(1), [1], [1], 2), "extension of GF"),
        ((GF(2), a**51, [a, a**52], [1, 1], 2), "points 0 and 1 differ only"),
        ((GF(2), a**51, [a, 0], [1, 1], 2), "point 1 is zero"),
        ((GF(2), a**51, [a], [0], 2), "multiplier 0 is zero"),
        ((GF(2), a**51, [a], [1, 1], 2), "2 multipliers"),
        ((GF(2), a**51, [a], [1], 6), "from 1 to the length 5"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        QuasiCyclicAlternantCode(*arguments)
