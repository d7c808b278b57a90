"""Products of polynomials, and of matrices of them, with the coefficients along the last axis.

Short or sparse ones are multiplied term by term. Long ones go through the additive transform in characteristic 2, where
the field has enough points, and otherwise through Kronecker's substitution, as products of integers.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce

import gmpy2
import numpy as np

from ..support.integers import ceiling_quotient
from .arithmetic import Arithmetic

# These times were measured on products of 2^8 to 2^16 terms.
_LIMB_NANOSECONDS = 60  # for each limb that passes through a product of integers
_TERMS_TO_START_PACKING = 300  # the fixed cost of a product of integers, in coefficients
_TERMS_TO_START_A_ROW = 32  # that of each row of a product term by term
_NANOSECONDS_TO_START_A_TRANSFORM = 10_000
_MOST_PEELED = 64  # terms past a power of 2, which do not pay for a transform of twice the size
_LIMB_BITS = 32
_LIMB = np.dtype("<u4")

_Method = Callable[[Arithmetic, np.ndarray, np.ndarray], np.ndarray]


def product(gf: Arithmetic, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Multiply two polynomials in the cheapest way. Term by term, the zeros of the first cost nothing."""
    steps = np.count_nonzero(a) * (len(b) + _TERMS_TO_START_A_ROW)
    steps_if_swapped = np.count_nonzero(b) * (len(a) + _TERMS_TO_START_A_ROW)
    if steps_if_swapped < steps:
        a, b = b, a
        steps = steps_if_swapped
    direct = steps * gf.nanoseconds
    if direct <= _NANOSECONDS_TO_START_A_TRANSFORM or direct <= long_product_nanoseconds(gf, len(a), len(b)):
        return gf.convolve(a[None, :, None], b[None, :, None, None]).ravel()
    return matrix_product(gf, a[None, None], b[None, None]).ravel()


def matrix_product(gf: Arithmetic, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Multiply two matrices of polynomials, ``(rows, columns, terms)``, which have at least one term."""
    shorter, longer = sorted((a.shape[2], b.shape[2]))
    nanoseconds: dict[_Method, float] = {
        _term_by_term: shorter * (longer + _TERMS_TO_START_A_ROW) * gf.nanoseconds,
        _by_transform: _transform_nanoseconds(gf, shorter, longer),
        _by_kronecker: _kronecker_nanoseconds(gf, shorter + longer),
    }
    return min(nanoseconds, key=nanoseconds.__getitem__)(gf, a, b)


def long_product_nanoseconds(gf: Arithmetic, first: int, second: int) -> float:
    """Return the cost of a product of polynomials with so many terms, by the better of the two fast methods."""
    return min(_kronecker_nanoseconds(gf, first + second), _transform_nanoseconds(gf, first, second))


def _term_by_term(gf: Arithmetic, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    shape = len(a), len(b), b.shape[1]
    factors = (np.broadcast_to(f, (*shape, f.shape[-1])).reshape(math.prod(shape), -1) for f in (a[:, :, None], b))
    shorter, longer = sorted(factors, key=np.size)
    products = gf.convolve(shorter[..., None], longer[..., None, None]).reshape(*shape, -1)
    return reduce(gf.add, products.swapaxes(0, 1))


# The additive transform


def additive_fft_nanoseconds(gf: Arithmetic, size: int) -> float:
    """Return the cost of one transform on ``size`` points."""
    if gf.p != 2 or not gf.is_compiled:
        return math.inf
    return _NANOSECONDS_TO_START_A_TRANSFORM + size * math.log2(size) * (0.6 + 1.5 * gf.nanoseconds)


def _transform_nanoseconds(gf: Arithmetic, first: int, second: int) -> float:
    size = min(1 << (first + second - 2).bit_length(), gf.order)
    pieces = 1
    if first + second - 1 > size:
        pieces = ceiling_quotient(2 * first, size) * ceiling_quotient(2 * second, size)
    return 3 * pieces * additive_fft_nanoseconds(gf, size)


def _by_transform(gf: Arithmetic, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    shorter, longer = sorted((a.shape[2], b.shape[2]))
    terms = shorter + longer - 1
    bits = (terms - 1).bit_length()
    excess = terms - 2**bits // 2
    if excess <= min(_MOST_PEELED, longer // 8):
        return _in_two_pieces(gf, a, b, longer - excess)
    if 2**bits > gf.order:
        return _in_two_pieces(gf, a, b, longer // 2)
    left, right = (gf.additive_fft(np.moveaxis(f, 2, 0), bits).transpose(1, 2, 0) for f in (a, b))
    values = reduce(gf.add, (gf.multiply(left[:, i, None], right[i]) for i in range(len(b))))
    return np.moveaxis(gf.additive_fft(np.moveaxis(values, 2, 0), bits, inverse=True)[:terms], 0, 2)


def _in_two_pieces(gf: Arithmetic, a: np.ndarray, b: np.ndarray, cut: int) -> np.ndarray:
    """Cut the longer factor at a degree."""
    if a.shape[2] < b.shape[2]:
        return _in_two_pieces(gf, b.swapaxes(0, 1), a.swapaxes(0, 1), cut).swapaxes(0, 1)
    low, high = matrix_product(gf, a[..., :cut], b), matrix_product(gf, a[..., cut:], b)
    total = gf.zeros(*low.shape[:2], cut + high.shape[2])
    total[..., : low.shape[2]] = low
    total[..., cut:] = gf.add(total[..., cut:], high)
    return total


# Kronecker's substitution


def _kronecker_nanoseconds(gf: Arithmetic, terms: int) -> float:
    if not gf.is_compiled:
        return math.inf
    limbs = (2 * gf.degree - 1) * ((gf.p**2).bit_length() // _LIMB_BITS + 1)
    return (terms + _TERMS_TO_START_PACKING) * limbs * _LIMB_NANOSECONDS


def _by_kronecker(gf: Arithmetic, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Give each digit of each coefficient a *slot* of some limbs in one long integer, so wide that no sum carries."""
    slots = 2 * gf.degree - 1  # the digits of a product of two elements, before it is reduced
    largest_sum = len(b) * min(a.shape[2], b.shape[2]) * gf.degree * (gf.p - 1) ** 2
    limbs = largest_sum.bit_length() // _LIMB_BITS + 1
    rows, columns = ([[_packed(gf, f, slots, limbs) for f in line] for line in m] for m in (a, b.swapaxes(0, 1)))
    sums = (sum(x * y for x, y in zip(row, column)) for row in rows for column in columns)

    size = (a.shape[2] + b.shape[2] - 1) * slots * limbs * _LIMB.itemsize
    pieces = np.frombuffer(b"".join(int(each).to_bytes(size, "little") for each in sums), dtype=_LIMB)
    if gf.p < 2**_LIMB_BITS:
        pieces = pieces % np.uint32(gf.p)
    # In the field, limb i of slot j stands for 2^(32 i) x^j.
    limb_values = [pow(2, _LIMB_BITS * i, gf.p) for i in range(limbs)]
    values = gf.multiply(gf.powers_of_x[:slots, None], limb_values)
    by_coefficient = gf.array(pieces).reshape(-1, slots * limbs)
    return gf.matmul(by_coefficient, values.reshape(-1, 1)).reshape(len(rows), len(columns), -1)


def _packed(gf: Arithmetic, coefficients: np.ndarray, slots: int, limbs: int) -> gmpy2.mpz:
    spread = np.zeros((len(coefficients), slots, limbs), dtype=_LIMB)
    spread[:, : gf.degree, 0] = gf.digits(coefficients)
    if gf.p >= 2**_LIMB_BITS:  # then the field is prime, and its one digit takes two limbs
        spread[:, 0, 1] = coefficients >> np.uint64(_LIMB_BITS)
    return gmpy2.mpz(int.from_bytes(spread.tobytes(), "little"))
