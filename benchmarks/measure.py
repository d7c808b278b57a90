"""Timing, the figures of the report, and the words to decode."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sage_qbch import BlockLinearCode, QuasiBCHCode
from sage_qbch.arrays.arithmetic import arithmetic
from sage_qbch.kernel.noise import Noise, stream, uniform_symbols
from sage_qbch.support.compat import sage_globals as sage

GF = sage.GF


class PeerMissing(Exception):
    """A peer that pip cannot install is not on this machine."""


def fastest(*calls: Callable[[], Any], seconds: float = 1.5) -> list[float]:
    """Return the least time of each call. They take turns, so that a busy spell slows them alike."""
    least = [float("inf")] * len(calls)
    end = time.perf_counter() + seconds
    rounds = 0
    while rounds < 3 or time.perf_counter() < end:
        rounds += 1
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            least[i] = min(least[i], time.perf_counter() - start)
    return least


def agree(*answers: Any) -> None:
    if not all(np.array_equal(answers[0], answer) for answer in answers[1:]):
        raise SystemExit("the answers differ from the peer's")


def proved_afresh(code: Any) -> int:
    """Return the distance of a code that a search has found, without what the search has told it."""
    return int(BlockLinearCode(code.generator_matrix()).minimum_distance())


def duration(seconds: float) -> str:
    for unit, scale in ("s", 1), ("ms", 1e3), ("us", 1e6):
        if seconds * scale >= 1:
            return f"{seconds * scale:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def marked(line: str, is_met: bool) -> str:
    return line if is_met else f"{line}  MISSED"


class Figure(NamedTuple):
    """The ratio is the peer's figure over ours, so more is better."""

    case: str
    peer: str
    ours: float
    theirs: float
    target: float
    show: Callable[[float], str] = duration

    def __str__(self) -> str:
        ratio = self.theirs / self.ours
        rounded = float(f"{ratio:.3g}")
        times = f"{self.show(self.ours):>10}{self.show(self.theirs):>10}"
        line = f"{self.case:48}{self.peer:34}{times}{rounded:>9g}x{self.target:>8.3g}x"
        return marked(line, is_met=ratio >= self.target)


def with_errors(words: np.ndarray, q: int, ell: int, errors: int) -> np.ndarray:
    """Return words over ``GF(q)`` with this many of their blocks of ``ell`` symbols changed."""
    noise = Noise(q, words.shape[1] // ell, ell, (errors, errors)).draw(stream([1]), len(words)).errors
    return arithmetic(GF(q)).add(words, noise).astype(words.dtype)


def random_messages(code: Any, count: int) -> np.ndarray:
    return uniform_symbols(stream([0]), int(code.base_field().order()), (count, int(code.dimension())))


class Sample:
    """Random codewords, and copies with ``errors`` wrong blocks. Only the first ``used`` blocks are not zero."""

    def __init__(self, q: int, m: int, ell: int, delta: int, count: int, errors: int = 0, used: int = 0) -> None:
        self.q = q
        self.m = m
        self.ell = ell
        self.delta = delta
        self.name = f"{q}, {m}, {ell}, {delta}"
        self.code = QuasiBCHCode(GF(q), m, ell, delta)
        used = used or m
        self.messages = random_messages(self.code, count)
        self.messages[:, self.messages.shape[1] - (m - used) * ell :] = 0
        self.sent = self.code.encoder().encode_batch(self.messages)
        self.received = self.sent.copy()
        self.received[:, : used * ell] = with_errors(self.sent[:, : used * ell], q, ell, errors or (delta - 1) // 2)
        # With Gamma over the base field and not scalar, a block is one symbol of a Reed-Solomon word.
        self.is_image = not self.code.Gamma().is_scalar()

    def rows(self, words: np.ndarray) -> np.ndarray:
        """Return the words that a peer decodes, lowest degree first."""
        blocks = words.reshape(len(words), self.m, self.ell)
        if self.is_image:
            return blocks @ self.q ** np.arange(self.ell)
        return blocks.transpose(0, 2, 1).reshape(-1, self.m)
