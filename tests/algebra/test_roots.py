import itertools

import pytest
from reference import GF, ZZ, matrix, named_field, sage

from sage_qbch import (
    QuasiBCHCode,
    is_primitive_root_of_unity,
    left_evaluation,
    primitive_root_of_unity,
    random_primitive_root_of_unity,
    right_evaluation,
)
from sage_qbch.algebra.standard_fields import standard_field, standard_root
from sage_qbch.support.compat import conway_modulus


def by_definition(Gamma, m):
    return Gamma**m == 1 and all((Gamma**i - 1).is_invertible() for i in range(1, m))


@pytest.mark.slow
@pytest.mark.parametrize(("q", "ell"), [(2, 2), (3, 2), (2, 3)])
def test_recognition_and_existence_match_the_definition(q, ell):
    matrices = [matrix(GF(q), ell, entries) for entries in itertools.product(range(q), repeat=ell * ell)]
    for m in range(1, q**ell + 2):
        roots = [Gamma for Gamma in matrices if by_definition(Gamma, m)]
        assert [Gamma for Gamma in matrices if is_primitive_root_of_unity(Gamma, m)] == roots
        if roots:
            assert primitive_root_of_unity(GF(q), ell, m) in roots
        else:
            with pytest.raises(ValueError, match="divide"):
                primitive_root_of_unity(GF(q), ell, m)


@pytest.mark.parametrize("field", [GF(2), GF(5), GF(4, "a"), named_field(3, 2)], ids=str)
@pytest.mark.parametrize("ell", [1, 2, 3])
def test_every_order_has_a_default_and_a_random_root(field, ell):
    for m in ZZ(field.order() ** ell - 1).divisors():
        assert by_definition(primitive_root_of_unity(field, ell, m), m)
        assert by_definition(random_primitive_root_of_unity(field, ell, m), m)


def test_random_roots_reach_every_root_and_follow_the_seed():
    def draw():
        sage.set_random_seed(5)
        return [tuple(random_primitive_root_of_unity(GF(5), 2, 4).list()) for _ in range(400)]

    # Two scalars, and 30 ways to choose the eigenlines of 2 and 3.
    assert len(set(draw())) == 32
    assert draw() == draw()


def test_the_largest_order_of_a_large_ring():
    Gamma = primitive_root_of_unity(GF(16), 16, 2**64 - 1)
    assert is_primitive_root_of_unity(Gamma, 2**64 - 1)
    assert not is_primitive_root_of_unity(Gamma**641, 2**64 - 1)


@pytest.mark.parametrize(
    ("p", "degree", "coefficients"),
    [(65537, 2, [3, 65536, 1]), (65537, 3, [65534, 6, 0, 1]), (2, 8, [1, 0, 1, 1, 1, 0, 0, 0, 1])],
)
def test_conway_polynomials_are_the_same_on_every_host(p, degree, coefficients):
    assert standard_field(p, degree).modulus().list() == coefficients


def test_the_supplied_conway_polynomials_are_compatible_with_their_subfields():
    for p, degree, smaller in (2, 110, 55), (3, 52, 26), (3, 56, 28), (3, 57, 19), (3, 72, 36):
        norm = standard_field(p, degree).gen() ** ((p**degree - 1) // (p**smaller - 1))
        assert conway_modulus(p, smaller)(norm) == 0


@pytest.mark.slow
def test_a_default_exists_without_a_conway_polynomial():
    assert conway_modulus(2, 508) is None
    assert standard_root(2, 508, 509) ** 509 == 1 != standard_root(2, 508, 509)
    assert QuasiBCHCode(GF(2), 509, 1, 2).dimension() == 1
    assert QuasiBCHCode(GF(2), 509, 2, 2).dimension() == 2 * 509 - 508
    big = GF(ZZ(2**127 - 1))
    assert by_definition(primitive_root_of_unity(big, 2, 16), 16)


def test_evaluations_keep_their_sides():
    A = sage.MatrixSpace(GF(9), 2)
    coefficients = [A.random_element() for _ in range(4)]
    a = A.random_element()
    f = sage.PolynomialRing(A, "X")(coefficients)
    assert left_evaluation(f, a) == sum(c * a**i for i, c in enumerate(coefficients))
    assert right_evaluation(f, a) == sum(a**i * c for i, c in enumerate(coefficients))
    assert left_evaluation(0 * f, a) == A.zero()
