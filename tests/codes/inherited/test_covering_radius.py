import itertools
import tracemalloc

import numpy as np
import pytest
from reference import add, all_words, to_array
from small_codes import GF, random_linear, sage

from sage_qbch import BlockLinearCode, QuasiBCHCode


def by_spheres(C):
    """Grow the set of syndromes by one error at a time, until it is everything."""
    F = C.base_ring()
    H = C.parity_check_matrix()
    if not H.nrows():
        return 0
    errors = np.unique(to_array([a * column for column in H.columns() for a in F]), axis=0)
    is_reached = np.zeros((int(F.order()),) * H.nrows(), dtype=bool)
    is_reached.flat[0] = True
    for radius in itertools.count():
        if is_reached.all():
            return radius
        reached = np.argwhere(is_reached)
        for error in errors:
            is_reached[tuple(add(F, reached, error).T)] = True


@pytest.mark.parametrize(("q", "n"), [(2, 9), (3, 6), (4, 5), (5, 4), (9, 3)])
def test_the_radius_is_the_distance_of_the_furthest_word(q, n):
    space = all_words(sage.identity_matrix(GF(q), n))
    for k in [*range(n + 1)] * 3:
        C = random_linear(q, n, k)
        distances = (space[:, None] != all_words(C.generator_matrix())).sum(axis=2)
        assert C.covering_radius() == distances.min(axis=1).max()


@pytest.mark.parametrize(("q", "checks"), [(2, 3), (2, 10), (3, 6), (4, 5), (7, 4), (8, 3), (9, 3), (17, 3)])
def test_longer_codes_take_several_changes_of_basis(q, checks):
    for n in checks + 2, 2 * checks, 3 * checks + 1, 8 * checks:
        C = random_linear(q, n, checks).dual_code()
        assert C.covering_radius() == by_spheres(C)


def test_every_path_agrees(on_each_path):
    G = random_linear(4, 12, 7).generator_matrix()
    assert set(on_each_path(lambda: BlockLinearCode(G).covering_radius())) == {by_spheres(BlockLinearCode(G))}


@pytest.mark.parametrize(
    ("build", "radius"),
    [
        (lambda: QuasiBCHCode(GF(2), 127, 1, 7), 5),
        (lambda: QuasiBCHCode(GF(2), 255, 1, 5), 3),
        (lambda: sage.codes.GolayCode(GF(2)), 4),
        (lambda: sage.codes.GolayCode(GF(3), extended=False), 2),
        (lambda: sage.codes.HammingCode(GF(8), 2), 1),
        (lambda: QuasiBCHCode(GF(16), 15, 1, 5), 4),
        (lambda: QuasiBCHCode(GF(2**16), 257, 1, 3), 2),
        (lambda: sage.matrix(GF(2), [1] * 101), 50),
        (lambda: sage.matrix(GF(2), 1, 100), 100),
    ],
)
def test_known_radii(build, radius):
    assert BlockLinearCode(build()).covering_radius() == radius


def test_memory_is_two_bytes_a_syndrome():
    C = QuasiBCHCode(GF(2), 63, 1, 9)
    tracemalloc.start()
    try:
        assert C.covering_radius() == 7
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 2 * 2**24 + 2**23


def test_too_many_syndromes_are_refused():
    with pytest.raises(ValueError, match=r"2\^35 syndromes"):
        QuasiBCHCode(GF(2), 127, 1, 11).covering_radius()


def test_it_shows_progress_and_yields_to_ctrl_c(ctrl_c_after, capsys):
    C = QuasiBCHCode(GF(256), 255, 1, 4)
    ctrl_c_after(0.1, shown="covering radius")
    with pytest.raises(KeyboardInterrupt):
        C.covering_radius(progress=True)
    assert "covering radius" in capsys.readouterr().err
