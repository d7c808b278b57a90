import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from reference import distribution, sage

from sage_qbch import best_known_distance, find_records
from sage_qbch.algorithms.search.settings import Setting
from sage_qbch.finding import records

LENGTHS = range(21, 26)
DIMENSIONS = range(10, 13)
BEST = {(n, k): best_known_distance(2, n, k)[0] for n in LENGTHS for k in DIMENSIONS}


@pytest.fixture
def weak_table(tmp_path):
    """Each entry is one below the optimum, which is known here."""
    path = tmp_path / "weak.csv"
    path.write_text("\n".join(["q,n,k,lower,upper", *(f"2,{n},{k},{d - 1},{d}" for (n, k), d in BEST.items())]))
    return path


def distances(result):
    for found in result:
        assert found.distance == found.upper_bound == np.flatnonzero(distribution(found.code.generator_matrix(), 1))[1]
    return {(found.length, found.dimension): found.distance for found in result}


def test_it_beats_every_entry_that_can_be_beaten(weak_table):
    result = find_records(2, LENGTHS, DIMENSIONS, table=weak_table, time_limit=60)
    assert distances(result) == BEST
    assert "beaten in 15 of 15 cells" in repr(result)
    assert sage.loads(sage.dumps(result)) == result


def test_a_find_is_followed_to_its_neighbours(weak_table, monkeypatch):
    golay = Setting(12, 1, 2, 12)
    monkeypatch.setattr(records, "settings_at", lambda A, n, k: [golay] if (n, k) == (24, 12) else [])
    result = find_records(2, LENGTHS, DIMENSIONS, table=weak_table, time_limit=60)
    assert distances(result) == BEST
    lines = {(found.length, found.dimension): found.construction.partition("m = 12")[2] for found in result}
    assert lines[24, 12] == ""
    assert lines[25, 12] == "; 1 column added"
    assert lines[21, 11] == "; shortened in 1 position; punctured in 2 positions"


def test_a_table_that_holds_gives_an_empty_result():
    settled = find_records(2, LENGTHS, DIMENSIONS, time_limit=60)
    unsettled = find_records(2, 36, [14, 15], time_limit=0.2)
    assert len(settled) == len(unsettled) == 0
    assert "beaten in 0 of 2 cells" in repr(unsettled)
    assert sage.loads(sage.dumps(unsettled)) == unsettled
    assert len(find_records(2, range(30, 250), range(5, 30), time_limit=0)) == 0


@pytest.mark.slow
def test_an_executor_a_checkpoint_and_ctrl_c(weak_table, tmp_path, ctrl_c_after, capsys):
    path = tmp_path / "records.txt"
    lengths = [*LENGTHS, 46]  # where the bounds are still apart today, so that the search goes on
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        assert distances(find_records(2, LENGTHS, DIMENSIONS, table=weak_table, executor=pool, time_limit=60)) == BEST
    ctrl_c_after(0.2, shown=r"[1-9]\d* of \d+ cells beaten")
    options = {"table": weak_table, "checkpoint": path}
    stopped = find_records(2, lengths, DIMENSIONS, time_limit=None, progress=True, **options)
    assert "Ctrl-C" in repr(stopped)
    assert "cells beaten" in capsys.readouterr().err
    assert list(find_records(2, lengths, DIMENSIONS, time_limit=0, **options)) == list(stopped) != []
    against_the_true_table = find_records(2, lengths, DIMENSIONS, time_limit=0.1, checkpoint=path)
    assert not any(found.length in LENGTHS for found in against_the_true_table)
    with pytest.raises(ValueError, match="another experiment"):
        find_records(2, LENGTHS, DIMENSIONS, **options)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((5, range(20, 30), 5), ValueError, "no table has an entry"),
        ((2, 5, 6), ValueError, "no table has an entry"),
        ((2, [], 5), ValueError, "lengths is empty"),
        ((2, range(1, 10**12), 5), ValueError, "more than 4096"),
        ((2, 30, [0]), ValueError, "each of dimensions must be at least 1"),
        ((2, "30", 5), TypeError, "each of lengths must be an integer"),
    ],
)
def test_bad_requests_are_refused(arguments, error, cause):
    with pytest.raises(error, match=cause):
        find_records(*arguments)
