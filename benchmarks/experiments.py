"""The search for good codes, and a curve against a simulation."""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from sage_qbch import (
    BlockSymmetricChannel,
    GilbertElliottChannel,
    QuasiBCHCode,
    error_rate_curve,
    find_quasi_cyclic_codes,
    simulate,
)

from .measure import GF, Figure, agree, fastest, proved_afresh


def search(q: int, m: int, ell: int, k: int, d: int) -> Iterator[Figure]:
    times = []
    for seed in range(5):
        start = time.perf_counter()
        (best,) = find_quasi_cyclic_codes(GF(q), m, ell, k, seed=seed, progress=False)
        times.append(time.perf_counter() - start if proved_afresh(best.code) >= d else np.inf)
    yield Figure(f"[{m * ell}, {k}, {d}] over GF({q}): search, median of 5", "a minute", np.median(times), 60, 1)


def curve() -> Iterator[Figure]:
    code = QuasiBCHCode(GF(64), 63, 3, 13)
    decoder = code.decoder("Collaborative")
    limits = {"trials": 10**6, "max_errors": 200, "progress": False}
    noise = [BlockSymmetricChannel(code.ambient_space(), 3, p / 100) for p in range(1, 13)]
    ours = partial(error_rate_curve, decoder, np.geomspace(0.002, 0.12, 40), **limits)
    agree(True, ours()[0].word_error_rate < 1e-15)
    times = fastest(ours, partial(simulate, decoder, noise, **limits))
    yield Figure("64, 63, 3, 13: a curve down to 1e-15", "simulate, down to 1e-5", *times, 1)


def bursts() -> Iterator[Figure]:
    code = QuasiBCHCode(GF(64), 63, 3, 13)
    channels = GilbertElliottChannel(code, 0.01, 0.2, 0.8), BlockSymmetricChannel(code, 0.06)
    words = 10**5
    times = fastest(*(partial(simulate, code.decoder(), each, trials=words, progress=False) for each in channels))
    yield Figure("64, 63, 3, 13: simulate, with bursts", "without", *(each / words for each in times), 0.3)


BENCHMARKS = [
    partial(search, 2, 21, 3, 21, 18),
    partial(search, 2, 18, 4, 18, 24),
    partial(search, 2, 20, 3, 20, 17),
    curve,
    bursts,
]
