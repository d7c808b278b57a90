"""Jensen's bound on the Hamming distance of a quasi-cyclic or quasi-twisted code.

Of the constituents in which a word is not zero, take one with the largest distance ``d``. The word then has at least
``d`` non-zero components, and each lies in the constacyclic code of the constituents with distances up to ``d``.

See M. F. Ezerman, J. M. Lampos, S. Ling, B. Özkaya and J. Tharnnukhroh, *A comparison of distance bounds for
quasi-twisted codes*, arXiv:2012.10081.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...algebra.constituents import Part
from ...arrays.polynomials import Poly, product_of
from ..encoding.systematic import DenseSystematic
from .bounds import Bounds
from .distance import DistanceSearch, Search
from .problem import Effort, Problem


def jensen_bound(
    parts: list[Part], factors: list[Poly], inner: Callable[[Poly], Search], effort: Callable[[], Effort]
) -> int:
    """``inner`` starts a search on the code with a check polynomial. Any lower bounds that the efforts give will do."""
    factors_by_distance: dict[int, list[Poly]] = {}
    for part, factor in zip(parts, factors):
        if len(part.basis):
            distance = _outer_distance(part, effort())
            factors_by_distance.setdefault(distance, []).append(factor)

    bounds = []
    factors_so_far = []
    for distance in sorted(factors_by_distance):
        factors_so_far += factors_by_distance[distance]
        search = inner(product_of(factors_so_far))
        search.run(effort())
        bounds.append(distance * search.lower)
    return min(bounds)


def _outer_distance(part: Part, effort: Effort) -> int:
    """Return a lower bound on the distance of a constituent."""
    rank, ell = part.basis.shape
    least_row_weight = int(np.count_nonzero(part.basis != 0, axis=1).min())
    if rank == 1 or least_row_weight <= 2:  # the basis is in echelon form, so any other word has two pivots
        return least_row_weight
    code = DenseSystematic(part.K, part.basis)
    problem = Problem(
        part.K, length=ell, dimension=rank, block_size=1, generator=code.generator, parity_checks=code.parity_checks
    )
    search = DistanceSearch(problem, Bounds(problem, lower=2, words=part.basis))
    search.run(effort)
    return search.lower
