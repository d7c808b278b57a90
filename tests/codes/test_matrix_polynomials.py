"""Quasi-cyclic codes as left ideals over matrices: generator polynomials, recurrences, evaluations and products."""

import pytest
from reference import GF, KNOWN, element, matrix, random_twisted_rows, sage, vector

from sage_qbch import BlockLinearCode, QuasiBCHCode, QuasiCyclicCode, QuasiTwistedCode, left_evaluation
from sage_qbch.algorithms import schur

SIZES = [(2, 7, 2, 1), (2, 6, 3, 1), (3, 4, 2, 2), (4, 5, 2, 2), (5, 4, 1, 1), (9, 3, 2, 1)]


def random_code(q, m, ell, constant):
    constant = element(GF(q), constant)
    rows = random_twisted_rows(GF(q), m, constant, ell)
    return QuasiCyclicCode(m, rows) if constant == 1 else QuasiTwistedCode(m, constant, rows)


@pytest.mark.parametrize(("q", "m", "ell", "constant"), SIZES)
def test_the_generator_and_the_check_polynomial_factor_the_modulus(q, m, ell, constant):
    for _ in range(5):
        C = random_code(q, m, ell, constant)
        ring = sage.PolynomialRing(sage.MatrixSpace(GF(q), ell), "X")
        g = ring(C.generator_polynomial().list())
        h = ring(C.check_polynomial().list())
        twist = element(GF(q), constant)
        assert g * h == h * g == ring.gen() ** m - ring.base_ring()(twist)
        assert QuasiTwistedCode(m, twist, g) == C
        left_multiple = ring([ring.base_ring().random_element() for _ in range(3)]) * g
        assert QuasiTwistedCode(m, twist, [left_multiple, g]) == C


@pytest.mark.parametrize(("q", "m", "ell"), [(2, 5, 2), (2, 4, 2), (3, 3, 2)])
def test_a_recurrence_gives_the_words_that_satisfy_it(q, m, ell):
    A = sage.MatrixSpace(GF(q), ell)
    for _ in range(4):
        P = A["X"]([A.random_element() for _ in range(3)])
        C = QuasiCyclicCode.from_recurrence(m, P)

        def satisfies(word, P=P, C=C):
            blocks = C.blocks(word)
            return not any(
                sum((c * blocks[(j + i) % m] for i, c in enumerate(P.list())), 0 * blocks[0]) for j in range(m)
            )

        assert sorted(C) == sorted(filter(satisfies, C.ambient_space()))


def test_the_quasi_evaluation_code_of_barbier_chabot_and_quintin():
    known = KNOWN["quasi_cyclic"][3]
    A = matrix([[element(GF(4), n) for n in row] for row in [[0, 2, 0], [2, 3, 3], [1, 3, 1]]])
    entries = [(1, 0), (0, 1), (1, 2)]
    C = QuasiCyclicCode.from_evaluations(A, 4, entries)
    assert (C.length(), C.dimension(), C.minimum_distance()) == (189, known["dimension"], known["minimum_distance"])
    f = [A ** sage.randint(0, 62) for _ in range(4)]
    assert vector(left_evaluation(f, A**j)[entry] for j in range(63) for entry in entries) in C


@pytest.mark.parametrize(
    ("rows", "k", "entries", "cause"),
    [
        ([[1, 1], [0, 1]], 1, [(0, 0)], "generate a field"),
        ([[0]], 1, [(0, 0)], "invertible"),
        ([[0, 1], [1, 1]], 4, [(0, 0)], "at most the order 3"),
        ([[0, 1], [1, 1]], 1, [(0, 2)], "run from 0 to 1"),
        ([[0, 1], [1, 1]], 1, [0, 1], "pairs"),
    ],
)
def test_bad_evaluations_are_refused(rows, k, entries, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        QuasiCyclicCode.from_evaluations(matrix(GF(2), rows), k, entries)


@pytest.mark.parametrize("spare", [32, -2])
@pytest.mark.parametrize(("q", "m", "ell", "constant"), SIZES)
def test_the_schur_product_is_the_span_of_all_products(q, m, ell, constant, spare, monkeypatch):
    """With too few random products, the check of the others has to find the rest."""
    monkeypatch.setattr(schur, "_SPARE_SAMPLES", spare)
    first = random_code(q, m, ell, 1)
    second = random_code(q, m, ell, constant)
    if first.dimension() * second.dimension() + spare < 0:
        return
    expected = first.ambient_space().subspace([a.pairwise_product(b) for a in first.gens() for b in second.gens()])
    for product in (
        first.schur_product(second),
        second.schur_product(first),
        first.schur_product(BlockLinearCode(second)),
    ):
        assert product.generator_matrix().row_space() == expected


def test_folding_adds_up_the_blocks():
    C = QuasiBCHCode(GF(2), 21, 3, 7)
    sums = [vector(x for j in range(7) for x in sum(C.blocks(c)[j::7])) for c in C.gens()]
    assert C.folded(7).generator_matrix().row_space() == matrix(sums).row_space()
    with pytest.raises(ValueError, match="must divide"):
        C.folded(5)


@pytest.mark.parametrize(("q", "m", "constant"), [(2, 3, 1), (3, 4, 2), (4, 2, 1)])
def test_the_dual_at_a_large_index(q, m, constant):
    C = QuasiTwistedCode(m, constant, [[GF(q)["x"].random_element((-1, m)) for _ in range(33)] for _ in range(9)])
    dual = C.dual_code()
    assert dual.generator_matrix().row_space() == C.generator_matrix().right_kernel()
    rows = dual.polynomial_generator_matrix()
    assert QuasiTwistedCode(m, dual.constant(), rows).polynomial_generator_matrix() == rows
