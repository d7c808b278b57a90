r"""
What the constructions return

Both classes are also Sage's ``LinearCode``, and have the generator matrix that it would. That is the one of the
construction on Sage 9.5, and its echelon form on later versions. A saved code keeps the one that it had.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from sage.coding.decoder import Decoder
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.matrix.constructor import matrix

from ...storage import Stored
from ...support.checks import check_integer
from ...support.compat import GF
from ...support.hints import Field
from ..base.code import BlockCode
from ..decoders.erasures import has_own_erasure_decoder
from ..linear.code import BlockLinearCode
from .structure import ConstructionX, DirectSum, GaloisClosure, Juxtaposition, Permuted, Plotkin, ProductOfCodes
from .tails import WithTails

_STRUCTURES: dict[str, Any] = {
    "direct sum": DirectSum,
    "u, u + v": Plotkin,
    "product": ProductOfCodes,
    "juxtaposition": Juxtaposition,
    "construction X": ConstructionX,
    "tails": WithTails,
}


@cache
def _sage_takes_the_echelon_form() -> bool:
    return bool(LinearCode(matrix(GF(2), [[1, 1], [0, 1]])).generator_matrix().is_one())


class _AsInSage(BlockLinearCode, LinearCode):
    """Prints, and draws its words, as Sage's class does."""

    _repr_ = LinearCode._repr_
    _latex_ = LinearCode._latex_
    generator_matrix = AbstractLinearCode.generator_matrix

    def _choose_form(self, is_echelon: bool | None) -> None:
        self._is_echelon = _sage_takes_the_echelon_form() if is_echelon is None else is_echelon

    def _random_word(self) -> np.ndarray:
        encoder = self._structure_.message_map  # comes first, since it may be refused and Sage draws slowly
        message = self.encoder().message_space().random_element()
        return encoder.encode(self._words.symbols.integers(message.list())[None])[0]


class ConstructedCode(_AsInSage):
    r"""
    What ``direct_sum``, ``u_u_plus_v_code``, ``product_code``, ``juxtapose``, ``construction_x`` and ``galois_closure``
    return. Its default decoder, ``"Syndrome"``, searches for a nearest codeword. A direct sum and `(u \mid u + v)`
    first try the algebraic decoders of their parts.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: C = QuasiBCHCode(GF(2), 31, 1, 7)
        sage: C.direct_sum(C).decode_to_code([1] * 3 + [0] * 59).is_zero()
        True
    """

    def __init__(
        self, construction: str, parts: Sequence, subfield: Field | None = None, is_echelon: bool | None = None
    ) -> None:
        self._construction = construction
        self._parts = [_as_own_code(part, parts[0].base_field()) for part in parts]
        self._subfield = subfield
        self._choose_form(True if construction == "tails" else is_echelon)  # the one that Sage does not have
        structures = [part._structure_ for part in self._parts]
        if construction == "Galois closure":
            self._start(GaloisClosure(structures[0], subfield), "GeneratorMatrix", "Syndrome")
        else:
            self._start(_STRUCTURES[construction](*structures, self._is_echelon), "GeneratorMatrix", "Syndrome")

    def _arguments_(self) -> dict[str, Any]:
        return {
            "construction": self._construction,
            "parts": self._parts,
            "subfield": self._subfield,
            "is_echelon": self._is_echelon,
        }


def _as_own_code(code: Any, field: Field) -> BlockCode:
    """As in Sage, a code over a subfield stands for its span."""
    if not isinstance(code, AbstractLinearCode) or not field.has_coerce_map_from(code.base_field()):
        raise TypeError(f"the other codes must be linear codes over {field}, not {code!r}")
    if code.base_field() is not field:
        return BlockLinearCode(code.generator_matrix().change_ring(field))
    return code if isinstance(code, BlockCode) else BlockLinearCode(code)


class PermutedCode(_AsInSage):
    r"""
    What ``permuted_code`` returns. Its default decoder is its parent's.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: QuasiBCHCode(GF(2), 7, 1, 3).permuted_code([2, 1]).decoder()
        Decoder of [7, 4] linear code over GF(2) through Interleaved Reed-Solomon decoder of radius 1 for [7, 4] ...
    """

    def __init__(self, parent: BlockCode, permutation: Any, is_echelon: bool | None = None) -> None:
        self._parent = parent
        self._sources = _read_permutation(permutation, int(parent.length()))
        self._choose_form(is_echelon)

        self._registered_decoders: dict[str, type] = dict(self._registered_decoders)
        parents_decoders = parent.decoders_available(classes=True)
        self._borrowed_names = {name for name, kind in parents_decoders.items() if issubclass(kind, Stored)}
        self._borrowed_names -= set(self._registered_decoders)
        if has_own_erasure_decoder(parent):
            self._borrowed_names.add("ErrorErasure")
        for name in self._borrowed_names:
            self._registered_decoders[name] = self._registered_decoders["OriginalDecoder"]

        # A search finds the same distance on either code, so it may as well run on this one.
        searches = parent._default_decoder_name in ("Nearest", "Syndrome")  # noqa: SLF001
        structure = Permuted(parent._structure_, self._sources, self._is_echelon)
        self._start(structure, "GeneratorMatrix", "Syndrome" if searches else "OriginalDecoder")

    def _arguments_(self) -> dict[str, Any]:
        return {"parent": self._parent, "permutation": (self._sources + 1).tolist(), "is_echelon": self._is_echelon}

    def original_code(self) -> BlockCode:
        r"""
        Return the code that was permuted.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 7, 1, 3)
            sage: C.permuted_code([2, 1]).original_code() is C
            True
        """
        return self._parent

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Decoder:
        r"""
        Return the named decoder, or the default one. Those of the parent go through the permutation.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 31, 1, 9).permuted_code([2, 1]).decoder("Spectral").decoding_radius()
            5
        """
        if decoder_name in self._borrowed_names:
            original = self._parent.decoder(decoder_name, *args, **kwargs)
            return self._decoder("OriginalDecoder", original_decoder=original)
        return self._decoder(decoder_name, *args, **kwargs)


def _read_permutation(p: Any, length: int) -> np.ndarray:
    """Return for each position, counted from 0, the one that its symbol comes from. A short one fixes the rest."""
    sources = np.arange(length)
    if hasattr(p, "cycle_tuples"):
        for cycle in p.cycle_tuples(singletons=False):
            positions = [check_integer(i, "each point that p moves") - 1 for i in cycle]
            if not all(0 <= position < length for position in positions):
                raise ValueError(f"p has the cycle {cycle}, but the positions run from 1 to {length}")
            sources[positions] = np.roll(positions, -1)
        return sources
    if not isinstance(p, (list, tuple, range, np.ndarray)):
        raise TypeError(f"p must be a permutation or a list of positions, not {p!r}")
    images = [check_integer(i, "each entry of p") for i in p]
    if len(images) > length or sorted(images) != list(range(1, len(images) + 1)):
        raise ValueError(f"p must list each position from 1 to at most {length} once")
    sources[: len(images)] = np.array(images) - 1
    return sources
