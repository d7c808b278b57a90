import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import types
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import cloudpickle
import pytest
from distributed import Client, LocalCluster
from reference import GF, ZZ, sage
from simulated import C, V, counts

from sage_qbch import BlockErrorErasureChannel, BlockSymmetricChannel, find_codes, simulate
from sage_qbch.jobs.execution import _dump, _workers, in_order

# isort: split
from sage.coding.channel import StaticErrorRateChannel

CHANNELS = [BlockSymmetricChannel(V, 2, p) for p in (0.1, 0.2)]
R = sage.codes.ReedSolomonCode(GF(9), ZZ(8), ZZ(4))


@pytest.fixture(autouse=True)
def _no_garbage():
    """Other tests leave elements of PARI in cycles, which the threads of a cluster must not free."""
    gc.collect()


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


def test_a_pool_that_forks_during_a_run_still_collects():
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as executor:
        simulate(C.decoder(), CHANNELS, trials=10, executor=executor)
        assert executor.submit(gc.isenabled).result()


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        yield client


@pytest.mark.slow
def test_dask_gives_the_same_counts(expected, client):
    assert experiments(client) == expected


@pytest.mark.slow
def test_a_clients_executor_is_treated_as_the_client():
    threads = os.cpu_count() + 1
    options = {"n_workers": 1, "threads_per_worker": threads, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        executor = client.get_executor()
        assert _workers(executor) == threads
        assert list(in_order(executor, abs, [(ZZ(-3),)])) == [((-3,), 3)]  # Sage's integers, there and back
        # A worker that never imports the package or Sage keeps its own collector and its memory.
        imported = client.run(lambda: [name for name in sys.modules if name.startswith("sage")])
        assert list(imported.values()) == [[]]


@pytest.mark.slow
def test_dask_survives_a_killed_worker(client, tmp_path):
    path = tmp_path / "run.txt"
    victims = set(client.run(os.getpid).values())
    killed_after = []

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


def test_workers_that_join_late_get_work():
    class Cluster:
        """Has no worker until it holds a task, and finishes none until it holds enough for two workers."""

        futures = []

        def nthreads(self):
            return {"first": 1, "second": 1} if self.futures else {}

        def get_executor(self):
            self._client = self
            return self

        def submit(self, function, job, task, pure):
            self.futures.append(Future())
            for future in self.futures if len(self.futures) == 5 else ():
                future.set_result(pickle.dumps(*pickle.loads(task)))
            return self.futures[-1]

    assert list(in_order(Cluster(), abs, zip(range(5)))) == [((i,), 4) for i in range(5)]


def test_a_class_of_a_script_that_runs_in_a_module_of_sage(monkeypatch):
    script = types.ModuleType("sage.all_cmdline")
    exec("class Double:\n    def __call__(self, number):\n        return 2 * number", vars(script))
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, script.__name__, script)
        job = _dump(script.Double())
    assert b"__call__" in job
    assert pickle.loads(job)(21) == 42
    assert not cloudpickle.list_registry_pickle_by_value()
