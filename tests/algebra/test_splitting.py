"""The roots of X^m - constant, also where no logarithm or factorisation is within reach."""

from math import gcd

import numpy as np
import pytest
from reference import GF, ZZ, sage

from sage_qbch import BlockErrorChannel, QuasiTwistedCode, find_quasi_cyclic_codes
from sage_qbch.algebra import splitting
from sage_qbch.algebra.splitting import Splitting
from sage_qbch.algebra.standard_fields import standard_root

# isort: split
from sage.groups.generic import discrete_log

# One less than this prime is a multiple of two primes of 200 bits.
_SEMIPRIME = sage.next_prime(ZZ(3) ** 126, proof=False) * sage.next_prime(ZZ(5) ** 86, proof=False)
HARD_PRIME = next(p for k in range(6, 10**5, 6) if (p := k * _SEMIPRIME + 1).is_pseudoprime())
HARD_FIELDS = [2**61, 2**127, 3**71, HARD_PRIME]


def hard_constant(q):
    F = GF(q, "a", proof=False)
    return F.gen() if F.degree() > 1 else F(5)


def all_roots(found):
    return found.up.large.symbols.elements(found.roots(np.arange(found.m)))


def assert_splits(found, constant):
    roots = all_roots(found)
    assert len(set(roots)) == found.m
    assert {root**found.m for root in roots} == {found.embedding(constant)}
    assert [root ** constant.parent().order() for root in roots] == [roots[z] for z in found.conjugate]


@pytest.mark.parametrize("q", [3, 4, 7, 9, 13, 16, 25, 31])
def test_every_constant_of_a_small_field(q):
    F = GF(q)
    for constant in filter(None, F):
        for m in (m for m in (1, 2, 3, 4, 5, 6, 9) if gcd(m, q) == 1):
            assert_splits(Splitting(m, constant, any_order=True), constant)
            assert_splits(found := Splitting(m, constant), constant)
            assert_default_order(found, constant)


def assert_default_order(found, constant):
    """The first root is the least power of the default root of unity that is a root and has its order."""
    m = found.m
    r = constant.multiplicative_order()
    large = found.embedding.codomain
    beta = standard_root(int(large.characteristic()), int(large.degree()), int(m * r))
    if r == 1:
        assert all_roots(found) == beta.powers(m)
        return
    exponent = discrete_log(found.embedding(constant), beta**m, r)
    while gcd(exponent, m * r) > 1:
        exponent += r
    assert all_roots(found) == [beta ** (exponent * (1 + r * z)) for z in range(m)]


@pytest.mark.parametrize(("q", "m"), [(2**41, 3), (2**64, 5), (2**120, 7), (3**29, 2), (2**61 - 1, 6)])
def test_large_fields_keep_the_default_order(q, m):
    constant = hard_constant(q) ** 7
    assert_default_order(Splitting(m, constant), constant)


@pytest.mark.parametrize("q", HARD_FIELDS, ids=lambda q: f"{ZZ(q).nbits()} bits")
def test_hard_fields(q):
    constant = hard_constant(q)
    F = constant.parent()
    m = 4 if F.characteristic() == 3 else 3
    assert_splits(Splitting(m, constant), constant)
    x = F["x"].gen()
    C = QuasiTwistedCode(m, constant, [[x + 1, 1]])
    assert 1 <= C.spectral_bound() <= C.minimum_block_distance() == 2
    assert 1 <= C.jensen_bound() <= C.minimum_distance() == 3
    assert QuasiTwistedCode.from_constituents(F, m, constant, C.constituents()) == C


@pytest.mark.parametrize("q", [2**61, 2**128])
def test_bounds_and_decoders_factor_nothing(q, monkeypatch):
    monkeypatch.delattr(splitting, "easy_primes")
    b = hard_constant(q)
    x = b.parent()["x"].gen()
    # The repetition code, with its positions scaled.
    C = QuasiTwistedCode(3, b**3, [[(x**3 - b**3) // (x - b)]])
    assert C.spectral_bound() == C.jensen_bound() == 3
    word = C.random_element()
    assert C.decode_to_code(BlockErrorChannel(C.ambient_space(), 1, 1)(word), "Spectral") == word


def test_a_search_over_a_hard_field():
    constant = hard_constant(2**61)
    assert find_quasi_cyclic_codes(constant.parent(), 3, 2, 3, constant=constant, time_limit=None)[0].distance == 4
