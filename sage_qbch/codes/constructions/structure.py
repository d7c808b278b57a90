"""The generator matrix of each construction, and the bound on the distance that it proves.

They are those of MacWilliams and Sloane, *The Theory of Error-Correcting Codes* (1977).
"""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.derived import Unpermuting
from ...algorithms.decoding.sums import PlotkinCorrector, SideBySide
from ...algorithms.encoding.maps import MatrixMap
from ...algorithms.encoding.message_map import MessageMap
from ...algorithms.encoding.permuted import PermutedMap, PermutedSystematic
from ...algorithms.encoding.systematic import DenseSystematic, Systematic
from ...algorithms.weights.distance import Search
from ...algorithms.weights.parts import Least, Product, Term
from ...algorithms.weights.problem import Effort
from ...support.checks import check_dense, check_field
from ..base.correctors import algebraic_corrector
from ..base.distances import count_low_weights, count_weights, search_for
from ..base.structure import HAMMING, Structure
from ..derived.structure import Derived

_WAY_OUT = "A code that is built from others needs one"


class Constructed(Structure):
    """The row space of a matrix that is built when it is needed. The message map is that matrix or its echelon form."""

    has_true_radius_as_row = True

    def __init__(self, parts: list[Structure], length: int, is_echelon: bool) -> None:
        super().__init__(parts[0].gf.symbols.field, length, block_size=1, parents=parts)
        self._is_echelon = is_echelon

    @abstractmethod
    def _build(self) -> np.ndarray:
        """Return the matrix."""

    @cached_property
    def _generator(self) -> np.ndarray:
        check_dense(self.gf.symbols.field, self.dimension, self.length, _WAY_OUT)
        return self._build()

    @cached_property
    def systematic(self) -> Systematic:
        return DenseSystematic(self.gf, self._generator)

    @cached_property
    def message_map(self) -> MessageMap:
        return self.systematic if self._is_echelon else MatrixMap(self.gf, self._generator)


class _OfTwo(Constructed):
    def __init__(self, first: Structure, second: Structure, length: int, is_echelon: bool) -> None:
        super().__init__([first, second], length, is_echelon)
        self.first = first
        self.second = second


class _TwoTerms(_OfTwo):
    """Each word of the first code is spread over the whole length, and each of the second stands at the end."""

    weight_factor: int  # by which the weight of a word of the first code is multiplied

    @abstractmethod
    def from_first(self, words: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def joined(self, first: Corrector, second: Corrector) -> Corrector:
        """Make one corrector from those of the two codes."""

    def from_second(self, words: np.ndarray) -> np.ndarray:
        zeros = self.gf.zeros(*words.shape[:-1], self.first.length)
        return np.concatenate([zeros, words], axis=-1)

    @property
    def dimension(self) -> int:
        return self.first.dimension + self.second.dimension

    def _build(self) -> np.ndarray:
        top = self.from_first(self.first.message_map.generator())
        bottom = self.from_second(self.second.message_map.generator())
        return np.vstack([top, bottom])

    def designed_bound(self) -> int:
        parts = (self.weight_factor, self.first), (1, self.second)
        return min((factor * part.known_bound(HAMMING) for factor, part in parts if part.dimension), default=1)


@search_for.register
def _search_of_two_terms(code: _TwoTerms, metric: int) -> Search:
    terms = {}
    if code.first.dimension:
        terms[0] = Term(search_for(code.first, HAMMING), code.from_first, code.weight_factor)
    if code.second.dimension:
        terms[1] = Term(search_for(code.second, HAMMING), code.from_second)
    return Least(terms)


@algebraic_corrector.register
def _corrector_of_two_terms(code: _TwoTerms) -> Corrector | None:
    first = algebraic_corrector(code.first)
    second = algebraic_corrector(code.second)
    return code.joined(first, second) if first and second else None


class DirectSum(_TwoTerms):
    weight_factor = 1

    def __init__(self, first: Structure, second: Structure, is_echelon: bool) -> None:
        super().__init__(first, second, first.length + second.length, is_echelon)

    def from_first(self, words: np.ndarray) -> np.ndarray:
        zeros = self.gf.zeros(*words.shape[:-1], self.second.length)
        return np.concatenate([words, zeros], axis=-1)

    def joined(self, first: Corrector, second: Corrector) -> Corrector:
        return SideBySide(first, second, self.first.length, self.length)


class Plotkin(_TwoTerms):
    """The words ``(u | u + v)``."""

    weight_factor = 2

    def __init__(self, first: Structure, second: Structure, is_echelon: bool) -> None:
        if second.length != first.length:
            raise ValueError(f"other has length {second.length}, but it must have length {first.length}")
        super().__init__(first, second, 2 * first.length, is_echelon)

    def from_first(self, words: np.ndarray) -> np.ndarray:
        return np.concatenate([words, words], axis=-1)

    def joined(self, first: Corrector, second: Corrector) -> Corrector:
        return PlotkinCorrector(self.gf, first, second, self.length)


class ProductOfCodes(_OfTwo):
    def __init__(self, first: Structure, second: Structure, is_echelon: bool) -> None:
        super().__init__(first, second, first.length * second.length, is_echelon)

    @property
    def dimension(self) -> int:
        return self.first.dimension * self.second.dimension

    def _build(self) -> np.ndarray:
        first = self.first.message_map.generator()
        second = self.second.message_map.generator()
        kronecker = self.gf.multiply(first[:, None, :, None], second[None, :, None, :])
        return kronecker.reshape(self.dimension, self.length)

    def designed_bound(self) -> int:
        return self.first.known_bound(HAMMING) * self.second.known_bound(HAMMING)


@search_for.register
def _search_of_a_product(code: ProductOfCodes, metric: int) -> Search:
    return Product(code.gf, search_for(code.first, HAMMING), search_for(code.second, HAMMING))


class Juxtaposition(_OfTwo):
    def __init__(self, first: Structure, second: Structure, is_echelon: bool) -> None:
        if second.dimension != first.dimension:
            raise ValueError(f"other has dimension {second.dimension}, but it must have dimension {first.dimension}")
        super().__init__(first, second, first.length + second.length, is_echelon)

    @property
    def dimension(self) -> int:
        return self.first.dimension

    def _build(self) -> np.ndarray:
        return np.hstack([self.first.message_map.generator(), self.second.message_map.generator()])

    def designed_bound(self) -> int:
        return self.first.known_bound(HAMMING) + self.second.known_bound(HAMMING)


class ConstructionX(Constructed):
    """A basis of the subcode is completed to one of the code. Its last rows get those of the tail code."""

    def __init__(self, code: Structure, subcode: Structure, tail: Structure, is_echelon: bool) -> None:
        if not code.has_subcode(subcode):
            raise ValueError("other is not a subcode of this code")
        if tail.dimension > code.dimension:
            raise ValueError(f"aux has dimension {tail.dimension}, but it must have at most {code.dimension}")
        super().__init__([code, subcode, tail], code.length + tail.length, is_echelon)
        self._code = code
        self._subcode = subcode
        self._tail = tail

    @property
    def dimension(self) -> int:
        return self._code.dimension

    @property
    def _rows_without_tail(self) -> int:
        return self.dimension - self._tail.dimension

    def _build(self) -> np.ndarray:
        rows = np.vstack([self._subcode.message_map.generator(), self._code.message_map.generator()])
        tails = np.vstack(
            [self.gf.zeros(self._rows_without_tail, self._tail.length), self._tail.message_map.generator()]
        )
        return np.hstack([rows[self.gf.spanning(rows)], tails])

    def designed_bound(self) -> int:
        of_code = self._code.known_bound(HAMMING)
        bounds = []
        if self._tail.dimension:
            bounds.append(of_code + self._tail.known_bound(HAMMING))
        if self._rows_without_tail > self._subcode.dimension:  # the tail code is too small to mark every coset
            bounds.append(of_code)
        elif self._rows_without_tail:
            bounds.append(max(self._subcode.known_bound(HAMMING), of_code))
        return min(bounds, default=1)


class GaloisClosure(Structure):
    """The span of a code and its conjugates over a subfield. Its dimension is known only once that is built."""

    def __init__(self, code: Structure, subfield: Any) -> None:
        check_field(subfield, "F0")
        if subfield.characteristic() != code.gf.p or code.gf.degree % subfield.degree():
            raise ValueError(f"Base field must be an extension of given field {subfield}")
        super().__init__(code.gf.symbols.field, code.length, block_size=1, parents=[code])
        self._code = code
        self._subfield_order = int(subfield.order())

    @cached_property
    def systematic(self) -> Systematic:
        """Add the conjugate of the span to it, until it grows no more."""
        span = self._code.echelon.generator()
        while True:
            larger, _ = self.gf.echelon(np.vstack([span, self.gf.power(span, self._subfield_order)]))
            if len(larger) == len(span):
                return DenseSystematic(self.gf, span)
            span = larger

    def designed_bound(self) -> int:
        return self._code.known_bound(HAMMING) if self.dimension == self._code.dimension else 1


class Permuted(Derived):
    """Symbol ``i`` is symbol ``sources[i]`` of the parent."""

    has_true_radius_as_row = True

    def __init__(self, parent: Structure, sources: np.ndarray, is_echelon: bool) -> None:
        super().__init__(parent, parent.length, block_size=1)
        self.sources = sources
        self._is_echelon = is_echelon

    @cached_property
    def systematic(self) -> Systematic:
        return PermutedSystematic(self.parent.systematic, self.sources)

    @cached_property
    def message_map(self) -> MessageMap:
        return self.echelon if self._is_echelon else PermutedMap(self.parent.message_map, self.sources)

    def designed_bound(self) -> int:
        return self.parent.known_bound(HAMMING)

    def adapted(self, corrector: Corrector) -> Corrector:
        return Unpermuting(corrector, self.sources)


@search_for.register
def _search_of_a_permuted_code(code: Permuted, metric: int) -> Search:
    """The parent keeps the symmetry and the bounds that make its search quick."""
    return Least({0: Term(search_for(code.parent, HAMMING), lambda word: word[code.sources])})


@count_weights.register
def _weights_of_a_permuted_code(code: Permuted, metric: int, effort: Effort) -> list[int]:
    return count_weights(code.parent, HAMMING, effort)


@count_low_weights.register
def _low_weights_of_a_permuted_code(code: Permuted, metric: int, up_to: int, effort: Effort) -> list[int]:
    return count_low_weights(code.parent, HAMMING, up_to, effort)
