"""The maps from one code onto another, or onto itself.

An isometry keeps weights, so it takes the low-weight words of one code to those of the other. Conversely, a map between
low-weight words that span takes one code onto the other. That leaves a question about graphs, and each answer to it is
checked on the codes themselves.

J. S. Leon, *Computing automorphism groups of error-correcting codes*, IEEE Trans. Inform. Theory 28 (1982), 496-511.
"""

from __future__ import annotations

import numpy as np

from ...arrays.arithmetic import any_nonzero
from ..symmetry import Isometry
from ..weights.problem import Problem
from .graphs import WordGraph
from .low_weight import low_weight_words, low_weight_words_like


def find_isometry(code: Problem, other: Problem, equivalence: str, progress: bool | None) -> Isometry | None:
    """Return a map of ``code`` onto ``other``, which has the same field, length and dimension, if there is one."""
    ours = low_weight_words(code, progress)
    theirs = low_weight_words_like(ours, other, progress)
    if not np.array_equal(ours.weights, theirs.weights):
        return None
    gf = code.gf
    found = WordGraph(gf, ours.words, equivalence, progress).map_to(WordGraph(gf, theirs.words, equivalence, progress))
    if found is None:
        return None
    (isometry,) = _verified([found], code, other, ours.of_dual)
    return isometry


class Automorphisms:
    """The group of the maps of a code onto itself."""

    def __init__(self, code: Problem, equivalence: str, progress: bool | None) -> None:
        spanning = low_weight_words(code, progress)
        self._graph = WordGraph(code.gf, spanning.words, equivalence, progress)
        self.generators = _verified(self._graph.automorphisms(), code, code, spanning.of_dual)

    def order(self) -> int:
        return self._graph.count_automorphisms()


def _verified(found: list[Isometry], code: Problem, other: Problem, of_duals: bool) -> list[Isometry]:
    """Return maps between low-weight words as maps between the codes, once each is seen to be one."""
    gf = code.gf
    isometries = [isometry.on_duals(gf) for isometry in found] if of_duals else found
    if code.dimension in (0, code.length):
        return isometries
    generator = code.generator()
    syndromes = gf.linear_map(other.parity_checks().T)
    for isometry in isometries:
        if any_nonzero(syndromes(isometry.apply(gf, generator)), axis=None):
            raise RuntimeError("a map between the low-weight words is no map between the codes. This is a bug")
    return isometries
