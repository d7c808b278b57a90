import csv
import io
import itertools
import multiprocessing
import time
import traceback
from ast import literal_eval
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from reference import GF, distribution, element, matrix, sage

from sage_qbch import (
    BlockErrorChannel,
    BlockLinearCode,
    best_known_distance,
    error_rate_curve,
    find_best_code,
    find_records,
    write_code,
)
from sage_qbch.algorithms.search import costs
from sage_qbch.algorithms.search.columns import Tail
from sage_qbch.algorithms.search.scheduler import Scheduler
from sage_qbch.algorithms.search.settings import Setting
from sage_qbch.finding import best_code, worker
from sage_qbch.finding.algebraic.chart import Built
from sage_qbch.kernel.threads import ticking


@pytest.fixture
def search_alone(monkeypatch):
    """Give the search a code of distance 1 to beat."""

    def trivial(field, n, k):
        return Built(BlockLinearCode(sage.identity_matrix(field, k).augment(matrix(field, k, n - k))), "trivial")

    monkeypatch.setattr(best_code, "best_algebraic_code", trivial)


def listed_distance(code):
    return np.flatnonzero(distribution(code.generator_matrix(), 1))[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "n", "k", "d"),
    [
        (2, 1, 1, 1),
        (2, 9, 9, 1),
        (2, 23, 12, 7),
        (2, 31, 11, 11),
        (3, 12, 6, 6),
        (3, 26, 6, 15),
        (4, 17, 4, 12),
        (5, 12, 6, 6),
        (7, 8, 3, 6),
        (8, 10, 3, 8),
        (9, 10, 4, 7),
        (16, 7, 2, 6),
    ],
)
@pytest.mark.usefixtures("search_alone")
def test_it_finds_optimal_codes(q, n, k, d):
    (found,) = find_best_code(q, n, k, target=d, time_limit=60)
    assert (found.code.length(), found.code.dimension(), found.code.base_field()) == (n, k, GF(q))
    assert found.distance == found.upper_bound == listed_distance(found.code) == d


@pytest.mark.usefixtures("search_alone")
def test_it_beats_the_table_of_2006():
    (found,) = find_best_code(3, 130, 12, target=72, time_limit=60)
    assert np.flatnonzero(found.code.weight_distribution())[1] == 72 > best_known_distance(3, 130, 12)[0]


@pytest.mark.parametrize(
    ("q", "setting", "d", "line"),
    [
        (2, Setting(23, 1, 1, 12), 7, "cyclic [23, 12] code"),
        (3, Setting(10, 2, 1, 4), 6, "constacyclic [10, 4] code with constant 2"),
        (2, Setting(1, 1, 13, 5), 5, "[13, 5] code found column by column"),
        (
            2,
            Setting(23, 1, 1, 12, Tail(1, 1, 1)),
            8,
            "cyclic [23, 12] code; Construction X with a [1, 1, 1] code",
        ),
        (7, Setting(6, 1, 1, 3, added=1), 5, "cyclic [6, 3] code; 1 column added"),
        (
            2,
            Setting(12, 1, 2, 12, shortened=2, punctured=1),
            7,
            "quasi-cyclic [24, 12] code with m = 12; shortened in 2 positions; punctured in 1 position",
        ),
        (3, Setting(6, 2, 2, 6), 6, "quasi-twisted [12, 6] code with m = 6 and constant 2"),
    ],
)
@pytest.mark.usefixtures("search_alone")
def test_each_construction_gives_a_code_that_a_user_can_work_with(q, setting, d, line, monkeypatch):
    monkeypatch.setattr(best_code, "settings_near", lambda A, n, k: [setting])
    (found,) = result = find_best_code(q, setting.length, setting.dimension, target=d, time_limit=60)
    code = found.code
    assert (code.length(), code.dimension()) == (setting.length, setting.dimension)
    assert found.distance == listed_distance(code) == code.minimum_distance() == d
    assert found.construction == line
    assert f"Row 0: {line}." in repr(result)
    word = code.random_element()
    assert code.decode_to_code(BlockErrorChannel(code.ambient_space(), 1, (d - 1) // 2)(word), "Nearest") == word
    loaded = sage.loads(sage.dumps(result))
    assert (loaded, loaded[0].construction) == (result, line)
    (row,) = csv.DictReader(io.StringIO(result.to_csv()))
    rows = [[element(GF(q), symbol) for symbol in row] for row in literal_eval(row["generator_matrix"])]
    assert matrix(rows).row_space() == code.generator_matrix().row_space()


@pytest.mark.usefixtures("search_alone")
def test_words_that_the_representatives_miss_are_caught_by_the_proof(monkeypatch):
    refuted = []
    refute = worker.Runner.refute
    monkeypatch.setattr(costs, "most_orbits", lambda q, m, ell: 64)
    monkeypatch.setattr(costs, "MOST_SYNDROMES", 0)
    monkeypatch.setattr(worker.Runner, "refute", lambda *arguments: refuted.append(refute(*arguments)))
    (found,) = find_best_code(3, 30, 10, target=12, time_limit=60)
    assert refuted
    assert found.distance == listed_distance(found.code) >= 12


@pytest.mark.usefixtures("search_alone")
def test_the_target_only_says_when_to_stop(tmp_path):
    def finds(target):
        path = tmp_path / f"{target}.txt"
        find_best_code(2, 45, 13, target=target, time_limit=60, checkpoint=path)
        return [line for line in path.read_text().splitlines()[4:] if len(line) > 100]

    short = finds(13)
    long = finds(16)
    assert short == long[: len(short)] != []


@pytest.mark.usefixtures("search_alone")
def test_it_stops_at_the_upper_bound_or_when_nothing_better_can_exist():
    assert find_best_code(2, 24, 12, time_limit=60)[0].distance == 8
    assert find_best_code(5, 31, 3, time_limit=60)[0].distance == 25
    assert find_best_code(2, 7, 3, target=7, time_limit=60)[0].distance == 4


@pytest.mark.usefixtures("search_alone")
def test_an_executor_a_checkpoint_and_ctrl_c(tmp_path, ctrl_c_after, capsys):
    path = tmp_path / "search.txt"
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        first = find_best_code(4, 41, 7, target=24, executor=pool, checkpoint=path, time_limit=60)
    assert first[0].distance == listed_distance(first[0].code) >= 24
    assert find_best_code(4, 41, 7, target=24, checkpoint=path) == first
    ctrl_c_after(0.2, shown="of 30")
    stopped = find_best_code(4, 41, 7, target=30, checkpoint=path, time_limit=None, progress=True)
    assert "Ctrl-C" in repr(stopped)
    assert stopped[0].distance >= first[0].distance
    assert "of 30" in capsys.readouterr().err
    assert find_best_code(4, 41, 7, checkpoint=path, time_limit=0)[0] == stopped[0]
    with pytest.raises(ValueError, match="another experiment"):
        find_best_code(4, 42, 7, checkpoint=path)


def test_there_is_a_code_without_any_time(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    hurried = find_best_code(5, 19, 4, time_limit=0)
    monkeypatch.setattr(worker, "Runner", interrupt)
    for (found,) in hurried, find_best_code(5, 19, 4):
        assert (found.length, found.dimension, found.distance) == (19, 4, listed_distance(found.code))


@pytest.mark.parametrize(
    ("arguments", "options", "error", "cause"),
    [
        ((2, 5, 6), {}, ValueError, "at most n = 5"),
        ((2, 5, 0), {}, ValueError, "k must be at least 1"),
        ((2, 5.5, 2), {}, TypeError, "n must be an integer"),
        ((2, 10**6, 2), {}, ValueError, "at most 4096"),
        ((2, 5, 2), {"time_limit": -1}, ValueError, "time_limit"),
        ((2, 5, 2), {"target": 0}, ValueError, "target"),
        ((2, 5, 2), {"executor": 4}, TypeError, "executor"),
        ((2, 5, 2), {"table": 4}, TypeError, "table"),
    ],
)
def test_bad_requests_are_refused(arguments, options, error, cause):
    with pytest.raises(error, match=cause):
        find_best_code(*arguments, **options)


@pytest.mark.parametrize(("q", "n", "k", "target"), [(2, 37, 9, 14), (3, 23, 8, 10), (4, 13, 6, 6)])
@pytest.mark.usefixtures("search_alone")
def test_a_found_code_knows_its_distance(q, n, k, target, tmp_path):
    code = find_best_code(GF(q), n, k, target=target)[0].code
    d = listed_distance(code)
    write_code(code, tmp_path / "code.txt")
    assert (tmp_path / "code.txt").read_text().startswith(f"# [{n}, {k}, {d}] code")
    (point,) = error_rate_curve(code.decoder("Nearest"), [1e-6], trials=10)
    assert point.confidence_interval()[1] < 1e-12
    word = code.minimum_weight_codeword()
    assert word in code
    assert word.hamming_weight() == d


@pytest.mark.usefixtures("search_alone")
def test_a_long_step_ends_with_the_time_limit(monkeypatch):
    """On this clock, a second passes with each sign of life of a long loop, and a millisecond with each reading."""
    ticks = []
    readings = itertools.count()
    with ticking(lambda: ticks.append(1)), monkeypatch.context() as patch:
        patch.setattr(time, "monotonic", lambda: len(ticks) + next(readings) / 1000)
        (found,) = find_best_code(GF(256), 255, 223, time_limit=1)
    assert (found.length, found.dimension) == (255, 223)
    assert len(ticks) < 1000


@pytest.mark.usefixtures("search_alone")
def test_a_long_step_yields_to_ctrl_c(press_ctrl_c):
    """Ctrl-C is pressed at the first sign of life of the compiled loops over the low-weight words."""
    ticks = []

    def press_in_the_kernel():
        if any("candidates" in frame.f_code.co_filename for frame, _ in traceback.walk_stack(None)):
            ticks.append(1)
            press_ctrl_c()

    with ticking(press_in_the_kernel):
        best = find_best_code(GF(256), 100, 60, time_limit=60)
    assert "Ctrl-C" in repr(best)
    assert len(ticks) == 1


def test_a_sweep_of_the_whole_table_starts_after_ranking_a_part(monkeypatch, press_ctrl_c):
    ranked = []
    rank = Scheduler._rank
    monkeypatch.setattr(Scheduler, "_rank", lambda *arguments: ranked.append(1) or rank(*arguments))
    monkeypatch.setattr(Scheduler, "report", lambda *arguments: press_ctrl_c())
    assert "Ctrl-C" in repr(find_records(GF(2), range(1, 257), range(1, 257), time_limit=None))
    assert len(ranked) < 10**4
