"""Checks on arguments, and the limits that they enforce."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable
from typing import Any

import numpy as np
from sage.categories.rings import Rings
from sage.structure.element import parent

from .compat import GF, ZZ
from .hints import Field, Ring

LONGEST_CODE = 2**24
LARGEST_DEGREE = 512
LARGEST_MATRIX = 2**28


def refusal(message: str) -> ValueError:
    """Return the error for work that costs too much. It is marked, so that no caller takes it for a failed word."""
    error = ValueError(message)
    vars(error)["is_refusal"] = True
    return error


def is_refusal(error: BaseException) -> bool:
    return getattr(error, "is_refusal", False)


def check_integer(value: Any, name: str, least: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def check_erasures(number_erasures: Any, most: int) -> int:
    erased = check_integer(number_erasures, "number_erasures", 0)
    if erased > most:
        raise ValueError(f"number_erasures must be at most {most}, not {erased}")
    return erased


def why_not_over(ring: Any) -> str:
    """Say why no matrix or linear code may lie over a ring, which is given as itself or by its name."""
    return (
        f"{ring} is not a field, and the field of the same size has other sums and products, so it would give another "
        "code. Over rings, the package has only ReedSolomonCodeOverRing"
    )


def is_finite_ring(ring: Ring) -> bool:
    """Tell whether this is a ring such as Z/4 or a Galois ring, which could be mistaken for a finite field."""
    if isinstance(ring, Field) or ring not in Rings().Commutative():
        return False
    is_truncated = hasattr(ring, "is_fixed_mod") and ring.is_fixed_mod()  # Sage calls these p-adic rings infinite
    return (is_truncated or ring.is_finite()) and not ring.is_field()


def check_field(field: Field, name: str) -> Field:
    if is_finite_ring(field):
        raise TypeError(f"{name} must be a finite field: {why_not_over(field)}")
    if not isinstance(field, Field):
        is_quotient = hasattr(field, "modulus") and field.is_finite()
        advice = ". Build it as GF(q, 'b', modulus=f), since Sage takes this one for a ring" if is_quotient else ""
        raise TypeError(f"{name} must be a finite field such as GF(2), not {field!r}{advice}")
    return field


def conjugation_exponent(field: Field, hermitian: Any) -> int:
    """Return the power to which an inner product raises its second word: 1, or the square root of the field's order."""
    if hermitian not in (False, True):
        raise TypeError(f"hermitian must be True or False, not {hermitian!r}")
    if not hermitian:
        return 1
    if field.degree() % 2:
        raise ValueError(f"the Hermitian product needs a field whose order is a square, unlike GF({field.order()})")
    return int(field.characteristic() ** (field.degree() // 2))


def check_probability(value: Any, name: str) -> float:
    if not 0 <= check_real(value, name) <= 1:
        raise ValueError(f"{name} must be between 0 and 1, not {value}")
    return float(value)


def check_order(field: Any, name: str) -> Field:
    """Return a field, given as itself or by its order."""
    if isinstance(field, (int, np.integer)) or parent(field) is ZZ:
        return GF(ZZ(field))
    return check_field(field, name)


def check_length(blocks: int, block_size: int) -> None:
    if blocks * block_size > LONGEST_CODE:
        raise ValueError(f"the length {blocks} * {block_size} is past the limit of 2^24 symbols")


def check_degree(degree: int) -> None:
    if degree > LARGEST_DEGREE:
        raise ValueError(
            f"the splitting field has degree {degree} over the prime field, past the limit of {LARGEST_DEGREE}"
        )


def check_dense(
    field: Field,
    rows: int,
    columns: int,
    way_out: str = "Encoding, membership and algebraic decoders work without one",
) -> None:
    """Refuse a matrix that would take several gigabytes to build."""
    # Past 2^16 elements, every entry is an object of its own.
    limit = LARGEST_MATRIX if field.order() <= 2**16 else LARGEST_MATRIX // 8
    if rows * columns > limit:
        raise refusal(
            f"a dense {rows} x {columns} matrix is too large for memory: the limit is 2^{limit.bit_length() - 1} "
            f"entries. {way_out}"
        )


def check_real(value: Any, name: str) -> float:
    try:
        if not isinstance(value, (str, bytes)):
            return float(value)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"{name} must be a real number, not {value!r}")


def check_seconds(time_limit: Any) -> float | None:
    if time_limit is None:
        return None
    seconds = check_real(time_limit, "time_limit")
    if seconds < 0 or math.isnan(seconds):
        raise ValueError(f"time_limit must be a number of seconds that is not negative, not {time_limit}")
    return seconds


def check_metric(metric: Any) -> str:
    if metric not in ("hamming", "block"):
        raise ValueError(f'metric must be "hamming" or "block", not {metric!r}')
    return metric


def check_positions(positions: Any, size: int, name: str) -> np.ndarray:
    """Return a flag for each of ``size`` places, given one of them or any collection."""
    is_collection = isinstance(positions, Iterable) and not isinstance(positions, (str, bytes))
    given = positions if is_collection else [positions]
    flags = np.zeros(size, dtype=bool)
    for position in given:
        if isinstance(position, (bool, np.bool_)):
            raise TypeError(f"{name} must hold positions, not flags such as {position}")
        if not 0 <= check_integer(position, f"each of {name}") < size:
            raise ValueError(f"{name} has {position}, but the positions run from 0 to {size - 1}")
        flags[position] = True
    return flags
