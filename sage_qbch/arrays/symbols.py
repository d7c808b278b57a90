"""Field elements: as users type them, and as the integers that arrays hold."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module import VectorSpace
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from ..kernel.field import to_digits
from ..kernel.noise import stream, uniform_symbols
from ..kernel.runtime import symbol_type
from ..support.checks import check_field, is_finite_ring, why_not_over
from ..support.compat import element_of, integer_of
from ..support.hints import Element, Field, Matrix, Polynomial, Ring, Vector
from .pari_objects import is_on_pari, protect, protect_field
from .sage_matrices import read_packed, write_packed

_FEW_ENTRIES = 2**10  # of a matrix, that are converted faster one by one
_KEPT_ELEMENTS = 2**16


class AmbiguousSymbolError(ValueError):
    """An integer could stand for two elements of an extension field."""


class _Table(dict):
    """Keeps the elements of a small field, and those of low degree in a large one."""

    def __init__(self, make: Callable[[int], Any]) -> None:
        self._make = make

    def __missing__(self, key: int) -> Any:
        value = self._make(key)
        if key < _KEPT_ELEMENTS:
            self[key] = value
        return value


def _maker(field: Field) -> Callable[[int], Element]:
    """Return the map from integers to elements that are safe to store."""
    make = element_of(field)
    if is_on_pari(field):
        return lambda number: protect(make(number))
    return make


class Symbols:
    """Converts between one finite field and Sage's integer representation of it."""

    def __init__(self, field: Field) -> None:
        self.field = protect_field(check_field(field, "the base field"))
        self.order = int(field.order())
        self.p = int(field.characteristic())
        self.degree = int(field.degree())
        self.dtype = symbol_type(self.order)
        self._integer = integer_of(field)
        self._are_indices = isinstance(field.one(), IntegerMod_abstract)  # which ``bytearray`` reads by itself
        self.element: Callable[[int], Element]
        if self.degree == 1 and self.p > _KEPT_ELEMENTS:
            self.element = field
        else:
            self.element = _Table(_maker(field)).__getitem__

    def integer(self, element: Element) -> int:
        return int(self._integer(element))

    def integers(self, elements: Sequence) -> np.ndarray:
        if self.order <= 256:
            values = elements if self._are_indices and isinstance(elements, list) else map(self._integer, elements)
            return np.frombuffer(bytearray(values), dtype=np.uint8)
        return np.array(list(map(int, map(self._integer, elements))), dtype=self.dtype)

    def elements(self, array: np.ndarray) -> list:
        return list(map(self.element, array.ravel().tolist()))

    def stored(self, elements: Sequence) -> list:
        """Return equal elements that any object may hold: see ``pari_objects.py``."""
        return self.elements(self.integers(elements))

    def digits(self, elements: Sequence) -> np.ndarray:
        """Return the coordinates over the prime field, one element a row."""
        return to_digits(self.integers(elements), self.p, self.degree)

    def _entries(self, array: np.ndarray) -> list:
        # Over prime fields, Sage's constructors read integers faster than elements.
        return array.ravel().tolist() if self.degree == 1 else self.elements(array)

    def vector(self, array: np.ndarray) -> Vector:
        space = VectorSpace(self.field, array.size)
        if self.order == 2:
            return space(self._entries(array))
        return space(self.elements(array), coerce=False, copy=False, check=False)

    @cached_property
    def _packs_as_expected(self) -> bool:
        """Sage's packed formats are private, so they are tried once against its entries before they are believed."""
        if self.order > 2**32:  # no such field is packed
            return False
        sample = uniform_symbols(stream([0]), self.order, (5, 67))
        space = MatrixSpace(self.field, *sample.shape)
        expected = space(self._entries(sample))
        try:
            read = read_packed(expected)
            written = write_packed(space, sample)
        except (AttributeError, TypeError, ValueError):
            return False
        return (read is None or np.array_equal(read, sample)) and (written is None or written == expected)

    def matrix(self, array: np.ndarray) -> Matrix:
        space = MatrixSpace(self.field, *array.shape)
        if array.size > _FEW_ENTRIES and self._packs_as_expected:
            packed = write_packed(space, array.astype(self.dtype, copy=False))
            if packed is not None:
                return packed
        return space(self._entries(array))

    def array(self, matrix: Matrix) -> np.ndarray:
        """Undo :meth:`matrix`."""
        if matrix.nrows() * matrix.ncols() > _FEW_ENTRIES and self._packs_as_expected:
            packed = read_packed(matrix)
            if packed is not None:
                return packed.astype(self.dtype, copy=False)
        return self.integers(matrix.list()).reshape(matrix.dimensions())

    def polynomial(self, array: np.ndarray) -> Polynomial:
        return self.polynomial_ring(self._entries(array))

    @cached_property
    def polynomial_ring(self) -> Ring:
        return PolynomialRing(self.field, "x")

    def check(self, entries: Sequence, name: str) -> list:
        """Return the entries as elements, refusing any that are foreign or could be misread."""
        field = self.field
        return [x if parent(x) is field else self._check(x, f"entry {i} of {name}") for i, x in enumerate(entries)]

    def _check(self, x: Element, name: str) -> Element:
        field = self.field
        source = parent(x)
        if isinstance(source, Field) or isinstance(x, IntegerMod_abstract):
            if source.characteristic() != self.p or not field.has_coerce_map_from(source):
                raise TypeError(f"{name} lies in the wrong field: {source}, not {field}")
            return field(x)
        try:
            number = int(x) if isinstance(x, np.bool_) else operator.index(x)
        except TypeError:
            raise TypeError(f"{name} is {x!r}, which is neither an integer nor an element of {field}") from None
        if self.degree > 1 and abs(number) >= self.p:
            raise AmbiguousSymbolError(
                f"{name} is the integer {number}, which is ambiguous in F = GF({self.order}). "
                f"Type {self._readings(number)}"
            )
        return field(number)

    def _readings(self, number: int) -> str:
        """Say what to type for each element that an integer could stand for."""
        as_residue = f"F({number}) for {self.field(number)}"
        if not 0 < number < self.order:
            return as_residue
        method = "from_integer" if hasattr(self.field, "from_integer") else "fetch_int"
        return f"F.{method}({number}) for {self.element(number)}, or {as_residue}"

    def check_polynomial(self, f: Polynomial, name: str) -> np.ndarray:
        """Return the coefficients of a polynomial or a constant."""
        if isinstance(f, Polynomial):
            coefficients = f.list()
            if f.base_ring() is not self.field:
                coefficients = self.check(coefficients, name)
            return self.integers(coefficients)
        if isinstance(f, (int, Integer, np.integer)) and f >= self.p:
            packed = self.polynomial(np.array(Integer(f).digits(self.order), dtype=self.dtype))
            raise AmbiguousSymbolError(
                f"{name} has the integer {f}, which is ambiguous: it could be a packed polynomial. Type {packed} for "
                f"that, or F({f}) for a constant of F = GF({self.order}). QuasiCyclicCode.from_strings reads tables"
            )
        return self.integers(self.check([f], name))

    def check_array(self, array: np.ndarray, name: str, *, copy: bool = False) -> np.ndarray:
        """Return a contiguous array of the symbol type. Without ``copy``, it may be the one given."""
        kind = array.dtype.kind
        if kind == "O":
            array = _python_integers(array, name)
        if array.size:
            if kind not in "iubO":  # signed, unsigned, boolean, or Python's own
                raise TypeError(f"{name} must hold integers, not {array.dtype}")
            may_be_negative = kind in "iO"
            if may_be_negative and array.min() < 0:
                raise self._out_of_range(array, array.argmin(), name)
            may_be_too_large = kind != "u" or 256**array.itemsize > self.order
            if may_be_too_large and int(array.max()) >= self.order:
                raise self._out_of_range(array, array.argmax(), name)
        # np.require would do this too, but on cold caches it costs as much as decoding a hundred words.
        if copy or not array.flags.aligned:
            return np.array(array, self.dtype, order="C")
        return np.asarray(array, self.dtype, order="C")

    def _out_of_range(self, array: np.ndarray, flat_index: np.intp, name: str) -> ValueError:
        position = [int(i) for i in np.unravel_index(flat_index, array.shape)]
        return ValueError(
            f"{name}{position} is {array[tuple(position)]}, but symbols of GF({self.order}) "
            f"are in the range 0 to {self.order - 1}"
        )


symbols = lru_cache(maxsize=64)(Symbols)


def _python_integers(array: np.ndarray, name: str) -> np.ndarray:
    for index, x in np.ndenumerate(array):
        if not isinstance(x, (int, np.integer, Integer)):
            raise TypeError(f"{name}{list(index)} is {x!r}, not an integer")
    return np.array([int(x) for x in array.flat], dtype=object).reshape(array.shape)


def block_weight(word: np.ndarray, blocks: int) -> int:
    """Return how many of the equal blocks of an array are not zero."""
    return int(word.astype(bool).reshape(blocks, -1).any(axis=1).sum())


def _plain_copy(matrix: Matrix) -> Matrix:
    """Return a dense copy, of Sage's default class and without subdivisions."""
    space = MatrixSpace(matrix.base_ring(), *matrix.dimensions())
    if matrix.is_sparse():
        own = symbols(matrix.base_ring())
        array = np.zeros(matrix.dimensions(), dtype=own.dtype)
        for position, entry in matrix.dict().items():
            array[position] = own.integer(entry)
        return own.matrix(array)
    if matrix.parent() is not space:
        return space(matrix.list())
    result = copy(matrix)
    if any(result.subdivisions()):
        result.subdivide([], [])
    return result


def _refuse_finite_ring(ring: Ring, name: str) -> None:
    if is_finite_ring(ring):
        raise TypeError(f"{name} must lie over a finite field: {why_not_over(ring)}")
    if hasattr(ring, "modulus") and ring.is_finite():
        check_field(ring, f"the field of {name}")


def _from_rows(value: Any, name: str, default_field: Field | None) -> Matrix:
    """Return the matrix with these rows, over the largest field that an entry or the default names."""
    sequences = (list, tuple, Vector, Matrix, np.ndarray)
    if not isinstance(value, sequences) or not all(isinstance(row, sequences) for row in value):
        raise TypeError(f"{name} must be a matrix or a list of rows, not {value!r}")
    rows = [list(row) for row in value]
    lengths = [len(row) for row in rows]
    if len(set(lengths)) != 1:
        raise ValueError(f"{name} must have rows of one length, not of lengths {lengths}")
    entries = [x for row in rows for x in row]
    parents = dict.fromkeys(map(parent, entries))
    for ring in parents:
        _refuse_finite_ring(ring, name)
    fields = [field for field in [*parents, default_field] if isinstance(field, Field)]
    if not fields:
        raise TypeError(f"the entries of {name} name no finite field. Type matrix(GF(q), rows)")
    field = max(fields, key=lambda field: field.degree())
    space = MatrixSpace(field, len(rows), lengths[0])
    return space(symbols(field).check(entries, name))


def as_matrix(value: Any, name: str, default_field: Field | None = None) -> Matrix:
    """Return an immutable dense copy of a matrix or a list of rows. Integers are read in ``default_field``."""
    if isinstance(value, Matrix):
        _refuse_finite_ring(value.base_ring(), name)
    is_table_of_numbers = isinstance(value, np.ndarray) and value.ndim == 2 and value.dtype != object
    if isinstance(value, Matrix) and isinstance(value.base_ring(), Field):
        result = _plain_copy(value)
    elif is_table_of_numbers and default_field is not None:
        field = symbols(default_field)
        result = field.matrix(field.check_array(value, name))
    else:
        result = _from_rows(value, name, default_field)
    result.set_immutable()
    protect_field(result.base_ring())
    return protect(result)
