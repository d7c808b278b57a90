"""The decoders beside the default, in units of one RS(255, 223) word in Sage, and the failure rates of "Power"."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from sage_qbch import (
    BlockErrorChannel,
    BlockLinearCode,
    InterleavedCode,
    QuasiBCHCode,
    QuasiCyclicAlternantCode,
    simulate,
)
from sage_qbch.arrays.symbols import symbols

from .decoding import unit
from .measure import GF, Figure, Sample, agree, fastest, marked, sage


def in_units(parameters: tuple, name: str, most_units: float, tau: int = 0) -> Iterator[Figure]:
    sample = Sample(*parameters, count=1, errors=tau)
    received = symbols(GF(sample.q)).vector(sample.received[0])
    sent = symbols(GF(sample.q)).vector(sample.sent[0])
    options = {"tau": tau} if tau else {}
    ours = partial(sample.code.decoder(name, **options).decode_to_code, received)
    answers = ours() if name == "GuruswamiSudan" else [ours()]
    agree(True, sent in answers)
    case = f"{sample.name}: {name}, {tau} errors" if tau else f"{sample.name}: {name}"
    yield Figure(case, "1 unit", *fastest(ours, unit()), 1 / most_units)


def concatenated(most_units: float) -> Iterator[Figure]:
    """The code of HQC. The errors take 30 inner words just past half way, so that no trial before the last succeeds."""
    points = np.arange(128) >> np.arange(7)[:, None] & 1
    inner = np.tile(np.vstack([points, [1] * 128]), 3)
    outer = QuasiBCHCode(GF(256), 255, 1, 31).shortened_blocks(range(46, 255))
    code = outer.concatenated(BlockLinearCode(sage.matrix(GF(2), inner.tolist())))
    sent = code.random_element()
    worst = np.zeros((46, 384), dtype=np.uint8)
    worst[:30, np.flatnonzero(inner[0])[:97]] = 1
    radius = code.decoder().decoding_radius()
    words = {
        f"{radius} random errors": BlockErrorChannel(code.ambient_space(), 1, radius)(sent),
        "the worst errors": sent + symbols(GF(2)).vector(worst.ravel()),
    }
    for name, word in words.items():
        ours = partial(code.decoder().decode_to_code, word)
        agree(True, ours() == sent)
        yield Figure(f"HQC's [17664, 128]: {name}", "1 unit", *fastest(ours, unit()), 1 / most_units)


def goppa(degree: int, length: int, errors: int, most_units: float) -> Iterator[Figure]:
    field = GF(2**degree)
    g = field["x"].irreducible_element(errors, algorithm="random")
    code = BlockLinearCode(sage.codes.GoppaCode(g, field.list()[:length]))
    sent = code.random_element()
    ours = partial(code.decoder().decode_to_code, BlockErrorChannel(code.ambient_space(), 1, errors)(sent))
    agree(True, ours() == sent)
    yield Figure(f"Goppa code of length {length}: {errors} errors", "1 unit", *fastest(ours, unit()), 1 / most_units)


def quasi_cyclic_goppa() -> Iterator[Figure]:
    """A code of the size that is recalled for BIG QUAKE's smallest."""
    E = GF(2**12)
    points = E.gen().powers(270)
    g = E["x"].irreducible_element(7, algorithm="random")
    build = partial(QuasiCyclicAlternantCode, GF(2), E.gen() ** 315, points, [g(x**13) ** -2 for x in points], 183)
    (seconds,) = fastest(lambda: build().polynomial_generator_matrix())
    yield Figure("[3510, 2418] alternant: build, generators", "5 s", seconds, 5, 1)
    code = build()
    sent = code.random_element()
    ours = partial(code.decoder().decode_to_code, BlockErrorChannel(code.ambient_space(), 1, 91)(sent))
    agree(True, ours() == sent)
    yield Figure("[3510, 2418] alternant: 91 errors", "1 unit", *fastest(ours, unit()), 10)


def failure_rate(q: int, n: int, k: int, parameters: tuple, published: float, trials: int) -> Iterator[str]:
    """The rates are from Table 1 of Rosenkilde, Advances in Mathematics of Communications 12 (2018)."""
    code = InterleavedCode([sage.codes.GeneralizedReedSolomonCode(GF(q).list()[:n], sage.ZZ(k))])
    decoder = code.decoder("Power", parameters=parameters)
    channel = BlockErrorChannel(code.ambient_space(), 1, decoder.decoding_radius())
    (point,) = simulate(decoder, [channel], trials=trials, progress=False)
    low, high = point.confidence_interval(0.99)
    line = (
        f"[{n}, {k}] over GF({q}): Power {parameters} loses {point.word_error_rate:.3g} of {trials} words with "
        f"{decoder.decoding_radius()} errors (99%: {low:.3g} to {high:.3g}); published: {published:.3g}"
    )
    yield marked(line, is_met=low <= published <= high)


def two_rows() -> Iterator[str]:
    code = QuasiBCHCode(GF(32), 31, 2, 24)
    channel = BlockErrorChannel(code.ambient_space(), 2, 17)
    (point,) = simulate(code.decoder("Power", tau=17), [channel], trials=10_000, progress=False)
    line = f"32, 31, 2, 24: Power loses {point.word_error_rate:.3g} of {point.trials} words with 17 errors"
    yield marked(line, is_met=point.word_error_rate <= 0.02)


BENCHMARKS = [
    partial(concatenated, 0.1),
    partial(goppa, 12, 3488, 64, 0.05),
    quasi_cyclic_goppa,
    partial(in_units, (2, 17, 1, 2), "HartmannTzeng", 0.01),
    partial(in_units, (256, 255, 4, 33), "WelchBerlekamp", 0.2),
    partial(in_units, (2, 4095, 12, 65), "WelchBerlekamp", 10),
    partial(in_units, (256, 255, 1, 33), "GuruswamiSudan", 0.5, 17),
    partial(in_units, (64, 63, 3, 33), "GuruswamiSudan", 1, 18),
    partial(in_units, (64, 63, 3, 33), "GuruswamiSudan", 20, 19),
    partial(in_units, (256, 255, 1, 129), "GuruswamiSudan", 20, 70),
    partial(in_units, (32, 31, 2, 24), "Power", 0.1, 17),
]
RATES = [
    partial(failure_rate, 23, 21, 3, (6, 19), 0.197, 1000),
    partial(failure_rate, 37, 32, 10, (2, 4), 2.78e-2, 20_000),
    partial(failure_rate, 64, 64, 27, (2, 3), 3.10e-4, 100_000),
    two_rows,
]
