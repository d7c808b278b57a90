"""Finite rings as free modules over the integers modulo their characteristic.

An element of a ring of ``ell`` by ``ell`` matrices is an array ``(ell, ell, rank)`` of coordinates. A ring that is not
one of matrices has ``ell = 1``.

The ring of the entries, the *scalars*, is a product of *chain rings*: rings whose ideals are the powers of one element,
the *uniformiser*. An element of a chain ring has one digit in the residue field for each of those powers.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.structure.element import parent

from ..arrays.arithmetic import Arithmetic, arithmetic
from ..arrays.residues import Residues
from ..arrays.symbols import symbols
from ..kernel.field import from_digits
from ..kernel.runtime import instruction_level
from ..support.compat import GF, ZZ
from ..support.hints import Element, Field, Polynomial, Ring
from .standard_fields import private_randomness

SUPPORTED = (
    "Zmod(N), a finite field, a Galois ring, given as Zq(q, k, type='fixed-mod') or as a quotient of Zmod(p^k)[x], "
    "a quotient GF(q)[u]/(u^k), and the square matrices over one of those"
)


class Chain(NamedTuple):
    """A factor of the ring whose ideals are the ``length`` powers of its uniformiser, ``p`` or ``u``."""

    residue: Arithmetic
    length: int
    by_slots: bool  # whether each power of the uniformiser has coordinates of its own, as those of u do
    idempotent: int = 1  # which projects the ring on this factor

    def digit(self, coordinates: np.ndarray, i: int) -> np.ndarray:
        """Divide multiples of power ``i`` of the uniformiser by that power, and return their residues."""
        p = self.residue.p
        degree = self.residue.degree
        digits = coordinates[..., i * degree : (i + 1) * degree] if self.by_slots else coordinates // p**i % p
        if degree == 1:
            return self.residue.array(digits[..., 0])
        return from_digits(digits, p, self.residue.dtype)

    def lift(self, residues: np.ndarray, gf: Residues) -> np.ndarray:
        """Return the coordinates of the elements that have these residues, and no higher digits."""
        digits = gf.array(self.residue.digits(residues))
        if not self.by_slots:
            return digits
        higher = gf.zeros(*residues.shape, (self.length - 1) * self.residue.degree)
        return np.concatenate([digits, higher], axis=-1)

    def raised(self, coordinates: np.ndarray, i: int, gf: Residues) -> np.ndarray:
        """Multiply by power ``i`` of the uniformiser."""
        if i == 0:
            return coordinates
        if self.by_slots:
            places = i * self.residue.degree
            zeros = np.zeros_like(coordinates[..., :places])
            return np.concatenate([zeros, coordinates[..., :-places]], axis=-1)
        power = self.residue.p**i
        return coordinates % (gf.p // power) * power  # reduced first, so that the product cannot overflow


def is_padic(ring: Ring) -> bool:
    """Tell Sage's unramified p-adic rings that work modulo one power of p."""
    return (
        isinstance(ring, Ring)
        and hasattr(ring, "is_fixed_mod")
        and (ring.is_fixed_mod() or ring.is_capped_absolute())
        and ring.absolute_e() == 1
    )


class _Scalars(ABC):
    """One kind of commutative ring, as a free module of some ``rank`` over the residues ``gf``."""

    gf: Residues
    rank: int
    chains: list[Chain]

    @abstractmethod
    def read(self, elements: list[Element]) -> np.ndarray | list:
        """Return the coordinates of the elements, one after another."""

    @abstractmethod
    def write(self, rows: np.ndarray) -> list[Element]:
        """Return the element for each row of coordinates."""


class _Integers(_Scalars):
    """``Zmod(N)``, which has a chain for each prime factor."""

    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self.gf = Residues(int(ring.order()))
        self.rank = 1
        self.chains = [
            Chain(arithmetic(GF(prime)), exponent, by_slots=False, idempotent=idempotent)
            for (prime, exponent), idempotent in zip(self.gf.factors, self.gf.idempotents)
        ]

    def read(self, elements: list[Element]) -> list[int]:
        return list(map(int, elements))

    def write(self, rows: np.ndarray) -> list[Element]:
        return list(map(self._ring, rows.ravel().tolist()))


class _FieldElements(_Scalars):
    """A finite field, which is a chain of length 1."""

    def __init__(self, field: Field) -> None:
        self._symbols = symbols(field)
        self.gf = Residues(self._symbols.p)
        self.rank = self._symbols.degree
        self.chains = [Chain(arithmetic(field), length=1, by_slots=True)]

    def read(self, elements: list[Element]) -> np.ndarray:
        return self._symbols.digits(elements)

    def write(self, rows: np.ndarray) -> list[Element]:
        return self._symbols.elements(from_digits(rows, self._symbols.p, self._symbols.dtype))


class _TruncatedPolynomials(_Scalars):
    """``GF(q)[u] / (u^k)``. The coordinates are those of each coefficient in turn."""

    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._length = int(ring.degree())
        self._field = _FieldElements(ring.base_ring())
        self.gf = self._field.gf
        self.rank = self._length * self._field.rank
        self.chains = [Chain(arithmetic(ring.base_ring()), self._length, by_slots=True)]

    def read(self, elements: list[Element]) -> np.ndarray:
        return self._field.read([coefficient for x in elements for coefficient in x.list()])

    def write(self, rows: np.ndarray) -> list[Element]:
        coefficients = self._field.write(rows.reshape(-1, self._field.rank))
        return [self._ring(run) for run in _runs(coefficients, self._length)]


class _GaloisRing(_Scalars):
    """``Zmod(p^k)[x] / modulus``, as a quotient or a p-adic ring. The modulus must be irreducible modulo ``p``."""

    def __init__(self, ring: Ring, characteristic: int, modulus: Polynomial) -> None:
        self._ring = ring
        self._is_padic = is_padic(ring)
        self.gf = Residues(int(characteristic))
        self.rank = int(modulus.degree())
        ((p, length),) = self.gf.factors
        reduced = GF(p)["x"](list(map(ZZ, modulus.list())))
        if self.rank < 1 or reduced.degree() != self.rank or not reduced.is_irreducible():
            raise _UnsupportedError
        field = GF(p) if self.rank == 1 else GF(ZZ(p) ** self.rank, "z", modulus=reduced.monic())
        self.chains = [Chain(arithmetic(field), length, by_slots=False)]
        self._basis = [ring.gen() ** i for i in range(self.rank)]

    def read(self, elements: list[Element]) -> list[list[int]]:
        return list(map(self._coordinates, elements))

    def _coordinates(self, x: Element) -> list[int]:
        coefficients = x.polynomial().list() if self._is_padic else x.list()
        padded = [int(ZZ(c)) for c in coefficients] + [0] * self.rank
        return padded[: self.rank]

    def write(self, rows: np.ndarray) -> list[Element]:
        return [sum(self._ring(c) * power for c, power in zip(row, self._basis)) for row in rows.tolist()]


class _UnsupportedError(Exception):
    """A ring of scalars is of none of the kinds above."""


def _kind_of(scalars: Ring) -> _Scalars:
    """Recognise a ring of scalars, or raise ``_UnsupportedError``."""
    if isinstance(scalars, Field):
        return _FieldElements(scalars)
    if isinstance(scalars, IntegerModRing_generic) and scalars.order() > 1:
        return _Integers(scalars)
    if isinstance(scalars, PolynomialQuotientRing_generic):
        base = scalars.base_ring()
        if isinstance(base, Field) and scalars.modulus().is_monomial() and scalars.degree() > 0:
            return _TruncatedPolynomials(scalars)
        if isinstance(base, IntegerModRing_generic) and base.order().is_prime_power():
            return _GaloisRing(scalars, base.order(), scalars.modulus())
    if is_padic(scalars):
        characteristic = scalars.prime() ** scalars.precision_cap()
        return _GaloisRing(scalars, characteristic, scalars.defining_polynomial(exact=True))
    raise _UnsupportedError


def _runs(entries: list[Element], length: int) -> list[list[Element]]:
    return [entries[start : start + length] for start in range(0, len(entries), length)]


class FiniteRing:
    """Converts the elements of one of the rings in ``SUPPORTED``. Any other raises ``TypeError``."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.is_matrices = isinstance(ring, MatrixSpace) and ring.nrows() == ring.ncols() > 0
        self.scalars = ring.base_ring() if self.is_matrices else ring
        self.ell = int(ring.nrows()) if self.is_matrices else 1
        try:
            with private_randomness():
                self._kind = _kind_of(self.scalars)
        except _UnsupportedError:
            raise TypeError(f"{ring} is not among the rings that work: {SUPPORTED}") from None
        self.gf = self._kind.gf
        self.rank = self._kind.rank
        self.chains = self._kind.chains
        self.order = ZZ(self.gf.p) ** (self.rank * self.ell**2)
        basis = self._kind.write(self.gf.identity(self.rank))
        products = [a * b for a in basis for b in basis]
        self._multiplication_table = self._coordinates(products).reshape(self.rank, -1)

    def _coordinates(self, scalars: list) -> np.ndarray:
        return self.gf.array(self._kind.read(scalars)).reshape(len(scalars), self.rank)

    def check(self, x: Any, name: str) -> Element:
        """Return an element of the ring, refusing what is foreign or could be misread."""
        if parent(x) is self.ring:
            return x
        if isinstance(x, (int, np.integer)) or parent(x) is ZZ:
            if isinstance(self.scalars, Field):
                (scalar,) = symbols(self.scalars).check([x], name)
                return self.ring(scalar)
            return self.ring(ZZ(x))
        if isinstance(parent(x), Ring) and self.ring.has_coerce_map_from(parent(x)):
            return self.ring(x)
        raise TypeError(f"{name} is {x!r}, which does not lie in {self.ring}")

    def array(self, elements: Sequence, name: str) -> np.ndarray:
        """Check some elements, and return their coordinates."""
        ring = self.ring
        checked = [x if parent(x) is ring else self.check(x, f"entry {j} of {name}") for j, x in enumerate(elements)]
        scalars = [entry for x in checked for entry in x.list()] if self.is_matrices else checked
        return self._coordinates(scalars).reshape(len(checked), self.ell, self.ell, self.rank)

    def elements(self, array: np.ndarray) -> tuple[Element, ...]:
        """Undo :meth:`array`."""
        scalars = self._kind.write(array.reshape(-1, self.rank))
        if not self.is_matrices:
            return tuple(scalars)
        matrices = tuple(self.ring(entries) for entries in _runs(scalars, self.ell**2))
        for matrix in matrices:
            matrix.set_immutable()
        return matrices

    def acting(self, array: np.ndarray) -> np.ndarray:
        """Return the matrix by which each element multiplies a column, whose entries are written out in coordinates."""
        # The axes are: element, row, column, member of the basis, coordinate of the entry times that member.
        products = self.gf.matmul(array, self._multiplication_table).reshape(*array.shape, self.rank)
        size = self.ell * self.rank
        return products.transpose(0, 1, 4, 2, 3).reshape(len(array), size, size)

    def from_acting(self, matrices: np.ndarray) -> np.ndarray:
        """Undo :meth:`acting`, by reading what each entry does to 1, the first member of the basis."""
        images_of_one = matrices[:, :, :: self.rank]
        return images_of_one.reshape(-1, self.ell, self.rank, self.ell).swapaxes(2, 3)


@lru_cache(maxsize=32)
def _finite_ring(ring: Ring, identity: int, level: int) -> FiniteRing:
    """The last two arguments only key the cache. Sage may call two rings equal whose elements do not mix."""
    return FiniteRing(ring)


def finite_ring(ring: Ring) -> FiniteRing:
    if not isinstance(ring, Ring):
        raise TypeError(f"{ring!r} is not among the rings that work: {SUPPORTED}")
    return _finite_ring(ring, id(ring), instruction_level())
