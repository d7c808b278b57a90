"""The words over a ring. Sage's own free modules do not work over matrices."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from sage.categories.sets_cat import Sets
from sage.rings.integer import Integer
from sage.structure.parent import Parent

from ...algebra.rings import FiniteRing, finite_ring
from ...algebra.standard_fields import sage_stream
from ...arrays.symbols import AmbiguousSymbolError
from ...kernel.noise import uniform_symbols
from ...storage import Stored
from ...support.hints import Ring, Vector, Word

SEQUENCES: Any = list, tuple, Vector


def read_word(ring: FiniteRing, word: Word, length: int, name: str = "the word") -> np.ndarray:
    if not isinstance(word, SEQUENCES):
        raise TypeError(f"{name} must be a list, a tuple or a vector, not {type(word).__name__}")
    if len(word) != length:
        raise ValueError(f"{name} has length {len(word)}, but it must have length {length}")
    return ring.array(word, name)


class RingWords(Stored, Parent):
    r"""
    The tuples of some length over a finite ring.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: V = ReedSolomonCodeOverRing([Zmod(9)(i) for i in range(3)], 1).ambient_space(); V
        Words of length 3 over Ring of integers modulo 9
        sage: V([10, 0, 0])
        (1, 0, 0)
    """

    def __init__(self, ring: Ring, length: int) -> None:
        self._ring = finite_ring(ring)
        self._length = length
        Parent.__init__(self, base=ring, facade=[tuple], category=Sets().Finite())

    def _arguments_(self) -> dict[str, Any]:
        return {"ring": self._ring.ring, "length": self._length}

    def _repr_(self) -> str:
        return f"Words of length {self._length} over {self._ring.ring}"

    def __call__(self, word: Word) -> tuple:
        return self._ring.elements(read_word(self._ring, word, self._length))

    def __contains__(self, word: Word) -> bool:
        try:
            read_word(self._ring, word, self._length)
        except AmbiguousSymbolError:
            raise
        except (TypeError, ValueError):
            return False
        return True

    def _shape(self) -> tuple[int, ...]:
        return self._length, self._ring.ell, self._ring.ell, self._ring.rank

    def __iter__(self) -> Iterator:
        gf = self._ring.gf
        coordinates = math.prod(self._shape())
        for number in range(self.cardinality()):
            digits = [number // gf.p**place % gf.p for place in range(coordinates)]
            yield self._ring.elements(gf.array(digits))

    def _an_element_(self) -> tuple:
        return self([1] * self._length)

    def cardinality(self) -> Integer:
        r"""
        Return the number of words.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: ReedSolomonCodeOverRing([Zmod(9)(i) for i in range(3)], 1).ambient_space().cardinality()
            729
        """
        return self._ring.order**self._length

    def random_element(self) -> tuple:
        r"""
        Return a uniformly random word.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: len(ReedSolomonCodeOverRing([Zmod(9)(i) for i in range(3)], 1).ambient_space().random_element())
            3
        """
        coordinates = uniform_symbols(sage_stream(), self._ring.gf.p, self._shape())
        return self._ring.elements(self._ring.gf.array(coordinates))
