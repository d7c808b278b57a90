"""Estimates of what each method costs, from which the algorithms choose a method or refuse the work.

They need only be right to a small factor. Those on weights are in *words*: how many pairs of words the kernel would
compare in the same time. Those on decoders are in seconds, or in *operations*: products and sums in the field. Each
coefficient is a rough timing on one x86 processor with vector instructions; none was fitted over several machines.

Take care in changing one. They decide which stages a checkpoint holds, how far a search with a seed goes, and the
default parameters of power decoding.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays.arithmetic import Arithmetic
from ..arrays.products import long_product_nanoseconds
from .weights.problem import Problem

ENDLESS = 10**200  # counts are cut off here, so that they can become floats

# Weights

WORDS_A_NANOSECOND = 10
WORDS_A_SECOND = 10**9 * WORDS_A_NANOSECOND
SYMBOLS_FOR_A_SETUP = 2**31  # are listed in the time that it takes to set up a search
SYMBOLS_FOR_THE_BOUNDS = 2**36  # are listed in the time that the algebraic bounds take
ENTRIES_FOR_THE_BOUNDS = 10**5  # of a matrix are reduced in that time
KEPT_WORD_COST = 20_000 * WORDS_A_NANOSECOND  # of a word that is collected one by one
_FEWEST_FOR_ORBITS = 2**24
_SMALL_ALPHABET = 256


def orbits_pay(words: int) -> bool:
    """Tell whether, on so many words, to list one of each orbit of the shift saves more than to find the orbits."""
    return words >= _FEWEST_FOR_ORBITS


def enumeration_cost(problem: Problem) -> int:
    """Return the words in a listing of the code: one of each line, or of each orbit of the shift."""
    q = problem.gf.order
    dimension = min(problem.dimension, 128)  # which is already out of reach
    lines = q**dimension // (q - 1)
    return lines // problem.shifts if orbits_pay(lines) else lines


def orbits_cost(problem: Problem) -> float:
    """Return the cost of finding those orbits, if the code has a constituent over the largest field that it could."""
    q = problem.gf.order
    if problem.shifts == 1 or not orbits_pay(q ** min(problem.dimension, 128) // (q - 1)):
        return 0
    degrees = (s for s in range(1, min(problem.dimension, 20) + 1) if pow(q, s, problem.shifts) == 1)
    degree = next(degrees, 0)
    return 100 * degree * q**degree * WORDS_A_NANOSECOND if q**degree <= 2**20 else 0


def counting_cost(words: int) -> int:
    """Return the cost of counting words by their weights, which is slower than looking for one of low weight."""
    return 8 * words


def unit_cost(left: int, right: int) -> int:
    """Return the cost of building two lists of these lengths, and comparing all their pairs in one call."""
    building = 400 * (left + right)
    calling = 2**21
    return left * right + building + calling


def lists_cost(problem: Problem, words: float) -> float:
    """Return the cost of so many words from lists. Over a large alphabet they are wide, and built one at a time."""
    gf = problem.gf
    alphabet = min(gf.order**problem.block_size, ENDLESS)
    if alphabet <= _SMALL_ALPHABET:
        return words
    digits = max(problem.positions, 64) * problem.block_size * gf.degree
    nanoseconds_to_build = 5 * digits + problem.length * gf.nanoseconds
    built = min(words, problem.positions * alphabet)
    comparing = min(words, ENDLESS) * math.log2(alphabet)
    return comparing + built * (nanoseconds_to_build * WORDS_A_NANOSECOND)


def slowdown_of_lists(problem: Problem) -> int:
    """Return how much slower NumPy compares words than the kernel, which serves all small alphabets if it is there."""
    is_small = problem.gf.order**problem.block_size <= _SMALL_ALPHABET
    return _PYTHON_SLOWDOWN if is_small and not problem.gf.is_compiled else 1


def expected_lines(problem: Problem, weight: int) -> int:
    """Return how many lines of a weight a random code of the same size has, or of the usual weight if that is less."""
    q = problem.gf.order
    letters = q**problem.block_size - 1
    weight = min(weight, problem.positions * letters // (letters + 1))
    return min(math.comb(problem.positions, weight) * letters**weight // q**problem.redundancy // (q - 1), ENDLESS)


def level_cost(problem: Problem, words: float) -> float:
    """Return the cost of a level of an information set.

    Beside sparse checks it is held against a method of another kind, so it counts what all lists have in common too.
    """
    if problem.sparse_checks is None:
        return lists_cost(problem, words)
    return 4 * math.ceil(problem.redundancy / 64) * lists_cost(problem, words) + sets_cost(problem)


def subsets_cost(problem: Problem, weight: int) -> float:
    """Return the cost of one elimination on the checks for each set of ``weight`` blocks."""
    rows = problem.length - problem.dimension
    columns = weight * problem.block_size + 1
    gathering = 300 + 10 * rows * columns
    operations = rows * min(rows, columns) * (columns + 20)
    nanoseconds = gathering + operations * problem.gf.nanoseconds
    subsets = min(math.comb(problem.positions, weight), ENDLESS)
    return subsets * nanoseconds * WORDS_A_NANOSECOND


def information_set_seconds(problem: Problem) -> float:
    """Return the time to set up an information set: to reduce the smaller matrix, and to pack the basis."""
    gf = problem.gf
    rows = min(problem.dimension, problem.length - problem.dimension)
    digits = problem.dimension * problem.length * gf.degree
    nanoseconds_a_digit = 5 if gf.p == 2 and gf.is_compiled else 20
    nanoseconds = nanoseconds_a_digit * digits + gf.echelon_nanoseconds(rows, problem.length)
    return 5e-4 + nanoseconds / 1e9


def sets_cost(problem: Problem) -> float:
    """Return the cost of information sets that cover the positions."""
    sets = min(problem.length // problem.dimension + 1, 16)
    return sets * information_set_seconds(problem) * WORDS_A_SECOND


def node_cost(row_weight: float) -> float:
    """Return the cost of a node of the cluster search, which reads each failed check."""
    return 35 * max(row_weight, 2) * WORDS_A_NANOSECOND


def join_cost(stored: float, probed: float) -> float:
    """Return the cost of putting some keys in a hash table, and of looking up others."""
    return (30 * stored + 3 * probed) * WORDS_A_NANOSECOND


def graph_cost(entries: int) -> float:
    """Return the cost of the arrays of a Tanner graph."""
    return (10**6 + 100 * entries) * WORDS_A_NANOSECOND


def stern_nanoseconds(limbs: int, windows: int) -> int:
    """Return the time that Stern's algorithm spends on a word: to list its limbs, and to match it on each window."""
    return 2 * limbs + 12 * windows


def symbols_computed_in(seconds: float) -> float:
    """Return how many symbols of a list can be computed one by one, where no sum of packed words gives them."""
    nanoseconds_a_symbol = 3
    return 1e9 * seconds / nanoseconds_a_symbol


# Encoding


def most_checks_for_the_kernel(gf: Arithmetic, blocks: int, ell: int) -> float:
    """Return the redundancy up to which the kernel's encoder beats a fast division, whose cost ignores it."""
    division_nanoseconds_a_symbol = 5 * (ell + 1) * long_product_nanoseconds(gf, blocks, blocks) / blocks
    kernel_nanoseconds_a_check = min(gf.nanoseconds, 0.6 * gf.degree)
    return division_nanoseconds_a_symbol / kernel_nanoseconds_a_check


# Decoding one word

MOST_SECONDS = 600  # more is refused
_MOST_ENTRIES = 2**27


class Work(NamedTuple):
    operations: float
    entries: float = 0  # of memory

    def seconds(self, gf: Arithmetic) -> float:
        """Return the time over a field, which is infinite if the memory is too much."""
        if self.entries > _MOST_ENTRIES:
            return math.inf
        return min(self.operations, float(ENDLESS)) * gf.nanoseconds / 1e9


def operations_in_milliseconds(gf: Arithmetic) -> int:
    """Return what fits in some milliseconds. Default parameters depend on it, so it is the same on every path."""
    if gf.order > 2**64:
        return 10**4  # on Sage's arithmetic
    if not gf.is_tabulated and gf.p > 2 and gf.degree > 1:
        return 3 * 10**5  # each product is one of polynomials
    return 10**8


def erasure_trials_seconds(gf: Arithmetic, trials: int, rows: int, n: int, redundancy: int) -> float:
    """Return the time to decode some rows with erasures many times. Berlekamp-Massey is quadratic in the redundancy."""
    operations_a_row = (redundancy + 10) * (n + 12 * redundancy)
    return Work(trials * rows * operations_a_row).seconds(gf)


def guruswami_sudan_seconds(gf: Arithmetic, n: int, k: int, multiplicity: int, list_size: int) -> float:
    """Return the time for a row: to re-encode it, to reduce the matrix, and Python's share of the search for roots."""
    conditions = (n - k) * multiplicity * (multiplicity + 1) // 2
    terms = multiplicity * (n - k) + (list_size - multiplicity) * k
    work = Work(operations=list_size * conditions**2 + 30 * n**2, entries=(list_size + 1) ** 2 * terms)
    return work.seconds(gf) + 1e-4 * (k + list_size)


def power_decoding_work(n: int, k: int, h: int, s: int, top: int) -> Work:
    """Return the work to interpolate ``h`` rows, and to reduce the matrix of their powers up to ``top``."""
    rows = math.comb(h + top, h)
    columns = rows + math.comb(h + s - 1, h)
    terms = s * n + top * k
    reduction = rows**2 * columns * s * n * (s * n + 200) // 8
    interpolation = 30 * h * n**2
    return Work(operations=reduction + interpolation, entries=rows * columns * terms)


def welch_berlekamp_seconds(gf: Arithmetic, n: int, ell: int, columns: int) -> float:
    """Return the time to evaluate and interpolate some columns at ``n`` matrices, which is quadratic."""
    return Work((n * ell) ** 2 * columns / 2).seconds(gf)


def describe_cost(seconds: float) -> str:
    """Say what a word would take, for a refusal."""
    if seconds == math.inf:
        return f"more than 2^{_MOST_ENTRIES.bit_length() - 1} symbols of memory"
    hour = 3600
    if seconds < 2 * hour:
        amount = f"{seconds / 60:.2g} minutes"
    elif seconds < 1e8:
        amount = f"{seconds / hour:.2g} hours"
    else:
        amount = f"{seconds / (365.25 * 24 * hour):.2g} years"
    return "about " + amount.replace("e+0", "e").replace("e+", "e")


# Soft decoders

_PYTHON_SLOWDOWN = 200
_COST_STEPS = 256


def pattern_seconds(redundancy: int, is_compiled: bool) -> float:
    """Model one pattern of ordered statistics on a very noisy word, where most bytes of its syndrome are looked up."""
    seconds = 1.5e-9 * (1 + redundancy // 8)
    return seconds if is_compiled else seconds * _PYTHON_SLOWDOWN


def reliable_set_seconds(dimension: int, redundancy: int, is_compiled: bool) -> float:
    """Model the sorting of the bits, and the elimination of a packed parity-check matrix."""
    seconds = (dimension + redundancy) * (5e-8 + 2e-12 * redundancy**2)
    return seconds if is_compiled else seconds * _PYTHON_SLOWDOWN


def trial_seconds(length: int, redundancy: int, backend: str) -> float:
    """Model one algebraic decoding, which is mostly syndromes and the Chien search."""
    products = length * (redundancy + 1)
    return 1e-7 + products * (1e-6 if backend == "sage" else 2e-10)


def all_patterns(bits: int, order: int) -> int:
    """Return the number of ways to flip at most ``order`` of some bits, or a huge number if there are still more."""
    total = 0
    for flips in range(order + 1):
        total += math.comb(bits, flips)
        if total > ENDLESS:
            return ENDLESS
    return total


def highest_order(bits: int, most_patterns: float) -> int:
    order = 0
    while order < bits and all_patterns(bits, order + 1) <= most_patterns:
        order += 1
    return order


def patterns_below(reliabilities: np.ndarray, penalty: float, order: int) -> float:
    """Estimate how many sets of at most ``order`` bits cost less than ``penalty``, by counting in coarse steps."""
    affordable = reliabilities[reliabilities < penalty]
    steps = np.maximum(np.rint(affordable / penalty * _COST_STEPS), 1).astype(int)
    sets = np.zeros((min(order, _COST_STEPS) + 1, _COST_STEPS))  # by their size and their cost
    sets[0, 0] = 1
    for step in steps.tolist():
        sets[1:, step:] += sets[:-1, : _COST_STEPS - step]
        np.minimum(sets, float(ENDLESS), out=sets)
    return float(sets.sum())
