"""Ctrl-C at the worst moments. Each test presses it from inside the step, so that nothing depends on a clock."""

import multiprocessing
import os
import sys
import threading

import pytest

from sage_qbch import find_best_code
from sage_qbch.finding.search import Checkpoint
from sage_qbch.support.interruptible import interruptibly
from sage_qbch.support.progress import progress_bar


def test_in_a_hook_of_fork_it_is_not_lost(press_ctrl_c):
    children = multiprocessing.active_children()
    usual_hook = sys.unraisablehook
    os.register_at_fork(after_in_parent=press_ctrl_c)  # the hook stays, but presses only once
    with pytest.raises(KeyboardInterrupt):
        interruptibly(os.getpid, False, "a call")
    assert multiprocessing.active_children() == children
    assert sys.unraisablehook == usual_hook


def test_just_after_a_fork_it_leaves_no_child_at_work(tmp_path, monkeypatch, press_ctrl_c):
    fork = os.fork
    children = []

    def fork_and_press():
        pid = fork()
        if pid:
            children.append(pid)
            press_ctrl_c()
        return pid

    trace_of_work = tmp_path / "worked"
    monkeypatch.setattr(os, "fork", fork_and_press)
    with pytest.raises(KeyboardInterrupt):
        interruptibly(trace_of_work.touch, False, "a call")
    os.waitpid(children[0], 0)
    assert not trace_of_work.exists()


def test_just_before_a_find_is_written_it_leaves_that_find_in_the_checkpoint(tmp_path, monkeypatch, press_ctrl_c):
    write = Checkpoint.write

    def press_and_write(file, course, find):
        if find is not None and find.lower >= 22:
            press_ctrl_c()
        write(file, course, find)

    path = tmp_path / "search.txt"
    monkeypatch.setattr(Checkpoint, "write", press_and_write)
    stopped = find_best_code(4, 41, 7, target=30, checkpoint=path)
    assert "Ctrl-C" in repr(stopped)
    assert find_best_code(4, 41, 7, checkpoint=path, time_limit=0)[0] == stopped[0]


def test_while_a_bar_is_drawn_it_blocks_no_later_bar(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    with progress_bar(True) as bar, monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(bar, "display", interrupt)
        bar.refresh()
    later = threading.Thread(target=progress_bar, args=[False], daemon=True)
    later.start()
    later.join(10)
    assert not later.is_alive()
