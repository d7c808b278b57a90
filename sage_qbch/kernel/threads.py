"""Shares a batch among threads, which stop soon after the caller is interrupted."""

from __future__ import annotations

import gc
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

Result = TypeVar("Result")
_SECONDS_BETWEEN_HEARTBEATS = 0.1


class _ThreadState(threading.local):
    """What :func:`heartbeat` attends to, in each thread."""

    cancel: threading.Event | None = None
    tick: Callable[[], object] | None = None


_this_thread = _ThreadState()


def heartbeat() -> None:
    """Give a sign of life from a long loop. Compiled loops call it by themselves.

    It raises in a thread of :func:`in_threads` whose caller has left, and moves the progress bar of :func:`ticking`.
    """
    if _this_thread.cancel is not None and _this_thread.cancel.is_set():
        raise CancelledError
    if _this_thread.tick is not None:
        _this_thread.tick()


@contextmanager
def ticking(tick: Callable[[], object]) -> Iterator[None]:
    """Have the long loops of this thread call ``tick`` every so often, as a sign of life."""
    outer = _this_thread.tick
    _this_thread.tick = tick
    try:
        yield
    finally:
        _this_thread.tick = outer


class TimeIsUp(Exception):
    """A long loop has passed the deadline of :func:`until`."""


@contextmanager
def until(deadline: float) -> Iterator[None]:
    """Have the long loops of this thread raise :class:`TimeIsUp` after a moment on the monotonic clock."""
    outer = _this_thread.tick

    def tick() -> None:
        if outer is not None:
            outer()
        if time.monotonic() >= deadline:
            raise TimeIsUp

    with ticking(tick):
        yield


def _slices(count: int, threads: int, most: int | None) -> list[slice]:
    """Cut ``range(count)`` into a slice for each thread, or into more if those would be longer than ``most``."""
    share = math.ceil(count / threads)
    size = max(min(share, most or count), 1)
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]


def in_threads(work: Callable[[slice], Result], count: int, threads: int, most: int | None = None) -> list[Result]:
    """Return what ``work`` gives on slices that cover ``range(count)``, each at most ``most`` long."""
    parts = _slices(count, threads, most)
    if threads <= 1 or len(parts) <= 1:
        return list(map(work, parts))
    if gc.isenabled():
        # Then no collection falls due in the threads, where freeing the caller's PARI objects would crash.
        gc.collect(generation=1)
    cancel = threading.Event()

    def start(part: slice) -> Result:
        _this_thread.cancel = cancel
        heartbeat()
        return work(part)

    with ThreadPoolExecutor(threads) as pool:
        try:
            futures = [pool.submit(start, part) for part in parts]
            # A signal that lands on another thread does not wake an endless wait.
            while wait(futures, timeout=_SECONDS_BETWEEN_HEARTBEATS).not_done:
                heartbeat()
            return [future.result() for future in futures]
        finally:
            cancel.set()
