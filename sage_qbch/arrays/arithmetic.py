"""Arithmetic and linear algebra on arrays of symbols, on the kernel where it covers the field.

A *symbol* is the integer whose digits in base ``p`` are the coordinates of an element. Throughout the package, ``gf``
is the :class:`Arithmetic` of the field at hand.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np

from ..kernel.field import kernel_field, to_digits
from ..kernel.runtime import LARGEST_TABULATED_FIELD, VECTOR_BACKENDS, backend, module_for, native
from ..support.hints import Field
from .sage_arithmetic import SageField
from .symbols import symbols

_ADD, _SUBTRACT, _MULTIPLY, _DIVIDE, _POWER = range(5)
_SHORT_ROW = 8  # the kernel multiplies faster by the transpose than by rows shorter than this
_SIDE_WORTH_A_TABLE = 64  # of the matrices in a product
_SHORT_AXIS = 16  # along which NumPy is slow to reduce a large array
_LARGE_ARRAY = 2**12

ArrayMap = Callable[[np.ndarray], np.ndarray]


class WeakPopovForm(NamedTuple):
    """A matrix of polynomials whose rows have distinct pivots. A row of zeros has the pivot -1."""

    rows: np.ndarray
    pivots: np.ndarray
    degrees: np.ndarray


def arithmetic(field: Field) -> Arithmetic:
    """Return the arithmetic of a field, on the backend that is in force."""
    return _arithmetic(field, backend(int(field.order())))


class Arithmetic:
    """Arrays broadcast as in NumPy, and none is changed. Unless ``backend`` is ``"sage"``, any thread may compute."""

    def __init__(self, field: Field, backend: str) -> None:
        self.symbols = symbols(field)
        self.order = self.symbols.order
        self.p = self.symbols.p
        self.degree = self.symbols.degree
        self.dtype = self.symbols.dtype
        self.backend = backend
        self.is_compiled = backend != "sage"
        self.is_tabulated = self.order <= LARGEST_TABULATED_FIELD
        self.powers_of_x = self.symbols.integers([field.gen() ** i for i in range(2 * self.degree)])
        self.raw: Any = self._kernel_field() if self.is_compiled else SageField(self.symbols)

    def _kernel_field(self) -> Any:
        """Define the field for the kernel: by how a primitive element multiplies, or by the modulus if it is large."""
        field = self.symbols.field
        if self.is_tabulated:
            primitive = field.multiplicative_generator()
            self.primitive = self.symbols.integer(primitive)
            relations = [self.symbols.integer(primitive * field.gen() ** i) for i in range(self.degree)]
        else:
            relations = [int(self.powers_of_x[self.degree])]
        has_vectors = self.backend in VECTOR_BACKENDS
        return kernel_field(self.p, self.degree, tuple(relations), has_vectors)

    def __reduce__(self) -> tuple:
        return arithmetic, (self.symbols.field,)

    @property
    def _is_vectorised(self) -> bool:
        if self.backend not in VECTOR_BACKENDS:
            return False
        if self.degree == 1:
            return self.p < 2**15
        return self.p == 2 and self.order <= 256

    @property
    def nanoseconds(self) -> float:
        """About what one product and sum takes in a long run. Only choices between methods depend on it."""
        if not self.is_compiled:
            return 500
        if self._is_vectorised:
            return 0.1
        if self.p == 2 and self.order <= 2**16 and self.backend in VECTOR_BACKENDS:
            return 0.2
        if self.is_tabulated:
            return 0.5 if self.degree == 1 else 1.5
        if self.p == 2 or self.degree == 1:
            return 3
        return 15 * self.degree

    @property
    def entry_bytes(self) -> int:
        """About what each entry of a :meth:`linear_map` takes."""
        if self.order == 2:
            return 1
        if self.is_tabulated:
            return 4
        return 4 * self.degree + 8

    def threads(self, wanted: int) -> int:
        """Return how many threads may compute. Sage's arithmetic runs only in the main one."""
        return wanted if self.is_compiled else 1

    def array(self, values: Any) -> np.ndarray:
        return np.asarray(values, dtype=self.dtype)

    def zeros(self, *shape: int) -> np.ndarray:
        return np.zeros(shape, dtype=self.dtype)

    def identity(self, size: int) -> np.ndarray:
        return np.eye(size, dtype=np.uint8).astype(self.dtype, copy=False)

    def _each(self, operation: int, a: Any, b: Any) -> np.ndarray:
        return self.array(self.raw.elementwise(operation, self.array(a), self.array(b)))

    def add(self, a: Any, b: Any) -> np.ndarray:
        if self.p == 2:
            return self.array(self.array(a) ^ self.array(b))
        return self._each(_ADD, a, b)

    def subtract(self, a: Any, b: Any) -> np.ndarray:
        if self.p == 2:
            return self.add(a, b)
        return self._each(_SUBTRACT, a, b)

    def negative(self, a: Any) -> np.ndarray:
        return self.subtract(0, a)

    def multiply(self, a: Any, b: Any) -> np.ndarray:
        return self._each(_MULTIPLY, a, b)

    def divide(self, a: Any, b: Any) -> np.ndarray:
        """Where ``b`` is zero, so is the result."""
        return self._each(_DIVIDE, a, b)

    def power(self, a: Any, exponents: Any) -> np.ndarray:
        """The exponents are an integer that is not negative, or an array of them."""
        # A positive exponent must stay positive as it is reduced, for the sake of the powers of zero.
        units = self.order - 1
        if not isinstance(exponents, np.ndarray):
            if exponents:
                exponents = (exponents - 1) % units + 1
        elif self.order < 2**63:
            exponents = np.where(exponents == 0, exponents, (exponents - 1) % units + 1)
        return self._each(_POWER, a, exponents)

    def powers(self, base: Any, count: int) -> np.ndarray:
        """Return the first powers of each element of ``base``, along a new last axis."""
        step = self.array(base)[..., None]
        powers = np.ones(step.shape, dtype=self.dtype)
        while powers.shape[-1] < count:
            missing = count - powers.shape[-1]
            higher = self.multiply(powers[..., :missing], step)
            powers = np.concatenate([powers, higher], axis=-1)
            step = self.multiply(step, step)
        return powers[..., :count]

    def total(self, a: np.ndarray) -> np.ndarray:
        """Sum along the last axis."""
        if self.p == 2 and a.shape[-1]:
            return self.array(np.bitwise_xor.reduce(a, axis=-1))
        ones = np.ones((a.shape[-1], 1), dtype=self.dtype)
        return self.matmul(a[..., None, :], ones)[..., 0, 0]

    def matmul(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Multiply the matrices in the last two axes."""
        columns = b.shape[-1]
        if b.ndim == 2 and a.ndim != 2:
            return self.matmul(as_rows(a), b).reshape(*a.shape[:-1], columns)
        rows = a.shape[-2]
        if columns < min(rows, _SHORT_ROW):
            transpose = self.matmul(b.swapaxes(-1, -2), a.swapaxes(-1, -2))
            return transpose.swapaxes(-1, -2)
        if a.ndim == b.ndim == 2 and min(*a.shape, columns) >= _SIDE_WORTH_A_TABLE:
            return self.linear_map(b)(a)
        batch = np.broadcast_shapes(a.shape[:-2], b.shape[:-2])
        products = self.raw.products(_as_stack(a, batch), _as_stack(b, batch))
        return self.array(products).reshape(*batch, rows, columns)

    def _along_last_axis(self, function: ArrayMap) -> ArrayMap:
        def apply(vectors: np.ndarray) -> np.ndarray:
            images = self.array(function(as_rows(vectors)))
            return images.reshape(*vectors.shape[:-1], images.shape[1])

        return apply

    def linear_map(self, matrix: np.ndarray) -> ArrayMap:
        """Prepare the product of many vectors with a matrix. Short vectors meet its first rows."""
        return self._along_last_axis(self.raw.linear_map(self.array(matrix)))

    def evaluation(self, points: np.ndarray, terms: int) -> ArrayMap:
        """Prepare the map from at most ``terms`` coefficients to the values at some points."""
        return self._along_last_axis(self.raw.evaluation(points, terms))

    def power_sums(self, points: np.ndarray, count: int) -> ArrayMap:
        """Prepare the map from ``v`` to the sums of ``v[j] points[j]^i``, for ``i < count``."""
        return self._along_last_axis(self.raw.power_sums(points, count))

    def echelons(self, matrices: np.ndarray, eligible: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Return reduced echelon forms, and the pivot of each row or -1. Only the first columns may be ``eligible``."""
        if eligible is None:
            eligible = matrices.shape[2]
        if self._packs(*matrices.shape[1:]):
            return native.packed_echelons(self.raw, matrices, eligible)
        forms, pivots = self.raw.echelons(matrices, eligible)
        return self.array(forms), pivots

    def _packs(self, rows: int, columns: int) -> bool:
        """Tell whether ``packed.h`` covers the field, and the matrix is large enough to pay for its tables."""
        if not self.is_compiled or self.order > 256 or self.p > 13:
            return False
        if self.order == 2:
            return rows >= 8
        if self._is_vectorised:
            fewest_rows = 2 * self.order
            fewest_columns = 128 * self.degree
        else:
            fewest_rows = self.order // 2
            fewest_columns = 32 * self.degree
        return rows >= max(fewest_rows, 32) and columns >= fewest_columns

    def echelon_nanoseconds(self, rows: int, columns: int) -> float:
        """Return about what the echelon form of a wide matrix takes."""
        each = self.nanoseconds
        if self._packs(rows, columns):
            each = 0.0005 if self.order == 2 else 0.002 * math.log2(self.order) ** 2
        return rows**2 * columns * each

    def echelon(self, matrix: np.ndarray, eligible: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Return the rows of one reduced echelon form that have a pivot, and those pivots."""
        forms, pivots = self.echelons(matrix[None], eligible)
        has_pivot = pivots[0] >= 0
        if has_pivot.all():
            return forms[0], pivots[0]
        return forms[0, has_pivot], pivots[0, has_pivot]

    def inverses(self, matrices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the inverses of square matrices, and a flag for each that has one."""
        size = matrices.shape[-1]
        identities = np.broadcast_to(self.identity(size), matrices.shape)
        augmented = np.concatenate([matrices, identities], axis=2)
        forms, pivots = self.echelons(augmented, eligible=size)
        is_invertible = np.asarray((pivots >= 0).all(axis=1))
        return forms[:, :, size:], is_invertible

    def spanning(self, arrays: np.ndarray) -> np.ndarray:
        """Return the numbers of the first arrays that are independent."""
        vectors = arrays.reshape(len(arrays), math.prod(arrays.shape[1:]))
        _, pivots = self.echelon(vectors.T)
        return pivots

    def right_kernel(self, matrix: np.ndarray) -> np.ndarray:
        """Return a basis that is the identity on the columns without a pivot."""
        form, pivots = self.echelon(matrix)
        free = np.delete(np.arange(matrix.shape[1]), pivots)
        basis = self.zeros(len(free), matrix.shape[1])
        basis[np.arange(len(free)), free] = 1
        basis[:, pivots] = self.negative(form[:, free].T)
        return basis

    def convolve(self, a: np.ndarray, factors: np.ndarray) -> np.ndarray:
        """Multiply polynomials of vectors, ``(count, length, ell)``, from the left by polynomials of matrices.

        ``factors`` is ``(count or 1, terms, ell, ell)``.
        """
        return self.array(self.raw.convolutions(a, factors.transpose(0, 3, 1, 2)))

    def divide_by_monic(self, a: np.ndarray, lower: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Undo :meth:`convolve`, given all but the leading coefficients. Return quotients and remainders."""
        both = self.array(self.raw.divisions(a, lower.transpose(0, 3, 1, 2)))
        degree = lower.shape[1]
        return both[:, degree:], both[:, :degree]

    def additive_fft(self, columns: np.ndarray, bits: int, inverse: bool = False) -> np.ndarray:
        """Go from coefficients along the first axis to the values at the symbols below ``2^bits``, or back.

        It needs the kernel, and characteristic 2.
        """
        flat = columns.reshape(len(columns), -1)
        return self.array(self.raw.additive_fft(flat, bits, inverse)).reshape(-1, *columns.shape[1:])

    def weak_popov(self, matrix: np.ndarray, shifts: Sequence[int] | np.ndarray) -> WeakPopovForm:
        """Reduce a matrix of polynomials, ``(rows, columns, terms)``. Return it, its pivots and its shifted degrees.

        The pivot of a row is the first entry whose degree plus the shift of its column is largest.
        """
        shifts = np.array(shifts, dtype=np.int64)
        rows, columns, terms = matrix.shape
        is_used = (matrix != 0).any(axis=0)
        column_lengths = terms - is_used[:, ::-1].argmax(axis=1)
        # No step raises the largest shifted degree, but an entry with a small shift may grow up to it.
        most_terms = int((column_lengths + shifts).max() - shifts.min())
        padded = self.zeros(rows, columns, most_terms)
        padded[:, :, :terms] = matrix[:, :, :most_terms]
        reduced, pivots, degrees = self.raw.reduced(padded, shifts)
        return WeakPopovForm(self.array(reduced), pivots, degrees)

    def span(self, basis: np.ndarray) -> np.ndarray:
        """Return the combinations of ``basis`` over the prime field, indexed by their coefficients read as digits."""
        values = self.zeros(1)
        for multiples in self.multiply(basis[:, None], np.arange(self.p)):
            values = self.add(multiples[:, None], values).ravel()
        return values

    def for_kernel(self, array: np.ndarray) -> np.ndarray:
        """Return the array in the type and layout that compiled code reads."""
        return np.ascontiguousarray(array, dtype=module_for(self.order).ELEMENT)

    def digits(self, array: np.ndarray) -> np.ndarray:
        """Return the coordinates over the prime field, along a new last axis."""
        return to_digits(array, self.p, self.degree)


def as_rows(array: np.ndarray) -> np.ndarray:
    """Merge all axes but the last, also where one is empty."""
    return array.reshape(math.prod(array.shape[:-1]), array.shape[-1])


def _as_stack(matrices: np.ndarray, batch: tuple[int, ...]) -> np.ndarray:
    """Broadcast the axes before the last two to the shape ``batch``, and merge them."""
    size = matrices.shape[-2:]
    return np.broadcast_to(matrices, batch + size).reshape(math.prod(batch), *size)


def any_nonzero(array: np.ndarray, axis: int | tuple[int, ...] | None = -1) -> np.ndarray:
    """Do what ``array.any(axis)`` does, faster along a short last axis."""
    flags = array if array.dtype == bool else array != 0
    if axis == -1 and flags.size > _LARGE_ARRAY and flags.shape[-1] <= _SHORT_AXIS:
        nothing = np.zeros(flags.shape[:-1], dtype=bool)
        return reduce(np.logical_or, np.moveaxis(flags, -1, 0), nothing)
    return np.asarray(flags.any(axis=axis))


_arithmetic = lru_cache(maxsize=16)(Arithmetic)
