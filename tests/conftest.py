import gc
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time

import pytest

from sage_qbch.kernel.runtime import AVX2, AVX512, BACKENDS, native
from sage_qbch.support.compat import sage_globals


def pytest_collection_finish():
    """Spare each later collection of garbage the walk through Sage's modules and the list of tests."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def _seeded():
    sage_globals.set_random_seed(int(os.environ.get("SAGE_QBCH_TEST_SEED", "0")))


def full_collections():
    *_, oldest_generation = gc.get_stats()
    return oldest_generation["collections"]


@pytest.fixture
def _sage_stays_fast():
    """Check that nothing holds a KeyboardInterrupt, such as a variable in a frame of its own traceback.

    While one is held, Sage 9.5 collects all garbage each time that it frees an integer.
    """
    yield
    integers = 3
    before = full_collections()
    for number in range(integers):
        sage_globals.Integer(10**6 + number)
    assert full_collections() - before < integers


@pytest.fixture
def press_ctrl_c(_sage_stays_fast):
    """Return a function that sends this process a Ctrl-C the first time that it is called."""
    is_pressed = False

    def press():
        nonlocal is_pressed
        if not is_pressed:
            is_pressed = True
            signal.raise_signal(signal.SIGINT)

    return press


@pytest.fixture
def ctrl_c_after(_sage_stays_fast):
    """Send this process a Ctrl-C after some seconds of work, unless the test has ended by then.

    Seconds count on the processor as well as on the clock, so that the signal finds the work equally far on a busy
    machine. A process that only waits gets it after five times as long. A test that needs the work to have come some
    way uses ``capsys`` and gives a pattern as ``shown``: the seconds then start when the progress bar matches it.
    """
    ended = threading.Event()
    senders = []

    def wait_until_shown(pattern):
        last_moment = time.monotonic() + 60  # so that a missing bar fails the test, and does not hang it
        while not ended.is_set() and time.monotonic() < last_moment:
            if re.search(pattern, sys.stderr.getvalue()):
                return
            time.sleep(0.005)

    def send(seconds, shown):
        if shown:
            wait_until_shown(shown)
        clock_start = time.monotonic()
        work_start = time.process_time()
        while not ended.is_set():
            waited = time.monotonic() - clock_start
            worked = time.process_time() - work_start
            if min(waited, worked) >= seconds or waited >= 5 * seconds:
                os.kill(os.getpid(), signal.SIGINT)
                return
            time.sleep(0.005)

    def start(seconds, shown=None):
        gc.collect()  # the sender must not be the one to free elements of PARI
        sender = threading.Thread(target=send, args=(seconds, shown))
        senders.append(sender)
        sender.start()

    yield start
    ended.set()
    for sender in senders:
        sender.join()


@pytest.fixture
def on_each_path(monkeypatch):
    """Call a function once on each path that this machine has, and return the results."""
    if native is None:
        assert not os.environ.get("SAGE_QBCH_REQUIRE_KERNEL")
        pytest.skip("the kernel is not built")

    def run(function, paths=BACKENDS):
        results = []
        for path in paths:
            with monkeypatch.context() as patch:
                patch.setenv("SAGE_QBCH_BACKEND", path)
                results.append(function())
        return results

    return run


@pytest.fixture(params=["avx512", "avx2"])
def vector_paths(request):
    """Return a path with vectors, and the portable one. A processor without those vectors skips the test."""
    if native is None or {"avx512": AVX512, "avx2": AVX2}[request.param] > native.BEST_LEVEL:
        pytest.skip(f"this processor or build has no {request.param}")
    return [request.param, "portable"]


@pytest.fixture(scope="session")
def gap():
    """Run a program in GAP with GUAVA, and return what it prints. GAP's library crashes under pytest on Sage 9.5."""

    def run(program):
        text = f'has_guava := LoadPackage("guava", false);; {program}'
        return subprocess.run(["gap", "-q"], input=text, capture_output=True, text=True, check=True).stdout

    if not (shutil.which("gap") and "true" in run("has_guava;")):
        assert not os.environ.get("SAGE_QBCH_REQUIRE_GUAVA")
        pytest.skip("GUAVA is not installed")
    return run
