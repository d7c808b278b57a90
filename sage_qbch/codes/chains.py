"""Keeps a long chain of derivations shallow, since encoding, decoding and saving recurse through each link."""

from __future__ import annotations

from bisect import bisect
from itertools import accumulate
from typing import Any

import numpy as np

from ..storage import describe
from .base.code import BlockCode
from .constructions import ConstructedCode, PermutedCode
from .derived import PuncturedSymbolsCode, ShortenedCode
from .linear import BlockLinearCode

_DEEPEST = 64  # a link takes up to 7 of Python's 1000 frames


def as_parent(code: Any) -> Any:
    """Return the code, or an equal one with the same blocks and message map if its chain of parents is too long."""
    if not isinstance(code, BlockCode) or code._structure_.depth < _DEEPEST:
        return code
    shallow = code
    if isinstance(code, (ShortenedCode, PuncturedSymbolsCode)):
        shallow = _with_one_removal(code)
    elif isinstance(code, PermutedCode):
        shallow = _with_one_permutation(code)
    elif _is_direct_sum(code):
        shallow = _balanced_sum(_summands(code), code._arguments_()["is_echelon"])
    if shallow._structure_.depth >= _DEEPEST // 2:
        shallow = BlockLinearCode(code.generator_matrix(), int(code.block_size()))
    shallow._as_given_ = describe(code, "old checkpoint")
    return shallow


def _with_one_removal(code: BlockCode) -> BlockCode:
    """Shortening and puncturing commute, so a run of them is one of each."""
    is_shortened = np.zeros(int(code.length()), dtype=bool)
    is_punctured = is_shortened.copy()
    while isinstance(code, (ShortenedCode, PuncturedSymbolsCode)):
        step = code._structure_
        shortened = step.shortened.copy()
        shortened[step.kept] = is_shortened
        punctured = step.punctured.copy()
        punctured[step.kept] = is_punctured
        is_shortened, is_punctured = shortened, punctured
        code = code._arguments_()["parent"]
    if is_shortened.any() or not is_punctured.any():
        code = ShortenedCode(code, np.flatnonzero(is_shortened))
    if is_punctured.any():
        code = PuncturedSymbolsCode(code, np.flatnonzero(is_punctured[~is_shortened]))
    return code


def _with_one_permutation(code: PermutedCode) -> BlockCode:
    is_echelon = code._arguments_()["is_echelon"]
    sources = np.arange(int(code.length()))
    parent: BlockCode = code
    while isinstance(parent, PermutedCode) and parent._arguments_()["is_echelon"] == is_echelon:
        sources = np.array(parent._arguments_()["permutation"])[sources] - 1
        parent = parent.original_code()
    return PermutedCode(parent, sources + 1, is_echelon)


def _is_direct_sum(code: BlockCode) -> bool:
    return isinstance(code, ConstructedCode) and code._arguments_()["construction"] == "direct sum"


def _summands(code: BlockCode) -> list[BlockCode]:
    """Take a sum apart until each summand is shallow."""
    if not _is_direct_sum(code) or code._structure_.depth < _DEEPEST // 4:
        return [code]
    return [summand for part in code._arguments_()["parts"] for summand in _summands(part)]


def _balanced_sum(summands: list[BlockCode], is_echelon: bool) -> BlockCode:
    if len(summands) == 1:
        return summands[0]
    ends = list(accumulate(int(summand.length()) for summand in summands))
    middle = min(max(bisect(ends, ends[-1] // 2), 1), len(summands) - 1)
    halves = [_balanced_sum(half, is_echelon) for half in (summands[:middle], summands[middle:])]
    return ConstructedCode("direct sum", halves, is_echelon=is_echelon)
