"""Decoding and encoding against Sage, libfec, bchlib and galois. Each peer gets the same words."""

import ctypes
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import bchlib
import galois
import numpy as np

from sage_qbch import BlockErrorChannel, simulate
from sage_qbch.arrays.symbols import symbols

from .measure import GF, Figure, PeerMissing, Sample, agree, fastest, sage

GRS_DECODERS = ("KeyEquationSyndrome", "Gao", "BerlekampWelch")


def repeated(peer: str, rows: int) -> str:
    """Return the name of a peer that decodes one of our words as several rows."""
    return f"{peer} x {rows}" if rows > 1 else peer


def sage_decoders(sample: Sample, names: tuple) -> Iterator[tuple[str, Any]]:
    """Yield calls that decode the first word of the sample with Sage, once their answers are checked."""
    field = GF(sample.q**sample.ell if sample.is_image else sample.q)
    n = sage.ZZ(sample.m)
    if field.order() == 2:
        code = sage.codes.BCHCode(field, n, sample.delta)
    else:
        points = [field.gen() ** j for j in range(n)]
        code = sage.codes.GeneralizedReedSolomonCode(points, n - sample.delta + 1)
    rows = list(map(symbols(field).vector, sample.rows(sample.received[:1])))
    for name in names:
        call = partial(lambda decoder: list(map(decoder.decode_to_code, rows)), code.decoder(name))
        agree([symbols(field).integers(row.list()) for row in call()], sample.rows(sample.sent[:1]))
        peer = "Sage BCH" if field.order() == 2 else f"Sage {name}"
        yield repeated(peer, len(rows)), call


@cache
def unit() -> Callable[[], Any]:
    """Return the unit of time: a call that decodes one RS(255, 223) word with Sage's fastest GRS decoder."""
    calls = list(dict(sage_decoders(Sample(256, 255, 1, 33, count=1), GRS_DECODERS)).values())
    return calls[int(np.argmin(fastest(*calls, seconds=0)))]


def one_word(parameters: tuple, target: float, names: tuple, decoder: str = "InterleavedRS") -> Iterator[Figure]:
    sample = Sample(*parameters, count=1)
    field = symbols(GF(sample.q))
    ours = partial(sample.code.decode_to_code, field.vector(sample.received[0]), decoder)
    agree(field.integers(ours().list()), sample.sent[0])
    peers = dict(sage_decoders(sample, names))
    call = "decode_to_code" if decoder == "InterleavedRS" else decoder
    repeats = 20  # one call would run on caches that the peer has just emptied
    mine, *theirs = fastest(lambda: [ours() for _ in range(repeats)], *peers.values())
    least, peer = min(zip(theirs, peers))
    yield Figure(f"{sample.name}: {call}", peer, mine / repeats, least, target)


@cache
def libfec() -> Any:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(__file__).with_name("libfec_loops.c")
        library = Path(folder, "loops.so")
        build = subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library, "-lfec"], capture_output=True)
        if build.returncode:
            raise PeerMissing("libfec is missing; on Debian, apt-get install libfec-dev")
        return ctypes.CDLL(str(library))


def through_libfec(function: Any, highest_first: np.ndarray, k: int = 223) -> np.ndarray:
    words = highest_first.astype(np.uint8, order="C")
    function(ctypes.c_void_p(words.ctypes.data), ctypes.c_long(len(words)), words.shape[1], k)
    return words


def batch_figure(sample: Sample, case: str, ours: Any, peer: str, theirs: Any, target: float) -> Figure:
    times = [seconds / len(sample.sent) for seconds in fastest(ours, theirs)]
    rows = len(sample.rows(sample.sent[:1]))
    return Figure(f"{sample.name}: {case}", repeated(peer, rows), *times, target)


def against_libfec(parameters: tuple, target: float, encoding_target: float = 15) -> Iterator[Figure]:
    sample = Sample(*parameters, count=1000)
    received = sample.rows(sample.received)[:, ::-1].astype(np.uint8, order="C")
    sent = sample.rows(sample.sent)[:, ::-1].astype(np.uint8, order="C")
    ours = partial(sample.code.decoder().decode_batch, sample.received)
    theirs = partial(through_libfec, libfec().decode_words, received)
    agree(sample.rows(ours()[0])[:, ::-1], theirs(), sent)
    yield batch_figure(sample, "decode_batch", ours, "libfec", theirs, target)
    if sample.is_image:
        return

    sent[:, 223:] = 0
    encode = partial(sample.code.encoder().encode_batch, sample.messages)
    their_encode = partial(through_libfec, libfec().encode_words, sent)
    agree(sample.rows(encode())[:, ::-1], their_encode())
    yield batch_figure(sample, "encode_batch", encode, "libfec", their_encode, encoding_target)
    if sample.ell == 1:
        return

    further = Sample(*parameters, count=1000, errors=25)
    together = partial(further.code.decoder("Collaborative").decode_batch, further.received)
    agree(together()[0], further.sent)
    yield batch_figure(sample, "Collaborative, 25 errors", together, "libfec at 16 errors", theirs, 60)

    channels = [BlockErrorChannel(sample.code.ambient_space(), sample.ell, 16)]
    words = np.tile(sample.received, (50, 1))
    simulation = partial(simulate, sample.code.decoder(), channels, trials=len(words), progress=False)
    agree(simulation()[0].word_error_rate, 0)
    times = fastest(simulation, partial(sample.code.decoder().decode_batch, words))
    yield Figure(f"{sample.name}: simulate", "decode_batch", *(seconds / len(words) for seconds in times), 0.5)


def against_bchlib() -> Iterator[Figure]:
    # bchlib takes whole bytes, so the words are shortened to 102 bytes and 195 check bits.
    sample = Sample(2, 1023, 3, 41, count=1000, used=1011)
    peer = bchlib.BCH(20, prim_poly=0x46F)

    def as_bytes(words: np.ndarray) -> list[tuple[bytes, bytes]]:
        return [(bytes(row[:102]), bytes(row[102:])) for row in np.packbits(sample.rows(words)[:, 1010::-1], axis=1)]

    received = as_bytes(sample.received)

    def theirs() -> list:
        words = [(bytearray(data), bytearray(checks)) for data, checks in received]
        for data, checks in words:
            peer.decode(data, checks)
            peer.correct(data, checks)
        return words

    ours = partial(sample.code.decoder().decode_batch, sample.received)
    agree(True, as_bytes(ours()[0]) == theirs() == as_bytes(sample.sent))
    yield batch_figure(sample, "decode_batch", ours, "bchlib", theirs, 6)


def against_galois() -> Iterator[Figure]:
    sample = Sample(3, 242, 5, 25, count=200)
    field = galois.GF(243)
    peer = galois.ReedSolomon(242, 218, field=field)
    theirs = partial(peer.decode, field(sample.rows(sample.received)[:, ::-1].copy()), output="codeword")
    ours = partial(sample.code.decoder().decode_batch, sample.received)
    agree(sample.rows(ours()[0]), np.array(theirs())[:, ::-1], sample.rows(sample.sent))
    yield batch_figure(sample, "decode_batch", ours, "galois", theirs, 100)


WORDS = [
    partial(one_word, (2, 255, 8, 33), 100, GRS_DECODERS),
    partial(one_word, (256, 255, 4, 33), 500, GRS_DECODERS),
    partial(one_word, (2, 1023, 3, 41), 500, ("UnderlyingGRS",)),
    partial(one_word, (3, 242, 5, 25), 15, GRS_DECODERS),
    partial(one_word, (2, 255, 8, 33), 100, ("BerlekampWelch",), "WelchBerlekamp"),
]
BATCHES = [
    partial(against_libfec, (256, 255, 1, 33), 120),
    partial(against_libfec, (256, 255, 4, 33), 15),
    partial(against_libfec, (2, 255, 8, 33), 10),
    against_bchlib,
    against_galois,
]
