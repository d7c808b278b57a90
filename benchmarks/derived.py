"""Shortened codes, interleaved frames and the nearest codeword."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from sage_qbch import InterleavedCode, QuasiBCHCode, QuasiCyclicCode
from sage_qbch.arrays.symbols import symbols
from tests.reference import OUTSIDE

from .decoding import libfec, through_libfec
from .measure import GF, Figure, Sample, agree, fastest, random_messages, sage, with_errors

_WORDS = 1000


def for_a_word(*calls: Callable[[], Any]) -> list[float]:
    return [seconds / _WORDS for seconds in fastest(*calls)]


def shortened(n: int, k: int, target: float) -> Iterator[Figure]:
    code = QuasiBCHCode(GF(256), 255, 1, n - k + 1).shortened_blocks(range(n, 255))
    sent = code.encoder().encode_batch(random_messages(code, _WORDS))
    received = with_errors(sent, 256, 1, (n - k) // 2)
    ours = partial(code.decoder().decode_batch, received)
    theirs = partial(through_libfec, libfec().decode_words, received[:, ::-1].copy(), k)
    agree(ours()[0], theirs()[:, ::-1], sent)
    yield Figure(f"RS({n}, {k}): decode_batch", "libfec", *for_a_word(ours, theirs), target)


def interleaved(rows: np.ndarray) -> np.ndarray:
    return rows.reshape(_WORDS, 5, 255).swapaxes(1, 2).reshape(_WORDS, -1)


def frames() -> Iterator[Figure]:
    rows = Sample(256, 255, 1, 33, count=5 * _WORDS)
    sent = interleaved(rows.sent)
    received = interleaved(rows.received)
    theirs = partial(through_libfec, libfec().decode_words, rows.received[:, ::-1].copy())
    ours = partial(QuasiBCHCode(GF(256), 255, 5, 33).decoder("IndependentRows").decode_batch, received)
    agree(ours()[0], sent)
    yield Figure("256, 255, 5, 33: IndependentRows", "libfec x 5", *for_a_word(ours, theirs), 5)

    row = sage.codes.GeneralizedReedSolomonCode(GF(256).gen().powers(255), sage.ZZ(223))
    ours = partial(InterleavedCode([row] * 5).decoder("RowWise").decode_batch, with_errors(sent, 256, 5, 16))
    agree(ours()[0], sent)
    yield Figure("five RS(255, 223) rows: RowWise", "libfec x 5", *for_a_word(ours, theirs), 5)


def nearest() -> Iterator[Figure]:
    code = QuasiCyclicCode.from_strings(GF(2), 20, OUTSIDE["table_codes"][0]["rows"])
    few = 100  # for the peer
    sent = code.encoder().encode_batch(random_messages(code, _WORDS))
    received = with_errors(sent, 2, 1, 8)
    ours = partial(code.decoder("Nearest").decode_batch, received)
    peer = sage.LinearCode(code.generator_matrix()).decoder("InformationSet", 8)
    vectors = list(map(symbols(GF(2)).vector, received[:few]))

    def theirs() -> list:
        return list(map(peer.decode_to_code, vectors))

    agree(ours()[0], sent)
    agree(np.array(theirs(), dtype=int), sent[:few])
    times = fastest(ours, theirs)
    yield Figure("[60, 20, 17]: Nearest, 8 errors", "Sage InformationSet", times[0] / _WORDS, times[1] / few, 200)


BENCHMARKS = [partial(shortened, 204, 188, 60), partial(shortened, 32, 28, 2), frames, nearest]
