import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest
from reference import GF, ZZ, sage
from simulated import C, V, counts

from sage_qbch import BlockSymmetricChannel, QuasiBCHCode, simulate
from sage_qbch.error_rates.trials import Trials
from sage_qbch.jobs.journal import Journal

CHANNELS = [BlockSymmetricChannel(V, 2, p) for p in (0.1, 0.2)]


def run(path=None, trials=20000, **options):
    return counts(simulate(C.decoder(), CHANNELS, trials=trials, checkpoint=path, **options))


@pytest.fixture
def work(monkeypatch):
    """Collect the numbers of trials that are really run."""
    sizes = []
    call = Trials.__call__
    monkeypatch.setattr(Trials, "__call__", lambda *a: sizes.append(a[3] - a[2]) or call(*a))
    return sizes


def test_a_run_is_kept_extended_and_cut_short(tmp_path, work):
    path = tmp_path / "run.txt"
    for options in {"max_errors": 300}, {"max_errors": 700}, {}, {"trials": 30001}, {"trials": 5000}, {"max_errors": 9}:
        expected = run(**options)
        assert run(path, **options) == expected
        work.clear()
        before = path.read_bytes()
        assert run(path, **options) == expected
        assert (work, path.read_bytes()) == ([], before)
    run(path, 30011)
    assert work == [10, 10]


def test_a_file_cut_at_any_byte_resumes(tmp_path):
    path = tmp_path / "run.txt"
    expected = run(path, 5000)
    content = path.read_bytes()
    for size in [*range(0, len(content) - 70, 9), *range(len(content) - 70, len(content))]:
        path.write_bytes(content[:size])
        assert run(path, 5000) == run(path, 5000) == expected


@pytest.mark.parametrize(
    "change",
    [
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: data.replace(b"\n", b" \r\n\r\n"),
        lambda data: b"# my notes\n" + data.rstrip(),
    ],
)
def test_a_file_saved_by_an_editor_loses_nothing(tmp_path, work, change):
    path = tmp_path / "run.txt"
    expected = run(path)
    path.write_bytes(change(path.read_bytes()))
    work.clear()
    assert (run(path), work) == (expected, [])


def test_a_damaged_record_is_not_believed(tmp_path):
    path = tmp_path / "run.txt"
    expected = run(path)
    path.write_text(path.read_text().replace(f"20000 {expected[1][1]} ", "20000 7 "))
    assert run(path) == expected


def test_other_files_are_refused_and_left_untouched(tmp_path):
    path = tmp_path / "run.txt"
    run(path, 10)
    content = path.read_bytes()
    others = [
        (C.decoder(), CHANNELS, 1),
        (C.decoder(), CHANNELS[:1], 0),
        (C.decoder("Collaborative"), CHANNELS, 0),
        (QuasiBCHCode(GF(16), 15, 2, 7, offset=0).decoder(), CHANNELS, 0),
    ]
    for decoder, channels, seed in others:
        with pytest.raises(ValueError, match="another experiment"):
            simulate(decoder, channels, trials=10, seed=seed, checkpoint=path)
        assert path.read_bytes() == content
    for data, cause in (
        (b"notes", "not a checkpoint"),
        (b"\xff\x00", "not a checkpoint"),
        (content.replace(b" 1\n", b" 2\n", 1), "newer"),
    ):
        path.write_bytes(data)
        with pytest.raises(ValueError, match=cause):
            run(path)
        assert path.read_bytes() == data


def test_sages_codes_are_told_apart_by_more_than_their_names(tmp_path):
    def attempt(points):
        R = sage.codes.GeneralizedReedSolomonCode(list(map(GF(7), points)), ZZ(2))
        channel = sage.channels.StaticErrorRateChannel(R.ambient_space(), 2)
        return counts(simulate(R.decoder(), channel, trials=8, checkpoint=tmp_path / "run.txt"))

    assert attempt([1, 2, 3, 4]) == attempt([1, 2, 3, 4])
    with pytest.raises(ValueError, match="another experiment"):
        attempt([1, 2, 3, 5])


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_process_resumes_to_the_same_counts(tmp_path, work, how):
    path = tmp_path / "run.txt"
    program = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from test_checkpoint import run; run(sys.argv[1], 10**12)"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen([sys.executable, "-c", program, path], env=environment, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not (path.exists() and "\n0 " in path.read_text()):
            time.sleep(0.01)
        process.send_signal(how)
    trials = int(path.read_text().splitlines()[-1].split()[1]) + 1000
    resumed = run(path, trials)
    assert sum(work) == trials + 1000
    assert resumed == run(None, trials)


def test_only_one_of_two_runs_claims_a_new_file(tmp_path):
    def claim(path, name, barrier):
        barrier.wait()
        try:
            Journal(path, name, "seeds", "", "number").add([7])
        except ValueError:
            return None
        return name

    with ThreadPoolExecutor(2) as pool:
        for attempt in range(40):
            path = tmp_path / f"{attempt}.txt"
            barrier = threading.Barrier(2)
            (winner,) = filter(None, pool.map(claim, [path] * 2, "ab", [barrier] * 2))
            assert Journal(path, winner, "seeds", "", "number").records == [(7,)]
            assert path.read_text().count("experiment") == 1


def test_random_damage_never_invents_a_record(tmp_path):
    path = tmp_path / "run.txt"
    random = Random(0)
    records = [tuple(random.randrange(10 ** random.randrange(1, 20)) for _ in range(4)) for _ in range(12)]
    journal = Journal(path, "digest", "things", "", "")
    for record in records:
        journal.add(record)
    whole = path.read_bytes()
    outcomes = set()
    for _ in range(400):
        start = random.randrange(len(whole))
        noise = bytes(random.choice(b"019 \n\r#-a\0\xff") for _ in range(random.randrange(4)))
        path.write_bytes(damaged := whole[:start] + noise + whole[start + random.randrange(4) :])
        try:
            read = Journal(path, "digest", "things", "", "").records
        except ValueError as error:
            assert "untouched" in str(error)
            outcomes.add("refused")
        else:
            assert set(read) <= set(records)
            assert len(read) >= len(records) - 2
            outcomes.add(len(read) == len(records))
        assert path.read_bytes() == damaged
    assert outcomes == {"refused", True, False}
