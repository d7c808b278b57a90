"""The distance of a code that is built from others, where theirs determine it. No word of the whole is listed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays.arithmetic import Arithmetic
from .distance import DistanceSearch, Search
from .problem import Effort, Ledger


class Term(NamedTuple):
    """``embed`` takes a word of one part to a word of the whole with ``factor`` times its weight."""

    search: Search
    embed: Callable[[np.ndarray], np.ndarray]
    factor: int = 1

    @property
    def lower(self) -> int:
        return self.factor * self.search.lower

    @property
    def upper(self) -> int:
        return self.factor * self.search.upper


class Least:
    """The search on a code whose distance is the least of some terms. Their keys tell them apart in a checkpoint."""

    def __init__(self, terms: dict[int, Term]) -> None:
        self._terms = terms

    @property
    def lower(self) -> int:
        return min(term.lower for term in self._terms.values())

    @property
    def upper(self) -> int:
        return min(term.upper for term in self._terms.values())

    def _least(self) -> int:
        return min(self._terms, key=lambda key: self._terms[key].upper)

    @property
    def word(self) -> np.ndarray:
        term = self._terms[self._least()]
        return term.embed(term.search.word)

    def run(self, effort: Effort, need_word: bool = False) -> None:
        share = _shared(effort, len(self._terms))
        for key in sorted(self._terms, key=lambda key: self._terms[key].lower):
            if self._terms[key].lower < self.upper:
                _run_part(self._terms[key].search, key, share)
        if need_word:
            key = self._least()
            _run_part(self._terms[key].search, key, effort, need_word=True)


class Product:
    """The search on a product code. The distances multiply, and so do the words of minimum weight."""

    def __init__(self, gf: Arithmetic, columns: Search, rows: Search) -> None:
        self._gf = gf
        self._columns = columns
        self._rows = rows

    @property
    def lower(self) -> int:
        return self._columns.lower * self._rows.lower

    @property
    def upper(self) -> int:
        return self._columns.upper * self._rows.upper

    @property
    def word(self) -> np.ndarray:
        return self._gf.multiply(self._columns.word[:, None], self._rows.word).ravel()

    def run(self, effort: Effort, need_word: bool = False) -> None:
        for key, search in enumerate([self._columns, self._rows]):
            _run_part(search, key, _shared(effort, 2), need_word)


def _shared(effort: Effort, parts: int) -> Effort:
    return effort if effort.seconds is None else effort._replace(seconds=effort.seconds / parts)


def _run_part(search: Search, key: int, effort: Effort, need_word: bool = False) -> None:
    """A plain search marks its records with the key. One with parts of its own gets a section of the ledger."""
    if isinstance(search, DistanceSearch):
        effort = effort._replace(part=key)
    else:
        effort = effort._replace(ledger=section(effort.ledger, mark=-1 - key))
    search.run(effort, need_word)


def section(ledger: Ledger | None, mark: int) -> Ledger | None:
    return None if ledger is None else _Section(ledger, mark)


class _Section:
    """The records of a ledger that begin with a mark, without it."""

    def __init__(self, ledger: Ledger, mark: int) -> None:
        self._ledger = ledger
        self._mark = mark
        self.records = [record[1:] for record in ledger.records if record[0] == mark]

    def add(self, numbers: Sequence[int]) -> None:
        self._ledger.add((self._mark, *numbers))
        self.records.append(tuple(numbers))
