r"""
What a search returns
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from ..algebra.notation import write
from ..arrays.symbols import symbols
from ..codes.base.code import BlockCode
from ..codes.quasi_cyclic.bounds import StructuredCode
from ..jobs.tables import Table
from ..storage import Stored
from .best_known import KnownBounds, look_up


class FoundCode(Stored, SageObject):
    r"""
    An entry of the table from a search. It has these attributes:

    - ``code``, with its ``length`` and ``dimension``
    - ``distance`` -- its distance, or a proven lower bound if time ran out
    - ``upper_bound`` -- equal to ``distance`` unless time ran out
    - ``eigenvalues`` -- one exponent `e` for each set of conjugate eigenvalues `\alpha^e` of `\Gamma`, if
      the code has one
    - ``construction`` -- a line that says how :func:`~sage_qbch.find_best_code` or :func:`~sage_qbch.find_records` made
      the code. It is empty for the other searches, whose codes say that themselves

    EXAMPLES::

        sage: from sage_qbch import *
        sage: find_codes(GF(2), 1, 7, 3, 3)[0].code
        [21, 15] Quasi-BCH Code over GF(2) with 7 blocks of size 3 and designed distance 3
    """

    def __init__(
        self, code: BlockCode, distance: int, upper_bound: int, eigenvalues: Sequence[int], construction: str = ""
    ) -> None:
        self.code = code
        self.length = code.length()
        self.dimension = code.dimension()
        self.distance = Integer(distance)
        self.upper_bound = Integer(upper_bound)
        self.eigenvalues = tuple(eigenvalues)
        self.construction = construction

    def _arguments_(self) -> dict[str, Any]:
        arguments = {name: getattr(self, name) for name in ("code", "distance", "upper_bound", "eigenvalues")}
        if self.construction:
            arguments["construction"] = self.construction
        return arguments

    def _repr_(self) -> str:
        return f"[{self.length}, {self.dimension}, {_span(self.distance, self.upper_bound)}] code"


class CodeTable(Table):
    r"""
    A sequence with one :class:`FoundCode` for each length and dimension. The largest dimension comes first.

    EXAMPLES::

        sage: from sage_qbch import *
        sage: list(find_codes(GF(2), 1, 7, 3, 3))
        [[21, 15, 3] code]
    """

    def __init__(self, rows: Sequence[FoundCode], caption: str, known: Sequence | None = None) -> None:
        super().__init__(rows)
        self._text = caption
        self._given = known

    def _arguments_(self) -> dict[str, Any]:
        arguments: dict[str, Any] = {"rows": self._entries, "caption": self._text}
        if self._given is not None:
            arguments["known"] = self._given
        return arguments

    def _caption(self) -> str:
        return self._text

    def _known(self) -> list[KnownBounds | None]:
        if "block distance" in self._text:  # the tables are of Hamming distances
            return [None] * len(self)
        if self._given is None:
            return [_look_up(found, None) for found in self]
        return [KnownBounds(*entry) if entry else None for entry in self._given]

    def _notes(self) -> list[str]:
        sources = sorted({bounds.source for bounds in self._known() if bounds})
        notes = [f"Row {row}: {found.construction}." for row, found in enumerate(self) if found.construction]
        if sources:
            notes.append(f"Table: the bounds on the best distance in {' and in '.join(sources)}.")
        return notes

    def _cells(self) -> list[list[str]]:
        columns = {
            "row": list(map(str, range(len(self)))),
            "length": [str(found.length) for found in self],
            "dimension": [str(found.dimension) for found in self],
            "distance": [_span(found.distance, found.upper_bound) for found in self],
            "table": [_span(*bounds) if bounds else "" for bounds in self._known()],
            "designed": self._designed_distances(),
            "eigenvalues": [", ".join(f"a^{e}" for e in found.eigenvalues) for found in self],
        }
        shown = {name: cells for name, cells in columns.items() if any(cells) or name in ("row", "distance")}
        headings = list(shown)
        rows = [list(row) for row in zip(*shown.values())]
        return [headings, *rows]

    def _designed_distances(self) -> list[str]:
        """They are shown only where they differ."""
        deltas = [str(found.code.designed_distance()) for found in self if found.eigenvalues]
        return deltas if len(set(deltas)) > 1 else []

    def _records(self) -> list[dict[str, Any]]:
        return [
            {**_parameters(found), **_definition(found), **_comparison(bounds)}
            for found, bounds in zip(self, self._known())
        ]


def _span(lower: int, upper: int) -> str:
    return str(lower) if lower == upper else f"{lower} to {upper}"


def _parameters(found: FoundCode) -> dict[str, Any]:
    return {name: getattr(found, name) for name in ("length", "dimension", "distance", "upper_bound")}


def _comparison(bounds: KnownBounds | None) -> dict[str, Any]:
    if bounds is None:
        return {"table_lower": "", "table_upper": "", "table": ""}
    return {"table_lower": bounds.lower, "table_upper": bounds.upper, "table": bounds.source}


def _definition(found: FoundCode) -> dict[str, Any]:
    code = found.code
    if found.construction:
        matrix = symbols(code.base_field()).array(code.generator_matrix())
        return {"construction": found.construction, "generator_matrix": matrix.tolist()}
    if found.eigenvalues:
        return {
            "eigenvalues": list(found.eigenvalues),
            "Gamma": symbols(code.Gamma().base_ring()).array(code.Gamma()).tolist(),
        }
    assert isinstance(code, StructuredCode)
    m = int(code.number_of_blocks())
    rows = [list(map(write, row)) for i, row in enumerate(code._structure_.generators) if row[i].degree < m]
    return {"m": m, "constant": code._structure_.constant, "rows": rows}


def _look_up(found: FoundCode, table: Any) -> KnownBounds | None:
    return look_up(int(found.code.base_field().order()), int(found.length), int(found.dimension), table)


def known_bounds(rows: Sequence[FoundCode], table: Any) -> list | None:
    """Return what a saved result has to keep of a user's table."""
    if table is None:
        return None
    entries = [_look_up(found, table) for found in rows]
    return [(bounds.lower, bounds.upper, bounds.source) if bounds else () for bounds in entries]
