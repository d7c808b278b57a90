"""Maps between arrays that are linear over the prime field, and their inverses."""

from __future__ import annotations

import numpy as np

from ..kernel.field import from_digits
from .arithmetic import Arithmetic, arithmetic, as_rows

_LARGEST_LISTED_FIELD = 2**16  # whose images are kept in a table


class Coordinates:
    """Writes vectors over a field as combinations, over its prime field, of some independent ones."""

    def __init__(self, gf: Arithmetic, basis: np.ndarray) -> None:
        self._gf = gf
        self._prime = arithmetic(gf.symbols.field.prime_subfield())
        digits = self._digits(basis)
        self._width = digits.shape[1]
        # Each row of the form is a vector of the span, followed by its coefficients.
        augmented = np.hstack([digits, self._prime.identity(len(basis))])
        form, self._pivots = self._prime.echelon(augmented, eligible=self._width)
        self._combine_rows = self._prime.linear_map(form)

    def _digits(self, vectors: np.ndarray) -> np.ndarray:
        count, length = vectors.shape
        return self._prime.array(self._gf.digits(vectors)).reshape(count, length * self._gf.degree)

    def solve(self, vectors: np.ndarray, small: Arithmetic) -> tuple[np.ndarray, np.ndarray]:
        """Return the coefficients, as the digits of symbols of ``small``, and a flag for each vector in the span."""
        digits = self._digits(vectors)
        combinations = self._combine_rows(digits[:, self._pivots])
        is_in_span = np.asarray((combinations[:, : self._width] == digits).all(axis=1))
        coefficients = combinations[:, self._width :]
        count, length = coefficients.shape
        by_symbol = coefficients.reshape(count, length // small.degree, small.degree)
        return from_digits(by_symbol, small.p, small.dtype), is_in_span


class Inclusion:
    """An embedding of fields, on arrays. ``basis`` is the image of the power basis."""

    def __init__(self, small: Arithmetic, large: Arithmetic, basis: np.ndarray, is_identity: bool) -> None:
        self.small = small
        self.large = large
        self.basis = basis
        self._keeps_integers = is_identity or small.degree == 1
        if not self._keeps_integers:
            self._coordinates = Coordinates(large, basis[:, None])
            is_listed = small.order <= _LARGEST_LISTED_FIELD and large.is_compiled
            self._table = large.span(basis) if is_listed else None

    def images(self, array: np.ndarray) -> np.ndarray:
        if self._keeps_integers:
            return self.large.array(array)
        if self._table is not None:
            return self._table[array]
        values, places = np.unique(array.ravel(), return_inverse=True)
        digits = self.large.array(as_rows(self.small.digits(values)))
        images = self.large.matmul(digits, self.basis[:, None])
        return images[places, 0].reshape(array.shape)

    def sources(self, array: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Undo :meth:`images`. Also return a flag for each entry that has a preimage."""
        if self._keeps_integers:
            found = np.asarray(array <= self.large.array(self.small.order - 1), dtype=bool)
            values = np.where(found, array, self.large.array(0))
            return self.small.array(values), found
        values, found = self._coordinates.solve(array.reshape(-1, 1), self.small)
        return values.reshape(array.shape), found.reshape(array.shape)
