"""A code that a search has proved, as plain numbers, and the way back from those to a code of the package."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..algorithms.encoding.systematic import components_of
from ..algorithms.search.columns import Tail
from ..algorithms.search.settings import Setting
from ..algorithms.weights.distance import DistanceSearch
from ..arrays.arithmetic import Arithmetic
from ..codes.base.code import BlockCode
from ..codes.base.distances import search_for
from ..codes.base.structure import HAMMING
from ..codes.linear.code import BlockLinearCode
from ..codes.quasi_cyclic.code import QuasiCyclicCode
from ..codes.quasi_twisted.code import QuasiTwistedCode
from ..support.text import counted
from .results import FoundCode

LONGEST = 4096  # for a search that chooses the size of the circulants


class Find(NamedTuple):
    """Bounds on the distance of a code, and its rows one after the other.

    The rows are the generators if the code is quasi-twisted, and otherwise those of a generator matrix.
    """

    setting: Setting
    lower: int
    upper: int
    symbols: tuple[int, ...]

    def as_numbers(self) -> tuple[int, ...]:
        m, constant, ell, k, tail, added, shortened, punctured = self.setting
        return self.lower, self.upper, m, constant, ell, k, *tail, added, shortened, punctured, *self.symbols

    @staticmethod
    def from_numbers(numbers: Sequence[int]) -> Find:
        lower, upper, m, constant, ell, k, *rest = numbers
        tail_length, tail_dimension, tail_distance, added, shortened, punctured, *symbols = rest
        tail = Tail(tail_length, tail_dimension, tail_distance)
        return Find(Setting(m, constant, ell, k, tail, added, shortened, punctured), lower, upper, tuple(symbols))


def check_cell(n: int, k: int) -> None:
    if k > n:
        raise ValueError(f"k must be at most n = {n}, not {k}")
    if n > LONGEST:
        raise ValueError(f"n must be at most {LONGEST}, not {n}. For longer codes, give m to find_quasi_cyclic_codes")


def code_of(gf: Arithmetic, setting: Setting, symbols: Sequence[int]) -> BlockCode:
    if setting.is_plain and setting.m > 1:
        return module_code_of(gf, setting, symbols)
    return BlockLinearCode(gf.symbols.matrix(gf.array(symbols).reshape(-1, setting.length)))


def module_code_of(gf: Arithmetic, setting: Setting, symbols: Sequence[int]) -> BlockCode:
    generators = [components_of(gf, word, setting.ell) for word in gf.array(symbols).reshape(-1, setting.length)]
    if setting.constant == 1:
        return QuasiCyclicCode(setting.m, generators)
    return QuasiTwistedCode(setting.m, gf.symbols.element(setting.constant), generators)


def hamming_search(code: BlockCode) -> DistanceSearch:
    """Return the search on a code that is not built from others."""
    search = search_for(code._structure_, HAMMING)
    assert isinstance(search, DistanceSearch)
    return search


def with_its_proof(code: BlockCode, find: Find) -> BlockCode:
    """Tell the code of a find its distance, for its decoders, its files and the codes that are derived from it."""
    bounds = hamming_search(code).bounds
    bounds.prove(find.lower)
    if find.lower == find.upper:
        bounds.settle(find.lower)
    return code


def entry_of(gf: Arithmetic, find: Find) -> FoundCode:
    code = code_of(gf, find.setting, find.symbols)
    return FoundCode(with_its_proof(code, find), find.lower, find.upper, (), construction(gf, find.setting))


def construction(gf: Arithmetic, setting: Setting) -> str:
    """Return a line that says how the codes of a setting are made."""
    steps = [_first_step(gf, setting)]
    if setting.tail.length:
        steps.append(f"Construction X with a {list(setting.tail)} code")
    if setting.added:
        steps.append(f"{counted(setting.added, 'column')} added")
    if setting.shortened:
        steps.append(f"shortened in {counted(setting.shortened, 'position')}")
    if setting.punctured:
        steps.append(f"punctured in {counted(setting.punctured, 'position')}")
    return "; ".join(steps)


def _first_step(gf: Arithmetic, setting: Setting) -> str:
    sizes = f"[{setting.m * setting.ell}, {setting.k}] code"
    constant = gf.symbols.element(setting.constant)
    if setting.m == 1:
        return f"{sizes} found column by column"
    if setting.ell == 1:
        return f"cyclic {sizes}" if setting.constant == 1 else f"constacyclic {sizes} with constant {constant}"
    if setting.constant == 1:
        return f"quasi-cyclic {sizes} with m = {setting.m}"
    return f"quasi-twisted {sizes} with m = {setting.m} and constant {constant}"
