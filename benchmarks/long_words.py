"""Reed-Solomon words of rate 1/2, as arrays, with as many errors as can be corrected."""

import ctypes
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from sage_qbch.arrays.arithmetic import arithmetic
from sage_qbch.kernel.noise import Noise, stream

from .decoding import libfec
from .measure import GF, Figure, Sample, agree, fastest


def of_half_rate(q: int, m: int) -> Sample:
    return Sample(q, m, 1, (m + 1) // 2 + 1, count=1)


def decoding(sample: Sample, with_erasures: bool = False) -> Callable[[], Any]:
    """With erasures, half of the checks go to them."""
    call = partial(sample.code.decoder().decode_batch, sample.received)
    if with_erasures:
        errors = (sample.delta - 1) // 4
        noise = Noise(sample.q, sample.m, 1, (errors, errors), (2 * errors, 2 * errors)).draw(stream([2]), 1)
        received = np.where(noise.erased, 0, arithmetic(GF(sample.q)).add(sample.sent, noise.errors))
        call = partial(sample.code.decoder("ErrorErasure").decode_batch, received, noise.erased)
    agree(call()[0], sample.sent)
    return call


def the_longest() -> Iterator[Figure]:
    sample = of_half_rate(2**16, 65535)
    decode, encode = fastest(decoding(sample), partial(sample.code.encoder().encode_batch, sample.messages))
    yield Figure("RS(65535, 32767): decode", "the time allowed", decode, 0.4, 1)
    yield Figure("RS(65535, 32767): encode", "the time allowed", encode, 0.1, 1)


def beside_libfec() -> Iterator[Figure]:
    bits = 14
    sample = of_half_rate(2**bits, 2**bits - 1)
    modulus = sum(int(c) << i for i, c in enumerate(GF(2**bits).modulus()))
    library = libfec()
    library.long_code.restype = ctypes.c_void_p
    codec = ctypes.c_void_p(library.long_code(bits, modulus, sample.delta - 1))

    def theirs() -> np.ndarray:
        word = sample.received[0, ::-1].astype(np.uint32)
        library.decode_long_word(codec, ctypes.c_void_p(word.ctypes.data))
        return word[::-1]

    agree(theirs(), sample.sent[0])
    yield Figure("RS(16383, 8191): decode", "libfec's integer codec", *fastest(decoding(sample), theirs), 30)


def growth(short: tuple[int, int], long: tuple[int, int]) -> Iterator[Figure]:
    samples = of_half_rate(*short), of_half_rate(*long)
    for with_erasures in False, True:
        first, second = fastest(*(decoding(sample, with_erasures) for sample in samples))
        case = f"length {long[1]} over GF({long[0]})" + ", erasures" * with_erasures
        yield Figure(case, f"50 words of length {short[1]}", second, 50 * first, 1)


BENCHMARKS = [
    the_longest,
    beside_libfec,
    partial(growth, (2**8, 255), (2**12, 4095)),
    partial(growth, (2**10, 1023), (2**14, 16383)),
    partial(growth, (2**12, 4095), (2**16, 65535)),
    partial(growth, (2**16, 65535), (2**20, 2**20 - 1)),
    partial(growth, (65537, 1024), (65537, 16384)),
    partial(growth, (65537, 4096), (65537, 65536)),
]
