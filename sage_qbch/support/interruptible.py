"""Runs a call that ignores Ctrl-C in a copy of this process, which Ctrl-C can end."""

from __future__ import annotations

import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from ..kernel.threads import heartbeat
from .progress import progress_bar

_POLL_SECONDS = 0.1


def interruptibly(call: Callable[[], Any], progress: bool | None, description: str) -> Any:
    """Return ``call()``, which must be picklable, and show the time that has passed."""
    if multiprocessing.current_process().daemon:  # it may have no children, and it has no keyboard
        return call()
    context = multiprocessing.get_context("fork")
    parent_end, child_end = context.Pipe()
    child = context.Process(target=_answer, args=(call, child_end, parent_end), daemon=True)
    try:
        _start(child)
        child_end.close()
        parent_end.send("begin")  # only now, when we know the child and can end it
        with progress_bar(progress, bar_format=f"{description}: {{elapsed}}") as bar:
            while not parent_end.poll(_POLL_SECONDS):
                bar.update(0)
                heartbeat()
        answer = parent_end.recv()
    except (EOFError, ConnectionError):
        raise RuntimeError(f"the process died that ran {description}") from None
    finally:
        parent_end.close()
        if child.pid is not None:  # Ctrl-C may come before the fork has returned it
            child.kill()
            child.join()
    if isinstance(answer, Exception):
        raise answer
    return answer


def _start(child: BaseProcess) -> None:
    """Fork. Python drops what its hooks around a fork raise, so a Ctrl-C that lands in one is raised again here."""
    if threading.current_thread() is not threading.main_thread():  # no other thread gets Ctrl-C
        child.start()
        return
    usual_hook = sys.unraisablehook
    is_pressed = False  # not the exception: while that is held, Sage 9.5 is slow to free an integer

    def keep_ctrl_c(dropped: Any) -> None:
        nonlocal is_pressed
        if isinstance(dropped.exc_value, KeyboardInterrupt):
            is_pressed = True
        else:
            usual_hook(dropped)

    try:
        sys.unraisablehook = keep_ctrl_c
        child.start()
    finally:
        sys.unraisablehook = usual_hook
    if is_pressed:
        raise KeyboardInterrupt


def _answer(call: Callable[[], Any], child_end: Connection, parent_end: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent_end.close()  # the fork copied it, and that copy would keep the pipe open after the parent has left
    try:
        child_end.recv()
    except EOFError:  # the parent has left
        return
    try:
        child_end.send(call())
    except Exception as error:
        child_end.send(error)
