"""Maps that keep weights, and the coloured digraphs in which the library igraph finds them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..arrays.arithmetic import Arithmetic
from ..support.compat import install_command
from ..support.interruptible import interruptibly

SPLITTING = "fsm"  # bliss splits the first smallest of the cells that meet the most others
_FEW_ARCS = 2**14


class Isometry(NamedTuple):
    """Symbol ``j`` of the image of ``c`` is ``scalars[j] * c[sources[j]] ^ (p ^ frobenius)``."""

    sources: np.ndarray
    scalars: np.ndarray
    frobenius: int = 0

    def apply(self, gf: Arithmetic, words: np.ndarray) -> np.ndarray:
        conjugates = gf.power(words, gf.p**self.frobenius) if self.frobenius else words
        return gf.multiply(conjugates[:, self.sources], self.scalars)

    def on_duals(self, gf: Arithmetic) -> Isometry:
        return self._replace(scalars=gf.divide(1, self.scalars))


class ColouredGraph:
    """``description`` names it while a long search shows progress."""

    def __init__(self, description: str, progress: bool | None) -> None:
        self._description = description
        self._progress = progress
        self._colours: list[int] = []
        self._arcs = [np.zeros((0, 2), dtype=np.intp)]
        self._graph_class = _igraph().Graph

    def _graph(self) -> Any:
        # From an array, igraph would first make a list for each arc.
        tails, heads = np.vstack(self._arcs).T.copy()
        return self._graph_class(len(self._colours), zip(tails.data, heads.data), directed=True)

    def _run(self, search: Callable[[], Any]) -> Any:
        """igraph does not stop at Ctrl-C, so only a small graph is searched in this process."""
        if sum(map(len, self._arcs)) > _FEW_ARCS:
            return interruptibly(search, self._progress, self._description)
        try:
            return search()
        except SystemError as error:  # igraph 1.0 notices Ctrl-C, and wraps it in this
            if not isinstance(error.__cause__, KeyboardInterrupt):
                raise
        raise KeyboardInterrupt

    def add_vertices(self, count: int, colour: int) -> np.ndarray:
        first = len(self._colours)
        self._colours += [colour] * count
        return np.arange(first, first + count)

    def add_arcs(self, tails: np.ndarray, heads: np.ndarray) -> None:
        self._arcs.append(np.stack(np.broadcast_arrays(tails, heads), axis=-1).reshape(-1, 2))

    def generators(self, read: Callable[[list[int]], Isometry]) -> list[Isometry]:
        """Return generators of the group of automorphisms. ``read`` takes the image of each vertex."""
        return self._run(lambda: list(map(read, self._graph().automorphism_group(sh=SPLITTING, color=self._colours))))


def _igraph() -> Any:
    """Import it only now, since it loads matplotlib where that is installed."""
    try:
        import igraph
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"this needs igraph. Get it with:\n    {install_command('igraph')}") from error
    if tuple(map(int, re.findall(r"\d+", igraph.__version__)[:3])) < (0, 10, 5):  # pip may have been bypassed
        command = install_command("igraph>=0.10.5")
        raise ImportError(f"this needs igraph 0.10.5, not {igraph.__version__}. Get it with:\n    {command}")
    return igraph
