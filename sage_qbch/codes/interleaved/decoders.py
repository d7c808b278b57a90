r"""
Decoders for interleaved codes
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from sage.coding.bch_code import BCHUnderlyingGRSDecoder
from sage.coding.grs_code import GRSBerlekampWelchDecoder, GRSGaoDecoder, GRSKeyEquationSyndromeDecoder
from sage.coding.linear_code import AbstractLinearCode, LinearCodeNearestNeighborDecoder, LinearCodeSyndromeDecoder
from sage.sets.cartesian_product import CartesianProduct

from ...algorithms.decoding.corrector import Corrector
from ...algorithms.decoding.each_row import Bounded, EachRow
from ...algorithms.decoding.row_corrector import RowCorrector
from ...storage import is_own
from ..adapters.decoders import corrector_of
from ..base.correctors import algebraic_corrector, ancestor, inherited
from ..base.decoder import BlockDecoder
from ..base.structure import Structure
from ..decoders.nearest import NearestDecoder, SyndromeDecoder
from ..decoders.row_steps import RowSteps
from .code import InterleavedCode
from .structure import Interleaving, by_default, by_search, half_distance, is_trivial

_ALGEBRAIC = GRSBerlekampWelchDecoder, GRSGaoDecoder, GRSKeyEquationSyndromeDecoder, BCHUnderlyingGRSDecoder
_COMPLETE = LinearCodeSyndromeDecoder, LinearCodeNearestNeighborDecoder, NearestDecoder, SyndromeDecoder


class RowWiseDecoder(BlockDecoder):
    r"""
    The decoder ``"RowWise"``, which is the default. It decodes each row by itself.

    Its radius is the least that the decoders of the rows guarantee. It fails if they change more columns in all.
    The kernel stands in for Sage's decoders of Reed-Solomon and BCH codes, and for its syndrome tables. Any other
    decoder of Sage runs as it is, and then nothing is promised but that the answer is a codeword within the radius.

    INPUT:

    - ``row_decoders`` -- the name of a decoder for all the rows, or a tuple with a name for each; ``None`` stands for
      a row's default

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = InterleavedCode([codes.ReedSolomonCode(GF(7), 3, 1)] * 2)
        sage: C.decode_to_message([[4, 5], [0, 0], [4, 5]], "RowWise", row_decoders="BerlekampWelch")
        (4, 5)
    """

    _title = "Row-wise"

    def __init__(self, code: InterleavedCode, row_decoders: Any = None) -> None:
        super().__init__(code)
        family = ancestor(self._structure, Interleaving)
        count = len(family.members)
        self._names = tuple(row_decoders) if isinstance(row_decoders, (list, tuple)) else (row_decoders,) * count
        if len(self._names) != count:
            raise ValueError(f"row_decoders has {len(self._names)} names, but the code has {count} rows")
        rows = [_Row(i, family.codes[i], family.members[i], name) for i, name in enumerate(self._names)]
        joint = algebraic_corrector(self._structure) if all(row.is_algebraic() for row in rows) else None
        self._use(joint or inherited(self._structure, _row_by_row(rows), family))

    def _arguments_(self) -> dict[str, Any]:
        return {"code": self.code(), "row_decoders": self._names}

    def _steps_(self) -> Callable | None:
        return RowSteps if isinstance(self._corrector_, RowCorrector) else None


class _Choice(NamedTuple):
    corrector: Corrector
    radius: int


class _Row(NamedTuple):
    """A row, and the name of the decoder that is wanted for it."""

    number: int
    code: AbstractLinearCode
    structure: Structure
    name: str | None

    def _decoder_class(self) -> type | None:
        name = self.name or self.code._default_decoder_name  # noqa: SLF001
        return self.code.decoders_available(classes=True).get(name)

    def is_algebraic(self) -> bool:
        return not is_trivial(self.structure) and self._decoder_class() in _ALGEBRAIC

    def choose(self) -> _Choice:
        """Where the package has a corrector that gives the answers of the named decoder, that one stands in."""
        stand_in = algebraic_corrector(self.structure) if self.is_algebraic() else None
        if is_trivial(self.structure) or self._decoder_class() in _COMPLETE:
            stand_in = by_default(self.structure)
        if stand_in:
            return _Choice(stand_in, stand_in.guarantee.radius)

        decoder = self.code.decoder(self.name)
        tags = decoder.decoder_type()
        needs_pairs = isinstance(decoder.input_space(), CartesianProduct)
        needs_pairs |= "error-erasure" in tags and not is_own(decoder)
        if needs_pairs or "list-decoder" in tags:
            raise ValueError(
                f"the decoder of row {self.number} must take one word and return one word, unlike {decoder}"
            )
        corrector = corrector_of(decoder, self.structure)
        if "complete" in tags:  # its radius can pass half the distance
            return _Choice(by_search(self.structure) if is_own(decoder) else corrector, half_distance(self.structure))
        radius = int(decoder.decoding_radius())
        return _Choice(corrector, radius if "always-succeed" in tags else min(radius, half_distance(self.structure)))


def _row_by_row(rows: list[_Row]) -> Corrector:
    choices: dict[tuple[Structure, str | None], _Choice] = {}
    for row in rows:
        if (row.structure, row.name) not in choices:
            choices[row.structure, row.name] = row.choose()
    each = EachRow([choices[row.structure, row.name].corrector for row in rows], rows[0].structure.length)
    return Bounded(each, max_erasures=2 * min(choice.radius for choice in choices.values()))
