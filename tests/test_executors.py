import gc
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster
from reference import GF, ZZ, sage
from test_simulation import C, V, counts

from sage_qbch import BlockErrorErasureChannel, BlockSymmetricChannel, find_codes, simulate

# isort: split
from sage.coding.channel import StaticErrorRateChannel

CHANNELS = [BlockSymmetricChannel(V, 2, p) for p in (0.1, 0.2)]
R = sage.codes.ReedSolomonCode(GF(9), ZZ(8), ZZ(4))


def experiments(executor):
    foreign = sage.channels.QarySymmetricChannel(R.ambient_space(), 0.3)
    return (
        counts(simulate(C.decoder("Collaborative"), CHANNELS, trials=60000, max_errors=3000, executor=executor)),
        counts(
            simulate(
                C.decoder("ErrorErasure"), BlockErrorErasureChannel(V, 2, 2, (1, 4)), trials=9000, executor=executor
            )
        ),
        counts(simulate(C.decoder("WelchBerlekamp"), CHANNELS, trials=15, executor=executor)),
        counts(simulate(R.decoder(), foreign, trials=30, seed=4, executor=executor)),
        find_codes(GF(2), 2, 15, 2, 4, draws=12, executor=executor),
    )


@pytest.fixture(scope="module")
def expected():
    return experiments(None)


@pytest.mark.parametrize(
    "make",
    [
        lambda: ThreadPoolExecutor(2),
        lambda: ProcessPoolExecutor(3, multiprocessing.get_context("fork")),
        lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    ],
    ids=["threads", "fork", "spawn"],
)
def test_every_executor_gives_the_same_counts(make, expected):
    with make() as executor:
        assert experiments(executor) == expected


class BrokenChannel(StaticErrorRateChannel):
    def transmit_unsafe(self, message):
        raise OSError("the line is down")


def test_an_error_on_a_worker_reaches_the_caller():
    with ThreadPoolExecutor(1) as executor, pytest.raises(RuntimeError, match="the line is down"):
        simulate(C.decoder(), BrokenChannel(V, 1), trials=5, executor=executor)


def test_worker_threads_collect_no_garbage():
    collectors, thresholds = set(), gc.get_threshold()

    def note(phase, info):
        collectors.add(threading.current_thread().name.split("-")[0])

    gc.collect()
    with ThreadPoolExecutor(2) as executor:
        gc.callbacks.append(note)
        gc.set_threshold(5)
        try:
            C.decoder().decode_batch(np.zeros((50, 30), dtype=int), threads=2)
            simulate(C.decoder(), CHANNELS, trials=20000, executor=executor)
        finally:
            gc.callbacks.remove(note)
            gc.set_threshold(*thresholds)
    assert "MainThread" in collectors
    assert "ThreadPoolExecutor" not in collectors
    assert gc.isenabled()


@pytest.fixture
def client():
    gc.collect()  # as the manual advises
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        yield client


def test_dask_gives_the_same_counts(expected, client):
    assert experiments(client) == expected


def test_dask_survives_a_killed_worker(client, tmp_path):
    path, victims, killed_after = tmp_path / "run.txt", set(client.run(os.getpid).values()), []

    def kill():
        while not (path.exists() and "\n0 " in path.read_text()):
            time.sleep(0.005)
        os.kill(min(victims), signal.SIGKILL)
        killed_after.append(path.read_text())

    killer = threading.Thread(target=kill, daemon=True)
    killer.start()
    result = simulate(C.decoder(), CHANNELS, trials=10**6, executor=client, checkpoint=path)
    killer.join()
    assert "\n1 1000000 " not in killed_after[0]
    assert counts(result) == counts(simulate(C.decoder(), CHANNELS, trials=10**6))
