import itertools
from math import gcd

import pytest
from reference import GF, distribution, matrix, sage

from sage_qbch import QuasiBCHCode, find_codes, is_primitive_root_of_unity
from sage_qbch.finding.quasi_bch import eigenvalue_patterns


@pytest.mark.slow
def test_it_finds_the_known_codes():
    best = find_codes(GF(2), 2, 21, 3, 6)
    assert [(row.length, row.dimension, row.distance) for row in best] == [(63, 36, 6), (63, 33, 7)]
    assert all(row.code.minimum_distance() == row.distance == row.upper_bound for row in best)
    assert sage.loads(sage.dumps(best)) == best


@pytest.mark.slow
@pytest.mark.parametrize(("metric", "size"), [("hamming", 1), ("block", 2)])
def test_it_finds_the_best_of_all_gamma(metric, size):
    matrices = (matrix(GF(4), 2, entries) for entries in itertools.product(GF(4), repeat=4))
    codes = {QuasiBCHCode(GF(2), 5, 2, 2, Gamma) for Gamma in matrices if is_primitive_root_of_unity(Gamma, 5)}
    expected = {}
    for C in codes:
        distance = next(w for w, count in enumerate(distribution(C.generator_matrix(), size)) if w and count)
        expected[C.dimension()] = max(distance, expected.get(C.dimension(), 0))
    best = find_codes(2, 2, 5, 2, 2, draws=80, metric=metric)
    assert {row.dimension: row.distance for row in best} == expected
    assert f"best of {len(codes)} distinct codes" in repr(best)


@pytest.mark.parametrize(("order", "m", "count"), [(16, 15, 3), (2, 31, 2), (4, 15, 3), (13, 12, 2)])
def test_the_patterns_cover_all_eigenvalues_once_up_to_powers(order, m, count):
    units = [u for u in range(m) if gcd(u, m) == 1]

    def orbit(pattern):
        return frozenset(tuple(sorted(min(e * u * order**k % m for k in range(m)) for e in pattern)) for u in units)

    found = list(map(orbit, eigenvalue_patterns(order, m, count)))
    assert len(found) == len(set(found))
    assert set(found) == set(map(orbit, itertools.product(units, repeat=count)))


def test_few_draws_still_cover_every_pattern():
    assert "from 4 draws" in repr(find_codes(13, 1, 12, 2, 3, draws=1))


def test_a_time_limit_gives_bounds():
    (row,) = find_codes(2, 1, 255, 8, 21, draws=1, time_limit=0)
    assert 21 <= row.distance < row.upper_bound


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((2, 1, 21, 3, 6), "m must divide"), ((2, 2, 21, 3, 22), "from 1 to m"), ((2, 0, 21, 3, 6), "s must")],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        find_codes(*arguments)


@pytest.mark.slow
@pytest.mark.parametrize("metric", ["hamming", "block"])
@pytest.mark.parametrize(("q", "s", "m", "ell"), [(2, 2, 5, 2), (2, 2, 3, 2), (3, 1, 4, 2)])
def test_all_draws_match_a_walk_through_every_matrix(q, s, m, ell, metric):
    roots = [Gamma for Gamma in sage.MatrixSpace(GF(q**s), ell) if is_primitive_root_of_unity(Gamma, m)]
    best = {}
    for Gamma, delta in itertools.product(roots, [2, 3]):
        C = QuasiBCHCode(GF(q), m, ell, delta, Gamma)
        if C.dimension():
            distance = C.minimum_distance() if metric == "hamming" else C.minimum_block_distance()
            best[C.dimension()] = max(distance, best.get(C.dimension(), 0))
    table = find_codes(GF(q), s, m, ell, [2, 3], draws="all", metric=metric)
    assert {found.dimension: found.distance for found in table} == best
    assert f"all {len(roots)} primitive roots" in repr(table)
    assert "The table is complete" in repr(table)
    assert ("table" in repr(table).splitlines()[1]) == (metric == "hamming")
    assert sage.loads(sage.dumps(table)) == table


def test_too_many_roots_are_refused_with_their_number():
    with pytest.raises(ValueError, match=r"there are [\d,]{20,} primitive roots"):
        find_codes(GF(2), 1, 255, 8, 5, draws="all")
