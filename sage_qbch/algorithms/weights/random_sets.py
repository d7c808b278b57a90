"""Low-weight codewords from random information sets. They prove no lower bound, but they shorten the plan of a proof.

A low-weight word is likely to have a low level in one of many random sets, so only the low levels of each are listed.

P. J. Lee and E. F. Brickell, *An observation on the security of McEliece's public-key cryptosystem*, EUROCRYPT 1988.
"""

from __future__ import annotations

from ...kernel.noise import Random, stream
from ..costs import WORDS_A_SECOND, information_set_seconds
from .information_set import InformationSet, information_set
from .scanner import Scanner, scan
from .stern import Stern

# None of these five was tuned by measurement.
_RANDOM_SHARE = 1 / 32  # of an exact search that goes to random information sets
_MOST_RANDOM_WORDS = 2**36  # unless there is a time limit, which the two share equally
_HEAD_START = 2**32  # words that random sets get, under a time limit, before a proof that is far longer goes on
_LARGEST_LEAD = 16  # the head start is at most this many times what the proof has had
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
    problem = scanner.problem
    bounds = scanner.bounds
    before = bounds.weight
    budget = _budget(proof_so_far, whole_proof, scanner.effort.seconds)
    setup = information_set_seconds(problem) * WORDS_A_SECOND
    while scanner.matrix is not None and bounds.work["random words"] + setup < budget and bounds.weight == before:
        bounds.work["random sets"] += 1
        bounds.work["random words"] += int(setup)
        random = stream([bounds.work["random sets"]])
        information = information_set(problem, scanner.matrix, random.permutation(problem.positions))
        _search_one_set(scanner, information, _LEVEL_TO_SETUP * setup, random)
        scanner.prove(1)
    return bounds.weight < before


def _search_one_set(scanner: Scanner, information: InformationSet, most_words: float, random: Random) -> None:
    """Go through the levels that are short, or use Stern's algorithm if it reaches higher."""
    bounds = scanner.bounds
    top = 0
    while top + 1 < bounds.weight and 0 < information.size(top + 1) <= most_words:
        top += 1
    stern = Stern(information, most_words / WORDS_A_SECOND)
    if information.gf.is_compiled and top < sum(stern.levels) < bounds.weight:
        bounds.work["random words"] += int(stern.seconds * WORDS_A_SECOND)
        for word in stern.low_weight_words(bounds.weight - 1, random):
            scanner.offer(word)
        return
    for level in range(1, top + 1):
        for unit in information.units(level):
            bounds.work["random words"] += unit.cost
            words, _ = scan(information, threads=1, units=[unit], limit=bounds.weight - 1)
            for word in words:
                scanner.offer(word)
            scanner.report()
