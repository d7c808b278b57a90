import json

import pytest
from reference import (
    GF,
    KNOWN,
    ZZ,
    known_generators,
    matrix,
    named_field,
    random_rows,
    random_twisted_rows,
    shifts_matrix,
    vector,
)

from sage_qbch import QuasiCyclicCode, QuasiTwistedCode
from sage_qbch.algebra import modules

SHAPES = [
    (GF(2), 7),
    (GF(2), 8),
    (GF(2), 12),
    (GF(3), 6),
    (GF(4), 6),
    (named_field(3, 2), 4),
    (GF(5), 1),
    (GF(2**30), 3),
]


def circulants(rows, m):
    """Return all the shifts of all the rows, with the polynomials side by side."""
    x = rows[0][0].parent().gen()
    return matrix([[c for f in row for c in (f * x**j % (x**m - 1)).padded_list(m)] for row in rows for j in range(m)])


@pytest.mark.parametrize(("count", "ell"), [(1, 1), (1, 3), (2, 3), (4, 2)])
@pytest.mark.parametrize(("F", "m"), SHAPES, ids=str)
def test_the_code_is_the_span_of_the_shifts(F, m, count, ell):
    rows = random_rows(F, m, count, ell)
    C = QuasiCyclicCode(m, rows)
    spanning = circulants(rows, m)
    assert C.dimension() == spanning.rank() == C.circulant_generator_matrix().nrows()
    assert C.circulant_generator_matrix().row_space() == spanning.row_space()
    assert all(C.to_circulant_order(c) in spanning.row_space() for c in C.generator_matrix())
    assert C.generator_matrix().rank() == C.dimension()
    word = C.from_circulant_order(spanning[0])
    assert word in C
    assert C.to_circulant_order(C.shift(word)) == spanning[1 % m]
    assert C.shift(C.shift(word, 3), -3) == word
    assert QuasiCyclicCode.from_generator_matrix(spanning, ell, order="circulants") == C

    G = C.polynomial_generator_matrix()
    for j in range(ell):
        assert G[j, j].is_monic()
        assert (G.base_ring().gen() ** m - 1) % G[j, j] == 0
        assert all(G[i, j].degree() < G[j, j].degree() and not G[j, i] for i in range(j))

    dual = C.dual_code()
    assert isinstance(dual, QuasiCyclicCode)
    assert dual.generator_matrix().row_space() == C.generator_matrix().right_kernel()
    assert C.parity_check_matrix().row_space() == C.generator_matrix().right_kernel()

    message = vector([G.base_ring()([F.random_element() for _ in range(m - G[i, i].degree())]) for i in range(ell)])
    c = C.encode(message, "Polynomial")
    assert C.to_circulant_order(c) == circulants([list(message * G)], m)[0]
    assert C.unencode(c, "Polynomial") == message


def test_bad_generators_are_refused():
    x = GF(2)["x"].gen()
    y = GF(4)["x"].gen()
    for rows, cause in [
        ([[x, x], [x]], "one positive length"),
        ([x, x], "list of rows"),
        ([[1, 0]], "finite field"),
        ([[ZZ["x"].gen()]], "finite field"),
        ([[x, GF(3)["x"].gen()]], "wrong field"),
        ([[y, 2]], "ambiguous"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            QuasiCyclicCode(5, rows)
    with pytest.raises(ValueError, match="shift of row 1"):
        QuasiCyclicCode.from_generator_matrix(matrix(GF(2), [[1, 1, 1, 1], [1, 0, 0, 0]]), 2)
    with pytest.raises(ValueError, match="multiple of ell"):
        QuasiCyclicCode.from_generator_matrix(matrix(GF(2), [[1, 1, 1]]), 2)
    with pytest.raises(ValueError, match="degree 4"):
        QuasiCyclicCode(5, [[x + 1]]).encode([x**4], "Polynomial")


@pytest.fixture(scope="module")
def guava(gap):
    return lambda code, answers: json.loads(gap(f"C := {code};; Print({answers});"))


@pytest.mark.parametrize("case", ["known", (2, 9), (2, 10), (3, 6), (3, 7)], ids=str)
def test_against_guava(guava, case):
    if case == "known":
        entry = KNOWN["quasi_cyclic"][0]
        q = entry["q"]
        m = entry["m"]
        (row,) = known_generators(entry)
    else:
        (q, m) = case
        x = GF(case[0])["x"].gen()
        row = [(x - 1) * x.parent().random_element(m - 2) for _ in range(3)]
    polynomials = ", ".join(f"UnivariatePolynomial(GF({q}), Z({q})^0 * {f.list()})" for f in row)
    G, weights, distance = guava(
        f"QuasiCyclicCode([{polynomials}], {m}, GF({q}))",
        "[List(GeneratorMat(C), IntVecFFE), WeightDistribution(C), MinimumDistance(C)]",
    )
    # GUAVA takes a polynomial as the first column of its circulant, not the first row.
    C = QuasiCyclicCode(m, [[f.reverse(m) for f in row]])
    assert QuasiCyclicCode.from_generator_matrix(matrix(GF(q), G), len(row), order="circulants") == C
    assert (C.weight_distribution(), C.minimum_distance()) == (weights, distance)


@pytest.mark.parametrize(
    ("q", "integer", "meant"), [(2, 0o13, r"x\^3 \+ x \+ 1"), (3, 3, "Type x "), (4, 6, r"x \+ z2")]
)
def test_an_integer_that_could_be_a_packed_polynomial_is_refused(q, integer, meant):
    x = GF(q)["x"].gen()
    with pytest.raises(ValueError, match=meant):
        QuasiCyclicCode(7, [[x**0, integer]])
    with pytest.raises(ValueError, match=meant):
        QuasiCyclicCode(7, [[x**0]]).encode([integer], "Polynomial")
    assert QuasiCyclicCode(7, [[x, 1, -1]]) == QuasiCyclicCode(7, [[x, x**0, -(x**0)]])


@pytest.mark.parametrize(("q", "m", "constant"), [(2, 1, 1), (2, 4, 1), (3, 6, 2), (4, 3, 1), (5, 2, 3)])
def test_one_echelon_form_gives_the_reduced_generators_of_euclids_algorithm(q, m, constant, monkeypatch):
    rows = [row for _ in range(m + 1) for row in random_twisted_rows(GF(q), m, constant, 12)]
    G = shifts_matrix(m, constant, rows)
    by_echelon = QuasiTwistedCode(m, constant, rows).polynomial_generator_matrix()
    monkeypatch.setattr(modules, "_MOST_ENTRIES", 0)
    assert QuasiTwistedCode(m, constant, rows).polynomial_generator_matrix() == by_echelon
    assert QuasiTwistedCode.from_generator_matrix(G, constant, 12).polynomial_generator_matrix() == by_echelon
