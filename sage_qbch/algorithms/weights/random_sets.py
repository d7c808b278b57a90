"""Low-weight codewords from random information sets. They prove no lower bound, but they shorten the plan of a proof.

A low-weight word is likely to have a low level in one of many random sets, so only the low levels of each are listed.
Some of the sets are drawn in the periodic subcodes, which are far shorter and often hold the words of least weight.

P. J. Lee and E. F. Brickell, *An observation on the security of McEliece's public-key cryptosystem*, EUROCRYPT 1988.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...kernel.noise import stream
from ..costs import WORDS_A_SECOND, information_set_seconds
from .information_set import information_set, smaller_matrix
from .methods import Step, can_build_a_basis, early_cost
from .problem import Excluded, Periodic, Wanted, are_outside
from .scanner import Scanner, Subcode
from .stern import Stern

# None of these was tuned by measurement.
_RANDOM_SHARE = 1 / 32  # of an exact search that goes to random information sets
_MOST_RANDOM_WORDS = 2**36  # unless there is a time limit, which the two share equally
_HEAD_START = 2**32  # words that random sets get, under a time limit, before a proof that is far longer goes on
_LARGEST_LEAD = 16  # the head start is at most this many times what the proof has had
_WHOLE_TO_SUBCODES = 3  # the ratio of their work
_SUBCODE_SECONDS = 1  # in which a subcode must be set up, if there is no time limit
_LEVEL_TO_SETUP = 4  # a level of a random set may cost this many times what it took to set it up


def _budget(proof_so_far: float, whole_proof: float, seconds: float | None) -> float:
    """Return the words that random sets may have had, by the time that the proof has had ``proof_so_far``."""
    if seconds is None:
        return min(_RANDOM_SHARE * proof_so_far, _MOST_RANDOM_WORDS)
    # The first levels cost next to nothing and prove much, so they do not wait.
    half_the_time = seconds * WORDS_A_SECOND / 2
    head_start = min(_HEAD_START, _LARGEST_LEAD * proof_so_far, _RANDOM_SHARE * whole_proof, half_the_time)
    return max(proof_so_far, head_start)


def search_random_sets(scanner: Scanner, proof_so_far: float, whole_proof: float) -> bool:
    """Spend a share of the cost of the proof, or stop when the upper bound falls, and tell whether it has.

    Each set is seeded by its number, so every run draws the same ones.
    """
    work = scanner.bounds.work
    before = scanner.bounds.weight
    budget = _budget(proof_so_far, whole_proof, scanner.effort.seconds)
    if scanner.problem.sparse_checks and scanner.effort.seconds is None:
        budget /= 8  # measured: their sets take that much longer than is counted, as so many words are near the limit
    while scanner.bounds.weight == before:
        subcodes = scanner.subcodes or []
        if subcodes and (scanner.matrix is None or _WHOLE_TO_SUBCODES * work["subcode words"] < work["random words"]):
            kind, subcode = "subcode", subcodes[work["subcode sets"] % len(subcodes)]
        elif scanner.matrix is not None:
            kind, subcode = "random", Subcode(Periodic(scanner.problem, scanner.problem.gf.array([1])), scanner.matrix)
        else:
            break
        setup = information_set_seconds(subcode.periodic.problem) * WORDS_A_SECOND
        if work["random words"] + work["subcode words"] + setup >= budget:
            break
        if _search_one_set(scanner, subcode, kind) and kind == "subcode":
            scanner.subcodes = [other for other in subcodes if other is not subcode]
    return scanner.bounds.weight < before


def by_periods(scanner: Scanner) -> Step | None:
    """Find the periodic subcodes, and search one set in each. Those that it does not exhaust get more later."""
    problem = scanner.problem
    find_subcodes = problem.periodic_subcodes
    if find_subcodes is None or scanner.subcodes is not None:
        return None

    def take() -> None:
        scanner.subcodes = []
        for short, scalars in find_subcodes():
            scanner.report()
            if not short.dimension or not can_build_a_basis(short, scanner.effort.seconds or _SUBCODE_SECONDS):
                continue
            if problem.excluded:
                by_period = problem.excluded.functionals.reshape(-1, len(scalars), short.length)
                functionals = problem.gf.matmul(by_period.swapaxes(1, 2), scalars[:, None])[..., 0]
                if not are_outside(problem.gf, short.generator(), functionals).any():
                    continue
                short = short._replace(excluded=Excluded(functionals, problem.excluded.basis))
            subcode = Subcode(Periodic(short, scalars), smaller_matrix(short))
            if not _search_one_set(scanner, subcode, "subcode"):
                scanner.subcodes.append(subcode)

    return Step(early_cost(scanner), take)


def _search_one_set(scanner: Scanner, subcode: Subcode, kind: str) -> bool:
    """Go through the levels that are short, or use Stern's algorithm if it reaches higher.

    Tell whether that has left no wanted word unseen.
    """
    problem, scalars = subcode.periodic
    work = scanner.bounds.work
    setup = information_set_seconds(problem) * WORDS_A_SECOND
    most_words = _LEVEL_TO_SETUP * setup
    work[f"{kind} sets"] += 1
    work[f"{kind} words"] += int(setup)
    random = stream([work[f"{kind} sets"]])
    information = information_set(problem, subcode.matrix, random.permutation(problem.positions))

    def limit() -> int:
        return (scanner.bounds.weight - 1) // len(scalars)

    def offer(words: Iterable[np.ndarray]) -> None:
        for word in words:
            scanner.offer(problem.gf.multiply(scalars[:, None], word).ravel())
        scanner.prove(1)

    top = 0
    while top < limit() and 0 < information.size(top + 1) <= most_words:
        top += 1
    stern = Stern(information, most_words / WORDS_A_SECOND)
    # Stern's algorithm keeps only the best match, which may always be an excluded word.
    may_match = problem.gf.is_compiled and (problem.excluded is None or work[f"{kind} sets"] % 2)
    if may_match and top < min(len(information.positions), sum(stern.levels)) and sum(stern.levels) <= limit():
        work[f"{kind} words"] += int(stern.seconds * WORDS_A_SECOND)
        offer(stern.low_weight_words(limit(), random))
        return False
    for level in range(1, top + 1):
        for unit in information.units(level):
            work[f"{kind} words"] += unit.cost
            offer(information.find(unit, Wanted(limit(), problem.functionals)).words)
    return top >= min(limit(), len(information.positions))
