r"""
Distances and weight distributions

Every code of the package has these methods, in the Hamming metric and in the block metric. They are exact, and they
need no GAP. Each picks the cheapest of its methods.

The distances, their bounds and their words take ``outside``, a linear code of the same length. Then only the codewords
that are not in it count. They all take these options:

- ``progress`` -- whether to show a progress bar; by default a long run does, on a terminal or in a notebook
- ``threads`` -- how many threads do the work, here or in each task of an executor
- ``executor``, ``checkpoint`` -- as for :func:`~sage_qbch.simulate`. One file holds one code and one question
"""

from __future__ import annotations

from functools import cached_property, partial
from typing import Any, NamedTuple

from sage.coding.linear_code import AbstractLinearCode
from sage.rings.integer import Integer

from ...algorithms.weights.collection import words_of_least_weight
from ...algorithms.weights.distance import DistanceSearch, Search
from ...algorithms.weights.parts import section
from ...algorithms.weights.problem import Effort
from ...jobs.execution import check_executor, in_order
from ...jobs.journal import Journal, earlier_fingerprints, fingerprint
from ...support.checks import check_integer, check_seconds
from ...support.extras import needs_groups
from ...support.hints import Executor, Vector
from .distances import count_low_weights, count_weights, search_for, search_outside
from .structure import HAMMING, Structure


class _Options(NamedTuple):
    """The options of a long run, as the user gave them."""

    progress: bool | None
    threads: Any
    executor: Executor
    checkpoint: Any
    time_limit: Any = None
    outside: Any = None


class ExactParameters(AbstractLinearCode):
    """The methods of every code that concern the weights of its words."""

    _structure_: Structure

    @property
    def _block_metric(self) -> int:
        return self._structure_.block_size

    def _effort(self, work: str, metric: int, options: _Options) -> Effort:
        question = (work, self, metric) if options.outside is None else (work, self, metric, options.outside)
        check_executor(options.executor)
        threads = check_integer(options.threads, "threads", 1)
        effort = Effort(check_seconds(options.time_limit), options.progress, threads)
        if options.executor is not None:
            needs_sage = not self._structure_.gf.is_compiled
            effort = effort._replace(elsewhere=partial(in_order, options.executor, needs_sage=needs_sage))
        if options.checkpoint is not None:
            ledger = Journal(
                options.checkpoint,
                fingerprint(*question),
                subject="code, metric or question",
                comment=f"{work} of {self}",
                columns="part stage numbers",
                earlier=earlier_fingerprints(*question),
            )
            effort = effort._replace(ledger=ledger)
        return effort

    def _search(self, metric: int, options: _Options, need_word: bool = False, effort: Effort | None = None) -> Search:
        if not self.dimension():
            raise ValueError("the zero code has no non-zero word, so it has no minimum distance")
        if options.outside is None:
            search = search_for(self._structure_, metric)
        else:
            search = self._search_outside(metric, self._companion(options.outside, "outside"))
        search.run(effort or self._effort("distance", metric, options), need_word)
        return search

    @cached_property
    def _searches_outside(self) -> dict[tuple, DistanceSearch]:
        return {}

    def _search_outside(self, metric: int, other: Any) -> DistanceSearch:
        """Keep each such search apart from that on the whole code, whose words need not count."""
        if (metric, other) not in self._searches_outside:
            self._searches_outside[metric, other] = search_outside(self._structure_, metric, other._structure_)
        return self._searches_outside[metric, other]

    def _minimum_weight_word(self, metric: int, options: _Options) -> Vector:
        return self._structure_.gf.symbols.vector(self._search(metric, options, need_word=True).word)

    @cached_property
    def _distributions(self) -> dict[int, list[int]]:
        return {}

    def _distribution(self, metric: int, up_to: Any, options: _Options) -> list[Integer]:
        largest = self._structure_.length // metric
        last = largest if up_to is None else min(check_integer(up_to, "up_to", 0), largest)
        effort = self._effort("weights" if last == largest else f"weights up to {last}", metric, options)
        if metric not in self._distributions:
            if last < largest:
                return list(map(Integer, count_low_weights(self._structure_, metric, last, effort)))
            self._distributions[metric] = count_weights(self._structure_, metric, effort)
        return list(map(Integer, self._distributions[metric][: last + 1]))

    def minimum_distance(
        self,
        algorithm: str | None = None,
        *,
        outside: AbstractLinearCode | None = None,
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

        The words outside a subcode may all be heavier than the distance::

            sage: C = BlockLinearCode(matrix(GF(2), [[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]]))
            sage: C.minimum_distance(), C.minimum_distance(outside=C.submodule([[1, 1, 0, 0, 0]]))
            (2, 3)
        """
        if algorithm is not None:
            _check_absent(outside, "outside")
            with needs_groups(f"algorithm={algorithm!r}"):
                return AbstractLinearCode.minimum_distance.f(self, algorithm)
        return Integer(self._search(HAMMING, _Options(progress, threads, executor, checkpoint, outside=outside)).upper)

    def minimum_block_distance(
        self,
        *,
        outside: AbstractLinearCode | None = None,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> Integer:
        r"""
        Return the least number of non-zero blocks in a non-zero codeword.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 21, 3, 7).minimum_block_distance()
            7
        """
        return Integer(
            self._search(self._block_metric, _Options(progress, threads, executor, checkpoint, outside=outside)).upper
        )

    def minimum_distance_bounds(
        self,
        time_limit: float | None,
        *,
        outside: AbstractLinearCode | None = None,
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
        search = self._search(HAMMING, _Options(progress, threads, executor, checkpoint, time_limit, outside))
        return Integer(search.lower), Integer(search.upper)

    def minimum_block_distance_bounds(
        self,
        time_limit: float | None,
        *,
        outside: AbstractLinearCode | None = None,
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
        search = self._search(
            self._block_metric, _Options(progress, threads, executor, checkpoint, time_limit, outside)
        )
        return Integer(search.lower), Integer(search.upper)

    def minimum_weight_codeword(
        self,
        *,
        outside: AbstractLinearCode | None = None,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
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
        return self._minimum_weight_word(HAMMING, _Options(progress, threads, executor, checkpoint, outside=outside))

    def minimum_block_weight_codeword(
        self,
        *,
        outside: AbstractLinearCode | None = None,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> Vector:
        r"""
        Return a codeword whose block weight is the minimum block distance.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: C = QuasiBCHCode(GF(2), 21, 3, 7)
            sage: C.block_weight(C.minimum_block_weight_codeword())
            7
        """
        return self._minimum_weight_word(
            self._block_metric, _Options(progress, threads, executor, checkpoint, outside=outside)
        )

    def minimum_weight_codewords(
        self,
        *,
        outside: AbstractLinearCode | None = None,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> list:
        r"""
        Return the list of all the codewords whose Hamming weight is the minimum distance, with their multiples.

        That costs about as much as a proof that the distance is one more. It refuses more than `2^{21}` lines.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(3), 4, 1, 2).minimum_weight_codewords()
            [(0, 1, 0, 1), (0, 2, 0, 2), (1, 0, 1, 0), (2, 0, 2, 0)]
        """
        options = _Options(progress, threads, executor, checkpoint, outside=outside)
        effort = self._effort("words of least weight", HAMMING, options)
        search = self._search(HAMMING, options, effort=effort._replace(ledger=section(effort.ledger, mark=-1)))
        if outside is not None and isinstance(search, DistanceSearch):
            problem = search.problem
        else:
            problem = self._structure_.symmetric_problem(HAMMING)
        return list(map(problem.gf.symbols.vector, words_of_least_weight(problem, search.upper, effort)))

    def weight_distribution(
        self,
        algorithm: str | None = None,
        *,
        up_to: int | None = None,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> list:
        r"""
        Return the list whose entry `w` is the number of codewords of Hamming weight `w`.

        With ``up_to``, the list ends at that weight, and costs about as much as a proof that the distance is larger.
        If ``algorithm`` is given, Sage's own method runs with it instead.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 1, 3).weight_distribution()
            [1, 0, 0, 7, 7, 0, 0, 1]
            sage: QuasiBCHCode(GF(2), 63, 1, 11).weight_distribution(up_to=11)[-2:]
            [0, 5670]
        """
        if algorithm is not None:
            _check_absent(up_to, "up_to")
            with needs_groups(f"algorithm={algorithm!r}"):
                return AbstractLinearCode.weight_distribution.f(self, algorithm)
        return self._distribution(HAMMING, up_to, _Options(progress, threads, executor, checkpoint))

    spectrum = weight_distribution

    def block_weight_distribution(
        self,
        *,
        up_to: int | None = None,
        progress: bool | None = None,
        threads: int = 1,
        executor: Executor = None,
        checkpoint: Any = None,
    ) -> list:
        r"""
        Return the list whose entry `w` is the number of codewords with `w` non-zero blocks, up to ``up_to``.

        EXAMPLES::

            sage: from sage_qbch import *
            sage: QuasiBCHCode(GF(2), 7, 3, 5).block_weight_distribution()
            [1, 0, 0, 0, 0, 147, 147, 217]
        """
        return self._distribution(self._block_metric, up_to, _Options(progress, threads, executor, checkpoint))


def _check_absent(option: Any, name: str) -> None:
    if option is not None:
        raise ValueError(f"Sage's algorithms do not take {name}, so give only one of it and algorithm")
