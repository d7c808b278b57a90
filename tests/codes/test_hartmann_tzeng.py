"""The bound of Hartmann and Tzeng, against its definition and true distances, and its decoder."""

import itertools
import math

import pytest
from claims import check_decoder
from reference import GF, KNOWN, assert_bounded_distance, element, known_generators, random_twisted_rows, sage
from steps import noisy

from sage_qbch import QuasiBCHCode, QuasiCyclicCode, QuasiTwistedCode


def cyclic_codes(q, n):
    factors = [f for f, _ in (GF(q)["x"].gen() ** n - 1).factor()]
    for count in range(len(factors)):
        for chosen in itertools.combinations(factors, count):
            yield QuasiCyclicCode(n, [[sage.prod(chosen, factors[0] ** 0)]])


def by_definition(C):
    n = int(C.length())
    (g,) = C.polynomial_generator_matrix().list()
    E = GF(C.base_field().order() ** sage.Mod(C.base_field().order(), n).multiplicative_order())
    alpha = E.multiplicative_generator() ** ((E.order() - 1) // n)
    zeros = {i for i in range(n) if not g.change_ring(E)(alpha**i)}
    units = [z for z in range(1, n) if math.gcd(z, n) == 1]
    best = 1
    for f, z, w in itertools.product(zeros, units, units):
        a = n
        for b in range(1, n):
            a = min(a, next(i for i in range(n) if (f + i * z + (b - 1) * w) % n not in zeros))
            if not a:
                break
            best = max(best, a + b)
    return best


@pytest.mark.slow
@pytest.mark.parametrize("n", range(1, 46, 2))
def test_every_binary_cyclic_code(n):
    for C in cyclic_codes(2, n):
        distance = next(w for w, count in enumerate(C.weight_distribution()) if w and count)
        assert C.spectral_bound() <= C.hartmann_tzeng_bound() <= distance


@pytest.mark.slow
@pytest.mark.parametrize(("q", "n"), [(2, 17), (2, 21), (2, 33), (3, 13), (3, 14), (5, 13)])
def test_the_bound_is_the_best_grid(q, n):
    for C in cyclic_codes(q, n):
        assert C.hartmann_tzeng_bound() == by_definition(C)


@pytest.mark.parametrize(
    ("q", "m", "ell", "constant"), [(2, 17, 2, 1), (2, 21, 2, 1), (3, 14, 2, 2), (4, 13, 2, 1), (4, 11, 1, 2)]
)
def test_random_codes_are_decoded_up_to_a_true_bound(q, m, ell, constant):
    twist = element(GF(q), constant)
    for _ in range(12):
        C = QuasiTwistedCode(m, twist, random_twisted_rows(GF(q), m, twist, ell))
        if not C.dimension():
            continue
        bound = C.hartmann_tzeng_bound()
        assert C.spectral_bound() <= bound <= next(w for w, n in enumerate(C.block_weight_distribution()) if w and n)
        c = C.random_element()
        error = noisy(QuasiCyclicCode(m, [[GF(q)["x"](0)] * ell]), (bound - 1) // 2)
        assert C.decode_to_code(c + error, "HartmannTzeng") == c


def test_the_code_of_zeh_and_ling(on_each_path):
    entry = KNOWN["quasi_cyclic"][2]

    def run():
        C = QuasiCyclicCode(entry["m"], known_generators(entry))
        assert (C.spectral_bound(), C.hartmann_tzeng_bound()) == (4, 5)
        zero = QuasiCyclicCode(63, [[GF(2)["x"](0)] * 2])
        c = C.random_element()
        for _ in range(20):
            assert C.decode_to_code(c + noisy(zero, 2), "HartmannTzeng") == c

    on_each_path(run)


def test_the_decoder_on_every_syndrome_and_on_derived_codes():
    C = QuasiBCHCode(GF(2), 17, 1, 2)
    assert_bounded_distance(C.decoder("HartmannTzeng"), 4)
    check_decoder(C.shortened_blocks(range(6)).decoder("HartmannTzeng"), 0)
    check_decoder(C.shortened_blocks(range(5)).punctured_blocks([0]).decoder("HartmannTzeng"), 0)
