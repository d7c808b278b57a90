"""Arrays and polynomials against Sage's own elements, on every path and every kind of field."""

import numpy as np
import pytest
from reference import GF, ZZ, sage

from sage_qbch.arrays import products
from sage_qbch.arrays.arithmetic import Arithmetic, arithmetic
from sage_qbch.arrays.euclid import roots, xgcd
from sage_qbch.arrays.polynomials import Poly, with_roots
from sage_qbch.arrays.symbols import Symbols, as_matrix, symbols
from sage_qbch.kernel.noise import stream, uniform_symbols
from sage_qbch.kernel.threads import ticking

ORDERS = [
    2, 3, 4, 9, 251, 256, 32749, 2**16, 65537, 3**8, 2**21, 2**33, 2**63, 2**64, 3**13, 3**40, 17**15, 31**5, 37**12,
    251**8, 257**3, 1031**2, (2**32 - 5) ** 2, 2**20 + 7, 2**32 + 15, 2**64 - 59, 2**65,
]  # fmt: skip


@pytest.fixture(params=ORDERS)
def check(request, on_each_path):
    """Run a check with the arithmetic of each path, and a source of arrays that holds the extreme symbols often."""

    def run(function):
        def once():
            gf = arithmetic(GF(ZZ(request.param), "a"))
            random = stream([sage.initial_seed()])

            def draw(*shape):
                values = uniform_symbols(random, gf.order, shape)
                for extreme in 0, 1, gf.order - 1:
                    values[random.random_sample(shape) < 0.1] = extreme
                return values

            function(gf, gf.symbols, draw)

        on_each_path(once, ["avx2", "portable", "sage"][: 3 if request.param in (2, 9, 2**33) else 2])

    return run


def test_elements(check):
    def function(gf, S, draw):
        a, b = draw(2, 40)
        x = S.elements(a)
        y = S.elements(b)
        assert S.elements(gf.add(a, b)) == [u + v for u, v in zip(x, y)]
        assert S.elements(gf.subtract(a, b)) == [u - v for u, v in zip(x, y)]
        assert S.elements(gf.multiply(a, b)) == [u * v for u, v in zip(x, y)]
        assert S.elements(gf.divide(a, b)) == [u / v if v else 0 for u, v in zip(x, y)]
        assert S.elements(gf.power(a, gf.order + 5)) == [u**6 for u in x]
        assert S.elements(gf.power(a[:8], np.arange(8))) == [u**i for i, u in enumerate(x[:8])]
        assert S.elements(gf.total(a)) == [sum(x)]

    check(function)


@pytest.mark.slow
def test_matrices(check):
    def function(gf, S, draw):
        a = draw(3, 70)
        b = draw(70, 67)
        assert S.matrix(gf.matmul(a, b)) == S.matrix(gf.linear_map(b)(a)) == S.matrix(a) * S.matrix(b)
        low = gf.matmul(draw(6, 4), draw(4, 9))
        assert S.matrix(gf.echelons(low[None])[0][0]) == S.matrix(low).echelon_form()
        assert S.matrix(gf.right_kernel(low)).row_space() == S.matrix(low).right_kernel()
        points = draw(9)
        vandermonde = sage.matrix([[x**i for x in S.elements(points)] for i in range(5)])
        assert S.matrix(gf.evaluation(points, 5)(a[:, :5])) == S.matrix(a[:, :5]) * vandermonde
        assert S.matrix(gf.power_sums(points, 5)(a[:, :9])) == S.matrix(a[:, :9]) * vandermonde.T

    check(function)


@pytest.mark.slow
@pytest.mark.parametrize("packed", [False, True])
def test_polynomials(check, packed, monkeypatch):
    if packed:  # forces on short polynomials the methods of long ones
        monkeypatch.setattr(products, "_LIMB_NANOSECONDS", 0)
        monkeypatch.setattr(products, "_NANOSECONDS_TO_START_A_TRANSFORM", 0)

    def function(gf, S, draw):
        common, b, c = (Poly(gf, [*draw(size).tolist(), 1]) for size in (5, 75 if gf.order < 2**40 else 9, 30))
        a = b * c + c.shifted(-9)
        f = a.to_sage()
        g = b.to_sage()
        assert (a * b).to_sage() == f * g
        assert [part.to_sage() for part in divmod(a, b)] == list(f.quo_rem(g))
        d, u, v = xgcd(a * common, b * common)
        assert d.to_sage() == f.gcd(g).monic() * common.to_sage()
        assert u * a * common + v * b * common == d
        if not packed:
            zeros = draw(4)
            assert roots(with_roots(gf, zeros)) == sorted(set(zeros.tolist()))

    check(function)


FIELDS_OF_MATRICES = [GF(ZZ(q), "a") for q in (2, 3, 4, 8, 9, 32, 251, 256, 257, 2**9, 2**16, 65537, 2**31 - 1)]


@pytest.mark.parametrize("F", [*FIELDS_OF_MATRICES, GF(16, "b", modulus=[1, 0, 0, 1, 1])], ids=str)
def test_large_matrices_convert_as_their_entries_do(F, monkeypatch):
    monkeypatch.setattr("sage_qbch.arrays.sage_matrices._SLAB_ENTRIES", 500)
    S = symbols(F)
    array = uniform_symbols(stream([0]), S.order, (67, 37)).T
    expected = sage.matrix(F, *array.shape, S.elements(array))
    ours = S.matrix(array)
    assert ours.parent() is expected.parent()
    assert ours.list() == expected.list()
    assert S.array(expected).dtype == S.dtype
    assert np.array_equal(S.array(expected), array)
    assert S.matrix(0 * array).is_zero()
    assert ours.list() == expected.list()

    expected.subdivide(2, 3)
    for given in expected, expected.sparse_matrix():
        plain = as_matrix(given, "G")
        assert plain.parent() is ours.parent()
        assert plain == ours
        assert plain.subdivisions() == ([], [])
        assert given.is_mutable()
    assert expected.subdivisions() == ([2], [3])


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 13, 25, 27, 169, 243, 256])
def test_packed_elimination_gives_the_forms_and_pivots_of_the_plain_one(q, on_each_path, monkeypatch):
    monkeypatch.setattr(Arithmetic, "_packs", lambda self, rows, columns: True)

    def run():
        gf = arithmetic(GF(q))
        random = stream([sage.initial_seed()])
        for rows, rank, columns in (
            (0, 0, 5),
            (3, 0, 0),
            (1, 1, 1),
            (9, 6, 64),
            (70, 70, 65),
            (40, 30, 600),
            (520, 270, 300),
        ):
            low = gf.matmul(uniform_symbols(random, q, (rows, rank)), uniform_symbols(random, q, (rank, columns)))
            low[:, random.random_sample(columns) < 0.1] = 0
            sparse = uniform_symbols(random, q, low.shape) * (random.random_sample(low.shape) < 0.02)
            matrices = np.stack([low, sparse])
            for eligible in columns, columns // 3:
                for ours, plain in zip(gf.echelons(matrices, eligible), gf.raw.echelons(matrices, eligible)):
                    assert np.array_equal(ours, plain)
            assert np.array_equal(matrices, [low, sparse])
            if rows and (gf.p == 2 or gf.degree == 1 or rows < 10):
                assert gf.symbols.matrix(gf.echelons(matrices)[0][0]) == gf.symbols.matrix(low).echelon_form()

    on_each_path(run, ["avx2", "portable"])


@pytest.mark.parametrize(("q", "size"), [(2, 7000), (13, 2500)])
def test_packed_elimination_yields_to_a_signal(q, size, on_each_path, press_ctrl_c):
    matrix = np.random.default_rng(0).integers(0, q, (size, size), dtype=np.uint8)

    def run():
        gf = arithmetic(GF(q))
        with ticking(press_ctrl_c), pytest.raises(KeyboardInterrupt) as caught:
            gf.echelon(matrix)
        steps = [entry.name for entry in caught.traceback]
        del caught  # or its own traceback would hold it
        assert any(step.endswith("should_stop") for step in steps)

    on_each_path(run, ["portable"])


@pytest.mark.parametrize(
    "fault", [lambda matrix: np.zeros(matrix.dimensions(), dtype=np.uint8), lambda matrix: matrix.gone]
)
def test_a_change_in_sages_private_formats_costs_only_time(fault, monkeypatch):
    assert Symbols(GF(2))._packs_as_expected
    monkeypatch.setattr("sage_qbch.arrays.sage_matrices._read_bits", fault)
    G = sage.random_matrix(GF(2), 70, 70)
    assert Symbols(GF(2)).array(G).ravel().tolist() == G.list()
