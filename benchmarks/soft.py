"""Soft decoding: its speed, its rates beside published ones, and what it gains."""

import importlib
import importlib.util
import json
import math
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from sage_qbch import BlockLinearCode, GaussianChannel, QuasiBCHCode, QuasiCyclicCode, simulate

from .decoding import unit
from .measure import GF, Figure, PeerMissing, agree, fastest, marked, random_messages, sage

WORDS = 1000
RAREST_RATE = 1e-3  # of the published points that are repeated
WORD_ERRORS = 300


def extended_bch() -> Any:
    return QuasiBCHCode(GF(2), 127, 1, 21).extended_code()


def received(code: Any, ebn0_db: float, count: int = WORDS) -> np.ndarray:
    return GaussianChannel(code, ebn0_db).transmit_batch(code.encoder().encode_batch(random_messages(code, count)))


def in_units(order: int, most_units: float) -> Iterator[Figure]:
    code = extended_bch()
    ours = partial(code.decoder("OrderedStatistics", order=order, progress=False).decode_batch, received(code, 3))
    batch, one_unit = fastest(ours, unit())
    yield Figure(f"[128, 64, 22] at 3 dB: order {order}", "1 unit", batch / WORDS, one_unit, 1 / most_units)


def every_pattern(generator: Any, patterns: np.ndarray, ratios: np.ndarray) -> np.ndarray:
    """Return the answer of ordered statistics by its definition, with Sage's elimination and NumPy's products."""
    ranked = np.argsort(-np.abs(ratios))
    form = generator.matrix_from_columns(ranked.tolist()).echelon_form()
    rows = np.array(form.list(), dtype=np.uint8).reshape(form.dimensions())
    signs = ratios[ranked] < 0
    first = np.bitwise_xor.reduce(rows[signs[list(form.pivots())]], axis=0)
    with_zero = np.vstack([rows, np.zeros_like(first)])
    candidates = first ^ np.bitwise_xor.reduce(with_zero[patterns], axis=1)
    return candidates[(candidates @ ratios[ranked]).argmin()][np.argsort(ranked)]


def beside_every_pattern(order: int, count: int) -> Iterator[Figure]:
    code = extended_bch()
    ratios = received(code, 3)
    generator = code.generator_matrix()
    no_flip = 64
    sets = (flips for size in range(order + 1) for flips in combinations(range(64), size))
    patterns = np.array([flips + (no_flip,) * (order - len(flips)) for flips in sets])
    ours = partial(code.decoder("OrderedStatistics", order=order, progress=False).decode_batch, ratios)

    def theirs() -> list[np.ndarray]:
        return [every_pattern(generator, patterns, word) for word in ratios[:count]]

    agree(ours()[0][:count], theirs())
    our_time, their_time = fastest(ours, theirs)
    yield Figure(
        f"[128, 64, 22] at 3 dB: order {order}", "every pattern, in NumPy", our_time / WORDS, their_time / count, 1
    )


def beside_sionna(order: int, count: int) -> Iterator[Figure]:
    if importlib.util.find_spec("sionna") is None:
        raise PeerMissing("Sionna's OSDecoder needs the package sionna-no-rt")
    torch = importlib.import_module("torch")
    torch.set_num_threads(1)
    code = extended_bch()
    ratios = received(code, 3)
    generator = np.array(code.generator_matrix().list(), dtype=int).reshape(64, 128)
    peer = importlib.import_module("sionna.phy.fec.linear").OSDecoder(generator, t=order)
    theirs = partial(peer, torch.tensor(-ratios[:count], dtype=torch.float32))
    ours = partial(code.decoder("OrderedStatistics", order=order, progress=False).decode_batch, ratios)
    agree(ours()[0][:count], theirs().numpy())
    our_time, their_time = fastest(ours, theirs)
    yield Figure(f"[128, 64, 22] at 3 dB: order {order}", "Sionna's OSDecoder", our_time / WORDS, their_time / count, 1)


def chase(parameters: tuple, ebn0_db: float, flips: int, hard_name: str = "InterleavedRS") -> Iterator[Figure]:
    """The peer is the hard decoder, on one batch of the very words that Chase's trials are."""
    q, m, ell, delta = parameters
    code = QuasiBCHCode(GF(q), m, ell, delta)
    count = 2**16 >> flips
    ratios = received(code, ebn0_db, count)
    trials = np.repeat((ratios < 0)[None], 2**flips, axis=0)
    for j, weakest in enumerate(np.argsort(np.abs(ratios), axis=1)[:, :flips].T):
        trials[:, np.arange(count), weakest] ^= (np.arange(2**flips)[:, None] >> j & 1).astype(bool)
    words = np.packbits(trials.reshape(2**16, m * ell, -1), axis=2, bitorder="little")[:, :, 0].copy()
    ours = partial(code.decoder("Chase", flips=flips, progress=False).decode_batch, ratios)
    our_time, their_time = fastest(ours, partial(code.decoder(hard_name).decode_batch, words))
    case = f"{q}, {m}, {ell}, {delta} at {ebn0_db} dB: Chase, {flips} flips"
    yield Figure(case, f"its {2**flips} hard decodings", our_time / count, their_time / count, 1 / 1.5)


def channel() -> Iterator[Figure]:
    code = extended_bch()
    words = code.encoder().encode_batch(random_messages(code, 4 * WORDS))
    random = np.random.RandomState(0)
    times = fastest(
        partial(GaussianChannel(code, 3).transmit_batch, words), partial(random.standard_normal, words.size)
    )
    ours, theirs = np.array(times) / words.size
    yield Figure("the Gaussian channel, for a bit", "15 ns", ours, 15e-9, 1)
    yield Figure("the Gaussian channel, for a bit", "RandomState.standard_normal", ours, theirs, 1)


def tanner_code() -> Any:
    x = GF(2)["x"].gen()
    return QuasiCyclicCode(31, [[x ** (5**i * 2**j % 31) for j in range(5)] for i in range(3)]).dual_code()


def bch(q: int, n: int, delta: int) -> Any:
    return QuasiBCHCode(GF(q), n, 1, delta)


# Each published curve has its code, and the order that stands for maximum likelihood, or None for hard decisions.
CURVES = {
    "Golay (24,12) Code": (lambda: BlockLinearCode(sage.codes.GolayCode(GF(2))), 12),
    "BCH (31,16) Code": (partial(bch, 2, 31, 7), 15),
    "BCH (63,36) Code": (partial(bch, 2, 63, 11), 27),
    "BCH (63,45) Code": (partial(bch, 2, 63, 7), 18),
    "BCH (127,106) Code": (partial(bch, 2, 127, 7), 21),
    "RS(15,11), binary image (60,44)": (partial(bch, 16, 15, 5), 16),
    "RS(31,25), binary image (155,125)": (partial(bch, 32, 31, 7), 4),
    "Tanner (155,64) Code": (tanner_code, 4),
    "BCH (63,45,3)": (partial(bch, 2, 63, 7), None),
    "BCH (255,239,2)": (partial(bch, 2, 255, 5), None),
    "RS (255,239,8)": (partial(bch, 256, 255, 17), None),
}


def deviations(ours: float, our_errors: int, published: float, their_errors: int) -> float:
    """Return by how many standard deviations two rates differ, each of which rests on some wrong words."""
    return math.log(ours / published) / math.sqrt(1 / our_errors + 1 / their_errors)


def published(name: str) -> Iterator[str]:
    curves = json.loads((Path(__file__).parent / "published_curves.json").read_text())["curves"]
    (curve,) = (curve for curve in curves if curve["code"] == name)
    build, order = CURVES[name]
    code = build()
    decoder = code.decoder() if order is None else code.decoder("OrderedStatistics", order=order)
    theirs = [point for point in curve["points"] if point[1] >= RAREST_RATE]
    channels = [GaussianChannel(code, ebn0_db) for ebn0_db, *_ in theirs]
    result = simulate(decoder, channels, trials=10**7, max_errors=WORD_ERRORS, progress=False)
    gaps: dict[str, list[float]] = {"word": [], "bit": []}
    for point, (_, word_rate, bit_rate, errors) in zip(result, theirs):
        gaps["word"].append(deviations(point.word_error_rate, WORD_ERRORS, word_rate, errors))
        if bit_rate:
            gaps["bit"].append(deviations(point.bit_error_rate, WORD_ERRORS, bit_rate, errors))
    for kind, values in gaps.items():
        if values:
            line = f"{name}, {curve['decoder']}: {len(values)} {kind} error rates are {min(values):+.1f} to "
            line += f"{max(values):+.1f} standard deviations from the published ones"
            if order is not None:
                share = sum(point.likelier_answers for point in result) / (WORD_ERRORS * len(result))
                line += f"; {share:.1%} of the errors were likelier"
            yield marked(line, is_met=max(map(abs, values)) <= 3)


def ebn0_for(decoder: Any, rate: float) -> float:
    """Go up in steps of half a decibel until the word error rate is below ``rate``, and interpolate its logarithm."""
    ebn0_db = 2.0
    before = 1.0
    while True:
        noise = GaussianChannel(decoder.code(), ebn0_db)
        after = simulate(decoder, noise, trials=10**6, max_errors=WORD_ERRORS, progress=False)[0].word_error_rate
        if after < rate:
            return ebn0_db - 0.5 * math.log(rate / after) / math.log(before / after)
        before = after
        ebn0_db += 0.5


def gains() -> Iterator[str]:
    code = QuasiBCHCode(GF(2), 21, 3, 7)
    hard = ebn0_for(code.decoder(), 1e-3)
    yield f"2, 21, 3, 7: hard decisions lose one word in 1000 at {hard:.2f} dB"
    for name in "GeneralizedMinimumDistance", "Chase", "OrderedStatistics":
        decoder = code.decoder(name)
        soft = ebn0_for(decoder, 1e-3)
        yield f"{str(decoder).partition(' for ')[0]}: at {soft:.2f} dB, a gain of {hard - soft:.2f} dB"


BENCHMARKS = [
    partial(in_units, 2, 0.001),
    partial(in_units, 4, 0.005),
    partial(beside_every_pattern, 2, 50),
    partial(beside_every_pattern, 4, 2),
    partial(beside_sionna, 2, 100),
    partial(beside_sionna, 4, 1),
    partial(chase, (2, 21, 3, 7), 5, 4),
    partial(chase, (2, 255, 1, 9), 5, 4),
    partial(chase, (256, 255, 1, 17), 6, 8),
    partial(chase, (256, 255, 1, 17), 6, 4),
    partial(chase, (64, 63, 3, 13), 6, 6, "Collaborative"),
    channel,
]
PUBLISHED = [partial(published, name) for name in CURVES]
GAINS = [gains]
