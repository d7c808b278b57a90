"""What a larger field or a ring costs, against the package itself on a smaller one."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest.mock import patch

from sage_qbch import QuasiBCHCode, ReedSolomonCodeOverRing

from .measure import GF, Figure, Sample, agree, fastest, sage

_CHECKS = 32


def batch(q: int, m: int, count: int = 200) -> tuple[Callable[[], Any], int]:
    """Return a call that decodes some words, and their symbols times their checks."""
    sample = Sample(q, m, 1, _CHECKS + 1, count)
    call = partial(sample.code.decoder().decode_batch, sample.received)
    agree(call()[0], sample.sent)
    return call, count * m * _CHECKS


def against_tables(name: str, q: int, m: int) -> Iterator[Figure]:
    ours, size = batch(q, m)
    theirs, their_size = batch(2**20, 275)
    times = fastest(ours, theirs)
    yield Figure(f"{name}, m = {m}: a symbol and check", "2^20, m = 275", times[0] / size, times[1] / their_size, 0.1)


def against_sage(name: str, q: int, m: int) -> Iterator[Figure]:
    ours, size = batch(q, m)
    with patch.dict(os.environ, SAGE_QBCH_BACKEND="sage"):
        theirs, their_size = batch(q, m, 2)
    times = fastest(ours, theirs)
    yield Figure(f"{name}, m = {m}: a symbol and check", "the Sage path", times[0] / size, times[1] / their_size, 20)


def ring() -> Iterator[Figure]:
    R = sage.Zmod(257**4)
    over_ring = ReedSolomonCodeOverRing([R(i) for i in range(1, 257)], 256 - _CHECKS)
    over_field = QuasiBCHCode(GF(257), 256, 1, _CHECKS + 1)
    calls = []
    for code, alphabet in (over_ring, R), (over_field, GF(257)):
        sent = code.random_element()
        received = list(sent)
        for i in range(0, len(received), 16):
            received[i] += alphabet.random_element() or 1
        calls.append(partial(code.decoder().decode_to_code, received if alphabet is R else sage.vector(received)))
        agree(True, calls[-1]() == sent)
    yield Figure("Z/257^4, length 256: decode_to_code", "257, 256, 1, 33", *fastest(*calls), 1 / 8)


BENCHMARKS = [
    partial(against_tables, "2^32", 2**32, 255),
    partial(against_tables, "2^64", 2**64, 255),
    partial(against_tables, "2^31 - 1", 2**31 - 1, 279),
    partial(against_tables, "2^61 - 1", 2**61 - 1, 275),
    partial(against_sage, "3^20", 3**20, 275),
    partial(against_sage, "65537^2", 65537**2, 256),
    ring,
]
