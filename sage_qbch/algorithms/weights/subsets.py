"""Low-weight codewords by their supports: one small elimination for each set of blocks, whatever the size of the field.

A set of blocks carries a codeword if its columns of the parity-check matrix are dependent. It carries an error with a
given syndrome if they span that syndrome.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, combinations, islice

import numpy as np

from ...arrays.arithmetic import any_nonzero
from .problem import Problem

_ENTRIES_AT_ONCE = 2**19
_ENTRIES_AT_ONCE_ON_SAGE = 2**12


def _supports(problem: Problem, weight: int, entries: int) -> Iterator[np.ndarray]:
    """Yield the symbols of each set of blocks, in lexicographic order and in batches. A set needs ``entries``."""
    size = problem.block_size
    entries_at_once = _ENTRIES_AT_ONCE if problem.gf.is_compiled else _ENTRIES_AT_ONCE_ON_SAGE
    sets_at_once = entries_at_once // (entries + 1) + 1
    all_blocks = chain.from_iterable(combinations(range(problem.positions), weight))
    while True:
        blocks = np.fromiter(islice(all_blocks, sets_at_once * weight), dtype=np.intp)
        if not len(blocks):
            return
        symbols = blocks[:, None] * size + np.arange(size)
        yield symbols.reshape(-1, weight * size)


def _columns_at(parity_checks: np.ndarray, supports: np.ndarray) -> np.ndarray:
    """Return a matrix for each support."""
    return parity_checks.T[supports].swapaxes(1, 2)


def subcodes_within(problem: Problem, weight: int, report: Callable[[int], None]) -> Iterator[np.ndarray]:
    """Yield a basis of the codewords on each set of ``weight`` blocks that carries one which is not excluded."""
    parity_checks = problem.parity_checks()
    gf = problem.gf
    width = weight * problem.block_size
    of_subcode = None if problem.excluded is None else np.vstack([parity_checks, problem.excluded.functionals])

    def ranks(matrix: np.ndarray, supports: np.ndarray) -> np.ndarray:
        _, pivots = gf.echelons(_columns_at(matrix, supports))
        return (pivots >= 0).sum(axis=1)

    for supports in _supports(problem, weight, len(parity_checks) * width):
        own_ranks = ranks(parity_checks, supports)
        is_dependent = own_ranks < width
        carriers = supports[is_dependent]
        if of_subcode is not None and len(carriers):
            carriers = carriers[own_ranks[is_dependent] < ranks(of_subcode, carriers)]
        for support in carriers:
            basis = gf.right_kernel(parity_checks[:, support])
            words = gf.zeros(len(basis), problem.length)
            words[:, support] = basis
            yield words
            report(0)
        report(len(supports))


def errors_within(
    problem: Problem, parity_checks: np.ndarray, syndromes: np.ndarray, weight: int, report: Callable[[int], None]
) -> tuple[np.ndarray, np.ndarray]:
    """Return for each syndrome an error on the first set of ``weight`` blocks that has one, and flag those found."""
    gf = problem.gf
    width = weight * problem.block_size
    errors = gf.zeros(len(syndromes), problem.length)
    found = np.zeros(len(syndromes), dtype=bool)
    for supports in _supports(problem, weight, len(parity_checks) * (width + len(syndromes))):
        missing = np.flatnonzero(~found)
        if not len(missing):
            break
        targets = np.broadcast_to(syndromes[missing].T, (len(supports), len(parity_checks), len(missing)))
        systems = np.concatenate([_columns_at(parity_checks, supports), targets], axis=2)
        forms, pivots = gf.echelons(systems, eligible=width)
        right_sides = forms[:, :, width:]
        contradictions = (right_sides != 0) & (pivots < 0)[..., None]
        is_solvable = ~any_nonzero(contradictions, axis=1)  # by support and syndrome
        found[missing] = is_solvable.any(axis=0)
        for column in np.flatnonzero(found[missing]):
            first = int(is_solvable[:, column].argmax())
            has_pivot = pivots[first] >= 0
            symbols = supports[first, pivots[first, has_pivot]]
            errors[missing[column], symbols] = right_sides[first, has_pivot, column]
        report(len(supports))
    return errors, found
