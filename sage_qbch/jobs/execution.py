"""Runs the tasks of a job here, on a ``concurrent.futures`` executor, or on a Dask client.

Sage can be imported and used only in the main thread of a process: PARI crashes in any other. So a worker thread
hands its tasks to a helper process of its own. Jobs, tasks and results pass that thread as bytes, since to unpickle
one might import Sage.
"""

from __future__ import annotations

import io
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import lru_cache, partial
from typing import Any, BinaryIO, NamedTuple

import cloudpickle
from sage.structure.dynamic_class import DynamicMetaclass

from ..arrays.pari_objects import collect_before_threads
from ..support.hints import Executor

_COUNT_SECONDS = 0.5  # workers may join a cluster at any time
_TASKS_A_WORKER = 2  # so that none waits for its next one
_SCRIPT_MODULES = ("sage.all", "sage.all_cmdline")
_load = lru_cache(maxsize=4)(pickle.loads)


class _Pickler(cloudpickle.Pickler):
    """Ships classes typed at the prompt by value, but leaves those that Sage makes on the fly to Sage."""

    def reducer_override(self, value: Any) -> Any:
        return NotImplemented if isinstance(value, DynamicMetaclass) else super().reducer_override(value)


def _dump(job: Callable) -> bytes:
    # Some builds of Sage run a script in one of Sage's own modules, where a worker would not find its classes.
    registered = cloudpickle.list_registry_pickle_by_value()
    scripts = [sys.modules[name] for name in _SCRIPT_MODULES if name in sys.modules and name not in registered]
    file = io.BytesIO()
    with ExitStack() as stack:
        for module in scripts:
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        _Pickler(file).dump(job)
    return file.getvalue()


def check_executor(executor: Executor) -> None:
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise TypeError(f"executor must be a concurrent.futures executor or a Dask Client, not {executor!r}")


def in_order(executor: Executor, job: Callable, tasks: Iterable[tuple], needs_sage: bool = True) -> Generator:
    """Yield each task with ``job(*task)``, taking tasks only as workers need them. All must be picklable."""
    if executor is None:
        yield from ((task, job(*task)) for task in tasks)
        return
    collect_before_threads()
    workers = _Workers(executor, job, needs_sage)
    pending: deque[_Pending] = deque()
    try:
        for task in tasks:
            pending.append(_Pending(task, workers.submit(task)))
            while len(pending) > _TASKS_A_WORKER * workers.count():
                yield from _oldest_if_done(pending, workers)
        while pending:
            yield from _oldest_if_done(pending, workers)
    finally:
        for unfinished in pending:
            unfinished.future.cancel()


class _Pending(NamedTuple):
    task: tuple
    future: Future


class _Workers:
    """One job on any kind of executor. Only threads that need no Sage share the job, and get no copy of it."""

    def __init__(self, executor: Executor, job: Callable, needs_sage: bool) -> None:
        is_dask_client = hasattr(executor, "get_executor")
        self._executor = executor.get_executor() if is_dask_client else executor
        self._shares_the_job = isinstance(executor, ThreadPoolExecutor) and not needs_sage
        if self._shares_the_job:
            self._submit = partial(self._executor.submit, job)
        elif _dask_client(self._executor) is not None:
            self._submit = partial(self._executor.submit, _through_helper(), _dump(job), pure=False)
        else:
            self._submit = partial(self._executor.submit, _run, _dump(job))
        self._count = _workers(self._executor)
        self._counted_at = time.monotonic()

    def count(self) -> int:
        if time.monotonic() - self._counted_at > _COUNT_SECONDS:
            self._count = _workers(self._executor)
            self._counted_at = time.monotonic()
        return self._count

    def submit(self, task: tuple) -> Future:
        return self._submit(*task) if self._shares_the_job else self._submit(pickle.dumps(task))

    def result(self, future: Future) -> Any:
        return future.result() if self._shares_the_job else pickle.loads(future.result())


def _oldest_if_done(pending: deque[_Pending], workers: _Workers) -> Iterator[tuple[tuple, Any]]:
    # A signal that lands on another thread does not wake an endless wait.
    wait([pending[0].future], timeout=0.2)
    if pending[0].future.done():
        task, future = pending.popleft()
        yield task, workers.result(future)


def _dask_client(executor: Executor) -> Any:
    """Return the client behind an executor from ``Client.get_executor()``, or ``None`` for any other."""
    client = getattr(executor, "_client", None)  # Dask has no public way back
    return client if hasattr(client, "nthreads") else None


def _workers(executor: Executor) -> int:
    if (client := _dask_client(executor)) is not None:
        return sum(client.nthreads().values())
    return getattr(executor, "_max_workers", None) or os.cpu_count() or 1


def _run(job: bytes, task: bytes) -> bytes:
    if threading.current_thread() is threading.main_thread():
        result = _load(job)(*pickle.loads(task))
        return pickle.dumps(result)
    return _through_helper()(job, task)


def _through_helper() -> Callable:
    """Return a nested function, which Dask ships by value, so that no thread of the cluster imports this package."""
    # The helper answers on a copy of its standard output, where nothing that Sage prints can end up.
    program = f"import os; out = os.dup(1); os.dup2(2, 1); from {__name__} import serve; serve(os.fdopen(out, 'wb'))"

    def start_helper(thread: threading.Thread) -> subprocess.Popen:
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        command = [sys.executable, "-c", program]
        helper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)

        def end_with_the_thread() -> None:
            thread.join()
            helper.kill()
            helper.communicate()

        threading.Thread(target=end_with_the_thread, daemon=True).start()
        return helper

    def sage_qbch_task(job: bytes, task: bytes) -> bytes:
        thread: Any = threading.current_thread()
        helper: Any = getattr(thread, "sage_qbch_helper", None)
        if helper is None or helper.poll() is not None:
            helper = start_helper(thread)
            thread.sage_qbch_helper = helper
        try:
            pickle.dump((job, task), helper.stdin)
            helper.stdin.flush()
            result = pickle.load(helper.stdout)
        except (EOFError, BrokenPipeError):
            raise RuntimeError(f"the Sage process of a worker ended with status {helper.wait()}") from None
        if isinstance(result, Exception):
            raise result
        return result

    return sage_qbch_task


def serve(output: BinaryIO) -> None:
    """Answer tasks until the thread that sends them is gone."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        job, task = pickle.load(sys.stdin.buffer)
        result: bytes | Exception
        try:
            result = _run(job, task)
        except Exception:
            result = RuntimeError(f"a task failed on a worker:\n{traceback.format_exc()}")
        pickle.dump(result, output)
        output.flush()
