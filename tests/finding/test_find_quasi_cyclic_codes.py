import csv
import io
import itertools
import multiprocessing
from ast import literal_eval
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from reference import GF, distribution, sage

from sage_qbch import QuasiCyclicCode, QuasiTwistedCode, best_known_distance, find_quasi_cyclic_codes
from sage_qbch.algorithms.search import costs
from sage_qbch.algorithms.weights.distance import DistanceSearch
from sage_qbch.algorithms.weights.distribution import macwilliams
from sage_qbch.finding import worker


@pytest.mark.parametrize(
    ("q", "m", "ell", "k", "constant"),
    [
        (2, 21, 3, 21, 1),
        (2, 18, 4, 18, 1),
        (2, 12, 4, 10, 1),
        (2, 7, 4, 10, 1),
        (3, 23, 3, 12, 1),
        (3, 6, 2, 6, 2),
        (4, 11, 5, 11, 1),
        (2, 23, 1, 12, 1),
    ],
)
def test_it_meets_the_table(q, m, ell, k, constant):
    (found,) = result = find_quasi_cyclic_codes(
        q, m, ell, k, constant=constant, time_limit=None, target=8 if m == 7 else None
    )
    assert isinstance(found.code, QuasiCyclicCode if constant == 1 else QuasiTwistedCode)
    assert (found.dimension, found.distance) == (k, found.upper_bound)
    assert (
        found.distance
        == np.flatnonzero(found.code.weight_distribution())[1]
        >= (8 if m == 7 else best_known_distance(q, m * ell, k)[0])
    )
    (row,) = csv.DictReader(io.StringIO(result.to_csv()))
    assert QuasiTwistedCode.from_strings(GF(q), m, constant, literal_eval(row["rows"])) == found.code
    assert sage.loads(sage.dumps(result)) == result


@pytest.mark.parametrize(("q", "m", "constant"), [(2, 6, 1), (5, 3, 2)])
def test_it_finds_the_best_double_circulant_code(q, m, constant):
    ring = GF(q)["x"]
    every = (QuasiTwistedCode(m, constant, [[ring(1), ring(list(f))]]) for f in itertools.product(range(q), repeat=m))
    best = max(np.flatnonzero(distribution(C.generator_matrix(), 1))[1] for C in every)
    assert find_quasi_cyclic_codes(q, m, 2, m, constant=constant, target=best, time_limit=None)[0].distance == best


@pytest.mark.parametrize("q", [7, 9, 1031, 2**40])
def test_other_fields_aim_at_the_singleton_bound(q):
    assert find_quasi_cyclic_codes(q, 3, 2, 3, time_limit=None)[0].distance == 4


def test_the_paths_take_the_same_steps(on_each_path, monkeypatch):
    monkeypatch.setattr(costs, "_STEPS", (3, 3))
    monkeypatch.setattr(costs, "_MOST_ORBITS", 2**10)
    for arguments, target in ((2, 7, 3, 6), 8), ((3, 5, 3, 5), 8), ((2, 65, 2, 12), 50):
        results = on_each_path(lambda a=arguments, d=target: find_quasi_cyclic_codes(*a, target=d, time_limit=None))
        assert results[0] == results[1] == results[2]


@pytest.mark.slow
def test_an_executor_a_checkpoint_and_ctrl_c(tmp_path, ctrl_c_after, capsys):
    path = tmp_path / "search.txt"
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        first = find_quasi_cyclic_codes(2, 21, 3, 21, executor=pool, checkpoint=path, time_limit=None)
    assert first[0].distance == 18
    assert find_quasi_cyclic_codes(2, 21, 3, 21, checkpoint=path) == first
    ctrl_c_after(0.2, shown="of 30")
    stopped = find_quasi_cyclic_codes(2, 21, 3, 21, checkpoint=path, target=30, time_limit=None, progress=True)
    assert stopped[0] == first[0]
    assert "Ctrl-C" in repr(stopped)
    bar = capsys.readouterr().err
    assert "codes" in bar
    assert "of 30" in bar
    assert find_quasi_cyclic_codes(2, 21, 3, 21, target=30, time_limit=0)[0].distance > 0
    with pytest.raises(ValueError, match="another experiment"):
        find_quasi_cyclic_codes(2, 21, 3, 21, checkpoint=path, seed=1)


def interrupt(*arguments, **options):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("q", "m", "ell", "k", "constant"),
    [(2, 21, 2, 11, 1), (2, 7, 4, 10, 1), (2, 12, 4, 17, 1), (3, 6, 2, 6, 2), (2, 23, 1, 12, 1), (2, 3, 2, 6, 1)],
)
def test_ctrl_c_before_any_candidate_still_gives_a_code(q, m, ell, k, constant, monkeypatch):
    monkeypatch.setattr(worker, "Runner", interrupt)
    (found,) = result = find_quasi_cyclic_codes(q, m, ell, k, constant=constant)
    assert "Ctrl-C" in repr(result)
    assert found.code.dimension() == k
    assert 1 <= found.distance <= np.flatnonzero(found.code.weight_distribution())[1] <= found.upper_bound


def test_ctrl_c_in_the_first_proof_keeps_that_code(tmp_path, ctrl_c_after, monkeypatch):
    run = DistanceSearch.run
    searches = []

    def run_until_ctrl_c(search, *arguments, **options):
        searches.append(search)
        if len(searches) == 1:
            ctrl_c_after(0.3)
        run(search, *arguments, **options)

    monkeypatch.setattr(DistanceSearch, "run", run_until_ctrl_c)
    monkeypatch.setattr(costs, "_STEPS", (3, 3))  # so that the proof starts soon, on a slow build too
    monkeypatch.setattr(costs, "_MOST_ORBITS", 2**10)
    path = tmp_path / "search.txt"
    (found,) = result = find_quasi_cyclic_codes(2, 127, 2, 127, checkpoint=path)
    assert "Ctrl-C" in repr(result)
    assert (found.dimension, found.distance, found.upper_bound) == (127, searches[0].lower, searches[0].upper)
    assert searches[0].word in found.code
    assert find_quasi_cyclic_codes(2, 127, 2, 127, checkpoint=path, time_limit=0)[0] == found


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((2, 23, 2, 5), {}, "Try 2 or 11"),
        ((2, 3, 2, 7), {}, "at most the length"),
        ((3, 4, 2, 4), {"constant": 0}, "zero"),
        ((2, 2047, 2, 2047), {}, "too large for memory"),
    ],
)
def test_bad_requests_are_refused(arguments, options, cause):
    with pytest.raises(ValueError, match=cause):
        find_quasi_cyclic_codes(*arguments, **options)


@pytest.mark.parametrize(
    ("q", "m", "ell", "k", "constant", "d"),
    [(4, 15, 2, 22, 1, 6), (2, 9, 6, 45, 1, 4), (3, 10, 3, 22, 2, 4), (2, 8, 6, 38, 1, 4), (2, 1, 40, 33, 1, 3)],
)
def test_high_rates_are_searched_by_their_checks(q, m, ell, k, constant, d, monkeypatch):
    monkeypatch.delattr(worker, "Runner")
    for time_limit, least in (0, 1), (None, d):
        (found,) = find_quasi_cyclic_codes(q, m, ell, k, constant=constant, target=d, time_limit=time_limit)
        of_dual = list(map(int, distribution(found.code.parity_check_matrix(), 1)))
        distance = [weight for weight, count in enumerate(macwilliams(of_dual, q)) if count][1]
        assert found.dimension == k
        assert least <= found.distance <= distance <= found.upper_bound
