import itertools
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from reference import GF, distribution, element

from sage_qbch import QuasiTwistedCode, find_quasi_cyclic_codes
from sage_qbch.algorithms.search.duality import DualCodes, Duality
from sage_qbch.algorithms.search.settings import Setting
from sage_qbch.arrays.arithmetic import arithmetic
from sage_qbch.kernel.noise import stream


def gram(G, exponent):
    return G * G.apply_map(lambda x: x**exponent).T


def all_codes(F, m, ell, constant):
    """Every submodule is a sum of those that have one generator."""
    words = itertools.product(F, repeat=m * ell)
    monic = (word for word in words if next(filter(None, word), 0) == 1)
    principal = {QuasiTwistedCode(m, constant, [[F["x"](list(word[i::ell])) for i in range(ell)]]) for word in monic}
    return principal | {first + second for first, second in itertools.combinations(principal, 2) if ell > 1}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "m", "ell", "constant", "exponent"),
    [
        (2, 7, 1, 1, 1),
        (2, 6, 1, 1, 1),
        (2, 3, 2, 1, 1),
        (2, 2, 2, 1, 1),
        (3, 2, 2, 1, 1),
        (3, 2, 2, 2, 1),
        (3, 3, 1, 1, 1),
        (3, 1, 2, 1, 1),
        (5, 1, 2, 1, 1),
        (4, 3, 1, 1, 2),
        (4, 3, 1, 2, 2),
        (4, 3, 1, 1, 1),
        (9, 1, 2, 1, 3),
    ],
)
def test_just_the_dimensions_that_exist_are_offered(q, m, ell, constant, exponent):
    F = GF(q)
    generators = [C.generator_matrix() for C in all_codes(F, m, ell, element(F, constant))]
    existing = {
        False: {G.nrows() for G in generators if not gram(G, exponent)},
        True: {G.nrows() for G in generators if gram(G, exponent).is_invertible()},
    }
    for is_lcd, dimensions in existing.items():
        codes = DualCodes(arithmetic(F), Setting(m, constant, ell, 1), Duality(is_lcd, exponent))
        assert set(np.flatnonzero(codes.partitions(ell, m * ell).counts)) == {0, *dimensions}


@pytest.mark.parametrize(
    ("q", "m", "ell", "constant", "exponent"),
    [
        (2, 15, 2, 1, 1),
        (2, 12, 3, 1, 1),
        (2, 37, 2, 1, 1),
        (3, 6, 4, 1, 1),
        (3, 9, 2, 1, 1),
        (3, 10, 2, 2, 1),
        (4, 6, 2, 2, 2),
        (4, 5, 3, 1, 1),
        (9, 5, 2, 1, 3),
        (17, 3, 2, 1, 1),
        (7, 1, 6, 1, 1),
        (65537, 2, 2, 1, 1),
    ],
)
@pytest.mark.parametrize("is_lcd", [False, True])
def test_every_draw_has_the_duality(q, m, ell, constant, exponent, is_lcd):
    F = GF(q)
    gf = arithmetic(F)
    duality = Duality(is_lcd, exponent)
    counts = DualCodes(gf, Setting(m, constant, ell, 1), duality).partitions(ell, m * ell).counts
    dimensions = np.flatnonzero(counts)[1:].tolist()
    for k in {dimensions[0], dimensions[len(dimensions) // 2], dimensions[-1]}:
        rows, generators = DualCodes(gf, Setting(m, constant, ell, k), duality).draw(stream([k]))
        G = gf.symbols.matrix(rows)
        assert (G.rank(), gram(G, exponent).rank()) == (k, k * is_lcd)
        polynomials = [[gf.symbols.polynomial(word[i::ell]) for i in range(ell)] for word in generators]
        assert QuasiTwistedCode(m, element(F, constant), polynomials).generator_matrix().row_space() == G.row_space()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "m", "ell", "k", "d", "options"),
    [
        (2, 25, 2, 25, 10, {"duality": "self-dual"}),
        (2, 21, 3, 21, 17, {"duality": "lcd"}),
        (3, 6, 2, 6, 6, {"duality": "self-dual", "constant": 2}),
        (4, 7, 2, 7, 6, {"duality": "self-dual", "hermitian": True}),
        (2, 7, 4, 6, 12, {"duality": "self-orthogonal"}),
    ],
)
def test_good_codes_are_reached(q, m, ell, k, d, options):
    (found,) = find_quasi_cyclic_codes(q, m, ell, k, target=d, time_limit=None, **options)
    products = gram(found.code.generator_matrix(), 2 if options.get("hermitian") else 1)
    assert products.rank() == (k if options["duality"] == "lcd" else 0)
    assert found.distance == np.flatnonzero(found.code.weight_distribution())[1] >= d


def test_an_executor_a_checkpoint_and_no_time(tmp_path):
    options = {"duality": "self-dual", "checkpoint": tmp_path / "search.txt"}
    assert find_quasi_cyclic_codes(2, 11, 2, 11, time_limit=0, **options)[0].code.is_self_dual()
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        (found,) = find_quasi_cyclic_codes(2, 11, 2, 11, target=6, executor=pool, **options)
    assert found.code.is_self_dual()
    assert found.distance == np.flatnonzero(distribution(found.code.generator_matrix(), 1))[1] == 6
    assert find_quasi_cyclic_codes(2, 11, 2, 11, time_limit=0, **options)[0] == found
    with pytest.raises(ValueError, match="another experiment"):
        find_quasi_cyclic_codes(2, 11, 2, 11, checkpoint=options["checkpoint"])


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((2, 7, 2, 6), {"duality": "self-dual"}, "half of its length 14"),
        ((2, 7, 2, 8), {"duality": "self-orthogonal"}, "at most half"),
        ((3, 5, 2, 5), {"duality": "self-dual"}, "-1 is no square in GF.3."),
        ((5, 4, 3, 6), {"duality": "self-dual"}, "constituent of length 3"),
        ((2, 7, 1, 3), {"duality": "lcd"}, "with its reciprocal. Try 1 or 6"),
        ((2, 5, 1, 1), {"duality": "self-orthogonal"}, "at most half of the words"),
        ((5, 2, 2, 2), {"duality": "self-dual", "constant": 2}, "must keep the form"),
        ((2, 7, 2, 7), {"duality": "self-dual", "hermitian": True}, "order is a square"),
        ((4, 7, 2, 7), {"hermitian": True}, "give duality too"),
        ((2, 7, 2, 7), {"duality": "dual"}, "duality must be"),
    ],
)
def test_a_size_without_such_a_code_is_refused_with_the_reason(arguments, options, cause):
    with pytest.raises(ValueError, match=cause):
        find_quasi_cyclic_codes(*arguments, **options)
