r"""
Distances and weight distributions

Every code of the package has these methods, in the Hamming metric and in the block metric. They are exact, and they
need no GAP. Each picks the cheapest of listing the code, listing its dual, and the Brouwer-Zimmermann search.

They all take these options:

- ``progress`` -- whether to show a progress bar; by default a long run does, on a terminal or in a notebook
- ``threads`` -- how many threads do the work, here or in each task of an executor
- ``executor``, ``checkpoint`` -- as for :func:`~sage_qbch.simulate`. One file holds one code and one metric
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any, NamedTuple

from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer import Integer

from ...algorithms.weights.distance import Search
from ...algorithms.weights.problem import Effort
from ...jobs.execution import check_executor, in_order
from ...jobs.journal import Journal, earlier_fingerprints, fingerprint
from ...support.checks import check_integer, check_seconds
from ...support.extras import needs_groups
from ...support.hints import Executor, Vector
from .distances import count_weights, search_for
from .structure import HAMMING, Structure


class _Options(NamedTuple):
    """The options of a long run, as the user gave them."""

    progress: bool | None
    threads: Any
    executor: Executor
    checkpoint: Any
    time_limit: Any = None


class ExactParameters(AbstractLinearCode):
    """The methods of every code that concern the weights of its words."""

    _structure_: Structure

    @property
    def _block_metric(self) -> int:
        return self._structure_.block_size

    def _effort(self, work: str, metric: int, options: _Options) -> Effort:
        check_executor(options.executor)
        threads = check_integer(options.threads, "threads", 1)
        effort = Effort(check_seconds(options.time_limit), options.progress, threads)
        if options.executor is not None:
            needs_sage = not self._structure_.gf.is_compiled
            effort = effort._replace(elsewhere=partial(in_order, options.executor, needs_sage=needs_sage))
        if options.checkpoint is not None:
            ledger = Journal(
                options.checkpoint,
                fingerprint(work, self, metric),
                subject="code, metric or question",
                comment=f"{work} of {self}",
                columns="part stage numbers",
                earlier=earlier_fingerprints(work, self, metric),
            )
            effort = effort._replace(ledger=ledger)
        return effort

    def _search(self, metric: int, options: _Options, need_word: bool = False) -> Search:
        if not self.dimension():
            raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
        effort = self._effort("distance", metric, options)
        search = search_for(self._structure_, metric)
        search.run(effort, need_word)
        return search

    def _minimum_weight_word(self, metric: int, options: _Options) -> Vector:
        return self._structure_.gf.symbols.vector(self._search(metric, options, need_word=True).word)

    @cached_property
    def _distributions(self) -> dict[int, list[int]]:
        return {}

    def _distribution(self, metric: int, options: _Options) -> list[Integer]:
        effort = self._effort("weights", metric, options)
        if metric not in self._distributions:
            self._distributions[metric] = count_weights(self._structure_, metric, effort)
        return list(map(Integer, self._distributions[metric]))

    def minimum_distance(
        self,
        algorithm: str | None = None,
        *,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> Integer:
        r"""
        Return the least number of non-zero symbols in a non-zero codeword.

        If ``algorithm`` is given, Sage's own method runs with it instead.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).minimum_distance()
            7
        """
        if algorithm is not None:
            with needs_groups(f"algorithm={algorithm!r}"):
                return AbstractLinearCode.minimum_distance.f(self, algorithm)
        return Integer(self._search(HAMMING, _Options(progress, threads, executor, checkpoint)).upper)

    def minimum_block_distance(
        self, *, progress: bool | None = None, threads: int = 1, executor: Executor = None, checkpoint: Any = None
    ) -> Integer:
        r"""
        Return the least number of non-zero blocks in a non-zero codeword.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).minimum_block_distance()
            7
        """
        return Integer(self._search(self._block_metric, _Options(progress, threads, executor, checkpoint)).upper)

    def minimum_distance_bounds(
        self,
        time_limit: float | None,
        *,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> tuple:
        r"""
        Return proven bounds ``(lower, upper)`` on the minimum distance, after about ``time_limit`` seconds at most.

        They are equal if the search ends in time. A later call never returns worse ones.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: lower, upper = QuasiBCHCode(GF(2), 255, 8, 33).minimum_distance_bounds(0.1)
            sage: 33 <= lower < upper
            True
        """
        search = self._search(HAMMING, _Options(progress, threads, executor, checkpoint, time_limit))
        return Integer(search.lower), Integer(search.upper)

    def minimum_block_distance_bounds(
        self,
        time_limit: float | None,
        *,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> tuple:
        r"""
        Do as :meth:`minimum_distance_bounds`, for the block distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 255, 8, 33).minimum_block_distance_bounds(0.1)
            (33, 33)
        """
        search = self._search(self._block_metric, _Options(progress, threads, executor, checkpoint, time_limit))
        return Integer(search.lower), Integer(search.upper)

    def minimum_weight_codeword(
        self, *, progress: bool | None = None, threads: int = 1, executor: Executor = None, checkpoint: Any = None
    ) -> Vector:
        r"""
        Return a codeword whose Hamming weight is the minimum distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: c = C.minimum_weight_codeword()
            sage: c in C, c.hamming_weight()
            (True, 7)
        """
        return self._minimum_weight_word(HAMMING, _Options(progress, threads, executor, checkpoint))

    def minimum_block_weight_codeword(
        self, *, progress: bool | None = None, threads: int = 1, executor: Executor = None, checkpoint: Any = None
    ) -> Vector:
        r"""
        Return a codeword whose block weight is the minimum block distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: C.block_weight(C.minimum_block_weight_codeword())
            7
        """
        return self._minimum_weight_word(self._block_metric, _Options(progress, threads, executor, checkpoint))

    def weight_distribution(
        self,
        algorithm: str | None = None,
        *,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> list:
        r"""
        Return the list whose entry `w` is the number of codewords of Hamming weight `w`.

        If ``algorithm`` is given, Sage's own method runs with it instead.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).weight_distribution()
            [1, 0, 0, 7, 7, 0, 0, 1]
        """
        if algorithm is not None:
            with needs_groups(f"algorithm={algorithm!r}"):
                return AbstractLinearCode.weight_distribution.f(self, algorithm)
        return self._distribution(HAMMING, _Options(progress, threads, executor, checkpoint))

    spectrum = weight_distribution

    def block_weight_distribution(
        self, *, progress: bool | None = None, threads: int = 1, executor: Executor = None, checkpoint: Any = None
    ) -> list:
        r"""
        Return the list whose entry `w` is the number of codewords with `w` non-zero blocks.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 3, 5).block_weight_distribution()
            [1, 0, 0, 0, 0, 147, 147, 217]
        """
        return self._distribution(self._block_metric, _Options(progress, threads, executor, checkpoint))
