r"""
Reed-Solomon codes over finite rings

Let `A` be a finite ring with identity. A *support* is a list of elements `x_j` that commute and whose differences are
units, and the *multipliers* `v_j` are units. As `f` runs through the polynomials over `A` of degree below the *rank*
`k`, the left code has the words `(f(x_j) v_j)_j` and the right code has the words `(v_j (x_j)f)_j`. Both are free
modules with distance `n - k + 1`.

A word is a sequence of elements of the ring, and the package returns tuples.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.categories.sets_cat import Sets
from sage.coding.abstract_code import AbstractCode
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.structure.element import parent
from sage.structure.parent import Parent

from ...algebra.rings import finite_ring
from ...storage import Stored
from ...support.checks import check_integer, check_length
from ...support.compat import ZZ
from ...support.hints import Ring, Word
from ..base.finite_set import FiniteSet
from .space import SEQUENCES, RingWords
from .structure import RingStructure


class ReedSolomonCodeOverRing(Stored, FiniteSet):
    r"""
    A left or right generalized Reed-Solomon code over a finite ring.

    The ring is ``Zmod(N)``, a finite field, a Galois ring, `\GF{q}[u]/(u^k)`, or the square matrices over one of them.
    A Galois ring is ``Zq(q, k, type="fixed-mod")`` or a quotient of ``Zmod(p^k)[x]``.

    INPUT:

    - ``support`` -- a list of elements of the ring that commute, and whose differences are units
    - ``rank`` -- the number of coefficients of `f`, from 0 to the number of points
    - ``multipliers`` -- a list of units, by default ones
    - ``side`` -- ``"right"`` or ``"left"``

    Its encoders are ``"EvaluationVector"``, the default, and ``"EvaluationPolynomial"``. Its decoder is ``"Lifting"``,
    also named ``"ErrorErasure"``. Two codes are equal when they have the same words.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(7)], 3); C
        [7, 3] Right Reed-Solomon Code over Ring of integers modulo 49
        sage: C.encode([1, 2, 3])
        (1, 6, 17, 34, 8, 37, 23)
        sage: C.decode_to_message([1, 6 + 7, 17, 34, 8, 0, 23])
        (1, 2, 3)

    The paper's proposition on duality, over `M_3(\mathbf{Z}/8)`::

        sage: gamma = primitive_root_of_unity(Zmod(8), 3, 7)
        sage: x = [gamma^j for j in range(7)]
        sage: ReedSolomonCodeOverRing(x, 3, x, side="left").right_dual() == ReedSolomonCodeOverRing(x, 4)
        True
        sage: ReedSolomonCodeOverRing(x, 3, x).left_dual() == ReedSolomonCodeOverRing(x, 4, side="left")
        True
    """

    def __init__(
        self, support: Sequence, rank: int, multipliers: Sequence | None = None, *, side: str = "right"
    ) -> None:
        if side not in ("left", "right"):
            raise ValueError(f'side must be "left" or "right", not {side!r}')
        if not isinstance(support, SEQUENCES) or not len(support):
            raise TypeError(f"support must be a list of elements of a ring that is not empty, not {support!r}")
        ring = finite_ring(_ring_of(support))
        n = len(support)
        self._rank = check_integer(rank, "rank", 0)
        self._side = side
        check_length(n, (ring.ell * ring.rank) ** 2)
        if self._rank > n:
            raise ValueError(f"rank must be at most the number of points, {n}, not {rank}")
        if multipliers is None:
            multipliers = [1] * n
        self._structure_ = RingStructure(ring, support, self._rank, multipliers, side)
        AbstractCode.__init__(self, Integer(n), "EvaluationVector", "Lifting")
        Parent.__init__(self, base=ring.ring, facade=[tuple], category=Sets().Finite())

    def _arguments_(self) -> dict[str, Any]:
        return {
            "support": self.evaluation_points(),
            "rank": self._rank,
            "multipliers": self.multipliers(),
            "side": self._side,
        }

    def _label_(self) -> str:
        generalized = "" if all(v == 1 for v in self.multipliers()) else "Generalized "
        return f"{self._side.title()} {generalized}Reed-Solomon Code"

    def _repr_(self) -> str:
        return f"[{self.length()}, {self._rank}] {self._label_()} over {self.base_ring()}"

    def _latex_(self) -> str:
        return rf"[{self.length()}, {self._rank}]\textnormal{{ {self._label_()} over }}{latex(self.base_ring())}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ReedSolomonCodeOverRing) or self.base_ring() != other.base_ring():
            return False
        if (self.length(), self._rank) != (other.length(), other.rank()):
            return False
        return self._structure_.has_words_of(other._structure_)

    def __hash__(self) -> int:
        return hash((self._structure_.ring.order, self.length(), self._rank))

    def __contains__(self, word: Word) -> bool:
        return word in self._structure_.words and self._structure_.is_codeword(self._structure_.read(word))

    def __iter__(self) -> Iterator:
        return map(self.encode, self._structure_.messages)

    def __call__(self, word: Word) -> tuple:
        if word not in self._structure_.words:
            return self.encode(word)
        if word not in self:
            raise ValueError("the word is not in the code. Use decode_to_code to correct it")
        return self._structure_.words(word)

    def _an_element_(self) -> tuple:
        return self.encode([1] * self._rank)

    def _dual(self, side: str) -> ReedSolomonCodeOverRing:
        if side == self._side and self._structure_.ring.ell > 1:
            other = "left" if side == "right" else "right"
            raise ValueError(
                f"over matrices, the {side} dual of a {side} code is no Reed-Solomon code. Use {other}_dual"
            )
        multipliers = self._structure_.dual_multipliers()
        return ReedSolomonCodeOverRing(self.evaluation_points(), self.length() - self._rank, multipliers, side=side)

    def ambient_space(self) -> RingWords:
        r"""
        Return the set of all words of this length.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.ambient_space()
            Words of length 5 over Ring of integers modulo 49
        """
        return self._structure_.words

    def rank(self) -> Integer:
        r"""
        Return the rank as a free module.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.rank()
            3
        """
        return Integer(self._rank)

    def gens(self) -> tuple:
        r"""
        Return a basis of the free module: the codewords of the powers of `x`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3).gens()
            ((1, 1, 1, 1, 1), (0, 1, 2, 3, 4), (0, 1, 4, 9, 16))
        """
        powers = range(self._rank)
        return tuple(self.encode([int(i == power) for i in powers]) for power in powers)

    def side(self) -> str:
        r"""
        Return the side on which the code is a module.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.side()
            'right'
        """
        return self._side

    def cardinality(self) -> Integer:
        r"""
        Return the number of codewords.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.cardinality() == 49^3
            True
        """
        return self._structure_.messages.cardinality()

    def minimum_distance(self) -> Integer:
        r"""
        Return the least number of non-zero entries in a non-zero codeword.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.minimum_distance()
            3
        """
        if not self._rank:
            raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
        return self.length() - self._rank + 1

    def evaluation_points(self) -> tuple:
        r"""
        Return the support.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.evaluation_points()
            (0, 1, 2, 3, 4)
        """
        return self._structure_.write(self._structure_.points)

    def multipliers(self) -> tuple:
        r"""
        Return the multipliers.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.multipliers()
            (1, 1, 1, 1, 1)
        """
        return self._structure_.write(self._structure_.multipliers)

    def random_element(self) -> tuple:
        r"""
        Return a uniformly random codeword.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.random_element() in C
            True
        """
        return self.encode(self._structure_.messages.random_element())

    def left_dual(self) -> ReedSolomonCodeOverRing:
        r"""
        Return the words `y` with `\sum_j y_j c_j = 0` for every codeword `c`. Over matrices, the code must be right.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.left_dual()
            [5, 2] Left Generalized Reed-Solomon Code over Ring of integers modulo 49
        """
        return self._dual("left")

    def right_dual(self) -> ReedSolomonCodeOverRing:
        r"""
        Return the words `y` with `\sum_j c_j y_j = 0` for every codeword `c`. Over matrices, the code must be left.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.right_dual() == C.left_dual()
            True
        """
        return self._dual("right")

    def dual_code(self) -> ReedSolomonCodeOverRing:
        r"""
        Return the left dual of a right code, or the right dual of a left one.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.dual_code().dual_code() == C
            True
        """
        return self._dual("left" if self._side == "right" else "right")

    def syndrome(self, word: Word) -> tuple:
        r"""
        Return the inner products of a word with the generators of :meth:`dual_code`.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3).syndrome([1, 1, 8, 1, 1])
            (14, 28)
        """
        return self._structure_.write(self._structure_.syndrome(self._structure_.read(word)))

    def decode_syndrome(self, syndrome: Word, decoder_name: str | None = None) -> tuple:
        r"""
        Return the error within half the distance that has a :meth:`syndrome`, or raise ``DecodingError``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3).decode_syndrome([14, 28])
            (0, 0, 7, 0, 0)
        """
        word = self._structure_.write(self._structure_.word_with_syndrome(syndrome))
        return tuple(y - c for y, c in zip(word, self.decoder(decoder_name).decode_to_code(word)))

    def decode_to_message(self, word: Word, decoder_name: str | None = None) -> tuple:
        r"""
        Correct a word, or a pair of a word and its erasures, and return the coefficients of its polynomial.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = ReedSolomonCodeOverRing([Zmod(49)(i) for i in range(5)], 3)
            sage: C.decode_to_message([1, 1, 8, 1, 1])
            (1, 0, 0)
        """
        return self.decoder(decoder_name).decode_to_message(word)


def _ring_of(support: Sequence) -> Ring:
    """Return the parent of the first point that is not a plain integer."""
    return next((parent(x) for x in support if parent(x) not in (int, ZZ)), ZZ)
