r"""
The nearest codeword

Both decoders here search the coset of the word with the engine that finds distances, and hold no table. The work grows
exponentially with the distance to the code. A long search shows progress and yields to Ctrl-C.
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any

import numpy as np
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import LinearCodeSyndromeDecoder
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer

from ...algorithms.decoding.nearest import NearestCorrector
from ...algorithms.weights.covering import covering_radius
from ...support.checks import check_integer, check_metric
from ...support.hints import Vector, Word
from ..base.code import BlockCode
from ..base.correctors import cheap_corrector
from ..base.decoder import BlockDecoder
from ..base.distances import distance_of
from ..base.structure import HAMMING, Structure

_MOST_SYNDROMES = 2**18  # for which the covering radius is found
_LARGEST_TABLE = 2**24


def nearest_corrector(code: Structure, metric: int, most: int | None = None) -> NearestCorrector:
    first = cheap_corrector(code)
    lower = code.known_bound(metric)
    if first:
        lower = max(lower, first.guarantee.max_erasures + 1)
    _ = code.systematic  # made here, because a batch may come from a thread in which Sage cannot run
    return NearestCorrector(code.problem(metric), code.blocks, lower, partial(distance_of, code, metric), first, most)


class NearestDecoder(BlockDecoder):
    r"""
    The decoder ``"Nearest"``, which every code has. It always returns a nearest codeword.

    It first tries the code's algebraic decoder, if there is one. Of equally near codewords it takes the one whose
    error has the earliest positions.

    INPUT:

    - ``metric`` -- ``"hamming"`` or ``"block"``
    - ``progress`` -- whether to show a progress bar; by default a long run does, on a terminal or in a notebook

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiCyclicCode(1, [[polygen(GF(2))^0, 1, 1]]); y = [1, 0, 1]
        sage: C.decode_to_code(y, "Nearest")
        (1, 1, 1)
        sage: C.decode_to_code(y, "Nearest", metric="block")
        (0, 0, 0)
    """

    _decoder_type = {"hard-decision", "always-succeed", "complete"}

    def __init__(self, code: BlockCode, metric: str = "hamming", progress: bool | None = None) -> None:
        super().__init__(code)
        self._metric = check_metric(metric)
        corrector = nearest_corrector(self._structure, self._structure.block_size if metric == "block" else HAMMING)
        corrector.progress = progress
        self._use(corrector)

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "metric": self._metric}

    def _label_(self) -> str:
        return f"Nearest-codeword decoder in the {'block' if self._metric == 'block' else 'Hamming'} metric"

    def decoding_radius(self) -> Integer:
        r"""
        Return how many errors in its metric are always corrected. This finds the minimum distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 23, 1, 2).decoder("Nearest").decoding_radius()
            3
        """
        return Integer(self._corrector_.symbol_radius())


class TooManyErrors(DecodingError, KeyError):
    """Sage's syndrome decoder raises ``KeyError`` past its weight, and programs may catch that."""

    __str__ = DecodingError.__str__


class SyndromeDecoder(BlockDecoder, LinearCodeSyndromeDecoder):
    r"""
    The decoder ``"Syndrome"``. It gives the answers of Sage's, but builds its table only in :meth:`syndrome_table`.

    INPUT:

    - ``maximum_error_weight`` -- if given, the decoder raises ``DecodingError`` past this Hamming distance

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 21, 3, 7).dual_code()
        sage: C.decode_to_code([1, 1] + [0] * 61).is_zero()
        True
    """

    def __init__(self, code: BlockCode, maximum_error_weight: int | None = None) -> None:
        super().__init__(code)
        self._redundancy = int(code.length() - code.dimension())
        self._given = maximum_error_weight
        most = None if maximum_error_weight is None else self._check_weight(maximum_error_weight)
        self._use(nearest_corrector(self._structure, HAMMING, most))

    def _check_weight(self, weight: Any) -> int:
        is_integer = isinstance(weight, (int, Integer))
        if not is_integer or check_integer(weight, "maximum_error_weight", 0) > self._redundancy:
            raise ValueError(f"maximum_error_weight must be an integer from 0 to the redundancy, {self._redundancy}")
        return int(weight)

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "maximum_error_weight": self._given}

    @cached_property
    def _has_few_syndromes(self) -> bool:
        return (
            self._redundancy < _MOST_SYNDROMES.bit_length()
            and self._structure.gf.order**self._redundancy <= _MOST_SYNDROMES
        )

    @cached_property
    def _covering_radius(self) -> int:
        """The covering radius where that is quick to find. Otherwise the redundancy, which bounds it."""
        return covering_radius(self._structure.problem(HAMMING)) if self._has_few_syndromes else self._redundancy

    def _distance(self) -> int:
        """Return the distance where that is quick to find, and otherwise a lower bound."""
        code = self._structure
        if not code.dimension:
            return 2 * code.length + 3  # more than any weight could use
        return distance_of(code, HAMMING) if self._has_few_syndromes else code.known_bound(HAMMING)

    @cached_method
    def _instance_decoder_type(self) -> set[str]:
        """These are the tags of Sage's decoder, whose radius is the largest weight in its table."""
        weight = self.maximum_error_weight()
        half_distance = (self._distance() - 1) // 2
        tags = {"hard-decision"}
        tags.add("complete" if weight == self._covering_radius else "bounded_distance")
        tags.add("always-succeed" if weight <= half_distance else "might-error")
        if weight == half_distance:
            tags.add("minimum-distance")
        return tags

    def _label_(self) -> str:
        return "Syndrome decoder"

    def _repr_(self) -> str:
        return f"Syndrome decoder for {self.code()} handling errors of weight up to {self.maximum_error_weight()}"

    def _corrected(self, word: Word, erased: np.ndarray | None) -> Vector:
        try:
            return super()._corrected(word, erased)
        except DecodingError:
            raise TooManyErrors(f"no codeword is within Hamming distance {self._given} of the word") from None

    def maximum_error_weight(self) -> Integer:
        r"""
        Return the covering radius, or the weight that was given if that is less.

        With more than `2^{18}` syndromes, the redundancy stands for the covering radius, which it bounds.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 15, 1, 5).decoder("Syndrome").maximum_error_weight()
            3
        """
        return Integer(self._covering_radius if self._given is None else min(self._given, self._covering_radius))

    decoding_radius = maximum_error_weight

    @cached_method
    def syndrome_table(self) -> dict:
        r"""
        Return Sage's table, which has the error for each syndrome. One of more than `2^{24}` entries is refused.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: len(QuasiBCHCode(GF(2), 7, 1, 3).decoder("Syndrome").syndrome_table())
            8
        """
        code = self.code()
        q = code.base_ring().order()
        max_weight = min(self.maximum_error_weight(), _LARGEST_TABLE.bit_length())  # enough to pass the limit
        patterns = sum(code.length().binomial(w) * (q - 1) ** w for w in range(max_weight + 1))
        if min(q**self._redundancy, patterns) > _LARGEST_TABLE:
            raise ValueError(f"the table would have up to {q}^{self._redundancy} entries. The decoder works without it")
        return LinearCodeSyndromeDecoder(code, self.maximum_error_weight()).syndrome_table()
