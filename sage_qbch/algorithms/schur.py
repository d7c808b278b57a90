"""The span of the componentwise products of the words of two codes."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..arrays.arithmetic import ArrayMap
from ..kernel.noise import stream, uniform_symbols
from .encoding.systematic import DenseSystematic, Systematic

_SPARE_SAMPLES = 32
_ENTRIES_AT_ONCE = 2**24


def schur_product(
    first: Systematic, second: Systematic, generators: np.ndarray, shift: ArrayMap | None, report: Callable[[int], None]
) -> Systematic:
    """``generators`` span the first code, with their images under a ``shift`` that keeps both codes and the product.

    Products of random words nearly always span it all. Each product of a generator and a basis word is then checked,
    which costs far less than to eliminate them all, and so the result is exact.
    """
    gf = first.gf
    random = stream([0])
    count = min(first.length, first.dimension * second.dimension) + _SPARE_SAMPLES
    bases = first.generator(), second.generator()
    factors = [gf.matmul(uniform_symbols(random, gf.order, (count, len(basis))), basis) for basis in bases]
    span = DenseSystematic(gf, gf.multiply(*factors))

    def has_grown_by(words: np.ndarray) -> bool:
        nonlocal span
        missing = words[~span.are_codewords(words)]
        if len(missing):
            span = DenseSystematic(gf, np.vstack([span.generator(), missing]))
        return len(missing) > 0

    for products in _products(first, generators, bases[-1], report):
        if not span.redundancy:
            break
        has_grown_by(products)
    while shift and has_grown_by(shift(span.generator())):
        pass
    return span


def _products(
    code: Systematic, generators: np.ndarray, basis: np.ndarray, report: Callable[[int], None]
) -> Iterator[np.ndarray]:
    step = _ENTRIES_AT_ONCE // max(basis.size, 1) + 1
    multiply = np.bitwise_and if code.gf.order == 2 else code.gf.multiply
    for start in range(0, len(generators), step):
        some = generators[start : start + step]
        yield multiply(some[:, None], basis).reshape(-1, code.length)
        report(len(some))
